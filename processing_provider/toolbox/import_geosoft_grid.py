"""A Geosoft binary grid to a GeoTIFF."""

from __future__ import annotations

from typing import Any, ClassVar

from qgis.core import QgsProcessingContext, QgsProcessingFeedback

from ..framework.base import Algorithm, Parameters, Style
from ..framework.import_parameters import (
    crs_parameter,
    file_parameter,
    grid_output,
    name_layer,
    read_crs,
    read_input,
)
from ..framework.parameters import Parameter
from ..importing.grids import geosoft_grid, write_grid
from ..outputs.styling.styles import style_anomaly


class ImportGeosoftGrid(Algorithm):
    title = "Import Geosoft grid"
    group_id = "data"
    help = (
        "Converts a Geosoft (Oasis montaj) binary grid, which QGIS cannot open, to a GeoTIFF. "
        "<p>Every encoding is read, compressed or not. No value is resampled: a rotated grid stays "
        "rotated. Keep the grid's .xml file beside it, as that names the CRS. <i>Import grid</i> "
        "does the same, and also takes a unit.</p>"
    )
    styles: ClassVar[dict[str, Style]] = {"OUTPUT": style_anomaly}

    def define(self) -> list[Parameter]:
        return [
            file_parameter("Geosoft grid", "The .grd file.", "Geosoft grids (*.grd *.GRD)"),
            crs_parameter("Leave it empty to take it from the .xml file beside the grid."),
            grid_output(),
        ]

    def compute(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        path = read_input(self, parameters, context)
        grid = geosoft_grid(path, read_crs(self, parameters, context), feedback)
        output = self.parameterAsOutputLayer(parameters, "OUTPUT", context)
        name_layer(output, path.stem, context)
        return {"OUTPUT": write_grid(output, grid, feedback)}
