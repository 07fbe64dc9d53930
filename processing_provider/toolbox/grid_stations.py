"""Scattered stations to a smooth raster."""

from __future__ import annotations

from pathlib import Path
from typing import Any, ClassVar

import numpy as np
from qgis.core import (
    QgsGeometry,
    QgsPoint,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingMultiStepFeedback,
    QgsProcessingOutputNumber,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterRasterDestination,
    QgsWkbTypes,
)

from ...algorithms.errors import PlumblineError
from ...algorithms.readers.units import chosen_unit
from ...algorithms.stations.gridding import StationField
from ...algorithms.stations.survey import require_station_count
from ..framework.base import Algorithm, Parameters, Style
from ..framework.import_parameters import units_parameter
from ..framework.parameters import POINTS, Parameter, Values, explained, number, sink
from ..importing.points import read_points
from ..importing.stations import Stations, write_station_grid
from ..inputs.attributes import as_text, column_of
from ..inputs.lines import Frame, features_of
from ..inputs.wells import listed
from ..outputs.output import Column, Output, require_writable
from ..outputs.styling.styles import style_anomaly

COLUMNS = (
    Column("station", "Station", str),
    Column("value", "Value (mGal or nT)"),
    Column("misfit", "Value less its prediction from the others"),
)
_WORST = 10  # stations in the log
_BLUNDER = 5.0  # times the RMS misfit
_NOTABLE = 0.02  # share of the values' range; a smaller misfit makes no source that matters


class GridStations(Algorithm):
    title = "Grid stations"
    group_id = "data"
    help = (
        "Makes a smooth raster from scattered gravity or magnetic stations. "
        "<p>It uses a spline that suits potential fields, and chooses its smoothness and the cell "
        "size from the data, so it leaves no bull's-eyes or facets that would become false "
        "sources. Cells far from every station are no-data.</p>"
        "<p>The log says how well each station is predicted from the others, and lists the worst: "
        "check those. The raster records the stations' spacing, which the estimators allow for.</p>"
    )
    styles: ClassVar[dict[str, Style]] = {"OUTPUT": style_anomaly}

    def define(self) -> list[Parameter]:
        def field(name: str, label: str, optional: bool) -> Parameter:
            return QgsProcessingParameterField(name, label, None, "POINTS", optional=optional)

        return [
            explained(
                QgsProcessingParameterFeatureSource("POINTS", "Stations", [POINTS]),
                "A point for each reading, in any CRS.",
            ),
            explained(
                field("VALUE_FIELD", "Field with the anomaly", False),
                "Bouguer gravity or the total field. NULL and −99999 mean no data.",
            ),
            explained(
                field("ID_FIELD", "Field that names each station", True),
                "For the log and the misfits. Without it, the feature id is used.",
            ),
            number(
                "CELL_SIZE",
                "Cell size (m; 0 = from the stations)",
                "In ground metres, whatever the CRS. The default is a quarter of their spacing.",
                0.0,
                least=0,
                most=1e6,
            ),
            number(
                "MAX_DISTANCE",
                "Maximum distance from a station (m; 0 = from the stations)",
                "Cells that are farther are no-data. The default is 2 to 3 local spacings.",
                0.0,
                least=0,
                most=1e6,
                advanced=True,
            ),
            units_parameter(advanced=True),
            explained(
                QgsProcessingParameterRasterDestination("OUTPUT", "Gridded stations"),
                "The anomaly in mGal or nT, in the stations' CRS.",
            ),
            sink(
                "OUTPUT_POINTS",
                "Misfits",
                "Each station with its value less its prediction from the others.",
                POINTS,
                optional=True,
            ),
        ]

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        super().initAlgorithm(configuration)
        self.addOutput(QgsProcessingOutputNumber("MISFIT", "RMS of the cross-validated misfit"))
        self.addOutput(QgsProcessingOutputNumber("SPACING", "Spacing of the stations (m)"))

    def compute(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        values = Values(self, parameters, context)
        points, farthest = values.source("POINTS"), values.number("MAX_DISTANCE")
        frame = Frame(points.sourceCrs(), context.transformContext(), "The point layer")
        if not values.text("VALUE_FIELD"):
            raise PlumblineError("VALUE_FIELD is empty. Choose the field that holds the anomaly.")
        value, name = (
            column_of(points.fields(), values.text(n), n) for n in ("VALUE_FIELD", "ID_FIELD")
        )
        require_station_count(points.featureCount())
        path = self.parameterAsOutputLayer(parameters, "OUTPUT", context)
        require_writable(Path(path))
        kind = QgsWkbTypes.Type.Point
        output = Output(self, parameters, context, COLUMNS, kind, frame.crs, "OUTPUT_POINTS")

        steps = QgsProcessingMultiStepFeedback(3, feedback)
        readings = read_points(
            points, [value, -1, -1, -1], steps, chosen_unit(values.text("UNITS")), heights=False
        )
        names = [
            as_text(f[name]) or str(f.id()) if name >= 0 else str(f.id())
            for f in features_of(points)
        ]
        stations = Stations.of(readings, names, frame, self.warn)
        grid = stations.grid(values.number("CELL_SIZE"), farthest, self.warn)
        steps.setCurrentStep(1)
        field = StationField(
            stations.survey, farthest, lambda share: steps.setProgress(100 * share)
        )
        steps.setCurrentStep(2)
        write_station_grid(path, stations, field, grid, farthest, steps)

        # A repeated reading is judged by its own value, so that one blunder among them shows.
        survey = stations.survey
        misfits = stations.values - (survey.values - field.misfits)[survey.station]
        rms = float(np.sqrt(np.mean(field.misfits**2)))
        self._report(stations, misfits, rms, grid.cell)
        for row in np.flatnonzero(survey.station >= 0) if values.given("OUTPUT_POINTS") else ():
            xy, own = stations.xy[row], (stations.names[row], stations.values[row], misfits[row])
            output.add(
                QgsGeometry(QgsPoint(xy.real, xy.imag)),
                dict(zip(("station", "value", "misfit"), own)),
            )
        numbers = {"MISFIT": rms, "SPACING": survey.spacing}
        return {"OUTPUT": path, "OUTPUT_POINTS": output.finish(), **numbers}

    def _report(self, stations: Stations, misfits: np.ndarray, rms: float, cell: float) -> None:
        survey, unit = stations.survey, stations.label.unit
        sizes, named = np.abs(misfits) * (survey.station >= 0), f" {unit.standard}" if unit else ""
        self._feedback.pushInfo(
            f"Stations: {len(survey.places):,}, about {survey.spacing:,.0f} m apart, in cells of "
            f"{cell:,g} m. Cross-validated misfit, with each left out in turn: RMS "
            f"{rms:.3g}{named}, median {np.median(sizes[survey.station >= 0]):.3g}{named}."
        )
        worst = [row for row in np.argsort(-sizes)[:_WORST] if sizes[row]]
        for row in worst:
            xy, value = stations.xy[row], stations.values[row]
            self._feedback.pushInfo(
                f"Worst stations: “{stations.names[row]}” at {xy.real:.8g}, {xy.imag:.8g} has "
                f"{value:.6g}, and {value - misfits[row]:.6g} is predicted."
            )
        blunders = sizes > max(_BLUNDER * rms, _NOTABLE * np.ptp(survey.values))
        largest = np.zeros(len(survey.places))
        np.maximum.at(largest, survey.station, sizes)
        blunders &= survey.is_worst_nearby(largest)[survey.station]
        if blunders.any():
            order = np.argsort(-sizes)
            self.warn(
                f"Stations that disagree with their neighbours ({blunders.sum():,}): "
                f"{listed([stations.names[row] for row in order], blunders[order])}. Each may be a "
                "blunder, or a small body that only it has met. Check them, as each makes a source."
            )
