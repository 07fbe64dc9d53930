"""The model's figure as a widget, whose curves follow the mouse."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from qgis.PyQt.QtCore import QEvent, QPoint, Qt, QTimer, pyqtSignal
from qgis.PyQt.QtGui import QKeySequence

from ...algorithms.modelling.editing import Bodies
from ...algorithms.modelling.model import computed
from ...processing_provider.figures import drawing
from ...processing_provider.figures.drawing import Theme, say
from ...processing_provider.figures.model.figure import ModelLook, draw_model, levels_of
from ...processing_provider.figures.model.view import ModelView
from ..plots import SLIP, LinePlot, zoom_of
from .grips import BODY, CORNER, EDGE, Grip, Pointer

DRAW, SPLIT = "draw", "split"
_Shape, _Key, _Held = Qt.CursorShape, Qt.Key, Qt.KeyboardModifier
_CURSORS = {CORNER: _Shape.CrossCursor, EDGE: _Shape.SizeBDiagCursor, BODY: _Shape.SizeAllCursor}
_OWN_KEYS = (_Key.Key_Delete, _Key.Key_Backspace, _Key.Key_Escape)


class ModelPlot(LinePlot):
    """It only reports gestures. What they do to the model comes back through `show_model`."""

    margin = 0.5
    chosen = pyqtSignal(object)  # a body's number, or None
    dragged = pyqtSignal(object, int)  # the bodies, and the one that was gripped
    refused = pyqtSignal()  # a locked grip was pulled
    corner_wanted = pyqtSignal(object)  # a Grip on an edge
    removal_wanted = pyqtSignal(object)  # a Grip
    menu_wanted = pyqtSignal(object, object)  # a Grip or None, and the place on the screen
    drawn = pyqtSignal(object)  # the corners of a new body
    cut = pyqtSignal(complex, complex)
    tool_left = pyqtSignal()
    undo_wanted = pyqtSignal(bool)  # False to redo

    def __init__(self) -> None:
        super().__init__(ModelLook())
        self.model_view: ModelView | None = None
        self.tool = ""
        self._points: list[complex] = []  # that a tool has been given
        self._grip: Grip | None = None  # under the pressed button
        self._under: Grip | None = None  # under the mouse
        self._from, self._held = 0j, _Held.NoModifier
        self._sketch: Any = None
        self._background: Any = None  # the figure without what moves
        self._wanted: Bodies | None = None  # where a drag has put the bodies
        self._frames = QTimer(self)
        self._frames.setSingleShot(True)
        self._frames.timeout.connect(self.show_frame)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)

    @property
    def outdated(self) -> bool:
        return super().outdated or self._frames.isActive()

    def show_model(self, view: ModelView | None) -> None:
        """The depths in view stay as they are, so that nothing jumps after an edit."""
        self._grip = self._under = self._wanted = None
        self.model_view = view
        if view is not None and self.view is not None and view.section.extent != self.view.extent:
            self.look = replace(self.look, levels=None)
        if view is not None and (self.look.selected or 0) >= len(view.model.bodies):
            self.look = replace(self.look, selected=None)
        self.show_view(view.section if view else None)

    def use(self, tool: str) -> None:
        self.tool, self._points = tool, []
        self.setCursor(_Shape.CrossCursor if tool else _Shape.ArrowCursor)
        self.setFocus()
        self.refresh()

    def fill(self, theme: Theme) -> None:
        self._background = None
        if self.model_view is None:
            self.panels = None
            say(self.figure, self.hint, theme)
            return
        self.look = replace(
            self.look, theme=theme, levels=self.look.levels or levels_of(self.model_view)
        )
        self.panels = draw_model(self.figure, self.model_view, self.look)
        points = np.array(self._points, complex)
        look = {"color": theme.chosen, "lw": 1, "marker": "s", "ms": 3, "zorder": 8}
        (self._sketch,) = self.panels.depths.plot(points.real, points.imag, **look)
        if self._wanted is not None:
            self._frames.start(0)

    def show_frame(self) -> None:
        """Only the bodies that moved are computed, and only what moved is drawn."""
        self._frames.stop()
        if self.panels is None or self.model_view is None:
            return
        moving = sorted([*self.panels.moving, self._sketch], key=lambda artist: artist.zorder)
        if self._background is None:
            for artist in moving:
                artist.set_animated(True)
            for label in self.panels.bodies.labels:
                label.set_visible(self._wanted is None)
            self.draw()
            self._background = self.copy_from_bbox(self.figure.bbox)
        model = self.model_view.model
        if self._wanted is not None:
            model = computed(self._wanted, model.observations, model)
        self.panels.show(model, self.look)
        self.restore_region(self._background)
        for artist in moving:
            self.figure.draw_artist(artist)
        self.blit(self.figure.bbox)

    def mousePressEvent(self, event: Any) -> None:
        self._held = event.modifiers()
        super().mousePressEvent(event)

    def mouseMoveEvent(self, event: Any) -> None:
        self._held = event.modifiers()
        super().mouseMoveEvent(event)

    def wheelEvent(self, event: Any) -> None:
        self._held = event.modifiers()
        super().wheelEvent(event)

    def event(self, event: Any) -> bool:
        """QGIS would take these keys for its own layers."""
        if event.type() == QEvent.Type.ShortcutOverride and (
            event.key() in _OWN_KEYS or _undoes(event) is not None
        ):
            event.accept()
            return True
        return bool(super().event(event))

    def keyPressEvent(self, event: Any) -> None:
        key, selected = event.key(), self.look.selected
        if key == _Key.Key_Escape:
            self._grip = self._wanted = None
            self.tool_left.emit()
            self.refresh()
        elif (back := _undoes(event)) is not None:
            self.undo_wanted.emit(back)
        elif self.tool and key in _OWN_KEYS:
            self._points = self._points[:-1]
            self.refresh()
        elif self.tool == DRAW and key in (_Key.Key_Return, _Key.Key_Enter):
            self._finish_drawing()
        elif key in _OWN_KEYS and selected is not None and self._grip is None:
            on_corner = self._under is not None and self._under[:2] == (CORNER, selected)
            self.removal_wanted.emit(self._under if on_corner else Grip(BODY, selected))

    def _holds(self, key: Any) -> bool:
        return bool(self._held & key)

    def _place_of(self, event: Any) -> complex:
        return complex(*self.panels.depths.transData.inverted().transform((event.x, event.y)))

    def _pointer(self, event: Any = None) -> Pointer | None:
        """None outside the depth panel."""
        if self.model_view is None or self.panels is None:
            return None
        if event is not None and not self.panels.depths.bbox.padded(3).contains(event.x, event.y):
            return None
        return Pointer(self.model_view, drawing.scale_of(self.panels.depths))

    def _tool_point(self, pointer: Pointer, event: Any) -> complex:
        place, count = (
            self._place_of(event),
            len(self.model_view.model.bodies) if self.model_view else 0,
        )
        if self.tool == SPLIT or self._holds(_Held.ShiftModifier):
            return place
        return pointer.snapped(place, list(range(count)))

    def _pressed(self, event: Any) -> None:
        if (pointer := self._pointer(event)) is None:
            super()._pressed(event)
            return
        if self.tool:
            self._tool_pressed(pointer, event)
            return
        grip = pointer.grip_at(self._place_of(event), self.look.selected)
        if grip is not None and self._holds(_Held.ControlModifier):
            grip = Grip(BODY, grip.body)
        if grip is not None:
            self.chosen.emit(grip.body)
        if event.button == 3:
            y = self.figure.bbox.height - event.y
            place = QPoint(int(event.x / self.ratio), int(y / self.ratio))
            self.menu_wanted.emit(grip, self.mapToGlobal(place))
        elif grip is None:
            super()._pressed(event)
        elif event.dblclick and grip.kind == EDGE:
            self.corner_wanted.emit(grip)
        elif event.button == 1:
            self._grip, self._from = grip, complex(event.x, event.y)

    def _tool_pressed(self, pointer: Pointer, event: Any) -> None:
        point = self._tool_point(pointer, event)
        closes = len(self._points) > 2 and pointer.near(point, self._points[0])
        if self.tool == DRAW and (event.button == 3 or event.dblclick or closes):
            self._finish_drawing()
        elif event.button == 3:
            self.tool_left.emit()
        elif self.tool == DRAW or not self._points:
            self._points.append(point)
            self._show_sketch(point)

    def _finish_drawing(self) -> None:
        points = self._points
        self.tool_left.emit()
        if points:
            self.drawn.emit(points)

    def _show_sketch(self, point: complex) -> None:
        points = np.array([*self._points, point, *self._points[: self.tool == DRAW]])
        self._sketch.set_data(points.real, points.imag)
        self._frames.start(0)

    def _moved(self, event: Any) -> None:
        pointer, pixels = self._pointer(), complex(event.x, event.y) - self._from
        if pointer is not None and self._grip is not None:
            if self._wanted is not None or abs(pixels) > SLIP / 2 * self.ratio:
                self._pull(pointer, self._grip, pixels)
        elif pointer is not None and self.tool and self._press is None:
            self._show_sketch(self._tool_point(pointer, event))
        elif self._press is None:
            inside = self._pointer(event)
            self._under = (
                inside.grip_at(self._place_of(event), self.look.selected) if inside else None
            )
            self.setCursor(_CURSORS[self._under.kind] if self._under else _Shape.ArrowCursor)
        super()._moved(event)

    def _pull(self, pointer: Pointer, grip: Grip, pixels: complex) -> None:
        alone = self._holds(_Held.ShiftModifier)
        if pointer.is_locked(grip) and not alone:
            self._grip = None
            self.refused.emit()
            return
        scale = drawing.scale_of(self.panels.depths) * self.figure.dpi / 72
        step = complex(pixels.real / scale.real, pixels.imag / scale.imag)
        if self._wanted is None:
            self._background = None  # made again, without the labels
        self._wanted = pointer.dragged(grip, step, alone)
        self._frames.start(0)

    def _released(self, event: Any) -> None:
        grip, wanted, press = self._grip, self._wanted, self._press
        self._grip = self._wanted = self._press = None
        if grip is not None and wanted is not None:
            self.refresh()
            self.dragged.emit(wanted, grip.body)
        elif self.tool == SPLIT and self._points and (pointer := self._pointer()):
            start, end = self._points[0], self._place_of(event)
            if not pointer.near(start, end):  # else a second click ends the cut
                self.tool_left.emit()
                self.cut.emit(start, end)
        elif press is not None and not self._panned:
            self.chosen.emit(None)

    def _scrolled(self, event: Any) -> None:
        """With Ctrl, or over the depths' axis, the wheel zooms in depth."""
        if self.panels is None or self.look.levels is None or self._grip is not None:
            return
        if not self._holds(_Held.ControlModifier) and event.x >= self.panels.depths.bbox.x0:
            super()._scrolled(event)
            return
        levels = np.array(self.look.levels)
        over = self.panels.depths.bbox.containsx(event.x) and self.panels.depths.bbox.containsy(
            event.y
        )
        about = self._place_of(event).imag if over else levels[1] - np.ptp(levels) / 15
        levels = about + zoom_of(event) * (levels - about)
        if 0.01 < np.ptp(levels) < 1e7:
            self.restyle(levels=tuple(levels.tolist()))

    def _slide(self) -> None:
        self._background = None
        for artist in [*self.panels.moving, self._sketch] if self.panels else ():
            artist.set_animated(False)
        super()._slide()

    def show_all(self) -> None:
        self.restyle(window=None, levels=None)


def _undoes(event: Any) -> bool | None:
    """False for the keys of Redo, and None for any others."""
    keys = QKeySequence.StandardKey
    return True if event.matches(keys.Undo) else False if event.matches(keys.Redo) else None
