"""Small tools for points east + i north."""

from __future__ import annotations

import numpy as np
from scipy.spatial import Delaunay, cKDTree

from ..runtime.cancelling import checkpoint

_MOST_TRIANGULATED = 50_000  # points; more would keep a user from cancelling
_NARROW = 0.02  # width over length of a cloud too thin to triangulate


def as_pairs(places: np.ndarray) -> np.ndarray:
    return np.column_stack([places.real, places.imag])


def tree_of(places: np.ndarray) -> cKDTree:
    return cKDTree(as_pairs(places))


def nearest(tree: cKDTree, places: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    """Distances to the nearest `count` points of `tree` and their indices, a row for each place."""
    distance, index = tree.query(as_pairs(places), min(count, tree.n))
    return distance.reshape(len(places), -1), index.reshape(len(places), -1)


def long_axis(places: np.ndarray) -> complex:
    """A unit step along the points' greatest extent: toward east, or north if that is nearer."""
    axis = complex(np.exp(0.5j * np.angle(np.sum((places - places.mean()) ** 2))))
    return axis if axis.real + axis.imag > 0 else -axis


def headings(azimuths: np.ndarray) -> np.ndarray:
    """Unit steps toward `azimuths`; NaN where those are."""
    angles = np.radians(azimuths)
    return np.sin(angles) + 1j * np.cos(angles)


def round_length(length: float) -> float:
    """A length that the program chose, to two digits, so that users can type it again."""
    return float(f"{length:.2g}")


def group_means(
    group: np.ndarray, places: np.ndarray, weights: np.ndarray | float = 1.0
) -> np.ndarray:
    """The weighted centre of each group; groups are numbered from 0 with none missing."""
    weights = np.broadcast_to(weights, places.shape)
    east, north = (np.bincount(group, axis * weights) for axis in (places.real, places.imag))
    return (east + 1j * north) / np.bincount(group, weights)


def typical_hole(place: np.ndarray, share: float = 0.5) -> float:
    """The distance across the empty ground between points, which `share` of the holes stay within.

    0 if all are at one place.
    """
    place = np.unique(place.round(2))
    if len(place) < 2:
        return 0.0
    spacing = float(np.median(nearest(tree_of(place), place, 2)[0][:, 1]))
    spread = np.linalg.svd(as_pairs(place - place.mean()), compute_uv=False)
    if len(place) < 4 or spread[1] < _NARROW * spread[0]:  # along one line
        return 2 * spacing
    checkpoint()
    # A triangulation cannot be cancelled, so a large survey is judged by its middle.
    place = place[np.argsort(np.abs(place - place.mean()))[:_MOST_TRIANGULATED]]
    corners = place[Delaunay(as_pairs(place), qhull_options="QJ").simplices]
    return float(np.quantile(np.abs(corners - np.roll(corners, 1, axis=1)).max(axis=1), share))
