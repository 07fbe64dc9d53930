"""One band of a file that GDAL has open: its values, its no-data, and what it claims to hold."""

from __future__ import annotations

import math
import threading
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from osgeo import gdal

from ....algorithms.errors import PlumblineError
from ....algorithms.readers.labels import Label
from ....algorithms.readers.units import Unit, parse_unit

STATION_SPACING = "STATION_SPACING"  # the metadata item that holds it, in metres
ADDED_HEIGHT = "UPWARD_CONTINUATION"  # the same for the height that filters have added
_UNIT_ITEMS = ("units", "unit", "z_units", "zunits", "value_units", "data_units")
_NAME_ITEMS = ("long_name", "standard_name", "netcdf_varname")
_COLOURS = range(gdal.GCI_PaletteIndex, gdal.GCI_BlackBand + 1)  # also RGB, alpha, HSL and CMYK
_PICTURE_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "WEBP")
_WHITES = (255, 65535)
_FIRST_LOOK, _SECOND_LOOK = 64, 1024  # cells along a side
_CACHE_ALLOWANCE = 200_000_000  # bytes
_cache_lock = threading.Lock()


class Band:
    """Use it from one thread at a time. `what` names the raster in messages."""

    def __init__(
        self,
        file: gdal.Dataset,
        number: int,
        what: str,
        scaling: tuple[float, float] | None = None,
        unit: Unit | None = None,
    ) -> None:
        """`scaling` and `unit` are from a header in which GDAL does not find them."""
        self._file, self._band, self._what = file, file.GetRasterBand(number), what
        self._cached_before = gdal.GetCacheUsed()
        self.scaling = scaling or (self._band.GetScale() or 1.0, self._band.GetOffset() or 0.0)
        self._unit = unit
        # GDAL's own mask leaves out an alpha band of floats, and no-data beside a mask.
        self._masks = [file.GetRasterBand(n) for n in range(1, file.RasterCount + 1)]
        self._masks = [band for band in self._masks if is_alpha(band)]
        if self._band.GetMaskFlags() != gdal.GMF_ALL_VALID:
            self._masks.append(self._band.GetMaskBand())
        items = {**file.GetMetadata(), **self._band.GetMetadata()}
        self._items = {key.casefold(): str(value) for key, value in items.items()}

    @property
    def label(self) -> Label:
        names = [self._band.GetDescription(), *map(self._items.get, _NAME_ITEMS)]
        name = next(filter(None, names), "")
        texts = [self._band.GetUnitType() or "", *(self._items.get(key, "") for key in _UNIT_ITEMS)]
        units = [*map(parse_unit, texts), self._unit, Label.parse(name).unit]
        return Label(name, next(filter(None, units), None))

    @property
    def unknown_unit(self) -> str:
        """What it states as its unit, if that is none that we know."""
        return "" if self.label.unit else str(self._band.GetUnitType() or "").strip()[:40]

    @property
    def station_spacing(self) -> float:
        """Of the stations that it was gridded from, in metres; 0 if it does not say."""
        return self._length(STATION_SPACING)

    @property
    def added_height(self) -> float:
        """By which it was continued upward from the survey's own, in metres."""
        return self._length(ADDED_HEIGHT)

    @property
    def fits_single_precision(self) -> bool:
        return bool(self._band.DataType == gdal.GDT_Float32 and self.scaling == (1, 0))

    def read(self, row: int, column: int, rows: int, columns: int) -> np.ndarray:
        """A window's values, scaled but in the file's own unit, with NaN for declared no-data."""
        _trim_cache(self._cached_before)
        window = (column, row, columns, rows)
        stored = read_window(self._band, window, self._what)
        with np.errstate(all="ignore"):  # any bit pattern may turn up
            values = stored * self.scaling[0] + self.scaling[1]
            if (dummy := self._band.GetNoDataValue()) is not None:
                single = self._band.DataType == gdal.GDT_Float32
                values[stored == (float(np.float32(dummy)) if single else dummy)] = np.nan
        for mask in self._masks:
            values[~(read_window(mask, window, self._what) > 0)] = np.nan
        return values.reshape(rows, columns)

    def require_values(self, *, may_be_bytes: bool = False, vouched: bool = False) -> str:
        """Refuses a picture, and returns a warning for what only may be one.

        `may_be_bytes` is for elevations, which low ground keeps under 256. `vouched` says that the
        user gave the values' unit.
        """
        band = self._band
        if band.GetColorInterpretation() in _COLOURS or gdal.DataTypeIsComplex(band.DataType):
            raise not_values(self._what)
        if vouched or self.scaling != (1, 0) or self.label.unit:
            return ""
        is_bytes = band.DataType == gdal.GDT_Byte
        drawn = self._file.GetDriver().ShortName in _PICTURE_FORMATS
        if (drawn and is_bytes) or self._runs_from_black_to_white():
            raise PlumblineError(
                f"{self._what} is a grey picture, not a grid of measured values: it has only "
                "levels of grey, and no scale or unit. Use the grid that it was made from. If "
                "these are measurements, give their unit to “Import grid”."
            )
        return (
            f"{self._what} is stored as a grey picture would be, with no scale or unit. It is "
            "taken as measured values. If it is a picture, all results are wrong: use the grid."
        ) * ((is_bytes or drawn) and not may_be_bytes)

    def _length(self, item: str) -> float:
        try:
            metres = float(self._items.get(item.casefold(), 0))
        except ValueError:
            return 0.0
        return metres if 0 < metres < math.inf else 0.0

    def _runs_from_black_to_white(self) -> bool:
        for side in (_FIRST_LOOK, _SECOND_LOOK):
            size = np.array([self._file.RasterYSize, self._file.RasterXSize])
            taken = np.minimum(size, side)
            values = self.read(*((size - taken) // 2).tolist(), *taken.tolist())
            values = values[np.isfinite(values)]
            if (values % 1).any() or (values < 0).any():
                return False
        if len(levels := np.unique(values)) < _FIRST_LOOK:
            return False
        # A dummy of 65535 is no white: nothing comes near it.
        return bool(levels[0] <= 1) and any(
            white - 1 <= levels[-1] <= white and levels[-2] > 0.95 * white for white in _WHITES
        )


def read_window(band: gdal.Band, window: tuple[int, int, int, int], what: str) -> np.ndarray:
    """The stored values from a first column and row, so many columns and rows on."""
    try:
        with quietly():
            data = band.ReadRaster(*window, buf_type=gdal.GDT_Float64)
    except RuntimeError:
        data = None
    if data is None:
        raise unreadable(what)
    return np.frombuffer(data, float)


def survey_metadata(station_spacing: float, added_height: float) -> dict[str, str]:
    """The items that a raster made from another must carry on."""
    lengths = {STATION_SPACING: station_spacing, ADDED_HEIGHT: added_height}
    return {item: f"{metres:g}" for item, metres in lengths.items() if metres}


def is_alpha(band: gdal.Band) -> bool:
    return bool(band.GetColorInterpretation() == gdal.GCI_AlphaBand)


def not_values(what: str) -> PlumblineError:
    return PlumblineError(
        f"{what} is a colour image or a picture, not a grid of measured values. "
        "Use the grid that the image was made from."
    )


def unreadable(what: str) -> PlumblineError:
    return PlumblineError(f"{what} cannot be read. Is its file cut off or damaged?")


def require_georeferencing(file: gdal.Dataset, what: str) -> None:
    if file.GetGeoTransform() != (0, 1, 0, 0, 0, 1):
        return
    if file.GetGCPCount():  # QGIS would resample it to the nearest cell, with zeros around
        raise PlumblineError(
            f"{what} is placed only by control points. Make a grid of it with "
            "“Warp (reproject)”, using cubic resampling and a no-data value."
        )
    raise PlumblineError(
        f"{what} has no georeferencing, so its position and cell size are unknown. "
        "Georeference it, or export it again with its coordinates."
    )


@contextmanager
def quietly() -> Iterator[None]:
    """For calls whose failure gets a message of our own."""
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    try:
        yield
    finally:
        gdal.PopErrorHandler()


def open_file(source: str) -> gdal.Dataset:
    """None if GDAL cannot open it."""
    try:
        with quietly():
            return gdal.Open(source)
    except RuntimeError:
        return None


def close_with(owner: object, file: gdal.Dataset) -> None:
    """For an `owner` that may outlive QGIS, which closes all of GDAL's files as it exits."""

    def close() -> None:
        file.thisown = gdal.GetDriverCount() > 0  # closing it again would crash

    file.thisown = False
    release: Any = weakref.finalize(owner, close)
    release.atexit = False


def _trim_cache(before: int) -> None:
    """GDAL keeps every block that it reads, up to a share of the machine's memory."""
    if gdal.GetCacheUsed() > before + _CACHE_ALLOWANCE:
        with _cache_lock:
            most = gdal.GetCacheMax()
            gdal.SetCacheMax(before + _CACHE_ALLOWANCE // 2)  # drops the oldest blocks
            gdal.SetCacheMax(most)
