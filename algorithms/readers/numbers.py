"""Numbers as people write them: decimal commas, grouped thousands and many kinds of dummy."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence

import numpy as np

from ..errors import PlumblineError

_NODATA = frozenset(
    ("", "-", "--", ".", "?", "na", "n/a", "n.a.", "nan", "null", "none", "nodata", "#n/a", "\\n")
)
_SIGNS = str.maketrans("−–‐", "---")
_SPACED = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?!\d))")
_NUMBER = {
    mark: re.compile(
        rf"[-+]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{other}]\d{{3}})+)(?:[{mark}]\d*)?|[{mark}]\d+)"
        r"(?:[eEdD][-+]?\d+)?"
    )
    for mark, other in ((".", ","), (",", "."))
}
_TIME = re.compile(
    r"(?:(\d{4})[-/](\d\d?)[-/](\d\d?)[T ])?(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d{1,9})?))?Z?"
)


def _tidy(cell: str) -> str:
    return _SPACED.sub("", cell.strip().strip("\"'").strip().translate(_SIGNS))


def _marks(cell: str) -> str:
    """The decimal marks with which a tidy cell is a number: "1,234" has both, and a word none."""
    return "".join(mark for mark, number in _NUMBER.items() if number.fullmatch(cell))


def is_number(cell: str) -> bool:
    return bool(_marks(_tidy(cell)))


def is_nodata(cell: str) -> bool:
    return _tidy(cell).strip("*").casefold() in _NODATA


def lenient_number(cell: str, usual_mark: str | None = None) -> float:
    """For a first look at a column: NaN for all that is no number, and never an error."""
    tidy = _tidy(cell)
    marks = _marks(tidy)
    return _parsed(tidy, marks if len(marks) == 1 else usual_mark or ".") if marks else math.nan


def _parsed(tidy: str, decimal: str) -> float:
    digits = tidy.replace("," if decimal == "." else ".", "").replace(",", ".")
    return float(digits.lower().replace("d", "e"))


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The decimal marks that some of `cells` show beyond doubt."""
    return {marks for cell in cells if len(marks := _marks(_tidy(cell))) == 1}


class OrderReader:
    """Reads a column of numbers, or of times such as 13:05:07.2 and 2020-01-31T13:05:07."""

    def __init__(self, name: str, usual_mark: str | None) -> None:
        self._numbers = NumberReader(name, usual_mark=usual_mark)

    def read(self, cells: Sequence[str], rows: Sequence[int]) -> np.ndarray:
        times = [_TIME.fullmatch(cell.strip()) for cell in cells]
        others = ["" if time else cell for time, cell in zip(times, cells)]
        numbers = self._numbers.read(others, rows)
        for row, time in enumerate(times):
            for part, count in zip(time.groups("0"), (0, 12, 31, 24, 60, 60)) if time else ():
                earlier = numbers[row] * count if count else 0
                numbers[row] = earlier + float(part.replace(",", "."))
        return numbers


class NumberReader:
    """Reads one column in batches, and refuses what could mean two numbers."""

    def __init__(self, name: str, row_word: str = "Row", usual_mark: str | None = None) -> None:
        """`usual_mark` is the decimal mark to take where the column itself does not show one."""
        self._name, self._row_word, self._usual_mark = name, row_word, usual_mark
        self._mark: str | None = None

    def read(self, cells: Sequence[str], rows: Sequence[int]) -> np.ndarray:
        """The numbers, with NaN for no-data. `rows` say where each cell is, for messages."""
        text = "\0".join(cells)
        if self._mark is None and ("," in text or ("." in text and self._usual_mark != ".")):
            shown = (_marks(_tidy(cell)) for cell in cells if "," in cell or "." in cell)
            self._mark = next((marks for marks in shown if len(marks) == 1), None)
        mark = self._mark or self._usual_mark
        plain: Sequence[str] = cells
        if mark == ",":  # swapped, so that `float` refuses a point
            plain = text.replace(".", "!").replace(",", ".").split("\0")
        if "_" in text or len(plain) != len(cells):  # `float` would read 1_0 as 10
            plain = ["!"] * len(cells)
        try:
            return np.array(list(map(float, plain)))
        except ValueError:
            return np.array([self._one(*each, mark) for each in zip(plain, cells, rows)])

    def _one(self, plain: str, cell: str, row: int, mark: str | None) -> float:
        try:
            return float(plain)
        except ValueError:
            tidy = _tidy(cell)
        marks = _marks(tidy)
        if not marks and is_nodata(tidy):
            return math.nan
        where = f"{self._row_word} {row}: “{cell.strip()[:40]}” in “{self._name}”"
        if not marks:
            touching = " If it is several that touch, set WIDTHS." * (tidy.count(".") > 1)
            raise PlumblineError(
                f"{where} is not a number. Correct it, or choose another column.{touching}"
            )
        if mark is None and len(marks) == 2 and "," in tidy:
            raise PlumblineError(
                f"{where} is ambiguous: its comma may mark decimals or thousands. "
                "Import the file with DECIMAL set, or save it with decimal points."
            )
        if len(marks) == 1 and self._mark not in (None, marks):
            raise PlumblineError(
                f"{where} has another decimal mark than the rows above. Use one mark throughout."
            )
        return _parsed(tidy, marks if len(marks) == 1 else mark or ".")
