"""The model files of GMT's `talwani2d`: a row `> DENSITY` for each body, then rows of `x z`.

`z` is positive down, and a density under 10 is in g/cm³. What GMT has no place for follows the
density as `name=value`, which it passes over.
"""

from __future__ import annotations

import json
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path

import numpy as np

from ...errors import PlumblineError
from ...modelling.body import (
    MOST_BODIES,
    MOST_IN_ALL,
    PROPERTIES,
    Body,
    parse_fixed,
    require_within_limits,
    unused_name,
)
from ...modelling.checks import FARTHEST
from ...modelling.polygons import without_repeats
from ..numbers import decimal_marks, is_number, lenient_number
from ..text import TextFile

_GRAMS_BELOW = 10.0  # GMT's own rule
_MOST_ROWS = 4 * (MOST_IN_ALL + MOST_BODIES)  # room for closed rings and repeated corners
_ITEM = re.compile(r'(\w+)=("(?:[^"\\]|\\.)*"|[^\s;]+)|-(L)("[^"]*"|\S+)')
_WORDS = re.compile(r"[^\W\d_]{2}|^[xX]\W+[zZ]\W*$")


def talwani_text(bodies: Sequence[Body]) -> str:
    rows = ["# x along the line and z down from elevation 0, in metres; densities in kg/m^3"]
    for body in bodies:
        density = body.density or 0.0
        density /= 1000 if abs(density) < _GRAMS_BELOW else 1
        items = [f"name={json.dumps(body.name)}"]
        items += [f"{n}={v:.10g}" for n in PROPERTIES[1:] if (v := getattr(body, n)) is not None]
        items += [f"fixed={body.fixed_text}"] * bool(body.fixed)
        rows.append(f"> {density:.10g} {' '.join(items)}")
        rows += [f"{corner.real:.4f} {0 - corner.imag:.4f}" for corner in body.corners]
    return "\n".join([*rows, ""])


def read_talwani(path: Path, metres: float = 1.0) -> list[Body]:
    """`metres` is the file's unit of length. Edges "at infinity" are brought to 1,500 km."""
    segments: list[tuple[str, str, list[list[float]]]] = []
    for where, row in _rows(path):
        if row.startswith(">"):
            segments.append((where, row[1:], []))
        elif segments and not (_WORDS.search(row) and not re.search(r"\d", row)):
            segments[-1][2].append(_corner(row, where))
        elif not segments and len(cells := _cells(row)) > 1 and all(map(is_number, cells)):
            raise PlumblineError(
                f"{where} has numbers before any body. Start each body with a row such as "
                "“> 300”, which gives its density contrast."
            )
    bodies: list[Body] = []
    for where, header, corners in segments:
        if corners:
            x, z = metres * np.transpose(corners)
            points = without_repeats(x.clip(-FARTHEST / 2, FARTHEST / 2) - 1j * z)
            body = replace(_rock(header, where), corners=tuple(points.tolist()))
            bodies.append(replace(body, name=body.name or unused_name("Body", bodies)))
    if not bodies:
        raise PlumblineError(
            f"“{path.name}” holds no body. Each needs a row such as “> 300”, then rows of x and z."
        )
    require_within_limits(bodies)
    return bodies


def _rows(path: Path) -> Iterator[tuple[str, str]]:
    """Each that is no comment, after its place for messages."""
    count = 0
    for number, row in enumerate(chain.from_iterable(TextFile(path).batches()), 1):
        row = row.strip(" \t\xa0,;")
        row = row[1:].removesuffix('"').replace('""', '"') if row.startswith('">') else row
        if row.strip('",; \t') and not row.lstrip('"').startswith("#"):
            if (count := count + 1) > _MOST_ROWS:
                raise PlumblineError(
                    f"“{path.name}” is too long: the limit is {MOST_BODIES} bodies with "
                    f"{MOST_IN_ALL:,} corners in all. Is it a model?"
                )
            yield f"Row {number} of “{path.name}”", row


def _cells(row: str) -> list[str]:
    """A comma parts cells, unless something else does."""
    row = row.partition("#")[0].strip()
    for parting in (r"\s*[;\t|]\s*", r'\s*,\s+|\s+,|(?<="),|,(?=")', r"\s+", ","):
        if len(cells := [cell for cell in re.split(parting, row) if cell]) > 1:
            break
    return cells


def _number(cell: str, where: str) -> float:
    if "," in cell and is_number(cell) and not decimal_marks([cell]):
        raise PlumblineError(
            f"{where}: the comma of “{cell[:40]}” may mark decimals or thousands. Write the number "
            "with a decimal point and no commas."
        )
    if not math.isfinite(value := lenient_number(cell)):
        raise PlumblineError(f"{where}: “{cell[:40]}” is not a number. Correct it.")
    return value


def _corner(row: str, where: str) -> list[float]:
    if len(cells := _cells(row)) != 2:
        raise PlumblineError(f"{where} is “{row[:40]}”. A corner needs just two numbers, x and z.")
    return [_number(cell, where) for cell in cells]


def _rock(header: str, where: str) -> Body:
    items = {(m[1] or m[3]).lower(): m[2] or m[4] for m in _ITEM.finditer(header)}
    first = _ITEM.sub("", header).replace(";", " ").strip(' \t,"').split()[:1]
    numbers: dict = {name: _number(items[name], where) for name in PROPERTIES if name in items}
    if first and re.search(r"\d", first[0]):
        density = _number(first[0].rstrip(","), where)
        if density or not {"suscept", "remanence"} & set(numbers):
            numbers["density"] = density * (1000 if abs(density) < _GRAMS_BELOW else 1)
    name = items.get("name") or items.get("l", "")
    try:
        name = json.loads(name) if name.startswith('"') else name
    except ValueError:
        name = name.strip('"')
    return Body(name, (), fixed=parse_fixed(items.get("fixed", "")), **numbers)
