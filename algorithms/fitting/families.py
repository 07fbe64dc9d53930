"""The rival shapes that are fitted to each anomaly.

Lengths here are in units of the source's depth, measured from the sensor above it. A shape has
three linear amplitudes and four parameters, of which it may leave some unused:

    x of the upper corner, ln(its depth), ln(step to the second corner / that depth), its dip (rad)
"""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from typing import Callable

import numpy as np

from ..field import GRAVITY, Field
from ..source import Shape

import os
def T(n,d): return float(os.environ.get(n,d))
AMPLITUDES, PARAMETERS = 3, 4
X, DEPTH, LENGTH, DIP = range(PARAMETERS)

Slopes = Callable[[np.ndarray], np.ndarray]
"""Given the amplitudes: the model's derivative by each parameter, as (fits, parameters, bins)."""
_SlopeWriter = Callable[[np.ndarray, np.ndarray], None]


class Form(Enum):
    POINT = "one corner"
    FINITE = "a top and a bottom corner"
    FLAT = "two corners side by side"
    BALL = "a sphere under the line"


@dataclass(frozen=True)
class Family:
    form: Form
    corner: Shape  # what each corner looks like from nearby
    shape: Shape  # what the body is called
    penalty: float  # in deviance: −2 ln of its odds against the simplest shapes

    @property
    def paired(self) -> bool:
        return self.form in (Form.FINITE, Form.FLAT)

    @cached_property
    def rank(self) -> int:
        """The structural index of a corner, counted from a contact's."""
        return self.corner.index(GRAVITY) - GRAVITY.contact_index


FAMILIES = (
    Family(Form.POINT, Shape.CONTACT, Shape.CONTACT, 0.0),
    Family(Form.POINT, Shape.SHEET, Shape.SHEET, 0.0),
    Family(Form.POINT, Shape.CYLINDER, Shape.CYLINDER, 0.0),
    Family(Form.BALL, Shape.SPHERE, Shape.SPHERE, 7.0),
    Family(Form.FINITE, Shape.CONTACT, Shape.CONTACT, 7.0),
    Family(Form.FINITE, Shape.SHEET, Shape.SHEET, 7.0),
    Family(Form.FLAT, Shape.CONTACT, Shape.SHEET, 6.0),  # a wide dyke
    Family(Form.FLAT, Shape.SHEET, Shape.CYLINDER, 6.0),  # a lens
)
_LUMPS = np.array([-0.9j, -1.3 - 1.1j, 1.3 - 1.1j, -0.7 - 1.8j, 0.7 - 1.8j])
SIMPLE = 3  # the first families, of one corner


def bounds(family: Family) -> np.ndarray:
    """The lowest and highest parameters. Those that are equal are fixed."""
    length, dip = (0.0, 0.0), (0.0, 0.0)
    if family.form is Form.FINITE:
        length, dip = (np.log(0.4), np.log(300.0)), (np.radians(15), np.radians(165))
    elif family.form is Form.FLAT:
        length = (np.log(0.3), np.log(3.5))
    return np.array([(-T('bx',0.8) - (family.form is Form.FLAT), T('bx',0.8)), (-T('bz',1.1), T('bz',1.1)), length, dip]).T


def corners(parameters: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The upper corner, and the step from it to the second."""
    upper = parameters[..., X] - 1j * np.exp(parameters[..., DEPTH])
    return upper, np.exp(parameters[..., LENGTH] - 1j * parameters[..., DIP]) * -upper.imag


def evaluate(
    families: np.ndarray, field: Field, parameters: np.ndarray, at: np.ndarray, spread: np.ndarray
) -> tuple[np.ndarray, Slopes]:
    """The field of each unit amplitude, as (fits, amplitudes, bins), and its `Slopes`.

    The bins are centred on `at`; `spread` is half the mean square of their samples' offsets.
    The first two amplitudes are the real and imaginary parts of `c` in `kernels`.
    `families` holds the number of each fit's family, in rising order.
    """
    basis = np.zeros((len(at), AMPLITUDES, at.shape[1]))
    ends = np.searchsorted(families, np.arange(len(FAMILIES) + 1)).tolist()
    writers = []
    for family, own in zip(FAMILIES, map(slice, ends, ends[1:])):
        if own.stop > own.start:
            shape = _ball if family.form is Form.BALL else _cornered
            writers.append((own, shape(family, field, parameters[own], at[own], spread[own], basis[own])))

    def slopes(amplitudes: np.ndarray) -> np.ndarray:
        result = np.zeros((len(at), PARAMETERS, at.shape[1]))
        for own, write in writers:
            write(amplitudes[own], result[own])
        return result

    return basis, slopes


def _cornered(
    family: Family,
    field: Field,
    parameters: np.ndarray,
    at: np.ndarray,
    spread: np.ndarray,
    basis: np.ndarray,
) -> _SlopeWriter:
    index = family.corner.index(field)
    upper, step = (part[:, None] for part in corners(parameters))
    value, slope = _averaged(index, at - upper, spread)
    lower_slope = None
    if family.form is not Form.POINT:
        lower_value, lower_slope = _averaged(index, at - upper - step, spread)
        value, slope = value - lower_value, slope - lower_slope

    basis[:, 1] = -value.imag
    if field.magnetic or family.corner is not Shape.CYLINDER:  # a mass has no direction
        basis[:, 0] = value.real
    if index < 0 and family.form is Form.POINT:  # however deep the bottom, it bends the field
        basis[:, 2] = at.real**2 + 2 * spread.real

    def write_slopes(amplitudes: np.ndarray, result: np.ndarray) -> None:
        strength = (amplitudes[:, 0] + 1j * amplitudes[:, 1])[:, None]
        moved = strength * slope
        result[:, X], result[:, DEPTH] = -moved.real, upper.imag * moved.imag
        if lower_slope is not None:
            stretched = strength * step * lower_slope
            result[:, LENGTH] = stretched.real
            result[:, DEPTH] += stretched.real
            if family.form is Form.FINITE:
                result[:, DIP] = stretched.imag

    return write_slopes


def lump_fields(field: Field, at: np.ndarray, spread: np.ndarray) -> np.ndarray:
    """Small sources around the ideal one, each with an anomaly of unit size: (fits, lumps, bins)."""
    index = Shape.CYLINDER.index(field)
    places = _LUMPS[:, None]
    fields = _averaged(index, at[:, None] - places, spread[:, None])[0] * places.imag**index
    return np.concatenate([fields.real, fields.imag], axis=1)


def _averaged(index: int, w: np.ndarray, spread: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A kernel's mean over each bin, and its derivative. The ladder of `kernels`, unrolled."""
    inverse = 1 / w
    blur = spread * inverse * inverse
    if index == 2:
        square = inverse * inverse
        return -square * (1 + 6 * blur), 2 * square * inverse * (1 + 12 * blur)
    if index == 1:
        return inverse * (1 + 2 * blur), -inverse * inverse * (1 + 6 * blur)
    logarithm = np.empty_like(w)
    logarithm.real = 0.5 * np.log(w.real**2 + w.imag**2)
    logarithm.imag = np.pi / 2 - np.arctan2(w.real, w.imag)
    if index == 0:
        return logarithm - blur, inverse * (1 + 2 * blur)
    return w * (logarithm - 1 + blur), logarithm - blur


def _ball(
    family: Family, field: Field, parameters: np.ndarray, at: np.ndarray, spread: np.ndarray, basis: np.ndarray
) -> _SlopeWriter:
    """The field of a sphere is a sum of terms `Re(b wⁿ) / r^(n+3)`, and is not analytic."""
    centre = corners(parameters)[0][:, None]
    gauss = np.sqrt(2 * spread)
    w = np.stack([at - centre - gauss, at - centre + gauss])
    inverse = 1 / (w.real**2 + w.imag**2)
    cube = inverse * np.sqrt(inverse)
    if field.magnetic:
        turned = w * w * inverse * cube
        basis[:, 0], basis[:, 1], basis[:, 2] = (p.mean(0) for p in (turned.real, -turned.imag, cube))
    else:
        basis[:, 1] = -(w.imag * cube).mean(0)

    def write_slopes(amplitudes: np.ndarray, result: np.ndarray) -> None:
        strength = (amplitudes[:, 0] + 1j * amplitudes[:, 1])[:, None]
        if field.magnetic:  # the gradient, as ∂x + i ∂z
            radial = 5 * (strength * turned).real + 3 * amplitudes[:, 2:] * cube
            gradient = (2 * np.conj(strength * w) * cube - radial * w) * inverse
        else:
            gradient = -strength.imag * cube * (1j - 3 * w.imag * w * inverse)
        gradient = gradient.mean(0)
        result[:, X], result[:, DEPTH] = -gradient.real, -centre.imag * gradient.imag

    return write_slopes
