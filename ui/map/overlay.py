"""What the dock draws on the map: the line, its sources and the cursor."""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import QgsGeometry, QgsPointXY, QgsProject, QgsWkbTypes
from qgis.gui import QgsMapCanvas, QgsRubberBand, QgsVertexMarker
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QColor

from ...processing_provider.figures.drawing import LIGHT
from ...processing_provider.figures.section_view import Mark, SectionView
from ...processing_provider.inputs.coordinates import (
    Reprojection,
    line_geometry,
    nearest_on_line,
    vertices,
)
from ..map_line import MapLine

_LINE, _POINT = QgsWkbTypes.GeometryType.LineGeometry, QgsWkbTypes.GeometryType.PointGeometry
_MOST_HANDLES = 100  # a flight line's vertices are its readings, and not for dragging
_CURSOR_REACH = 25  # pixels from the line within which the mouse moves the cursor


class MapOverlay:
    """Points are `x + i y` in the map's CRS."""

    def __init__(self, canvas: QgsMapCanvas, project: QgsProject) -> None:
        self._canvas, self._project = canvas, project
        icons = QgsRubberBand.IconType
        self._halo = self._band(_LINE, "#ffffff", 4)
        self._line = self._band(_LINE, LIGHT.ink, 2)
        self._sketch = self._band(_LINE, LIGHT.chosen, 2)
        self._sketch.setLineStyle(Qt.PenStyle.DashLine)
        self._handles = self._band(_POINT, LIGHT.ink, 1, "#ffffff", icons.ICON_FULL_BOX, 8)
        self._sources = self._band(_POINT, "#ffffff", 1, LIGHT.accent, icons.ICON_CIRCLE, 10)
        self._selected = self._band(_POINT, LIGHT.chosen, 3, "#00ffffff", icons.ICON_CIRCLE, 18)
        self.marker = QgsVertexMarker(canvas)
        self.marker.setIconType(QgsVertexMarker.IconType.ICON_X)
        self.marker.setColor(QColor(LIGHT.chosen))
        self.marker.setIconSize(14)
        self.marker.setPenWidth(3)
        self._bands = [self._halo, self._line, self._handles, self._sources, self._selected]
        self.parts: list[np.ndarray] = []  # the line's vertices
        self.handles: np.ndarray = np.zeros(0, complex)  # those that can be dragged, in order
        self._distances, self._samples = np.zeros(0), np.zeros(0, complex)
        self.clear()

    def show(self, line: MapLine | None, view: SectionView | None, selected: Mark | None) -> None:
        """`view` is the section of `line`, once there is one."""
        self.clear()
        if line is None:
            return
        to_map = self._from(line)
        self.parts = [
            to_map(vertices(part.curveToLine())[0]) for part in line.geometry.constParts()
        ]
        for part in self.parts:
            for band in (self._halo, self._line):
                band.addGeometry(line_geometry(part[np.isfinite(part)]), None)
        if sum(map(len, self.parts)) == line.geometry.constGet().nCoordinates() <= _MOST_HANDLES:
            self.handles = np.concatenate(self.parts)  # an arc has none
        _show_points(self._handles, self.handles)
        if view is None:
            return
        self._distances = np.concatenate([piece.profile.x for piece in view.pieces])
        self._samples = to_map(np.concatenate([piece.xy for piece in view.pieces]))
        for band, marks in ((self._sources, view.accepted_marks), (self._selected, [selected])):
            places = [complex(m.attributes["x"], m.attributes["y"]) for m in marks if m]
            _show_points(band, to_map(np.array(places, complex)))

    def show_sketch(self, points: list[complex]) -> None:
        self._sketch.reset(_LINE)
        if len(points) > 1:
            self._sketch.addGeometry(line_geometry(np.array(points)), None)

    def show_cursor(self, distance: float | None) -> None:
        known = distance is not None and len(self._samples) > 0
        self.marker.setVisible(known)
        if distance is not None and known:
            place = complex(np.interp(distance, self._distances, self._samples))
            self.marker.setCenter(QgsPointXY(place.real, place.imag))

    def distance_near(self, point: complex) -> float | None:
        """The distance along the line of its point nearest to `point`, if that is close by."""
        if len(self._samples) < 2:
            return None
        distance, miss = nearest_on_line(point, self._samples, self._distances)
        return distance if miss <= _CURSOR_REACH * self._canvas.mapUnitsPerPixel() else None

    def bring_into_view(self) -> None:
        """Pan to the line if none of it is on the map."""
        shape = self._line.asGeometry()
        if self.parts and not shape.intersects(self._canvas.extent()):
            self._canvas.setCenter(shape.boundingBox().center())
            self._canvas.refresh()

    def clear(self) -> None:
        for band in self._bands:
            band.reset(_LINE if band in (self._halo, self._line) else _POINT)
        self.parts, self._distances, self._samples = [], np.zeros(0), np.zeros(0, complex)
        self.handles = self.handles[:0]
        self.marker.hide()

    def close(self) -> None:
        for item in (*self._bands, self._sketch, self.marker):
            self._canvas.scene().removeItem(item)
            sip.delete(item)

    def _from(self, line: MapLine) -> Reprojection:
        crs = self._canvas.mapSettings().destinationCrs()
        return Reprojection(line.crs, crs, self._project.transformContext())

    def _band(
        self, kind: Any, stroke: str, width: int, fill: str = "", icon: Any = None, size: int = 0
    ) -> QgsRubberBand:
        band = QgsRubberBand(self._canvas, kind)
        band.setStrokeColor(QColor(stroke))
        band.setWidth(width)
        if icon is not None:
            band.setFillColor(QColor(fill))
            band.setIcon(icon)
            band.setIconSize(size)
        return band


def _show_points(band: QgsRubberBand, places: np.ndarray) -> None:
    if points := [QgsPointXY(place.real, place.imag) for place in places[np.isfinite(places)]]:
        band.addGeometry(QgsGeometry.fromMultiPointXY(points), None)
