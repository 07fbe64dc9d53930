"""Ties a depth map to wells and outcrop, by kriging its errors there."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
from scipy import linalg

from ..mapping.plane import nearest, tree_of
from ..runtime.cancelling import checkpoint
from .depth_map import DepthMap, ErrorPart, between_nodes
from .tiles import tiles

_MOST_NODES = 1_100_000  # on which wells are honoured; a larger map's nodes stay coarser
_NEIGHBOURS = 48  # wells that predict another; farther ones hide behind these
_TILE, _MOST_IN_TILE = 96, 600  # nodes along a tile, and the wells that it is kriged from
_TRIAL_WELLS = 200  # that decide how far the whole map may be off
_WIDENINGS = (1, 3, 10, 30, 100)  # tried on each error that the whole map shares
_OWN_SHARE = 1e-3  # of a well's variance: two wells at one spot need not agree exactly
DISAGREEMENT = 4.0  # deviations from what the others predict
_PRIOR_WELLS = 10  # the map's own errors count for as much as this many misfits
_SUREST = 0.7  # the most that wells which agree may shrink the errors between them
_WILD = 4.0  # times both the map's greatest depth and the usual well's
_MAD_TO_SD = 1.4826


@dataclass(frozen=True)
class Well:
    """Basement met `depth` metres below the ground; 0 is outcrop.

    `row` and `column` are its place among the data, where (0, 0) is the centre of the first cell.
    They may be fractions. Along a traverse, `row` is 0 and `column` counts the samples.
    """

    row: float
    column: float
    depth: float
    name: str = ""


@dataclass(frozen=True)
class WellCheck:
    """The depth, in metres below ground, that the map gives at a well when made without it."""

    well: Well
    predicted: float
    disagrees: bool  # by far more than the errors allow


@dataclass(frozen=True, eq=False)
class _Sites:
    place: np.ndarray  # column + i row
    sizes: np.ndarray  # of each part of the error, along a last axis
    misfit: np.ndarray

    def __getitem__(self, which: np.ndarray | slice) -> _Sites:
        return _Sites(self.place[which], self.sizes[which], self.misfit[which])


def tie_to_wells(
    found: DepthMap, wells: Sequence[Well], checks: Sequence[WellCheck] = ()
) -> tuple[DepthMap, list[WellCheck]]:
    """The wells must lie on the data. Give their `checks` if the map was already fitted to them."""
    if not wells:
        return found, []
    while found.stride > 1 and 4 * found.level.size <= _MOST_NODES:
        found = found.refined()
    cells = np.array([(well.row, well.column) for well in wells]).T
    nodes = found.nodes(*cells).clip(0, np.array(found.level.shape)[:, None] - 1)
    nodes = (
        nodes if found.stride < 1 else nodes.round()
    )  # so that a well's own cell holds its depth
    level, height = (between_nodes(values, nodes) for values in (found.level, found.height))
    drilled = found.level_of(np.array([well.depth for well in wells]) + height)
    sizes = np.stack([part.size for part in found.errors], axis=-1)
    at_wells = np.stack([between_nodes(part.size, nodes) for part in found.errors], axis=-1)
    reaches = np.array([part.reach / found.stride for part in found.errors])
    sites = _Sites(nodes[1] + 1j * nodes[0], at_wells, drilled - level)

    if checks:
        agrees, scale = np.array([not check.disagrees for check in checks]), 1.0
    else:
        plausible = plausible_depths(np.array([well.depth for well in wells]), found)
        widening = _widening(sites[plausible], reaches)
        sites, sizes = replace(sites, sizes=sites.sizes * widening), sizes * widening
        predicted, agrees, scale = _cross_validate(sites, reaches, plausible)
        depths = (found.below_sensor(level + predicted) - height).clip(0)
        checks = [WellCheck(*each) for each in zip(wells, depths.tolist(), (~agrees).tolist())]
    change, spread = _kriged(sites[agrees], sizes, reaches)
    spread *= scale
    for index in np.flatnonzero(~agrees):
        widest = 1.0 if found.logarithmic else math.inf  # more would empty the map there
        _dent(change, spread, sites, int(index), float(reaches.min()), widest)
    tied = replace(found, level=found.level + change, errors=(ErrorPart(spread, reaches.min()),))
    return tied, list(checks)


def plausible_depths(depths: np.ndarray, found: DepthMap) -> np.ndarray:
    """A slip of the pen can be so large that, among a few wells, it makes all of them look wrong
    and so escapes cross-validation."""
    if len(drilled := depths[depths > 0]) < 3:
        return np.ones(len(depths), bool)
    deepest = np.fmax(np.fmax.reduce(found.below_ground[0], None), np.median(drilled))
    return np.asarray(depths <= _WILD * deepest)


def _covariance(one: _Sites, other: _Sites, reaches: np.ndarray) -> np.ndarray:
    apart = np.abs(one.place[..., :, None] - other.place[..., None, :])
    total = np.zeros(apart.shape)
    for part, reach in enumerate(reaches):
        shared = one.sizes[..., :, None, part] * other.sizes[..., None, :, part]
        total += shared if math.isinf(reach) else shared * np.exp(apart / -reach)
    return total


def _own_covariance(sites: _Sites, reaches: np.ndarray) -> np.ndarray:
    own = _OWN_SHARE * (sites.sizes[..., np.isfinite(reaches)] ** 2).sum(axis=-1) + 1e-12
    return _covariance(sites, sites, reaches) + own[..., None] * np.eye(own.shape[-1])


def _left_out(
    sites: _Sites, targets: np.ndarray, used: np.ndarray, reaches: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """At each target, the misfit that the other `used` wells predict, and their miss in SDs."""
    others, tree = np.flatnonzero(used), tree_of(sites.place[used])
    errors, scores = [], []
    for own in np.array_split(targets, len(targets) // 1000 + 1):
        checkpoint()
        near = others[nearest(tree, sites.place[own], _NEIGHBOURS)[1]]
        group = sites[np.c_[own, near]]
        group.sizes[:, 1:][near == own[:, None]] = 0  # itself tells nothing
        first = np.broadcast_to(np.eye(near.shape[1] + 1)[:, :1], (*group.misfit.shape, 1))
        weights = np.linalg.solve(_own_covariance(group, reaches), first)[..., 0]
        errors.append((weights * group.misfit).sum(axis=1) / weights[:, 0])
        scores.append(errors[-1] * np.sqrt(weights[:, 0]))
    return sites.misfit[targets] - np.concatenate(errors), np.concatenate(scores)


def _widening(sites: _Sites, reaches: np.ndarray) -> np.ndarray:
    """Factors on the errors that the whole map shares, for when most wells say that it is far off,
    as with lavas in the cover or a wrong height."""
    trial = sites[:: len(sites.place) // _TRIAL_WELLS + 1]

    def surprise(factors: tuple[int, ...]) -> float:
        matrix = _own_covariance(replace(trial, sizes=trial.sizes * factors), reaches)
        factor = linalg.cholesky(matrix, lower=True)
        squares = (linalg.solve_triangular(factor, trial.misfit, lower=True) ** 2).sum()
        # Student's, so that one wild well cannot decide; and each widening is unlikely in itself.
        fit = (_PRIOR_WELLS + len(matrix)) / 2 * np.log1p(squares / _PRIOR_WELLS)
        return float(fit + np.log(factor.diagonal()).sum() + np.log(factors).sum())

    options = [_WIDENINGS if math.isinf(reach) else (1,) for reach in reaches]
    return np.array(min(product(*options), key=surprise))


def _cross_validate(
    sites: _Sites, reaches: np.ndarray, plausible: np.ndarray
) -> tuple[np.ndarray, np.ndarray, float]:
    """Each misfit as the others predict it, which wells agree with the rest, and the factor by
    which the errors were too small or too large."""
    count = len(sites.place)
    everyone, agrees = np.arange(count), plausible.copy()
    near = nearest(tree_of(sites.place), sites.place, _NEIGHBOURS)[1]
    while True:
        predicted, scores = _left_out(sites, everyone, agrees, reaches)
        seen = _MAD_TO_SD * np.median(np.abs(scores[agrees])) if count > 2 else 1.0
        scale = max(math.sqrt((_PRIOR_WELLS + count * seen**2) / (_PRIOR_WELLS + count)), _SUREST)
        # One wild well makes its neighbours look wrong too, so only the worst goes at a time.
        size = np.abs(scores) * agrees
        worst = (size > DISAGREEMENT * scale) & (size >= size[near].max(axis=1))
        if not worst.any() or agrees.sum() - worst.sum() < max(2, count / 2):
            return predicted, agrees, scale
        agrees &= ~worst


def _kriged(sites: _Sites, sizes: np.ndarray, reaches: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The change to the map at each node, and the error that is left."""
    change, variance = np.zeros((2, *sizes.shape[:2]))
    rows, columns = (np.arange(length) for length in change.shape)
    few = len(sites.place) <= _NEIGHBOURS  # every tile then has them all, and none need overlap
    for (down, right), weight in tiles(change.shape, _TILE, 1 if few else _TILE // 4):
        checkpoint()
        places = (columns[right] + 1j * rows[down, None]).ravel()
        away = np.abs(sites.place - places.mean())
        wanted = min(np.count_nonzero(away < 0.7 * _TILE) + _NEIGHBOURS, _MOST_IN_TILE)
        used = sites[np.argsort(away)[:wanted]]
        nodes = _Sites(places, sizes[down, right].reshape(len(places), -1), places.real)
        factor = linalg.cholesky(_own_covariance(used, reaches), lower=True)
        shared = linalg.solve_triangular(factor, _covariance(used, nodes, reaches), lower=True)
        mean = linalg.solve_triangular(factor, used.misfit, lower=True) @ shared
        left = (nodes.sizes**2).sum(axis=1) - (shared**2).sum(axis=0)
        change[down, right] += weight * mean.reshape(weight.shape)
        variance[down, right] += weight * left.clip(0).reshape(weight.shape)
    return change, np.sqrt(variance)


def _dent(
    change: np.ndarray, spread: np.ndarray, sites: _Sites, index: int, reach: float, widest: float
) -> None:
    """Honour a well that disagrees with the rest, but only close to it and short of any other."""
    place = sites.place[index]
    reach = max(min(reach, np.abs(np.delete(sites.place, index) - place).min()), 1)
    row, column = int(place.imag), int(place.real)
    window = tuple(slice(max(at - int(reach), 0), at + int(reach) + 1) for at in (row, column))
    rows, columns = (np.arange(length)[span] for length, span in zip(change.shape, window))
    share = (1 - (np.abs(columns + 1j * rows[:, None] - place) / reach) ** 2).clip(0) ** 2
    miss = sites.misfit[index] - change[row, column]
    change[window] += share * miss
    # The well may be wrong, or its neighbours: the error stays wide enough for either.
    spread[window] = np.hypot(spread[window], share * np.clip(miss, -widest, widest) / 2)
