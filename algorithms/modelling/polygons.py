"""Plane geometry of a section. A polygon is an array of its corners, `x + i z`, in either order."""

from __future__ import annotations

import numpy as np

TOUCHING = 0.01  # metres within which two points are one; far above a map's rounding


def following(corners: np.ndarray) -> np.ndarray:
    """The end of the edge that starts at each corner."""
    return np.concatenate([corners[..., 1:], corners[..., :1]], axis=-1)


def signed_area(corners: np.ndarray) -> np.ndarray:
    """Positive if the corners run anticlockwise. They are on the last axis."""
    corners = corners - corners[..., :1]
    return (corners.conj() * following(corners)).imag.sum(axis=-1) / 2


def lean(corners: np.ndarray) -> np.ndarray:
    """Metres ahead for each metre down: the regression of x on depth over the polygon's area.

    That of a parallelogram with a level top is the lean of its sides, however wide it is.
    """
    a = corners - corners[..., :1]
    b = following(a)
    cross = (a.conj() * b).imag
    area = cross.sum(axis=-1) / 2
    centre = (cross * (a + b)).sum(axis=-1) / (6 * area)
    zz = (cross * (a.imag**2 + a.imag * b.imag + b.imag**2)).sum(axis=-1) / 12
    products = a.real * (2 * a.imag + b.imag) + b.real * (a.imag + 2 * b.imag)
    xz = (cross * products).sum(axis=-1) / 24
    return -(xz - area * centre.real * centre.imag) / (zz - area * centre.imag**2)


def outward_normals(corners: np.ndarray) -> np.ndarray:
    return np.exp(1j * np.angle(following(corners) - corners)) * -1j * np.sign(signed_area(corners))


def nearest_on_edges(
    points: np.ndarray, starts: np.ndarray, ends: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """For each point and edge: the share of the edge at its nearest place, and the step from
    there to the point."""
    along, offset = ends - starts, points[:, None] - starts
    share = ((offset * along.conj()).real / np.maximum(abs(along) ** 2, 1e-30)).clip(0, 1)
    return share, offset - share * along


def crossings(starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """For each pair of edges, whether they cross. Those that only touch do not."""
    turn = np.exp(-1j * np.angle(ends - starts))
    first, second = (((points[:, None] - starts) * turn).imag for points in (starts, ends))
    straddles = (first * second < 0) & (np.minimum(abs(first), abs(second)) > TOUCHING / 10)
    return straddles & straddles.T


def winding(corners: np.ndarray, points: np.ndarray) -> np.ndarray:
    """How often the outline runs anticlockwise around each point: 0 outside it."""
    rays = corners - points[:, None]
    return np.rint(np.angle(following(rays) * rays.conj()).sum(axis=1) / (2 * np.pi))


def _beside_edges(corners: np.ndarray, outward: float) -> np.ndarray:
    return (corners + following(corners)) / 2 + outward * outward_normals(corners)


def crosses_itself(corners: np.ndarray) -> bool:
    """A layer that pinches out to nothing does not."""
    if crossings(corners, following(corners)).any():
        return True
    probes = np.concatenate([_beside_edges(corners, side * TOUCHING / 10) for side in (-1, 1)])
    return not np.isin(winding(corners, probes), (0, np.sign(signed_area(corners)))).all()


def overlap(first: np.ndarray, second: np.ndarray) -> bool:
    """Whether they share any area. Neighbours along an edge do not."""
    for part in (np.real, np.imag):
        if part(first).min() >= part(second).max() or part(second).min() >= part(first).max():
            return False
    ends = np.append(following(first), following(second))
    if crossings(np.append(first, second), ends)[: len(first), len(first) :].any():
        return True
    pairs = ((first, second), (second, first))
    return any(winding(a, _beside_edges(b, -2 * TOUCHING)).any() for a, b in pairs)


def simplified(points: np.ndarray, most: int, tolerance: float = TOUCHING) -> np.ndarray:
    """Which points of a line to keep: at most `most`, by the method of Douglas and Peucker."""
    kept = [0, len(points) - 1]
    while len(kept) < most:
        part = (np.searchsorted(kept, np.arange(len(points)), "right") - 1).clip(0, len(kept) - 2)
        start, along = points[kept][part], np.diff(points[kept])[part]
        share = ((points - start) * along.conj()).real / np.maximum(abs(along) ** 2, 1e-30)
        misses = abs(points - start - share.clip(0, 1) * along)
        if misses.max() <= tolerance:
            break
        kept = sorted([*kept, int(misses.argmax())])
    return np.array(kept)


def without_repeats(corners: np.ndarray) -> np.ndarray:
    """Without the corners that repeat the one before, such as the last of a closed ring."""
    corners = corners[np.append(True, ~(abs(np.diff(corners)) <= TOUCHING))[: len(corners)]]
    closed = len(corners) > 1 and abs(corners[-1] - corners[0]) <= TOUCHING
    return corners[:-1] if closed else corners
