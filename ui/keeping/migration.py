"""Copies layers of kept lines, sources or bodies that lie outside the store into it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from osgeo import ogr
from qgis.core import (
    NULL,
    QgsCoordinateTransform,
    QgsFeature,
    QgsField,
    QgsFields,
    QgsGeometry,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QByteArray, QDate, QDateTime, Qt, QTime

from ...algorithms.errors import PlumblineError
from .layers import was_filed
from .store import OWNER, TABLES, Store

_TYPES = {  # by the numbers that Qt 5 and 6 share; any other type becomes text
    **dict.fromkeys((1, 2, 3, 4, 5), ogr.OFTInteger64),
    6: ogr.OFTReal,
    12: ogr.OFTBinary,
    14: ogr.OFTDate,
    16: ogr.OFTDateTime,
}
_BOOLEAN = 1
_IDENTIFYING = ("line_id", "method", "distance", "depth")


def move_in(store: Store, layers: Mapping[str, QgsVectorLayer]) -> dict[int, int]:
    """With the user's own fields, and rows that a filter hides. Their files are left as they are.

    Returns the new `fid` of each line by its old id.
    """
    for role, layer in layers.items():
        _require_movable(layer, role)
        if not was_filed(layer) and layer.hasFeatures() and store.rows(role):
            raise PlumblineError(
                "That file already holds kept lines, which those of this project would be mixed "
                "with. Choose a new file."
            )
    new_ids = {role: _copy(store, role, layer) for role, layer in layers.items()}
    store.join_by_name()
    return new_ids.get("lines", {})


def _require_movable(layer: QgsVectorLayer, role: str) -> None:
    needed = {column.name for column in TABLES[role].columns[:2]}
    if not layer.isValid() or not needed <= set(layer.fields().names()):
        raise PlumblineError(
            f"The layer “{layer.name()}” is unavailable, or has lost its first fields. Repair it, "
            "or remove it from the project to start a new one."
        )
    if layer.isEditable():
        raise PlumblineError(
            f"The layer “{layer.name()}” is to move into the GeoPackage. First stop editing it."
        )


def _copy(store: Store, role: str, layer: QgsVectorLayer) -> dict[int, int]:
    store.add_fields(role, map(_definition, stored_fields(layer)))
    transform = QgsCoordinateTransform(layer.crs(), store.crs(role), layer.transformContext())
    there = {_identity(row.values): row.fid for row in store.rows(role)}
    new_ids, only = {}, layer.subsetString()
    layer.setSubsetString("")
    try:
        for feature in layer.getFeatures():
            shape, values = QgsGeometry(feature.geometry()), stored_values(layer, feature)
            shape.transform(transform)
            if role == "lines":
                shape.convertToMultiType()
            elif role == "sources" and not shape.isNull() and not transform.isShortCircuited():
                values |= {"x": shape.vertexAt(0).x(), "y": shape.vertexAt(0).y()}
            # A layer that was saved elsewhere left its earlier rows behind in the store.
            new_ids[feature.id()] = store.write(
                role, shape, values, there.pop(_identity(values), None)
            )
    finally:
        layer.setSubsetString(only)
    return new_ids


def _identity(values: Mapping[str, Any]) -> tuple[Any, ...]:
    return tuple(values.get(name) for name in _IDENTIFYING)


def stored_fields(layer: QgsVectorLayer) -> list[QgsField]:
    """Not those that are computed or joined: they stay so on the layer."""
    fields, origins = layer.fields(), QgsFields.FieldOrigin
    return [
        field
        for number, field in enumerate(fields)
        if fields.fieldOrigin(number) not in (origins.OriginExpression, origins.OriginJoin)
        and field.name().lower() not in ("fid", OWNER.name)
    ]


def stored_values(layer: QgsVectorLayer, feature: QgsFeature) -> dict[str, Any]:
    return {field.name(): _plain(feature[field.name()]) for field in stored_fields(layer)}


def _plain(value: Any) -> Any:
    if value is None or value == NULL:
        return None
    if isinstance(value, (QDate, QDateTime, QTime)):
        return value.toString(Qt.DateFormat.ISODate)
    if isinstance(value, QByteArray):
        return value.data()
    return value if isinstance(value, (int, float, str)) else str(value)


def _definition(field: QgsField) -> Any:
    kind = getattr(field.type(), "value", field.type())
    definition = ogr.FieldDefn(field.name(), _TYPES.get(kind, ogr.OFTString))
    if kind == _BOOLEAN:
        definition.SetType(ogr.OFTInteger)
        definition.SetSubType(ogr.OFSTBoolean)
    return definition
