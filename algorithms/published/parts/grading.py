"""The quality checks that the published methods share, and the choice among candidate sources."""

from __future__ import annotations

import math
from bisect import bisect
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ...conventions.quality import RIGHT_ANGLE_NOTE, review
from ...field import Field
from ...profile import Profile
from ...runtime.cancelling import checkpoint
from ...source import Quality, Shape, Source, shape_of
from ...wavelets.ridges import Ridge
from .raster_checks import with_raster_checks

_LEAST_SIGNAL = 5.0  # times the RMS of white noise, to be looked at
FAINTEST = 0.3  # times the RMS of the clutter as first measured, to be looked at
_LEAST_CONTRAST = 1.5  # times the RMS of the clutter that a fit leaves, to be reported
_TRUSTED_CONTRAST = 3.0  # the same, to be trusted
_LEAST_DEPTH_SD = 0.01  # as a share of the depth: no body is as ideal as a method assumes
_MOST_DEPTH_SD = 2.0  # the same; beyond it a depth says nothing at all
_HIGHEST_MULTIPOLE = 3  # indices above a cylinder's
_MOST_STRAY = 0.2  # of an index from a whole one, beyond its error, for an ideal body
_SURE_INDEX_SD = 0.1  # for a multipole, which noise imitates easily
_DEEPEST_SPIKE = 5  # spacings; a deeper source is too broad for a burst of noise


def stands_out(ridge: Ridge) -> bool:
    return bool(np.max(np.abs(ridge.coefficients) / ridge.noise) > _LEAST_SIGNAL)


def looseness(source: Source) -> float:
    """The error of the depth, as a share of it."""
    known = source.depth_sd is not None and source.depth > 0
    return (source.depth_sd or 0.0) / source.depth if known else math.inf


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
    if stray > _MOST_STRAY:
        return source.doubted("index between shapes: a finite or compact body", Quality.FAIR)
    if shape is None:
        clear = index_sd < _SURE_INDEX_SD
        return source.doubted("index of a multipole", Quality.FAIR if clear else Quality.POOR)
    return source


def with_contrast(source: Source, contrast: float) -> Source | None:
    if contrast < _LEAST_CONTRAST:
        return None
    if contrast < _TRUSTED_CONTRAST:
        return source.doubted("no stronger than the background", Quality.POOR)
    return source


def conclude(profile: Profile, sources: Iterable[Source | None]) -> list[Source]:
    """Grade `sources`, and keep only the best of those that answer for the same anomaly."""
    usable = [source for source in sources if source and looseness(source) < _MOST_DEPTH_SD]
    graded = [graded for source in usable for graded in _graded(profile, source)]
    kept: list[Source] = []
    places: list[float] = []
    for source in sorted(graded, key=rank):
        at = bisect(places, source.distance)
        duplicated = any(_is_duplicate(other, source) for other in kept[max(at - 2, 0) : at + 2])
        if not (duplicated or _is_spike(profile, source)):
            kept.insert(at, source)
            places.insert(at, source.distance)
    return kept


def _graded(profile: Profile, source: Source) -> list[Source]:
    checkpoint()
    source = replace(source, depth_sd=math.hypot(looseness(source), _LEAST_DEPTH_SD) * source.depth)
    source, strike = with_raster_checks(profile, source)
    # The strike goes in after the review, which would take it as corrected for.
    return [
        graded
        if strike is None
        else replace(
            graded, strike=strike, notes=tuple(n for n in graded.notes if n != RIGHT_ANGLE_NOTE)
        )
        for graded in review(profile, [source])
    ]


def rank(source: Source) -> tuple[int, float]:
    """Least for the best source."""
    return -source.quality, looseness(source)


def _is_spike(profile: Profile, source: Source) -> bool:
    """Position errors on a steep flank make bursts of noise, which seem to come from the air."""
    clearance = profile.at(profile.sensor, source.distance) - profile.at(
        profile.ground, source.distance
    )
    return not source.trusted and source.depth < min(
        clearance / 2, _DEEPEST_SPIKE * profile.resolution
    )


def _is_duplicate(better: Source, worse: Source) -> bool:
    apart = abs(better.distance - worse.distance)
    if better.trusted and not worse.trusted:  # side lobes, and the same body seen from far above
        return apart < max(2 * better.depth, worse.depth)
    return apart < max(min(better.depth, worse.depth), 0.5 * worse.depth)
