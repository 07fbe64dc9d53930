"""The thickness of the cover, from a raster, a survey's lines or one traverse."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any, ClassVar

import numpy as np
from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingMultiStepFeedback,
    QgsProcessingOutputNumber,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterRasterDestination,
    QgsProcessingParameterRasterLayer,
    QgsWkbTypes,
)
from scipy.interpolate import CubicSpline

from ...algorithms.basement.depth_map import DepthMap, Progress
from ...algorithms.basement.estimate import TYPICAL_CONTRASTS, Method, fill_of
from ...algorithms.errors import PlumblineError
from ..framework import basement
from ..framework.analysis import analyse_lines, warn_of_doubts, warn_of_nodata
from ..framework.base import Algorithm, Parameters, Style
from ..framework.parameters import POINTS, POLYGONS, Parameter, Values, explained, number, sink
from ..framework.survey_parameters import (
    field_parameters,
    field_warnings,
    line_parameters,
    raster_parameters,
    read_field,
    read_line_sampler,
    read_raster,
    read_sampler,
    sampling_parameters,
)
from ..inputs.area import Area
from ..inputs.basement.outcrop import Outcrop
from ..inputs.basement.regional import Regional
from ..inputs.ground_grid import of_raster
from ..inputs.lines import Frame, read_lines
from ..inputs.raster import Raster
from ..inputs.sampling import Section
from ..inputs.wells import read_wells
from ..outputs.basement_outputs import (
    output_grid,
    point_distances,
    point_rows,
    station_distances,
    write_basement,
    write_gravity,
)
from ..outputs.output import Output, require_writable
from ..outputs.schema import BASEMENT_COLUMNS
from ..outputs.styling.styles import style_anomaly, style_cover
from ..outputs.styling.survey_styles import style_basement_points

# A line, distances along it, the map under it, and their fractional cells on that map.
_Sampled = tuple[basement.NamedSection, np.ndarray, DepthMap, np.ndarray]
_IN_A_GAP = 0.999  # a station beside a gap still has its own residual
_GRAVITY_BANDS = {"OUTPUT_REGIONAL": "Regional gravity", "OUTPUT_RESIDUAL": "Residual gravity"}
_CONTRASTS = {
    "FITTED_DENSITY": "Contrast that the wells give (kg/m³)",
    "FITTED_DENSITY_SD": "Contrast error, 1 SD (kg/m³)",
}


class DepthToBasement(Algorithm):
    title = "Depth to basement"
    group_id = "depth"
    help = (
        "Maps the thickness of the cover, with its error, from magnetic or gravity data. "
        "<p>Give a raster, the flight lines of a survey, or one traverse. There is no index or "
        "window to choose. The map honours any wells and outcrop, and the log says how well it "
        "predicts them.</p>"
        "<p><b>Magnetic data</b> give the top of the magnetic rocks. Lavas within the cover are "
        "taken for basement, and barren basement for cover. Use data that were not filtered.</p>"
        "<p><b>Gravity</b> gives the floor of a basin. It needs the density contrast. The floor, "
        "the regional and the contrast are fitted together. With no wells and no sign of outcrop, "
        "the depths are a minimum thickness.</p>"
    )
    styles: ClassVar[dict[str, Style]] = {
        "OUTPUT": style_cover,
        "OUTPUT_POINTS": style_basement_points,
        **dict.fromkeys(_GRAVITY_BANDS, style_anomaly),
    }
    dock_names: ClassVar[dict[str, str]] = {"DENSITY": "COVER_DENSITY"}

    def define(self) -> list[Parameter]:
        raster, band = raster_parameters()
        kind, *main_field, _ = field_parameters()
        height, dem, _ = sampling_parameters()
        dem.setHelp("In metres. It adds the basement's elevation to the raster, as band 3.")
        unused = (
            "Optional. Depths do not depend on it; near the magnetic equator it adds a warning."
        )
        return [
            raster,
            *line_parameters(
                "With no raster: lines that carry the data as M, either a whole survey or single "
                "traverses. With a raster: lines to sample the result along.",
                optional=True,
            ),
            kind,
            height,
            dem,
            number(
                "DENSITY",
                "Gravity: how much lighter the cover is (kg/m³)",
                f"The contrast at the ground. Typically {TYPICAL_CONTRASTS}.",
            ),
            number(
                "HALVING_DEPTH",
                "Gravity: depth over which that contrast halves (m)",
                "Sediments compact, so their contrast often halves every 1,500 to 3,000 m. Empty "
                "or 0 keeps it constant.",
                least=0,
            ),
            *_well_parameters(),
            explained(
                QgsProcessingParameterFeatureSource("AREA", "Area", [POLYGONS], optional=True),
                "Only depths within these polygons are reported; the data around are still used.",
            ),
            number(
                "CELL_SIZE",
                "Cell size, and distance between points (m; 0 = from the data)",
                "In ground metres, whatever the CRS. It does not change the depths.",
                0.0,
                least=0,
                most=1e6,
                advanced=True,
            ),
            *(explained(each, unused, advanced=True) for each in main_field),
            band,
            explained(
                QgsProcessingParameterRasterDestination(
                    "OUTPUT", "Depth to basement", optional=True
                ),
                "Band 1 is the depth below ground and band 2 its standard deviation, in metres. "
                "With a DEM, band 3 is the elevation. Traverses give no raster.",
            ),
            sink(
                "OUTPUT_POINTS",
                "Basement along the lines",
                "Points with the depth below ground, its standard deviation and the elevation; "
                "for gravity, also the regional and the residual.",
                POINTS,
                optional=True,
            ),
            explained(
                QgsProcessingParameterFeatureSource(
                    "OUTCROP", "Outcrop of the basement", [POLYGONS], optional=True
                ),
                "The depth is 0 within these polygons. For gravity they also fix the regional.",
            ),
            *_regional_parameters(),
        ]

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        super().initAlgorithm(configuration)
        for name, label in _CONTRASTS.items():
            self.addOutput(QgsProcessingOutputNumber(name, label))

    def load(self, parameters: Parameters, context: QgsProcessingContext) -> None:
        values = Values(self, parameters, context)
        field = read_field(values)
        if values.given("LINES"):
            self._sampler = read_line_sampler(values, context, field)
        elif raster := read_raster(values):
            frame = Frame(raster.crs, context.transformContext())
            self._sampler = read_sampler(values, frame, field, raster)
        else:
            raise PlumblineError("There are no data. Choose a raster, or lines that carry data.")
        density, halving = map(values.optional_number, ("DENSITY", "HALVING_DEPTH"))
        regional = None if field.magnetic else values.raster("REGIONAL_RASTER")
        self._regional = Regional(Raster(regional)) if regional else None
        if regional and values.flag("REGIONAL_REMOVED"):
            raise PlumblineError(
                "REGIONAL_REMOVED says that the data hold no regional, yet REGIONAL_RASTER would "
                "take one from them. Leave out one of the two."
            )
        fitted = not (regional or values.flag("REGIONAL_REMOVED"))
        self._method = Method(fill_of(field, density, halving), fitted)
        self._warnings += field_warnings(values)
        unused = ["DENSITY"] * bool(density) + list(
            filter(values.given, ("REGIONAL_RASTER", *_GRAVITY_BANDS))
        )
        if field.magnetic:
            self._warnings += [f"{name} is ignored, as the data are magnetic." for name in unused]

    def compute(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        values, sampler = Values(self, parameters, context), self._sampler
        paths, points = self._open_outputs(parameters, context)
        depths, names = map(values.text, ("WELL_FIELD", "WELL_NAME_FIELD"))
        layer, transforms = values.source("WELLS"), sampler.frame.context
        wells = read_wells(layer, depths, names, transforms, self.warn, feedback.pushInfo)
        area = Area(values.source("AREA"), sampler.frame) if values.given("AREA") else None
        outcrop = (
            Outcrop(values.source("OUTCROP"), sampler.frame) if values.given("OUTCROP") else None
        )
        steps, spacing = QgsProcessingMultiStepFeedback(3, feedback), values.number("CELL_SIZE")

        def step(number: int) -> Progress:
            return lambda share: feedback.setProgress(100 * (number + share) / 3)

        sections = (
            self._sections(values, steps, bool(paths)) if points or not sampler.raster else []
        )
        mapped = self._map(sections, area, step(1))
        results: dict[str, Any] = dict.fromkeys([*self.styles, *_CONTRASTS])
        if mapped is None:
            self._require_points(bool(paths), points)
            traverses = basement.map_traverses(self._method, sections, feedback, step(1))
            traverses = basement.tied_traverses(traverses, wells, outcrop, feedback)
            maps, sampled = [found for _, found in traverses], _along_traverses(traverses, spacing)
        else:
            mapped = basement.tied_map(mapped, wells, outcrop, feedback)
            maps, sampled = [mapped.found], _along_map(mapped, sections, spacing)
            if paths:
                results |= self._write_rasters(paths, mapped, area, spacing, step(2))
        if points:
            results["OUTPUT_POINTS"] = self._write_points(points, sampled, area)
        basins = [found.basin for found in maps if found.basin and found.basin.measured_contrast]
        if best := min(basins, key=lambda basin: basin.contrast_sd / basin.contrast, default=None):
            results |= zip(_CONTRASTS, (best.contrast, best.contrast_sd))
        return results

    def _open_outputs(
        self, parameters: Parameters, context: QgsProcessingContext
    ) -> tuple[dict[str, str], Output | None]:
        """Before the work, which a path that cannot be written would waste."""
        values = Values(self, parameters, context)
        names = filter(values.given, ["OUTPUT", *(_GRAVITY_BANDS if self._method.fill else ())])
        paths = {name: self.parameterAsOutputLayer(parameters, name, context) for name in names}
        for path in paths.values():
            require_writable(Path(path))
        wanted = values.given("OUTPUT_POINTS")
        if wanted and values.given("LINES"):
            kind, crs = QgsWkbTypes.Type.PointZ, self._sampler.frame.crs
            return paths, Output(
                self, parameters, context, BASEMENT_COLUMNS, kind, crs, "OUTPUT_POINTS"
            )
        if not paths:
            raise PlumblineError(
                "There is nothing to write. Set OUTPUT, or OUTPUT_POINTS and LINES."
            )
        if wanted:
            self.warn("OUTPUT_POINTS is not written, as there are no LINES to put points along.")
        return paths, None

    def _sections(
        self, values: Values, feedback: QgsProcessingFeedback, has_raster_output: bool
    ) -> list[basement.NamedSection]:
        layer = values.source("LINES")
        lines = read_lines(layer, values.text("ID_FIELD"))
        found = analyse_lines(lines, layer.featureCount(), self._sampler, lambda _: [], feedback)
        try:
            sections = [(f.sampled.line.id, s) for f in found for s in f.sampled.sections]
            regional = self._regional
            return (
                basement.without_regional(sections, regional, self._feedback)
                if regional
                else sections
            )
        except PlumblineError as error:
            if not (self._sampler.raster and has_raster_output):
                raise
            self.warn(str(error))  # the map does not need them
            return []

    def _map(
        self, sections: list[basement.NamedSection], area: Area | None, progress: Progress
    ) -> basement.BasementMap | None:
        sampler, method = self._sampler, self._method
        if (raster := sampler.raster) is None:
            return basement.map_survey(method, sections, sampler.frame, self._feedback, progress)
        warn_of_doubts(sampler.doubts_without_lines(), sampler, self._feedback)
        frame = Frame(raster.crs, sampler.frame.context)
        grid = of_raster(raster, frame, area.corners(frame) if area else None)
        grid = self._regional.taken_from_grid(grid) if self._regional else grid
        mapped = basement.map_raster(method, grid, sampler.height, progress)
        warn_of_nodata(sampler, self._feedback)
        return mapped

    def _require_points(self, has_raster_output: bool, points: Output | None) -> None:
        why = "The lines are traverses that do not cover an area"
        if points is None:
            raise PlumblineError(f"{why}, so they give points and no raster. Set OUTPUT_POINTS.")
        if has_raster_output:
            self.warn(f"{why}, so no raster is written.")

    def _write_rasters(
        self,
        paths: dict[str, str],
        mapped: basement.BasementMap,
        area: Area | None,
        cell: float,
        progress: Progress,
    ) -> dict[str, str]:
        data, sampler = mapped.grid, self._sampler
        frame = data.flat_map.frame
        grid = output_grid(data, sampler.raster, area.corners(frame) if area else None, cell)
        shape = area and area.in_frame(data.flat_map, complex(grid.place(0, grid.columns / 2)))

        def regional(xy: np.ndarray) -> np.ndarray:
            return mapped.regional(xy) + (self._regional.at(frame, xy) if self._regional else 0)

        for (name, band), values in zip(_GRAVITY_BANDS.items(), (regional, mapped.residual)):
            if name in paths:
                write_gravity(paths[name], band, grid, frame, values, shape)
        if "OUTPUT" in paths:
            counts = write_basement(
                paths["OUTPUT"], grid, data, mapped.at_cells, shape, sampler.dem, progress
            )
            self._report_cells(grid.cell, *counts)
        return paths

    def _report_cells(self, cell: float, filled: int, bare: int) -> None:
        self._feedback.pushInfo(f"Cells with a depth: {filled:,}, each {cell:,.4g} m across.")
        if not filled:
            self.warn("The map is empty. Check that the data hold anomalies, within any AREA.")
        if bare:
            self.warn(
                f"The DEM does not cover {bare / filled:.0%} of the map: band 3 is no-data there."
            )

    def _write_points(
        self, output: Output, sampled: Iterator[_Sampled], area: Area | None
    ) -> str | None:
        for (name, section), distance, found, cells in sampled:
            gravity = self._gravity_along(
                section, distance, found.regional_at(cells.imag, cells.real)
            )
            depths = np.vstack([found.at(cells.imag, cells.real), gravity])
            if area:
                degrees = section.track.frame.to_degrees(section.track.at(distance))
                depths[:, ~area.holds(degrees)] = np.nan
            for point, attributes in point_rows(name, section, distance, depths):
                output.add(point, attributes)
        if not output.count:
            self.warn(
                "No point has a depth. Check that the lines cross anomalies, within any AREA."
            )
        return output.finish()

    def _gravity_along(
        self, section: Section, distance: np.ndarray, fitted: np.ndarray
    ) -> np.ndarray:
        """The regional and the residual. Any given regional is already off the section."""
        given = self._regional.along(section, distance) if self._regional else 0
        values = CubicSpline(section.profile.x, section.profile.values)(distance)
        measured = np.interp(distance, section.profile.x, section.profile.bridged) < _IN_A_GAP
        return np.array([given + fitted, np.where(measured, values - fitted, np.nan)])


def _regional_parameters() -> list[Parameter]:
    def output(name: str, help: str) -> Parameter:
        raster = QgsProcessingParameterRasterDestination(
            name, _GRAVITY_BANDS[name], None, True, False
        )
        return explained(raster, help)

    return [
        explained(
            QgsProcessingParameterRasterLayer(
                "REGIONAL_RASTER", "Gravity: your own regional", optional=True
            ),
            "In mGal. It is taken from the data as it is, and no other is fitted.",
            advanced=True,
        ),
        explained(
            QgsProcessingParameterBoolean(
                "REGIONAL_REMOVED", "Gravity: the regional is already removed", False
            ),
            "The data are then the cover's own anomaly, which is 0 far from any cover.",
            advanced=True,
        ),
        output("OUTPUT_REGIONAL", "The gravity that the ground would have with no cover, in mGal."),
        output(
            "OUTPUT_RESIDUAL", "The data less the regional: what is put down to cover, in mGal."
        ),
    ]


def _well_parameters() -> list[Parameter]:
    def field(name: str, label: str) -> Parameter:
        return QgsProcessingParameterField(name, label, None, "WELLS", optional=True)

    return [
        explained(
            QgsProcessingParameterFeatureSource(
                "WELLS", "Wells and outcrop", [POINTS], optional=True
            ),
            "Points where the depth to basement is known. Leave out holes that stopped in cover.",
        ),
        explained(
            field("WELL_FIELD", "Field with the wells' depth to basement"),
            "The depth below ground, or 0 for outcrop. It is in metres, unless the field's name "
            "or the cell states another unit, as “depth_ft” and “850 ft” do.",
        ),
        explained(
            field("WELL_NAME_FIELD", "Field that names each well"),
            "For the log. By default a field such as “name” or “hole_id”, or else the feature id.",
            advanced=True,
        ),
    ]


def _along_map(
    mapped: basement.BasementMap, sections: list[basement.NamedSection], spacing: float
) -> Iterator[_Sampled]:
    for name, section in sections:
        distance = point_distances(section, spacing)
        degrees = section.track.frame.to_degrees(section.track.at(distance))
        yield (name, section), distance, mapped.found, mapped.cells_of(degrees)


def _along_traverses(traverses: list[basement.Traverse], spacing: float) -> Iterator[_Sampled]:
    for (name, section), found in traverses:
        at_stations = found.basin and not spacing
        distance = station_distances(section) if at_stations else point_distances(section, spacing)
        samples = (distance - section.profile.start) / section.profile.step
        yield (name, section), distance, found, samples + 0j
