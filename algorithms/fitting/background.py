"""Geology as correlated noise: its level around each source, and the weights that follow.

The background is white noise plus layers of random sources at several depths. One change of basis
for each window makes all the layers nearly diagonal, like a Fourier transform of the uneven bins.
Their strengths can then be found cheaply for every rival shape, and for no source at all, so that
all are compared by likelihood. Variances are in units of the white noise.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import os
def T(n,d): return float(os.environ.get(n,d))

from .table import Table
from .windows import Windows

_LAYERS = np.array(eval(os.environ.get('lay','[0.25, 0.6, 1.5, 4.0, 12.0, 40.0]')))  # depths, in units of the source's
_TYPICAL = _LAYERS ** T('typ',3) * (_LAYERS>T('cut',0))  # their variances in common geology, which choose the basis
_ROUNDS = int(T('rounds',8))
_GEOLOGY_PENALTY = 7.0  # deviance that the layers gain on white noise about once in fifty
_USUAL_LUMPS = T('ul',0.03)
_LUMPS_PENALTY = T('lpen',3.0)


@dataclass(frozen=True, eq=False)
class Basis:
    """For each window, a basis in which the errors are independent and the nuisance is gone."""

    matrix: np.ndarray  # (windows, bins, components), from the data's unit
    axes: np.ndarray  # the same, from bins of unit noise
    data: np.ndarray
    parts: np.ndarray  # (windows, parts, components): the variance of each part at unit strength


@dataclass(eq=False)
class Weighing(Table):
    """One row for each model."""

    score: np.ndarray  # −2 ln of the likelihood, averaged over the model's parameters
    strengths: np.ndarray
    lumps: np.ndarray  # their size, as a share of the source's anomaly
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
    rounds: int = _ROUNDS,
) -> Weighing:
    """The most likely background behind each model, or none (restricted maximum likelihood).

    `jacobian` is the model's change for one prior deviation of each parameter. The search starts
    from `strengths`.
    """
    count = len(residual)
    white = _weighing(np.zeros(parts.shape[:2]), np.zeros(count), parts, residual, jacobian, 0.0)
    if strengths is None:
        strengths = ((white.residual**2).sum(1, keepdims=True) + 10) / parts.sum(2)
    strengths = _lifted(strengths, parts)
    for left in range(rounds, 0, -1):
        strengths = _improved(strengths, parts, residual, jacobian, left > 1)[0]
    rough = _weighing(strengths, np.zeros(count), parts, residual, jacobian, _GEOLOGY_PENALTY)
    return _better(white, rough)


def with_lumps(
    plain: Weighing, parts: np.ndarray, residual: np.ndarray, jacobian: np.ndarray, lumps: np.ndarray
) -> Weighing:
    """`plain`, or where it is more likely, the same model with random `lumps` around it."""
    first, strengths = jacobian.shape[1], _lifted(plain.strengths, parts)
    share = np.full(len(residual), _USUAL_LUMPS)
    both = np.concatenate([jacobian, lumps * _USUAL_LUMPS], axis=1)
    for left in range(int(T('lr',4)), 0, -1):
        strengths, change, covariance = _improved(strengths, parts, residual, both, left > 1)
        measured = (1 - np.einsum("mpp->mp", covariance)[:, first:]).sum(1)
        # The usual share counts as one more measure, as the model itself hides most of the lumps.
        seen = (change[:, first:] ** 2).sum(1) * share**2 + T('lp',0.3) * _USUAL_LUMPS**2
        share = np.sqrt(seen / (measured + T('lp',0.3)))
        both[:, first:] = lumps * share[:, None, None]
    lumpy = _weighing(strengths, share, parts, residual, both, _GEOLOGY_PENALTY + _LUMPS_PENALTY)
    own = lumpy.covariance[:, :first, :first]
    return _better(plain, replace(lumpy, change=lumpy.change[:, :first], covariance=own))


def _lifted(strengths: np.ndarray, parts: np.ndarray) -> np.ndarray:
    """Raised to where each begins to matter, as a strength of zero never grows."""
    return np.maximum(strengths, T('lift',0.3) / (parts * _weights(strengths, parts)[:, None]).max(2))


def _weights(strengths: np.ndarray, parts: np.ndarray) -> np.ndarray:
    return 1 / (1 + (strengths[:, None] @ parts)[:, 0])


def _improved(
    strengths: np.ndarray, parts: np.ndarray, residual: np.ndarray, jacobian: np.ndarray, bold: bool
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """One step of MacKay's fixed point, which creeps unless it is made `bold` enough to overshoot."""
    weights = _weights(strengths, parts)
    change, covariance, left = _refit(weights, residual, jacobian)
    spare = 1 - weights * np.einsum("mpc,mpc->mc", covariance @ jacobian, jacobian)
    probes = np.stack([(left * weights) ** 2, np.maximum(spare, 1e-3) * weights], axis=2)
    seen, expected = (parts @ probes).transpose(2, 0, 1)
    ratio = np.maximum(seen / expected, 1e-8)
    if bold:
        ratio *= np.minimum(np.maximum(ratio, 0.25), 2) ** 0.7
    return strengths * ratio, change, covariance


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


def _weighing(
    strengths: np.ndarray,
    lumps: np.ndarray,
    parts: np.ndarray,
    residual: np.ndarray,
    jacobian: np.ndarray,
    penalty: float,
) -> Weighing:
    weights = _weights(strengths, parts)
    change, covariance, left = _refit(weights, residual, jacobian)
    fit = (weights * left**2 - np.log(weights)).sum(1) + (change**2).sum(1)
    score = fit - np.linalg.slogdet(covariance)[1] + penalty
    return Weighing(score, strengths, lumps, weights, change, covariance, left)


def _better(one: Weighing, other: Weighing) -> Weighing:
    chosen = np.arange(len(one.score)) + len(one.score) * (other.score < one.score)
    return one.joined(other).rows(chosen)


def fading(weights: np.ndarray, lumps: np.ndarray) -> np.ndarray:
    """For each window, the matrix that makes the errors white, those due to `lumps` included."""
    root = np.sqrt(weights)
    lumps = lumps * root[:, None]
    power, axes = np.linalg.eigh(lumps @ lumps.transpose(0, 2, 1))
    spread = np.sqrt(1 + np.maximum(power, 0))
    modes = axes.transpose(0, 2, 1) @ lumps
    shrink = modes.transpose(0, 2, 1) @ (modes / (spread * (1 + spread))[..., None])
    return root[..., None] * (np.eye(weights.shape[1]) - shrink)
