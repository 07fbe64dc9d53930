"""What was measured: gravity, or the total magnetic field in a given main field."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import IntEnum

from .errors import PlumblineError

GRAVITY_CONSTANT = 6.6743e-11 * 1e5  # mGal per (kg/m³ · m)
MAGNETIC_CONSTANT = 100.0  # μ₀/4π, in nT per A/m
_CONTRASTS = (10, 10_000)  # kg/m³: less is surely in g/cm³, and nothing buried in bulk is denser


class FieldType(IntEnum):
    """The kind of data."""

    GRAVITY = 0
    MAGNETIC = 1


class Assume(IntEnum):
    """What to take as known when a magnetic source shows only one angle."""

    INDUCED = 0
    VERTICAL = 1


@dataclass(frozen=True)
class Direction:
    """Inclination (positive down) and declination (from true north), in degrees."""

    inclination: float
    declination: float

    @property
    def vector(self) -> tuple[float, float, float]:
        """The unit vector as east, north, up."""
        dip, turn = math.radians(self.inclination), math.radians(self.declination)
        return math.cos(dip) * math.sin(turn), math.cos(dip) * math.cos(turn), -math.sin(dip)

    def seen_along(self, azimuth: float) -> complex:
        """The unit vector in the vertical plane of `azimuth`, as ahead + i up."""
        dip, turn = math.radians(self.inclination), math.radians(self.declination - azimuth)
        return complex(math.cos(dip) * math.cos(turn), -math.sin(dip))


@dataclass(frozen=True)
class Field:
    """The kind of data (mGal or nT). Magnetic angles need the `main` field's direction."""

    kind: FieldType
    main: Direction | None = None
    assume: Assume = Assume.INDUCED
    strength: float | None = None  # of the main field, in nT

    @property
    def magnetic(self) -> bool:
        return self.kind == FieldType.MAGNETIC

    @property
    def unit(self) -> str:
        return "nT" if self.magnetic else "mGal"

    @property
    def contact_index(self) -> int:
        """Thompson's index of a thick contact, the lowest that this field can show."""
        return 0 if self.magnetic else -1


GRAVITY = Field(FieldType.GRAVITY)


def checked_contrast(density: float | None, field: Field) -> float | None:
    """The size of a density contrast that a user gave; None if there is none or it has no use."""
    if not density or field.magnetic:
        return None
    if not _CONTRASTS[0] <= abs(density) <= _CONTRASTS[1]:
        raise PlumblineError(
            f"DENSITY is {density:g}. Give the difference between the bodies and the rock around "
            "them in kg/m³, where 0.3 g/cm³ is 300."
        )
    return abs(density)


def total_field(inclination: float, declination: float, assume: Assume = Assume.INDUCED) -> Field:
    """Total-field data, in nT, in a main field of the given direction.

    The anomaly is `ΔT = B · f`: the sources' field `B` along the main field's unit vector `f`.
    That holds while the anomaly is small against the main field.

    Parameters
    ----------
    inclination
        Of the main field, in degrees, positive down.
    declination
        Of the main field, in degrees clockwise from true north.
    assume
        What to take as known where a source shows only one angle: induced magnetization, which
        gives its dip, or a vertical dip, which gives the inclination of its magnetization.

    Returns
    -------
    Field
        For `make_profile` and the forward models.
    """
    return Field(FieldType.MAGNETIC, Direction(inclination, declination), assume)
