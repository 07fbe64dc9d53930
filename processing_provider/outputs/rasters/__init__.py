"""Rasters that are written: their cells, their strips and their formats."""
