"""Longitudes and latitudes in degrees, minutes and seconds, however they are written."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from ...errors import PlumblineError
from ..numbers import NumberReader, is_nodata

_PART = r"(\d{1,9}(?:[.,]\d{1,15})?)"
_ANGLE = re.compile(
    rf"([NSEW]?) ?([-+−]?){_PART}"
    rf"(?:(?: ?[°º˚d:] ?|[ -]){_PART}(?:(?: ?['′’m:] ?|[ -]){_PART})?)?"
    r"(?: ?(?:[°º˚′’″”]|'{1,2}|\"{1,2}|(?<=\d)[dms](?= ?[NSEW]?$)))? ?([NSEWnew]?)"
)
# In a row that spaces divide, these belong together.
_SYMBOLS = r"-?\d{1,3}[°º] ?\d\d?(?:\.\d+)?['′](?: ?[\d.]{1,12}(?:[\"″]|''))?"
_BARE = r"\d{1,3} \d\d?(?: \d\d?)?(?:\.\d+)?"
SPACED_ANGLE = rf"(?:[NSEW] ?{_SYMBOLS}|{_SYMBOLS}(?: ?[NSEW])?|{_BARE} ?[NSEW])(?!\S)"
_PEG = re.compile(r"\d[NSEW]\s*$")
_LONGEST = 40  # characters of an angle
_MANY_SECONDS = 25  # distinct ones; so many never stay under 60 by chance


def parse_angle(cell: str) -> float | None:
    """The degrees in a cell such as 54°08'53.2"N, 54:08.886 or W 14.98; None if it is not one."""
    if len(cell) > 2 * _LONGEST or not (found := _ANGLE.fullmatch(" ".join(cell.split()))):
        return None
    before, sign, *texts, after = found.groups()
    parts = [float(text.replace(",", ".")) for text in texts if text]
    whole = all(part.is_integer() for part in parts[:-1])
    if not whole or any(part > 60 for part in parts[1:]) or (before and after):
        return None
    degrees = sum(part / 60**place for place, part in enumerate(parts))
    return -degrees if sign in ("-", "−") or (before or after).upper() in ("S", "W") else degrees


def is_marked_angle(cell: str) -> bool:
    """Whether it can only be an angle, and not a time or a plain number."""
    return bool(re.search("[°º˚dNSEW]", cell)) and parse_angle(cell) is not None


class AngleReader:
    """As `NumberReader`, for a column of longitudes or latitudes."""

    def __init__(self, name: str, usual_mark: str | None) -> None:
        self._name, self._numbers = name, NumberReader(name, usual_mark=usual_mark)

    def read(self, cells: Sequence[str], rows: Sequence[int]) -> np.ndarray:
        if "d" not in "".join(cells):  # 54d08 would pass for a number with an exponent
            with suppress(PlumblineError):
                return self._numbers.read(cells, rows)
        return np.array([self._one(cell, row) for cell, row in zip(cells, rows)])

    def _one(self, cell: str, row: int) -> float:
        if (angle := parse_angle(cell)) is not None:
            return angle
        try:
            return float(self._numbers.read([cell], [row])[0])
        except PlumblineError:
            raise PlumblineError(
                f"Row {row}: “{cell.strip()[:_LONGEST]}” in “{self._name}” is not an angle, such "
                "as 54.148 or 54°08'53\"N. Correct it, or choose another column."
            ) from None


class SideReader:
    """Reads a column of N, S, E and W as 1 and −1."""

    def read(self, cells: Sequence[str], rows: Sequence[int]) -> np.ndarray:
        sides = {"N": 1.0, "E": 1.0, "S": -1.0, "W": -1.0}
        return np.array([sides.get(cell.strip().upper(), math.nan) for cell in cells])


class PegReader(NumberReader):
    """Reads distances that may end in a side of the baseline, as in 250N or 75W."""

    def read(self, cells: Sequence[str], rows: Sequence[int]) -> np.ndarray:
        bare = [cell.strip().rstrip("NSEW") if _PEG.search(cell[-40:]) else cell for cell in cells]
        sides = [
            -1 if own != cell and cell.strip()[-1] in "SW" else 1 for own, cell in zip(bare, cells)
        ]
        return super().read(bare, rows) * sides


def holds_sides(cells: Sequence[str]) -> bool:
    letters = {cell.strip().upper() for cell in set(cells) if not is_nodata(cell)}
    return bool(letters) and (letters <= {"N", "S"} or letters <= {"E", "W"})


def unpacked(
    longitude: np.ndarray, latitude: np.ndarray, stated: bool
) -> tuple[np.ndarray, np.ndarray, str] | None:
    """Degrees from numbers that run their minutes and seconds together, and how they did.

    None if they do not. `stated` says that the columns' names speak of minutes and seconds.
    """
    known = np.isfinite(longitude) & np.isfinite(latitude) & (longitude != 0) & (latitude != 0)
    if not known.any():
        return None
    both = np.abs([longitude[known], latitude[known]])
    across, up = np.median(both, axis=1)
    if across <= 360 and up <= 90:
        form, shift, places = "DD.MMSS", 1e4, 2
    elif across <= 36_000 and up <= 9_000:
        form, shift, places = "DDMM.MM", 1.0, 1
    elif across <= 3_600_000 and up <= 900_000:
        form, shift, places = "DDMMSS", 1.0, 2
    else:
        return None
    packed = np.round(both * shift, 6)
    if (packed % 100 > 60).any() or (places > 1 and (packed // 100 % 100 >= 60).any()):
        return None
    if shift > 1 and not (stated or any(map(_skips_sixty_to_a_hundred, packed))):
        return None

    def degrees(numbers: np.ndarray) -> np.ndarray:
        rest, angle = np.round(np.abs(numbers) * shift, 6), np.zeros(len(numbers))
        for _ in range(places):
            with np.errstate(invalid="ignore"):  # numpy 1.20 warns of NaN
                rest, part = np.divmod(rest, 100)
            angle = (angle + part) / 60
        return np.copysign(rest + angle, numbers)

    return degrees(longitude), degrees(latitude), form


def _skips_sixty_to_a_hundred(packed: np.ndarray) -> bool:
    """Whether the seconds fill 0 to 60 over several minutes, as decimals would fill 0 to 100."""
    return len(np.unique(packed // 100)) > 2 and len(np.unique(packed % 100 // 1)) > _MANY_SECONDS
