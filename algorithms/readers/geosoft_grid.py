"""Reads a Geosoft binary grid (.grd), a strip at a time so that its size does not matter.

The file is little-endian: a header of 512 bytes, then rows from the south or columns from the
west ("vectors"), either plain or as a table of zlib blocks.
"""

from __future__ import annotations

import cmath
import math
import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

import numpy as np

from ..errors import PlumblineError
from ..runtime.cancelling import checkpoint
from .grid_formats import GEOSOFT, grid_format
from .text import opened

MAX_SIDE, MAX_CELLS = 100_000, 1_000_000_000  # beyond any survey's grid
# Sizes of the format's parts in bytes, and between them the flag added to a cell's size.
_HEADER, _COMPRESSED, _BLOCK_HEADER = 512, 1024, 16
_PIECE = 1 << 20  # bytes
_BEST_COMPRESSION = 1040  # that zlib can reach
_MOST_FILL = 64 << 20  # bytes of dummies in a last block, which is usually 64 kB in all
_FLOAT_NODATA = 0.99e32  # the size of the format's dummy, less rounding
_FARTHEST = 1e10  # beyond any CRS's coordinates, in any unit
_FINEST = 1e-9  # cell size; this and the next span degrees to millimetres
_COARSEST = 1e8  # cell size

Strip = tuple[int, int, np.ndarray]
"""The first row and column of some cells, and their values with NaN for no-data."""


@dataclass(frozen=True)
class GeosoftGrid:
    """Rows count from the north, and columns from the west, before any rotation."""

    path: Path
    rows: int
    columns: int
    geotransform: tuple[float, ...]  # as GDAL has it
    stored: np.dtype
    by_rows: bool
    compressed: bool
    base: float
    factor: float

    @property
    def fits_single_precision(self) -> bool:
        return self.stored == "<f4" and (self.base, self.factor) == (0, 1)

    @property
    def surplus(self) -> int:
        """The bytes of a plain file that follow its last value."""
        needed = _HEADER + self.rows * self.columns * self.stored.itemsize
        return 0 if self.compressed else max(self.path.stat().st_size - needed, 0)

    def read(self) -> np.ndarray:
        """The whole grid at once."""
        strips = [values for _, _, values in self.strips()]
        return np.vstack(strips[::-1]) if self.by_rows else np.hstack(strips)

    def strips(self, size: int = 128) -> Iterator[Strip]:
        """Every cell once, in strips that start at a multiple of `size` rows or columns."""
        count, length = (self.rows, self.columns)[:: 1 if self.by_rows else -1]
        starts = range(0, count, size)
        with opened(self.path) as file:
            pieces = (_unpacked if self.compressed else _plain)(self, file, count, length)
            waiting = bytearray()
            for start in reversed(starts) if self.by_rows else starts:
                needed = min(size, count - start) * length * self.stored.itemsize
                while len(waiting) < needed:
                    checkpoint()
                    if (piece := next(pieces, None)) is None:
                        raise damaged(self.path, "it ends before its last value")
                    waiting += piece
                values = self.values_of(waiting[:needed]).reshape(-1, length)
                del waiting[:needed]
                yield (start, 0, values[::-1]) if self.by_rows else (0, start, values.T[::-1])
            for _ in pieces:  # the last block's checksum comes after its values
                checkpoint()

    def values_of(self, data: bytes | bytearray) -> np.ndarray:
        stored = np.frombuffer(data, self.stored)
        with np.errstate(all="ignore"):  # any bit pattern may turn up
            if self.stored.kind == "f":
                nodata = ~(np.abs(stored) < _FLOAT_NODATA)
            elif self.stored.kind == "u":
                nodata = stored == np.iinfo(self.stored).max
            else:
                nodata = stored <= -np.iinfo(self.stored).max
            values = stored.astype(float)
            values /= self.factor
            values += self.base
        values[nodata | np.isinf(values)] = np.nan
        return values


def open_geosoft_grid(path: str | Path) -> GeosoftGrid:
    """Reads and checks the header."""
    path = Path(path)
    with opened(path) as file:
        header = file.read(_HEADER)
    if (other := grid_format(path)) not in (None, GEOSOFT):
        raise PlumblineError(
            f"“{path.name}” is a {other} grid, not a Geosoft one. Use “Import grid”, or add it to "
            "QGIS as a raster."
        )
    size, kind, length, count, sense = struct.unpack("<5i", header[:20].ljust(20, b"\xff"))
    compressed = size > _COMPRESSED
    size -= _COMPRESSED * compressed
    if size not in (1, 2, 4, 8) or kind not in range(4) or (kind == 2 and size < 4):
        raise PlumblineError(
            f"“{path.name}” is not a Geosoft binary grid. Choose the .grd file itself, and not "
            "its .gi or .xml. For other grids, use “Import grid”."
        )
    if len(header) < _HEADER:
        raise damaged(path, "it ends within its header")
    if kind == 3:
        raise PlumblineError(
            f"“{path.name}” holds colours, not measured values. Use the grid it was made from."
        )
    along, between, x, y, rotation, base, factor = numbers = struct.unpack_from("<7d", header, 20)
    if sense not in (1, -1):
        raise damaged(path, f"its storage order is {sense}, and only 1 and −1 are known")
    sane = all(abs(number) < 1e300 for number in numbers) and max(abs(x), abs(y)) < _FARTHEST
    spaced = all(_FINEST < spacing < _COARSEST for spacing in (along, between))
    if not (sane and spaced and abs(rotation) <= 720 and factor and min(length, count) > 0):
        raise damaged(path, "its header gives an impossible size, position or scale")
    require_grid_size(path, length, count)

    (columns, width), (rows, height) = ((length, along), (count, between))[::sense]
    geotransform = corner_geotransform(complex(x, y), (width, height), rows, rotation)
    stored = np.dtype(f"<{'uif'[kind]}{size}")
    grid = GeosoftGrid(
        path, rows, columns, geotransform, stored, sense == 1, compressed, base, factor
    )
    with opened(path) as file:  # a file of the wrong size is refused before anything is written
        next((_unpacked if compressed else _plain)(grid, file, count, length))
    return grid


def corner_geotransform(
    origin: complex, cell: tuple[float, float], rows: int, rotation: float
) -> tuple[float, ...]:
    """GDAL's, for a grid turned anticlockwise by degrees about its bottom left node, `origin`."""
    turned = cmath.exp(1j * math.radians(rotation))
    right, down = cell[0] * turned, -1j * cell[1] * turned
    corner = origin - right / 2 - down * (rows - 0.5)
    return corner.real, right.real, down.real, corner.imag, right.imag, down.imag


def require_grid_size(path: Path, columns: int, rows: int, bands: int = 1) -> None:
    if max(columns, rows) > MAX_SIDE or columns * rows * bands > MAX_CELLS:
        raise PlumblineError(
            f"“{path.name}” claims {columns:,} by {rows:,} cells. The limit is {MAX_SIDE:,} a "
            f"side and {MAX_CELLS:,} in all. If the file is not damaged, export a part of it."
        )


def _plain(grid: GeosoftGrid, file: BinaryIO, count: int, length: int) -> Iterator[bytes]:
    end, size = _HEADER + count * length * grid.stored.itemsize, grid.path.stat().st_size
    if size < end or _has_longer_vectors(grid, file, count, end):
        raise damaged(grid.path, f"it has {size:,} bytes where its header promises {end:,}")
    file.seek(_HEADER)
    for start in range(_HEADER, end, _PIECE):
        yield file.read(min(_PIECE, end - start))


def _has_longer_vectors(grid: GeosoftGrid, file: BinaryIO, count: int, end: int) -> bool:
    """The format allows a surplus, but not one of more data that would lengthen every vector."""
    if not grid.surplus or grid.surplus % (count * grid.stored.itemsize):
        return False
    file.seek(max(_HEADER, end - _PIECE))
    last, beyond = (
        grid.values_of(file.read(n)) for n in (end - file.tell(), min(grid.surplus, _PIECE))
    )
    last, beyond = (values[np.isfinite(values)] for values in (last, beyond))
    if not len(last) or len(np.unique(beyond)) < 2:
        return False
    with np.errstate(all="ignore"):
        roughness = np.abs(np.diff(beyond)).mean() / (np.abs(np.diff(last)).sum() / len(last))
        return bool(0.1 < roughness < 3 and np.abs(beyond - last[-1]).max() <= 2 * np.ptp(last))


def _unpacked(grid: GeosoftGrid, file: BinaryIO, count: int, length: int) -> Iterator[bytes]:
    for number, (start, size, expected, fill) in enumerate(_blocks(grid, file, count, length), 1):
        file.seek(start + _BLOCK_HEADER)
        if number == 1:
            _require_zlib(grid, file)
        stream, unread, extra = zlib.decompressobj(), size - _BLOCK_HEADER, bytearray()
        while not stream.eof:
            packed = stream.unconsumed_tail
            if not packed:
                packed = file.read(min(_PIECE, unread))
                unread -= len(packed)
            try:
                piece = stream.decompress(packed, min(_PIECE, expected + fill + 1))
            except zlib.error:
                raise damaged(grid.path, f"block {number} is not sound zlib data") from None
            own = piece[:expected]
            extra += piece[expected:]
            expected -= len(own)
            if len(extra) > fill or (stream.eof and not _is_filling(grid, extra)):
                raise damaged(grid.path, f"block {number} unpacks to more than its header says")
            if (stream.eof and expected) or not (packed or piece or stream.eof):
                raise damaged(grid.path, f"block {number} ends early")
            yield own


def _is_filling(grid: GeosoftGrid, data: bytearray) -> bool:
    """Whether it holds only dummies, or zeros."""
    whole = not len(data) % grid.stored.itemsize
    return not any(data) or (whole and bool(np.isnan(grid.values_of(data)).all()))


def _require_zlib(grid: GeosoftGrid, file: BinaryIO) -> None:
    """The header's code does not tell: Geosoft writes that of LZRW1 on zlib blocks too."""
    start, first = file.tell(), file.read(2)
    if len(first) < 2 or first[0] & 15 != zlib.DEFLATED or int.from_bytes(first, "big") % 31:
        file.seek(_HEADER + 4)
        code = int.from_bytes(file.read(4), "little")
        method = "LZRW1" if code in (1, 2) else f"a method of code {code}"
        raise PlumblineError(
            f"“{grid.path.name}” is compressed with {method} and not with zlib, the only "
            "compression that Plumbline reads. Save it again uncompressed, or export it as GXF or "
            "ER Mapper."
        )
    file.seek(start)


def _blocks(
    grid: GeosoftGrid, file: BinaryIO, count: int, length: int
) -> list[tuple[int, int, int, int]]:
    """Each block's offset, size and unpacked size, and how many bytes of dummies may follow."""
    file.seek(_HEADER + 8)
    blocks, each = struct.unpack("<2i", file.read(8).ljust(8, b"\0"))
    if (
        each < 1
        or blocks != -(-count // each)
        or len(table := file.read(12 * blocks)) < 12 * blocks
    ):
        raise damaged(grid.path, "its table of blocks does not match its header")
    starts = struct.unpack_from(f"<{blocks}q", table)
    sizes = struct.unpack_from(f"<{blocks}i", table, 8 * blocks)
    vector = length * grid.stored.itemsize
    unpacked = [min(each, count - first) * vector for first in range(0, count, each)]
    end = file.tell()
    for start, size, expected in sorted(zip(starts, sizes, unpacked)):
        if start < end or (size - _BLOCK_HEADER) * _BEST_COMPRESSION < expected:
            raise damaged(grid.path, "its blocks overlap, or are too small for its values")
        end = start + size
    if end > (size := grid.path.stat().st_size):
        raise damaged(grid.path, f"it has {size:,} bytes where its header promises {end:,}")
    fills = [min(each * vector - own, _MOST_FILL) for own in unpacked]
    return list(zip(starts, sizes, unpacked, fills))


def damaged(path: Path, cause: str) -> PlumblineError:
    return PlumblineError(
        f"“{path.name}” is cut off or damaged: {cause}. Copy it again, or export it again."
    )
