"""Geology as correlated noise: its level around each source, and the weights that follow.

The background is white noise plus layers of random sources at several depths. One change of basis
for each window makes all the layers nearly diagonal, like a Fourier transform of the uneven bins.
Their strengths can then be found cheaply for every rival shape, and for no source at all, so that
all are compared by likelihood. Variances are in units of the white noise.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import os
def T(n,d): return float(os.environ.get(n,d))

from .windows import Windows

_LAYERS = np.array(eval(os.environ.get('lay','[0.25, 0.6, 1.5, 4.0, 12.0, 40.0]')))  # depths, in units of the source's
_TYPICAL = _LAYERS ** T('typ',3) * (_LAYERS>T('cut',0))  # their variances in common geology, which choose the basis
_ROUNDS = int(T('rounds',8))
_GEOLOGY_PENALTY = 7.0  # deviance that the layers gain on white noise about once in fifty


@dataclass(frozen=True, eq=False)
class Basis:
    """For each window, a basis in which the errors are independent and the nuisance is gone."""

    matrix: np.ndarray  # (windows, bins, components), from the data's unit
    axes: np.ndarray  # the same, from bins of unit noise
    data: np.ndarray
    parts: np.ndarray  # (windows, parts, components): the variance of each part at unit strength


@dataclass(frozen=True, eq=False)
class Weighing:
    """One row for each model."""

    score: np.ndarray  # −2 ln of the likelihood, averaged over the model's parameters
    strengths: np.ndarray
    weights: np.ndarray  # of the components; all 1 if the noise is white
    change: np.ndarray  # of the model's parameters under these weights, in prior deviations
    covariance: np.ndarray  # of the parameters, in prior deviations
    residual: np.ndarray


def make_basis(windows: Windows) -> Basis:
    others = _orthonormal(windows.nuisance * windows.weight[:, None])
    keep = np.eye(others.shape[2]) - others.transpose(0, 2, 1) @ others
    layers = _layers(windows)
    typical = np.tensordot(_TYPICAL, layers, 1) * _outer(windows.weight)
    # The offset sets the nuisance and the empty bins apart from the quietest components.
    floor = np.einsum("wii->w", typical)[:, None] * 1e-12 * (windows.weight > 0)
    np.einsum("wii->wi", typical)[:] += floor
    axes = keep @ np.linalg.eigh(keep @ typical @ keep)[1]
    matrix = windows.weight[:, :, None] * axes
    white = np.einsum("wbc,wbc,wb->wc", axes, axes, windows.weight > 0)
    parts = np.concatenate([white[None], np.einsum("lwbc,wbc->lwc", layers @ matrix, matrix)])
    data = np.einsum("wb,wbc->wc", windows.values, matrix)
    return Basis(matrix, axes, data, parts.transpose(1, 0, 2).clip(0) + 1e-20)


def _outer(rows: np.ndarray) -> np.ndarray:
    return rows[:, :, None] * rows[:, None, :]


def _orthonormal(fields: np.ndarray) -> np.ndarray:
    """Rows that span `fields`, with rows of zeros for those that add nothing."""
    fields = fields[:, np.any(fields, axis=(0, 2))]
    fields = fields / (np.linalg.norm(fields, axis=2, keepdims=True) + 1e-300)
    # The identity takes up the rows that repeat others, so that QR invents no direction.
    count = fields.shape[1]
    padded = np.concatenate([fields, np.tile(1e-9 * np.eye(count), (len(fields), 1, 1))], axis=2)
    return np.linalg.qr(padded.transpose(0, 2, 1))[0].transpose(0, 2, 1)[:, :, :-count]


def _layers(windows: Windows) -> np.ndarray:
    """The covariance of the bins due to each layer, whose spectrum is `exp(−2 k depth)`."""
    x = windows.at.real
    depths = _LAYERS[:, None, None]
    # A wide bin averages the field much as a higher sensor would.
    heights = np.sqrt(depths**2 + 1.5 * np.maximum(windows.spread.real, 0))
    both = heights[..., :, None] + heights[..., None, :]
    layers = both * both
    layers += (x[:, :, None] - x[:, None, :]) ** 2
    both *= depths[..., None]
    return np.divide(both, layers, out=layers)


def weigh(
    parts: np.ndarray,
    residual: np.ndarray,
    jacobian: np.ndarray,
    strengths: np.ndarray | None = None,
) -> Weighing:
    """The most likely background behind each model (restricted maximum likelihood).

    `jacobian` is the model's change for one prior deviation of each parameter. The search starts
    from `strengths`.
    """
    white = _refit(np.ones(residual.shape), residual, jacobian)
    if strengths is None:
        strengths = ((white[2] ** 2).sum(1, keepdims=True) + 10) / parts.sum(2)
    else:  # lifted to where they begin to matter, as a strength of zero never grows
        variance = 1 + strengths[:, None] @ parts
        strengths = np.maximum(strengths, T('lift',0.3) / (parts / variance).max(2))
    for count in range(_ROUNDS):
        weights = 1 / (1 + (strengths[:, None] @ parts)[:, 0])
        _, covariance, left = _refit(weights, residual, jacobian)
        spare = 1 - weights * np.einsum("mpc,mpc->mc", covariance @ jacobian, jacobian)
        probes = np.stack([(left * weights) ** 2, np.maximum(spare, 1e-3) * weights], axis=2)
        seen, expected = (parts @ probes).transpose(2, 0, 1)
        # MacKay's fixed point, which creeps unless it is made to overshoot.
        ratio = np.maximum(seen / expected, 1e-8)
        strengths = strengths * ratio * np.minimum(np.maximum(ratio, 0.25), 2) ** (T('over',0.7) * (count < _ROUNDS - 1))
    weights = 1 / (1 + (strengths[:, None] @ parts)[:, 0])
    rough = _refit(weights, residual, jacobian)

    white_score = _score(np.ones(residual.shape), *white)
    rough_score = _score(weights, *rough) + _GEOLOGY_PENALTY
    quiet = white_score < rough_score
    strengths[quiet], weights[quiet] = 0, 1
    for mine, other in zip(rough, white):
        mine[quiet] = other[quiet]
    return Weighing(np.minimum(white_score, rough_score), strengths, weights, *rough)


def _refit(
    weights: np.ndarray, residual: np.ndarray, jacobian: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The parameters' change and covariance, and the residual that is left."""
    weighted = jacobian * weights[:, None]
    normal = weighted @ jacobian.transpose(0, 2, 1)
    diagonal = np.einsum("mpp->mp", normal)
    diagonal += 1 + 1e-13 * diagonal
    covariance = np.linalg.inv(normal)
    change = (covariance @ (weighted @ residual[..., None])).transpose(0, 2, 1)
    return change[:, 0], covariance, residual - (change @ jacobian)[:, 0]


def _score(
    weights: np.ndarray, change: np.ndarray, covariance: np.ndarray, left: np.ndarray
) -> np.ndarray:
    fit = (weights * left**2 - np.log(weights)).sum(1)
    return fit + (change**2).sum(1) - np.linalg.slogdet(covariance)[1]
