"""In magnetic data many tops lie at the basement, whose depth is known from all the geology.

An anomaly is either a part of the basement's fabric, to which any fitted shape is a poor guide, or
a body of its own. Such a body reaches the basement, or lies below it, or seldom above.
`tools/benchmark priors` measures how far off a fit to the fabric is; the shares are judgements.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from scipy.special import ndtr

from ..evidence import FAIR
from ..setting import Basement
from .rivals import IRREGULAR, Rivals

_LEAST_EVIDENCE = 4.0  # any anomaly may be a body of its own, at odds of about 1 to 12
_ABOVE, _AT, _BELOW = 0.05, 0.35, 0.6  # shares of such bodies
_OFF_RANGE = math.log(5)  # of the depths of those that are not at the basement
_TOO_DEEP, _SCATTER = 0.15, 0.54  # of a fit to the fabric, in the logarithm


def on_basement(rivals: Rivals, basement: Basement, evidence: float, distance: float) -> Rivals:
    """Each rival with its top at the basement and then off it, and last a body of no shape."""
    level, apart = math.log(basement.depth), np.hypot(rivals.top_sd, basement.spread)
    deviates = (rivals.top - level) / apart
    own = rivals.odds * (max(evidence, _LEAST_EVIDENCE) / FAIR) ** 2
    at = replace(
        rivals,
        odds=own * _AT * _normal(deviates) / apart,
        top=rivals.top - deviates * rivals.top_sd**2 / apart,
        top_sd=rivals.top_sd * basement.spread / apart,
    )
    off = replace(
        rivals, odds=own * (_ABOVE * ndtr(-deviates) + _BELOW * ndtr(deviates)) / _OFF_RANGE
    )
    scatter = math.hypot(_SCATTER, basement.spread)
    odds = _normal((rivals.share(rivals.top) - level - _TOO_DEEP) / scatter) / scatter
    known = {"family": IRREGULAR, "odds": odds, "distance": distance}
    known |= {"top": level, "top_sd": basement.spread}
    fabric = Rivals(**{name: np.array([known.get(name, np.nan)]) for name in vars(rivals)})
    every = at.joined(off).joined(fabric)
    return replace(every, odds=every.odds / every.odds.sum())


def _normal(deviates: np.ndarray | float) -> np.ndarray:
    return np.exp(-np.square(deviates) / 2) / math.sqrt(2 * math.pi)
