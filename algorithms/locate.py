"""The default estimator: wavelets find the sources, and a joint fit measures them."""

from __future__ import annotations

import math

from .angles import angles_from_phase
from .errors import PlumblineError
from .fitting.crossing import place_sources
from .fitting.joint import fit_jointly
from .profile import Profile
from .quality import review
from .source import Quality, Source, shape_of
from .wavelet_estimates import Estimate, wavelet_estimates


def locate_sources(
    profile: Profile,
    *,
    refine: bool = True,
    min_depth: float | None = None,
    max_depth: float | None = None,
    strike: float | None = None,
) -> list[Source]:
    """The sources under `profile`, with no shape or structural index to choose."""
    lowest = -math.inf if min_depth is None else min_depth
    deepest = math.inf if max_depth is None else max_depth
    if lowest > deepest:
        raise PlumblineError("The least depth is greater than the greatest. Swap them.")
    if refine:
        found = place_sources(profile, fit_jointly(profile), strike)
    else:
        found = [
            _as_source(profile, estimate)
            for estimate in wavelet_estimates(profile)
            if estimate.distinct
        ]
    sources = review(profile, found, level_assumed=not refine)
    return [
        source
        for source in sources
        if lowest
        <= profile.at(profile.ground, source.distance) - source.elevation(profile)
        <= deepest
    ]


def _as_source(profile: Profile, estimate: Estimate) -> Source:
    shape = shape_of(estimate.index, profile.field)
    azimuth = profile.azimuth(estimate.distance, estimate.depth)
    source = Source(
        distance=estimate.distance,
        depth=estimate.depth,
        depth_ref=shape.depth_ref,
        depth_sd=estimate.depth_sd,
        si=estimate.free_index,
        si_sd=estimate.index_sd,
        shape=shape,
        angles=angles_from_phase(
            estimate.phase, shape, profile.field, azimuth, phase_sd=estimate.phase_sd
        ),
    )
    if estimate.contrast < 3.5:
        return source.doubted("no stronger than the background", Quality.POOR)
    return source
