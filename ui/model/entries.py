"""What is typed into a body's table, or newly drawn, as a change of the model."""

from __future__ import annotations

import math
import re
from dataclasses import replace
from typing import Any

import numpy as np
from qgis.PyQt.QtCore import QLocale

from ...algorithms.errors import PlumblineError
from ...algorithms.modelling.body import PROPERTIES, Body, unused_name
from ...algorithms.modelling.checks import shape_fault
from ...algorithms.modelling.editing import Bodies, placed, welded, with_measure
from ...algorithms.modelling.measures import measures_of
from ...algorithms.modelling.model import SectionModel
from ...algorithms.modelling.polygons import without_repeats
from ...algorithms.modelling.prisms import anomaly_of, skew_of
from ...algorithms.readers.numbers import lenient_number
from ...processing_provider.figures.wording import compass_point
from .panel import NAME, VALUE

_AZIMUTHS = {compass_point(22.5 * n): 22.5 * n for n in range(16)}
_FIRST = {"density": (50.0, 500.0), "suscept": (1e-4, 0.2)}  # the range of a new body's contrast


def with_body(bodies: Bodies, number: int, **changes: Any) -> Bodies:
    return (*bodies[:number], replace(bodies[number], **changes), *bodies[number + 1 :])


def typed(model: SectionModel, number: int, key: Any, column: int, text: str) -> Bodies:
    bodies, body, observations = model.bodies, model.bodies[number], model.observations
    if key == NAME:
        if not text.strip() or any(b.name == text.strip() for b in bodies if b is not body):
            raise PlumblineError("Each body needs a name of its own. Type another.")
        return with_body(bodies, number, name=text.strip())
    if key in PROPERTIES:
        changes = {key: _number(text) if text.strip() else None}
        main = observations.readings[0].field.main
        if key == "remanence" and changes[key] and main and body.rem_incl is None:
            changes |= {"rem_incl": round(main.inclination), "rem_decl": round(main.declination)}
        return with_body(bodies, number, **changes)
    if isinstance(key, int):
        point = body.points[key - 1 : key]
        x = _number(text) if column == VALUE else point[0].real
        depth = observations.depths(point)[0] if column == VALUE else _number(text)
        return placed(bodies, point, np.array([x + 1j * (observations.ground_at(x) - depth)]))
    if fault := shape_fault(body):
        raise PlumblineError(f"“{body.name}” has no {key}, as {fault}.")
    value = _dip(model, body, text) if key == "dip" else _number(text)
    return with_measure(bodies, number, key, value, observations)


def _number(text: str) -> float:
    if not math.isfinite(value := lenient_number(text, str(QLocale().decimalPoint()))):
        raise PlumblineError(f"“{text[:40]}” is not a number. Type one, with no unit.")
    return value


def _dip(model: SectionModel, body: Body, text: str) -> float:
    """From 0 (down ahead) to 180. With no compass point it keeps its side."""
    match = re.fullmatch(r"(.*?)[°\s]*([NESW]*)", text.strip().upper())
    number, side = match.groups() if match else (text, "")
    ahead = float(measures_of(body, model.observations)["dip"]) <= 90
    if side:
        azimuth = model.observations.azimuth_over(body.points)
        normal = azimuth + skew_of(body, azimuth)
        facing = math.cos(math.radians(_AZIMUTHS.get(side, normal + 90) - normal))
        if abs(facing) < 0.3:
            sides = " or ".join(compass_point(normal + turn) for turn in (0, 180))
            raise PlumblineError(f"This body can dip only {sides}. Type one of those.")
        ahead = facing > 0
    return _number(number) if ahead else 180 - _number(number)


def with_drawn(model: SectionModel, points: list[complex]) -> Bodies:
    """It comes last, with contrasts that suit what the other bodies leave unexplained."""
    corners = tuple(without_repeats(np.array(points)).tolist())
    body = Body(unused_name("Body", model.bodies), corners)
    if fault := shape_fault(body):
        raise PlumblineError(f"That makes no body, as {fault}.")
    for curves in model.curves:
        readings = curves.readings
        name = "suscept" if readings.field.magnetic else "density"
        unit: dict[str, Any] = {name: 1.0}
        curve = readings.detrended(
            anomaly_of(Body("", corners, **unit), readings, model.observations)
        )
        best = float(curve @ curves.residual / (curve @ curve + 1e-30))
        unit[name] = math.copysign(float(f"{np.clip(abs(best), *_FIRST[name]):.2g}"), best)
        body = replace(body, **unit)
    return welded((*model.bodies, body), len(model.bodies))
