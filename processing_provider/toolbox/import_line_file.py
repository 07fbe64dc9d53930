"""A text file of readings to lines that carry their data."""

from __future__ import annotations

from typing import Any, ClassVar

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingParameterPoint,
    QgsProcessingParameterString,
)

from ...algorithms.errors import PlumblineError
from ...algorithms.readers.line_file import read_line_file
from ...algorithms.readers.tables.chooser import NO_COLUMN
from ...algorithms.readers.tables.columns import Wanted
from ...algorithms.readers.tables.fixed_widths import parse_widths
from ...algorithms.readers.tables.table import Table
from ...algorithms.readers.units import chosen_unit
from ..framework.base import Algorithm, Parameters, Style
from ..framework.import_parameters import (
    column_parameter,
    crs_parameter,
    decimal_parameter,
    file_parameter,
    log_table,
    read_crs,
    read_decimal,
    read_input,
    units_parameter,
)
from ..framework.parameters import Parameter, Values, explained, number
from ..importing.placing import lay_out, table_crs
from ..importing.traverses import profiles_output, style_profiles, write_traverses
from ..inputs.lines import Frame

_COLUMNS = {
    "X_FIELD": ("X column", "The easting or longitude."),
    "Y_FIELD": ("Y column", "The northing or latitude."),
    "VALUE_FIELD": ("Anomaly column", "Bouguer gravity or the total field."),
    "LINE_FIELD": ("Line column", "The name of each reading's line. XYZ files need none."),
    "ELEVATION_FIELD": (
        "Sensor elevation column",
        "Above sea level: not the radar height above ground. "
        f"Write “{NO_COLUMN}” to leave elevations out.",
    ),
}
_RARE_COLUMNS = {
    "CLEARANCE_FIELD": (
        "Height above ground column",
        "The radar or laser height, kept for each reading in place of the estimators' HEIGHT. With "
        "no elevations and no DEM, the flight is taken as level.",
    ),
    "SENSOR_FIELD": ("Sensor column", "Needed where the rows of several sensors are mixed."),
    "DISTANCE_FIELD": (
        "Distance column",
        "For one traverse with no coordinates. START and AZIMUTH then place it.",
    ),
    "ORDER_FIELD": (
        "Order column",
        "A fiducial or a time, if the rows are not in the order in which they were recorded.",
    ),
}


class ImportLineFile(Algorithm):
    title = "Import line file (CSV, XYZ, ASEG-GDF2)"
    group_id = "data"
    help = (
        "Reads flight lines or traverses from a text file, as lines that carry their data. "
        "Give the result to any estimator, with no raster."
        "<p>It reads CSV, Geosoft XYZ, ASEG-GDF2 (keep the .dfn beside the .dat), UBC observations "
        "and MGD77. The encoding, the separator, units and columns with usual names are found by "
        "themselves and checked against the values; where two readings are plausible, it asks. "
        "The log says which columns were used, and counts every row that is left out. The readings "
        "are then joined as in <i>Profiles from points</i>.</p>"
    )
    styles: ClassVar[dict[str, Style]] = {"OUTPUT": style_profiles}

    def define(self) -> list[Parameter]:
        def columns(table: dict[str, tuple[str, str]]) -> list[Parameter]:
            return [column_parameter(name, *texts) for name, texts in table.items()]

        return [
            file_parameter(
                "Line file",
                "A text file with a row for each reading.",
                "Line files (*.csv *.xyz *.txt *.dat *.tsv *.obs *.mag *.grv *.m77t *.mgd77 "
                "*.CSV *.XYZ *.TXT *.DAT)",
            ),
            crs_parameter(
                "The CRS of the X and Y columns. Leave it empty if the file names it, or has "
                "longitude and latitude in WGS 84."
            ),
            *columns(_COLUMNS),
            *columns(_RARE_COLUMNS),
            explained(
                QgsProcessingParameterPoint("START", "Start of the traverse", optional=True),
                "For a traverse with no coordinates: the point at which its distance is 0.",
            ),
            number(
                "AZIMUTH",
                "Direction of the traverse (°)",
                "For a traverse with no coordinates: clockwise from true north.",
                least=-360,
                most=360,
            ),
            units_parameter(advanced=True),
            explained(
                QgsProcessingParameterString("WIDTHS", "Widths of the columns", optional=True),
                "Only if the numbers touch: each column's count of characters, such as 6,11,11,9, "
                "or a Fortran format such as I6,2F11.2,F9.2.",
                advanced=True,
            ),
            decimal_parameter(),
            explained(
                QgsProcessingParameterString("ENCODING", "Code page", "cp1252", optional=True),
                "For the names in a file that is not Unicode: cp1252 is Western European, cp1250 "
                "Central European and cp1251 Cyrillic.",
                advanced=True,
            ),
            profiles_output(),
        ]

    def load(self, parameters: Parameters, context: QgsProcessingContext) -> None:
        self._crs = self._start_crs = read_crs(self, parameters, context)
        self._start = None
        if not Values(self, parameters, context).given("START"):
            return
        if self._crs is None:
            # In a context of its own, or a point with no CRS would be given the project's.
            own = self.parameterAsPointCrs(parameters, "START", QgsProcessingContext())
            self._start_crs = own if own.isValid() else None
        if self._start_crs is not None:
            point = self.parameterAsPoint(parameters, "START", context, self._start_crs)
            self._start = complex(point.x(), point.y())

    def compute(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        values = Values(self, parameters, context)
        widths = values.text("WIDTHS").strip()
        table = read_line_file(
            read_input(self, parameters, context),
            Wanted(*map(values.text, (*_COLUMNS, *_RARE_COLUMNS))),
            geographic=None if self._crs is None else self._crs.isGeographic(),
            decimal=read_decimal(values),
            code_page=_code_page(values.text("ENCODING").strip() or "cp1252"),
            widths=parse_widths(widths) if widths else (),
            unit=chosen_unit(values.text("UNITS")),
            progress=lambda share: feedback.setProgress(50 * share),
        )
        log_table(table, feedback)
        if "distance" in table.used:
            frame = self._laid_out(table, values, context)
        else:
            if (crs := table_crs(table, self._crs, feedback.pushInfo, self.warn)) is None:
                columns = f"“{table.used['x']}” and “{table.used['y']}”"
                raise PlumblineError(f"The file does not say which CRS {columns} are in. Set CRS.")
            if values.given("START") or values.given("AZIMUTH"):
                self.warn(
                    "START and AZIMUTH are ignored, as the file has coordinates. To use them, set "
                    "DISTANCE_FIELD."
                )
            frame = Frame(crs, context.transformContext())
        return write_traverses(table.readings, frame, self, parameters, context, feedback)

    def _laid_out(self, table: Table, values: Values, context: QgsProcessingContext) -> Frame:
        if not (values.given("START") and values.given("AZIMUTH")):
            raise PlumblineError(
                f"The file has distances, in “{table.used['distance']}”, and no coordinates. Set "
                "START to the point where the distance is 0, and AZIMUTH to the traverse's "
                "direction. If the distances are in another column, set DISTANCE_FIELD; if there "
                "are coordinates, set X_FIELD and Y_FIELD."
            )
        if self._start is None or self._start_crs is None:
            raise PlumblineError("START has no CRS. Set CRS, or write it as “x,y [EPSG:32754]”.")
        frame = Frame(self._start_crs, context.transformContext(), "START")
        lay_out(table, frame, self._start, values.number("AZIMUTH"), self.warn)
        return frame


def _code_page(name: str) -> str:
    try:
        keeps_digits = b"1,2".decode(name, "replace") == "1,2"
    except (LookupError, ValueError):
        keeps_digits = False
    if not keeps_digits:
        raise PlumblineError(
            f"ENCODING “{name}” is not a code page. Use a name such as cp1252; Unicode files are "
            "recognised by themselves."
        )
    return name
