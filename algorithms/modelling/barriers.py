"""Keeps a fit's polygons valid: none crosses itself, enters another, or rises from the ground.

A logarithmic barrier pushes back where a gap has closed to a small share of its first width. What
the starting model has touching or overlapping is left free.
"""

from __future__ import annotations

from itertools import combinations

import numpy as np

from .polygons import TOUCHING, crossings, nearest_on_edges, overlap, signed_area
from .unknowns import Unknowns

_ONSET = 0.25  # of the starting gap, or of the nearby depth if that is less
_BARRIER_WEIGHT = 3.0  # prior deviations for each factor e by which the gap closes further


class Barriers:
    def __init__(self, unknowns: Unknowns) -> None:
        self._unknowns, self._observations = unknowns, unknowns.observations
        rings, nodes = unknowns.rings, unknowns.nodes
        self._starts = starts = np.concatenate(rings)
        self._ends = ends = np.concatenate([np.roll(ring, -1) for ring in rings])
        owner = np.repeat(np.arange(len(rings)), [len(ring) for ring in rings])
        apart = np.ones((len(rings), len(rings)), bool)
        for a, b in combinations(range(len(rings)), 2):
            apart[a, b] = apart[b, a] = not overlap(nodes[rings[a]], nodes[rings[b]])
        gaps = abs(nearest_on_edges(nodes[starts], nodes[starts], nodes[ends])[1])
        self._apart = apart[np.ix_(owner, owner)]
        self._turning = [np.sign(signed_area(nodes[ring])) for ring in rings]
        scale = self._observations.ranges(nodes[starts]) + self._observations.readings[0].step
        watched = self._apart & (gaps > TOUCHING)
        self._onsets = _ONSET * np.minimum(gaps, scale[:, None]) * watched
        # A corner that rests on another body's edge, and is no corner of that body, may cross it.
        resting = (gaps <= TOUCHING) & (starts[:, None] != starts) & (starts[:, None] != ends)
        after = np.concatenate([np.roll(np.flatnonzero(owner == n), -1) for n in range(len(rings))])
        resting = (resting | resting[after]) & (owner[:, None] != owner)
        self._apart &= ~(resting | resting.T)
        cover = self._covers(nodes)[0]
        self._cover_onsets = _ONSET * np.minimum(cover, np.tile(scale, 2)) * (cover > TOUCHING)
        self._least_cover = np.where(cover > TOUCHING, 2 * TOUCHING, -np.inf)
        self._least_cover = np.minimum(self._least_cover, cover / 2)

    def _covers(self, nodes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each corner's depth, then each edge's least; and the share of the edge there."""
        starts, ends = nodes[self._starts], nodes[self._ends]
        least, shares = self._observations.least_cover(starts, ends)
        return np.append(self._observations.depths(starts), least), np.append(0 * shares, shares)

    def offenders(self, nodes: np.ndarray) -> np.ndarray:
        """The nodes that make the model invalid."""
        crossed = (crossings(nodes[self._starts], nodes[self._ends]) & self._apart).any(axis=1)
        corner, edge = np.split(self._covers(nodes)[0] < self._least_cover, 2)
        found = [self._starts[crossed | corner | edge], self._ends[crossed | edge]]
        rings = self._unknowns.rings
        found += [r for r, way in zip(rings, self._turning) if signed_area(nodes[r]) * way <= 0]
        firsts = np.cumsum([0, *map(len, rings[:-1])])
        near = np.triu(self._wholly_apart(firsts), 1)
        for along in (nodes[self._starts].real, nodes[self._starts].imag):
            low, high = np.minimum.reduceat(along, firsts), np.maximum.reduceat(along, firsts)
            near &= (low[:, None] < high) & (low < high[:, None])
        for a, b in zip(*np.nonzero(near)):
            if overlap(nodes[rings[a]], nodes[rings[b]]):  # a small body can leap into a large one
                found += [rings[a], rings[b]]
        return np.unique(np.concatenate(found))

    def _wholly_apart(self, firsts: np.ndarray) -> np.ndarray:
        """For each pair of bodies."""
        rows = np.logical_and.reduceat(self._apart, firsts, axis=0)
        return np.logical_and.reduceat(rows, firsts, axis=1)

    def penalties(self, nodes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Residuals to be squared, and their derivatives by each node's x + i z."""
        starts, ends = self._starts, self._ends
        shares, steps = nearest_on_edges(nodes[starts], nodes[starts], nodes[ends])
        corner, edge = near = np.nonzero(abs(steps) < self._onsets)
        gaps = np.maximum(abs(steps[near]), 1e-9)
        covers, along = self._covers(nodes)
        low = np.flatnonzero((covers < self._cover_onsets) & (self._cover_onsets > 0))
        covers = np.maximum(covers[low], 1e-9)

        gradients = np.zeros((len(gaps) + len(low), len(nodes)), complex)
        first, second = np.split(np.arange(len(gradients)), [len(gaps)])
        away = steps[near] / gaps**2
        np.add.at(gradients, (first, starts[corner]), -away)
        for rows, edges, share, push in (
            (first, edge, shares[near], away),
            (second, low % len(starts), along[low], 1j / covers),
        ):
            np.add.at(gradients, (rows, starts[edges]), (1 - share) * push)
            np.add.at(gradients, (rows, ends[edges]), share * push)
        closed = np.append(self._onsets[near] / gaps, self._cover_onsets[low] / covers)
        return _BARRIER_WEIGHT * np.log(closed), _BARRIER_WEIGHT * gradients
