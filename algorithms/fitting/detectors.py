"""Where a body is worth a fit. Each detector sees those that are kept so far, and only proposes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..locating.estimates import Proposal
from ..locating.scoring import Footprint, best_first
from ..models.modelled import run_along
from ..profile import MIN_SAMPLES
from ..wavelets.estimates import Estimate, wavelet_estimates
from .hypotheses import Hypothesis, is_exact
from .likelihood.windows import Body
from .peaks import Peak, visible_peaks
from .setting import Setting
from .shapes.families import (
    CONTACT,
    CYLINDER,
    HAS_TOP,
    HIGHEST,
    LOWEST,
    PRISM,
    SHEET,
    STEP,
    Choice,
    stages,
)
from .shapes.outlines import DEPTH, DIP, LENGTH, PARAMETERS, WIDTH

_SEARCHED = 30.0  # depths on each side of a body, in whose residual more are sought
_STRONG = 4.0  # the score of a body that may hide another
_LAYER_HEIGHT = 12.0  # depths, from which its fit starts
_CONTRAST = 5.0  # of a ridge that is worth a fit, over the rest of the line


def _ridges(setting: Setting, _: Sequence[Hypothesis]) -> list[Hypothesis]:
    """Those that stand out. In a swarm none does, but the wavelets' estimates are sure of each."""
    found = wavelet_estimates(setting.profile)
    ridges = [each for each in found if each.contrast > _CONTRAST or setting.support(each.distance)]
    footprints = [Footprint(ridge.distance, ridge.depth) for ridge in ridges]
    groups = best_first(ridges, [ridge.signal for ridge in ridges], footprints)
    return [_under_ridge(setting, group[0]) for group in groups]


def _residual_ridges(setting: Setting, kept: Sequence[Hypothesis]) -> list[Hypothesis]:
    """Those that a stronger neighbour hid, and that now stand out beside it."""
    profile, found = setting.profile, []
    strong = (h for h in kept if h.score > _STRONG and not h.searched)
    hosts = [h for h in strong if h.comparison and not h.comparison.white]
    searched = np.zeros(len(profile.values) + 2, int)
    for host in hosts:
        body, host.searched = host.body, True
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


def _layers(setting: Setting, kept: Sequence[Hypothesis]) -> list[Hypothesis]:
    """Two contacts that face each other, or a fitted one and its neighbour, may be one layer."""
    if not setting.profile.field.magnetic:
        return []
    credible = [each for each in setting.estimates if each.score > 0]
    contacts = [each for each in credible if each.side]
    pairs = set()
    for row in (contacts, contacts[::-1]):
        for number, own in enumerate(row):
            other = next((other for other in row[number:] if other.side != own.side), None)
            if other and own.footprint.is_alike(other.source.size):
                pairs.add(tuple(sorted((own.source.distance, other.source.distance))))
    for left, right in zip(kept, kept[1:]) if credible else ():
        if {left.body.family, right.body.family} & {CONTACT, STEP}:
            pairs.add((left.body.distance, right.body.distance))
    layers = (_layer(setting, credible, *pair) for pair in sorted(pairs))
    return [each for each in layers if each.body.parameters[WIDTH] < HIGHEST[PRISM, WIDTH]]


def _layer(
    setting: Setting, estimates: Sequence[Proposal], first: float, last: float
) -> Hypothesis:
    """Between two distances, with the depth and the dip of the estimates nearest to them."""
    middle = (first + last) / 2
    places = np.array([each.source.distance for each in estimates])
    like = [estimates[int(np.abs(places - edge).argmin())] for edge in (first, last)]
    depth = min(each.source.depth * each.stretch for each in like)
    run = np.mean([run_along(each.source, setting.profile.azimuth(middle, depth)) for each in like])
    parameters, size = np.zeros(PARAMETERS), max(each.source.amplitude or 1.0 for each in like)
    parameters[[LENGTH, WIDTH]] = np.log([_LAYER_HEIGHT, max((last - first) / depth, 1)])
    parameters[DIP] = np.clip(math.atan2(1, run), LOWEST[PRISM, DIP], HIGHEST[PRISM, DIP])
    origin = setting.samples.sensor_at(middle)
    return Hypothesis(Body(origin, depth, PRISM, parameters, np.array([size, 0, 0]), size))


def _gravity_peaks(setting: Setting, kept: Sequence[Hypothesis]) -> list[Hypothesis]:
    """The ridges of an extended body lie at its edges, and know nothing of each other."""
    if setting.profile.field.magnetic:
        return []
    first, last = setting.drawn
    exact = [h.comparison for h in kept if h.comparison and is_exact(setting, h.comparison)]

    def is_explained(peak: Peak) -> bool:
        """Two exact edges under a peak may yet be the margins of one body."""
        edges = [each.body for each in exact if HAS_TOP[each.best]]
        margins = sum(abs(edge.distance - peak.distance) < peak.width for edge in edges)
        reaches = (each.problem.reach for each in exact)
        return margins < 2 and any(start < peak.distance < end for start, end in reaches)

    return [
        _under_peak(setting, peak)
        for peak in visible_peaks(setting.profile, setting.noise)
        if first - peak.width < peak.distance < last + peak.width and not is_explained(peak)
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


DETECTORS = (_ridges, _residual_ridges, _layers, _residual_ridges, _gravity_peaks)
