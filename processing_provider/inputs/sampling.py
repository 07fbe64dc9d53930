"""Turns a line into profiles, from a raster or from the line's own M values."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from ...algorithms.conventions.contradictions import (
    Doubt,
    doubts_of_label,
    doubts_of_values,
    most_severe,
)
from ...algorithms.errors import LineError
from ...algorithms.field import Field
from ...algorithms.profile import MIN_SAMPLES, Profile, make_profile
from ...algorithms.readers.labels import Label
from ...algorithms.readers.tables.evidence import ELEVATIONS
from ...algorithms.sampling.nodata import clear_sentinels
from ...algorithms.sampling.resampling import Stretch, even_distances, resample, typical_spacing
from ...algorithms.structures.site import Site
from ...algorithms.structures.window import Passage
from .coordinates import Reprojection
from .ground_grid import GroundGrid
from .lines import Frame, Line, Track, tracks_of
from .raster import Raster
from .raster_site import site_of
from .raster_tiles import RasterTiles
from .stated.settings import ON_GROUND, Dated, raster_doubts

MOST_OVERSAMPLING = 1000  # samples to one cell or reading
_DEM_ERROR = 50.0  # metres by which a DEM, or its datum, may differ from a survey's heights
_CELL_PROBES = 66  # places along a line, with its two ends, at which a cell is measured


@dataclass(frozen=True, eq=False)
class Section:
    """A profile, and where it lies on the map."""

    track: Track
    profile: Profile


@dataclass(frozen=True, eq=False)
class SampledLine:
    line: Line
    sections: list[Section]
    warnings: list[str]
    doubts: tuple[Doubt, ...] = ()  # of the run's settings, and not of this line alone


class Sampler:
    """The sensor is at the line's Z where the line carries the data, else at ground + `height`.

    The ground is the `dem`, else sensor − `height`, else 0. A line's own heights above ground
    replace `height`. A raster that was continued upward adds that distance to it. Use it from one
    thread at a time.
    """

    def __init__(
        self,
        frame: Frame,
        field: Field,
        raster: Raster | None = None,
        dem: Raster | None = None,
        step: float = 0.0,
        height: float = 0.0,
        dated: Dated | None = None,
        *,
        kind_is_known: bool = True,
    ) -> None:
        """With `dated`, each section gets the main field of its own place."""
        self.frame, self.field, self.raster, self.dem = frame, field, raster, dem
        self.step, self.height = step, height + (raster.added_height if raster else 0.0)
        self._only_continued = bool(self.height and not height)  # HEIGHT may still be forgotten
        self._dated, self._kind_is_known = dated, kind_is_known
        self.said: set[Doubt] = set()  # those that the run has warned of
        self._tiles = raster and RasterTiles(raster, frame.context)
        self._reprojections = {
            grid: Reprojection(frame.crs, grid.crs, frame.context) for grid in (raster, dem) if grid
        }

    def sample(self, line: Line) -> SampledLine:
        """One section for each unbroken stretch. Raises `LineError` if there is none."""
        sections: list[Section] = []
        warnings: list[str] = []
        failures = []
        tracks = tracks_of(line.geometry, self.frame, None if self.raster else line.carried)
        for number, track in enumerate(tracks, 1):
            try:
                sections += self._sections(track, warnings)
            except LineError as error:
                failures.append(error)
                warnings.append(f"part {number} is skipped, as {error}")
        if not sections:
            raise failures[0]
        if len(tracks) > 1:
            warnings.append(f"its {len(tracks)} parts are analysed separately")
        doubts: list[Doubt] = []
        for number, section in enumerate(sections):
            field, own = self._checked_field(line, section)
            sections[number] = Section(section.track, replace(section.profile, field=field))
            doubts += own
        return SampledLine(
            line, sections, list(dict.fromkeys(warnings)), tuple(dict.fromkeys(doubts))
        )

    def doubts_without_lines(self) -> list[Doubt]:
        """For a run that reads the whole raster."""
        on_ground = self.field.magnetic and (self._only_continued or not self.height)
        return [*self._of_raster[0], *self._of_raster[1], *[ON_GROUND] * on_ground]

    @cached_property
    def _of_raster(self) -> tuple[list[Doubt], list[Doubt]]:
        """The doubts of its data, and of the main field at its middle."""
        if (raster := self.raster) is None:
            return [], []
        frame = Frame(raster.crs, self.frame.context)
        middle = frame.to_degrees(raster.place(np.array([raster.rows / 2]), raster.columns / 2))
        field, doubts = self._main_field(complex(middle[0]), self.height)
        return raster_doubts(raster, frame, field if self._kind_is_known else None), doubts

    def _main_field(self, degrees: complex, elevation: float) -> tuple[Field, list[Doubt]]:
        if self._dated is None or not abs(degrees.imag) <= 90:
            return self.field, []
        return self._dated.field_at(self.field, degrees, float(np.clip(elevation, *ELEVATIONS)))

    def field_at(self, degrees: complex) -> Field:
        """With the main field at a longitude + i latitude."""
        return self._main_field(degrees, self.height)[0]

    def site(self, grid: GroundGrid) -> Site:
        """Of a grid of the raster's."""
        ground = None
        if dem := self.dem:
            to_dem = Reprojection(grid.flat_map.frame.crs, dem.crs, self.frame.context)
            ground = lambda xy: dem.sample(to_dem(xy))  # noqa: E731
        return site_of(grid, self.field_at, self.height, ground)

    def _checked_field(self, line: Line, section: Section) -> tuple[Field, list[Doubt]]:
        """The section's field, and all that speaks against the settings."""
        profile, field = section.profile, self.field
        doubts: list[Doubt] = []
        if self._dated:
            middle = self.frame.to_degrees(section.track.at(np.array([np.median(profile.x)])))
            field, doubts = self._main_field(complex(middle[0]), float(np.median(profile.sensor)))
        checked = field if self._kind_is_known else None
        label = Label.parse(line.carried.measured)
        found = self._of_raster[0] if self.raster else doubts_of_label(label, checked)
        if checked:
            found = most_severe(found + doubts_of_values(profile.values, profile.step, field))
        on_ground = self._only_continued or (profile.sensor == profile.ground).all()
        return field, found + doubts + [ON_GROUND] * bool(field.magnetic and on_ground)

    def ground_at(self, xy: complex) -> float:
        """The DEM at a point of the lines' CRS, or NaN."""
        return float(self.elevations(np.array([xy]))[0])

    def elevations(self, xy: np.ndarray) -> np.ndarray:
        """The same at many points."""
        return self._read(self.dem, xy) if self.dem else np.full(xy.shape, np.nan)

    def _sections(self, track: Track, warnings: list[str]) -> list[Section]:
        if self.raster:
            spacing = self._cell_size(self.raster, track)
            x = even_distances(track.distance[0], track.distance[-1], self._step_for(spacing))
            values = self._read(self.raster, track.at(x))
            if not np.isfinite(values).any():
                raise LineError(
                    "it lies off the raster or on no-data cells. Check both layers' CRS"
                )
            step = read_every = x[1] - x[0]
        else:
            if track.m is None or not np.isfinite(track.m).any():
                raise LineError("it has no M values. Choose a raster, or give it its data as M")
            x, values = track.vertex_distance, _without_sentinels(track.m, "M", warnings)
            spacing = read_every = typical_spacing(x)
            step = self._step_for(spacing)
        stretches = resample(x, values, step, max(read_every, spacing))
        if not stretches:
            needed = MIN_SAMPLES * max(step, spacing)
            raise LineError(
                f"it is too short: it needs {MIN_SAMPLES} samples, or {needed:,.0f} m, of unbroken "
                "data. Use a longer line"
            )
        warnings += _gap_warnings(track, stretches)
        return [Section(track, self._profile(track, s, spacing, warnings)) for s in stretches]

    def _step_for(self, spacing: float) -> float:
        if 0 < self.step < spacing / MOST_OVERSAMPLING:
            raise LineError(
                f"a step of {self.step:g} m is far finer than its data, {spacing:,.4g} m apart. "
                f"The limit is {MOST_OVERSAMPLING:,} samples to each. Set STEP to 0"
            )
        return self.step or spacing

    def _profile(
        self, track: Track, stretch: Stretch, spacing: float, warnings: list[str]
    ) -> Profile:
        x = stretch.x
        ground = sensor = None
        if self.dem:
            ground = _filled(x, x, self._read(self.dem, track.at(x)), "the DEM", warnings)
        if not self.raster and track.z is not None and np.isfinite(track.z).any():
            z = _without_sentinels(track.z, "Z", warnings)
            sensor = _filled(x, track.vertex_distance, z, "Z", warnings)
        height: np.ndarray | float = self.height
        if track.clearance is not None:
            height = np.interp(x, track.vertex_distance, track.clearance)
            if self.height:
                warnings.append("its own heights above ground are used in place of HEIGHT")
            if ground is None and sensor is None:
                warnings.append("it has no elevations and no DEM, so the flight is taken as level")
                sensor = np.full(len(x), np.median(height))
        if ground is None:
            ground = np.zeros(len(x)) if sensor is None else sensor - height
        if sensor is None:
            sensor = ground + height
        elif np.median(ground - sensor) > _DEM_ERROR:
            raise LineError(  # every depth would be too great by the difference
                f"its Z values lie {np.median(ground - sensor):,.0f} m below the DEM. Z must be "
                "the sensor's elevation in metres: correct it, or drop Z and give HEIGHT"
            )
        profile = make_profile(
            stretch.values,
            stretch.step,
            self.field,
            start=x[0],
            sensor=sensor,
            ground=ground,
            path=np.interp(x, track.distance, track.path),
            resolution=spacing,
            bridged=stretch.bridged,
        )
        if not (self.raster and (tiles := self._tiles)):
            return profile
        to_raster = self._reprojections[self.raster]

        def passages(distances: np.ndarray) -> Iterator[Passage]:
            return tiles.passages(distances, to_raster(track.at(distances)), self.site)

        return replace(
            profile,
            station_spacing=self.raster.station_spacing,
            surroundings=partial(self._around, self.raster, track),
            basement=lambda distances: tiles.basement(to_raster(track.at(distances))),
            passages=passages,
        )

    def _around(
        self, raster: Raster, track: Track, distance: float, offsets: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        xy = self.frame.moved(complex(track.at(distance)), offsets)
        ground = self._read(self.dem, xy) if self.dem else np.zeros(xy.shape)
        return np.where(np.isfinite(ground), self._read(raster, xy), np.nan), ground + self.height

    def _read(self, raster: Raster, xy: np.ndarray) -> np.ndarray:
        return raster.sample(self._reprojections[raster](xy))

    def _cell_size(self, raster: Raster, track: Track) -> float:
        """The ground length in which the line crosses one cell."""
        places = np.linspace(track.distance[0], track.distance[-1], _CELL_PROBES)[1:-1]
        nudge = min(1.0, (places[1] - places[0]) / 2)
        xy = self._reprojections[raster](track.at(np.add.outer((0, nudge), places)))
        rate = np.hypot(*np.diff(raster.cells(xy), axis=1)[:, 0]) / nudge
        if not (rate > 0).any():
            raise LineError("it lies outside the raster's CRS. Check both layers' CRS")
        return float(1 / np.median(rate[rate > 0]))


def _without_sentinels(values: np.ndarray, what: str, warnings: list[str]) -> np.ndarray:
    values = values.copy()
    for sentinel in sorted(clear_sentinels(values)):
        warnings.append(f"{what} values of {sentinel:g} are taken as no-data")
    return values


def _filled(
    x: np.ndarray, places: np.ndarray, elevations: np.ndarray, what: str, warnings: list[str]
) -> np.ndarray:
    known = np.isfinite(elevations)
    if not known.any():
        raise LineError(f"{what} does not cover it. Use one that does, or none")
    if not known.all():
        warnings.append(
            f"{what} has no data along part of it; the nearest elevations are used there"
        )
    return np.interp(x, places[known], elevations[known])


def _gap_warnings(track: Track, stretches: list[Stretch]) -> list[str]:
    warnings = []
    bridges = sum(int((np.diff(s.bridged.astype(int)) > 0).sum()) for s in stretches)
    if bridges:
        warnings.append(f"{bridges} short gap{'s are' if bridges > 1 else ' is'} bridged")
    if len(stretches) > 1:
        warnings.append(f"it is split at long gaps into {len(stretches)} pieces")
    unused = np.ptp(track.distance) - sum(np.ptp(s.x) for s in stretches)
    if unused > 2 * stretches[0].step:
        warnings.append(f"{unused:,.0f} m of it has no usable data and is left out")
    return warnings
