"""Averages over models. Each model stands as a row of equally likely values."""

from __future__ import annotations

import numpy as np
from scipy.special import ndtri

_COUNT = 64
NORMAL = ndtri((np.arange(_COUNT) + 0.5) / _COUNT)
EVEN = (np.arange(_COUNT) * 39 % _COUNT + 0.5) / _COUNT  # from 0 to 1, unrelated to `NORMAL`
_MIDDLE = np.linspace(0.2, 0.8, 13)
_MOST, _DEVIATIONS = 0.92, 1.75  # a share of a normal variable, and how far it reaches


def draws(means: np.ndarray, deviations: np.ndarray) -> np.ndarray:
    return means[:, None] + deviations[:, None] * NORMAL


def quantile(weights: np.ndarray, values: np.ndarray, share: np.ndarray | float = 0.5) -> float:
    """Of rows, or of one value for each model; for several shares, their mean. NaN is left out."""
    weights = np.repeat(weights, values.size // len(weights))
    values = values.ravel()
    order = np.argsort(values)[: np.count_nonzero(values == values)]
    weights = weights[order]
    total = np.cumsum(weights)
    return float(np.interp(share * total[-1], total - weights / 2, values[order]).mean())


def deviation(weights: np.ndarray, offsets: np.ndarray) -> float:
    """That of a normal error which is as seldom far off.

    An RMS would be swollen by a remote model with a weight of one in a thousand.
    """
    return quantile(weights, np.abs(offsets), _MOST) / _DEVIATIONS


def averaged(weights: np.ndarray, values: np.ndarray) -> tuple[float, float]:
    """The mean of the middle values, and its deviation. A median would jump between models."""
    middle = quantile(weights, values, _MIDDLE)
    return middle, deviation(weights, values - middle)
