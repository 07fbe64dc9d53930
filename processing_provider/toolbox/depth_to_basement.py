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
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterRasterDestination,
    QgsWkbTypes,
)

from ...algorithms.basement.depth_map import Progress
from ...algorithms.basement.estimate import TYPICAL_CONTRASTS, Method, fill_of
from ...algorithms.errors import PlumblineError
from ..framework import basement
from ..framework.analysis import analyse_lines, warn_of_blanks, warn_of_doubts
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
from ..inputs.ground_grid import of_raster
from ..inputs.lines import Frame, read_lines
from ..inputs.wells import read_wells
from ..outputs.basement_outputs import output_grid, point_distances, point_rows, write_basement
from ..outputs.output import Output, require_writable
from ..outputs.schema import BASEMENT_COLUMNS
from ..outputs.styling.styles import style_cover
from ..outputs.styling.survey_styles import style_basement_points

_Sampled = tuple[basement.NamedSection, np.ndarray, np.ndarray]  # with distances, and depths there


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
        "<p><b>Gravity</b> gives the floor of a basin. It needs the density contrast, and data "
        "that reach bare basement around the basin, or wells.</p>"
    )
    styles: ClassVar[dict[str, Style]] = {
        "OUTPUT": style_cover,
        "OUTPUT_POINTS": style_basement_points,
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
                f"Than the basement, at the ground. Typically {TYPICAL_CONTRASTS}.",
            ),
            number(
                "HALVING_DEPTH",
                "Gravity: depth over which that contrast halves (m)",
                "Sediments compact, so their contrast often halves every 1,500 to 3,000 m. Blank "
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
                "Points with the depth below ground, its standard deviation and the elevation.",
                POINTS,
                optional=True,
            ),
        ]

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
        self._method = Method(fill_of(field, density, halving))
        self._warnings += field_warnings(values)
        if density and field.magnetic:
            self._warnings.append("DENSITY is ignored, as the data are magnetic.")

    def compute(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        values, sampler = Values(self, parameters, context), self._sampler
        path, points = self._open_outputs(parameters, context)
        depths, names = map(values.text, ("WELL_FIELD", "WELL_NAME_FIELD"))
        layer, transforms = values.source("WELLS"), sampler.frame.context
        wells = read_wells(layer, depths, names, transforms, self.warn, feedback.pushInfo)
        area = Area(values.source("AREA"), sampler.frame) if values.given("AREA") else None
        steps, spacing = QgsProcessingMultiStepFeedback(3, feedback), values.number("CELL_SIZE")

        def step(number: int) -> Progress:
            return lambda share: feedback.setProgress(100 * (number + share) / 3)

        sections = self._sections(values, steps, bool(path)) if points or not sampler.raster else []
        mapped = self._map(sections, area, step(1))
        results: dict[str, Any] = {"OUTPUT": None, "OUTPUT_POINTS": None}
        if mapped is None:
            self._require_points(path, points)
            traverses = basement.map_traverses(self._method, sections, feedback, step(1))
            sampled = _along_traverses(basement.tied_traverses(traverses, wells, feedback), spacing)
        else:
            mapped = basement.tied_map(mapped, wells, feedback)
            sampled = _along_map(mapped, sections, spacing)
            if path:
                results["OUTPUT"] = self._write_raster(path, mapped, area, spacing, step(2))
        if points:
            results["OUTPUT_POINTS"] = self._write_points(points, sampled, area)
        return results

    def _open_outputs(
        self, parameters: Parameters, context: QgsProcessingContext
    ) -> tuple[str, Output | None]:
        """Before the work, which a path that cannot be written would waste."""
        values = Values(self, parameters, context)
        path = (
            self.parameterAsOutputLayer(parameters, "OUTPUT", context)
            if values.given("OUTPUT")
            else ""
        )
        if path:
            require_writable(Path(path))
        wanted = values.given("OUTPUT_POINTS")
        if wanted and values.given("LINES"):
            kind, crs = QgsWkbTypes.Type.PointZ, self._sampler.frame.crs
            return path, Output(
                self, parameters, context, BASEMENT_COLUMNS, kind, crs, "OUTPUT_POINTS"
            )
        if not path:
            raise PlumblineError(
                "There is nothing to write. Set OUTPUT, or OUTPUT_POINTS and LINES."
            )
        if wanted:
            self.warn("OUTPUT_POINTS is not written, as there are no LINES to put points along.")
        return path, None

    def _sections(
        self, values: Values, feedback: QgsProcessingFeedback, has_raster_output: bool
    ) -> list[basement.NamedSection]:
        layer = values.source("LINES")
        lines = read_lines(layer, values.text("ID_FIELD"))
        found = analyse_lines(lines, layer.featureCount(), self._sampler, lambda _: [], feedback)
        try:
            return [(f.sampled.line.id, section) for f in found for section in f.sampled.sections]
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
        mapped = basement.map_raster(method, grid, sampler.height, progress)
        warn_of_blanks(sampler, self._feedback)
        return mapped

    def _require_points(self, path: str, points: Output | None) -> None:
        why = "The lines are traverses that do not cover an area"
        if points is None:
            raise PlumblineError(f"{why}, so they give points and no raster. Set OUTPUT_POINTS.")
        if path:
            self.warn(f"{why}, so no raster is written.")

    def _write_raster(
        self,
        path: str,
        mapped: basement.BasementMap,
        area: Area | None,
        cell: float,
        progress: Progress,
    ) -> str:
        data, sampler = mapped.grid, self._sampler
        frame = data.flat_map.frame
        grid = output_grid(data, sampler.raster, area.corners(frame) if area else None, cell)
        shape = area and area.in_frame(data.flat_map, complex(grid.place(0, grid.columns / 2)))
        path, filled, bare = write_basement(
            path, grid, data, mapped.at_cells, shape, sampler.dem, progress
        )
        self._feedback.pushInfo(f"Cells with a depth: {filled:,}, each {grid.cell:,.4g} m across.")
        if not filled:
            self.warn("The map is blank. Check that the data hold anomalies, within any AREA.")
        if bare:
            self.warn(
                f"The DEM does not cover {bare / filled:.0%} of the map: band 3 is blank there."
            )
        return path

    def _write_points(
        self, output: Output, sampled: Iterator[_Sampled], area: Area | None
    ) -> str | None:
        for (name, section), distance, depths in sampled:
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
            field("WELL_FIELD", "Field with their depth to basement"),
            "Below the ground, and 0 for outcrop. In metres, unless its name states another unit, "
            "as “depth_ft” does.",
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
        yield (name, section), distance, mapped.at_degrees(degrees)


def _along_traverses(traverses: list[basement.Traverse], spacing: float) -> Iterator[_Sampled]:
    for (name, section), found in traverses:
        distance = point_distances(section, spacing)
        samples = (distance - section.profile.start) / section.profile.step
        yield (name, section), distance, found.at(0 * samples, samples)
