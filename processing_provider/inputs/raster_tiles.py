"""A raster's structures and magnetic basement, mapped a tile at a time as lines come to need them.

The tiles are fixed on the raster, so what lies at a place is the same for every line.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateTransformContext

from ...algorithms.basement.depth_map import DepthMap, require_size
from ...algorithms.basement.magnetic import magnetic_basement
from ...algorithms.basement.traverse import depths_at
from ...algorithms.errors import PlumblineError
from ...algorithms.structures.site import Site
from ...algorithms.structures.window import MappedWindow, Passage, mapped_window
from .ground_grid import GroundGrid, of_raster
from .lines import Frame
from .raster import Raster

_WHOLE = 1_200_000  # cells: a raster of no more is one tile, just as `map_structures` sees it
_TILE = 600  # cells each way otherwise, which take a few seconds with their margins
_KEPT = 48  # maps of a tile, of a few megabytes each


class RasterTiles:
    def __init__(self, raster: Raster, context: QgsCoordinateTransformContext) -> None:
        self._raster, self._context = raster, context
        size = raster.rows, raster.columns
        self._side = max(size) if size[0] * size[1] <= _WHOLE else _TILE
        self._maps: dict[tuple[str, complex], tuple[GroundGrid, Any] | None] = {}

    def basement(self, xy: np.ndarray) -> np.ndarray:
        """A `BasementDepth` at points of the raster's CRS."""

        def mapped(grid: GroundGrid) -> DepthMap:
            require_size(grid.shape)
            return magnetic_basement(grid.read, grid.shape, grid.cell)

        found = np.full((2, len(xy)), np.nan)
        for own, cells, depths in self._stretches("basement", mapped, xy):
            found[:, own] = depths_at(depths, cells.imag, cells.real)
        return found

    def passages(
        self, distances: np.ndarray, xy: np.ndarray, site_of: Callable[[GroundGrid], Site]
    ) -> Iterator[Passage]:
        """Of a line through points of the raster's CRS."""

        def mapped(grid: GroundGrid) -> MappedWindow | None:
            return mapped_window(grid.read(0, 0, *grid.shape), site_of(grid))

        for own, cells, window in self._stretches("structures", mapped, xy):
            if window and len(own) > 1:
                yield Passage(window, distances[own], cells)

    def _stretches(
        self, name: str, mapped: Callable[[GroundGrid], Any], xy: np.ndarray
    ) -> Iterator[tuple[np.ndarray, np.ndarray, Any]]:
        """For each run of points in one tile: their numbers, their cells, and the tile's map."""
        last = np.array([[self._raster.rows], [self._raster.columns]]) - 1
        row, column = np.nan_to_num(self._raster.cells(xy)).clip(0, last) // self._side
        tiles = column + 1j * row
        for own in np.split(np.arange(len(xy)), np.flatnonzero(np.diff(tiles)) + 1):
            if (key := (name, tiles[own[0]])) not in self._maps:
                if len(self._maps) == _KEPT:
                    del self._maps[next(iter(self._maps))]
                self._maps[key] = self._mapped(key[1], mapped)
            if tile := self._maps[key]:
                yield own, tile[0].cells(xy[own]), tile[1]

    def _mapped(
        self, tile: complex, mapped: Callable[[GroundGrid], Any]
    ) -> tuple[GroundGrid, Any] | None:
        corners = self._side * tile + (self._side - 1) * np.array([0, 1 + 1j])
        area = self._raster.place(corners.imag, corners.real)
        try:
            grid = of_raster(self._raster, Frame(self._raster.crs, self._context), area)
            return grid, mapped(grid)
        except PlumblineError:  # too small, too large for a flat map, or empty
            return None
