"""Why a body cannot be computed, and what a user should know of one that can."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from .body import PROPERTIES, SHAPE, Body
from .observations import Observations
from .polygons import TOUCHING, crosses_itself, following, overlap, signed_area
from .prisms import skew_of

FARTHEST = 3e6  # metres beyond a line's end or below it; a map cannot hold much more
_LONGEST = 1e9  # metres: beyond any length that people give for an endless one
_MOST = {"density": 25_000.0, "suscept": 20.0, "remanence": 1e4}  # beyond any rock
_MOST_SKEW = 85.0  # degrees
_IN_GRAMS = 5.0  # a density contrast under this many kg/m³ was surely meant in g/cm³
_DEMAGNETIZED = 0.2  # SI, from which a body's own field changes its magnetization by a tenth
_ABOVE = 0.1  # of a sample's spacing, by which a straight edge may cut the corner of a valley
_BENT = 0.97  # the line's chord over its length; a bend of 28° in the middle


def fault_of(body: Body, observations: Observations) -> str:
    """The reason and its cure, to follow "as". Empty for a sound body."""
    return shape_fault(body) or _place_fault(body, observations) or _rock_fault(body, observations)


def shape_fault(body: Body) -> str:
    points = body.points
    if not (abs(points) < _LONGEST).all():
        return "some of its corners are not places on the Earth. Repair its geometry"
    if len(points) > 2 and crosses_itself(points):
        return "its outline crosses itself. Move its corners apart, or make two bodies of it"
    if len(points) < 3 or abs(signed_area(points)) <= TOUCHING**2:
        return "it has no area in the section. Give it three corners or more, at different depths"
    return ""


def _place_fault(body: Body, observations: Observations) -> str:
    x, line = body.points.real, observations.x
    if max(line[0] - x.max(), x.min() - line[-1]) > observations.length:
        return "it lies off its line, far beyond an end. Move it, or lengthen the line"
    if max(line[0] - x.min(), x.max() - line[-1], abs(body.points.imag).max()) > FARTHEST:
        return f"it reaches over {FARTHEST / 1000:,.0f} km from its line. Shorten it"
    if observations.depths(body.points).max() <= 0:
        return "it lies above the ground. Its Z must be an elevation, and so negative with no DEM"
    return ""


def _rock_fault(body: Body, observations: Observations) -> str:
    for name in PROPERTIES:
        value = getattr(body, name)
        if value is not None and not math.isfinite(value):
            return f"its {name} is not a number. Correct it, or leave it empty"
        if value is not None and abs(value) > _MOST.get(name, math.inf):
            return f"no rock has a {name} of {value:g}. Give kg/m³, SI and A/m"
    kinds = [readings.field.magnetic for readings in observations.readings]
    if not any(map(body.shows_in, kinds)):
        wanted = " or ".join("suscept or remanence" if kind else "density" for kind in kinds)
        return f"it has no property that these data respond to. Give it a {wanted}"
    if True in kinds and body.remanence and (body.rem_incl is None or body.rem_decl is None):
        return "its remanence has no direction. Give rem_incl and rem_decl"
    if abs(body.rem_incl or 0) > 90:
        return "its rem_incl is beyond ±90°. Correct it"
    if body.strike_len is not None and not 0 < body.strike_len < _LONGEST:
        return f"its strike_len is {body.strike_len:g} m. Leave it empty for an endless body"
    if abs(skew_of(body, observations.azimuth_over(body.points))) > _MOST_SKEW:
        return "it strikes along the line. Correct its strike, or draw the line across it"
    known = {SHAPE, *PROPERTIES, *range(1, len(body.corners) + 1)}
    if unknown := sorted(map(str, body.fixed - known)):
        return (
            f"its field “fixed” holds “{unknown[0]}”. Give shape, a property's name, or a corner "
            f"from 1 to {len(body.corners)}"
        )
    return ""


def cautions_of(body: Body, observations: Observations) -> list[str]:
    """Of a sound body."""
    notes, points = [], body.points
    kinds = [readings.field.magnetic for readings in observations.readings]
    above = -observations.least_cover(points, following(points))[0].min()
    if above > _ABOVE * observations.readings[0].step:
        notes.append(f"it rises {above:,.0f} m above the ground, and that part counts too")
    if False in kinds and 0 < abs(body.density or 0) < _IN_GRAMS:
        notes.append(f"its density is only {body.density:g} kg/m³: 0.3 g/cm³ is 300")
    if True in kinds and abs(body.suscept or 0) > _DEMAGNETIZED:
        notes.append("so magnetic a rock demagnetizes itself, which is ignored: doubt its dip")
    return notes


def cautions_of_model(bodies: Sequence[Body], observations: Observations) -> list[str]:
    pairs = [(a, b) for a, b in combinations(bodies, 2) if overlap(a.points, b.points)]
    notes = []
    if pairs:
        more = f", as do {len(pairs) - 1} more pairs" * (len(pairs) > 1)
        first, second = pairs[0]
        notes.append(f"“{first.name}” and “{second.name}” overlap{more}: there their contrasts add")
    for readings in observations.readings if bodies else ():
        magnetic = readings.field.magnetic
        if not any(body.shows_in(magnetic) for body in bodies):
            name, data = ("suscept", "magnetic data") if magnetic else ("density", "gravity")
            notes.append(f"no body has a {name}, so the {data} cannot be fitted: give one, even 0")
    path = observations.path
    if abs(path[-1] - path[0]) < _BENT * abs(np.diff(path)).sum():
        notes.append("the line bends, and each body is computed as if it ran straight on")
    return notes
