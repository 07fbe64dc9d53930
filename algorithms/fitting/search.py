"""One loop that fits exact bodies to a line: it adds, refits, merges and removes them.

Each body is fitted in its own window with its neighbours free to change, to first order. The
rounds repeat until none moves, which is a joint fit whose cost grows only with their number.
Detectors only propose, and one score decides what stays.
"""

from __future__ import annotations

from functools import partial

from ..locating.scoring import best_first
from .detectors import DETECTORS
from .hypotheses import Hypothesis, score_of, without_edges
from .likelihood.comparison import Comparison
from .likelihood.marginal import compare_models
from .likelihood.windows import Problem
from .neighbours import neighbourhoods
from .setting import Setting
from .shapes.families import Choice

_ROUNDS = 12
_BESIDE = 3  # bodies on each side that may explain one
_GAIN, _LEAST_GAIN = 0.25, 2.0  # a share of the log Bayes factor, and more: it may gain again


def fit_bodies(setting: Setting) -> list[Comparison]:
    """The final comparison of models for each body whose score is positive, along the line."""
    credible: list[Hypothesis] = []  # one that is replaced comes back if the better one fails
    kept: list[Hypothesis] = []
    detectors = list(DETECTORS)
    for left in range(_ROUNDS, 0, -1):
        problems = _problems(setting, kept)
        # A detector is asked once the fits have settled, or when its last chance has come.
        while detectors and (not problems or left <= 2 * len(detectors)):
            if proposed := detectors.pop(0)(setting, kept):
                credible += proposed
                kept = sorted(kept + proposed, key=lambda each: each.body.distance)
                problems = _problems(setting, kept)
        if not problems:
            break
        _refit(setting, problems)
        credible = [each for each in credible if each.score > 0 and _is_in_view(setting, each)]
        kept = _selected(setting, credible)
    return [each.comparison for each in kept if each.comparison]


def _is_in_view(setting: Setting, own: Hypothesis) -> bool:
    profile, body = setting.profile, own.body
    return profile.start < body.origin.real < profile.end and body.scale < profile.length / 2


def _selected(setting: Setting, credible: list[Hypothesis]) -> list[Hypothesis]:
    """Without those that a better one overlaps, or that far better ones beside it explain."""
    groups = best_first(credible, [h.score for h in credible], [h.footprint for h in credible])
    kept = [group[0] for group in groups]
    for own in sorted(kept, key=lambda each: -each.score):
        place = kept.index(own)
        beside = kept[max(place - _BESIDE, 0) : place + _BESIDE + 1]
        better = [each.body for each in without_edges([h for h in beside if h.outweighs(own)])]
        model = partial(setting.field_of, better)
        if better and own.footprint.is_explained(setting.profile.x, setting.samples.values, model):
            kept.remove(own)
    return sorted(kept, key=lambda each: each.body.distance)


def _problems(setting: Setting, hypotheses: list[Hypothesis]) -> dict[Hypothesis, Problem]:
    """Of the fits that are out of date."""
    around = neighbourhoods(hypotheses, setting.profile)
    stale = [own for own in hypotheses if own.is_stale(around[own].neighbours)]
    problems = {}
    for own in stale:
        neighbours, subtracted, reach = around[own]
        own.neighbours, own.settled = set(neighbours), False
        problems[own] = Problem(
            setting.samples,
            own.body,
            [each.as_neighbour for each in neighbours],
            [each.body for each in subtracted if each.comparison],
            setting.profile.azimuth(own.body.origin.real, own.body.scale),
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
            steady &= new.log_bayes_factor < (1 + _GAIN) * own.best_log_bayes_factor + _LEAST_GAIN
            # In correlated noise the likeliest shape changes with every detail, and need not rest.
            own.settled = steady and (new.body.is_like(own.body) or not new.white)
            own.best_log_bayes_factor = max(own.best_log_bayes_factor, new.log_bayes_factor)
            own.comparison, own.body, own.score = new, new.body, score_of(setting, new)
