"""Cubic interpolation in a raster of any size, read a tile at a time."""

from __future__ import annotations

from collections import OrderedDict
from collections.abc import Callable

import numpy as np
from scipy import ndimage

from ..runtime.cancelling import checkpoint

WindowReader = Callable[[int, int, int, int], np.ndarray]
"""Given first row, first column, rows and columns: the values, with NaN for no-data."""

_TILE = 192  # cells along a side: large against the margin, and quick to read
_MARGIN = 14  # a cubic spline forgets an edge by a factor of 3.7 a cell
_KEPT_TILES = 200  # about 90 MB


def array_reader(values: np.ndarray) -> WindowReader:
    return lambda row, column, rows, columns: values[row : row + rows, column : column + columns]


class Grid:
    """A cubic spline through the cell centres. Memory does not depend on the raster's size."""

    def __init__(self, read: WindowReader, rows: int, columns: int) -> None:
        self._read, self.rows, self.columns = read, rows, columns
        self._tiles: OrderedDict[int, tuple[np.ndarray, np.ndarray]] = OrderedDict()
        self._across = columns // _TILE + 1

    def sample(self, row: np.ndarray, column: np.ndarray) -> np.ndarray:
        """Values at fractional cells, (0, 0) being the first centre; NaN off the data."""
        values = np.full(row.shape, np.nan)
        inside = (np.abs(row - (self.rows - 1) / 2) <= self.rows / 2) & (
            np.abs(column - (self.columns - 1) / 2) <= self.columns / 2
        )
        places = np.flatnonzero(inside)
        row, column = row.ravel()[places], column.ravel()[places]
        keys = row.astype(int) // _TILE * self._across + column.astype(int) // _TILE
        order = np.argsort(keys, kind="stable")
        for own in np.split(order, np.flatnonzero(np.diff(keys[order])) + 1) if len(keys) else ():
            checkpoint()
            key = int(keys[own[0]])
            spline, nodata = self._tile(key)
            corner = np.array(divmod(key, self._across))[:, None] * _TILE - _MARGIN
            local = np.array([row[own], column[own]]) - corner
            found = ndimage.map_coordinates(spline, local, order=3, prefilter=False, mode="mirror")
            found[nodata[tuple(local.round().astype(int))]] = np.nan
            values.flat[places[own]] = found
        return values

    def _tile(self, key: int) -> tuple[np.ndarray, np.ndarray]:
        if key not in self._tiles:
            self._tiles[key] = self._prepare(*divmod(key, self._across))
            if len(self._tiles) > _KEPT_TILES:
                self._tiles.popitem(last=False)
        self._tiles.move_to_end(key)
        return self._tiles[key]

    def _prepare(self, down: int, across: int) -> tuple[np.ndarray, np.ndarray]:
        wanted = np.array([down, across]) * _TILE + [[-_MARGIN], [_TILE + _MARGIN]]
        first, last = np.clip(wanted, 0, [self.rows, self.columns])
        cells = np.asarray(self._read(*map(int, first), *map(int, last - first)), float)
        nodata = ~np.isfinite(cells)
        if nodata.all():
            cells = np.zeros(cells.shape)
        elif nodata.any():
            cells = filled(cells, nodata)
            nodata = ndimage.binary_dilation(nodata)  # the spline leans on the fill there
        outside = np.minimum([first - wanted[0], wanted[1] - last], _MARGIN).T
        # Turning the data about the raster's edge keeps its slope, as a mirror would not.
        cells = np.pad(cells, outside, mode="reflect", reflect_type="odd")
        return ndimage.spline_filter(cells, mode="mirror"), np.pad(nodata, outside, mode="edge")


def filled(cells: np.ndarray, nodata: np.ndarray) -> np.ndarray:
    """No-data filled so that the nearby slope carries on, and the spline does not ring."""
    nearest = ndimage.distance_transform_edt(nodata, return_distances=False, return_indices=True)
    edge = cells[tuple(nearest)]
    opposite = 2 * nearest - np.indices(cells.shape)
    opposite = np.clip(opposite, 0, np.array(cells.shape)[:, None, None] - 1)
    return 2 * edge - edge[tuple(opposite)]
