"""A table of readings, from a file or a point layer, and the dummies that hide in it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from ..errors import PlumblineError
from ..sampling.nodata import (
    FIELD_NODATA,
    PLACE_NODATA,
    SHORT_NODATA,
    far_zeros,
    leaping_rows,
    nodata_rows,
)
from .labels import Label
from .units import Unit

MAX_READINGS = 12_000_000  # bounds the memory of a run
MAX_LINES = 100_000  # more are names of readings


@dataclass(frozen=True)
class LineName:
    id: str  # empty where the readings name no line
    kind: str | None = None  # "line", "tie" and so on, where the file says
    flight: str = ""  # of readings that name no line, or of a line that was flown again
    sensor: str = ""  # where there are several


@dataclass(eq=False)
class Readings:
    """One entry for each row, with NaN for no-data. Coordinates are in the input's own CRS."""

    x: np.ndarray
    y: np.ndarray
    values: np.ndarray
    line: np.ndarray  # an index into `names`
    names: list[LineName]
    elevations: np.ndarray | None = None
    order: np.ndarray | None = None
    warnings: list[str] = field(default_factory=list)
    clearances: np.ndarray | None = None  # the sensor's heights above the ground
    label: Label = field(default_factory=Label)  # of the values, as their file has it
    _cleared: bool = False

    def clear_nodata(self) -> None:
        """Turn numbers that stand for no data, such as −99999, into NaN."""
        if self._cleared:
            return
        self._cleared = True
        for what, numbers, dummies, short in (
            ("X", self.x, PLACE_NODATA, ()),
            ("Y", self.y, PLACE_NODATA, ()),
            ("Values", self.values, FIELD_NODATA, SHORT_NODATA),
            ("Elevations", self.elevations, FIELD_NODATA, SHORT_NODATA),
            ("Heights", self.clearances, FIELD_NODATA, SHORT_NODATA),
        ):
            if numbers is not None:
                self._clear(what, numbers, nodata_rows(numbers, dummies))
                self._clear(what, numbers, leaping_rows(numbers, np.isin(numbers, short)))
        # A receiver with no fix writes 0, which a local grid may also pass through.
        lost = np.union1d(*(far_zeros(axis, self.x, self.y) for axis in (self.x, self.y)))
        if len(lost):
            self.warnings.append(f"Positions of 0 are taken as lost fixes ({len(lost):,}).")
            self.x[lost] = self.y[lost] = np.nan

    def convert(
        self, elevation: Unit | None, clearance: Unit | None = None, distance: Unit | None = None
    ) -> list[str]:
        """From these units and that of `label`, to metres, mGal and nT. Says what it did."""
        notes = []
        for what, numbers, unit in (
            ("Values", self.values, self.label.unit),
            ("Elevations", self.elevations, elevation),
            ("Heights", self.clearances, clearance),
            ("Distances", self.x, distance),
        ):
            if numbers is not None and unit and unit.factor != 1:
                self.clear_nodata()  # a factor would disguise them
                numbers *= unit.factor
                notes.append(f"{what} are converted from {unit.name} to {unit.standard}.")
        return notes

    def _clear(self, what: str, numbers: np.ndarray, found: np.ndarray) -> None:
        if len(found):
            examples = ", ".join(f"{number:.10g}" for number in np.unique(numbers[found])[:3])
            self.warnings.append(f"{what} of {examples} are taken as no-data ({len(found):,}).")
            numbers[found] = np.nan

    def by_line(self) -> Iterator[tuple[LineName, np.ndarray]]:
        """Each line with its rows, in order of first appearance."""
        ends = np.cumsum(np.bincount(self.line, minlength=len(self.names)))
        return zip(self.names, np.split(np.argsort(self.line, kind="stable"), ends[:-1]))


def require_room(readings: int, lines: int) -> None:
    if readings > MAX_READINGS:
        raise PlumblineError(
            f"There are over {MAX_READINGS:,} readings, which is the limit. "
            "Split the survey into blocks of lines."
        )
    if lines > MAX_LINES:
        raise PlumblineError(
            f"There are over {MAX_LINES:,} line names, which is the limit. "
            "Check that LINE_FIELD names the lines and not the readings."
        )


def natural_key(text: str) -> list[tuple[int, str]]:
    """Sorts "S9" before "S10"."""
    return [(len(run) if run.isdigit() else 0, run) for run in _runs(text)]


def _runs(text: str) -> list[str]:
    return [run.lstrip("0") or "0" for run in re.findall(r"\d+|\D+", text.strip().casefold())]
