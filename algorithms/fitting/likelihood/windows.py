"""The data around each source, averaged into a fixed number of bins.

Bins are narrow over the source and its neighbours and widen away from them, so every fit costs
the same however deep the source or long the line. Lengths are in units of the source's scale,
from the sensor above it.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...field import Field
from ..peaks import Peak
from ..shapes.families import AMPLITUDES, FAMILIES, SOLID, WIDE
from ..shapes.fields import Bins, Slopes, evaluate, points
from ..shapes.outlines import PARAMETERS, X, width_of

NEIGHBOURS = 4
_EXACTNESS = 3e-6  # of a window's range
_TRUNCATED = 3.0  # widths: a window that ends before its anomaly has died away
_TAIL = 0.15  # share of the height that is left at its ends
_OUTLINE_ERROR = (
    0.005  # of a peak's height: no outline of a few corners follows a real body more closely
)


@dataclass(frozen=True, eq=False)
class Samples:
    """Data along a straight line across the strike."""

    at: np.ndarray  # x + i elevation of the sensor, with x rising
    values: np.ndarray
    used: np.ndarray  # 1, or 0 for a value that was not measured
    noise: float
    spacing: float  # of the stations that they were gridded from, or 0
    scatter: np.ndarray  # variance of the sensor's elevation, where a value is a mean of several

    @property
    def step(self) -> float:
        return float((self.at[1] - self.at[0]).real)

    def sensor_at(self, x: float) -> complex:
        after = max(int(np.searchsorted(self.at, complex(x))), 1)
        pair = self.at[after - 1 : after + 1]
        return complex(x, np.interp(x, pair.real, pair.imag))


@dataclass(frozen=True, eq=False)
class Body:
    """The present model of one source. Its `parameters` are in units of `scale`, from `origin`."""

    origin: complex  # the sensor above it
    scale: float  # the depth of its top, or more if it is much larger than that
    family: int
    parameters: np.ndarray
    amplitudes: np.ndarray
    size: float  # of its anomaly
    last_fits: np.ndarray | None = None  # the parameters of every family; NaN if it has no fit

    def is_like(self, other: Body) -> bool:
        moved = abs(complex((self.origin - other.origin).real, self.scale - other.scale))
        return self.family == other.family and moved < 0.04 * self.scale

    @property
    def distance(self) -> float:
        return self.origin.real + self.scale * float(self.parameters[X])

    def field(self, data: Field, at: np.ndarray, spacing: float = 0.0) -> np.ndarray:
        """At the points `at`, on a grid made from stations `spacing` apart."""
        bins = points((at[None] - self.origin) / self.scale)
        bins.spacing += spacing / self.scale
        basis = evaluate(np.array([self.family]), data, self.parameters[None], bins)[0]
        return self.amplitudes @ basis[0]

    @cached_property
    def corners(self) -> np.ndarray:
        return self.origin + self.scale * FAMILIES[self.family].corners(self.parameters)

    @cached_property
    def half_width(self) -> float:
        """Of a magnetic body's top, whose two edges each make an anomaly."""
        wide = WIDE[self.family] and not SOLID[self.family]
        return float(self.scale * width_of(self.parameters, False)[0] / 2) if wide else 0.0


@dataclass(frozen=True, eq=False)
class Problem:
    samples: Samples
    body: Body
    neighbours: Sequence[Body]  # fitted along with it
    subtracted: Sequence[Body]  # held as they are
    azimuth: float  # along which the samples run
    reach: tuple[float, float]  # the least and greatest x to use
    peak: Peak | None = None  # which the body must explain
    elongation: float = np.inf  # how much farther the anomaly reaches along the strike than across
    may_be_sphere: bool = True


@dataclass(frozen=True, eq=False)
class Windows:
    """Arrays of (windows, bins)."""

    bins: Bins
    values: np.ndarray
    weight: np.ndarray  # 1 / the white noise of the bin; 0 if it is empty
    nuisance: np.ndarray  # (windows, fields, bins): the regional, and all that neighbours can do
    inexact: np.ndarray  # for each window: its weights allow for more than the instrument's noise
    tail: np.ndarray  # the mean of its two end values, if its anomaly is truncated; otherwise 0


def make_windows(problems: Sequence[Problem], field: Field, bins: int) -> Windows:
    count = len(problems)
    origin = np.array([p.body.origin for p in problems])[:, None]
    scale = np.array([p.body.scale for p in problems])[:, None]
    slots = [(p.body, *p.neighbours) for p in problems]
    places = np.zeros((count, 2 * NEIGHBOURS + 2, 1))
    depths, present = np.ones(places.shape), np.zeros(places.shape, bool)
    for row, (own, *others) in enumerate(slots):
        sides = [(body, side) for body in (own, *others) for side in (-1, 1)]
        for slot, (body, side) in enumerate(sides):
            places[row, slot] = (
                (body.origin - own.origin).real + side * body.half_width
            ) / own.scale
            depths[row, slot], present[row, slot] = body.scale / own.scale, True

    edges = origin.real + scale * _edges(problems, places, depths, present, bins)
    at, spread, values, weight = map(np.array, zip(*map(_binned, problems, edges)))
    spacing, elongation = np.array([[p.samples.spacing, p.elongation] for p in problems]).T[
        ..., None
    ]
    endless = Bins(at, spread, spacing, np.full(spacing.shape, np.inf))
    neighbours = _neighbour_fields(problems, field, endless)
    values -= _subtracted_field(problems, field, endless)
    own_bins = Bins(at, spread, spacing, elongation).seen_from(origin, scale)
    at = own_bins.at
    # A regional changes with height too; on a level line that would only fit rounding errors.
    rise = at.imag * (np.abs(at.imag).max(1, keepdims=True) > 1e-4)
    regional = np.stack([np.ones(at.shape), at.real, rise], axis=1)
    # No shape is averaged over a bin more exactly than this, and rounding would take over.
    exactness = _EXACTNESS * np.ptp(
        np.where(weight > 0, values, values[:, [bins // 2]]), axis=1, keepdims=True
    )
    heights = np.array([p.peak.height if p.peak else 0.0 for p in problems])
    of_outline = _OUTLINE_ERROR * np.abs(heights[:, None])
    inexact = (spacing[:, 0] > 0) | (of_outline[:, 0] > 0)
    weight /= np.hypot(1, weight * np.maximum(exactness, of_outline))
    tail = _TAIL * heights * [_is_truncated(problem) for problem in problems]
    for row in np.flatnonzero(tail):
        values[row] += tail[row] - values[row, np.flatnonzero(weight[row])[[0, -1]]].mean()
    nuisance = np.concatenate([regional, neighbours], axis=1)
    return Windows(own_bins, values, weight, nuisance, inexact, tail)


def _is_truncated(problem: Problem) -> bool:
    peak = problem.peak
    return bool(peak and not peak.step and np.ptp(problem.reach) < _TRUNCATED * peak.width)


def _edges(
    problems: Sequence[Problem],
    places: np.ndarray,
    depths: np.ndarray,
    present: np.ndarray,
    bins: int,
) -> np.ndarray:
    """Bin edges whose spacing follows the distance to the nearest source."""
    bodies = [p.body for p in problems]
    reach = np.array(
        [np.subtract(p.reach, b.origin.real) / b.scale for p, b in zip(problems, bodies)]
    )
    finest = np.array([p.samples.step / p.body.scale for p in problems])
    first, last = np.arcsinh(reach.T)
    x = np.sinh(np.linspace(first, last, 4 * bins + 1, axis=1))
    middle = (x[:, 1:] + x[:, :-1]) / 2
    nearness = present / np.hypot(middle[:, None] - places, np.maximum(depths, 0.5))
    density = np.maximum(1 / np.hypot(middle, 1), 0.7 * nearness.max(1))
    density = np.minimum(density, 0.15 / finest[:, None])  # bins under a sample wide stay empty
    total = np.zeros(x.shape)
    np.cumsum(density * np.diff(x), axis=1, out=total[:, 1:])
    shares = np.linspace(0, 1, bins + 1)
    return np.array([np.interp(shares * t[-1], t, places) for t, places in zip(total, x)])


def _binned(problem: Problem, edges: np.ndarray) -> tuple[np.ndarray, ...]:
    samples, origin = problem.samples, problem.body.origin
    first, last = _span(samples, edges[0], edges[-1])
    at, used = samples.at[first:last] - origin, samples.used[first:last]
    starts = np.searchsorted(at.real, edges[:-1] - origin.real)
    starts[0] = 0
    table = np.zeros((4, len(at) + 1), complex)
    squares = at * at - samples.scatter[first:last]
    table[:, :-1] = used, used * at, used * squares, used * samples.values[first:last]
    sums = np.add.reduceat(table, starts, axis=1)
    sums[:, :-1] *= starts[1:] > starts[:-1]
    count = sums[0].real
    centre, square, value = sums[1:] / np.maximum(count, 1)
    return centre + origin, (square - centre**2) / 2, value.real, np.sqrt(count) / samples.noise


def _span(samples: Samples, low: float, high: float) -> np.ndarray:
    # Complex numbers sort by their real part, and a view of that part would be copied.
    slack = 1e-6 * samples.step
    return np.searchsorted(samples.at, [complex(low - slack), complex(high + slack)])


def _neighbour_fields(problems: Sequence[Problem], field: Field, bins: Bins) -> np.ndarray:
    """The basis fields and slopes of each window's neighbours: (windows, fields, bins)."""
    width = bins.at.shape[1]
    result = np.zeros((len(problems), NEIGHBOURS, AMPLITUDES + PARAMETERS, width))
    if any(problem.neighbours for problem in problems):
        places, amplitudes, basis, slopes = _evaluated(
            [p.neighbours for p in problems], field, bins
        )
        result[places] = np.concatenate([basis, slopes(amplitudes)], axis=1)
    return result.reshape(len(problems), -1, width)


def _subtracted_field(problems: Sequence[Problem], field: Field, bins: Bins) -> np.ndarray:
    most = max(len(problem.subtracted) for problem in problems)
    result = np.zeros((len(problems), most, bins.at.shape[1]))
    if most:
        places, amplitudes, basis, _ = _evaluated([p.subtracted for p in problems], field, bins)
        result[places] = (amplitudes[:, None] @ basis)[:, 0]
    return result.sum(1)


def _evaluated(
    groups: Sequence[Sequence[Body]], field: Field, bins: Bins
) -> tuple[tuple[np.ndarray, np.ndarray], np.ndarray, np.ndarray, Slopes]:
    """For the bodies of each window: window and slot, amplitudes, basis fields and slopes."""
    entries = [
        (body.family, window, slot, body.origin, body.scale, body.parameters, body.amplitudes)
        for window, bodies in enumerate(groups)
        for slot, body in enumerate(bodies)
    ]
    entries.sort(key=lambda entry: entry[0])
    family, window, slot, origin, scale, parameters, amplitudes = map(np.array, zip(*entries))
    local = bins.rows(window).seen_from(origin[:, None], scale[:, None])
    return (window, slot), amplitudes, *evaluate(family, field, parameters, local)
