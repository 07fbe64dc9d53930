"""From the stations' estimates to traces: cut where a structure ends, and one to a structure."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from .chains import Chains
from .detection import Nodes
from .linking import link
from .networks import CONTACT
from .posterior import Estimates
from .table import neighbouring_pairs, neighbours

PROBABLE = 0.5  # a trace begins and ends at stations that are more probable
_WEAK, _MOST_FAVOUR = 0.25, 3.0  # quantile of the amplitudes, and the most that raises their odds
_BARELY = 0.55
OFF_THE_DATA = 0.7  # share of the cells around a station that hold data
_LONGEST_WEAK = 7  # stations that are less so, through which it still runs
_FEWEST_STATIONS = 4  # probable ones: about three depths
_SAME_STRIKE = np.cos(np.radians(30))
_FINER = 3.0  # octaves; a rough structure shows on several levels
_SUMMARY = 2.8  # the ratio of scales from which the finer trace is always kept
_OVERLAP = 0.55  # scales to the side of a better trace, beyond its width, that belong to it
_ARM, _BENT = 5, 2 * np.sin(np.radians(15))  # stations each way, for a bend of 30°
_BACK_TO_BACK, _BETWEEN_BENDS = np.radians(30), 4.0  # scales
_LONGEST_STEP = 0.95  # depths between the stations that are reported


def _credible(found: Estimates) -> np.ndarray:
    return (found.probability > PROBABLE) & (found.coverage > OFF_THE_DATA)


def traces_of(stations: Estimates, chains: Chains, bodies: Estimates) -> tuple[Estimates, Chains]:
    stations = replace(
        stations, place=chains.smoothed(stations.place, 2), probability=_favouring_strong(stations)
    )
    stations, chains = _probable_runs(stations, chains, _credible(stations))
    explained = _explained(stations, chains, bodies)
    stations = replace(stations, probability=stations.probability * ~explained)
    stations, chains = _probable_runs(stations, chains, _credible(stations))
    if len(stations):
        stations, chains = _cut_at_crossings(stations, chains)
    return _rejoined(stations, chains) if len(stations) else (stations, chains)


def _favouring_strong(stations: Estimates) -> np.ndarray:
    """Missing a strong anomaly costs more, so it needs lower odds to be drawn.

    It is never made more than barely probable, and so keeps its note and its grade.
    """
    probability = stations.probability
    if not (probable := probability > PROBABLE).any():
        return probability
    favour = np.clip(
        stations.amplitude / np.quantile(stations.amplitude[probable], _WEAK), 1, _MOST_FAVOUR
    )
    raised = favour * probability / (1 + (favour - 1) * probability)
    return np.maximum(probability, np.minimum(raised, _BARELY))


def kept_runs(stations: Estimates, chains: Chains, kept: np.ndarray) -> tuple[Estimates, Chains]:
    """The runs of `kept` stations, but for those of a single one."""
    runs = Chains.of_runs((chains.number + np.cumsum(~kept))[kept])
    long = runs.sizes > 1
    return stations.take(np.flatnonzero(kept)[long[runs.number]]), Chains(runs.sizes[long])


def _probable_runs(
    stations: Estimates, chains: Chains, probable: np.ndarray
) -> tuple[Estimates, Chains]:
    rows = np.flatnonzero(probable)
    broken = (np.diff(rows, prepend=0) > _LONGEST_WEAK + 1) | (
        np.diff(chains.number[rows], prepend=-1) > 0
    )
    runs = Chains.of_runs(np.cumsum(broken))
    first, last = (rows[end][runs.sizes >= _FEWEST_STATIONS] for end in (runs.first, runs.last))
    kept = Chains(last - first + 1)
    return stations.take(np.arange(len(kept.number)) + (first - kept.first)[kept.number]), kept


def _explained(stations: Estimates, chains: Chains, bodies: Estimates) -> np.ndarray:
    """Stations on a better trace, and those of a trace along the flank of a compact body."""
    score = chains.sums(stations.probability * stations.scale * stations.depth / stations.depth_sd)
    near = neighbours(stations, stations, 14, 2.0, finer=_FINER)
    one, column = np.nonzero((near >= 0) & (chains.number[near] != chains.number[:, None]))
    other = near[one, column]
    coarse = np.where(stations.scale[one] > stations.scale[other], one, other)
    apart = (stations.place[one] - stations.place[other]) / stations.across[coarse]
    scale, width = stations.scale[coarse], np.maximum(stations.width[one], stations.width[other])
    same = np.abs(apart.real) < np.maximum(_OVERLAP * scale, width / 2 + _OVERLAP * scale / 2)
    same &= np.abs(apart.imag) < _OVERLAP * scale
    same &= np.abs((stations.across[one] / stations.across[other]).real) > _SAME_STRIKE
    worse = np.where(score[chains.number[one]] < score[chains.number[other]], one, other)
    # A far coarser trace only sums up the fine ones that it runs among.
    worse = np.where(
        scale**2 > _SUMMARY * stations.scale[one] * stations.scale[other], coarse, worse
    )
    explained = np.bincount(worse[same], minlength=len(stations)) > 0

    body = neighbours(stations, bodies, 1, 3.0)[:, 0]
    on_flank = body >= 0
    closest = bodies.take(body[on_flank])
    on_flank[on_flank] = (
        np.abs(stations.place[on_flank] - closest.place) < closest.width / 2 + 1.5 * closest.scale
    )
    return explained | (chains.sums(on_flank | explained) > chains.sizes / 2)[chains.number]


def _cut_at_crossings(stations: Estimates, chains: Chains) -> tuple[Estimates, Chains]:
    """Where structures cross at a low angle, their crests run as two bends, back to back."""
    place = stations.place
    arms = [place[chains.shifted(by)] - place for by in (-_ARM, _ARM)]
    inward = sum(arm / np.maximum(np.abs(arm), 1e-9) for arm in arms)
    bent = np.flatnonzero((np.abs(inward) > _BENT) & (arms[0] != 0) & (arms[1] != 0))
    one, other = (
        bent[side] for side in neighbouring_pairs(stations.take(bent), 14, _BETWEEN_BENDS)
    )
    crossing = np.abs(np.angle(-inward[one] / inward[other])) < _BACK_TO_BACK
    crossing &= ((place[other] - place[one]) / inward[one]).real < 0
    crossing &= chains.number[one] != chains.number[other]
    cut = np.bincount(np.r_[one[crossing], other[crossing]], minlength=len(place)) > 0
    return kept_runs(stations, chains, ~cut)


def _rejoined(stations: Estimates, chains: Chains) -> tuple[Estimates, Chains]:
    """Joins the traces that continue each other, now that their places and kinds are surer."""
    contact, negative = stations.kind == CONTACT, stations.negative
    signs = np.column_stack([1 - negative, negative])
    kinds = np.hstack([signs * contact[:, None], signs * ~contact[:, None]])
    weight = np.maximum(stations.probability, 1e-3)
    nodes = Nodes(
        stations.place,
        stations.across,
        stations.scale,
        weight,
        kinds,
        weight,
    )
    order, chains = link(nodes, chains)
    stations = stations.take(order)
    return replace(stations, place=chains.smoothed(stations.place, 1)), chains


def subdivided(stations: Estimates, chains: Chains) -> tuple[Estimates, Chains]:
    """With stations added wherever two are more than a depth apart.

    Each has the estimates of the nearer one, and no more than an even chance inside a gap.
    """
    after = chains.shifted(1)
    step = stations.place[after] - stations.place
    depth = np.minimum(stations.depth, stations.depth[after])
    parts = Chains(np.maximum(np.ceil(np.abs(step) / (_LONGEST_STEP * depth)), 1))
    rows, after = parts.number, after[parts.number]
    share = (np.arange(len(rows)) - parts.first[rows]) / parts.sizes[rows]
    dense = stations.take(np.where(share > 0.5, after, rows))
    place = stations.place[rows] + share * step[rows]
    unseen = np.abs(place - dense.place) > dense.scale
    probability = np.where(unseen, np.minimum(dense.probability, PROBABLE), dense.probability)
    return replace(dense, place=place, probability=probability), Chains(chains.sums(parts.sizes))
