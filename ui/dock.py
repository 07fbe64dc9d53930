"""The profile dock's widgets and their layout. `controller` makes them work."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProject
from qgis.gui import QgsDockWidget
from qgis.PyQt.QtCore import QEvent, Qt
from qgis.PyQt.QtWidgets import (
    QSplitter,
    QStackedWidget,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from ..processing_provider.figures.section_view import SCALOGRAMS, Mark
from ..processing_provider.framework.methods import method_titles
from .model.actions import ModelActions
from .model.panel import BodyPanel
from .model.plot import ModelPlot
from .plots import EvidencePlot, SectionPlot
from .settings_panel import SettingsPanel
from .sources_panel import SourcesPanel
from .widgets.status_row import StatusRow
from .widgets.toolbar import Toolbar, tick

_WIDE = 700  # pixels from which the parts stand side by side


class ProfileDock(QgsDockWidget):
    def __init__(self, project: QgsProject) -> None:
        super().__init__("Plumbline profile")
        self.setObjectName("PlumblineProfileDock")
        self.form = SettingsPanel(project)
        self.sources = SourcesPanel(self.form.in_labels)
        self.plot, self.evidence = SectionPlot(), EvidencePlot()
        self.model_plot, self.body_panel = ModelPlot(), BodyPanel()
        self._plots = QStackedWidget()
        for plot in (self.plot, self.model_plot):
            self._plots.addWidget(plot)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.form, "Settings")
        self.tabs.addTab(self.sources, "Sources")
        self.tabs.addTab(self.evidence, "Evidence")
        self.tabs.currentChanged.connect(self._tab_changed)
        self.tabs.setDocumentMode(True)
        self.tabs.setUsesScrollButtons(False)  # so that the splitter leaves room for all three
        self._splitter = QSplitter()
        for part, stretch in ((self.tabs, 0), (self._plots, 1)):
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
        self.body_panel.setParent(self.tabs)
        self.show_mode(False)

    def show_mode(self, modelling: bool) -> None:
        """A low screen has room for one row of buttons and three tabs, so the modes take turns."""
        self.model.setChecked(modelling)
        for action in self._estimating:
            action.setVisible(not modelling)
        for action in (*self.model_actions.on_toolbar, self.export_model):
            action.setVisible(modelling)
        self._plots.setCurrentWidget(self.model_plot if modelling else self.plot)
        page, title = (self.body_panel, "Body") if modelling else (self.evidence, "Evidence")
        if self.tabs.widget(2) is not page:
            self.tabs.removeTab(2)
            self.tabs.addTab(page, title)
        if modelling:
            self.tabs.setCurrentWidget(page)
        else:
            self.body_panel.hide()
        self._fit_toolbar()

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
            for plot in (self.plot, self.model_plot, self.evidence):
                plot.refresh()

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        self._fit_toolbar()
        across = self.width() >= _WIDE or self.width() > 1.3 * self.height()
        if across != self._across:
            self._across = across
            directions = Qt.Orientation
            self._splitter.setOrientation(directions.Horizontal if across else directions.Vertical)
            room = self.width() if across else self.height()
            side = min(310, room // 3) if across else room // 4
            self._splitter.setSizes([side, room - side])

    def _fit_toolbar(self) -> None:
        for action in self._stepping:
            action.setVisible(True)
        self.toolbar.fit_into(self.width(), self._stepping if self.model.isChecked() else ())

    def _tab_changed(self) -> None:
        self.plot.insist_on_scalogram(self.tabs.currentWidget() is self.evidence)

    def _make_toolbar(self) -> QWidget:
        self.toolbar: Any = Toolbar()
        self.draw = self.toolbar.button(
            "Draw line",
            "mActionCaptureLine",
            "Click the vertices on the map and right-click to finish; Esc cancels. "
            "Then drag a vertex or the whole line.",
        )
        self.pick = self.toolbar.button(
            "Pick line", "mActionSelect", "Click a line of a layer on the map."
        )
        typed = self.toolbar.menu("Line", "mActionMoveFeatureLine", "Place the line by numbers.")
        self.type_ends = typed.addAction("Type the end coordinates…")
        self.step_left = typed.addAction("Shift the line to its left")
        self.step_right = typed.addAction("Shift the line to its right")
        self.set_step = typed.addAction("Distance of a shift…")
        among = "of the line layer, or of its selected lines if there are any."
        self.previous = self.toolbar.button(
            "Previous", "mActionArrowLeft", f"The previous line {among}"
        )
        self.next = self.toolbar.button("Next", "mActionArrowRight", f"The next line {among}")
        self.undo = self.toolbar.button(
            "Undo", "mActionUndo", "Take back a change of the line, a tick or the model."
        )
        self.redo = self.toolbar.button("Redo", "mActionRedo", "Repeat the change that was undone.")
        self.clear = self.toolbar.button(
            "Clear", "mActionRemove", "Take the line off the map. A kept line stays kept."
        )
        for action in (self.draw, self.pick):
            action.setCheckable(True)
            action.setIconText(action.text().split()[0])
        self.toolbar.addSeparator()
        self.model = self.toolbar.button(
            "Model",
            "mActionToggleEditing",
            "Edit bodies under the line, see their anomaly, and fit them.",
        )
        self.model.setCheckable(True)
        self.model_actions = ModelActions(self.toolbar)

        view = self.toolbar.menu(
            "View", "mActionShowAllLayers", "What the map and the section show."
        )
        self.shade = view.addAction("Colour and shade the raster")
        view.addSeparator()
        self.scalograms = {kind: tick(view, f"Scalogram: {kind}") for kind in SCALOGRAMS}
        view.addSeparator()
        self.show_rejected = tick(view, "Sources that are not accepted")
        self.whole_line = view.addAction("Whole line (or double-click the section)")
        others = self.toolbar.menu(
            "Compare", "mActionAllEdits", "Overlay other methods' trusted sources."
        )
        self.compare = {name: tick(others, title) for name, title in method_titles().items()}
        self.toolbar.addSeparator()

        self.keep = self.toolbar.button(
            "Keep",
            "mActionAddLayer",
            "Save the line, its accepted sources and their bodies in the project's GeoPackage.",
        )
        maps = self.toolbar.menu("Map", "mIconRaster", "Map the whole raster, with these settings.")
        self.structures = maps.addAction("Map the structures")
        self.basement = maps.addAction("Map the basement")
        export = self.toolbar.menu("Export", "mActionFileSave", "Save the section as a file.")
        self.export = export.menuAction()
        self.export_figure = export.addAction("Figure (PNG, PDF, SVG or HTML)…")
        self.export_profile = export.addAction("Profile (CSV)…")
        self.export_drawing = export.addAction("Drawing (DXF)…")
        self.export_bodies = export.addAction("Bodies' corners (CSV)…")
        self.export_model = export.addAction("Model for talwani2d…")
        self._stepping = [typed.menuAction(), self.previous, self.next]
        self._estimating = [self.clear, *(menu.menuAction() for menu in (view, others, maps))]
        return self.toolbar
