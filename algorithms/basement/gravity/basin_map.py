"""A map of the basement from gravity: from the data alone, and then with wells and outcrop."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...runtime.blas import single_threaded
from ...sampling.grid import WindowReader
from ...sampling.pyramid import halved
from ..depth_map import DepthMap, ErrorPart, Progress, between_nodes
from ..wells import DISAGREEMENT, Well, WellCheck, plausible_depths, tie_to_wells
from .basin import Basin, Survey
from .fill import Fill
from .inversion import fit_basin
from .lattice import coarsened
from .margins import evenly_spread

_MOST_FITTED = 120  # wells; any others are tied afterward
_FEWEST_TO_OUTVOTE = 5  # wells, of which one can be called wrong
_MOST_REFITS = 3
_FINEST_ON_A_LINE = 0.25  # stride: a well between two stations keeps its place
_MOST_POSITIVE = 0.15  # share of a residual's range, for noise and the basement's own highs
_FAR_OFF = 1.8  # times the stated contrast, either way


def gravity_basement(
    read: WindowReader,
    shape: tuple[int, int],
    cell: float,
    height: float,
    fill: Fill,
    has_regional: bool,
    progress: Progress,
) -> DepthMap:
    gravity, stride, known = coarsened(read, shape, lambda share: progress(0.3 * share))
    survey = Survey(
        gravity, stride * cell, height, fill, np.zeros(gravity.shape, bool), has_regional
    )
    with single_threaded():
        basin = fit_basin(
            survey, np.empty((2, 0)), np.empty(0), lambda share: progress(0.3 + 0.7 * share)
        )
    heights = np.full(gravity.shape, height)
    return _with_basin(DepthMap(heights, (), False, heights, stride, cell, known), basin)


def refit(found: DepthMap, basin: Basin, wells: Sequence[Well]) -> tuple[DepthMap, list[WellCheck]]:
    """The map's `basin`, fitted again with its outcrop and the wells, which lie on the data."""
    survey = basin.survey
    if found.outcrop is not None:
        bare = found.outcrop.astype(np.float32)
        while bare.shape != survey.gravity.shape:
            bare = halved(bare)
        survey = replace(survey, outcrop=bare > 0)
    cells = np.reshape([(well.row, well.column) for well in wells], (-1, 2)).T
    nodes, depths = found.nodes(*cells), np.array([well.depth for well in wells], float)
    agrees, predicted = plausible_depths(depths, found), found.at(*cells)[0].astype(float)
    for attempt in range(_MOST_REFITS + 1):
        used = np.flatnonzero(agrees)
        used = (
            used[evenly_spread(nodes[:, used], _MOST_FITTED)] if len(wells) > _MOST_FITTED else used
        )
        with single_threaded():
            basin = fit_basin(survey, nodes[:, used], depths[used])
        misses = np.abs(basin.left_out[1])
        if len(used) < _FEWEST_TO_OUTVOTE or misses.max() < DISAGREEMENT or attempt == _MOST_REFITS:
            break
        agrees[used[misses.argmax()]] = False  # one wild well makes the others look wrong too
    fitted = _with_basin(found, basin)
    if len(wells) > 1:  # a lone one is predicted by the gravity alone
        predicted = fitted.at(*cells)[0].astype(float)
        predicted[used] = basin.left_out[0]
    while len(fitted.level) == 1 and fitted.stride > _FINEST_ON_A_LINE and len(wells):
        fitted = fitted.refined()
    if len(wells) > _MOST_FITTED:
        return tie_to_wells(_between_wells(fitted, cells), wells)
    checks = [WellCheck(*each) for each in zip(wells, predicted.tolist(), (~agrees).tolist())]
    return tie_to_wells(fitted, wells, checks)


def _between_wells(fitted: DepthMap, cells: np.ndarray) -> DepthMap:
    """With the errors that hold among the wells at `cells`, of which only some were fitted."""
    usual = np.quantile(between_nodes(fitted.spread, fitted.nodes(*cells)), 0.75)
    size = np.maximum(fitted.spread, usual) / np.sqrt(2)
    spacing = max(fitted.known.shape) / _MOST_FITTED ** (0.5 if len(fitted.known) > 1 else 1)
    parts = ErrorPart(size, spacing), ErrorPart(size, fitted.errors[0].reach)
    return replace(fitted, errors=parts)


def _with_basin(found: DepthMap, basin: Basin) -> DepthMap:
    survey, ratio = basin.survey, basin.contrast / basin.survey.fill.contrast
    lowest, highest = np.nanquantile(survey.gravity, (0, 0.9))
    least = basin.is_least_thickness
    notes = {
        "There are no wells and no sign of outcrop, so the depths are a minimum thickness: the "
        "cover is taken to thin to nothing where the gravity is highest, and may be far thicker "
        "everywhere. Add wells or outcrop, or data that reach bare basement.": least,
        "Much of the residual is positive, which no cover can explain, so the depth there is 0. "
        "Check the regional: where the basement is bare it should equal the data.": (
            not survey.has_regional and highest > _MOST_POSITIVE * (highest - lowest)
        ),
        "No depth of such cover is light enough to make this low, so the deepest part is only a "
        "minimum depth. Check the density contrast, and that the data are in mGal.": (
            basin.depth.max() >= 0.999 * survey.fill.deepest
        ),
        f"The wells need a contrast of {basin.contrast:,.0f} kg/m³, far from DENSITY. Check "
        "that, and that the wells are in metres.": max(ratio, 1 / ratio) > _FAR_OFF,
    }
    return replace(
        found,
        level=basin.depth + found.height,
        errors=(ErrorPart(basin.depth_sd, max(basin.resolution, 1) * found.stride),),
        notes=tuple(note for note, holds in notes.items() if holds),
        basin=basin,
    )
