"""All that a model's figure shows, as plain data."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ....algorithms.modelling.model import SectionModel
from ...modelling.attributes import body_attributes
from ..section_view import SectionView


class Hole(NamedTuple):
    """A drill hole, or one interval of it. Points of a section are distance + i elevation."""

    name: str
    points: np.ndarray
    off: float  # metres from the line, at its nearest
    colour: str


class Picture(NamedTuple):
    pixels: np.ndarray  # RGBA, from the top row
    top_left: complex
    bottom_right: complex


class Projected(NamedTuple):
    """A source of another line, which has one point, or a body."""

    line: str
    points: np.ndarray
    error: float = 0.0  # of a source's depth


@dataclass(frozen=True, eq=False)
class ModelView:
    section: SectionView
    model: SectionModel
    holes: Sequence[Hole] = ()
    picture: Picture | None = None
    projected: Sequence[Projected] = ()
    notes: Sequence[str] = ()  # of its data, and of what could not be shown
    gravity_name: str = ""  # of the raster beside the magnetic data

    @property
    def warnings(self) -> list[str]:
        return [*self.model.warnings, *self.notes, *self.section.warnings]

    @cached_property
    def rows(self) -> list[dict[str, Any]]:
        """Each body's attributes, as a layer would hold them."""
        numbers = range(len(self.model.bodies))
        return [body_attributes(self.model, number, self.section.name) for number in numbers]

    @property
    def known_points(self) -> np.ndarray:
        """Where drilling has met something: the ends of wells, and of holes' intervals."""
        wells = [complex(well.distance, well.collar - well.depth) for well in self.section.wells]
        return np.concatenate([np.array(wells, complex), *(h.points[[0, -1]] for h in self.holes)])


def section_of(view: SectionView | ModelView) -> SectionView:
    return view.section if isinstance(view, ModelView) else view
