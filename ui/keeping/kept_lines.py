"""What has been kept: the lines, whether or not their layer shows them."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from itertools import count
from typing import Any, NamedTuple

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsGeometry,
    QgsProject,
    QgsVectorLayer,
)

from ...algorithms.errors import PlumblineError
from ...processing_provider.inputs.lines import ARC_STEP, id_text
from ..map_line import Kept, MapLine
from ..settings import Settings
from .layers import collecting_layer, file_of, outside_layers
from .migration import stored_values
from .store import Row, reading
from .stored_line import KeptState, shape_mark

_PIECES = 64  # enough to follow a line as it bends in another CRS


class KeptLine(NamedTuple):
    fid: int
    name: str
    data: str  # the name of its raster
    state: KeptState | None
    geometry: QgsGeometry

    @classmethod
    def of(cls, row: Row) -> KeptLine:
        name, values = row.values.get("line_id"), row.values
        state = KeptState.parse(values.get("state"))
        name = id_text(row.fid if name is None else name)
        return cls(row.fid, name, values.get("data") or "", state, row.geometry)

    def runs_along(self, shape: QgsGeometry) -> bool:
        own = self.geometry
        return bool(own.vertexAt(0) == shape.vertexAt(0) and own.isGeosEqual(shape))


def kept_lines(project: QgsProject) -> list[KeptLine]:
    """As they are saved. There are none while their file cannot be read."""
    path, layer = file_of(project), collecting_layer(project, "lines")
    if layer is not None and (path is None or "lines" in outside_layers(project, path)):
        return [_in_layer(layer, feature) for feature in layer.getFeatures()]
    if path is not None:
        with suppress(PlumblineError), reading(path) as store:
            return list(map(KeptLine.of, store.rows("lines")))
    return []


def kept_line(project: QgsProject, layer: QgsVectorLayer, fid: int) -> KeptLine | None:
    """With the edits in its `layer` that are not saved yet."""
    if (feature := layer.getFeature(fid)).isValid():
        return _in_layer(layer, feature)
    if layer.editBuffer() and layer.editBuffer().isFeatureDeleted(fid):
        return None
    return next((line for line in kept_lines(project) if line.fid == fid), None)  # filtered out


def _in_layer(layer: QgsVectorLayer, feature: Any) -> KeptLine:
    return KeptLine.of(Row(feature.id(), feature.geometry(), stored_values(layer, feature)))


def as_map_line(kept: KeptLine, layer: QgsVectorLayer) -> MapLine:
    own = Kept(layer.id(), kept.fid, kept.name)
    return MapLine(kept.name, QgsGeometry(kept.geometry), layer.crs(), *own[:2], kept=own)


def unused_name(project: QgsProject) -> str:
    """A name for a newly drawn line."""
    taken = {line.name for line in kept_lines(project)}
    return next(name for number in count(1) if (name := f"Profile {number}") not in taken)


def is_outdated(project: QgsProject, line: MapLine, settings: Settings) -> bool:
    """Whether the kept sources of `line` are not those of its present shape, settings and ticks."""
    if not line.kept or (layer := project.mapLayer(line.kept.layer)) is None:
        return False
    own = next((kept for kept in kept_lines(project) if kept.fid == line.kept.feature), None)
    if own is None or (state := own.state) is None:
        return False
    with suppress(PlumblineError):
        now = replace(
            state,
            model=line.model,
            decisions=line.decisions,
            shape=shape_mark(shape_in(layer.crs(), line, project)),
        )
        # The cover's contrast changes no source.
        parameters = {n: v for n, v in settings.parameters.items() if n != "COVER_DENSITY"}
        parameters |= {n: v for n, v in state.settings.parameters.items() if n == "COVER_DENSITY"}
        now = replace(
            now, settings=replace(settings, layers=state.settings.layers, parameters=parameters)
        )
        return KeptState.parse(now.text()) != state
    return True


def has_unkept_edits(project: QgsProject, line: MapLine) -> bool:
    """Whether its model holds work by hand that no kept line does."""
    if line.model is None or not line.model.by_hand:
        return False
    return not any(kept.state and kept.state.model == line.model for kept in kept_lines(project))


def kept_as(project: QgsProject, lines: QgsVectorLayer, line: MapLine, data: str) -> int | None:
    """The `fid` of a copy of `line`, kept from the raster named `data`."""
    shape = shape_in(lines.crs(), line, project)
    return next(
        (k.fid for k in kept_lines(project) if k.data == data and k.runs_along(shape)), None
    )


def shape_in(crs: QgsCoordinateReferenceSystem, line: MapLine, project: QgsProject) -> QgsGeometry:
    """The line as it is stored."""
    shape = QgsGeometry(line.geometry.constGet().segmentize(ARC_STEP))
    shape.get().dropZValue()
    shape.get().dropMValue()
    shape.convertToMultiType()
    if line.crs != crs:
        shape = shape.densifyByDistance(shape.length() / _PIECES)
    return moved(shape, line.crs, crs, project)


def moved(
    shape: QgsGeometry,
    crs: QgsCoordinateReferenceSystem,
    target: QgsCoordinateReferenceSystem,
    project: QgsProject,
) -> QgsGeometry:
    shape = QgsGeometry(shape)
    try:
        shape.transform(QgsCoordinateTransform(crs, target, project))
    except QgsCsException:
        raise PlumblineError(
            "The line lies outside the CRS of the kept lines. Remove their three layers from the "
            "project to start a new file."
        ) from None
    return shape
