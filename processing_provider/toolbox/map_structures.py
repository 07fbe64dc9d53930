"""A raster's contacts, dykes, beds and pipes, as a geological map."""

from __future__ import annotations

from collections import Counter
from typing import Any, ClassVar

import numpy as np
from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingParameterFeatureSource,
    QgsWkbTypes,
)

from ...algorithms.source import depth_limits
from ...algorithms.structures.reporting import OFF_THE_DEM
from ...algorithms.structures.structure_map import StructureMap, map_grid
from ..framework.analysis import warn_of_doubts, warn_of_nodata
from ..framework.base import Algorithm, Parameters, Style
from ..framework.estimator import depth_limit_parameters, read_depth_limits
from ..framework.parameters import LINES, POINTS, POLYGONS, Parameter, Values, explained, sink
from ..framework.survey_parameters import (
    field_parameters,
    field_warnings,
    raster_parameters,
    read_whole_raster,
    sampling_parameters,
)
from ..inputs.area import Area
from ..inputs.ground_grid import of_raster
from ..outputs.output import Output
from ..outputs.structure_rows import point_rows, trace_rows
from ..outputs.styling.structure_styles import style_structures
from ..outputs.styling.styles import depth_span, limits_over
from ..outputs.trace_schema import STRUCTURE_COLUMNS, STRUCTURE_POINT_COLUMNS


class MapStructures(Algorithm):
    title = "Map structures"
    group_id = "survey"
    help = (
        "Traces the contacts, faults, dykes and beds of a whole raster, and finds its pipes and "
        "pods. "
        "<p>Start here. Each gets its depth, structural index, and dip or inclination, with "
        "errors, and there is nothing to tune. A neural network, trained on simulated geology, "
        "reads them from the raster's wavelet transform across each structure.</p>"
        "<p>A magnetic dip assumes induced magnetization, and the inclination of a trace a "
        "vertical dip. Read the notes, which say where the data speak against that. Without the "
        "main field there are depths and indices, but no angles.</p>"
        "<p>The points hold the pipes and pods, and what changes along each trace. Right-click a "
        "layer and open <i>Styles</i> to colour it by dip, index or inclination.</p>"
    )
    styles: ClassVar[dict[str, Style]] = {
        "OUTPUT": style_structures,
        "OUTPUT_POINTS": style_structures,
    }

    def define(self) -> list[Parameter]:
        raster, band = raster_parameters(optional=False)
        height, dem, _ = sampling_parameters()
        dem.setHelp(
            "In metres. It gives true elevations, and corrects depths and dips for the ground's "
            "slope. Without it the ground is at 0."
        )
        points = sink(
            "OUTPUT_POINTS",
            "Structure points",
            "A point for each pipe or pod, and points about a depth apart along each trace, with "
            "the estimates at that place.",
            POINTS,
            optional=True,
        )
        points.setCreateByDefault(True)
        return [
            raster,
            explained(
                QgsProcessingParameterFeatureSource("AREA", "Area", [POLYGONS], optional=True),
                "Only structures within these polygons are reported; the data around them are "
                "still used. Without it, the whole raster is mapped.",
            ),
            *field_parameters(),
            height,
            dem,
            band,
            *depth_limit_parameters(),
            sink(
                "OUTPUT",
                "Structures",
                "A line with Z along the top of each, longest first, with the medians of its "
                "points. Trust those of good or fair quality, and read their notes.",
                LINES,
            ),
            points,
        ]

    def load(self, parameters: Parameters, context: QgsProcessingContext) -> None:
        values = Values(self, parameters, context)
        self._raster, self._sampler = read_whole_raster(values, context)
        self._limits = depth_limits(**read_depth_limits(values))
        self._warnings += field_warnings(values)

    def compute(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        values, sampler, kinds = Values(self, parameters, context), self._sampler, QgsWkbTypes.Type
        frame = sampler.frame
        traces = Output(self, parameters, context, STRUCTURE_COLUMNS, kinds.LineStringZ, frame.crs)
        points = Output(
            self,
            parameters,
            context,
            STRUCTURE_POINT_COLUMNS,
            kinds.PointZ,
            frame.crs,
            "OUTPUT_POINTS",
        )
        area = Area(values.source("AREA"), frame) if values.given("AREA") else None
        grid = of_raster(self._raster, frame, area.corners(frame) if area else None)
        warn_of_doubts(doubts := sampler.doubts_without_lines(), sampler, feedback)

        def inside(cells: np.ndarray) -> np.ndarray:
            return (
                area.holds(frame.to_degrees(grid.places(cells)))
                if area
                else np.ones(len(cells), bool)
            )

        found = map_grid(
            grid.read,
            grid.shape,
            sampler.site(grid),
            self._limits,
            inside,
            doubts,
            lambda share: feedback.setProgress(85 * share),
        )
        warn_of_nodata(sampler, feedback)
        xy = grid.places(found.points["column"] + 1j * found.points["row"])
        for line, attributes in trace_rows(found, xy, self.name()):
            traces.add(line, attributes)
        if wanted := values.given("OUTPUT_POINTS"):
            for point, attributes in point_rows(found, xy, self.name()):
                points.add(point, attributes)
        self._report(found, wanted)
        trusted = found.points["quality"] != "poor"
        if span := depth_span(*(found.points[n][trusted].tolist() for n in ("depth", "depth_sd"))):
            self.depth_class_limits = limits_over(span)
        return {"OUTPUT": traces.finish(), "OUTPUT_POINTS": points.finish() if wanted else None}

    def _report(self, found: StructureMap, with_points: bool) -> None:
        compact = found.points["quality"][found.points["trace_id"] == 0]
        for what, grades in (("Traces", found.traces["quality"]), ("Pipes and pods", compact)):
            tally = Counter(grades)
            counts = ", ".join(f"{tally[grade]:,} {grade}" for grade in ("good", "fair", "poor"))
            self._feedback.pushInfo(f"{what}: {counts}.")
        if len(compact) and not with_points:
            self.warn("Pipes and pods are points, and are not written. Set OUTPUT_POINTS.")
        if borrowed := sum(OFF_THE_DEM in (notes or "") for notes in found.points["notes"]):
            self.warn(
                f"The DEM does not cover {borrowed / len(found.points['notes']):.0%} of the "
                "structures. The nearest elevations are used there."
            )
        if (found.points["quality"] == "poor").all():
            why = (
                "see the notes of the poor ones"
                if len(found.points["quality"])
                else "nothing stands above the background, within any AREA and limits of depth"
            )
            self.warn(f"No structure can be trusted: {why}.")
