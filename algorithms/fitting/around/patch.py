"""The raster around a source, and the strike that it shows.

Everything is measured on the field's curvature, smoothed to the source's scale. That is blind to
the regional, and over an elongated body it points across the strike everywhere.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...conventions.angles import ANY_ANGLE_SD
from ...profile import Profile, azimuth_of
from ...sampling.grid import filled

# In units of the source's depth. Rows run north and columns east.
_NODES = np.linspace(-3.2, 3.2, 27)
_OUTPUTS = np.linspace(-2.0, 2.0, 11)
_SMOOTHING, _FOCUS = 0.35, 1.1
NODES = _NODES + 1j * _NODES[:, None]
_PLACES = (_OUTPUTS + 1j * _OUTPUTS[:, None]).ravel()
_LEAST_COVER = 0.3  # share of the focus that must be on data
_NO_STRIKE = 0.6  # roundness above which no strike is reported
_LOOKS = 8.0  # independent measures of the strike in one patch


def _filters() -> np.ndarray:
    """Smoothed derivatives of orders 0 to 2 along one axis."""
    offset = (_NODES - _OUTPUTS[:, None]) / _SMOOTHING
    root = np.exp(-(offset**2) / 4)
    powers = offset[..., None] ** np.arange(3) * root[..., None]
    fitted = np.linalg.pinv(powers) * root[:, None]
    return np.array([root**2 / (root**2).sum(1, keepdims=True), fitted[:, 1], 2 * fitted[:, 2]])


_SMOOTH, _SLOPE, _BEND = _filters()
_NOISE_GAIN = ((_BEND**2).sum(1) * (_SMOOTH**2).sum(1) + (_SLOPE**2).sum(1) ** 2).mean()


@dataclass(frozen=True, eq=False)
class Patch:
    centre: complex  # on the map, from the line's point
    scale: float  # metres in one unit of `NODES`
    values: np.ndarray
    sensor: np.ndarray  # elevation at each node
    weights: np.ndarray  # of the places where the curvature is taken; they add up to 1
    noise: float  # the mean square that white noise adds to the curvature along any direction

    def curvature(self, fields: np.ndarray) -> np.ndarray:
        """Weighted ∂xx, ∂yy and √2 ∂xy of `fields` on the nodes, as (..., 3, places)."""
        along = [fields @ matrix.T for matrix in (_BEND, _SMOOTH, _SLOPE)]
        parts = [_SMOOTH @ along[0], _BEND @ along[1], math.sqrt(2) * _SLOPE @ along[2]]
        bends = np.stack(parts, axis=-3).reshape(*fields.shape[:-2], 3, -1)
        return (bends - (bends @ self.weights)[..., None]) * np.sqrt(self.weights)

    def focus_of(self, power: np.ndarray) -> complex:
        """Where `power`, given at each place, is concentrated."""
        sharp = (power / (np.sqrt(self.weights) + 1e-9) / (power.max() + 1e-300)) ** 2
        return complex(sharp @ _PLACES / (sharp.sum() + 1e-300))


@dataclass(frozen=True)
class Strike:
    across: float  # azimuth of the normal, from 0 to 180
    sd: float  # degrees
    roundness: float  # curvature along the strike over that across it, in mean square: 0 to 1
    signal: float  # the share of the curvature that is not noise

    @property
    def trend(self) -> float | None:
        """The strike, if there is one."""
        return (self.across + 90) % 180 if self.roundness <= _NO_STRIKE else None


def take_patch(
    profile: Profile, noise: float, distance: float, centre: complex, depth: float
) -> Patch | None:
    """The raster about `centre`, an offset from the line. None if too much of it has no data.

    `noise` is the line's `white_noise`.
    """
    if profile.surroundings is None:
        return None
    scale = max(depth, 1.5 * profile.resolution)
    values, sensor = profile.surroundings(distance, centre + scale * NODES)
    nodata = ~np.isfinite(values)
    focus = np.exp(-(np.abs(_PLACES / _FOCUS) ** 2) / 2)
    weights = focus * ((_SMOOTH @ nodata @ _SMOOTH.T).ravel() < 0.04)
    if weights.sum() < _LEAST_COVER * focus.sum():
        return None
    if nodata.any():
        values, sensor = filled(values, nodata), filled(sensor, nodata)
    per_cell = noise**2 * profile.step / profile.resolution
    repeats = max(1.0, profile.resolution / (scale * (_NODES[1] - _NODES[0]))) ** 2
    added = per_cell * repeats * _NOISE_GAIN
    return Patch(centre, scale, values - values.mean(), sensor, weights / weights.sum(), added)


def measure_strike(patch: Patch) -> Strike:
    xx, yy, xy = patch.curvature(patch.values)
    # The square of the curvature tensor, as a direction whose angle counts twice.
    doubled = (xx + yy) * (xx - yy + 1j * math.sqrt(2) * xy)
    total, aligned = (xx**2 + yy**2 + xy**2).sum() + 1e-300, doubled.sum() + 1e-300
    normal = np.sqrt(aligned / abs(aligned))
    across, along = (total + abs(aligned)) / 2, max(total - abs(aligned), 0) / 2
    roundness = max(along - patch.noise, 0) / max(across - patch.noise, 1e-3 * across)

    # A body that curves or ends shows another strike on each side of the line.
    side = np.tanh(2 * (_PLACES / normal).imag)
    swing = np.angle((doubled @ (1 + side)) * np.conj(doubled @ (1 - side))) / 4
    scatter = math.sqrt(along / across / _LOOKS) / max(1 - along / across, 0.1)
    sd = math.degrees(math.hypot(swing / 2, scatter))
    return Strike(
        azimuth_of(normal) % 180,
        min(sd, ANY_ANGLE_SD),
        min(roundness, 1.0),
        max(1 - 2 * patch.noise / total, 0),
    )
