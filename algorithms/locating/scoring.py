"""The one score of a candidate source, and the two ways in which a better one replaces it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

_NEAR = 0.7  # sizes beyond a body's sides, within which a second one makes no anomaly of its own
_ALIKE = 3.0  # the ratio of sizes from which one body can be told within another
_WAVELET_REACH = 8.0  # dilations
_LEFT = 0.5  # share of a coefficient

Candidate = TypeVar("Candidate")


class Footprint(NamedTuple):
    """Where an anomaly lies on the line, in metres."""

    distance: float
    size: float  # the length over which it changes: about the depth of a narrow body
    half_width: float = 0.0
    sign: float = 0.0  # of a high or a low

    @property
    def reach(self) -> float:
        return self.half_width + _NEAR * self.size

    def covers(self, distance: float) -> bool:
        return abs(distance - self.distance) < self.reach

    def is_alike(self, size: float) -> bool:
        return 1 / _ALIKE < self.size / size < _ALIKE

    def overlaps(self, other: Footprint) -> bool:
        """Whether the two are one body."""
        near = self.covers(other.distance) or other.covers(self.distance)
        return near and self.is_alike(other.size) and self.sign * other.sign >= 0

    def is_explained(self, x: np.ndarray, data: np.ndarray, model: Callable) -> bool:
        """Whether a model makes most of the data's wavelet coefficient here.

        `model` gives its field at a slice of the samples `x`.
        """
        dilation = (self.size + self.half_width) / 2
        ends = self.distance + _WAVELET_REACH * dilation * np.array([-1, 1])
        span = slice(*np.searchsorted(x, ends))
        u = (x[span] - self.distance) / dilation
        if len(u) < 4:
            return False
        wavelet, trend = (u - 1j) ** -3, np.linalg.qr(np.vander(u, 2))[0]
        wavelet -= trend @ (trend.T @ wavelet)  # blind to a regional, even near an end
        return bool(abs(wavelet @ (data[span] - model(span))) < _LEFT * abs(wavelet @ data[span]))


def best_first(
    candidates: Sequence[Candidate],
    scores: Sequence[float],
    footprints: Sequence[Footprint],
) -> list[list[Candidate]]:
    """A group for each body, in order along the line: its best, then those it replaces."""
    distance, size, half_width, _ = np.reshape(footprints, (-1, 4)).T
    reach = half_width + _NEAR * size
    groups: dict[int, list[Candidate]] = {}
    kept = np.zeros(len(candidates), bool)
    for own in np.argsort(-np.asarray(scores), kind="stable").tolist():
        gap = np.abs(distance - distance[own])
        near = np.flatnonzero(kept & (gap < np.maximum(reach, reach[own])))
        same = [n for n in near[np.argsort(gap[near])] if footprints[own].overlaps(footprints[n])]
        kept[own] = not same
        groups.setdefault(same[0] if same else own, []).append(candidates[own])
    return [groups[n] for n in sorted(groups, key=lambda n: distance[n])]
