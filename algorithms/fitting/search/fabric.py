"""The anomalies of the magnetic basement's own fabric, which stand out from nothing but the noise.

Ridges come and go among them as a line moves. The peaks of the wavelet modulus at one dilation,
which follows the basement's depth, stay where they are.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import signal

from ...profile import Profile
from ...source import FABRIC, Quality, Shape, Source
from ...wavelets.noise import coefficient_noise, white_noise
from ...wavelets.transform import END_ZONE, Spectrum
from ..around.patch import measure_strike
from ..around.swath import swath
from ..peaks import crest
from ..setting import Setting

NO_SHAPE = "no simple shape: its depth is the basement's"
INDEX_SD = 0.8  # from a contact to a cylinder
_ORDER, _DILATION = 2, 0.6  # the latter in depths: as sharp as it can be without seeing clutter
_ABOVE_NOISE = 5.0  # a peak's prominence over the RMS of white noise, which never reaches it
_PROMINENT = 0.1  # share of its own height
_CREST = 30  # power of the modulus that picks out its highest part
_ELBOW_ROOM = 1.5  # in the basement's depths: a peak so near a fitted source is that source's own
_OVER = 0.3  # in the basement's depths: a ridge or a poor source is at the same place as a peak
_FLANK, _FLANK_REACH = 0.04, 4.5  # share of its peak that its own unevenness can make, and how far
_LINEAR = 0.15  # roundness; that of a peak in rocks with no grain is about 0.25
_CLOSELY = 0.06  # relative error of a top that is far better known than the basement
_NEAR_BASEMENT = 0.5  # in the logarithm; a top any farther off is not at it
_TIE, _UNTIED = 30.0, 0.4  # depths over which such a top counts, and the basement's own weight
_SHARED = 0.4  # of the variance of the basement's error, which is the same over that distance


def fabric_sources(setting: Setting, fitted: Sequence[Source], ridges: np.ndarray) -> list[Source]:
    """A source at the basement under each peak that none of `fitted` accounts for.

    `ridges` are the places of the line's anomalies. Noise moves those less than it does a peak.
    """
    profile, (depths, spreads) = setting.profile, setting.basement
    known = np.isfinite(depths)
    if not known.any():
        return []
    dilation = _DILATION * np.interp(profile.x, profile.x[known], depths[known])
    wide = swath(profile, float(np.median(dilation)))
    spectrum = Spectrum(wide)
    modulus, sharper = _moduli(spectrum, dilation)[0], _moduli(spectrum, dilation / 2)[1]
    peaks, found = signal.find_peaks(modulus, prominence=0)
    noise = coefficient_noise(white_noise(wide), profile.step, _ORDER, dilation[peaks])
    room = np.minimum(profile.x - profile.start, profile.end - profile.x) > END_ZONE * dilation
    clear = found["prominences"] > np.maximum(_ABOVE_NOISE * noise, _PROMINENT * modulus[peaks])
    free = np.zeros(len(modulus), bool)
    free[peaks] = clear & (known & room)[peaks]
    for source in fitted:
        deep = max(source.depth, profile.at(dilation, source.distance) / _DILATION)
        span = profile.span(source.distance, _FLANK_REACH * deep)
        apart = np.abs(profile.x[span] - source.distance)
        if source.trusted:
            faint = (
                modulus[span] < _FLANK * modulus[profile.span(source.distance, source.depth)].max()
            )
            own = np.fmax(_ELBOW_ROOM * depths[span], source.size)
            free[span] &= ~faint & (apart > own)
        else:
            free[span] &= apart > _OVER * depths[span]
    sources = []
    for i in np.flatnonzero(free):
        span = profile.span(profile.x[i], depths[i] / 2)
        place = crest(profile.x[span], sharper[span], _CREST)  # neighbours shift a sharp peak less
        nearest = ridges[np.abs(ridges - place).argmin()]
        if abs(nearest - place) < _OVER * depths[i]:
            place = nearest
        sources.append(at_basement(profile, place, depths[i], depths[i] * math.sinh(spreads[i])))
    return sources


def tied_to_fits(setting: Setting, sources: list[Source]) -> list[Source]:
    """Tops that are measured closely, and lie near the basement, correct it as wells would."""
    profile, ties = setting.profile, []
    for source in sources:
        basement = setting.basement_at(source.distance)
        if basement and source.top and (source.top_sd or math.inf) < _CLOSELY * source.top:
            ties.append((source.distance, math.log(source.top / basement.depth)))
    ties = [tie for tie in ties if abs(tie[1]) < _NEAR_BASEMENT]
    if not ties:
        return sources
    places, misses = np.transpose(ties)

    def tied(source: Source) -> Source:
        weights = 1 / (1 + ((places - source.distance) / (_TIE * source.depth)) ** 2)
        weights /= weights.sum() + _UNTIED
        factor = math.exp(weights @ misses)
        depth = _below_ground(profile, source.distance, factor * source.depth)
        sd = factor * (source.depth_sd or 0.0) * math.sqrt(1 - _SHARED * weights.sum())
        return replace(source, depth=depth, top=depth, depth_sd=sd, top_sd=sd)

    return [tied(source) if source.is_fabric else source for source in sources]


def with_grain(setting: Setting, source: Source) -> Source:
    """A part of the fabric gets a strike only where the raster is clearly linear."""
    patch = setting.patch(source.distance, 0j, source.depth)
    strike = measure_strike(patch) if patch else None
    return replace(source, strike=strike.trend if strike and strike.roundness < _LINEAR else None)


def _below_ground(profile: Profile, distance: float, depth: float) -> float:
    return float(
        max(depth, profile.at(profile.sensor, distance) - profile.at(profile.ground, distance))
    )


def _moduli(spectrum: Spectrum, dilation: np.ndarray) -> np.ndarray:
    """Of two orders, at a `dilation` that changes along the line, between half-octave levels."""
    place = 2 * np.log2(dilation / dilation.min())
    levels = dilation.min() * 2 ** (np.arange(int(place.max()) + 2) / 2)
    pair, unit = spectrum.coefficient_pair(_ORDER, levels, 1)
    shares = (1 - np.abs(place - np.arange(len(levels))[:, None])).clip(0)
    return unit * (shares * np.abs(pair)).sum(1)


def at_basement(profile: Profile, distance: float, depth: float, sd: float) -> Source:
    depth = _below_ground(profile, distance, depth)
    return Source(
        distance=float(distance),
        depth=depth,
        depth_sd=sd,
        si=float(Shape.SHEET.index(profile.field)),
        si_sd=INDEX_SD,
        shape=Shape.SHEET,
        top=depth,
        top_sd=sd,
        body=FABRIC,
        quality=Quality.FAIR,
        notes=(NO_SHAPE,),
    )
