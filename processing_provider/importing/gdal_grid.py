"""Any grid that GDAL reads, with what its driver leaves out."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from osgeo import gdal
from qgis.core import QgsCoordinateReferenceSystem as Crs
from qgis.core import QgsProcessingFeedback

from ...algorithms.errors import PlumblineError
from ...algorithms.readers.geosoft_grid import Strip, require_grid_size
from ...algorithms.readers.labels import Label
from ...algorithms.readers.units import Quantity, Unit, parse_unit
from ...algorithms.runtime.cancelling import checkpoint
from ...algorithms.sampling.nodata import clear_sentinels
from ..inputs.coordinates import SAME_UNIT, degrees_crs, maps_the_earth, metres_per_unit
from ..inputs.stated.band import (
    Band,
    is_alpha,
    open_file,
    quietly,
    require_georeferencing,
    survey_metadata,
)
from ..inputs.stated.header import Header, netcdf_axes, read_header
from ..outputs.rasters.strip_writer import TILE
from .grids import GridFile, warn_of_no_crs
from .placing import chosen_crs, crs_name

_MOST_BANDS = 16  # more are the times or levels of something else
_ANY_AXES = "GDAL_NETCDF_IGNORE_XY_AXIS_NAME_CHECKS"
_WIDEST_STRIP = 32 * TILE  # cells, which bounds the memory


def gdal_reads(path: Path) -> bool:
    """Tables are left to our own reader, which takes any order, separator and header."""
    try:
        with quietly():
            driver = gdal.IdentifyDriverEx(str(path), gdal.OF_RASTER)
    except RuntimeError:
        return False
    return driver is not None and driver.ShortName != "XYZ"


def gdal_grid(
    path: Path, choice: str, given: Crs | None, unit: Unit | None, feedback: QgsProcessingFeedback
) -> GridFile:
    """`choice` names one band or variable. `unit` is the user's; the values stay in the file's."""
    what = f"“{path.name}”"
    file = _opened(source := str(path), what)
    if not file.RasterCount:
        file, choice = _opened(source := _variable(file, choice, what), what), ""
    # xarray writes netCDF axes with telling names, but not the attributes that GDAL wants.
    if netcdf_axes(file) in ("yx", "xy") and file.GetGeoTransform() == (0, 1, 0, 0, 0, 1):
        gdal.SetThreadLocalConfigOption(_ANY_AXES, "YES")
        try:
            file = _opened(source, what)
        finally:
            gdal.SetThreadLocalConfigOption(_ANY_AXES, None)
    require_grid_size(path, file.RasterXSize, file.RasterYSize)
    header = read_header(file, what)
    bands = _bands(file, header, choice, what)
    require_grid_size(path, file.RasterXSize, file.RasterYSize, len(bands))
    for band in bands:
        if warning := band.require_values(vouched=unit is not None):
            feedback.pushWarning(warning)
        if band.unknown_unit and not unit:
            feedback.pushWarning(
                f"The unit “{band.unknown_unit}” is unknown, so nothing is converted. Set UNITS."
            )
    geotransform, stated = _place(file, header, what)
    if given is not None and stated is not None and given.isGeographic() < stated.isGeographic():
        raise PlumblineError(
            f"{what} is in degrees ({crs_name(stated)}), but {crs_name(given)} is projected. CRS "
            "does not reproject: leave it empty. The estimators take any CRS."
        )
    crs = chosen_crs(given, stated, "the file", feedback.pushInfo, feedback.pushWarning)
    crs, factor = _by_axes(file, header, crs, feedback)
    factor *= _by_header(header, crs, feedback)
    if crs is None:
        warn_of_no_crs("The file names no CRS that QGIS knows", feedback)
    grid = GridFile(
        [_label(band.label, path) for band in bands],
        file.RasterYSize,
        file.RasterXSize,
        [factor * number for number in geotransform],
        crs,
        _strips(bands, file.RasterYSize, file.RasterXSize, feedback),
        all(band.fits_single_precision for band in bands),
        survey_metadata(bands[0].station_spacing, bands[0].added_height),
    )
    return _transposed(grid) if header.x_first else grid


def _opened(source: str, what: str) -> gdal.Dataset:
    gdal.ErrorReset()
    if (file := open_file(source)) is None:
        reason = gdal.GetLastErrorMsg()[:200] or "no reason given"
        raise PlumblineError(
            f"{what} is cut off or damaged, or lacks a file that belongs with it: {reason}. Copy "
            "it again, with all the files of the same name."
        )
    return file


def _variable(file: gdal.Dataset, choice: str, what: str) -> str:
    sources = [source for source, _ in file.GetSubDatasets()]
    names = [source.rpartition(":")[2].strip("/") for source in sources]
    if not sources:
        raise PlumblineError(f"{what} holds no grid. Choose another file.")
    return str(sources[_chosen(names, choice, f"{what} holds several grids")])


def _bands(file: gdal.Dataset, header: Header, choice: str, what: str) -> list[Band]:
    numbers = range(1, min(file.RasterCount, 10 * _MOST_BANDS) + 1)
    bands = [
        Band(file, n, what, header.scaling, header.unit)
        for n in numbers
        if not is_alpha(file.GetRasterBand(n))
    ]
    if choice.strip() or not 0 < len(bands) <= _MOST_BANDS:
        names = [band.label.name for band in bands]
        return [bands[_chosen(names, choice, f"{what} has {file.RasterCount:,} bands")]]
    return bands


def _chosen(names: Sequence[str], choice: str, cause: str) -> int:
    choice = choice.strip().casefold()
    for number, name in enumerate(names):
        if choice in (name.casefold() or None, str(number + 1)) or (len(names), choice) == (1, ""):
            return number
    listed = ", ".join(f"{n} {name[:40]}".strip() for n, name in enumerate(names[:60], 1))
    raise PlumblineError(f"{cause}. Set VALUE_FIELD to the name or number of one: {listed}.")


def _place(file: gdal.Dataset, header: Header, what: str) -> tuple[Sequence[float], Crs | None]:
    crs = header.crs_for(file, Crs.fromWkt(file.GetProjection()))
    if not (geotransform := header.geotransform):
        require_georeferencing(file, what)
        geotransform = file.GetGeoTransform()
    _, a, b, _, c, d = geotransform
    if not (
        np.isfinite(geotransform).all() and np.abs(geotransform).max() < 1e12 and a * d - b * c
    ):
        raise PlumblineError(f"{what} has an impossible position or cell size. Export it again.")
    return geotransform, crs if maps_the_earth(crs) else None


def _by_axes(
    file: gdal.Dataset, header: Header, crs: Crs | None, feedback: QgsProcessingFeedback
) -> tuple[Crs | None, float]:
    """netCDF may state only its axes' unit. Returns the CRS, and the factor to its own unit."""
    items = file.GetMetadata().items()
    texts = [v for k, v in items if re.fullmatch("(?i)(?:x|easting|lon|longitude)#units", k)]
    if not texts or file.GetProjection() or (unit := parse_unit(texts[0])) is None:
        return crs, 1.0
    # GDAL calls any axes without a CRS degrees.
    x, y = file.GetGeoTransform()[::3][:: -1 if header.x_first else 1]
    if unit.name == "degrees" and crs is None and abs(x) <= 361 and abs(y) <= 91:
        feedback.pushWarning("No CRS is given; longitude and latitude are taken as WGS 84.")
        return degrees_crs(), 1.0
    if unit.quantity is not Quantity.LENGTH or (crs is not None and crs.isGeographic()):
        return crs, 1.0
    if abs((factor := unit.factor / (1 if crs is None else metres_per_unit(crs))) - 1) < SAME_UNIT:
        return crs, 1.0
    feedback.pushInfo(f"The axes are in {unit.name}, and are multiplied by {factor:.6g}.")
    return crs, factor


def _by_header(header: Header, crs: Crs | None, feedback: QgsProcessingFeedback) -> float:
    """The factor from the unit that the header gives the coordinates, to that of the CRS."""
    metres = header.metres_per_unit
    if metres == 1 or (crs is not None and crs.isGeographic()):
        return 1.0
    if crs is None and metres < 1:  # a CRS in feet may yet be set on the layer
        feedback.pushWarning(f"The coordinates are in units of {metres:.6g} m, and stay so.")
        return 1.0
    if abs((factor := metres / (1 if crs is None else metres_per_unit(crs))) - 1) < SAME_UNIT:
        return 1.0
    feedback.pushWarning(
        f"The coordinates are in units of {metres:.6g} m, and are multiplied by {factor:.6g}. "
        "Check the grid's place on the map."
    )
    return factor


def _transposed(grid: GridFile) -> GridFile:
    """North up, from a grid whose rows run along the map's columns."""
    y, height, _, x, _, width = grid.geotransform
    rows, columns = grid.columns, grid.rows

    def strips() -> Iterator[Strip]:
        for column, row, cells in grid.strips:
            cells = cells.swapaxes(1, 2)
            if width < 0:
                column, cells = columns - column - cells.shape[2], cells[:, :, ::-1]
            if height > 0:
                row, cells = rows - row - cells.shape[1], cells[:, ::-1]
            yield row, column, cells

    west, north = min(x, x + columns * width), max(y, y + rows * height)
    geotransform = west, abs(width), 0.0, north, 0.0, -abs(height)
    return replace(grid, rows=rows, columns=columns, geotransform=geotransform, strips=strips())


def _label(own: Label, path: Path) -> Label:
    """Programs name a band "Band1" or "z", which says less than the file's name does."""
    generic = re.fullmatch(
        r"(?i)(?:band|layer|pseudo ?layer|z|data|__xarray\w*)?[ _]?\d*", own.name
    )
    return Label(path.stem if generic else own.name, own.unit)


def _strips(
    bands: Sequence[Band], rows: int, columns: int, feedback: QgsProcessingFeedback
) -> Iterator[Strip]:
    dummies: set[float] = set()
    for row in range(0, rows, TILE):
        for column in range(0, columns, _WIDEST_STRIP):
            checkpoint()
            size = min(TILE, rows - row), min(_WIDEST_STRIP, columns - column)
            values = np.array([band.read(row, column, *size) for band in bands])
            for band, cells in zip(bands, values):  # before a factor disguises them
                dummies |= clear_sentinels(cells, *band.scaling)
            yield row, column, values
    for dummy in sorted(dummies)[:10]:
        feedback.pushWarning(f"Cells of {dummy:g} are taken as no-data.")
