"""From grids and readings to even samples, and the no-data among them."""
