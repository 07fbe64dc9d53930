"""Gathers the chosen columns from batches of rows, and deals with all that lies between them."""

from __future__ import annotations

import re
from array import array
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby, repeat
from typing import Protocol

import numpy as np

from ...errors import PlumblineError
from ..numbers import NumberReader, OrderReader, is_nodata
from ..readings import LineName, require_room
from .columns import Columns
from .degrees import AngleReader, PegReader, SideReader
from .flags import FLAG, FlagReader
from .headings import plain_name
from .layout import Layout, is_numeric
from .markers import (
    COMMENT_MARKS,
    SUMMARY_STARTS,
    Marker,
    is_comment,
    is_summary,
    line_marker,
    sure_marker,
)

_NAMING = ("line", "flight", "sensor")  # the roles of columns that hold no numbers
_MOST_STRAY_ROWS = 1_000  # more text than this is no table
_LAST_ROWS = 50  # kept to learn how many decimals each column has
_LEAST_ALIKE = 8  # cells; fewer may have equal decimals by chance
_MOST_LISTED = 5  # rows in a warning


class _Reader(Protocol):
    def read(self, cells: Sequence[str], rows: Sequence[int]) -> np.ndarray: ...


class Gatherer:
    def __init__(self, layout: Layout, columns: Columns, decimal: str | None, angles: bool) -> None:
        """`angles` says that X and Y may be written with minutes and seconds."""
        self._layout, self._roles = layout, columns.roles

        def reader(role: str, name: str) -> _Reader:
            if role.startswith(FLAG):
                return FlagReader(layout.headings[columns.roles[role]])
            if role == "order":
                return OrderReader(name, decimal)
            if role.endswith("side"):
                return SideReader()
            if angles and role in ("x", "y"):
                return AngleReader(name, decimal)
            return (PegReader if role == "distance" else NumberReader)(name, usual_mark=decimal)

        self._numbers = {
            role: (column, reader(role, layout.title(column)), array("d"))
            for role, column in self._roles.items()
            if role not in _NAMING
        }
        along = self._roles.get("distance", 0)
        self._position = self._roles.get("x", along), self._roles.get("y", along)
        self._header = [plain_name(name) for name in layout.names]
        self.lines = array("i")
        self.pauses = array("i")  # readings that follow an empty row, or one of text
        self._codes: dict[tuple[str | None, str, str, str], int] = {}
        self._marker: Marker = (None, "")
        self._segments = 0
        self._has_bare_markers = False
        self._strays: list[int] = []
        self._nodata_rows = self._commented_rows = 0
        self._last_cells: list[str] = []
        self._last_row_number = 0

    def add(self, rows: Sequence[str], first: int) -> None:
        """`first` is the number of the first of `rows` in the file, from 1."""
        layout, width, (x, y) = self._layout, len(self._header), self._position
        table: list[str] = []  # flat, as a list for each row would keep the garbage collector busy
        numbers: list[int] = []
        markers = []
        split, other_records = layout.split, layout.other_records
        odd = (*COMMENT_MARKS, ">", *SUMMARY_STARTS)
        for number, row in enumerate(rows, first):
            if other_records and row.startswith(other_records):
                continue
            cells = split(row)
            # Nearly every row passes this cheap test, and needs no closer look.
            usual = len(cells) == width and cells[x][-1:].isdigit() and cells[y][-1:].isdigit()
            if not usual or number <= layout.first_row or cells[0].lstrip().startswith(odd):
                if not self._is_reading(row, cells, number):
                    if (pause := len(self.lines) + len(numbers)) not in self.pauses[-1:]:
                        self.pauses.append(pause)
                    continue
                del cells[width:]
            table += cells
            numbers.append(number)
            markers.append(self._marker)
        if not table:
            return
        for column, reader, gathered in self._numbers.values():
            gathered.frombytes(reader.read(table[column::width], numbers).tobytes())
        naming = [
            table[self._roles[role] :: width] if role in self._roles else repeat("")
            for role in _NAMING
        ]
        for (marker, line, flight, sensor), run in groupby(zip(markers, *naming)):
            name = line if "line" in self._roles else marker[1]
            key = (marker[0], _name(name), _name(flight), _name(sensor))
            code = self._codes.setdefault(key, len(self._codes))
            self.lines.extend(code for _ in run)
        self._last_cells = (self._last_cells + table[-_LAST_ROWS * width :])[-_LAST_ROWS * width :]
        self._last_row_number = numbers[-1]
        require_room(len(self.lines), len(self._codes))

    def require_whole_last_row(self, number: int) -> None:
        """Refuse a last row, with no line ending, whose last number is shorter than all above."""
        width = len(self._header)
        filled = [i for i, cell in enumerate(self._last_cells[-width:]) if cell.strip()]
        used = {column for column, _, _ in self._numbers.values()}
        for column in {*filled[-1:], width - 1} & used if number == self._last_row_number else ():
            *above, last = [_decimals(cell) for cell in self._last_cells[column::width]]
            if len(above) <= _LEAST_ALIKE or len(set(above)) > 1 or last >= above[0]:
                continue
            raise PlumblineError(
                f"The file seems cut off in the last number of row {number}. Copy it again or, "
                "if that row is right, add a line break after it."
            )

    def drop_totals(self) -> None:
        """Leave out a last row that has no label, and only sums or counts the rows above."""
        columns = [self._numbers[role][2] for role in ("x", "y", "value") if role in self._numbers]
        if len(columns) < 3 or len(self.lines) <= _LEAST_ALIKE or not _ends_in_totals(columns):
            return
        for _, _, gathered in self._numbers.values():
            gathered.pop()
        if self.lines.pop() not in self.lines:
            self._codes.popitem()
        self._strays.append(self._last_row_number)

    def numbers(self) -> dict[str, np.ndarray]:
        """By role, as they are written."""
        return {role: np.asarray(gathered) for role, (_, _, gathered) in self._numbers.items()}

    def names(self) -> list[LineName]:
        uses = Counter(name for _, name in {key[:2] for key in self._codes})
        return [
            LineName(
                f"{kind.title()} {name}" if kind and kind != "line" and uses[name] > 1 else name,
                kind,
                flight,
                sensor,
            )
            for kind, name, flight, sensor in self._codes
        ]

    def warnings(self) -> list[str]:
        listed = ", ".join(map(str, self._strays[:_MOST_LISTED]))
        more = f", and {len(self._strays) - _MOST_LISTED:,} more" * (
            len(self._strays) > _MOST_LISTED
        )
        strays = f"Rows of text or totals among the readings are skipped: {listed}{more}."
        dummies = f"Rows that hold only no-data values are skipped ({self._nodata_rows:,})."
        commented = (
            "Rows that look like readings but start like comments are skipped "
            f"({self._commented_rows:,}). To use them, remove their first /, #, ! or %."
        )
        counts = len(self._strays), self._nodata_rows, self._commented_rows
        return [text for text, count in zip((strays, dummies, commented), counts) if count]

    def _is_reading(self, row: str, cells: list[str], number: int) -> bool:
        """Deals with a row that may be anything, and refuses one that is a damaged reading."""
        if not row.strip(" \t,;|"):
            return False
        segment = row.lstrip(' \t"').startswith(">")
        if not segment and (is_comment(row) or number <= self._layout.first_row):
            named = self._has_bare_markers or "line" in self._roles
            if not named and (marker := sure_marker(row)):
                self._marker = marker
            elif number > self._layout.first_row:
                bare = self._layout.split(row.lstrip().lstrip(COMMENT_MARKS))
                self._commented_rows += any(map(self._is_whole, (cells, bare)))
            return False
        if is_summary(row):
            return self._skip_text(cells, number)
        if self._is_whole(cells) and not segment:
            return True
        filled = [cell for cell in cells if cell.strip()]
        width, count = len(self._header), sum(map(is_numeric, filled))
        short = (len(filled) < width and count < 3) or count == 1
        in_a_column = "line" in self._roles and count == 2
        if (segment or (short and not in_a_column)) and (marker := line_marker(row)):
            self._segments += 1
            self._marker = marker[0], marker[1] or str(self._segments)
            self._has_bare_markers = True
            return False
        if all(map(is_nodata, filled)):
            self._nodata_rows += any(cell.strip(' "-') for cell in filled)
            return False
        if not count:
            return self._skip_text(cells, number)
        if len(cells) >= width and not any(cell.strip() for cell in cells[width:]):
            if count < 2 and not self._has_position(cells):
                return self._skip_text(cells, number)
            return True
        if count < 2 and re.search(r"[^\W\d]{3}", filled[0]):  # a remark such as "Page 2"
            return self._skip_text(cells, number)
        cure = "correct the row, and write * for a missing value"
        if any(re.search(r"\d\.\d*[-.]\d", cell[:100]) for cell in filled):
            cure = "its numbers touch: set WIDTHS"
        elif count == 1 and filled[0].strip()[:1].isalpha():
            cure = "write a marker of a line as “Line 10”, and start a remark with /"
        raise PlumblineError(
            f"Row {number} has {len(cells)} cells where the others have {width}: "
            f"“{row.strip()[:60]}”. If the file is cut off, copy it again; otherwise {cure}."
        )

    def _is_whole(self, cells: list[str]) -> bool:
        return len(cells) == len(self._header) and self._has_position(cells)

    def _has_position(self, cells: list[str]) -> bool:
        return all(is_numeric(cells[column]) for column in self._position)

    def _skip_text(self, cells: list[str], number: int) -> bool:
        names = [plain_name(cell) for cell in cells]
        if list(filter(None, names)) == list(filter(None, self._header)):
            return False
        position = {self._header[column] for column in self._position}
        if position - {""} and position <= set(names):
            raise PlumblineError(
                f"Row {number} is a header with other columns than the first one. "
                "Split the file there, and import each piece."
            )
        if names[:1] == ["end"] and not any(names[1:]):  # as some programs close each line
            return False
        self._strays.append(number)
        if len(self._strays) > _MOST_STRAY_ROWS:
            raise PlumblineError(
                f"Row {self._strays[0]} and over {_MOST_STRAY_ROWS:,} others are not readings. "
                "Remove them, or start each with /."
            )
        return False


def _ends_in_totals(columns: Sequence[Sequence[float]]) -> bool:
    table = [np.asarray(column) for column in columns]
    last = np.array([column[-1] for column in table])
    with np.errstate(all="ignore"):
        sums = [np.nansum(column[:-1]) for column in table]
        counts = [np.isfinite(column[:-1]).sum() for column in table]
        carries_on = all(abs(c[-1] - c[-2]) <= 2 * abs(c[-2] - c[-3]) for c in table)
        return not carries_on and any(np.allclose(last, each, 1e-4) for each in (sums, counts))


@lru_cache(maxsize=4096)
def _name(cell: str) -> str:
    name = "" if is_nodata(cell) else " ".join(cell.split())
    if re.fullmatch(r"\d+[.,]\d+", name):  # a spreadsheet took the name for a number
        return re.sub(r"\.0+$", "", name.replace(",", "."))
    return name


def _decimals(cell: str) -> int:
    found = re.search(r"[.,](\d*)$", cell.strip()[-100:])
    return len(found[1]) if found else -1
