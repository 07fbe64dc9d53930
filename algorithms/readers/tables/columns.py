"""Gives each column its role: by the user's word, or by its name if its values agree."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..numbers import is_nodata
from ..units import Quantity
from . import evidence
from .anomaly import find_anomaly
from .chooser import Chooser
from .flags import find_flags
from .headings import is_usual_name
from .layout import Layout
from .positions import find_position, in_degrees, other_xy
from .sample import ENOUGH, Sample

_ABOVE_GROUND = r"radar|radio|laser|lidar|agl|clearance|above (?:the )?(?:ground|terrain|surface)"
_OF_GROUND = r"dem|dtm|srtm|terrain model|(?:ground|terrain|surface) (?:elevation|level|height)"
_SAME_HEIGHT = 1.0  # metres
_CLEARANCES = (0.0, 500.0)  # metres: the heights at which surveys are flown
_MOST_SENSORS = 32
_FLICKER = 0.2  # share of the rows at which a column changes; names change more rarely


@dataclass(frozen=True)
class Wanted:
    """The user's choice of columns, each a name or a number from 1; empty to find it."""

    x: str = ""
    y: str = ""
    value: str = ""
    line: str = ""
    elevation: str = ""
    clearance: str = ""
    sensor: str = ""
    distance: str = ""
    order: str = ""


@dataclass(frozen=True)
class Columns:
    roles: dict[str, int]  # indices from 0
    in_degrees: bool  # x and y are named as longitude and latitude
    warnings: list[str]
    notes: list[str]


def find_columns(
    layout: Layout, sample: Sample, wanted: Wanted, geographic: bool | None, remark: bool
) -> Columns:
    """`geographic` says whether the CRS is in degrees; None if there is no CRS. `remark` says that
    the names stand in a comment, which may only happen to have a word for each column."""
    chooser = Chooser(layout, sample)
    for role, choice in (vars(wanted) | {"line": ""}).items():
        chooser.choose(role, choice)
    unnamed = not any(layout.names) or (remark and not any(map(is_usual_name, layout.names)))
    find_position(chooser, geographic, unnamed)
    chooser.choose("line", wanted.line)  # only now, as a coordinate may name the lines too
    if unnamed and "value" not in chooser.taken and len(free := chooser.free()) == 1:
        chooser.taken["value"] = free[0]
    _find_groups(chooser)
    find_anomaly(chooser)
    if "elevation" not in chooser.taken:
        _find_elevation(chooser)
    _check_heights(chooser)
    find_flags(chooser)
    roles = {role: column for role, column in chooser.taken.items() if column is not None}
    return Columns(roles, in_degrees(chooser), chooser.warnings, chooser.notes)


def _find_groups(chooser: Chooser) -> None:
    taken, sample = chooser.taken, chooser.sample
    if "line" not in taken and (found := chooser.named("line", partial(_names_lines, chooser))):
        taken["line"] = chooser.single("line", found, 0.0)
    flights = chooser.named("flight", lambda c: len(set(sample.texts(c))) > 1)
    if flights and taken.get("line", flights[0]) is not None:  # unless LINE_FIELD is none
        taken["flight"] = flights[0] if _names_lines(chooser, flights[0]) else None

    def counts_sensors(column: int) -> bool:
        return 1 < len(set(sample.texts(column))) <= min(_MOST_SENSORS, len(sample) / 2)

    if "sensor" not in taken and (found := chooser.named("sensor", counts_sensors)):
        taken["sensor"] = chooser.single("sensor", found, 0.0)
    for column in chooser.named("fix")[:1]:
        # Where it is mostly 0, that cannot mean "no fix".
        if len(known := sample.known(column)) == len(sample) > 2 * (known == 0).sum():
            taken["fix"] = column


def _names_lines(chooser: Chooser, column: int) -> bool:
    sample, heading = chooser.sample, chooser.headings[column]
    names = [name for name in sample.texts(column) if not is_nodata(name)]
    if len(sample) < ENOUGH or not names:
        return len(sample) < ENOUGH
    changes = sum(a != b for a, b in zip(names, names[1:])) / len(names)
    x, y = chooser.taken.get("x"), chooser.taken.get("y")
    cause = "it changes with almost every reading" * (len(set(names)) > 0.8 * len(sample))
    track, flickers = heading.key.startswith("track"), changes > _FLICKER
    if (track or flickers) and x is not None and y is not None:
        angles = track and (heading.unit or (flickers and (sample.known(column) % 1).any()))
        if angles or evidence.is_course(*sample.together(x, y, column)):
            cause = "it holds the direction of travel"
    if cause:
        chooser.warnings.append(
            f"{chooser.quoted(column)} is not taken to name the lines, as {cause}. If it does, set "
            "LINE_FIELD."
        )
    return not cause


def _find_elevation(chooser: Chooser) -> None:
    def fits(column: int) -> bool:
        if cause := _why_no_elevation(chooser, column):
            chooser.warnings.append(
                f"{chooser.quoted(column)} is not taken as the sensor's elevation, as {cause}."
            )
        return not cause and not chooser.sample.is_empty(column)

    if not (found := chooser.named("elevation", fits)):
        if chooser.headings[chooser.taken["value"] or 0].label.kind is not Quantity.GRAVITY:
            depths = chooser.named("sensor depth", lambda c: not chooser.sample.is_empty(c))
            chooser.taken["elevation"] = next(iter(depths), None)
        return
    if not chooser.plainest("elevation", found):  # a file can do without, so this is no refusal
        found = [chooser.prefer("elevation", found[0], found)]
    clearances = chooser.named("clearance")
    column = chooser.taken["elevation"] = chooser.single("elevation", found, _SAME_HEIGHT)
    heading, known = chooser.headings[column], chooser.sample.known(column)
    known = known[known != 0]  # as before the first fix
    if heading.rank("elevation") != 1 or len(known) < ENOUGH or "clearance" in chooser.taken:
        return
    if clearances and heading.key.startswith("elev") and not chooser.named("ground"):
        radar = chooser.layout.title(clearances[0])
        doubt = f"If it is the ground's, set ELEVATION_FIELD=none and CLEARANCE_FIELD={radar}"
    elif re.match("alt|h", heading.key) and not clearances and np.ptp(known) > _SAME_HEIGHT:
        low = evidence.typically_within(known, _CLEARANCES)
        doubt = f"If it is the height above ground, set CLEARANCE_FIELD={heading.name}" * low
    else:
        doubt = ""
    if doubt:
        chooser.warnings.append(
            f"{chooser.quoted(column)} is taken as the sensor's elevation above the sea. {doubt}."
        )


def _why_no_elevation(chooser: Chooser, column: int) -> str:
    heading, sample = chooser.headings[column], chooser.sample
    if heading.unit and heading.unit.quantity is not Quantity.LENGTH:
        return f"it is in {heading.unit.name}"
    known = sample.known(column)
    if len(known) and not evidence.typically_within(known, evidence.ELEVATIONS):
        return f"it holds values of about {np.median(known):,.0f}"
    if heading.key == "z" and other_xy(chooser):
        return "the X and Y beside it are no coordinates"
    if heading.remarks.says(_ABOVE_GROUND):
        return "the file says that it is above the ground. To use it, set CLEARANCE_FIELD"
    if heading.remarks.says(_OF_GROUND) and chooser.named("clearance"):
        return "the file says that it is the ground's"
    for ground in chooser.named("ground")[:1]:
        sensor, surface = sample.together(column, ground)
        if len(sensor) >= ENOUGH and np.median(surface - sensor) > _CLEARANCES[1] / 10:
            below = f"it lies below {chooser.quoted(ground)}"
            return f"{below}. If it is the height above ground, set CLEARANCE_FIELD"
    return ""


def _check_heights(chooser: Chooser) -> None:
    """The user's own choices, too: a wrong height goes straight into every depth."""
    sample, taken = chooser.sample, chooser.taken
    limits = {"elevation": evidence.ELEVATIONS, "clearance": (0.0, evidence.ELEVATIONS[1])}
    for role, within in limits.items():
        if (column := taken.get(role)) is None or not len(known := sample.known(column)):
            continue
        if not evidence.typically_within(known, within):
            cause = f"{chooser.quoted(column)} holds values of about {np.median(known):,.0f}"
            raise chooser.refusal(f"{cause}, which cannot be the {role} in metres", role)
    if "clearance" not in taken:
        for column in chooser.named("clearance", lambda c: len(sample.known(c)) > 0)[:1]:
            chooser.notes.append(
                f"{chooser.quoted(column)} puts the sensor about "
                f"{np.median(sample.known(column)):,.0f} m above the ground. Give the estimators "
                "that HEIGHT, or set CLEARANCE_FIELD to keep it for each reading."
            )
