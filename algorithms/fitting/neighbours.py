"""Which sources are fitted beside each one, and how far its window reaches."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..profile import Profile
from .hypotheses import Hypothesis, without_edges
from .likelihood.windows import NEIGHBOURS
from .peaks import Peak
from .shapes.families import FAMILIES

_LOOK_AROUND = 20  # sources on each side that may be neighbours
_WIDEST, _NARROWEST = 70.0, 6.0  # half a window, in depths
_DISTANT = 8  # bodies outside a window, whose fields still bend it in a swarm
_PEAK_REACH, _STEP_REACH = 3.0, 8.0  # widths on each side; a step's field fades slowly
_BESIDE_A_PEAK = 2  # each takes away as many measurements as a body has unknowns


class Neighbourhood(NamedTuple):
    neighbours: list[Hypothesis]  # the bodies that matter most
    subtracted: list[Hypothesis]  # others, whose fields are taken as known
    reach: tuple[float, float]  # the window's ends, clear of all but the neighbours if it can be


def neighbourhoods(
    hypotheses: Sequence[Hypothesis], profile: Profile
) -> dict[Hypothesis, Neighbourhood]:
    """Of each of `hypotheses`, which are in order along the line.

    A proposal is noise to the bodies that have passed, and bodies under peaks are to each other.
    """
    passed = [each for each in hypotheses if each.comparison]
    every = [h for h in hypotheses if h.comparison or not (h.peak or h.is_untried_layer)]
    around = dict(zip(passed, _among(passed, profile)))
    if len(passed) < len(every):
        around = dict(zip(every, _among(every, profile))) | around
    narrow = [each for each in passed if not each.peak]
    for own in hypotheses:
        if own.peak:
            around[own] = _beside_peak(passed, own, own.peak, profile)
        elif own.is_untried_layer:
            around[own] = _in_place_of(narrow, own, profile)
    return around


def _among(hypotheses: Sequence[Hypothesis], profile: Profile) -> list[Neighbourhood]:
    if not (bodies := [each.body for each in hypotheses]):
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
        Neighbourhood(
            [hypotheses[n] for n in row[fitted]], [hypotheses[n] for n in row[far]], reach
        )
        for row, fitted, far, reach in zip(near, modelled, distant, reaches)
    ]


def _in_place_of(others: Sequence[Hypothesis], wide: Hypothesis, profile: Profile) -> Neighbourhood:
    """The neighbourhood that a `wide` body would have, without the `others` under it."""
    middle, half = wide.body.distance, wide.body.half_width + wide.body.scale
    behind = [each for each in others if each.body.distance < middle - half][-_LOOK_AROUND:]
    ahead = [each for each in others if each.body.distance > middle + half][:_LOOK_AROUND]
    return _among([*behind, wide, *ahead], profile)[len(behind)]


def _beside_peak(
    passed: Sequence[Hypothesis], own: Hypothesis, peak: Peak, profile: Profile
) -> Neighbourhood:
    """The neighbours of a body under a peak are narrow ones near it, and none of its own edges.

    Better and like bodies under other peaks are subtracted, or it could take their anomalies for
    its own.
    """
    reach = peak.reach(profile, _STEP_REACH if peak.step else _PEAK_REACH)
    near = [each for each in passed if reach[0] < each.body.distance < reach[1]]
    others = [each for each in near if not (each.peak or own.has_edge(each.body))]
    peaks = [each for each in near if own.comparison and each.peak]
    known = without_edges([each for each in peaks if each.outweighs(own) or each.is_like(own)])
    return Neighbourhood(sorted(others, key=lambda h: -h.body.size)[:_BESIDE_A_PEAK], known, reach)


def _strongest(influence: np.ndarray, count: int) -> np.ndarray:
    chosen = np.zeros(influence.shape, bool)
    np.put_along_axis(chosen, np.argsort(-influence, kind="stable")[:, :count], True, axis=1)
    return chosen & (influence > 0)
