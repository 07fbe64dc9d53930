"""The gravity field that a basin's ground would have without it, from the basin's surroundings."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy import linalg, ndimage

from ..sampling.pyramid import double, halved, resampled

_PLATEAU = 0.05  # scatter of bare basement about a plane, as a share of the map's range
_CLEAR_LOW = 3.5  # scatters by which a low must sink to be a basin, and not light basement
_MOST_BLOCKS = 500  # of the surroundings, for kriging
_REACHES = (0.04, 0.08, 0.16, 0.32)  # of the basement's own anomalies, as shares of the map's size
_ROUGH_SHARE = 0.05  # of their variance that changes within a block


@dataclass(frozen=True, eq=False)
class Regional:
    values: np.ndarray
    sd: np.ndarray
    scatter: float  # of the surroundings about a plane
    reach: float  # in cells


def plateau(values: np.ndarray, known: np.ndarray) -> np.ndarray:
    """The plane that much of the map lies on and little lies above.

    A least-squares plane would sink into the basin, and tilt toward it if it lies to one side.
    """
    terms, levels = _terms(_places(values.shape)), np.where(known, values, 0)
    (places, heights), (corners, tops) = (_blocks(levels, known, most) for most in (1600, 50))
    design, corners = _terms(places), _terms(corners)
    chosen = np.array(list(combinations(range(len(tops)), design.shape[1])), int)
    fitted = np.linalg.lstsq(design, heights, rcond=None)[0]
    planes = [fitted]
    if len(chosen):
        chosen = chosen[np.abs(np.linalg.det(corners[chosen])) > 0.05]
        planes += list(np.linalg.solve(corners[chosen], tops[chosen][..., None])[..., 0])
    width = _PLATEAU * np.ptp(heights - design @ fitted) + 1e-12
    scores = []
    for some in np.array_split(np.array(planes), len(planes) // 500 + 1):
        above = ((heights - some @ design.T) / width).astype(np.float32)
        scores.append((1 / (1 + above * above) - (above > 2)).sum(axis=1))
    return terms @ planes[int(np.concatenate(scores).argmax())]


def basins(low: np.ndarray, known: np.ndarray, scatter: float) -> np.ndarray:
    """The lows that stand clear of the basement's own anomalies, out to where they fade."""
    labels, count = ndimage.label((low < -0.5 * scatter) & known)
    clear = np.zeros(count + 1, bool)
    clear[labels[low < -_CLEAR_LOW * scatter]] = True
    clear[0] = False
    return ndimage.maximum_filter(clear[labels], 2 * (max(low.shape) // 64) + 3)


def kriged_regional(values: np.ndarray, bare: np.ndarray) -> Regional:
    """A plane and smooth anomalies through the `bare` cells, carried under the rest."""
    places, heights = _blocks(np.where(bare, values, 0), bare, _MOST_BLOCKS)
    design = _terms(places)
    plane = np.linalg.lstsq(design, heights, rcond=None)[0]
    heights, everywhere = heights - design @ plane, _places(values.shape)
    trend = _terms(everywhere) @ plane
    scatter = 1.4826 * float(np.median(np.abs(values - trend)[bare])) + 1e-9

    def covariance(one: np.ndarray, other: np.ndarray, reach: float) -> np.ndarray:
        apart = np.linalg.norm(one[:, None] - other, axis=-1) / reach
        return (1 + apart) * np.exp(-apart) + 25 * _terms(one) @ _terms(other).T  # a free plane

    def fit(reach: float) -> tuple[float, float, float, np.ndarray]:
        matrix = covariance(places, places, reach) + _ROUGH_SHARE * np.eye(len(places))
        factor = linalg.cholesky(matrix, lower=True)
        variance = np.mean(linalg.solve_triangular(factor, heights, lower=True) ** 2) + 1e-18
        return (
            len(places) * np.log(variance) + 2 * np.log(factor.diagonal()).sum(),
            reach,
            variance,
            factor,
        )

    _, reach, variance, factor = min(map(fit, _REACHES), key=lambda found: found[0])
    shapes, lattice = [], everywhere
    while lattice[..., 0].size > 8 * _MOST_BLOCKS:
        shapes.append(lattice.shape)
        lattice = halved(lattice)
    flat = lattice.reshape(-1, lattice.shape[-1])
    shared = linalg.solve_triangular(factor, covariance(places, flat, reach), lower=True)
    left = 1 + _ROUGH_SHARE + 25 * (_terms(flat) ** 2).sum(axis=1) - (shared**2).sum(axis=0)
    mean = shared.T @ linalg.solve_triangular(factor, heights, lower=True)
    maps = np.c_[mean, np.sqrt(variance * left.clip(0))].reshape(*lattice.shape[:2], 2)
    for shape in reversed(shapes):
        maps = resampled(double, maps, shape)
    return Regional(trend + maps[..., 0], maps[..., 1], scatter, reach * max(values.shape))


def _places(shape: tuple[int, ...]) -> np.ndarray:
    """Of each cell along a last axis, from the middle and in units of the map's size."""
    axes = [(axis - axis.mean()) / max(shape) for axis in np.indices(shape)]
    return np.stack(axes[shape[0] == 1 :], axis=-1)


def _terms(places: np.ndarray) -> np.ndarray:
    return np.concatenate([np.ones((*places.shape[:-1], 1)), 2 * places], axis=-1)


def _blocks(values: np.ndarray, used: np.ndarray, most: int) -> tuple[np.ndarray, np.ndarray]:
    """The mean place and value of the `used` cells in each of at most `most` blocks."""
    sums = np.dstack([used, values, _places(values.shape) * used[..., None]])
    while np.count_nonzero(sums[..., 0]) > most:
        sums = halved(sums)
    sums = sums[sums[..., 0] >= 0.2 * sums[..., 0].max()]
    return sums[:, 2:] / sums[:, :1], sums[:, 1] / sums[:, 0]
