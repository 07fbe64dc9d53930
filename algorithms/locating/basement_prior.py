"""The magnetic basement as a prior: many tops lie at it, and all the geology around measures it."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ..basement.depth_map import HOPELESS
from ..profile import Profile
from .estimates import Proposal

_AT_BASEMENT = 0.6  # share of the tops
_ELSEWHERE = math.log(5)  # the range of the others' depths
_NOTED = 0.1  # relative change of a depth


def with_basement_prior(profile: Profile, estimates: list[Proposal]) -> list[Proposal]:
    """Each top moved toward the basement, as far as it may lie there, and at most half the way.

    Both come from the same data. So the prior never outweighs the estimate, and narrows no error.
    """
    if not (profile.field.magnetic and profile.basement and estimates):
        return estimates
    distances = np.array([each.source.distance for each in estimates])
    basement = profile.basement(distances)
    return [_moved(each, *own) for each, own in zip(estimates, basement.T)]


def _moved(estimate: Proposal, basement: float, spread: float) -> Proposal:
    source = estimate.source
    if not (source.top and source.top_sd and source.top > 0 and basement > 0 and spread < HOPELESS):
        return estimate
    own, gap = source.top_sd / source.top, math.log(basement / source.top)
    apart = math.hypot(own, spread)
    at = _AT_BASEMENT * math.exp(-((gap / apart) ** 2) / 2) / (apart * math.sqrt(2 * math.pi))
    change = gap * min((own / apart) ** 2, 0.5) * at / (at + (1 - _AT_BASEMENT) / _ELSEWHERE)
    top = source.top * math.exp(change)
    source = replace(source, depth=top, top=top, scale=max(source.size, top))
    if abs(change) > _NOTED:
        source = source.doubted(
            f"moved {abs(top - estimate.source.depth):,.0f} m toward the basement"
        )
    return estimate._replace(source=source)
