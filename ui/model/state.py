"""A line's model as plain data, which undo, the project and the kept lines all hold."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

from ...algorithms.modelling.body import PROPERTIES, Body, parse_fixed
from ...algorithms.modelling.model import Errors
from ...algorithms.modelling.observations import Regional


class Anchor(NamedTuple):
    """A point of the line that the bodies were drawn under. It places them when that moves."""

    longitude: float
    latitude: float
    distance: float
    azimuth: float
    ground: float
    level: bool  # the ground was taken as 0, for want of a DEM


class Image(NamedTuple):
    path: str
    left: float  # distances along the line
    right: float
    top: float  # elevations
    bottom: float


@dataclass(frozen=True)
class Options:
    """Layers go by their ids, and a number that is 0 is not set."""

    regional: int = Regional.STRAIGHT.value
    intensity: float = 0.0
    gravity: str = ""
    gravity_height: float = 0.0
    holes: str = ""
    hole_reach: float = 0.0
    others_reach: float = 0.0


@dataclass(frozen=True)
class ModelState:
    bodies: tuple[Body, ...] = ()
    errors: tuple[Errors, ...] = ()
    misfits: tuple[float, ...] = ()  # each RMS after the fit; the errors hold only with them
    anchor: Anchor | None = None
    options: Options = field(default_factory=Options)
    image: Image | None = None
    by_hand: bool = False  # it holds the user's work

    def stored(self) -> dict[str, Any]:
        """For JSON."""
        bodies = [
            {
                **{name: getattr(body, name) for name in ("name", "origin", *PROPERTIES)},
                "corners": [[corner.real, corner.imag] for corner in body.corners],
                "fixed": body.fixed_text,
            }
            for body in self.bodies
        ]
        plain = {name: getattr(self, name) for name in ("misfits", "anchor", "image", "by_hand")}
        errors = list(map(asdict, self.errors))
        return {"bodies": bodies, "errors": errors, "options": asdict(self.options), **plain}

    @classmethod
    def parse(cls, stored: Any) -> ModelState | None:
        """Raises `ValueError`, `TypeError` or `KeyError` if it is damaged."""
        if stored is None:
            return None
        anchor, image, options = stored["anchor"], stored["image"], asdict(Options())
        options = {n: type(like)(stored["options"].get(n, like)) for n, like in options.items()}
        Regional(options["regional"])
        state = cls(
            tuple(map(_body, stored["bodies"])),
            tuple(map(_errors, stored["errors"])),
            tuple(map(float, stored["misfits"])),
            anchor and Anchor._make([*map(float, anchor[:-1]), bool(anchor[-1])]),
            Options(**options),
            image and Image._make([str(image[0]), *map(float, image[1:])]),
            bool(stored["by_hand"]),
        )
        counts = [len(body.corners) for body in state.bodies]
        edges = [len(own.edges) or count for own, count in zip(state.errors, counts)]
        if 0 in counts or (state.errors and edges != counts):
            raise ValueError
        return state


def _optional(value: Any) -> float | None:
    return None if value is None else float(value)


def _body(stored: Any) -> Body:
    numbers: dict[str, Any] = {name: _optional(stored[name]) for name in PROPERTIES}
    corners = tuple(complex(float(x), float(z)) for x, z in stored["corners"])
    fixed, origin = parse_fixed(stored["fixed"]), str(stored["origin"])
    return Body(str(stored["name"]), corners, fixed=fixed, origin=origin, **numbers)


def _errors(stored: Any) -> Errors:
    return Errors(
        {str(name): float(error) for name, error in stored["of"].items()},
        tuple(ends and (float(ends[0]), float(ends[1])) for ends in stored["edges"]),
        tuple(map(str, stored["unconstrained"])),
    )
