"""Maps the basement from a raster or from lines, and ties it to wells."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from qgis.core import QgsProcessingFeedback

from ...algorithms.basement.depth_map import DepthMap, Progress, require_size
from ...algorithms.basement.estimate import Method
from ...algorithms.basement.flight_lines import grid_lines, survey_spacing
from ...algorithms.basement.remarks import warnings_about, warnings_about_wells
from ...algorithms.basement.wells import Well, WellCheck, tie_to_wells
from ...algorithms.errors import PlumblineError
from ...algorithms.mapping.plane import as_pairs, tree_of
from ...algorithms.runtime.cancelling import checkpoint
from ..inputs.flat_map import MAX_RADIUS, FlatMap, middle_of
from ..inputs.ground_grid import GroundGrid, on_flat_map
from ..inputs.lines import Frame
from ..inputs.sampling import Section
from ..inputs.wells import WellPoints, listed

_MOST_LOGGED = 100  # wells with a line of their own in the log
_WELL_REACH = 2.0  # depths from a traverse; the basement under a farther well is other ground

NamedSection = tuple[str, Section]  # with its line's id
Traverse = tuple[NamedSection, DepthMap]


@dataclass(frozen=True, eq=False)
class BasementMap:
    grid: GroundGrid
    found: DepthMap

    def at_cells(self, cells: np.ndarray) -> np.ndarray:
        """The depth below ground and its deviation, along a new first axis."""
        return self.found.at(cells.imag, cells.real)

    def at_degrees(self, degrees: np.ndarray) -> np.ndarray:
        return self.at_cells(self.grid.cells(self.grid.flat_map.frame.from_degrees(degrees)))


def map_raster(method: Method, grid: GroundGrid, height: float, progress: Progress) -> BasementMap:
    require_size(grid.shape)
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
        flat_map, lines.first, lines.cell, lines.values.shape, lambda *_: lines.values
    )
    return BasementMap(grid, method.on_survey(lines, profiles, progress))


def map_traverses(
    method: Method,
    sections: Sequence[NamedSection],
    feedback: QgsProcessingFeedback,
    progress: Progress,
) -> list[Traverse]:
    """One that cannot be used is skipped with a warning. It is an error if all are."""
    traverses, refusals = [], []
    for done, (name, section) in enumerate(sections, 1):
        try:
            traverses.append(((name, section), method.on_traverse(section.profile)))
        except PlumblineError as error:
            refusals.append(f"Line “{name}”, from {section.profile.start:,.0f} m: {error}")
        progress(done / len(sections))
    if not traverses:
        raise PlumblineError(f"No line is usable. {refusals[0]}")
    for refusal in refusals:
        feedback.pushWarning(f"{refusal} It is skipped.")
    return traverses


def tied_map(
    mapped: BasementMap, wells: WellPoints, feedback: QgsProcessingFeedback
) -> BasementMap:
    """The map tied to the wells, with all that there is to say of either in the log."""
    cells = mapped.grid.cells(mapped.grid.flat_map.frame.from_degrees(wells.degrees))
    on_map = mapped.found.covers(cells.imag, cells.real)
    found, checks = tie_to_wells(mapped.found, _wells(wells, cells, on_map))
    untied = mapped.at_cells(cells[on_map])[0]
    _report([mapped.found], wells, on_map, checks, untied, feedback)
    return replace(mapped, found=found)


def tied_traverses(
    traverses: Sequence[Traverse],
    wells: WellPoints,
    feedback: QgsProcessingFeedback,
) -> list[Traverse]:
    """As `tied_map`. A well close to a traverse is moved onto its nearest sample."""
    tied, checks, used = [], [], np.zeros(len(wells.names), bool)
    untied: list[float] = []
    for (name, section), found in traverses:
        if len(used):
            cells, near = _on_traverse(section, found, wells)
            untied += found.at(cells[near].imag, cells[near].real)[0].tolist()
            found, own = tie_to_wells(found, _wells(wells, cells, near))
            used |= near
            checks += own
        tied.append(((name, section), found))
    _report([found for _, found in traverses], wells, used, checks, np.array(untied), feedback)
    return tied


def _on_traverse(
    section: Section, found: DepthMap, wells: WellPoints
) -> tuple[np.ndarray, np.ndarray]:
    frame, profile = section.track.frame, section.profile
    degrees = frame.to_degrees(section.track.at(profile.x))
    flat_map = FlatMap(frame, middle_of(degrees))
    off, sample = tree_of(flat_map.places(degrees)).query(as_pairs(flat_map.places(wells.degrees)))
    below = np.maximum(found.below_sensor(found.level[0, sample // found.stride]), wells.depth)
    return sample + 0j, off <= _WELL_REACH * (below + profile.step)


def _wells(wells: WellPoints, cells: np.ndarray, used: np.ndarray) -> list[Well]:
    return [
        Well(cells[i].imag, cells[i].real, wells.depth[i], wells.names[i])
        for i in np.flatnonzero(used)
    ]


def _report(
    maps: Sequence[DepthMap],
    wells: WellPoints,
    used: np.ndarray,
    checks: Sequence[WellCheck],
    untied: np.ndarray,
    feedback: QgsProcessingFeedback,
) -> None:
    """`untied` holds the depth at each of `checks` before any well was used."""
    drilled = np.array([check.well.depth for check in checks])
    for warning in warnings_about(maps) + warnings_about_wells(drilled, untied):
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
