"""From any data to a depth map. The toolbox and the Python function both come through here."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..errors import PlumblineError
from ..field import Field
from ..profile import Profile
from ..sampling.grid import WindowReader, array_reader
from ..sampling.pyramid import halved
from .depth_map import MIN_CELLS, MIN_GRAVITY_CELLS, DepthMap, ErrorPart, Progress, require_size
from .flight_lines import GriddedLines, node_heights, with_line_detail
from .gravity.basin_map import gravity_basement, refit
from .gravity.fill import Fill
from .gravity.margins import evenly_spread
from .magnetic import magnetic_basement
from .wells import Well, WellCheck, tie_to_wells

TYPICAL_CONTRASTS = (
    "600 to 900 for loose alluvium, 300 to 500 for young sediments, 100 to 250 for old ones, and "
    "1,750 for ice"
)
_CONTRASTS = (10, 2000)  # kg/m³: less is surely in g/cm³, and more a density and no contrast
_OUTCROP_POINTS, _OUTCROP_SAMPLE = 300, 50_000  # that tie a magnetic map, and are chosen from


def fill_of(field: Field, density: float | None, halving: float | None) -> Fill | None:
    """The cover of a gravity model; None for magnetic data."""
    if field.magnetic:
        return None
    if not density:
        raise PlumblineError(
            "Gravity gives a depth only with DENSITY: how much lighter the cover is than the "
            f"basement, in kg/m³. Typical values are {TYPICAL_CONTRASTS}. If the data are "
            "magnetic, change the kind of data (FIELD_TYPE)."
        )
    if not _CONTRASTS[0] <= abs(density) <= _CONTRASTS[1]:
        raise PlumblineError(
            f"DENSITY is {density:g}. Give the difference between basement and cover in kg/m³, "
            f"where 0.3 g/cm³ is 300: {TYPICAL_CONTRASTS}."
        )
    if halving is not None and not halving >= 0:
        raise PlumblineError(f"The contrast cannot halve in {halving:g} m. Give a positive depth.")
    return Fill(abs(density), halving or math.inf)


@dataclass(frozen=True)
class Method:
    """By gravity if there is a `fill`, and otherwise by magnetics."""

    fill: Fill | None
    has_regional: bool = True  # False if it has been removed from the gravity

    @property
    def least_cells(self) -> int:
        return MIN_GRAVITY_CELLS if self.fill else MIN_CELLS

    def on_grid(
        self,
        read: WindowReader,
        shape: tuple[int, int],
        cell: float,
        height: float,
        progress: Progress = lambda _: None,
    ) -> DepthMap:
        """One row is a traverse."""
        require_size(shape[shape[0] == 1 :], self.least_cells)
        if self.fill:
            return gravity_basement(
                read, shape, cell, height, self.fill, self.has_regional, progress
            )
        found = magnetic_basement(read, shape, cell, progress)
        return replace(found, height=found.height + height)

    def on_array(self, values: np.ndarray, cell: float, height: float) -> DepthMap:
        return self.on_grid(array_reader(values), (len(values), values.shape[1]), cell, height)

    def on_traverse(self, profile: Profile) -> DepthMap:
        heights = (profile.sensor - profile.ground)[None]
        values = np.where(profile.bridged, np.nan, profile.values)[None]
        found = self.on_array(values, profile.step, float(heights.mean()))
        while heights.size > found.level.size:
            heights = halved(heights)
        return replace(_under(found, heights), known=np.ones(values.shape, bool))

    def on_survey(
        self, grid: GriddedLines, profiles: Sequence[Profile], progress: Progress = lambda _: None
    ) -> DepthMap:
        height = float(np.mean([np.mean(p.sensor - p.ground) for p in profiles]))
        found = self.on_array(grid.values, grid.cell, height)
        if not self.fill:
            found = with_line_detail(found, grid, profiles, progress)
        return _under(found, node_heights(found, grid, profiles))


def constrained(
    found: DepthMap, wells: Sequence[Well], outcrop: np.ndarray | None = None
) -> tuple[DepthMap, list[WellCheck]]:
    """The map with wells, which must lie on the data, and with `outcrop` among its cells."""
    if outcrop is not None and (outcrop := outcrop & found.known).any():
        for well in (well for well in wells if well.depth):  # a hole is surer than a map
            outcrop[
                tuple(
                    np.clip([round(well.row), round(well.column)], 0, np.array(outcrop.shape) - 1)
                )
            ] = False
        found = replace(found, outcrop=outcrop)
    elif not wells:
        return found, []
    if found.basin:
        return refit(found, found.basin, wells)
    found, checks = tie_to_wells(found, wells)
    return found if found.outcrop is None else _tied_to_outcrop(
        found, found.outcrop, checks
    ), checks


def _tied_to_outcrop(found: DepthMap, outcrop: np.ndarray, checks: list[WellCheck]) -> DepthMap:
    """Only close to it: a hill that stands out of the cover does not make the whole map wrong."""
    if not len(bare := np.flatnonzero(outcrop)):
        return found
    cells = np.array(np.unravel_index(bare[:: len(bare) // _OUTCROP_SAMPLE + 1], outcrop.shape))
    cells = cells[:, evenly_spread(cells, _OUTCROP_POINTS)]
    checks = checks + [WellCheck(Well(row, column, 0), 0, False) for row, column in cells.T]
    local = ErrorPart(found.spread, min(part.reach for part in found.errors))
    return tie_to_wells(replace(found, errors=(local,)), [each.well for each in checks], checks)[0]


def _under(found: DepthMap, heights: np.ndarray) -> DepthMap:
    """With the sensor's own heights. Gravity measures the cover's thickness, whatever they are."""
    level = found.level - found.height + heights if found.basin else found.level
    return replace(found, level=level, height=heights)
