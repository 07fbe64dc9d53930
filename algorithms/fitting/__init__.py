"""Exact bodies under a line. Their one model of the data is

    data = gridding(body + neighbours) + regional + correlated noise + white noise

A body is one of a few shapes, of likely proportions and rock (`shapes`). The correlated noise is
other rock, and both noises are measured around each anomaly (`likelihood`). `search` decides which
bodies there are, `around` looks at the raster beside them, and `averaging` makes one source of all
the shapes that could lie under each.
"""
