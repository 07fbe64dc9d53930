"""Filters a grid of any size, in bounded memory.

A small grid is transformed whole. A large one is split into a regional field, which is filtered
whole on coarser cells, and a residual, which is filtered in tiles. The residual has no long waves,
so nothing beyond a tile's margin bears on it, and the tiles meet without seams.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy import fft, ndimage
from scipy.interpolate import RectBivariateSpline

from ..errors import PlumblineError
from ..runtime.cancelling import checkpoint
from ..sampling.grid import WindowReader
from .extension import border_plane, fade_margins, fill_nodata
from .geometry import GeometryLattice
from .operators import Operator

FEWEST_CELLS = 8  # each way
_WHOLE = 1_000_000  # cells that are transformed at once, before padding
_TILE = 1024  # cells along a side
_PADDING, _LEAST_PADDING = 0.4, 48  # on each side: a share of the grid, and cells
_SMOOTHING = 1.2  # coarse cells; the regional then has no wave too short to interpolate
_MARGIN, _MARGIN_STEP, _MOST_MARGIN = 32, 128, 512  # of a tile: in coarse cells, then in cells
_REGIONAL_SHARE = 0.2  # of the time


def require_size(shape: tuple[int, ...]) -> None:
    if min(shape) < FEWEST_CELLS:
        raise PlumblineError(
            f"The grid has {shape[0]} rows and {shape[1]} columns, too few to filter. Use one "
            f"with at least {FEWEST_CELLS} of each."
        )


@dataclass(frozen=True, eq=False)
class FourierFilter:
    read: WindowReader
    shape: tuple[int, int]
    lattice: GeometryLattice
    operator: Operator

    def tiles(
        self, progress: Callable[[float], None] = lambda _: None
    ) -> Iterator[tuple[int, int, np.ndarray]]:
        """The filtered values, each tile with its first row and column. No-data stays NaN."""
        factor = math.ceil(math.sqrt(self.shape[0] * self.shape[1] / _WHOLE))
        if factor > 1:
            yield from self._in_tiles(factor, progress)
            return
        values = self.read(0, 0, *self.shape)
        rows, columns = map(np.arange, self.shape)
        plane, padded, inner = _extended(values)
        progress(_REGIONAL_SHARE)
        parts = self._components(padded, inner, rows, columns, plane=plane)
        yield 0, 0, np.where(np.isfinite(values), self.operator.combined(parts), np.nan)
        progress(1.0)

    def _in_tiles(
        self, factor: int, progress: Callable[[float], None]
    ) -> Iterator[tuple[int, int, np.ndarray]]:
        regional, *filtered_regional = self._regional(factor, progress)
        margin = min(math.ceil(_MARGIN * factor / _MARGIN_STEP) * _MARGIN_STEP, _MOST_MARGIN)
        levels = factor.bit_length() + 1  # so few that the fill of a gap is local, too
        corners = list(product(*(range(0, length, _TILE) for length in self.shape)))
        for done, corner in enumerate(corners, 1):
            checkpoint()
            size = np.minimum(_TILE, np.subtract(self.shape, corner))
            first = np.maximum(np.subtract(corner, margin), 0)
            last = np.minimum(corner + size + margin, self.shape)
            residual = self.read(*first.tolist(), *(last - first).tolist())
            residual = residual - regional(*map(np.arange, first, last))
            before = margin - (corner - first)
            after = [fft.next_fast_len(int(n), True) for n in size + 2 * margin] - before
            padding = np.column_stack([before, after - residual.shape])
            residual = np.pad(residual, padding, constant_values=np.nan)
            inner = slice(margin, margin + size[0]), slice(margin, margin + size[1])
            values = residual[inner]
            if (known := np.isfinite(values)).any():
                rows, columns = map(np.arange, corner, corner + size)
                padded = fade_margins(fill_nodata(residual, levels), (margin // 2, margin // 2))
                parts = self._components(padded, inner, rows, columns)
                for part, spline in zip(parts, filtered_regional):
                    part += spline(rows, columns)
                values = np.where(known, self.operator.combined(parts), np.nan)
            yield corner[0], corner[1], values
            progress(_REGIONAL_SHARE + (1 - _REGIONAL_SHARE) * done / len(corners))

    def _regional(
        self, factor: int, progress: Callable[[float], None]
    ) -> list[RectBivariateSpline]:
        """The regional field and then its filtered components, as functions of row and column."""
        plane, padded, inner = _extended(self._block_means(factor, progress))
        smooth = ndimage.gaussian_filter(padded, _SMOOTHING, mode="wrap", truncate=6)
        rim = 4  # coarse cells beyond the data, so that the splines hold to the last fine one
        inner = tuple(slice(span.start - rim, span.stop + rim) for span in inner)
        rows, columns = ((np.arange(-rim, n + rim) + 0.5) * factor - 0.5 for n in plane.shape)
        plane = np.pad(plane, rim, "reflect", reflect_type="odd")
        parts = self._components(smooth, inner, rows, columns, plane=plane, factor=factor)
        return [RectBivariateSpline(rows, columns, z) for z in (smooth[inner] + plane, *parts)]

    def _block_means(self, factor: int, progress: Callable[[float], None]) -> np.ndarray:
        means = np.empty([max(-(-length // factor), 2) for length in self.shape])
        means.fill(np.nan)
        side = max(_TILE // factor, 1) * factor
        for row, column in product(*(range(0, length, side) for length in self.shape)):
            checkpoint()
            size = np.minimum(side, np.subtract(self.shape, (row, column)))
            values = self.read(row, column, *size.tolist())
            known = np.isfinite(values)
            down, across = (np.arange(0, length, factor) for length in size)
            total, count = (
                np.add.reduceat(np.add.reduceat(each, across, axis=1), down)
                for each in (np.where(known, values, 0.0), known.astype(float))
            )
            window = means[row // factor :, column // factor :][: len(down), : len(across)]
            np.divide(total, count, out=window, where=count > 0)
            progress(_REGIONAL_SHARE * row / self.shape[0])
        return means

    def _components(
        self,
        padded: np.ndarray,
        inner: tuple[slice, ...],
        rows: np.ndarray,
        columns: np.ndarray,
        *,
        plane: np.ndarray | None = None,
        factor: int = 1,
    ) -> np.ndarray:
        """Of `padded[inner]` plus `plane`, which lie at `rows` and `columns` of the whole grid."""
        spectrum = fft.rfft2(padded)
        per_row = 2 * np.pi * fft.fftfreq(len(padded))[:, None]
        per_column = 2 * np.pi * fft.rfftfreq(padded.shape[1])
        parts = np.zeros((self.operator.components, len(rows), len(columns)))
        for node, weight in self.lattice.weighted(rows, columns):
            geometry = node.coarser(factor)
            for part, response in zip(
                parts, self.operator.responses(per_column, per_row, geometry)
            ):
                checkpoint()
                part += weight * fft.irfft2(spectrum * response, padded.shape)[inner]
            if plane is not None:
                for part, trend in zip(parts, self.operator.of_plane(plane, geometry)):
                    part += weight * trend
        return parts


def _extended(values: np.ndarray) -> tuple[np.ndarray, np.ndarray, tuple[slice, ...]]:
    """The regional plane; the rest, filled and padded; and where the data lie in that."""
    if not np.isfinite(values).any():
        raise PlumblineError("No cell of the grid has data. Check its band and no-data value.")
    plane = border_plane(values)
    margins = [max(round(_PADDING * length), _LEAST_PADDING) for length in values.shape]
    shape = [fft.next_fast_len(n + 2 * margin, True) for n, margin in zip(values.shape, margins)]
    inner = tuple(slice(margin, margin + n) for n, margin in zip(values.shape, margins))
    padded = np.full(shape, np.nan)
    padded[inner] = values - plane
    padded = fill_nodata(padded, levels=min(shape).bit_length() - 3)
    return plane, fade_margins(padded, (margins[0], margins[1])), inner
