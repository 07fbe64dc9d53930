"""Raster values along lines, exactly as the estimators see them."""

from __future__ import annotations

from typing import Any, ClassVar

from qgis.core import QgsProcessingContext, QgsProcessingFeedback, QgsWkbTypes

from ...algorithms.field import GRAVITY
from ..framework.analysis import analyse_lines
from ..framework.base import Algorithm, Parameters, Style
from ..framework.parameters import LINES, Parameter, Values, sink
from ..framework.survey_parameters import (
    line_parameters,
    raster_parameters,
    read_line_sampler,
    sampling_parameters,
)
from ..inputs.coordinates import line_geometry
from ..inputs.lines import read_lines
from ..inputs.stated.carried import MEASURED
from ..inputs.stated.settings import label_of
from ..outputs.output import Column, Output
from ..outputs.styling.styles import style_lines

COLUMNS = (
    Column("line_id", "Line", str),
    Column("start", "Starts at distance (m)"),
    Column("length", "Length (m)"),
    Column("step", "Sample spacing (m)"),
    Column("samples", "Samples", int),
    Column("bridged", "Samples bridged across gaps", int),
    Column(MEASURED, "What the values are", str),
)


class SampleProfiles(Algorithm):
    title = "Sample profiles"
    group_id = "data"
    help = (
        "Reads a raster along lines, at even ground spacing and with cubic interpolation. "
        "<p>Each output vertex has the raster's value as M and the sensor's elevation as Z, so the "
        "result can be given to any estimator with no raster. Short gaps are bridged, and a line "
        "is split at long ones.</p>"
    )
    styles: ClassVar[dict[str, Style]] = {"OUTPUT": style_lines}

    def define(self) -> list[Parameter]:
        return [
            *raster_parameters(optional=False),
            *line_parameters(),
            *sampling_parameters(),
            sink("OUTPUT", "Profiles", "A line for each unbroken stretch of data.", LINES),
        ]

    def load(self, parameters: Parameters, context: QgsProcessingContext) -> None:
        self._sampler = read_line_sampler(Values(self, parameters, context), context, GRAVITY)

    def compute(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        values, sampler = Values(self, parameters, context), self._sampler
        layer = values.source("LINES")
        lines = read_lines(layer, values.text("ID_FIELD"))
        kind = QgsWkbTypes.Type.LineStringZM
        output = Output(self, parameters, context, COLUMNS, kind, sampler.frame.crs)
        for found in analyse_lines(lines, layer.featureCount(), sampler, lambda _: [], feedback):
            for section in found.sampled.sections:
                profile = section.profile
                output.add(
                    line_geometry(section.track.on_map(profile.x), profile.sensor, profile.values),
                    {
                        "line_id": found.sampled.line.id,
                        "start": profile.start,
                        "length": profile.length,
                        "step": profile.step,
                        "samples": len(profile.values),
                        "bridged": profile.bridged.sum(),
                        MEASURED: (sampler.raster and label_of(sampler.raster).text) or None,
                    },
                )
        return {"OUTPUT": output.finish()}
