"""Polygons of bare basement, as the cells or the samples that they cover."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsGeometry, QgsProcessingFeatureSource

from ..area import area_outlines, cells_within, polygon, union, within
from ..flat_map import FlatMap, middle_of
from ..ground_grid import GroundGrid
from ..lines import Frame
from ..sampling import Section


class Outcrop:
    """The polygons may be those of a whole geological map, and reach far beyond the data."""

    def __init__(self, polygons: QgsProcessingFeatureSource, frame: Frame) -> None:
        self._outlines = area_outlines(polygons, frame, "OUTCROP")

    def on_grid(self, grid: GroundGrid) -> np.ndarray:
        """A polygon too small to hold a cell's centre counts for the cell that it lies in."""
        frame = grid.flat_map.frame
        shape = _shape(
            [[grid.cells(frame.from_degrees(r)) for r in rings] for rings in self._outlines]
        )
        if shape.isEmpty():
            return np.zeros(grid.shape, bool)
        bare = cells_within(shape, (-0.5, 1, 0, -0.5, 0, 1), grid.shape).copy()
        for part in shape.asGeometryCollection():
            point = part.pointOnSurface().asPoint()
            row, column = round(point.y()), round(point.x())
            if 0 <= row < grid.shape[0] and 0 <= column < grid.shape[1]:
                bare[row, column] = True
        return bare

    def on_traverse(self, section: Section) -> np.ndarray:
        frame = section.track.frame
        degrees = frame.to_degrees(section.track.at(section.profile.x))
        flat_map = FlatMap(frame, middle_of(degrees))
        shape = _shape([list(map(flat_map.places, rings)) for rings in self._outlines])
        if shape.isEmpty():
            return np.zeros((1, len(degrees)), bool)
        return within(shape, flat_map.places(degrees))[None]


def _shape(outlines: list[list[np.ndarray]]) -> QgsGeometry:
    return union([polygon(rings) for rings in outlines if np.isfinite(np.hstack(rings)).all()])
