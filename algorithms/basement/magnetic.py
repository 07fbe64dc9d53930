"""The top of the magnetic rocks, from how their wavelet energy falls off with scale."""

from __future__ import annotations

import math

import numpy as np
from scipy import ndimage

from ..errors import PlumblineError
from ..runtime.blas import single_threaded
from ..sampling.grid import WindowReader
from ..sampling.pyramid import double, resampled
from .depth_map import MIN_CELLS, DepthMap, ErrorPart, Progress, require_data
from .network import predict
from .statistics import NODE, level_statistics
from .tiles import tiles
from .weights import load_weights

# Nodes along a tile, and those that it shares with the next. A grid's tile needs about 300 MB.
_TILING = {"grid": (224, 64), "traverse": (4096, 1024)}
_RESOLVED = (1.5, 0.75)  # cells deep: the first is resolved, and the second could be at the sensor
_SHALLOW, _DEEPEST = 2.5, {"grid": 16, "traverse": 40}  # cells deep: the bulk of the simulations
_SURE = 0.3  # scale of the error that shows a signal; that of noise alone is twice as much
_LEAST_COVER = 0.15  # share of a node's cells that are clear of no-data and edges
_UNKNOWN = 2.0  # the error of a logarithm where there are no data


def magnetic_basement(
    read: WindowReader, shape: tuple[int, int], cell: float, progress: Progress = lambda _: None
) -> DepthMap:
    """The map's `height` is left at 0."""
    form = "traverse" if shape[0] == 1 else "grid"
    nodes = [-(-length // NODE) for length in shape]
    sums, known = np.zeros((3, *nodes), np.float32), np.zeros(shape, bool)
    windows = tiles(nodes, *_TILING[form])
    for done, ((down, right), weight) in enumerate(windows, 1):
        cells = tuple(slice(NODE * span.start, NODE * span.stop) for span in (down, right))
        values = read(cells[0].start, cells[1].start, *known[cells].shape)
        known[cells] = present = np.isfinite(values)
        if present.sum() >= MIN_CELLS and np.nanmin(values) < np.nanmax(values):
            sums[:2, down, right] += weight * logarithmic_depth(values)
            sums[2, down, right] += weight
        progress(done / len(windows))
    require_data(known)
    if not (seen := sums[2] > 0).any():
        raise PlumblineError("The data have one value throughout, and no anomaly. Check the band.")
    depth, scale = np.exp(sums[:2] / np.where(seen, sums[2], 1))
    spread = np.where(seen, scale * load_weights(form)["deviation"][0], _UNKNOWN)
    return error_model(form, depth, spread, cell, known)


def error_model(
    form: str, depth: np.ndarray, spread: np.ndarray, cell: float, known: np.ndarray
) -> DepthMap:
    """From each node's depth in cells, and the deviation of its logarithm."""
    unresolved = np.interp(-depth, np.negative(_RESOLVED), (0, 0.5))
    spread = np.maximum(spread, unresolved) * depth / (depth + 1)
    numbers, usual = load_weights(form), max(float(np.median(depth)), 1.0)
    errors = tuple(
        ErrorPart((spread * share**0.5).astype(np.float32), float(reach) * usual)
        for share, reach in zip(numbers["error.shares"], numbers["error.reaches"])
    )
    level = np.log((depth + 1) * cell)
    return DepthMap(level, errors, True, np.zeros_like(level), NODE, cell, known)


def logarithmic_depth(values: np.ndarray) -> np.ndarray:
    """The network's two answers at each node of a grid or a traverse, along a new first axis."""
    if len(values) > 1:
        return _predicted(values, "grid")
    ahead, back = (_predicted(way, "traverse") for way in (values, values[:, ::-1]))
    # The mean of both ways does not depend on which one the line was flown.
    places = NODE * np.arange(ahead.shape[-1]) + (NODE - 1) / 2
    turned = [np.interp(values.size - 1 - places, places, answer[0]) for answer in back]
    return (ahead + np.array(turned)[:, None]) / 2


def _predicted(values: np.ndarray, form: str) -> np.ndarray:
    levels = level_statistics(values)
    with single_threaded():
        skipped, answers = _from_the_signal(levels, form)
    for finer in reversed(levels[:skipped]):
        answers = resampled(double, answers, finer.shape)
    answers[..., 0] += skipped * math.log(2)
    # A node with next to no data was never fitted, and must not leak into its neighbours.
    if (empty := levels[0][..., 0] < _LEAST_COVER).any() and not empty.all():
        answers = answers[tuple(ndimage.distance_transform_edt(empty, None, False, True))]
    return np.moveaxis(answers, -1, 0)


def _from_the_signal(levels: list[np.ndarray], form: str) -> tuple[int, np.ndarray]:
    """The answers without the finest levels, if data are so dense that those hold only noise.

    The network was fitted to a few such levels, and not to a dozen.
    """
    tried: list[tuple[float, int, np.ndarray]] = []
    for skipped in range(max(len(levels) - 2, 1)):
        answers = np.dstack(predict(levels[skipped:], load_weights(form)))
        depth, scale = np.exp(np.quantile(answers, 0.25, axis=(0, 1)))
        if depth < _SHALLOW or (depth < _DEEPEST[form] and scale < _SURE):
            return (skipped, answers) if scale < _SURE or not tried else tried[0][1:]
        tried.append((scale, skipped, answers))
    surest = min(tried, key=lambda each: each[0])
    return (surest if surest[0] < _SURE else tried[0])[1:]
