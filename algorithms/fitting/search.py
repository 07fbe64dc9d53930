"""One loop that fits exact bodies to a line: it adds, refits, merges and removes them.

Each body is fitted in its own window with its neighbours free to change, to first order. The
rounds repeat until none moves, which is a joint fit whose cost grows only with their number.
Detectors only propose, and one score decides what stays.
"""

from __future__ import annotations

from ..locating.scoring import best_first
from .detectors import DETECTORS
from .hypotheses import Hypothesis, score_of
from .likelihood.comparison import Comparison
from .likelihood.marginal import compare_models
from .likelihood.windows import Problem
from .neighbours import beside_peak, choose_neighbours, in_place_of
from .setting import Setting
from .shapes.families import Choice

_ROUNDS = 12
_GAIN = 0.25  # share of its log Bayes factor: a fit that gained more may gain again


def fit_bodies(setting: Setting) -> list[Comparison]:
    """The final comparison of models for each body whose score is positive, along the line."""
    kept: list[Hypothesis] = []
    detectors = list(DETECTORS)
    for left in range(_ROUNDS, 0, -1):
        problems = _problems(setting, kept)
        # A detector is asked once the fits have settled, or when its last chance has come.
        while detectors and (not problems or left <= 2 * len(detectors)):
            kept = sorted(kept + detectors.pop(0)(setting, kept), key=lambda h: h.body.distance)
            problems = _problems(setting, kept)
        if not problems:
            break
        _refit(setting, problems)
        kept = _selected(setting, kept)
    return [each.comparison for each in kept if each.comparison]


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
    """Of the fits that are out of date.

    A body under a peak is noise to all others, and so is a proposal to those that have passed.
    """
    profile = setting.profile
    narrow = [each for each in hypotheses if not (each.peak or each.is_untried_layer)]
    passed = [each for each in narrow if each.comparison]
    around = {}
    for among in (narrow, passed) if len(passed) < len(narrow) else (passed,):
        chosen = choose_neighbours([each.body for each in among], profile)
        around |= {own: (among, each) for own, each in zip(among, chosen)}
    bodies = [each.body for each in passed]
    for own in hypotheses:
        if own.peak:
            around[own] = passed, beside_peak(bodies, own.peak, profile)
        elif own.is_untried_layer:
            around[own] = passed, in_place_of(bodies, own.body, profile)

    neighbours = {own: {among[n] for n in each.neighbours} for own, (among, each) in around.items()}
    stale = [
        own
        for own in hypotheses
        if neighbours[own] != own.neighbours or not all(h.settled for h in (own, *neighbours[own]))
    ]
    problems = {}
    for own in stale:
        among, (numbers, distant, reach) = around[own]
        own.neighbours, own.settled = neighbours[own], False
        problems[own] = Problem(
            setting.samples,
            own.body,
            [among[number].as_neighbour for number in numbers],
            [among[number].body for number in distant if among[number].comparison],
            profile.azimuth(own.body.origin.real, own.body.scale),
            reach,
            own.peak,
        )
    return problems


def _refit(setting: Setting, problems: dict[Hypothesis, Problem]) -> None:
    """A ridge earns the shapes of several corners by passing with those of one."""

    def choice_for(own: Hypothesis) -> Choice:
        is_new = not (own.comparison or own.is_untried_layer)
        return Choice.GEOLOGY if own.peak else Choice.SIMPLE if is_new else Choice.IDEAL

    groups = {choice: [h for h in problems if choice_for(h) is choice] for choice in Choice}
    for choice, group in groups.items():
        fits = compare_models([problems[own] for own in group], setting.rocks, choice)
        for own, new in zip(group, fits):
            steady = own.comparison is not None
            steady &= new.log_bayes_factor < (1 + _GAIN) * own.best_log_bayes_factor
            # In correlated noise the likeliest shape changes with every detail, and need not rest.
            own.settled = steady and (new.body.is_like(own.body) or not new.white)
            own.best_log_bayes_factor = max(own.best_log_bayes_factor, new.log_bayes_factor, 1)
            own.comparison, own.body, own.score = new, new.body, score_of(setting, new)
