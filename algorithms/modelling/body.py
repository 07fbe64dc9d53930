"""A body of a section model: a polygon, its rock, and what a fit may not change."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..errors import PlumblineError

MOST_BODIES, MOST_CORNERS, MOST_IN_ALL = 100, 200, 1000  # a fit's time grows as their cube
SHAPE = "shape"
CONTRASTS = ("density", "suscept", "remanence")
PROPERTIES = (*CONTRASTS, "rem_incl", "rem_decl", "strike", "strike_len")


@dataclass(frozen=True)
class Body:
    """A prism along its strike, which the line cuts in a polygon.

    Parameters
    ----------
    name
        Its own, for messages and figures.
    corners
        `distance + i elevation` in metres, in either order around it.
    density, suscept
        Contrasts with the rock around it, in kg/m³ and SI. Where bodies overlap, they add.
    remanence, rem_incl, rem_decl
        In A/m, with its inclination and declination in degrees.
    strike
        In degrees from true north. None is at a right angle to the line.
    strike_len
        In metres, half of it on each side of the line. None is endless.
    fixed
        What a fit may not change: "shape", names of the properties, and numbers of corners from 1.
    origin
        A note on where it came from, if no one drew it.
    """

    name: str
    corners: tuple[complex, ...]
    density: float | None = None
    suscept: float | None = None
    remanence: float | None = None
    rem_incl: float | None = None
    rem_decl: float | None = None
    strike: float | None = None
    strike_len: float | None = None
    fixed: frozenset[str | int] = frozenset()
    origin: str = ""

    @cached_property
    def points(self) -> np.ndarray:
        return np.array(self.corners, complex)

    @property
    def locked(self) -> np.ndarray:
        """For each corner, whether it is fixed."""
        numbers = range(1, len(self.corners) + 1)
        return np.array([SHAPE in self.fixed or number in self.fixed for number in numbers], bool)

    @property
    def fixed_text(self) -> str:
        names = [name for name in (SHAPE, *PROPERTIES) if name in self.fixed]
        numbers = sorted(number for number in self.fixed if isinstance(number, int))
        return ",".join([*names, *map(str, numbers)])

    def shows_in(self, magnetic: bool) -> bool:
        """Whether it has a property that such data respond to."""
        contrasts = (self.suscept, self.remanence) if magnetic else (self.density,)
        return any(contrast is not None for contrast in contrasts)


def parse_fixed(text: str) -> frozenset[str | int]:
    words = re.findall(r"[^\s,;]+", text.lower())
    return frozenset(int(word) if word.isdecimal() and len(word) < 9 else word for word in words)


def require_within_limits(bodies: Sequence[Body]) -> None:
    counts = [len(body.corners) for body in bodies]
    if len(bodies) > MOST_BODIES:
        raise PlumblineError(
            f"The model has {len(bodies):,} bodies, and the limit is {MOST_BODIES} on a line. "
            "Merge some, or model the line in parts."
        )
    for body, count in zip(bodies, counts):
        if count > MOST_CORNERS:
            raise PlumblineError(
                f"Body “{body.name}” has {count:,} corners, and the limit is {MOST_CORNERS}. "
                "Simplify it."
            )
    if sum(counts) > MOST_IN_ALL:
        raise PlumblineError(
            f"The model has {sum(counts):,} corners, and the limit is {MOST_IN_ALL:,} on a line. "
            "Simplify its bodies."
        )


def unused_name(stem: str, bodies: Iterable[Body]) -> str:
    taken = {body.name for body in bodies}
    return next(name for n in range(1, len(taken) + 2) if (name := f"{stem} {n}") not in taken)
