"""The profile dock's widgets and their layout. `controller` makes them work."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication, QgsProject
from qgis.gui import QgsDockWidget
from qgis.PyQt.QtCore import QEvent, QSize, Qt
from qgis.PyQt.QtWidgets import (
    QMenu,
    QSplitter,
    QTabWidget,
    QToolBar,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from ..processing_provider.figures.section_view import SCALOGRAMS, Mark
from ..processing_provider.framework.methods import method_titles
from .plots import EvidencePlot, SectionPlot
from .settings_panel import SettingsPanel
from .sources_panel import SourcesPanel
from .status_row import StatusRow

_BUTTON_GAP = 4  # pixels
_WIDE = 700  # pixels from which the parts stand side by side


class ProfileDock(QgsDockWidget):
    def __init__(self, project: QgsProject) -> None:
        super().__init__("Plumbline profile")
        self.setObjectName("PlumblineProfileDock")
        self.form = SettingsPanel(project)
        self.sources = SourcesPanel(self.form.in_labels)
        self.plot, self.evidence = SectionPlot(), EvidencePlot()
        self.tabs = QTabWidget()
        self.tabs.addTab(self.form, "Settings")
        self.tabs.addTab(self.sources, "Sources")
        self.tabs.addTab(self.evidence, "Evidence")
        self.tabs.currentChanged.connect(self._tab_changed)
        self.tabs.setDocumentMode(True)
        self.tabs.setUsesScrollButtons(False)  # so that the splitter leaves room for all three
        self._splitter = QSplitter()
        for part, stretch in ((self.tabs, 0), (self.plot, 1)):
            self._splitter.addWidget(part)
            self._splitter.setStretchFactor(self._splitter.count() - 1, stretch)
        self._splitter.setChildrenCollapsible(False)
        self.status = StatusRow()
        self.name, self.progress = self.status.name, self.status.progress
        self._across: bool | None = None
        self.status_text = ""

        body = QWidget()
        layout = QVBoxLayout(body)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(1)
        layout.addWidget(self._make_toolbar())
        layout.addWidget(self._splitter, 1)
        layout.addWidget(self.status)
        self.setWidget(body)

    def set_status(self, text: str) -> None:
        self.status_text = self.form.in_labels(text)
        self.status.text.setPlainText(self.status_text)

    def show_mark(self, mark: Mark | None) -> None:
        self.plot.restyle(selected=mark)
        self.evidence.show_mark(mark)
        self.sources.show_mark(mark)
        if mark is not None and self.tabs.currentWidget() is self.form:
            self.tabs.setCurrentWidget(self.sources)

    def restyle(self, **changes: Any) -> None:
        """Change fields of the plot's `Look`, and tick the menu to match."""
        self.plot.restyle(**changes)
        for kind, action in self.scalograms.items():
            action.setChecked(kind == self.plot.look.scalogram)
        self.show_rejected.setChecked(self.plot.look.show_rejected)

    def changeEvent(self, event: Any) -> None:
        super().changeEvent(event)
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.StyleChange):
            self.plot.refresh()
            self.evidence.refresh()

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        styles = Qt.ToolButtonStyle  # the names come before the icons
        self.toolbar.setToolButtonStyle(styles.ToolButtonTextBesideIcon)
        buttons = map(self.toolbar.widgetForAction, self.toolbar.actions())
        if sum(button.sizeHint().width() + _BUTTON_GAP for button in buttons) > self.width():
            self.toolbar.setToolButtonStyle(styles.ToolButtonTextOnly)
        across = self.width() >= _WIDE or self.width() > 1.3 * self.height()
        if across != self._across:
            self._across = across
            directions = Qt.Orientation
            self._splitter.setOrientation(directions.Horizontal if across else directions.Vertical)
            room = self.width() if across else self.height()
            side = min(310, room // 3) if across else room // 4
            self._splitter.setSizes([side, room - side])

    def _tab_changed(self) -> None:
        self.plot.insist_on_scalogram(self.tabs.currentWidget() is self.evidence)

    def _make_toolbar(self) -> QToolBar:
        self.toolbar: Any = QToolBar()
        self.toolbar.setIconSize(QSize(18, 18))
        self.draw = self._action(
            "Draw line",
            "mActionCaptureLine",
            "Click the vertices on the map and right-click to finish; Esc cancels. "
            "Then drag a vertex or the whole line.",
        )
        self.pick = self._action(
            "Pick line", "mActionSelect", "Click a line of a layer on the map."
        )
        typed = self._menu("Line", "mActionMoveFeatureLine", "Place the line by numbers.")
        self.type_ends = typed.addAction("Type its ends…")
        self.step_left = typed.addAction("Step to its left")
        self.step_right = typed.addAction("Step to its right")
        self.set_step = typed.addAction("Length of a step…")
        among = "of the line layer, or of its selected lines if there are any."
        self.previous = self._action("Previous", "mActionArrowLeft", f"The previous line {among}")
        self.next = self._action("Next", "mActionArrowRight", f"The next line {among}")
        self.undo = self._action("Undo", "mActionUndo", "Take back a change of the line or a tick.")
        self.redo = self._action("Redo", "mActionRedo", "Make it again.")
        self.clear = self._action(
            "Clear", "mActionRemove", "Take the line off the map. A kept line stays kept."
        )
        for action in (self.draw, self.pick):
            action.setCheckable(True)
            action.setIconText(action.text().split()[0])
        self.toolbar.addSeparator()

        view = self._menu("View", "mActionShowAllLayers", "What the map and the section show.")
        self.shade = view.addAction("Colour and shade the raster")
        view.addSeparator()
        self.scalograms = {kind: _tick(view, f"Scalogram: {kind}") for kind in SCALOGRAMS}
        view.addSeparator()
        self.show_rejected = _tick(view, "Sources that are not accepted")
        self.whole_line = view.addAction("Whole line (or double-click the section)")
        others = self._menu("Compare", "mActionAllEdits", "Overlay other methods' trusted sources.")
        self.compare = {name: _tick(others, title) for name, title in method_titles().items()}
        self.toolbar.addSeparator()

        self.keep = self._action(
            "Keep",
            "mActionAddLayer",
            "Save the line, its accepted sources and their bodies in the project's GeoPackage.",
        )
        maps = self._menu("Map", "mIconRaster", "Map the whole raster, with these settings.")
        self.structures = maps.addAction("Map the structures")
        self.basement = maps.addAction("Map the basement")
        export = self._menu("Export", "mActionFileSave", "Save the section as a file.")
        self.export = export.menuAction()
        self.export_figure = export.addAction("Figure (PNG, PDF, SVG or HTML)…")
        self.export_profile = export.addAction("Profile (CSV)…")
        self.export_drawing = export.addAction("Drawing (DXF)…")
        self.export_bodies = export.addAction("Bodies' corners (CSV)…")
        return self.toolbar

    def _action(self, text: str, icon: str, help: str) -> Any:
        action = self.toolbar.addAction(QgsApplication.getThemeIcon(f"/{icon}.svg"), text)
        action.setToolTip(f"<b>{text}</b><p>{help}</p>")
        return action

    def _menu(self, text: str, icon: str, help: str) -> Any:
        menu: Any = QMenu(text, self)
        menu.setIcon(QgsApplication.getThemeIcon(f"/{icon}.svg"))
        menu.menuAction().setToolTip(f"<b>{text}</b><p>{help}</p>")
        self.toolbar.addAction(menu.menuAction())
        button = self.toolbar.widgetForAction(menu.menuAction())
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        return menu


def _tick(menu: Any, text: str) -> Any:
    action = menu.addAction(text)
    action.setCheckable(True)
    return action
