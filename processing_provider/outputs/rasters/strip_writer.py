"""Writes a raster that may not fit in memory, a strip at a time."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from osgeo import gdal
from qgis.core import QgsCoordinateReferenceSystem, QgsRasterFileWriter

from ....algorithms.errors import PlumblineError
from ..files import draft_of, scratch_beside
from .formats import convert, forget_statistics

NODATA = -99999.0

TILE = 128  # strips should start at multiples of it, so that each tile is written once
_OPTIONS = [
    *("TILED=YES", f"BLOCKXSIZE={TILE}", f"BLOCKYSIZE={TILE}", "INTERLEAVE=BAND"),
    *("COMPRESS=DEFLATE", "PREDICTOR=3", "ZLEVEL=1", "BIGTIFF=IF_SAFER", "SPARSE_OK=TRUE"),
]
_ROTATING = ("GTiff", "HFA")  # the formats that are known to keep any rotation


Strips = Iterable[tuple[int, int, np.ndarray]]


@dataclass(frozen=True)
class RasterLayout:
    bands: Sequence[str]  # their names
    rows: int
    columns: int
    geotransform: Sequence[float]
    crs: QgsCoordinateReferenceSystem | None
    data_type: int = gdal.GDT_Float32
    units: Sequence[str] = ()  # of the first bands
    metadata: Mapping[str, str] = field(default_factory=dict)


def write_strips(path: str, layout: RasterLayout, strips: Strips) -> str:
    """Each strip is a first row, a first column, and values by band with NaN as no-data.

    The file appears only once it is whole, so a failed or cancelled run spoils no earlier one.
    """
    target = Path(path)
    driver = QgsRasterFileWriter.driverForExtension(target.suffix) or "GTiff"
    _require_fit(target, driver, layout)
    try:
        if driver == "GTiff":
            with draft_of(target) as draft:
                _write(str(draft), layout, strips)
            forget_statistics(target)
        else:
            with scratch_beside(target) as scratch:
                _write(str(scratch), layout, strips)
                convert(scratch, target, driver)
    except (OSError, RuntimeError) as error:
        reason = error.strerror if isinstance(error, OSError) else error
        raise PlumblineError(
            f"Writing “{path}” failed: {reason}. Choose a .tif that no program has open, in a "
            "folder that you can write to and that has room."
        ) from None
    return path


def _require_fit(target: Path, driver: str, layout: RasterLayout) -> None:
    """GDAL would report success for these, and leave a raster that is empty or misplaced."""
    if driver == "VRT":
        raise PlumblineError(
            f"“{target.name}” would hold no values, as a .vrt only points at other files. "
            "Choose a .tif."
        )
    if (layout.geotransform[2] or layout.geotransform[4]) and driver not in _ROTATING:
        raise PlumblineError(
            f"The raster is rotated, and a {target.suffix} file would lose that and lie in the "
            "wrong place. Choose a .tif."
        )


def _write(path: str, layout: RasterLayout, strips: Strips) -> None:
    gdal.ErrorReset()
    size, crs = (layout.columns, layout.rows, len(layout.bands)), layout.crs
    file = gdal.GetDriverByName("GTiff").Create(path, *size, layout.data_type, _OPTIONS)
    try:
        _check(file is not None)
        file.SetGeoTransform(list(map(float, layout.geotransform)))
        if crs is not None:
            file.SetProjection(crs.toWkt(crs.WktVariant.WKT_PREFERRED_GDAL))
        for number, name in enumerate(layout.bands, 1):
            file.GetRasterBand(number).SetDescription(name)
            file.GetRasterBand(number).SetNoDataValue(NODATA)
        for number, unit in enumerate(layout.units, 1):
            file.GetRasterBand(number).SetUnitType(unit)
        for item in layout.metadata.items():
            file.SetMetadataItem(*item)
        for row, column, values in strips:
            cells = np.ascontiguousarray(np.where(np.isfinite(values), values, NODATA), float)
            height, width = cells.shape[-2:]
            gdal.ErrorReset()  # making the strip may have left an error of PROJ's
            file.WriteRaster(column, row, width, height, cells.tobytes(), buf_type=gdal.GDT_Float64)
            file.FlushCache()
            _check(True)
    finally:
        del file  # closes it, even while a traceback holds this frame
    _check(True)


def _check(succeeded: bool) -> None:
    if not succeeded or gdal.GetLastErrorType() >= gdal.CE_Failure:
        raise RuntimeError(gdal.GetLastErrorMsg() or "no reason given")
