"""A grid as a pyramid of levels, each searched for sources about `USUAL_DEPTH` of its cells deep.

Level 0 has the grid's own cells, each higher one cells twice as large, and level −1 cells half as
large. All are treated alike, so no depth is preferred. Each is read a tile at a time.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from ...runtime.cancelling import checkpoint
from ...sampling.grid import WindowReader, array_reader, filled
from ...sampling.pyramid import decimated, halved, halved_shape
from .transform import Coefficients, Setting, Spectrum

USUAL_DEPTH = 4.0
FINEST = -1
SMALLEST = 16  # cells across a grid that can hold a structure and its flanks
_TILE = 512  # cells along a side
_MARGIN = 56  # cells: the reach of the widest wavelet from the farthest sample
_HELD_CELLS = 8_000_000  # a grid of no more is kept in memory
_DECIMATION_REACH = 4  # cells of the finer grid

SettingAt = Callable[[complex], Setting]
"""The setting at a place on the grid. The main field changes over a large one."""


@dataclass(frozen=True, eq=False)
class Tile:
    level: int
    coefficients: Coefficients
    origin: complex  # of its places, on the grid
    first: complex  # the corners of the part of the grid that it answers for
    last: complex

    @property
    def cell(self) -> float:
        return 2.0**self.level

    def holds(self, places: np.ndarray) -> np.ndarray:
        after, before = places - self.first, self.last - places
        return (after.real >= 0) & (after.imag >= 0) & (before.real > 0) & (before.imag > 0)

    def from_grid(self, places: np.ndarray) -> np.ndarray:
        return (places - self.origin) / self.cell

    def to_grid(self, places: np.ndarray) -> np.ndarray:
        return self.origin + places.astype(complex) * self.cell


class Pyramid:
    def __init__(self, read: WindowReader, shape: tuple[int, int], setting_at: SettingAt) -> None:
        self._setting_at = setting_at
        self._grids = [_Grid(read, shape)]
        while min(halved_shape(self._grids[-1].shape)) >= SMALLEST:
            self._grids.append(self._grids[-1].coarser())
        self.coarsest = len(self._grids) - 1
        self.cells = sum(grid.shape[0] * grid.shape[1] for grid in self._grids)

    @classmethod
    def of_array(cls, values: np.ndarray, setting: Setting) -> Pyramid:
        return cls(array_reader(values), (values.shape[0], values.shape[1]), lambda _: setting)

    def level_of(self, depth: np.ndarray) -> np.ndarray:
        """The level that suits a depth in the grid's cells."""
        return np.log2(depth / USUAL_DEPTH).round().clip(FINEST, self.coarsest).astype(int)

    def tiles(
        self,
        progress: Callable[[float], None] = lambda _: None,
        levels: Collection[int] | None = None,
    ) -> Iterator[Tile]:
        """Every tile that holds an anomaly. Those of one level cover the plane, with no overlap."""
        done = 0
        for level, grid in enumerate(self._grids):
            own = [n for n in ([level] if level else [FINEST, 0]) if levels is None or n in levels]
            for (top, bottom), (left, right) in product(*map(_spans, grid.shape)):
                checkpoint()
                if own:
                    yield from self._tiles_at(own, top, bottom, left, right)
                done += (bottom - top) * (right - left)
                progress(done / self.cells)

    def _tiles_at(
        self, levels: list[int], top: int, bottom: int, left: int, right: int
    ) -> Iterator[Tile]:
        """The `levels` share one grid."""
        grid, cell = self._grids[max(levels[0], 0)], 2 ** max(levels[0], 0)
        rows, columns = grid.shape
        row, column = max(top - _MARGIN, 0), max(left - _MARGIN, 0)
        size = min(bottom + _MARGIN, rows) - row, min(right + _MARGIN, columns) - column
        values = grid.read(row, column, *size)
        known = values[np.isfinite(values)]
        if len(known) < SMALLEST**2 / 2 or known.min() == known.max():
            return

        def on_grid(column: float, row: float) -> complex:
            return complex((column + 0.5) * cell - 0.5, (row + 0.5) * cell - 0.5)

        first = on_grid(left - 0.5 if left else -np.inf, top - 0.5 if top else -np.inf)
        last = on_grid(
            right - 0.5 if right < columns else np.inf, bottom - 0.5 if bottom < rows else np.inf
        )
        origin = on_grid(column - Spectrum.BORDER, row - Spectrum.BORDER)
        setting = self._setting_at(on_grid((left + right - 1) / 2, (top + bottom - 1) / 2))
        spectrum = Spectrum(values, setting)
        for level in levels:
            yield Tile(
                level, spectrum.coefficients(2 if level == FINEST else 1), origin, first, last
            )


def _spans(length: int) -> list[tuple[int, int]]:
    """They start on multiples of 8, so that every tile keeps the same nodes of each plane."""
    starts = np.linspace(0, length, -(-length // _TILE) + 1)[:-1].astype(int) // 8 * 8
    return list(zip(starts.tolist(), [*starts[1:].tolist(), length]))


class _Grid:
    def __init__(self, read: WindowReader, shape: tuple[int, int]) -> None:
        self._read, self.shape = read, shape
        self._held: np.ndarray | None = None

    def read(self, row: int, column: int, rows: int, columns: int) -> np.ndarray:
        if self.shape[0] * self.shape[1] > _HELD_CELLS:
            return self._read(row, column, rows, columns)
        if self._held is None:
            self._held = np.empty(self.shape)
            for (top, bottom), (left, right) in product(*map(_spans, self.shape)):
                checkpoint()
                self._held[top:bottom, left:right] = self._read(
                    top, left, bottom - top, right - left
                )
        return self._held[row : row + rows, column : column + columns]

    def coarser(self) -> _Grid:
        def read(row: int, column: int, rows: int, columns: int) -> np.ndarray:
            first = np.array([row, column])
            start = np.maximum(2 * first - _DECIMATION_REACH, 0)
            stop = np.minimum(
                2 * (first + np.array([rows, columns])) + _DECIMATION_REACH, self.shape
            )
            values = self.read(*start.tolist(), *(stop - start).tolist())
            nodata = ~np.isfinite(values)
            coarse = decimated(
                filled(values, nodata) if nodata.any() and not nodata.all() else values
            )
            coarse[halved(nodata.astype(np.float32)) > 0.5] = np.nan
            top, left = first - start // 2
            return coarse[top : top + rows, left : left + columns]

        return _Grid(read, halved_shape(self.shape))
