"""One module for each algorithm, named after it. `provider.ALGORITHMS` lists them."""
