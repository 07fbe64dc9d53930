"""Carries a grid into its gaps and past its edges, as a Fourier transform needs it whole."""

from __future__ import annotations

import numpy as np
from scipy import ndimage, sparse

from ..runtime.cancelling import checkpoint
from ..sampling.pyramid import double, halved, resampled

_TENSION = 0.02  # per cell²: a slope carries on for about seven cells, and then levels off
_BAND = 5  # cells from the data that each level solves; the coarser level has settled the rest
_ROUNDS = 40  # of conjugate gradients, enough for such a band
_ROBUST_ROUNDS = 15  # of reweighting, toward the least absolute misfit
_SIDES = np.array([(0, 1), (0, -1), (1, 0), (-1, 0)])
_STENCIL = np.concatenate([[(0, 0)], _SIDES, 2 * _SIDES, [(1, 1), (1, -1), (-1, 1), (-1, -1)]])


def border_plane(values: np.ndarray) -> np.ndarray:
    """The regional plane through the outermost data, unmoved by an anomaly that lies among them."""
    known = np.isfinite(values)
    border = np.zeros(values.shape, bool)
    for marks, cells in ((border, known), (border.T, known.T)):
        lines = np.flatnonzero(cells.any(axis=1))
        marks[lines, cells[lines].argmax(axis=1)] = True
        marks[lines, -1 - cells[lines, ::-1].argmax(axis=1)] = True
    row, column = np.nonzero(border)
    level, weight = np.median(values[border]), np.ones(len(row))
    design = np.column_stack([weight, row - row.mean(), column - column.mean()])
    data = values[border] - level
    for _ in range(_ROBUST_ROUNDS):
        fit = np.linalg.lstsq(design * weight[:, None], data * weight, rcond=None)[0]
        misfit = np.abs(data - design @ fit)
        if not misfit.any():
            break
        weight = (misfit / misfit.mean() + 0.05) ** -0.5
    rows, columns = np.arange(len(values)) - row.mean(), np.arange(values.shape[1]) - column.mean()
    return level + fit[0] + np.add.outer(fit[1] * rows, fit[2] * columns)


def fill_nodata(values: np.ndarray, levels: int, tension: float = _TENSION) -> np.ndarray:
    """A spline in tension (Smith and Wessel 1990), on `levels` ever coarser grids.

    It falls to zero about `_BAND` cells of the coarsest grid from the data, and wraps at the edges.
    """
    checkpoint()
    known = np.isfinite(values)
    grid = np.where(known, values, 0.0)
    if known.all() or not known.any():
        return grid
    if levels > 1:
        share = halved(known.astype(float))
        means = halved(grid) / np.where(share > 0, share, np.nan)
        coarse = fill_nodata(means, levels - 1, 4 * tension)
        grid = np.where(known, grid, resampled(double, coarse, grid.shape))
    band = ndimage.maximum_filter(known, 2 * _BAND + 1) & ~known
    grid[band] += _relaxation(grid, band, tension)
    return grid


def _relaxation(grid: np.ndarray, band: np.ndarray, tension: float) -> np.ndarray:
    """The change to the cells of `band` that solves ∇⁴u = tension ∇²u there."""
    weights = np.repeat([20 + 4 * tension, -8 - tension, 1, 2], [1, 4, 4, 4])
    row, column = np.nonzero(band)
    around = np.ravel_multi_index(
        (row[:, None] + _STENCIL[:, 0], column[:, None] + _STENCIL[:, 1]), grid.shape, mode="wrap"
    )
    entries = np.tile(weights, len(row)), around.ravel(), np.arange(len(row) + 1) * len(weights)
    stiffness = sparse.csr_matrix(entries, (len(row), grid.size))
    direction = residual = -(stiffness @ grid.ravel())
    stiffness = stiffness[:, np.flatnonzero(band)]
    change, size = np.zeros(len(row)), (residual * residual).sum()
    for _ in range(_ROUNDS):
        pushed = stiffness @ direction
        if not (work := (direction * pushed).sum()) > 0:
            break
        change, residual = change + size / work * direction, residual - size / work * pushed
        before, size = size, (residual * residual).sum()
        direction = residual + size / before * direction
    return change


def fade_margins(grid: np.ndarray, margins: tuple[int, int]) -> np.ndarray:
    """A cosine taper to zero over so many of the outermost rows and columns."""
    tapers = []
    for length, margin in zip(grid.shape, margins):
        inward = np.minimum(np.arange(length), np.arange(length)[::-1]) + 0.5
        tapers.append(np.sin(np.pi / 2 * np.minimum(inward / margin, 1)) ** 2)
    return grid * np.outer(*tapers)
