"""Fits all the sources of a line together.

Each source is fitted in its own window with its neighbours free to change, to first order. The
rounds repeat until no source moves, which makes it a joint fit at a cost that grows only with
the number of sources. Between rounds, sources that noise explains are dropped, those that geology
explains are set aside, and those that their neighbours hid are added.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...wavelets.estimates import Estimate, wavelet_estimates
from ..evidence import FAIR, GOOD
from ..likelihood.contest import Contest
from ..likelihood.judging import run_contests
from ..likelihood.windows import Body, Problem
from ..peaks import Peak
from ..setting import Setting
from ..shapes.families import CYLINDER, Choice, stages
from ..shapes.outlines import PARAMETERS
from .hidden import hidden_ridges
from .neighbours import choose_neighbours

_IMPERFECTION = 0.04  # share of an anomaly that no ideal body can be expected to explain
# The evidence of a source…
_HIDDEN_EVIDENCE = 20.0  # that is kept with no ridge of its own
_STRONG = 50.0  # that may hide another


class _Round(NamedTuple):
    worth_fitting: float  # evidence that earns a source and its neighbours another fit
    worth_keeping: float
    search: bool = False  # for hidden sources, beforehand


# Where many ridges are no more than the background, no number of rounds would explain the data
# down to the noise. The weak sources there never settle, and their error bars already say so.
_MANY, _FEW = 0.4, 2
_ABOVE_NOISE = 10.0  # the signal of a ridge that counts in that
_ROUNDS_IN_GEOLOGY = (_Round(-math.inf, GOOD),)
_ROUNDS_BEFORE_RASTER = (_Round(math.inf, GOOD),)  # each is fitted again across its strike
_ROUNDS: tuple[_Round, ...] = (
    _Round(-math.inf, -1),
    _Round(20, 2, search=True),
    _Round(20, 2),
    _Round(40, 2, search=True),
    _Round(60, 2),
    _Round(70, 2),
)


@dataclass(eq=False)
class _Candidate:
    ridge: Estimate
    body: Body
    merit: float  # the ridge's signal, then the fit's evidence
    contest: Contest | None = None
    hidden: bool = False  # found only in the residual
    settled: bool = False
    company: tuple[_Candidate, ...] = ()

    @property
    def deserves_all_shapes(self) -> bool:
        return self.contest is not None and self.merit > GOOD

    @property
    def rough(self) -> bool:
        return self.contest is not None and not self.contest.white


class Anomaly(NamedTuple):
    body: Body  # where it lies; if geology explains it as well as any shape, as its ridge saw it
    contest: Contest
    support: float  # the contest's evidence, with that of its ridge
    is_gap: bool = False  # greater bodies beside it would make its peak by themselves
    in_reserve: bool = False  # others have taken its place, and may yet fail to answer its peak

    @property
    def peak(self) -> Peak | None:
        """The one on the map that it was fitted to as a whole; None if it comes from a ridge."""
        return self.contest.problem.peak


def fit_apart(
    setting: Setting, problems: list[Problem], choice: Choice = Choice.GEOLOGY
) -> list[Anomaly]:
    contests = run_contests(problems, setting.rocks, choice)
    return [Anomaly(contest.body, contest, contest.evidence) for contest in contests]


def fit_jointly(setting: Setting) -> list[Anomaly]:
    """The final fit of each anomaly that stands above the noise, in order along the line."""
    profile = setting.profile
    candidates = [_from_ridge(setting, e) for e in wavelet_estimates(profile) if e.distinct]
    candidates = _distinct(candidates)
    _refit(_due(candidates, setting, -math.inf), setting, Choice.SIMPLE)
    clear = [c.contest for c in candidates if c.contest and c.ridge.signal > _ABOVE_NOISE]
    faint = sum(not contest.white and contest.evidence < FAIR for contest in clear)
    in_geology = faint > max(_MANY * len(clear), _FEW)
    weak: list[_Candidate] = []
    rounds: tuple[_Round, ...] = _ROUNDS_IN_GEOLOGY if in_geology else _ROUNDS
    if in_geology and profile.surroundings:
        rounds = _ROUNDS_BEFORE_RASTER
    for worth_fitting, worth_keeping, search in rounds:
        needed = [_is_needed(c, setting, worth_keeping, in_geology) for c in candidates]
        weak += [c for c, keep in zip(candidates, needed) if not keep and c.rough and not c.hidden]
        candidates = [c for c, keep in zip(candidates, needed) if keep]
        if search:
            hosts = [c.body for c in candidates if c.rough and c.merit > _STRONG]
            for ridge in hidden_ridges([c.body for c in candidates], hosts, profile):
                candidates.append(replace(_from_ridge(setting, ridge), hidden=True))
        candidates = _distinct(candidates)
        due = _due(candidates, setting, worth_fitting)
        thorough = [entry for entry in due if entry[0].deserves_all_shapes]
        _refit([entry for entry in due if not entry[0].deserves_all_shapes], setting, Choice.SIMPLE)
        _refit(thorough, setting, Choice.IDEAL)
    candidates = [c for c in candidates if _is_in_view(c, setting) and (c.rough or c.merit > 2)]
    candidates = _distinct(candidates + _in_geology(weak, candidates, setting))
    return [Anomaly(c.body, c.contest, c.merit) for c in candidates if c.contest]


def _from_ridge(setting: Setting, ridge: Estimate) -> _Candidate:
    field, phase = setting.profile.field, math.radians(ridge.phase)
    family = stages(field, Choice.SIMPLE)[0][ridge.index - field.contact_index]
    turned = [1.0, 0.0] if family == CYLINDER else [math.cos(phase), math.sin(phase)]
    origin, amplitudes = setting.samples.sensor_at(ridge.distance), np.array([*turned, 0.0])
    body = Body(
        origin, ridge.depth, family, np.zeros(PARAMETERS), ridge.size * amplitudes, ridge.size
    )
    return _Candidate(ridge, body, ridge.signal)


def _due(
    candidates: list[_Candidate], setting: Setting, least: float
) -> list[tuple[_Candidate, Problem]]:
    """The sources whose fit is out of date, and their problems."""
    due = []
    choices = choose_neighbours([candidate.body for candidate in candidates], setting.profile)
    for candidate, (numbers, distant, reach) in zip(candidates, choices):
        company = tuple(candidates[number] for number in numbers)
        restless = any(not c.settled and c.merit > least for c in (candidate, *company))
        newcomer = any(c.contest is None for c in (candidate, *company))
        changed = restless or set(company) != set(candidate.company)
        if newcomer or (changed and max(c.merit for c in (candidate, *company)) > least):
            candidate.company = company
            others = (candidates[number] for number in distant)
            known = [other.body for other in others if other.contest and other.merit > FAIR]
            body = candidate.body
            bodies = [c.contest.as_neighbour if c.contest else c.body for c in company]
            azimuth = setting.profile.azimuth(body.origin.real, body.scale)
            due.append((candidate, Problem(setting.samples, body, bodies, known, azimuth, reach)))
    return due


def _refit(due: list[tuple[_Candidate, Problem]], setting: Setting, choice: Choice) -> None:
    contests = run_contests([problem for _, problem in due], setting.rocks, choice)
    for (candidate, _), contest in zip(due, contests):
        still = candidate.contest is not None and contest.body.is_like(candidate.body)
        candidate.contest, candidate.body, candidate.merit = contest, contest.body, contest.evidence
        # A window is often too short to show how rare so strong an anomaly is, while a ridge is
        # measured against the whole line around it.
        candidate.merit += min(max(15 * math.log(candidate.ridge.contrast / 3), -5), 10)
        candidate.settled = still and not (
            choice is Choice.SIMPLE and candidate.deserves_all_shapes
        )


def _is_in_view(candidate: _Candidate, setting: Setting) -> bool:
    profile, body = setting.profile, candidate.body
    return profile.start < body.origin.real < profile.end and body.scale < profile.length / 2


def _is_needed(candidate: _Candidate, setting: Setting, least: float, in_geology: bool) -> bool:
    body = candidate.body
    if not _is_in_view(candidate, setting):
        return False
    if candidate.hidden and candidate.rough:
        return candidate.merit > _HIDDEN_EVIDENCE
    if in_geology:
        return candidate.merit >= least
    # Two that explain the same anomaly both look needless, so only the weaker goes at once.
    return candidate.merit >= least or any(
        other.merit < candidate.merit
        and abs(other.body.origin - body.origin) < 2 * max(body.scale, other.body.scale)
        for other in candidate.company
    )


def _in_geology(
    weak: list[_Candidate], kept: list[_Candidate], setting: Setting
) -> list[_Candidate]:
    """Those of `weak` that are geology, and not the early misfit of a body that proved ideal."""
    places = np.array([candidate.body.origin.real for candidate in kept])
    found = []
    for candidate in weak:
        body = _from_ridge(setting, candidate.ridge).body
        nearest = kept[np.abs(places - body.origin.real).argmin()] if kept else candidate
        if nearest.rough:
            found.append(replace(candidate, body=body, merit=min(candidate.merit, GOOD)))
    return [candidate for candidate in found if _is_in_view(candidate, setting)]


def _distinct(candidates: list[_Candidate]) -> list[_Candidate]:
    """In order along the line, and only the strongest of those at one place."""
    candidates = sorted(candidates, key=lambda candidate: candidate.body.origin.real)
    kept = [True] * len(candidates)
    for i in sorted(range(len(kept)), key=lambda i: -candidates[i].merit):
        for j in range(max(i - 4, 0), min(i + 5, len(kept))):
            if j == i or not (kept[i] and kept[j]):
                continue
            if _is_bottom_of(candidates[i].body, candidates[j].body):
                kept[i] = False
            elif candidates[j].merit <= candidates[i].merit and _is_same_body(
                candidates[i], candidates[j]
            ):
                kept[j] = False
    return [candidate for candidate, keep in zip(candidates, kept) if keep]


def _is_bottom_of(deep: Body, shallow: Body) -> bool:
    if shallow.bottom is None or deep.scale < 1.3 * shallow.scale:
        return False
    return abs(deep.origin - 1j * deep.scale - shallow.bottom) < 0.5 * deep.scale


def _is_same_body(one: _Candidate, other: _Candidate) -> bool:
    if _is_bottom_of(other.body, one.body):
        return True
    shallow, deep = sorted((one.body.scale, other.body.scale))
    apart, below = abs(one.body.origin.real - other.body.origin.real), math.log(deep / shallow)
    if math.hypot(apart / shallow, below) < 0.9:
        return True
    if other.body.size < _IMPERFECTION * one.body.size and apart < 3 * deep and below < 1.5:
        return True
    # Only data that ideal bodies fit down to the noise can tell two under one anomaly.
    return one.rough and other.rough and math.hypot(apart / deep / 1.2, below / 1.6) < 1
