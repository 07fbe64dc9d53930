"""The first model of a line: a few simple bodies, chosen one at a time (matching pursuit).

Each accepted source offers bodies of many sizes at its place and depth. The one that lowers the
misfit most, with a likely contrast, is taken. What no source explains gets bodies of its own.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
from scipy.ndimage import gaussian_filter1d

from ..errors import LineError
from ..models.modelled import run_along
from ..runtime.blas import single_threaded
from ..runtime.cancelling import checkpoint
from ..source import Shape, Source
from .basement_body import BASEMENT
from .body import Body, unused_name
from .checks import fault_of
from .editing import subdivided
from .inversion import MOST_STATIONS, fitted, residuals_of, solve
from .model import SectionModel, computed
from .observations import Observations, Readings
from .polygons import following, overlap
from .prisms import anomaly_of, edge_anomalies, skew_of
from .strike_length import strike_length
from .unknowns import Unknowns

MOST_DRAFTED = 10
FROM_SOURCE = "drafted from a source: other bodies may fit as well, beyond its errors"
FROM_RESIDUAL = "added for a part of the anomaly that no accepted source explains"
_MOST_CORNERS, _MOST_REFINED = 12, 3
_DEEPEST = 15_000.0  # metres: bodies seldom leave the upper crust,
_TALLEST = 0.25  # and a line says nothing of what lies below this share of its length
_BEYOND = 0.3  # the deviation of the logarithm of a bottom that is deeper than those
_MOST_SOURCES = 20  # the strongest are tried
_WIDTHS, _HEIGHTS = (0.25, 0.5, 1, 2, 4, 8), (0.25, 0.5, 1, 2, 4, 8)  # in depths
_DIPS, _TAPERS = (30, 50, 70, 90, 110, 130, 150), (0.5, 1.6)  # a taper is base over top
_ROUND = np.exp(2j * np.pi * (np.arange(8) + 0.5) / 8)
_SKEWS = (15.0, 65.0)  # degrees: less changes nothing, and more is too uncertain to use
_LIKELY = {False: (250.0, 0.6), True: (0.02, 1.8)}  # a contrast, and its logarithm's deviation
_GIVEN = 0.1  # that deviation, for the user's own density
_AMPLITUDE = 0.5  # the deviation of the logarithm of a body's anomaly over its source's
_HIDDEN = 0.3  # of the data's range: how much of a body's anomaly the regional is likely to cancel
_AROUND = 1.5  # the cost of a body that lies around its source's depth, and not below it
_FLANK = 3.0  # depths beside a body that its anomaly covers
_HOST = 0.02  # SI: no body is much less magnetic than a host, which has seldom more
_OTHER_SIGN = 3.0  # the cost of a contrast against the source's polarity, in log odds
_INDEPENDENT = 30  # readings that a line counts as, at most
_GAIN = (1.5, 4.0)  # log odds that a body must win: at a source, and elsewhere
_CLOSE_ENOUGH = (0.005, 0.02)  # misfits at which no more are added, likewise
_GAP = 1.1  # a body keeps others out of its outline enlarged so much
_COVER = 0.05  # of its size: the least depth of a top that does not crop out
_ROUGH_STEPS = 20  # of the fits between two additions


@dataclass(frozen=True, eq=False)
class _Candidates:
    """The shapes that one body might have."""

    body: Body  # of unit contrast
    shapes: np.ndarray  # (shapes, corners), anticlockwise
    curves: np.ndarray  # (shapes, stations), without the regional
    trends: np.ndarray  # the largest value of what the regional took from each
    costs: np.ndarray  # of each shape against what the source says, in log odds
    polarity: int = 0
    amplitude: float | None = None  # that the source accounts for


def drafted(
    observations: Observations,
    sources: Sequence[Source],
    given: Sequence[Body] = (),
    density: float | None = None,
    fit: bool = True,
) -> SectionModel:
    """`given` bodies, such as the basement, come first. `density` is a known contrast's size."""
    thinned = observations.thinned(MOST_STATIONS)
    first = _Pursuit(thinned, thinned.readings[0], density)
    with single_threaded():
        strongest = sorted(sources, key=lambda source: -(source.amplitude or 0))[:_MOST_SOURCES]
        initial = first.from_sources(strongest, list(given))
        least = min((source.depth for source in strongest), default=0.0)
        bodies = list(initial)
        for readings in thinned.readings:
            pursuit = _Pursuit(thinned, readings, density)
            if readings is not first.readings:
                bodies = pursuit.with_contrasts(bodies)
                initial = [replace(old, density=new.density) for old, new in zip(initial, bodies)]
            room = MOST_DRAFTED - 2 * (readings is not thinned.readings[-1])
            while len(bodies) < room:
                if fit and bodies:
                    bodies = pursuit.fit(initial, bodies)[1]
                if (more := pursuit.from_residual(bodies, initial, least)) is None:
                    break
                initial, bodies = [*initial, more], [*bodies, more]
                bodies = bodies if fit else pursuit.with_contrasts(bodies)
            if fit and bodies:
                initial, bodies = pursuit.refined(initial, bodies)
    needed = [n for n in range(len(given), len(bodies)) if _shows(bodies[n], thinned)]
    if not needed and not given:
        raise LineError("no anomaly on it stands above the noise. Draw the bodies yourself")
    order = sorted(needed, key=lambda n: bodies[n].points.real.mean())
    named = list(bodies[: len(given)])
    for number in order:
        named.append(replace(bodies[number], name=unused_name("Body", named)))
    initial = [*initial[: len(given)], *(initial[number] for number in order)]
    model = computed(named, observations)
    return (
        fitted(model, [replace(_with_likely_rock(s), name=b.name) for s, b in zip(initial, named)])
        if fit
        else model
    )


class _Pursuit:
    def __init__(
        self, observations: Observations, readings: Readings, density: float | None
    ) -> None:
        self.observations, self.readings = observations, readings
        so_far = observations.readings[: observations.readings.index(readings) + 1]
        self._fitted_to = replace(observations, readings=so_far)
        self._magnetic = readings.field.magnetic
        self._name = "suscept" if self._magnetic else "density"
        self._density = None if self._magnetic else density
        self._data = readings.detrended(readings.values)

    def from_sources(self, sources: Sequence[Source], given: list[Body]) -> list[Body]:
        all_candidates = [self._candidates_of(source) for source in sources]
        chosen: dict[int, Body] = {}
        while len(chosen) + len(given) < MOST_DRAFTED - 2:
            bodies = [*given, *chosen.values()]
            found = {
                n: self._best(o, bodies, bodies, 0)
                for n, o in enumerate(all_candidates)
                if n not in chosen
            }
            if not (useful := {n: best for n, best in found.items() if best}):
                break
            number = max(useful, key=lambda n: useful[n][0])
            chosen[number] = useful[number][1]
            for number in list(chosen):  # each was sized without the later ones
                others = [*given, *(body for n, body in chosen.items() if n != number)]
                if again := self._best(all_candidates[number], others, others, 0):
                    chosen[number] = again[1]
        bodies = [*given, *chosen.values()]
        return self.with_contrasts(bodies)

    def refined(self, initial: list[Body], bodies: list[Body]) -> tuple[list[Body], list[Body]]:
        """Both again, after a fit. The strongest bodies get more corners, where that pays."""
        power, bodies = self.fit(initial, bodies)
        for number in np.argsort([-np.ptp(self._curve(body)) for body in bodies])[:_MOST_REFINED]:
            if power ** (1 / len(self._fitted_to.readings)) < _CLOSE_ENOUGH[1] ** 2:
                break
            count = len(bodies[number].corners)
            if 2 * count > _MOST_CORNERS or bodies[number].locked.any():
                continue
            finer = [
                [subdivided(b, np.full(len(b.corners), n == number)) for n, b in enumerate(own)]
                for own in (initial, bodies)
            ]
            less, bent = self.fit(*finer)
            if math.log(power / less) * _INDEPENDENT / 2 > _GAIN[1]:
                initial, bodies, power = finer[0], bent, less
        return initial, bodies

    def fit(self, initial: list[Body], bodies: list[Body]) -> tuple[float, list[Body]]:
        """The product of the mean square misfits, and the bodies."""
        unknowns = Unknowns(list(map(_with_likely_rock, initial)), self._fitted_to)
        bodies = unknowns.bodies(solve(unknowns, unknowns.state_of(bodies), _ROUGH_STEPS))
        every = zip(residuals_of(bodies, self._fitted_to), self._fitted_to.readings)
        powers = [np.mean((miss / own.anomaly_range) ** 2) for miss, own in every]
        return float(np.prod(np.add(powers, _CLOSE_ENOUGH[0] ** 2))), bodies

    def from_residual(self, bodies: list[Body], initial: list[Body], least: float) -> Body | None:
        """`least` is the depth below the sensor of the shallowest source."""
        readings, observations = self.readings, self.observations
        residual = residuals_of(bodies, replace(observations, readings=(readings,)))[0]
        clearance = float(np.median(readings.sensor - observations.ground_at(readings.x)))
        least = max(least, clearance + readings.step / 2)
        shapes = []
        for depth in np.geomspace(least, max(observations.length / 8, 2 * least), 4):
            smooth = gaussian_filter1d(residual, depth / readings.step / 2)
            for peak, shift in product((smooth.argmax(), smooth.argmin()), (-1, -0.5, 0, 0.5, 1)):
                top = complex(readings.x[peak] + shift * depth, readings.sensor[peak] - depth)
                sizes = product(_WIDTHS[1:5], _HEIGHTS[1::2], _DIPS[1::2])
                shapes += [_slab(top, w * depth, h * depth, _lean(dip)) for w, h, dip in sizes]
        body = Body("", (), origin=FROM_RESIDUAL)
        candidates = self._candidates(body, np.array(shapes), np.zeros(len(shapes)), least)
        best = self._best(candidates, bodies, [*bodies, *initial], 1)
        return best and best[1]

    def with_contrasts(self, bodies: list[Body]) -> list[Body]:
        """By linear least squares, damped so that none is far beyond a likely one."""
        free = [n for n, body in enumerate(bodies) if self._name not in body.fixed]
        if not free:
            return bodies
        design = np.array([self._curve(self._with(bodies[n], 1.0)) for n in free]).T
        data = self._data - sum(self._curve(b) for n, b in enumerate(bodies) if n not in free)
        likely, spread = _LIKELY[self._magnetic]
        noise = _CLOSE_ENOUGH[1] * self.readings.anomaly_range * math.sqrt(len(data) / _INDEPENDENT)
        damping = (noise / (likely * math.exp(2 * spread))) ** 2 * np.eye(len(free))
        contrasts = dict(zip(free, np.linalg.solve(design.T @ design + damping, design.T @ data)))
        return [self._sized(b, contrasts[n]) if n in free else b for n, b in enumerate(bodies)]

    def _with(self, body: Body, contrast: float) -> Body:
        changed: dict = {self._name: float(contrast)}
        return replace(body, **changed)

    def _sized(self, body: Body, contrast: float) -> Body:
        if self._density is None or body.suscept is not None:
            return self._with(body, contrast)
        known = math.copysign(self._density, contrast)
        return replace(body, density=known, fixed=body.fixed | {"density"})

    def _curve(self, body: Body) -> np.ndarray:
        return self.readings.detrended(anomaly_of(body, self.readings, self.observations))

    def _best(
        self, candidates: _Candidates, bodies: list[Body], obstacles: list[Body], kind: int
    ) -> tuple[float, Body] | None:
        """Its gain in log odds, and the body. The contrasts of the others may change with it."""
        checkpoint()
        data, curves, span = self._data, candidates.curves, self.readings.anomaly_range
        if shown := [self._curve(body) for body in bodies if body.shows_in(self._magnetic)]:
            basis = np.linalg.qr(np.array(shown).T)[0]
            data, curves = data - basis @ (basis.T @ data), curves - curves @ basis @ basis.T
        power = float(data @ data)
        if power <= len(data) * (_CLOSE_ENOUGH[kind] * span) ** 2:
            return None
        products = curves @ data
        contrasts = products / ((curves**2).sum(axis=1) + 1e-30)
        floor = len(data) * (_CLOSE_ENOUGH[0] * span) ** 2
        gains = np.log((power + floor) / (power - contrasts * products + floor))
        likely, spread = (self._density, _GIVEN) if self._density else _LIKELY[self._magnetic]
        gains = gains * min(len(data), _INDEPENDENT) / 2 - candidates.costs
        gains -= (np.log(abs(contrasts) / likely + 1e-30) / spread) ** 2 / 2
        gains -= _OTHER_SIGN * (contrasts * (candidates.polarity or int(self._magnetic)) < 0)
        gains -= (contrasts * candidates.trends / (_HIDDEN * span)) ** 2 / 2
        if self._magnetic:
            gains -= np.log(np.maximum(-contrasts / _HOST, 1)) ** 2 * _OTHER_SIGN
        if candidates.amplitude:
            ratios = abs(contrasts) * np.ptp(candidates.curves, axis=1) / candidates.amplitude
            gains -= np.log1p((np.log(ratios + 1e-30) / _AMPLITUDE) ** 2) * _OTHER_SIGN
        # A magnetic basement is the host of the other bodies.
        solid = [
            b.points for b in obstacles if not (b.origin == BASEMENT and b.suscept is not None)
        ]
        for number in np.argsort(-gains)[: np.sum(gains > _GAIN[kind])]:
            shape = candidates.shapes[number]
            grown = shape.mean() + _GAP * (shape - shape.mean())
            if not any(overlap(grown, other) for other in solid):
                body = replace(candidates.body, corners=tuple(shape.tolist()))
                if not fault_of(body := self._sized(body, contrasts[number]), self.observations):
                    return float(gains[number]), body
        return None

    def _candidates_of(self, source: Source) -> _Candidates:
        readings, size = self.readings, max(source.size, self.readings.step)
        place = complex(source.distance, np.interp(source.distance, readings.x, readings.sensor))
        place -= 1j * source.depth
        azimuth = self.observations.azimuth_over(np.array([place]))
        body = Body("", (), strike=source.strike, fixed=frozenset({"strike"}), origin=FROM_SOURCE)
        if not _SKEWS[0] < abs(skew_of(body, azimuth)) < _SKEWS[1]:
            body = Body("", (), origin=FROM_SOURCE)
        length = self._length_at(
            source.distance, size, source.width or 0.0, azimuth + skew_of(body, azimuth)
        )
        compact = source.shape is not None and source.shape.compact
        body = replace(body, strike_len=source.width or size if compact else length)
        shapes, costs = zip(*self._shapes(source, place, size, azimuth))
        polarity = 0 if source.shape is Shape.CONTACT else source.polarity
        candidates = self._candidates(body, np.array(shapes), np.array(costs), size)
        return replace(candidates, polarity=polarity, amplitude=source.amplitude)

    def _length_at(self, distance: float, size: float, width: float, normal: float) -> float | None:
        for profile in self.observations.profiles:
            if profile.surroundings and profile.start <= distance <= profile.end:
                return strike_length(
                    profile.surroundings, distance, width / 2 + _FLANK * size, normal
                )
        return None

    def _shapes(
        self, source: Source, place: complex, size: float, azimuth: float
    ) -> Iterator[tuple[np.ndarray, float]]:
        if source.depth_ref == "centre":
            for wide, high in product((0.2, 0.4, 0.8, 1.6), (0.2, 0.4, 0.6, 0.8)):
                yield place + size * (wide * _ROUND.real + 1j * high * _ROUND.imag), 0.0
            return
        leans = {_lean(dip): 0.0 for dip in _DIPS}
        if source.angles.dip is not None and source.angles.assumed != "dip":
            own = math.degrees(math.atan2(1, run_along(source, azimuth)))
            error = max(source.angles.dip_sd or 0.0, 10.0)
            dips = [*_DIPS, min(max(own, 10), 170)]
            leans = {_lean(dip): math.log1p(((dip - own) / error) ** 2) for dip in dips}
        contact = source.shape is Shape.CONTACT
        widths = [share * size * (3 if contact else 1) for share in _WIDTHS]
        heights = [share * size for share in _HEIGHTS]
        widths += [source.width] if source.width else []
        heights += [source.thickness] if source.thickness else []
        if not contact:  # a thick round body has the anomaly of a thin one at its middle
            for wide, high, dip in product((0.5, 1, 1.5, 2.5), (0.5, 0.9, 1.3), (60, 90, 120)):
                top = place + size * high / 2 * (1j - _lean(dip))
                yield _slab(top, wide * size, high * size, _lean(dip)), _AROUND
        for width, height, side in product(widths, heights, (-0.5, 0.5) if contact else (0,)):
            top = place + side * width
            for lean, cost in leans.items():
                yield _slab(top, width, height, lean), cost
            for taper in () if self._magnetic else _TAPERS:
                yield _slab(top, width, height, 0.0, taper), min(leans.values())

    def _candidates(
        self, body: Body, shapes: np.ndarray, costs: np.ndarray, size: float
    ) -> _Candidates:
        """The shapes are first lowered to lie below the ground."""
        checkpoint()
        observations, starts, ends = self.observations, shapes.ravel(), following(shapes).ravel()
        cover = observations.least_cover(starts, ends)[0].reshape(shapes.shape).min(axis=1)
        shapes = shapes - 1j * np.maximum(_COVER * size - cover, 0)[:, None]
        body = self._with(replace(body, corners=tuple(shapes[0].tolist())), 1.0)
        starts, ends = shapes.ravel(), following(shapes).ravel()
        edges = edge_anomalies(body, starts, ends, self.readings, observations)
        curves = edges.reshape(*shapes.shape, -1).sum(axis=1)
        trends, depths = self.readings.trend(curves), observations.depths(shapes)
        limit = np.maximum(min(_DEEPEST, _TALLEST * observations.length), 2 * depths.min(axis=1))
        costs = costs + (np.log(np.maximum(depths.max(axis=1) / limit, 1)) / _BEYOND) ** 2 / 2
        return _Candidates(body, shapes, curves - trends, abs(trends).max(axis=1), costs)


def _shows(body: Body, observations: Observations) -> bool:
    """A fit may shrink a body to nothing, where its neighbour explains its source too."""
    return any(
        np.ptp(own.detrended(anomaly_of(body, own, observations)))
        > _CLOSE_ENOUGH[1] * own.anomaly_range
        for own in observations.readings
    )


def _with_likely_rock(body: Body) -> Body:
    """For the fit's prior: a drafted contrast is no one's knowledge, but that of rocks is."""
    changes: dict = {}
    for name, (likely, spread) in (("density", _LIKELY[False]), ("suscept", _LIKELY[True])):
        if (value := getattr(body, name)) and name not in body.fixed:
            changes[name] = math.copysign(min(abs(value), likely * math.exp(spread)), value)
    return replace(body, **changes)


def _lean(dip: float) -> float:
    return 1 / math.tan(math.radians(dip))


def _slab(top: complex, width: float, height: float, lean: float, taper: float = 1.0) -> np.ndarray:
    base = top + height * (lean - 1j)
    return np.array([top, base, base, top]) + width / 2 * np.array([-1, -taper, taper, 1])
