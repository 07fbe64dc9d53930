"""The candidate shapes that are fitted to each anomaly, and what is usual of each.

The proportions are broad guesses from textbook sections. Their priors have long tails, so data
that disagree overrule them.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from ...field import Field
from ...source import Shape
from . import outlines
from .outlines import DEPTH, DIP, LENGTH, PARAMETERS, SKEW, TAPER, WIDTH, X

AMPLITUDES = 3
(CONTACT, SHEET, DIPOLES, SPHERE, STEP, STRIP, DYKE, SILL, PRISM) = range(9)
(CYLINDER, FAULT, RIBBON, SLAB, BASIN, PLUTON, LENS) = range(9, 16)


class Prior(NamedTuple):
    """The prior of one parameter, and its limits."""

    mean: float
    sd: float
    low: float
    high: float


class Start(NamedTuple):
    """Where a fit starts: from a simpler family's, `deeper` in the logarithm, with `changes`."""

    parent: int
    deeper: float
    changes: Mapping[int, float] = {}


@dataclass(frozen=True, eq=False)
class ShapeFamily:
    name: str  # what a geologist calls it
    shape: Shape
    rank: int  # the structural index of a corner, counted from a contact's
    penalties: tuple[float, float]  # −2 ln of its odds: with white noise alone, and in geology
    corners: Callable[[np.ndarray], np.ndarray] = outlines.top_of
    priors: Mapping[int, Prior] = field(default_factory=dict)
    starts: tuple[Start, ...] = ()  # the first leans neither way, as a later fit replaces it
    weights: Callable[[np.ndarray], np.ndarray] = outlines.alternating

    @property
    def phased(self) -> bool:
        """Whether its amplitude has a free phase. That of a mass follows from its outline."""
        return self.weights is outlines.alternating

    @property
    def closed(self) -> bool:
        return self.weights is outlines.closed_mass

    @property
    def solid(self) -> bool:
        """Whether its amplitude is a density contrast, and nothing else."""
        return self.closed or self.weights is outlines.open_mass


def _ratio(usual: float, factor: float, least: float, most: float) -> Prior:
    return Prior(*np.log([usual, factor, least, most]))


def _dip(sd: float, least: float) -> Prior:
    return Prior(*np.radians([90, sd, least, 180 - least]))


def _begun(parent: int, top: float, height: float, *others: tuple[int, float]) -> Start:
    """`top` and `height` are in units of the parent's depth."""
    return Start(parent, math.log(top), {LENGTH: math.log(height / top), **dict(others)})


def _round(top: float, height: float, log_width: float) -> Start:
    """A closed body that starts from a cylinder's fit."""
    return _begun(CYLINDER, top, height, (WIDTH, log_width))


_FINITE = {LENGTH: _ratio(4, 3.5, 0.35, 300), DIP: _dip(45, 15)}
_WIDE = {WIDTH: _ratio(1, 2.5, 0.25, 4)}
_FACES = {TAPER: Prior(0, 1.2, -4, 4), SKEW: Prior(0, 1.3, -4, 4)}
_LEANING = (DIP, 0.7), (DIP, math.pi - 0.7)

# From afar, two corners look like one of the next index, midway between them. In geology the
# penalties favour sheets, the commonest bodies, and for gravity they favour solids.
FAMILIES = (
    ShapeFamily("contact", Shape.CONTACT, rank=0, penalties=(0, 1)),
    ShapeFamily("dyke", Shape.SHEET, rank=1, penalties=(0, 0)),
    ShapeFamily("lens", Shape.CYLINDER, rank=2, penalties=(0, 4)),
    ShapeFamily(
        "pod", Shape.SPHERE, rank=3, penalties=(7, 11),
        starts=(Start(DIPOLES, 0.25), Start(CYLINDER, 0.25)),
    ),
    ShapeFamily(
        "fault", Shape.CONTACT, rank=0, penalties=(7, 8), corners=outlines.face, priors=_FINITE,
        starts=(_begun(SHEET, 0.7, 0.85), _begun(CONTACT, 1, 10)),
    ),
    ShapeFamily(
        "dyke", Shape.SHEET, rank=1, penalties=(7, 8), corners=outlines.face, priors=_FINITE,
        starts=(_begun(DIPOLES, 0.7, 0.85), _begun(SHEET, 1, 10)),
    ),
    ShapeFamily(
        "dyke", Shape.SHEET, rank=0, penalties=(6, 10), corners=outlines.lid, priors=_WIDE,
        starts=(Start(SHEET, -0.1),),
    ),
    ShapeFamily(
        "sill", Shape.CYLINDER, rank=1, penalties=(6, 14), corners=outlines.lid, priors=_WIDE,
        starts=(Start(DIPOLES, -0.1),),
    ),
    ShapeFamily(
        "slab", Shape.SHEET, rank=0, penalties=(8, 11), corners=outlines.prism,
        priors={**_FINITE, WIDTH: _ratio(1, 2.5, 0.25, 16)},
        starts=(Start(STRIP, -0.1, {WIDTH: -0.3}), _begun(DYKE, 1, 6), _begun(SILL, 0.8, 0.55)),
    ),
    ShapeFamily("lens", Shape.CYLINDER, rank=2, penalties=(0, 0), weights=outlines.line_mass),
    ShapeFamily(
        "fault", Shape.CONTACT, rank=0, penalties=(7, 0),
        corners=outlines.face, weights=outlines.open_mass,
        priors={LENGTH: _ratio(4, 3, 0.2, 300), DIP: _dip(35, 10)},
        starts=(_begun(CONTACT, 1, 8), *(_begun(SHEET, 0.4, 1.3, dip) for dip in _LEANING)),
    ),
    ShapeFamily(
        "dyke", Shape.SHEET, rank=1, penalties=(7, 4),
        corners=outlines.face, weights=outlines.thin_mass, priors=_FINITE,
        starts=(_begun(CYLINDER, 0.7, 0.85), *(_begun(SHEET, 1, 10, dip) for dip in _LEANING)),
    ),
    ShapeFamily(
        "slab", Shape.SHEET, rank=0, penalties=(9, 0),
        corners=outlines.slab, weights=outlines.closed_mass,
        priors={
            LENGTH: _ratio(8, 3.3, 0.2, 300), DIP: _dip(55, 7), WIDTH: _ratio(0.7, 3.3, 0.003, 30)
        },
        starts=(
            _round(0.3, 1.2, 0.3),
            *(_begun(SHEET, 0.4, 6, dip, (WIDTH, -1.2)) for dip in _LEANING),
            *(_begun(CYLINDER, 0.15, 2, dip, (WIDTH, -0.5)) for dip in _LEANING),
        ),
    ),
    ShapeFamily(
        "basin", Shape.CONTACT, rank=0, penalties=(10, 0),
        corners=outlines.bowl, weights=outlines.closed_mass,
        priors={LENGTH: _ratio(30, 1.8, 8, 150), WIDTH: _ratio(7, 2.5, 0.7, 80), **_FACES},
        starts=(_round(0.02, 0.5, 1.7), _round(0.015, 0.25, 2.3)),
    ),
    ShapeFamily(
        "pluton", Shape.CONTACT, rank=0, penalties=(10, 1),
        corners=outlines.dome, weights=outlines.closed_mass,
        priors={LENGTH: _ratio(6, 3.3, 0.2, 100), WIDTH: _ratio(3.5, 2.2, 0.5, 60), **_FACES},
        starts=(_round(0.3, 0.9, 1.0), _round(0.08, 0.4, 1.9)),
    ),
    ShapeFamily(
        "lens", Shape.CYLINDER, rank=0, penalties=(9, 0),
        corners=outlines.oval, weights=outlines.closed_mass,
        priors={LENGTH: _ratio(1.5, 3.3, 0.1, 60), WIDTH: _ratio(2, 2.2, 0.2, 40)},
        starts=(_round(0.65, 0.6, 0.7), _round(0.25, 0.7, 1.3)),
    ),
)  # fmt: skip


class Choice(Enum):
    """The shapes that take part in a comparison."""

    SIMPLE = auto()  # those of one corner
    IDEAL = auto()  # those of up to four
    GEOLOGY = auto()  # for gravity, also whole bodies; and all must be made of likely rock


def stages(data: Field, choice: Choice) -> tuple[tuple[int, ...], ...]:
    """The families, in the order that they start from each other."""
    simple = (CONTACT, SHEET, DIPOLES if data.magnetic else CYLINDER)
    if choice is Choice.SIMPLE:
        return (simple,)
    if data.magnetic:
        return simple, (SPHERE, STEP, STRIP, DYKE, SILL), (PRISM,)
    if choice is Choice.IDEAL:
        return simple, (SPHERE, FAULT, RIBBON), (SLAB,)
    return simple, (SPHERE, FAULT, RIBBON, SLAB, BASIN, PLUTON, LENS)


def makes(family: int, step: bool) -> bool:
    """Whether a gravity body of this shape could make a step, or else a high or a low."""
    unfit = (CYLINDER, SPHERE, BASIN, PLUTON, LENS) if step else (FAULT,)
    return family not in (CONTACT, *unfit)  # with no bottom, its field would never level off


def _priors(family: ShapeFamily) -> np.ndarray:
    """Place and depth start from 0, and depth has no usual value. One fit moves a source only so
    far, or it would leave its own anomaly for a larger one nearby."""
    aside, rise = (2.5, 4.5) if family.solid else (0.8, 1.1)
    usual = {X: Prior(np.nan, 0.5, -aside, aside), DEPTH: Prior(np.nan, 0.5, -rise, 1.1)}
    if family.solid:
        usual[DEPTH] = usual[DEPTH]._replace(sd=1.0)
    if family.closed:  # it lies under its anomaly; a slab's top may be off to one side
        usual[X] = usual[X]._replace(mean=0.0, sd=1.3 if family.corners is outlines.slab else 0.6)
    unused = Prior(np.nan, 1, 0, 0)
    return np.array([{**usual, **family.priors}.get(n, unused) for n in range(PARAMETERS)]).T


MEANS, SPREADS, LOWEST, HIGHEST = np.array([_priors(family) for family in FAMILIES]).swapaxes(0, 1)
PENALTIES = np.array([family.penalties for family in FAMILIES])
SOLID, CLOSED = np.array([(family.solid, family.closed) for family in FAMILIES]).T
SIGNED = np.array([not family.phased or family.shape.compact for family in FAMILIES])
FINITE, WIDE = (np.array([n in family.priors for family in FAMILIES]) for n in (LENGTH, WIDTH))
HAS_TOP = np.array([family.shape.depth_ref == "top" for family in FAMILIES])
