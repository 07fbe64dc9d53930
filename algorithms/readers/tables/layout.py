"""Works out, from its first rows, how a table is divided into columns and what they are."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

from ...errors import PlumblineError
from ..numbers import decimal_marks, is_nodata, is_number
from .degrees import SPACED_ANGLE, is_marked_angle, parse_angle
from .fixed_widths import MOST_COLUMNS, Splitter, aligned_splitter, cutter
from .headings import Heading, is_usual_name, plain_name
from .markers import COMMENT_MARKS, is_comment, is_summary, line_marker, sure_marker
from .preamble import stated_headings

_DELIMITERS = ("\t", ";", "|", ",", None)  # None is any run of spaces and tabs
_SAMPLE = 200  # rows of data
_QUOTED_OR_NOT = re.compile(r'"([^"]*)"|(\S+)')
_ANGLE_OR_CELL = re.compile(rf"{SPACED_ANGLE}|\S+")
_NEARLY_ALL = 0.7  # of the rows; a delimiter that reads so many beats a less telling one
_FIRST_CELLS = 100  # of a row, which tell its kind and bound the time
_HABIT = 0.1  # share of the rows; if so many are short, empty cells at the end are left off

_Rows = list[tuple[int, list[str]]]  # each with its index


@dataclass(frozen=True)
class Layout:
    split: Splitter
    headings: list[Heading]  # with no names if the file names no columns
    first_row: int  # index of the row after the header
    decimal: str | None = "."  # the decimal mark of the file as a whole, if it shows one
    preamble: str = ""  # what the file says of itself, which may name its CRS
    other_records: tuple[str, ...] = ()  # how the rows start that a format says are no readings
    promised: int | None = None  # readings, if the file counts them
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def names(self) -> list[str]:
        return [heading.name for heading in self.headings]

    def title(self, column: int) -> str:
        return self.headings[column].name or f"column {column + 1}"


def split_row(row: str, delimiter: str | None) -> list[str]:
    if '"' not in row:
        return row.split(delimiter)
    if delimiter is None:
        return [quoted or bare for quoted, bare in _QUOTED_OR_NOT.findall(row)]
    return next(csv.reader([row], delimiter=delimiter, skipinitialspace=True))


def is_numeric(cell: str) -> bool:
    return is_number(cell) or parse_angle(cell) is not None


def find_layout(rows: Sequence[str], widths: Sequence[int] = ()) -> Layout:
    """`widths` are the user's, for cells that touch."""
    numbered = [(i, row) for i, row in enumerate(rows) if row.strip() and not is_comment(row)]
    numbered = [(i, row) for i, row in numbered if not is_summary(row)]
    numbered = [(i, row) for i, row in numbered if any(map(str.isdigit, row))][: 2 * _SAMPLE]
    delimiter, split = (None, cutter(widths)) if widths else _splitter(rows, numbered)
    found = _data_rows(numbered, split, 3)
    if len(found) < _NEARLY_ALL * len(pairs := _data_rows(numbered, split, 2)):
        found = pairs
    _require_readings(numbered, found)
    table = _commonest(found)
    first, data = table[0]
    if len(data) > MOST_COLUMNS:
        raise PlumblineError(
            f"The file has {len(data):,} columns, and the limit is {MOST_COLUMNS:,}. Export only "
            "the position and the anomaly."
        )
    ragged = _ragged_header(rows[: found[0][0]], delimiter, found)
    header, names = ragged or _header(rows[:first], delimiter, data, split)
    if ragged:
        first, split = found[0][0], partial(padded, split, len(names))
    marks = decimal_marks(cell for _, cells in table[:_SAMPLE] for cell in cells[:_FIRST_CELLS])
    decimal = marks.pop() if len(marks) == 1 else "." if delimiter == "," and not marks else None
    above = rows[:first][-_SAMPLE:]
    ways = [_readings_of(row, delimiter, split) for row in rows[header + 1 : first][:2]]
    headings, last = stated_headings(names, rows[header : header + 3], ways, above)
    return Layout(split, headings, header + 1 + last, decimal, "\n".join(above))


def _splitter(rows: Sequence[str], numbered: list[tuple[int, str]]) -> tuple[str | None, Splitter]:
    splitters = {each: partial(split_row, delimiter=each) for each in _DELIMITERS}
    texts = [row for _, row in numbered if not line_marker(row)]
    # Three numbers make a reading, or two along a traverse.
    triples, pairs = (
        {each: _data_rows(numbered, split, least) for each, split in splitters.items()}
        for least in (3, 2)
    )
    by_three = max(map(len, triples.values())) >= _NEARLY_ALL * max(map(len, pairs.values()))
    tables = triples if by_three else pairs
    most = max(map(len, tables.values()))
    delimiter = next(each for each in _DELIMITERS if len(tables[each]) >= _NEARLY_ALL * most)
    by_space = _commonest(tables[None])
    if delimiter == "," and _commas_are_decimal(_commonest(tables[","]), by_space):
        delimiter = None
    if delimiter == "\t" and most and _tabs_only_align(by_tab := tables["\t"], by_space):
        delimiter = "\t" if _ragged_header(rows[: by_tab[0][0]], "\t", by_tab) else None
    if delimiter is not None and most:
        return delimiter, splitters[delimiter]
    spaced = sum(len(re.findall(SPACED_ANGLE, row)) == 2 for row in texts)
    if spaced > _NEARLY_ALL * len(texts):
        return None, _ANGLE_OR_CELL.findall
    numeric = [row for row in texts if len(re.findall(r"[^\W\d]", row)) < len(row.strip()) / 3]
    plain = any('"' in row for row in numeric)
    return None, (not plain and aligned_splitter(numeric)) or splitters[None]


def _data_rows(rows: list[tuple[int, str]], split: Splitter, least: int) -> _Rows:
    """The rows in which `split` finds `least` numbers, of which one may be a dummy."""
    table = []
    for index, row in rows:
        cells = split(row)
        first = cells[:_FIRST_CELLS]
        numbers = sum(map(is_number, first))
        if 0 < numbers < least:
            angles = [cell for cell in first if not is_number(cell) and parse_angle(cell)]
            numbers += len(angles) * (len(angles) > 1 or any(map(is_marked_angle, angles)))
        if numbers >= least or (numbers == least - 1 == 2 and any(map(is_nodata, first))):
            table.append((index, cells))
    return table


def _commonest(table: _Rows) -> _Rows:
    """The rows with the commonest number of cells."""
    widths = Counter(len(cells) for _, cells in table)
    return [row for row in table if len(row[1]) == widths.most_common(1)[0][0]]


def _require_readings(numbered: list[tuple[int, str]], found: _Rows) -> None:
    touching = sum(bool(re.search(r"\d\.\d{1,20}\.\d|\d{16}", row)) for _, row in numbered)
    if touching > len(numbered) / 2 > len(found):
        raise PlumblineError(
            "The file's numbers run into each other, as in a format of fixed widths. Set WIDTHS "
            "or, for ASEG-GDF2, put the .dfn file beside it."
        )
    if not found:
        raise PlumblineError(
            "The file has no readings, or none near its start. Each reading needs a row "
            "with X, Y and a value, separated by commas, semicolons, tabs or spaces. Rows that "
            "start with /, #, ! or % are comments."
        )


def _ragged_header(
    above: Sequence[str], delimiter: str | None, table: _Rows
) -> tuple[int, list[str]] | None:
    """As `_header`, for a file that leaves off the empty cells at the end of each row."""
    if delimiter is None:
        return None
    for index in reversed(range(len(above))[-_SAMPLE:]):
        names = _readings_of(above[index], delimiter)[0]
        names = names[: _filled(names)]
        if sum(map(is_usual_name, names[:_FIRST_CELLS])) < 3:
            continue
        short = sum(len(cells) < len(names) for _, cells in table)
        marine = plain_name(names[0]) == "surveyid"  # MGD77T, whose standard says so
        habit = marine or short > max(_HABIT * len(table), 2)
        # Rows that all lack as many cells may lack any of them, unless tabs keep their places.
        placed = marine or delimiter == "\t" or len({len(cells) for _, cells in table}) > 1
        fits = all(_filled(cells) <= len(names) for _, cells in table)
        return (index, names) if habit and placed and fits and all(names) else None
    return None


def padded(split: Splitter, width: int, row: str) -> list[str]:
    cells = split(row)
    return cells + [""] * (width - len(cells))


def _commas_are_decimal(by_comma: _Rows, by_space: _Rows) -> bool:
    """Whether rows such as "1,5 2,5 3,5" are columns of spaces."""
    if len(by_space) < len(by_comma):
        return False
    return not any(c.startswith(",") or c.endswith(",") for _, cells in by_space for c in cells)


def _tabs_only_align(by_tab: _Rows, by_space: _Rows) -> bool:
    """Whether runs of tabs and spaces line the columns up, so that their count varies."""
    return len(by_space) > len(_commonest(by_tab))


def _header(
    above: Sequence[str], delimiter: str | None, data: list[str], split: Splitter
) -> tuple[int, list[str]]:
    """The index of the row that names the columns, and the names."""
    best = (-1, -1, [""] * len(data))
    misfit = None
    for index, row in list(enumerate(above))[-_SAMPLE:]:
        if sure_marker(row):
            continue
        for cells in _readings_of(row, delimiter, split):
            usual = sum(map(is_usual_name, cells[:_FIRST_CELLS]))
            if not any(map(str.isalpha, row)) or sum(map(is_number, cells)) > len(cells) / 2:
                continue
            # Either may end in delimiters that the other lacks.
            if _filled(data) <= len(cells) and _filled(cells) <= len(data):
                if usual or not (is_comment(row) or line_marker(row)) or index == len(above) - 1:
                    best = max(best, (usual, index, cells), key=lambda each: each[:2])
                break
            if usual >= 3 and not is_comment(row):
                misfit = misfit or (index, _filled(cells))
    if misfit and best[0] < 2:
        raise PlumblineError(
            f"Row {misfit[0] + 1} names {misfit[1]} columns, but the readings have "
            f"{_filled(data)}. Give each column one name; if commas mark both decimals and "
            "columns, save the file with semicolons; if numbers touch, set WIDTHS."
        )
    _, index, names = best
    return index, [*names, *[""] * len(data)][: len(data)]


def _readings_of(row: str, delimiter: str | None, split: Splitter | None = None) -> list[list[str]]:
    """The ways in which a row may be a list of names."""
    text = row.strip(" ").lstrip(COMMENT_MARKS) if is_comment(row) else row
    ways = [split_row(text, delimiter)]
    if delimiter is None or is_comment(row):
        ways.append(re.findall(r"\S+(?: [(\[][^)\]]{0,20}[)\]])?", text))  # "X (m)"
        ways += [re.split(gap, text.strip()) for gap in (r"\s{2,}|\t", "[,;]")]
        ways.append(re.findall(r"[^-\s]+", text))  # a Scintrex gravimeter's
    if delimiter is None and split:
        ways.append(split(row))
    return [[cell.strip() for cell in cells] for cells in ways]


def _filled(cells: Sequence[str]) -> int:
    """The number of cells up to the last that is not empty."""
    return max((count for count, cell in enumerate(cells, 1) if cell.strip()), default=0)
