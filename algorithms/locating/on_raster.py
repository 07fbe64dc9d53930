"""Proposals from the raster: the structures of `map_structures` that the line crosses."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy import ndimage

from ..mapping.plane import as_pairs, tree_of
from ..profile import Profile, Surroundings
from ..structures.chains import Chains
from ..structures.posterior import Estimates
from ..structures.site import Site
from ..structures.window import Passage, mapped_window
from .estimates import Proposal, proposals

_OWN_STRETCH = 0.6  # scales along the strike that a station stands for: half way to the next
_IN_SIGHT = 1.5  # scales from a compact body's side, within which a line shows its anomaly
_STRETCH, _MARGIN = 600, 100  # cells of a line that share one window, and those around them


def raster_proposals(profile: Profile) -> tuple[list[Proposal], list[Proposal]]:
    """Those that the map draws, and those of every crest, however short or doubtful."""
    drawn: list[Proposal] = []
    every: list[Proposal] = []
    if profile.passages:
        passages = profile.passages(profile.x)
    else:
        passages = _sampled(profile, profile.surroundings) if profile.surroundings else iter(())
    for passage in passages:
        (stations, traces, bodies, (candidates, crests)), site = passage.window
        drawn += proposals(profile, site, *_crossed(stations, traces, passage))
        drawn += proposals(profile, site, *_beside(bodies, passage))
        every += proposals(profile, site, *_crossed(candidates, crests, passage))
    return drawn, every


def _seen_from(passage: Passage, found: Estimates, reach: np.ndarray) -> tuple[np.ndarray, ...]:
    """The nearest sample to each, the line's step there in cells, and the place in such steps.

    The place is NaN if it is out of `reach`.
    """
    cells = passage.cells
    gap, sample = tree_of(cells).query(
        as_pairs(found.place), distance_upper_bound=reach.max(initial=0) + 1
    )
    sample = np.minimum(sample, len(cells) - 1)
    step = np.gradient(cells)[sample]
    return sample, step, np.where(gap < reach + 1, (found.place - cells[sample]) / step, np.nan)


def _distances(passage: Passage, samples: np.ndarray) -> np.ndarray:
    """NaN beyond the passage, where the next one answers."""
    inside = np.abs(samples - (len(passage.cells) - 1) / 2) <= len(passage.cells) / 2
    first, second = passage.distance[:2]
    return np.where(inside, first + samples * (second - first), np.nan)


def _crossed(stations: Estimates, chains: Chains, passage: Passage) -> tuple[Estimates, np.ndarray]:
    """The station nearest to each crossing, and the distance at which its strike meets the line."""
    sample, step, place = _seen_from(passage, stations, stations.scale)
    strike = 1j * stations.across * stations.scale / step
    with np.errstate(all="ignore"):
        run = np.nan_to_num(-place.imag / strike.imag, nan=np.inf)
        distance = _distances(passage, sample + (place + run * strike).real)
    run = np.abs(run)
    nearest = (run <= run[chains.shifted(-1)]) & (run <= run[chains.shifted(1)])
    met = nearest & (run < _OWN_STRETCH) & np.isfinite(distance)
    return stations.take(met), distance[met]


def _beside(bodies: Estimates, passage: Passage) -> tuple[Estimates, np.ndarray, np.ndarray]:
    """The compact bodies in sight, their distances, and the line's cells there."""
    sample, step, place = _seen_from(passage, bodies, _IN_SIGHT * bodies.scale + bodies.width / 2)
    with np.errstate(invalid="ignore"):
        distance = _distances(passage, sample + place.real)
    seen = np.isfinite(distance)
    return bodies.take(seen), distance[seen], (passage.cells[sample] + step * place.real)[seen]


def _sampled(profile: Profile, around: Surroundings) -> Iterator[Passage]:
    """For a caller who gives the raster only as `surroundings`."""
    cell, count = profile.resolution, len(profile.values)
    parts = min(int(profile.length / cell / _STRETCH) + 1, count // 2)
    for own in np.array_split(np.arange(count), parts):
        middle = float(profile.x[own].mean())
        cells = ((profile.path[own] - profile.place(middle)) / cell).conjugate()
        rows, columns = (int(np.abs(axis).max()) + _MARGIN for axis in (cells.imag, cells.real))
        south, east = np.mgrid[-rows : rows + 1, -columns : columns + 1]
        values, sensor = around(middle, cell * (east - 1j * south))
        box = ndimage.find_objects(np.isfinite(values).astype(int))[0]
        site = Site.of_square_cells(cell, profile.field, profile.clearance, sensor[box])
        if window := mapped_window(values[box], site):
            corner = complex(box[1].start - columns, box[0].start - rows)
            yield Passage(window, profile.x[own], cells - corner)
