"""What each filter does to a wave, and to a plane."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from ..errors import PlumblineError
from .geometry import Geometry

STABLE_INCLINATION = 15.0  # degrees; reduction to the pole is exact from here, with a gain of 15


class Filter(IntEnum):
    """What `filter_grid` computes."""

    REDUCTION_TO_POLE = 0
    VERTICAL_DERIVATIVE = 1
    TILT = 2
    TOTAL_GRADIENT = 3
    UPWARD_CONTINUATION = 4


@dataclass(frozen=True)
class Operator:
    """A filter as linear components, and the way that they are combined.

    Tilt and total gradient have three, the derivatives down, along x and along y. Others have one.
    """

    kind: Filter
    distance: float = 0.0  # of upward continuation, in metres

    def __post_init__(self) -> None:
        if self.kind is Filter.UPWARD_CONTINUATION and not 0 < self.distance < math.inf:
            raise PlumblineError(
                "Upward continuation needs DISTANCE: how far to raise the sensor, in metres and "
                "above 0. Continuing downward is unstable, and is not offered."
            )

    @property
    def components(self) -> int:
        return 3 if self.kind in (Filter.TILT, Filter.TOTAL_GRADIENT) else 1

    def responses(
        self, per_column: np.ndarray, per_row: np.ndarray, geometry: Geometry
    ) -> list[np.ndarray]:
        """Each component's transfer function, at wavenumbers in radians per cell."""
        kx, ky = geometry.on_ground(per_column, per_row)
        k = np.sqrt(kx * kx + ky * ky)
        if self.kind is Filter.REDUCTION_TO_POLE:
            return [_to_pole(kx, ky, k, geometry)]
        if self.kind is Filter.UPWARD_CONTINUATION:
            return [np.exp(-self.distance * k)]
        if self.kind is Filter.VERTICAL_DERIVATIVE:
            return [k]
        dx, dy = geometry.on_ground(_difference(per_column), _difference(per_row))
        return [k, 1j * dx, 1j * dy]

    def of_plane(self, plane: np.ndarray, geometry: Geometry) -> list[np.ndarray]:
        """A plane is the same at every height. Its sources are unknown, so it is not reduced."""
        if self.kind in (Filter.REDUCTION_TO_POLE, Filter.UPWARD_CONTINUATION):
            return [plane]
        slopes = geometry.on_ground(plane[0, 1] - plane[0, 0], plane[1, 0] - plane[0, 0])
        return [np.zeros(()), *slopes][: self.components]

    def combined(self, components: np.ndarray) -> np.ndarray:
        if self.kind is Filter.TILT:
            return np.degrees(np.arctan2(components[0], np.hypot(*components[1:])))
        if self.kind is Filter.TOTAL_GRADIENT:
            return np.sqrt((components**2).sum(axis=0))
        return components[0]


def _to_pole(kx: np.ndarray, ky: np.ndarray, k: np.ndarray, geometry: Geometry) -> np.ndarray:
    """1 / θ² for induced magnetization, damped where θ is so small that noise would swamp it."""
    along = (kx * geometry.horizontal.real + ky * geometry.horizontal.imag) / np.where(k, k, 1)
    power = geometry.vertical**2 + along**2
    least = math.sin(math.radians(STABLE_INCLINATION)) ** 2
    response = ((geometry.vertical - 1j * along) / np.maximum(power, least)) ** 2
    response[k == 0] = 0  # far from its sources an anomaly dies out, so the level is the plane's
    return response


def _difference(w: np.ndarray) -> np.ndarray:
    """The response of a sixth-order central difference. That of `w` itself would ring at spikes."""
    return (45 * np.sin(w) - 9 * np.sin(2 * w) + np.sin(3 * w)) / 30
