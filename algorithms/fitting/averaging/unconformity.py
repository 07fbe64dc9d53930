"""In magnetic data most tops lie at the basement, whose depth is known from all the geology.

A shape fitted to one anomaly of the basement's fabric is often far off, and the basement's own
depth about a tenth. So a fit that is near that depth is drawn to it, and one that is far off
stands. `tools/benchmark priors` measures how far off such fits are; the shares are judgements.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from scipy.special import expit, ndtr

from ..setting import Basement
from .rivals import IRREGULAR, Rivals

_WEAK, _WEAK_WIDTH = 12.0, 5.0  # evidence of an anomaly that hardly stands out, and its doubt
_BELOW = (0.02, 0.4)  # shares of the tops that lie deeper: of weak anomalies, and of strong ones
_BELOW_IF_IRREGULAR = 0.6  # of the latter
_ABOVE = 0.05  # share of the tops that lie in the cover
_OFF_RANGE = math.log(5)  # of the depths of either
_TOO_DEEP = 0.1  # a fit to the fabric, in the logarithm
# Of that, for weak anomalies and strong ones. The latter is under the measured 0.3, with which a
# dyke at twice the basement's depth would be drawn up.
_SCATTER = (0.52, 0.23)
_SHAPELY = (15.0, 200.0)  # evidence at which a shape is as likely as none: if endless, and if short
_SHAPELY_WIDTH = 0.35  # in its logarithm
_SHORT = 0.2  # the doubt of such a body


def on_basement(
    rivals: Rivals, basement: Basement, evidence: float, doubt: float, distance: float
) -> Rivals:
    """Each rival with its top at the basement and then off it, and last a body of no shape.

    `doubt` is the relative error of taking the body for an endless one.
    """
    level, apart = math.log(basement.depth), np.hypot(rivals.top_sd, basement.spread)
    deviates = (rivals.top - level) / apart
    strong = expit((evidence - _WEAK) / _WEAK_WIDTH)
    needed = np.interp(doubt, (0, _SHORT), np.log(_SHAPELY))
    irregular = expit((needed - math.log(max(evidence, 1))) / _SHAPELY_WIDTH)
    below = _BELOW[0] + strong * _BELOW[1] * np.interp(irregular, (0, 1), (1, _BELOW_IF_IRREGULAR))
    scatter = math.hypot(np.interp(strong, (0, 1), _SCATTER), basement.spread)
    at = (1 - below) * _normal((rivals.share(rivals.top) - level - _TOO_DEEP) / scatter) / scatter
    off = (_ABOVE * ndtr(-deviates) + below * ndtr(deviates)) / _OFF_RANGE
    agreeing = rivals.odds * _normal(deviates) / apart + 1e-300
    drawn = replace(
        rivals,
        odds=at * (1 - irregular) * agreeing / agreeing.sum(),
        top=rivals.top - deviates * rivals.top_sd**2 / apart,
        top_sd=rivals.top_sd * basement.spread / apart,
    )
    known = {"family": IRREGULAR, "odds": at * irregular, "distance": distance}
    known |= {"top": level, "top_sd": basement.spread}
    fabric = Rivals(**{name: np.array([known.get(name, np.nan)]) for name in vars(rivals)})
    every = drawn.joined(replace(rivals, odds=rivals.odds * off)).joined(fabric)
    return replace(every, odds=every.odds / every.odds.sum())


def _normal(deviates: np.ndarray | float) -> np.ndarray:
    return np.exp(-np.square(deviates) / 2) / math.sqrt(2 * math.pi)
