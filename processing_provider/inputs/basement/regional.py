"""A regional field that the user supplies, to take from the gravity."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ....algorithms.errors import PlumblineError
from ..coordinates import Reprojection
from ..ground_grid import GroundGrid, smoothly
from ..lines import Frame
from ..raster import Raster
from ..sampling import Section


class Regional:
    def __init__(self, raster: Raster) -> None:
        self._raster = raster

    def at(self, frame: Frame, xy: np.ndarray) -> np.ndarray:
        """At a row or a regular grid of points in the frame's CRS; NaN where it has none."""
        moved = Reprojection(frame.crs, self._raster.crs, frame.context)
        return self._raster.sample(smoothly(moved, xy) if xy.ndim == 2 else moved(xy))

    def along(self, section: Section, distance: np.ndarray) -> np.ndarray:
        return self.at(section.track.frame, section.track.at(distance))

    def taken_from_line(self, section: Section) -> Section:
        profile = section.profile
        if np.isnan(values := profile.values - self.along(section, profile.x)).any():
            raise PlumblineError(
                "REGIONAL_RASTER does not cover all of it. Check that raster's extent and CRS."
            )
        return replace(section, profile=replace(profile, values=values))

    def taken_from_grid(self, grid: GroundGrid) -> GroundGrid:
        """It is no-data where the regional is."""

        def read(row: int, column: int, rows: int, columns: int) -> np.ndarray:
            cells = np.arange(column, column + columns) + 1j * np.arange(row, row + rows)[:, None]
            regional = self.at(grid.flat_map.frame, smoothly(grid.places, cells))
            return grid.read(row, column, rows, columns) - regional

        rows, columns = (np.linspace(0, size - 1, 33) for size in grid.shape)
        probes = grid.places((columns + 1j * rows[:, None]).ravel())
        if np.isnan(self.at(grid.flat_map.frame, probes)).all():
            raise PlumblineError(
                "REGIONAL_RASTER does not overlap the data. Check both layers' CRS."
            )
        return replace(grid, read=read)
