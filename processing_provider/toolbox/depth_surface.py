"""Sources to a depth raster."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any, ClassVar

import numpy as np
from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingParameterRasterDestination,
)

from ...algorithms.errors import PlumblineError
from ...algorithms.mapping.plane import round_length
from ...algorithms.mapping.surface import Surface
from ..framework.base import Algorithm, Parameters, Style
from ..framework.parameters import Parameter, Values, choice, explained, number
from ..inputs.flat_map import FlatMap, on_earth
from ..inputs.sources_for_maps import SourcesForMaps, quality_parameter, read_sources, sources_input
from ..outputs.rasters.output_grid import DEPTH_BANDS, Extent, OutputGrid
from ..outputs.rasters.strip_writer import write_strips
from ..outputs.styling.styles import style_cover

_LONGEST = 1_000_000  # metres
_USUAL_MOST_CELLS = 500_000  # by default, which keeps a run short
_LOOSE = 0.3  # uncertainty, as a share of the depth
_LEFT_OUT = {"Tops and centres": None, "Tops only": "centre", "Centres only": "top"}
_CELLS_PER_HOLE = 8  # by default; the surface has no finer detail
_COARSEST = 1.5  # reaches; a source can then lie out of reach of every cell's centre


class DepthSurface(Algorithm):
    title = "Depth surface"
    group_id = "survey"
    help = (
        "Interpolates the depths of trusted sources to a raster. "
        "<p>Precise sources count for more, and those far from the depth of their neighbours are "
        "left out. Band 1 is the depth below ground. Band 2 is its uncertainty, which grows where "
        "the sources disagree and with the distance from them. Cells far from any source are "
        "no-data.</p>"
        "<p>Use it for sources that you have chosen, such as the top of one dyke swarm. For the "
        "thickness of the cover, <i>Depth to basement</i> is faster and far more accurate.</p>"
    )
    styles: ClassVar[dict[str, Style]] = {"OUTPUT": style_cover}

    def define(self) -> list[Parameter]:
        return [
            sources_input(),
            number(
                "CELL_SIZE",
                "Cell size (m; 0 = from the sources)",
                "In ground metres, whatever the CRS. Small cells look smooth but add no detail.",
                0.0,
                least=0,
            ),
            number(
                "MAX_DISTANCE",
                "No data beyond this distance from a source (m; 0 = from the sources)",
                "At 0 it is a little over the usual distance across the gaps between them.",
                0.0,
                least=0,
            ),
            choice(
                "DEPTH_REF",
                "Depths to use",
                "Contacts, sheets and pipes give the depth to their top; cylinders and spheres "
                "that to their centre, which lies deeper. For the top of basement, use tops only.",
                list(_LEFT_OUT),
            ),
            quality_parameter(),
            explained(
                QgsProcessingParameterRasterDestination("OUTPUT", "Depth surface"),
                "Band 1 is the depth below ground and band 2 its standard deviation, in metres.",
            ),
        ]

    def compute(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        values = Values(self, parameters, context)
        for name in ("CELL_SIZE", "MAX_DISTANCE"):
            if values.number(name) > _LONGEST:
                raise PlumblineError(f"{name} passes the limit of {_LONGEST:,} m. Lower it.")
        layer = read_sources(values, context, feedback)
        if layer is None:
            raise PlumblineError(
                "There is no trusted source with a depth, so there is no surface. "
                "See the notes of the poor sources, or the selection."
            )
        rows = _chosen_rows(layer, values, feedback)
        table, cell = layer.table.take(rows), values.number("CELL_SIZE")
        surface = Surface(table.place, table.depth, table.depth_sd, values.number("MAX_DISTANCE"))
        if not values.number("MAX_DISTANCE"):
            surface.max_distance = max(surface.max_distance, cell)
        grid = _lay_grid(layer.flat_map, layer.xy[rows], surface, cell)
        feedback.pushInfo(
            f"Outliers left out: {surface.outliers.sum():,} of {len(table):,}. Cells: "
            f"{grid.cell:,.6g} m. No data beyond {surface.max_distance:,.6g} m from a source."
        )
        layout = grid.layout(DEPTH_BANDS, layer.flat_map.frame.crs)
        path = self.parameterAsOutputLayer(parameters, "OUTPUT", context)
        return {
            "OUTPUT": write_strips(path, layout, _tiles(grid, layer.flat_map, surface, feedback))
        }


def _chosen_rows(
    layer: SourcesForMaps, values: Values, feedback: QgsProcessingFeedback
) -> np.ndarray:
    left_out = list(_LEFT_OUT.values())[values.choice("DEPTH_REF")]
    rows = layer.chosen[layer.table.depth_ref[layer.chosen] != left_out]
    if not len(rows):
        raise PlumblineError(f"Every trusted depth is to a {left_out}. Change DEPTH_REF.")
    references = layer.table.depth_ref[rows]
    if (centres := (references == "centre").sum()) and (references == "top").any():
        feedback.pushWarning(
            f"The surface mixes depths to tops with {centres:,} to centres, which lie deeper. "
            "For the top of basement, set DEPTH_REF to tops only."
        )
    return rows


def _lay_grid(flat_map: FlatMap, xy: np.ndarray, surface: Surface, cell: float) -> OutputGrid:
    """A grid over the sources and as far around as the surface reaches."""
    reach = surface.max_distance
    extent = Extent.around(flat_map, xy, reach)
    roomy = math.sqrt(extent.span.real * extent.span.imag / _USUAL_MOST_CELLS)
    cell = cell or round_length(min(max(surface.hole / _CELLS_PER_HOLE, roomy), reach))
    grid = extent.grid(cell)
    if cell > _COARSEST * reach:
        raise PlumblineError(
            f"Cells of {cell:g} m would miss sources that reach only {reach:g} m. "
            "Lower CELL_SIZE, or raise MAX_DISTANCE."
        )
    return grid


def _tiles(
    grid: OutputGrid, flat_map: FlatMap, surface: Surface, feedback: QgsProcessingFeedback
) -> Iterator[tuple[int, int, np.ndarray]]:
    filled, loose = 0, 0
    for row, column, tile in grid.tiles(lambda share: feedback.setProgress(40 + 60 * share)):
        depth, error = bands = surface.at(flat_map.places(on_earth(flat_map.frame, tile.centres)))
        yield row, column, bands
        filled += np.isfinite(depth).sum()
        loose += (error > _LOOSE * np.abs(depth)).sum()
    if 2 * loose > filled:
        feedback.pushWarning(
            f"The uncertainty (band 2) is over {_LOOSE:.0%} of the depth on "
            f"{loose / filled:.0%} of the surface, as its sources are loose or disagree. "
            "Read it as a trend, and not as a depth to drill to."
        )
