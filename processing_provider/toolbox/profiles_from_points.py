"""Flight-line or station points to lines that carry their data."""

from __future__ import annotations

from typing import Any, ClassVar

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
)

from ...algorithms.errors import PlumblineError
from ..framework.base import Algorithm, Parameters, Style
from ..framework.parameters import POINTS, Parameter, Values, explained
from ..importing.points import read_points
from ..importing.traverses import profiles_output, style_profiles, write_traverses
from ..inputs.attributes import column_of
from ..inputs.lines import Frame

_FIELDS = ("VALUE_FIELD", "LINE_FIELD", "ORDER_FIELD", "ELEVATION_FIELD")


class ProfilesFromPoints(Algorithm):
    title = "Profiles from points"
    group_id = "data"
    help = (
        "Joins the readings of flight lines or ground traverses into lines that carry their data. "
        "Give the result to any estimator, with no raster: readings hold finer detail than a grid."
        "<p>Each vertex is a reading, with its value as M and the sensor's elevation as Z. Rows "
        "may be in any order. Missing readings are left out, readings at one position are "
        "averaged, and a line is broken at a gap of over ten readings. Positions that zigzag are "
        "moved sideways onto the mean course, as the extra length would make depths too great.</p>"
    )
    styles: ClassVar[dict[str, Style]] = {"OUTPUT": style_profiles}

    def define(self) -> list[Parameter]:
        def field(name: str, label: str, help: str, optional: bool = True) -> Parameter:
            chooser = QgsProcessingParameterField(name, label, None, "POINTS", optional=optional)
            return explained(chooser, help)

        return [
            explained(
                QgsProcessingParameterFeatureSource("POINTS", "Readings", [POINTS]),
                "A point for each reading, in any CRS.",
            ),
            field(
                "VALUE_FIELD",
                "Field with the anomaly",
                "Bouguer gravity in mGal or total field in nT. NULL and −99999 mean no data.",
                optional=False,
            ),
            field(
                "LINE_FIELD",
                "Field that names each line",
                "The flight line or traverse of each reading. Without it, each unbroken stretch "
                "of points becomes a numbered line.",
            ),
            field(
                "ORDER_FIELD",
                "Field that orders the readings",
                "A fiducial, time or station number. Without it the order comes from the "
                "positions, which serves unless a line crosses or retraces itself.",
            ),
            field(
                "ELEVATION_FIELD",
                "Field with the sensor's elevation (m)",
                "The elevation above sea level, and not the radar height above ground. Without "
                "it, the points' own Z is used if they have one. Otherwise the lines get no Z, "
                "and the estimators put the sensor at their DEM plus their sensor height.",
            ),
            profiles_output(),
        ]

    def compute(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        values = Values(self, parameters, context)
        points = values.source("POINTS")
        frame = Frame(points.sourceCrs(), context.transformContext(), "The point layer")
        if not values.text("VALUE_FIELD"):
            raise PlumblineError("VALUE_FIELD is empty. Choose the field that holds the anomaly.")
        columns = [column_of(points.fields(), values.text(name), name) for name in _FIELDS]
        readings = read_points(points, columns, feedback)
        return write_traverses(readings, frame, self, parameters, context, feedback)
