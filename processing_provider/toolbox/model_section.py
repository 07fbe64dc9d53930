"""Section models in the toolbox."""

from __future__ import annotations

from pathlib import Path
from typing import Any, ClassVar

import numpy as np
from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterRasterLayer,
    QgsWkbTypes,
)

from ...algorithms.errors import LineError, PlumblineError
from ...algorithms.field import GRAVITY, checked_contrast
from ...algorithms.locate import locate_sources
from ...algorithms.modelling.basement_body import basement_body
from ...algorithms.modelling.body import Body
from ...algorithms.modelling.model import SectionModel
from ...algorithms.modelling.observations import Observations
from ...algorithms.readers.formats.talwani import read_talwani
from ...algorithms.section_model import modelled
from ..figures.basement_view import mapped_basement
from ..framework.analysis import analyse, over_lines
from ..framework.base import Algorithm, Parameters, Style
from ..framework.estimator import density_parameter
from ..framework.parameters import POINTS, POLYGONS, Parameter, Values, choice, explained, sink
from ..framework.survey_parameters import (
    common_parameters,
    field_warnings,
    read_field,
    read_line_sampler,
)
from ..inputs.lines import read_lines
from ..inputs.raster import Raster
from ..inputs.sampling import SampledLine
from ..modelling.body_layer import BodyLayer
from ..modelling.data import ModelData, model_parameters
from ..modelling.model_file import write_talwani
from ..modelling.plane import SectionPlane
from ..modelling.schema import MODEL_COLUMNS, body_rows, profile_columns, profile_rows
from ..modelling.style import style_model, style_model_profile
from ..modelling.wording import summary_of
from ..outputs.output import Output

_UNITS = {"Metres": 1.0, "Kilometres": 1000.0}


class ModelSection(Algorithm):
    title = "Model section"
    group_id = "depth"
    help = (
        "Computes the anomaly of polygonal bodies under lines, and fits them to the data. "
        "<p>With no bodies, it makes a few from the sources that “Locate sources” trusts. Give it "
        "your own, or its earlier output, to compute or refit them. The dock's Model mode edits "
        "them by mouse.</p>"
        "<p>A fit changes all that the field <i>fixed</i> does not name, and stays near your "
        "starting model where the data say nothing. An error is written only for what the data "
        "constrain. It holds if these are the right bodies: other models may fit as well.</p>"
    )
    styles: ClassVar[dict[str, Style]] = {
        "OUTPUT": style_model,
        "OUTPUT_PROFILE": style_model_profile,
    }

    def define(self) -> list[Parameter]:
        common = [own for own in common_parameters() if own.name() != "ASSUME"]
        return [
            *common,
            *model_parameters(),
            explained(
                QgsProcessingParameterFeatureSource("BODIES", "Bodies", [POLYGONS], optional=True),
                "Upright polygons with Z, as this algorithm or “Locate sources” writes them. They "
                "are matched by line_id. Without them, up to ten bodies are made from the trusted "
                "sources.",
            ),
            explained(
                QgsProcessingParameterBoolean("FIT", "Fit what is not locked", True),
                "Untick it to compute the bodies as they are.",
            ),
            density_parameter(),
            explained(
                QgsProcessingParameterRasterLayer("BASEMENT", "Map of the basement", optional=True),
                "As “Depth to basement” writes it. It becomes a body with a locked shape: the "
                "cover in gravity, and the basement in magnetics.",
                advanced=True,
            ),
            explained(
                QgsProcessingParameterFile("MODEL_FILE", "Bodies from talwani2d", optional=True),
                "A model file of GMT's talwani2d, for one line: x along it, and z down from "
                "elevation 0.",
                advanced=True,
            ),
            choice(
                "MODEL_UNIT",
                "Unit of length in that file",
                "It applies to x and z in the talwani2d file.",
                list(_UNITS),
                advanced=True,
            ),
            sink("OUTPUT", "Model", "The bodies, with their tops, dips and errors.", POLYGONS),
            sink(
                "OUTPUT_PROFILE",
                "Curves",
                "A point for each sample: observed = calculated + regional + residual.",
                POINTS,
                optional=True,
            ),
            explained(
                QgsProcessingParameterFileDestination(
                    "OUTPUT_FILE", "Model for talwani2d", "Text files (*.txt)", None, True, False
                ),
                "The bodies of one line, in metres.",
            ),
        ]

    def load(self, parameters: Parameters, context: QgsProcessingContext) -> None:
        values = Values(self, parameters, context)
        self._sampler = read_line_sampler(values, context, field := read_field(values))
        self._data = ModelData.read(values)
        kind = GRAVITY if self._data.gravity else field
        self._density = checked_contrast(values.optional_number("DENSITY"), kind)
        basement = values.raster("BASEMENT")
        self._basement = [Raster(basement, band, ground=True) for band in (1, 2) if basement]
        if values.given("BODIES") and values.given("MODEL_FILE"):
            raise PlumblineError("BODIES and MODEL_FILE are both given. Leave one out.")
        self._warnings += field_warnings(values)

    def compute(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        values, sampler = Values(self, parameters, context), self._sampler
        layer, id_field = values.source("LINES"), values.text("ID_FIELD")
        names = [line.id for line in read_lines(layer, id_field)]
        self._read_bodies(values, names)
        crs, kinds, joint = sampler.frame.crs, QgsWkbTypes.Type, self._data.gravity is not None
        bodies = Output(self, parameters, context, MODEL_COLUMNS, kinds.PolygonZ, crs)
        columns, name = profile_columns(joint), "OUTPUT_PROFILE"
        profile = Output(self, parameters, context, columns, kinds.PointZ, crs, name)

        def work(sampled: SampledLine) -> tuple[SectionModel, str, SectionPlane]:
            plane = SectionPlane(sampled)
            return self._model_of(sampled, plane, values.flag("FIT")), sampled.line.id, plane

        lines = read_lines(layer, id_field)
        for model, line, plane in over_lines(lines, len(names), sampler, work, feedback):
            feedback.pushInfo(f"Line “{line}”: {summary_of(model)}")
            for row in body_rows(model, line, plane):
                bodies.add(*row)
            for row in profile_rows(model, line, plane) if values.given(name) else ():
                profile.add(*row)
        results = {"OUTPUT": bodies.finish(), name: profile.finish()}
        if values.given("OUTPUT_FILE"):
            results["OUTPUT_FILE"] = path = self.parameterAsFileOutput(
                parameters, "OUTPUT_FILE", context
            )
            write_talwani(model, Path(path))
        return results

    def _read_bodies(self, values: Values, lines: list[str]) -> None:
        for name in ("MODEL_FILE", "OUTPUT_FILE"):
            if values.given(name) and len(lines) > 1:
                raise PlumblineError(
                    f"{name} holds the model of one line, and there are {len(lines):,}. Select one."
                )
        self._from_file: list[Body] | None = None
        self._layer: BodyLayer | None = None
        if values.given("MODEL_FILE"):
            unit = list(_UNITS.values())[values.choice("MODEL_UNIT")]
            self._from_file = read_talwani(Path(values.text("MODEL_FILE")), unit)
        elif values.given("BODIES"):
            self._layer = BodyLayer(values.source("BODIES"), self._sampler.frame.context)
            if strays := self._layer.strays(set(lines)):
                self.warn(strays)

    def _model_of(self, sampled: SampledLine, plane: SectionPlane, fit: bool) -> SectionModel:
        observations, warnings = self._data.observed(sampled, self._sampler)
        bodies, sources = self._from_file, []
        if self._layer is not None:
            bodies, _, left_out = self._layer.placed(sampled.line.id, plane, observations)
            if left_out and not bodies:
                raise LineError(f"it has no usable body: {left_out[0]}")
            warnings += left_out
        if bodies is None:
            found = analyse(sampled, lambda own: locate_sources(own, density=self._density))
            sources = [source for own in found.sources for source in own if source.trusted]
        basement = self._basement_under(sampled, observations)
        model = modelled(observations, bodies, sources, basement, self._density, fit)
        for warning in (*warnings, *model.warnings):
            self.warn(f"Line “{sampled.line.id}”: {warning}.")
        return model

    def _basement_under(self, sampled: SampledLine, observations: Observations) -> list[Body]:
        if not self._basement:
            return []
        parts = [mapped_basement(section, self._basement) for section in sampled.sections]
        points = [part.distance + 1j * part.elevation for part in parts if part]
        return [basement_body(np.concatenate([[], *points]), observations, self._density)]
