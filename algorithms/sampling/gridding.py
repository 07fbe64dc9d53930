"""Scattered readings to the smoothest grid that passes close to them (Briggs 1974, Geophysics)."""

from __future__ import annotations

import numpy as np
from scipy import ndimage, sparse

from ..runtime.cancelling import checkpoint

_SMOOTHING = 0.01  # of the grid against one reading: a wave of four cells loses about a tenth
_ROUNDS = 70  # of conjugate gradients on each grid; enough for gaps of a few cells
_COARSEST = 12  # cells across
_SPLINE_REACH = 12  # cells; scipy before 1.6 cannot carry a cubic spline level past an edge


def minimum_curvature(
    row: np.ndarray, column: np.ndarray, values: np.ndarray, shape: tuple[int, int]
) -> np.ndarray:
    """A grid of `shape` from readings at fractional cells. Each coarser grid starts the next."""
    if max(shape) <= _COARSEST:
        start = np.full(shape, values.mean())
    else:
        half = (shape[0] // 2 + 1, shape[1] // 2 + 1)
        coarse = minimum_curvature(*_block_means(row / 2, column / 2, values), half)
        padded, places = np.pad(coarse, _SPLINE_REACH, "edge"), np.indices(shape) / 2
        start = ndimage.map_coordinates(padded, places + _SPLINE_REACH, order=3, mode="mirror")
    reading = _interpolation(row, column, shape)
    spreading = reading.T.tocsr()

    def normal_operator(grid: np.ndarray) -> np.ndarray:
        misfit = spreading @ (reading @ grid.ravel())
        return misfit.reshape(shape) + _SMOOTHING * _bending(grid)

    grid = start
    direction = residual = (spreading @ values).reshape(shape) - normal_operator(grid)
    size = np.vdot(residual, residual)
    for _ in range(_ROUNDS):  # scipy's solver cannot be cancelled, and renamed its arguments
        checkpoint()
        pushed = normal_operator(direction)
        if not (work := np.vdot(direction, pushed)) > 0:
            break
        grid, residual = grid + size / work * direction, residual - size / work * pushed
        before, size = size, np.vdot(residual, residual)
        direction = residual + size / before * direction
    return grid


def _block_means(
    row: np.ndarray, column: np.ndarray, values: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    block = np.unique(row.round() + 1j * column.round(), return_inverse=True)[1]
    count = np.bincount(block)
    row, column, values = (np.bincount(block, each) / count for each in (row, column, values))
    return row, column, values


def _bending(grid: np.ndarray) -> np.ndarray:
    """The gradient of a thin plate's energy. Its edges are free, so a plane has none."""
    force = np.zeros_like(grid)
    for own, values in ((force, grid), (force.T, grid.T)):
        bend = values[2:] + values[:-2] - 2 * values[1:-1]
        own[2:] += bend
        own[:-2] += bend
        own[1:-1] -= 2 * bend
    twist = 2 * np.diff(np.diff(grid), axis=0)
    force[1:, 1:] += twist
    force[:-1, :-1] += twist
    force[1:, :-1] -= twist
    force[:-1, 1:] -= twist
    return force


def _interpolation(row: np.ndarray, column: np.ndarray, shape: tuple[int, int]) -> sparse.spmatrix:
    """The matrix that reads a grid at the points, by parabolas through the nearest nine cells."""

    def along(place: np.ndarray, length: int) -> tuple[np.ndarray, np.ndarray]:
        middle = place.round().clip(1, length - 2)
        off = place - middle
        weights = np.column_stack([off * (off - 1) / 2, 1 - off**2, off * (off + 1) / 2])
        return middle.astype(int)[:, None] + [-1, 0, 1], weights

    (rows, by_row), (columns, by_column) = along(row, shape[0]), along(column, shape[1])
    cells = (rows[:, :, None] * shape[1] + columns[:, None]).ravel()
    weights = (by_row[:, :, None] * by_column[:, None]).ravel()
    starts = np.arange(0, len(cells) + 1, 9)
    return sparse.csr_matrix((weights, cells, starts), (len(row), shape[0] * shape[1]))
