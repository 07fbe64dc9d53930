"""Finds the column that holds the anomaly, among raw readings and their corrections."""

from __future__ import annotations

import re

from ...errors import PlumblineError
from ..units import Quantity
from . import evidence
from .chooser import Chooser
from .headings import NAMES, plain_name

_TERMS = (
    "boug(?:uer)?|freeair|fa|terr(?:ain)?|topo|tidal|tide|drift|lat(?:itude)?|eotvos|curv[a-z]*|"
    "di|diurnal|base|igrf|heading|temp|tilt|slab|atm[a-z]*|elev(?:ation)?|height|iso(?:static)?"
)
_CORRECTION = re.compile(
    f".*(?:correction|reduction|slab).*|.*(?:{_TERMS})corr?n?\\d*|corr?(?:{_TERMS})|corr?|[bt]c|"
    "(?:mag)?(?:diurnal|igrf|base(?:mag|station)?|eotvos|tide|drift|regional)"
)
_OBSERVED = re.compile(
    "g?(?:obs|observed|abs|absolute|normal|theor[a-z]*)(?:g|grav|gravity)?|gra(?:v|vity)?obs"
)
_COUNTER = re.compile(
    "fid|fiducial|id|no|index|station|stn|time|date|unnamed0|heading|course|speed|sats?|temp|"
    ".*(?:depth|error|(?<!t)err|stddev|sd|quality)|"
)
_METER = re.compile("(?:corr?|raw)grav")
_DIAL = (1_000.0, 10_000.0)  # mGal: what a relative gravimeter reads, and no anomaly reaches
_FIELDS = (Quantity.GRAVITY, Quantity.MAGNETIC)
_RAW = 2  # the rank of names that speak of no processing
_MOST_LOOKED_AT = 200  # columns


def find_anomaly(chooser: Chooser) -> None:
    if (column := chooser.taken.get("value")) is None:
        try:
            column = _by_name(chooser)
        except PlumblineError:
            if (column := _last_resort(chooser)) is None:
                raise
        chooser.taken["value"] = column
    if what := _something_else(chooser, column):
        chooser.warnings.append(
            f"{chooser.quoted(column)} is {what}, not a Bouguer or total-field anomaly. Sources "
            "found in it can be false, or at the wrong depth."
        )
    heading, known = chooser.headings[column], chooser.sample.known(column)
    reading = heading.label.kind is Quantity.GRAVITY and evidence.typically_within(known, _DIAL)
    if reading or _METER.fullmatch(heading.key):
        chooser.warnings.append(
            f"{chooser.quoted(column)} is a gravimeter's reading. Unless the ground is level, "
            "reduce it to a Bouguer anomaly first: every hill would be a source."
        )


def _by_name(chooser: Chooser) -> int:
    def usable(column: int) -> bool:
        return not chooser.sample.is_empty(column) and not _something_else(chooser, column)

    best = chooser.named("value", usable)
    if not best:
        return _only_one_left(chooser)
    ranks = {column: chooser.headings[column].rank("value") for column in chooser.free()}
    named = [column for column, rank in ranks.items() if rank is not None][:_MOST_LOOKED_AT]
    lesser = [column for column in named if column not in best and usable(column)]
    alternatives = [column for column in lesser if _is_candidate(chooser, best[0], column)]
    column = chooser.single("value", sorted(best + alternatives), 0.0)
    if lesser and not alternatives:
        chooser.notes.append(f"{chooser.quoted(column)} is preferred to {chooser.listed(lesser)}.")
    return column


def _is_candidate(chooser: Chooser, best: int, other: int) -> bool:
    """Another kind of field is; so is a raw channel, unless the "corrected" one follows it."""
    first, second = chooser.headings[best], chooser.headings[other]
    if {first.label.kind, second.label.kind} == set(_FIELDS):
        return True
    if first.rank("value") == _RAW - 1:
        return not evidence.are_versions(*chooser.sample.together(best, other))
    return False


def _only_one_left(chooser: Chooser) -> int:
    """The value column when its name is unusual, or is the Z of X, Y, Z."""
    headings, sample = chooser.headings, chooser.sample
    free = [c for c in chooser.free()[:_MOST_LOOKED_AT] if not _COUNTER.fullmatch(headings[c].key)]
    if len(chooser.free()) == 1 and not headings[chooser.free()[0]].name:
        return chooser.free()[0]
    named = chooser.named("value")
    free = [column for column in free if not sample.is_empty(column)]
    others = {column: what for column in free if (what := _something_else(chooser, column))}
    left = [
        column
        for column in free
        if column not in others and all(headings[column].rank(kind) is None for kind in NAMES)
    ]
    fields = [column for column in left if headings[column].label.kind in _FIELDS]
    plain = [c for c in left if headings[c].unit is None]
    lone = plain or [c for c in free if headings[c].key == "z" and c not in others]
    if len(left := fields or (lone if not (others or named) else [])) == 1:
        return left[0]
    if not left and len(named) == 1 and named[0] not in others and len(sample.known(named[0])):
        return named[0]  # all 0
    causes = [f"{chooser.quoted(column)} is {what}" for column, what in others.items()][:4]
    causes += [f"{chooser.quoted(column)} is empty" for column in named if sample.is_empty(column)]
    if causes and not (left or plain):
        cause = f"No column holds a Bouguer or total-field anomaly: {'; '.join(causes)}"
    elif fields:
        cause = f"The columns {chooser.listed(fields)} could each be the value"
    else:
        cause = "; ".join(["No column has a usual name for the anomaly", *causes])
    raise chooser.refusal(cause, "value")


def _last_resort(chooser: Chooser) -> int | None:
    """The one column that could be meant, however doubtful, unless its values rule it out."""
    headings, free = chooser.headings, chooser.free()[:_MOST_LOOKED_AT]
    data = [column for column in free if not _COUNTER.fullmatch(headings[column].key)]
    roles = [kind for kind in NAMES if kind not in ("value", "sensor")]
    left = [c for c in data if all(headings[c].rank(kind) is None for kind in roles)]
    left = left or [column for column in data if headings[column].key == "z"]
    if len(found := chooser.plainest("value", free) or left) != 1:
        return None
    if chooser.sample.is_empty(found[0]) or _height_of_correction(chooser, found[0]) is not None:
        return None
    alternatives = [column for column in left if headings[column].rank("value") is not None]
    return chooser.prefer("value", found[0], alternatives)


def _something_else(chooser: Chooser, column: int) -> str:
    """What the column is, if its name, its unit or its values show that it is no anomaly."""
    heading, sample = chooser.headings[column], chooser.sample
    name = heading.key if heading.key != "cor" else plain_name(heading.name)  # as in "cor-nT"
    meaning = plain_name(heading.long_name)
    if _CORRECTION.fullmatch(name) or re.fullmatch(f"(?:{_TERMS})correction", meaning):
        return "a correction"
    if heading.remarks.free_air:
        return "a free-air anomaly"
    if heading.label.derivative and heading.label.kind is not Quantity.ANGLE:
        return "a derivative"
    if heading.unit and heading.unit.quantity not in _FIELDS:
        return f"in {heading.unit.name}" if heading.rank("value") is not None else ""
    known = sample.known(column)
    observed = evidence.typically_within(known, evidence.OBSERVED_GRAVITY)
    if (_OBSERVED.fullmatch(name) and heading.label.kind is not Quantity.MAGNETIC) or observed:
        return "observed gravity"
    if (height := _height_of_correction(chooser, column)) is not None:
        return f"a correction, in proportion to {chooser.quoted(height)}"
    return ""


def _height_of_correction(chooser: Chooser, column: int) -> int | None:
    """The column of elevations that this one is a multiple of, as a slab's attraction is."""
    if chooser.headings[column].label.kind is Quantity.GRAVITY:
        for height in chooser.named("elevation"):
            if evidence.is_height_correction(*chooser.sample.together(column, height)):
                return height
    return None
