"""Rows of a table that follow each other along lines, and operations along those lines."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from scipy import sparse


class Chains:
    """The first `sizes[0]` rows are one chain, the next `sizes[1]` another, and so on."""

    def __init__(self, sizes: np.ndarray) -> None:
        self.sizes = np.asarray(sizes, int)
        self.last = np.cumsum(self.sizes) - 1
        self.first = self.last - self.sizes + 1
        self.number = np.repeat(np.arange(len(self.sizes)), self.sizes)  # of each row's chain
        self._means: dict[int, sparse.csr_matrix] = {}

    @classmethod
    def of_runs(cls, number: np.ndarray) -> Chains:
        """A chain for each run of equal numbers."""
        starts = np.flatnonzero(np.diff(number, prepend=np.nan))
        return cls(np.diff(starts, append=len(number)))

    def __len__(self) -> int:
        return len(self.sizes)

    def shifted(self, by: int) -> np.ndarray:
        """The row so many farther along each row's chain, or else that chain's end."""
        rows = np.arange(len(self.number)) + by
        return rows.clip(self.first[self.number], self.last[self.number])

    @cached_property
    def _sides(self) -> tuple[np.ndarray, np.ndarray]:
        return self.shifted(-1), self.shifted(1)

    def sums(self, values: np.ndarray) -> np.ndarray:
        return np.bincount(self.number, values, len(self))

    def distances(self, steps: np.ndarray) -> np.ndarray:
        """Along each chain from its first row, given each row's step from the one before."""
        total = np.cumsum(steps)
        return total - total[self.first][self.number]

    def steps(self, place: np.ndarray) -> np.ndarray:
        return place - place[self._sides[0]]

    def tangents(self, place: np.ndarray) -> np.ndarray:
        chord = place[self._sides[1]] - place[self._sides[0]] + 1e-12
        return chord / np.abs(chord)

    def means(self, values: np.ndarray, reach: int) -> np.ndarray:
        """With weights that fall evenly to 0 at `reach` rows. Past its ends a chain is 0."""
        if reach not in self._means:
            lags, rows = np.arange(1 - reach, reach), np.arange(len(self.number))[:, None]
            others = rows + lags
            held = (others >= self.first[self.number, None]) & (
                others <= self.last[self.number, None]
            )
            weights = np.broadcast_to((reach - np.abs(lags)) / reach**2, held.shape)[held]
            starts = np.append(0, np.cumsum(held.sum(axis=1)))
            self._means[reach] = sparse.csr_matrix(
                (weights.astype(np.float32), others[held], starts), (len(rows), len(rows))
            )
        return self._means[reach] @ values

    def weighted_means(self, values: np.ndarray, weight: np.ndarray, reach: int) -> np.ndarray:
        return self.means(values * weight, reach) / self.means(weight, reach)

    def smoothed(self, place: np.ndarray, passes: int) -> np.ndarray:
        """A path without its jitter. What smoothing takes from a bend is smoothed and put back."""
        before, after = self._sides
        inner = (after - before == 2) / 4

        def blurred(values: np.ndarray) -> np.ndarray:
            for _ in range(passes):
                values = values + inner * (values[before] + values[after] - 2 * values)
            return values

        once = blurred(place)
        return once + blurred(place - once)

    def medians(self, values: np.ndarray) -> np.ndarray:
        """Of each chain's values that are not NaN, and NaN if it has none."""
        ordered = values[np.lexsort((values, self.number))]
        count = self.sums(np.isfinite(values)).astype(int)
        low, high = self.first + np.maximum(count - 1, 0) // 2, self.first + count // 2
        return (ordered[low] + ordered[high]) / 2
