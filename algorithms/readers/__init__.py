"""Readers of the survey files that QGIS cannot open."""
