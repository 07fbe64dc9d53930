"""Runs of rows from all over a file, against which each guess from a name is checked."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ...sampling.nodata import FIELD_NODATA
from ..numbers import lenient_number
from .degrees import parse_angle
from .layout import Layout, is_numeric
from .markers import is_comment, is_summary

ENOUGH = 12  # rows; fewer prove nothing
_HEAD_ROWS, _HEAD_CHARACTERS = 5_000, 1_000_000  # in which the layout must show
_RUN = 100  # rows
_MOST_RUNS, _MOST_CHARACTERS = 40, 4_000_000
_ABSURD = 1e12  # beyond any coordinate or field, in any unit


@dataclass(frozen=True)
class Glance:
    head: list[str]
    runs: list[tuple[int, list[str]]]  # each with the index of its first row
    filled_rows: int  # those that are neither empty nor comments


def glance_at(batches: Iterable[list[str]]) -> Glance:
    head: list[str] = []
    runs: dict[int, list[str]] = {}  # by their number in the file
    count = filled = characters = 0
    stride = 1
    for rows in batches:
        if len(head) < _HEAD_ROWS and characters < _HEAD_CHARACTERS:
            head += rows
            characters += sum(map(len, rows))
        filled += sum(row.lstrip()[:1] not in "!" for row in rows)
        for run in range(count // _RUN, (count + len(rows)) // _RUN + 1):
            if not run % stride:
                start = run * _RUN - count
                runs.setdefault(run, []).extend(rows[max(start, 0) : start + _RUN])
        count += len(rows)
        while len(runs) > _MOST_RUNS or (len(runs) > 1 and _size(runs) > _MOST_CHARACTERS):
            stride *= 2
            runs = {run: kept for run, kept in runs.items() if not run % stride}
    return Glance(head[:_HEAD_ROWS], [(run * _RUN, rows) for run, rows in runs.items()], filled)


def _size(runs: dict[int, list[str]]) -> int:
    return sum(sum(map(len, rows)) for rows in runs.values())


class Sample:
    def __init__(self, layout: Layout, glance: Glance, decimal: str | None) -> None:
        self._layout, self._decimal = layout, decimal
        self._rows: list[list[str]] = []
        self._numbers: dict[int, np.ndarray] = {}
        width = len(layout.headings)
        for first, rows in glance.runs:
            for row in rows[max(layout.first_row - first, 0) :]:
                if is_comment(row) or is_summary(row) or row.startswith(layout.other_records):
                    continue
                cells = layout.split(row)
                if len(cells) >= width and len(_first_numbers(cells)) == 2:
                    self._rows.append(cells)

    def __len__(self) -> int:
        return len(self._rows)

    def texts(self, column: int) -> list[str]:
        return [cells[column].strip() for cells in self._rows]

    def numbers(self, column: int) -> np.ndarray:
        """In metres, mGal or nT where the unit is stated; NaN for text and likely dummies."""
        if column not in self._numbers:
            heading = self._layout.headings[column]
            numbers = np.array([self._number(cell) for cell in self.texts(column)], float)
            numbers[np.isin(numbers, [*heading.nulls, *FIELD_NODATA])] = np.nan
            numbers[np.abs(numbers) > _ABSURD] = np.nan
            factor = heading.scale * (heading.unit.factor if heading.unit else 1)
            self._numbers[column] = numbers * factor
        return self._numbers[column]

    def known(self, column: int) -> np.ndarray:
        numbers = self.numbers(column)
        return numbers[np.isfinite(numbers)]

    def together(self, *columns: int) -> np.ndarray:
        """A row of numbers for each column, over the readings that have them all."""
        table = np.array([self.numbers(column) for column in columns])
        return table[:, np.isfinite(table).all(axis=0)]

    def is_empty(self, column: int) -> bool:
        """Whether it holds no number but 0, as instruments write for what they lack."""
        return len(self) >= ENOUGH and not self.known(column).any()

    def _number(self, cell: str) -> float:
        number = lenient_number(cell, self._decimal)
        return number if number == number or (angle := parse_angle(cell)) is None else angle


def _first_numbers(cells: Sequence[str]) -> list[str]:
    found = filter(is_numeric, cells)
    return [cell for _, cell in zip(range(2), found)]
