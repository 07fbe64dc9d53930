"""Keeps one source for each place, out of all that lines in several directions have seen.

A dyke is seen by every family of lines. The family that crosses it most squarely gives its
sources, one for each line, and the others only fill that family's holes. A compact body is seen
by every line that passes near, and is kept once.
"""

from __future__ import annotations

import cmath
import heapq
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..conventions.angles import turn
from ..profile import heading
from ..runtime.cancelling import checkpoint
from ..source import Quality, Source
from .plane import tree_of

_LEAST_CROSSING = 25.0  # degrees between a line and a strike; another family does better
_LOYALTY = 15.0  # degrees by which another family must be better to take over a body
_DEGREES_PER_ERROR = 400.0  # an error of 1% of the depth is as bad as 4° of obliqueness
_SAME_STRIKE = 35.0  # degrees; a greater difference is two bodies that cross
_SAME_BODY = 3.0  # a greater ratio of depths is one body over another
_SAME_DEPTH = 0.15  # as a share, beyond the errors of the two
_PLUNGE = 0.05  # the slope along a body that passes unremarked
_WITNESS_REACH = 1.5  # line spacings, which takes in the next line on each side
_IN_ROW = 0.3  # step across the strike over that along it, about 17°
_OWN_STRETCH = 0.7  # share of the way to the next line
_FLANK_DISTANCE = 1.5  # depths from a compact body at which a line takes it for a long one
_HALF_WIDTH = 0.75  # depths; two sure sources any closer would make one anomaly
_SPREAD = 0.1  # widening along the strike, for an error of about 6° in it


@dataclass(frozen=True, eq=False)
class Detection:
    """A source as one line saw it. Azimuths are from true north, like the source's own."""

    source: Source
    place: complex
    line: str
    direction: int  # the line's family
    azimuth: float  # of the line
    north: float = 0.0  # the angle to add to an azimuth to draw it on the map

    @cached_property
    def compact(self) -> bool:
        return bool(self.source.shape and self.source.shape.compact and self.source.strike is None)

    @cached_property
    def unoriented(self) -> bool:
        """Whether its depth needs a strike that it lacks."""
        source = self.source
        return source.strike is None and not (self.compact or source.width)

    @cached_property
    def doubtful(self) -> bool:
        """Whether its depth, and to a lesser degree its place, may be far off."""
        return self.unoriented or not self.source.trusted or self.crossing < _LEAST_CROSSING

    @cached_property
    def crossing(self) -> float:
        """The angle between the line and the strike; a right angle if there is no strike."""
        strike = self.source.strike
        return 90.0 if strike is None else abs(turn(strike - self.azimuth, 180))

    @cached_property
    def along(self) -> complex:
        """A unit step along the strike, measured or assumed."""
        strike = self.azimuth + 90 if self.source.strike is None else self.source.strike
        return heading(strike + self.north)


def merge_detections(detections: Sequence[Detection], spacing: float) -> dict[int, Source]:
    """The sources to keep, by index. Those that other lines contradict are marked down."""
    if not detections:
        return {}
    tree = tree_of(np.array([detection.place for detection in detections]))

    def around(index: int) -> list[int]:
        checkpoint()
        reach = 2 * (spacing + detections[index].source.size)
        return list(tree.query_ball_point(tree.data[index], reach))

    sources = {
        index: _cross_checked(own, [detections[i] for i in around(index)], spacing)
        for index, own in enumerate(detections)
        if own.crossing >= _LEAST_CROSSING
    }
    kept: dict[int, Source] = {}
    queue = [(_rank(detections[index], source), index) for index, source in sources.items()]
    heapq.heapify(queue)
    while queue:
        _, index = heapq.heappop(queue)
        if (source := sources.pop(index, None)) is None:
            continue
        own, near = detections[index], around(index)
        if any(i in kept and _same_place(detections[i], own, spacing) for i in near):
            continue
        kept[index] = source
        # Its family goes on along the body, or two equally good families would take turns.
        for i in near:
            if i in sources and _follows(own, detections[i]):
                heapq.heappush(queue, (_rank(detections[i], sources[i], _LOYALTY), i))
    return dict(sorted(kept.items()))


def _cross_checked(own: Detection, others: list[Detection], spacing: float) -> Source:
    """The source, in the light of what other lines saw of the same body."""
    # A user draws a line across a body; these lines meet it at any angle, and then read too deep.
    if own.unoriented:
        return own.source.doubted("no strike seen, so perhaps too deep", Quality.POOR)
    witnesses = [
        other
        for other in others
        if other.line != own.line
        and not other.doubtful
        and _same_body(own, other, _WITNESS_REACH * spacing)
    ]
    votes = [_vote(own, other) for other in witnesses]
    here = [abs(other.place - own.place) < own.source.size / 2 for other in witnesses]
    # Deeper on one side and shallower on the other is a plunge, and no contradiction.
    against = max(votes.count(1), votes.count(-1), np.count_nonzero(np.compress(here, votes)))
    if not own.source.trusted or 2 * against <= len(votes):
        return own.source
    at_best = Quality.POOR if against > 1 else Quality.FAIR
    return own.source.doubted("other lines give another depth", at_best)


def _vote(own: Detection, other: Detection) -> int:
    """1 if the other is clearly deeper, −1 if it is clearly shallower, and 0 if they agree."""
    depths = own.source.depth, other.source.depth
    error = math.hypot(own.source.depth_sd or 0.0, other.source.depth_sd or 0.0)
    allowed = 2 * error + _SAME_DEPTH * min(depths) + _PLUNGE * abs(other.place - own.place)
    return 0 if abs(depths[1] - depths[0]) <= allowed else 1 if depths[1] > depths[0] else -1


def _rank(detection: Detection, source: Source, bonus: float = 0.0) -> tuple[bool, float]:
    """Lowest for the sighting to keep, in degrees of obliqueness."""
    error = 1.0 if source.depth_sd is None else source.depth_sd / source.size
    # A fit to the whole anomaly knows more than a line over its flank.
    bonus += _LOYALTY * detection.compact
    return not source.trusted, 90 - detection.crossing + _DEGREES_PER_ERROR * error - bonus


def _follows(one: Detection, other: Detection) -> bool:
    """Whether `other` is what the next lines of the same family saw along the same body."""
    seen = (other.place - one.place) / one.along
    in_row = abs(seen.imag) < _IN_ROW * abs(seen.real)
    return in_row and one.direction == other.direction and not (one.compact or other.compact)


def _same_place(kept: Detection, other: Detection, spacing: float) -> bool:
    if kept.line == other.line and not (kept.compact and other.compact):
        return False  # the estimator has told them apart
    # Most of the way to the next line of its family, which has its own source.
    reach = _OWN_STRETCH * spacing / math.sin(math.radians(kept.crossing))
    return _same_body(kept, other, 0.0 if kept.direction == other.direction else reach)


def _same_body(one: Detection, other: Detection, reach: float) -> bool:
    """Whether `other` is the body of `one` again, at most `reach` along its strike."""
    step = other.place - one.place
    shallow, deep = sorted((one.source.size, other.source.size))
    if deep > _SAME_BODY * shallow and not other.doubtful:
        return False
    if one.compact:
        return abs(step) < (1.0 if other.compact else _FLANK_DISTANCE) * shallow
    if other.compact:
        return abs(step) < shallow
    turned = abs(turn(math.degrees(cmath.phase(one.along / other.along)), 180))
    if turned > _SAME_STRIKE and not other.doubtful:
        return abs(step) < min(shallow, reach)  # two bodies so close would make one anomaly
    seen = step / one.along
    width = (1.0 if other.doubtful else _HALF_WIDTH) * shallow + _SPREAD * abs(seen.real)
    return abs(seen.real) < reach and abs(seen.imag) < width
