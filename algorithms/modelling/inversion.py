"""Fits what is not locked, by damped least squares (Levenberg and Marquardt).

It minimizes `Σ |residual / noise|² + |state|² + barriers`. Each data set's noise is measured from
its own residual at every step, so gravity and magnetics need no weights from the user.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.linalg import cho_factor, cho_solve

from ..runtime.blas import single_threaded
from ..runtime.cancelling import checkpoint
from .barriers import Barriers
from .body import CONTRASTS, Body
from .checks import fault_of
from .editing import subdivided
from .model import Errors, SectionModel, computed
from .observations import Observations, Readings
from .polygons import following
from .prisms import anomaly_of
from .uncertainty import errors_at, widened
from .unknowns import Unknowns

MOST_STATIONS = 1000  # that a fit uses, of each kind
_STEPS, _TRIES = 80, 12
_BENDING_STEPS, _MOST_BENT = 15, 300  # the second is of corners
_ROUGHNESS = 0.1  # of a body's thickness, by which its true outline strays from a smooth one
_WEAKER = 3.0  # the factor on a contrast that rocks of one kind easily span
_AS_GOOD = 25.0  # in χ²: about what a few more corners would win back
_HOPEFUL_STEPS, _HOPED_FOR = 10, 0.1  # the second is a noise level, over the anomaly's range
_LONG = 0.5  # of its depth: the bends of a shorter edge do not show
_HOLD = 2.0  # cuts the move of a node that went too far to about a third
_SETTLED = 0.02  # a fall of the cost that no statistic would notice
_NOISE_FLOOR = 1e-3  # of the anomaly's range: no polygon describes rock better
_LEAST_INDEPENDENT = 25  # readings that a line counts as, however smooth its residual


def fitted(model: SectionModel, initial: Sequence[Body] | None = None) -> SectionModel:
    """With the errors of its sound bodies, which stay near themselves or near `initial`."""
    if not (sound := model.sound):
        return model
    observations = model.observations.thinned(MOST_STATIONS)
    with single_threaded():
        unknowns = Unknowns([(initial or model.bodies)[n] for n in sound], observations)
        state = solve(unknowns, unknowns.state_of([model.bodies[n] for n in sound]))
        found = unknowns.bodies(state)
        errors = dict(zip(sound, _errors_of(found, unknowns)))
        for place, number in enumerate(sound):
            if found[place].origin and (
                alternative := _weaker_alternative(found, place, observations)
            ):
                errors[number] = widened(errors[number], found[place], alternative, observations)
    changed = dict(zip(sound, found))
    bodies = [changed.get(number, body) for number, body in enumerate(model.bodies)]
    every = tuple(errors.get(n, Errors()) for n in range(len(bodies)))
    return replace(computed(bodies, model.observations), errors=every)


def _errors_of(found: Sequence[Body], unknowns: Unknowns) -> list[Errors]:
    """Rock has no straight edges, so the bodies are judged against a fit in which they bend."""
    observations, bent = unknowns.observations, []
    for body in found:
        edges = abs(following(body.points) - body.points)
        depths = observations.ranges(body.points) + observations.readings[0].step
        bent.append(edges > _LONG * np.minimum(depths, following(depths)))
    if sum(len(own) + own.sum() for own in bent) > _MOST_BENT:  # such a model is supple enough
        bent = [own & False for own in bent]
    supple = Unknowns(list(map(subdivided, unknowns.initial, bent)), observations, _ROUGHNESS)
    state = solve(supple, supple.state_of(list(map(subdivided, found, bent))), _BENDING_STEPS)
    residuals = residuals_of(supple.bodies(state), observations)
    noise = list(map(noise_of, residuals, observations.readings))
    places = [np.arange(len(own)) + np.cumsum(own) - own for own in bent]
    return errors_at(supple, state, residuals, noise, list(zip(found, places)))


def _weaker_alternative(found: list[Body], number: int, observations: Observations) -> Body | None:
    """A larger body of a much weaker contrast, if one fits about as well.

    No one has chosen the contrast of a drafted body, and its trade with size is far from linear.
    """
    body = found[number]
    weaker: dict = {
        name: value / _WEAKER
        for name in CONTRASTS
        if (value := getattr(body, name)) and name not in body.fixed
    }
    if not weaker or body.locked.all():
        return None
    initial = list(found)
    initial[number] = replace(body, fixed=body.fixed | set(weaker), **weaker)
    unknowns = Unknowns(initial, observations)
    alternatives = unknowns.bodies(solve(unknowns, np.zeros(unknowns.count), 2 * _BENDING_STEPS))
    pairs = zip(
        *(residuals_of(own, observations) for own in (found, alternatives)), observations.readings
    )
    worse = sum((new @ new - old @ old) / noise_of(old, own) ** 2 for old, new, own in pairs)
    return alternatives[number] if worse < _AS_GOOD else None


def residuals_of(bodies: Sequence[Body], observations: Observations) -> list[np.ndarray]:
    return [
        own.detrended(own.values - sum(anomaly_of(body, own, observations) for body in bodies))
        for own in observations.readings
    ]


def noise_of(residual: np.ndarray, readings: Readings) -> float:
    """The deviation of white noise that would hide as much as this correlated residual does."""
    power = float(residual @ residual) + 1e-30
    correlation = float(np.clip(residual[1:] @ residual[:-1] / power, 0, 0.999))
    run = min((1 + correlation) / (1 - correlation), max(len(residual) / _LEAST_INDEPENDENT, 1))
    return max(np.sqrt(run * power / len(residual)), _NOISE_FLOOR * readings.anomaly_range)


def solve(unknowns: Unknowns, state: np.ndarray, steps: int = _STEPS) -> np.ndarray:
    """The most probable state that can be reached from this one through valid models."""
    if not unknowns.count:
        return state
    observations, barriers = unknowns.observations, Barriers(unknowns)
    residuals, damping, slow = residuals_of(unknowns.bodies(state), observations), 10.0, 0

    def cost(trial: np.ndarray, misses: list[np.ndarray], noise: list[float]) -> float:
        penalties = barriers.penalties(unknowns.places(trial))[0]
        misfit = sum(float(miss @ miss) / level**2 for miss, level in zip(misses, noise))
        return float(misfit + trial @ trial + penalties @ penalties)

    hopeful = _HOPEFUL_STEPS * (not state.any())
    for step in range(steps):
        noise, nodes = list(map(noise_of, residuals, observations.readings)), unknowns.places(state)
        if step < hopeful:  # or a poor start would pass its own misfit off as noise, and stay
            ranges = (readings.anomaly_range for readings in observations.readings)
            noise = [min(level, _HOPED_FOR * own) for level, own in zip(noise, ranges)]
        penalties, gradients = barriers.penalties(nodes)
        rows = [jacobian / level for jacobian, level in zip(unknowns.jacobians(state), noise)]
        design = np.vstack([*rows, unknowns.by_state(gradients, nodes)])
        wanted = np.concatenate(
            [*(miss / level for miss, level in zip(residuals, noise)), -penalties]
        )
        normal, downhill = design.T @ design, design.T @ wanted - state
        before, fall = cost(state, residuals, noise), 0.0
        for _ in range(_TRIES):
            checkpoint()
            factored = cho_factor(normal + (1 + damping) * np.eye(len(state)))
            trial = state + cho_solve(factored, downhill)
            if len(offenders := barriers.offenders(unknowns.places(trial))):
                # Only those nodes are held back, so that one tight spot does not stop the rest.
                held = np.eye(len(nodes))[offenders]
                held = unknowns.by_state(np.vstack([held, 1j * held]), nodes)
                moves, slack = held @ (trial - state), held @ cho_solve(factored, held.T)
                penalty = _HOLD * (moves @ moves) / max(moves @ slack @ moves, 1e-30)
                normal, damping = normal + penalty * held.T @ held, 1.5 * damping + 0.1
                continue
            bodies = unknowns.bodies(trial)
            misses = residuals_of(bodies, observations)
            fall = before - cost(trial, misses, noise)
            if fall > 0 and not any(fault_of(body, observations) for body in bodies):
                state, residuals, damping = trial, misses, damping / 4
                break
            damping = 5 * damping + 1
        else:
            if step >= hopeful:
                break
            hopeful, damping = 0, 10.0
        slow = slow + 1 if fall < _SETTLED and step >= hopeful else 0
        if slow > 1:
            break
    return state
