"""Line features as paths measured on the ellipsoid."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
from qgis.core import (
    NULL,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransformContext,
    QgsFeature,
    QgsFeatureRequest,
    QgsGeometry,
    QgsProcessingFeatureSource,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QDate, QDateTime, Qt, QTime

from ...algorithms.errors import LineError, PlumblineError
from .coordinates import (
    Reprojection,
    could_be_degrees,
    degrees_crs,
    ground_steps,
    moved_by,
    require_crs,
    smoothly,
    vertices,
)
from .stated.carried import Carried

MAX_LENGTH = 10_000_000.0  # metres
_LONGEST_PIECE = 500.0  # metres over which a map's scale counts as constant
ARC_STEP = np.radians(0.25)  # chords of this angle are a millionth shorter than their arc
_FEW_VERTICES = 100  # so few that it costs nothing to measure every segment twice

_Part = list[Any]  # its points, then its Z, M and clearances, or None for each that it lacks


@dataclass(frozen=True)
class Line:
    id: str
    geometry: QgsGeometry
    carried: Carried = field(default_factory=Carried)


def features_of(source: QgsProcessingFeatureSource) -> Iterator[QgsFeature]:
    """Every feature, valid or not: QGIS's own check would end the run at the first bad one."""
    unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
    yield from source.getFeatures(QgsFeatureRequest(), unchecked)


def read_lines(source: QgsProcessingFeatureSource, id_field: str = "") -> Iterator[Line]:
    """The lines of a layer, named by `id_field` or else by feature id."""
    column = source.fields().lookupField(id_field) if id_field else -1
    if id_field and column < 0:
        names = ", ".join(source.fields().names()) or "none"
        raise PlumblineError(f"The lines have no field “{id_field}”. Their fields: {names}.")
    return (_line_of(feature, column) for feature in features_of(source))


def _line_of(feature: QgsFeature, column: int) -> Line:
    name = feature[column] if column >= 0 else None
    name = id_text(feature.id() if name is None or name == NULL else name)
    return Line(name, feature.geometry(), Carried.of(feature))


def id_text(value: object) -> str:
    """A line's name as text, with no ".0" after a whole number."""
    if isinstance(value, (QDate, QDateTime, QTime)):
        return value.toString(Qt.DateFormat.ISODate)
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


class Frame:
    """A CRS tied to the ellipsoid. Its points are `x + i y`."""

    def __init__(
        self,
        crs: QgsCoordinateReferenceSystem,
        context: QgsCoordinateTransformContext,
        what: str = "The line layer",
    ) -> None:
        self.crs, self.context = require_crs(crs, what), context
        self.to_degrees = Reprojection(crs, degrees_crs(), context)
        self.from_degrees = Reprojection(degrees_crs(), crs, context)

    def moved(self, origin: complex, offsets: np.ndarray) -> np.ndarray:
        """The points at `offsets` (east + i north, in ground metres) from `origin`."""
        return smoothly(partial(self._moved, origin), offsets)

    def _moved(self, origin: complex, offsets: np.ndarray) -> np.ndarray:
        points = self.from_degrees(moved_by(self.to_degrees(np.array([origin]))[0], offsets))
        if self.crs.isGeographic():
            points = points - 360 * np.round((points.real - origin.real) / 360)
        return points


@dataclass(frozen=True, eq=False)
class Track:
    """One part of a line. It is straight between vertices in its own CRS, as it is drawn."""

    frame: Frame
    distance: np.ndarray  # ground metres from the start of the whole line, at each point
    xy: np.ndarray  # longitudes run on past ±180
    path: np.ndarray  # laid flat, as east + i north
    vertex_distance: np.ndarray
    z: np.ndarray | None  # at each vertex
    m: np.ndarray | None
    clearance: np.ndarray | None  # the sensor's height above ground
    wraps: bool  # the layer's own longitudes jump at ±180

    def at(self, distance: np.ndarray | float) -> np.ndarray:
        return np.asarray(np.interp(distance, self.distance, self.xy))

    def on_map(self, distance: np.ndarray | float, offset: complex = 0j) -> np.ndarray:
        """Points as the line's layer would hold them. `offset` needs a single `distance`."""
        xy = self.at(distance)
        if offset:
            xy = self.frame.moved(complex(xy), np.array([offset]))[0]
        return xy - 360 * np.round(xy.real / 360) if self.wraps else xy


def tracks_of(geometry: QgsGeometry, frame: Frame, carried: Carried | None = None) -> list[Track]:
    """The parts of a line. Those that meet end to end become one."""
    if geometry.isNull() or geometry.isEmpty():
        raise LineError("it has no geometry")
    if geometry.type() != QgsWkbTypes.GeometryType.LineGeometry:
        raise LineError("it is not a line. Use a line layer")
    parts: list[_Part] = [
        [*vertices(part.curveToLine(ARC_STEP)), None] for part in geometry.constParts()
    ]
    if not all(np.isfinite(part[0]).all() for part in parts):
        raise LineError("some of its coordinates are not numbers. Repair its geometry")
    if carried and parts[0][2] is not None:
        heights = carried.clearances(np.concatenate([part[2] for part in parts]))
        ends = np.cumsum([len(part[0]) for part in parts])
        for part, own in zip(parts, [] if heights is None else np.split(heights, ends[:-1])):
            part[3] = own

    tracks: list[Track] = []
    for part in _joined([part for part in parts if len(part[0]) > 1], frame.crs.isGeographic()):
        track = _measured(part, frame, tracks[-1].distance[-1] if tracks else 0.0)
        if track.distance[-1] > track.distance[0]:
            tracks.append(track)
    if not tracks:
        raise LineError("it has zero length")
    return tracks


def _joined(parts: list[_Part], geographic: bool) -> list[_Part]:
    """In whichever order and direction they are stored, as merging and dissolving leave them."""

    def end(number: int, side: int) -> complex:
        point = complex(parts[number][0][-side])  # side 0 is the start, and 1 the end
        # A line across the antimeridian is often stored as two parts that meet there.
        return complex(point.real % 360, point.imag) if geographic else point

    meeting: dict[complex, list[tuple[int, int]]] = {}
    for number in range(len(parts)):
        for side in (0, 1):
            meeting.setdefault(end(number, side), []).append((number, side))
    unused = set(range(len(parts)))

    def onward(number: int, side: int) -> Iterator[tuple[int, int]]:
        """The parts that follow from that end, each with the end at which it is entered."""
        while True:
            there = meeting[end(number, side)]
            others = [each for each in there if each[0] in unused] if len(there) == 2 else []
            if side and number + 1 in unused and end(number + 1, 0) == end(number, 1):
                others = [(number + 1, 0)]  # the stored order settles a junction
            if not others:
                return
            number, entered = others[0]
            unused.remove(number)
            yield number, entered
            side = 1 - entered

    joined = []
    for number in range(len(parts)):
        if number in unused:
            unused.remove(number)
            ahead = [(other, 1 - 2 * entered) for other, entered in onward(number, 1)]
            behind = [(other, 2 * entered - 1) for other, entered in onward(number, 0)]
            chain = [*reversed(behind), (number, 1), *ahead]
            joined.append(
                [
                    None
                    if column is None
                    else np.concatenate([parts[n][i][::way] for n, way in chain])
                    for i, column in enumerate(parts[number])
                ]
            )
    return joined


def _measured(part: _Part, frame: Frame, start: float) -> Track:
    xy, z, m, clearance = part
    wraps = False
    if frame.crs.isGeographic():  # take the short way across the antimeridian
        if not could_be_degrees(xy):
            raise LineError(
                "its coordinates cannot be degrees, as its CRS says. QGIS assumes degrees for "
                "some files that name no CRS: set the true one on the layer"
            )
        jumps = np.diff(xy.real, prepend=xy.real[0])
        turns = np.where(np.abs(jumps) == 360, 0, np.round(jumps / 360))
        turns = np.where((np.abs(jumps) == 360) & (len(xy) > 2), jumps / 360, turns)
        wraps = bool(turns.any() and xy.real.max() <= 180)
        xy = xy - 360 * np.cumsum(turns)

    steps = _steps(xy, frame)
    # Measured through the middle too, as the ends of a very long segment can lie close together.
    long = np.flatnonzero((np.abs(steps) > _LONGEST_PIECE) | (len(xy) < _FEW_VERTICES))
    rough = np.abs(steps)
    if len(long):
        thirds = xy[long, None] + np.diff(xy)[long, None] * np.linspace(0, 1, 4)
        rough[long] = np.abs(_steps(thirds, frame)).sum(axis=1)
    if start + rough.sum() > MAX_LENGTH:
        raise LineError(
            f"it is over {MAX_LENGTH / 1000:,.0f} km long, which is the limit. "
            "Check the layer's CRS, or shorten the line"
        )
    vertex = np.append(0, np.cumsum(np.ceil(rough / _LONGEST_PIECE).clip(1))).astype(int)
    if vertex[-1] >= len(xy):
        xy = np.interp(np.arange(vertex[-1] + 1), vertex, xy)
        steps = _steps(xy, frame)
    distance = start + np.append(0, np.cumsum(np.abs(steps)))
    path = np.append(0, np.cumsum(steps))
    return Track(frame, distance, xy, path, distance[vertex], z, m, clearance, wraps)


def _steps(xy: np.ndarray, frame: Frame) -> np.ndarray:
    degrees = frame.to_degrees(xy)
    if not np.isfinite(degrees).all() or np.abs(degrees.imag).max() > 90:
        raise LineError("its coordinates are not on the Earth in its CRS. Check the layer's CRS")
    return ground_steps(degrees[..., :-1], degrees[..., 1:])
