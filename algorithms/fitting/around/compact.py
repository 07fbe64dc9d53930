"""Spheres and vertical pipes, fitted in three dimensions to the raster around a source."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from ...conventions.angles import ANY_ANGLE_SD, turn
from ...field import Field
from ...profile import azimuth_of
from ...source import Angles, Shape
from ..likelihood.solver import solve
from ..shapes.fields import Slopes
from .patch import NODES, Patch

_SHAPES = (Shape.SPHERE, Shape.PIPE)
# East, north, ln depth, and a pipe's (radius / depth)², which is held at 0 for a sphere.
_LOWEST, _HIGHEST = [-2.2, -2.2, -1.6, 0], [[2.2, 2.2, 1.0, 0], [2.2, 2.2, 1.0, 4.0]]
_THIN = 0.04  # the last of those, below which no width is reported
_NUDGE = 1e-4
_LOOKS = 10.0  # independent errors left in a patch
_DATA_POWER = 3e3  # the data's mean square, in the solver's units of misfit


@dataclass(frozen=True)
class CompactBody:
    shape: Shape
    place: complex  # on the map, from the line's point
    elevation: float
    depth: float  # below the sensor
    depth_sd: float
    width: float | None  # of a pipe, if the data show one
    index_sd: float
    angles: Angles
    amplitude: float  # of its anomaly, from peak to peak
    unexplained: float  # share of the patch's curvature, in mean square


def fit_compact(patch: Patch, field: Field) -> CompactBody:
    """The better of a sphere and a pipe under `patch`."""
    level = float(np.median(patch.sensor))
    heights = (patch.sensor - level) / patch.scale
    bends = patch.curvature(patch.values)
    gain = math.sqrt(_DATA_POWER / ((bends**2).sum() + 1e-300))
    data = gain * bends.ravel()
    mixing = _mixing(field)

    def fields(shape: int, parameters: np.ndarray) -> np.ndarray:
        east, north, log_depth, breadth = parameters.T[..., None, None]
        up = np.maximum(heights + np.exp(log_depth), 0.05)
        at = partial(_unit_fields, _SHAPES[shape], field, NODES.real - east, NODES.imag - north)
        if _SHAPES[shape] is Shape.SPHERE:
            return at(up)
        # To the fourth power of k, a disc filters the field as (1 + cos(k radius / √2)) / 2 does.
        return (at(up) + at(up + 1j * np.exp(log_depth) * np.sqrt(breadth / 2)).real) / 2

    def model(rows: np.ndarray, parameters: np.ndarray) -> tuple[np.ndarray, Slopes]:
        nudged = parameters[:, None] + _NUDGE * np.eye(5, 4, -1)
        every = np.array([fields(shape, trial) for shape, trial in zip(rows, nudged)])
        basis = np.einsum("ak,fkrc->farc", mixing, every[:, :, 0])

        def slopes(amplitudes: np.ndarray) -> np.ndarray:
            whole = np.einsum("fk,fknrc->fnrc", amplitudes @ mixing, every)
            return patch.curvature((whole[:, 1:] - whole[:, :1]) / _NUDGE).reshape(len(rows), 4, -1)

        return patch.curvature(basis).reshape(*basis.shape[:2], -1), slopes

    start = patch.focus_of((bends**2).sum(0))
    starts = np.array([[start.real, start.imag, 0.1, 0], [start.real, start.imag, -0.3, 0]])
    limits = np.array([[_LOWEST] * len(_SHAPES), _HIGHEST])
    fits = solve(model, np.array([data, data]), starts, limits, np.arange(len(_SHAPES)), 10)

    best = int(fits.misfit.argmin())
    depths = patch.scale * np.exp(fits.parameters[:, 2])
    normal = fits.jacobian[best] @ fits.jacobian[best].T
    covariance = np.linalg.pinv(normal, hermitian=True) * fits.misfit[best] / _LOOKS
    # A plug of finite length fits both shapes about as badly, and lies between their depths.
    between = fits.misfit[best] / (fits.misfit[1 - best] + 1e-300)
    breadth = fits.parameters[best, 3]
    anomaly = np.tensordot(fits.amplitudes[best] @ mixing, fields(best, fits.parameters[[best]]), 1)
    return CompactBody(
        shape=_SHAPES[best],
        place=patch.centre + patch.scale * complex(*fits.parameters[best, :2]),
        elevation=level - depths[best],
        depth=depths[best],
        depth_sd=math.hypot(
            depths[best] * math.sqrt(abs(covariance[-2, -2]) + 1e-6), 0.5 * between * np.ptp(depths)
        ),
        width=2 * depths[best] * math.sqrt(breadth)
        if breadth**2 > 4 * covariance[-1, -1] + _THIN**2
        else None,
        index_sd=max(0.5 * between, 0.03),
        angles=_magnetization(field, fits.amplitudes[best], covariance),
        amplitude=float(np.ptp(anomaly)) / gain,
        unexplained=fits.misfit[best] / _DATA_POWER,
    )


def _unit_fields(
    shape: Shape, field: Field, east: np.ndarray, north: np.ndarray, up: np.ndarray
) -> np.ndarray:
    """Gravity, or the potential's second derivatives xx, yy, xy, xz and yz, on a first axis."""
    distance = np.sqrt(east**2 + north**2 + up**2)
    cube = 1 / (distance * distance * distance)
    if not field.magnetic:
        return (up * cube if shape is Shape.SPHERE else 1 / distance)[None]
    if shape is Shape.SPHERE:
        flat, isotropic = 3 * cube / distance**2, cube
        steep = flat * up
    else:
        flat = (2 * distance + up) * cube / (distance + up) ** 2
        isotropic, steep = 1 / (distance * (distance + up)), cube
    return np.array(
        [
            flat * east**2 - isotropic,
            flat * north**2 - isotropic,
            flat * east * north,
            steep * east,
            steep * north,
        ]
    )


def _mixing(field: Field) -> np.ndarray:
    """From amplitudes to `_unit_fields`. With a known main field they are the moment's parts."""
    if not field.magnetic:
        return np.eye(1)
    if field.main is None:
        return np.eye(5)
    east, north, up = field.main.vector
    return np.array([[east, 0, north, up, 0], [0, north, east, 0, up], [-up, -up, 0, east, north]])


def _magnetization(field: Field, moment: np.ndarray, covariance: np.ndarray) -> Angles:
    """A compact body shows the whole direction, apart from its sign."""
    if not field.magnetic or field.main is None:
        return Angles()
    toward = azimuth_of(complex(*moment[:2]))
    inclination = math.degrees(math.atan2(-moment[2], math.hypot(*moment[:2])))
    if abs(turn(toward - field.main.declination)) > 90:
        toward, inclination = (toward + 180) % 360, -inclination
    sd = math.sqrt(abs(np.trace(covariance[:3, :3])) / 2 / (moment @ moment + 1e-300))
    return Angles(incl=inclination, incl_dir=toward, incl_sd=min(math.degrees(sd), ANY_ANGLE_SD))
