"""What marks a blank cell in the rasters that Plumbline writes."""

NODATA = -99999.0
