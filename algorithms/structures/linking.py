"""Joins nodes into chains that run along their strike, through crossings and weak stretches.

Every node starts as a chain. The ends that continue each other best are joined first, over short
gaps, and then over longer ones as the chains' directions become surer.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from .chains import Chains
from .detection import Nodes
from .table import Frames, neighbouring_pairs

_GAPS = (2.4, 4.0, 8.0)  # scales that each round may bridge
_END_NODES = 4  # that describe a chain's end
_SIDESTEP = (0.28, 0.08)  # scales off the common course: a usual one, and more for each of gap
_TURN = (0.3, 0.03)  # the same for the angle between two ends, in radians
_SCALE_CHANGE = 0.3  # of its logarithm
_MOST_COST = 9.0  # the sum of the squares of those three, and the surprise at another kind
_FEWEST_NODES = 3
STATION_SPACING = 0.75  # scales
_OVERSHOOT = 1.0  # scales past its last node; the stations there say where a structure ends


def link(nodes: Nodes, chains: Chains | None = None) -> tuple[np.ndarray, Chains]:
    """The rows of `nodes` in the order of their chains. They may be `chains` already."""
    gaps = _GAPS if chains is None else 2 * _GAPS[-1:]  # their directions are sure from the start
    order, chains = np.arange(len(nodes)), chains or Chains(np.ones(len(nodes), int))
    for gap in gaps:
        ends, length = _ends(nodes.take(order), chains)
        rows, chains = _joined(chains, *_continuations(ends, length, gap))
        order = order[rows]
    return order, chains


def _ends(nodes: Nodes, chains: Chains) -> tuple[Nodes, np.ndarray]:
    """Each chain's first and last end, whose `across` points outward, and its length in scales."""
    outer = np.column_stack([chains.first, chains.last]).ravel()
    sizes, inward = np.repeat(chains.sizes, 2), np.tile([1, -1], len(chains))
    steps = np.arange(_END_NODES)
    rows = outer[:, None] + inward[:, None] * np.minimum(steps, sizes[:, None] - 1)
    weight = nodes.probability[rows] * (steps < sizes[:, None])
    weight /= weight.sum(axis=1, keepdims=True)

    scale = np.exp((weight * np.log(nodes.scale[rows])).sum(axis=1))
    chord = (nodes.place[outer] - nodes.place[rows[:, -1]]) / scale
    chord += (sizes == 1) * 1e-3j * inward * nodes.across[outer]
    strike = 1j * nodes.across[rows]
    side = np.sign((strike * chord[:, None].conjugate()).real)
    outward = (weight * side * strike).sum(axis=1) + chord * np.minimum(np.abs(chord) / 4, 0.5)
    kinds = nodes.kinds[rows]
    kinds[side < 0, :2] = kinds[side < 0, 1::-1]
    kinds = (weight[..., None] * kinds).sum(axis=1)
    length = chains.sums(np.abs(chains.steps(nodes.place)) / nodes.scale)
    ends = replace(nodes.take(outer), across=outward / np.abs(outward), scale=scale, kinds=kinds)
    return ends, np.repeat(length, 2)


def _continuations(ends: Nodes, length: np.ndarray, gap: float) -> tuple[np.ndarray, np.ndarray]:
    """Pairs of ends that may be joined, the best first."""
    free = np.flatnonzero(_GAPS[0] + 2 * length >= min(gap, _GAPS[1]))
    one, other = (free[side] for side in neighbouring_pairs(ends.take(free), 18, gap))
    course = ends.across[one] - ends.across[other]
    apart = (ends.place[other] - ends.place[one]) * course.conjugate()
    facing = (np.abs(course) > 1.6) & (apart.real > 0) & (one // 2 != other // 2)
    one, other, course, apart = one[facing], other[facing], course[facing], apart[facing]
    apart /= np.abs(course) * np.sqrt(ends.scale[one] * ends.scale[other])
    along, turn = apart.real, np.angle(-ends.across[one] / ends.across[other])
    # Seen from the other end, a contact has its stronger rock on the other side.
    alike = (ends.kinds[one] * ends.kinds[other][:, [1, 0, 2, 3]]).sum(axis=1)
    cost = (
        (apart.imag / (_SIDESTEP[0] + _SIDESTEP[1] * along)) ** 2
        + (turn / (_TURN[0] + _TURN[1] * along)) ** 2
        + (np.log(ends.scale[one] / ends.scale[other]) / _SCALE_CHANGE) ** 2
        - 2 * np.log(alike + 0.02)
    )
    fit = (cost < _MOST_COST) & (
        along < np.minimum(gap, _GAPS[0] + np.minimum(length[one], length[other]))
    )
    # The nearest and the surest first, or a stray node would lead a chain off its structure.
    doubt = -np.log(ends.probability[one] * ends.probability[other])
    order = np.argsort((cost + 3 * np.abs(apart) + 5 * doubt)[fit], kind="stable")
    return one[fit][order], other[fit][order]


def _joined(chains: Chains, ones: np.ndarray, others: np.ndarray) -> tuple[np.ndarray, Chains]:
    """End `2 n` is the first of chain `n`, and `2 n + 1` its last. No ring is closed."""
    partner, far_end = [-1] * (2 * len(chains)), [end ^ 1 for end in range(2 * len(chains))]
    for one, other in zip(ones.tolist(), others.tolist()):
        if partner[one] < 0 and partner[other] < 0 and far_end[one] != other:
            partner[one], partner[other] = other, one
            first, last = far_end[one], far_end[other]
            far_end[first], far_end[last] = last, first
    entered, numbers = [], []
    for start in range(len(partner)):
        end = start if partner[start] < 0 and start < far_end[start] else -1
        while end >= 0:
            entered.append(end)
            numbers.append(start)
            end = partner[end ^ 1]
    old, backward = np.divmod(np.array(entered, int), 2)
    pieces = Chains(chains.sizes[old])
    step = np.arange(len(pieces.number)) - pieces.first[pieces.number]
    old = old[pieces.number]
    rows = np.where(backward[pieces.number], chains.last[old] - step, chains.first[old] + step)
    return rows, Chains.of_runs(np.array(numbers, int)[pieces.number])


def linked(nodes: Nodes) -> list[tuple[Nodes, Chains]]:
    """The chains that are long enough for a trace, and then the others."""
    order, chains = link(nodes)
    long = chains.sizes >= _FEWEST_NODES
    return [
        (nodes.take(order[own[chains.number]]), Chains(chains.sizes[own])) for own in (long, ~long)
    ]


def stations_along(nodes: Nodes, chains: Chains) -> tuple[Frames, Chains]:
    """Evenly spaced frames along smooth lines through the nodes."""
    if not len(nodes):
        return Frames(nodes.place, nodes.across, nodes.scale), chains
    level = chains.weighted_means(np.log(nodes.scale), nodes.probability, 6)
    along = chains.distances(np.abs(chains.steps(nodes.place)) / np.exp(level))
    length = along[chains.last]
    stations = Chains(np.ceil((length + 2 * _OVERSHOOT) / STATION_SPACING) + 1)
    number = stations.number
    wanted = np.arange(len(number)) - (stations.first + stations.last)[number] / 2
    wanted = wanted * STATION_SPACING + length[number] / 2
    within = wanted.clip(0, length[number])
    start = np.cumsum(length + 1) - length  # lays the chains end to end

    def interpolated(values: np.ndarray) -> np.ndarray:
        return np.interp(within + start[number], along + start[chains.number], values)

    scale = np.exp(interpolated(level))
    outward = _ends(nodes, chains)[0].across[2 * number + (wanted > 0)]
    place = interpolated(nodes.place) + np.abs(wanted - within) * scale * outward
    place = stations.smoothed(place, 5)
    return Frames(place, -1j * stations.tangents(place), scale), stations
