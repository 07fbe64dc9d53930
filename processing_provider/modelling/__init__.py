"""Section models between layers and the science: their parameters, inputs and fields."""
