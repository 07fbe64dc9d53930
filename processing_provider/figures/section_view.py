"""All that a section shows, as plain data: the dock and the reports both draw from this."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...algorithms.field import Field
from ...algorithms.models.modelled import modelled_curve
from ...algorithms.models.outline import is_edge, known_outline, only_top_known
from ...algorithms.profile import Profile
from ...algorithms.source import Source
from ...algorithms.wavelets.evidence import Evidence, Scalogram, evidence_for

SCALOGRAMS = ("modulus", "phase", "real part")
_BEND = 10.0  # degrees
_LEAST_DIP = 0.5  # degrees; a flat body still reaches its bottom
_LEAST_FACING = 1e-3  # keeps the apparent dip defined on a line along the strike
KILOMETRES = 5000.0  # the depth from which they are used

Unit = tuple[str, float]  # of length: its name, and its metres


def apparent_dips(dips: np.ndarray, toward: float, azimuth: float) -> np.ndarray:
    """The directions down true `dips` in a section along `azimuth`, as ahead + i up."""
    angles, facing = np.radians(np.clip(dips, 0, 180)), np.cos(np.radians(toward - azimuth))
    steepness = max(abs(facing), _LEAST_FACING)
    return np.copysign(1, facing) * np.cos(angles) - 1j * np.sin(angles) * steepness


@dataclass(frozen=True, eq=False)
class Piece:
    """An unbroken stretch of the line."""

    profile: Profile
    scalogram: Scalogram
    xy: np.ndarray  # of each sample, in the line's CRS

    @property
    def bends(self) -> np.ndarray:
        """The samples at which the line turns sharply."""
        steps = np.diff(self.profile.path)
        turns = np.abs(np.angle(steps[2:] * steps[:-2].conj(), deg=True))
        return np.flatnonzero(np.diff((turns > _BEND).astype(int), prepend=0) > 0) + 2


@dataclass(frozen=True, eq=False)
class Mark:
    """A source, with the attributes that a source layer would hold for it."""

    source: Source
    piece: Piece
    attributes: Mapping[str, Any]

    @property
    def elevation(self) -> float:
        return self.source.elevation(self.piece.profile)

    @property
    def place(self) -> complex:
        return complex(self.source.distance, self.elevation)

    @cached_property
    def corners(self) -> np.ndarray:
        """Of the body's outline, as distance + i elevation. It may have none."""
        return self.place + known_outline(self.source)

    @property
    def unconstrained(self) -> bool:
        """Whether a side of the outline is drawn without being measured."""
        source = self.source
        unknown_width = source.width is None and not is_edge(source)
        return source.bottom is None or unknown_width or only_top_known(source)

    @property
    def name(self) -> str:
        """Of the body, or of its shape if the method names no bodies."""
        source = self.source
        return source.body or (source.shape.value if source.shape else "")

    @property
    def polarity(self) -> int:
        """Of the rock that the outline holds, which for a contact is the stronger."""
        source = self.source
        sign = source.polarity or int(np.sign(source.density or source.suscept or 0))
        return abs(sign) if is_edge(source) else sign

    def down_dip(self, deviations: np.ndarray) -> np.ndarray:
        """As `apparent_dips`, at so many standard deviations from the dip."""
        source, angles = self.source, self.source.angles
        dips = max(angles.dip or 0.0, _LEAST_DIP) + deviations * (angles.dip_sd or 0.0)
        azimuth = self.piece.profile.azimuth(source.distance, source.depth)
        return apparent_dips(dips, angles.dip_dir or 0.0, azimuth)

    @property
    def evidence(self) -> Evidence | None:
        return evidence_for(self.source, self.piece.profile, self.piece.scalogram)


class Outcrop(NamedTuple):
    """Where the line runs over one polygon of the geological map."""

    start: float
    end: float
    colour: str
    label: str


class Basement(NamedTuple):
    """Elevations along one piece of the line; NaN where unknown."""

    title: str
    distance: np.ndarray
    elevation: np.ndarray
    upper: np.ndarray  # one deviation each way
    lower: np.ndarray


class Borehole(NamedTuple):
    name: str
    distance: float
    off: float  # metres from the line
    collar: float  # the elevation of the ground on the line
    depth: float  # to the basement


class Crossing(NamedTuple):
    """A trace of a structure map, where the line meets it. What is not known is NaN."""

    distance: float
    ground: float  # its elevation there
    azimuth: float  # of the line
    shape: str
    depth: float
    depth_sd: float
    dip: float
    dip_dir: float
    dip_sd: float


class Location(NamedTuple):
    crs: str  # of the pieces' points
    geographic: bool
    degrees: np.ndarray  # longitude + i latitude of the two ends
    corners: np.ndarray | None = None  # of the cells of `values`
    values: np.ndarray | None = None  # the anomaly around the line


@dataclass(frozen=True, eq=False)
class SectionView:
    name: str  # of the line
    data_name: str
    method_title: str
    azimuth: float  # from the line's start to its end
    pieces: list[Piece]
    marks: list[Mark]
    others: Mapping[str, list[Mark]] = field(default_factory=dict)  # by method title
    geology: list[Outcrop] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    accepted: frozenset[int] = frozenset()  # places in `marks`
    modelled: list[np.ndarray] = field(default_factory=list)  # for each piece
    modelled_by_all: list[np.ndarray] = field(default_factory=list)  # accepted or not
    basements: list[Basement] = field(default_factory=list)
    wells: list[Borehole] = field(default_factory=list)
    crossings: list[Crossing] = field(default_factory=list)
    location: Location | None = None

    @property
    def unit(self) -> Unit:
        """Of every length in the section."""
        depths = [mark.source.size for mark in self.marks if mark.source.trusted]
        typical = np.median(depths) if depths else self.pieces[0].profile.step
        return ("km", 1000.0) if typical >= KILOMETRES else ("m", 1.0)

    @property
    def measured(self) -> Field:
        return self.pieces[0].profile.field

    @property
    def extent(self) -> tuple[float, float]:
        return self.pieces[0].profile.start, self.pieces[-1].profile.end

    @property
    def accepted_marks(self) -> list[Mark]:
        return [self.marks[number] for number in sorted(self.accepted)]

    @property
    def some_rejected(self) -> bool:
        return len(self.accepted) < len(self.marks)

    def accepting(self, accepted: Iterable[int] | None = None) -> SectionView:
        """With these sources accepted (by default the trusted ones), and the curve they explain."""
        if accepted is None:
            accepted = (number for number, mark in enumerate(self.marks) if mark.source.trusted)
        view = replace(self, accepted=frozenset(accepted))
        by_all = self.modelled_by_all or self._curves(self.marks)
        curves = self._curves(view.accepted_marks) if view.some_rejected else by_all
        return replace(view, modelled=curves, modelled_by_all=by_all)

    def piece_at(self, distance: float) -> Piece | None:
        inside = (p for p in self.pieces if p.profile.start <= distance <= p.profile.end)
        return next(inside, None)

    def _curves(self, marks: list[Mark]) -> list[np.ndarray]:
        return [
            modelled_curve(piece.profile, [mark.source for mark in marks if mark.piece is piece])
            for piece in self.pieces
        ]
