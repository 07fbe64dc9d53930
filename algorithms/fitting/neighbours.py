"""Which sources are fitted beside each one, and how far its window reaches."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..profile import Profile
from .likelihood.windows import NEIGHBOURS, Body
from .peaks import Peak
from .shapes.families import CYLINDER, FAMILIES, SPHERE

_LOOK_AROUND = 20  # sources on each side that may be neighbours
_WIDEST, _NARROWEST = 70.0, 6.0  # half a window, in depths
_DISTANT = 8
_OWN_EDGES = 1.25  # widths of a peak, within which its body may end
_PEAK_REACH, _STEP_REACH = 3.0, 8.0  # widths on each side; a step's field fades slowly
_BESIDE_A_PEAK = 2  # each takes away as many measurements as a body has unknowns


class Neighbourhood(NamedTuple):
    neighbours: list[int]  # the bodies that matter most
    distant: list[int]  # the next in importance, of those outside the window
    reach: tuple[float, float]  # the window's ends, clear of all but the neighbours if it can be


def choose_neighbours(bodies: Sequence[Body], profile: Profile) -> list[Neighbourhood]:
    """The neighbourhood of each of `bodies`, which are in order along the line."""
    if not bodies:
        return []
    x, depth, size = np.array([(b.origin.real, b.scale, b.size) for b in bodies]).T
    power = np.array([FAMILIES[body.family].shape.index(profile.field) + 2 for body in bodies])
    near = np.arange(len(x))[:, None] + np.r_[-_LOOK_AROUND:0, 1 : _LOOK_AROUND + 1]
    exists = (near >= 0) & (near < len(x))
    near = near.clip(0, len(x) - 1)
    offset, own = x[near] - x[:, None], depth[:, None]

    def curvature(which: np.ndarray, aside: np.ndarray | float) -> np.ndarray:
        """Of the fields of `which`, seen at the scale of each source."""
        distance = np.hypot(aside, depth[which] + own) / depth[which]
        return size[which] / depth[which] ** 2 / distance ** power[which]

    # What lies well below a source may be its own bottom, which only its own fit can show.
    below = (depth[near] > 1.7 * own) & (np.abs(offset) < 1.5 * depth[near])
    beside = exists & ~below & (np.abs(offset) < _WIDEST * own)
    modelled = _strongest(beside * curvature(near, offset / 2), NEIGHBOURS)

    itself = curvature(np.arange(len(x))[:, None], 0.0)
    loud = beside & ~modelled & (curvature(near, 0.0) > 0.1 * itself)
    clear = np.where(loud, np.maximum(np.abs(offset) - 2 * depth[near], _NARROWEST * own), np.inf)
    behind, ahead = (np.minimum(side.min(1), _WIDEST * depth) for side in np.hsplit(clear, 2))
    starts, ends = np.maximum(x - behind, profile.start), np.minimum(x + ahead, profile.end)
    reaches = zip(starts.tolist(), ends.tolist())
    outside = exists & ~modelled & ((offset < -behind[:, None]) | (offset > ahead[:, None]))
    distant = _strongest(outside * curvature(near, offset), _DISTANT)
    return [
        Neighbourhood(row[fitted].tolist(), row[subtracted].tolist(), reach)
        for row, fitted, subtracted, reach in zip(near, modelled, distant, reaches)
    ]


def in_place_of(bodies: Sequence[Body], wide: Body, profile: Profile) -> Neighbourhood:
    """The neighbourhood that a `wide` body would have, without those of `bodies` under it."""
    gaps = np.array([body.distance - wide.distance for body in bodies])
    clear = np.abs(gaps) > wide.half_width + wide.scale
    behind = np.flatnonzero(clear & (gaps < 0))[-_LOOK_AROUND:].tolist()
    numbers = [*behind, -1, *np.flatnonzero(clear & (gaps > 0))[:_LOOK_AROUND].tolist()]
    own = choose_neighbours([wide if n < 0 else bodies[n] for n in numbers], profile)[len(behind)]
    fitted, subtracted = ([numbers[n] for n in each] for each in (own.neighbours, own.distant))
    return Neighbourhood(fitted, subtracted, own.reach)


def beside_peak(bodies: Sequence[Body], peak: Peak, profile: Profile) -> Neighbourhood:
    """The neighbours of a body under a peak are others near it, and none of its own edges.

    A small round one may lie within it, as ore does in a basin.
    """
    own, reach = peak.footprint, peak.reach(profile, _STEP_REACH if peak.step else _PEAK_REACH)

    def is_other(body: Body) -> bool:
        inlier = body.family in (CYLINDER, SPHERE) and not own.is_alike(body.scale)
        apart = abs(body.distance - peak.distance) > _OWN_EDGES * peak.width
        return reach[0] < body.distance < reach[1] and (inlier or apart)

    others = [number for number, body in enumerate(bodies) if is_other(body)]
    return Neighbourhood(sorted(others, key=lambda n: -bodies[n].size)[:_BESIDE_A_PEAK], [], reach)


def _strongest(influence: np.ndarray, count: int) -> np.ndarray:
    chosen = np.zeros(influence.shape, bool)
    np.put_along_axis(chosen, np.argsort(-influence, kind="stable")[:, :count], True, axis=1)
    return chosen & (influence > 0)
