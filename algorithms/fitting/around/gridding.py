"""What gridding did to a gravity survey: how far apart its stations were, and the gridder's error.

Below the stations' spacing a spline has no detail of its own, and its roughness grows as the cube
of the distance over which it is measured. That of geology grows more slowly, that of noise not at
all, and that of an exact model much faster.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...profile import Profile, heading

_ORDER = 6  # of the differences, which must be well above a spline's
_LAGS = np.array([1, 2, 3, 4, 6, 8, 12])  # in cells
# Powers of the lag: that of interpolated noise, where a spline's ends, its greatest, and a model's.
_NOISE, _BEND, _SPLINE, _EXACT = 1.5, 2.8, 4.0, 4.7
_FINEST = 0.8  # cells: the lag at which any spline has its greatest power
_SPACINGS = 1.5  # times the lag of the bend
_HALF_LENGTH, _ASIDE = 64, np.arange(-24, 25, 3)  # cells: the lines that are read
_ENOUGH = 30  # differences
_MEDIAN = 0.6745 * math.sqrt(math.comb(2 * _ORDER, _ORDER))  # difference, of unit white noise


class Gridding(NamedTuple):
    """Both are 0 for data that were not interpolated."""

    spacing: float = 0.0  # of the stations
    error: float = 0.0  # all detail at that spacing, as the deviation of white noise in each cell


def gridding_of(profile: Profile) -> Gridding:
    """From the raster on both sides, so that it hardly changes as the line moves. A magnetic grid
    is smooth only across its flight lines, and the basement's depth allows for that."""
    spacing = profile.station_spacing / profile.resolution
    if not spacing and (profile.field.magnetic or profile.surroundings is None):
        return Gridding()
    levels = _roughness(_rows(profile))
    spacing = spacing or _bend(levels)
    if spacing <= 1 or not len(levels):
        return Gridding()
    detail = math.exp(np.interp(math.log(spacing), np.log(_LAGS[: len(levels)]), levels))
    return Gridding(spacing * profile.resolution, detail / _MEDIAN * math.sqrt(spacing))


def _rows(profile: Profile) -> np.ndarray:
    """Parallel lines of values, a cell apart along each."""
    if profile.surroundings is None:
        return profile.values[None, :: max(round(profile.resolution / profile.step), 1)]
    middle = (profile.start + profile.end) / 2
    ahead = profile.resolution * heading(profile.azimuth(middle, profile.length))
    half = min(max(round(profile.length / profile.resolution / 2), _HALF_LENGTH), 8 * _HALF_LENGTH)
    offsets = ahead * (np.arange(-half, half + 1) + 1j * _ASIDE[:, None])
    return profile.surroundings(middle, offsets)[0]


def _roughness(rows: np.ndarray) -> np.ndarray:
    """Its logarithm, at as many of the lags as there is room for."""
    levels = []
    for lag in _LAGS:
        differences = rows
        for _ in range(_ORDER):
            differences = differences[:, lag:] - differences[:, :-lag]
        known = np.abs(differences[np.isfinite(differences)])
        if len(known) < _ENOUGH:
            break
        levels.append(np.log(np.median(known) + 1e-300))
    return np.array(levels)


def _bend(levels: np.ndarray) -> float:
    """The stations' spacing in cells; 0 if the roughness is not that of a spline."""
    lags = np.log(_LAGS[: len(levels)])
    powers, between = np.diff(levels) / np.diff(lags), (lags[1:] + lags[:-1]) / 2
    if len(powers) < 2 or powers[0] < _NOISE or powers[:2].max() > _EXACT:
        return 0.0
    falling = np.minimum.accumulate([_SPLINE, *powers])
    return _SPACINGS * math.exp(np.interp(-_BEND, -falling, [np.log(_FINEST), *between]))
