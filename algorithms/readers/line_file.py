"""Reads a file of readings along lines: CSV, Geosoft XYZ, ASEG-GDF2, UBC or MGD77."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..errors import PlumblineError
from ..mapping.passes import OVERLAP
from ..mapping.plane import long_axis
from .formats.aseg import data_file
from .grid_formats import grid_format
from .lattice import find_lattice
from .readings import LineName, Readings, require_room
from .tables.columns import Wanted
from .tables.sample import glance_at
from .tables.table import Options, Table, layout_of, read_table
from .text import TextFile
from .units import Unit

_IMPORT_GRID = "Use “Import grid” (plumbline:import_grid)"
_LEAST_NODES = 5  # each way; fewer rows are a few traverses
_SQUARE = 1.5  # ratio of a cell's sides, up to which pegs that were walked count as a grid too
_OBLONG = 3.0  # the same for rows that all run one way; beyond it they are lines
_JUMP = 1.0  # usual steps by which a path must leave its course for a pause to end the line
_SHORTEST_SEGMENT = 4  # readings; with less between them, empty rows are only spacing


def read_line_file(
    path: str | Path,
    wanted: Wanted | None = None,
    *,
    geographic: bool | None = None,
    decimal: str | None = None,
    code_page: str = "cp1252",
    widths: Sequence[int] = (),
    unit: Unit | None = None,
    progress: Callable[[float], None] = lambda _: None,
) -> Table:
    """Every reading of the file, in mGal or nT and metres. `Options` explains the keywords."""
    file, wanted = TextFile(data_file(Path(path)), code_page), wanted or Wanted()
    if kind := grid_format(file.path):
        raise PlumblineError(
            f"“{file.path.name}” is a grid ({kind}), not readings along lines. {_IMPORT_GRID}."
        )
    seen = glance_at(file.batches())
    layout, options = layout_of(file.path, seen, widths), Options(geographic, decimal, widths, unit)
    table = read_table(file, seen, layout, wanted, options, progress)
    readings = table.readings
    _join_flights(readings)
    if len(readings.names) == 1 and "x" in table.used:
        if not wanted.line:
            _refuse_grid(readings, file.path)
        if not readings.names[0].id:
            _split_at_pauses(readings, table.pauses)
    return table


def _join_flights(readings: Readings) -> None:
    """Flights that each took a part of a line are one line. Those that overlap stay apart."""
    flights: dict[LineName, list[np.ndarray]] = {}
    for name, rows in readings.by_line() if any(n.id and n.flight for n in readings.names) else ():
        flights.setdefault(replace(name, flight="") if name.id else name, []).append(rows)
    if not flights:
        return
    readings.clear_nodata()
    names: list[LineName] = []
    line = readings.line.copy()
    for name, parts in flights.items():
        apart = len(parts) > 1 and _overlap([readings.x[p] + 1j * readings.y[p] for p in parts])
        for rows in parts if apart else [np.concatenate(parts)]:
            line[rows] = len(names)
            names.append(readings.names[readings.line[rows[0]]] if apart else name)
    readings.names, readings.line = names, line


def _overlap(flights: list[np.ndarray]) -> bool:
    if len(flights := [own for places in flights if len(own := places[np.isfinite(places)])]) < 2:
        return False
    axis = long_axis(max(flights, key=len))
    spans = sorted((along.min(), along.max()) for along in ((f / axis).real for f in flights))
    return any(
        min(end, stop) - start > OVERLAP * min(end - first, stop - start)
        for (first, end), (start, stop) in zip(spans, spans[1:])
    )


def _refuse_grid(readings: Readings, path: Path) -> None:
    known = (np.abs(readings.x) < 1e9) & (np.abs(readings.y) < 1e9)
    lattice = find_lattice(readings.x[known], readings.y[known])
    if lattice is None or min(lattice.shape) < _LEAST_NODES:
        return
    rows, columns = lattice.shape
    steps = np.diff(lattice.column + 1j * lattice.row)
    to_and_fro = any(min((steps == way).mean(), (steps == -way).mean()) > 0.3 for way in (1, 1j))
    oblong = max(lattice.width, lattice.height) / min(lattice.width, lattice.height)
    if known.sum() > rows * columns / 3 and oblong <= (_SQUARE if to_and_fro else _OBLONG):
        raise PlumblineError(
            f"“{path.name}” is a grid of {columns:,} by {rows:,} nodes, not readings along lines. "
            f"{_IMPORT_GRID}. If it was measured along its rows, set LINE_FIELD to the coordinate "
            "that stays the same along each."
        )


def _split_at_pauses(readings: Readings, pauses: np.ndarray) -> None:
    """An empty row ends a line, if the readings do not carry straight on after it."""
    known = np.flatnonzero((np.abs(readings.x) < 1e9) & (np.abs(readings.y) < 1e9))
    steps = np.diff(readings.x[known] + 1j * readings.y[known]) / np.diff(known)
    after = np.unique(np.searchsorted(known, pauses))
    after = after[(after > 1) & (after < len(known))]
    if not (0 < len(after) <= len(known) / _SHORTEST_SEGMENT and steps.any()):
        return
    swerve = np.abs(steps[after - 1] - steps[after - 2]) / np.median(np.abs(steps[steps != 0]))
    starts = known[after[swerve > _JUMP]]
    if len(starts):
        require_room(0, len(starts))
        readings.line = np.searchsorted(starts, np.arange(len(readings.x)), "right")
        readings.names = [LineName(str(number + 1)) for number in range(len(starts) + 1)]
