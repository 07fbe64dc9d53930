"""The Keep button: asks for the GeoPackage once, keeps a section, and says what happened."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsProcessingUtils, QgsProject
from qgis.PyQt.QtWidgets import QFileDialog, QWidget

from ...processing_provider.figures.model.view import ModelView
from ...processing_provider.figures.wording import counted
from ..map_line import MapLine
from ..messages import Messages
from ..section_job import Result
from .layers import file_of
from .writing import keep_result


class Keeper:
    def __init__(self, parent: QWidget, project: QgsProject, messages: Messages) -> None:
        self._parent, self._project, self._messages = parent, project, messages

    def keep(self, result: Result, line: MapLine, model: ModelView | None) -> MapLine:
        """Returns `line` as it is now kept, or unchanged if the user chose no file."""
        if (path := file_of(self._project) or self._ask()) is None:
            return line
        line, replaced, spared = keep_result(self._project, path, result, line, model)
        marks = result.view.accepted_marks
        kept = f"line “{line.name}”" + ", its model" * bool(line.model)
        text = f"Kept {kept} and {counted(len(marks), 'source')} in “{path.name}”"
        text += f", in place of the {replaced} kept before." if replaced else "."
        if spared:
            text += (
                f" {counted(spared, 'earlier source')} with your own fields stayed, marked poor."
            )
        if spared or not all(mark.source.trusted for mark in marks):
            text += " Poor ones show when “Poor quality” is ticked in the layer's legend."
        if temporary := self._temporary_raster(result):
            self._messages.warn(
                f"{text} The raster “{temporary}” is a temporary file, and will be gone when the "
                "project is next opened. Save it (Export → Save As) under the same layer name.",
                lasting=True,
            )
        else:
            self._messages.confirm(text, lasting=True)
        return line

    def _temporary_raster(self, result: Result) -> str:
        raster = self._project.mapLayer(result.settings.layers.get("RASTER", ""))
        scratch = Path(QgsProcessingUtils.tempFolder())
        return raster.name() if raster and scratch in Path(raster.source()).parents else ""

    def _ask(self) -> Path | None:
        folder, title = self._project.homePath() or str(Path.home()), "Keep lines and sources in"
        dialog = QFileDialog(self._parent, title, folder, "GeoPackage (*.gpkg)")
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setOption(QFileDialog.Option.DontConfirmOverwrite)  # a file is added to
        dialog.setDefaultSuffix("gpkg")
        dialog.selectFile(f"{self._project.baseName() or 'Plumbline'} sections.gpkg")
        path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
        dialog.deleteLater()
        if path is not None and path.suffix.lower() != ".gpkg":
            path = path.with_name(f"{path.name}.gpkg")
        return path
