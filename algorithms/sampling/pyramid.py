"""Moves maps between grids whose cells double in size. Rows and columns are the first two axes.

A coarse cell covers two by two fine ones. An axis of one cell stays as it is.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

Step = Callable[[np.ndarray, int], np.ndarray]
"""Resamples the first axis of an array to a given length."""


def halve(values: np.ndarray, length: int) -> np.ndarray:
    """The mean of each pair."""
    if len(values) < 2 * length:
        values = np.concatenate([values, values[-1:]])
    return (values[::2] + values[1::2]) * 0.5


def double(values: np.ndarray, length: int) -> np.ndarray:
    """Linear interpolation."""
    fine = np.repeat(values, 2, axis=0)
    change = (values[1:] - values[:-1]) * 0.25
    fine[1:-1:2] += change
    fine[2::2] -= change
    return fine[:length]


def blur(values: np.ndarray, length: int) -> np.ndarray:
    """The mean of each cell and its two neighbours."""
    total = values.copy()
    total[1:] += values[:-1]
    total[:-1] += values[1:]
    total[0] += values[0]
    total[-1] += values[-1]
    total *= 1 / 3
    return total


def widen(values: np.ndarray, length: int) -> np.ndarray:
    """A smooth mean over about twelve cells."""
    half, quarter = -(-length // 2), -(-length // 4)
    coarse = blur(halve(halve(values, half), quarter), quarter)
    return double(double(coarse, half), length)


def resampled(step: Step, values: np.ndarray, shape: Sequence[int]) -> np.ndarray:
    """`step` along the rows and along the columns, to a grid of `shape`."""
    if len(values) > 1 or shape[0] > 1:
        values = step(values, shape[0])
    return step(values.swapaxes(0, 1), shape[1]).swapaxes(0, 1)


def halved_shape(shape: Sequence[int]) -> tuple[int, int]:
    return -(-shape[0] // 2), -(-shape[1] // 2)


def halved(values: np.ndarray) -> np.ndarray:
    return resampled(halve, values, halved_shape(values.shape))


def decimated(values: np.ndarray) -> np.ndarray:
    """Like `halved`, but the waves that the coarse grid can hold keep their amplitude."""
    return resampled(_decimate, values, halved_shape(values.shape))


def _decimate(values: np.ndarray, length: int) -> np.ndarray:
    margins = [(2, 2 + 2 * length - len(values)), (0, 0)]
    padded = np.pad(values, margins, mode="reflect", reflect_type="odd")
    taps = [padded[first : first + 2 * length : 2] for first in range(6)]
    return (taps[2] + taps[3]) * 0.5 + (taps[1] + taps[4] - taps[0] - taps[5]) * 0.0625
