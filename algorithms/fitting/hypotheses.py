"""A body that may lie under the line, and the one score that decides whether it does."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ..locating.scoring import Footprint
from .likelihood.comparison import Comparison
from .likelihood.windows import Body
from .peaks import Peak
from .setting import Setting
from .shapes.families import CLOSED, CYLINDER, SPHERE

# Log prior odds. A line has hundreds of places for a body, and real rocks are seldom ideal. What a
# contour map shows as a high, a low or a step is surely something.
_IN_WHITE_NOISE, _IN_CORRELATED_NOISE, _UNDER_STEP, _UNDER_PEAK = -5.0, -14.0, 2.0, 7.0
# Geology is no Gaussian noise, and an ideal shape ignores what rocks allow: its odds are too high.
_TEMPERATURE, _MOST_TEMPERING = 2.0, 35.0
_FAR_BETTER = 2.0  # the ratio of two scores
_EDGES = 1.25  # widths of a peak, within which its body may end
_TESTED = 25.0  # depths: on a shorter line, a smooth basin fits an ideal shape as well as any


@dataclass(eq=False)
class Hypothesis:
    """That one body lies under a ridge of the wavelet modulus, or under a gravity `peak`."""

    body: Body
    peak: Peak | None = None
    comparison: Comparison | None = None
    score: float = 0.0
    settled: bool = False
    searched: bool = False  # for others in its residual
    best_log_bayes_factor: float = 0.0
    neighbours: set[Hypothesis] = field(default_factory=set)  # at its last fit

    @property
    def as_neighbour(self) -> Body:
        return self.comparison.as_neighbour if self.comparison else self.body

    def outweighs(self, other: Hypothesis) -> bool:
        """The flank of a low can pass for a high, and even get the better fit."""
        if self.peak and other.peak and self.footprint.sign * other.footprint.sign < 0:
            return self.peak.rank > other.peak.rank
        return self.score > _FAR_BETTER * other.score

    def has_edge(self, body: Body) -> bool:
        """Whether `body` may be a margin of this one. Ore within a basin is small and round."""
        if not self.peak:
            return False
        inlier = body.family in (CYLINDER, SPHERE) and not self.footprint.is_alike(body.scale)
        return not inlier and abs(body.distance - self.peak.distance) < _EDGES * self.peak.width

    def is_like(self, other: Hypothesis) -> bool:
        """Whether they are two highs, or two lows, of about one width."""
        own, others = self.footprint, other.footprint
        return self is not other and own.sign * others.sign > 0 and own.is_alike(others.size)

    def is_stale(self, neighbours: list[Hypothesis]) -> bool:
        """A body under a peak hardly depends on its neighbours, and drifts if it is refitted."""
        moved = set(neighbours) != self.neighbours or not all(h.settled for h in neighbours)
        return not self.settled or (moved and not self.peak)

    @property
    def is_untried_layer(self) -> bool:
        return self.comparison is None and self.body.half_width > 0

    @property
    def footprint(self) -> Footprint:
        body = self.body
        if self.peak is None:
            return Footprint(body.distance, body.scale, body.half_width)
        own, fitted = self.peak.footprint, CLOSED[body.family] * np.ptp(body.corners.real) / 2
        return own._replace(half_width=min(max(own.half_width, fitted), self.peak.width))


def without_edges(hypotheses: Sequence[Hypothesis]) -> list[Hypothesis]:
    """Those whose fields add up. The edge of a whole body would count twice."""
    whole = [each for each in hypotheses if each.footprint.sign]
    return [h for h in hypotheses if h in whole or not any(w.has_edge(h.body) for w in whole)]


def score_of(setting: Setting, comparison: Comparison) -> float:
    """The log posterior odds of a body against correlated noise alone."""
    if peak := comparison.problem.peak:
        if not peak.step:
            return comparison.log_bayes_factor + _UNDER_PEAK
        # A closed body is evidence for the high or the low that it makes, and none for a step.
        return (
            min(comparison.log_bayes_factor, 0 if CLOSED[comparison.best] else np.inf) + _UNDER_STEP
        )
    if is_exact(setting, comparison):
        return comparison.log_bayes_factor + _IN_WHITE_NOISE
    odds = (
        comparison.log_bayes_factor
        + _IN_CORRELATED_NOISE
        + setting.support(comparison.body.distance)
    )
    return max(odds / _TEMPERATURE, odds - _MOST_TEMPERING)


def is_exact(setting: Setting, comparison: Comparison) -> bool:
    """Whether it leaves only white noise, on a line that is long enough to have shown more."""
    tested = setting.profile.length > _TESTED * max(
        comparison.body.scale, 2 * setting.profile.resolution
    )
    return comparison.white and (tested or setting.profile.field.magnetic)
