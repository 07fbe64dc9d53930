"""A section model with the curves that its bodies make."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..runtime.cancelling import checkpoint
from .body import Body, require_within_limits
from .checks import cautions_of, cautions_of_model, fault_of
from .observations import Observations, Readings
from .prisms import anomaly_of


@dataclass(frozen=True)
class Errors:
    """Standard deviations after a fit. There is none of what was locked, or is `unconstrained`."""

    of: Mapping[str, float] = field(default_factory=dict)  # top, bottom, dip and the properties
    # Metres across the edge that starts at each corner, at its two ends; 0 where it is locked.
    edges: tuple[tuple[float, float] | None, ...] = ()
    unconstrained: tuple[str, ...] = ()  # free, but set by the prior more than by the data


class Curves(NamedTuple):
    """At each station: observed = calculated + regional + residual."""

    readings: Readings
    bodies: np.ndarray  # (bodies, stations)
    calculated: np.ndarray
    regional: np.ndarray
    residual: np.ndarray

    @property
    def rms(self) -> float:
        return float(np.sqrt(np.mean(self.residual[self.readings.measured] ** 2)))

    @property
    def misfit(self) -> float:
        """The residual's RMS, over the range of the data less the regional."""
        local = (self.calculated + self.residual)[self.readings.measured]
        return self.rms / max(float(np.ptp(local)), 1e-9)

    def at(self, x: np.ndarray) -> dict[str, np.ndarray]:
        """The curves by name, interpolated. They are NaN where the line has no such data."""
        own = self.readings
        after = np.searchsorted(own.x, x).clip(1, len(own.x) - 1)
        covered = np.minimum(abs(own.x[after] - x), abs(own.x[after - 1] - x)) <= own.step
        named = {"observed": own.values, "calculated": self.calculated}
        named |= {"regional": self.regional, "residual": self.residual}
        return {n: np.where(covered, np.interp(x, own.x, v), np.nan) for n, v in named.items()}


@dataclass(frozen=True, eq=False)
class SectionModel:
    """Get one from `model_section`. A body with a fault stays in it, and makes no anomaly."""

    observations: Observations
    bodies: tuple[Body, ...]
    faults: tuple[str, ...]  # for each body; empty if it is sound
    curves: tuple[Curves, ...]  # for each set of readings
    errors: tuple[Errors, ...] = ()  # for each body, after a fit

    @property
    def sound(self) -> list[int]:
        return [number for number, fault in enumerate(self.faults) if not fault]

    def errors_of(self, number: int) -> Errors:
        return self.errors[number] if self.errors else Errors()

    def cautions_of(self, number: int) -> list[str]:
        return [] if self.faults[number] else cautions_of(self.bodies[number], self.observations)

    @cached_property
    def warnings(self) -> list[str]:
        notes = [
            f"body “{body.name}” is left out, as {fault}"
            for body, fault in zip(self.bodies, self.faults)
            if fault
        ]
        named: dict[str, list[str]] = {}
        for number in self.sound:
            for note in self.cautions_of(number):
                named.setdefault(note, []).append(f"“{self.bodies[number].name}”")
        notes += [f"{', '.join(names)}: {note}" for note, names in named.items()]
        return notes + cautions_of_model([self.bodies[n] for n in self.sound], self.observations)


def computed(
    bodies: Sequence[Body], observations: Observations, earlier: SectionModel | None = None
) -> SectionModel:
    """Bodies that the `earlier` model has too are not computed again."""
    require_within_limits(bodies)
    same = earlier is not None and earlier.observations is observations
    known = {id(body): n for n, body in enumerate(earlier.bodies)} if earlier and same else {}
    each = [np.zeros((len(bodies), len(readings.x))) for readings in observations.readings]
    faults = []
    for number, body in enumerate(bodies):
        checkpoint()
        if earlier and (old := known.get(id(body))) is not None:
            faults.append(earlier.faults[old])
            for rows, curves in zip(each, earlier.curves):
                rows[number] = curves.bodies[old]
            continue
        faults.append(fault_of(body, observations))
        for rows, readings in zip(each, () if faults[-1] else observations.readings):
            rows[number] = anomaly_of(body, readings, observations)
    every = tuple(map(_curves, observations.readings, each))
    return SectionModel(observations, tuple(bodies), tuple(faults), every)


def _curves(readings: Readings, each: np.ndarray) -> Curves:
    calculated = each.sum(axis=0)
    regional = readings.trend(readings.values - calculated)
    return Curves(readings, each, calculated, regional, readings.values - calculated - regional)
