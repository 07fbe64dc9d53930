"""The highs, lows and steps that a map shows.

The ridges of a wide body lie at its sharpest corners and know nothing of each other. Its fit must
start from its whole anomaly, as the eye picks that out.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from scipy import ndimage, signal

from ..locating.scoring import Footprint
from ..profile import Profile

VISIBLE = 0.1  # share of the anomaly range around it: one interval of an ordinary contour map
_AROUND = 8.0  # widths on each side, over which that range is taken
_MAP = 60  # spacings: the least of that
_ABOVE_NOISE = 10.0  # deviations; the range of white noise along a line is about six
_NARROWEST = 3.0  # spacings; a narrower peak has a ridge of its own
_STEP_SHOWN = 0.6  # a step is harder to see than a peak of the same height
_CLEAR_SLOPE = 30.0  # range of the slope over its noise, at which its peaks keep their widths
_SHARPNESS = 8  # the power of its height that picks out a crest


class Peak(NamedTuple):
    """Of the field, or for a `step`, of its slope."""

    distance: float
    width: float  # at half its height
    height: float  # in the data's unit; negative for a low or a fall
    crest: float  # where it is highest
    step: bool
    saddle: bool = False  # a high that the field exceeds on both sides, or the like for a low

    @property
    def footprint(self) -> Footprint:
        sign = 0.0 if self.step else math.copysign(1, self.height)
        return Footprint(self.distance, self.width / 2, self.width / 2, sign)

    @property
    def rank(self) -> tuple[bool, float]:
        """Of a high and a low side by side, the lesser may be only the other's flank."""
        return not self.saddle, abs(self.height)

    def is_truncated(self, profile: Profile) -> bool:
        """Whether the data end before the anomaly has died away."""
        return min(self.distance - profile.start, profile.end - self.distance) < self.width

    def reach(self, profile: Profile, widths: float) -> tuple[float, float]:
        """The ends of the line's stretch within so many `widths`."""
        half = widths * self.width
        return max(self.distance - half, profile.start), min(self.distance + half, profile.end)

    def wavelets(self, x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """A peak and a step of its width and of unit height, and a wavelet that measures each."""
        u = 2 * (x - self.distance) / self.width
        even, odd = (1.7 - u * u) * np.exp(-u * u / 3.4), u * (6 - u * u) * np.exp(-u * u / 4)
        return np.array([1 / (1 + u * u), np.arctan(u) / 2]), np.array([even, odd])

    def squeezed(self, shrink: float) -> Peak:
        lengths = ("distance", "width", "crest")
        return self._replace(**{name: getattr(self, name) * shrink for name in lengths})


def visible_peaks(profile: Profile, noise: float) -> list[Peak]:
    """The highs and lows, and then the steps, many of which are their flanks."""
    peaks = [
        Peak(*found, step=False, saddle=_is_saddle(profile, *found))
        for found in _peaks_of(profile.values, profile, noise)
        if is_visible(profile, *found[:3])
    ]
    steps = []
    for distance, width, slope, steepest in _peaks_of(*_slope(profile, noise)):
        before, after = (profile.at(profile.values, distance + side * width) for side in (-1, 1))
        height = math.copysign(min(abs(slope) * width, (after - before) * np.sign(slope)), slope)
        rises = (after - before) * slope > 0
        if rises and is_visible(profile, distance, width, _STEP_SHOWN * height):
            steps.append(Peak(distance, width, height, steepest, step=True))
    return peaks + steps


def is_visible(profile: Profile, distance: float, width: float, size: float) -> bool:
    reach = max(_AROUND * width, _MAP * profile.resolution)
    return abs(size) > VISIBLE * np.ptp(profile.values[profile.span(distance, reach)])


def _is_saddle(profile: Profile, distance: float, width: float, height: float, top: float) -> bool:
    """The gap between two lows is as prominent as a high, though nothing need lie under it."""
    span = profile.span(distance, _AROUND * width)
    beyond = height * (profile.values[span] - profile.at(profile.values, top)) > 0
    aside = (profile.x[span][beyond] - distance) / width
    return all(((side * aside > 0.5) & (side * aside < _AROUND)).any() for side in (-1, 1))


def _peaks_of(
    values: np.ndarray, profile: Profile, noise: float
) -> list[tuple[float, float, float, float]]:
    peaks: list[tuple[float, float, float, float]] = []
    narrowest = _NARROWEST * profile.resolution / profile.step
    for sign in (1, -1):
        found = signal.find_peaks(sign * values, prominence=_ABOVE_NOISE * noise, width=narrowest)[
            1
        ]
        middles = profile.start + profile.step * (found["left_ips"] + found["right_ips"]) / 2
        edges = zip(found["left_ips"].astype(int), found["right_ips"].astype(int) + 2)
        spans = [slice(*ends) for ends in edges]
        rises = [sign * values[span] - (sign * values[span]).min() for span in spans]
        crests = [crest(profile.x[span], rise, _SHARPNESS) for span, rise in zip(spans, rises)]
        peaks += zip(middles, profile.step * found["widths"], sign * found["prominences"], crests)
    return peaks


def crest(x: np.ndarray, heights: np.ndarray, power: float) -> float:
    """The middle of the highest part, which wanders less than the highest point."""
    weights = (heights / heights.max()) ** power
    return float(weights @ x / weights.sum())


def _slope(profile: Profile, noise: float) -> tuple[np.ndarray, Profile, float]:
    """The slope, smoothed no more than the noise demands, and the noise that is left."""
    slope = np.gradient(profile.values, profile.step)
    width = 1.5 * profile.resolution / profile.step
    while True:
        smooth = ndimage.gaussian_filter1d(slope, width)
        left = noise / profile.step / math.sqrt(4 * math.sqrt(math.pi) * width**3)
        if np.ptp(smooth) > _CLEAR_SLOPE * left or 20 * width > min(len(slope), 2000):
            return smooth, profile, left
        width *= 1.5
