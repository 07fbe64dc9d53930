"""Reads one band of a raster layer, from any thread and a window at a time."""

from __future__ import annotations

import weakref
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsRasterLayer, QgsRectangle
from qgis.PyQt import sip

from ...algorithms.errors import PlumblineError
from ...algorithms.readers.labels import Label
from ...algorithms.readers.units import Quantity
from ...algorithms.sampling.grid import Grid
from ...algorithms.sampling.nodata import clear_sentinels
from .coordinates import SAME_UNIT, could_be_degrees, maps_the_earth, metres_per_unit, require_crs
from .stated.band import Band, close_with, not_values, open_file, require_georeferencing, unreadable
from .stated.header import Header, read_header

# By the numbers of Qgis.DataType; the others are complex numbers and colours.
_DATA_TYPES = {1: "u1", 2: "u2", 3: "i2", 4: "u4", 5: "i4", 6: "f4", 7: "f8", 14: "i1"}
_BORDER_POINTS = 50  # on each side, as a side bends on another map


class Raster:
    """Its values are in mGal, nT or metres if the file states their unit.

    Make it on the main thread; after that it never touches the layer.
    """

    def __init__(self, layer: QgsRasterLayer, band: int = 1, *, ground: bool = False) -> None:
        """`ground` says that it is to hold elevations."""
        self.name = layer.name()
        what = f"The raster “{self.name}”"
        if not 1 <= band <= layer.bandCount():
            raise PlumblineError(f"{what} has no band {band}. Choose 1 to {layer.bandCount()}.")
        # QGIS's own blocks ignore masks, resample rotated files, and follow the layer's display.
        has_file = layer.providerType() == "gdal"
        file: Any = open_file(layer.source().partition("|")[0]) if has_file else None
        if file is not None:
            close_with(self, file)
        crs, self.picture_warning = layer.crs(), ""
        self._source: Band | _Blocks
        if file is None or band > file.RasterCount:
            self._source = _Blocks(layer, band, what)
        else:
            header = read_header(file, what)
            self._source = Band(file, band, what, header.scaling, header.unit)
            self.picture_warning = self._source.require_values(may_be_bytes=ground)
        self.label, self.station_spacing = self._source.label, self._source.station_spacing
        self.unknown_unit, self.added_height = self._source.unknown_unit, self._source.added_height
        if ground and self.label.unit and self.label.unit.quantity is not Quantity.LENGTH:
            raise PlumblineError(
                f"{what} is in {self.label.unit.name}, so it is no DEM. Choose one of elevations."
            )
        if isinstance(self._source, Band):
            crs = _checked_place(file, header, crs, what)
            x, xc, xr, y, yc, yr = file.GetGeoTransform()
            size = file.RasterYSize, file.RasterXSize
        else:
            x, xc, xr, y, yc, yr = self._source.geotransform
            size = layer.height(), layer.width()
        self.crs = require_crs(crs, what)
        self.undeclared_nodata: set[float] = set()
        spans = layer.dataProvider().userNoDataValues(band)
        self._nodata_ranges = [(span.min(), span.max()) for span in spans]
        self.geotransform = x, xc, xr, y, yc, yr
        self._corner, self._right, self._down = complex(x, y), complex(xc, yc), complex(xr, yr)
        self.rows, self.columns = size
        corners = self.place(np.array([0, self.rows - 1]), np.array([0, self.columns - 1]))
        if self.crs.isGeographic() and not could_be_degrees(corners):
            raise PlumblineError(
                f"{what} starts at {x:,.0f}, {y:,.0f} and cannot be in degrees, as its CRS says. "
                "Set the true CRS in the layer's properties, under Source."
            )
        this = weakref.proxy(self)  # no cycle, so that the file closes with the last reference
        self._grid = Grid(lambda *window: this.read(*window), *size)

    def place(self, row: np.ndarray | float, column: np.ndarray | float) -> np.ndarray:
        """The points `x + i y` of fractional cells; (0, 0) is the centre of the first."""
        return self._corner + np.add(column, 0.5) * self._right + np.add(row, 0.5) * self._down

    def cells(self, xy: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The fractional rows and columns of points in the raster's CRS."""
        if self.crs.isGeographic():  # longitudes may run from 0 to 360, or across 180
            middle = self.place(self.rows / 2, self.columns / 2).real
            xy = xy - 360 * np.round((xy.real - middle) / 360)
        step, area = xy - self._corner, (self._right.conjugate() * self._down).imag
        row = (self._right.conjugate() * step).imag / area
        return row - 0.5, (step.conjugate() * self._down).imag / area - 0.5

    def border(self, row: int, column: int, rows: int, columns: int) -> np.ndarray:
        """Points around a window's outermost centres, and last of all its middle."""
        edge = np.linspace(0, 1, _BORDER_POINTS, endpoint=False)
        around = np.concatenate([edge, 1 + 1j * edge, 1 + 1j - edge, 1j - 1j * edge, [0.5 + 0.5j]])
        return self.place(row + around.imag * (rows - 1), column + around.real * (columns - 1))

    def sample(self, xy: np.ndarray) -> np.ndarray:
        """Cubic interpolation at points in the raster's CRS; NaN on no-data and outside."""
        return self._grid.sample(*self.cells(xy))

    def read(self, *window: int) -> np.ndarray:
        """The cells from a first row and column, so many rows and columns on; NaN for no-data."""
        values = self._source.read(*window)
        for low, high in self._nodata_ranges:  # NaN is an open end
            values[~(values < low) & ~(values > high)] = np.nan
        self.undeclared_nodata |= clear_sentinels(values, *self._source.scaling)
        return values * self.label.unit.factor if self.label.unit else values


class _Blocks:
    """As `Band`, for a layer that has no file: a database's, a service's or a computed one."""

    label, unknown_unit, station_spacing, added_height = Label(), "", 0.0, 0.0

    def __init__(self, layer: QgsRasterLayer, band: int, what: str) -> None:
        provider = layer.dataProvider()
        if int(provider.dataType(band)) not in _DATA_TYPES:
            raise not_values(what)
        self._band, self._what, self._provider = band, what, provider.clone()
        # Python does not own the clone, which would keep its source open. At exit QGIS is gone.
        release: Any = weakref.finalize(self, sip.delete, self._provider)
        release.atexit = False
        self._provider.enableProviderResampling(False)
        self.scaling = provider.bandScale(band) or 1.0, provider.bandOffset(band)
        extent = provider.extent()
        width, height = extent.width() / layer.width(), extent.height() / layer.height()
        self.geotransform = extent.xMinimum(), width, 0.0, extent.yMaximum(), 0.0, -height

    def read(self, row: int, column: int, rows: int, columns: int) -> np.ndarray:
        x, width, _, y, _, height = self.geotransform
        left, top = x + column * width, y + row * height
        window = QgsRectangle(left, top + rows * height, left + columns * width, top)
        block = self._provider.block(self._band, window, columns, rows)
        if not block.isValid() or block.isEmpty():
            raise unreadable(self._what)
        stored = np.frombuffer(bytes(block.data()), _DATA_TYPES[int(block.dataType())])
        values = stored.reshape(rows, columns).astype(float)
        if block.hasNoDataValue():
            values[values == block.noDataValue()] = np.nan
        return values


def _checked_place(
    file: Any, header: Header, crs: QgsCoordinateReferenceSystem, what: str
) -> QgsCoordinateReferenceSystem:
    crs = header.crs_for(file, crs)
    scaled = header.metres_per_unit != 1 and maps_the_earth(crs) and not crs.isGeographic()
    other_unit = scaled and abs(header.metres_per_unit / metres_per_unit(crs) - 1) > SAME_UNIT
    if header.geotransform or header.x_first or other_unit:
        raise PlumblineError(
            f"{what} is not where QGIS shows it, as QGIS ignores the origin, rotation, unit or "
            "order of axes in its header. Convert it with “Import grid” (plumbline:import_grid), "
            "giving its CRS."
        )
    require_georeferencing(file, what)
    return crs
