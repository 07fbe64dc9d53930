"""A column of drilled depths, read with the numbers, units and dummies of any other table."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..errors import PlumblineError
from ..sampling.nodata import FIELD_NODATA, nodata_rows
from .labels import Label
from .numbers import NumberReader, decimal_marks, is_number
from .units import Quantity, Unit, parse_unit

_DEEPEST = 20_000.0  # metres; anything more stands for no data
_NODATA = np.append(FIELD_NODATA, [999, 999.9, 999.99])
_FROM_SEA_LEVEL = (
    r"\w*elev\w*|alt|altitude|cot[ae]|\w*hohe|m?rl|(?:m|ft)?(?:[ab]?msl|[ab]sl|ahd)|navd|ngvd|"
    r"[am]?odn?|tvd ?ss|ss|sub ?sea|sea ?level"
)
_WITH_UNIT = re.compile(r"(.*\d)\s*([a-zA-Z. ]{1,12}|['′])")


@dataclass(frozen=True, eq=False)
class Depths:
    metres: np.ndarray
    flaws: dict[str, np.ndarray]  # the wells that cannot be used, by what they have
    notes: list[str]
    warnings: list[str]


def read_depths(cells: Sequence[str | float], name: str, alias: str = "") -> Depths:
    """The unit is a cell's own, as in "850 ft", or else that of the field's `name` or `alias`."""
    stated = _length(Label.parse(name).unit) or _length(Label.parse(alias).unit)
    parts = [_without_unit(cell) for cell in cells]
    marks = decimal_marks(cell for cell, _ in parts if isinstance(cell, str))
    mark = marks.pop() if len(marks) == 1 else None
    numbers = np.array([_number(cell, mark) for cell, _ in parts], float)
    unclear = np.isnan(numbers) & np.array([is_number(str(cell)) for cell, _ in parts], bool)
    rising, nodata = np.argsort(numbers), np.zeros(len(numbers), bool)
    nodata[rising[nodata_rows(numbers[rising], _NODATA)]] = True  # before a factor disguises them

    units = [unit or stated for _, unit in parts]
    metres = numbers * np.array([unit.factor if unit else 1.0 for unit in units])
    flaws = {
        "a depth such as 1,234, whose comma may mark decimals or thousands,": unclear,
        f"no depth: “{name}” is NULL or not a number": np.isnan(numbers),
        "a depth such as 9999 or −999, which stands for no data,": nodata,
        "a negative depth (give metres below the ground, and not an elevation)": metres < 0,
        f"a depth of over {_DEEPEST:,.0f} m": metres > _DEEPEST,
    }
    converted = sorted({unit.name for unit in units if unit and unit.factor != 1})
    notes = [f"The wells' depths are converted from {unit} to m." for unit in converted]
    warning = (
        f"“{name}” is named as measured from sea level, but is taken as the depth below the "
        "ground. If it is an elevation, the map is wrong: subtract it from the ground's first."
    )
    return Depths(metres, flaws, notes, [warning] * Label(f"{name} {alias}").says(_FROM_SEA_LEVEL))


def _length(unit: Unit | None) -> Unit | None:
    return unit if unit and unit.quantity is Quantity.LENGTH else None


def _without_unit(cell: str | float) -> tuple[str | float, Unit | None]:
    found = _WITH_UNIT.fullmatch(cell[:100]) if isinstance(cell, str) else None
    unit = _length(parse_unit("ft" if found[2] in "'′" else found[2])) if found else None
    return (found[1], unit) if found and unit else (cell, None)


def _number(cell: str | float, mark: str | None) -> float:
    """Logs hold remarks such as "dry" among their depths, so one bad cell is no refusal."""
    if not isinstance(cell, str):
        return cell
    try:
        return float(NumberReader("", usual_mark=mark).read([cell], [0])[0])
    except PlumblineError:
        return math.nan
