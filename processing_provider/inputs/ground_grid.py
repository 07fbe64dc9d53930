"""Data as cells that are square on the ground, whatever their CRS."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import RectBivariateSpline

from ...algorithms.errors import PlumblineError
from ...algorithms.sampling.grid import WindowReader
from .coordinates import ground_steps
from .flat_map import FlatMap, on_earth, require_regional
from .lines import Frame
from .raster import Raster

_SQUARE_ENOUGH = 0.02  # difference of the cells' sides; half of it could reach a depth
_MARGIN, _MARGIN_SHARE = 100, 0.25  # cells around an area that still bear on it, or share of it
_LATTICE = 9  # points each way through which a smooth mapping is interpolated


@dataclass(frozen=True, eq=False)
class GroundGrid:
    flat_map: FlatMap  # its frame is the data's CRS
    shape: tuple[int, int]
    cell: float  # in ground metres
    read: WindowReader
    cells: Callable[[np.ndarray], np.ndarray]  # from points `x + i y` to column + i row
    places: Callable[[np.ndarray], np.ndarray]  # the inverse of `cells`
    border: np.ndarray  # points around it, and last of all its middle


def on_flat_map(
    flat_map: FlatMap, first: complex, cell: float, shape: tuple[int, int], read: WindowReader
) -> GroundGrid:
    """A grid of the flat map, whose north-west cell has its centre at `first`."""

    def cells(xy: np.ndarray) -> np.ndarray:
        return ((flat_map.places(on_earth(flat_map.frame, xy)) - first) / cell).conjugate()

    def places(cells: np.ndarray) -> np.ndarray:
        return flat_map.on_map(first + cell * np.conjugate(cells), flat_map.centre)

    ring = np.interp(np.arange(0, 4, 0.02), range(5), [0, 1, 1 - 1j, -1j, 0])
    ring = np.append(ring, 0.5 - 0.5j)
    border = places(ring.real * (shape[1] - 1) - 1j * ring.imag * (shape[0] - 1))
    return GroundGrid(flat_map, shape, cell, read, cells, places, border)


def of_raster(raster: Raster, frame: Frame, area: np.ndarray | None) -> GroundGrid:
    """The raster's own cells if they are square, and otherwise a resampled copy.

    With `area`, points in the raster's CRS, only the part around them is taken.
    """
    top, left, rows, columns = raster_window(raster, area, with_margin=True)
    border = raster.border(top, left, rows, columns)
    degrees = on_earth(frame, border)
    if not np.isfinite(degrees[-1]):
        raise PlumblineError(f"“{raster.name}” is not on the Earth in its CRS. Check the CRS.")
    flat_map = FlatMap(frame, complex(degrees[-1]))
    places = flat_map.places(degrees)
    require_regional(places, f"The raster “{raster.name}”", "give a smaller AREA")

    origin = raster.place(0, 0)
    inward = border + 0.01 * (border[-1] - border)
    right, down = (
        ground_steps(on_earth(frame, inward), on_earth(frame, inward + (step - origin) / 16)) * 16
        for step in (raster.place(0, 1), raster.place(1, 0))
    )
    cell = math.sqrt(abs((right[-1].conjugate() * down[-1]).imag))
    sides, skew = np.abs([right, down]) / cell - 1, (right.conjugate() * down).real / cell**2
    if max(np.abs(sides).max(), np.abs(skew).max()) < _SQUARE_ENOUGH:

        def read_own(row: int, column: int, rows: int, columns: int) -> np.ndarray:
            return raster.read(top + row, left + column, rows, columns)

        def cells(xy: np.ndarray) -> np.ndarray:
            row, column = raster.cells(xy)
            return column - left + 1j * (row - top)

        def own_places(cells: np.ndarray) -> np.ndarray:
            return raster.place(top + cells.imag, left + cells.real)

        return GroundGrid(flat_map, (rows, columns), cell, read_own, cells, own_places, border)

    first = complex(places.real.min(), places.imag.max())
    shape = (round(np.ptp(places.imag) / cell) + 1, round(np.ptp(places.real) / cell) + 1)

    def resampled_places(cells: np.ndarray) -> np.ndarray:
        return flat_map.on_map(first + cell * np.conjugate(cells), border[-1])

    def read(row: int, column: int, rows: int, columns: int) -> np.ndarray:
        lattice = np.arange(column, column + columns) + 1j * np.arange(row, row + rows)[:, None]
        return raster.sample(smoothly(resampled_places, lattice))

    grid = on_flat_map(flat_map, first, cell, shape, read)
    return GroundGrid(flat_map, shape, cell, read, grid.cells, resampled_places, border)


def raster_window(
    raster: Raster, area: np.ndarray | None, *, with_margin: bool = False
) -> tuple[int, int, int, int]:
    """The first row and column, and the rows and columns, of the cells around the points `area`."""
    if area is None:
        return 0, 0, raster.rows, raster.columns
    cells, size = np.array(raster.cells(area)), np.array([raster.rows, raster.columns])
    low, high = np.floor(cells.min(axis=1) + 0.5), np.ceil(cells.max(axis=1) + 0.5)
    if not (np.minimum(high, size) > np.maximum(low, 0)).all():
        raise PlumblineError("AREA does not overlap the raster. Check both layers' CRS.")
    margin = with_margin * max(_MARGIN, int(_MARGIN_SHARE * (high - low).max()))
    low, high = np.maximum(low - margin, 0).astype(int), np.minimum(high + margin, size).astype(int)
    return int(low[0]), int(low[1]), int(high[0] - low[0]), int(high[1] - low[1])


def smoothly(mapping: Callable[[np.ndarray], np.ndarray], points: np.ndarray) -> np.ndarray:
    """A change of coordinates applied to a regular grid of `points`, by way of a few of them."""
    if min(points.shape) < 2 * _LATTICE:
        return mapping(points)
    rows, columns = (np.linspace(0, n - 1, _LATTICE).round().astype(int) for n in points.shape)
    moved = mapping(points[np.ix_(rows, columns)])
    steps = np.abs(np.diff(moved, 2, axis=1)).max(), np.abs(np.diff(moved, 2, axis=0)).max()
    if not max(steps) < 0.1 * np.abs(moved[-1, -1] - moved[0, 0]) / _LATTICE:  # a pole, or a seam
        return mapping(points)
    every = [np.arange(length) for length in points.shape]
    x, y = (RectBivariateSpline(rows, columns, part)(*every) for part in (moved.real, moved.imag))
    return x + 1j * y
