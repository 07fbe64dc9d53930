"""One source from an exact body's fit and the wavelets' estimate of the same body.

Both come from the same data, so they are alternatives and not two measurements. The sharper one
counts for more, and the error is the spread of the mixture: where they disagree it spans both.
"""

from __future__ import annotations

import math
from dataclasses import replace

from ..conventions.angles import MOST_ANGLE_SD, dips_on_map, turn
from ..source import Angles, Source
from .estimates import Proposal

_SHARPNESS = 4  # a reading's weight is one over this power of its error
_DISAGREE = "no dip: the fitted body and the wavelets disagree"


def mixed(fit: Proposal, estimate: Proposal | None) -> Proposal:
    if estimate is None:
        return fit
    exact, other = fit.source, estimate.source
    by_top = exact.depth_ref != other.depth_ref and other.depth_ref == "top" and exact.top
    own = (exact.top, exact.top_sd) if by_top else (exact.depth, exact.depth_sd)
    weight = _weight(exact.depth_sd or 0.0, other.depth_sd or 0.0)
    angles = _angles(exact, other, weight)
    depth, depth_sd = _moments(weight, *own, other.depth, other.depth_sd)
    si, si_sd = _moments(weight, exact.si, exact.si_sd, other.si, other.si_sd)
    # Only a fit knows a bottom and a contrast, and they belong to its own shape.
    extended = exact.density is not None or fit.corners is not None
    base = fit if weight > 0.5 or extended else estimate
    source = replace(base.source, si=si, si_sd=si_sd, angles=angles)
    if by_top and base is fit:
        source = replace(source, top=depth, top_sd=depth_sd)
    elif source.depth_ref == "top":
        source = replace(source, depth=depth, depth_sd=depth_sd, top=depth, top_sd=depth_sd)
    else:
        source = replace(source, depth=depth, depth_sd=depth_sd)
    if source.bottom is not None and source.top is not None:
        if source.bottom <= source.top:
            source = replace(source, bottom=None, bottom_sd=None, thickness=None)
        elif source.thickness:
            source = replace(source, thickness=source.bottom - source.top)
    return base._replace(source=source, score=max(fit.score, estimate.score))


def _weight(own_sd: float, other_sd: float) -> float:
    return 1 / (1 + min(own_sd / (other_sd + 1e-300), 1e6) ** _SHARPNESS)


def _moments(weight: float, *readings: float | None) -> tuple[float, float]:
    """The mean and the deviation of a mixture of two values, each followed by its own."""
    one, one_sd, other, other_sd = (reading or 0.0 for reading in readings)
    variance = weight * one_sd**2 + (1 - weight) * (other_sd**2 + weight * (one - other) ** 2)
    return weight * one + (1 - weight) * other, math.sqrt(variance)


def _angles(exact: Source, other: Source, weight: float) -> Angles:
    """`weight` is that of the fit's depth, which decides unless both have measured a dip."""
    one, two = exact.angles, other.angles
    if one.dip_sd is None or two.dip_sd is None:
        first, second = (one, two) if weight > 0.5 else (two, one)
        measured = first.dip_sd is not None or first.incl_sd is not None
        has_dip = (exact if weight > 0.5 else other).depth_ref == "top" or exact.density is not None
        return first if measured or not has_dip or second.dip_sd is None else second
    weight = _weight(one.dip_sd, two.dip_sd)
    first, second = (one, two) if weight > 0.5 else (two, one)
    toward, dip = first.dip_dir or 0.0, first.dip or 0.0
    same_side = abs(turn((second.dip_dir or 0.0) - toward)) < 90
    change = turn((second.dip or 0.0) * (1 if same_side else -1) - dip, 180)
    dip, sd = _moments(max(weight, 1 - weight), dip, first.dip_sd, dip + change, second.dip_sd)
    if sd > MOST_ANGLE_SD:
        return Angles(note=_DISAGREE)
    dip, toward = dips_on_map(dip, toward)
    return replace(first, dip=dip, dip_dir=toward, dip_sd=sd)
