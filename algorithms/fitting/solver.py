"""Many small least-squares fits in one set of array calls.

scipy's solvers take one problem at a time, and their overhead would be ten times the arithmetic.
This is Levenberg–Marquardt with the amplitudes solved exactly at each step. Each fit also scales
its own background, so that a wrong shape and a right one are compared by likelihood.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable

import numpy as np

from ..cancelling import checkpoint
from .background import Whitening
from .families import Slopes

Model = Callable[[np.ndarray, np.ndarray], "tuple[np.ndarray, Slopes]"]
"""Given window numbers and a row of parameters for each: the basis fields and their slopes."""

_MOST_STEPS = 25
_CONVERGED = 0.03  # deviance still to be gained
_HOPELESS = 25.0  # deviance behind the best rival
_LONGEST_STEP = 0.8
_RIDGE = 1e-11


@dataclass(eq=False)
class Fits:
    """One row for each start."""

    parameters: np.ndarray
    amplitudes: np.ndarray
    level: np.ndarray  # of the background, relative to the whitening's
    deviance: np.ndarray  # −2 ln likelihood
    normal: np.ndarray  # JᵀJ, amplitudes first
    gradient: np.ndarray  # Jᵀr

    def update(self, rows: np.ndarray, other: Fits, chosen: np.ndarray) -> None:
        for name, values in vars(self).items():
            values[rows] = getattr(other, name)[chosen]


def solve(
    model: Model,
    whitening: Whitening,
    windows: np.ndarray,
    starts: np.ndarray,
    limits: np.ndarray,
    to_beat: np.ndarray,
) -> Fits:
    """Fit `model` to each of `windows` from its row of `starts`, within `limits`.

    A fit that cannot come near its deviance `to_beat` is given up early.
    """
    low, high = limits
    fits = _try(model, whitening, windows, np.clip(starts, low, high), None)
    damping = np.full(len(windows), 1e-4)
    rows = np.arange(len(windows))
    for count in range(_MOST_STEPS):
        checkpoint()
        step, gain = _step(fits, rows, damping[rows], low, high)
        behind = fits.deviance[rows] - to_beat[rows]
        going = (gain > _CONVERGED) & (damping[rows] < 1e3)
        if count:
            going &= behind - 4 * gain < _HOPELESS
        rows, step = rows[going], step[going]
        if not len(rows):
            break
        moved = np.clip(fits.parameters[rows] + step, low, high)
        trial = _try(model, whitening, windows[rows], moved, fits.level[rows])
        better = trial.deviance < fits.deviance[rows]
        fits.update(rows[better], trial, better)
        damping[rows] = np.where(better, damping[rows] / 5, np.maximum(damping[rows] * 10, 1e-3))
    return fits


def covariance(normal: np.ndarray) -> np.ndarray:
    """The inverse of JᵀJ, with zeros for the parameters that a shape does not use."""
    scaled, scale = _equilibrated(normal)
    return np.linalg.inv(scaled) * scale[..., :, None] * scale[..., None, :]


def _equilibrated(normal: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    diagonal = np.einsum("...ii->...i", normal)
    scale = (diagonal > 0) / np.sqrt(diagonal + 1e-300)
    scaled = normal * scale[..., :, None] * scale[..., None, :]
    np.einsum("...ii->...i", scaled)[:] = 1 + _RIDGE
    return scaled, scale


def _solved(normal: np.ndarray, right: np.ndarray) -> np.ndarray:
    scaled, scale = _equilibrated(normal)
    return np.linalg.solve(scaled, (right * scale)[..., None])[..., 0] * scale


def _try(
    model: Model,
    whitening: Whitening,
    windows: np.ndarray,
    parameters: np.ndarray,
    level: np.ndarray | None,
) -> Fits:
    basis, slopes = model(windows, parameters)
    project = whitening.projector(windows)
    basis, data, power = project(basis), whitening.data[windows], whitening.power[windows]
    passes, level = (2, np.ones(len(windows))) if level is None else (1, level)
    weight = 1 / (1 + level[:, None] * power)
    for _ in range(passes):
        weighted = basis * weight[:, None]
        right = np.einsum("fab,fb->fa", weighted, data)
        amplitudes = _solved(weighted @ basis.transpose(0, 2, 1), right)
        residual = data - np.einsum("fab,fa->fb", basis, amplitudes)
        squares = residual * residual
        for _ in range(passes):  # MacKay's fixed point for a variance
            seen = power * weight
            ratio = np.einsum("fb,fb,fb->f", squares, seen, weight) / (seen.sum(1) + 1e-300)
            level = np.maximum(level * ratio, 1e-4)
            weight = 1 / (1 + level[:, None] * power)
    jacobian = np.concatenate([basis, project(slopes(amplitudes))], axis=1)
    weighted = jacobian * weight[:, None]
    return Fits(
        parameters,
        amplitudes,
        level,
        (squares * weight - np.log(weight)).sum(1),
        weighted @ jacobian.transpose(0, 2, 1),
        np.einsum("fab,fb->fa", weighted, residual),
    )


def _step(
    fits: Fits, rows: np.ndarray, damping: np.ndarray, low: np.ndarray, high: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The next change of the parameters, and the deviance that it should gain."""
    parameters, normal, gradient = fits.parameters[rows], fits.normal[rows], fits.gradient[rows]
    first = fits.amplitudes.shape[1]
    pushed = gradient[:, first:]
    held = ((parameters <= low) & (pushed < 0)) | ((parameters >= high) & (pushed > 0))
    np.einsum("fii->fi", normal)[:, first:] *= ~held * (1 + damping[:, None])
    change = _solved(normal, gradient)
    step = change[:, first:]
    shrink = np.maximum(np.abs(step).max(1) / _LONGEST_STEP, 1)
    return step / shrink[:, None], np.einsum("fa,fa->f", change, gradient)
