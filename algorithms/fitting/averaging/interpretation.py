"""From the rivals of one anomaly to its source."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...field import Field
from ...models.modelled import run_along
from ...models.outline import outline_of
from ...source import Quality, Shape, Source, Term
from ..evidence import EXACT, FAIR, GOOD
from ..likelihood.contest import Contest
from ..peaks import Peak, is_visible
from ..search.fabric import INDEX_SD, NO_SHAPE, at_basement
from ..search.joint import Anomaly
from ..setting import Basement, Setting
from ..shapes.families import CLOSED, FAMILIES, HAS_TOP, SPHERE
from ..shapes.outlines import X
from .depths import Depth, bottom_of, centre_of, top_of
from .dips import angles_of
from .draws import deviation, draws, quantile
from .rivals import IRREGULAR, Rivals, View, rivals_of
from .rock import sign_of, with_contrast
from .unconformity import on_basement

_RESOLVED_BOTTOM = 0.25  # relative error of the thickness
_FIXED_CENTRE = 0.2  # relative error of a round body's centre, beyond which its top says as much
_FLAT_TOP = (0.4, 0.2)  # half of it, in widths: of a body with corners, and of a round one
_BREADTH = 0.65  # of a magnetic peak's width: the depth of a thin lens that could make it
_TALL = 2.0  # height over width, from which a body is a sheet and not a round one
_HIGH_STEP = 3.0  # times the least that shows on a map
_UNSEEN_ENDS = 0.1  # relative error of a line alone, which cannot see how a real body ends


def interpret(setting: Setting, seen: Anomaly, contests: Sequence[Contest], view: View) -> Source:
    """The first of `contests` is that of the anomaly `seen`, or a later one across its strike.
    Any others are of sections beside it."""
    profile, contest, peak = setting.profile, contests[0], seen.peak
    rivals = rivals_of(contests, view, profile)
    rough = not (contest.white or seen.contest.white)
    basement = setting.basement_at(seen.body.distance) if rough else None
    evidence = max(contest.evidence, seen.support)
    if basement:
        if peak:  # one section's evidence jumps as the line moves
            beside = float(np.mean([each.evidence for each in contests]))
            evidence = seen.support + beside - seen.contest.evidence
        rivals = on_basement(rivals, basement, evidence, seen.body.distance)
    middle = quantile(rivals.odds, rivals.distance)
    distance, offset = _place(rivals, middle, peak, view)
    ground = profile.at(profile.sensor - profile.ground, distance)
    top, unresolved = top_of(rivals, setting, ground)
    shaped = rivals.rows(rivals.family != IRREGULAR)
    irregular = shaped.odds.sum() < 0.5
    if irregular and evidence < GOOD:
        source = replace(at_basement(profile, distance, *top), offset=offset)
        return replace(source, scale=max(source.depth, _BREADTH * peak.width)) if peak else source

    centre, rounded = centre_of(rivals), ~HAS_TOP[shaped.family]
    if centre and centre.sd < top.sd and not unresolved:
        rounded |= CLOSED[shaped.family] & (shaped.height < _TALL * np.exp(shaped.width))
    if not (centre and shaped.share(rounded) > 0.5 and centre.sd < _FIXED_CENTRE * centre.value):
        centre, rounded = None, ~(HAS_TOP | CLOSED)[shaped.family]
    if not (contest.white or view.doubt or contest.evidence > EXACT):
        top, centre = top.widened(_UNSEEN_ENDS), centre and centre.widened(_UNSEEN_ENDS)
    best = int(
        np.bincount(shaped.family, shaped.odds * ((rounded == bool(centre)) + 1e-9)).argmax()
    )
    source = _source(profile.field, contest, rivals, best, distance, top, centre)
    source = replace(
        source,
        scale=max(source.depth, _extent(setting, seen, contest, view, basement)),
        terms=_terms(contest, view.shrink),
        angles=angles_of(shaped, best, contest, view),
    )
    source = with_contrast(source, shaped, best, profile.field, view.azimuth)
    source = _outlined(source, shaped, best, contest, view)
    outline = tuple(corner + middle - distance for corner in source.outline)
    source = replace(source, offset=offset, outline=outline)
    if unresolved and not centre:
        most = max(top.value + 2 * top.sd - ground, 0)
        source = source.doubted(f"at most {most:,.0f} m deep: the data resolve no less")
    if peak and peak.fills(profile):
        source = source.doubted(
            "the anomaly fills the line, so its regional is a guess", Quality.FAIR
        )
    if seen.is_gap:
        source = source.doubted("the bodies beside it would make this anomaly", Quality.POOR)
    if best == SPHERE:
        source = source.doubted("compact: shallower if it lies beside the line", Quality.FAIR)
    if irregular:
        return source.doubted(NO_SHAPE, Quality.FAIR)
    in_basement = basement and source.depth > basement.depth * math.exp(-2 * basement.spread)
    return source if in_basement else with_evidence(source, setting, seen)


def _extent(
    setting: Setting, seen: Anomaly, contest: Contest, view: View, basement: Basement | None
) -> float:
    """The anomaly's own size, against which errors are judged. A top may be far shallower."""
    if seen.peak:
        own = seen.peak.width * (_BREADTH if basement else view.shrink / 2)
    else:
        rough = not (contest.white or seen.contest.white)
        own = max(contest.body.scale, seen.body.scale * view.shrink) * rough
    return max(own, basement.depth if basement else 0, setting.profile.resolution, setting.spacing)


def _place(rivals: Rivals, middle: float, peak: Peak | None, view: View) -> tuple[float, complex]:
    """A wide body's source lies on its top, as near as that comes to the crest on the line."""
    if peak is None or peak.step:
        return middle, view.aside
    flat = np.where(HAS_TOP[rivals.family], *_FLAT_TOP)
    reach = rivals.share(flat * np.nan_to_num(np.exp(rivals.width))) / view.shrink
    offset = view.aside * max(1 - reach / abs(view.aside), 0) if view.aside else 0j
    return min(max(peak.crest, middle - reach), middle + reach), offset


def with_evidence(source: Source, setting: Setting, seen: Anomaly) -> Source:
    """`source`, doubted if it is one ripple among many that could be as large."""
    profile, contest, body = setting.profile, seen.contest, seen.body
    if seen.support >= GOOD and body.scale > max(profile.resolution, setting.spacing / 2):
        return source
    clear = seen.support >= FAIR
    if peak := seen.peak:  # any slope has a steepest part, so a step must be sharp or high
        high = is_visible(profile, peak.distance, peak.width, peak.height / _HIGH_STEP)
        clear = not peak.step or seen.support > 0 or high
    elif not (contest.white or profile.field.magnetic):
        clear &= is_visible(profile, body.distance, 4 * body.scale, body.size)
    return source.doubted("weak against the background", Quality.FAIR if clear else Quality.POOR)


def _source(
    field: Field,
    contest: Contest,
    rivals: Rivals,
    best: int,
    distance: float,
    top: Depth,
    centre: Depth | None,
) -> Source:
    """Its depth is that of the `centre` if one is given."""
    shape, depth = FAMILIES[best].shape, centre or top
    if HAS_TOP[best] == bool(centre):
        shape = Shape.CYLINDER if centre else Shape.SHEET
    irregular = rivals.family == IRREGULAR
    indices = np.array([FAMILIES[number].shape.index(field) for number in rivals.family], float)
    indices[irregular] = Shape.SHEET.index(field)
    indices = draws(indices - shape.index(field), np.where(irregular, INDEX_SD, 0.03))
    bottom = bottom_of(rivals, contest.white)
    source = Source(
        distance=distance,
        depth=depth.value,
        depth_ref=shape.depth_ref,
        depth_sd=depth.sd,
        si=float(shape.index(field)),
        si_sd=deviation(rivals.odds, indices),
        shape=shape,
        body=FAMILIES[best].name,
    )
    if rivals.share(np.isfinite(rivals.width)) > 0.5:
        source = replace(source, width=math.exp(quantile(rivals.odds, rivals.width)))
    if centre and field.magnetic:  # nothing says how large it is
        return source
    source = replace(source, top=top.value, top_sd=top.sd)
    if bottom is None or bottom.value <= top.value:
        return source
    resolved = (
        rivals.share(np.isfinite(rivals.bottom) & (rivals.height_sd < _RESOLVED_BOTTOM)) > 0.8
    )
    thickness = bottom.value - top.value if resolved else None
    return replace(source, bottom=bottom.value, bottom_sd=bottom.sd, thickness=thickness)


def _outlined(source: Source, rivals: Rivals, best: int, contest: Contest, view: View) -> Source:
    corners = None
    if CLOSED[best] and np.isfinite(contest.score[best]):
        parameters = contest.parameters[best]
        corners = contest.problem.body.scale * (FAMILIES[best].corners(parameters) - parameters[X])
        own = math.exp(rivals.width[rivals.family == best][0])
        corners = corners * ((source.width or own) / own)
    lean, side = (
        run_along(source, view.azimuth),
        sign_of(rivals, best, contest.rocks.field, view.azimuth),
    )
    return replace(source, outline=outline_of(source, lean, side, view.shrink, corners))


def _terms(contest: Contest, shrink: float) -> tuple[Term, ...]:
    """The best fit as the line sees it: stretched, if the line crosses it obliquely."""
    body, family = contest.body, FAMILIES[contest.best]
    if contest.best == SPHERE:
        return ()
    index = contest.rocks.field.contact_index + family.rank
    amplitude = complex(*body.amplitudes[:2]) * (body.scale / shrink) ** index
    sensor = 1j * body.origin.imag
    return tuple(
        Term(index, complex(sensor + (corner - sensor) / shrink), complex(weight * amplitude))
        for corner, weight in zip(body.corners, family.weights(body.corners))
    )
