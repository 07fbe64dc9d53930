"""The fields of a model's bodies and of its profile. Names fit a shapefile."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from qgis.core import QgsGeometry, QgsPoint

from ...algorithms.modelling.model import SectionModel
from ..outputs.output import Column
from ..outputs.schema import SOURCE_COLUMNS, Row
from .attributes import body_attributes
from .plane import SectionPlane

_SHARED = {column.name: column for column in SOURCE_COLUMNS}
MODEL_COLUMNS = (
    _SHARED["line_id"],
    Column("name", "Name", str),
    _SHARED["density"],
    Column("density_sd", "Density error, 1 SD (kg/m³)"),
    Column("suscept", "Susceptibility contrast (SI)"),
    Column("suscept_sd", "Susceptibility error, 1 SD (SI)"),
    Column("remanence", "Remanence (A/m)"),
    Column("reman_sd", "Remanence error, 1 SD (A/m)"),
    Column("rem_incl", "Inclination of the remanence (°)"),
    Column("rem_i_sd", "Remanence inclination error, 1 SD (°)"),
    Column("rem_decl", "Declination of the remanence (°)"),
    Column("rem_d_sd", "Remanence declination error, 1 SD (°)"),
    _SHARED["strike"],
    Column("strike_sd", "Strike error, 1 SD (°)"),
    Column(
        "strike_len",
        "Length along strike (m)",
        meaning="It is centred on the line. NULL is endless.",
    ),
    Column("length_sd", "Length error, 1 SD (m)"),
    Column(
        "fixed",
        "Locked in a fit",
        str,
        meaning="A list with commas: `shape`, any property, or corners by number from 1. A "
        "property that is NULL is never fitted.",
    ),
    *(_SHARED[name] for name in ("top", "top_sd", "bottom", "bottom_sd")),
    *(_SHARED[name] for name in ("dip", "dip_dir", "dip_sd", "width")),
    Column("width_sd", "Width error, 1 SD (m)"),
    Column(
        "edge_sd",
        "Errors at the ends of each edge, 1 SD (m)",
        str,
        meaning="Metres across the edge from each corner, at its start and end, as `12/80`; `?` "
        "if it is unconstrained.",
    ),
    _SHARED["notes"],
)
_CURVES = ("observed", "calculated", "regional", "residual")


def profile_columns(joint: bool) -> list[Column]:
    """With `joint`, those of the gravity beside the magnetic data too."""
    columns = [_SHARED["line_id"], _SHARED["distance"], *(Column(n, n.title()) for n in _CURVES)]
    return columns + [Column(f"grav_{name}", f"Gravity, {name}") for name in _CURVES if joint]


def body_rows(model: SectionModel, line_id: str, plane: SectionPlane) -> Iterator[Row]:
    """Of the sound bodies."""
    for number in model.sound:
        yield plane.polygon(model.bodies[number].points), body_attributes(model, number, line_id)


def profile_rows(model: SectionModel, line_id: str, plane: SectionPlane) -> Iterator[Row]:
    """A point at each station of the first readings; gravity is interpolated there."""
    x = model.observations.readings[0].x
    columns: dict[str, Any] = {}
    for prefix, curves in zip(("", "grav_"), model.curves):
        columns |= {prefix + name: values for name, values in curves.at(x).items()}
    sensor = model.observations.readings[0].sensor
    for number, place in enumerate(plane.on_map(x)):
        row = {name: values[number] for name, values in columns.items()}
        point = QgsGeometry(QgsPoint(place.real, place.imag, sensor[number]))
        yield point, {"line_id": line_id, "distance": x[number], **row}
