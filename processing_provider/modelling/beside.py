"""What is known near a line, brought onto its section: drill holes, other lines and a picture."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
from qgis.core import (
    QgsExpression,
    QgsFeature,
    QgsFeatureRequest,
    QgsGeometry,
    QgsSymbolLayer,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QImage, QImageReader

from ...algorithms.conventions.angles import turn
from ...algorithms.errors import PlumblineError
from ...algorithms.modelling.observations import Observations
from ..figures.model.view import Hole, Projected
from ..inputs.attributes import as_number, as_text
from ..inputs.flat_map import on_earth
from ..inputs.geology import ColouredLayer
from ..inputs.lines import Frame
from .plane import SectionPlane

HOLE_REACH = 0.05  # of the line's length, unless the user sets it
_MOST_HOLES = 5000  # intervals; the nearest are shown
_MOST_SKEW = 60.0  # degrees; a strike nearer to the line's direction would throw a source far off
_MOST_PIXELS = 2400  # on a side: finer than a page shows
_IN_THE_AIR = 50.0  # metres above the ground, which no error of a DEM explains


def _on_section(
    geometry: QgsGeometry, frame: Frame, plane: SectionPlane
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """For each part: its vertices as distance + i Z, and their distances to the line's left."""
    for part in geometry.constParts():
        x, y, z = np.reshape([(v.x(), v.y(), v.z()) for v in part.vertices()], (-1, 3)).T
        degrees = on_earth(frame, x + 1j * y)
        if len(z) and np.isfinite(degrees).all() and np.isfinite(z).all():
            along, left = plane.project(degrees)
            if along.max() >= plane.extent[0] and along.min() <= plane.extent[1]:
                yield along + 1j * z, left


class DrillHoles(ColouredLayer):
    """Each feature is a hole or an interval of one. Z is the elevation."""

    colour_property = QgsSymbolLayer.Property.PropertyStrokeColor

    def __init__(self, layer: QgsVectorLayer) -> None:
        what = f"The layer of drill holes “{layer.name()}”"
        lines = layer.geometryType() == QgsWkbTypes.GeometryType.LineGeometry
        if not (lines and QgsWkbTypes.hasZ(layer.wkbType()) and layer.renderer()):
            raise PlumblineError(
                f"{what} has no lines with Z. Choose one whose Z is the elevation."
            )
        super().__init__(layer, what)
        self._name = QgsExpression(layer.displayExpression())

    def beside(self, plane: SectionPlane, reach: float = 0.0) -> list[Hole]:
        """At a right angle to the line. Those that the layer's legend hides are left out."""
        reach = reach or HOLE_REACH * (plane.extent[1] - plane.extent[0])
        frame, holes = Frame(self._crs, plane.frame.context), []
        for feature in self._within(plane.box(reach, self._crs)):
            for points, left in _on_section(feature.geometry(), frame, plane):
                off = 0.0 if left.min() * left.max() < 0 else float(abs(left).min())
                if off <= reach and (look := self._look(feature)):
                    name = as_text(self._name.evaluate(self._context.expressionContext()))
                    holes.append(Hole(name, points, off, look[0]))
        return sorted(holes, key=lambda hole: hole.off)[:_MOST_HOLES]


def notes_of_holes(holes: list[Hole], observations: Observations) -> list[str]:
    if not holes:
        return ["no drill hole lies near the line"]
    above = max(-observations.depths(hole.points).min() for hole in holes)
    note = f"drill holes start up to {above:,.0f} m above the ground: give a DEM on their datum"
    return [note] if above > _IN_THE_AIR else []


def projected(
    layers: Iterable[QgsVectorLayer],
    own: str,
    plane: SectionPlane,
    observations: Observations,
    reach: float,
) -> list[Projected]:
    """The sources and bodies of other lines than `own`: along their strike, if they have one."""
    found = []
    for layer in layers:
        frame = Frame(layer.crs(), plane.frame.context)
        for feature in layer.getFeatures(QgsFeatureRequest(plane.box(reach, layer.crs()))):
            line = as_text(_value(feature, "line_id"))
            if line == own or _value(feature, "quality") == "poor":
                continue
            for points, left in _on_section(feature.geometry(), frame, plane):
                strike = as_number(_value(feature, "strike"))
                skew = turn(strike + 90 - observations.azimuth_over(points), 180)
                if abs(skew) <= _MOST_SKEW:
                    points = points - left * math.tan(math.radians(skew))
                if abs(left).min() <= reach:
                    error = np.nan_to_num(as_number(_value(feature, "depth_sd")))
                    found.append(Projected(line, points, float(error)))
    return found


def _value(feature: QgsFeature, name: str) -> object:
    return feature[name] if feature.fields().lookupField(name) >= 0 else None


def read_picture(path: Path) -> np.ndarray:
    """RGBA, from the top row."""
    reader = QImageReader(str(path))
    reader.setAutoTransform(True)
    if max((size := reader.size()).width(), size.height()) > _MOST_PIXELS:
        keep = Qt.AspectRatioMode.KeepAspectRatio
        reader.setScaledSize(size.scaled(_MOST_PIXELS, _MOST_PIXELS, keep))
    if (image := reader.read()).isNull():
        raise PlumblineError(
            f"The image “{path}” cannot be read: {reader.errorString().lower()}. Choose a PNG, "
            "JPEG or TIFF file."
        )
    image = image.convertToFormat(QImage.Format.Format_RGBA8888)
    bits = image.constBits()
    data = bits.asstring(4 * image.width() * image.height()) if bits else b""
    return np.frombuffer(data, np.uint8).reshape(image.height(), image.width(), 4)
