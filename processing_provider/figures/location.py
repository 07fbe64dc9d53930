"""Where a section lies: its ends, and the anomaly around it."""

from __future__ import annotations

import numpy as np

from ..inputs.coordinates import Reprojection
from ..inputs.sampling import Sampler
from .section_view import Location

_MARGIN = 0.7  # half of the map's side, in lengths of the line
_WIDEST = 1500  # cells; a larger window would slow every section for a thumbnail
_PIXELS = 120  # along the map's side


def location_of(xy: np.ndarray, sampler: Sampler) -> Location:
    """`xy` are the line's points in the sampler's CRS."""
    frame, raster = sampler.frame, sampler.raster
    crs, ends = frame.crs.authid() or frame.crs.description(), frame.to_degrees(xy[[0, -1]])
    bare = Location(crs, frame.crs.isGeographic(), ends)
    if raster is None:
        return bare
    cells = np.array(raster.cells(Reprojection(frame.crs, raster.crs, frame.context)(xy)))
    low, high = np.nanmin(cells, axis=1), np.nanmax(cells, axis=1)
    half = _MARGIN * (high - low).max()
    first = np.maximum((low + high) / 2 - half, 0).astype(int)
    size = np.minimum((low + high) / 2 + half, (raster.rows, raster.columns)).astype(int) - first
    if not 2 <= size.min() <= size.max() <= _WIDEST:
        return bare
    met, every = set(raster.undeclared_nodata), -(-size.max() // _PIXELS)
    values = raster.read(*first.tolist(), *size.tolist())[::every, ::every].copy()
    raster.undeclared_nodata = met  # those that no line meets are not worth a warning
    rows, columns = every * (np.indices([n + 1 for n in values.shape]) - 0.5) + first[:, None, None]
    corners = Reprojection(raster.crs, frame.crs, frame.context)(raster.place(rows, columns))
    usable = np.isfinite(corners).all() and np.isfinite(values).any()
    return bare._replace(corners=corners, values=values) if usable else bare
