"""Keeps one source for each place, out of all that lines in several directions have seen.

A dyke is seen by every family of lines. The family that crosses it most squarely gives its
sources, one for each line, and the others only fill that family's holes. A compact body is seen
by every line that passes near, and is kept once.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..angles import turn
from ..cancelling import checkpoint
from ..profile import heading
from ..source import Quality, Source
from .plane import as_pairs, tree_of

_LEAST_CROSSING = 25.0  # degrees between a line and a strike; another family does better
_LOYALTY = 15.0  # degrees by which another family must be better to take over a body
_SAME_STRIKE = 35.0
_SAME_BODY = 3.0  # a greater ratio of depths is one body over another
_SAME_DEPTH = 0.15  # as a share, beyond the errors of the two


@dataclass(frozen=True, eq=False)
class Sighting:
    """A source as one line saw it. Azimuths are from true north, like the source's own."""

    source: Source
    place: complex
    line: str
    direction: int  # the line's family
    azimuth: float  # of the line
    north: float = 0.0  # the angle to add to an azimuth to draw it on the map

    @property
    def compact(self) -> bool:
        return bool(self.source.shape and self.source.shape.compact)

    @property
    def crossing(self) -> float:
        """The angle between the line and the strike; a right angle if there is no strike."""
        strike = self.source.strike
        return 90.0 if strike is None else abs(turn(strike - self.azimuth, 180))

    @property
    def along(self) -> complex:
        """A unit step along the strike, measured or assumed."""
        strike = self.azimuth + 90 if self.source.strike is None else self.source.strike
        return heading(strike + self.north)


def merge_sightings(sightings: Sequence[Sighting], spacing: float) -> dict[int, Source]:
    """The sources to keep, by index. Those that other lines contradict are marked down."""
    sources = {
        index: _judged_alone(sighting)
        for index, sighting in enumerate(sightings)
        if sighting.crossing >= _LEAST_CROSSING
    }
    if not sources:
        return {}
    places = np.array([sighting.place for sighting in sightings])
    tree, pairs = tree_of(places), as_pairs(places)
    kept: dict[int, Source] = {}
    verdicts: dict[int, list[bool]] = {}
    queue = [(_rank(sightings[index], source), index) for index, source in sources.items()]
    heapq.heapify(queue)
    while queue:
        checkpoint()
        _, index = heapq.heappop(queue)
        if (source := sources.pop(index, None)) is None:
            continue
        own = sightings[index]
        near = tree.query_ball_point(pairs[index], 2 * spacing + 2 * source.depth)
        if same := [i for i in near if i in kept and _same_place(sightings[i], own, spacing)]:
            if source.trusted:
                first = min(same, key=lambda i: abs(places[i] - own.place))
                verdicts[first].append(_same_depth(kept[first], source))
            continue
        kept[index], verdicts[index] = source, []
        # Its family goes on along the body, or two equally good families would take turns.
        for i in near:
            if (
                i in sources
                and sightings[i].direction == own.direction
                and _in_row(own, sightings[i])
            ):
                heapq.heappush(queue, (_rank(sightings[i], sources[i], _LOYALTY), i))
    return {index: _judged_by_others(kept[index], verdicts[index]) for index in sorted(kept)}


def _judged_alone(sighting: Sighting) -> Source:
    # A user draws a line across a body; these lines meet it at any angle, and then read too deep.
    if sighting.source.strike is None and not sighting.compact:
        return sighting.source.doubted("no strike seen, so perhaps too deep", Quality.POOR)
    return sighting.source


def _judged_by_others(source: Source, agreements: list[bool]) -> Source:
    against = agreements.count(False)
    if 2 * against <= len(agreements):
        return source
    return source.doubted(
        "other lines give another depth", Quality.POOR if against > 1 else Quality.FAIR
    )


def _same_depth(one: Source, other: Source) -> bool:
    error = math.hypot(one.depth_sd or 0.0, other.depth_sd or 0.0)
    return abs(one.depth - other.depth) <= 2 * error + _SAME_DEPTH * min(one.depth, other.depth)


def _rank(sighting: Sighting, source: Source, bonus: float = 0.0) -> tuple[bool, bool, float]:
    """Lowest for the sighting to keep. One per cent of error counts as a degree of obliqueness."""
    error = 100.0 if source.depth_sd is None else 100 * source.depth_sd / source.depth
    return not source.trusted, not sighting.compact, 90 - sighting.crossing + error - bonus


def _in_row(one: Sighting, other: Sighting) -> bool:
    seen = (other.place - one.place) / one.along
    return not (one.compact or other.compact) and abs(seen.imag) < 0.3 * abs(seen.real)


def _same_place(kept: Sighting, other: Sighting, spacing: float) -> bool:
    step = other.place - kept.place
    shallow, deep = sorted((kept.source.depth, other.source.depth))
    doubtful = not other.source.trusted or (other.source.strike is None and not other.compact)
    if kept.line == other.line and not (kept.compact and other.compact):
        return False  # the estimator has told them apart
    if deep > _SAME_BODY * shallow and not doubtful:
        return False
    if kept.compact:
        return abs(step) < (1.0 if other.compact else 1.5) * shallow
    if other.compact or kept.direction == other.direction:
        return abs(step) < 0.5 * min(shallow, spacing)
    strikes_differ = abs(turn(math.degrees(np.angle(kept.along / other.along)), 180)) > _SAME_STRIKE
    if strikes_differ and not doubtful:
        return abs(step) < 0.5 * min(shallow, spacing)
    seen = step / kept.along
    stride = spacing / math.sin(math.radians(kept.crossing))  # to the next line of its family
    width = (1.0 if doubtful else 0.5) * shallow + 0.1 * abs(seen.real)
    return abs(seen.real) < 0.7 * stride and abs(seen.imag) < width
