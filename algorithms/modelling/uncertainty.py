"""How well a fit fixes each edge, depth, dip and property.

With `J` the Jacobian and `C` the noise's covariance, both over the fit's noise level, the state's
error has the covariance `H⁻¹ (Jᵀ C J + I) H⁻¹`, where `H = Jᵀ J + I`. A fit absorbs the very noise
that misleads it, so `C` is not read from the residual. It is the mean of white and correlated
spectra, weighted by their marginal likelihoods.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

import numpy as np
from scipy.fft import dct

from ..runtime.cancelling import checkpoint
from .measures import measures_of
from .model import Errors
from .polygons import following, outward_normals
from .unknowns import Unknowns

_DRAWS = 400
_UNCONSTRAINED = 0.7  # of the prior's deviation: the data have not even halved its variance
_LENGTHS = 6  # correlation lengths, from one sample to a quarter of the line
_RATIOS = (0.0, *np.logspace(-1, 6, 8))  # of correlated power to white, at long wavelengths
_SLOPES = (1, 2, 8)  # of Matérn spectra: from rough noise to nearly Gaussian
_LEVELS = np.exp(np.linspace(-0.7, 0.7, 9))  # of the variance, about its estimate
_MOST_RANK = 80  # combinations of the unknowns that one line can fix


def errors_at(
    unknowns: Unknowns, state: np.ndarray, residuals: Sequence[np.ndarray], noise: Sequence[float]
) -> list[Errors]:
    """For each body of the fitted `state`."""
    if not unknowns.count:
        return [Errors() for _ in unknowns.sketch]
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
    after, before = (_deviations(unknowns, state, steps) for steps in (draws @ root.T, draws))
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


def _deviations(
    unknowns: Unknowns, state: np.ndarray, steps: np.ndarray
) -> list[dict[str | int, float]]:
    """For each body, the RMS change over `steps` of its numbers by name, and its edges by place."""

    def rms(changes: np.ndarray) -> np.ndarray:
        return np.sqrt(np.mean(changes**2, axis=0))

    found: list[dict[str | int, float]] = []
    nodes, observations = unknowns.places(state + steps), unknowns.observations
    for body, ring in zip(unknowns.bodies(state), unknowns.rings):
        own, drawn = (
            measures_of(body, observations),
            measures_of(body, observations, nodes[:, ring]),
        )
        drawn["top"] = np.maximum(drawn["top"], min(float(own["top"]), 0))  # as in the fit
        found.append({name: float(rms(drawn[name] - own[name])) for name in own})
        moves, normals = nodes[:, ring] - body.points, outward_normals(body.points)
        across = [rms((move * normals.conj()).real) for move in (moves, following(moves))]
        found[-1].update(enumerate((np.hypot(*across) / np.sqrt(2)).tolist()))
    every = zip(unknowns.properties, unknowns.changes(state), unknowns.changes(steps))
    for each, change, others in every:
        found[each.body][each.name] = float(rms(each.value(change + others) - each.value(change)))
    return found


def _errors(after: dict[str | int, float], before: dict[str | int, float]) -> Errors:
    free = [key for key in after if before[key] > 1e-9]
    fixed = {key: after[key] for key in free if after[key] < _UNCONSTRAINED * before[key]}
    edges = [key for key in after if isinstance(key, int)]
    return Errors(
        of={key: error for key, error in fixed.items() if isinstance(key, str)},
        edges=tuple(fixed.get(edge) if edge in free else 0.0 for edge in edges),
        unconstrained=tuple(key for key in free if isinstance(key, str) and key not in fixed),
    )
