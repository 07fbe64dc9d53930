"""A grid of any format as strips of values, and from there to a GeoTIFF."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
from osgeo import gdal
from qgis.core import QgsCoordinateReferenceSystem as Crs
from qgis.core import QgsProcessingFeedback

from ...algorithms.errors import PlumblineError
from ...algorithms.readers.geosoft_crs import read_side_file
from ...algorithms.readers.geosoft_grid import Strip, open_geosoft_grid
from ...algorithms.readers.labels import Label
from ...algorithms.readers.netcdf import OldGmtGrid
from ...algorithms.readers.tables.table import Table
from ...algorithms.readers.text_grid import as_grid
from ...algorithms.readers.units import Unit
from ...algorithms.sampling.nodata import clear_sentinels
from ..inputs.coordinates import SAME_UNIT, metres_per_unit
from ..outputs.rasters.strip_writer import TILE, RasterLayout, write_strips
from .placing import chosen_crs, crs_name

_MOST_LONGITUDE = 400  # a grid's corner may lie a little beyond 360
_MOST_LATITUDE = 100  # or beyond a pole
_COARSEST_DEGREES = 0.2  # as metres, hardly any survey's cells are so small


@dataclass(frozen=True, eq=False)
class GridFile:
    """A grid that is ready to be read once."""

    labels: Sequence[Label]  # of its bands, in the units of `strips`
    rows: int
    columns: int
    geotransform: Sequence[float]
    crs: Crs | None
    strips: Iterable[Strip]  # with a first axis of bands, if there are several
    single_precision: bool = False
    metadata: dict[str, str] = field(default_factory=dict)


def geosoft_grid(path: Path, given: Crs | None, feedback: QgsProcessingFeedback) -> GridFile:
    grid, side = open_geosoft_grid(path), read_side_file(path)
    stated = (Crs(text) for text in (side.definitions if side else []))
    metres = side.metres_per_unit if side else None
    found = next((crs for crs in stated if crs.isValid() and _has_unit(crs, metres)), None)
    crs = chosen_crs(given, found, "the .xml file", feedback.pushInfo, feedback.pushWarning)
    if crs is None:
        cause = f"“{side.path.name}” names no usable CRS" if side else "No .xml file names its CRS"
        warn_of_no_crs(cause, feedback)
    if grid.surplus:
        feedback.pushInfo(f"The file's last {grid.surplus:,} bytes are no part of the grid.")
    size = grid.rows, grid.columns
    strips, single = grid.strips(TILE), grid.fits_single_precision
    return GridFile([Label(path.stem)], *size, grid.geotransform, crs, strips, single)


def table_grid(table: Table, crs: Crs | None, feedback: QgsProcessingFeedback) -> GridFile:
    values, geotransform = as_grid(table)
    for warning in table.readings.warnings:
        feedback.pushWarning(warning)
    label = table.readings.label.converted  # as its values already are
    return _whole_grid(label, values, geotransform, crs, feedback)


def gmt_grid(
    grid: OldGmtGrid, path: Path, crs: Crs | None, feedback: QgsProcessingFeedback
) -> GridFile:
    for dummy in sorted(clear_sentinels(grid.values)):
        feedback.pushWarning(f"Cells of {dummy:g} are taken as no-data.")
    return _whole_grid(Label(path.stem, grid.unit), grid.values, grid.geotransform, crs, feedback)


def _whole_grid(
    label: Label,
    values: np.ndarray,
    geotransform: Sequence[float],
    crs: Crs | None,
    feedback: QgsProcessingFeedback,
) -> GridFile:
    if crs is None:
        warn_of_no_crs("The file names no CRS", feedback)
    strips = ((row, 0, values[row : row + TILE]) for row in range(0, len(values), TILE))
    rows, columns = values.shape
    return GridFile([label], rows, columns, geotransform, crs, strips)


def warn_of_no_crs(cause: str, feedback: QgsProcessingFeedback) -> None:
    feedback.pushWarning(
        f"{cause}, so the grid has none. Set CRS, or set one on the layer before you use it."
    )


def in_standard_units(
    grid: GridFile, unit: Unit | None, feedback: QgsProcessingFeedback
) -> GridFile:
    """`unit` is the user's, which overrules the file's."""
    labels = []
    for label in grid.labels:
        if unit and label.unit and unit != label.unit:
            feedback.pushWarning(f"UNITS is {unit.name}, but the file says {label.unit.name}.")
        labels.append(label := Label(label.name, unit or label.unit))
        if label.unit and label.unit.factor != 1:
            feedback.pushInfo(
                f"Values are converted from {label.unit.name} to {label.unit.standard}."
            )
    factors = np.array([label.unit.factor if label.unit else 1.0 for label in labels])
    strips = ((row, column, cells * factors[:, None, None]) for row, column, cells in grid.strips)
    return replace(grid, labels=[label.converted for label in labels], strips=strips)


def write_grid(path: str, grid: GridFile, feedback: QgsProcessingFeedback) -> str:
    _check_crs(grid, feedback)
    layout = RasterLayout(
        [label.name for label in grid.labels],
        grid.rows,
        grid.columns,
        grid.geotransform,
        grid.crs,
        gdal.GDT_Float32 if grid.single_precision else gdal.GDT_Float64,
        [label.unit.name if label.unit else "" for label in grid.labels],
        grid.metadata,
    )
    return write_strips(path, layout, _with_progress(grid, feedback))


def _check_crs(grid: GridFile, feedback: QgsProcessingFeedback) -> None:
    if grid.crs is None:
        return
    x, right, right_by_row, y, up_by_column, up = grid.geotransform
    corners = [(x, y), (x + right * grid.columns, y + up * grid.rows)]
    within = [abs(x) <= _MOST_LONGITUDE and abs(y) <= _MOST_LATITUDE for x, y in corners]
    if grid.crs.isGeographic() and not all(within):
        x, y = corners[within.index(False)]
        raise PlumblineError(
            f"The grid reaches {x:,.0f}, {y:,.0f}, which cannot be degrees of "
            f"{grid.crs.authid()}. Set CRS to the projection that it was made in."
        )
    cell = max(math.hypot(right, up_by_column), math.hypot(right_by_row, up))
    if not grid.crs.isGeographic() and all(within) and cell < _COARSEST_DEGREES:
        feedback.pushWarning(
            f"The grid's coordinates look like degrees, but {crs_name(grid.crs)} makes its cells "
            f"{cell:.3g} m across. If they are degrees, set CRS to one such as EPSG:4326."
        )


def _with_progress(grid: GridFile, feedback: QgsProcessingFeedback) -> Iterator[Strip]:
    done = filled = 0
    for strip in grid.strips:
        done += strip[2].size
        filled += int(np.isfinite(strip[2]).sum())
        feedback.setProgress(100 * done / (grid.rows * grid.columns * len(grid.labels)))
        yield strip
    feedback.pushInfo(
        f"Cells: {grid.columns:,} by {grid.rows:,}, {done - filled:,} of them no-data."
    )
    if not filled:
        feedback.pushWarning("No cell of the grid has data.")


def _has_unit(crs: Crs, metres: float | None) -> bool:
    """Geosoft lets a grid be in feet under the code of a projection in metres."""
    own = metres_per_unit(crs)
    return metres is None or crs.isGeographic() or math.isclose(own, metres, rel_tol=SAME_UNIT)
