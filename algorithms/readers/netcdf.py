"""What GDAL leaves out of classic netCDF: a check of the file's length, and GMT's old layout."""

from __future__ import annotations

import math
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

import numpy as np
from scipy.io import netcdf_file

from .geosoft_grid import damaged, require_grid_size
from .text import opened
from .units import Unit, parse_unit

_TYPE_BYTES = (0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8)  # by the format's number for each type
_OLD_GMT = {"x_range", "y_range", "spacing", "dimension", "z"}
_LONGEST_LIST = 100_000  # of dimensions, attributes or variables, and of a name's letters


@dataclass(frozen=True, eq=False)
class OldGmtGrid:
    values: np.ndarray  # north row first, with NaN for no-data
    geotransform: tuple[float, ...]
    unit: Unit | None


def require_whole_netcdf(path: Path) -> set[str]:
    """Refuses a classic file that is cut off, whose missing values would be read as zeros.

    Returns the names of its variables; none for any other format.
    """
    with opened(path) as file:
        if (start := file.read(4)) not in (b"CDF\x01", b"CDF\x02", b"CDF\x05"):
            return set()
        try:
            ends = _Header(file, start[3]).variable_ends()
        except (EOFError, IndexError):
            raise damaged(path, "its header is not whole") from None
    if (end := max(ends.values(), default=0)) > (size := path.stat().st_size):
        raise damaged(path, f"it has {size:,} bytes where its header promises {end:,}")
    return set(ends)


def read_old_gmt(path: Path) -> OldGmtGrid | None:
    """The layout of GMT 3, with all rows in one vector. None for any other file."""
    if not require_whole_netcdf(path) >= _OLD_GMT:
        return None
    try:
        with opened(path) as stream, netcdf_file(stream, mmap=False, maskandscale=True) as file:
            found, z = file.variables, file.variables["z"]
            columns, rows = map(int, found["dimension"][:])
            require_grid_size(path, columns, rows)
            values = np.ma.filled(z[:].astype(float), np.nan).reshape(rows, columns)
            (west, east), (south, north) = (map(float, found[f"{a}_range"][:]) for a in "xy")
            on_nodes = not getattr(z, "node_offset", getattr(file, "node_offset", 0))
            unit = getattr(found.get("z_range"), "units", b"").decode("utf-8", "replace")
            width, height = (
                (east - west) / (columns - on_nodes),
                (north - south) / (rows - on_nodes),
            )
    except (ValueError, TypeError, AttributeError, ZeroDivisionError):
        raise damaged(path, "it is in GMT's old layout, but its parts do not fit") from None
    if not (0 < width < math.inf and 0 < height < math.inf):
        raise damaged(path, "its header gives an impossible position")
    left, top = west - on_nodes * width / 2, north + on_nodes * height / 2
    return OldGmtGrid(values, (left, width, 0.0, top, 0.0, -height), parse_unit(unit.strip("\0")))


class _Header:
    """Walks the lists of a classic file's header, without reading any values."""

    def __init__(self, file: BinaryIO, version: int) -> None:
        self._file = file
        self._count_bytes, self._offset_bytes = 8 if version == 5 else 4, 4 if version == 1 else 8

    def variable_ends(self) -> dict[str, int]:
        """The offset that follows each variable's last value."""
        records = self._number()
        if records == 256**self._count_bytes - 1:  # written as a stream, and never counted
            records = 0
        lengths = [(self._name(), self._number())[1] for _ in self._list()]
        self._skip_attributes()
        ends, per_record = {}, {}
        for _ in self._list():
            name = self._name()
            shape = [lengths[self._number()] for _ in range(self._length())]
            self._skip_attributes()
            size = _TYPE_BYTES[self._number(4)] * math.prod(filter(None, shape))
            self._number()  # the size again, which overflows in large files
            ends[name] = self._number(self._offset_bytes) + size
            if shape[:1] == [0]:
                per_record[name] = size
        padding = sum(-size % 4 for size in per_record.values()) * (len(per_record) > 1)
        for name in per_record:
            ends[name] += (records - 1) * (sum(per_record.values()) + padding)
        return ends

    def _number(self, size: int = 0) -> int:
        size = size or self._count_bytes
        if len(data := self._file.read(size)) < size:
            raise EOFError
        return int.from_bytes(data, "big")

    def _length(self) -> int:
        if (length := self._number()) > _LONGEST_LIST:
            raise EOFError
        return length

    def _list(self) -> range:
        self._number(4)  # its kind, which its place already tells
        return range(self._length())

    def _name(self) -> str:
        length = self._length()
        return self._file.read(length + -length % 4)[:length].decode("utf-8", "replace")

    def _skip_attributes(self) -> None:
        for _ in self._list():
            self._name()
            size = _TYPE_BYTES[self._number(4)] * self._number()
            self._file.seek(min(size + -size % 4, 1 << 40), 1)
