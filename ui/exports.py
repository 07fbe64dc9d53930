"""Saves the dock's section as files, in the background."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from qgis.core import QgsProject
from qgis.PyQt.QtWidgets import QFileDialog

from ..processing_provider.figures.drawing import LIGHT
from ..processing_provider.figures.export.bodies_csv import write_bodies_csv
from ..processing_provider.figures.export.dxf import write_dxf
from ..processing_provider.figures.export.figure_files import write_sections
from ..processing_provider.figures.export.model_tables import write_curves_csv, write_model_csv
from ..processing_provider.figures.export.profile_csv import write_profile_csv
from ..processing_provider.figures.model.view import ModelView
from ..processing_provider.figures.section_view import SectionView
from ..processing_provider.modelling.model_file import write_talwani
from ..processing_provider.outputs.files import file_stem
from .dock import ProfileDock
from .messages import Messages
from .section_job import Result
from .worker import Worker

_FIGURES = {
    "PNG image (*.png)": "png",
    "PDF document (*.pdf)": "pdf",
    "SVG drawing (*.svg)": "svg",
    "HTML page, with a table of sources (*.html)": "html",
}
_DRAWINGS = {"DXF drawing (*.dxf)": "dxf"}
_MODELS = {"talwani2d model (*.txt)": "txt"}
_TABLES = {"CSV table (*.csv)": "csv"}


class Exports:
    def __init__(self, dock: ProfileDock, project: QgsProject, messages: Messages) -> None:
        self._dock, self._project, self._messages = dock, project, messages
        self.worker = Worker("Plumbline export", messages.warn, lambda: None)
        self._folder = ""

    def ask_figure(self, result: Result | None, model: ModelView | None = None) -> None:
        """The figure is as the dock shows it, but on a white page and with nothing picked out."""
        if result is not None and (path := self._ask("Export the figure", result, _FIGURES)):
            plot = self._dock.model_plot if model else self._dock.plot
            look = replace(plot.look, selected=None, theme=LIGHT)
            self._write(
                path, lambda: write_sections([model or _fitted(result)], look, path, result.record)
            )

    def ask_profile(self, result: Result | None, model: ModelView | None = None) -> None:
        if result is not None and (path := self._ask("Export the profile", result, _TABLES)):
            crs = result.line.crs.authid() or result.line.crs.toProj()
            if model:
                self._write(path, lambda: write_curves_csv(model, crs, path))
            else:
                self._write(path, lambda: write_profile_csv(_fitted(result), crs, path))

    def ask_drawing(self, result: Result | None, model: ModelView | None = None) -> None:
        if result is not None and (path := self._ask("Export the drawing", result, _DRAWINGS)):
            self._write(path, lambda: write_dxf(model or result.view, path))

    def ask_bodies(self, result: Result | None, model: ModelView | None = None) -> None:
        if result is not None and (path := self._ask("Export the bodies", result, _TABLES)):
            if model:
                self._write(path, lambda: write_model_csv(model, path))
            else:
                self._write(path, lambda: write_bodies_csv(result.view, path))

    def ask_model(self, result: Result | None, model: ModelView | None) -> None:
        if result and model and (path := self._ask("Export the model", result, _MODELS)):
            self._write(path, lambda: write_talwani(model.model, path))

    def _ask(self, title: str, result: Result, formats: dict[str, str]) -> Path | None:
        folder = self._folder or self._project.homePath() or str(Path.home())
        dialog = QFileDialog(self._dock, title, folder, ";;".join(formats))
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.selectFile(file_stem(result.line.name))
        # The dialog adds the extension itself, so that it asks before overwriting that file.
        dialog.setDefaultSuffix(next(iter(formats.values())))
        dialog.filterSelected.connect(lambda name: dialog.setDefaultSuffix(formats.get(name, "")))
        path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
        dialog.deleteLater()
        self._folder = str(path.parent) if path else self._folder
        return path

    def _write(self, path: Path, write: Callable[[], object]) -> None:
        self.worker.start(write, lambda _: self._messages.confirm(f"Saved “{path}”."))


def _fitted(result: Result) -> SectionView:
    """The dock's own curve may not have caught up with the last tick."""
    return result.view.accepting(result.view.accepted)
