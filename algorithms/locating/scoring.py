"""The one score of a candidate source, and the two ways in which a better one replaces it."""

from __future__ import annotations

from bisect import bisect, insort
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

_NEAR = 0.7  # sizes beyond a body's sides, within which a second one makes no anomaly of its own
_ALIKE = 3.0  # the ratio of sizes from which one body can be told within another
_WIDEST = 40.0  # times its own reach: no body that is alike in size reaches farther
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
        alike = self.is_alike(other.size) and self.sign * other.sign >= 0
        return alike and (self.covers(other.distance) or other.covers(self.distance))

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
    reach = max((each.reach for each in footprints), default=0.0)
    groups: dict[int, list[Candidate]] = {}
    kept: list[tuple[float, int]] = []  # in order along the line
    for own in np.argsort(-np.asarray(scores), kind="stable").tolist():
        here = footprints[own]
        farthest = min(reach, _WIDEST * here.reach)
        first, last = (bisect(kept, (here.distance + side * farthest, 0)) for side in (-1, 1))
        same = [n for _, n in kept[first:last] if here.overlaps(footprints[n])]
        if not same:
            insort(kept, (here.distance, own))
        best = min(same, key=lambda n: abs(footprints[n].distance - here.distance), default=own)
        groups.setdefault(best, []).append(candidates[own])
    return [groups[number] for _, number in kept]
