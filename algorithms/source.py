"""A buried source: the output of every estimator."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum, IntEnum

from .errors import PlumblineError
from .field import Field
from .profile import Profile

BASEMENT_TEXTURE = (
    "basement"  # a `body` in stored layers: no estimate of its own, but the basement's depth
)


class Shape(Enum):
    """The ideal shape that a source is most like."""

    CONTACT = "contact"
    SHEET = "sheet"
    CYLINDER = "cylinder"
    PIPE = "pipe"
    SPHERE = "sphere"

    def index(self, field: Field) -> int:
        """Thompson's structural index of this shape in `field`."""
        above_contact = {"contact": 0, "sheet": 1, "cylinder": 2, "pipe": 2, "sphere": 3}
        return field.contact_index + above_contact[self.value]

    @property
    def depth_ref(self) -> str:
        """The point of the body that its depth refers to."""
        return "centre" if self in (Shape.CYLINDER, Shape.SPHERE) else "top"

    @property
    def compact(self) -> bool:
        return self in (Shape.PIPE, Shape.SPHERE)


def shape_of(index: float, field: Field) -> Shape:
    """The shape whose structural index is nearest to `index`."""
    shapes = (Shape.CONTACT, Shape.SHEET, Shape.CYLINDER, Shape.SPHERE)
    return min(shapes, key=lambda shape: abs(shape.index(field) - index))


class Quality(IntEnum):
    """The grade of a source. Fair and good ones are trusted."""

    POOR = 0
    FAIR = 1
    GOOD = 2


@dataclass(frozen=True)
class Angles:
    """Dip and inclination on the map, so that they do not depend on the line's direction."""

    dip: float | None = None  # 0 to 90, toward dip_dir
    dip_dir: float | None = None
    dip_sd: float | None = None
    incl: float | None = None  # -90 to 90, down from incl_dir
    incl_dir: float | None = None
    incl_sd: float | None = None
    assumed: str | None = None  # "dip" or "incl"
    note: str | None = None  # why an angle is missing


@dataclass(frozen=True)
class Term:
    """One corner of a fitted model: `Re(amplitude · kernel(index, x + i sensor − corner))`."""

    index: int
    corner: complex  # distance along the line + i elevation
    amplitude: complex


@dataclass(frozen=True)
class Source:
    """One source. Lengths are metres, `_sd` is a standard deviation, and unknowns are None."""

    distance: float  # along the line
    depth: float  # below the sensor at `distance`
    depth_ref: str = "top"  # or "centre"
    depth_sd: float | None = None
    si: float | None = None  # Thompson's structural index
    si_sd: float | None = None
    shape: Shape | None = None
    thickness: float | None = None  # from top to bottom
    angles: Angles = Angles()
    strike: float | None = None  # degrees from true north, 0 to 180
    density: float | None = None  # kg/m³
    quality: Quality = Quality.GOOD  # until `doubted` or `review` lowers it
    notes: tuple[str, ...] = ()
    offset: complex = 0j  # on the map, from the line's point at `distance` to the source
    terms: tuple[Term, ...] = ()  # the model as seen along the line, if the method fitted one
    top: float | None = None  # of the body, below the sensor
    top_sd: float | None = None
    bottom: float | None = None
    bottom_sd: float | None = None
    width: float | None = None  # across the strike
    body: str | None = None  # what a geologist would call it
    suscept: float | None = None  # apparent susceptibility contrast, SI
    outline: tuple[complex, ...] = ()  # in the line's section, from the source: ahead + i up
    scale: float | None = None  # what its errors are judged against, if that is not `depth`
    amplitude: float | None = None  # the peak-to-peak anomaly that it accounts for
    # 1 if it is denser or more magnetic than its host, −1 if less, and 0 if that is unknown. The
    # `outline` of a contact is on its stronger side.
    polarity: int = 0

    @property
    def size(self) -> float:
        """The length over which its field changes. A basin's top is at no depth at all."""
        return self.scale or self.depth

    @property
    def trusted(self) -> bool:
        return self.quality >= Quality.FAIR

    @property
    def is_fabric(self) -> bool:
        """Whether its depth is the basement's, with no shape fitted."""
        return self.body == BASEMENT_TEXTURE

    def elevation(self, profile: Profile) -> float:
        return profile.at(profile.sensor, self.distance) - self.depth

    def doubted(self, note: str, at_best: Quality = Quality.GOOD) -> Source:
        """This source with one more note, and a quality no higher than `at_best`."""
        notes = self.notes if note in self.notes else (*self.notes, note)
        return replace(self, notes=notes, quality=min(self.quality, at_best))


def depth_limits(min_depth: float | None, max_depth: float | None) -> tuple[float, float]:
    """Between which sources are reported, in metres below the ground. None sets no limit."""
    least = -math.inf if min_depth is None else min_depth
    most = math.inf if max_depth is None else max_depth
    if least > most:
        raise PlumblineError(f"The least depth, {least:g} m, is over the greatest. Swap them.")
    return least, most


Estimator = Callable[[Profile], "list[Source]"]
