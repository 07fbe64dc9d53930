"""A smooth depth surface through scattered sources, with its uncertainty.

1. Each source is compared with a plane through its neighbours, and outliers lose their weight.
2. The rest are averaged in small blocks, so that a crowd along one dyke does not hide the next.
3. Each place takes its depth from a plane through the nearest blocks, weighted by their
   errors and their distances. The weights fade to zero, so the surface has no seams.
   Cross-validation chooses how far they reach.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..runtime.cancelling import checkpoint
from .plane import as_pairs, group_means, nearest, round_length, tree_of, typical_hole

# Neighbours that judge a source, blocks under a plane, and places in memory at a time.
_PEERS, _BLOCKS, _BATCH = 16, 24, 20_000
_LEAST_ERROR, _UNKNOWN_ERROR = 0.01, 0.15  # as shares of the depth
_OUTLIER = 4.685  # standard deviations at which Tukey's weight reaches zero
_MAD_TO_SD = 1.4826  # for a normal variable
_UNSEEN_CHANGE = (
    0.1  # the share by which depth may change unseen, a typical hole away from any source
)
_LEAST_SIZE = 0.1  # as a share of the median depth
_REACH = 1.25  # typical holes: enough to close most, and little beyond the last source
_UNSEEN_SHARE = 0.5  # of the variance of the depths around, which a hole may hide as well
_LEAST_FOR_OUTLIERS = 5  # sources; among fewer, none can be outvoted
_ROUNDS = 4  # of weighing; trust settles in a few
_LEAST_SCATTER = 0.04  # as a share of the depth, or clean data would make outliers of ripples
_BLOCKS_PER_WIDTH = 4  # small enough that averaging blurs nothing that the planes keep
_LEAST_TO_VALIDATE = 30  # sources; fewer cannot tell the widths apart
_FOLDS = 5  # a fifth is held back at a time
_MOST_HELD = 2000  # sources in a fold, which bounds the time
_ONE_FOLD_FROM = 10_000  # sources, among which one fold is sample enough
_WIDTHS = (1, 2, 4, 8)  # to try, in typical holes
_FADE_BEYOND = 1.001  # so that the weights cannot all vanish
_DAMPING = 1.02  # of a slope: slight where the points cover an area
_LEAST_SPARE = 0.3  # share of the scatter that a plane cannot fit by chance
_MOST_RISE = 2.5  # deviations of the depths around


@dataclass(frozen=True, eq=False)
class _Points:
    place: np.ndarray
    depth: np.ndarray
    weight: np.ndarray


class Surface:
    """`depth_sd` may hold NaN. The surface is NaN beyond `max_distance` from any source."""

    def __init__(
        self,
        place: np.ndarray,
        depth: np.ndarray,
        depth_sd: np.ndarray,
        max_distance: float | None = None,
    ) -> None:
        self._least_size = max(_LEAST_SIZE * float(np.median(np.abs(depth))), 1e-3)
        self.hole = typical_hole(place) or 2 * float(self._size(depth).max())
        self.max_distance = max_distance or round_length(_REACH * self.hole)
        variance = self._variances(depth, depth_sd)
        trust, scatter = self._robust_weights(place, depth, variance)
        self.outliers = trust == 0

        kept = ~self.outliers
        sources = _Points(place[kept], depth[kept], (trust / (variance + scatter))[kept])
        self._sources = tree_of(sources.place)
        width = _best_width(sources, variance[kept], self.hole)
        self._smoother = _Smoother(sources, variance[kept], width)

    def at(self, places: np.ndarray) -> np.ndarray:
        """The depth and its standard deviation, along a new first axis; NaN for no-data."""
        flat = places.ravel()
        result = np.full((2, len(flat)), np.nan)
        known = np.flatnonzero(np.isfinite(flat))
        for first in range(0, len(known), _BATCH):
            checkpoint()
            batch = known[first : first + _BATCH]
            away, _ = self._sources.query(
                as_pairs(flat[batch]), distance_upper_bound=self.max_distance
            )
            if (near := np.isfinite(away)).any():
                result[:, batch[near]] = self._estimate(flat[batch[near]], away[near])
        return result.reshape(2, *places.shape)

    def _estimate(self, places: np.ndarray, away: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        depth, variance, depth_variance = self._smoother.at(places)
        unseen = (_UNSEEN_SHARE * depth_variance + (_UNSEEN_CHANGE * self._size(depth)) ** 2) * (
            away / self.hole
        ) ** 2
        return depth, np.sqrt(variance + unseen)

    def _size(self, depth: np.ndarray) -> np.ndarray:
        """The depth to which errors are in proportion, as sources may lie near the ground."""
        return np.maximum(np.abs(depth), self._least_size)

    def _variances(self, depth: np.ndarray, depth_sd: np.ndarray) -> np.ndarray:
        size, known = self._size(depth), depth_sd >= 0
        if not known.any():  # equal weights, or the surface would lean toward the shallow ones
            return np.full(len(depth), (_UNKNOWN_ERROR * np.median(size)) ** 2)
        stand_in = max(_UNKNOWN_ERROR, float(np.median(depth_sd[known] / size[known]))) * size
        return np.maximum(np.where(known, depth_sd, stand_in), _LEAST_ERROR * size) ** 2

    def _robust_weights(
        self, place: np.ndarray, depth: np.ndarray, variance: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Each source's trust from 0 to 1, and its neighbours' variance beyond their errors."""
        count = len(place)
        if count < _LEAST_FOR_OUTLIERS:
            return np.ones(count), np.zeros(count)
        batches = np.array_split(np.arange(count), -(-count // _BATCH))
        tree, found = tree_of(place), []
        for own in batches:
            checkpoint()
            found.append(nearest(tree, place[own], _PEERS + 1))
        distance, index = map(np.concatenate, zip(*found))
        others = index != np.arange(count)[:, None]
        closeness = others / (distance**2 + np.median(distance, axis=1, keepdims=True) ** 2 + 1e-6)
        # A source far from all others may well differ from them.
        remoteness = np.maximum(1, distance[:, 2] / self.hole) ** 2

        # Errors stay out of the first guess: a wrong depth often comes with a tiny one.
        expected = np.median(depth[index], axis=1)
        for _ in range(_ROUNDS):
            misfit, size = depth - expected, self._size(expected)
            usual = _MAD_TO_SD * np.median(np.abs(misfit / size)[index], axis=1) * size
            scatter = np.maximum(usual**2 - np.median(variance[index], axis=1), 0)
            tolerance = (
                np.maximum(np.maximum(usual, _LEAST_SCATTER * size) ** 2, variance) * remoteness
            )
            trust = np.maximum(1 - misfit**2 / (_OUTLIER**2 * tolerance), 0) ** 2
            points = _Points(place, depth, (trust + 1e-9) / (variance + scatter))
            for own in batches:
                checkpoint()
                expected[own] = _planes(points, index[own], closeness[own], place[own])[0]
        return (trust, scatter) if trust.any() else (np.ones(count), scatter)


class _Smoother:
    """Planes through block means, with detail down to about `width`."""

    def __init__(self, sources: _Points, variance: np.ndarray, width: float) -> None:
        self._blocks, self._variance = _in_blocks(sources, variance, width / _BLOCKS_PER_WIDTH)
        self._tree, self._width = tree_of(self._blocks.place), width

    def at(self, places: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The depth, the variance of a source about it, and that of the depths around."""
        distance, index = nearest(self._tree, places, _BLOCKS)
        closeness = _fading(distance, _BLOCKS) / (distance**2 + (self._width / 2) ** 2) ** 2
        depth, misfit, weight = _planes(self._blocks, index, closeness, places)
        # The sources' errors share a cause, such as a wrong shape, and do not average away.
        variance = (weight * (self._variance[index] + misfit**2)).sum(axis=1)
        depth_variance = (weight * (self._blocks.depth[index] - depth[:, None]) ** 2).sum(axis=1)
        return depth, variance, depth_variance


def _best_width(sources: _Points, variance: np.ndarray, hole: float) -> float:
    """The smoothing that best predicts sources held back: little for clean ones, more for noisy."""
    count = len(sources.place)
    if count < _LEAST_TO_VALIDATE:
        return hole
    # By place, so that the order of the rows does not matter.
    fold = np.argsort(np.lexsort((sources.place.imag, sources.place.real))) % max(
        _FOLDS, count // _MOST_HELD
    )
    widths, losses = hole * np.array(_WIDTHS), np.zeros(len(_WIDTHS))
    for held in (fold == number for number in range(_FOLDS if count < _ONE_FOLD_FROM else 1)):
        rest = _Points(sources.place[~held], sources.depth[~held], sources.weight[~held])
        for number, width in enumerate(widths):
            checkpoint()
            found = _Smoother(rest, variance[~held], width).at(sources.place[held])[0]
            losses[number] += np.abs(found - sources.depth[held]) @ np.sqrt(sources.weight[held])
    return float(widths[losses.argmin()])


def _fading(distance: np.ndarray, count: int) -> np.ndarray:
    """From 1 nearby to 0 at the last of `count` neighbours; all 1 if there are fewer."""
    if distance.shape[1] < count:
        return np.ones(distance.shape)
    return (1 - (distance / (_FADE_BEYOND * distance[:, -1:])) ** 2) ** 2


def _planes(
    points: _Points, index: np.ndarray, closeness: np.ndarray, places: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each place, a plane through its row of points: its depth, their misfits and weights."""
    weight = closeness * points.weight[index]
    weight /= weight.sum(axis=1, keepdims=True)
    depth, offset = points.depth[index], points.place[index] - places[:, None]
    mean, centre = (weight * depth).sum(axis=1), (weight * offset).sum(axis=1)
    offset -= centre[:, None]
    # Damped, as points in a row say nothing of the slope across it.
    spread = _DAMPING * (weight * (offset.real**2 + offset.imag**2)).sum(axis=1) + 1e-6
    skew = (weight * offset**2).sum(axis=1)
    trend = (weight * offset * (depth - mean[:, None])).sum(axis=1)
    slope = 2 * (spread * trend - skew * trend.conjugate()) / (spread**2 - np.abs(skew) ** 2)
    misfit = depth - mean[:, None] - (slope.conjugate()[:, None] * offset).real
    # A slope is followed as far as it explains the depths, and only a little beyond them.
    total = (weight * (depth - mean[:, None]) ** 2).sum(axis=1) + 1e-12
    # Any three points fit a plane.
    spare = np.maximum(1 - 3 * (weight**2).sum(axis=1), _LEAST_SPARE)
    explained = np.maximum(1 - (weight * misfit**2).sum(axis=1) / (spare * total), 0)
    rise = (slope.conjugate() * centre).real * explained
    limit = _MOST_RISE * np.sqrt(total)
    return mean - np.clip(rise, -limit, np.minimum(limit, np.abs(mean) / 2)), misfit, weight


def _in_blocks(points: _Points, variance: np.ndarray, side: float) -> tuple[_Points, np.ndarray]:
    """The weighted mean of the points in each square, and the variance of a point about it."""
    square = np.floor(points.place.real / side) + 1j * np.floor(points.place.imag / side)
    _, block = np.unique(square, return_inverse=True)
    total = np.bincount(block, points.weight)
    depth = np.bincount(block, points.weight * points.depth) / total
    spread = np.bincount(block, points.weight * (variance + (points.depth - depth[block]) ** 2))
    return _Points(group_means(block, points.place, points.weight), depth, total), spread / total
