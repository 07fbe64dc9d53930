"""The shape of a source, from how closely its maxima line follows that of each ideal body."""

from __future__ import annotations

import math

import numpy as np

from ...field import Field
from ...source import Quality, Shape, Source
from .clutter import Clutter, covariance, deviation
from .grading import beyond, with_contrast
from .peak_scales import Curve, Peak, Template

_FLOOR = 5e-4  # relative error of the modulus on perfect data
_DEPTH_PER_MISFIT = 10.0  # shapes whose curves differ by 1% put the source some 10% apart
_NEIGHBOURS_REACH = 16  # dilations; a nearer neighbour bends the curve
_CLEAR_OF_ALIASING = 4.5  # spacings between the source and the level of a dilation
_GIVEN_ODDS = 10  # in favour of the user's shape
_ROUNDS = 4  # of the fit, which starts close
_MOST_MOVE = 0.3  # in ln(depth) in one round, within which the fit is linear
_LEAST_ERROR = 0.03  # relative, so that the quietest dilations do not take all the weight
_SHIFT_SHARE = 0.7  # of the depth's error with the index free, which always counts
_HIGHEST = 3  # dilation in depths; from there any body looks like a point
_PAST_PEAK = 1.5  # peak scales, so that the curve is seen to turn
_LOWEST_PER_DEPTH = 16  # finer dilations add only noise
_MOST_NOISE = 0.3  # as a share of the modulus; beyond it the logarithm is biased
_LEAST_POINTS = 5  # an octave of dilations
_RULED_OUT = 0.01  # odds of the user's shape
_MATTERS = 0.25  # share of the depth by which other shapes then differ


class ShapeMatch:
    """The fit of an `ideal` body to a `curve`, starting from `depth`."""

    def __init__(self, curve: Curve, ideal: Template, depth: float) -> None:
        self._curve, self._identity = curve, np.eye(len(curve.level))
        errors = covariance(curve.waves) + _FLOOR**2 * self._identity
        self._whiten = whiten = np.linalg.inv(np.linalg.cholesky(errors))
        for _ in range(_ROUNDS):
            scales = np.clip(np.log(curve.dilations / depth), *ideal.level.x[[0, -1]])
            self._terms = np.column_stack([-ideal.level(scales, 1), np.ones(len(scales))])
            self._residual = curve.level - ideal.level(scales)
            change = np.linalg.lstsq(whiten @ self._terms, whiten @ self._residual, rcond=None)[0]
            depth *= math.exp(min(max(change[0], -_MOST_MOVE), _MOST_MOVE))
        self.depth = depth
        self.misfit = float(np.sum((whiten @ (self._residual - self._terms @ change)) ** 2))  # χ²

    def calm(self, clutter: Clutter) -> np.ndarray:
        distance = float(np.median(self._curve.x))
        return clutter.calm(distance, self._curve.waves, self._terms, self._residual, _FLOOR)

    def unexplained(self) -> float:
        """The misfit beyond the clutter, as a share of the depth."""
        weight = 1 / (deviation(self._curve.waves) + _LEAST_ERROR)
        weighted = self._terms * weight[:, None]
        left = (self._identity - weighted @ np.linalg.pinv(weighted)) * weight
        seen, expected = (
            float(np.linalg.norm(part) / np.linalg.norm(weight))
            for part in (left @ self._residual, deviation(self._curve.waves @ left.T))
        )
        return _DEPTH_PER_MISFIT * beyond(seen, 2 * expected)

    def shift(self) -> float:
        """How far the depth could move, as a share of it, for a body between the ideal shapes."""
        tilt = np.log(self._curve.dilations + self.depth)  # about what a change of index does
        gain = np.linalg.pinv(self._whiten @ np.column_stack([self._terms, tilt]))[0]
        return float(
            max(abs(gain @ self._whiten @ self._residual), _SHIFT_SHARE * np.linalg.norm(gain))
        )


def stretch(curve: Curve, peak: Peak, depth: float, clutter: Clutter) -> Curve | None:
    """The part of `curve` that tells the shape, or None if too little is clear of the noise.

    It runs high where neighbours allow, as wide and finite bodies pass for ideal ones low down.
    """
    high = max(min(_HIGHEST * depth, curve.room / _NEIGHBOURS_REACH), _PAST_PEAK * peak.scale)
    low = max(depth / _LOWEST_PER_DEPTH, _CLEAR_OF_ALIASING * clutter.resolution - depth)
    kept = (curve.dilations >= low) & (curve.dilations <= high)
    kept &= deviation(clutter.calmed(peak.distance, 0.0) * curve.waves) < _MOST_NOISE
    if kept.sum() < _LEAST_POINTS:
        return None
    return Curve(
        curve.dilations[kept], curve.x[kept], curve.level[kept], curve.waves[:, kept], curve.room
    )


def source_of_peak(
    curve: Curve,
    peak: Peak,
    ideals: dict[Shape, Template],
    field: Field,
    clutter: Clutter,
    given: Shape | None = None,
) -> Source | None:
    """The source of the `given` or the likeliest shape. Other shapes widen its error."""
    depths = {shape: peak.scale / ideal.peak for shape, ideal in ideals.items() if ideal.peak}
    every_depth, middling = np.array(list(depths.values())), depths[given or Shape.CYLINDER]
    part = stretch(curve, peak, middling, clutter)
    if part is None:
        sd = math.hypot(every_depth.std(), middling * deviation(peak.waves))
        source = Source(peak.distance, middling, (given or Shape.CYLINDER).depth_ref, sd)
        source = source.doubted("too faint to tell the shape", Quality.POOR)
        return with_contrast(source, peak.contrast())

    rough = [ShapeMatch(part, ideals[shape], depths[shape]) for shape in depths]
    calm = min(rough, key=lambda like: like.misfit).calm(clutter)
    likes = {s: ShapeMatch(part.calmed(calm), ideals[s], depths[s]) for s in depths}
    likeliest = min(likes, key=lambda shape: likes[shape].misfit)
    best, shape = likes[likeliest], given or likeliest
    misfits = np.array([like.misfit for like in likes.values()])
    odds = np.exp((best.misfit - misfits) / (2 * max(best.misfit / len(part.level), 1)))
    own = list(depths).index(shape)
    odds[own] *= _GIVEN_ODDS if given else 1
    odds /= odds.sum()

    depth, noise = depths[shape], float(deviation(calm[:, 0] * peak.waves))
    alternatives = math.sqrt(odds @ (every_depth / depth - 1) ** 2)
    unlike = math.hypot(beyond(best.depth / depths[likeliest] - 1, noise), best.unexplained())
    unlike = max(unlike, best.shift())
    indices = np.array([other.index(field) for other in depths])
    index_sd = math.hypot(math.sqrt(odds @ (indices - indices[own]) ** 2), unlike)
    source = Source(
        distance=peak.distance,
        depth=depth,
        depth_ref=shape.depth_ref,
        depth_sd=depth * math.hypot(noise, alternatives, unlike),
        si=float(indices[own]),
        si_sd=None if given else index_sd,
        shape=shape,
    )
    if odds[own] < odds.max():
        at_best = (
            Quality.POOR if odds[own] < _RULED_OUT and alternatives > _MATTERS else Quality.FAIR
        )
        source = source.doubted(f"the anomaly is more like a {likeliest.value}'s", at_best)
    return with_contrast(source, peak.contrast(calm))
