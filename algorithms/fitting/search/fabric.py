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
from ...wavelets.noise import coefficient_noise
from ...wavelets.transform import END_ZONE, Spectrum
from ..around.patch import measure_strike
from ..setting import Setting

NO_SHAPE = "no simple shape: its depth is the basement's"
INDEX_SD = 0.8  # from a contact to a cylinder
_ORDER, _DILATION = 2, 0.6  # the latter in depths: as sharp as it can be without seeing clutter
_ABOVE_NOISE = 5.0  # a peak's prominence over the RMS of white noise, which never reaches it
_PROMINENT = 0.1  # share of its own height
_CREST = 30  # power of the modulus that picks out its highest part
_ELBOW_ROOM = 1.5  # depths from a fitted source within which a peak is that source's
_OVER = 0.3  # the same for a source that is itself in doubt
_FLANK = 0.04  # share of a fitted source's peak that its own unevenness can make, close by
_LINEAR = 0.15  # roundness; that of a peak in rocks with no grain is about 0.25
_CLOSELY = 0.06  # relative error of a top that is far better known than the basement
_NEAR_BASEMENT = 0.5  # in the logarithm; a top any farther off is not at it
_TIE, _UNTIED = 30.0, 0.4  # depths over which such a top counts, and the basement's own weight


def fabric_sources(setting: Setting, fitted: Sequence[Source]) -> list[Source]:
    """A source at the basement under each peak that none of `fitted` accounts for."""
    profile, (depths, spreads) = setting.profile, setting.basement
    known = np.isfinite(depths)
    if not known.any():
        return []
    dilation = _DILATION * np.interp(profile.x, profile.x[known], depths[known])
    modulus, sharper = _moduli(setting, dilation)[0], _moduli(setting, dilation / 2)[1]
    peaks, found = signal.find_peaks(modulus, prominence=0)
    noise = coefficient_noise(setting.samples.noise, profile.step, _ORDER, dilation[peaks])
    room = np.minimum(profile.x - profile.start, profile.end - profile.x) > END_ZONE * dilation
    clear = found["prominences"] > np.maximum(_ABOVE_NOISE * noise, _PROMINENT * modulus[peaks])
    peaks = peaks[clear & (known & room)[peaks]]
    for source in fitted:
        apart = np.abs(profile.x[peaks] - source.distance) / np.maximum(depths[peaks], source.depth)
        faint = modulus[peaks] < _FLANK * modulus[profile.span(source.distance, source.depth)].max()
        peaks = peaks[apart > (_ELBOW_ROOM * (1 + 2 * faint) if source.trusted else _OVER)]
    return [
        at_basement(
            setting,
            _crest(profile, sharper, i, depths[i] / 2),
            depths[i],
            depths[i] * math.sinh(spreads[i]),
        )
        for i in peaks
    ]


def tied_to_fits(setting: Setting, sources: list[Source]) -> list[Source]:
    """Tops that are measured closely, and lie near the basement, correct it as wells would."""
    places, misses = [], []
    for source in sources:
        basement = setting.basement_at(source.distance)
        if basement and source.top and (source.top_sd or math.inf) < _CLOSELY * source.top:
            places.append(source.distance)
            misses.append(math.log(source.top / basement.depth))
    near = np.abs(misses) < _NEAR_BASEMENT

    def tied(source: Source) -> Source:
        weights = near / (1 + ((np.array(places) - source.distance) / (_TIE * source.depth)) ** 2)
        factor = math.exp(weights @ misses / (weights.sum() + _UNTIED))
        depth, sd = factor * source.depth, factor * (source.depth_sd or 0.0)
        return replace(source, depth=depth, top=depth, depth_sd=sd, top_sd=sd)

    return [tied(s) if s.is_fabric and near.any() else s for s in sources]


def _crest(profile: Profile, modulus: np.ndarray, peak: int, reach: float) -> float:
    """The middle of the highest part within `reach`. Neighbours shift a sharp peak less."""
    span = profile.span(profile.x[peak], reach)
    weights = (modulus[span] / modulus[span].max()) ** _CREST
    return float(weights @ profile.x[span] / weights.sum())


def _moduli(setting: Setting, dilation: np.ndarray) -> np.ndarray:
    """Of two orders, at a `dilation` that changes along the line, between half-octave levels."""
    place = 2 * np.log2(dilation / dilation.min())
    levels = dilation.min() * 2 ** (np.arange(int(place.max()) + 2) / 2)
    pair, unit = Spectrum(setting.profile).coefficient_pair(_ORDER, levels, 1)
    shares = (1 - np.abs(place - np.arange(len(levels))[:, None])).clip(0)
    return unit * (shares * np.abs(pair)).sum(1)


def at_basement(setting: Setting, distance: float, depth: float, sd: float) -> Source:
    profile = setting.profile
    depth = float(max(depth, profile.at(profile.sensor - profile.ground, distance)))
    patch = setting.patch(distance, 0j, depth)
    strike = measure_strike(patch) if patch else None
    return Source(
        distance=float(distance),
        depth=depth,
        depth_sd=sd,
        si=float(Shape.SHEET.index(profile.field)),
        si_sd=INDEX_SD,
        shape=Shape.SHEET,
        strike=strike.trend if strike and strike.roundness < _LINEAR else None,
        top=depth,
        top_sd=sd,
        body=FABRIC,
        quality=Quality.FAIR,
        notes=(NO_SHAPE,),
    )
