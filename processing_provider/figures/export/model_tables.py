"""A model as tables: its curves and its corners as CSV, and its bodies for a page."""

from __future__ import annotations

import csv
import io
import math
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from ....algorithms.errors import PlumblineError
from ....algorithms.modelling.body import PROPERTIES
from ...modelling.schema import MODEL_COLUMNS
from ...modelling.wording import error_text, rounded
from ...outputs.files import replacing
from ...outputs.spreadsheets import disarmed
from ..model.view import ModelView
from ..wording import compass_point

HEADS = {
    "top": "Top (m)",
    "bottom": "Bottom (m)",
    "dip": "Dip (°)",
    "width": "Width (m)",
    "density": "Density (kg/m³)",
    "suscept": "Susceptibility (SI)",
    "remanence": "Remanence (A/m)",
    "rem_incl": "Remanence incl. (°)",
    "rem_decl": "Remanence decl. (°)",
    "strike": "Strike (°)",
    "strike_len": "Length (m)",
}


def value_cell(view: ModelView, number: int, name: str) -> str:
    """One of `HEADS`, without its error. A dip comes with its side."""
    row = view.rows[number]
    if row[name] is None:
        return ""
    if name == "dip":
        return f"{row[name]:.0f}" + f" {compass_point(row['dip_dir'])}" * (row[name] < 89.5)
    value, error = row[name], view.model.errors_of(number).of.get(name)
    if error:  # no more digits than its error bears out
        return rounded(round(value, 1 - math.floor(math.log10(error))), 6)
    return rounded(value if name in PROPERTIES else round(value, 1), 3)


def model_settings(view: ModelView) -> list[str]:
    """As label=value, for the foot of a page."""
    first, *others = view.model.observations.readings
    settings = [f"Regional={first.regional.name.lower()}"]
    if (main := first.field.main) and (strength := first.field.strength):
        settings.append(
            f"Main field={strength:,.0f} nT, I {main.inclination:.1f}°, D {main.declination:.1f}°"
        )
    return settings + [f"Gravity for a joint fit={view.gravity_name}"] * len(others)


def body_cells(view: ModelView) -> list[list[str]]:
    """A row of headings, then one for each body. Columns that no body has are left out."""
    model = view.model
    names = [name for name in HEADS if any(row[name] is not None for row in view.rows)]
    rows = [["Body", *(HEADS[name] for name in names)]]
    for number, body in enumerate(model.bodies):
        rows.append([body.name])
        for name in names:
            value, error = (
                value_cell(view, number, name),
                error_text(name, body, model.errors_of(number)),
            )
            rows[-1].append(
                f"{value}{', ' if error[:1].isalpha() else ' '}{error}".strip() if value else "–"
            )
    return rows


def write_model_csv(view: ModelView, path: Path) -> None:
    """One row for each corner of each sound body, with the fields of a layer of them."""
    model = view.model
    if not model.sound:
        raise PlumblineError(
            "The model has no body to export. Draw one, or start from the sources."
        )
    names = [column.name for column in MODEL_COLUMNS if column.name != "edge_sd"]
    places = ["corner", "distance_m", "elevation_m", "depth_m", "edge_start_sd_m", "edge_end_sd_m"]
    rows: list[Sequence[object]] = [[*names[:2], *places, *names[2:]]]
    for number in model.sound:
        points, cells = model.bodies[number].points, [view.rows[number][name] for name in names]
        edges, depths = model.errors_of(number).edges, model.observations.depths(points)
        for n, point in enumerate(points):
            errors = (edges and edges[n]) or (None, None)
            rows.append([*cells[:2], n + 1, point.real, point.imag, depths[n], *errors, *cells[2:]])
    _write(rows, path)


def write_curves_csv(view: ModelView, crs: str, path: Path) -> None:
    """One row for each sample; `crs` names the CRS of x and y."""
    observations, xy = view.model.observations, np.concatenate([p.xy for p in view.section.pieces])
    first = observations.readings[0]
    columns = {"distance_m": first.x, "x": xy.real, "y": xy.imag}
    columns |= {"ground_m": observations.ground, "sensor_m": first.sensor}
    for curves in view.model.curves:
        unit = curves.readings.field.unit
        columns |= {f"{name}_{unit}": values for name, values in curves.at(first.x).items()}
    columns["bridged"] = ~first.measured
    rows = [[view.section.name, crs, *row] for row in np.transpose(list(columns.values()))]
    _write([["line_id", "crs", *columns], *rows], path)


def _write(rows: Iterable[Sequence[object]], path: Path) -> None:
    def cell(value: object) -> str:
        if isinstance(value, str):
            return disarmed(" ".join(value.split()))
        return "" if value is None or value != value else f"{value:.12g}"

    text = io.StringIO()
    csv.writer(text).writerows(map(cell, row) for row in rows)
    with replacing(path) as stream:
        stream.write(text.getvalue().encode("utf-8-sig"))
