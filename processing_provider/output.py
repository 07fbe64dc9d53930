"""Writes features to a Processing output, and makes a failed write an error."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFeatureSink,
    QgsField,
    QgsFields,
    QgsGeometry,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
)
from qgis.PyQt import QtCore

from ..algorithms.errors import PlumblineError


class Column(NamedTuple):
    name: str
    alias: str
    kind: type = float  # or int, or str


def fields_of(columns: Sequence[Column]) -> QgsFields:
    types: Any = QtCore.QMetaType.Type if Qgis.QGIS_VERSION_INT >= 33800 else QtCore.QVariant
    text = types.QString if hasattr(types, "QString") else types.String
    fields = QgsFields()
    for name, _, kind in columns:  # the style sets the aliases: most formats warn of them here
        fields.append(QgsField(name, {float: types.Double, int: types.Int, str: text}[kind]))
    return fields


def make_feature(
    fields: QgsFields, columns: Sequence[Column], geometry: QgsGeometry, values: Mapping[str, Any]
) -> QgsFeature:
    """A feature with plain Python attributes: QGIS silently refuses numpy's. NaN becomes NULL."""
    feature = QgsFeature(fields)
    feature.setGeometry(geometry)
    feature.setAttributes([_plain(values.get(name), kind) for name, _, kind in columns])
    return feature


def _plain(value: Any, kind: type) -> Any:
    return None if value is None or (kind is not str and not math.isfinite(value)) else kind(value)


class Output:
    """One vector output. Call `finish` for the value to return from the algorithm."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        columns: Sequence[Column],
        geometry_type: Any,
        crs: QgsCoordinateReferenceSystem,
        name: str = "OUTPUT",
    ) -> None:
        self._columns, self._fields, self.count = columns, fields_of(columns), 0
        self._sink, self._destination = algorithm.parameterAsSink(
            parameters, name, context, self._fields, geometry_type, crs
        )
        flags = algorithm.parameterDefinition(name).flags()
        if self._sink is None and not flags & algorithm.parameterDefinition(name).Flag.FlagOptional:
            raise PlumblineError(f"{name} cannot be created. Choose a file or a temporary layer.")

    def add(self, geometry: QgsGeometry, values: Mapping[str, Any]) -> None:
        """Write one feature; nothing happens if the user skipped this optional output."""
        if self._sink is None:
            return
        feature = make_feature(self._fields, self._columns, geometry, values)
        if not self._sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert):
            raise self._failure()
        self.count += 1

    def finish(self) -> str | None:
        if self._sink is None:
            return None
        if not self._sink.flushBuffer():
            raise self._failure()
        self._sink = None  # closes the file
        return str(self._destination)

    def _failure(self) -> PlumblineError:
        reason = self._sink.lastError() or "no reason given"
        return PlumblineError(
            f"Writing to “{self._destination}” failed: {reason}. "
            "Check that the disk has room and that no other program has the file open."
        )
