"""The modulus along maxima lines of any wavelet, and the scales at which it peaks.

Cavalier and Tin both read a depth from the peak scale. With the papers' factor `1/√a`, a
wavelet of spectrum `ψ` on the data's derivative of order β has the multiplier `√a ψ(ak) k^β`.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.polynomial import Polynomial
from scipy.interpolate import CubicSpline

from ...field import Field
from ...profile import Profile
from ...runtime.cancelling import checkpoint
from ...source import Quality, Shape, Source
from ...wavelets.noise import white_noise
from ...wavelets.ridges import Ridge, find_ridges
from ...wavelets.transform import END_ZONE, Spectrum, Transform, Wavelet
from .clutter import Clutter, contrast_of
from .coefficients import PER_OCTAVE, coefficients_at
from .grading import FAINTEST, stands_out
from .shape_spectra import shape_spectrum

_WIDEST_PRODUCT = 60.0  # of a k; every wavelet here is nil beyond it
# At unit depth; wide enough for every scale below.
_MODEL_WAVENUMBERS = np.geomspace(1e-8, 200, 300)
_MODEL_SCALES = 2 ** np.arange(-9, 6, 1 / 8)  # in depths
_NEIGHBOUR_CONTRAST = 3.0  # over the background; a fainter ridge bends no other
_RINGING = 2.9  # spacings; up to this dilation, a coarsely sampled anomaly has false side ridges
_LEAST_SIGNAL = 2.5  # at a peak, over white noise
_SHARPEST_PEAK = 3.0  # curvature in logarithms; only noise makes a sharper one
_PEAK_TRIALS = 401  # places a peak to 0.1% of its scale
_BLUNTEST_PEAK = 1e-3  # keeps the error of a flat peak finite
_FINEST_PER_LINE = 15  # leaves a short line a few octaves
_WIDEST_PER_LINE = 3.5  # beyond it the two end zones all but meet
_END_MARGIN = 1.2  # end zones; a peak needs sound dilations above it too


@dataclass(frozen=True)
class Filter:
    """`a^(½ − normalization) · wavelet(ak) · k^derivative`, for `k > 0`."""

    wavelet: Callable[[np.ndarray], np.ndarray]
    derivative: int
    normalization: float = 0.0

    def multiplier(self, dilation: np.ndarray | float, k: np.ndarray) -> np.ndarray:
        scaling = dilation ** (0.5 - self.normalization)
        return scaling * self.wavelet(np.maximum(dilation * k, 1e-30)) * k**self.derivative


@dataclass(frozen=True, eq=False)
class Peak:
    scale: float
    distance: float
    waves: np.ndarray  # the clutter's, in ln(scale)
    level_waves: np.ndarray  # the same in ln |W|

    def contrast(self, calm: np.ndarray | float = 1.0) -> float:
        return contrast_of(calm * self.level_waves[:, None])

    def stands_out(self, clutter: Clutter) -> bool:
        over_noise = self.contrast(clutter.calmed(self.distance, 0.0))
        return over_noise > _LEAST_SIGNAL and self.contrast() > FAINTEST


@dataclass(frozen=True, eq=False)
class Curve:
    """`ln |W|` along one maxima line, and the clutter's waves in it."""

    dilations: np.ndarray
    x: np.ndarray
    level: np.ndarray
    waves: np.ndarray
    room: float  # the distance to the nearest other ridge that stands out

    def calmed(self, calm: np.ndarray) -> Curve:
        return replace(self, waves=calm * self.waves)

    def peaks(self) -> list[Peak]:
        level, found = self.level, []
        for top in np.flatnonzero((level[1:-1] > level[:-2]) & (level[1:-1] >= level[2:])) + 1:
            near = slice(max(top - 2, 0), top + 3)
            offsets = np.log(self.dilations[near] / self.dilations[top])
            gain = np.linalg.inv(np.vander(offsets, increasing=True))
            curve = Polynomial(gain @ level[near])
            trials = np.linspace(-1, 1, _PEAK_TRIALS) * math.log(2) / PER_OCTAVE
            offset = trials[np.argmax(curve(trials))]
            sharpness = float(np.clip(-curve.deriv(2)(offset), _BLUNTEST_PEAK, _SHARPEST_PEAK))
            found.append(
                Peak(
                    scale=float(self.dilations[top] * math.exp(offset)),
                    distance=float(np.interp(offset, offsets, self.x[near])),
                    waves=self.waves[:, near] @ gain[1] / sharpness,
                    level_waves=self.waves[:, top],
                )
            )
        return found


class PeakScales:
    """The analytic transform of a profile, whose modulus peaks over a source of any phase."""

    def __init__(self, profile: Profile, kind: Filter) -> None:
        spectrum, self.filter = Spectrum(profile), kind
        finest = min(profile.resolution, profile.length / _FINEST_PER_LINE) / 2
        count = int(math.log2(profile.length / _WIDEST_PER_LINE / finest) * PER_OCTAVE) + 1
        dilations = finest * 2 ** (np.arange(count) / PER_OCTAVE)
        rows, gains = np.empty((count, len(profile.values)), complex), np.empty(count)
        for row, dilation in enumerate(dilations):
            checkpoint()
            k = spectrum.wavenumbers[spectrum.wavenumbers < _WIDEST_PRODUCT / dilation]
            multiplier = kind.multiplier(dilation, k)
            rows[row] = spectrum.filtered(multiplier)
            gains[row] = 2 * math.sqrt(np.sum(multiplier**2) / spectrum.size)
        noise = white_noise(profile) * gains
        self.transform = Transform(
            profile, Wavelet.COMPLEX, kind.derivative, dilations, rows, noise
        )

    def curves(self, clutter: Clutter) -> Iterator[Curve]:
        """The curve of every ridge that stands above the white noise."""
        lasting = _RINGING * self.transform.profile.resolution
        ridges = [
            r for r in find_ridges(self.transform) if stands_out(r) and r.dilations[-1] > lasting
        ]
        feet = np.array([ridge.x[0] for ridge in ridges if ridge.contrast > _NEIGHBOUR_CONTRAST])
        for ridge in ridges:
            checkpoint()
            apart = np.abs(feet - ridge.x[0])
            room = float(apart[apart > 0].min(initial=np.inf))
            yield self.along(*self._prolonged(ridge), room, clutter)

    def _prolonged(self, ridge: Ridge) -> tuple[np.ndarray, np.ndarray]:
        """A ridge cut off by an end goes on a little, to show a peak at its very top."""
        profile, dilations = self.transform.profile, self.transform.dilations
        above = dilations[dilations > ridge.dilations[-1]][:2]
        to_end = min(ridge.x[-1] - profile.start, profile.end - ridge.x[-1])
        if not len(above) or to_end > END_ZONE * above[0]:
            return ridge.dilations, ridge.x
        return np.append(ridge.dilations, above), np.pad(ridge.x, (0, len(above)), "edge")

    def along(self, dilations: np.ndarray, x: np.ndarray, room: float, clutter: Clutter) -> Curve:
        values = coefficients_at(self.transform, x, dilations)[0]
        multiplier = self.filter.multiplier(dilations, clutter.wavenumbers[:, None])
        waves = clutter.waves(0, x + 0j) * multiplier / values
        return Curve(dilations, x, np.log(np.abs(values)), waves, room)


def by_room(profile: Profile, peak: Peak, source: Source) -> Source:
    """`source`, doubted if an end of the line lies within the wavelet's reach at its `peak`."""
    if (
        min(peak.distance - profile.start, profile.end - peak.distance)
        < _END_MARGIN * END_ZONE * peak.scale
    ):
        return source.doubted("the line is too short for this scale", Quality.POOR)
    return source


@dataclass(frozen=True, eq=False)
class Template:
    """The curve of an ideal body: `ln |W|` against `ln(a / depth)`."""

    level: CubicSpline
    peak: float | None  # its scale over the depth; None if the modulus never turns


def template(kind: Filter, shape: Shape, field: Field, azimuth: float = 0.0) -> Template:
    return _template(kind, shape, field, round(azimuth) if field.magnetic and shape.compact else 0)


@lru_cache(maxsize=256)
def _template(kind: Filter, shape: Shape, field: Field, azimuth: int) -> Template:
    k = _MODEL_WAVENUMBERS  # evenly spaced in ln k, hence the factor k
    modulus = np.abs(_multipliers(kind) @ (k * shape_spectrum(shape, field, azimuth, k)))
    level, top = CubicSpline(np.log(_MODEL_SCALES), np.log(modulus)), int(modulus.argmax())
    if top in (0, len(modulus) - 1):
        return Template(level, None)
    turns = level.derivative().roots()
    return Template(level, math.exp(turns[np.abs(turns - level.x[top]).argmin()]))


@lru_cache(maxsize=8)
def _multipliers(kind: Filter) -> np.ndarray:
    return kind.multiplier(_MODEL_SCALES[:, None], _MODEL_WAVENUMBERS)
