"""What a section model is held against: the line, its ground, and one or two sets of readings."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property

import numpy as np

from ..errors import PlumblineError
from ..field import Field
from ..profile import Profile, azimuth_of

_MOST_VALLEYS, _CHUNK = 1000, 500  # the second is of edges; both bound the memory
_INTENSITIES = (10_000, 100_000)  # nT: well around the Earth's 22,000 to 67,000


class Regional(IntEnum):
    """The regional field of a model, as the number of terms of its polynomial."""

    NONE = 0
    CONSTANT = 1
    STRAIGHT = 2
    QUADRATIC = 3


@dataclass(frozen=True, eq=False)
class Readings:
    """One kind of data along the whole line."""

    field: Field
    x: np.ndarray
    sensor: np.ndarray  # elevation
    values: np.ndarray
    measured: np.ndarray  # False where a value only bridges a gap
    regional: Regional

    @cached_property
    def step(self) -> float:
        return float(np.median(np.diff(self.x)))

    @cached_property
    def _powers(self) -> np.ndarray:
        across = 2 * (self.x - self.x[0]) / np.ptp(self.x) - 1
        return across[:, None] ** np.arange(self.regional)

    @cached_property
    def _to_coefficients(self) -> np.ndarray:
        weighted = self._powers * self.measured[:, None]
        return np.linalg.pinv(weighted) if self.regional else weighted.T

    def trend(self, curves: np.ndarray) -> np.ndarray:
        """The regional that fits each curve best. Stations are on the last axis."""
        return curves @ self._to_coefficients.T @ self._powers.T

    def detrended(self, curves: np.ndarray) -> np.ndarray:
        return curves - self.trend(curves)

    @cached_property
    def anomaly_range(self) -> float:
        """Never 0, as misfits are shares of it."""
        return max(float(np.ptp(self.detrended(self.values)[self.measured])), 1e-9)

    def thinned(self, most: int) -> Readings:
        """At most so many of the measured stations, evenly chosen."""
        kept = np.flatnonzero(self.measured)
        kept = kept[:: -(-len(kept) // most)]
        names = ("x", "sensor", "values", "measured")
        return replace(self, **{name: getattr(self, name)[kept] for name in names})


@dataclass(frozen=True, eq=False)
class Observations:
    x: np.ndarray
    ground: np.ndarray  # elevation
    path: np.ndarray  # the line laid flat on the map
    readings: tuple[Readings, ...]
    profiles: tuple[Profile, ...] = ()  # of the first readings, with the raster around them

    @property
    def length(self) -> float:
        return float(self.x[-1] - self.x[0])

    def ground_at(self, x: np.ndarray | float) -> np.ndarray:
        """It is level beyond the line's ends."""
        return np.asarray(np.interp(x, self.x, self.ground))

    def depths(self, points: np.ndarray) -> np.ndarray:
        """Below the ground."""
        return self.ground_at(points.real) - points.imag

    def ranges(self, points: np.ndarray) -> np.ndarray:
        """Depths below the first readings' sensor, which set the size of what they can show."""
        own = self.readings[0]
        return np.maximum(np.interp(points.real, own.x, own.sensor) - points.imag, 0)

    def azimuth_over(self, points: np.ndarray) -> float:
        """The line's mean direction over a body."""
        reach = max(float(self.ranges(points).mean()), self.readings[0].step)
        first, last = np.clip([points.real.min(), points.real.max()], self.x[0], self.x[-1])
        ends = np.interp([first - reach, last + reach], self.x, self.path)
        return azimuth_of(complex(ends[1] - ends[0]))

    def least_cover(self, starts: np.ndarray, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For each edge: its least depth below the ground, and the share of its length there."""
        if len(starts) > _CHUNK:
            parts = [slice(first, first + _CHUNK) for first in range(0, len(starts), _CHUNK)]
            least, where = np.hstack([self.least_cover(starts[own], ends[own]) for own in parts])
            return least, where
        shares = np.tile([0.0, 1.0], (len(starts), 1))
        if len(self._valleys):
            run = (ends - starts).real
            under = (self._valleys - starts.real[:, None]) / np.where(run, run, np.inf)[:, None]
            shares = np.hstack([shares, under.clip(0, 1)])
        depths = self.depths(starts[:, None] + shares * (ends - starts)[:, None])
        nearest = np.arange(len(starts)), depths.argmin(axis=1)
        return depths[nearest], shares[nearest]

    @cached_property
    def _valleys(self) -> np.ndarray:
        """Where the ground bends upward: a straight edge comes nearest to it only there."""
        slopes = np.diff(self.ground) / np.maximum(np.diff(self.x), 1e-9)
        bends = np.flatnonzero(np.diff(slopes, prepend=0, append=0) > 1e-9)
        if len(bends) > _MOST_VALLEYS:
            groups = np.array_split(bends, _MOST_VALLEYS)
            bends = np.array([group[self.ground[group].argmin()] for group in groups])
        return self.x[bends]

    def thinned(self, most: int) -> Observations:
        return replace(self, readings=tuple(own.thinned(most) for own in self.readings))


def observations_of(
    profiles: Sequence[Profile],
    gravity: Sequence[Profile] = (),
    regional: Regional = Regional.STRAIGHT,
    intensity: float | None = None,
) -> Observations:
    """From the unbroken stretches of one line, in order, and those of gravity beside magnetics."""
    field = profiles[0].field
    if field.magnetic:
        field = replace(field, strength=intensity or field.strength)
        _require_main_field(field)
    if gravity and (not field.magnetic or gravity[0].field.magnetic):
        raise PlumblineError("The second data must be gravity, and the first magnetic. Swap them.")

    def joined(parts: Sequence[Profile], name: str) -> np.ndarray:
        return np.concatenate([getattr(part, name) for part in parts])

    def readings(parts: Sequence[Profile], kind: Field) -> Readings:
        x, sensor, values = (joined(parts, name) for name in ("x", "sensor", "values"))
        return Readings(kind, x, sensor, values, ~joined(parts, "bridged"), Regional(regional))

    x, ground, path = (joined(profiles, name) for name in ("x", "ground", "path"))
    both = [readings(profiles, field)]
    if gravity:  # its heights above ground count, as only a flight line may know the ground
        beside = readings(gravity, gravity[0].field)
        height = beside.sensor - joined(gravity, "ground")
        both.append(replace(beside, sensor=np.interp(beside.x, x, ground) + height))
    return Observations(x, ground, path, tuple(both), tuple(profiles))


def _require_main_field(field: Field) -> None:
    if field.main is None:
        raise PlumblineError(
            "A magnetic model needs the main field. Give SURVEY_DATE, or else INCLINATION, "
            "DECLINATION and INTENSITY."
        )
    if field.strength is None:
        raise PlumblineError(
            "Susceptibilities need the strength of the main field. Give SURVEY_DATE or INTENSITY."
        )
    if not _INTENSITIES[0] <= field.strength <= _INTENSITIES[1]:
        raise PlumblineError(
            f"INTENSITY is {field.strength:g}. Give the main field in nT, where 50 µT is 50,000."
        )
