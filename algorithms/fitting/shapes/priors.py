"""What rocks allow, before the data are seen. Penalties are −2 ln of the odds."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...field import GRAVITY_CONSTANT, Field
from ..fit_rows import FitRows
from .families import (
    AMPLITUDES,
    BASIN,
    CONTACT,
    FAMILIES,
    FINITE,
    LENS,
    MEANS,
    PLUTON,
    SOLID,
    SPREADS,
)
from .outlines import DEPTH, LENGTH

# Contrasts in kg/m³, with the factor of one deviation, from the densities of Telford, Geldart and
# Sheriff (1990, Applied Geophysics). Crustal rocks differ by a few hundred. What shows at a scale
# of 100 m is massive ore (1,000 to 2,000 more), a cavity or loose fill. At 50 km it is crust
# against mantle, 480 in Dziewonski and Anderson (1981, Physics of the Earth and Planetary
# Interiors 25), or a part of the crust.
_SCALES = np.log([100, 1000, 20_000, 50_000])
_CONTRASTS, _FACTORS = np.log([1200, 220, 220, 380]), np.log([1.6, 1.7, 1.7, 1.5])
_LIGHT = np.zeros(len(FAMILIES))  # against that: young sediments differ more, and granite less
_LIGHT[[BASIN, PLUTON, LENS]] = np.log([1.6, 0.7, 0.7])
# A pluton 100 km across is about 10 km thick (Cruden and McCaffrey 2001, Physics and Chemistry of
# the Earth A 26), and few basins are thicker. Only a far larger anomaly is likely to be the Moho's.
_UPPER_CRUST, _BY_SCALE, _BELOW_IT = 12_000.0, 0.3, math.log(1.5)
_DEEPEST_BASINS = 15_000.0
_IDEAL = 3.0  # the least penalty of a shape with no thickness or no bottom
_IMPOSSIBLE = 25.0  # the most that too dense a body is penalised: it may not be rock
_GIVEN = math.log(1.1)  # a density that the user knows is still a mean over varied rock
_TAILS = 4.0  # degrees of freedom of Student's distribution: any prior here may be far off
_BEND = 0.02  # of a gravity contact's field by its unseen bottom, as a share of its amplitude
# The largest section of each rank that still passes for its ideal, in units of its depth: a
# contact, a sheet a third as thick as it is deep, and round bodies that reach the sensor.
BULKS = np.array([1, 1 / 3, np.pi, 2 * np.pi / 3])
RANKS = np.array([family.rank for family in FAMILIES])
_HEIGHTS = np.where(RANKS < 2, 2, 0.7)  # the least, in depths, of an ideal that has no bottom


@dataclass(frozen=True)
class Rocks:
    """What is known of the data and the bodies."""

    field: Field
    density: float | None = None  # the size of their contrast, in kg/m³


@dataclass(eq=False)
class Contrasts(FitRows):
    """The amplitude of a solid of the usual density contrast, as a logarithm, in each window."""

    usual: np.ndarray
    spread: np.ndarray
    guessed: np.ndarray


def contrasts(scales: np.ndarray, density: float | None) -> Contrasts:
    unit = np.log(2 * GRAVITY_CONSTANT * scales)
    if density:
        return Contrasts(unit + math.log(density), 0 * unit + _GIVEN, 0 * unit)
    usual, spread = (np.interp(np.log(scales), _SCALES, row) for row in (_CONTRASTS, _FACTORS))
    return Contrasts(unit + usual, spread, 0 * unit + 1)


def deviations(
    families: np.ndarray, rocks: Contrasts, amplitudes: np.ndarray, parameters: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """How unusual each amplitude and parameter is, as a normal deviate, and its size of one.

    Those with no usual value get 0, and a size that says how far they might lie from the fit.
    """
    offsets, sizes = np.zeros((2, len(families), AMPLITUDES + parameters.shape[1]))
    sizes[:, :AMPLITUDES] = np.hypot(amplitudes[:, :1], amplitudes[:, 1:2]) + 1e-100
    sizes[families == CONTACT, 2] *= _BEND
    sizes[:, AMPLITUDES:] = SPREADS[families]
    offsets[:, AMPLITUDES:] = np.nan_to_num(parameters - MEANS[families]) / SPREADS[families]
    solid = SOLID[families]
    if solid.any():
        usual = rocks.usual + rocks.guessed * _LIGHT[families] * (amplitudes[:, 0] < 0)
        offsets[:, 0] = solid * np.sign(amplitudes[:, 0]) * (np.log(sizes[:, 0]) - usual)
        offsets[:, 0] /= rocks.spread
        sizes[solid, 0] *= rocks.spread[solid]
    deviates, stretch = _long_tailed(offsets)
    return deviates, sizes * stretch


def too_dense(
    families: np.ndarray, rocks: Contrasts, amplitudes: np.ndarray, parameters: np.ndarray
) -> np.ndarray:
    """The penalty of an ideal shape that would need an unlikely contrast to hold its mass."""
    rank = RANKS[families]
    needed = np.log(np.hypot(amplitudes[:, 0], amplitudes[:, 1]) / BULKS[rank] + 1e-100)
    excess = (needed - rank * parameters[:, DEPTH] - rocks.usual) / rocks.spread
    return ~SOLID[families] * np.minimum(_IDEAL + excess.clip(0) ** 2, _IMPOSSIBLE)


def crust_under(scales: np.ndarray, heights: np.ndarray, rocks: Contrasts) -> np.ndarray:
    """The depth that each family seldom passes in each window, as a logarithm in its scale.

    It leaves room for the flat layer that would make an anomaly of these `heights`, but not to a
    basin: what crops out is no relief of the Moho.
    """
    upper, layer = _UPPER_CRUST / scales, np.abs(heights) / (np.pi * np.exp(rocks.usual))
    depths = np.tile(np.maximum(np.hypot(upper, _BY_SCALE), layer), (len(FAMILIES), 1))
    depths[BASIN] = np.minimum(depths[BASIN], _DEEPEST_BASINS / scales)
    return np.log(depths)


def too_deep(
    families: np.ndarray, crust: np.ndarray, parameters: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """How far each body's lowest corner lies below that, as a normal deviate, and its slopes."""
    height = np.where(FINITE[families], np.exp(parameters[:, LENGTH]), _HEIGHTS[families])
    deviate = np.maximum(parameters[:, DEPTH] + np.log1p(height) - crust, 0) / _BELOW_IT
    slopes = np.zeros(parameters.shape)
    slopes[:, DEPTH], slopes[:, LENGTH] = 1, FINITE[families] * height / (1 + height)
    return deviate, slopes * (deviate[:, None] > 0) / _BELOW_IT


def _long_tailed(offsets: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The normal deviates that are as unlikely as Student's `offsets`, and one over their slope."""
    square = offsets**2 / _TAILS + 1e-12
    ratio = np.sqrt(np.log1p(square) / square)
    return offsets * ratio, ratio * (1 + square)
