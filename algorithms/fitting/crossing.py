"""From what a line sees to what is there: the strike, and bodies that have none.

A line that crosses a body obliquely sees it stretched. Each source is therefore fitted again on
its true cross-section, with the raster averaged along its strike.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..angles import turn
from ..cancelling import checkpoint
from ..noise import white_noise
from ..profile import MIN_SAMPLES, Profile, heading, make_profile
from ..quality import by_skew
from ..source import Quality, Source
from .compact import CompactBody, fit_compact
from .contest import Contest, run_contests
from .families import HAS_TOP, SPHERE
from .interpretation import FAIR_EVIDENCE, interpret, terms_of, with_evidence
from .patch import Strike, measure_strike, take_patch
from .windows import Body, Problem, Samples

_ELONGATED = 0.07  # roundness below which no compact body is tried
_NO_STRIKE = 0.6  # roundness above which none is reported
_END_EFFECT = 0.25  # relative depth error for each unit of roundness
_SHORT_CYLINDER = 20.0  # score against a cylinder for each unit of roundness
_REACH = 40.0  # of a cross-section, in depths
_STACK_PAIRS = 4


@dataclass(frozen=True, eq=False)
class _Crossing:
    seen: Contest  # along the line
    strike: Strike
    skew: float  # degrees from the line to the normal

    @property
    def shrink(self) -> float:
        """From lengths along the line to true ones. A round anomaly is the same from all sides."""
        skew = math.radians(self.skew)
        return max(math.hypot(math.cos(skew), self.strike.roundness * math.sin(skew)), 0.2)


def place_sources(
    profile: Profile, contests: Sequence[Contest], strike: float | None
) -> list[Source]:
    """The sources behind the line's `contests`. `strike` serves where there is no raster."""
    sources, crossings = [], []
    for contest in contests:
        checkpoint()
        body = contest.body
        azimuth = profile.azimuth(body.origin.real, body.depth)
        found: Strike | CompactBody | None = None
        if profile.surroundings is None and strike is not None:
            found = Strike((strike + 90) % 180, 0.0, 0.0, 1.0)
        elif contest.evidence >= FAIR_EVIDENCE / 2:
            found = _look_around(profile, body)
        if isinstance(found, Strike):
            crossings.append(_Crossing(contest, found, turn(found.across - azimuth, 180)))
        elif found is None:
            sources.append(interpret(contest, azimuth))
        else:
            sources.append(_compact_source(profile, contest, found))

    finals = _refitted(profile, crossings, [_cross_section(profile, c) for c in crossings])
    moved = [i for i, final in enumerate(finals) if not final.body.is_like(final.problem.body)]
    again = [replace(finals[i].problem, body=finals[i].body) for i in moved]
    for i, final in zip(moved, _refitted(profile, [crossings[i] for i in moved], again)):
        finals[i] = final
    sources += [_elongated_source(profile, *pair) for pair in zip(crossings, finals)]
    return _one_per_body(profile, sources)


def _refitted(
    profile: Profile, crossings: list[_Crossing], problems: list[Problem]
) -> list[Contest]:
    """The contests across the strike, where a body that is not compact can be no sphere.

    A short sheet fades with distance as a cylinder does, and is by far the likelier of the two.
    """
    contests = []
    for crossing, contest in zip(crossings, run_contests(problems, profile.field)):
        score = contest.score + _SHORT_CYLINDER * crossing.strike.roundness * ~HAS_TOP
        score[SPHERE] = np.inf if profile.surroundings else score[SPHERE]
        contests.append(replace(contest, score=score, dissent=crossing.seen.dissent))
    return contests


def _look_around(profile: Profile, body: Body) -> Strike | CompactBody | None:
    distance = body.origin.real
    patch = take_patch(profile, distance, 0j, body.depth)
    if patch is None:
        return None
    strike = measure_strike(patch)
    if strike.signal < 0.5:
        patch = take_patch(profile, distance, 0j, 2 * body.depth) or patch
        strike = measure_strike(patch)
    if strike.roundness < _ELONGATED:
        return strike
    compact = fit_compact(patch, profile.field)
    if compact.unexplained - (1 - strike.signal) > 0.8 * strike.roundness:
        return strike
    centred = take_patch(profile, distance, compact.place, compact.depth)
    if centred is None:
        return strike
    compact, outline = fit_compact(centred, profile.field), measure_strike(centred)
    better = compact.unexplained - (1 - outline.signal) < 0.25 * outline.roundness
    return compact if better and outline.roundness > 2 * _ELONGATED else strike


def _compact_source(profile: Profile, contest: Contest, body: CompactBody) -> Source:
    seen = contest.body
    start = seen.origin.real
    ahead = (body.place / heading(profile.azimuth(start, seen.depth))).real
    distance = min(max(start + ahead, profile.start), profile.end)
    offset = body.place + profile.place(start) - profile.place(distance)
    source = Source(
        distance=distance,
        depth=profile.at(profile.sensor, distance) - body.elevation,
        depth_ref=body.shape.depth_ref,
        depth_sd=body.depth_sd,
        si=body.shape.index(profile.field),
        si_sd=body.index_sd,
        shape=body.shape,
        angles=body.angles,
        offset=offset,
    )
    if abs(offset) > 0.2 * body.depth:
        far = abs(offset) > 2.5 * body.depth
        note = f"centre {abs(offset):,.0f} m from the line"
        source = source.doubted(note, Quality.FAIR if far else Quality.GOOD)
    return with_evidence(source, contest)


def _cross_section(profile: Profile, crossing: _Crossing) -> Problem:
    """The source's problem with distances taken across its strike."""
    problem, shrink = crossing.seen.problem, crossing.shrink
    body = crossing.seen.body
    stacked = _stacked(profile, crossing, body)
    samples, neighbours, reach = stacked or problem.samples, problem.neighbours, problem.reach
    if stacked:  # it runs straight on where the line may turn
        reach = (stacked.at[0].real, stacked.at[-1].real)
        neighbours = [other for other in neighbours if _is_in_line(profile, body, other)]
    else:
        own = profile.span(
            body.origin.real, float(np.abs(np.subtract(reach, body.origin.real)).max())
        )
        samples = Samples(samples.at[own], samples.values[own], samples.used[own], samples.noise)

    def squeezed(seen: Body) -> Body:
        origin = complex(seen.origin.real * shrink, seen.origin.imag)
        return replace(seen, origin=origin, depth=seen.depth * shrink)

    return Problem(
        replace(samples, at=samples.at.real * shrink + 1j * samples.at.imag),
        squeezed(body),
        [squeezed(other) for other in neighbours],
        [
            squeezed(other)
            for other in problem.distant
            if not stacked or _is_in_line(profile, body, other)
        ],
        (reach[0] * shrink, reach[1] * shrink),
    )


def _is_in_line(profile: Profile, body: Body, other: Body) -> bool:
    here, there = body.origin.real, other.origin.real
    straight = profile.place(here) + (there - here) * heading(profile.azimuth(here, body.depth))
    return abs(profile.place(there) - straight) < 0.3 * other.depth


def _stacked(profile: Profile, crossing: _Crossing, body: Body) -> Samples | None:
    """The raster along the line's direction at the source, averaged along the strike."""
    if profile.surroundings is None:
        return None
    centre, strike = body.origin.real, crossing.strike
    reach = np.clip(
        np.subtract(crossing.seen.problem.reach, centre), -_REACH * body.depth, _REACH * body.depth
    )
    count = round(np.ptp(reach) / max(profile.resolution, body.depth / 12)) + 1
    ahead = np.linspace(*reach, max(count, MIN_SAMPLES))
    # No further than a body that curves or ends would blur.
    half = (
        body.depth
        * crossing.shrink
        * min(1.5, 6 / (strike.sd + 1e-9), 0.2 / (strike.roundness**0.5 + 1e-9))
    )
    pairs = min(int(half / profile.resolution), _STACK_PAIRS)
    aside = np.linspace(-half, half, 2 * pairs + 1) if pairs else np.zeros(1)
    offsets = ahead * heading(profile.azimuth(centre, body.depth)) + aside[:, None] * heading(
        strike.across + 90
    )
    values, sensor = profile.surroundings(centre, offsets)

    known = np.isfinite(values)
    known &= known[::-1]  # in pairs, or a regional slope along the strike would enter
    used = known.any(0)
    if used.sum() < MIN_SAMPLES:
        return None
    values, sensor = (
        np.interp(ahead, ahead[used], np.where(known, rows, 0).sum(0)[used] / known.sum(0)[used])
        for rows in (values, sensor)
    )
    step = ahead[1] - ahead[0]
    stack = make_profile(
        values,
        step,
        profile.field,
        resolution=profile.resolution,
        bridged=~used,
        surroundings=profile.surroundings,
    )
    return Samples(
        centre + ahead + 1j * sensor, values - values.mean(), 1.0 * used, white_noise(stack)
    )


def _elongated_source(profile: Profile, crossing: _Crossing, final: Contest) -> Source:
    seen, strike, skew = crossing.seen.body, crossing.strike, crossing.skew
    azimuth = profile.azimuth(seen.origin.real, seen.depth)
    source = interpret(final, azimuth + skew, strike.sd)
    distance, error = source.distance / crossing.shrink, math.radians(strike.sd)
    stretch = math.hypot(min(abs(math.tan(math.radians(skew))), 5) * error, 0.7 * error**2)
    stretch *= 1 - strike.roundness
    doubt = math.hypot(stretch, _END_EFFECT * strike.roundness)
    elevation = final.body.origin.imag - source.depth
    source = replace(
        source,
        distance=distance,
        depth=profile.at(profile.sensor, distance) - elevation,
        depth_sd=math.hypot(source.depth_sd or 0.0, doubt * source.depth),
        strike=(strike.across + 90) % 180,
        terms=terms_of(crossing.seen),
    )
    if strike.roundness > _NO_STRIKE:
        source = replace(source, strike=None).doubted("neither elongated nor compact", Quality.FAIR)
    return by_skew(source, skew)


def _one_per_body(profile: Profile, sources: list[Source]) -> list[Source]:
    """Without repeats: the lobes of one compact anomaly all lead to the same body."""
    kept: list[tuple[complex, Source]] = []
    for source in sorted(sources, key=lambda source: source.distance):
        place = profile.place(source.distance) + source.offset
        twins = [
            entry
            for entry in kept[-6:]
            if any(s.offset and abs(entry[0] - place) < 1.2 * s.depth for s in (source, entry[1]))
            and abs(math.log(abs(source.depth / entry[1].depth))) < 1
        ]
        if all(_standing(source) > _standing(twin) for _, twin in twins):
            kept[-6:] = [entry for entry in kept[-6:] if entry not in twins]
            kept.append((place, source))
    return [source for _, source in kept]


def _standing(source: Source) -> tuple[bool, Quality, float]:
    return bool(source.offset), source.quality, -(source.depth_sd or 0.0) / source.depth
