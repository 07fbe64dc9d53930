"""Short ways to define a parameter with its help, and to read an optional one."""

from __future__ import annotations

import math
import sys
from collections.abc import Sequence
from typing import Any

from qgis.core import (
    QgsMapLayer,
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterNumber,
    QgsProcessingParameters,
)
from qgis.core import QgsProcessingParameterDefinition as Parameter

from ...algorithms.errors import PlumblineError

POINTS = QgsProcessing.SourceType.TypeVectorPoint
LINES = QgsProcessing.SourceType.TypeVectorLine
POLYGONS = QgsProcessing.SourceType.TypeVectorPolygon


def _native(value: Any) -> Any:
    """QGIS refuses a numpy scalar, or reads it as 0 without a word."""
    return value.item() if getattr(value, "shape", None) == () else value


class _Number(QgsProcessingParameterNumber):
    def checkValueIsAcceptable(self, value: Any, context: Any = None) -> bool:
        return bool(super().checkValueIsAcceptable(_native(value), context))


class _Enum(QgsProcessingParameterEnum):
    def checkValueIsAcceptable(self, value: Any, context: Any = None) -> bool:
        return bool(super().checkValueIsAcceptable(_native(value), context))


def explained(parameter: Parameter, help: str, *, advanced: bool = False) -> Parameter:
    parameter.setHelp(help)
    if advanced:
        parameter.setFlags(parameter.flags() | Parameter.Flag.FlagAdvanced)
    return parameter


def number(
    name: str,
    label: str,
    help: str,
    default: float | None = None,
    *,
    least: float = -sys.float_info.max,
    most: float = sys.float_info.max,
    whole: bool = False,
    advanced: bool = False,
) -> Parameter:
    """A number; optional if it has no default."""
    kinds = QgsProcessingParameterNumber.Type
    kind = kinds.Integer if whole else kinds.Double
    parameter = _Number(name, label, kind, default, default is None, least, most)
    return explained(parameter, help, advanced=advanced)


def choice(
    name: str,
    label: str,
    help: str,
    options: Sequence[str],
    default: int = 0,
    *,
    advanced: bool = False,
) -> Parameter:
    """One of `options`. Their order is public: add new ones at the end."""
    parameter = _Enum(name, label, list(options), defaultValue=default)
    return explained(parameter, help, advanced=advanced)


def sink(name: str, label: str, help: str, kind: Any, *, optional: bool = False) -> Parameter:
    """A vector output of `POINTS`, `LINES` or `POLYGONS`."""
    parameter = QgsProcessingParameterFeatureSink(name, label, kind, None, optional, not optional)
    return explained(parameter, help)


class Values:
    """The plain values of one run's parameters, by name."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
    ) -> None:
        self._algorithm, self._parameters, self._context = algorithm, parameters, context

    def takes(self, name: str) -> bool:
        """Whether the algorithm has such a parameter."""
        return self._algorithm.parameterDefinition(name) is not None

    def given(self, name: str) -> bool:
        """Whether the user supplied the parameter."""
        value = self._parameters.get(name)
        if value is None or isinstance(value, str):
            return bool(value and value.strip())
        return not (hasattr(value, "isNull") and value.isNull())

    def number(self, name: str) -> float:
        value = float(self._read(QgsProcessingParameters.parameterAsDouble, name))
        if not math.isfinite(value):
            raise PlumblineError(f"{name} is {value}. Give a finite number.")
        return value

    def optional_number(self, name: str) -> float | None:
        return self.number(name) if self.given(name) else None

    def choice(self, name: str) -> int:
        return int(self._read(QgsProcessingParameters.parameterAsEnum, name))

    def flag(self, name: str) -> bool:
        return bool(self._read(QgsProcessingParameters.parameterAsBoolean, name))

    def text(self, name: str) -> str:
        return str(self._read(QgsProcessingParameters.parameterAsString, name) or "")

    def source(self, name: str) -> Any:
        """A feature source, or None if the parameter is optional and was left out."""
        return self._layer(QgsProcessingParameters.parameterAsSource, name, "vector layer")

    def vector(self, name: str) -> Any:
        """A vector layer with its style, or None likewise."""
        return self._layer(QgsProcessingParameters.parameterAsVectorLayer, name, "vector layer")

    def raster(self, name: str) -> Any:
        """A raster layer, or None if the parameter is optional and was left out."""
        return self._layer(QgsProcessingParameters.parameterAsRasterLayer, name, "raster")

    def _layer(self, reader: Any, name: str, kind: str) -> Any:
        flags = self._algorithm.parameterDefinition(name).flags()
        if not self.given(name) and flags & Parameter.Flag.FlagOptional:
            return None
        layer = self._read(reader, name)
        if layer is None or (isinstance(layer, QgsMapLayer) and not layer.isValid()):
            given = self._parameters.get(name) if layer is None else layer.publicSource()
            raise PlumblineError(f"{name}: QGIS cannot open “{given}” as a {kind}. Check the path.")
        return layer

    def _read(self, reader: Any, name: str) -> Any:
        given = {name: _native(self._parameters[name])} if name in self._parameters else {}
        return reader(self._algorithm.parameterDefinition(name), given, self._context)
