"""Maps the basement from a raster or from lines, and ties it to wells and outcrop."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np
from qgis.core import QgsProcessingFeedback

from ...algorithms.basement.depth_map import DepthMap, Progress, require_size
from ...algorithms.basement.estimate import Method, constrained
from ...algorithms.basement.flight_lines import grid_lines, survey_spacing
from ...algorithms.basement.remarks import warnings_about, warnings_about_wells
from ...algorithms.basement.wells import Well, WellCheck
from ...algorithms.errors import PlumblineError
from ...algorithms.mapping.plane import as_pairs, tree_of
from ...algorithms.runtime.cancelling import checkpoint
from ...algorithms.sampling.grid import Grid, array_reader
from ..inputs.basement.outcrop import Outcrop
from ..inputs.basement.regional import Regional
from ..inputs.coordinates import nearest_on_line
from ..inputs.flat_map import MAX_RADIUS, FlatMap, middle_of
from ..inputs.ground_grid import GroundGrid, on_flat_map, smoothly
from ..inputs.lines import Frame
from ..inputs.sampling import Section
from ..inputs.wells import WellPoints, listed

_MOST_LOGGED = 100  # wells with a line of their own in the log
_WELL_REACH = 2.0  # depths from a traverse; the basement under a farther well is other ground

NamedSection = tuple[str, Section]  # with its line's id
Traverse = tuple[NamedSection, DepthMap]
_Result = TypeVar("_Result")


@dataclass(frozen=True, eq=False)
class BasementMap:
    grid: GroundGrid
    found: DepthMap

    def at_cells(self, cells: np.ndarray) -> np.ndarray:
        """The depth below ground and its deviation, along a new first axis."""
        return self.found.at(cells.imag, cells.real)

    def regional(self, xy: np.ndarray) -> np.ndarray:
        """The gravity that was fitted as such, at a regular grid of points in the data's CRS."""
        cells = smoothly(self.grid.cells, xy)
        return self.found.regional_at(cells.imag, cells.real)

    def residual(self, xy: np.ndarray) -> np.ndarray:
        """The data less `regional`."""
        cells, data = smoothly(self.grid.cells, xy), Grid(self.grid.read, *self.grid.shape)
        return data.sample(cells.imag, cells.real) - self.regional(xy)

    def cells_of(self, degrees: np.ndarray) -> np.ndarray:
        return self.grid.cells(self.grid.flat_map.frame.from_degrees(degrees))


def map_raster(method: Method, grid: GroundGrid, height: float, progress: Progress) -> BasementMap:
    require_size(grid.shape, method.least_cells)
    return BasementMap(grid, method.on_grid(grid.read, grid.shape, grid.cell, height, progress))


def map_survey(
    method: Method,
    sections: Sequence[NamedSection],
    frame: Frame,
    feedback: QgsProcessingFeedback,
    progress: Progress,
) -> BasementMap | None:
    """None if the lines are traverses, which do not cover an area."""
    degrees = [frame.to_degrees(section.track.at(section.profile.x)) for _, section in sections]
    flat_map = FlatMap(frame, middle_of(np.concatenate([line[[0, -1]] for line in degrees])))
    profiles = []
    for (_, section), line in zip(sections, degrees):
        checkpoint()
        profiles.append(replace(section.profile, path=flat_map.places(line)))
    regional = all(np.abs(profile.path).max() <= MAX_RADIUS for profile in profiles)
    if not regional or (spacing := survey_spacing(profiles)) is None:
        return None
    lines = grid_lines(profiles, spacing)
    feedback.pushInfo(f"The lines are {spacing:,.3g} m apart, and gridded at {lines.cell:,g} m.")
    grid = on_flat_map(
        flat_map, lines.first, lines.cell, lines.values.shape, array_reader(lines.values)
    )
    return BasementMap(grid, method.on_survey(lines, profiles, progress))


def without_regional(
    sections: Sequence[NamedSection], regional: Regional, feedback: QgsProcessingFeedback
) -> list[NamedSection]:
    return _usable(
        sections, lambda name, section: (name, regional.taken_from_line(section)), feedback
    )


def map_traverses(
    method: Method,
    sections: Sequence[NamedSection],
    feedback: QgsProcessingFeedback,
    progress: Progress,
) -> list[Traverse]:
    def mapped(name: str, section: Section) -> Traverse:
        return (name, section), method.on_traverse(section.profile)

    return _usable(sections, mapped, feedback, progress)


def _usable(
    sections: Sequence[NamedSection],
    work: Callable[[str, Section], _Result],
    feedback: QgsProcessingFeedback,
    progress: Progress = lambda _: None,
) -> list[_Result]:
    """A line that cannot be used is skipped with a warning. It is an error if all are."""
    results, refusals = [], []
    for done, (name, section) in enumerate(sections, 1):
        try:
            results.append(work(name, section))
        except PlumblineError as error:
            refusals.append(f"Line “{name}”, from {section.profile.start:,.0f} m: {error}")
        progress(done / len(sections))
    if not results:
        raise PlumblineError(f"No line is usable. {refusals[0]}")
    for refusal in refusals:
        feedback.pushWarning(f"{refusal} It is skipped.")
    return results


def tied_map(
    mapped: BasementMap, wells: WellPoints, outcrop: Outcrop | None, feedback: QgsProcessingFeedback
) -> BasementMap:
    """The map tied to the wells and the outcrop, with all that there is to say in the log."""
    cells = mapped.cells_of(wells.degrees)
    on_map = mapped.found.covers(cells.imag, cells.real)
    bare = outcrop.on_grid(mapped.grid) if outcrop else None
    found, checks = constrained(mapped.found, _wells(wells, cells, on_map), bare)
    _report_maps([("", mapped.found, found)], outcrop, feedback)
    _report_wells(
        wells, on_map, checks, mapped.at_cells(cells[on_map])[0], [mapped.found], feedback
    )
    return replace(mapped, found=found)


def tied_traverses(
    traverses: Sequence[Traverse],
    wells: WellPoints,
    outcrop: Outcrop | None,
    feedback: QgsProcessingFeedback,
) -> list[Traverse]:
    """As `tied_map`. A well close to a traverse is moved onto it."""
    tied, maps, checks, used = [], [], [], np.zeros(len(wells.names), bool)
    untied: list[float] = []
    for (name, section), alone in traverses:
        cells, near = _on_traverse(section, alone, wells)
        untied += alone.at(cells[near].imag, cells[near].real)[0].tolist()
        bare = outcrop.on_traverse(section) if outcrop else None
        found, own = constrained(alone, _wells(wells, cells, near), bare)
        used |= near
        checks += own
        tied.append(((name, section), found))
        maps.append((f" on line “{name}”", alone, found))
    _report_maps(maps, outcrop, feedback)
    _report_wells(
        wells, used, checks, np.array(untied), [alone for _, alone in traverses], feedback
    )
    return tied


def _on_traverse(
    section: Section, found: DepthMap, wells: WellPoints
) -> tuple[np.ndarray, np.ndarray]:
    """Each well's fractional sample, and whether it is near enough to count."""
    if not wells.names:
        return np.empty(0, complex), np.empty(0, bool)
    frame, profile = section.track.frame, section.profile
    degrees = frame.to_degrees(section.track.at(profile.x))
    flat_map = FlatMap(frame, middle_of(degrees))
    path, places = flat_map.places(degrees), flat_map.places(wells.degrees)
    off, sample = tree_of(path).query(as_pairs(places))
    level = found.level[0, (sample // found.stride).astype(int)]
    near = off <= _WELL_REACH * (np.maximum(found.below_sensor(level), wells.depth) + profile.step)
    cells = sample + 0j
    for index in np.flatnonzero(near):
        around = np.arange(max(sample[index] - 1, 0), min(sample[index] + 2, len(path)))
        cells[index] = nearest_on_line(complex(places[index]), path[around], around)[0]
    return cells, near


def _wells(wells: WellPoints, cells: np.ndarray, used: np.ndarray) -> list[Well]:
    return [
        Well(cells[i].imag, cells[i].real, wells.depth[i], wells.names[i])
        for i in np.flatnonzero(used)
    ]


def _report_maps(
    maps: Sequence[tuple[str, DepthMap, DepthMap]],
    outcrop: Outcrop | None,
    feedback: QgsProcessingFeedback,
) -> None:
    """Each is where it lies, and the map before and after it was tied."""
    for warning in warnings_about([tied if tied.basin else alone for _, alone, tied in maps]):
        feedback.pushWarning(warning)
    if outcrop and all(tied.outcrop is None for *_, tied in maps):
        feedback.pushWarning("No polygon of OUTCROP lies on the data. Check both layers' CRS.")
    for where, _, tied in maps[:_MOST_LOGGED]:
        if not (basin := tied.basin) or not basin.left_out.size:
            continue
        said = f"{basin.contrast:,.0f} ± {basin.contrast_sd:,.0f} kg/m³"
        feedback.pushInfo(
            f"The wells{where} give a contrast of {said}."
            if basin.measured_contrast
            else f"The wells{where} do not fix the contrast. With DENSITY, they allow {said}."
        )


def _report_wells(
    wells: WellPoints,
    used: np.ndarray,
    checks: Sequence[WellCheck],
    untied: np.ndarray,
    alone: Sequence[DepthMap],
    feedback: QgsProcessingFeedback,
) -> None:
    """`untied` holds the depth at each of `checks` on the maps made `alone`, with no wells."""
    drilled = np.array([check.well.depth for check in checks])
    least = any(found.basin and found.basin.is_least_thickness for found in alone)
    for warning in warnings_about_wells(drilled, untied, least):
        feedback.pushWarning(warning)
    if not used.all():
        feedback.pushWarning(
            f"Wells that lie off the data are left out: {listed(wells.names, ~used)}."
            + ("" if used.any() else " That is all of them: check the CRS of WELLS.")
        )
    if not checks:
        return
    misses = np.array([check.predicted - check.well.depth for check in checks])
    feedback.pushInfo(
        f"Wells: {len(checks):,}. With each left out in turn, the median misfit is "
        f"{np.median(np.abs(misses)):,.1f} m, and the RMS {np.sqrt(np.mean(misses**2)):,.1f} m."
    )
    for index in np.argsort(-np.abs(misses))[:_MOST_LOGGED]:
        feedback.pushInfo(f"Well {_compared(checks[index])}.")
    for check in [check for check in checks if check.disagrees][:_MOST_LOGGED]:
        feedback.pushWarning(
            f"A well disagrees with the rest, and is honoured only close by: {_compared(check)}. "
            "Check its depth and place, and that it reached basement."
        )


def _compared(check: WellCheck) -> str:
    well = check.well
    return f"“{well.name}” has {well.depth:,.0f} m, and {check.predicted:,.0f} m is predicted"
