"""For each window, a basis in which the background's errors are independent.

The background is white noise plus layers of random sources at several depths. One change of basis
makes all the layers nearly diagonal, as a Fourier transform would on even samples. The regional
and the neighbours are projected out on the way. Variances are in units of the white noise.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .windows import Problem, Windows

_LAYERS = np.array([0.25, 0.6, 1.5, 4.0, 12.0, 40.0])  # depths, in units of the source's
_TYPICAL = _LAYERS**3  # their variances in common geology, which choose the basis
_PEAK_SLACK = 0.12  # share of a peak's height that may be the background's
_DISTINCT = 1e-5  # fields that differ by less are one: their slopes are not much more exact
PSEUDO_OBSERVATIONS = 4


@dataclass(frozen=True, eq=False)
class Basis:
    matrix: np.ndarray  # (windows, bins, components), from the data's unit
    axes: np.ndarray  # the same, from bins of unit noise
    data: np.ndarray
    spectra: (
        np.ndarray
    )  # (windows, spectra, components): the variance of each part at unit strength


def make_basis(windows: Windows) -> Basis:
    weight = windows.weight
    others = _orthonormal(windows.nuisance * weight[:, None])
    keep = np.eye(weight.shape[1]) - others.transpose(0, 2, 1) @ others
    layers = _layers(windows)
    typical = np.einsum("l,lwab->wab", _TYPICAL, layers) * weight[:, :, None] * weight[:, None, :]
    # This sets the quietest components apart from the nuisance and the empty bins.
    diagonal = np.einsum("wii->wi", typical)
    diagonal += 1e-12 * diagonal.sum(1, keepdims=True) * (weight > 0)
    axes = keep @ np.linalg.eigh(keep @ typical @ keep)[1]
    matrix = weight[:, :, None] * axes
    white = np.einsum("wbc,wbc,wb->wc", axes, axes, 1.0 * (weight > 0))
    spectra = np.concatenate(
        [white[:, None], np.einsum("lwbc,wbc->wlc", layers @ matrix, matrix)], 1
    )
    data = (windows.values[:, None] @ matrix)[:, 0]
    return Basis(matrix, axes, data, np.maximum(spectra, 1e-20))


def with_peaks(basis: Basis, windows: Windows, problems: Sequence[Problem]) -> Basis:
    """`PSEUDO_OBSERVATIONS` more components, which the background may not have.

    Two are the height and the lean of a peak: correlated noise could explain any anomaly, and would
    leave the body only some detail of it. The third is the body's own field at the ends of a line
    that truncates it, or it could be the tip of something far larger. The last is left empty,
    for the solver's `Bound`.
    """
    columns = np.zeros((*windows.weight.shape, PSEUDO_OBSERVATIONS))
    for row, problem in enumerate(problems):
        if peak := problem.peak:
            x = problem.body.origin.real + problem.body.scale * windows.bins.at[row].real
            weight, axes = windows.weight[row], basis.axes[row]
            shapes, wavelets = (curves * weight for curves in peak.wavelets(x))
            apart = axes @ (wavelets @ axes).T  # from the regional and the neighbours
            slack = (wavelets * shapes).sum(1) * _PEAK_SLACK * peak.height
            columns[row, :, :2] = weight[:, None] * apart / slack
            if tail := windows.tail[row]:  # it is as uncertain as it is large
                columns[row, np.flatnonzero(weight)[[0, -1]], 2] = 0.5 / tail
    return Basis(
        np.dstack([basis.matrix, columns]),
        np.dstack([basis.axes, 0 * columns]),
        np.hstack([basis.data, (windows.values[:, None] @ columns)[:, 0]]),
        np.pad(basis.spectra, [(0, 0), (0, 0), (0, PSEUDO_OBSERVATIONS)]),
    )


def whitener(matrix: np.ndarray, weights: np.ndarray, errors: np.ndarray) -> np.ndarray:
    """`matrix` carried on to errors of unit variance, those due to random `errors` included."""
    root = np.sqrt(weights)[:, None]
    matrix, errors = matrix * root, errors * root
    power, axes = np.linalg.eigh(errors @ errors.transpose(0, 2, 1))
    spread = np.sqrt(1 + np.maximum(power, 0))[..., None]
    modes = axes.transpose(0, 2, 1) @ errors
    return matrix - matrix @ modes.transpose(0, 2, 1) @ (modes / (spread * (1 + spread)))


def _orthonormal(fields: np.ndarray) -> np.ndarray:
    """Rows that span `fields`, with rows of zeros for those that add nothing."""
    norms = np.linalg.norm(fields, axis=2, keepdims=True)
    count = int((norms > 0).sum(1).max())
    used = np.argsort(norms == 0, axis=1, kind="stable")[:, :count]
    fields = np.take_along_axis(fields / (norms + 1e-300), used, axis=1)
    # The identity takes up the rows that repeat others, so that QR invents no direction.
    padded = np.concatenate(
        [fields, np.tile(_DISTINCT * np.eye(count), (len(fields), 1, 1))], axis=2
    )
    spanning = [np.linalg.qr(rows.T)[0].T for rows in padded]  # numpy before 1.22 takes no stack
    return np.array(spanning)[:, :, :-count]


def _layers(windows: Windows) -> np.ndarray:
    """The covariance of the bins due to each layer, whose spectrum is `exp(−2 k depth)`."""
    x = windows.bins.at.real
    depths = _LAYERS[:, None, None]
    # A wide bin averages the field much as a higher sensor would.
    heights = np.sqrt(depths**2 + 1.5 * np.maximum(windows.bins.spread.real, 0))
    both = heights[..., :, None] + heights[..., None, :]
    layers = both * both
    layers += (x[:, :, None] - x[:, None, :]) ** 2
    both *= depths[..., None]
    return np.divide(both, layers, out=layers)
