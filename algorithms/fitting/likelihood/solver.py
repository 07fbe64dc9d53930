"""Many small least-squares fits in one set of array calls.

scipy's solvers take one problem at a time, and their overhead would be ten times the arithmetic.
This is Levenberg–Marquardt, with the amplitudes solved exactly at each step.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable

import numpy as np

from ...runtime.cancelling import checkpoint
from ..fit_rows import FitRows
from ..shapes.fields import Slopes

Model = Callable[[np.ndarray, np.ndarray], "tuple[np.ndarray, Slopes]"]
"""Given the numbers of some fits, in order, and their parameters: basis fields and slopes."""
PriorDeviates = Callable[[np.ndarray, np.ndarray, np.ndarray], "tuple[np.ndarray, np.ndarray]"]
"""Given the same, with the amplitudes between: their `priors.deviations`."""
Bound = Callable[[np.ndarray, np.ndarray], "tuple[np.ndarray, np.ndarray]"]
"""Given the same as a `Model`: one more deviate, of several parameters at once, and its slopes."""

_CONVERGED = 0.3  # misfit still to be gained
_HOPELESS = 30.0  # misfit behind the best model
_LONGEST_STEP = 0.8
_AT_LIMIT = 1e-9  # a step can end on a limit, and rounding must not decide whether it has


@dataclass(eq=False)
class Fits(FitRows):
    """One row for each start."""

    parameters: np.ndarray
    amplitudes: np.ndarray
    residual: np.ndarray
    jacobian: np.ndarray  # amplitudes first
    deviates: np.ndarray  # of the same unknowns from their priors
    root_precision: np.ndarray  # one over the priors' deviations
    misfit: np.ndarray  # to the data and the priors


def solve(
    model: Model,
    data: np.ndarray,
    starts: np.ndarray,
    limits: np.ndarray,
    comparison: np.ndarray,
    most_steps: int,
    prior: PriorDeviates | None = None,
    bound: Bound | None = None,
) -> Fits:
    """Fit `model` to each row of `data`, from `starts` and within `limits` (lowest, highest).

    Fits with the same number in `comparison` compete; those far behind are given up early.
    """
    low, high = limits
    rows: np.ndarray = np.arange(len(data))
    fits = _try(model, prior, bound, rows, np.minimum(np.maximum(starts, low), high), data)
    damping = np.full(len(rows), 1e-4)
    best = np.full(comparison.max() + 1, np.inf)
    for count in range(most_steps):
        checkpoint()
        step, gain = _step(fits.rows(rows), damping[rows], low[rows], high[rows])
        np.minimum.at(best, comparison[rows], fits.misfit[rows])
        going = gain > _CONVERGED
        if count:
            going &= fits.misfit[rows] - 3 * gain < best[comparison[rows]] + _HOPELESS
        rows, step = rows[going], step[going]
        if not len(rows):
            break
        moved = np.minimum(np.maximum(fits.parameters[rows] + step, low[rows]), high[rows])
        trial = _try(model, prior, bound, rows, moved, data[rows])
        better = trial.misfit < fits.misfit[rows]
        fits.update(rows[better], trial.rows(better))
        damping[rows] = np.where(better, damping[rows] / 5, np.maximum(damping[rows] * 15, 0.01))
    return fits


def with_bound(
    residual: np.ndarray, jacobian: np.ndarray, deviate: np.ndarray, slopes: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """A `Bound` takes the place of the last measurement, which must have been left empty."""
    residual[:, -1], jacobian[:, -slopes.shape[1] :, -1] = -deviate, slopes
    return residual, jacobian


def _solved(normal: np.ndarray, right: np.ndarray) -> np.ndarray:
    """Unknowns that the model does not use come out as zero."""
    diagonal = np.einsum("fii->fi", normal)
    diagonal += 1e-11 * diagonal + (diagonal == 0)
    return np.linalg.solve(normal, right)[..., 0]


def _try(
    model: Model,
    prior: PriorDeviates | None,
    bound: Bound | None,
    rows: np.ndarray,
    parameters: np.ndarray,
    data: np.ndarray,
) -> Fits:
    basis, slopes = model(rows, parameters)
    normal = basis @ basis.transpose(0, 2, 1)
    amplitudes = _solved(normal, basis @ data[..., None])
    deviates = sizes = np.zeros((len(rows), basis.shape[1] + parameters.shape[1]))
    if prior is not None:
        deviates, sizes = prior(rows, amplitudes, parameters)
        if deviates[:, 0].any():  # one step toward the usual contrast, in its logarithm
            pull = deviates[:, 0] * sizes[:, 0] / (1 + normal[:, 0, 0] * sizes[:, 0] ** 2)
            amplitudes[:, 0] *= np.exp(np.clip(-pull / (amplitudes[:, 0] + 1e-100), -1, 1))
            deviates, sizes = prior(rows, amplitudes, parameters)
    residual = data - (amplitudes[:, None] @ basis)[:, 0]
    jacobian = np.concatenate([basis, slopes(amplitudes)], axis=1)
    if bound is not None:
        residual, jacobian = with_bound(residual, jacobian, *bound(rows, parameters))
    misfit = np.einsum("fb,fb->f", residual, residual) + (deviates**2).sum(1)
    root_precision = np.divide(1, sizes, out=np.zeros(sizes.shape), where=sizes != 0)
    return Fits(parameters, amplitudes, residual, jacobian, deviates.copy(), root_precision, misfit)


def _step(
    fits: Fits, damping: np.ndarray, low: np.ndarray, high: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The next change of the parameters, and the misfit that it should gain."""
    normal = fits.jacobian @ fits.jacobian.transpose(0, 2, 1)
    gradient = fits.jacobian @ fits.residual[..., None]
    gradient[..., 0] -= fits.deviates * fits.root_precision
    np.einsum("fii->fi", normal)[:] += fits.root_precision**2
    first = fits.amplitudes.shape[1]
    room = np.where(gradient[:, first:, 0] < 0, fits.parameters - low, high - fits.parameters)
    np.einsum("fii->fi", normal)[:, first:] *= 1 + damping[:, None] + 1e12 * (room < _AT_LIMIT)
    change = _solved(normal, gradient)
    step = change[:, first:]
    shrink = np.maximum(np.abs(step).max(1) / _LONGEST_STEP, 1)
    return step / shrink[:, None], np.einsum("fa,fa->f", change, gradient[..., 0])
