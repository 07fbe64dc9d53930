"""Sources over a whole raster, with no lines drawn."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

import numpy as np
from qgis.core import (
    QgsGeometry,
    QgsPoint,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingParameterFeatureSource,
    QgsWkbTypes,
)

from ...algorithms.locate import locate_sources
from ...algorithms.mapping.merging import Detection, merge_detections
from ...algorithms.source import Source
from ..framework.analysis import Analysis, analyse_lines
from ..framework.base import Parameters, Style
from ..framework.estimator import (
    SourcesAlgorithm,
    density_parameter,
    depth_limit_parameters,
    read_density,
    read_depth_limits,
    sources_output,
)
from ..framework.parameters import LINES, POLYGONS, Parameter, Values, explained, number, sink
from ..framework.survey_parameters import (
    field_parameters,
    field_warnings,
    raster_parameters,
    read_whole_raster,
    sampling_parameters,
)
from ..inputs.coverage import Coverage, lay_lines
from ..inputs.sampling import Sampler
from ..outputs.output import Column, Output
from ..outputs.schema import Row, source_attributes, source_rows
from ..outputs.styling.survey_styles import style_used_lines

_LINE_COLUMNS = (Column("line_id", "Line", str),)
_Position = tuple[complex, float, float]  # in the raster's CRS, the ground, and the elevation


class MapSources(SourcesAlgorithm):
    title = "Map sources"
    group_id = "survey"
    help = (
        "Finds the buried sources over a whole raster, with no lines to draw. "
        "<p>Parallel lines are laid in three directions, so that every strike is crossed at 60° "
        "or more, and <i>Locate sources</i> runs on each. A dyke or contact then gets one source "
        "on each line that crosses it best, and a compact body one source in all. A depth that "
        "the other lines contradict is marked down.</p>"
        "<p>A large raster takes minutes, so try an area first. Pass the result to <i>Link "
        "sources into traces</i> and <i>Depth surface</i>. Right-click the layer and open "
        "<i>Styles</i> to colour it by structural index or by inclination.</p>"
    )
    styles: ClassVar[dict[str, Style]] = {
        **SourcesAlgorithm.styles,
        "OUTPUT_LINES": style_used_lines,
    }

    def define(self) -> list[Parameter]:
        raster, band = raster_parameters(optional=False)
        return [
            raster,
            explained(
                QgsProcessingParameterFeatureSource("AREA", "Area", [POLYGONS], optional=True),
                "Only sources within these polygons are reported; the data around them are still "
                "used. Without it, the whole raster is mapped.",
            ),
            number(
                "SPACING",
                "Distance between lines (m; 0 = from the raster)",
                "At 0, about 60 lines cross the area in each direction. To catch every compact "
                "body, keep it under twice their depth below the sensor.",
                0.0,
                least=0,
            ),
            *field_parameters(),
            *sampling_parameters(),
            band,
            number(
                "DIRECTIONS",
                "Directions of lines",
                "Two are faster, but cross some strikes at only 45°. More give more cross-checks.",
                3,
                least=2,
                most=12,
                whole=True,
                advanced=True,
            ),
            *depth_limit_parameters(),
            density_parameter(),
            sources_output(),
            sink(
                "OUTPUT_LINES",
                "Lines used",
                "The lines, named as in line_id by their azimuth and their count left or right of "
                "the centre, such as 090L12.",
                LINES,
                optional=True,
            ),
        ]

    def load(self, parameters: Parameters, context: QgsProcessingContext) -> None:
        values = Values(self, parameters, context)
        self._raster, self._sampler = read_whole_raster(values, context)
        self._warnings += field_warnings(values)

    def compute(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        values, sampler = Values(self, parameters, context), self._sampler
        coverage = lay_lines(
            self._raster,
            sampler.frame,
            values.source("AREA"),
            values.number("SPACING"),
            sampler.step,
            int(values.number("DIRECTIONS")),
        )
        feedback.pushInfo(f"Lines: {len(coverage.lines):,}, {coverage.spacing:,.6g} m apart.")
        estimator = partial(
            locate_sources, density=read_density(values), **read_depth_limits(values)
        )
        output = self.open_sources(parameters, context)

        detections: list[Detection] = []
        positions: list[_Position] = []
        used = []
        for found in analyse_lines(
            coverage.lines, len(coverage.lines), sampler, estimator, feedback, quiet=True
        ):
            used.append(found.sampled.line)
            for detection, position in _detections(found, coverage, sampler):
                detections.append(detection)
                positions.append(position)
        if sampler.dem and len(used) < len(coverage.lines):
            feedback.pushWarning(
                f"{len(coverage.lines) - len(used):,} lines lie off the DEM or on no-data cells, "
                "and are skipped."
            )

        inside = coverage.inside(np.array([detection.place for detection in detections]))
        rows = (
            self._row(source, detections[index].line, positions[index])
            for index, source in merge_detections(detections, coverage.spacing).items()
            if inside[index]
        )
        results = {"OUTPUT": self.write_sources(output, rows, f", merged from {inside.sum():,}")}

        kind, crs = QgsWkbTypes.Type.MultiLineString, sampler.frame.crs
        lines = Output(self, parameters, context, _LINE_COLUMNS, kind, crs, "OUTPUT_LINES")
        for line in used:
            lines.add(line.geometry, {"line_id": line.id})
        return {**results, "OUTPUT_LINES": lines.finish()}

    def _row(self, source: Source, line: str, position: _Position) -> Row:
        xy, _, elevation = position
        point = QgsGeometry(QgsPoint(xy.real, xy.imag, elevation))
        return point, source_attributes(source, line, self.name(), *position)


def _detections(
    found: Analysis, coverage: Coverage, sampler: Sampler
) -> list[tuple[Detection, _Position]]:
    line = found.sampled.line.id
    seen = [
        (
            replace(source, terms=(), outline=()),
            section.profile.azimuth(source.distance, source.depth),
        )
        for section, sources in zip(found.sampled.sections, found.sources)
        for source in sources
    ]
    positions = [
        (complex(row["x"], row["y"]), row["depth"] + row["elevation"], row["elevation"])
        for _, row in source_rows(found, "", sampler)
    ]
    degrees = sampler.frame.to_degrees(np.array([xy for xy, _, _ in positions], complex))
    places, norths = coverage.flat_map.places_and_north(degrees)
    return [
        (
            Detection(source, complex(place), line, coverage.directions[line], azimuth, north),
            position,
        )
        for (source, azimuth), place, north, position in zip(seen, places, norths, positions)
    ]
