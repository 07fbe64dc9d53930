"""The mouse on the map: drawing a line, dragging it, and picking one from a layer."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from qgis.core import QgsGeometry, QgsPointXY, QgsProject
from qgis.gui import QgsMapCanvas, QgsMapTool
from qgis.PyQt.QtCore import Qt, pyqtSignal

from ...processing_provider.inputs.coordinates import Reprojection, line_geometry
from ..map_line import MapLine
from .overlay import MapOverlay

GRIP = 8  # pixels within which the mouse takes hold of a vertex or a line
_SLIP = 1.5  # pixels that the mouse may move in a click


@dataclass
class _Drag:
    line: MapLine  # as it was before
    vertex: int | None  # or else the whole line
    origin: complex
    moved: bool = False


class DrawTool(QgsMapTool):
    """Click the vertices, right-click to finish, Backspace to undo one, Esc to cancel."""

    drawn = pyqtSignal(QgsGeometry)  # in the map's CRS
    grabbed = pyqtSignal()  # a drag begins
    dragged = pyqtSignal(object)  # the moved MapLine, again and again
    restored = pyqtSignal(object)  # the MapLine from before a drag that was cancelled

    def __init__(self, canvas: QgsMapCanvas, project: QgsProject, overlay: MapOverlay) -> None:
        super().__init__(canvas)
        self._project, self._overlay = project, overlay
        self.line: MapLine | None = None  # the one that can be dragged
        self._points: list[complex] = []
        self._drag: _Drag | None = None
        self.setCursor(Qt.CursorShape.CrossCursor)

    def cancel(self) -> None:
        """Drop the line that is being drawn, and let go of the one that is being dragged."""
        self._points, self._drag = [], None
        self._overlay.show_sketch([])

    def deactivate(self) -> None:
        self.cancel()
        super().deactivate()

    def canvasPressEvent(self, event: Any) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._drag = self._grip(_place(event.originalMapPoint()))

    def canvasMoveEvent(self, event: Any) -> None:
        here = _place(event.originalMapPoint())
        if (drag := self._drag) is not None:
            if (
                not drag.moved
                and abs(here - drag.origin) > _SLIP * self.canvas().mapUnitsPerPixel()
            ):
                drag.moved = True
                self.grabbed.emit()
            if drag.moved and (line := self._moved(drag, here)) is not None:
                self.dragged.emit(line)
        elif self._points:
            self._overlay.show_sketch([*self._points, _place(event.snapPoint())])
        else:
            shapes = Qt.CursorShape
            self.canvas().setCursor(
                shapes.SizeAllCursor if self._grip(here) else shapes.CrossCursor
            )

    def canvasReleaseEvent(self, event: Any) -> None:
        drag, self._drag = self._drag, None
        if drag is not None and drag.moved:
            return
        if event.button() == Qt.MouseButton.LeftButton:
            point = _place(event.snapPoint())
            if self._points[-1:] != [point]:  # a double click is one vertex
                self._points.append(point)
            self._overlay.show_sketch(self._points)
        elif event.button() == Qt.MouseButton.RightButton:
            points = self._points
            if len(points) == 1:  # it would be no line, so take it as the other end
                points = [*points, _place(event.snapPoint())]
            self.cancel()
            if len(set(points)) > 1:
                self.drawn.emit(line_geometry(np.array(points)))

    def keyPressEvent(self, event: Any) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._points = []
            self._overlay.show_sketch([])
        elif event.key() in (Qt.Key.Key_Backspace, Qt.Key.Key_Delete) and self._points:
            self._points.pop()
            self._overlay.show_sketch(self._points)
            event.ignore()  # which tells QGIS not to delete the selected features

    def key_while_dragging(self, event: Any) -> None:
        """For the canvas's `keyPressed`, as a tool gets no keys while a button is down."""
        if event.key() == Qt.Key.Key_Escape and (drag := self._drag) is not None:
            self._drag = replace(drag, origin=complex(np.nan), moved=True)  # inert until released
            if drag.moved:
                self.restored.emit(drag.line)

    def _grip(self, point: complex) -> _Drag | None:
        if self.line is None or self._points:
            return None
        reach = GRIP * self.canvas().mapUnitsPerPixel()
        misses = np.abs(self._overlay.handles - point)
        if (misses <= reach).any():
            return _Drag(self.line, int(np.nanargmin(misses)), point)
        mouse = QgsGeometry.fromPointXY(QgsPointXY(point.real, point.imag))
        if any(0 <= line_geometry(part).distance(mouse) <= reach for part in self._overlay.parts):
            return _Drag(self.line, None, point)
        return None

    def _moved(self, drag: _Drag, point: complex) -> MapLine | None:
        crs = self.canvas().mapSettings().destinationCrs()
        to_line = Reprojection(crs, drag.line.crs, self._project.transformContext())
        shift = complex(np.diff(to_line(np.array([drag.origin, point])))[0])
        if not np.isfinite(shift):
            return None
        geometry = QgsGeometry(drag.line.geometry)
        if drag.vertex is None:
            geometry.translate(shift.real, shift.imag)
        else:
            old = geometry.vertexAt(drag.vertex)
            geometry.moveVertex(old.x() + shift.real, old.y() + shift.imag, drag.vertex)
        return replace(drag.line, geometry=geometry)


class PickTool(QgsMapTool):
    clicked = pyqtSignal(QgsPointXY)

    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__(canvas)
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def canvasReleaseEvent(self, event: Any) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.clicked.emit(event.mapPoint())


def _place(point: QgsPointXY) -> complex:
    return complex(point.x(), point.y())
