"""Irregular bodies in three dimensions, as a ground gravity survey would map them.

Each lies under the middle of its map, in uneven country rock and under a regional slope. Within
this module lengths are in the simulator's cells, which are half as large as the map's.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy import fft, ndimage

from plumbline.algorithms.sampling.gridding import minimum_curvature

from .fields import SIZE, K, X, Y, random_map, spread

_SLAB = 4.1936e-5  # mGal for each kg/m³ and metre of a flat layer
_MAP = 144  # its cells each way


class _Rock(NamedTuple):
    inside: Callable[[float], np.ndarray]  # at a depth: the distance into the body, or out of it
    top: float
    bottom: float
    contrast: float
    metres: float  # in a cell
    dip: float = np.nan  # of its face, from the direction across it


@dataclass(frozen=True, eq=False)
class Structure:
    """Lengths are metres. The truth is that of the section through the middle of the map."""

    kind: str
    cell: float
    azimuth: float  # across the strike
    contrast: float
    dip: float
    spacing: float  # of the stations
    gravity: np.ndarray  # mGal; rows run south
    distances: np.ndarray  # from the middle, of the places where there is any of the body
    tops: np.ndarray
    bottoms: np.ndarray


def _fault(rng: Generator, across: np.ndarray, along: np.ndarray) -> _Rock:
    top, height, dip = spread(rng, 0.8, 8), spread(rng, 7, 26), rng.uniform(30, 120)
    run, fading = 1 / np.tan(np.radians(dip)), (np.hypot(across, along) - 170).clip(0) / 70
    return _Rock(
        lambda z: np.minimum(across - run * (z - top), 9 * (1 - fading - (z - top) / height)),
        top, top + height, rng.choice([-1, 1]) * spread(rng, 100, 350), spread(rng, 80, 400), dip,
    )  # fmt: skip


def _basin(rng: Generator, across: np.ndarray, along: np.ndarray) -> _Rock:
    half, depth = rng.uniform(18, 45), spread(rng, 4, 16)
    runs, curve = half * rng.uniform(0.05, 0.9, 2), rng.uniform(1, 2)
    narrowed = half * (along / (half * spread(rng, 2, 6))) ** 2

    def inside(z: float) -> np.ndarray:
        left, right = runs * (z / depth) ** curve
        return np.minimum(across - left, -across - right) + half - narrowed

    return _Rock(inside, 0, depth, -rng.uniform(220, 550), spread(rng, 60, 400))


def _slab(rng: Generator, across: np.ndarray, along: np.ndarray) -> _Rock:
    top, dip = spread(rng, 0.8, 6), np.radians(rng.uniform(15, 70))
    half = spread(rng, 5, 16) / np.sin(dip) / 2
    return _Rock(
        lambda z: half - np.abs(across - (z - top) / np.tan(dip)) - (np.abs(along) - 170).clip(0),
        top, top + min(rng.uniform(25, 70), 130 * np.tan(dip)), rng.uniform(150, 400),
        spread(rng, 80, 400), np.degrees(dip),
    )  # fmt: skip


def _rounded(rng: Generator, across: np.ndarray, along: np.ndarray, *rock: float) -> _Rock:
    """From a funnel to a dome, and from round to boxy."""
    half, top, height = rock[:3]
    widest, power, lean = rng.uniform(0.2, 0.9), rng.uniform(2, 3.5), rng.normal(0, 0.25)
    stretch = spread(rng, 1, 4)

    def inside(z: float) -> np.ndarray:
        level = (z - top) / height - widest
        share = max(1 - abs(level / (widest if level < 0 else 1 - widest)) ** power, 0)
        radius = np.hypot(across - lean * level * height, along / stretch)
        return half * share ** (1 / power) - radius

    return _Rock(inside, top, top + height, *rock[3:])


def _pluton(rng: Generator, across: np.ndarray, along: np.ndarray) -> _Rock:
    sizes = rng.uniform(16, 40), spread(rng, 1, 10), spread(rng, 14, 40)
    contrast = rng.choice([-1, -1, 1.5]) * spread(rng, 90, 200)
    return _rounded(rng, across, along, *sizes, contrast, spread(rng, 100, 350))


def _orebody(rng: Generator, across: np.ndarray, along: np.ndarray) -> _Rock:
    sizes = spread(rng, 5, 18), spread(rng, 3, 16), spread(rng, 6, 18)
    return _rounded(rng, across, along, *sizes, spread(rng, 600, 1800), spread(rng, 5, 20))


KINDS = {"fault": _fault, "basin": _basin, "slab": _slab, "pluton": _pluton, "orebody": _orebody}


def make_structure(rng: Generator, kind: str, crowded: bool = False) -> Structure:
    """A `crowded` map has other bodies all around, whose anomalies are nearly as large."""
    turn = np.exp(1j * rng.uniform(0, 2 * np.pi))
    rock = _placed(rng, kind, turn)
    depths, layers = _layers(rock)
    line = np.arange(-_MAP, _MAP + 1)
    section = SIZE // 2 + np.array([-(line * turn).imag, (line * turn).real])
    held = [ndimage.map_coordinates(layer, section, order=1) > 0.5 for layer in layers]
    gravity = _SLAB * rock.contrast * rock.metres * _attraction(depths, layers)
    if crowded:
        gravity = gravity + np.ptp(gravity) * _crowd(rng)
    spacing = rng.uniform(1.5, 4.5)
    present = np.any(held, axis=0)
    first, last = np.argmax(held, axis=0), len(held) - np.argmax(held[::-1], axis=0)
    return Structure(
        kind,
        2 * rock.metres,
        float(90 - np.degrees(np.angle(turn))) % 360,
        rock.contrast,
        rock.dip,
        2 * rock.metres * spacing,
        _surveyed(rng, gravity, spacing),
        *(rock.metres * values[present] for values in (line, depths[first], depths[last])),
    )


def _placed(rng: Generator, kind: str, turn: complex) -> _Rock:
    wander = rng.uniform(0.5, 3) * random_map(rng, 60, 3)
    place = (X - SIZE // 2 - 1j * (Y - SIZE // 2)) / turn + wander - wander[SIZE // 2, SIZE // 2]
    return KINDS[kind](rng, place.real.astype(np.float32), place.imag.astype(np.float32))


def _layers(rock: _Rock) -> tuple[np.ndarray, list[np.ndarray]]:
    """The depths that bound them, and the share of each cell that the body fills."""
    depths = rock.top + (rock.bottom - rock.top) * np.linspace(0, 1, 25) ** 1.4
    middles = (depths[1:] + depths[:-1]) / 2
    return depths, [(rock.inside(z) + 0.5).clip(0, 1).astype(np.float32) for z in middles]


def _attraction(depths: np.ndarray, layers: list[np.ndarray]) -> np.ndarray:
    spectra = (
        fft.rfft2(layer) * np.exp(-K * upper) * -np.expm1(-K * (lower - upper)) / K
        for layer, upper, lower in zip(layers, depths, depths[1:])
    )
    return fft.irfft2(sum(spectra))


def _crowd(rng: Generator) -> np.ndarray:
    """Highs and lows of up to unit size, clear of the middle."""
    gravity = np.zeros((SIZE, SIZE))
    for kind in ("basin", "pluton", "orebody", "orebody"):
        anomaly = _attraction(*_layers(_placed(rng, kind, np.exp(2j * np.pi * rng.random()))))
        for _ in range(5):
            place = rng.uniform(40 if kind == "orebody" else 75, 170) * 1j ** rng.uniform(0, 4)
            moved = np.roll(anomaly, (round(place.imag), round(place.real)), (0, 1))
            gravity += rng.choice([-1, 1]) * spread(rng, 0.15, 0.9) * moved / np.ptp(anomaly)
    return gravity


def _surveyed(rng: Generator, gravity: np.ndarray, spacing: float) -> np.ndarray:
    first = SIZE // 2 - _MAP
    anomaly_range, tilt = np.ptp(gravity[first:-first, first:-first]), rng.normal(0, 0.4 / SIZE, 2)
    country = random_map(rng, spread(rng, 40, 200), rng.uniform(1.8, 2.8))
    gravity = gravity + anomaly_range * (
        spread(rng, 0.015, 0.07) * country + tilt[0] * X + tilt[1] * Y
    )
    row, column = rng.uniform(0, _MAP, (2, round((_MAP / spacing) ** 2)))
    readings = ndimage.map_coordinates(gravity, [first + 2 * row, first + 2 * column], order=3)
    readings += rng.normal(0, anomaly_range * spread(rng, 0.002, 0.012), len(row))
    return minimum_curvature(row, column, readings, (_MAP + 1, _MAP + 1))
