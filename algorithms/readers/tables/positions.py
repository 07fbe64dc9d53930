"""Finds the columns that say where each reading is."""

from __future__ import annotations

import re

import numpy as np

from ...errors import PlumblineError
from . import evidence
from .chooser import Chooser
from .degrees import holds_sides
from .headings import plain_name
from .sample import ENOUGH

_PAIRS = {"degrees": ("longitude", "latitude"), "map": ("easting", "northing"), "xy": ("x", "y")}
_PARTS = {
    "minutes": "(?:lat|lon|long|latitude|longitude)?(?:m|mm|min|mins|minutes?)",
    "seconds": "(?:lat|lon|long|latitude|longitude)?(?:s|ss|sec|secs|seconds?)",
}
_SAME_PLACE = 0.25  # of a step between readings
_FAR_FROM_ORIGIN = 10_000.0  # as a map's coordinates are, and elevations or line numbers are not
_MOST_PAIRS = 30  # of unnamed columns that are tried


def find_position(chooser: Chooser, geographic: bool | None, unnamed: bool) -> None:
    """Take "x" and "y", with any columns of minutes, seconds and sides; or else "distance".

    `geographic` says whether the CRS is in degrees; None if there is no CRS.
    """
    taken = chooser.taken
    if "distance" in taken:
        return
    if unnamed and not ("x" in taken or "y" in taken):
        _by_place(chooser)
    elif not ("x" in taken and "y" in taken):
        _by_name(chooser, geographic)
    for axis in {"x", "y"} & set(taken):
        _parts_of_angle(chooser, axis)


def in_degrees(chooser: Chooser) -> bool:
    """Whether X and Y are named, or written, as longitude and latitude."""
    x, y = chooser.taken.get("x"), chooser.taken.get("y")
    if x is None or y is None:
        return False
    ranks = chooser.headings[x].rank("longitude"), chooser.headings[y].rank("latitude")
    written = any(re.search("[°º]", text) for text in chooser.sample.texts(x)[:ENOUGH])
    return None not in ranks or written


def other_xy(chooser: Chooser) -> bool:
    """Whether columns named X and Y are something else, so that a Z beside them is no height."""
    x, y = (chooser.named(axis) for axis in "xy")
    across, up = map(chooser.taken.get, "xy")
    if not (x and y) or across is None or up is None:
        return False
    table = chooser.sample.together(x[0], y[0], across, up)
    return not evidence.follow(*table)


def _by_name(chooser: Chooser, geographic: bool | None) -> None:
    order = ["map", "xy", "degrees"] if geographic is False else ["degrees", "map", "xy"]
    if geographic:
        order = ["degrees", "xy", "map"]
    found = {
        pair: [_candidates(chooser, *each) for each in zip("xy", _PAIRS[pair])] for pair in order
    }
    found = {pair: both for pair, both in found.items() if all(both)}
    for pair in {"map", "xy"} & set(found):
        (x, *_), (y, *_) = found[pair]
        if cause := _why_no_position(chooser, x, y, found.get("degrees")):
            del found[pair]
            if not found:
                raise chooser.refusal(cause, "x", "y")
    both = next(iter(found.values()), None) or [
        next(filter(None, (_candidates(chooser, axis, _PAIRS[p][i]) for p in order)), [])
        for i, axis in enumerate("xy")
    ]
    if all(both):
        step = _usual_step(chooser, both[0][0], both[1][0])
        for axis, columns in zip("xy", both):
            chooser.taken[axis] = chooser.single(axis, columns, _SAME_PLACE * step)
    elif not both[1] and "x" not in chooser.taken and (along := _distances(chooser)):
        chooser.taken["distance"] = chooser.single("distance", along)
    else:
        missing = [axis for axis, columns in zip("xy", both) if not columns]
        raise chooser.refusal(f"No column has a usual name for {missing[0].upper()}", *missing)


def _candidates(chooser: Chooser, axis: str, kind: str) -> list[int]:
    if (chosen := chooser.taken.get(axis)) is not None:
        return [chosen]
    sample = chooser.sample
    named = chooser.named(kind, lambda column: not holds_sides(sample.texts(column)))
    # A local grid may have one coordinate at 0 all along. Otherwise an empty column is unused.
    filled = [column for column in named if not sample.is_empty(column)]
    if filled or (kind in _PAIRS["degrees"] and not _alone(chooser)):
        moving = [column for column in filled if len(np.unique(sample.known(column))) > 1]
        return moving or filled
    return named


def _alone(chooser: Chooser) -> bool:
    return not (chooser.named("easting") or chooser.named("x"))


def _why_no_position(chooser: Chooser, x: int, y: int, degrees: list[list[int]] | None) -> str:
    sample, both = chooser.sample, chooser.listed([x, y])
    if degrees and {x, y}.isdisjoint(degrees[0] + degrees[1]):
        table = sample.together(x, y, degrees[0][0], degrees[1][0])
        if evidence.look_like_degrees(*table[2:]) and not evidence.follow(*table):
            return f"{both} do not follow the longitude and latitude"
    heights = [column for column in chooser.free() if chooser.headings[column].key == "z"]
    for total in chooser.named("value") if heights else ():
        if evidence.are_components(*sample.together(x, y, heights[0], total)):
            return f"{both} are components of the field, and no coordinates"
    return ""


def _usual_step(chooser: Chooser, x: int, y: int) -> float:
    steps = np.hypot(*np.diff(chooser.sample.together(x, y)))
    return float(np.median(steps[steps > 0])) if steps.any() else 0.0


def _distances(chooser: Chooser) -> list[int]:
    def measures(column: int) -> bool:
        known = chooser.sample.known(column)
        counts = chooser.headings[column].rank("distance") == 2 and len(known) > 1
        return len(known) > 0 and not (counts and np.median(np.abs(np.diff(known))) <= 1)

    return chooser.named("distance", measures)


def _by_place(chooser: Chooser) -> None:
    """With no names, X and Y come first, unless the values show that others could be."""
    sample, width = chooser.sample, len(chooser.headings)
    if width == 2:
        chooser.taken["distance"] = 0
        chooser.warnings.append("No column is named, so the first is taken as the distance.")
        return
    free = set(chooser.free())
    pairs = [i for i in range(min(width - 1, _MOST_PAIRS)) if {i, i + 1} <= free]
    steady = [i for i in pairs if evidence.moves_steadily(*sample.together(i, i + 1))]
    first = sample.known(0)
    counts = (
        len(first) > 0 and (first % 1 == 0).all() and np.abs(first).max() < 10 * _FAR_FROM_ORIGIN
    )
    alternatives = [i for i in steady if i and width > 3 and (counts or _on_a_map(chooser, i))]
    if 0 in steady and (first % 1).any() and _on_a_map(chooser, 0):
        alternatives = [i for i in alternatives if _far_from_origin(chooser, i)]
    if alternatives or 0 not in pairs or len(sample) >= ENOUGH > 2 * sample.together(0, 1).shape[1]:
        likely = [i for i in steady if _on_a_map(chooser, i)] or steady
        choices = " or ".join(f"{i + 1} and {i + 2}" for i in likely[:4])
        raise chooser.refusal(
            "The file names no columns"
            + f", and X and Y could be {choices}" * bool(steady)
            + ". If it is ASEG-GDF2, put its .dfn file beside it",
            *("x", "y") + ("value",) * ("value" not in chooser.taken),
        )
    chooser.taken.update(x=0, y=1)
    swappable = evidence.look_like_degrees(*sample.together(1, 0))
    chooser.warnings.append(
        "No column is named as X or Y, so the first two are taken as those."
        + " If the latitude comes first, set X_FIELD=2 and Y_FIELD=1." * swappable
    )


def _on_a_map(chooser: Chooser, first: int) -> bool:
    table = chooser.sample.together(first, first + 1)
    in_degrees = evidence.look_like_degrees(*table) or evidence.look_like_degrees(*table[::-1])
    return in_degrees or _far_from_origin(chooser, first)


def _far_from_origin(chooser: Chooser, first: int) -> bool:
    table = chooser.sample.together(first, first + 1)
    return bool((np.abs(np.median(table, axis=1)) > _FAR_FROM_ORIGIN).all())


def _parts_of_angle(chooser: Chooser, axis: str) -> None:
    """Minutes, seconds and the hemisphere may follow the degrees in columns of their own."""
    column, sample, free = chooser.taken[axis], chooser.sample, chooser.free()
    if column is None:
        return
    for part, pattern in _PARTS.items():
        whole = not (sample.known(column) % 1).any()
        if not whole or column + 1 not in free:
            break
        if not re.fullmatch(pattern, plain_name(chooser.headings[column + 1].name)):
            break
        column = chooser.taken[f"{axis} {part}"] = column + 1
        if (np.abs(sample.known(column)) > 60).any():
            raise PlumblineError(f"{chooser.quoted(column)} has over 60 {part}. Correct the file.")
    angle = chooser.headings[chooser.taken[axis] or 0].rank(_PAIRS["degrees"][axis == "y"])
    if angle is not None and column + 1 in free and holds_sides(sample.texts(column + 1)):
        chooser.taken[f"{axis} side"] = column + 1
