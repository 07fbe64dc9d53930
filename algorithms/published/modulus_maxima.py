"""Depth from the maxima of the Farshad–Sailhac scalogram of the horizontal gradient.

Tin et al. (2017, Vietnam J. Mar. Sci. Technol. 17). The coefficients are divided by `aⁿ`, which
parts neighbouring sources. The depth is the peak scale times a factor for `n` and the shape.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from scipy.special import k0

from ..conventions.quality import GOOD_DEPTH_SD
from ..errors import PlumblineError
from ..field import Field
from ..profile import Profile
from ..source import Quality, Shape, Source
from .parts.clutter import Clutter, deviation
from .parts.grading import conclude, looseness, rank
from .parts.peak_scales import Curve, Filter, Peak, PeakScales, by_room, template
from .parts.shape_matching import source_of_peak

HIGHEST_NORMALIZATION = 1.5  # higher parts neighbours better, and bears less noise
_PAPERS_SHAPES = (Shape.SPHERE, Shape.CYLINDER, Shape.SHEET)
_FINEST = 1.3  # spacings; a finer peak needs wavelengths that the samples lack
_COARSE_DEPTH_SD = 0.15  # as a share of the depth, for such a peak
_QUIET = 0.01  # white noise as a share of the modulus, below which it does not blur a maximum
_DROPS = (0.5, 1.0, 1.5)  # of the normalization, to try in turn


def farshad_sailhac(k: np.ndarray) -> np.ndarray:
    """The wavelet's spectrum, but for a constant factor."""
    return k**2 * (k0(k) - k0(2 * k))


def depth_factor(
    shape: Shape, field: Field, normalization: float, azimuth: float = 0.0
) -> float | None:
    """The paper's `k`, the depth over the peak scale. None for a shape that makes no peak."""
    peak = template(Filter(farshad_sailhac, 1, normalization), shape, field, azimuth).peak
    return peak and 1 / peak


def modulus_maxima(
    profile: Profile, *, normalization: float = HIGHEST_NORMALIZATION, shape: Shape | None = None
) -> list[Source]:
    """Depths from the maxima of the Farshad–Sailhac transform of the horizontal gradient.

    Where `|W| / aⁿ` peaks at the scale `a`, there is a source at the depth

        z = k a

    with a factor `k` for `n` and the shape. In noise, a wide or finite body can pass for a
    deeper ideal one.

    Parameters
    ----------
    profile
        The data, in mGal or nT. The sensor is taken as level.
    normalization
        `n`, from 0 to 1.5. Higher parts neighbours better, and lower bears more noise.
    shape
        `Shape.SPHERE`, `Shape.CYLINDER` or `Shape.SHEET`. None takes the likeliest of all shapes.

    Returns
    -------
    list of Source
        One for each maximum.
        They are graded and in order along the line, with depths in metres below the sensor.

    References
    ----------
    Tin, Dau and Vinh (2017), Vietnam Journal of Marine Science and Technology 17.
    """
    check_settings(normalization, shape)
    clutter, sources = Clutter(profile), []
    for curve in PeakScales(profile, Filter(farshad_sailhac, 1, normalization)).curves(clutter):
        found = _sources(profile, curve, normalization, shape, clutter)
        if not any(map(_is_sharp, found)):
            found = _at_lower_normalization(profile, curve, normalization, shape, clutter, found)
        sources += found
    return conclude(profile, sources)


def check_settings(normalization: float, shape: Shape | None) -> None:
    if not 0 <= normalization <= HIGHEST_NORMALIZATION:
        raise PlumblineError(
            f"The normalization is {normalization:g}. Give one from 0 to {HIGHEST_NORMALIZATION}."
        )
    if shape is not None and shape not in _PAPERS_SHAPES:
        raise PlumblineError(f"The shape is {shape.value}. Choose sphere, cylinder or sheet.")


def _sources(
    profile: Profile, curve: Curve, normalization: float, given: Shape | None, clutter: Clutter
) -> list[Source]:
    kind, sources = Filter(farshad_sailhac, 1, normalization), []
    for peak in curve.peaks():
        if peak.stands_out(clutter):
            azimuth = profile.azimuth(peak.distance)
            ideals = {shape: template(kind, shape, profile.field, azimuth) for shape in Shape}
            if source := source_of_peak(curve, peak, ideals, profile.field, clutter, given):
                sources.append(_by_spacing(profile, peak, by_room(profile, peak, source)))
    return sources


def _by_spacing(profile: Profile, peak: Peak, source: Source) -> Source:
    if peak.scale > _FINEST * profile.resolution:
        return source
    sd = math.hypot(looseness(source), _COARSE_DEPTH_SD) * source.depth
    return replace(source, depth_sd=sd).doubted("scale too fine for the spacing", Quality.FAIR)


def _is_sharp(source: Source) -> bool:
    return source.trusted and looseness(source) < GOOD_DEPTH_SD


def _at_lower_normalization(
    profile: Profile,
    curve: Curve,
    normalization: float,
    given: Shape | None,
    clutter: Clutter,
    found: list[Source],
) -> list[Source]:
    """A lower normalization moves the maximum to larger scales, clear of noise and spacing."""
    noise = deviation(clutter.calmed(float(curve.x[0]), 0.0) * curve.waves)
    scales = [peak.scale for peak in curve.peaks() if peak.scale > _FINEST * profile.resolution]
    if np.any(np.interp(scales, curve.dilations, noise) < _QUIET):
        return found
    for lower in (normalization - drop for drop in _DROPS if drop <= normalization):
        tilted = replace(
            curve, level=curve.level + (normalization - lower) * np.log(curve.dilations)
        )
        note = f"normalization lowered to {lower:g}"
        found = found + [s.doubted(note) for s in _sources(profile, tilted, lower, given, clutter)]
        if any(map(_is_sharp, found)):
            break
    return sorted(found, key=rank)[:1]
