"""Sources where the maxima lines of a real wavelet meet when continued downward.

Sailhac et al. (2000, JGR 105) and Martelet et al. (2001, Geophysics 66). Over a homogeneous
source the lines are straight, `x = x₀ + m (a + z)`, and form a cone with the source at its tip.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ..conventions.quality import GOOD_DEPTH_SD
from ..errors import PlumblineError
from ..profile import Profile
from ..runtime.cancelling import checkpoint
from ..source import Quality, Source
from ..wavelets.ridges import Ridge, find_ridges
from ..wavelets.transform import Transform, Wavelet, wavelet_transform
from .parts.anomalies import Anomaly, complex_transform, find_anomalies
from .parts.clutter import Clutter, deviation
from .parts.coefficients import coefficients_at
from .parts.grading import conclude, with_contrast, with_index
from .parts.power_law import ROUNDING

HIGHEST_ORDER = 5  # each order amplifies the noise more
_WIDEST_LEAN = 4.0  # |m|; flatter lines are faint, and belong as much to the neighbours
_MOST_JITTER = 0.25  # of a maximum, as a share of its distance from the source
_LEAST_POINTS = 4  # an octave of dilations
_LEAST_POWER = 0.5  # keeps the curvature of a maximum from vanishing
_MOST_FOREIGN = 0.5  # relative misfit of the phase's rate along the line
_ROUNDS = 4  # of the fit, which starts close and is nearly linear
_LEAST_LEVEL_ERROR = 0.01  # so that no one point takes all the weight
_LEAST_ANGLE = 0.15  # difference of leans; nearly parallel lines cross anywhere


@dataclass(frozen=True, eq=False)
class _Line:
    """A stretch of one maxima line, and the clutter's waves in its place and in its level."""

    dilations: np.ndarray
    x: np.ndarray
    level: np.ndarray  # ln(|W| / a^γ)
    x_waves: np.ndarray
    level_waves: np.ndarray
    weight: np.ndarray  # 1 / the error of x

    def straight(self) -> tuple[float, float]:
        """The lean `m`, and `x` at the sensor."""
        lean, foot = np.polyfit(self.dilations, self.x, 1, w=self.weight)
        return float(lean), float(foot)


def ridge_intersection(
    profile: Profile, *, wavelet: Wavelet = Wavelet.HORIZONTAL, order: int = 3
) -> list[Source]:
    """Sources at the tips of the cones that a real wavelet's maxima lines form.

    Over a homogeneous source at `x₀` and depth `z`, each line is straight in the dilation `a`:

        x = x₀ + m (a + z)

    It suits long bodies only. A finite one comes out between its top and its centre.

    Parameters
    ----------
    profile
        The data, in mGal or nT. The sensor is taken as level.
    wavelet
        `Wavelet.HORIZONTAL` or `Wavelet.VERTICAL`.
    order
        Of the wavelet: a whole number from 1 to 5. Higher orders part neighbours better.

    Returns
    -------
    list of Source
        One for each cone of two or more lines, with its structural index.
        They are graded and in order along the line, with depths in metres below the sensor.

    References
    ----------
    Sailhac, Galdeano, Gibert, Moreau and Delor (2000), Journal of Geophysical Research 105.
    Martelet, Sailhac, Moreau and Diament (2001), Geophysics 66.
    """
    check_wavelet(wavelet, order)
    clutter, transform = Clutter(profile), complex_transform(profile, order)
    # The complex modulus has one ridge up the middle of each cone, which tells the cones apart.
    anomalies = find_anomalies(transform if order > 1 else complex_transform(profile, 2), clutter)
    if not anomalies:
        return []
    ridges = find_ridges(wavelet_transform(profile, order, wavelet, transform.dilations))
    spans = np.array([(ridge.x.min(), ridge.x.max()) for ridge in ridges]).reshape(-1, 2)
    sources = []
    for anomaly in anomalies:
        checkpoint()
        reach = _WIDEST_LEAN * (anomaly.law.depth + anomaly.ridge.dilations[anomaly.law.used][-1])
        away = spans - anomaly.distance
        near = [ridges[i] for i in np.flatnonzero((away[:, 0] < reach) & (away[:, 1] > -reach))]
        source = _tip(profile, _cone(transform, wavelet, anomaly, near, clutter), order)
        law = anomaly.law
        if source is None and law.depth_sd < GOOD_DEPTH_SD * law.depth:  # too clear to pass over
            source = Source(anomaly.distance, law.depth, depth_sd=law.depth_sd).doubted(
                "no cone: depth from the scaling law; try a higher order", Quality.POOR
            )
        if source is not None:
            sources.append(with_contrast(source, anomaly.contrast))
    return conclude(profile, sources)


def check_wavelet(wavelet: Wavelet, order: float) -> None:
    if wavelet is Wavelet.COMPLEX:
        raise PlumblineError("A complex wavelet makes no cone. Choose horizontal or vertical.")
    if order not in range(1, HIGHEST_ORDER + 1):
        raise PlumblineError(
            f"The wavelet's order is {order:g}. Give a whole number from 1 to {HIGHEST_ORDER}."
        )


def _cone(
    transform: Transform, wavelet: Wavelet, anomaly: Anomaly, ridges: list[Ridge], clutter: Clutter
) -> list[_Line]:
    """The stretches of `ridges` that fan out from `anomaly`, at the dilations of its power law."""
    order, part = transform.order, 1 if wavelet is Wavelet.HORIZONTAL else 1j
    low, high = anomaly.ridge.dilations[anomaly.law.used][[0, -1]]
    power, distance = max(anomaly.index + order, _LEAST_POWER), anomaly.distance
    lines, calm = [], anomaly.calm
    for ridge in ridges:
        lean = (ridge.x - distance) / (ridge.dilations + anomaly.law.depth)
        own = (ridge.dilations >= low) & (ridge.dilations <= high) & (np.abs(lean) < _WIDEST_LEAN)
        if own.sum() < _LEAST_POINTS:
            continue
        a, x = ridge.dilations[own], ridge.x[own]
        value, slope, bend = coefficients_at(transform, x, a)
        value *= part / a**order
        curvature = (value * (bend + slope**2)).real
        step = transform.profile.step
        x = x - np.clip((value * slope).real / curvature, -step / 2, step / 2)
        away = np.hypot(x - distance, a + anomaly.law.depth)
        # Noise sharpens the maxima that it makes, so the curvature is taken from the source.
        x_waves = (
            calm
            * clutter.waves(order + 1, x + 1j * a)
            * away**2
            / (power * (power + 1) * value.real)
        )
        jitter = deviation(x_waves) / away
        # A neighbour's line turns its phase at another rate than this source would.
        foreign = np.abs(slope * (x - distance + 1j * (a + anomaly.law.depth)) / power + 1)
        kept = (jitter < _MOST_JITTER) & (foreign < _MOST_FOREIGN)
        if kept.sum() >= _LEAST_POINTS:
            a, x, value = a[kept], x[kept], value.real[kept]
            level_waves = calm * clutter.waves(order, x + 1j * a) / value
            error = np.hypot(np.hypot(jitter, foreign**2), ROUNDING)[kept] * away[kept]
            lines.append(
                _Line(a, x, np.log(np.abs(value)), x_waves[:, kept], level_waves, 1 / error)
            )
    return lines


def _tip(profile: Profile, lines: list[_Line], order: int) -> Source | None:
    """Where `lines` meet, with the spread of their crossings and the clutter as the error."""
    crossings, weights = _crossings(lines)
    if not len(crossings) or not (depth := float(weights @ crossings)) > 0:
        return None
    member = np.repeat(np.eye(len(lines)), [len(line.x) for line in lines], axis=0)
    a, x, level, weight, x_waves, level_waves = (
        np.concatenate([getattr(line, name) for line in lines], axis=-1)
        for name in ("dilations", "x", "level", "weight", "x_waves", "level_waves")
    )
    leans = np.array([line.straight()[0] for line in lines])
    for _ in range(_ROUNDS):
        terms = np.column_stack([member @ leans, a**0, member * (a + depth)[:, None]])
        gain = np.linalg.pinv(terms * weight[:, None]) * weight
        change, distance, *others = gain @ x
        depth, leans = depth + change, np.array(others)
        if not depth > 0:
            return None
    spread = math.sqrt(weights @ (crossings - depth) ** 2)
    depth_waves = x_waves @ gain[0]

    terms = np.column_stack([-np.log(a + depth), member])
    weight = 1 / (deviation(level_waves) + _LEAST_LEVEL_ERROR)
    gain = (np.linalg.pinv(terms * weight[:, None]) * weight)[0]
    power = float(gain @ level)
    power_per_depth = power * float(gain @ (1 / (a + depth)))
    if not power_per_depth > 0:
        return None
    power_sd = math.hypot(
        deviation(level_waves @ gain + power_per_depth * depth_waves), power_per_depth * spread
    )
    source = Source(
        float(distance), float(depth), depth_sd=math.hypot(deviation(depth_waves), spread)
    )
    return with_index(source, profile.field, power - order, power_sd, 1 / power_per_depth)


def _crossings(lines: list[_Line]) -> tuple[np.ndarray, np.ndarray]:
    """The depth at which each two lines cross, and weights for sure lines at wide angles."""
    depths, weights = [], []
    straight = [(*line.straight(), 1 / np.sum(line.weight**2)) for line in lines]
    for (lean, foot, variance), (other_lean, other_foot, other) in combinations(straight, 2):
        if abs(lean - other_lean) > _LEAST_ANGLE:
            depths.append((foot - other_foot) / (lean - other_lean))
            weights.append((lean - other_lean) ** 2 / (variance + other))
    return np.array(depths), np.array(weights) / (sum(weights) or 1.0)
