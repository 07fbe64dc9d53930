"""The project's layers of kept lines, sources and bodies, which are views of the store."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path

from qgis.core import (
    QgsDataProvider,
    QgsEditorWidgetSetup,
    QgsProject,
    QgsProviderRegistry,
    QgsVectorLayer,
)

from ...algorithms.errors import PlumblineError
from .store import MODEL, OWNED, OWNER, TABLES, empty_journal, reading, table_name, transaction

_ROLE = "plumbline/collects"
_FILED = "plumbline/filed"  # the layers of format 1 lack it


def collecting_layer(project: QgsProject, role: str) -> QgsVectorLayer | None:
    """The layer of "sources", "bodies", "model" or "lines". It keeps its role when renamed."""
    layers = project.mapLayers().values()
    return next((layer for layer in layers if layer.customProperty(_ROLE) == role), None)


def _place_of(layer: QgsVectorLayer) -> tuple[Path, str]:
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    return Path(parts.get("path") or ""), parts.get("layerName") or ""


def file_of(project: QgsProject) -> Path | None:
    """None until the user has chosen it."""
    for role in TABLES:
        if (layer := collecting_layer(project, role)) is not None and layer.customProperty(_FILED):
            path, table = _place_of(layer)
            if table == table_name(role):
                return path
    return None


def outside_layers(project: QgsProject, path: Path) -> dict[str, QgsVectorLayer]:
    """By role, those that are not tables of the file: of format 1, or saved elsewhere since."""
    layers = {role: collecting_layer(project, role) for role in TABLES}
    return {
        role: layer
        for role, layer in layers.items()
        if layer is not None and _place_of(layer) != (path, table_name(role))
    }


def was_filed(layer: QgsVectorLayer) -> bool:
    return bool(layer.customProperty(_FILED))


def show_tables(project: QgsProject, path: Path, model: bool = False) -> dict[str, QgsVectorLayer]:
    """By role, the layers of the file as it now is. Those that move there keep their styles."""
    outside, layers = outside_layers(project, path), {}
    for role in (*TABLES, *[MODEL] * model):
        source, layer = f"{path}|layername={table_name(role)}", collecting_layer(project, role)
        if layer is None:
            layer = project.addMapLayer(QgsVectorLayer(source, f"Plumbline {role}", "ogr"), False)
            project.layerTreeRoot().insertLayer(0, layer).setExpanded(role == "sources")
        elif role in outside or _place_of(layer)[0] != path or not layer.isValid():
            only = layer.subsetString()
            layer.setDataSource(source, layer.name(), "ogr", QgsDataProvider.ProviderOptions())
            layer.setCrs(layer.dataProvider().crs())
            layer.setSubsetString(only)
        else:
            layer.reload()
        layer.updateFields()
        layer.updateExtents()
        layer.triggerRepaint()
        if (column := layer.fields().lookupField(OWNER.name)) >= 0:
            layer.setEditorWidgetSetup(column, QgsEditorWidgetSetup("Hidden", {}))
        layer.setCustomProperty(_ROLE, role)
        layer.setCustomProperty(_FILED, 1)
        if role == MODEL:  # the next Keep would undo any edit
            layer.setReadOnly(True)
        layers[role] = layer
    return layers


def upgrade_before_editing(project: QgsProject) -> None:
    """Format 2 joins by name, so it must be upgraded before any name can change."""
    if (path := file_of(project)) is None:
        return
    with suppress(PlumblineError):  # a file that cannot be written cannot be edited either
        with reading(path) as store:
            if all(OWNER.name in store.fields(role) for role in OWNED):
                return
        with transaction(path) as store:
            store.upgrade()
        for layer in filter(None, (collecting_layer(project, role) for role in OWNED)):
            layer.reload()
            layer.updateFields()


def complete_file(project: QgsProject) -> None:
    if (path := file_of(project)) is not None:
        empty_journal(path)
