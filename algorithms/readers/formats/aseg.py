"""ASEG-GDF2: a .dat file of readings, whose .dfn gives their names, widths, units and nulls."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from ...errors import PlumblineError
from ..numbers import is_nodata, is_number, lenient_number
from ..tables.fixed_widths import MOST_COLUMNS, Splitter, cutter, field_format
from ..tables.headings import Heading
from ..tables.layout import Layout, split_row
from ..tables.preamble import unit_in
from ..text import LONGEST_ROW, beside, short_text
from ..units import parse_unit

_RECORD = re.compile(r"\s*DEFN[\s\d]*ST\s*=\s*\w+\s*,\s*RT\s*=\s*(\w*)\s*;(.*)", re.IGNORECASE)
_DATA = ("", "DATA")  # the types of record that hold readings
_ATTRIBUTE = r"\b{}\s{{0,9}}=\s{{0,9}}([^,:;]*)"
_TRIED_ROWS, _TRIED_CELLS = 50, 200  # enough to tell how the rows are divided
_MOST_FIT = 0.8  # share of those rows

_Field = tuple[Heading, int, str]  # with its width and the letter of its format


def data_file(path: Path) -> Path:
    """The readings, if the user chose their definition."""
    if path.suffix.lower() != ".dfn":
        return path
    if (data := beside(path, ".dat")) is None:
        raise PlumblineError(
            f"“{path.name}” only defines the columns of an ASEG-GDF2 survey, and "
            f"“{path.stem}.dat” is not beside it. Choose the file that holds the readings."
        )
    return data


def aseg_layout(path: Path, head: Sequence[str]) -> Layout | None:
    """None if the file has no definition, beside it or at its start."""
    own = [row for row in head if _RECORD.match(row)]
    # A table exported from the survey may well lie beside its definition.
    definition = None if own or path.suffix.lower() in (".csv", ".xyz") else beside(path, ".dfn")
    if not (own or definition):
        return None
    name = (definition or path).name
    text = short_text(definition) if definition else "\n".join(own)
    records = [
        (found[1].upper(), found[2]) for found in map(_RECORD.match, text.splitlines()) if found
    ]
    fields = _fields([body for kind, body in records if kind in _DATA], name)
    others = tuple({"COMM", "PROJ", "DEFN"} | {kind for kind, _ in records if kind not in _DATA})
    rows = [(i, row) for i, row in enumerate(head) if row.strip() and not row.startswith(others)]
    if not rows:
        raise PlumblineError(f"“{path.name}” has no readings, or none near its start.")
    said = [text, *(row for row in head if row.startswith(others))]
    said += [short_text(side) for end in (".met", ".des") if (side := beside(path, end))]
    preamble = re.sub("(?m)^(?:PROJ|COMM)", "", "\n".join(said))
    for each, plain in _ways(fields):
        split = partial(_without_end_mark, plain, len(each))
        tried = [row for _, row in rows[:_TRIED_ROWS]]
        if sum(_fits(split(row), each) for row in tried) >= _MOST_FIT * len(tried):
            headings = [heading for heading, _, _ in each]
            return Layout(split, headings, 0, preamble=preamble, other_records=others)
    raise PlumblineError(
        f"“{name}” defines {len(fields)} columns in {sum(width for _, width, _ in fields)} "
        f"characters, but row {rows[0][0] + 1} of “{path.name}” has {len(rows[0][1].split())} in "
        f"{len(rows[0][1])}. Use the .dfn that came with these readings."
    )


def _fields(bodies: Sequence[str], file: str) -> list[_Field]:
    fields: list[_Field] = []
    for part in (part for body in bodies for part in body.split(";")):
        name, _, rest = (text.strip() for text in part.partition(":"))
        form, _, attributes = rest.replace(",", ":", ":" not in rest).partition(":")
        if (parsed := field_format(form.partition(",")[0])) is None or not all(parsed):
            if re.fullmatch(r"[\w*-]+", name) and re.fullmatch(r"\s*\w{0,5}\d[\w.]*\s*", form):
                raise PlumblineError(
                    f"“{file}” gives “{name[:40]}” the format “{form[:20]}”, which is unknown. "
                    "Correct it to one such as F10.2 or I6."
                )
            continue  # END DEFN, or a remark that holds a semicolon
        count, width, letter = parsed
        if len(fields) + count > MOST_COLUMNS:
            raise PlumblineError(f"“{file}” defines over {MOST_COLUMNS:,} columns, the limit.")
        heading = _heading(name, f"{form.partition(',')[2]},{attributes}"[:1000])
        if count == 1:
            fields.append((heading, width, letter))
        else:
            each = replace(heading, long_name="")
            fields += [
                (replace(each, name=f"{name}[{n + 1}]"), width, letter) for n in range(count)
            ]
    if len(fields) < 2 or sum(width for _, width, _ in fields) > LONGEST_ROW:
        raise PlumblineError(
            f"“{file}” defines no readings as ASEG-GDF2 does, in rows of at most {LONGEST_ROW:,} "
            "characters. Copy it again, or move it away and choose the columns by number."
        )
    return fields


def _heading(name: str, attributes: str) -> Heading:
    def attribute(key: str) -> str:
        found = re.search(_ATTRIBUTE.format(key), attributes, re.IGNORECASE)
        return found[1].strip() if found else ""

    null = lenient_number(attribute("NULL"))
    words = re.sub(_ATTRIBUTE.format("(?:NULL|UNITS?)"), "", attributes, flags=re.IGNORECASE)
    unit = parse_unit(attribute("UNITS?")) or unit_in(words.strip(" ,:"))
    return Heading(name, unit, (null,) if null == null else (), attribute("NAME"), words)


def _ways(fields: list[_Field]) -> Iterator[tuple[list[_Field], Splitter]]:
    """The standard allows delimiters, and writers often leave out the record's type."""
    for each in (fields, fields[1:]) if fields[0][0].name.upper() == "RT" else (fields,):
        cut, total = cutter([width for _, width, _ in each]), sum(width for _, width, _ in each)
        yield each, partial(_whole_cells, cut, total * (each[-1][2] != "A"))
        filled = [field for field in each if field[2] != "X"]
        for delimiter in ("\t", ",", None):
            yield filled, partial(split_row, delimiter=delimiter)


def _without_end_mark(split: Splitter, count: int, row: str) -> list[str]:
    """Some writers close a row with a *, which is no dummy if the row is whole without it."""
    cells = split(row)
    if "*" not in row or not (mark := re.search(r"[ \t,]\*\s*$", row)):
        return cells
    surplus = len(cells) > count or len(cells[-1].split()) > 1
    return split(row[: mark.start()]) if surplus else cells


def _whole_cells(cut: Splitter, total: int, row: str) -> list[str]:
    """A row that stops within a number loses that cell, and so is refused as cut off."""
    cells = cut(row)
    if len(row) < total and row[-1:].strip() and cut(row + "0").count("") == cells.count(""):
        return cells[: len(cells) - cells.count("") - 1]
    return cells


def _fits(cells: Sequence[str], fields: Sequence[_Field]) -> bool:
    numeric = [cell for cell, field in zip(cells[:_TRIED_CELLS], fields) if field[2] in "IFEDG"]
    return len(cells) == len(fields) and all(
        len(cell.split()) < 2 and (is_number(cell) or is_nodata(cell)) for cell in numeric
    )
