"""One source from an exact body's fit and the wavelets' estimate of the same body.

Both come from the same data, so they are alternatives and not two measurements. The sharper one
counts for more, and the error is the spread of the mixture: where they disagree it spans both.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ..conventions.angles import ANY_ANGLE_SD, LOOSE_DIP_NOTE, MOST_ANGLE_SD, dips_on_map, turn
from ..source import Angles, Quality, Shape, Source
from .estimates import Proposal

_SHARPNESS = 6  # a reading's weight is one over this power of its error
_WRONG_SHAPE = 0.15  # the least chance that either reading is, where the noise is correlated
_UNSEEN_DEPTH, _UNSEEN_ANGLE = 0.15, 12.0  # the errors of such a fit that no estimate bears out
_COMPACT = "no dip: it is round on the map"
_DISAGREE = "no {}: the fitted body and the wavelets disagree"


class _Reading(NamedTuple):
    value: float
    sd: float


def _weight(own_sd: float, other_sd: float) -> float:
    return 1 / (1 + min(own_sd / (other_sd + 1e-300), 1e6) ** _SHARPNESS)


def _mixture(weight: float, doubt: float, fit: _Reading, other: _Reading) -> _Reading:
    """`weight` is the fit's. In the error neither counts for less than the `doubt`."""
    mean = weight * fit.value + (1 - weight) * other.value
    weight = doubt + weight * (1 - 2 * doubt)
    own, others = (each.sd**2 + (each.value - mean) ** 2 for each in (fit, other))
    return _Reading(mean, math.sqrt(weight * own + (1 - weight) * others))


def mixed(fit: Proposal, estimate: Proposal | None) -> Proposal:
    # Only a gravity fit knows a bottom and a contrast, and they belong to its own shape.
    solid = fit.extended or fit.source.density is not None
    # A thin step has the depth of its middle and the dip of its layer, and not those of a face.
    if estimate is None or (solid and estimate.source.body == "step"):
        return fit if fit.ideal or solid else fit._replace(source=_unconfirmed(fit.source))
    exact, other = fit.source, estimate.source
    doubt = 0.0 if fit.ideal else _WRONG_SHAPE
    by_top = exact.depth_ref != other.depth_ref and other.depth_ref == "top" and exact.top
    weight = _weight(exact.depth_sd or 0.0, other.depth_sd or 0.0)
    own = (exact.top, exact.top_sd) if by_top else (exact.depth, exact.depth_sd)
    depth = _mixture(weight, doubt, _reading(*own), _reading(other.depth, other.depth_sd))
    index = _mixture(
        weight, doubt, _reading(exact.si, exact.si_sd), _reading(other.si, other.si_sd)
    )

    base = fit if weight > 0.5 or solid else estimate
    source = replace(base.source, si=index.value, si_sd=index.sd)
    if solid and exact.angles.dip is not None and other.shape is not exact.shape:
        source = replace(source, angles=exact.angles)  # the dip of another shape is another angle
    elif other.shape and other.shape.compact and not (fit.ideal or solid):
        angles = replace(other.angles, note=_COMPACT)  # a section through it shows a false one
        body = "plug" if source.body == "dyke" else source.body
        source = replace(source, angles=angles, polarity=other.polarity, body=body)
    else:
        dipping = source.depth_ref == "top" or solid
        source = replace(source, angles=_angles(exact.angles, other.angles, weight, doubt, dipping))
    source = _at_depth(source, depth, bool(by_top))
    return base._replace(source=source, score=max(fit.score, estimate.score))


def _at_depth(source: Source, depth: _Reading, by_top: bool) -> Source:
    """`depth` is that of its own reference point, unless it is `by_top`."""
    if source.depth_ref == "top" or by_top:
        source = replace(source, top=depth.value, top_sd=depth.sd)
    if source.depth_ref == "top" or not by_top:
        source = replace(source, depth=depth.value, depth_sd=depth.sd)
    if source.top is None or source.bottom is None:
        return source
    if source.bottom <= source.top:
        return replace(source, bottom=None, bottom_sd=None, thickness=None)
    return replace(source, thickness=source.thickness and source.bottom - source.top)


def on_face_of(fit: Proposal, edge: Proposal) -> Proposal:
    """Both edges of a slab dip as it does, and its whole anomaly shows that best."""
    if fit.source.shape is not Shape.SHEET or fit.source.angles.dip_sd is None:
        return edge
    angles = _angles(fit.source.angles, edge.source.angles, 1.0, _WRONG_SHAPE, True)
    return edge._replace(source=replace(edge.source, angles=angles))


def spanning_edges(whole: Proposal, edges: Sequence[Proposal]) -> Proposal:
    """Only its edges show how deep a wide body's top is, so its error must reach one of theirs."""
    source = whole.source
    if not (edges and source.top is not None):
        return whole
    apart = min(abs(edge.source.depth - source.top) for edge in edges)
    top = _Reading(source.top, math.hypot(source.top_sd or 0.0, apart / 2))
    return whole._replace(source=_at_depth(source, top, by_top=True))


def _unconfirmed(source: Source) -> Source:
    def widened(sd: float | None, by: float) -> float | None:
        return sd and math.hypot(sd, by)

    angles, unseen = source.angles, _UNSEEN_DEPTH * source.depth
    dip_sd, incl_sd = (widened(sd, _UNSEEN_ANGLE) for sd in (angles.dip_sd, angles.incl_sd))
    return replace(
        source,
        depth_sd=widened(source.depth_sd, unseen),
        top_sd=widened(source.top_sd, unseen),
        angles=replace(angles, dip_sd=dip_sd, incl_sd=incl_sd),
    ).doubted("the wavelets show no such structure", Quality.FAIR)


def _reading(value: float | None, sd: float | None) -> _Reading:
    return _Reading(value or 0.0, sd or 0.0)


def _angles(fit: Angles, other: Angles, weight: float, doubt: float, dipping: bool) -> Angles:
    """The fit's `weight` in the depth decides, unless both have measured the same angle."""
    if fit.dip_sd is not None and other.dip_sd is not None:
        return _mixed_angle(fit, other, "dip", doubt)
    if fit.incl_sd is not None and other.incl_sd is not None:
        return _mixed_angle(fit, other, "incl", doubt)
    first, second = (fit, other) if weight > 0.5 else (other, fit)
    unmeasured = first.dip_sd is None and first.incl_sd is None
    chosen = second if unmeasured and dipping and second.dip_sd is not None else first
    if chosen is fit and fit.dip_sd is not None:  # if its shape is wrong, any dip would do
        sd = _mixture(1.0, doubt, _Reading(0, fit.dip_sd), _Reading(0, ANY_ANGLE_SD)).sd
        return replace(fit, dip_sd=sd) if sd <= MOST_ANGLE_SD else Angles(note=LOOSE_DIP_NOTE)
    return chosen


def _mixed_angle(fit: Angles, other: Angles, name: str, doubt: float) -> Angles:
    """Both are lines in about one upright plane, so they repeat every 180°."""
    (one, one_dir, one_sd), (two, two_dir, two_sd) = (
        [getattr(each, name + suffix) for suffix in ("", "_dir", "_sd")] for each in (fit, other)
    )
    weight = _weight(one_sd, two_sd)
    base, toward = (fit, one_dir) if weight > 0.5 else (other, two_dir)
    one, two = (
        angle if abs(turn(azimuth - toward)) < 90 else 180 - angle
        for angle, azimuth in ((one, one_dir), (two, two_dir))
    )
    angle, sd = _mixture(
        weight, doubt, _Reading(one, one_sd), _Reading(one + turn(two - one, 180), two_sd)
    )
    if sd > MOST_ANGLE_SD:
        return Angles(note=_DISAGREE.format("inclination" if name == "incl" else "dip"))
    if name == "incl":
        return replace(base, incl=turn(angle, 180), incl_sd=sd)
    dip, toward = dips_on_map(angle, toward)
    return replace(base, dip=dip, dip_dir=toward, dip_sd=sd)
