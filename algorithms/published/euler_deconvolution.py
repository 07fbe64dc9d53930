"""Conventional Euler deconvolution in a moving window, with its solutions clustered.

In each window, for a field `T` of structural index `N` and with `z` downward,

    (x − x₀) ∂T/∂x + (z − z₀) ∂T/∂z + N T = c₀ + c₁ x

is solved by least squares for the source `(x₀, z₀)` and a linear background.
"""

from __future__ import annotations

import math
from bisect import bisect, insort
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..errors import LineError, PlumblineError
from ..field import Direction, Field
from ..models.forward import Sphere
from ..profile import Profile, make_profile
from ..runtime.cancelling import checkpoint
from ..source import Quality, Shape, Source, shape_of
from ..wavelets.noise import coefficient_noise, white_noise
from ..wavelets.transform import Spectrum
from .parts.clutter import Clutter, deviation
from .parts.gradients import Gradients, gradients
from .parts.grading import FAINTEST, beyond, conclude, with_contrast

HIGHEST_INDEX = 3.0  # a magnetic sphere's
_LEAST_SAMPLES = 6  # spacings in a window
_HEIGHT_PER_WINDOW = 1 / 8  # noisy gradients pull depths up; continuing upward quiets them
_LEAST_SIGNAL = 3.0  # RMS gradient in a window, over that of white noise
_TOLERANCE = 0.15  # a solution's standard error, as a share of its depth
_LINK = 0.2  # the greatest step between neighbours in a cluster, in depths
_LEAST_CLUSTER = 3  # solutions; two may agree by chance
_GIVEN_REACH = 4  # widths to which a given window may see, as no wider one follows
_SPACING_SLACK = 0.99  # a spacing on the ground is seldom the round number that a user types
_FIRST_WIDTH = 8  # spacings in the narrowest window of a series
_WIDTHS_PER_SHIFT = 3  # a source farther from the middle belongs to another window
_WIDTHS_PER_DEPTH = 20  # a shallower one belongs to a narrower window
_LEAST_ERROR = 1e-3  # as a share of the depth, so that no one solution takes all the weight
_ROUNDING = 1e-4  # relative error of an equation, however clean the data
_WRONG_INDEX = 0.5  # half the step between shapes
_CHECKED_INDEX_SD = 0.3  # tells neighbouring shapes apart at three deviations
_UNCHECKED_INDEX_SD = 0.7  # cannot tell them apart
_WIDTH_COST = 0.01  # error for each metre of window, so that the narrower of equals wins
_SPHERE_START = 0.8  # a sphere's depth over the solution's, roughly
_SPHERE_RATE = 1.25  # the inverse, until two tries have measured it
_LEAST_RATE = 0.1  # keeps a flat response from throwing the next try far off
_SPHERE_SAMPLES = 5  # to a depth, which draws its anomaly without aliasing
_SPHERE_MARGIN = 15  # windows or depths on each side, by which its field has faded
_SPHERE_ROUNDS = 6  # of the secant method, which needs only a few


@dataclass(frozen=True)
class _Cluster:
    distance: float
    depth: float
    spread: float


@dataclass(frozen=True)
class _Answer:
    source: Source
    width: float
    vagueness: float  # of the depth with the index free, lest a window blind to a wrong one win


@dataclass(frozen=True, eq=False)
class _Equations:
    """Euler's equation in one window about a source. The last term frees the index."""

    terms: np.ndarray
    target: np.ndarray
    height: float

    def solve(self, free_index: bool) -> tuple[np.ndarray, np.ndarray]:
        """The solution (x₀, depth, c₀, c₁, change of index), and its gain from each equation."""
        terms = self.terms if free_index else self.terms[:, :-1]
        size = np.linalg.norm(terms, axis=0)
        gain = np.linalg.pinv(terms / size) / size[:, None]
        solution = gain @ self.target
        solution[1] -= self.height
        return solution, gain


def euler_deconvolution(
    profile: Profile, *, structural_index: float = 1.0, window: float = 0.0
) -> list[Source]:
    """Conventional Euler deconvolution in a moving window, with its solutions clustered.

    With `z` downward, a field `T` of structural index `N` from a source at `(x₀, z₀)` obeys

        (x − x₀) ∂T/∂x + (z − z₀) ∂T/∂z + N T = c₀ + c₁ x

    where the right side is a linear background. A wrong index gives a wrong depth.

    Parameters
    ----------
    profile
        The data, in mGal or nT. The sensor is taken as level.
    structural_index
        `N`, up to 3. A contact has −1 in gravity and 0 in the total field. A sheet has one more,
        a cylinder two and a sphere three.
    window
        The width of the window in metres, from six spacings to half the line. 0 tries a series.

    Returns
    -------
    list of Source
        One for each cluster of solutions.
        They are graded and in order along the line, with depths in metres below the sensor.

    References
    ----------
    For the equation, and its negative indices:
    Stavrev and Reid (2010), Geophysics 75.
    """
    check_settings(profile.field, structural_index, window)
    spectrum, clutter, noise = Spectrum(profile), Clutter(profile), white_noise(profile)
    answers = []
    for width in _widths(profile, window):
        checkpoint()
        level = gradients(profile, spectrum, _HEIGHT_PER_WINDOW * width)
        floor = (
            _LEAST_SIGNAL * coefficient_noise(noise, profile.step, 1, level.height) / level.height
        )
        deepest = (_GIVEN_REACH if window else 1) * width
        for cluster in _clusters(level, width, structural_index, float(floor), deepest):
            checkpoint()
            part = level.window(cluster.distance, width / 2)
            if answer := _graded(profile, part, cluster, structural_index, clutter):
                answers.append(answer)
    return conclude(profile, _best_windows(answers))


def check_settings(field: Field, structural_index: float, window: float) -> None:
    if not field.contact_index <= structural_index <= HIGHEST_INDEX:
        raise PlumblineError(
            f"The structural index is {structural_index:g}. For this field give one from "
            f"{field.contact_index} (a contact) to {HIGHEST_INDEX:g}."
        )
    check_window(window)


def check_window(window: float) -> None:
    if not 0 <= window < math.inf:
        raise PlumblineError(f"The window is {window:g} m. Give a width, or 0 for a series.")


def check_window_fits(profile: Profile, window: float) -> None:
    least = _LEAST_SAMPLES * profile.resolution
    if not _SPACING_SLACK * least <= window <= profile.length / 2:
        raise LineError(
            f"a window of {window:g} m does not suit it. Give one from {least:,.0f} m "
            f"({_LEAST_SAMPLES} spacings) to {profile.length / 2:,.0f} m (half the line), or 0"
        )


def _widths(profile: Profile, window: float) -> list[float]:
    if window:
        check_window_fits(profile, window)
        return [window]
    least = min(_FIRST_WIDTH * profile.resolution, profile.length / 2)
    return [least * 2**n for n in range(int(math.log2(profile.length / 2 / least)) + 1)]


def _best_windows(answers: list[_Answer]) -> list[Source]:
    """Drop an answer whose window holds a surer one: it is the same source, or a blend."""
    places: list[float] = []
    kept = []
    for answer in sorted(answers, key=lambda answer: answer.vagueness):
        distance, reach = answer.source.distance, max(answer.width / 2, answer.source.depth)
        if bisect(places, distance - reach) == bisect(places, distance + reach):
            insort(places, distance)
            kept.append(answer.source)
    return kept


def _clusters(
    level: Gradients, width: float, index: float, floor: float, deepest: float
) -> Iterator[_Cluster]:
    """Solve every window, reject the poor solutions, and group the neighbours that agree."""
    half = max(int(width / 2 / level.spacing + 0.01), 3)
    offsets = level.spacing * np.arange(-half, half + 1)
    trends = np.linalg.qr(np.vander(offsets, 2))[0]
    gradient, values = (
        sliding_window_view(v, len(offsets)) for v in (level.gradient, level.values)
    )
    target = offsets * gradient.real + index * values
    ahead, down, target = (
        v - v @ trends @ trends.T for v in (gradient.real, gradient.imag, target)
    )

    def dot(first: np.ndarray, second: np.ndarray) -> np.ndarray:
        return np.einsum("wi,wi->w", first, second)

    aa, ad, dd = dot(ahead, ahead), dot(ahead, down), dot(down, down)
    at, dt = dot(ahead, target), dot(down, target)
    with np.errstate(divide="ignore", invalid="ignore"):  # flat windows; rejected below
        determinant = aa * dd - ad**2
        shift, reach = (dd * at - ad * dt) / determinant, (aa * dt - ad * at) / determinant
        residual = target - shift[:, None] * ahead - reach[:, None] * down
        error = np.sqrt(dot(residual, residual) / (len(offsets) - 4) * aa / determinant)
    depth = reach - level.height
    sound = (aa + dd > len(offsets) * floor**2) & (error < _TOLERANCE * depth)
    sound &= (
        (np.abs(shift) < width / _WIDTHS_PER_SHIFT)
        & (depth > width / _WIDTHS_PER_DEPTH)
        & (depth < deepest)
    )
    places = (level.x[half:-half] + shift - 1j * depth)[sound]
    weights = 1 / (error + _LEAST_ERROR * depth)[sound] ** 2
    breaks = np.flatnonzero(np.abs(np.diff(places)) > -_LINK * places[1:].imag) + 1
    for members, weight in zip(np.split(places, breaks), np.split(weights, breaks)):
        if len(members) >= _LEAST_CLUSTER:
            centre = np.average(members, weights=weight)
            spread = math.sqrt(np.average((members - centre).imag ** 2, weights=weight))
            yield _Cluster(float(centre.real), float(-centre.imag), spread)


def _equations(part: Gradients, distance: float, index: float) -> _Equations:
    x, values = part.x - distance, part.values - part.values.mean()
    terms = np.column_stack([part.gradient.real, part.gradient.imag, np.ones(len(x)), x, -values])
    return _Equations(terms, x * part.gradient.real + index * values, part.height)


def _graded(
    profile: Profile, part: Gradients, cluster: _Cluster, index: float, clutter: Clutter
) -> _Answer | None:
    distance, depth, points = cluster.distance, cluster.depth, part.x + 1j * part.height
    if len(points) < _LEAST_SAMPLES:
        return None
    equations = _equations(part, distance, index)
    (fixed, gain), (free, free_gain) = equations.solve(False), equations.solve(True)
    slopes, levels = clutter.waves(1, points), clutter.waves(0, points)
    gradient_sd = float(np.std(part.gradient))
    if _contrast(gradient_sd, slopes) < FAINTEST:
        return None
    waves = (points - complex(distance, -depth)) * slopes + index * levels
    floor = _ROUNDING * gradient_sd * depth
    calm = clutter.calm(distance, waves, equations.terms, equations.target, floor)
    waves *= calm
    noise, free_noise, index_sd, gap_sd = deviation(
        waves @ np.array([gain[1], free_gain[1], free_gain[4], free_gain[1] - gain[1]]).T
    )
    # A neighbour in the window leaves a misfit that no index explains.
    left = np.eye(len(points)) - equations.terms @ free_gain
    expected = math.hypot(np.linalg.norm(deviation(waves @ left.T)), floor)
    excess = max(float(np.linalg.norm(left @ equations.target)) / expected, 1.0)
    shape = shape_of(index, profile.field)
    gap, change, spread = free[1] - fixed[1], free[4], cluster.spread
    if shape is Shape.SPHERE and fixed[1] > 0.5 * depth:
        centre, ideal = _sphere(profile, part, distance, fixed, index)
        distance, depth = centre.real, -centre.imag
        gap, change, spread = free[1] - ideal[1], change - ideal[4], 0.0
    source = Source(
        distance=distance,
        depth=depth,
        depth_ref=shape.depth_ref,
        depth_sd=math.hypot(noise, spread, beyond(gap, gap_sd)),
        si=index,
        shape=shape,
        notes=("index assumed",),
    )
    if abs(change) > max(_WRONG_INDEX, 2 * index_sd):
        source = source.doubted(
            f"the anomaly suggests index {round(index + change, 1) + 0.0:.1f}", Quality.POOR
        )
    elif index_sd > _CHECKED_INDEX_SD:
        at_best = Quality.POOR if index_sd > _UNCHECKED_INDEX_SD else Quality.FAIR
        source = source.doubted("too faint to check the index", at_best)
    width = float(np.ptp(part.x))
    vagueness = math.hypot(excess * free_noise, _WIDTH_COST * width) / depth
    clear = with_contrast(source, _contrast(gradient_sd, calm * slopes))
    return _Answer(clear, width, vagueness) if clear else None


def _contrast(gradient_sd: float, waves: np.ndarray) -> float:
    """The peak of an anomaly's gradient, about twice `gradient_sd`, over the clutter's."""
    return float(2 * gradient_sd / np.sqrt(np.sum(np.var(waves, axis=1))))


def _sphere(
    profile: Profile, part: Gradients, distance: float, seen: np.ndarray, index: float
) -> tuple[complex, np.ndarray]:
    """The sphere that gives the solution `seen` in this window, and its solution for a free index.

    Gradients from one profile are those of a two-dimensional field, and put a sphere too deep.
    """
    field = replace(profile.field, main=profile.field.main or Direction(90.0, 0.0))
    azimuth, place, depth = profile.azimuth(distance), distance + seen[0], _SPHERE_START * seen[1]
    finer = math.ceil(_SPHERE_SAMPLES * part.spacing / depth)
    step = part.spacing / finer
    margin = int(_SPHERE_MARGIN * max(np.ptp(part.x), depth) / step)
    inside = margin + finer * np.arange(len(part.x))
    x = part.x[0] + step * np.arange(-margin, inside[-1] + 1)
    tried: list[tuple[float, float]] = []
    for _ in range(_SPHERE_ROUNDS):
        values = Sphere(place, depth, 1, 1).anomaly(x, field, azimuth)
        spectrum = Spectrum(make_profile(values, step, field))
        level, gradient = (spectrum.derivative(n, part.height)[inside] for n in (0, 1))
        equations = _equations(replace(part, values=level.real, gradient=gradient), distance, index)
        found = equations.solve(False)[0]
        place += seen[0] - found[0]
        # In a wide window the solution moves less than the sphere does.
        tried.append((depth, found[1]))
        moved, followed = np.subtract(tried[-1], tried[max(len(tried) - 2, 0)])
        rate = max(followed / moved, _LEAST_RATE) if abs(moved) > 1e-6 * depth else _SPHERE_RATE
        depth = min(max(depth + (seen[1] - found[1]) / rate, 0.5 * depth), 2 * depth)
    return complex(place, -depth), equations.solve(True)[0]
