"""How far a body runs along its strike, as the raster around its line shows it.

One line hardly tells a short body from an endless one, yet an endless one gets its roots wrong.
"""

from __future__ import annotations

import numpy as np
from scipy.signal import detrend

from ..profile import Surroundings, heading

_FARTHEST = 8.0  # of the anomaly's half-width; a longer body is as good as endless
_SECTIONS, _SAMPLES = 32, 25  # on each side of the line, and in each


def strike_length(
    around: Surroundings, distance: float, reach: float, normal: float
) -> float | None:
    """Twice the distance at which the anomaly within `reach` has halved, as over a prism's end.

    `normal` is the azimuth across the strike. None if it does not halve where there are data.
    """
    aside = np.linspace(-1, 1, 2 * _SECTIONS + 1) * _FARTHEST * reach
    offsets = (np.linspace(-reach, reach, _SAMPLES) + 1j * aside[:, None]) * heading(normal)
    values = around(distance, offsets)[0]
    whole = np.isfinite(values).all(axis=1)
    ranges = np.where(whole, np.ptp(detrend(np.nan_to_num(values), axis=1), axis=1), np.nan)
    half, nearness = ranges[_SECTIONS] / 2, 0.0
    for side in (ranges[_SECTIONS:], ranges[_SECTIONS::-1]):
        end = int(np.argmin(side > half))  # the first section that is lower, or no-data
        if end and side[end] <= half:
            steps = end - (half - side[end]) / (side[end - 1] - side[end])
            nearness += (steps * (aside[1] - aside[0])) ** -2.0
    # What an end takes from the anomaly falls as the square of its distance.
    return float(2 * np.sqrt(2 / nearness)) if nearness else None
