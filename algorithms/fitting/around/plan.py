"""How long a gravity body is along its strike, from the outline of its anomaly."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...profile import Surroundings, heading

_ALONG, _ACROSS = np.arange(-48, 49) / 4, np.arange(-8, 9) / 2  # in the body's scale
_DIP = 0.6  # share of its height so far, to which a crest may sink and still be the same


class Plan(NamedTuple):
    """What the map shows of a high or a low."""

    elongation: float = math.inf  # how much farther it reaches along its strike, at half height
    rise: float = 1.0  # the height of its crest, over that where the line crosses it
    anomaly_range: float = 0.0  # of the map close around it


def plan_of(
    around: Surroundings,
    distance: float,
    centre: complex,
    seen: float,
    shrink: float,
    across: float,
) -> Plan:
    """Its length and its width differ by the elongation in quadrature, whatever its depth.

    The range is taken at the scale `seen` on the line: along a flank, the strike is no guide to
    the true one.
    """
    scale = shrink * seen
    offsets = scale * (_ACROSS + 1j * _ALONG[:, None]) * heading(across)
    values = around(distance, centre + offsets)[0]
    detrended = values - np.linspace(values[:, 0], values[:, -1], len(_ACROSS), axis=1)
    crest, middle = detrended[:, len(_ACROSS) // 2], len(_ALONG) // 2
    length, width = _half_width(crest, _ALONG), _half_width(detrended[middle], _ACROSS)
    close = around(distance, centre + seen * (_ACROSS + 1j * _ACROSS[:, None]) * heading(across))[0]
    around_it = float(np.ptp(close[np.isfinite(close)])) if np.isfinite(close).any() else 0.0
    if width == math.inf:
        return Plan(anomaly_range=around_it)
    sides = np.array([crest[middle:], crest[middle::-1]]) / crest[middle]
    climbing = np.logical_and.accumulate(sides > _DIP * np.fmax.accumulate(sides, axis=1), axis=1)
    rise = np.where(climbing, sides, 1).max()
    return Plan(scale * math.sqrt(max(length**2 - width**2, 0)), float(rise), around_it)


def _half_width(curve: np.ndarray, places: np.ndarray) -> float:
    """Infinite if the curve does not fall to half on both sides."""
    middle, widths = len(curve) // 2, []
    for side in (curve[middle:], curve[middle::-1]):
        falling = np.fmin.accumulate(side / (side[0] + 1e-300))
        widths.append(np.interp(-0.5, -falling, places[middle:]) if falling[-1] < 0.5 else math.inf)
    return float(np.mean(widths))
