"""A grid's wavelet coefficients: their pyramid, their crests, and the features read from them."""
