"""The doubts that the published methods share, and the choice among rival answers."""

from __future__ import annotations

import math
from bisect import bisect
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ..field import Field
from ..profile import Profile
from ..quality import review
from ..ridges import Ridge
from ..source import Quality, Shape, Source, shape_of

_LEAST_SIGNAL = 5.0  # times the RMS of white noise, to be looked at
LEAST_CONTRAST = 1.5  # times the RMS of the clutter, to be reported
_TRUSTED_CONTRAST = 3.0
_LEAST_DEPTH_SD = 0.01  # as a share of the depth: no body is as ideal as a method assumes
_MOST_DEPTH_SD = 2.0  # the same; beyond it a depth says nothing at all
_HIGHEST_MULTIPOLE = 3  # indices above a cylinder's


def stands_out(ridge: Ridge) -> bool:
    return bool(np.max(np.abs(ridge.coefficients) / ridge.noise) > _LEAST_SIGNAL)


def looseness(source: Source) -> float:
    """The error of the depth, as a share of it."""
    return math.inf if source.depth_sd is None else source.depth_sd / source.depth


def beyond(difference: float, sd: float) -> float:
    """The part of `difference` that an error of `sd` does not explain."""
    return math.sqrt(max(difference**2 - sd**2, 0.0))


def with_index(
    source: Source, field: Field, index: float, index_sd: float, depth_per_index: float
) -> Source:
    """`source` with the shape of a measured two-dimensional `index`.

    Only whole indices belong to the bodies that the methods assume. The depth that a fraction
    stands for goes into the error.
    """
    cylinder = Shape.CYLINDER.index(field)
    whole = min(max(round(index), field.contact_index), cylinder + _HIGHEST_MULTIPOLE)
    stray = beyond(index - whole, index_sd)
    shape = shape_of(whole, field) if whole <= cylinder else None
    source = replace(
        source,
        si=index,
        si_sd=math.hypot(index_sd, stray),
        shape=shape,
        depth_ref=shape.depth_ref if shape else "centre",
        depth_sd=math.hypot(source.depth_sd or 0.0, stray * depth_per_index),
    )
    if stray > 0.2:
        return source.doubted("index between shapes: a finite or compact body", Quality.FAIR)
    if shape is None:
        clear = index_sd < 0.1
        return source.doubted("index of a multipole", Quality.FAIR if clear else Quality.POOR)
    return source


def with_contrast(source: Source, contrast: float) -> Source:
    if contrast < _TRUSTED_CONTRAST:
        return source.doubted("no stronger than the background", Quality.POOR)
    return source


def conclude(profile: Profile, sources: Iterable[Source]) -> list[Source]:
    """Grade `sources`, and keep only the best of those that answer for the same anomaly."""
    floored = [
        replace(source, depth_sd=math.hypot(source.depth_sd, _LEAST_DEPTH_SD * source.depth))
        for source in sources
        if source.depth_sd is not None and source.depth_sd < _MOST_DEPTH_SD * source.depth
    ]
    kept: list[Source] = []
    places: list[float] = []
    for source in sorted(review(profile, floored), key=rank):
        at = bisect(places, source.distance)
        if not any(_rivals(other, source) for other in kept[max(at - 2, 0) : at + 2]):
            kept.insert(at, source)
            places.insert(at, source.distance)
    return kept


def rank(source: Source) -> tuple[int, float]:
    """Least for the best source."""
    return -source.quality, looseness(source)


def _rivals(better: Source, worse: Source) -> bool:
    apart = abs(better.distance - worse.distance)
    if better.trusted and not worse.trusted:  # side lobes, and the same body seen from far above
        return apart < max(2 * better.depth, worse.depth)
    return apart < max(min(better.depth, worse.depth), 0.5 * worse.depth)
