"""A raster of known bodies, with lines across it and the true sources."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, ClassVar

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsGeometry,
    QgsPoint,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingParameterRasterDestination,
    QgsWkbTypes,
)

from ...algorithms.field import Direction, Field
from ...algorithms.models import synthetic
from ..framework.base import Algorithm, Parameters, Style
from ..framework.parameters import LINES, POINTS, Parameter, Values, explained, number, sink
from ..framework.survey_parameters import (
    REDUCED_TO_POLE,
    date_parameter,
    field_type_parameter,
    read_date,
    read_field,
)
from ..inputs.coordinates import line_geometry
from ..inputs.lines import Frame
from ..outputs.output import Column, Output
from ..outputs.rasters.strip_writer import RasterLayout, write_strips
from ..outputs.schema import SOURCE_COLUMNS, source_attributes
from ..outputs.styling.styles import style_anomaly, style_lines, style_sources

# On the central meridian of a UTM zone, where grid north is true north.
_CRS, _CENTRE, _SCALE = "EPSG:32631", complex(500_000, 5_000_000), 0.9996
_ANGLES = 60.0, 0.0  # the main field's inclination and declination, by default


class SyntheticSurvey(Algorithm):
    title = "Synthetic survey"
    group_id = "data"
    help = (
        "Makes a practice survey over known bodies. "
        "<p>A contact, a dipping dyke, a horizontal cylinder and a sphere lie under a regional "
        "trend and noise. Run any estimator on the raster and the lines, and compare what it finds "
        "with the true sources. The sensor is on the ground.</p>"
    )
    styles: ClassVar[dict[str, Style]] = {
        "OUTPUT": style_anomaly,
        "LINES": style_lines,
        "TRUTH": style_sources,
    }

    def define(self) -> list[Parameter]:
        main = "Magnetic data only. Give the other algorithms the same value."
        return [
            field_type_parameter(),
            number(
                "NOISE",
                "Noise (mGal or nT)",
                "The standard deviation of random noise in each cell. The anomalies are a few mGal "
                "or a few hundred nT. Left empty, it is 0.01 mGal or 1 nT.",
                least=0,
            ),
            number(
                "SEED", "Random seed", "The same seed gives the same noise.", 1, least=0, whole=True
            ),
            number(
                "INCLINATION", "Main field inclination (°)", main, _ANGLES[0], least=-90, most=90
            ),
            number(
                "DECLINATION", "Main field declination (°)", main, _ANGLES[1], least=-360, most=360
            ),
            explained(
                date_parameter(),
                "A year or a date. With both angles left at their defaults, the main field is then "
                "that of IGRF-14 at the survey's place, 3° E 45° N. Modelling needs a date.",
            ),
            explained(
                QgsProcessingParameterRasterDestination("OUTPUT", "Synthetic anomaly"),
                "The anomaly, in mGal or nT.",
            ),
            _by_default(
                sink("LINES", "Synthetic lines", "Lines across the bodies.", LINES, optional=True)
            ),
            _by_default(
                sink("TRUTH", "True sources", "The bodies under each line.", POINTS, optional=True)
            ),
        ]

    def compute(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        values, crs = Values(self, parameters, context), QgsCoordinateReferenceSystem(_CRS)
        field = _field(values, Frame(crs, context.transformContext()))
        survey = synthetic.make_survey(
            field, values.optional_number("NOISE"), int(values.number("SEED"))
        )

        corner, cell = _on_map(survey.corner), _SCALE * survey.cell
        geotransform = (corner.real, cell, 0, corner.imag, 0, -cell)
        rows, columns = survey.values.shape
        path = write_strips(
            self.parameterAsOutputLayer(parameters, "OUTPUT", context),
            RasterLayout([f"Anomaly ({field.unit})"], rows, columns, geotransform, crs),
            [(0, 0, survey.values)],
        )
        kinds, named = QgsWkbTypes.Type, [Column("name", "Line", str)]
        lines = Output(self, parameters, context, named, kinds.LineString, crs, "LINES")
        for line in survey.lines:
            ends = np.array([_on_map(line.start), _on_map(line.end)])
            lines.add(line_geometry(ends), {"name": line.name})
        results = {"OUTPUT": path, "LINES": lines.finish()}

        truth = Output(self, parameters, context, SOURCE_COLUMNS, kinds.PointZ, crs, "TRUTH")
        for line in survey.lines:
            for source in line.sources:
                place = _on_map(line.start + source.distance)
                attributes = source_attributes(
                    source, line.name, "truth", place, 0.0, -source.depth
                )
                truth.add(QgsGeometry(QgsPoint(place.real, place.imag, -source.depth)), attributes)
        return {**results, "TRUTH": truth.finish()}


def _field(values: Values, frame: Frame) -> Field:
    angles = values.number("INCLINATION"), values.number("DECLINATION")
    field = read_field(values)
    if values.choice("FIELD_TYPE") != REDUCED_TO_POLE:
        field = replace(field, main=Direction(*angles))
    if (dated := read_date(values)) is None:
        return field
    if angles == _ANGLES:  # a dialog passes its defaults as if the user had given them
        dated = replace(dated, inclination=None, declination=None)
    return dated.field_at(field, complex(frame.to_degrees(np.array([_CENTRE]))[0]), 0.0)[0]


def _on_map(ground: complex) -> complex:
    return _CENTRE + _SCALE * ground


def _by_default(output: Parameter) -> Parameter:
    output.setCreateByDefault(True)
    return output
