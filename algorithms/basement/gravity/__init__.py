"""A basin's floor, regional and contrast, fitted together to gravity, wells and outcrop."""
