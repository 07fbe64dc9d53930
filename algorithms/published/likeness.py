"""The shape of a source, from how closely its maxima line follows that of each ideal body."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..field import Field
from ..source import Quality, Shape, Source
from .clutter import Clutter, covariance, deviation
from .scalogram import Curve, Peak, Template
from .verdict import beyond, with_contrast

_FLOOR = 5e-4  # relative error of the modulus on perfect data
_DEPTH_PER_MISFIT = 10.0  # shapes whose curves differ by 1% put the source some 10% apart
_NEIGHBOURS_REACH = 16  # dilations; a nearer neighbour bends the curve
_GIVEN_ODDS = 10  # in favour of the user's shape


@dataclass(frozen=True, eq=False)
class Likeness:
    depth: float  # at which the ideal body fits best
    misfit: float  # χ²
    unexplained: float  # the misfit beyond the clutter, as a share of the depth
    calm: np.ndarray  # see `Clutter.calm`


def stretch(curve: Curve, peak: Peak, depth: float) -> Curve | None:
    """The part of `curve` that tells the shape, or None if too little is clear of the clutter.

    It runs high where neighbours allow, as wide and finite bodies pass for ideal ones low down.
    """
    high = max(min(3 * depth, curve.room / _NEIGHBOURS_REACH), 1.5 * peak.scale)
    kept = (curve.dilations >= depth / 16) & (curve.dilations <= high)
    kept &= deviation(curve.waves) < 0.3
    if kept.sum() < 5:
        return None
    parts = (part[..., kept] for part in (curve.dilations, curve.x, curve.level, curve.waves))
    return Curve(*parts, curve.room)


def likeness(curve: Curve, ideal: Template, depth: float, clutter: Clutter) -> Likeness:
    """Fit `ideal` to `curve`, starting from `depth`."""
    identity = np.eye(len(curve.level))
    whiten = np.linalg.inv(np.linalg.cholesky(covariance(curve.waves) + _FLOOR**2 * identity))
    for _ in range(4):
        scales = np.clip(np.log(curve.dilations / depth), *ideal.level.x[[0, -1]])
        terms = np.column_stack([-ideal.level(scales, 1), np.ones(len(scales))])
        residual = curve.level - ideal.level(scales)
        gain = np.linalg.pinv(whiten @ terms) @ whiten
        depth *= math.exp(np.clip(gain[0] @ residual, -0.3, 0.3))
    misfit = float(np.sum((whiten @ (residual - terms @ gain @ residual)) ** 2))
    calm = clutter.calm(float(np.median(curve.x)), curve.waves, terms, residual, _FLOOR)

    weight = 1 / (deviation(curve.waves) + 0.03)
    weighted = terms * weight[:, None]
    left = (identity - weighted @ np.linalg.pinv(weighted)) * weight
    seen, expected = (
        float(np.linalg.norm(part) / np.linalg.norm(weight))
        for part in (left @ residual, deviation(curve.waves @ left.T))
    )
    return Likeness(depth, misfit, _DEPTH_PER_MISFIT * beyond(seen, 2 * expected), calm)


def source_of_peak(
    curve: Curve,
    peak: Peak,
    ideals: dict[Shape, Template],
    field: Field,
    clutter: Clutter,
    given: Shape | None = None,
) -> Source:
    """The source of the `given` or the likeliest shape. Rival shapes widen its error."""
    depths = {shape: peak.scale / ideal.peak for shape, ideal in ideals.items() if ideal.peak}
    every_depth, middling = np.array(list(depths.values())), depths[given or Shape.CYLINDER]
    part = stretch(curve, peak, middling)
    if part is None:
        sd = math.hypot(every_depth.std(), middling * deviation(peak.waves))
        source = Source(peak.distance, middling, (given or Shape.CYLINDER).depth_ref, sd)
        return source.doubted("too faint to tell the shape", Quality.POOR)

    rough = [likeness(part, ideals[shape], depths[shape], clutter) for shape in depths]
    calm = min(rough, key=lambda like: like.misfit).calm
    likes = {s: likeness(part.calmed(calm), ideals[s], depths[s], clutter) for s in depths}
    likeliest = min(likes, key=lambda shape: likes[shape].misfit)
    best, shape = likes[likeliest], given or likeliest
    misfits = np.array([like.misfit for like in likes.values()])
    odds = np.exp((best.misfit - misfits) / (2 * max(best.misfit / len(part.level), 1)))
    own = list(depths).index(shape)
    odds[own] *= _GIVEN_ODDS if given else 1
    odds /= odds.sum()

    depth, noise = depths[shape], float(deviation(calm[:, 0] * peak.waves))
    rivals = math.sqrt(odds @ (every_depth / depth - 1) ** 2)
    unlike = math.hypot(beyond(best.depth / depths[likeliest] - 1, noise), best.unexplained)
    indices = np.array([other.index(field) for other in depths])
    index_sd = math.hypot(math.sqrt(odds @ (indices - indices[own]) ** 2), unlike)
    source = Source(
        distance=peak.distance,
        depth=depth,
        depth_ref=shape.depth_ref,
        depth_sd=depth * math.hypot(noise, rivals, unlike),
        si=float(indices[own]),
        si_sd=None if given else index_sd,
        shape=shape,
    )
    if odds[own] < odds.max():
        source = source.doubted(f"the anomaly is more like a {likeliest.value}'s", Quality.FAIR)
    return with_contrast(source, peak.contrast / calm.mean())
