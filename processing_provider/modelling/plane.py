"""Between the map and a line's section, which runs straight on beyond the line's ends."""

from __future__ import annotations

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsGeometry,
    QgsLineString,
    QgsPolygon,
    QgsRectangle,
)

from ...algorithms.modelling.polygons import nearest_on_edges, simplified
from ..inputs.coordinates import Reprojection
from ..inputs.flat_map import FlatMap, middle_of
from ..inputs.sampling import SampledLine

_BEYOND = 1e7  # metres
_END = 0.1  # of the line, whose direction it keeps beyond that end
_MOST_VERTICES = 500  # a flight line's readings are far more than its course needs
_CHUNK = 500  # points at a time


class SectionPlane:
    def __init__(self, sampled: SampledLine) -> None:
        tracks = list(dict.fromkeys(section.track for section in sampled.sections))
        self.frame, self._near = tracks[0].frame, complex(tracks[0].on_map(tracks[0].distance[0]))
        distance, first = np.unique(np.concatenate([t.distance for t in tracks]), return_index=True)
        degrees = self.frame.to_degrees(np.concatenate([track.xy for track in tracks])[first])
        self._map = FlatMap(self.frame, middle_of(degrees))
        path = self._map.places(degrees)
        inner = np.interp(np.interp([_END, 1 - _END], (0, 1), distance[[0, -1]]), distance, path)
        far = path[[0, -1]] + _BEYOND * np.exp(1j * np.angle(path[[0, -1]] - inner))
        kept = np.arange(len(path))
        kept = simplified(path, _MOST_VERTICES) if len(path) > _MOST_VERTICES else kept
        self.extent = float(distance[0]), float(distance[-1])
        self._path = np.concatenate([far[:1], path[kept], far[1:]])
        self._distance = np.concatenate(
            [distance[:1] - _BEYOND, distance[kept], distance[-1:] + _BEYOND]
        )

    def on_map(self, distances: np.ndarray) -> np.ndarray:
        """Points in the line's CRS."""
        return self._map.on_map(np.interp(distances, self._distance, self._path), self._near)

    def box(self, reach: float, crs: QgsCoordinateReferenceSystem) -> QgsRectangle:
        """Around all within `reach` of the line. It is null where `crs` cannot hold that."""
        around = self._path[1:-1, None] + 1.5 * reach * np.exp(0.25j * np.pi * np.arange(8))
        xy = self._map.on_map(around.ravel(), self._near)
        xy = Reprojection(self.frame.crs, crs, self.frame.context)(xy)
        if not np.isfinite(xy).all() or (crs.isGeographic() and abs(xy.real).max() > 180):
            return QgsRectangle()
        return QgsRectangle(xy.real.min(), xy.imag.min(), xy.real.max(), xy.imag.max())

    def project(self, degrees: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The distance of each longitude + i latitude along the line, and to its left."""
        places, (along, left) = self._map.places(degrees), np.empty((2, len(degrees)))
        starts, ends = self._path[:-1], self._path[1:]
        for first in range(0, len(places), _CHUNK):
            part = slice(first, first + _CHUNK)
            shares, steps = nearest_on_edges(places[part], starts, ends)
            edge = abs(steps).argmin(axis=1)
            share, step = (own[np.arange(len(edge)), edge] for own in (shares, steps))
            along[part] = self._distance[edge] + share * np.diff(self._distance)[edge]
            left[part] = np.copysign(abs(step), (step * (ends - starts)[edge].conj()).imag)
        return along, left

    def polygon(self, corners: np.ndarray) -> QgsGeometry:
        """Upright, with a vertex for each corner."""
        ring = np.append(corners, corners[0])
        xy, polygon = self.on_map(ring.real), QgsPolygon()
        polygon.setExteriorRing(
            QgsLineString(xy.real.tolist(), xy.imag.tolist(), ring.imag.tolist())
        )
        return QgsGeometry(polygon)
