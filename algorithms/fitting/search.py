"""One loop that fits exact bodies to a line: it adds, refits, merges and removes them.

Each body is fitted in its own window with its neighbours free to change, to first order. The
rounds repeat until none moves, which is a joint fit whose cost grows only with their number.
Detectors only propose. What stays is decided by one score: the log Bayes factor of the body
against correlated noise, plus the log prior odds of its kind.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..locating.scoring import Footprint, best_first
from ..profile import MIN_SAMPLES
from ..wavelets.estimates import Estimate, wavelet_estimates
from .likelihood.comparison import Comparison
from .likelihood.marginal import compare_models
from .likelihood.windows import Body, Problem
from .neighbours import choose_neighbours, small_or_apart
from .peaks import Peak, visible_peaks
from .setting import Setting
from .shapes.families import CYLINDER, SHEET, Choice, stages
from .shapes.outlines import DEPTH, PARAMETERS

# Log prior odds. A line has hundreds of places for a body, and real rocks are seldom ideal. What a
# contour map shows as a high, a low or a step is surely something.
_IN_WHITE_NOISE, _IN_CORRELATED_NOISE, _UNDER_STEP, _UNDER_PEAK = -5.0, -12.0, 2.0, 7.0
_TESTED = 25.0  # depths: on a shorter line, a smooth basin fits an ideal shape as well as any
_ROUNDS = 9
_REACH = {False: 3.0, True: 8.0}  # widths on each side of a peak, and of a step, which fades slowly
_SEARCHED = 30.0  # depths on each side of a body, in whose residual more are sought
_CONTRAST = 3.0  # over the rest of that residual, for a ridge that is worth a fit


@dataclass(eq=False)
class Hypothesis:
    """That one body lies under a ridge of the wavelet modulus, or under a gravity `peak`."""

    body: Body
    peak: Peak | None = None
    comparison: Comparison | None = None
    score: float = 0.0
    settled: bool = False
    neighbours: tuple[Hypothesis, ...] = ()

    @property
    def footprint(self) -> Footprint:
        return self.peak.footprint if self.peak else Footprint(self.body.distance, self.body.scale)


def fit_bodies(setting: Setting) -> list[Comparison]:
    """The final comparison of models for each body whose score is positive, along the line."""
    kept: list[Hypothesis] = []
    detectors = [_ridges, _residual_ridges, _residual_ridges, _gravity_peaks]
    for left in range(_ROUNDS, 0, -1):
        problems = _problems(setting, kept)
        # A detector is asked once the fits have settled, or when its last chance has come.
        while detectors and (not problems or left <= 2 * len(detectors)):
            kept = sorted(kept + detectors.pop(0)(setting, kept), key=lambda h: h.body.distance)
            problems = _problems(setting, kept)
        _refit(setting, problems)
        kept = _selected(setting, kept)
    return [each.comparison for each in kept if each.comparison]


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


def _selected(setting: Setting, hypotheses: list[Hypothesis]) -> list[Hypothesis]:
    """Without those that score too little, or that a better one overlaps or explains."""
    profile, samples = setting.profile, setting.samples
    credible = [
        each
        for each in hypotheses
        if each.score > 0
        and profile.start < each.body.origin.real < profile.end
        and each.body.scale < profile.length / 2
    ]
    groups = best_first(credible, [h.score for h in credible], [h.footprint for h in credible])
    kept = [group[0] for group in groups]
    for own in sorted(kept, key=lambda each: -each.score):
        place = kept.index(own)
        better = [h.body for h in kept[max(place - 3, 0) : place + 4] if h.score > own.score]
        if better and own.footprint.is_explained(
            profile.x,
            samples.values,
            lambda span, better=better: setting.field_of(better, span),
        ):
            kept.remove(own)
    return kept


def _problems(setting: Setting, hypotheses: list[Hypothesis]) -> dict[Hypothesis, Problem]:
    """Of the fits that are out of date. A body under a peak is noise to all the others."""
    profile, problems = setting.profile, {}
    narrow = [each for each in hypotheses if not each.peak]
    chosen = dict(zip(narrow, choose_neighbours([each.body for each in narrow], profile)))
    for own in hypotheses:
        if peak := own.peak:
            reach, distant = peak.reach(profile, _REACH[peak.step]), []
            numbers = small_or_apart([each.body for each in narrow], peak, reach)
        else:
            numbers, distant, reach = chosen[own]
        neighbours = tuple(narrow[number] for number in numbers)
        if set(neighbours) != set(own.neighbours) or not all(h.settled for h in (own, *neighbours)):
            problems[own] = Problem(
                setting.samples,
                own.body,
                [h.comparison.as_neighbour if h.comparison else h.body for h in neighbours],
                [narrow[number].body for number in distant if narrow[number].comparison],
                profile.azimuth(own.body.origin.real, own.body.scale),
                reach,
                peak,
            )
            own.neighbours, own.settled = neighbours, False
    return problems


def _refit(setting: Setting, problems: dict[Hypothesis, Problem]) -> None:
    """A ridge earns the shapes of several corners by passing with those of one."""
    choices = {
        each: Choice.GEOLOGY if each.peak else Choice.IDEAL if each.comparison else Choice.SIMPLE
        for each in problems
    }
    for choice in Choice:
        own = [each for each in problems if choices[each] is choice]
        for each, new in zip(
            own, compare_models([problems[h] for h in own], setting.rocks, choice)
        ):
            each.settled = each.comparison is not None and new.body.is_like(each.body)
            each.comparison, each.body, each.score = new, new.body, score_of(setting, new)


def _ridges(setting: Setting, _: Sequence[Hypothesis]) -> list[Hypothesis]:
    ridges = [ridge for ridge in wavelet_estimates(setting.profile) if ridge.distinct]
    footprints = [Footprint(ridge.distance, ridge.depth) for ridge in ridges]
    groups = best_first(ridges, [ridge.signal for ridge in ridges], footprints)
    return [_under_ridge(setting, group[0]) for group in groups]


def _residual_ridges(setting: Setting, kept: Sequence[Hypothesis]) -> list[Hypothesis]:
    """Those that a stronger neighbour hid, and that now stand out beside it."""
    profile, found = setting.profile, []
    hosts = [h.body for h in kept if h.comparison and not h.comparison.white]
    searched = np.zeros(len(profile.values) + 2, int)
    for body in hosts:
        reach = _SEARCHED * body.scale + MIN_SAMPLES * profile.step
        searched[1:-1][profile.span(body.distance, reach)] = 1
    for first, last in np.flatnonzero(np.diff(searched)).reshape(-1, 2):
        part = profile.part(slice(first, last))
        near = [h.body for h in kept if part.start < h.body.distance < part.end]
        residual = part.values - setting.field_of(near, slice(first, last))
        found += [
            _under_ridge(setting, ridge)
            for ridge in wavelet_estimates(replace(part, values=residual))
            if ridge.contrast > _CONTRAST
        ]
    return [new for new in found if not any(new.footprint.overlaps(h.footprint) for h in kept)]


def _gravity_peaks(setting: Setting, kept: Sequence[Hypothesis]) -> list[Hypothesis]:
    """The ridges of an extended body lie at its edges, and know nothing of each other."""
    if setting.profile.field.magnetic:
        return []
    first, last = setting.drawn
    exact = [
        h.comparison.problem.reach for h in kept if h.comparison and is_exact(setting, h.comparison)
    ]
    return [
        _under_peak(setting, peak)
        for peak in visible_peaks(setting.profile, setting.noise)
        if first - peak.width < peak.distance < last + peak.width
        and not any(start < peak.distance < end for start, end in exact)
    ]


def _under_ridge(setting: Setting, ridge: Estimate) -> Hypothesis:
    field, phase = setting.profile.field, math.radians(ridge.phase)
    family = stages(field, Choice.SIMPLE)[0][ridge.index - field.contact_index]
    turned = [1.0, 0.0] if family == CYLINDER else [math.cos(phase), math.sin(phase)]
    origin, amplitudes = setting.samples.sensor_at(ridge.distance), np.array([*turned, 0.0])
    return Hypothesis(
        Body(origin, ridge.depth, family, np.zeros(PARAMETERS), ridge.size * amplitudes, ridge.size)
    )


def _under_peak(setting: Setting, peak: Peak) -> Hypothesis:
    """A cylinder, and the edge of a level sheet, lie half as deep as their peaks are wide."""
    parameters = np.log(2) * (np.arange(PARAMETERS) == DEPTH)
    origin, size = setting.samples.sensor_at(peak.distance), abs(peak.height)
    family = SHEET if peak.step else CYLINDER
    body = Body(origin, peak.width / 4, family, parameters, np.array([size, 0, 0]), size)
    return Hypothesis(body, peak)
