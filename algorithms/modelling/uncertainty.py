"""How well a fit fixes each edge, depth, dip and property.

With `J` the Jacobian and `C` the noise's covariance, both over the fit's noise level, the state's
error has the covariance `H⁻¹ (Jᵀ C J + I) H⁻¹`, where `H = Jᵀ J + I`. A fit absorbs the very noise
that misleads it, so `C` is not read from the residual. It is the mean of white and correlated
spectra, weighted by their marginal likelihoods.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.fft import dct

from ..runtime.cancelling import checkpoint
from .body import Body
from .measures import measures_of
from .model import Errors
from .observations import Observations
from .polygons import following, outward_normals
from .unknowns import Unknowns

_DRAWS = 400
_UNCONSTRAINED = 0.7  # of the prior's deviation: the data have not even halved its variance
_ALTERNATIVE_AT = 1.2  # deviations
_LENGTHS = 6  # correlation lengths, from one sample to a quarter of the line
_RATIOS = (0.0, *np.logspace(-1, 6, 8))  # of correlated power to white, at long wavelengths
_SLOPES = (1, 2, 8)  # of Matérn spectra: from rough noise to nearly Gaussian
_LEVELS = np.exp(np.linspace(-0.7, 0.7, 9))  # of the variance, about its estimate
_MOST_RANK = 80  # combinations of the unknowns that one line can fix


Reported = Sequence[tuple[Body, np.ndarray]]  # each with its corners' places among the unknowns'


class _Deviations(NamedTuple):
    numbers: dict[str, float]
    edges: np.ndarray  # (edges, ends)


def errors_at(
    unknowns: Unknowns,
    state: np.ndarray,
    residuals: Sequence[np.ndarray],
    noise: Sequence[float],
    reported: Reported,
) -> list[Errors]:
    """Of each `reported` body, where the fitted `state` is the best estimate of the truth."""
    if not unknowns.count:
        return [Errors() for _ in unknowns.initial]
    identity = np.eye(unknowns.count)
    normal, scatter = identity.copy(), identity.copy()
    every = zip(unknowns.jacobians(state), residuals, noise, unknowns.observations.readings)
    for jacobian, residual, level, readings in every:
        # Cosines nearly diagonalize any stationary noise. The regional takes the first few.
        design = dct(jacobian / level, axis=0, norm="ortho")
        misses = dct(residual / level, norm="ortho")
        spectrum = _noise_spectrum(design, misses, state, int(readings.regional))
        normal += design.T @ design
        scatter += design.T @ (spectrum[:, None] * design)
    values, vectors = np.linalg.eigh(scatter)
    root = np.linalg.solve(normal, vectors * np.sqrt(values.clip(0)))
    draws = np.random.default_rng(0).standard_normal((_DRAWS, unknowns.count))
    after, before = (
        _deviations(unknowns, state + steps, reported) for steps in (draws @ root.T, draws)
    )
    return list(map(_errors, after, before))


def _noise_spectrum(
    design: np.ndarray, misses: np.ndarray, state: np.ndarray, skipped: int
) -> np.ndarray:
    """The variance of each cosine's coefficient."""
    count = len(misses)
    left, strengths, _ = np.linalg.svd(design, full_matrices=False)
    basis = (left * strengths)[skipped:, :_MOST_RANK]
    data = (misses + design @ state)[skipped:]
    wavenumbers = np.pi * np.arange(count) / count
    spectra, scores = [], []
    for length, ratio, slope in product(np.geomspace(1, count / 4, _LENGTHS), _RATIOS, _SLOPES):
        checkpoint()
        shape = 1 + ratio / (1 + (wavenumbers * length) ** 2 / slope) ** slope
        scale = np.sqrt(shape[skipped:])
        vectors, signal, _ = np.linalg.svd(basis / scale[:, None], full_matrices=False)
        seen = vectors.T @ (data / scale)
        unseen = float(np.sum((data / scale - vectors @ seen) ** 2))
        free = len(data) - len(signal)
        levels = _LEVELS * max(float(np.mean(misses[skipped:] ** 2 / scale**2)), 1e-6)
        variances = signal**2 + levels[:, None]
        deviance = (seen**2 / variances + np.log(variances)).sum(axis=1)
        deviance += unseen / levels + free * np.log(levels) + 2 * np.log(scale).sum()
        spectra.append(levels[:, None] * shape)
        scores.append(-deviance / 2)
    weights = np.exp(np.concatenate(scores) - np.max(scores))
    return weights @ np.vstack(spectra) / weights.sum()


def _deviations(unknowns: Unknowns, states: np.ndarray, reported: Reported) -> list[_Deviations]:
    """The RMS differences between each body and what the `states` make of it."""

    def rms(changes: np.ndarray) -> np.ndarray:
        return np.sqrt(np.mean(changes**2, axis=0))

    found: list[_Deviations] = []
    nodes, observations = unknowns.places(states), unknowns.observations
    for (body, places), ring in zip(reported, unknowns.rings):
        own, drawn = (
            measures_of(body, observations),
            measures_of(body, observations, nodes[:, ring]),
        )
        drawn["top"] = np.maximum(drawn["top"], min(float(own["top"]), 0))  # as in the fit
        numbers = {name: float(rms(drawn[name] - own[name])) for name in own}
        moves, normals = nodes[:, ring[places]] - body.points, outward_normals(body.points)
        across = [rms((move * normals.conj()).real) for move in (moves, following(moves))]
        found.append(_Deviations(numbers, np.transpose(across)))
    for each, changes in zip(unknowns.properties, unknowns.changes(states)):
        value = getattr(reported[each.body][0], each.name)
        found[each.body].numbers[each.name] = float(rms(each.value(changes) - value))
    return found


def widened(errors: Errors, body: Body, alternative: Body, observations: Observations) -> Errors:
    """So that an `alternative` of the same corners, which fits as well, lies within its errors."""
    own, other = ({**vars(each), **measures_of(each, observations)} for each in (body, alternative))
    numbers = {
        name: max(error, float(abs(other[name] - own[name])) / _ALTERNATIVE_AT)
        for name, error in errors.of.items()
    }
    moves, normals = alternative.points - body.points, outward_normals(body.points)
    across = abs((np.array([moves, following(moves)]) * normals.conj()).real).T / _ALTERNATIVE_AT
    edges = [
        ends and (max(ends[0], first), max(ends[1], second))
        for ends, (first, second) in zip(errors.edges, across.tolist())
    ]
    return replace(errors, of=numbers, edges=tuple(edges))


def _errors(after: _Deviations, before: _Deviations) -> Errors:
    free = [name for name, prior in before.numbers.items() if prior > 1e-9]
    fixed = [name for name in free if after.numbers[name] < _UNCONSTRAINED * before.numbers[name]]
    firm = np.hypot(*after.edges.T) <= _UNCONSTRAINED * np.hypot(*before.edges.T)
    return Errors(
        of={name: after.numbers[name] for name in fixed},
        edges=tuple((a, b) if own else None for (a, b), own in zip(after.edges.tolist(), firm)),
        unconstrained=tuple(name for name in free if name not in fixed),
    )
