"""From readings along a line to even samples, bridged over short gaps and split at long ones."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline

from ..errors import LineError
from ..profile import MIN_SAMPLES

LONGEST_BRIDGE = 10.0  # in data spacings
MAX_SAMPLES = 2_000_000  # on one line
_SHORTEST_GAP = 1.75  # in data spacings
_REPEAT = 0.05  # a step under this share of a long one is the same station again
_LONG_QUANTILE = 0.9  # a long step, but not a gap
_GAP = 3  # median steps; a longer one does not count toward the spacing
_TOO_CLOSE = 0.3  # spacings within which readings are averaged
_SAMPLES_SLACK = 1.5  # n samples span n − 1 steps, and the count is rounded
_LONGEST_RUN = 3  # times that: about one spacing
_INVENTED = 0.55  # spacings from any reading; midway between two is still measured


@dataclass(frozen=True, eq=False)
class Stretch:
    """Even samples between two long gaps."""

    x: np.ndarray
    values: np.ndarray
    bridged: np.ndarray

    @property
    def step(self) -> float:
        return float(self.x[-1] - self.x[0]) / (len(self.x) - 1)


def even_distances(start: float, end: float, step: float) -> np.ndarray:
    """Distances about `step` apart that include both ends, so reversing a line keeps them."""
    count = round((end - start) / step) + 1
    if count > MAX_SAMPLES:
        raise LineError(
            f"a step of {step:g} m gives it {count:,} samples, and the limit is {MAX_SAMPLES:,}. "
            "Use a larger step or a shorter line"
        )
    return np.linspace(start, end, max(count, 2))


def typical_spacing(x: np.ndarray) -> float:
    """The usual distance between readings, whatever the repeats and gaps among them."""
    steps = np.diff(x)
    steps = steps[steps > _REPEAT * np.quantile(steps, _LONG_QUANTILE)] if len(steps) else steps
    if not len(steps):
        return 0.0
    return float(steps[steps <= _GAP * np.median(steps)].mean())


def resample(x: np.ndarray, values: np.ndarray, step: float, spacing: float) -> list[Stretch]:
    """Even samples from readings at the rising distances `x`, usually `spacing` apart.

    Missing readings are gaps, and repeated ones are averaged. Stretches too short to analyse are
    left out.
    """
    known = np.isfinite(values)
    x, values = _merged(
        x[known], values[known], _TOO_CLOSE * min(spacing, typical_spacing(x[known]))
    )
    breaks = np.flatnonzero(np.diff(x) > LONGEST_BRIDGE * spacing) + 1
    stretches = []
    for places, readings in zip(np.split(x, breaks), np.split(values, breaks)):
        if len(places) < 2 or places[-1] - places[0] < (MIN_SAMPLES - _SAMPLES_SLACK) * max(
            step, spacing
        ):
            continue
        even = even_distances(places[0], places[-1], step)
        after = np.clip(np.searchsorted(places, even), 1, len(places) - 1)
        behind, ahead = even - places[after - 1], places[after] - even
        bridged = (behind + ahead > _SHORTEST_GAP * spacing) & (
            np.minimum(behind, ahead) > _INVENTED * spacing
        )
        stretches.append(Stretch(even, CubicSpline(places, readings)(even), bridged))
    return stretches


def _merged(x: np.ndarray, values: np.ndarray, within: float) -> tuple[np.ndarray, np.ndarray]:
    """Readings closer than `within` averaged, as a spline through both would swing wildly."""
    if not len(x):
        return x, values
    close = np.diff(x, prepend=-np.inf) <= within
    if not close.any():
        return x, values
    # A long run of close readings is dense data and not one station, so it is cut up again.
    run_start = x[~close][np.cumsum(~close) - 1]
    cell = np.floor((x - run_start) / (_LONGEST_RUN * within)) if within > 0 else np.zeros(len(x))
    group = np.cumsum(~close | (np.diff(cell, prepend=0) != 0)) - 1
    counts = np.bincount(group)
    return np.bincount(group, x) / counts, np.bincount(group, values) / counts
