"""Elongated sources on their true cross-sections.

A line that crosses a body obliquely sees it stretched. Each source is therefore fitted again with
distances taken across its strike, and with the raster, if there is one, averaged along it.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...conventions.angles import turn
from ...conventions.quality import LEAST_FACING, by_skew
from ...locating.estimates import Proposal
from ...profile import MIN_SAMPLES, heading, make_profile
from ...runtime.cancelling import checkpoint
from ...source import Quality
from ..averaging.interpretation import interpret
from ..averaging.models import View
from ..likelihood.comparison import Comparison
from ..likelihood.marginal import compare_models
from ..likelihood.windows import Body, Problem, Samples
from ..peaks import VISIBLE
from ..setting import Setting
from ..shapes.families import CONTACT, FAULT, Choice
from .patch import Strike
from .plan import Plan, plan_of

_END_EFFECT = 0.17  # the relative depth error of taking a short body for an endless one
_REACH = 40.0  # of a cross-section, in depths
_STACK_PAIRS = 4
_SIDES = (-1, -0.5, 0.5, 1)  # places of the other sections, in a body's scale
_ALONG_FAULT = 4.0  # times as far: it is long, and the geology beside it then averages out
_WITHIN_ENDS = 0.4  # the farthest, as a share of the way to where its anomaly has halved
_FLANK = 3.0  # an anomaly's crest over its height on the line, as a depth to the side of a sphere


@dataclass(frozen=True, eq=False)
class Crossing:
    seen: Comparison  # along the line
    azimuth: float  # of the line there
    strike: Strike
    aside: complex = 0j  # on the map, from the line to the middle of a round body beside it

    @property
    def skew(self) -> float:
        """Degrees from the line to the normal to the strike."""
        return turn(self.strike.across - self.azimuth, 180)

    @property
    def shrink(self) -> float:
        """From lengths along the line to true ones. A round anomaly is the same from all sides."""
        skew = math.radians(self.skew)
        return max(math.hypot(math.cos(skew), self.strike.roundness * math.sin(skew)), LEAST_FACING)


def elongated_sources(setting: Setting, crossings: Sequence[Crossing]) -> list[Proposal]:
    plans = [_plan(setting, crossing) for crossing in crossings]
    groups = [_sections(setting, *each) for each in zip(crossings, plans)]
    problems = [problem for group in groups for problem in group]
    comparisons = iter(compare_models(problems, setting.rocks, Choice.GEOLOGY))
    fits = [[next(comparisons) for _ in group] for group in groups]
    return [_proposal(setting, *each) for each in zip(crossings, fits, plans)]


def _sections(setting: Setting, crossing: Crossing, plan: Plan) -> list[Problem]:
    """The one under the line, and for a body under a peak parallel ones on both sides.

    One station can sharpen one section. Stacking them all would blur a body that curves.
    """
    peak, own = crossing.seen.problem.peak, _cross_section(setting, crossing, plan)
    if peak is None or setting.profile.surroundings is None:
        return [own]
    farthest = own.body.scale * (_ALONG_FAULT if peak.step else 1)
    reach = min(farthest, _WITHIN_ENDS * math.hypot(plan.elongation, 2 * own.body.scale))
    along = reach * heading(crossing.strike.across + 90)
    beside = (replace(crossing, aside=crossing.aside + side * along) for side in _SIDES)
    return [own, *(_cross_section(setting, each, plan) for each in beside)]


def _is_flank(crossing: Crossing, plan: Plan) -> bool:
    """Whether the line shows only the flank of something far larger beside it."""
    comparison = crossing.seen
    peak = comparison.problem.peak
    if peak and abs(peak.height) < VISIBLE * plan.anomaly_range:
        return True
    is_edge = peak.step if peak else comparison.best in (CONTACT, FAULT)
    return plan.rise > _FLANK and not is_edge


def _plan(setting: Setting, crossing: Crossing) -> Plan:
    around, body = setting.profile.surroundings, crossing.seen.body
    if around is None or setting.profile.field.magnetic:
        return Plan()
    across = crossing.strike.across
    return plan_of(around, body.origin.real, crossing.aside, body.scale, crossing.shrink, across)


def _cross_section(setting: Setting, crossing: Crossing, plan: Plan) -> Problem:
    checkpoint()
    profile, shrink = setting.profile, crossing.shrink
    problem, body = crossing.seen.problem, crossing.seen.body
    stacked = _stacked(setting, crossing)
    if stacked:
        samples, reach = stacked, (stacked.at[0].real, stacked.at[-1].real)
    else:
        whole, reach = problem.samples, problem.reach
        own = profile.span(sum(reach) / 2, (reach[1] - reach[0]) / 2)
        arrays = {name: getattr(whole, name)[own] for name in ("at", "values", "used", "scatter")}
        samples = replace(whole, **arrays)

    def squeezed(seen: Body) -> Body:
        origin = complex(seen.origin.real * shrink, seen.origin.imag)
        return replace(seen, origin=origin, scale=seen.scale * shrink)

    def in_line(others: Sequence[Body]) -> list[Body]:
        """A stack runs straight on where the line turns, and so misses some of them."""
        return [squeezed(o) for o in others if not stacked or _is_in_line(setting, crossing, o)]

    return Problem(
        replace(samples, at=samples.at.real * shrink + 1j * samples.at.imag),
        squeezed(body),
        in_line(problem.neighbours),
        in_line(problem.subtracted),
        crossing.azimuth + crossing.skew,
        (reach[0] * shrink, reach[1] * shrink),
        problem.peak and problem.peak.squeezed(shrink),
        plan.elongation,
        may_be_sphere=not profile.surroundings and shrink > 0.99,  # else it has a strike
    )


def _is_in_line(setting: Setting, crossing: Crossing, other: Body) -> bool:
    here, there = crossing.seen.body.origin.real, other.origin.real
    straight = setting.profile.place(here) + (there - here) * heading(crossing.azimuth)
    return abs(setting.profile.place(there) - straight) < 0.3 * other.scale


def _stacked(setting: Setting, crossing: Crossing) -> Samples | None:
    """The raster along the line's direction at the source, averaged along the strike."""
    if (profile := setting.profile).surroundings is None:
        return None
    body, strike = crossing.seen.body, crossing.strike
    centre, furthest = body.origin.real, _REACH * body.scale
    first, last = (
        min(max(end - centre, -furthest), furthest) for end in crossing.seen.problem.reach
    )
    count = round((last - first) / max(profile.resolution, body.scale / 12)) + 1
    ahead = np.linspace(first, last, max(count, MIN_SAMPLES))
    # In depths, and no further than a body that curves or ends would blur.
    length = 1.5 / max(1, strike.sd / 4, 7.5 * math.sqrt(strike.roundness))
    half = length * body.scale * crossing.shrink
    pairs = min(int(half / profile.resolution), _STACK_PAIRS)
    aside = np.arange(-pairs, pairs + 1)[:, None] * half / max(pairs, 1)
    offsets = ahead * heading(crossing.azimuth) + aside * heading(strike.across + 90)
    values, sensor = profile.surroundings(centre, crossing.aside + offsets)

    known = np.isfinite(values)
    known &= known[::-1]  # in pairs, or a regional slope along the strike would enter
    used = known.any(0)
    if used.sum() < MIN_SAMPLES or not used[np.abs(ahead) < 2 * body.scale].any():
        return None
    values, sensor, squares = (
        np.interp(ahead, ahead[used], np.where(known, rows, 0).sum(0)[used] / known.sum(0)[used])
        for rows in (values, sensor, sensor**2)
    )
    stack = make_profile(
        values - values.mean(),
        ahead[1] - ahead[0],
        profile.field,
        start=centre + ahead[0],
        sensor=sensor,
        resolution=profile.resolution,
        bridged=~used,
        surroundings=profile.surroundings,
    )
    return replace(setting.samples_of(stack), scatter=(squares - sensor**2).clip(0))


def _proposal(
    setting: Setting, crossing: Crossing, sections: Sequence[Comparison], plan: Plan
) -> Proposal:
    strike, skew = crossing.strike, crossing.skew
    error = math.radians(strike.sd)
    stretch = math.hypot(min(abs(math.tan(math.radians(skew))), 5) * error, 0.7 * error**2)
    ends = _END_EFFECT * math.tanh(strike.roundness / 0.07)
    doubt = math.hypot(stretch * (1 - strike.roundness), ends)
    view = View(crossing.azimuth + skew, strike.sd, crossing.shrink, doubt, crossing.aside)
    found = interpret(setting, crossing.seen, sections, view)
    source = found.source
    if strike.trend is None:
        name = "plug" if source.body == "dyke" else source.body
        source = replace(source, body=name).doubted("neither elongated nor compact")
    else:
        source = replace(source, strike=strike.trend)
        source = source if crossing.seen.problem.peak else by_skew(source, skew)
    if _is_flank(crossing, plan):
        source = source.doubted("the flank of a larger anomaly beside the line", Quality.POOR)
    return found._replace(source=source)
