"""Finds the numbers that a file uses for "no reading" without declaring them.

A usual dummy is one only where the data do not come near it. `clear_sentinels` asks that of a
whole array, in any order. `nodata_rows` asks it of the rows on each side, so it also finds a dummy
within the range of a survey, as among its coordinates.
"""

from __future__ import annotations

import numpy as np
from scipy import ndimage

_NINES = [10**digits - rest for digits in range(3, 8) for rest in (1, 0.1, 0.01)]
_SENTINELS = np.array(
    [*np.negative(_NINES), -999.25, -32768, -32767, 32767, 65535]
    + [nines for nines in _NINES if nines > 1000]  # 999 is a likely height or peak
)
_LONG_NINES = np.array([10.0**digits - rest for digits in range(5, 10) for rest in (1, 0.1, 0.01)])
_TYPED = np.append(_LONG_NINES, [9999, 9999.9, 9999.99, 9999.999, 99999.999, 32767, 32768])
# In tables, where a coordinate may well be 9999.
FIELD_NODATA = np.concatenate([_TYPED, -_TYPED, [-999, -999.9, -999.99, -999.25]])
PLACE_NODATA = np.concatenate([_LONG_NINES, -_LONG_NINES, [-9999, -9999.9, -9999.99, -999]])
SHORT_NODATA = (0, -1, -9, -9.9, -9.99, -99, -99.9, -99.99, -99.999, -999.999, 999, 999.9, 999.99)
"""These are likely readings too, so they must leap much farther to count as no-data."""

_LEAP = 8.0  # times the largest step nearby
_NEARBY = 5  # steps on each side
_LEAST_LEAP = 5.0  # nT, mGal or metres
_LOST = 100.0  # usual steps between 0 and the nearest position, beyond which no survey goes there
_ABSURD = 1e8  # beyond any field or elevation
_ABSURD_IN_TABLES = 1e9  # beyond any coordinate too
_NEAR = 0.2  # as a share of a value: real data that reach it also come this close to it
_SINGLE_PRECISION = 2e-7  # a raster may hold a dummy rounded by this share
_LEAST_VARIETY = 16  # distinct values; among fewer, 0 may be a class like the others


def clear_sentinels(values: np.ndarray, scale: float = 1.0, offset: float = 0.0) -> set[float]:
    """Set them to NaN in place, and return them. They may have been scaled with the data."""
    absurd = np.abs(values) > _ABSURD
    found = set(values[absurd][:1].tolist())
    values[absurd] = np.nan
    sentinels = np.append(_SENTINELS, _SENTINELS * scale + offset)
    while (sentinel := _outermost_nodata(values, sentinels)) is not None:  # it may hide another
        values[values == sentinel] = np.nan
        found.add(sentinel)
    return found


def _outermost_nodata(values: np.ndarray, sentinels: np.ndarray) -> float | None:
    for extreme in float(np.fmin.reduce(values, None)), float(np.fmax.reduce(values, None)):
        if extreme != 0 and not np.isclose(sentinels, extreme, rtol=_SINGLE_PRECISION).any():
            continue
        others = np.unique(values[np.isfinite(values) & (values != extreme)])
        if extreme == 0:  # only beside data that vary, and stay well clear of it
            dummy = len(others) > _LEAST_VARIETY and np.abs(others).min() > 2 * np.ptp(others)
        else:
            dummy = not _near(others, extreme).any()
        if dummy:
            return extreme
    return None


def nodata_rows(numbers: np.ndarray, dummies: np.ndarray) -> np.ndarray:
    """The rows that hold one of `dummies` and jump away from the rows around them."""
    absurd = (numbers > _ABSURD_IN_TABLES) | (numbers < -_ABSURD_IN_TABLES)
    suspect = np.zeros(len(numbers), bool)
    for dummy in dummies:
        suspect |= numbers == dummy
    rows = np.flatnonzero(suspect)
    if len(rows) and len(others := np.flatnonzero(~suspect & ~absurd & ~np.isnan(numbers))):
        after = np.searchsorted(others, rows)
        around = numbers[others[np.clip([after - 1, after], 0, len(others) - 1)]]
        between = (around[0] - numbers[rows]) * (around[1] - numbers[rows]) < 0
        rows = rows[~_near(around, numbers[rows]).all(axis=0) & ~between]
    return np.union1d(rows, np.flatnonzero(absurd))


def leaping_rows(numbers: np.ndarray, suspect: np.ndarray) -> np.ndarray:
    """The `suspect` rows that lie far from the rows on both sides, for how calm those are."""
    rows, others = np.flatnonzero(suspect), np.flatnonzero(~suspect & np.isfinite(numbers))
    if not len(rows) or len(others) <= max(len(rows), 2 * _NEARBY):
        return rows[:0]
    after = np.searchsorted(others, rows)
    around = numbers[others[np.clip([after - 1, after], 0, len(others) - 1)]] - numbers[rows]
    steps = ndimage.maximum_filter1d(np.abs(np.diff(numbers[others])), 2 * _NEARBY + 1)
    leap = np.maximum(_LEAP * steps[np.clip(after - 1, 0, len(steps) - 1)], _LEAST_LEAP)
    leaping = (np.abs(around).min(axis=0) > leap) & (around[0] * around[1] > 0)
    # Once a number has shown itself a dummy, it is one on a steep flank too.
    for dummy in np.unique(numbers[rows[leaping]]):
        own = numbers[rows] == dummy
        leaping[own] |= leaping[own].mean() > 0.5
    return rows[leaping]


def far_zeros(axis: np.ndarray, x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """The rows where `axis`, one of `x` and `y`, is 0 although the survey lies far from there."""
    zeros, others = axis == 0, (axis != 0) & np.isfinite(x) & np.isfinite(y)
    steps = np.hypot(np.diff(x[others]), np.diff(y[others])) if zeros.any() else np.zeros(0)
    if not steps.any():
        return np.zeros(0, int)
    far = np.abs(axis[others]).min() > _LOST * np.median(steps[steps > 0])
    # The first line of a local grid lies at 0 too, but moves along it.
    moving = len(np.unique(x[zeros] + y[zeros])) > 1 and np.abs(axis[others]).min() <= np.ptp(
        x[others]
    ) + np.ptp(y[others])
    return np.flatnonzero(zeros & far & (not moving))


def _near(values: np.ndarray, dummy: np.ndarray | float) -> np.ndarray:
    return np.abs(values / dummy - 1) < _NEAR
