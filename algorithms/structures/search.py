"""The whole search of a grid, in its own cells: two passes over the tiles of its pyramid."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..errors import PlumblineError
from ..runtime.blas import single_threaded
from .chains import Chains
from .coefficients.crests import crests_and_peaks
from .coefficients.features import STATION, coverage_at
from .coefficients.levels import SMALLEST, Pyramid
from .compact import compact_bodies, distinct
from .detection import Nodes, detect, thinned
from .linking import linked, stations_along
from .networks import fitted
from .posterior import Estimates, of_stations
from .stations import answers_along, describe_stations, encode_stations, surroundings
from .table import Frames
from .tracing import traces_of

_DETECTING = 0.6  # share of the time


class Found(NamedTuple):
    stations: Estimates
    traces: Chains  # of the stations
    bodies: Estimates  # compact ones
    candidates: tuple[Estimates, Chains]  # the stations of every crest, drawn or not


def search(pyramid: Pyramid, progress: Callable[[float], None], with_short: bool = False) -> Found:
    """`with_short` adds the candidates that are too short to trace. That changes no trace."""
    with single_threaded():
        found, compact = [], []
        for tile in pyramid.tiles(lambda share: progress(_DETECTING * share)):
            crests, peaks = crests_and_peaks(tile.coefficients)
            found.append(detect(tile, crests, fitted("crest")))
            compact.append(compact_bodies(tile, peaks, fitted("peak")))
        if not found:
            raise PlumblineError(
                f"There is no anomaly: the data have one value throughout, or fewer than "
                f"{SMALLEST**2 // 2} cells that have data. Check the band, the no-data value "
                "and any area."
            )
        nodes, bodies = thinned(Nodes.joined(found)), distinct(Estimates.joined(compact))
        parts = [stations_along(*each) for each in linked(nodes)[: 2 if with_short else 1]]
        frames = Frames.joined([frames for frames, _ in parts])
        chains = Chains(np.concatenate([chains.sizes for _, chains in parts]))
        stations = bodies.take(slice(0))
        if len(frames):
            stations = _estimated(
                pyramid,
                frames,
                chains,
                surroundings(frames, chains, nodes),
                lambda share: progress(_DETECTING + (1 - _DETECTING) * share),
            )
    long = stations.take(slice(len(parts[0][0]))), parts[0][1]
    return Found(*(traces_of(*long, bodies) if len(long[0]) else long), bodies, (stations, chains))


def _estimated(
    pyramid: Pyramid,
    frames: Frames,
    chains: Chains,
    around: np.ndarray,
    progress: Callable[[float], None],
) -> Estimates:
    weights, level = fitted("station"), pyramid.level_of(frames.scale)
    states = np.zeros((2, len(frames), weights["narrow"].shape[1]), np.float32)
    size, coverage = np.zeros((2, len(frames)))
    for tile in pyramid.tiles(progress, np.unique(level).tolist()):
        rows, features, own = describe_stations(tile, frames, level, around)
        states[:, rows], size[rows] = encode_stations(features, weights, STATION.mirrors[0]), own
        place, depth = tile.from_grid(frames.place[rows]), frames.scale[rows] / tile.cell
        coverage[rows] = coverage_at(tile, place, frames.across[rows], depth)
    answer = answers_along(states, chains, weights)
    answer[size == 0, 0] = -np.inf  # in a tile with no data
    return of_stations(frames, answer, size, coverage, weights)
