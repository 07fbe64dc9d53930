"""Runs `depth_to_basement` with the dock's settings, and puts its map in the project."""

from __future__ import annotations

from collections.abc import Callable
from itertools import count
from pathlib import Path

from qgis.core import (
    QgsApplication,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingUtils,
    QgsProject,
    QgsRasterLayer,
)

from ..algorithms.basement.estimate import TYPICAL_CONTRASTS
from ..algorithms.errors import PlumblineError
from ..processing_provider.outputs.files import file_stem
from ..processing_provider.outputs.shared_scale import share_scale
from .keeping.geopackage import file_of
from .map.rasters import add_above
from .messages import Messages
from .section_job import BASEMENT_OF, basement_mark, common_values
from .settings import Settings


class BasementRun:
    def __init__(
        self, project: QgsProject, messages: Messages, ended: Callable[[bool], None]
    ) -> None:
        """`ended` is told whether there is a new map."""
        self._project, self._messages, self._ended = project, messages, ended
        self._task: QgsProcessingAlgRunnerTask | None = None

    @property
    def busy(self) -> bool:
        return self._task is not None

    def start(self, settings: Settings) -> None:
        values = common_values(settings, self._project)
        if (raster := values["RASTER"]) is None:
            raise PlumblineError(
                "Choose the anomaly raster. For lines that carry their data, run “Depth to "
                "basement” in the toolbox."
            )
        if not values.get("FIELD_TYPE") and not values.get("DENSITY"):
            raise PlumblineError(
                "Gravity gives a depth only with DENSITY: how much lighter the cover is than the "
                f"basement. Typically {TYPICAL_CONTRASTS}."
            )
        values["WELLS"] = self._project.mapLayer(settings.layers.get("WELLS", ""))
        values["WELL_FIELD"] = settings.well_field
        kept = file_of(self._project)
        self._folder = str(kept.parent) if kept else self._project.homePath()
        self._name = f"Depth to basement, {raster.name()}"
        self._raster, self._mark = raster.id(), basement_mark(settings)
        self._path = _unused(Path(self._folder or QgsProcessingUtils.tempFolder()), raster.name())
        values = {name: value for name, value in values.items() if value is not None}
        self._context, self._log = QgsProcessingContext(), _Log()
        self._context.setProject(self._project)
        algorithm = QgsApplication.processingRegistry().algorithmById("plumbline:depth_to_basement")
        values["OUTPUT"] = str(self._path)
        self._task = QgsProcessingAlgRunnerTask(algorithm, values, self._context, self._log)
        self._task.executed.connect(self._finish)
        QgsApplication.taskManager().addTask(self._task)

    def cancel(self) -> None:
        """And wait, as the task uses this object's context."""
        if (task := self._task) is not None:
            task.executed.disconnect(self._finish)
            task.cancel()
            task.waitForFinished()
            self._task = None

    def _finish(self, succeeded: bool) -> None:
        self._task = None
        layer = QgsRasterLayer(str(self._path), self._name) if succeeded else None
        if layer is None or not layer.isValid():
            self._messages.warn(self._log.error or "The map of the basement was cancelled.")
            self._ended(False)
            return
        layer.setCustomProperty(BASEMENT_OF, self._mark)
        add_above(layer, self._raster, self._project)
        share_scale(layer, self._project)
        where = f"The map of the basement is saved as “{self._path}”."
        if not self._folder:
            where = "The map of the basement is temporary: save the project first to keep one."
        tell = self._messages.warn if self._log.warnings else self._messages.confirm
        tell(" ".join([*self._log.warnings, where]), lasting=True)
        self._ended(True)


class _Log(QgsProcessingFeedback):
    def __init__(self) -> None:
        super().__init__()
        self.error = ""
        self.warnings: list[str] = []

    def pushWarning(self, warning: str) -> None:
        self.warnings.append(warning)

    def reportError(self, error: str, fatal: bool = False) -> None:
        self.error = self.error or error.strip()


def _unused(folder: Path, name: str) -> Path:
    stem = f"{file_stem(name)}_basement"
    paths = (folder / f"{stem}{f'_{n}' * (n > 1)}.tif" for n in count(1))
    return next(path for path in paths if not path.exists())
