"""What the raster around a source says of the one thing that a profile method must assume.

The methods stay as published and correct nothing, but the error that follows is counted.
"""

from __future__ import annotations

import math
from dataclasses import replace

from ...conventions.angles import turn
from ...fitting.around.patch import Patch, Strike, measure_strike, take_patch
from ...profile import Profile, heading
from ...source import Angles, Quality, Source
from ...wavelets.noise import white_noise

_LEAST_SIGNAL = 0.5  # share of the raster's curvature that is not noise
_ELONGATED, _ROUND = 0.15, 0.25  # roundness
_DEPTH_PER_ROUNDNESS = 0.2  # a sphere read as a long body comes out 10% to 30% off
_MOST_SKEW = 15.0  # degrees; beyond it, angles and density are off as well as the depth
_HOPELESS_SKEW = 35.0  # the depth is then over a fifth too great
_MOST_MISS = 0.4  # in depths, at which the slant adds 8%


def with_raster_checks(profile: Profile, source: Source) -> tuple[Source, float | None]:
    """`source` with the doubts that the raster raises, and the strike that it shows."""
    patch = take_patch(profile, white_noise(profile), source.distance, 0j, source.depth)
    if patch is None or (strike := measure_strike(patch)).signal < _LEAST_SIGNAL:
        return source, None
    azimuth = profile.azimuth(source.distance, source.depth)
    if source.shape and source.shape.compact:
        if strike.roundness < _ELONGATED:
            return source.doubted("the raster shows a long body", Quality.POOR), None
        return _by_miss(source, patch, azimuth), None
    if strike.roundness > _ROUND:
        source = replace(_widened(source, _DEPTH_PER_ROUNDNESS * strike.roundness), angles=Angles())
        source = source.doubted("the raster shows no long body", Quality.FAIR)
        return _by_miss(source, patch, azimuth), None
    return _by_skew(source, strike, azimuth), (strike.across + 90) % 180


def _by_skew(source: Source, strike: Strike, azimuth: float) -> Source:
    skew = abs(turn(strike.across - azimuth, 180))
    excess = 1 - math.cos(math.radians(skew))
    source = _widened(source, excess)
    if skew < _MOST_SKEW:
        return source
    note = f"the line is {skew:.0f}° off square: the source is {excess:.0%} nearer the sensor"
    at_best = Quality.POOR if skew > _HOPELESS_SKEW else Quality.FAIR
    return replace(source, angles=Angles(), density=None).doubted(note, at_best)


def _by_miss(source: Source, patch: Patch, azimuth: float) -> Source:
    """Beside a compact body, a line measures the slant distance to it."""
    focus = patch.scale * patch.focus_of((patch.curvature(patch.values) ** 2).sum(axis=0))
    aside = min(abs((focus / heading(azimuth)).imag) / source.depth, 1.0)
    source = _widened(source, 1 - math.sqrt(1 - aside**2))
    return (
        source.doubted("the line misses the centre", Quality.FAIR) if aside > _MOST_MISS else source
    )


def _widened(source: Source, share: float) -> Source:
    return replace(source, depth_sd=math.hypot(source.depth_sd or 0.0, share * source.depth))
