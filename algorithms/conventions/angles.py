"""From a source's phase to its dip and inclination: the one home of these sign conventions.

In the section, a dip δ runs from 0° (flat, down ahead) through 90° to 180°, and an apparent
inclination I′ is the angle below "ahead". The phase of a source is the argument of `c` in
`kernels`. The sign of the contrast is unknown, so all of this holds modulo 180°:

    gravity contact or sheet    phase = 90° + δ
    magnetic contact or sheet   phase = δ − I′(main field) − I′(magnetization)
    magnetic cylinder           phase = − I′(main field) − I′(magnetization)
"""

from __future__ import annotations

import cmath
import math
from dataclasses import replace
from typing import TypeVar

import numpy as np

from ..field import Assume, Direction, Field
from ..source import Angles, Shape

ANY_ANGLE_SD = 52.0  # degrees: that of an angle spread evenly over 180°
MOST_ANGLE_SD = 35.0  # degrees: a looser angle is left out
# Below this share of the main field in the section's plane, an error of a few degrees in the
# strike swings the apparent inclination by tens of degrees.
LEAST_FIELD_IN_PLANE = 0.15
LOOSE_DIP_NOTE, ROUND_NOTE = (
    "no dip: the data hardly constrain it",
    "no dip: it is round in section",
)
_TIE = 90.001  # degrees; a hair over a right angle, so that rounding cannot choose the side
_Angle = TypeVar("_Angle", float, np.ndarray)


def turn(angle: _Angle, period: float = 360.0) -> _Angle:
    """`angle` brought within half a period of zero."""
    return (angle + period / 2) % period - period / 2


def apparent_inclination(direction: Direction, azimuth: float) -> float:
    """The angle of `direction` below the horizontal toward `azimuth`, from −180 to 180."""
    return -math.degrees(cmath.phase(direction.seen_along(azimuth)))


def source_phase(coefficient: complex, index: float, order: float, w: complex = 1j) -> float:
    """The phase of a source, from a complex wavelet coefficient of `order` seen at `w` from it.

    The default `w` is straight above the source, on the maxima line.
    """
    fractional = 180.0 * order  # each derivative of a power of w turns it by half a circle
    seen = math.degrees(cmath.phase(coefficient) + (index + order) * cmath.phase(w))
    return turn(seen - fractional, 180.0)


def dips_on_map(dip: _Angle, azimuth: _Angle) -> tuple[_Angle, _Angle]:
    """From dips in the section along `azimuth`: from 0 to 90, and the azimuths down them."""
    dip = dip % 180
    back = dip > 90
    return dip + back * (180 - 2 * dip), (azimuth + 180 * back + 0 * dip) % 360


def inclinations_on_map(
    inclination: _Angle, azimuth: _Angle, north: _Angle
) -> tuple[_Angle, _Angle]:
    """From apparent inclinations along `azimuth`: the same, seen toward the declination `north`."""
    away = turn(azimuth - north)
    # Due east and due west are equally near north: take east, whichever way the line runs.
    back = (away <= _TIE - 180) | (away > _TIE)
    return turn(inclination + back * (180 - 2 * inclination), 180), (azimuth + 180 * back) % 360


def with_dip(angles: Angles, dip: float, azimuth: float, sd: float | None = None) -> Angles:
    """Add a dip given in the section along `azimuth`."""
    dip, toward = dips_on_map(dip, azimuth)
    return replace(angles, dip=dip, dip_dir=toward, dip_sd=sd)


def with_inclination(
    angles: Angles, inclination: float, azimuth: float, north: float, sd: float | None = None
) -> Angles:
    """Add an apparent inclination given along `azimuth`; `north` is the main declination."""
    inclination, toward = inclinations_on_map(inclination, azimuth, north)
    return replace(angles, incl=inclination, incl_dir=toward, incl_sd=sd)


def angles_from_phase(
    phase: float,
    shape: Shape | None,
    field: Field,
    azimuth: float,
    *,
    phase_sd: float | None = None,
    dip: float | None = None,
    dip_sd: float | None = None,
) -> Angles:
    """What `phase` tells of a source seen along `azimuth`, the direction across its strike.

    Pass `dip` (in the section) where the geometry has already measured it.
    """
    if shape is None or shape.compact:
        return Angles()
    measured = Angles() if dip is None else with_dip(Angles(), dip, azimuth, dip_sd)
    if not field.magnetic:
        if shape is Shape.CYLINDER or dip is not None:
            return measured
        return with_dip(measured, phase - 90, azimuth, phase_sd)
    if field.main is None:
        return replace(measured, note="angles need the main field's direction")
    if abs(field.main.seen_along(azimuth)) < LEAST_FIELD_IN_PLANE:
        return replace(measured, note="no angles: the main field runs along the strike")

    main, north = apparent_inclination(field.main, azimuth), field.main.declination
    if shape is Shape.CYLINDER:
        return with_inclination(measured, -phase - main, azimuth, north, phase_sd)
    if dip is not None:
        sd = None if phase_sd is None or dip_sd is None else math.hypot(phase_sd, dip_sd)
        return with_inclination(measured, dip - phase - main, azimuth, north, sd)
    if field.assume == Assume.VERTICAL:
        upright = with_dip(Angles(assumed="dip"), 90, azimuth % 180)
        return with_inclination(upright, 90 - phase - main, azimuth, north, phase_sd)
    induced = with_inclination(Angles(assumed="incl"), main, azimuth, north)
    return with_dip(induced, phase + 2 * main, azimuth, phase_sd)
