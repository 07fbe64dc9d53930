"""From every proposal on a line to one source for each body."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..conventions.angles import turn
from ..models.kernels import field_of
from ..models.modelled import run_along
from ..models.outline import outline_of
from ..profile import Profile
from ..source import Quality, Shape, Source
from .basement_prior import with_basement_prior
from .estimates import Proposal
from .mixture import mixed, on_face_of, spanning_edges
from .on_raster import raster_proposals
from .on_traverse import traverse_proposals
from .scoring import Footprint, best_first

_AROUND = 8.0  # sizes on each side, over which the line's anomaly range is taken
_EVEN = 0.2  # the share of that range at which a false source and a missed one cost the same
_LEAST_SCORE = -1.0  # of a poor source
_FAR = 30.0  # footprints beyond which a fitted body explains nothing
_CREST = 0.25  # of an extended body's size, on each side of its source
_MOST = 0.5  # of an anomaly
_NEAREST = 4  # fits that may explain an estimate
_FIRST = 1e6  # puts a candidate before all others of its body
_ABOVE_GROUND = 1.5  # standard deviations, within which the ground is the likeliest place


def wavelet_proposals(drawn: Profile, profile: Profile, strike: float | None) -> list[Proposal]:
    """The best for each body. `profile` is the line that was `drawn`, carried past its ends."""
    mapped, others = (
        raster_proposals(drawn) if drawn.surroundings else ([], traverse_proposals(drawn, strike))
    )
    scored = [_with_cost_of_a_miss(profile, each) for each in (*mapped, *others)]
    # What the map draws goes first, so that line and map agree.
    ranks = [p.score + _FIRST * (n < len(mapped) and p.score > 0) for n, p in enumerate(scored)]
    groups = best_first(scored, ranks, [each.footprint for each in scored])
    return _without_sums([group[0] for group in groups])


def _without_sums(estimates: list[Proposal]) -> list[Proposal]:
    """From far above, shallow bodies look like one deep one. That has no anomaly of its own."""
    credible = [each for each in estimates if each.score > 0]
    distance = np.array([each.source.distance for each in credible])
    size = np.array([each.footprint.size for each in credible])
    amplitude = np.array([each.source.amplitude for each in credible], float)

    def is_sum(own: Footprint, whole: float) -> bool:
        parts = (np.abs(distance - own.distance) < own.reach) & (size < own.size)
        return bool(amplitude[parts].max(initial=0) > _MOST * whole)

    return [each for each in estimates if not is_sum(each.footprint, each.source.amplitude or 0.0)]


def _with_cost_of_a_miss(profile: Profile, proposal: Proposal) -> Proposal:
    """To miss a body costs as much as its anomaly is of those around it."""
    source = proposal.source
    values = profile.values[profile.span(source.distance, _AROUND * source.size * proposal.stretch)]
    x = np.linspace(-1, 1, len(values))
    around = np.ptp(values - x * (x @ values) / (x @ x)) + 1e-300
    share = min((source.amplitude or 0.0) / around, 1.0) + 1e-9
    return proposal._replace(score=proposal.score + math.log(share / _EVEN))


def chosen_sources(
    profile: Profile,
    estimates: Sequence[Proposal],
    fits: Sequence[Proposal],
    exact: Sequence[tuple[float, float]],
) -> list[Source]:
    """Each fit mixed with the estimate of the same body, and the estimates that no fit explains.

    Over the stretches that are `exact`, the fits leave nothing but white noise.
    """
    # Fits of one body's top and of its whole anomaly, or of its lobes, lead to the same place.
    places = [fit._replace(extended=False).footprint._replace(half_width=0.0) for fit in fits]
    ranks = [fit.score - _FIRST * (not fit.source.trusted) for fit in fits]
    fits = [group[0] for group in best_first(fits, ranks, places)]
    trusted = [fit for fit in fits if fit.source.trusted]
    distances = np.array([fit.source.distance for fit in trusted])
    partners: dict[int, Proposal] = {}
    alone = []
    for estimate in sorted(estimates, key=lambda each: -each.score):
        own = estimate.footprint
        near = [trusted[n] for n in np.argsort(np.abs(distances - own.distance))[:_NEAREST]]
        margins = [fit for fit in near if _is_margin(estimate, fit)]
        same = [
            fit
            for fit in near
            if (own.overlaps(fit.footprint) or _is_crest(estimate, fit))
            and not _is_margin(estimate, fit)
        ]
        if same:
            partners.setdefault(id(same[0]), estimate)
        elif estimate.score < _LEAST_SCORE or any(a <= own.distance <= b for a, b in exact):
            continue
        elif margins and _is_edge(estimate):
            alone.append(on_face_of(margins[0], estimate))
        elif not _is_explained(profile, own, near):
            note = "at the margin of a fitted body, which may be all that it is"
            source = estimate.source.doubted(note, Quality.POOR) if margins else estimate.source
            alone.append(estimate._replace(source=source))
    alone = with_basement_prior(profile, alone)
    credible = [each.footprint for each in alone if each.score > 0 and each.source.trusted]
    chosen = [
        mixed(fit, partners.get(id(fit)))
        for fit in fits
        if fit.source.trusted or not any(map(fit.footprint.overlaps, credible))
    ]
    edges = [each for each in (*chosen, *alone) if _is_edge(each) and each.score > 0]
    chosen = [spanning_edges(fit, [e for e in edges if _is_margin(e, fit)]) for fit in chosen]
    return [_finished(profile, each) for each in (*chosen, *alone) if each.source.depth > 0]


def _is_explained(profile: Profile, own: Footprint, fits: Sequence[Proposal]) -> bool:
    terms = [
        term
        for fit in fits
        if abs(fit.source.distance - own.distance) < _FAR * fit.footprint.reach
        for term in fit.source.terms
    ]

    def model(span: slice) -> np.ndarray:
        return field_of(terms, profile.x[span] + 1j * profile.sensor[span]).real

    return bool(terms) and own.is_explained(profile.x, profile.values, model)


def _is_crest(estimate: Proposal, fit: Proposal) -> bool:
    """Of an extended body. The wavelets see only its top, which may be far the smaller."""
    reach = max(estimate.source.size, _CREST * fit.source.size)
    return fit.extended and abs(estimate.source.distance - fit.source.distance) < reach


def _is_edge(proposal: Proposal) -> bool:
    source = proposal.source
    return proposal.corners is None and (source.shape is Shape.CONTACT or source.body == "step")


def _is_margin(estimate: Proposal, fit: Proposal) -> bool:
    """Whether it lies over the outer half of a closed gravity body, or at its side."""
    if fit.corners is None or _is_crest(estimate, fit):
        return False
    aside = abs(estimate.source.distance - fit.source.distance - fit.middle) / fit.stretch
    half = (fit.source.width or 0.0) / 2
    return half / 2 < aside < half + estimate.source.size


def _finished(profile: Profile, proposal: Proposal) -> Source:
    source = proposal.source
    ground = profile.at(profile.sensor, source.distance) - profile.at(
        profile.ground, source.distance
    )
    if source.depth < ground < source.depth + _ABOVE_GROUND * (source.depth_sd or 0.0):
        lifted = source.top and max(source.top, ground) if source.depth_ref == "top" else source.top
        note = f"put at the ground: the estimate was {ground - source.depth:,.0f} m above it"
        source = replace(source, depth=ground, top=lifted).doubted(note)
    if proposal.unresolved:
        most = max(source.depth + 2 * (source.depth_sd or 0.0) - ground, 0)
        source = source.doubted(f"at most {most:,.0f} m deep: the data resolve no less")
    if proposal.score <= 0:
        source = source.doubted("weak against the background", Quality.POOR)

    azimuth = profile.azimuth(source.distance, source.size)
    if source.strike is not None:
        azimuth += turn(source.strike + 90 - azimuth, 180)
    side, shrink = proposal.side * abs(source.polarity), 1 / proposal.stretch
    outline = outline_of(source, run_along(source, azimuth), side, shrink, proposal.corners)
    moved = tuple(corner + proposal.middle for corner in outline)
    return replace(source, outline=moved, si=source.si and round(source.si, 3))


def within(profile: Profile, sources: list[Source]) -> list[Source]:
    """Those that lie under the line. A wide one is put at the middle of the part that does."""
    kept = []
    for source in sources:
        sides = np.real(source.outline) if source.width and source.outline else np.zeros(1)
        first = max(source.distance + float(sides.min()), profile.start)
        last = min(source.distance + float(sides.max()), profile.end)
        if profile.start <= source.distance <= profile.end:
            kept.append(source)
        elif first < last:
            moved = (first + last) / 2 - source.distance
            outline = tuple(corner - moved for corner in source.outline)
            source = replace(source, distance=source.distance + moved, outline=outline)
            kept.append(source.doubted("its middle lies beyond the line's end"))
    return kept
