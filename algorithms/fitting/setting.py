"""What is known before any body is fitted: the data's noise and smoothing, and the basement."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from ..basement.depth_map import HOPELESS
from ..basement.traverse import basement_under
from ..profile import Profile
from ..wavelets.noise import white_noise
from .around.gridding import Gridding, gridding_of
from .around.patch import Patch, take_patch
from .likelihood.windows import Samples
from .shapes.priors import Rocks

_KNOTS = 4  # spacings between the places at which the basement is read


class Basement(NamedTuple):
    depth: float  # below the sensor
    spread: float  # the deviation of its logarithm


@dataclass(frozen=True, eq=False)
class Setting:
    profile: Profile
    rocks: Rocks
    drawn: tuple[float, float]  # the ends of the user's line, which `profile` may run past

    @cached_property
    def gridding(self) -> Gridding:
        return gridding_of(self.profile)

    @property
    def spacing(self) -> float:
        """Of the stations behind a grid, or 0."""
        return self.gridding.spacing

    @cached_property
    def noise(self) -> float:
        """The deviation of the line's white noise."""
        return white_noise(self.profile)

    @cached_property
    def samples(self) -> Samples:
        return self.samples_of(self.profile)

    @cached_property
    def basement(self) -> np.ndarray:
        """Of magnetic data, as a `BasementDepth` at every sample."""
        profile, x = self.profile, self.profile.x
        knots = np.linspace(x[0], x[-1], round(profile.length / profile.resolution / _KNOTS) + 2)
        depth, spread = (profile.basement or partial(basement_under, profile))(knots)
        depth = np.where(spread < HOPELESS, depth, np.nan)
        return np.array([np.interp(x, knots, row) for row in (depth, spread)])

    def basement_at(self, distance: float) -> Basement | None:
        if not self.profile.field.magnetic:
            return None
        depth, spread = (self.profile.at(row, distance) for row in self.basement)
        return Basement(depth, spread) if depth > 0 else None

    def patch(self, distance: float, centre: complex, depth: float) -> Patch | None:
        return take_patch(self.profile, self.noise, distance, centre, depth)

    def samples_of(self, line: Profile) -> Samples:
        """The gridder's error counts as noise."""
        noise = self.gridding.error * math.sqrt(self.profile.resolution / line.step)
        noise = max(noise, self.noise if line is self.profile else white_noise(line))
        clearance = float(np.min(self.profile.sensor - self.profile.ground))
        at, values = line.x + 1j * line.sensor, line.values - line.values.mean()
        return Samples(at, values, 1.0 - line.bridged, noise, clearance, self.spacing, 0 * values)
