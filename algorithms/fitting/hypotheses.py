"""A body that may lie under the line, and the one score that decides whether it does."""

from __future__ import annotations

from dataclasses import dataclass, field

from ..locating.scoring import Footprint
from .likelihood.comparison import Comparison
from .likelihood.windows import Body
from .peaks import Peak
from .setting import Setting

# Log prior odds. A line has hundreds of places for a body, and real rocks are seldom ideal. What a
# contour map shows as a high, a low or a step is surely something.
_IN_WHITE_NOISE, _IN_CORRELATED_NOISE, _UNDER_STEP, _UNDER_PEAK = -5.0, -13.0, 2.0, 7.0
_TESTED = 25.0  # depths: on a shorter line, a smooth basin fits an ideal shape as well as any


@dataclass(eq=False)
class Hypothesis:
    """That one body lies under a ridge of the wavelet modulus, or under a gravity `peak`."""

    body: Body
    peak: Peak | None = None
    comparison: Comparison | None = None
    score: float = 0.0
    settled: bool = False
    best_log_bayes_factor: float = 0.0
    neighbours: set[Hypothesis] = field(default_factory=set)  # at its last fit

    @property
    def as_neighbour(self) -> Body:
        return self.comparison.as_neighbour if self.comparison else self.body

    @property
    def is_untried_layer(self) -> bool:
        return self.comparison is None and self.body.half_width > 0

    @property
    def footprint(self) -> Footprint:
        body = self.body
        own = Footprint(body.distance, body.scale, body.half_width)
        return self.peak.footprint if self.peak else own


def score_of(setting: Setting, comparison: Comparison) -> float:
    """The log posterior odds of a body against correlated noise alone."""
    if peak := comparison.problem.peak:
        prior = _UNDER_STEP if peak.step else _UNDER_PEAK
    else:
        prior = _IN_WHITE_NOISE if is_exact(setting, comparison) else _IN_CORRELATED_NOISE
    return comparison.log_bayes_factor + prior


def is_exact(setting: Setting, comparison: Comparison) -> bool:
    """Whether it leaves only white noise, on a line that is long enough to have shown more."""
    tested = setting.profile.length > _TESTED * comparison.body.scale
    return comparison.white and (tested or setting.profile.field.magnetic)
