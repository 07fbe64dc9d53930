"""Many places at once, as a record of arrays of one length."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import TypeVar

import numpy as np
from scipy.spatial import cKDTree

from ..mapping.plane import as_pairs
from ..runtime.cancelling import checkpoint

Columns = dict[str, np.ndarray]
"""The fields of a layer, by name."""

_Table = TypeVar("_Table", bound="Frames")


@dataclass(frozen=True, eq=False)
class Frames:
    """Lengths are in the grid's cells."""

    place: np.ndarray  # column + i row
    across: np.ndarray  # a unit vector at a right angle to the strike
    scale: np.ndarray  # the depth, or the data's resolution where that is coarser

    def __len__(self) -> int:
        return len(self.place)

    def take(self: _Table, rows: np.ndarray | slice) -> _Table:
        return type(self)(*(getattr(self, field.name)[rows] for field in fields(self)))

    @classmethod
    def joined(cls: type[_Table], parts: Sequence[_Table]) -> _Table:
        return cls(*(np.concatenate([getattr(p, f.name) for p in parts]) for f in fields(cls)))


def neighbours(
    of: Frames, among: Frames, count: int, reach: float, finer: float = 1.0
) -> np.ndarray:
    """For each frame, the nearest others within `reach` of its scales, or else −1.

    They may be about an octave coarser, or so many octaves `finer`.
    """
    found = np.full((len(of), count), -1)
    octave, others = np.floor(np.log2(of.scale)), np.log2(among.scale)
    for number in np.unique(octave):
        checkpoint()
        own = np.flatnonzero(octave == number)
        alike = np.flatnonzero((others > number - finer) & (others < number + 2))
        if len(alike):
            tree = cKDTree(as_pairs(among.place[alike]), balanced_tree=False, compact_nodes=False)
            farthest = reach * 2 ** (number + 1)
            gap, nearest = tree.query(as_pairs(of.place[own]), count, distance_upper_bound=farthest)
            near = gap.reshape(len(own), count) < reach * of.scale[own, None]
            found[own] = np.where(near, np.append(alike, -1)[nearest.reshape(near.shape)], -1)
    return found


def neighbouring_pairs(frames: Frames, count: int, reach: float) -> tuple[np.ndarray, np.ndarray]:
    """Each pair of `neighbours` once, with the lower row first."""
    found = neighbours(frames, frames, count + 1, reach)
    one, column = np.nonzero((found >= 0) & (found != np.arange(len(frames))[:, None]))
    other = found[one, column]
    return np.divmod(
        np.unique(np.minimum(one, other) * len(frames) + np.maximum(one, other)),
        max(len(frames), 1),
    )


def unsuppressed(score: np.ndarray, one: np.ndarray, other: np.ndarray) -> np.ndarray:
    """The rows that stay when, from the best down, each removes those that it is paired with."""
    ahead = score[one] >= score[other]
    winner, loser = np.where(ahead, one, other), np.where(ahead, other, one)
    order, kept = np.argsort(-score[winner], kind="stable"), [True] * len(score)
    for better, worse in zip(winner[order].tolist(), loser[order].tolist()):
        if kept[better]:
            kept[worse] = False
    return np.flatnonzero(kept)
