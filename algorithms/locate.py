"""The default estimator: wavelets find the sources, and a joint fit measures them."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from .conventions.angles import angles_from_phase, turn
from .conventions.quality import by_skew, review
from .field import checked_contrast
from .fitting.around.beyond import extended
from .fitting.around.placing import place_sources
from .fitting.search.dominant import with_dominant_bodies
from .fitting.search.joint import fit_jointly
from .fitting.search.wide_bodies import with_wide_bodies
from .fitting.setting import Setting
from .fitting.shapes.priors import Rocks
from .profile import Profile, heading
from .runtime.blas import single_threaded
from .source import Quality, Source, Term, depth_limits, shape_of
from .wavelets.estimates import Estimate, wavelet_estimates

_LEAST_CONTRAST = 2.0  # of a ridge worth reporting with no fit to test it
_TRUSTED_CONTRAST = 3.5  # geology alone seldom peaks this far above its RMS
_TRUSTED_SIGNAL = 7.0  # the same for white noise
_WALKED = heading(71.3)  # no survey's lines run square to this
_LEAST_SHRINK = 0.2  # keeps a line along the strike from putting a source at the sensor


def locate_sources(
    profile: Profile,
    *,
    refine: bool = True,
    min_depth: float | None = None,
    max_depth: float | None = None,
    strike: float | None = None,
    density: float | None = None,
) -> list[Source]:
    """The sources under a profile, with no shape or structural index to choose.

    Above a source of index `N` at depth `z`, the field's third derivative at the height `a` obeys

        |D₃| = C (z + a)^−(N + 3)

    along a maxima line of the Poisson wavelet. That finds the corners of bodies; wide ones are
    found from the highs, lows and steps of gravity, and the basement's fabric from its peaks. Rival
    shapes are fitted to each with exact formulas, in geology and noise whose strengths are
    measured. A source is their average, weighted by the fit and by what rocks allow.

    Parameters
    ----------
    profile
        The data, in mGal or nT.
    refine
        False keeps the wavelets' answers: about ten times faster, and far less accurate.
    min_depth, max_depth
        Sources beyond these depths, in metres below ground, are left out. None sets no limit.
    strike
        The bodies' trend in degrees clockwise from true north, for a profile with no
        `surroundings` to show it. Without either, the line is taken to cross at a right angle.
    density
        For gravity, the size of the bodies' density contrast in kg/m³. None allows any likely one.

    Returns
    -------
    list of Source
        One for each body.
        They are graded and in order along the line, with depths in metres below the sensor.

    References
    ----------
    For the wavelets:
    Sailhac, Galdeano, Gibert, Moreau and Delor (2000), Journal of Geophysical Research 105.
    """
    least, most = depth_limits(min_depth, max_depth)
    density = checked_contrast(density, profile.field)
    # Where two readings of the geology are about as likely, rounding can decide between them.
    # Walking every line the same way keeps that from depending on how it was drawn.
    if ((profile.path[-1] - profile.path[0]) / _WALKED).real >= 0:
        found = _sources(profile, refine, strike, density)
    else:
        back = _sources(profile.reversed(), refine, strike, density)
        found = [_mirrored(source, profile) for source in reversed(back)]
    return [
        source
        for source in found
        if least <= profile.at(profile.ground, source.distance) - source.elevation(profile) <= most
    ]


def _sources(
    profile: Profile, refine: bool, strike: float | None, density: float | None
) -> list[Source]:
    if not refine:
        estimates = [e for e in wavelet_estimates(profile) if e.contrast > _LEAST_CONTRAST]
        return review(profile, [_as_source(profile, estimate, strike) for estimate in estimates])
    setting = Setting(
        extended(profile), Rocks(profile.field, density), (profile.start, profile.end)
    )
    with single_threaded():
        anomalies = fit_jointly(setting)
        wholes = with_dominant_bodies if profile.field.magnetic else with_wide_bodies
        anomalies = wholes(setting, anomalies)
        sources = place_sources(setting, anomalies, strike)
    return review(setting.profile, _under(profile, sources), level_assumed=False)


def _under(profile: Profile, sources: list[Source]) -> list[Source]:
    """Those that lie under the line. A wide one is put at the middle of the part that does."""
    kept = []
    for source in sources:
        sides = np.real(source.outline) if source.width else np.zeros(1)
        first = max(source.distance + float(sides.min()), profile.start)
        last = min(source.distance + float(sides.max()), profile.end)
        if profile.start <= source.distance <= profile.end:
            kept.append(source)
        elif first < last:
            moved = (first + last) / 2 - source.distance
            outline = tuple(corner - moved for corner in source.outline)
            source = replace(source, distance=source.distance + moved, outline=outline)
            kept.append(source.doubted("its middle lies beyond the line's end"))
    return kept


def _mirrored(source: Source, profile: Profile) -> Source:
    """A source of the reversed profile, on the profile. Its angles are already on the map."""
    total = profile.start + profile.end
    terms = tuple(
        Term(t.index, total - t.corner.conjugate(), (-1) ** t.index * t.amplitude.conjugate())
        for t in source.terms
    )
    outline = tuple(-corner.conjugate() for corner in source.outline)
    return replace(source, distance=total - source.distance, terms=terms, outline=outline)


def _as_source(profile: Profile, estimate: Estimate, strike: float | None) -> Source:
    shape = shape_of(estimate.index, profile.field)
    azimuth = profile.azimuth(estimate.distance, estimate.depth)
    strike = None if strike is None or profile.surroundings else strike % 180
    skew = 0.0 if strike is None else turn(strike + 90 - azimuth, 180)
    shrink = max(math.cos(math.radians(skew)), _LEAST_SHRINK)
    source = Source(
        distance=estimate.distance,
        depth=estimate.depth * shrink,
        depth_ref=shape.depth_ref,
        depth_sd=estimate.depth_sd * shrink,
        si=estimate.free_index,
        si_sd=estimate.index_sd,
        shape=shape,
        angles=angles_from_phase(
            estimate.phase, shape, profile.field, azimuth + skew, phase_sd=estimate.phase_sd
        ),
        strike=strike,
    )
    if estimate.contrast < _TRUSTED_CONTRAST or estimate.signal < _TRUSTED_SIGNAL:
        source = source.doubted("weak against the background", Quality.POOR)
    return by_skew(source, skew)
