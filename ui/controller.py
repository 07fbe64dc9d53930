"""Keeps the dock, the map and the project in step."""

from __future__ import annotations

import gc
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from qgis.core import QgsPointXY, QgsProject
from qgis.gui import QgsMapCanvas, QgsMessageBar
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QTimer

from ..algorithms.errors import PlumblineError
from ..processing_provider.figures.model.view import ModelView
from ..processing_provider.figures.section_view import Mark, SectionView
from ..processing_provider.figures.wording import readout_text, summary_text
from .dock import ProfileDock
from .exports import Exports
from .keeping.decisions import decided
from .keeping.keeper import Keeper
from .keeping.kept_lines import has_unkept_edits, is_outdated
from .keeping.stored_line import load_line, save_line
from .line_choice import LineChoice
from .map.overlay import MapOverlay
from .map.shading import colour_and_shade, raster_to_shade
from .map.tools import DrawTool, PickTool
from .map.typed_line import ask_ends, ask_step, usual_step
from .map_line import MapLine
from .map_runs import BasementRun, MapRun, StructureRun
from .messages import Messages
from .model.mode import ModelMode
from .model.state import ModelState
from .section_job import Result, section_job
from .settings import Settings, load_settings, offer_settings, save_settings
from .worker import Worker

_PAUSE = 150  # milliseconds without a change, after which the section is made again
_HINT = (
    "Choose the raster and the kind of data, then draw a line across the anomaly:\n"
    "click its vertices on the map, and right-click to finish.\n"
    "To see where to draw, choose View → Colour and shade the raster, or Map → Map the structures."
)
_UNKEPT = "The model of line “{}” is not kept. To keep it, press Undo and then Keep."
_OUTDATED = " Changed since it was kept: keep it again."


class Controller:
    """`line` is on the map at once; `result` is its section, and None while that is being made."""

    def __init__(self, canvas: QgsMapCanvas, bar: QgsMessageBar, project: QgsProject) -> None:
        self.dock, self.overlay = ProfileDock(project), MapOverlay(canvas, project)
        self._canvas, self._project = canvas, project
        self._messages = Messages(bar, self.dock.form.in_labels)
        self.draw_tool, self.pick_tool = DrawTool(canvas, project, self.overlay), PickTool(canvas)
        self.result: Result | None = None
        self._choice = LineChoice(self.dock.form, canvas, project, self._messages, self.show_line)
        self._keeper = Keeper(self.dock, project, self._messages)
        self._maps: dict[Any, MapRun] = {
            self.dock.structures: StructureRun(project, self._messages, self._map_ended),
            self.dock.basement: BasementRun(project, self._messages, self._map_ended),
        }
        self._selected: Mark | None = None
        self._side_step = 0.0  # metres; until the user sets it, it suits the line
        self._worker = Worker("Plumbline section", self._fail, self._show_state)
        self.exports = Exports(self.dock, project, self._messages)
        self.modelling = ModelMode(
            self.dock, project, self._messages, self._change_model, self._show_state
        )
        self._timer = QTimer(self.dock)
        self._timer.setSingleShot(True)
        self._connections: list[tuple[Any, Any]] = []
        self._connect()
        self._load()

    @property
    def busy(self) -> bool:
        waiting = self._timer.isActive() or self._choice.watch.pending
        waiting = waiting or self.modelling.worker.busy
        return self._worker.busy or any(run.busy for run in self._maps.values()) or waiting

    @property
    def line(self) -> MapLine | None:
        return self._choice.line

    @property
    def settings(self) -> Settings:
        dock = self.dock
        return replace(
            dock.form.settings(),
            compare=[name for name, action in dock.compare.items() if action.isChecked()],
            scalogram=dock.plot.look.scalogram,
            show_rejected=dock.plot.look.show_rejected,
        )

    def start_drawing(self) -> None:
        self._choice.suggest_raster()
        self._use(self.draw_tool)

    def show_line(self, line: MapLine | None, pause: int = 0) -> None:
        """Put `line` on the map, and make its section `pause` milliseconds from now."""
        old = self.line
        if old and line and self.result and line.has_only_another_model(old):
            self._hold(line)
            self._show_state()
            return
        stays = old and line and (line.model is old.model or line.geometry is old.geometry)
        if old and not stays and has_unkept_edits(self._project, old):
            self._messages.warn(_UNKEPT.format(old.name), lasting=True)
        self._worker.cancel()
        self._timer.stop()
        self.result = None
        self._hold(line)
        self._select(None)
        if line is None:
            self._show_section(None, _HINT)
        else:
            self._timer.start(pause)
        self._show_state()

    def close(self) -> None:
        """Leave nothing behind in QGIS. The object is of no use afterwards."""
        for signal, connection in self._connections:
            signal.disconnect(connection)
        self._timer.stop()
        self._choice.watch.watch(None)
        self._cancel_maps()
        self._worker.close()
        offer_settings(Settings(), self._project)
        self.exports.worker.close()
        self.modelling.worker.close()
        self.modelling.show(None, None)
        self._messages.clear()
        for tool in (self.draw_tool, self.pick_tool):
            self._canvas.unsetMapTool(tool)
            sip.delete(tool)
        self.overlay.close()
        self.result = self._selected = None
        self.dock.plot.view = self.dock.evidence.mark = None
        self.dock.sources.show_view(None)
        sip.delete(self.dock)
        gc.collect()

    def _connect(self) -> None:
        dock, project, choice = self.dock, self._project, self._choice
        self.draw_tool.setAction(dock.draw)
        self.pick_tool.setAction(dock.pick)
        self._on(self._timer.timeout, self._run)
        self._on(dock.form.changed, self._settings_changed)
        self._on(dock.form.id_field.activated, choice.name_again)
        for action in dock.compare.values():
            self._on(action.triggered, self._settings_changed)
        for kind, action in dock.scalograms.items():
            self._on(action.triggered, partial(self._restyle, scalogram=kind))
            self._on(action.triggered, partial(dock.plot.insist_on_scalogram, True))
        self._on(dock.show_rejected.triggered, lambda on: self._restyle(show_rejected=on), 1)
        self._on(dock.whole_line.triggered, lambda: dock.plot.restyle(window=None))
        self._on(dock.shade.triggered, self._shade)
        self._on(dock.draw.triggered, self.start_drawing)
        self._on(dock.pick.triggered, lambda: self._use(self.pick_tool))
        self._on(dock.previous.triggered, lambda: self._step(-1))
        self._on(dock.next.triggered, lambda: self._step(1))
        self._on(dock.type_ends.triggered, self._type_ends)
        self._on(dock.step_left.triggered, partial(self._step_aside, -1))
        self._on(dock.step_right.triggered, partial(self._step_aside, 1))
        self._on(dock.set_step.triggered, self._set_step)
        self._on(dock.undo.triggered, choice.undo)
        self._on(dock.redo.triggered, choice.redo)
        self._on(dock.clear.triggered, self._clear)
        self._on(dock.name.editingFinished, lambda: choice.rename(dock.name.text().strip()))
        self._on(choice.watch.edited, choice.follow_edit)
        for action, run in self._maps.items():
            self._on(action.triggered, partial(self._map, run))
        self._on(dock.keep.triggered, self._keep)
        for name in ("figure", "profile", "drawing", "bodies", "model"):
            ask = getattr(self.exports, f"ask_{name}")
            self._on(getattr(dock, f"export_{name}").triggered, partial(self._export, ask))
        self._on(dock.model.triggered, self._switch_mode, 1)
        self._on(dock.model_plot.hovered, self._hover, 1)
        self._on(dock.model_plot.undo_wanted, self._undo_by_key, 1)
        self._on(project.layersRemoved, self._reread_layers)
        self.modelling.connect(self._on)
        self._on(dock.visibilityChanged, self._visibility_changed)
        self._on(dock.sources.selected, self._select, 1)
        self._on(dock.sources.accepted, self._accept, 1)
        self._on(dock.plot.clicked, self._select, 1)
        self._on(dock.plot.hovered, self._hover, 1)
        self._on(self.draw_tool.drawn, choice.draw, 1)
        self._on(self.draw_tool.grabbed, choice.remember)
        self._on(self.draw_tool.dragged, lambda line: choice.drag(line, _PAUSE), 1)
        self._on(self.draw_tool.restored, choice.cancel_drag, 1)
        self._on(self.pick_tool.clicked, choice.pick, 1)
        self._on(self._canvas.keyPressed, self.draw_tool.key_while_dragging, 1)
        self._on(self._canvas.xyCoordinates, self._mouse_on_map, 1)
        self._on(self._canvas.destinationCrsChanged, self._map_crs_changed)
        self._on(dock.form.lost, self._layers_lost, 1)
        self._on(project.cleared, self._load)
        self._on(project.readProject, self._load)

    def _on(self, signal: Any, slot: Callable[..., None], arguments: int = 0) -> None:
        """Connect until `close`, with bad input sent to the message bar."""

        def guarded(*given: Any) -> None:
            try:
                slot(*given[:arguments])
            except PlumblineError as error:
                self._messages.warn(str(error))

        signal.connect(guarded)
        self._connections.append((signal, guarded))

    def _load(self) -> None:
        self._messages.clear()
        self._cancel_maps()
        settings, line = Settings(), None
        try:
            settings = load_settings(self._project)
            line = load_line(self._project)
        except PlumblineError as error:
            self._messages.warn(str(error))
        dock = self.dock
        dock.form.show_settings(settings)
        for name, action in dock.compare.items():
            action.setChecked(name in settings.compare)
        dock.restyle(scalogram=settings.scalogram, show_rejected=settings.show_rejected)
        self.draw_tool.cancel()
        offer_settings(self.settings, self._project)
        self._choice.start_with(line)
        dock.show_mode(line is not None and line.model is not None)
        self.show_line(line)
        if line is not None and line.kept:  # another project may have changed it in the file
            self._choice.follow_edit()
        dock.tabs.setCurrentWidget(dock.form)
        dock.form.ensureVisible(0, 0)

    def _settings_changed(self) -> None:
        self._save_settings()
        self.show_line(self.line, _PAUSE)

    def _save_settings(self) -> None:
        save_settings(self._project, self.settings)
        offer_settings(self.settings, self._project)

    def _hold(self, line: MapLine | None) -> None:
        """Make `line` the present one, in the dock and in the project."""
        if line is not self.line:
            save_line(self._project, line)
        self._choice.hold(line)
        self.dock.name.setText(line.name if line else "")
        self.draw_tool.line = line if self.dock.form.layer("RASTER") is not None else None

    def _restyle(self, **changes: Any) -> None:
        self.dock.restyle(**changes)
        save_settings(self._project, self.settings)

    def _layers_lost(self, roles: set[str]) -> None:
        offer_settings(self.settings, self._project)
        line = self.line
        picked = line is not None and line.feature is not None and (line.has_data or not line.kept)
        if "RASTER" in roles or ("LINES" in roles and picked):
            self.draw_tool.cancel()
            if line is not None and line.model is not None:
                self._choice.remember()
            self.show_line(None)
        elif roles & {"DEM", "GEOLOGY", "WELLS"}:
            self.show_line(self.line, _PAUSE)
            self._show_section(None, "")
        gc.collect()  # the section's readers hold the layer's file open until they are collected

    def _use(self, tool: Any) -> None:
        self._canvas.setMapTool(tool)
        tool.action().setChecked(True)
        self._canvas.setFocus()

    def _visibility_changed(self) -> None:
        if self.dock.isHidden():
            for tool in (self.draw_tool, self.pick_tool):
                self._canvas.unsetMapTool(tool)
            self.overlay.clear()
        self._show_map()

    def _map_crs_changed(self) -> None:
        self.draw_tool.cancel()
        self._show_map()

    def _clear(self) -> None:
        self.draw_tool.cancel()
        self._messages.clear()
        self._choice.change(None)

    def _step(self, step: int) -> None:
        self._choice.step(step)
        self.overlay.bring_into_view()

    def _type_ends(self) -> None:
        self._choice.suggest_raster()
        crs = self._canvas.mapSettings().destinationCrs()
        if (geometry := ask_ends(self.dock, crs, self.line, self._project)) is not None:
            self._choice.draw(geometry)
            self.overlay.bring_into_view()

    def _sideways(self) -> float:
        return self._side_step or (usual_step(self.line, self._project) if self.line else 100.0)

    def _step_aside(self, side: int) -> None:
        self._choice.step_aside(side * self._sideways())
        self.overlay.bring_into_view()

    def _set_step(self) -> None:
        self._side_step = ask_step(self.dock, self._sideways()) or self._side_step

    def _shade(self) -> None:
        self._choice.suggest_raster()
        in_use = self.dock.form.layer("RASTER")
        layer = raster_to_shade(self._canvas.currentLayer(), in_use, self._project)
        band = self.settings.parameters.get("BAND") if layer is in_use else None
        colour_and_shade(layer, int(band or 1), self._project)

    def _map(self, run: MapRun) -> None:
        self._choice.suggest_raster()
        run.start(self.settings)
        self._show_state()

    def _cancel_maps(self) -> None:
        for run in self._maps.values():
            run.cancel()

    def _map_ended(self, mapped: bool) -> None:
        if mapped:
            self.show_line(self.line)
        self._show_state()

    def _run(self) -> None:
        if self.line is None:
            return
        try:
            self._worker.start(section_job(self.line, self.settings, self._project), self._finish)
        except PlumblineError as error:
            self._fail(str(error))

    def _finish(self, result: Result) -> None:
        self.result = result
        self._messages.clear(lasting=False)
        self._show_section(result.view, "")

    def _fail(self, message: str) -> None:
        self.result = None
        self._messages.warn(message)
        self._show_section(None, message)
        self._show_state()

    def _accept(self, accepted: frozenset[int]) -> None:
        if (result := self.result) is None:
            return

        def remodelled(view: SectionView) -> None:
            self.result = replace(result, view=view)
            self.dock.plot.show_view(view)

        self.result = replace(result, view=replace(result.view, accepted=accepted))
        self._choice.remember()
        self._hold(self._decided(self.result))
        self._worker.start(lambda: result.view.accepting(accepted), remodelled)
        self._show_map()

    def _switch_mode(self, modelling: bool) -> None:
        self.dock.show_mode(modelling)
        self._show_state()

    def _change_model(self, state: ModelState) -> None:
        if self.line is not None:
            self._choice.remember()
            self._hold(replace(self.line, model=state))
            self._show_state()

    def _undo_by_key(self, back: bool) -> None:
        if (action := self.dock.undo if back else self.dock.redo).isEnabled():
            action.trigger()

    def _reread_layers(self) -> None:
        if self.modelling.lacks_layers():
            self._show_state()

    def _export(self, ask: Callable[[Result | None, ModelView | None], None]) -> None:
        ask(self.result, self.modelling.view if self.modelling.on else None)

    def _decided(self, result: Result) -> MapLine:
        return decided(self.line or result.line, result.view, result.method, result.frame)

    def _keep(self) -> None:
        if (result := self.result) is None:
            return
        line = self._decided(result)
        line = replace(line, name=self.dock.name.text().strip() or line.name)  # with no Enter
        self._hold(line := self._keeper.keep(result, line, self.modelling.view))
        self._save_settings()
        if line.name != result.view.name:
            self.result = replace(result, view=replace(result.view, name=line.name))
            self.dock.plot.show_view(self.result.view)
        self._show_state()

    def _select(self, mark: Mark | None) -> None:
        self._selected = mark = mark if self.result is not None else None
        self.dock.show_mark(mark)
        self._show_map()

    def _mouse_on_map(self, point: QgsPointXY) -> None:
        if self.dock.isVisible():
            self._hover(self.overlay.distance_near(complex(point.x(), point.y())))

    def _hover(self, distance: float | None) -> None:
        view = self.result.view if self.result else None
        if view is None or distance is None or view.piece_at(distance) is None:
            distance = None
        for plot in (self.dock.plot, self.dock.model_plot):
            plot.show_cursor(distance)
        self.overlay.show_cursor(distance)
        self.dock.status.readout.setText(
            readout_text(view, distance) if view and distance is not None else ""
        )

    def _show_section(self, view: SectionView | None, hint: str) -> None:
        self.dock.plot.hint = self.dock.model_plot.hint = self.dock.form.in_labels(hint)
        self.dock.model_plot.refresh()
        self.dock.plot.show_view(view)
        self.dock.sources.show_view(view)
        self._select(None)

    def _show_map(self) -> None:
        if not self.dock.isHidden():
            self.overlay.show(self.line, self.result.view if self.result else None, self._selected)

    def _show_state(self) -> None:
        dock, result = self.dock, self.result
        self.modelling.show(self.line.model if self.line else None, result)
        dock.progress.setVisible(self.busy)
        dock.name.setEnabled(self.line is not None)
        dock.sources.setEnabled(result is not None)
        dock.keep.setEnabled(result is not None)
        for action, run in self._maps.items():
            action.setEnabled(not run.busy)
        dock.undo.setEnabled(bool(self._choice.history.past))
        dock.redo.setEnabled(bool(self._choice.history.future))
        dock.clear.setEnabled(self.line is not None)
        dock.export.setEnabled(result is not None)
        for name, action in dock.compare.items():
            action.setVisible(name != dock.form.method.currentData())
        if result is not None:
            outdated = is_outdated(self._project, self.line or result.line, result.settings)
            text = self.modelling.status if self.modelling.on else summary_text(result.view)
            dock.set_status(text + _OUTDATED * outdated)
        elif self.busy:
            dock.set_status("Working…")
        else:
            dock.set_status("")
