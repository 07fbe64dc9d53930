"""Evenly spaced data along a line: the input of every estimator.

Axes, here and in all of `algorithms`: `x` runs along the line and height is up, both in ground
metres. A point of the section is `x + i height`, and a point of the map is `east + i north`.
Angles are degrees, and azimuths run clockwise from true north.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .errors import LineError
from .field import Field

MIN_SAMPLES = 16  # fewer leave no dilation clear of both ends

Surroundings = Callable[[float, np.ndarray], "tuple[np.ndarray, np.ndarray]"]
"""Given a distance along the line and map offsets from that point: the values there (NaN where
no-data) and the sensor's elevations, both in the shape of the offsets."""

BasementDepth = Callable[[np.ndarray], np.ndarray]
"""Given distances along the line: a row of the magnetic basement's depths below the sensor, and a
row of the deviations of their logarithms. Both are NaN where it is unknown."""

Passages = Callable[[np.ndarray], Iterator[Any]]
"""Given evenly spaced distances along the line: a `Passage` for each window that it crosses."""


def heading(azimuth: float) -> complex:
    """A unit step on the map toward `azimuth`."""
    return 1j * cmath.exp(-1j * math.radians(azimuth))


def azimuth_of(step: complex) -> float:
    """The azimuth of a step on the map, from 0 to 360."""
    return math.degrees(math.atan2(step.real, step.imag)) % 360


@dataclass(frozen=True, eq=False)
class Profile:
    """An unbroken stretch of a line. Build one with `make_profile`."""

    values: np.ndarray
    step: float
    field: Field
    start: float  # distance of the first sample from the start of the line
    sensor: np.ndarray  # elevation
    ground: np.ndarray  # elevation
    path: np.ndarray  # the line laid flat on the map; only differences matter
    resolution: float  # spacing of the data that the samples came from; at least `step`
    bridged: np.ndarray  # True where a value was interpolated across a gap
    surroundings: Surroundings | None  # the raster around the line, if there is one
    station_spacing: float = 0.0  # of the readings that the raster was gridded from; 0 if unknown
    basement: BasementDepth | None = None  # as the raster shows it, if there is one
    passages: Passages | None = None  # without them, windows are sampled from `surroundings`

    @cached_property
    def x(self) -> np.ndarray:
        """Distance of each sample from the start of the line."""
        return self.start + self.step * np.arange(len(self.values))

    @property
    def length(self) -> float:
        return self.step * (len(self.values) - 1)

    @property
    def end(self) -> float:
        return self.start + self.length

    @property
    def clearance(self) -> float:
        """The sensor's usual height above the ground."""
        return float(np.median(self.sensor - self.ground))

    def at(self, samples: np.ndarray, distance: float) -> float:
        """One of the profile's arrays, interpolated at `distance`."""
        return float(self._between(samples, distance))

    def span(self, distance: float, reach: float) -> slice:
        """The samples within `reach` of `distance`; never empty."""
        last = len(self.values) - 1
        low = min(max(round((distance - reach - self.start) / self.step), 0), last)
        high = min(max(round((distance + reach - self.start) / self.step), 0), last)
        return slice(low, high + 1)

    def part(self, span: slice) -> Profile:
        return replace(self, start=float(self.x[span][0]), **self._arrays(span))

    def reversed(self) -> Profile:
        """The same stretch of line walked the other way, over the same range of distances."""
        arrays, total = self._arrays(slice(None, None, -1)), self.start + self.end
        if around := self.surroundings:
            arrays["surroundings"] = lambda x, offsets: around(total - x, offsets)
        if basement := self.basement:
            arrays["basement"] = lambda x: basement(total - x)
        if passages := self.passages:
            arrays["passages"] = lambda x: (
                each._replace(distance=total - each.distance) for each in passages(total - x)
            )
        return replace(self, **arrays)

    def place(self, distance: float) -> complex:
        """The point of `path` at `distance`."""
        return complex(self._between(self.path, distance))

    def chord(self, distance: float, reach: float) -> complex:
        """The straight step on the map from `reach` before `distance` to `reach` after it."""
        reach = max(reach, self.step)
        distance = min(max(distance, self.start), self.end)
        return self.place(distance + reach) - self.place(distance - reach)

    def azimuth(self, distance: float, reach: float = 0.0) -> float:
        """The line's direction at `distance`, averaged over `reach` on each side."""
        return azimuth_of(self.chord(distance, reach))

    def _arrays(self, span: slice) -> dict[str, Any]:
        names = ("values", "sensor", "ground", "path", "bridged")
        return {name: getattr(self, name)[span].copy() for name in names}

    def _between(self, samples: np.ndarray, distance: float) -> np.ndarray:
        place = min(max((distance - self.start) / self.step, 0.0), len(samples) - 1.0)
        low = min(int(place), len(samples) - 2)
        return samples[low] + (place - low) * (samples[low + 1] - samples[low])


def make_profile(
    values: ArrayLike,
    step: float,
    field: Field,
    *,
    start: float = 0.0,
    sensor: ArrayLike = 0.0,
    ground: ArrayLike | None = None,
    azimuth: float = 90.0,
    path: np.ndarray | None = None,
    resolution: float = 0.0,
    bridged: ArrayLike = False,
    surroundings: Surroundings | None = None,
    station_spacing: float = 0.0,
    basement: BasementDepth | None = None,
) -> Profile:
    """A profile from evenly spaced values: sample `n` lies at `start + n · step` along the line.

    Parameters
    ----------
    values
        The anomaly in mGal or nT: at least 16 samples, with no NaN. They are copied.
    step
        The distance between samples, in metres.
    field
        What was measured: `GRAVITY`, or a `total_field`.
    start
        The distance of the first sample from the start of the line, in metres.
    sensor
        The sensor's elevation in metres: one for all samples, or one for each.
    ground
        The ground's elevation, likewise. Without it the sensor is on the ground.
    azimuth
        The direction of a straight line, in degrees clockwise from true north.
    path
        For a line that bends, each sample's place as east + i north in metres.
        It replaces `azimuth`.
    resolution
        The spacing in metres of the readings or cells behind the samples, if that is over `step`.
    bridged
        True for each sample that was interpolated across a gap. Fits leave those out.
    surroundings
        The raster around the line, which shows strikes and compact bodies. It is a function of a
        distance along the line and of offsets from there (east + i north), in metres. It returns
        the values at those offsets, NaN for no-data, and the sensor's elevations.
    station_spacing
        The usual distance in metres between the readings that the raster was gridded from.
        0 means unknown.
    basement
        The magnetic basement, if a map shows it: a prior for loose tops.
        It is a function of distances along the line. It returns a row of depths in metres below the
        sensor, and a row of their relative errors.

    Returns
    -------
    Profile
        The input of every estimator.

    Raises
    ------
    LineError
        If there are too few values, some are NaN, or `step` is not positive.
    """
    data = np.array(values, dtype=float)
    if data.ndim != 1 or len(data) < MIN_SAMPLES:
        raise LineError(
            f"it has {data.size} samples and needs a row of at least {MIN_SAMPLES}. "
            "Use a longer line"
        )
    if not np.isfinite(data).all():
        raise LineError("it has missing values. Split it at the gaps, or fill them")
    if not 0 < step < np.inf:
        raise LineError(f"its sample spacing is {step:g}. Give a positive one")

    def each(given: ArrayLike, kind: type) -> np.ndarray:
        return np.array(np.broadcast_to(given, data.shape), dtype=kind)

    return Profile(
        values=data,
        step=float(step),
        field=field,
        start=float(start),
        sensor=each(sensor, float),
        ground=each(sensor if ground is None else ground, float),
        path=np.arange(len(data)) * step * heading(azimuth) if path is None else path,
        resolution=float(max(resolution, step)),
        bridged=each(bridged, bool),
        surroundings=surroundings,
        station_spacing=float(station_spacing),
        basement=basement,
    )
