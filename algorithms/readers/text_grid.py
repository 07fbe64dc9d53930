"""Reads a grid that is saved as a table, with a row for each node in any order."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..errors import PlumblineError
from .formats.icgem import icgem_layout
from .lattice import find_lattice
from .tables.chooser import NO_COLUMN
from .tables.columns import Wanted
from .tables.sample import glance_at
from .tables.table import Options, Table, layout_of, read_table
from .text import TextFile

_POSITIONS = ("easting", "northing", "x", "y", "longitude", "latitude")


def read_nodes(
    path: Path, wanted: Wanted, options: Options, progress: Callable[[float], None] = lambda _: None
) -> Table:
    """The table, in mGal or nT. Give it to `as_grid` once its coordinates are final."""
    file = TextFile(path)
    seen = glance_at(file.batches())
    icgem = icgem_layout(seen.head)
    layout = icgem or layout_of(path, seen)
    last = layout.headings[-1]
    alone = len(layout.headings) == 3 and all(last.rank(kind) is None for kind in _POSITIONS)
    if (
        not wanted.value
        and (icgem or alone)
        and str(len(layout.headings)) not in (wanted.x, wanted.y)
    ):
        wanted = replace(wanted, value=str(len(layout.headings)))
    wanted = replace(
        wanted, **dict.fromkeys(("line", "elevation", "clearance", "sensor"), NO_COLUMN)
    )
    table = read_table(file, seen, layout, wanted, options, progress)
    if "x" not in table.used:
        raise PlumblineError(
            f"“{path.name}” has no X and Y columns. For a traverse, use “Import line file”."
        )
    table.readings.clear_nodata()
    return table


def as_grid(table: Table) -> tuple[np.ndarray, tuple[float, ...]]:
    """The values, north row first and NaN for no-data, and their geotransform as GDAL has it."""
    readings = table.readings
    placed = np.isfinite(readings.x) & np.isfinite(readings.y)
    if (lattice := find_lattice(readings.x[placed], readings.y[placed])) is None:
        raise PlumblineError(
            f"“{table.used['x']}” and “{table.used['y']}” do not fill evenly spaced rows and "
            "columns, each node once, so this is no grid. For scattered stations use “Grid "
            "stations”, and for lines “Import line file”."
        )
    if not placed.all():
        readings.warnings.append(f"Rows with no position are left out ({(~placed).sum():,}).")
    values, given = np.full(lattice.shape, np.nan), readings.values[placed]
    values[lattice.row, lattice.column] = given
    if clashes := int((np.abs(values[lattice.row, lattice.column] - given) > 0).sum()):
        readings.warnings.append(f"Where a node has two values, the last is kept ({clashes:,}).")
    return values, lattice.geotransform
