"""The default estimator in the toolbox."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Any, ClassVar

from qgis.core import QgsProcessingContext, QgsProcessingParameterBoolean, QgsWkbTypes

from ...algorithms.locate import locate_sources
from ...algorithms.source import Estimator
from ..framework.analysis import Analysis
from ..framework.base import Parameters, Style
from ..framework.estimator import (
    EstimatorAlgorithm,
    density_parameter,
    depth_limit_parameters,
    read_density,
    read_depth_limits,
)
from ..framework.parameters import POLYGONS, Parameter, Values, explained, number, sink
from ..outputs.bodies import body_rows
from ..outputs.output import Output
from ..outputs.schema import SOURCE_COLUMNS
from ..outputs.styling.survey_styles import style_bodies


class LocateSources(EstimatorAlgorithm):
    title = "Locate sources"
    group_id = "depth"
    help = (
        "Finds the buried sources under lines, with their depth, shape, dip and error bars. There "
        "is no structural index or window to choose."
        "<p>A neural network, trained on simulated geology, reads each source from the wavelet "
        "coefficients over it. With a raster these are the estimates of <i>Map structures</i>, "
        "with their strikes. Where an exact fault, dyke, slab, basin, pluton or lens explains the "
        "data better, its fit sharpens the answer and adds a bottom and a contrast.</p>"
        "<p>Trust the sources whose quality is good or fair. Their true depth should lie within "
        "two <i>depth_sd</i> of <i>depth</i> about 19 times in 20. Poor sources are hidden at "
        "first, and their notes say what is wrong.</p>"
    )

    styles: ClassVar[dict[str, Style]] = {
        **EstimatorAlgorithm.styles,
        "OUTPUT_BODIES": style_bodies,
    }

    def define(self) -> list[Parameter]:
        bodies = sink(
            "OUTPUT_BODIES",
            "Bodies",
            "Each body's cross-section, as an upright polygon with elevations, for a 3D view or a "
            "modelling program. Where bottom or width is NULL, that side is unconstrained.",
            POLYGONS,
            optional=True,
        )
        return [*super().define(), bodies]

    def own_parameters(self) -> list[Parameter]:
        return [
            number(
                "STRIKE",
                "Strike, for lines with no raster (°)",
                "The trend of the bodies, clockwise from true north. A line that crosses them "
                "obliquely sees them too deep. Without it a right angle is assumed. It is ignored "
                "with a raster, which shows each source's own strike.",
                least=0,
                most=360,
                advanced=True,
            ),
            *depth_limit_parameters(),
            explained(
                QgsProcessingParameterBoolean("REFINE", "Refine with a joint fit", True),
                "Untick it for a fast first look from the wavelets' scaling law, with no network "
                "and no fit. That is less accurate, takes the sensor as level, and gives no "
                "strike, bottom or compact body.",
                advanced=True,
            ),
            density_parameter(),
        ]

    def estimator(self, values: Values) -> Estimator:
        return partial(
            locate_sources,
            refine=values.flag("REFINE"),
            strike=values.optional_number("STRIKE"),
            density=read_density(values),
            **read_depth_limits(values),
        )

    def write(
        self,
        output: Output,
        analyses: Iterator[Analysis],
        parameters: Parameters,
        context: QgsProcessingContext,
    ) -> dict[str, Any]:
        kind, crs = QgsWkbTypes.Type.PolygonZ, self._sampler.frame.crs
        bodies = Output(self, parameters, context, SOURCE_COLUMNS, kind, crs, "OUTPUT_BODIES")

        def with_bodies(found: Analysis) -> Analysis:
            for row in body_rows(found, self.name(), self._sampler):
                bodies.add(*row)
            return found

        if Values(self, parameters, context).given("OUTPUT_BODIES"):
            analyses = map(with_bodies, analyses)
        results = super().write(output, analyses, parameters, context)
        return {**results, "OUTPUT_BODIES": bodies.finish()}
