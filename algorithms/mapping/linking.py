"""Joins sources on neighbouring lines into the traces of dykes, faults and contacts.

Each source takes at most one neighbour on each side. Links are made best first, among the pairs
that agree in depth, shape and strike, and that lie along that strike. Where sources are dense,
some lie in a row by chance, so each link and each chain is weighed against that.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincc

from ..runtime.cancelling import checkpoint
from ..source import BASEMENT_TEXTURE, Shape
from .plane import headings, long_axis, nearest, round_length, tree_of
from .source_table import SourceTable

_COMPACT = [shape.value for shape in Shape if shape.compact]
# Sources looked at and kept for each one, and sources in memory at a time.
_NEIGHBOURS, _CANDIDATES, _BATCH = 96, 10, 4_000
_DEPTH_SHARE, _SAME_INDEX = 0.3, 0.4  # by which neighbours may differ,
_ERRORS = 1.5  # and by this many standard deviations more
_STRIKE_CHANGE = math.radians(35)  # from one line to the next; more is another body
_OFF_STRIKE = math.radians(7)  # by which a step may leave the strike, as that has an error too
_SHARPEST_TURN = math.radians(45)  # of a trace; a sharper one has jumped to a crossing body
_DEAREST = 5.0  # the greatest cost of a link to a lone source, in strides
_STRIDES = 3.2  # the default gap, which passes two lines that missed the body
_MOST_LINES = 500  # measured for the spacing; a median needs no more
_PARALLEL = 0.1  # sine of the angle between lines of one family
_WANDER = 0.01  # of a line from its course, as a share of the distance along it
_STRIDE_QUANTILE = 0.4  # below the median, as missed lines only lengthen steps
_LEAST_SIZE = 0.3  # as a share of the median depth
_MOST_INDEX_SD = 0.5  # or a vague index would match every shape
_OTHER_INDEX = 0.7  # most of the step between two shapes, for sources that name none
_BEND_COST = 4  # a row at the limit of bending costs five times a straight one
_DEAREST_ROW = 4  # over the cheapest link; a true row costs about two
_IN_LINE = 0.1  # share of the sideways margin within which no source is better placed than another
_LIKELY = 0.4  # unrelated sources expected in as good a place, from which a link says nothing
_FALSE_SHARE = 0.2  # of the chains that are kept, if sources lay evenly; clusters make it more
_BETWEEN_CHECKS = 10_000  # links; a check for each would slow the loop


@dataclass(frozen=True, eq=False)
class Links:
    """For each source, a row of the others that it could join, best first."""

    other: np.ndarray
    step: np.ndarray  # to the other
    cost: np.ndarray  # infinite where there is none
    chance: np.ndarray  # unrelated sources expected as near, and as close to the strike


def link_sources(
    table: SourceTable,
    max_gap: float | None = None,
    spacing: float | None = None,
    progress: Callable[[float], None] = lambda _: None,
) -> tuple[list[np.ndarray], float]:
    """The rows of each chain of two or more sources, in order, and the longest gap allowed.

    `spacing` is that of the lines; by default `line_spacing` finds it from the table.
    """
    spacing = spacing or line_spacing(table)
    elongated = ~np.isin(table.shape, _COMPACT)
    texture, trending = table.body == BASEMENT_TEXTURE, np.isfinite(table.strike)
    if (texture & trending).any():  # a raster showed which parts of the basement are linear
        elongated &= trending | ~texture
    chains, gaps = [], []
    methods = sorted(set(table.method[elongated]))
    for done, method in enumerate(methods):  # merged layers hold each body once for each method
        rows = np.flatnonzero(elongated & (table.method == method))
        if len(rows) > 1:
            found, gap = _link(table.take(rows), max_gap, spacing)
            chains += [rows[chain] for chain in found]
            gaps.append(gap)
        progress((done + 1) / len(methods))
    return chains, max(gaps, default=max_gap or 0.0)


def line_spacing(table: SourceTable) -> float | None:
    """The usual distance between parallel lines, each known from its sources; None if unclear."""
    line = _codes(table.line_id)
    rows = np.flatnonzero((line >= 0) & ~np.isin(table.shape, _COMPACT))  # those lie off the line
    rows = rows[np.argsort(line[rows], kind="stable")]
    lines = np.split(table.place[rows], np.flatnonzero(np.diff(line[rows])) + 1)
    lines = [places for places in lines if len(places) > 1 and (places != places[0]).any()]
    centres, axes = np.array([p.mean() for p in lines]), np.array([long_axis(p) for p in lines])
    gaps = []
    for own in range(0, len(lines), len(lines) // _MOST_LINES + 1):
        checkpoint()
        aside = np.abs(((centres - centres[own]) / axes[own]).imag)
        parallel = np.abs((axes / axes[own]).imag) < _PARALLEL
        # A line in two pieces lies beside itself by no more than its own wandering.
        others = aside[parallel & (aside > _WANDER * np.abs(centres - centres[own]) + 1e-3)]
        gaps += [others.min()] if len(others) else []
    return float(np.median(gaps)) if gaps else None


def _link(
    table: SourceTable, max_gap: float | None, spacing: float | None
) -> tuple[list[np.ndarray], float]:
    along = headings(table.strike)
    links = _candidates(table, along, max_gap or math.inf, spacing or 0.0)
    if (unknown := np.isnan(along)).any():
        along = np.where(unknown, _strikes_from_rows(links), along)
        links = _candidates(table, along, max_gap or math.inf, spacing or 0.0)
    strides = np.abs(links.step[np.isfinite(links.cost[:, 0]), 0])
    if not len(strides):
        return [], max_gap or 0.0
    stride = float(np.quantile(strides, _STRIDE_QUANTILE))
    # Where few sources go on to the next line, most pairs are chance ones, and far too long.
    if spacing is None:
        closest = nearest(tree_of(table.place), table.place, 3)[0][:, -1]
        stride = min(stride, float(np.median(closest)) or stride)
    elif not spacing <= stride <= 2 * spacing:
        stride = spacing
    gap = max_gap or round_length(_STRIDES * stride)
    chains = _chains(table.place, links, gap, _DEAREST * (max_gap or stride))
    return _beyond_chance(chains, links), gap


def _codes(texts: np.ndarray) -> np.ndarray:
    """A number for each distinct text, and −1 for an empty one."""
    codes = {"": -1}
    return np.array([codes.setdefault(text, len(codes)) for text in texts])


def _differ(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    """Where two codes are both known, and not the same."""
    return (one != other) & (one >= 0) & (other >= 0)


def _candidates(table: SourceTable, along: np.ndarray, max_gap: float, spacing: float) -> Links:
    tree = tree_of(table.place)
    line, shape, reference = map(_codes, (table.line_id, table.shape, table.depth_ref))
    # Depths near or above the ground differ by large factors and small distances.
    size = np.maximum(table.depth, max(_LEAST_SIZE * float(np.median(np.abs(table.depth))), 1e-3))
    depth_sd = np.nan_to_num(table.depth_sd).clip(0, size)
    index_sd = np.nan_to_num(table.si_sd).clip(0, _MOST_INDEX_SD)
    batches = []
    for first in range(0, len(table), _BATCH):
        checkpoint()
        own = np.arange(first, min(first + _BATCH, len(table)))[:, None]
        length, other = nearest(tree, table.place[own[:, 0]], _NEIGHBOURS)
        step = table.place[other] - table.place[own]

        slack = _DEPTH_SHARE * np.minimum(size[own], size[other])
        slack += _ERRORS * np.hypot(depth_sd[own], depth_sd[other])
        depths = np.abs(table.depth[other] - table.depth[own]) / slack
        strikes, aside = _strike_misfits(along[own], along[other], step)
        margin = slack + math.tan(_OFF_STRIKE) * length
        indices = np.abs(table.si[own] - table.si[other])
        doubt = _ERRORS * np.hypot(index_sd[own], index_sd[other])
        named = (shape[own] >= 0) & (shape[other] >= 0)
        alike = np.where(named, shape[own] == shape[other], ~(indices > _OTHER_INDEX))
        alike &= ~_differ(reference[own], reference[other])
        agreeing = (
            (alike | (indices < _SAME_INDEX + doubt))
            & ((line[own] != line[other]) | (line[own] < 0))
            & (length > 0)
            & (np.maximum(depths, strikes) <= 1)
        )
        density = agreeing.sum(1, keepdims=True) / (np.pi * length[:, -1:] ** 2 + 1e-9)
        chance = density * 2 * np.maximum(aside, _IN_LINE * margin) * np.maximum(length, spacing)
        aside /= margin
        allowed = agreeing & (length <= max_gap) & (aside <= 1) & (chance < _LIKELY)
        cost = np.where(allowed, length * (1 + depths + strikes**2 + 2 * aside**2 + ~alike), np.inf)
        best = np.argsort(cost, axis=1, kind="stable")[:, :_CANDIDATES]
        batches.append([np.take_along_axis(each, best, 1) for each in (other, step, cost, chance)])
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
        total = (cost[:, :, None] + cost[:, None, :]) * (1 + _BEND_COST * bend**2)
        total = np.where(bend < 1, total, np.inf).reshape(len(step), -1)
        rows, best = np.arange(len(step)), total.argmin(axis=1)
        ahead, behind = np.divmod(best, step.shape[1])
        strike = np.exp(1j * np.angle(step[rows, ahead] - step[rows, behind]))
        # At the end of a trace, the nearest row is a false one that reaches much farther.
        near = total[rows, best] < _DEAREST_ROW * cost[:, 0]
        strikes.append(np.where(near, strike, np.nan))
    return np.concatenate(strikes)


def _chains(places: np.ndarray, links: Links, max_gap: float, dearest: float) -> list[np.ndarray]:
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

    cheap = int((links.cost[starts, columns] <= dearest).sum())
    pairs = zip(starts[order].tolist(), links.other[starts, columns][order].tolist())
    for count, (one, other) in enumerate(pairs):
        if not count % _BETWEEN_CHECKS:
            checkpoint()
        # A long step that fits badly is likely chance, unless there is a trace at both its ends.
        if count >= cheap and not (joined[one] and joined[other]):
            continue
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


def _beyond_chance(chains: list[np.ndarray], links: Links) -> list[np.ndarray]:
    """Fisher's test joins the chances of a chain's links. Any source could have begun a false
    chain, and the rule of Benjamini and Hochberg (1995, Journal of the Royal Statistical Society
    B 57) keeps the share of those small."""

    def chance(own: np.ndarray, other: np.ndarray) -> np.ndarray:
        listed = (links.other[own] == other[:, None]) & np.isfinite(links.cost[own])
        return np.where(listed, links.chance[own], 1).min(1)

    tails = []
    for chain in chains:
        checkpoint()
        chances = np.minimum(chance(chain[:-1], chain[1:]), chance(chain[1:], chain[:-1]))
        tails.append(gammaincc(len(chances), -np.log(chances + 1e-300).sum()))
    ranked = np.sort(tails)
    passing = ranked * len(links.cost) <= _FALSE_SHARE * np.arange(1, len(ranked) + 1)
    return [chain for chain, tail in zip(chains, tails) if tail <= ranked[passing].max(initial=-1)]
