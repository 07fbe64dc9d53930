"""From what a line sees to what is there: an elongated body with a strike, or a compact one."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...conventions.quality import FAIR_DEPTH_SD, GOOD_DEPTH_SD
from ...models.outline import outline_of
from ...profile import Profile, heading
from ...runtime.cancelling import checkpoint
from ...source import Quality, Shape, Source
from ..averaging.interpretation import interpret, with_evidence
from ..averaging.rivals import View
from ..evidence import FAIR, GOOD
from ..likelihood.contest import Contest
from ..likelihood.windows import Body
from ..search.fabric import NO_SHAPE, fabric_sources, tied_to_fits, with_grain
from ..search.joint import Anomaly
from ..search.wide_bodies import is_needed
from ..setting import Setting
from ..shapes.families import BASIN
from .compact import CompactBody, fit_compact
from .crossing import END_EFFECT, Crossing, elongated_sources
from .patch import Strike, measure_strike

_ELONGATED = 0.07  # roundness below which no compact body is tried
_DEEP = 1.7  # a ridge's depth over the basement's, from which it may lie below it
_IDEAL = 0.04  # share of the curvature, beyond the noise, that a true sphere or pipe may leave
_IN_SIGHT = (2.5, 4.0)  # depths from the line within which a compact body is good, and fair
_WORTH_A_LOOK = FAIR - 5  # evidence; the raster may add that much


def place_sources(
    setting: Setting, anomalies: Sequence[Anomaly], strike: float | None
) -> list[Source]:
    """The sources behind the line's `anomalies`. `strike` serves where there is no raster."""
    profile = setting.profile
    placed = _all_placed(setting, [a for a in anomalies if not a.in_reserve], strike)
    for reserve in sorted((a for a in anomalies if a.in_reserve), key=lambda a: -a.support):
        if is_needed(setting, reserve, [a for a, source in placed.items() if _holds(source)]):
            tried = _all_placed(setting, [reserve], strike)
            placed |= {a: source for a, source in tried.items() if _holds(source)}
    sources = _one_per_body(profile, placed)
    if profile.field.magnetic and not all(anomaly.contest.white for anomaly in anomalies):
        ridges = np.array([anomaly.body.distance for anomaly in anomalies])
        sources += fabric_sources(setting, sources, ridges)
        sources = tied_to_fits(setting, sources)
    if profile.surroundings:
        sources = [with_grain(setting, s) if s.is_fabric else s for s in sources]
    return sources


def _all_placed(
    setting: Setting, anomalies: Sequence[Anomaly], strike: float | None
) -> dict[Anomaly, Source]:
    placed, crossings = {}, []
    for anomaly in anomalies:
        checkpoint()
        found = _placed(setting, anomaly, strike)
        if isinstance(found, Crossing):
            crossings.append(found)
        elif found:
            placed[anomaly] = found
    placed.update(zip((each.seen for each in crossings), elongated_sources(setting, crossings)))
    return placed


def _holds(source: Source) -> bool:
    return source.trusted and (source.depth_sd or 0.0) <= FAIR_DEPTH_SD * source.size


def _placed(setting: Setting, anomaly: Anomaly, strike: float | None) -> Source | Crossing | None:
    """A `Crossing` is still to be fitted, and None is left to the basement's fabric."""
    profile, (body, contest, support, *_) = setting.profile, anomaly
    azimuth = profile.azimuth(body.origin.real, body.scale)
    basement = None if contest.white else setting.basement_at(body.distance)
    if basement and support < GOOD and not anomaly.peak:
        if body.scale < _DEEP * basement.depth:
            return None
        if support < FAIR:
            source = interpret(setting, anomaly, [contest], View(azimuth, doubt=END_EFFECT))
            return None if NO_SHAPE in source.notes else with_evidence(source, setting, anomaly)
    if profile.surroundings is None and strike is not None:
        return Crossing(anomaly, azimuth, Strike((strike + 90) % 180, 0.0, 0.0, 1.0))
    seen = None
    if support >= _WORTH_A_LOOK or anomaly.peak:
        seen = _look_around(setting, body, may_be_compact=not basement or support > 2 * GOOD)
    if seen is None:
        return interpret(setting, anomaly, [contest], View(azimuth))
    if isinstance(seen, Strike):
        return Crossing(anomaly, azimuth, seen)
    if _passes_for_ideal(setting, seen, contest):
        return with_evidence(_compact_source(profile, body, azimuth, seen), setting, anomaly)
    # Only a section shows the top of a real body, and that must run through its middle.
    aside = 1j * heading(azimuth) * (seen.place / heading(azimuth)).imag
    return Crossing(anomaly, azimuth, Strike(azimuth % 180, 0.0, 1.0, 1.0), aside)


def _passes_for_ideal(setting: Setting, body: CompactBody, contest: Contest) -> bool:
    """A gridder can round any body, and a round basin's anomaly is much like a sphere's."""
    fixed = body.depth_sd < GOOD_DEPTH_SD * body.depth
    return body.unexplained < _IDEAL and fixed and not (setting.spacing or contest.best == BASIN)


def _look_around(setting: Setting, body: Body, may_be_compact: bool) -> Strike | CompactBody | None:
    """A body counts as compact if that explains far more of the raster than any strike can."""
    distance, field = body.origin.real, setting.profile.field
    patch = setting.patch(distance, 0j, body.scale)
    if patch is None:
        return None
    strike = measure_strike(patch)
    if strike.signal < 0.5:  # a wider patch smooths more of the noise away
        patch = setting.patch(distance, 0j, 2 * body.scale) or patch
        strike = measure_strike(patch)
    if strike.roundness < _ELONGATED or not may_be_compact:
        return strike
    compact = fit_compact(patch, field)
    if compact.unexplained - (1 - strike.signal) > 0.8 * strike.roundness:
        return strike
    centred = setting.patch(distance, compact.place, compact.depth)
    if centred is None:
        return strike
    compact, centred_strike = fit_compact(centred, field), measure_strike(centred)
    compact = replace(compact, unexplained=compact.unexplained - (1 - centred_strike.signal))
    better = compact.unexplained < 0.25 * centred_strike.roundness
    return compact if better and centred_strike.roundness > 2 * _ELONGATED else strike


def _compact_source(profile: Profile, seen: Body, azimuth: float, body: CompactBody) -> Source:
    start = seen.origin.real
    distance = min(max(start + (body.place / heading(azimuth)).real, profile.start), profile.end)
    offset = body.place + profile.place(start) - profile.place(distance)
    depth, is_pipe = profile.at(profile.sensor, distance) - body.elevation, body.shape is Shape.PIPE
    sd = math.hypot(body.depth_sd, depth * math.sqrt(max(body.unexplained, 0)))
    source = Source(
        distance=distance,
        depth=depth,
        depth_ref=body.shape.depth_ref,
        depth_sd=sd,
        si=body.shape.index(profile.field),
        si_sd=body.index_sd,
        shape=body.shape,
        angles=body.angles,
        offset=offset,
        top=depth if is_pipe else None,
        top_sd=sd if is_pipe else None,
        width=body.width,
        body="pipe" if is_pipe else "pod",
    )
    if abs(offset) > 0.2 * body.depth:
        at_best = Quality(sum(abs(offset) < reach * body.depth for reach in _IN_SIGHT))
        source = source.doubted(f"centre {abs(offset):,.0f} m from the line", at_best)
    return replace(source, outline=outline_of(source))


def _one_per_body(profile: Profile, placed: dict[Anomaly, Source]) -> list[Source]:
    """Without repeats: the lobes of one compact anomaly all lead to the same body."""

    def is_vague(source: Source) -> bool:
        return profile.field.magnetic and (source.depth_sd or 0.0) > GOOD_DEPTH_SD * source.size

    def same(one: Source, other: Source) -> bool:
        places = [profile.place(source.distance) + source.offset for source in (one, other)]
        reach = max(s.size * (1.2 if s.offset or is_vague(s) else 0.4) for s in (one, other))
        return abs(places[0] - places[1]) < reach and 1 / math.e < one.size / other.size < math.e

    def standing(anomaly: Anomaly) -> tuple[bool, bool, Quality, bool, float]:
        source, dominant = placed[anomaly], profile.field.magnetic and bool(anomaly.peak)
        error = (source.depth_sd or 0.0) / source.size
        return bool(source.offset), dominant, source.quality, not source.is_fabric, -error

    kept: list[Anomaly] = []
    for new in sorted((a for a in placed if placed[a].depth > 0), key=lambda a: placed[a].distance):
        repeats = [other for other in kept[-6:] if same(placed[new], placed[other])]
        if all(standing(new) > standing(other) for other in repeats):
            kept[-6:] = [*(other for other in kept[-6:] if other not in repeats), new]
    return [placed[anomaly] for anomaly in kept]
