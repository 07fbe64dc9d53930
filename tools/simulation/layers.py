"""Sets of dykes, beds, rock units and plutons, in which every structure is known.

A set is a stack of layers along the contours of one map. Lengths are in the simulator's cells,
places are x + i y, and sizes are drawn as multiples of the usual depth.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from .fields import K, across, random_map, spread, stretched
from .rocks import Rock
from .terrane import fault_distance

_PER_CELL = 16  # entries in a table of layers
_REACH = 1500  # cells of the table on each side of zero
_STEEPEST_LEAN = np.radians(76)  # from the vertical


class Roughness(NamedTuple):
    """Detail that a geologist would leave out of the map."""

    ragged: np.ndarray | float = 0.0  # moves the layers sideways
    heterogeneity: np.ndarray | float = 1.0  # multiplies their strength
    finest: float = 0.0  # the scales between which the smooth layers stand for the rough ones
    coarsest: float = 0.0


@dataclass(frozen=True, eq=False)
class Layers:
    """Layer n fills `edges[n] < contours − lean · (depth − top) < edges[n + 1]`."""

    contours: np.ndarray
    gradient: np.ndarray  # of the contours, without their steps at faults
    lean: np.ndarray
    swell: np.ndarray  # multiplies every layer's strength
    edges: np.ndarray
    strengths: np.ndarray  # none is negative
    top: np.ndarray
    thickness: float
    roughness: Roughness

    def rock(self) -> Rock:
        total = np.append(0, np.cumsum(np.diff(self.edges) * self.strengths))
        table = np.interp(np.arange(-_REACH, _REACH, 1 / _PER_CELL), self.edges, total)
        table = (table - table.mean()).astype(np.float32)
        # A cell's mean, so that a layer thinner than a cell keeps its strength.
        step = np.maximum(np.abs(self.gradient.real), np.abs(self.gradient.imag))
        half = np.maximum(np.rint(step * _PER_CELL / 2), 1).astype(np.int32)
        weight = (self.swell * self.roughness.heterogeneity * _PER_CELL / (2 * half)).astype(
            np.float32
        )
        contours = self.contours + self.roughness.ragged
        place = (contours + self.lean * self.top + _REACH) * _PER_CELL + np.float32(0.5)
        lean = self.lean * _PER_CELL

        def rock(z: float) -> np.ndarray:
            at = (place - lean * np.float32(z)).astype(np.int32)
            return weight * (
                table.take(at + half, mode="clip") - table.take(at - half, mode="clip")
            )

        return rock


@dataclass(frozen=True, eq=False)
class Plan:
    """What the sets of one district share."""

    rng: Generator
    unit: float  # the depth that sizes are multiples of
    strike: float
    top: np.ndarray
    thickness: float
    ideal: bool  # straight and even, as in a textbook
    rough: bool

    def size(self, least: float, most: float) -> float:
        return self.unit * spread(self.rng, least, most)


def gradient_of(surface: np.ndarray) -> np.ndarray:
    by_y, by_x = np.gradient(surface)
    return by_x + 1j * by_y


def _contours(plan: Plan, folding: float) -> np.ndarray:
    rng, length = plan.rng, plan.size(8, 45)
    contours = across(plan.strike)
    contours -= contours.mean()
    if plan.ideal:
        return contours
    k = stretched(plan.strike, spread(rng, 1, 2.5))
    contours += np.float32(folding * length) * random_map(rng, length, rng.uniform(4, 9), k)
    return contours + np.float32(plan.size(0.01, 0.2)) * random_map(rng, plan.size(2, 6), 6)


def _swell(plan: Plan, most: float) -> np.ndarray:
    rng = plan.rng
    if plan.ideal:
        return np.ones_like(plan.top)
    broad = np.float32(rng.uniform(0, most)) * random_map(rng, plan.size(3, 15), rng.uniform(3, 6))
    fine = np.float32(rng.uniform(0, most / 2)) * random_map(rng, plan.size(0.7, 3), 3)
    return np.exp(broad + fine)


def _roughness(plan: Plan) -> Roughness:
    if not plan.rough:
        return Roughness()
    rng, depth = plan.rng, float(np.median(plan.top))
    amplitude = plan.size(0.05, 0.4)
    ragged = np.float32(amplitude) * random_map(rng, plan.size(1, 3), rng.uniform(2, 3.5))
    heterogeneity = random_map(rng, depth * spread(rng, 0.7, 4), rng.uniform(1.5, 4))
    heterogeneity = np.exp(np.float32(rng.uniform(0.25, 1.0)) * heterogeneity)
    return Roughness(ragged, heterogeneity / heterogeneity.mean(), 2.5 * amplitude, 2.5 * plan.unit)


def _layers(
    plan: Plan,
    contours: np.ndarray,
    swell: np.ndarray,
    widths: np.ndarray,
    strengths: np.ndarray,
    *,
    first: float | None = None,
    faults: int = 0,
) -> Layers:
    rng, gradient = plan.rng, gradient_of(contours)
    for _ in range(0 if plan.ideal else faults):
        side = np.sign(fault_distance(rng, plan.unit, plan.strike + np.pi / 2))
        contours = contours + np.float32(plan.unit * rng.normal(0, 0.7)) * side
    usual = rng.normal(0, 0.35) if rng.random() < 0.68 else rng.uniform(-1.2, 1.2)
    change = 0 if plan.ideal else rng.uniform(0.05, 0.45)
    angle = np.float32(usual) + np.float32(change) * random_map(rng, plan.size(12, 50), 8)
    lean = np.tan(angle.clip(-_STEEPEST_LEAN, _STEEPEST_LEAN)) * np.median(
        np.abs(gradient[::8, ::8])
    )
    edges = np.append(0, np.cumsum(widths))
    edges += -edges[-1] / 2 if first is None else first
    return Layers(
        contours,
        gradient,
        lean.astype(np.float32),
        swell,
        edges,
        strengths,
        plan.top,
        plan.thickness,
        _roughness(plan),
    )


def _spaced(plan: Plan, gap: float, width: float) -> tuple[np.ndarray, np.ndarray]:
    """Layers of rock that counts, with barren rock between them."""
    rng, count, evenness = plan.rng, 500, plan.rng.uniform(1, 4)
    gaps = rng.gamma(evenness, gap / evenness, count) + 0.01
    widths = width * rng.lognormal(0, rng.uniform(0.3, 0.9), count)
    strengths = rng.lognormal(0, rng.uniform(0.2, 1), count)
    return np.c_[gaps, widths].ravel(), np.c_[0 * gaps, strengths].ravel()


def dykes(plan: Plan) -> Layers:
    layers = _spaced(
        plan, plan.size(8, 35) if plan.ideal else plan.size(3, 22), plan.size(0.03, 0.45)
    )
    contours = _contours(plan, spread(plan.rng, 0.005, 0.12))
    return _layers(
        plan, contours, _swell(plan, 0.55), *layers, faults=plan.rng.choice([0, 0, 1, 3])
    )


def beds(plan: Plan) -> Layers:
    layers = _spaced(
        plan, plan.size(8, 30) if plan.ideal else plan.size(1.5, 9), plan.size(0.2, 1.8)
    )
    contours = _contours(plan, spread(plan.rng, 0.04, 0.4))
    return _layers(plan, contours, _swell(plan, 0.7), *layers, faults=plan.rng.choice([0, 0, 1, 3]))


def lenses(plan: Plan) -> Layers:
    """Beds that pinch out every few depths, as most real ones do."""
    rng = plan.rng
    layers = _spaced(plan, plan.size(1.5, 6), plan.size(0.12, 0.9))
    k = stretched(plan.strike, spread(rng, 1, 3)) if rng.random() < 0.6 else K
    pinch = random_map(rng, plan.size(1.5, 8), rng.uniform(3, 8), k)
    pinch = (pinch + np.float32(rng.uniform(-0.2, 0.9))).clip(0, spread(rng, 0.5, 4))
    return _layers(
        plan, _contours(plan, spread(rng, 0.04, 0.3)), pinch * _swell(plan, 0.5), *layers
    )


def strata(plan: Plan) -> Layers:
    """A sequence in which every bed has some strength."""
    rng = plan.rng
    widths = plan.size(0.4, 4) * rng.lognormal(0, rng.uniform(0.5, 1.2), 1500)
    strengths = rng.lognormal(0, rng.uniform(0.6, 1.8), 1500)
    return _layers(
        plan, _contours(plan, spread(rng, 0.03, 0.35)), _swell(plan, 0.6), widths, strengths
    )


def units(plan: Plan) -> Layers:
    """Wide belts of rock that meet at contacts or faults."""
    rng = plan.rng
    widths = plan.size(1.5, 4) + rng.gamma(
        2, plan.size(4, 20) if plan.ideal else plan.size(1.5, 10), 300
    )
    strengths = rng.random(300) ** spread(rng, 0.7, 3)
    return _layers(
        plan, _contours(plan, spread(rng, 0.02, 0.3)), _swell(plan, 0.45), widths, strengths
    )


def plutons(plan: Plan) -> Layers:
    """Intrusions or basins with closed outlines: solid, or with a ring."""
    rng = plan.rng
    k = stretched(plan.strike, spread(rng, 1, 2.5))
    contours = random_map(rng, plan.size(5, 30), rng.uniform(4, 10), k)
    contours -= np.float32(rng.uniform(0, 1.1))
    contours *= np.float32(1 / np.abs(gradient_of(contours))[np.abs(contours) < 0.3].mean())
    ring = plan.size(0.15, 3) if rng.random() < 0.3 else plan.size(8, 60)
    widths = np.array([_REACH, _REACH, _REACH, ring, _REACH, _REACH, _REACH], float)
    strengths = np.array([0, 0, 0, 1, *[rng.uniform(0, 0.3)] * 3])
    return _layers(plan, contours, _swell(plan, 0.45), widths, strengths, first=-3.0 * _REACH)


KINDS: dict[str, Callable[[Plan], Layers]] = {
    kind.__name__: kind for kind in (dykes, beds, lenses, strata, units, plutons)
}
