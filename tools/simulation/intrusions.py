"""A strongly magnetic body of known depth, added under the middle of a surveyed terrane."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy import fft, ndimage

from .fields import KX, KY, K, X, Y, random_map, spread

_DEEPEST = 20.0  # cells; the anomaly of anything deeper would fill a line


class Intrusion(NamedTuple):
    """Lengths are in the survey's cells."""

    values: np.ndarray  # of the survey, with its anomaly
    top: float  # below the sensor
    bottom: float
    width: float
    azimuth: float  # roughly across it

    def miss(self, depth: float, depth_ref: str) -> float:
        """From its top, or for a centre from its upper half: the field weighs that the most."""
        deepest = self.top if depth_ref == "top" else (self.top + self.bottom) / 2
        return max(self.top - depth, depth - deepest, 0.0)


def intruded(rng: Generator, values: np.ndarray, basement: np.ndarray, blind: bool) -> Intrusion:
    """A plug, stock or short dyke with sloping walls. A `blind` one is far below the basement."""
    middle = len(values) // 2
    level = float(basement[middle, middle])
    top = max(min(level * spread(rng, 1.6, 3.5), _DEEPEST), level) if blind else level
    width = top * spread(rng, 0.3, 3)
    length, height = max(width, top) * spread(rng, 1, 8), top * spread(rng, 1, 10)
    turn, run, widening = rng.uniform(0, np.pi), rng.normal(0, 0.5), max(rng.uniform(-0.5, 0.5), 0)
    wander = width * rng.uniform(0, 0.2) * random_map(rng, length)
    place = (X - middle - 1j * (Y - middle)) * np.exp(-1j * turn) + wander - wander[middle, middle]
    patches = np.exp(rng.uniform(0, 0.5) * random_map(rng, 2 * top))

    depths, spectrum = np.geomspace(top, top + height, 9), np.zeros(K.shape, complex)
    for upper, lower in zip(depths, depths[1:]):
        below = (upper + lower) / 2 - top
        half, long = width / 2 + widening * below, length / 2 + widening * below
        inside = half * (1 - np.hypot((place.real - run * below) / half, place.imag / long))
        layer = fft.rfft2(patches * (inside + 0.5).clip(0, 1))
        spectrum += layer * (np.exp(-K * upper) - np.exp(-K * lower))
    inclination, declination = (
        rng.choice([-1, 1]) * rng.uniform(0.8, 1.4),
        rng.uniform(0, 2 * np.pi),
    )
    level_part = (KX * np.sin(declination) - KY * np.cos(declination)) / K
    main = np.sin(inclination) + 1j * np.cos(inclination) * level_part
    anomaly = fft.irfft2(spectrum * main**2)[: values.shape[0], : values.shape[1]]

    near = slice(middle - 30, middle + 30)
    texture = (values - ndimage.gaussian_filter(values, 3 * top))[near, near].std()
    anomaly *= texture * spread(rng, 8, 30) / np.ptp(anomaly)
    azimuth = 90 - np.degrees(turn + rng.uniform(-0.3, 0.3))
    return Intrusion(values + anomaly, top, top + height, width, float(azimuth % 180))
