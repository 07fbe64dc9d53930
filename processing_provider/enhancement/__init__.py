"""Enhancing a raster for the eye: what its filters need from QGIS, and its colours and shading."""
