"""What the rows around a table's header state of its columns: units, dummies and meanings."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..numbers import is_number
from ..units import Unit, parse_unit, split_unit
from .headings import Heading
from .markers import COMMENT_MARKS

_NULL = re.compile(
    r"\b(?:dumm(?:y|ies)|nulls?|no[ _-]?data|missing|blanks?|gap|fill)(?:[ _]?(?:values?|data))?"
    r"(?: (?:is|are))?[\s:=,;\"]{1,9}([-+]?\d{1,12}(?:\.\d{0,12})?(?:e[-+]?\d\d?)?)"
    r"(?![\w%.]| [a-z])",
    re.IGNORECASE,
)
_IN_UNIT = re.compile(r"\b(?:in|units?\s?[:=])\s?([^\s,;()]{2,20})", re.IGNORECASE)
_LONGEST = 300  # characters of a row that are looked at


def stated_headings(
    names: Sequence[str],
    header_rows: Sequence[str],
    ways_below: Sequence[Sequence[Sequence[str]]],
    above: Sequence[str],
) -> tuple[list[Heading], int]:
    """The headings, and how many rows under the header belong to it.

    `header_rows` start with the header. `ways_below` holds, for each row between it and the
    readings, the ways to split that row. `above` is all that comes before the readings.
    """
    units: list[Unit | None] = [None] * len(names)
    last = 0
    for offset, (row, ways) in enumerate(zip(header_rows[1:], ways_below) if any(names) else (), 1):
        if found := _units_row(names, header_rows[0], row, ways):
            units, last = found, offset * (offset == 1)
    rows = [row[:_LONGEST] for row in above]
    nulls = tuple({float(number) for row in rows for number in _NULL.findall(row)})
    meanings = _meanings([row for row in rows if row not in header_rows[:1]])
    headings = []
    for name, unit in zip(names, units):
        meaning = meanings.get(name.casefold(), "")
        unit = unit or split_unit(name)[1] or unit_in(meaning)
        headings.append(Heading(name, unit, nulls, description=meaning))
    return headings, last


def unit_in(description: str) -> Unit | None:
    """From words such as "altitude (ft)" or "altitude in feet above the sea"."""
    stated = (parse_unit(word) for word in _IN_UNIT.findall(description[:_LONGEST]))
    return split_unit(description)[1] or next(filter(None, stated), None)


def _units_row(
    names: Sequence[str], header: str, row: str, ways: Sequence[Sequence[str]]
) -> list[Unit | None] | None:
    for cells in ways:
        if len(cells) == len(names) and not any(map(is_number, cells)):
            units = [parse_unit(cell) for cell in cells]
            return units if any(units) else None
    # With spaces between them, columns that have no unit leave no cell: go by place.
    words = [(word, parse_unit(word[0])) for word in re.finditer(r"[^\s#!]+", row[:_LONGEST])]
    titles = [word for word in re.finditer(r"\S+", header) if word[0].lstrip(COMMENT_MARKS)]
    if len(titles) != len(names) or 2 * sum(bool(unit) for _, unit in words) <= len(words):
        return None
    units = [None] * len(names)
    for word, unit in words:
        over = [
            i for i, t in enumerate(titles) if t.start() < word.end() and word.start() < t.end()
        ]
        if unit and len(over) != 1:
            return None
        if unit:
            units[over[0]] = unit
    return units


def _meanings(rows: Sequence[str]) -> dict[str, str]:
    """From rows such as "/ ALT: radar altimeter (ft)", by their first word."""
    pattern = re.compile(rf"[\s{COMMENT_MARKS}]*(?:\d+[.:)]?\s+)?(\w+)(?:\s*[:=]|\s+-|\s\s|\t)(.+)")
    found = filter(None, map(pattern.match, rows))
    return {each[1].casefold(): each[2].strip() for each in found}
