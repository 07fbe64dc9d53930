"""The data around each source, averaged into a fixed number of bins.

Bins are narrow over the source and its neighbours and widen away from them, so every fit costs
the same however deep the source or long the line. Lengths are in units of the source's depth,
from the sensor above it.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..field import Field
from .families import AMPLITUDES, FAMILIES, PARAMETERS, evaluate, multipoles

BINS = 56
NEIGHBOURS = 4
_JACOBIAN_ROWS = 8


@dataclass(frozen=True, eq=False)
class Samples:
    """Data along a straight line across the strike."""

    at: np.ndarray  # x + i elevation of the sensor, with x rising
    values: np.ndarray
    used: np.ndarray  # 1, or 0 for a value that was not measured
    noise: float


@dataclass(frozen=True, eq=False)
class Body:
    """The present model of one source. Its `parameters` are in units of `depth`, from `origin`."""

    origin: complex  # the sensor above it
    depth: float
    family: int
    parameters: np.ndarray
    amplitudes: np.ndarray
    size: float  # of its anomaly, in the data's unit
    vague: bool = True  # its shape is still in doubt


@dataclass(frozen=True, eq=False)
class Problem:
    samples: Samples
    body: Body
    neighbours: Sequence[Body]
    reach: tuple[float, float]  # the least and greatest x to use


@dataclass(frozen=True, eq=False)
class Windows:
    """Arrays of (windows, bins)."""

    at: np.ndarray
    spread: np.ndarray
    values: np.ndarray
    weight: np.ndarray  # 1 / the white noise of the bin; 0 if it is empty
    nuisance: np.ndarray  # (windows, fields, bins): the regional, and all that neighbours can do
    neighbour_size: np.ndarray  # of the neighbour that dominates the bin
    neighbour_depth: np.ndarray


def make_windows(problems: Sequence[Problem], field: Field) -> tuple[Windows, np.ndarray]:
    """The windows, and the fields that span what each one's own source can do."""
    count = len(problems)
    origin = np.array([p.body.origin for p in problems])[:, None]
    depth = np.array([p.body.depth for p in problems])[:, None]
    slots = [(p.body, *p.neighbours) for p in problems]
    places, depths = np.zeros((count, NEIGHBOURS + 1, 1)), np.ones((count, NEIGHBOURS + 1, 1))
    sizes = np.zeros(places.shape)
    for row, bodies in enumerate(slots):
        own = bodies[0]
        for slot, body in enumerate(bodies):
            places[row, slot] = (body.origin - own.origin).real / own.depth
            depths[row, slot], sizes[row, slot] = body.depth / own.depth, body.size

    edges = origin.real + depth * _edges(problems, places, depths, sizes > 0)
    at, spread, values, weight = map(np.array, zip(*map(_binned, problems, edges)))
    at, spread = (at - origin) / depth, spread / depth**2

    jacobians = _jacobians(slots, field, origin + depth * at, spread * depth**2)
    regional = np.stack([np.ones(at.shape), at.real], axis=1)
    nuisance = np.concatenate([regional, jacobians[:, 1:].reshape(count, -1, BINS)], axis=1)
    envelopes = (sizes / (1 + ((at.real[:, None] - places) / (2 * depths)) ** 2))[:, 1:]
    strongest = np.take_along_axis(depths[:, 1:, 0], envelopes.argmax(1), axis=1)
    windows = Windows(at, spread, values, weight, nuisance, envelopes.max(1), strongest)
    return windows, jacobians[:, 0]


def _edges(
    problems: Sequence[Problem], places: np.ndarray, depths: np.ndarray, present: np.ndarray
) -> np.ndarray:
    """Bin edges whose spacing follows the distance to the nearest source."""
    bodies = [p.body for p in problems]
    reach = np.array([np.subtract(p.reach, b.origin.real) / b.depth for p, b in zip(problems, bodies)])
    finest = np.array([(p.samples.at[1] - p.samples.at[0]).real / p.body.depth for p in problems])
    x = np.sinh(np.linspace(*np.arcsinh(reach.T), 4 * BINS + 1, axis=1))
    middle = (x[:, 1:] + x[:, :-1]) / 2
    nearness = present / np.hypot(middle[:, None] - places, np.maximum(depths, 0.5))
    density = np.maximum(1 / np.hypot(middle, 1), 0.7 * nearness.max(1))
    density = np.minimum(density, 0.15 / finest[:, None])  # bins under a sample wide stay empty
    total = np.zeros(x.shape)
    np.cumsum(density * np.diff(x), axis=1, out=total[:, 1:])
    shares = np.linspace(0, 1, BINS + 1)
    return np.array([np.interp(shares * t[-1], t, places) for t, places in zip(total, x)])


def _binned(problem: Problem, edges: np.ndarray) -> tuple[np.ndarray, ...]:
    samples, origin = problem.samples, problem.body.origin
    first, last = _span(samples, edges[0], edges[-1])
    at, used = samples.at[first:last] - origin, samples.used[first:last]
    starts = np.searchsorted(at.real, edges[:-1] - origin.real)
    starts[0] = 0
    table = np.zeros((4, len(at) + 1), complex)
    table[:, :-1] = used, used * at, used * at * at, used * samples.values[first:last]
    sums = np.add.reduceat(table, starts, axis=1)
    sums[:, :-1] *= starts[1:] > starts[:-1]
    count = sums[0].real
    centre, square, value = sums[1:] / np.maximum(count, 1)
    return centre + origin, (square - centre**2) / 2, value.real, np.sqrt(count) / samples.noise


def _span(samples: Samples, low: float, high: float) -> np.ndarray:
    # Complex numbers sort by their real part, and a view of that part would be copied.
    slack = 1e-6 * (samples.at[1] - samples.at[0]).real
    return np.searchsorted(samples.at, [complex(low - slack), complex(high + slack)])


def _jacobians(
    slots: Sequence[Sequence[Body]], field: Field, at: np.ndarray, spread: np.ndarray
) -> np.ndarray:
    """Each body's basis fields and slopes in its window: (windows, slots, rows, bins)."""
    result = np.zeros((len(slots), NEIGHBOURS + 1, _JACOBIAN_ROWS, BINS))
    placed = [(w, s, body) for w, bodies in enumerate(slots) for s, body in enumerate(bodies)]
    for number, family in enumerate((None, *FAMILIES), -1):
        members = [e for e in placed if (-1 if e[2].vague else e[2].family) == number]
        if not members:
            continue
        rows, columns, bodies = map(list, zip(*members))
        origin = np.array([body.origin for body in bodies])[:, None]
        depth = np.array([body.depth for body in bodies])[:, None]
        parameters = np.array([body.parameters for body in bodies])
        local = (at[rows] - origin) / depth, spread[rows] / depth**2
        if family is None:
            result[rows, columns] = multipoles(field, *local)
            continue
        basis, slopes = evaluate(family, field, parameters, *local)
        moved = slopes(np.array([body.amplitudes for body in bodies]))
        result[rows, columns, : AMPLITUDES + PARAMETERS] = np.concatenate([basis, moved], axis=1)
    return result
