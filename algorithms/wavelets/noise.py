"""The white noise of a profile, and what it does to wavelet coefficients."""

from __future__ import annotations

import math

import numpy as np

from ..profile import Profile

_ORDER = 6  # of the differences: high enough to cancel a source a few samples deep
_TRIMMED_RMS = 0.7893  # of a unit normal variable without its largest tenth
_MOST_SMOOTHING = 2.0  # of such differences by cubic interpolation
_ROUNDING = 1e-9  # as a share of the level, which arithmetic leaves
_SINGLE_ROUNDING = 1e-6  # as a share of the range, which single precision leaves
_KEPT = 0.9  # share of the differences; the largest are anomalies
_STILL = 1e-4  # a step under this share of the largest is no step
_STAIRCASE = 0.5  # share of the steps that move, below which the data are rounded


def white_noise(profile: Profile) -> float:
    """The deviation of the white noise, per sample, that would explain the finest detail.

    Samples closer than the data's own spacing repeat the same noise, which counts as more of
    it. The result is never zero: rounding sets a floor.
    """
    values = profile.values
    longest = max(1, (len(values) - 4) // _ORDER)
    lag = min(round(profile.resolution / profile.step), longest)
    deviation = _from_differences(profile, lag)
    if profile.surroundings is not None:  # between cell centres, the finest noise is smoothed away
        coarser = _from_differences(profile, min(2 * lag, longest))
        deviation = min(max(coarser, deviation), _MOST_SMOOTHING * deviation)
    rounding = max(
        _ROUNDING * np.abs(values).max(),
        _SINGLE_ROUNDING * np.ptp(values),
        quantum(values) / math.sqrt(12),
        1e-30,
    )
    return max(deviation, rounding) * math.sqrt(lag)


def _from_differences(profile: Profile, lag: int) -> float:
    differences = np.where(profile.bridged, np.nan, profile.values)
    for _ in range(_ORDER):
        differences = differences[lag:] - differences[:-lag]
    squares = np.sort(differences[np.isfinite(differences)] ** 2)
    # A trimmed mean, as the median is zero for smooth data rounded to whole numbers.
    kept = squares[: max(1, int(_KEPT * len(squares)))]
    return math.sqrt(kept.sum() / max(len(kept), 1) / math.comb(2 * _ORDER, _ORDER)) / _TRIMMED_RMS


def quantum(values: np.ndarray) -> float:
    """The step of data that are so rounded that they sit on a staircase; otherwise 0."""
    steps = np.abs(np.diff(values))
    moving = steps > _STILL * steps.max()
    return float(steps[moving].min()) if 0 < moving.mean() < _STAIRCASE else 0.0


def coefficient_noise(
    deviation: float, step: float, order: float, dilation: np.ndarray | float
) -> np.ndarray:
    """The RMS modulus of complex Poisson coefficients of white noise.

    `E|W|² = (σ²Δ/πa) Γ(2γ+1) / 4^γ`; each real wavelet has half of it.
    """
    gain = math.gamma(2 * order + 1) / 4**order / math.pi
    return deviation * np.sqrt(gain * step / np.asarray(dilation))
