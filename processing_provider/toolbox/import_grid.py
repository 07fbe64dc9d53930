"""A grid of any format to a GeoTIFF in mGal or nT."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any, ClassVar

from qgis.core import QgsProcessingContext, QgsProcessingFeedback

from ...algorithms.readers.grid_formats import GEOSOFT, ICGEM, grid_format
from ...algorithms.readers.labels import Label
from ...algorithms.readers.netcdf import read_old_gmt
from ...algorithms.readers.tables.columns import Wanted
from ...algorithms.readers.tables.table import Options
from ...algorithms.readers.text_grid import read_nodes
from ...algorithms.readers.units import Quantity, chosen_unit
from ..framework.base import Algorithm, Parameters, Style
from ..framework.import_parameters import (
    column_parameter,
    crs_parameter,
    decimal_parameter,
    file_parameter,
    grid_output,
    log_table,
    name_layer,
    read_crs,
    read_decimal,
    read_input,
    units_parameter,
)
from ..framework.parameters import Parameter, Values
from ..importing.gdal_grid import gdal_grid, gdal_reads
from ..importing.grids import (
    GridFile,
    geosoft_grid,
    gmt_grid,
    in_standard_units,
    table_grid,
    write_grid,
)
from ..importing.placing import table_crs
from ..outputs.styling.styles import style_anomaly

_COLUMNS = {
    "X_FIELD": ("X column", "For a grid saved as a table: its easting or longitude."),
    "Y_FIELD": ("Y column", "For a grid saved as a table: its northing or latitude."),
    "VALUE_FIELD": ("Band, variable or column", "Needed only if the file holds several."),
}


class ImportGrid(Algorithm):
    title = "Import grid"
    group_id = "data"
    help = (
        "Converts a gravity or magnetic grid of any format to a GeoTIFF in mGal or nT. "
        "<p>It reads Geosoft and ICGEM grids, tables with a row for each node, and all that GDAL "
        "reads: ER Mapper, Surfer, GXF, netCDF and many more. No value is resampled. Use it to "
        "give a grid the CRS or the unit that its file leaves out. Keep any files of the same name "
        "beside the grid.</p>"
    )
    styles: ClassVar[dict[str, Style]] = {"OUTPUT": style_anomaly}

    def define(self) -> list[Parameter]:
        return [
            file_parameter(
                "Grid",
                "The grid's file, or its header if it has one.",
                "Grids (*.grd *.ers *.gxf *.nc *.tif *.asc *.gdf *.xyz *.csv *.GRD *.ERS *.XYZ)",
            ),
            crs_parameter(
                "Leave it empty to take it from the file. It does not reproject the grid."
            ),
            units_parameter(),
            *(column_parameter(name, *texts, advanced=True) for name, texts in _COLUMNS.items()),
            decimal_parameter(),
            grid_output(),
        ]

    def compute(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        path = read_input(self, parameters, context)
        grid = self._read(path, parameters, context)
        labels = [_named(label, path) for label in grid.labels]
        for label in labels:
            self._comment_on(label)
        output = self.parameterAsOutputLayer(parameters, "OUTPUT", context)
        name_layer(output, path.stem, context)
        return {"OUTPUT": write_grid(output, replace(grid, labels=labels), feedback)}

    def _read(self, path: Path, parameters: Parameters, context: QgsProcessingContext) -> GridFile:
        values, feedback = Values(self, parameters, context), self._feedback
        crs, unit = read_crs(self, parameters, context), chosen_unit(values.text("UNITS"))
        if (header := path.with_name(f"{path.name}.ers")).is_file():
            path = header
        kind = grid_format(path)
        if old := read_old_gmt(path):
            grid = gmt_grid(old, path, crs, feedback)
        elif kind != ICGEM and (gdal_reads(path) or kind not in (None, GEOSOFT)):
            grid = gdal_grid(path, values.text("VALUE_FIELD"), crs, unit, feedback)
        elif kind == GEOSOFT:
            grid = geosoft_grid(path, crs, feedback)
        else:
            geographic = None if crs is None else crs.isGeographic()
            table = read_nodes(
                path,
                Wanted(*map(values.text, _COLUMNS)),
                Options(geographic, read_decimal(values), unit=unit),
                lambda share: feedback.setProgress(100 * share),
            )
            log_table(table, feedback)
            return table_grid(table, table_crs(table, crs, feedback.pushInfo, self.warn), feedback)
        return in_standard_units(grid, unit, feedback)

    def _comment_on(self, label: Label) -> None:
        if label.derivative:
            self.warn(
                f"“{label.name}” is a derivative. The estimators need the anomaly itself, and rate "
                "nothing in this grid good."
            )
        elif label.unit is None:
            self._feedback.pushInfo(
                f"“{label.name}” states no unit, and is taken as mGal or nT. If it is in another, "
                "such as µm/s², set UNITS."
            )
        elif label.kind is Quantity.LENGTH:
            self.warn(f"“{label.name}” is in metres: it can serve as a DEM, but is no anomaly.")


def _named(label: Label, path: Path) -> Label:
    """A column called Z, or only by its unit, says less than the file's name does."""
    if label.name.partition("(")[0].strip().casefold() in ("", "z", "value"):
        return Label(path.stem, label.unit).converted
    return label
