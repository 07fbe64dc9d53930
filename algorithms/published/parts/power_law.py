"""The straight line of `ln(|W| / a^γ)` against `ln(a + z)`, and the depth `z` that makes it so."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .coefficients import PER_OCTAVE
from .grading import beyond

ROUNDING = 1e-4  # relative error of a coefficient, however clean the data
_TRIAL_DEPTHS = 48  # in the first scan: a few to an octave
_SURE_DEPTH_SD = 0.5  # as a share of the depth
_FINER_SCANS = (17, 17, 17)  # each narrows the depth eightfold
_BELOW_FINEST = 30  # the scan's ends, beyond which a ridge cannot tell depths apart
_ABOVE_WIDEST = 10  # the same
_LEAST_EXPECTED = 0.1  # share of rounding's variance that any fit leaves


@dataclass(frozen=True)
class PowerLaw:
    """`|F^(γ)| ∝ (a + depth)^−power` over the ridge's points `used`. The papers' β is `−power`."""

    depth: float
    depth_sd: float
    power: float
    power_sd: float
    depth_per_power: float  # how far the depth moves if the power is forced up by one
    used: slice


def ranges_of(count: int, first: int = 0, octaves: int = 2) -> list[slice]:
    """Martelet's trial ranges among `count` dilations: all of `octaves` or more, from `first`."""
    least = octaves * PER_OCTAVE + 1
    highs = range(count, first, -PER_OCTAVE)
    lows = [*range(count - 1, first, -PER_OCTAVE), first]
    wide = [slice(low, high) for low in lows for high in highs if high - low >= least]
    return wide or [slice(max(0, count - least), count)]


def fit_power_law(
    dilations: np.ndarray,
    modulus: np.ndarray,
    covariance: np.ndarray,
    ranges: list[slice],
    straightest: bool = False,
) -> PowerLaw | None:
    """The law over whichever of `ranges` fixes the depth best, its misfit counted.

    `straightest` takes Martelet's rule instead, the least misfit, among the ranges that fix it.
    `modulus` is `|W| / a^γ`, and `covariance` that of its logarithm. None if no depth fits.
    """
    covariance = covariance + ROUNDING**2 * np.eye(len(dilations))
    level, variance = np.log(modulus), np.diag(covariance)
    weights = np.zeros((len(ranges), len(level)))
    for row, used in zip(weights, ranges):
        row[used] = 1 / variance[used]
    weights /= weights.sum(axis=1, keepdims=True)

    # A scan of trial depths, as in the papers, narrowed three times around the best.
    bounds = np.log([dilations[0] / _BELOW_FINEST, dilations[-1] * _ABOVE_WIDEST])
    middle, half = np.full(len(ranges), bounds.mean()), np.ptp(bounds) / 2
    for count in (_TRIAL_DEPTHS, *_FINER_SCANS):
        trials = middle[:, None] + np.linspace(-half, half, count)
        misfit = _lines(np.log(dilations + np.exp(trials)[..., None]), level, weights)[1]
        middle, half = trials[np.arange(len(ranges)), misfit.argmin(axis=1)], 2 * half / (count - 1)
    depth = np.exp(middle)
    reach = dilations + depth[:, None]
    slope, misfit = (part[:, 0] for part in _lines(np.log(reach)[:, None], level, weights))

    jacobian = np.stack([slope[:, None] * depth[:, None] / reach, -np.log(reach), reach**0], axis=2)
    root = np.sqrt(weights)
    gain = np.linalg.pinv(jacobian * root[..., None]) * root[:, None]
    passed = gain @ covariance
    errors = passed @ gain.transpose(0, 2, 1)
    expected = weights @ variance - np.einsum("rpn,rn,rnp->r", passed, weights, jacobian)
    excess = np.maximum(misfit / np.maximum(expected, _LEAST_EXPECTED * ROUNDING**2), 1)
    share = np.sqrt(errors[:, 0, 0] * excess)
    share[(middle <= bounds[0]) | (middle >= bounds[1]) | (slope >= 0)] = np.inf
    sure = share < _SURE_DEPTH_SD
    best = int((np.where(sure, misfit, np.inf) if straightest and sure.any() else share).argmin())
    if not np.isfinite(share[best]):
        return None
    # Low dilations alone look straight over any body. Carried up to two depths, a range must agree.
    top = min(max(np.searchsorted(dilations, 2 * depth[best]), ranges[best].stop), len(level))
    longer = [i for i, r in enumerate(ranges) if r.start == ranges[best].start and r.stop >= top]
    other = min(longer, key=lambda i: ranges[i].stop, default=best)
    drift = beyond(depth[other] - depth[best], 2 * depth[other] * np.sqrt(errors[other, 0, 0]))
    return PowerLaw(
        depth=float(depth[best]),
        depth_sd=float(np.hypot(depth[best] * share[best], drift)),
        power=float(-slope[best]),
        power_sd=float(np.sqrt(errors[best, 1, 1] * excess[best])),
        depth_per_power=float(depth[best] * errors[best, 0, 1] / errors[best, 1, 1]),
        used=ranges[best],
    )


def _lines(x: np.ndarray, y: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Slope and mean square misfit by range and trial; `x` is by range, trial and dilation."""
    column = weights[..., None]
    x, y = x - x @ column, (y - (weights @ y)[:, None])[:, None]
    slope = (x * y) @ column / (x**2 @ column)
    return slope[..., 0], ((y - slope * x) ** 2 @ column)[..., 0]
