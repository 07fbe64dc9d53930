"""Source type and depth from the scales at which the wavelet coefficients peak.

Cavalier et al. (2016, J. Appl. Geophys.). The wavelet is a derivative, of order γ, of a simple
body's anomaly, and is applied to the data's derivatives of orders γ and γ + 2. The ratio of the
two peak scales gives the type of source, and then either scale gives its depth.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np
from scipy.interpolate import interp1d
from scipy.special import k0, k1

from ..errors import PlumblineError
from ..field import Field
from ..profile import Profile
from ..source import Quality, Shape, Source
from .parts.clutter import Clutter, deviation
from .parts.grading import beyond, conclude, with_contrast
from .parts.peak_scales import Curve, Filter, Peak, PeakScales, Template, by_room, template
from .parts.shape_matching import ShapeMatch, source_of_peak, stretch

HIGHEST_ORDER = 4  # the data's sixth derivative is then used, and is mostly noise
_FINEST_SECOND = 2.2  # spacings; a finer second peak needs wavelengths that the samples lack
_MOST_NOISE = 0.01  # in the second peak's scale; the ratios of the shapes are only 10% apart
_HIGHEST_RATIO = 0.9  # of the two peak scales; the law has a pole at 1
_LOWEST_RATIO = 0.1  # a finer second peak is another source's
_LEAST_FACTOR = 1e-3  # keeps the depth positive where the law is extrapolated
_STEPS = (1e-4, 0.3)  # for the law's slope: clear of rounding, and local
_GOOD_ORDER_SD = 0.2  # for a sure shape


class WaveletFamily(IntEnum):
    """The body whose anomaly the wavelet comes from. Half its number is the Bessel order ν."""

    VERTICAL_CYLINDER = 0
    HORIZONTAL_CYLINDER = 1
    SPHERE = 2


class Law(IntEnum):
    EXACT = 0
    EMPIRICAL = 1


@dataclass(frozen=True)
class BesselWavelet:
    """The spectrum `k^(γ + ν) K_ν(k)`, but for a constant factor."""

    family: WaveletFamily
    order: int

    def __call__(self, k: np.ndarray) -> np.ndarray:
        if self.family == WaveletFamily.HORIZONTAL_CYLINDER:
            return k**self.order * np.exp(-k)
        return k**self.order * (k * k1(k) if self.family == WaveletFamily.SPHERE else k0(k))


def bessel_order(shape: Shape, field: Field) -> float:
    """The paper's ν_F: 0 for a pipe, ½ for a cylinder and 1 for a sphere, in gravity."""
    return shape.index(field) - (1.0 if shape.compact else 0.5)


def empirical_ratio(wavelet: BesselWavelet, derivative: int, source_order: float) -> float:
    """Equation 12: the peak scale over the depth."""
    return (wavelet.order + wavelet.family / 2) / (derivative + source_order)


def maximum_scale(
    profile: Profile,
    *,
    family: WaveletFamily = WaveletFamily.HORIZONTAL_CYLINDER,
    order: int = 2,
    law: Law = Law.EXACT,
) -> list[Source]:
    """The shape and depth of sources, from the scales at which wavelet coefficients peak.

    The wavelet is applied to the data's derivatives of orders β = γ and γ + 2. The ratio of the
    two peak scales `a` gives the source's Bessel order ν_F, and with it the depth `z`:

        a / z ≈ (γ + ν_ψ) / (β + ν_F)

    It suits isolated anomalies. In noise, a wide or finite body can pass for a deeper ideal one.

    Parameters
    ----------
    profile
        The data, in mGal or nT. The sensor is taken as level.
    family
        The body whose anomaly makes the wavelet: 0 a vertical cylinder, 1 a horizontal one,
        2 a sphere. Half this number is ν_ψ.
    order
        γ: a whole number from 1 to 4. A gravity contact needs 2 or more.
    law
        0 takes `a / z` from each shape's exact spectrum, and 1 from the paper's law above.

    Returns
    -------
    list of Source
        One for each peak, compact or long.
        They are graded and in order along the line, with depths in metres below the sensor.

    References
    ----------
    Cavalier, Baghai-Wadji, Poprawski and Inggs (2016), Journal of Applied Geophysics.
    """
    check_order(order)
    wavelet, clutter = BesselWavelet(WaveletFamily(family), int(order)), Clutter(profile)
    first, second = (PeakScales(profile, Filter(wavelet, wavelet.order + more)) for more in (0, 2))
    sources = []
    for curve in first.curves(clutter):
        sharper = second.along(curve.dilations, curve.x, curve.room, clutter)
        seconds = [p for p in sharper.peaks() if p.scale > _FINEST_SECOND * profile.resolution]
        for peak in curve.peaks():
            if peak.stands_out(clutter):
                ratios = _RatioTable(wavelet, law, profile.field, profile.azimuth(peak.distance))
                if source := _source(ratios, curve, peak, seconds, clutter):
                    sources.append(by_room(profile, peak, source))
    return conclude(profile, sources)


def check_order(order: float) -> None:
    if order not in range(1, HIGHEST_ORDER + 1):
        raise PlumblineError(
            f"The wavelet's order is {order:g}. Give a whole number from 1 to {HIGHEST_ORDER}."
        )


class _RatioTable:
    """From the logarithm of the second peak scale over the first, to the type and the depth."""

    def __init__(self, wavelet: BesselWavelet, law: Law, field: Field, azimuth: float) -> None:
        self._wavelet, self._law, self.field = wavelet, law, field
        self.templates, rows = {}, []
        for shape in Shape:
            first, second = (
                template(Filter(wavelet, wavelet.order + more), shape, field, azimuth)
                for more in (0, 2)
            )
            if first.peak and second.peak:
                self.templates[shape] = first
                ratio = math.log(second.peak / first.peak)
                rows.append((ratio, bessel_order(shape, field), 1 / first.peak))
        ratios, *columns = np.array(rows).T
        # Between the shapes, and a little beyond them, the exact law is interpolated.
        self._exact = interp1d(np.exp(ratios), columns, fill_value="extrapolate")

    def read(self, log_ratio: float) -> tuple[float, float]:
        """The Bessel order ν_F, and the depth over the first peak scale."""
        ratio, order = min(math.exp(log_ratio), _HIGHEST_RATIO), self._wavelet.order
        if self._law == Law.EXACT:
            source_order, factor = self._exact(ratio)
            return float(source_order), max(float(factor), _LEAST_FACTOR)
        source_order = 2 / (1 - ratio) - (order + 2)  # equation 14
        return source_order, 1 / empirical_ratio(self._wavelet, order, source_order)

    def ideals(self) -> dict[Shape, Template]:
        """Each shape's curve at the first order, with its peak where the chosen law puts it."""
        if self._law == Law.EXACT:
            return self.templates
        order = self._wavelet.order
        return {
            shape: replace(
                ideal, peak=empirical_ratio(self._wavelet, order, bessel_order(shape, self.field))
            )
            for shape, ideal in self.templates.items()
        }

    def nearest(self, source_order: float) -> Shape:
        return min(self.templates, key=lambda s: abs(bessel_order(s, self.field) - source_order))


def _source(
    ratios: _RatioTable, curve: Curve, peak: Peak, seconds: list[Peak], clutter: Clutter
) -> Source | None:
    partners = [p for p in seconds if _LOWEST_RATIO < p.scale / peak.scale < _HIGHEST_RATIO]
    partner = max(partners, key=lambda other: other.contrast(), default=None)
    if partner is not None and partner.stands_out(clutter):
        noise = deviation(clutter.calmed(partner.distance, 0.0)[:, 0] * partner.waves)
        if noise < _MOST_NOISE and (source := _from_two(ratios, curve, peak, partner, clutter)):
            return source
    source = source_of_peak(curve, peak, ratios.ideals(), ratios.field, clutter)
    return source and source.doubted(
        "second peak unclear: shape from the first alone", Quality.FAIR
    )


def _from_two(
    ratios: _RatioTable, curve: Curve, peak: Peak, partner: Peak, clutter: Clutter
) -> Source | None:
    log_ratio = math.log(partner.scale / peak.scale)
    source_order, factor = ratios.read(log_ratio)
    depth, shape = factor * peak.scale, ratios.nearest(source_order)
    part = stretch(curve, peak, depth, clutter)
    if part is None:
        return None
    like = ShapeMatch(part, ratios.templates[shape], depth)
    calm = like.calm(clutter)

    first, change = (calm[:, 0] * waves for waves in (peak.waves, partner.waves - peak.waves))
    step = float(np.clip(deviation(change), *_STEPS))
    low, high = ratios.read(log_ratio - step), ratios.read(log_ratio + step)
    order_sd = (high[0] - low[0]) / (2 * step) * float(deviation(change))
    share = float(deviation(first + math.log(high[1] / low[1]) / (2 * step) * change))
    stray = beyond(source_order - bessel_order(shape, ratios.field), order_sd)
    unlike = math.hypot(beyond(like.depth / depth - 1, share), like.unexplained())
    source = Source(
        distance=partner.distance,
        depth=depth,
        depth_ref=shape.depth_ref,
        depth_sd=depth * math.hypot(share, unlike),
        si=float(shape.index(ratios.field)),
        si_sd=math.hypot(order_sd, stray),
        shape=shape,
    )
    if math.hypot(order_sd, stray) > _GOOD_ORDER_SD:  # the shapes are only ½ apart
        source = source.doubted("shape uncertain", Quality.FAIR)
    return with_contrast(source, min(peak.contrast(calm), partner.contrast(calm)))
