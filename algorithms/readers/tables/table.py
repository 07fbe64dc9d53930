"""Reads the chosen columns of a table in any of the formats, in the units that the file states."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...errors import PlumblineError
from ..crs_names import named_crs
from ..formats.aseg import aseg_layout
from ..formats.mgd77 import mgd77_layout, mgd77t_layout
from ..formats.ubc import ubc_layout
from ..labels import Label
from ..readings import LineName, Readings
from ..text import TextFile, beside, short_text
from ..units import Quantity, Unit
from .columns import Columns, Wanted, find_columns
from .degrees import unpacked
from .flags import FLAG, drop_flagged
from .gathering import Gatherer
from .headings import Heading
from .layout import Layout, find_layout
from .markers import is_comment
from .sample import Glance, Sample

_REPORTED = (
    "x",
    "y",
    "distance",
    "value",
    "elevation",
    "clearance",
    "line",
    "flight",
    "sensor",
    "order",
)


@dataclass(frozen=True)
class Options:
    geographic: bool | None = None  # whether the user's CRS is in degrees; None without one
    decimal: str | None = None  # "." or ",", for numbers such as 1,234 that could have either
    widths: Sequence[int] = ()  # of cells that touch
    unit: Unit | None = None  # of the anomaly; it overrules the file's


@dataclass(frozen=True, eq=False)
class Table:
    readings: Readings  # along a traverse with distances only, X holds those and Y is 0
    used: dict[str, str]  # the column that served as each of x, y, value, line and so on
    in_degrees: bool  # x and y are named as longitude and latitude
    crs: str | None  # that the file states for them, as "EPSG:…" or WKT
    metres_per_unit: float | None  # of x and y, if the file states their unit
    pauses: np.ndarray  # the readings that follow an empty row, or one of text
    notes: list[str]


def layout_of(path: Path, glance: Glance, widths: Sequence[int] = ()) -> Layout:
    if widths:
        return find_layout(glance.head, widths)
    return (
        aseg_layout(path, glance.head)
        or mgd77_layout(glance.head)
        or mgd77t_layout(path, glance.head)
        or ubc_layout(path, glance.head, glance.filled_rows)
        or find_layout(glance.head)
    )


def read_table(
    file: TextFile,
    seen: Glance,
    layout: Layout,
    wanted: Wanted,
    options: Options,
    progress: Callable[[float], None],
) -> Table:
    decimal = options.decimal or layout.decimal
    prj = short_text(side).strip() if (side := beside(file.path, ".prj")) else ""
    geographic = options.geographic
    if geographic is None and (prj or named_crs(layout.preamble, geographic=False)):
        geographic = prj.startswith("GEOG")
    remark = 0 < layout.first_row <= len(seen.head) and is_comment(seen.head[layout.first_row - 1])
    columns = find_columns(layout, Sample(layout, seen, decimal), wanted, geographic, remark)

    angles = columns.in_degrees or bool(geographic)
    gatherer, first = Gatherer(layout, columns, decimal, angles), 1
    for rows in file.batches():
        gatherer.add(rows, first)
        first += len(rows)
        progress(file.share_read)
    if file.ends_in_mid_row:
        gatherer.require_whole_last_row(first - 1)
    gatherer.drop_totals()
    readings = _readings(gatherer, layout, columns, options)
    units = {role: layout.headings[column].unit for role, column in columns.roles.items()}
    notes = layout.notes + columns.notes
    notes += readings.convert(*map(units.get, ("elevation", "clearance", "distance")))
    heights = layout.headings[columns.roles.get("elevation", 0)]
    if readings.elevations is not None and heights.rank("sensor depth") is not None:
        readings.clear_nodata()
        readings.elevations = -readings.elevations
        notes.append(f"“{heights.name}” is taken as the sensor's depth below sea level.")
    if angles and "x" in columns.roles and options.geographic is not False:
        _unpack_angles(readings, [layout.headings[columns.roles[axis]] for axis in "xy"])
    _check_count(readings, layout.promised)
    if file.used_code_page and not all(name.id.isascii() for name in readings.names):
        readings.warnings.append(
            f"The file is not UTF-8, and is read as {file.code_page}. If the line names look "
            "wrong, set ENCODING."
        )
    used = {role: layout.title(columns.roles[role]) for role in _REPORTED if role in columns.roles}
    crs, metres = _stated_map(layout, columns, prj)
    pauses = np.asarray(gatherer.pauses, int)
    return Table(readings, used, columns.in_degrees, crs, metres, pauses, notes)


def _readings(gatherer: Gatherer, layout: Layout, columns: Columns, options: Options) -> Readings:
    numbers, warnings = gatherer.numbers(), layout.warnings + columns.warnings + gatherer.warnings()
    for role, values in numbers.items():
        heading = layout.headings[columns.roles[role]]
        # A stated dummy of 0 is for the values: a local coordinate or a height may well be 0.
        nulls = [null for null in heading.nulls if null or role == "value"]
        values[np.isin(values, nulls)] = np.nan
        values *= heading.scale
    if "distance" in numbers:
        x, y = numbers["distance"], np.zeros(len(numbers["distance"]))
    else:
        x, y = (_angle(numbers, axis, layout.headings[columns.roles[axis]]) for axis in "xy")
    if "fix" in numbers and (lost := numbers["fix"] == 0).any():
        x[lost] = y[lost] = np.nan
        name = layout.title(columns.roles["fix"])
        warnings.append(f"Positions where “{name}” is 0 are taken as lost ({lost.sum():,}).")
    for role in [role for role in numbers if role.startswith(FLAG)]:
        warnings += drop_flagged(numbers["value"], numbers[role], layout.title(columns.roles[role]))
    heading = layout.headings[columns.roles["value"]]
    if options.unit and heading.unit and options.unit != heading.unit:
        warnings.append(f"UNITS is {options.unit.name}, but the file says {heading.unit.name}.")
    return Readings(
        x,
        y,
        numbers["value"],
        np.asarray(gatherer.lines),
        gatherer.names() or [LineName("")],
        numbers.get("elevation"),
        numbers.get("order"),
        warnings=warnings,
        clearances=numbers.get("clearance"),
        label=Label(heading.name, options.unit or heading.unit),
    )


def _angle(numbers: dict[str, np.ndarray], axis: str, heading: Heading) -> np.ndarray:
    """A coordinate, with its minutes, seconds and hemisphere if it has them."""
    whole = numbers[axis]
    if heading.unit and heading.unit.name == "radians":
        return np.degrees(whole)
    parts = [
        numbers[name] for part in ("minutes", "seconds") if (name := f"{axis} {part}") in numbers
    ]
    if parts:
        negative = np.signbit([whole, *parts]).any(axis=0)  # -0° 30' is negative
        size = np.abs(whole) + sum(np.abs(part) / 60**n for n, part in enumerate(parts, 1))
        whole = np.where(negative, -size, size)
    if f"{axis} side" in numbers:
        return np.abs(whole) * numbers[f"{axis} side"]
    named = heading.rank("longitude" if axis == "x" else "latitude") is not None
    if named and heading.label.says("w|west" if axis == "x" else "south|(?<!m )s"):
        return whole if (whole < 0).any() else -whole
    return whole


def _unpack_angles(readings: Readings, headings: Sequence[Heading]) -> None:
    stated = any(heading.remarks.says("dms|d+ ?mm ?s+") for heading in headings)
    readings.clear_nodata()
    if found := unpacked(readings.x, readings.y, stated):
        readings.x, readings.y, form = found
        readings.warnings.append(
            f"Longitude and latitude are read as {form}, with their minutes run in. Check the "
            "lines' place on the map."
        )


def _check_count(readings: Readings, promised: int | None) -> None:
    if promised is None or (count := len(readings.x)) == promised:
        return
    counts = f"The file's header promises {promised:,} readings, and it has {count:,}"
    if count < promised:
        raise PlumblineError(f"{counts}, so it is cut off. Copy it again, or correct the count.")
    readings.warnings.append(f"{counts}. All are used.")


def _stated_map(layout: Layout, columns: Columns, prj: str) -> tuple[str | None, float | None]:
    """The CRS of X and Y, and the metres in their unit, where the file says."""
    if "x" not in columns.roles:
        unit = layout.headings[columns.roles["distance"]].unit
        return None, 1.0 if unit else None  # distances are already converted
    headings = [layout.headings[columns.roles[axis]] for axis in "xy"]
    own = " ".join(heading.remarks.name for heading in headings)
    texts = (own, layout.preamble)
    named = (named_crs(text, geographic=columns.in_degrees) for text in texts)
    fitting = prj if prj.startswith("GEOG") or not columns.in_degrees else ""
    crs = fitting if "[" in fitting else next(filter(None, named), None)
    units = {h.unit for h in headings if h.unit and h.unit.quantity is Quantity.LENGTH}
    if len(units) > 1:
        raise PlumblineError("X and Y are stated in different units. Correct the file's header.")
    return crs, units.pop().factor if units and not columns.in_degrees else None
