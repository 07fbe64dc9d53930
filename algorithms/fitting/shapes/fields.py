"""The exact field of each shape, averaged over bins and smoothed as the data were."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...field import Field
from ...source import Shape
from ..fit_rows import FitRows
from .families import AMPLITUDES, CONTACT, FAMILIES, HIGHEST, LOWEST, SPHERE
from .outlines import DEPTH, PARAMETERS, X, top_of

Slopes = Callable[[np.ndarray], np.ndarray]
"""Given the amplitudes: the model's derivative by each parameter, as (fits, parameters, bins)."""
_SlopeWriter = Callable[[np.ndarray, np.ndarray], None]

NUDGE = 1e-7
FREE = [np.flatnonzero(free) for free in HIGHEST > LOWEST]
_NUDGES = [NUDGE * np.vstack([np.zeros(PARAMETERS), np.eye(PARAMETERS)[free]]) for free in FREE]
_ERROR_SOURCES = np.array([-0.9j, -1.3 - 1.1j, 1.3 - 1.1j, -0.7 - 1.8j, 0.7 - 1.8j])[:, None]
_GAUSS = 0.5 + np.array([-1, 1]) / np.sqrt(12)  # two points that average a smooth curve
_ROUND = 0.4  # half the length of the prism that stands for a round body, over its width
_SPLINE = 1.35  # h, in station spacings: a spline through random stations halves a wave of 2.4
_NEAR = np.linspace(-3, 3, 9)  # where an anomaly's size is measured


@dataclass(eq=False)
class Bins(FitRows):
    """Where a model is compared with the data. Rows are fits, and lengths in their scales."""

    at: np.ndarray  # centres
    spread: np.ndarray  # half the mean square of each bin's offsets from its centre
    spacing: np.ndarray  # of the stations that the data were gridded from, or 0: one column
    elongation: np.ndarray  # how much farther the anomaly reaches along the strike: one column

    def seen_from(self, origin: np.ndarray, scale: np.ndarray) -> Bins:
        at = (self.at - origin) / scale
        return Bins(at, self.spread / scale**2, self.spacing / scale, self.elongation / scale)


def points(at: np.ndarray) -> Bins:
    column = np.zeros((len(at), 1))
    return Bins(at, np.zeros(at.shape), column, column + np.inf)


def nudged(family: int, parameters: np.ndarray) -> np.ndarray:
    """`parameters`, and then with each of the family's `FREE` ones a `NUDGE` greater."""
    return parameters[..., None, :] + _NUDGES[family]


def evaluate(
    families: np.ndarray, field: Field, parameters: np.ndarray, bins: Bins
) -> tuple[np.ndarray, Slopes]:
    """The field of each unit amplitude, as (fits, amplitudes, bins), and its `Slopes`.

    `families` holds the number of each fit's family, in rising order. The first two amplitudes
    are the real and imaginary parts of `c` in `kernels`.
    """
    count, width = bins.at.shape
    basis = np.zeros((count, AMPLITUDES, width))
    ends = np.searchsorted(families, np.arange(len(FAMILIES) + 1)).tolist()
    writers = []
    for number, (first, last) in enumerate(zip(ends, ends[1:])):
        if last > first:
            own = slice(first, last)
            given = field, parameters[own], bins.rows(own), basis[own]
            writers.append(
                (own, _sphere(*given) if number == SPHERE else _cornered(number, *given))
            )

    def slopes(amplitudes: np.ndarray) -> np.ndarray:
        result = np.zeros((count, PARAMETERS, width))
        for own, write in writers:
            write(amplitudes[own], result[own])
        return result

    return basis, slopes


def anomaly_sizes(
    families: np.ndarray, field: Field, parameters: np.ndarray, amplitudes: np.ndarray
) -> np.ndarray:
    """The range of each body's field near it, apart from a slope."""
    order = np.argsort(families, kind="stable")
    near = points(np.tile(_NEAR + 0j, (len(order), 1)))
    basis = evaluate(families[order], field, parameters[order], near)[0][np.argsort(order)]
    basis[families == CONTACT, 2] = 0  # that bend belongs to the regional
    values = (amplitudes[:, None] @ basis)[:, 0]
    return np.ptp(values - np.outer(values @ _NEAR, _NEAR) / (_NEAR @ _NEAR), axis=1) + 1e-30


def model_error_fields(field: Field, bins: Bins) -> np.ndarray:
    """Small sources around the ideal one, each with a unit anomaly: (fits, fields, bins)."""
    index = Shape.CYLINDER.index(field)
    fields = (
        _averaged(index, bins.at[:, None] - _ERROR_SOURCES, bins)[0] * _ERROR_SOURCES.imag**index
    )
    return np.concatenate([fields.real, fields.imag], axis=1)


def _cornered(
    number: int, field: Field, parameters: np.ndarray, bins: Bins, basis: np.ndarray
) -> _SlopeWriter:
    family = FAMILIES[number]
    corners = family.corners(nudged(number, parameters))
    weights = family.weights(corners)
    w = bins.at[:, None] - corners[:, 0, :, None]
    values, slopes = _averaged(field.contact_index + family.rank, w, bins)
    total = _summed(weights[:, :1], values)[:, 0]
    basis[:, 0] = total.real
    if family.phased:
        basis[:, 1] = -total.imag
    if number == CONTACT and not field.magnetic:  # however deep the bottom, it bends the field
        basis[:, 2] = bins.at.real**2 + 2 * bins.spread.real
    ends = _ends(corners, bins) if family.closed and np.isfinite(bins.elongation).any() else None
    if ends is not None:
        basis[:, 0] += ends[:, 0]

    def write_slopes(amplitudes: np.ndarray, result: np.ndarray) -> None:
        strength = (amplitudes[:, :1, None] + 1j * amplitudes[:, 1:2, None]) / NUDGE
        change = _summed(strength * weights[:, :1] * (corners[:, :1] - corners[:, 1:]), slopes)
        if not family.phased:
            change += _summed(strength * (weights[:, 1:] - weights[:, :1]), values)
        if ends is not None:
            change += strength * (ends[:, 1:] - ends[:, :1])
        result[:, FREE[number]] = change.real

    return write_slopes


def _summed(weights: np.ndarray, fields: np.ndarray) -> np.ndarray:
    return weights * fields if weights.shape[-1] == 1 else weights.astype(complex) @ fields


def _averaged(index: int, w: np.ndarray, bins: Bins) -> tuple[np.ndarray, np.ndarray]:
    """A kernel's mean over each bin, and its derivative.

    Gridding is the filter `(1 + u + u²/2 + u³/6) e^(−u)`, with `u = kh`. Like a spline it is flat
    for long waves, and it needs only the field's derivatives at the height `h`.
    """
    spread = bins.spread[:, None]
    if not bins.spacing.any():
        own, slope, bend, twist = _ladder(index, w, 4)
        return own + spread * bend, slope + spread * twist
    down = -1j * _SPLINE * bins.spacing[..., None]
    rungs = _ladder(index, w - down, 5)
    factors = down, down**2 / 2 + spread, down**3 / 6
    own, slope = rungs[:2]
    for order, factor in enumerate(factors, 1):
        own, slope = own + factor * rungs[order], slope + factor * rungs[order + 1]
    return own, slope


def _ladder(index: int, w: np.ndarray, count: int) -> list[np.ndarray]:
    """So many `kernels` from `index` on, sharing their arithmetic."""
    squared = w.real**2 + w.imag**2
    inverse = w.conj() * (1 / squared)
    rungs = [inverse]
    for power in range(1, index + count - 1):
        rungs.append(rungs[-1] * inverse * -power)
    if index > 0:
        return rungs[index - 1 :]
    logarithm = np.empty_like(w)
    logarithm.real = 0.5 * np.log(squared)
    logarithm.imag = np.pi / 2 - np.arctan2(w.real.copy(), w.imag.copy())  # as in `outlines._own`
    return [logarithm, *rungs] if index == 0 else [w * (logarithm - 1), logarithm, *rungs]


def _ends(corners: np.ndarray, bins: Bins) -> np.ndarray:
    """What a prism's gravity lacks if it ends at ±L along the strike: `∮ ln(L + √(L² + r²)) dx`."""
    edges = np.roll(corners, -1, axis=-1) - corners
    places = (corners[..., None] + edges[..., None] * _GAUSS).reshape(*corners.shape[:2], -1, 1)
    width = np.ptp(corners.real, axis=-1)
    half = np.hypot(np.minimum(bins.elongation, 1e4), _ROUND * width)[..., None, None]
    w = (bins.at[:, None, None] - places) / half
    potential = np.log1p(np.sqrt(1 + w.real**2 + w.imag**2))
    return (np.repeat(edges.real, 2, axis=-1)[:, :, None] @ potential)[:, :, 0] / -2


def _sphere(field: Field, parameters: np.ndarray, bins: Bins, basis: np.ndarray) -> _SlopeWriter:
    """Its field is not analytic: `z / r³` for gravity, and `Re(c w²) / r⁵ + b / r³` otherwise."""
    centre = top_of(parameters)
    w = bins.at - centre + np.multiply.outer((-1, 1), np.sqrt(2 * bins.spread))
    inverse = 1 / (w.real**2 + w.imag**2)
    cube = inverse * np.sqrt(inverse) / 2
    turned = w * w * (inverse * cube)
    if field.magnetic:
        both = turned.sum(0)
        basis[:, 0], basis[:, 1], basis[:, 2] = both.real, -both.imag, cube.sum(0)
    else:
        basis[:, 0] = (w.imag * cube).sum(0)

    def write_slopes(amplitudes: np.ndarray, result: np.ndarray) -> None:
        strength = amplitudes[:, :1] + 1j * amplitudes[:, 1:2]
        if field.magnetic:  # the gradient, as ∂x + i ∂z
            radial = 5 * (strength * turned).real + 3 * amplitudes[:, 2:] * cube
            gradient = (2 * np.conj(strength * w) * cube - radial * w) * inverse
        else:
            gradient = strength.real * cube * (1j - 3 * w.imag * inverse * w)
        gradient = gradient.sum(0)
        result[:, X], result[:, DEPTH] = -gradient.real, -centre.imag * gradient.imag

    return write_slopes
