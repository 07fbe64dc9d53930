"""Gravity data on the nodes that the basin's model is fitted on."""

from __future__ import annotations

import numpy as np
from scipy import linalg

from ...runtime.cancelling import checkpoint
from ...sampling.grid import WindowReader
from ...sampling.pyramid import halved
from ..depth_map import MIN_GRAVITY_CELLS, Progress, require_data

_MOST_NODES = 150_000  # a basin's floor has no finer detail than this that gravity could show
_MOST_ON_A_LINE = 8000
_STRIP = 4_000_000  # cells read at a time
_SMOOTHINGS = 10.0 ** np.arange(-3, 4.1, 0.5)  # tried on a traverse


def coarsened(
    read: WindowReader, shape: tuple[int, int], progress: Progress
) -> tuple[np.ndarray, int, np.ndarray]:
    """Block means that fit in memory, the cells along a block, and the cells that have data."""
    rows, columns = shape
    stride = 1
    while -(-rows // stride) * -(-columns // stride) > (
        _MOST_NODES if rows > 1 else _MOST_ON_A_LINE
    ):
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
        progress(min(row + tall, rows) / rows)
    require_data(known, MIN_GRAVITY_CELLS)
    return np.vstack(strips), stride, known


def denoised(values: np.ndarray, known: np.ndarray) -> tuple[np.ndarray, float]:
    """A traverse through Whittaker's smoother, and the deviation of the noise that is left.

    The smoothing has the greatest restricted likelihood. Gaps are bridged.
    """
    count, data = len(values), np.where(known, values, 0)
    stencil, penalty = np.array([1.0, -2, 1]), np.zeros((3, count))
    for lag in range(3):
        products = np.convolve(np.ones(count - 2), stencil[lag:] * stencil[: 3 - lag])
        penalty[lag, : len(products)] = products

    def fit(smoothing: float) -> tuple[float, np.ndarray, float]:
        matrix = smoothing * penalty
        matrix[0] += known
        factor = linalg.cholesky_banded(matrix, lower=True)
        smooth = linalg.cho_solve_banded((factor, True), data)
        misfit = ((data - smooth)[known] ** 2).sum() + smoothing * (np.diff(smooth, 2) ** 2).sum()
        variance = misfit / (known.sum() - 2) + 1e-300
        cost = (known.sum() - 2) * np.log(variance) - (count - 2) * np.log(smoothing)
        left = min(0.35 * smoothing**-0.25, 1)  # the smoother's leverage
        return cost + 2 * np.log(factor[0]).sum(), smooth, float(np.sqrt(variance * left))

    return min(map(fit, _SMOOTHINGS), key=lambda found: found[0])[1:]
