"""Reads a layer of upright polygons as the bodies of their lines."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from qgis.core import QgsCoordinateTransformContext, QgsFeature, QgsGeometry, QgsWkbTypes

from ...algorithms.errors import PlumblineError
from ...algorithms.modelling.body import (
    MOST_BODIES,
    MOST_CORNERS,
    PROPERTIES,
    Body,
    parse_fixed,
    require_within_limits,
)
from ...algorithms.modelling.model import Errors
from ...algorithms.modelling.observations import Observations
from ...algorithms.modelling.polygons import without_repeats
from ...algorithms.readers.numbers import is_nodata, lenient_number
from ...algorithms.runtime.cancelling import checkpoint
from ..inputs.attributes import as_number, as_text
from ..inputs.coordinates import vertices
from ..inputs.flat_map import on_earth
from ..inputs.lines import Frame, features_of
from .attributes import ERROR_FIELDS, UNFIXED
from .plane import SectionPlane

_OFF_LINE = 0.02  # of the line's length, or the body's own depth if that is more


class StoredBody(NamedTuple):
    body: Body  # its corners are still vertex number + i elevation
    degrees: np.ndarray
    errors: Errors
    fault: str


class Placed(NamedTuple):
    bodies: list[Body]
    errors: tuple[Errors, ...]  # as the layer has them
    warnings: list[str]


class BodyLayer:
    """A model beyond the limits is refused as the layer is read."""

    def __init__(
        self, source: Any, context: QgsCoordinateTransformContext, parameter: str = "BODIES"
    ) -> None:
        self._parameter, self._fields = parameter, source.fields()
        self._frame = Frame(source.sourceCrs(), context, f"The layer of {parameter}")
        if self._fields.lookupField("line_id") < 0:
            raise PlumblineError(
                f"{parameter} has no field “line_id”. Add it, with the name of each body's line."
            )
        self.by_line: dict[str, list[StoredBody]] = {}
        for feature in features_of(source):
            checkpoint()
            own = self.by_line.setdefault(as_text(feature["line_id"]), [])
            own += self._bodies_of(feature)
            if len(own) > MOST_BODIES or (own and len(own[-1].body.corners) > MOST_CORNERS):
                break
        for line, stored in self.by_line.items():
            try:
                require_within_limits([each.body for each in stored])
            except PlumblineError as error:
                raise PlumblineError(f"Line “{line}”: {error}") from None

    def strays(self, lines: set[str]) -> str:
        """A warning of the bodies that are on none of the `lines`. It is an error if all are."""
        others = sorted(set(self.by_line) - lines)
        named = ", ".join(f"“{name}”" for name in others[:3]) + ", …" * (len(others) > 3)
        if len(others) == len(self.by_line):
            found = f"Its line_id holds {named}. Check ID_FIELD" if others else "It is empty"
            raise PlumblineError(f"{self._parameter} has no body on these lines. {found}.")
        return f"The bodies whose line_id is {named} are on none of these lines." * bool(others)

    def placed(self, line_id: str, plane: SectionPlane, observations: Observations) -> Placed:
        bodies, errors, warnings = [], [], []
        for body, degrees, own, fault in self.by_line.get(line_id, []):
            if not fault:
                along, left = plane.project(degrees)
                points = without_repeats(along + 1j * body.points.imag)
                room = max(_OFF_LINE * observations.length, observations.ranges(points).mean())
                if (off := abs(left).min()) > room:
                    fault = f"it lies {off:,.0f} m off its line. Check its line_id, or move it"
            if fault:
                warnings.append(f"body “{body.name}” is left out, as {fault}")
            else:
                bodies.append(replace(body, corners=tuple(points.tolist())))
                errors.append(own if len(own.edges) == len(points) else replace(own, edges=()))
        return Placed(bodies, tuple(errors), warnings)

    def _value(self, feature: QgsFeature, name: str) -> Any:
        column = self._fields.lookupField(name)
        return None if column < 0 else feature[column]

    def _number(self, feature: QgsFeature, name: str) -> float | None:
        """NaN for text that is no number, which the body's check then names."""
        value = self._value(feature, name)
        if is_nodata(as_text(value)):
            return None
        return lenient_number(value) if isinstance(value, str) else as_number(value)

    def _bodies_of(self, feature: QgsFeature) -> list[StoredBody]:
        """One for each part."""
        name, kind, fixed = (as_text(self._value(feature, n)) for n in ("name", "body", "fixed"))
        numbers: dict = {own: self._number(feature, own) for own in PROPERTIES}
        name = name or f"{kind.capitalize() or 'Body'} {feature.id()}"
        body, geometry = Body(name, (), fixed=parse_fixed(fixed), **numbers), feature.geometry()
        if fault := _geometry_fault(geometry):
            return [StoredBody(body, np.zeros(0), Errors(), fault)]
        found = []
        for part in geometry.constParts():
            xy, z, _ = vertices(part.exteriorRing().curveToLine())
            degrees = on_earth(self._frame, xy[:-1])
            corners = np.arange(len(degrees)) + 1j * np.asarray(z)[:-1]
            fault = "it has a hole. Make that a body of its own" * bool(part.numInteriorRings())
            if not (len(degrees) and np.isfinite(degrees).all() and np.isfinite(corners).all()):
                fault = "some of its corners are not on the Earth. Check its CRS and its Z"
            own = replace(body, corners=tuple(corners.tolist()))
            found.append(StoredBody(own, degrees, self._errors(feature), fault))
        return found

    def _errors(self, feature: QgsFeature) -> Errors:
        found = {name: self._number(feature, field) for name, field in ERROR_FIELDS.items()}
        texts = filter(None, as_text(self._value(feature, "edge_sd")).split(","))
        edges = [list(map(as_number, text.partition("/")[::2])) for text in texts]
        unfixed = as_text(self._value(feature, "notes")).partition(UNFIXED)[2].partition(";")[0]
        return Errors(
            {name: error for name, error in found.items() if error and math.isfinite(error)},
            tuple((a, b) if math.isfinite(a + b) else None for a, b in edges),
            tuple(name for name in unfixed.split(", ") if name in ERROR_FIELDS),
        )


def _geometry_fault(geometry: QgsGeometry) -> str:
    if geometry.isEmpty() or geometry.type() != QgsWkbTypes.GeometryType.PolygonGeometry:
        return "it is no polygon. Draw it again"
    if not geometry.constGet().is3D():
        return "it has no Z. A body is an upright polygon whose Z is the elevation"
    return ""
