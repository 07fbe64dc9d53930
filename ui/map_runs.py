"""Maps the structures or the basement with the dock's settings, and puts the map in the project."""

from __future__ import annotations

from collections.abc import Callable
from itertools import count
from pathlib import Path
from typing import Any, ClassVar

from qgis.core import (
    QgsApplication,
    QgsMapLayer,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingUtils,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)

from ..algorithms.basement.estimate import TYPICAL_CONTRASTS
from ..algorithms.errors import PlumblineError
from ..processing_provider.outputs.files import file_stem
from ..processing_provider.outputs.styling.shared_scale import note_style, share_scale
from ..processing_provider.outputs.styling.structure_styles import style_structures
from .keeping.layers import file_of
from .map.rasters import add_above
from .messages import Messages
from .section_job import basement_mark, common_values
from .settings import BASEMENT_OF, Settings

_MAP_OF = "plumbline/map_of"  # a layer's property: its algorithm, and the id of its raster


class MapRun:
    """Subclasses name the algorithm and its files, and make layers of those."""

    algorithm: ClassVar[str]
    subject: ClassVar[str]  # "The map of the …"
    endings: ClassVar[dict[str, str]]  # of each output's file name

    def __init__(
        self, project: QgsProject, messages: Messages, ended: Callable[[bool], None]
    ) -> None:
        """`ended` is told whether there is a new map."""
        self._project, self._messages, self._ended = project, messages, ended
        self._task: QgsProcessingAlgRunnerTask | None = None

    @property
    def busy(self) -> bool:
        return self._task is not None

    def own_values(self, values: dict[str, Any], settings: Settings) -> dict[str, Any]:
        """Those beyond the common `values`. Raises `PlumblineError` if some are missing."""
        raise NotImplementedError

    def layers(self, paths: dict[str, Path], raster_name: str) -> list[QgsMapLayer]:
        """In the order in which they are added."""
        raise NotImplementedError

    def start(self, settings: Settings) -> None:
        values = common_values(settings, self._project)
        values |= self.own_values(values, settings)
        raster, kept = values["RASTER"], file_of(self._project)
        self._raster, self._raster_name = raster.id(), raster.name()
        self._folder = str(kept.parent) if kept else self._project.homePath()
        folder = Path(self._folder or QgsProcessingUtils.tempFolder())
        self._paths = _unused(folder, raster.name(), self.endings)
        self._context, self._log = QgsProcessingContext(), _Log()
        self._context.setProject(self._project)
        algorithm = QgsApplication.processingRegistry().algorithmById(f"plumbline:{self.algorithm}")
        values = {
            name: value
            for name, value in values.items()
            if value is not None and algorithm.parameterDefinition(name)
        }
        values |= {name: str(path) for name, path in self._paths.items()}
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
        self._task, what = None, f"The map of the {self.subject}"
        layers = self.layers(self._paths, self._raster_name) if succeeded else []
        if not layers or not all(layer.isValid() for layer in layers):
            self._messages.warn(self._log.error or f"{what} was cancelled.")
            self._ended(False)
            return
        self._add(layers)
        share_scale(layers[-1], self._project)
        where = f"{what} is saved as “{self._paths['OUTPUT']}”."
        if not self._folder:
            where = f"{what} is temporary: save the project first to keep one."
        tell = self._messages.warn if self._log.warnings else self._messages.confirm
        tell(" ".join([*self._log.warnings, where]), lasting=True)
        self._ended(True)

    def place(self, layer: QgsMapLayer, earlier: list[QgsMapLayer]) -> None:
        """Adds it to the project. The `earlier` maps of the same raster are from the top down."""
        add_above(layer, earlier[0].id() if earlier else self._raster, self._project)

    def _add(self, layers: list[QgsMapLayer]) -> None:
        """They get a number, and the earlier maps are switched off."""
        mark, root = f"{self.algorithm} {self._raster}", self._project.layerTreeRoot()
        nodes = [
            n for n in root.findLayers() if n.layer() and n.layer().customProperty(_MAP_OF) == mark
        ]
        for node in nodes:
            node.setItemVisibilityChecked(False)
        for layer in layers:
            names = (layer.name() + f" ({number})" * (number > 1) for number in count(1))
            layer.setName(next(name for name in names if not self._project.mapLayersByName(name)))
            layer.setCustomProperty(_MAP_OF, mark)
            self.place(layer, [node.layer() for node in nodes])


class BasementRun(MapRun):
    algorithm, subject = "depth_to_basement", "basement"
    endings: ClassVar[dict[str, str]] = {"OUTPUT": "basement.tif"}

    def own_values(self, values: dict[str, Any], settings: Settings) -> dict[str, Any]:
        if values["RASTER"] is None:
            raise PlumblineError(
                "Choose the anomaly raster. For lines that carry their data, run “Depth to "
                "basement” in the toolbox."
            )
        if not values.get("FIELD_TYPE") and not values.get("COVER_DENSITY"):
            raise PlumblineError(
                "Gravity gives a depth only with COVER_DENSITY: how much lighter the cover is than "
                f"the basement. Typically {TYPICAL_CONTRASTS}."
            )
        self._mark = basement_mark(settings)
        wells = self._project.mapLayer(settings.layers.get("WELLS", ""))
        return {
            "WELLS": wells,
            "WELL_FIELD": settings.well_field,
            "DENSITY": values.get("COVER_DENSITY"),
        }

    def layers(self, paths: dict[str, Path], raster_name: str) -> list[QgsMapLayer]:
        layer = QgsRasterLayer(str(paths["OUTPUT"]), f"Depth to basement, {raster_name}")
        layer.setCustomProperty(BASEMENT_OF, self._mark)
        return [layer]


class StructureRun(MapRun):
    algorithm, subject = "map_structures", "structures"
    endings: ClassVar[dict[str, str]] = {
        "OUTPUT": "structures.gpkg",
        "OUTPUT_POINTS": "structure_points.gpkg",
    }

    def own_values(self, values: dict[str, Any], settings: Settings) -> dict[str, Any]:
        if values["RASTER"] is None:
            raise PlumblineError("Choose the anomaly raster: structures are mapped from one.")
        return {}

    def layers(self, paths: dict[str, Path], raster_name: str) -> list[QgsMapLayer]:
        titles = {"OUTPUT": "Structures", "OUTPUT_POINTS": "Structure points"}
        layers = [QgsVectorLayer(str(paths[name]), title) for name, title in titles.items()]
        for layer in filter(QgsVectorLayer.isValid, layers):
            layer.loadDefaultMetadata()
            style_structures(layer)  # its file holds only the style that is shown
            note_style(layer, style_structures)
        return layers

    def place(self, layer: QgsMapLayer, earlier: list[QgsMapLayer]) -> None:
        """On top, as no raster may hide it."""
        self._project.layerTreeRoot().insertLayer(0, self._project.addMapLayer(layer, False))


class _Log(QgsProcessingFeedback):
    def __init__(self) -> None:
        super().__init__()
        self.error = ""
        self.warnings: list[str] = []

    def pushWarning(self, warning: str) -> None:
        self.warnings.append(warning)

    def reportError(self, error: str, fatal: bool = False) -> None:
        self.error = self.error or error.strip()


def _unused(folder: Path, name: str, endings: dict[str, str]) -> dict[str, Path]:
    for number in count(1):
        paths = {
            output: folder
            / f"{file_stem(name)}_{ending.replace('.', f'_{number}' * (number > 1) + '.')}"
            for output, ending in endings.items()
        }
        if not any(path.exists() for path in paths.values()):
            break
    return paths
