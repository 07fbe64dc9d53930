"""One body under each anomaly that a gravity map shows, in place of the corners found there."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..evidence import EXACT, FAIR, GOOD
from ..likelihood.windows import Body, Problem
from ..peaks import Peak, visible_peaks
from ..setting import Setting
from ..shapes.families import CLOSED, CONTACT, CYLINDER, LENS, SHEET, SOLID, SPHERE
from ..shapes.outlines import DEPTH, PARAMETERS
from .joint import Anomaly, fit_apart

_ROUNDS = 2  # the second starts near, and knows the small bodies within each large one
_REACH = {False: 3.0, True: 8.0}  # widths on each side of a peak, and of a step, which fades slowly
_OFF_LINE = 1.5  # widths beyond the user's line, from which a body cannot reach under it
_LONG = (25.0, 3.0)  # a line that shows an anomaly die away: in depths of its one corner, or widths
_SMALL = 0.04  # share of a peak: a corner with less anomaly than that is a detail of it
_MOST = 0.7  # share of a peak that a part must make, to stand for all of it
_NEIGHBOURS = 2  # each takes away as many measurements as a body has unknowns
_INLIER = 0.3  # the most of a body's scale that one within it may have
_FLANK_OVER_WHOLE = 10.0  # evidence by which a step must beat the high or low beside it


def with_wide_bodies(setting: Setting, corners: list[Anomaly]) -> list[Anomaly]:
    """Corners that ideal bodies explain down to the noise are left as they are."""
    first, last = setting.drawn
    peaks = [
        peak
        for peak in visible_peaks(setting.profile, setting.noise)
        if max(first - peak.distance, peak.distance - last) < _OFF_LINE * peak.width
        and not _is_explained(setting, peak, corners)
    ]
    bodies, kept = [_first_guess(setting, peak) for peak in peaks], corners
    for _ in range(_ROUNDS):
        known = [anomaly for anomaly in kept if anomaly.contest.evidence > GOOD]
        wholes = fit_apart(
            setting, [_problem(setting, *each, known) for each in zip(peaks, bodies)]
        )
        bodies = [whole.body for whole in wholes]
        kept = _merged(setting, corners, dict(zip(wholes, peaks)))
    dropped = (a for a, p in zip(wholes, peaks) if a not in kept and first < p.distance < last)
    kept = _with_gaps_marked(setting, kept) + [a._replace(in_reserve=True) for a in dropped]
    again = [a for a in kept if not (a.peak or a.contest.white) and a.support > FAIR]
    kept = [a for a in kept if a not in again]
    refits = fit_apart(setting, [replace(a.contest.problem, body=a.body) for a in again])
    kept += [refit._replace(support=before.support) for before, refit in zip(again, refits)]
    return sorted(kept, key=lambda anomaly: anomaly.body.distance)


def is_needed(setting: Setting, reserve: Anomaly, answers: Sequence[Anomaly]) -> bool:
    """Whether none of `answers` lies under its peak, and their bodies do not make it either."""
    peak = reserve.peak
    if peak is None or any(peak.covers(answer.body.distance) for answer in answers):
        return False
    return sum(_share(setting, answer.body, peak) for answer in answers) < _MOST


def _is_explained(setting: Setting, peak: Peak, corners: list[Anomaly]) -> bool:
    """On a short line, a smooth basin fits an ideal shape as well as that shape itself would."""
    large = [corner for corner in corners if corner.body.size > _SMALL * abs(peak.height)]
    nearest = min(large, key=lambda a: abs(a.body.distance - peak.distance), default=None)
    if nearest is None:
        return False
    alone = _share(setting, nearest.body, peak) > _MOST
    needed = _LONG[0] * nearest.body.scale if alone else _LONG[1] * peak.width
    tested = nearest.contest.white and setting.profile.length > needed
    return tested or nearest.contest.evidence > EXACT


def _first_guess(setting: Setting, peak: Peak) -> Body:
    """A cylinder, and the edge of a level sheet, lie half as deep as their peaks are wide."""
    parameters = np.log(2) * (np.arange(PARAMETERS) == DEPTH)
    origin, size = setting.samples.sensor_at(peak.distance), abs(peak.height)
    family = SHEET if peak.step else CYLINDER
    return Body(origin, peak.width / 4, family, parameters, np.array([size, 0, 0]), size)


def _problem(setting: Setting, peak: Peak, body: Body, known: list[Anomaly]) -> Problem:
    profile, half = setting.profile, _REACH[peak.step] * peak.width
    reach = peak.reach(profile, _REACH[peak.step])
    near = [a for a in known if abs(a.body.distance - peak.distance) < half + peak.width]
    others = [a.body for a in near if a.peak is not peak and _is_neighbour(a, peak, body)]
    others = sorted(others, key=lambda other: -other.size)[:_NEIGHBOURS]
    azimuth = profile.azimuth(peak.distance, peak.width)
    return Problem(setting.samples, body, others, [], azimuth, reach, peak)


def _is_neighbour(other: Anomaly, peak: Peak, body: Body) -> bool:
    """Other wide bodies count as geology: one that is free to change could take this peak too."""
    shared = any(map(peak.covers, other.body.corners.real))
    apart = not (shared or _overlaps(other.body, body) or _overlaps(body, other.body))
    return _is_inlier(other.body, body) or (apart and not other.peak)


def _overlaps(part: Body, whole: Body) -> bool:
    """Whether the top of `part` lies over the upper edge of `whole`, or near its ends."""
    corners = whole.corners
    edge = corners.real[corners.imag > corners.imag.max() - 2 * whole.scale]
    return bool(edge.min() - whole.scale < part.distance < edge.max() + whole.scale)


def _is_inlier(part: Body, whole: Body) -> bool:
    """Whether it could be a small body of its own within the large one, as ore is in a basin."""
    return part.family in (CYLINDER, SPHERE, LENS) and part.scale < _INLIER * whole.scale


def _merged(setting: Setting, corners: list[Anomaly], wholes: dict[Anomaly, Peak]) -> list[Anomaly]:
    """A whole takes the place of its parts, unless one of them makes its peak and fits far better.

    Steps go first, as they are in turn the parts of highs and lows.
    """
    kept = list(corners)
    for step in (True, False):
        rivals = sorted((a for a in wholes if wholes[a].step == step), key=lambda a: a.support)
        better = {whole: _better(setting, whole, wholes, kept) for whole in rivals}
        answers = {part for parts in better.values() for part in parts}
        for whole in (whole for whole in rivals if not better[whole]):
            parts = _parts(whole, wholes[whole], kept)
            replaced = {part for part in parts if not (part in answers and _beats(part, whole))}
            kept = [*(anomaly for anomaly in kept if anomaly not in replaced), whole]
    return kept


def _better(
    setting: Setting, whole: Anomaly, wholes: dict[Anomaly, Peak], kept: list[Anomaly]
) -> list[Anomaly]:
    """The parts that make its peak and fit far better. One at a side cannot make both flanks."""
    peak = wholes[whole]
    steps = [other for other in wholes.values() if other.step and peak.covers(other.distance)]
    flanks = {step.height > 0 for step in steps if abs(step.height / peak.height) > _MOST}
    reach = peak.width / 4 if len(flanks) == 2 else np.inf
    return [
        part
        for part in _parts(whole, peak, kept)
        if _beats(part, whole)
        and _share(setting, part.body, peak) > _MOST
        and (part.contest.white or abs(part.body.distance - peak.distance) < reach)
    ]


def _parts(whole: Anomaly, peak: Peak, others: list[Anomaly]) -> list[Anomaly]:
    return [
        part
        for part in others
        if (not part.peak or part.peak.step)
        and (_overlaps(part.body, whole.body) or peak.covers(part.body.distance))
        and not (_is_inlier(part.body, whole.body) and part.support > 2 * GOOD)
    ]


def _beats(part: Anomaly, whole: Anomaly) -> bool:
    """A corner is fitted with the others free, which is an easier test than a solid's."""
    own = max(whole.support, 0)
    if part.peak:  # a closed body has two flanks, and the whole's own contest has tried it
        return not CLOSED[part.contest.best] and part.support > own + _FLANK_OVER_WHOLE
    return part.contest.evidence > (2 * own + GOOD if SOLID[whole.contest.best] else max(own, GOOD))


def _share(setting: Setting, body: Body, peak: Peak) -> float:
    if body.family == CONTACT and not peak.step:  # its broad bend is part of the regional
        return 0.0
    span = setting.profile.span(peak.distance, _REACH[False] * peak.width)
    at, values = setting.samples.at[span], setting.samples.values[span]
    return peak.share_of(at.real, body.field(setting.profile.field, at, setting.spacing), values)


def _with_gaps_marked(setting: Setting, anomalies: list[Anomaly]) -> list[Anomaly]:
    """Between two dense bodies lies a low, with or without a light one under it."""

    def is_gap(peak: Peak) -> bool:
        near = (a for a in anomalies if abs(a.body.distance - peak.distance) < 3 * peak.width)
        beside = (a.body for a in near if (a.peak.outdoes(peak) if a.peak else a.support > GOOD))
        floor = peak._replace(width=peak.width / 2)  # clear of the crests on both sides
        return sum(_share(setting, body, floor) for body in beside) > _MOST

    return [
        a._replace(is_gap=bool(a.peak and a.support < GOOD and is_gap(a.peak))) for a in anomalies
    ]
