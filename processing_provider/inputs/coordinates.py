"""Coordinates as numpy arrays: to and from QGIS geometries, and between CRSs."""

from __future__ import annotations

import math
import struct
from collections.abc import Callable
from typing import Any

import numpy as np
from pyproj import Geod  # only Geod: pyproj's CRS and Transformer crash QGIS in background runs
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsCsException,
    QgsGeometry,
    QgsLineString,
    QgsPointXY,
    QgsUnitTypes,
)

from ...algorithms.errors import PlumblineError

SAME_UNIT = 1e-3  # takes the survey foot for the foot
_GEOD = Geod(ellps="WGS84")
_MOST_LONGITUDE = 540.0  # a line may run on past 360
_MOST_LATITUDE = 90.001  # a pole, with rounding
_SMALLEST_BATCH = 64  # points given up together, as each failed transform is slow
_PROBES = (np.linspace(-1, 1, 4) + 1j * np.linspace(-1, 1, 4)[:, None]).ravel()
_MOST_ERROR = 1e-8  # of a cubic that stands in for a transform, as a share of the area's size


def degrees_crs() -> QgsCoordinateReferenceSystem:
    return QgsCoordinateReferenceSystem("EPSG:4326")


def metres_per_unit(crs: QgsCoordinateReferenceSystem) -> float:
    metres = QgsUnitTypes.DistanceUnit.DistanceMeters
    return float(QgsUnitTypes.fromUnitToUnitFactor(crs.mapUnits(), metres))


def maps_the_earth(crs: QgsCoordinateReferenceSystem) -> bool:
    # Files with no CRS can come with a placeholder, which QGIS takes for a real one.
    if not crs.isValid() or crs.description().lower().startswith("undefined"):
        return False
    to_earth = QgsCoordinateTransform(crs, degrees_crs(), QgsCoordinateTransformContext())
    return bool(crs.toProj() and "geocent" not in crs.toProj() and to_earth.isValid())


def require_crs(crs: QgsCoordinateReferenceSystem, what: str) -> QgsCoordinateReferenceSystem:
    if not crs.isValid():
        raise PlumblineError(
            f"{what} has no coordinate reference system (CRS), so its distances are unknown. "
            "Set one in the layer's properties, under Source."
        )
    if not maps_the_earth(crs):
        raise PlumblineError(
            f"{what} has no coordinate reference system (CRS) that maps the Earth, only "
            f"“{crs.description() or 'unknown'}”, so its distances and its north are unknown. "
            "Set the true one in the layer's properties, under Source."
        )
    return crs


def could_be_degrees(xy: np.ndarray) -> bool:
    """Formats such as GeoJSON are read as degrees when they name no CRS, whatever they hold."""
    return bool(
        (np.abs(xy.real) <= _MOST_LONGITUDE).all() and (np.abs(xy.imag) <= _MOST_LATITUDE).all()
    )


def line_geometry(
    xy: np.ndarray, z: np.ndarray | None = None, m: np.ndarray | None = None
) -> QgsGeometry:
    """A line through the points `x + i y`."""
    columns = [xy.real, xy.imag, *(extra for extra in (z, m) if extra is not None)]
    kind = 2 + 1000 * (z is not None) + 2000 * (m is not None)
    geometry = QgsGeometry()
    body = np.column_stack(columns).astype("<f8").tobytes()
    geometry.fromWkb(struct.pack("<BII", 1, kind, len(xy)) + body)
    return geometry


def vertices(line: QgsLineString) -> tuple[np.ndarray, np.ndarray | None, np.ndarray | None]:
    """The points `x + i y` of a line, and its Z and M values if it has them."""
    has_z, has_m = line.is3D(), line.isMeasure()
    table = np.frombuffer(bytes(line.asWkb()), float, offset=9).reshape(-1, 2 + has_z + has_m)
    xy = np.ascontiguousarray(table[:, :2]).view(complex)[:, 0]
    return xy, table[:, 2] if has_z else None, table[:, -1] if has_m else None


def nearest_on_line(point: complex, xy: np.ndarray, distance: np.ndarray) -> tuple[float, float]:
    """The `distance` at which the line through `xy` is nearest to `point`, and how far off it is.

    The miss is in the unit of `xy`. Vertices that are NaN are passed over; with no others, the
    miss is infinite.
    """
    target = QgsPointXY(point.real, point.imag)
    # QGIS's own tolerance is on the square of the miss, and would be 11 m in degrees.
    squared, foot, after, _ = line_geometry(xy).closestSegmentWithContext(target, 0.0)
    if not (squared >= 0 and 0 < after < len(xy) and np.isfinite(xy[after - 1])):
        return math.nan, math.inf
    start, end = xy[after - 1 : after + 1]
    gone = abs(complex(foot.x(), foot.y()) - start)
    share = gone / abs(end - start) if gone else 0.0
    return float(np.interp(share, (0, 1), distance[after - 1 : after + 1])), math.sqrt(squared)


class Reprojection:
    """Moves points `x + i y` from one CRS to another. Those that cannot go become NaN."""

    def __init__(
        self,
        source: QgsCoordinateReferenceSystem,
        target: QgsCoordinateReferenceSystem,
        context: QgsCoordinateTransformContext,
    ) -> None:
        self._same = source == target
        self._transform = QgsCoordinateTransform(source, target, context)

    def __call__(self, xy: np.ndarray) -> np.ndarray:
        if self._same or not xy.size:
            return xy
        moved = np.full(xy.shape, complex(np.nan, np.nan))
        known = np.isfinite(xy)
        if known.any():
            moved[known] = self._moved(xy[known])
        return moved

    def _moved(self, xy: np.ndarray) -> np.ndarray:
        geometry = line_geometry(xy)
        try:
            geometry.transform(self._transform)
        except QgsCsException:
            if len(xy) <= _SMALLEST_BATCH:
                return np.full(len(xy), complex(np.nan, np.nan))
            return np.concatenate([self._moved(half) for half in np.array_split(xy, 2)])
        moved = vertices(geometry.constGet())[0]
        return np.where(np.isfinite(moved), moved, complex(np.nan, np.nan))


def smoothly(move: Callable[[np.ndarray], np.ndarray], points: np.ndarray) -> np.ndarray:
    """`move(points)`, from a few probes wherever a cubic follows it: not at a pole or a seam."""
    if points.size < 4 * len(_PROBES):
        return move(points)
    middle = points.mean()
    reach = np.abs(points - middle).max()
    if not 0 < reach < np.inf:
        return move(points)
    probed = move(middle + reach * _PROBES)
    seen = probed - probed[0]
    weights = _TO_CUBIC @ seen
    if not np.abs(weights @ _AT_PROBES - seen).max() <= _MOST_ERROR * np.abs(seen).max():
        return move(points)
    terms = _cubic_terms((points.ravel() - middle) / reach)
    return (probed[0] + np.einsum("t,tp->p", weights, terms)).reshape(points.shape)


def _cubic_terms(points: np.ndarray) -> np.ndarray:
    x, y = points.real, points.imag
    xx, yy = x * x, y * y
    return np.array([1 + 0 * x, x, y, xx, x * y, yy, xx * x, xx * y, x * yy, yy * y])


_AT_PROBES = _cubic_terms(_PROBES)
_TO_CUBIC = np.linalg.pinv(_AT_PROBES.T)


def geodesics(start: np.ndarray | complex, end: np.ndarray) -> list[np.ndarray]:
    """The azimuths out and back, and the metres, between points longitude + i latitude."""
    return _geodesic(_GEOD.inv, start.real, start.imag, end.real, end.imag)


def ground_steps(start: np.ndarray, end: np.ndarray) -> np.ndarray:
    """From `start` to `end` (longitude + i latitude), as east + i north in metres."""
    forward, back, length = geodesics(start, end)
    middle = forward + ((back - forward) % 360 - 180) / 2
    return length * 1j * np.exp(-1j * np.radians(middle))


def moved_by(origin: complex, offsets: np.ndarray) -> np.ndarray:
    """Longitude + i latitude at `offsets` (east + i north, in metres) from `origin`."""
    azimuths = np.degrees(np.arctan2(offsets.real, offsets.imag))
    longitude, latitude, _ = _geodesic(
        _GEOD.fwd, origin.real, origin.imag, azimuths, np.abs(offsets)
    )
    return longitude + 1j * latitude


def _geodesic(solve: Callable[..., Any], *columns: np.ndarray | float) -> list[np.ndarray]:
    """pyproj wants arrays of one length, and mistakes those of one element for numbers."""
    alike = np.broadcast_arrays(*columns)
    solved = solve(*(np.append(column, (0.0, 0.0)) for column in alike))
    return [part[:-2].reshape(alike[0].shape) for part in solved]
