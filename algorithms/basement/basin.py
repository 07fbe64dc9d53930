"""The floor of a basin from its gravity low, after Bott (1960, Geophysical Journal)."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy import fft, ndimage

from ..errors import PlumblineError
from ..field import GRAVITY_CONSTANT
from ..runtime.cancelling import checkpoint
from ..sampling.grid import WindowReader
from ..sampling.pyramid import halved
from .depth_map import DepthMap, ErrorPart, Progress, require_data
from .regional import basins, kriged_regional, plateau

_SLAB = 2 * math.pi * GRAVITY_CONSTANT  # mGal for each kg/m³ and metre of a flat layer
_MOST_NODES = 150_000  # a basin's floor has no finer detail than this that gravity could show
_STRIP = 4_000_000  # cells read at a time
_LAYERS = 8  # of the forward model
_ROUNDS, _STEPS = 3, 4  # of finding the regional, and of Bott's iteration after each
_SMOOTHING = 0.35  # of each correction, in depths: finer detail never reaches the sensor
_CONTRAST_ERROR = 0.1  # as a share: a contrast is seldom known better
_ENOUGH_BARE = 0.3  # share of a map that must be bare basement to fix the regional's level
_DEEPEST = 4.0  # halving depths; below that the fill is as dense as the basement
_MOST_DEPTH = 20_000.0  # metres; few basins on Earth are deeper


@dataclass(frozen=True)
class Fill:
    """The cover is `contrast` kg/m³ lighter than the basement at the ground, and half as much
    lighter with each `halving` metres of depth."""

    contrast: float
    halving: float = math.inf

    def at(self, depth: np.ndarray) -> np.ndarray:
        return self.contrast * 0.5 ** (depth / self.halving)

    def deficit(self, depth: np.ndarray) -> np.ndarray:
        """The mass missing above `depth`, in kg/m²."""
        if math.isinf(self.halving):
            return self.contrast * depth
        return (self.contrast - self.at(depth)) * (self.halving / math.log(2))


def basin_floor(
    read: WindowReader,
    shape: tuple[int, int],
    cell: float,
    height: float,
    fill: Fill,
    progress: Progress,
) -> DepthMap:
    gravity, stride, cells_known = _coarsened(read, shape, progress)
    known, step = np.isfinite(gravity), stride * cell
    nearest = tuple(ndimage.distance_transform_edt(~known, None, False, True))
    gravity = gravity[nearest] - gravity[known].mean()
    deepest = min(_DEEPEST * fill.halving, _MOST_DEPTH)

    regional = plateau(gravity, known)
    raised = (gravity - regional)[known & (gravity >= regional - 1e-9)]
    scatter = 1.4826 * float(np.median(raised)) if len(raised) else 0.0
    scatter = max(scatter, 0.005 * np.ptp((gravity - regional)[known]))
    depth, modelled, tail = np.zeros((3, *gravity.shape))
    for number in range(_ROUNDS):
        covered = basins(gravity - regional - tail, known, scatter)
        if not (bare := known & ~covered).any():
            raise PlumblineError(
                "The low fills the data, so the regional is unknown. Use data that reach bare "
                "basement around the basin."
            )
        found = kriged_regional(gravity - modelled, bare)
        regional, scatter = found.values, max(found.scatter, scatter / 2)
        for _ in range(_STEPS):
            checkpoint()
            blur = _SMOOTHING * (np.quantile(depth[covered], 0.8) + height) if covered.any() else 0
            misfit = (gravity - regional - modelled)[nearest]
            misfit = ndimage.gaussian_filter(misfit, min(blur / step, 50), mode="nearest")
            depth = (depth - misfit / (_SLAB * fill.at(depth))).clip(0, deepest) * covered[nearest]
            modelled = basin_gravity(depth, step, height, fill)
        # The field that a basin casts beyond its edge would pass for more basin.
        tail = np.minimum(modelled + _SLAB * fill.deficit(depth), 0)
        progress(0.3 + 0.7 * (number + 1) / _ROUNDS)

    per_mgal, share = 1 / (_SLAB * fill.at(depth)), bare.sum() / known.sum()
    unseen = max(1 - share / _ENOUGH_BARE, 0) * float(-modelled.min())
    slope = ndimage.morphological_gradient(depth, 3) / (2 * step)
    unfitted = np.abs(misfit) * covered
    errors = (
        ErrorPart(per_mgal * math.hypot(scatter / 2, unseen), math.inf),
        ErrorPart(_CONTRAST_ERROR * fill.deficit(depth) / fill.at(depth), math.inf),
        ErrorPart(per_mgal * np.hypot(found.sd, unfitted), found.reach * stride),
        ErrorPart(
            np.hypot(slope * (_SMOOTHING * (depth + height) + step / 2), per_mgal * scatter / 2),
            max(float(depth.max()) + height, 2 * step) / cell,
        ),
    )
    notes = _notes(bool(covered.any()), share, bool(depth.max() >= deepest))
    heights = np.full(depth.shape, height)
    return DepthMap(depth + height, errors, False, heights, stride, cell, cells_known, notes)


def basin_gravity(depth: np.ndarray, cell: float, height: float, fill: Fill) -> np.ndarray:
    """The anomaly in mGal of cover `depth` metres thick, which runs on beyond the grid's edges."""
    if not depth.any():
        return np.zeros(depth.shape)
    extra = [fft.next_fast_len(2 * n, True) - n if n > 1 else 0 for n in depth.shape]
    wide = np.pad(depth, [(n // 2, n - n // 2) for n in extra], "edge").astype(np.float32)
    k = (
        2
        * np.pi
        * np.hypot(fft.fftfreq(len(wide), cell)[:, None], fft.rfftfreq(wide.shape[1], cell))
    )
    k = np.maximum(k, 1e-12).astype(np.float32)
    levels = (np.linspace(0, 1, _LAYERS + 1) ** 1.5 * depth.max()).astype(np.float32)
    spectrum = np.zeros(k.shape, np.complex64)
    for top, bottom in zip(levels, levels[1:]):
        mass = fill.deficit(wide.clip(top, bottom)) - fill.deficit(top)
        mean_fading = (
            np.exp(-k * (top + height)) * -np.expm1(-k * (bottom - top)) / (k * (bottom - top))
        )
        spectrum += fft.rfft2(mass) * mean_fading
    inside = tuple(slice(n // 2, n // 2 + length) for n, length in zip(extra, depth.shape))
    return -_SLAB * fft.irfft2(spectrum, wide.shape)[inside].astype(float)


def _coarsened(
    read: WindowReader, shape: tuple[int, int], progress: Progress
) -> tuple[np.ndarray, int, np.ndarray]:
    """Block means that fit in memory, the cells along a block, and the cells that have data."""
    rows, columns = shape
    stride = 1
    while -(-rows // stride) * -(-columns // stride) > _MOST_NODES:
        stride *= 2
    strips, known = [], np.zeros(shape, bool)
    tall = stride * max(_STRIP // (stride * columns), 1)
    for row in range(0, rows, tall):
        checkpoint()
        values = read(row, 0, min(tall, rows - row), columns)
        known[row : row + tall] = np.isfinite(values)
        sums = np.dstack([np.nan_to_num(values), known[row : row + tall]])
        for _ in range(stride.bit_length() - 1):
            sums = halved(sums)
        strips.append(np.where(sums[..., 1] > 0, sums[..., 0], np.nan) / sums[..., 1].clip(1e-9))
        progress(0.3 * min(row + tall, rows) / rows)
    require_data(known)
    return np.vstack(strips), stride, known


def _notes(found: bool, bare: float, bottomless: bool) -> tuple[str, ...]:
    notes = {
        "No low stands clear of the basement's own anomalies, so the cover is put at 0 m. "
        "Cover thinner than the error, or of even thickness, would not show.": not found,
        f"Only {bare:.0%} of the data lie outside the basin, too little to be sure of the "
        "regional. The floor may be much deeper: add wells, or data that reach bare basement.": (
            bare < _ENOUGH_BARE
        ),
        "No depth of such cover is light enough to make this low, so the deepest part is only a "
        "least depth. Check the density contrast, and that the data are in mGal.": bottomless,
    }
    return tuple(note for note, holds in notes.items() if holds)
