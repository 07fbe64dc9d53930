"""The features of the stations along each trace, and the `station` network's answer for them."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from .chains import Chains
from .coefficients.features import STATION, Mirror
from .coefficients.levels import Tile
from .detection import Nodes
from .networks import STATION_MIRROR, Weights, answer, encode, mirrored, pooled
from .table import Frames, neighbours

_AROUND, _AROUND_REACH = 40, 12.0  # nodes, and scales, over which the neighbours' depth is taken
_CHUNK = 20_000  # stations pooled at once, to bound the memory


def surroundings(stations: Frames, chains: Chains, nodes: Nodes) -> np.ndarray:
    """How deep the structures around each station are against it, and how its trace bends.

    Structures that subcrop share one unconformity, so this is evidence. The network learns how
    much from districts in which some lie far deeper than the rest.
    """
    asked = np.minimum(
        (np.arange(len(stations)) - chains.first[chains.number]) // 4 * 4 + 2,
        chains.sizes[chains.number] - 1,
    )
    asked, shared = np.unique(asked + chains.first[chains.number], return_inverse=True)
    frames = stations.take(asked)
    near = neighbours(frames, nodes, _AROUND, _AROUND_REACH)
    offset = (nodes.place[near] - frames.place[:, None]) / frames.across[:, None]
    beside = np.abs(offset.real) > frames.scale[:, None]
    weight = (near >= 0) * beside * nodes.probability[near] ** 2
    levels, total = np.log(nodes.scale[near] / frames.scale[:, None]), weight.sum(axis=1) + 1
    mean = (weight * levels).sum(axis=1) / total
    spread = np.sqrt((weight * (levels - mean[:, None]) ** 2).sum(axis=1) / total)
    mean = (mean + np.log(frames.scale))[shared] - np.log(stations.scale)
    bend = np.angle(stations.across[chains.shifted(1)] / stations.across[chains.shifted(-1)])
    columns = [mean, spread[shared], np.log(total[shared]), np.abs(bend)]
    return np.column_stack(columns).astype(np.float32)


def describe_stations(
    tile: Tile, stations: Frames, level: np.ndarray, around: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The rows that the tile answers for, their features, and their modulus."""
    rows = np.flatnonzero(level == tile.level)
    rows = rows[tile.holds(stations.place[rows])]
    own = stations.take(rows)
    features, size = STATION.describe(
        tile, tile.from_grid(own.place), own.across, own.scale / tile.cell
    )
    return rows, np.hstack([features, around[rows]]), size


def encode_stations(features: np.ndarray, weights: Weights, mirror: Mirror) -> np.ndarray:
    """The states of the stations and of their mirror images, along a new first axis."""
    image = mirrored(weights, mirror)
    return np.stack([encode(features, weights), encode(features, image)])


def answers_along(states: np.ndarray, chains: Chains, weights: Weights) -> np.ndarray:
    parts = []
    for rows, own in _batches(chains):
        one, image = (
            answer(pooled(state[rows].astype(np.float32), own.means, weights), weights)
            for state in states
        )
        parts.append((one + STATION_MIRROR.of(image)) / 2)
    return np.concatenate(parts)


def _batches(chains: Chains) -> Iterator[tuple[slice, Chains]]:
    cuts = np.flatnonzero(np.diff(chains.first // _CHUNK)) + 1
    for own in np.split(np.arange(len(chains)), cuts):
        yield slice(chains.first[own[0]], chains.last[own[-1]] + 1), Chains(chains.sizes[own])
