"""The default estimator: wavelets measure every source, and exact bodies sharpen what they can."""

from __future__ import annotations

import math

from .conventions.angles import angles_from_phase, turn
from .conventions.quality import LEAST_FACING, by_skew, review
from .field import checked_contrast
from .fitting.around.beyond import extended
from .fitting.around.placing import fitted_proposals
from .fitting.hypotheses import is_exact
from .fitting.search import fit_bodies
from .fitting.setting import Setting
from .fitting.shapes.priors import Rocks
from .locating.selection import chosen_sources, wavelet_proposals, within
from .profile import Profile
from .runtime.blas import single_threaded
from .source import Quality, Source, depth_limits, shape_of
from .wavelets.estimates import Estimate, wavelet_estimates

_LEAST_CONTRAST = 2.0  # of a ridge worth reporting with no fit to test it
_TRUSTED_CONTRAST = 3.5  # geology alone seldom peaks this far above its RMS
_TRUSTED_SIGNAL = 7.0  # the same for white noise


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

    along a maxima line of the Poisson wavelet, and its phase gives the dip or the inclination. A
    regression fitted to simulated geology reads all three from the coefficients over each anomaly:
    from the raster's, as `map_structures` does, or else from the profile's own. Exact bodies are
    then fitted in correlated noise, and sharpen the answer where they are the more precise. Wide
    gravity bodies get a bottom and a contrast from that fit.

    Parameters
    ----------
    profile
        The data, in mGal or nT.
    refine
        False keeps to that scaling law alone: several times faster, and far less accurate.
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
    found = _sources(profile, refine, strike, density)
    return [
        source
        for source in found
        if least <= profile.at(profile.ground, source.distance) - source.elevation(profile) <= most
    ]


def _sources(
    profile: Profile, refine: bool, strike: float | None, density: float | None
) -> list[Source]:
    if not refine:
        ridges = [ridge for ridge in wavelet_estimates(profile) if ridge.contrast > _LEAST_CONTRAST]
        return review(profile, [_as_source(profile, ridge, strike) for ridge in ridges])
    whole = extended(profile)
    with single_threaded():
        estimates = wavelet_proposals(profile, whole, strike)
        rocks = Rocks(profile.field, density)
        setting = Setting(whole, rocks, (profile.start, profile.end), estimates)
        anomalies = fit_bodies(setting)
        fits = fitted_proposals(setting, anomalies, strike)
    exact = [each.problem.reach for each in anomalies if is_exact(setting, each)]
    sources = chosen_sources(whole, estimates, fits, exact)
    return review(whole, within(profile, sources), level_assumed=False)


def _as_source(profile: Profile, estimate: Estimate, strike: float | None) -> Source:
    shape = shape_of(estimate.index, profile.field)
    azimuth = profile.azimuth(estimate.distance, estimate.depth)
    strike = None if strike is None or profile.surroundings else strike % 180
    skew = 0.0 if strike is None else turn(strike + 90 - azimuth, 180)
    shrink = max(math.cos(math.radians(skew)), LEAST_FACING)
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
        amplitude=estimate.size,
    )
    if estimate.contrast < _TRUSTED_CONTRAST or estimate.signal < _TRUSTED_SIGNAL:
        source = source.doubted("weak against the background", Quality.POOR)
    return by_skew(source, skew)
