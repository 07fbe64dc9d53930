"""Writes a raster output, and makes a failed write an error."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from osgeo import gdal
from qgis.core import QgsCoordinateReferenceSystem, QgsRasterFileWriter

from ..algorithms.errors import PlumblineError

NODATA = -99999.0


def write_raster(
    path: str,
    bands: dict[str, np.ndarray],
    geotransform: Sequence[float],
    crs: QgsCoordinateReferenceSystem,
    data_type: int = gdal.GDT_Float32,
) -> str:
    """Write named bands, with NaN as blank. The extension chooses the format; GeoTIFF is usual."""
    rows, columns = next(iter(bands.values())).shape
    image = gdal.GetDriverByName("MEM").Create("", columns, rows, len(bands), data_type)
    image.SetGeoTransform([float(number) for number in geotransform])
    if crs.isValid():
        image.SetProjection(crs.toWkt(QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED_GDAL))
    for number, (name, values) in enumerate(bands.items(), 1):
        band = image.GetRasterBand(number)
        band.SetDescription(name)
        band.SetNoDataValue(NODATA)
        cells = np.where(np.isfinite(values), values, NODATA).astype(float)
        band.WriteRaster(0, 0, columns, rows, cells.tobytes(), buf_type=gdal.GDT_Float64)

    driver = QgsRasterFileWriter.driverForExtension(Path(path).suffix) or "GTiff"
    options = ["COMPRESS=DEFLATE", "TILED=YES", "BIGTIFF=IF_SAFER"] if driver == "GTiff" else []
    gdal.ErrorReset()
    try:
        # The copy closes at once, which is when a full disk shows.
        written = gdal.GetDriverByName(driver).CreateCopy(path, image, options=options) is not None
    except RuntimeError:
        written = False
    if not written or gdal.GetLastErrorType() >= gdal.CE_Failure:
        raise PlumblineError(
            f"Writing “{path}” failed: {gdal.GetLastErrorMsg()}. "
            "Choose a .tif in a folder that you can write to and that has room."
        )
    return path
