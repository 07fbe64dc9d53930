"""Where the cover may thin to nothing, as far as the shape of the gravity map can tell."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy import ndimage
from scipy.spatial import ConvexHull

from ...sampling.pyramid import halved

_PLATEAU = 0.05  # scatter of bare basement about a plane, as a share of the map's range
_CLEAR_LOW = 3.5  # scatters by which a low must sink to be a basin, and not light basement
MOST_BARE_SITES = 48
# A plateau is as likely bare basement as a terrace of cover when it is this share of the data, and
# the low is so many times its scatter. A line runs level by chance far more often than a map.
_EVEN_SHARE, _EVEN_CLARITY, _EVEN_ON_A_LINE = 0.4, 18.0, 45.0
_CLEAREST = 2.0  # times those: a small patch proves nothing, however flat it is
_CHANCE_NODES = 3  # so many lie on some plane anyway
# The data as likely span a basin as not when the low at their rim is this share of its mean.
_EVEN_RIM = 0.6
_POWER = 4.0  # the odds go as this power of each of those ratios


@dataclass(frozen=True, eq=False)
class Plateau:
    """Flat, high gravity around the lows."""

    mask: np.ndarray
    sites: np.ndarray  # rows and columns of some of its nodes, evenly spread
    probability: float  # that it is bare basement


def plateau_of(gravity: np.ndarray, known: np.ndarray) -> Plateau:
    low = gravity - _plateau(gravity, known)
    raised = low[known & (low >= -1e-9 * np.abs(low).max())]
    scatter = max(
        1.4826 * float(np.median(raised)) if len(raised) else 0, 0.005 * np.ptp(low[known])
    )
    labels, count = ndimage.label((low < -0.5 * scatter) & known)
    clear = np.zeros(count + 1, bool)
    clear[labels[low < -_CLEAR_LOW * scatter]] = True
    clear[0] = False
    mask = known & ~ndimage.maximum_filter(clear[labels], 2 * (max(low.shape) // 64) + 1)
    if not (mask.any() and clear.any()):
        return Plateau(mask, np.empty((2, 0)), 0.0)
    clarity = -low[known].min() / max(np.sqrt(np.mean(low[mask] ** 2)), scatter / 2)
    clarity /= _EVEN_ON_A_LINE if len(low) == 1 else _EVEN_CLARITY
    share = max(mask.sum() - _CHANCE_NODES, 0) / known.sum()
    odds = (min(clarity, _CLEAREST) * share / _EVEN_SHARE) ** _POWER
    nodes = np.array(np.nonzero(mask))
    sites = nodes[:, evenly_spread(nodes, MOST_BARE_SITES)]
    return Plateau(mask, sites, float(odds / (1 + odds)))


def envelope_of(gravity: np.ndarray, known: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The plane that leaves the least cover, and the rows and columns where it touches the data."""
    places = _places(gravity.shape)
    size = np.ptp(gravity[known]) or 1.0
    some = np.flatnonzero(known)
    points = np.column_stack(
        [places.reshape(-1, places.shape[-1])[some], gravity.flat[some] / size]
    )
    middle = points[:, :-1].mean(axis=0)
    hull = ConvexHull(np.vstack([points, [*middle, points[:, -1].min() - 1]]), qhull_options="QJ")
    upper = hull.equations[:, -2] > 1e-6
    planes = -np.delete(hull.equations[upper], -2, axis=1) / hull.equations[upper, -2:-1]
    lowest = int((planes @ [*middle, 1]).argmin())
    touching = some[hull.simplices[upper][lowest].clip(None, len(some) - 1)]
    plane = size * (places @ planes[lowest, :-1] + planes[lowest, -1])
    return plane, np.array(np.unravel_index(touching, gravity.shape))


def spanning_probability(low: np.ndarray, known: np.ndarray) -> float:
    """That the data were laid out across a basin, from the `low` below their envelope."""
    reach = [min(size, 3) for size in known.shape]
    rim = known & ~ndimage.binary_erosion(ndimage.binary_fill_holes(known), np.ones(reach))
    ratio = low[rim].mean() / max(low[known].mean(), 1e-30)
    return float(1 / (1 + (ratio / _EVEN_RIM) ** (2 * _POWER)))


def evenly_spread(places: np.ndarray, most: int) -> np.ndarray:
    """The numbers of at most `most` columns of `places`, each the farthest from those before."""
    if places.shape[1] <= most:
        return np.arange(places.shape[1])
    points = places[1] + 1j * places[0]
    chosen = [int(np.abs(points - points.mean()).argmax())]
    distance = np.abs(points - points[chosen[0]])
    while len(chosen) < most and distance.any():
        chosen.append(int(distance.argmax()))
        distance = np.minimum(distance, np.abs(points - points[chosen[-1]]))
    return np.sort(chosen)


def fitted_plane(values: np.ndarray, known: np.ndarray) -> np.ndarray:
    terms = _terms(_places(values.shape))
    used = terms[known]
    return terms @ np.linalg.lstsq(used.T @ used, used.T @ values[known], rcond=None)[0]


def _plateau(values: np.ndarray, known: np.ndarray) -> np.ndarray:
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
