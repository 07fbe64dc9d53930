"""Joins sources on neighbouring lines into the traces of dykes, faults and contacts.

Each source takes at most one neighbour on each side. Links are made best first, among the pairs
that agree in depth, shape and strike, and that lie along that strike.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..cancelling import checkpoint
from ..source import Shape
from .plane import headings, nearest, round_length, tree_of
from .table import SourceTable

_NEIGHBOURS, _CANDIDATES, _BATCH = 96, 10, 4_000
_DEPTH_RATIO, _MOST_DEPTH_RATIO = 1.3, 1.8  # the first is widened by the errors, up to the second
_STRIKE_CHANGE = math.radians(35)
_OFF_STRIKE = math.radians(12)
_SHARPEST_TURN = math.radians(45)
_STRIDES = 3.2  # the default gap, which passes two lines that missed the body


@dataclass(frozen=True, eq=False)
class Links:
    """For each source, a row of the others that it could join, best first."""

    other: np.ndarray
    step: np.ndarray  # to the other
    cost: np.ndarray  # infinite where there is none


def link_sources(
    table: SourceTable,
    max_gap: float | None = None,
    progress: Callable[[float], None] = lambda _: None,
) -> tuple[list[np.ndarray], float]:
    """The rows of each chain of two or more sources, in order, and the longest gap allowed."""
    compact = [shape.value for shape in Shape if shape.compact]
    elongated = ~np.isin(table.shape, compact)
    chains, gaps = [], []
    methods = sorted(set(table.method[elongated]))
    for done, method in enumerate(methods):  # merged layers hold each body once for each method
        rows = np.flatnonzero(elongated & (table.method == method))
        if len(rows) > 1:
            found, gap = _link(table.take(rows), max_gap)
            chains += [rows[chain] for chain in found]
            gaps.append(gap)
        progress((done + 1) / len(methods))
    return chains, max(gaps, default=max_gap or 0.0)


def _link(table: SourceTable, max_gap: float | None) -> tuple[list[np.ndarray], float]:
    along = headings(table.strike)
    links = _candidates(table, along, max_gap or math.inf)
    if (unknown := np.isnan(along)).any():
        along = np.where(unknown, _strikes_from_rows(links), along)
        links = _candidates(table, along, max_gap or math.inf)
    strides = np.abs(links.step[np.isfinite(links.cost[:, 0]), 0])
    if not len(strides):
        return [], max_gap or 0.0
    # Chance pairs are long, so the lower half tells the lines' spacing best.
    gap = max_gap or round_length(_STRIDES * float(np.quantile(strides, 0.4)))
    return _chains(table.place, links, gap), gap


def _codes(texts: np.ndarray) -> np.ndarray:
    """A number for each distinct text, and −1 for an empty one."""
    codes = {"": -1}
    return np.array([codes.setdefault(text, len(codes)) for text in texts])


def _candidates(table: SourceTable, along: np.ndarray, max_gap: float) -> Links:
    tree = tree_of(table.place)
    line, shape, reference = map(_codes, (table.line_id, table.shape, table.depth_ref))
    # Depths near or above the ground differ by large factors and small distances.
    size = np.maximum(table.depth, max(0.3 * float(np.median(np.abs(table.depth))), 1e-3))
    error = np.nan_to_num(table.depth_sd) / size
    batches = []
    for first in range(0, len(table), _BATCH):
        checkpoint()
        own = np.arange(first, min(first + _BATCH, len(table)))[:, None]
        length, other = nearest(tree, table.place[own[:, 0]], _NEIGHBOURS)
        step = table.place[other] - table.place[own]

        ratio = math.log(_DEPTH_RATIO) + np.hypot(error[own], error[other])
        depths = np.abs(np.log(size[other] / size[own])) / ratio.clip(0, np.log(_MOST_DEPTH_RATIO))
        strikes, aside = _strike_misfits(along[own], along[other], step)
        aside /= 0.3 * np.minimum(size[own], size[other]) + math.tan(_OFF_STRIKE) * length
        indices = np.abs(table.si[own] - table.si[other])
        unnamed = (shape[own] < 0) | (shape[other] < 0)
        alike = np.where(unnamed, ~(indices > 0.7), (shape[own] == shape[other]) | (indices < 0.4))
        allowed = (
            alike
            & ((reference[own] == reference[other]) | (reference[own] < 0) | (reference[other] < 0))
            & ((line[own] != line[other]) | (line[own] < 0))
            & (length > 0)
            & (length <= max_gap)
            & (np.maximum(np.maximum(depths, strikes), aside) <= 1)
        )
        cost = np.where(allowed, length * (1 + depths + strikes**2 + 2 * aside**2), np.inf)
        best = np.argsort(cost, axis=1, kind="stable")[:, :_CANDIDATES]
        batches.append([np.take_along_axis(each, best, 1) for each in (other, step, cost)])
    return Links(*map(np.concatenate, zip(*batches)))


def _strike_misfits(
    own: np.ndarray, other: np.ndarray, step: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """How far two strikes differ, as a share of the limit, and the step's metres across them."""
    own, other = np.nan_to_num(own) ** 2, np.nan_to_num(other) ** 2  # a strike has no sense
    change = np.abs(np.angle(own * other.conjugate() + 1e-12)) / 2
    mean = np.sqrt(own + other)  # the chord of an arc runs midway between its ends' strikes
    return change / _STRIKE_CHANGE, np.abs((step * mean.conjugate()).imag) / (np.abs(mean) + 1e-12)


def _strikes_from_rows(links: Links) -> np.ndarray:
    """The direction in which each source lies in a row with two others; NaN if in none."""
    strikes = []
    for first in range(0, len(links.cost), _BATCH):
        checkpoint()
        step, cost = links.step[first : first + _BATCH], links.cost[first : first + _BATCH]
        bend = np.abs(np.angle(-step[:, :, None] * step[:, None, :].conjugate())) / _STRIKE_CHANGE
        total = (cost[:, :, None] + cost[:, None, :]) * (1 + 4 * bend**2)
        total = np.where(bend < 1, total, np.inf).reshape(len(step), -1)
        rows, best = np.arange(len(step)), total.argmin(axis=1)
        ahead, behind = np.divmod(best, step.shape[1])
        strike = np.exp(1j * np.angle(step[rows, ahead] - step[rows, behind]))
        # At the end of a trace, the nearest row is a false one that reaches much farther.
        near = total[rows, best] < 4 * cost[:, 0]
        strikes.append(np.where(near, strike, np.nan))
    return np.concatenate(strikes)


def _chains(places: np.ndarray, links: Links, max_gap: float) -> list[np.ndarray]:
    starts, columns = np.nonzero(np.isfinite(links.cost) & (np.abs(links.step) <= max_gap))
    order = np.argsort(links.cost[starts, columns], kind="stable")
    points: list[complex] = places.tolist()
    joined: list[list[int]] = [[] for _ in points]
    far_end = list(range(len(points)))  # of the chain that each source is an end of

    def is_open(own: int, toward: int) -> bool:
        if len(joined[own]) != 1:
            return not joined[own]
        behind, ahead = points[own] - points[joined[own][0]], points[toward] - points[own]
        return (ahead * behind.conjugate()).real > math.cos(_SHARPEST_TURN) * abs(ahead * behind)

    pairs = zip(starts[order].tolist(), links.other[starts, columns][order].tolist())
    for count, (one, other) in enumerate(pairs):
        if not count % 10_000:
            checkpoint()
        if far_end[one] != other and is_open(one, other) and is_open(other, one):
            joined[one].append(other)
            joined[other].append(one)
            first, last = far_end[one], far_end[other]
            far_end[first], far_end[last] = last, first

    chains = []
    for first, neighbours in enumerate(joined):
        if len(neighbours) == 1 and first < far_end[first]:
            chain = [first, neighbours[0]]
            while len(joined[chain[-1]]) == 2:
                chain.append(sum(joined[chain[-1]]) - chain[-2])
            chord = points[chain[-1]] - points[first]
            chains.append(np.array(chain if chord.real + chord.imag > 0 else chain[::-1]))
    return chains
