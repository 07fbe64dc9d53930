"""A section model as a figure, beside what is known."""
