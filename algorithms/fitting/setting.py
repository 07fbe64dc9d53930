"""What is known before any body is fitted: the data's noise and smoothing, and the rocks."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..locating.estimates import Proposal
from ..profile import Profile
from ..wavelets.noise import white_noise
from .around.gridding import Gridding, gridding_of
from .around.patch import Patch, take_patch
from .likelihood.windows import Body, Samples
from .shapes.priors import Rocks

_SURE = 3.0  # the score of an estimate
_SUPPORT = 3.0  # a network's odds saturate, so those beyond that count for more


@dataclass(frozen=True, eq=False)
class Setting:
    profile: Profile
    rocks: Rocks
    drawn: tuple[float, float]  # the ends of the user's line, which `profile` may run past
    estimates: Sequence[Proposal] = ()  # from the wavelet coefficients, in order along the line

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
    def _sure(self) -> tuple[list[Proposal], np.ndarray]:
        sure = [each for each in self.estimates if each.score > _SURE]
        return sure, np.array([each.source.distance for each in sure])

    def support(self, distance: float) -> float:
        """The log odds that the wavelets add to a body there, if they are sure of one."""
        sure, places = self._sure
        nearest = sure[np.abs(places - distance).argmin()] if sure else None
        covered = nearest and nearest.footprint.covers(distance)
        return _SUPPORT * (nearest.score - _SURE) if nearest and covered else 0.0

    def field_of(self, bodies: Sequence[Body], span: slice) -> np.ndarray:
        """At a slice of the samples."""
        at = self.samples.at[span]
        fields = (body.field(self.profile.field, at, self.spacing) for body in bodies)
        return sum(fields, np.zeros(len(at)))

    def patch(self, distance: float, centre: complex, depth: float) -> Patch | None:
        return take_patch(self.profile, self.noise, distance, centre, depth)

    def samples_of(self, line: Profile) -> Samples:
        """The gridder's error counts as noise."""
        noise = self.gridding.error * math.sqrt(self.profile.resolution / line.step)
        noise = max(noise, self.noise if line is self.profile else white_noise(line))
        clearance = float(np.min(self.profile.sensor - self.profile.ground))
        at, values = line.x + 1j * line.sensor, line.values - line.values.mean()
        return Samples(at, values, 1.0 - line.bridged, noise, clearance, self.spacing, 0 * values)
