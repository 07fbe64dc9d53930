"""From every proposal on a line to one source for each body."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..models.kernels import field_of
from ..models.modelled import run_along
from ..models.outline import outline_of
from ..profile import Profile
from ..source import Quality, Shape, Source
from .basement_prior import with_basement_prior
from .estimates import Proposal
from .mixture import mixed
from .on_raster import raster_proposals
from .on_traverse import traverse_proposals
from .scoring import Footprint, best_first

_AROUND = 8.0  # sizes on each side, over which the line's anomaly range is taken
_EVEN = 0.2  # the share of that range at which a false source and a missed one cost the same
_LEAST_SCORE = -1.0  # of a poor source
_FAR = 30.0  # footprints beyond which a fitted body explains nothing
_WEAK = "weak against the background"


def wavelet_proposals(drawn: Profile, profile: Profile, strike: float | None) -> list[Proposal]:
    """The best for each body. `profile` is the line that was `drawn`, carried past its ends."""
    if drawn.surroundings is None:
        mapped, others = [], traverse_proposals(drawn, strike)
    else:
        mapped, others = raster_proposals(drawn)
    scored = [_with_cost_of_silence(profile, each) for each in (*mapped, *others)]
    # What the map draws goes first, so that line and map agree.
    ranks = [p.score + 100 * (n < len(mapped) and p.score > 0) for n, p in enumerate(scored)]
    groups = best_first(scored, ranks, [each.footprint for each in scored])
    return with_basement_prior(drawn, [group[0] for group in groups])


def _with_cost_of_silence(profile: Profile, proposal: Proposal) -> Proposal:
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
    fits = [fit for fit in fits if fit.source.depth > 0]
    ranks = [fit.score - 1e6 * (not fit.source.trusted) for fit in fits]
    fits = [group[0] for group in best_first(fits, ranks, [_place(fit) for fit in fits])]
    trusted = [fit for fit in fits if fit.source.trusted]
    places = np.array([fit.source.distance for fit in trusted])
    partners: dict[int, list[Proposal]] = {id(fit): [] for fit in fits}
    alone, at = [], profile.x + 1j * profile.sensor
    for estimate in (each for each in estimates if each.score > _LEAST_SCORE):
        own = estimate.footprint
        near = [trusted[n] for n in np.argsort(np.abs(places - own.distance))[:4]]
        near = [
            fit
            for fit in near
            if abs(fit.source.distance - own.distance) < _FAR * fit.footprint.reach
        ]
        terms = [term for fit in near for term in fit.source.terms]
        explained = bool(terms) and own.is_explained(
            profile.x, profile.values, lambda span, t=terms: field_of(t, at[span]).real
        )
        hosts = [fit for fit in near if fit.footprint.covers(own.distance)]
        if hosts and _is_edge(estimate, hosts[0]):
            alone.append(estimate)
        elif same := [fit for fit in near if _is_same(estimate, fit, explained)]:
            partners[id(same[0])].append(estimate)
        elif not (explained or any(start <= own.distance <= end for start, end in exact)):
            alone.append(estimate)
    credible = [each.footprint for each in alone if each.score > 0]
    chosen = [
        mixed(fit, max(partners[id(fit)], key=lambda each: each.score, default=None))
        for fit in fits
        if fit.source.trusted or not any(map(fit.footprint.overlaps, credible))
    ]
    return [_outlined(profile, each) for each in (*chosen, *alone)]


def _place(fit: Proposal) -> Footprint:
    """The lobes of one compact anomaly all lead to the same place."""
    return fit.footprint._replace(half_width=0.0)


def _is_edge(estimate: Proposal, fit: Proposal) -> bool:
    """Of a closed gravity body, well away from its own source."""
    aside = abs(estimate.source.distance - fit.source.distance) > estimate.source.size
    return fit.corners is not None and estimate.source.shape is Shape.CONTACT and aside


def _is_same(estimate: Proposal, fit: Proposal, explained: bool) -> bool:
    own, other = estimate.footprint, fit.footprint
    return own.overlaps(other) or (explained and other.covers(own.distance))


def _outlined(profile: Profile, proposal: Proposal) -> Source:
    source, score, side, stretch, corners, middle, _ = proposal
    azimuth = profile.azimuth(source.distance, source.size)
    if source.strike is not None:
        azimuth += (source.strike + 180 - azimuth) % 180 - 90
    outline = outline_of(source, run_along(source, azimuth), side or 1.0, 1 / stretch, corners)
    source = replace(source, outline=tuple(corner + middle for corner in outline))
    return source if score > 0 else source.doubted(_WEAK, Quality.POOR)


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
