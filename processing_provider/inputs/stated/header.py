"""What a grid's header says that GDAL's driver ignores, and whether the file is whole."""

from __future__ import annotations

import os
import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from osgeo import gdal
from qgis.core import QgsCoordinateReferenceSystem as Crs

from ....algorithms.readers.er_mapper import read_ers_header
from ....algorithms.readers.geosoft_grid import damaged
from ....algorithms.readers.gxf import read_gxf_header
from ....algorithms.readers.netcdf import require_whole_netcdf
from ....algorithms.readers.units import Unit
from ..coordinates import maps_the_earth
from .band import quietly, read_window

_IN_SEQUENCE = ("AAIGrid", "GRASSASCIIGrid", "ISG")  # a row is found by reading those before it
_AXES = {
    "x": r"x|east\w*|lon\w*|projection_x_coordinate|grid_longitude",
    "y": r"y|north\w*|lat\w*|projection_y_coordinate|grid_latitude",
}


@dataclass(frozen=True)
class Header:
    crs: str | None = None  # as "EPSG:…"
    geotransform: tuple[float, ...] | None = None  # where GDAL's is missing or wrong
    metres_per_unit: float = 1.0  # of the coordinates
    x_first: bool = False  # GDAL's rows are the map's columns
    scaling: tuple[float, float] | None = None  # the values' scale and offset
    unit: Unit | None = None  # of the values

    def crs_for(self, file: gdal.Dataset, seen: Crs) -> Crs:
        """The CRS that QGIS has `seen`, or else one that is named here and GDAL did not look up."""
        if not self.crs:
            return seen
        # Newer versions of GDAL build that CRS, but leave it without its code.
        unnamed = not seen.authid() and seen.toProj() == Crs.fromWkt(file.GetProjection()).toProj()
        missed = not maps_the_earth(seen) or (unnamed and self.metres_per_unit == 1)
        return Crs(self.crs) if missed else seen


def read_header(file: gdal.Dataset, what: str) -> Header:
    """Refuses a file that is cut off, where GDAL would give zeros or never answer."""
    driver, path = file.GetDriver().ShortName, _path_of(file)
    if driver in _IN_SEQUENCE:
        # GDAL's search for a row beyond the end doubles in time with each missing row.
        read_window(file.GetRasterBand(1), (0, 0, 1, file.RasterYSize), what)
    if path is None:
        return Header()
    if driver == "netCDF":
        require_whole_netcdf(path)
        return Header(x_first=netcdf_axes(file) == "xy")
    if driver == "GXF":
        gxf, seen = read_gxf_header(path), file.GetGeoTransform()
        cell = abs(seen[1]) + abs(seen[2])
        same = all(abs(a - b) < 1e-6 * cell for a, b in zip(gxf.geotransform, seen))
        geotransform = None if same else gxf.geotransform
        return Header(None, geotransform, gxf.metres_per_unit, False, gxf.scaling, gxf.unit)
    if driver == "ERS":
        ers = read_ers_header(path)
        data = path.parent / ers.data_file if ers.data_file else path.with_suffix("")
        if not ers.translated:
            _require_all_cells(file, data, ers.header_bytes)
        return Header(ers.crs, ers.geotransform, ers.metres_per_unit)
    if driver == "EHdr" or (
        driver == "ENVI" and not file.GetMetadataItem("file_compression", "ENVI")
    ):
        _require_all_cells(file, path, 0)
    return Header()


def netcdf_axes(file: gdal.Dataset) -> str:
    """The order of a variable's last two dimensions, "yx" or "xy", if their names tell it."""
    if file.GetDriver().ShortName != "netCDF" or (path := _path_of(file)) is None:
        return ""
    items = file.GetMetadata()

    def axis_of(name: str) -> str:
        said = (items.get(f"{name}#axis", ""), items.get(f"{name}#standard_name", ""), name)
        found = (a for text in said for a in "xy" if re.fullmatch(_AXES[a], text.casefold()))
        return next(found, "?")

    name = file.GetRasterBand(1).GetMetadataItem("NETCDF_VARNAME") or ""
    with suppress(RuntimeError), quietly():
        whole = gdal.OpenEx(str(path), gdal.OF_MULTIDIM_RASTER)
        if array := whole and whole.GetRootGroup().OpenMDArray(name):
            return "".join(axis_of(axis.GetName()) for axis in array.GetDimensions()[-2:])
    return ""


def _path_of(file: gdal.Dataset) -> Path | None:
    """None for a source that is no plain file, such as one within an archive."""
    paths = map(Path, [file.GetDescription(), *(file.GetFileList() or [])[:1]])
    return next((path for path in paths if os.path.isfile(path)), None)


def _require_all_cells(file: gdal.Dataset, data: Path, start: int) -> None:
    band = file.GetRasterBand(1)
    bits = int(
        band.GetMetadataItem("NBITS", "IMAGE_STRUCTURE") or gdal.GetDataTypeSize(band.DataType)
    )
    end = start + bits * file.RasterCount * file.RasterXSize * file.RasterYSize // 8
    if data.is_file() and (size := data.stat().st_size) < end:
        raise damaged(data, f"it has {size:,} bytes where its header promises {end:,}")
