"""The continuous wavelet transform with Poisson wavelets (Sailhac et al. 2000, JGR 105).

An anomaly is the real part of an analytic function `F(x + i a)`, with `a` the height above the
sensor. The complex coefficient of order γ at dilation `a` is `W = a^γ F^(γ)(x + i a)`, in the
data's unit. Its Fourier multiplier is `2 (i a k)^γ e^(−k a)` for `k > 0`.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import Enum

import numpy as np
from scipy import fft

from ..errors import PlumblineError
from ..profile import Profile
from ..runtime.cancelling import checkpoint
from .noise import coefficient_noise, white_noise

END_ZONE = 1.5  # dilations from each end within which the extension spoils a coefficient
_END_SPAN = 8  # spacings that give an end's value: quiet, and still local
_LEAST_END_SPAN = 4  # samples, one more than a parabola needs
_FADED = 40  # of a k; any further, and single precision slows on tiny numbers
_STRIDE = 0.36  # in dilations: the spectrum has died out at the wavenumber that aliases
_FINEST_PER_LINE = 15  # leaves a short line over an octave
_WIDEST_PER_LINE = 6  # the two end zones then take half the line
_PER_OCTAVE = 8  # dilations, which draw a smooth scalogram
_HIGHEST_ORDER = 12  # higher derivatives show only rounding


class Wavelet(Enum):
    """The part of the complex Poisson wavelet that a transform uses."""

    COMPLEX = "complex"
    HORIZONTAL = "horizontal"  # Re W
    VERTICAL = "vertical"  # −Im W, the upward derivative


class Spectrum:
    """The positive wavenumbers of a profile, continued past its ends with no step or kink.

    The regional trend is taken out and kept as `slope`. The rest is turned half a circle about
    each end, so a contact's field, which never decays, makes no false source there.
    """

    def __init__(self, profile: Profile) -> None:
        self.count, self.step = len(profile.values), profile.step
        span = min(
            max(_LEAST_END_SPAN, round(_END_SPAN * profile.resolution / profile.step)),
            self.count // 3,
        )
        first = _end_value(profile.values[:span])
        last = _end_value(profile.values[: -span - 1 : -1])
        self.slope = (last - first) / profile.length
        rest = profile.values - np.linspace(first, last, self.count)

        # A multiple of a power of two, so that every coarser grid falls on samples.
        self._coarsest = 2 ** max(0, int(math.log2(self.count)) - 3)
        self.size = self._coarsest * fft.next_fast_len(-(-2 * self.count // self._coarsest))
        gap = self.size - self.count
        mirrored = np.minimum(np.arange(1, gap + 1), self.count - 1)
        fade = np.clip(2 * np.arange(1, gap + 1) / (gap + 1) - 0.5, 0, 1)
        fade = np.sin(np.pi / 2 * fade) ** 2
        padding = -(1 - fade) * rest[::-1][mirrored] - fade * rest[mirrored[::-1]]

        self.amplitudes = 2 * fft.rfft(np.concatenate([rest, padding]))
        self.amplitudes[[0, -1]] /= 2
        self.wavenumbers = 2 * np.pi * fft.rfftfreq(self.size, self.step)

    def filtered(self, multiplier: np.ndarray, stride: int = 1) -> np.ndarray:
        """The analytic signal of the data less their trend, filtered, at every `stride`th sample.

        `multiplier` holds the filter at the first `wavenumbers`, along its last axis.
        """
        spectrum = multiplier * self.amplitudes[: multiplier.shape[-1]]
        signal = fft.ifft(spectrum, self.size // stride, overwrite_x=True)
        return signal[..., : (self.count - 1) // stride + 1] / stride

    def derivative(self, order: float, height: np.ndarray | float, stride: int = 1) -> np.ndarray:
        """`F^(order)` at `height` above the sensor: one row for each of several heights."""
        k = self.wavenumbers[: self.size // stride]
        multiplier = 1j**order * k**order * np.exp(-np.multiply.outer(height, k))
        return self.filtered(multiplier, stride) + (self.slope if order == 1 else 0.0)

    def coefficient_pair(
        self, order: int, dilations: np.ndarray, stride: int
    ) -> tuple[np.ndarray, float, float]:
        """Coefficients of `order` (above 1) and the next, fast: (2, dilations, samples), their
        unit, and the place of the first. Single precision is harmless with no regional.

        The samples are centred on the profile, so that its mirror image has the same.
        """
        size, start = self.size // stride, self.step * ((self.count - 1) % stride) / 2
        amplitudes, k = self.amplitudes[:size], self.wavenumbers[:size]
        unit = float(np.abs(amplitudes).max()) + 1e-300
        ak = np.multiply.outer(dilations, k).astype(np.float32)
        spectra = np.zeros((2, len(dilations), size), np.complex64)
        first, second = spectra[..., : len(amplitudes)]
        turned = (amplitudes * np.exp(1j * k * start) * (1j**order / unit)).astype(np.complex64)
        np.multiply(ak**order * np.exp(-np.minimum(ak, _FADED)), turned, out=first)
        np.multiply(first, 1j * ak, out=second)
        signals = fft.ifft(spectra, overwrite_x=True)
        return signals[..., : (self.count - 1) // stride + 1], unit / stride, start

    def stride(self, dilation: float) -> int:
        """The widest spacing, in samples, that loses nothing at `dilation`."""
        return min(2 ** max(0, int(math.log2(_STRIDE * dilation / self.step))), self._coarsest)


def _end_value(inward: np.ndarray) -> float:
    """The first value, with its noise smoothed by a parabola through the next few."""
    return float(np.polyfit(np.arange(len(inward)), inward, 2)[-1])


def default_dilations(profile: Profile, per_octave: int = _PER_OCTAVE) -> np.ndarray:
    """From the data's spacing to a sixth of the line, beyond which the ends spoil too much."""
    smallest = min(profile.resolution, profile.length / _FINEST_PER_LINE)
    octaves = math.log2(profile.length / _WIDEST_PER_LINE / smallest)
    return smallest * 2 ** (np.arange(int(octaves * per_octave) + 1) / per_octave)


@dataclass(frozen=True, eq=False)
class Transform:
    """Coefficients by dilation (rows) and by sample of `profile` (columns)."""

    profile: Profile
    wavelet: Wavelet
    order: float
    dilations: np.ndarray
    coefficients: np.ndarray
    noise: np.ndarray  # RMS coefficient of the profile's white noise, by dilation


def wavelet_transform(
    profile: Profile,
    order: float = 2.0,
    wavelet: Wavelet = Wavelet.COMPLEX,
    dilations: np.ndarray | None = None,
) -> Transform:
    """The continuous transform of a profile with a Poisson wavelet.

    With the anomaly as the real part of an analytic function `F`, the complex coefficient is

        W(x, a) = a^γ F^(γ)(x + i a)

    the derivative of order γ of the field continued up by the dilation `a`. The line's ends
    spoil the coefficients within 1.5 dilations of them.

    Parameters
    ----------
    profile
        The data, in mGal or nT. The sensor is taken as level.
    order
        γ: any real number above 0 and up to 12. Only order 1 sees a linear regional.
    wavelet
        `COMPLEX` gives `W`, `HORIZONTAL` its real part, and `VERTICAL` minus its imaginary part.
    dilations
        Rising, in metres. By default eight to an octave, from the data's spacing to a sixth of
        the line.

    Returns
    -------
    Transform
        Its `coefficients` are in the data's unit, with a row for each dilation.

    References
    ----------
    Sailhac, Galdeano, Gibert, Moreau and Delor (2000), Journal of Geophysical Research 105.
    """
    if not 0 < order <= _HIGHEST_ORDER:
        raise PlumblineError(
            f"The wavelet's order is {order:g}. Give one above 0 and up to {_HIGHEST_ORDER}."
        )
    scales = default_dilations(profile) if dilations is None else np.asarray(dilations, float)
    spectrum = Spectrum(profile)
    rows = np.empty((len(scales), len(profile.values)), complex)
    for row, dilation in zip(rows, scales):
        checkpoint()
        row[:] = dilation**order * spectrum.derivative(order, dilation)
    noise = coefficient_noise(white_noise(profile), profile.step, order, scales)
    if wavelet is Wavelet.COMPLEX:
        return Transform(profile, wavelet, order, scales, rows, noise)
    part = rows.real.copy() if wavelet is Wavelet.HORIZONTAL else -rows.imag
    return Transform(profile, wavelet, order, scales, part, noise / math.sqrt(2))
