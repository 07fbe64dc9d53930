"""A survey's lines as one grid, and what the lines themselves add to the depths from that grid."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage

from ..mapping.plane import long_axis, round_length, typical_hole
from ..profile import Profile
from ..runtime.cancelling import checkpoint
from ..sampling.gridding import minimum_curvature
from .depth_map import MIN_CELLS, DepthMap, Progress
from .magnetic import error_model, logarithmic_depth
from .statistics import NODE
from .weights import load_weights

_LEAST_LINES = 3.5  # side by side, for the ground between them to be mapped
_CELLS_PER_LINE = 4  # the usual rule for gridding
_MOST_CELLS = 6_000_000  # that are gridded at once, in about 1 GB
_POINTS_FOR_SPACING = 40_000


@dataclass(frozen=True, eq=False)
class GriddedLines:
    values: np.ndarray  # NaN far from any line
    first: complex  # the centre of the north-west cell
    cell: float
    spacing: float  # of the lines

    def cells(self, places: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        offset = (places - self.first) / self.cell
        return -offset.imag, offset.real


def survey_spacing(profiles: Sequence[Profile]) -> float | None:
    """The distance between lines, or None if they are traverses that do not cover an area.

    Each profile's `path` must be on one map with the others'.
    """
    places = np.concatenate([profile.path for profile in profiles])
    turned = places / long_axis(places)
    length, width = np.ptp(turned.real), np.ptp(turned.imag)
    flown = sum(profile.length for profile in profiles)
    if flown < _LEAST_LINES * width:
        return None
    # Readings far closer than the lines would only slow the triangulation.
    step = max(length * width / flown / _CELLS_PER_LINE, flown / _POINTS_FOR_SPACING / 100)
    spacing = typical_hole(np.concatenate([p.path[:: math.ceil(step / p.step)] for p in profiles]))
    covered = flown * spacing > _LEAST_LINES * spacing * length and width > _LEAST_LINES * spacing
    return spacing if covered and spacing else None


def grid_lines(profiles: Sequence[Profile], spacing: float) -> GriddedLines:
    places = np.concatenate([profile.path for profile in profiles])
    width, height = np.ptp(places.real), np.ptp(places.imag)
    cell = max(spacing / _CELLS_PER_LINE, math.sqrt(width * height / _MOST_CELLS))
    cell = round_length(min(cell, min(width, height) / (MIN_CELLS + 2)))
    shape = (round(height / cell) + 1, round(width / cell) + 1)
    grid = GriddedLines(np.empty(0), complex(places.real.min(), places.imag.max()), cell, spacing)
    places, readings = map(np.concatenate, zip(*(_thinned(profile, cell) for profile in profiles)))
    row, column = grid.cells(places)
    values = minimum_curvature(row, column, readings - readings.mean(), shape) + readings.mean()
    unread = np.ones(shape, bool)
    unread[row.round().astype(int), column.round().astype(int)] = False
    far = ndimage.distance_transform_edt(unread) * cell > spacing
    return replace(grid, values=np.where(far, np.nan, values))


def _thinned(profile: Profile, cell: float) -> tuple[np.ndarray, np.ndarray]:
    """About one reading a cell, with the noise of the others averaged in."""
    every = max(int(cell / profile.step + 0.1), 1)
    margin = 2 * every
    values = np.pad(profile.values, margin, "reflect", reflect_type="odd")
    values = ndimage.gaussian_filter1d(values, 0.35 * every)[margin:-margin]
    kept = np.flatnonzero(~profile.bridged)[::every]
    return profile.path[kept], values[kept]


def node_heights(found: DepthMap, grid: GriddedLines, profiles: Sequence[Profile]) -> np.ndarray:
    """The sensor's mean height above the ground around each node."""
    places = np.concatenate([profile.path for profile in profiles])
    heights = np.concatenate([profile.sensor - profile.ground for profile in profiles])
    count, total = _node_sums(found, grid, places, [np.ones(len(places)), heights])
    nearest = tuple(ndimage.distance_transform_edt(count == 0, None, False, True))
    return total[nearest] / count[nearest]


def with_line_detail(
    found: DepthMap, grid: GriddedLines, profiles: Sequence[Profile], progress: Progress
) -> DepthMap:
    """Weigh in each line's own depths. Where lines are farther apart than the basement is deep,
    only they resolve it."""
    parts = []
    for done, profile in enumerate(profiles, 1):
        checkpoint()
        if len(profile.values) >= MIN_CELLS and np.ptp(profile.values):
            level, scale = logarithmic_depth(
                np.where(profile.bridged, np.nan, profile.values)[None]
            )
            at = np.minimum(NODE * np.arange(level.size) + NODE // 2, len(profile.path) - 1)
            parts.append((profile.path[at], level[0] + np.log(profile.step / grid.cell), scale[0]))
        progress(done / len(profiles))
    if not parts:
        return found
    places, level, scale = map(np.concatenate, zip(*parts))
    weight = (np.exp(scale) * load_weights("traverse")["deviation"][0]) ** -2
    sums = _node_sums(found, grid, places, [np.ones(len(places)), weight, weight * level])
    count, weight, total = (ndimage.gaussian_filter(each, 0.6) + 1e-12 for each in sums)
    # Lines over the same rocks err together, so many count for no more than one.
    by_lines = weight / np.maximum(count, 0.1)
    depth = found.below_sensor(found.level) / grid.cell
    by_grid = (found.spread * (depth + 1) / depth) ** -2
    share = by_lines**2 / (by_lines**2 + by_grid**2)
    apart = total / weight - np.log(depth)
    variance = (1 - share) / by_grid + share / by_lines
    depth = depth * np.exp(share * apart)
    return error_model("grid", depth, np.sqrt(variance), grid.cell, found.known)


def _node_sums(
    found: DepthMap, grid: GriddedLines, places: np.ndarray, columns: Sequence[np.ndarray]
) -> list[np.ndarray]:
    shape = found.level.shape
    nodes = found.nodes(*grid.cells(places)).round().astype(int)
    index = np.ravel_multi_index(tuple(nodes), shape, mode="clip")
    return [np.bincount(index, column, found.level.size).reshape(shape) for column in columns]
