"""Columns that mark readings as bad."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from ..numbers import is_nodata, lenient_number
from ..units import Quantity
from .chooser import Chooser
from .headings import Heading

FLAG = "flag "  # starts the role of each such column
_KINDS = ("valid", "invalid", "quality code", "flag")
_WORDS = {
    **dict.fromkeys(("false", "f", "no", "n"), 0.0),
    **dict.fromkeys(("true", "t", "yes", "y"), 1.0),
}
_BAD_WORDS = ("bad", "invalid", "reject", "rejected", "fail", "failed")
_BAD_CODES = (4, 5, 6)  # MGD77's: bad, and suspected by the contributor or by the data centre
_OTHER_FIELD = {Quantity.GRAVITY: "mag|tmi", Quantity.MAGNETIC: "gra"}
_MOST_FLAGS = 8  # columns


def find_flags(chooser: Chooser) -> None:
    """Takes those that speak of the chosen anomaly, and not of another field or sensor."""
    value = chooser.headings[chooser.taken["value"] or 0]
    other = _OTHER_FIELD.get(value.label.kind) if value.label.kind else None
    channel = re.findall(r"\d+", value.key)
    for column in [column for kind in _KINDS for column in chooser.named(kind)][:_MOST_FLAGS]:
        key = chooser.headings[column].key
        own = re.findall(r"\d+", key)
        if not (other and re.match(other, key)) and (own == channel or not (own and channel)):
            chooser.taken[f"{FLAG}{column}"] = column


class FlagReader:
    """Reads 1 for a bad reading, NaN for a mark whose meaning is unknown, and otherwise 0."""

    def __init__(self, heading: Heading) -> None:
        self._kind = next(kind for kind in _KINDS if heading.rank(kind) is not None)

    def read(self, cells: Sequence[str], rows: Sequence[int]) -> np.ndarray:
        meanings = {cell: self._meaning(cell.strip(' \t"').casefold()) for cell in set(cells)}
        return np.array([meanings[cell] for cell in cells], float)

    def _meaning(self, text: str) -> float:
        number = _WORDS.get(text, lenient_number(text))
        if text in _BAD_WORDS:
            return 1.0
        if self._kind == "flag":
            return 0.0 if number == 0 or is_nodata(text) or text in ("ok", "good") else np.nan
        if self._kind == "quality code":
            return number in _BAD_CODES
        return number == 0 if self._kind == "valid" else number > 0


def drop_flagged(values: np.ndarray, flags: np.ndarray, name: str) -> list[str]:
    """Clears the `values` that `flags` mark as bad, and says what it did."""
    known = np.isfinite(values)
    bad, unclear = known & (flags == 1), int((known & np.isnan(flags)).sum())
    count, half = int(bad.sum()), known.sum() / 2
    if count > half:  # then it may well mean something else
        return [f"“{name}” marks most readings as bad ({count:,}). They are kept: check them."]
    values[bad] = np.nan
    apart = min(unclear, int(known.sum()) - unclear - count)
    dropped = [f"Readings that “{name}” marks as bad are left out ({count:,})."]
    kept = [f"“{name}” sets {apart:,} readings apart. They are kept: remove them if they are bad."]
    return dropped * bool(count) + kept * bool(apart)
