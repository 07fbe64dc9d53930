"""What GDAL ignores in the header of a Grid eXchange File (.gxf): its place, scale and units."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from itertools import chain, dropwhile, islice
from pathlib import Path

from ..errors import PlumblineError
from .geosoft_grid import corner_geotransform, damaged
from .numbers import lenient_number
from .text import TextFile, short_text
from .units import Unit, parse_unit

_BY_ROWS = (1, -2, 3, -4)  # the values of #SENSE that GDAL reads, and turns north up
_MOST_DIGITS = 20  # of a compressed value, as in GDAL


@dataclass(frozen=True)
class GxfHeader:
    geotransform: tuple[float, ...]
    metres_per_unit: float  # of the coordinates; 1 if they are in degrees
    scaling: tuple[float, float]  # the scale and offset that GDAL has not applied
    unit: Unit | None  # of the values


def read_gxf_header(path: Path) -> GxfHeader:
    text = re.split(r"(?im)^#GRID\b", short_text(path).replace("\r", "\n"), maxsplit=1)[0]
    found = re.findall(r"(?m)^#(\w{4})\w*[ \t]*\n+([^#\n].*)", text)  # four letters tell a keyword
    entries = {key.upper(): re.findall(r'"[^"]*"|[^\s,]+', row) for key, row in found}

    def number(keyword: str, default: float, place: int = 0) -> float:
        cells = entries.get(keyword[:4], [])
        value = lenient_number(cells[place]) if place < len(cells) else default
        if not math.isfinite(value):
            raise PlumblineError(f"#{keyword} in “{path.name}” is not a number. Correct it.")
        return value

    if (sense := number("SENSE", 1)) not in _BY_ROWS:
        raise PlumblineError(
            f"“{path.name}” has #SENSE {sense:g}, and only grids stored by horizontal rows can be "
            "read. Export it again with #SENSE 1."
        )
    promised = int(number("POINTS", 0) * number("ROWS", 0))
    if (
        count := _count_values(path, int(number("GTYPE", 0)))
    ) < promised:  # GDAL would make them up
        raise damaged(path, f"it has {count:,} values where its header promises {promised:,}")
    # Whatever the sense, the origin is the bottom left node, about which the grid is rotated.
    geotransform = corner_geotransform(
        complex(number("XORIGIN", 0), number("YORIGIN", 0)),
        (number("PTSEPARATION", 1), number("RWSEPARATION", 1)),
        int(number("ROWS", 1)),
        number("ROTATION", 0),
    )
    length = parse_unit("".join(entries.get("UNIT", [])[:1]))
    metres = number("UNIT_LENGTH", length.factor if length else 1, 1)
    in_degrees = "".join(entries.get("UNIT", [])).strip('"').lower().startswith("deg")
    scaling = number("TRANSFORM", 1), number("TRANSFORM", 0, 1)
    if metres <= 0 or not scaling[0]:
        raise PlumblineError(f"“{path.name}” has a scale or a unit of 0. Correct its header.")
    return GxfHeader(
        geotransform,
        1.0 if in_degrees else metres,
        (1.0, 0.0) if number("GTYPE", 0) else scaling,  # it does scale compressed values
        parse_unit(" ".join(entries.get("TRAN", [])[2:])),
    )


def _count_values(path: Path, digits: int) -> int:
    """`digits` is the length of a compressed value in base 90, or 0 for plain numbers."""
    whole = chain.from_iterable(TextFile(path).batches())
    rows = islice(dropwhile(lambda row: row[:5].upper() != "#GRID", whole), 1, None)
    if not 0 < digits <= _MOST_DIGITS:
        return sum(len(row.replace(",", " ").split()) for row in rows)
    text = "".join(row.strip() for row in rows)
    count = len(text) // digits
    # A run of one value is written as three: quotation marks, the run's length, and the value.
    for length in re.findall(f'"{{{digits}}}(.{{{digits}}}).{{{digits}}}', text):
        count += sum((ord(c) - ord("%")) * 90**n for n, c in enumerate(reversed(length))) - 3
    return count
