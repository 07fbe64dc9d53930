"""Magnetic basement under cover of a known thickness, and the field above it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from scipy import fft

from .fields import KX, KY, K, across, random_map, spread, standardised, stretched
from .rocks import KINDS, Rock, Setting

_SHARES = {"strata": 4, "swarms": 3, "mosaic": 3.5, "gneiss": 3.5, "plutons": 1.5, "pods": 1}
_SHARES["stripes"] = 3
_SHALLOWEST = 2.5  # cells; the grid could not hold the field of anything nearer


@dataclass(frozen=True, eq=False)
class Terrane:
    kind: str  # of its main rock
    strike: float  # radians from the x axis
    basement: np.ndarray  # cells below the sensor
    field: np.ndarray  # the total-field anomaly; its local anomalies are of about unit size


def make_terrane(rng: Generator, kind: str | None = None, *, at_pole: bool = False) -> Terrane:
    """Of one kind of rock if `kind` is given, and otherwise often of several."""
    depth, strike = spread(rng, 5, 18), rng.uniform(0, np.pi)
    faults = [fault_distance(rng, depth, strike) for _ in range(rng.integers(0, 5))]
    basement = unconformity(rng, depth, strike, faults)
    faulted = sum(
        (np.float32(depth * rng.normal(0, 1.5)) * np.sign(f) for f in faults), 0 * basement
    )
    setting = Setting(rng, depth, basement, strike, faulted)

    shares = np.array(list(_SHARES.values())) / sum(_SHARES.values())
    count = rng.choice([1, 2, 3], p=[0.55, 0.3, 0.15])
    names = [kind] if kind else list(rng.choice(list(_SHARES), count, p=shares))
    main = np.complex64(1) if at_pole else _direction(rng)
    parts = []
    for name in names:
        remanent = rng.random() < (0.7 if name == "stripes" else 0.2)
        spectrum = _spectrum(setting, KINDS[name](setting), _thickness(setting, name), len(names))
        parts.append(_normalised(spectrum * main * (_direction(rng) if remanent else main), depth))
    spectrum = parts[0] + sum(np.float32(spread(rng, 0.15, 1.5)) * part for part in parts[1:])
    if rng.random() < 0.3:  # bodies deep within the basement, stronger than those at its top
        bodies = np.exp(np.float32(rng.uniform(0.3, 1.5)) * random_map(rng, 4 * depth, 2))
        below = np.exp(-np.minimum(K * np.float32(basement.max() * spread(rng, 1.5, 5)), 40))
        deep = fft.rfft2(bodies) * below * main**2
        spectrum += deep * np.float32(spread(rng, 0.3, 4) / fft.irfft2(deep).std())
    return Terrane(str(names[0]), strike, basement, fft.irfft2(spectrum))


def fault_distance(rng: Generator, depth: float, strike: float) -> np.ndarray:
    """The distance from one fault, with its sign."""
    side = across(rng.normal(strike, 1.0))
    side = side - np.float32(rng.uniform(*np.quantile(side[::16, ::16], [0.1, 0.9])))
    return side + np.float32(depth * rng.uniform(0, 1.5)) * random_map(rng, 12 * depth)


def unconformity(rng: Generator, depth: float, strike: float, faults: list) -> np.ndarray:
    length = depth * spread(rng, 8, 60)
    k = stretched(strike, spread(rng, 1, 3))
    shape = random_map(rng, length, rng.uniform(2.2, 5), k)
    for fault in faults:
        throw, width = np.float32([rng.normal(0, 0.35), depth * spread(rng, 0.1, 1.5)])
        shape += throw * np.tanh(fault / width)
    if rng.random() < 0.15:  # buried valleys
        valleys = np.exp(-((random_map(rng, length) / np.float32(spread(rng, 0.1, 0.4))) ** 2))
        shape += np.float32(rng.uniform(0.3, 1.5)) * valleys
    shape = np.tanh(standardised(shape) / np.float32(rng.uniform(1.2, 3)))
    if rng.random() < 0.2:  # a plain of outcrop, or of even cover
        shape = np.maximum(shape, np.float32(rng.uniform(-0.4, 0.2)))
    # Steep relief needs room: the range of depths grows with the size of the hills.
    relief = rng.uniform(0.03, 1) * min(0.75, 0.16 * np.sqrt(length / depth))
    if rng.random() < 0.5:
        basement = depth * np.exp(np.float32(relief) * standardised(shape))
    else:
        basement = depth * np.maximum(1 + np.float32(0.8 * relief) * standardised(shape), 0.25)
    return basement.clip(_SHALLOWEST, 6 * depth).astype(np.float32)


def _thickness(setting: Setting, name: str) -> float:
    """Of the magnetic rock: a pile of lavas, a thrust sheet, or the crust."""
    style = setting.rng.random()
    if style < (0.9 if name == "stripes" else 0.08):
        return setting.size(0.04, 0.7)
    return setting.size(0.7, 5) if name == "stripes" or style < 0.25 else setting.size(5, 40)


def _spectrum(setting: Setting, rock: Rock, thickness: float, rocks: int) -> np.ndarray:
    rng, top = setting.rng, setting.basement
    present = np.float32(1)
    if rocks > 1 and rng.random() < 0.5:  # it has a province of its own
        province = random_map(rng, setting.size(10, 60), 3) + np.float32(rng.uniform(0, 0.7))
        present = (province * 30).clip(0.03, 1)
    elif rng.random() < 0.25:  # it fades into barren ground
        present = np.exp(np.float32(rng.uniform(0.3, 1.3)) * random_map(rng, setting.size(10, 60)))
    return layered_spectrum(lambda z: rock(z) * present, top, thickness)


def layered_spectrum(
    rock: Rock, top: np.ndarray, thickness: float, ratios: tuple[float, float] = (1.1, 1.3)
) -> np.ndarray:
    """The field at the pole, as a sum of thin level sheets. Their depths grow by the first of the
    `ratios` around the top, and by the second below it."""
    bottom = top + np.float32(thickness)
    depths = [float(top.min()) * 0.999]
    while depths[-1] < bottom.max():
        depths.append(depths[-1] * ratios[int(depths[-1] >= 1.15 * top.max())])

    spectrum, carried = np.zeros(K.shape, np.complex64), np.float32(0)
    for upper, lower in zip(np.float32(depths), np.float32(depths[1:])):
        first, last = top.clip(upper, lower), bottom.clip(upper, lower)
        held = rock(float(upper + lower) / 2) * (last - first)
        # Shared between the two sheets so that its mean depth is kept.
        sunk = held * (((first + last) / 2 - upper) / (lower - upper))
        spectrum += fft.rfft2(carried + held - sunk) * np.exp(-np.minimum(K * upper, 40))
        carried = sunk
    return K * (spectrum + fft.rfft2(carried) * np.exp(-np.minimum(K * lower, 40)))


def _direction(rng: Generator) -> np.ndarray:
    """The factor of a field or a magnetization anywhere from the equator to a pole."""
    down, turn = np.sin(np.arctan(2 * np.tan(rng.uniform(-1.4, 1.4)))), rng.uniform(0, 2 * np.pi)
    level = np.sqrt(1 - down**2) * (KX * np.cos(turn) + KY * np.sin(turn)) / K
    return (down + 1j * level).astype(np.complex64)


def _normalised(spectrum: np.ndarray, depth: float) -> np.ndarray:
    return spectrum / local_size(spectrum, depth)


def local_size(spectrum: np.ndarray, depth: float) -> float:
    """The standard deviation of the field without its regional."""
    local = fft.irfft2(spectrum * (1 - np.exp(-np.minimum(K * np.float32(4 * depth), 40))))
    return local.std() + np.float32(1e-20)
