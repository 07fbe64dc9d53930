"""Position, depth, structural index and phase of every maxima line, with no search.

A source of index `N` at `s` has derivatives `D_γ = C (ζ − s)^−(N+γ)`, so
`D₂/D₃ = −(ζ − s)/(N + 2)`: a straight line in `ζ = x + i a`, fitted along each ridge.
Orders 2 and 3 are blind to a linear regional.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import groupby

import numpy as np
from scipy.special import gamma

from .angles import source_phase
from .cancelling import checkpoint
from .noise import coefficient_noise, white_noise
from .profile import Profile
from .ridges import background, find_peaks, link_peaks
from .transform import END_ZONE, Spectrum, default_dilations

_PER_OCTAVE = 4
_PEAK_FLOOR = 2.5  # times the RMS of white noise
_LEAST_SIGNAL = 2.5  # the same, for its prominence at the ridge's best dilation
_LEAST_POINTS = 3
_POINTS_PER_LOOK = 4.0  # neighbouring dilations repeat each other's errors


@dataclass(frozen=True)
class Estimate:
    """What one ridge says. `depth` and `phase` hold for the whole number `index`."""

    distance: float
    depth: float
    depth_sd: float
    index: int
    free_index: float
    index_sd: float
    phase: float
    phase_sd: float
    signal: float  # over white noise
    contrast: float  # over the background at the same dilation
    size: float  # of the anomaly, roughly


@dataclass(frozen=True, eq=False)
class _Peaks:
    """The peaks of |D₂| at all dilations, each at its nearest sample."""

    ridge: np.ndarray
    at: np.ndarray  # x + i dilation
    second: np.ndarray
    third: np.ndarray
    signal: np.ndarray
    contrast: np.ndarray
    error: np.ndarray  # relative, of D₂/D₃

    def total(self, values: np.ndarray) -> np.ndarray:
        return np.bincount(self.ridge, values)

    def highest(self, values: np.ndarray) -> np.ndarray:
        """For each ridge, the peak with the largest of `values`."""
        order = np.lexsort((values, self.ridge))
        return order[np.flatnonzero(np.diff(self.ridge[order], append=-1))]


def wavelet_estimates(profile: Profile) -> list[Estimate]:
    """One estimate for each ridge that stands above the white noise, in order along the line."""
    peaks = _find_peaks(profile)
    if not len(peaks.ridge):
        return []
    lowest = profile.field.contact_index
    with np.errstate(divide="ignore", invalid="ignore"):  # ridges of one point; dropped below
        estimates = _fit_ridges(peaks, lowest, lowest + 2)
    return sorted(estimates, key=lambda estimate: estimate.distance)


def _find_peaks(profile: Profile) -> _Peaks:
    spectrum, deviation = Spectrum(profile), white_noise(profile)
    dilations = default_dilations(profile, _PER_OCTAVE)
    places, columns = [], []
    for stride, group in groupby(dilations, spectrum.stride):
        checkpoint()
        scales, step = np.array(list(group)), stride * profile.step
        rows = (spectrum.derivative(order, scales, stride) for order in (2, 3))
        noises = (coefficient_noise(deviation, profile.step, n, scales) / scales**n for n in (2, 3))
        for a, second, third, noise2, noise3 in zip(scales, *rows, *noises):
            modulus = np.abs(second)
            sample, shift = find_peaks(modulus, _PEAK_FLOOR * noise2, END_ZONE * a / step)
            level2 = np.maximum(background(modulus, sample, a / step), noise2)
            level3 = np.maximum(background(np.abs(third), sample, a / step), noise3)
            places.append(step * (sample + shift))
            at = profile.start + step * sample + 1j * a
            peak = modulus[sample]
            error = np.hypot(level2 / peak, level3 / np.abs(third[sample]))
            # Noise on the flank of a strong source makes high peaks, but not prominent ones.
            aside = np.add.outer((-1, 1) * np.array(round(END_ZONE * a / step)), sample)
            signal = (peak - modulus.take(aside, mode="clip").mean(0)) / noise2
            columns.append((at, second[sample], third[sample], signal, peak / level2, error))
    return _Peaks(link_peaks(places, dilations), *map(np.concatenate, zip(*columns)))


def _fit_ridges(peaks: _Peaks, lowest: int, highest: int) -> list[Estimate]:
    ratio, ridge = -peaks.second / peaks.third, peaks.ridge
    weight = 2 / (np.abs(ratio) ** 2 * (peaks.error**2 + 1e-6)) / _POINTS_PER_LOOK
    total = peaks.total(weight)

    def mean(values: np.ndarray) -> np.ndarray:
        return (peaks.total(weight * values.real) + 1j * peaks.total(weight * values.imag)) / total

    centre, mean_ratio = mean(peaks.at), mean(ratio)
    rise = peaks.at.imag - centre.imag[ridge]
    spread = peaks.total(weight * rise**2)
    slope = peaks.total(weight * rise * ratio.imag) / spread  # 1 / (N + 2)
    free_index = 1 / np.clip(np.nan_to_num(slope), 1 / (highest + 4), 1 / (lowest + 1.25)) - 2
    index = np.clip(np.round(free_index), lowest, highest)
    source = centre - (index + 2) * mean_ratio

    # The background bounds the error; a ridge that keeps to its line has shown that it is less.
    count = np.bincount(ridge)
    misfit = peaks.total(
        weight * np.abs(ratio - (peaks.at - source[ridge]) / (index + 2)[ridge]) ** 2
    )
    scatter = np.sqrt(np.clip(misfit * _POINTS_PER_LOOK**2 / np.maximum(count - 1, 1), 0.05, None))
    index_sd = scatter * (free_index + 2) ** 2 / np.sqrt(spread)
    place_sd = scatter * (index + 2) / np.sqrt(total)
    doubt = np.hypot(free_index - index, np.minimum(index_sd, 1) ** 2)
    depth_sd = np.hypot(place_sd, doubt * np.abs(mean_ratio))

    w = peaks.at - source[ridge]
    turned = peaks.second * w ** (index + 2)[ridge]
    amplitude = mean(turned / np.abs(turned))
    phase_sd = np.degrees((index + 2) * place_sd / np.abs(centre - source))
    signal = peaks.signal[peaks.highest(peaks.signal)]
    best = peaks.highest(peaks.contrast)
    size = np.abs(turned[best]) / np.abs(source.imag) ** index / gamma(index + 2) * gamma(index.clip(1))
    usable = (count >= _LEAST_POINTS) & (signal > _LEAST_SIGNAL) & np.isfinite(source)
    return [
        Estimate(
            distance=float(source[i].real),
            depth=float(-source[i].imag),
            depth_sd=float(depth_sd[i]),
            index=int(index[i]),
            free_index=float(free_index[i]),
            index_sd=float(index_sd[i]),
            phase=source_phase(amplitude[i], index[i], 2, 1),
            phase_sd=float(phase_sd[i]),
            signal=float(signal[i]),
            contrast=float(peaks.contrast[best[i]]),
            size=float(size[i]),
        )
        for i in np.flatnonzero(usable)
    ]
