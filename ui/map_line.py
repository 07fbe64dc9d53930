"""The dock's line, the user's decisions on its sources, and its earlier states."""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from typing import NamedTuple

from qgis.core import QgsCoordinateReferenceSystem, QgsGeometry

from ..processing_provider.inputs.stated.carried import Carried
from .model.state import ModelState

_MOST_UNDONE = 100  # states; a flight line's geometry is shared among them


class Decision(NamedTuple):
    """A tick or its removal. It goes by place, so it outlasts a new fit."""

    method: str
    longitude: float
    latitude: float
    depth: float
    accepted: bool


class Kept(NamedTuple):
    """Which of the kept lines a line is."""

    layer: str  # the id of their layer
    feature: int
    name: str  # there, when last seen


@dataclass(frozen=True, eq=False)
class MapLine:
    """The dock's own copy of a line: drawn, or picked from a layer."""

    name: str
    geometry: QgsGeometry
    crs: QgsCoordinateReferenceSystem
    layer: str = ""  # the id of the layer that it follows, until it is dragged,
    feature: int | None = None  # and of its feature there
    carried: Carried = field(default_factory=Carried)
    kept: Kept | None = None
    decisions: tuple[Decision, ...] = ()
    only_decided: bool = False  # no other source is accepted
    model: ModelState | None = None

    @property
    def has_data(self) -> bool:
        return bool(self.geometry.constGet().isMeasure())

    def has_only_another_model(self, other: MapLine) -> bool:
        different = {
            f.name for f in fields(self) if getattr(self, f.name) is not getattr(other, f.name)
        }
        return different == {"model"}


class History:
    def __init__(self) -> None:
        self.past: list[MapLine | None] = []
        self.future: list[MapLine | None] = []

    def leave(self, line: MapLine | None) -> None:
        """Call it before `line` is changed."""
        self.past, self.future = [*self.past, line][-_MOST_UNDONE:], []

    def undo(self, line: MapLine | None) -> MapLine | None:
        self.future.append(line)
        return self.past.pop()

    def redo(self, line: MapLine | None) -> MapLine | None:
        self.past.append(line)
        return self.future.pop()
