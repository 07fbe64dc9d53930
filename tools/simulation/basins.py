"""Sedimentary basins, and their gravity on a basement of uneven density."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from scipy import fft, ndimage

from .fields import SIZE, K, X, Y, across, random_map, spread, standardised

_SLAB = 4.1936e-5  # mGal for each kg/m³ and metre of a flat layer
_SURVEYED = np.s_[SIZE // 4 : -SIZE // 4 : 2, SIZE // 4 : -SIZE // 4 : 2]


@dataclass(frozen=True, eq=False)
class Basin:
    cell: float  # metres
    contrast: float  # kg/m³ at the ground
    halving: float  # metres; infinite if the contrast does not fall with depth
    floor: np.ndarray  # metres
    gravity: np.ndarray  # mGal


def make_basin(rng: Generator) -> Basin:
    """A sag or a rift, anywhere in the map, with a ragged outline and an uneven floor."""
    metres, half = spread(rng, 20, 600), rng.uniform(25, 60)
    middle = complex(*(SIZE / 2 + rng.uniform(-45, 45, 2)))
    place = (X + 1j * Y - middle) * np.exp(1j * rng.uniform(0, np.pi))
    place += 0.12 * half * (random_map(rng, half) + 1j * random_map(rng, half))
    radius = np.hypot(place.real / half, place.imag / (half * spread(rng, 1, 3.5)))
    steepness = spread(rng, 1, 5) * np.exp(rng.normal(0, 0.7) * np.tanh(place.real / half))
    floor = np.tanh(steepness * (1 - radius**2).clip(0)) * np.exp(0.15 * random_map(rng, half))
    floor *= min(half * spread(rng, 0.06, 0.3), 6000 / metres) / floor.max()

    contrast = rng.uniform(200, 600)
    halving = floor.max() * spread(rng, 0.7, 3) if rng.random() < 0.4 else np.inf
    gravity = metres * _cover_gravity(floor, contrast, halving)
    low, tilt = -gravity.min(), rng.normal(0, 0.5 / SIZE, 2)
    basement = random_map(rng, spread(rng, 20, 150), rng.uniform(1.8, 3))
    gravity += low * (spread(rng, 0.01, 0.07) * basement + tilt[0] * X + tilt[1] * Y)
    gravity += ndimage.gaussian_filter(rng.normal(0, 0.03 * low, K.shape[:1] * 2), 2)
    gridded = ndimage.gaussian_filter(gravity, rng.uniform(0, 2.5))[_SURVEYED]
    return Basin(2 * metres, contrast, halving * metres, floor[_SURVEYED] * metres, gridded)


def make_blanket(rng: Generator) -> Basin:
    """Cover everywhere, over hills and faults. The basement's own field may be the stronger."""
    metres, depth = spread(rng, 10, 300), spread(rng, 2, 16)
    relief = random_map(rng, spread(rng, 30, 200), rng.uniform(2, 4))
    for _ in range(rng.integers(3)):
        fault = across(rng.uniform(0, np.pi))
        relief += rng.normal() * np.tanh((fault - fault.mean() + rng.normal(0, 40)) / 3)
    ramp = across(rng.uniform(0, 2 * np.pi))
    ramp = rng.uniform(0, 0.8) * (rng.random() < 0.5) * np.tanh((ramp - ramp.mean()) / 150)
    floor = (
        depth * (1 + ramp) * np.exp(spread(rng, 0.04, 0.45) * standardised(relief).clip(-3, 2.5))
    )
    contrast = rng.uniform(150, 600)
    gravity = metres * _cover_gravity(floor, contrast, np.inf)
    size = gravity[_SURVEYED].std()
    basement = random_map(rng, spread(rng, 40, 400), rng.uniform(2, 4))
    deep = np.exp(-K * rng.uniform(0, 40) * (rng.random() < 0.5))  # its sources may lie far down
    basement = standardised(fft.irfft2(fft.rfft2(basement) * deep))
    gravity += size * (spread(rng, 0.1, 6) * basement + rng.normal(0, 0.01) * X)
    gravity += ndimage.gaussian_filter(rng.normal(0, 0.2 * size, floor.shape), 2)
    return Basin(2 * metres, contrast, np.inf, floor[_SURVEYED] * metres, gravity[_SURVEYED])


def make_valley(rng: Generator) -> Basin:
    """One row of stations over troughs and terraces. It may or may not reach bare rock."""
    count, x = int(spread(rng, 25, 120)), np.linspace(-1.5, 1.5, 1500)
    floor = np.zeros(len(x))
    for size in (1, *rng.uniform(0, 0.7, rng.integers(3))):
        middle, half = rng.normal(0, 0.12), spread(rng, 0.1, 0.35) / np.sqrt(size + 0.2)
        walls = spread(rng, 1, 5) * np.exp(rng.normal(0, 0.6) * np.sign(x - middle))
        floor += size * np.tanh(walls * (1 - ((x - middle) / half) ** 2).clip(0)) / np.tanh(walls)
    if rng.random() < 0.5:  # a broad sag, which the line may not span
        floor += rng.uniform(0.1, 0.8) * (1 - (x / rng.uniform(0.45, 0.75)) ** 2).clip(0)
    floor *= np.exp(0.1 * _wave(rng, 25)) * spread(rng, 0.015, 0.1) / floor.max()

    stations, length = np.linspace(-0.5, 0.5, count), spread(rng, 500, 50_000)
    contrast, step = rng.uniform(200, 700), x[1] - x[0]
    apart = np.hypot(stations[:, None] - x, step / (2 * np.pi))
    gravity = -_SLAB * contrast * length * step * np.log1p((floor / apart) ** 2).sum(1) / 2 / np.pi
    own = np.interp(stations, x, spread(rng, 0.01, 0.2) * _wave(rng, spread(rng, 40, 250)))
    own += rng.normal(0, 0.5) * stations + rng.normal(0, spread(rng, 0.003, 0.03), count)
    floor = np.interp(stations, x, floor) * length
    return Basin(length / (count - 1), contrast, np.inf, floor, gravity + np.ptp(gravity) * own)


def _wave(rng: Generator, samples: float) -> np.ndarray:
    return standardised(ndimage.gaussian_filter1d(rng.normal(size=1500), samples, mode="wrap"))


def _cover_gravity(floor: np.ndarray, contrast: float, halving: float) -> np.ndarray:
    """In mGal for cells of one metre, from forty thin layers."""
    step = floor.max() / 40
    spectrum = sum(
        fft.rfft2((floor - z + step / 2).clip(0, step)) * np.exp(-K * z) * 0.5 ** (z / halving)
        for z in step * (np.arange(40) + 0.5)
    )
    return -_SLAB * contrast * fft.irfft2(spectrum)
