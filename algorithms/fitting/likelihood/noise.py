"""How much of what a model leaves is geology: the likelihood that ranks the candidate shapes.

Each shape, and no source at all, gets the background that suits it best (restricted maximum
likelihood). Fitting the background first would swallow real sources, and fitting it last would
keep false ones. Arrays have one row for each model, in the components of a `Basis`.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..fit_rows import FitRows

_CORRELATION_PENALTY = 7.0  # what the layers gain on white noise about once in fifty
_MODEL_ERROR_PENALTY = 3.0
_PRIOR_MODEL_ERROR = 0.03  # as a share of the anomaly
_PRIOR_WEIGHT = 0.5  # in measurements: the model itself hides most of its errors


@dataclass(eq=False)
class NoiseFit(FitRows):
    score: np.ndarray  # −2 ln of the likelihood, averaged over the model's unknowns
    variances: np.ndarray  # of the background's spectra; all 0 if the noise is white
    model_error: np.ndarray  # their size, as a share of the source's anomaly
    weights: np.ndarray  # of the components
    covariance: np.ndarray  # of the unknowns, in prior deviations
    residual: np.ndarray


def estimate_noise(
    spectra: np.ndarray,
    residual: np.ndarray,
    jacobian: np.ndarray,
    variances: np.ndarray | None = None,
) -> NoiseFit:
    """The most likely background behind each model, or white noise if that will do.

    `jacobian` is the model's change for one prior deviation of each unknown. The search is
    shorter if it can start from `variances`.
    """
    none, rounds = np.zeros(len(residual)), 3
    white = _noise_fit(np.zeros(spectra.shape[:2]), none, spectra, residual, jacobian, 0.0)
    if variances is None:  # too high, as a strength falls faster than it climbs
        variances, rounds = ((white.residual**2).sum(1, keepdims=True) + 10) / spectra.sum(2), 8
    variances = _lifted(variances, spectra)
    for left in range(rounds, 0, -1):
        variances = _improved(variances, spectra, residual, jacobian, bold=left > 1)[0]
    return _better(
        white, _noise_fit(variances, none, spectra, residual, jacobian, _CORRELATION_PENALTY)
    )


def with_model_error(
    plain: NoiseFit,
    spectra: np.ndarray,
    residual: np.ndarray,
    jacobian: np.ndarray,
    errors: np.ndarray,
) -> NoiseFit:
    """`plain`, or where it is more likely, the same model with random `errors` around it."""
    first, variances = jacobian.shape[1], _lifted(plain.variances, spectra)
    share = np.full(len(residual), _PRIOR_MODEL_ERROR)
    both = np.concatenate([jacobian, errors * _PRIOR_MODEL_ERROR], axis=1)
    for left in range(3, 0, -1):
        variances, change, covariance = _improved(variances, spectra, residual, both, bold=left > 1)
        measured = np.maximum((1 - np.einsum("mpp->mp", covariance)[:, first:]).sum(1), 0)
        seen = (change[:, first:] ** 2).sum(1) * share**2
        share = np.sqrt((seen + _PRIOR_WEIGHT * _PRIOR_MODEL_ERROR**2) / (measured + _PRIOR_WEIGHT))
        both[:, first:] = errors * share[:, None, None]
    inexact = _noise_fit(
        variances, share, spectra, residual, both, _CORRELATION_PENALTY + _MODEL_ERROR_PENALTY
    )
    return _better(plain, replace(inexact, covariance=inexact.covariance[:, :first, :first]))


def _weights(variances: np.ndarray, spectra: np.ndarray) -> np.ndarray:
    return 1 / (1 + (variances[:, None] @ spectra)[:, 0])


def _lifted(variances: np.ndarray, spectra: np.ndarray) -> np.ndarray:
    """Raised to where each begins to matter, as a strength of zero never grows."""
    return np.maximum(variances, 0.3 / (spectra * _weights(variances, spectra)[:, None]).max(2))


def _improved(
    variances: np.ndarray,
    spectra: np.ndarray,
    residual: np.ndarray,
    jacobian: np.ndarray,
    bold: bool,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """One step of MacKay's fixed point, which creeps unless it is `bold` enough to overshoot."""
    weights = _weights(variances, spectra)
    change, covariance, left = _refit(weights, residual, jacobian)
    spare = 1 - weights * np.einsum("mpc,mpc->mc", covariance @ jacobian, jacobian)
    seen = (spectra @ ((left * weights) ** 2)[..., None])[..., 0]
    expected = (spectra @ (np.maximum(spare, 1e-3) * weights)[..., None])[..., 0]
    ratio = np.maximum(seen / expected, 1e-8)
    if bold:
        ratio *= np.minimum(np.maximum(ratio, 0.25), 2) ** 0.7
    return variances * ratio, change, covariance


def _refit(
    weights: np.ndarray, residual: np.ndarray, jacobian: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The unknowns' change and covariance, and the residual that is left."""
    weighted = jacobian * weights[:, None]
    normal = weighted @ jacobian.transpose(0, 2, 1)
    diagonal = np.einsum("mpp->mp", normal)
    diagonal += 1 + 1e-13 * diagonal
    covariance = np.linalg.inv(normal)
    change = (covariance @ (weighted @ residual[..., None])).transpose(0, 2, 1)
    return change[:, 0], covariance, residual - (change @ jacobian)[:, 0]


def _noise_fit(
    variances: np.ndarray,
    errors: np.ndarray,
    spectra: np.ndarray,
    residual: np.ndarray,
    jacobian: np.ndarray,
    penalty: float,
) -> NoiseFit:
    weights = _weights(variances, spectra)
    change, covariance, left = _refit(weights, residual, jacobian)
    fit = (weights * left**2 - np.log(weights)).sum(1) + (change**2).sum(1)
    score = fit - np.linalg.slogdet(covariance)[1] + penalty
    return NoiseFit(score, variances, errors, weights, covariance, left)


def _better(one: NoiseFit, other: NoiseFit) -> NoiseFit:
    chosen = np.arange(len(one.score)) + len(one.score) * (other.score < one.score)
    return one.joined(other).rows(chosen)
