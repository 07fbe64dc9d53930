"""The figures as widgets that follow the dock's size and theme, and answer the mouse."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

# Qt comes first, so that matplotlib uses the same binding as QGIS.
from qgis.PyQt.QtCore import QSize, Qt, QTimer, pyqtSignal
from qgis.PyQt.QtGui import QPalette
from qgis.PyQt.QtWidgets import QWidget

# isort: split
import numpy as np
from matplotlib.figure import Figure

from ..processing_provider.figures.depth_panel import visible_marks
from ..processing_provider.figures.drawing import DARK, LIGHT, Theme, say, size_of
from ..processing_provider.figures.evidence_figure import draw_evidence
from ..processing_provider.figures.section_figure import Look, draw_section
from ..processing_provider.figures.section_view import Mark, SectionView

try:
    from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
except ModuleNotFoundError:  # before matplotlib 3.5
    from matplotlib.backends.backend_qt5agg import FigureCanvasQTAgg

_TALL = 320  # points of height from which there is room for the scalogram
_CLICK_REACH = 9  # points
_SETTLE = 30  # milliseconds in which requests to draw are gathered into one
_REST = 400  # milliseconds
SLIP = 5  # pixels that the mouse may move in a click
_NARROWEST = 16  # samples in view; closer shows nothing more
_ZOOM = 0.75  # for each notch of the wheel


class _Plot(FigureCanvasQTAgg):
    def __init__(self, least: QSize) -> None:
        super().__init__(Figure(dpi=100))
        self.setMinimumSize(least)
        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self.redraw)

    @property
    def outdated(self) -> bool:
        return self._timer.isActive()

    @property
    def ratio(self) -> float:
        """The figure's pixels to one of the widget's."""
        return float(self.figure.bbox.width / max(self.width(), 1))

    def fill(self, theme: Theme) -> None:
        raise NotImplementedError

    def refresh(self) -> None:
        """Draw again, soon."""
        if hasattr(self, "_timer") and not self._timer.isActive():
            self._timer.start(_SETTLE)

    def redraw(self) -> None:
        self._timer.stop()
        if self.isVisible():
            if hasattr(self, "_update_dpi"):  # matplotlib 3.3 takes its size only when it paints
                self._update_dpi()
            # Style sheets, which QGIS's themes are, reach the palette of the surrounding widget.
            surround: Any = self.parentWidget() or self
            dark = surround.palette().color(QPalette.ColorRole.Window).lightness() < 128
            self.fill(DARK if dark else LIGHT)
            self.draw()

    def draw_idle(self) -> None:
        """matplotlib asks for this after a resize, when the layout must be made again too."""
        self.refresh()

    def paintEvent(self, event: Any) -> None:
        if hasattr(self, "renderer"):
            super().paintEvent(event)

    def showEvent(self, event: Any) -> None:
        super().showEvent(event)
        self.refresh()


class EvidencePlot(_Plot):
    def __init__(self) -> None:
        super().__init__(QSize(170, 110))
        self.mark: Mark | None = None

    def show_mark(self, mark: Mark | None) -> None:
        self.mark = mark
        self.refresh()

    def fill(self, theme: Theme) -> None:
        if self.mark is None:
            say(self.figure, "Click a source to see its evidence.", theme)
        else:
            draw_evidence(self.figure, self.mark, theme)


class LinePlot(_Plot):
    """The wheel zooms along the line, dragging pans, and a double click shows all of it."""

    hovered = pyqtSignal(object)  # a distance, or None
    margin = 0.0  # of the line's length, that can be seen beyond each end

    def __init__(self, look: Any) -> None:
        super().__init__(QSize(260, 170))
        self.view: SectionView | None = None
        self.look, self.hint = look, ""
        self.panels: Any = None
        self._press: tuple[float, tuple[float, float]] | None = None  # pixel, and window
        self._panned = False
        self._sliding = QTimer(self)
        self._sliding.setSingleShot(True)
        self._sliding.timeout.connect(self._slide)
        # A widget of its own, so that it moves without the figure being drawn again.
        self.cursor_line = QWidget(self)
        self.cursor_line.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.cursor_line.setStyleSheet(f"background: {LIGHT.chosen}")
        self.cursor_line.hide()
        self.mpl_connect("motion_notify_event", self._moved)
        self.mpl_connect("button_press_event", self._pressed)
        self.mpl_connect("button_release_event", self._released)
        self.mpl_connect("scroll_event", self._scrolled)

    def show_view(self, view: SectionView | None) -> None:
        """The zoom is kept while the line's extent stays the same."""
        if view is None or self.view is None or view.extent != self.view.extent:
            self.look, self.panels = replace(self.look, window=None), None
            self.cursor_line.hide()
        self.view = view
        self.refresh()

    def restyle(self, **changes: Any) -> None:
        """Change fields of the `Look`."""
        if (look := replace(self.look, **changes)) != self.look:
            self.look = look
            self.refresh()

    def show_all(self) -> None:
        self.restyle(window=None)

    def show_cursor(self, distance: float | None) -> None:
        if distance is None or self.panels is None:
            self.cursor_line.hide()
            return
        top, bottom, ratio = (
            self.panels.anomaly.bbox,
            self.panels.depths.bbox,
            self.ratio,
        )
        x = self.panels.depths.transData.transform((distance, 0))[0]
        y = self.figure.bbox.height - top.y1
        self.cursor_line.setGeometry(
            int(x / ratio), int(y / ratio), 1, int((top.y1 - bottom.y0) / ratio)
        )
        self.cursor_line.setVisible(bool(top.x0 <= x <= top.x1))

    def leaveEvent(self, event: Any) -> None:
        self.hovered.emit(None)

    def _distance_at(self, event: Any) -> float | None:
        if self.panels is None or not self.panels.depths.bbox.containsx(event.x):
            return None
        return float(self.panels.depths.transData.inverted().transform((event.x, 0))[0])

    def _moved(self, event: Any) -> None:
        if self._press is not None and self.panels is not None:
            pixel, (start, end) = self._press
            self._panned |= abs(event.x - pixel) > SLIP * self.ratio
            if self._panned:
                shift = (pixel - event.x) * (end - start) / self.panels.depths.bbox.width
                self._frame(start + shift, end - start)
        self.hovered.emit(self._distance_at(event))

    def _pressed(self, event: Any) -> None:
        if event.button != 1 or self.view is None:
            return
        if event.dblclick:
            self.show_all()
        else:
            self._press, self._panned = (event.x, self.look.window or self.view.extent), False

    def _released(self, event: Any) -> None:
        raise NotImplementedError

    def _scrolled(self, event: Any) -> None:
        if self.view is None or (distance := self._distance_at(event)) is None:
            return
        start, end = self.look.window or self.view.extent
        least = _NARROWEST * self.view.pieces[0].profile.step
        factor = max(zoom_of(event), min(least / (end - start), 1))
        self._frame(distance - factor * (distance - start), factor * (end - start))

    def _frame(self, start: float, length: float) -> None:
        """Slide the panels now. Their labels and heights follow when the mouse rests."""
        if self.view is None or self.panels is None:
            return
        beyond = self.margin * (self.view.extent[1] - self.view.extent[0])
        first, last = self.view.extent[0] - beyond, self.view.extent[1] + beyond
        start = max(min(start, last - length), first)
        whole = (first, last) if beyond else None
        window = (start, start + length) if length < last - first else whole
        if window != self.look.window:
            self.look = replace(self.look, window=window)
            self.panels.depths.set_xlim(window or self.view.extent)
            self._sliding.start(0)
            self._timer.start(_REST)

    def _slide(self) -> None:
        self.draw()


class SectionPlot(LinePlot):
    clicked = pyqtSignal(object)  # a Mark, or None

    def __init__(self) -> None:
        super().__init__(Look())
        self._insisting = False

    def fill(self, theme: Theme) -> None:
        if self.view is None:
            say(self.figure, self.hint, theme)
        else:
            shown = self._insisting or size_of(self.figure)[1] >= _TALL
            look = replace(self.look, theme=theme, with_scalogram=shown)
            self.panels = draw_section(self.figure, self.view, look)

    def insist_on_scalogram(self, insisting: bool) -> None:
        """Otherwise a low plot leaves it out."""
        if insisting != self._insisting:
            self._insisting = insisting
            self.refresh()

    def _released(self, event: Any) -> None:
        press, self._press = self._press, None
        if press is None or self._panned or self.view is None or self.panels is None:
            return
        marks, to_pixels = (
            visible_marks(self.view, self.look.show_rejected),
            self.panels.depths.transData,
        )
        misses = [
            np.hypot(
                *(to_pixels.transform((mark.source.distance, mark.elevation)) - (event.x, event.y))
            )
            for mark in marks
        ]
        point = self.figure.dpi / 72
        if not misses or min(misses) > _CLICK_REACH * point:
            self.clicked.emit(None)
            return
        # Methods that agree draw their marks on one spot: further clicks go through them in turn.
        piled = [mark for mark, miss in zip(marks, misses) if miss <= min(misses) + 2 * point]
        last = next((i for i, mark in enumerate(piled) if mark is self.look.selected), -1)
        self.clicked.emit(piled[(last + 1) % len(piled)])


def zoom_of(event: Any) -> float:
    """The factor on the length in view, for a turn of the wheel."""
    return float(_ZOOM ** np.clip(event.step, -2, 2))
