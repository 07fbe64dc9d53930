"""Stations on a flat map in ground metres, and the raster that is made of them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from osgeo import gdal
from qgis.core import QgsProcessingFeedback

from ...algorithms.errors import PlumblineError
from ...algorithms.mapping.plane import round_length
from ...algorithms.readers.labels import Label
from ...algorithms.readers.readings import Readings
from ...algorithms.stations.gridding import StationField
from ...algorithms.stations.survey import Survey, make_survey
from ..inputs.flat_map import FlatMap, middle_of, on_earth, require_regional
from ..inputs.ground_grid import smoothly
from ..inputs.lines import Frame
from ..inputs.stated.band import STATION_SPACING
from ..inputs.wells import listed
from ..outputs.rasters.output_grid import Extent, OutputGrid
from ..outputs.rasters.strip_writer import write_strips
from .placing import Log

_CELLS_TO_SPACING = 4  # a cubic through them then follows the spline closely
_USUAL_CELLS = 16_000_000  # at most, unless the user asks for more
_MUCH_NODATA = 0.25  # share of the ground between the stations
_SINGLE_PRECISION = 1e3  # level over range, beyond which single precision would leave steps


@dataclass(frozen=True, eq=False)
class Stations:
    """An entry for each reading that has a place and a value."""

    names: list[str]
    xy: np.ndarray
    values: np.ndarray
    label: Label
    flat_map: FlatMap
    survey: Survey

    @classmethod
    def of(cls, readings: Readings, names: Sequence[str], frame: Frame, warn: Log) -> Stations:
        readings.clear_nodata()
        for warning in readings.warnings:
            warn(warning)
        xy = np.column_stack([readings.x, readings.y]).view(complex)[:, 0]
        degrees = on_earth(frame, xy)
        if np.isfinite(xy).any() and not np.isfinite(degrees).any():
            raise PlumblineError("The stations are not on the Earth in their CRS. Check the CRS.")
        usable = np.isfinite(degrees) & np.isfinite(readings.values)
        if not usable.all():
            warn(
                f"Stations with no position or value are left out ({(~usable).sum():,}): "
                f"{listed(names, ~usable)}."
            )
        names = [name for name, used in zip(names, usable) if used]
        flat_map = FlatMap(frame, middle_of(degrees[usable]) if names else 0j)
        survey = make_survey(flat_map.places(degrees[usable]), readings.values[usable])
        if (strays := survey.station < 0).any():
            warn(
                f"Stations far from all others are left out ({strays.sum():,}): "
                f"{listed(names, strays)}. Check their coordinates."
            )
        if repeats := int((~strays).sum()) - len(survey.places):
            warn(f"Repeated readings at one place are averaged ({repeats:,}).")
        require_regional(survey.places, "The stations", "grid a part of them")
        label = readings.label.converted
        return cls(names, xy[usable], readings.values[usable], label, flat_map, survey)

    def grid(self, cell: float, farthest: float, warn: Log) -> OutputGrid:
        """0 chooses the `cell`. The grid ends half a spacing beyond the stations, or `farthest`."""
        spacing = self.survey.spacing
        extent = Extent.around(
            self.flat_map, self.xy[self.survey.station >= 0], farthest or spacing / 2
        )
        if cell > max(spacing, min(extent.span.real, extent.span.imag) / 2):
            raise PlumblineError(
                f"Cells of {cell:g} m are too large for stations {spacing:,.0f} m apart. Set "
                "CELL_SIZE to 0, or to about a quarter of that."
            )
        finest = np.sqrt(extent.span.real * extent.span.imag / _USUAL_CELLS)
        grid = extent.grid(cell or round_length(max(spacing / _CELLS_TO_SPACING, finest)))
        if grid.cell > spacing:
            warn(
                f"Cells of {grid.cell:g} m are coarser than the stations, {spacing:,.0f} m apart, "
                "so detail is lost. Lower CELL_SIZE, or grid a part of the stations."
            )
        if not farthest and (share := self.survey.nodata_share()) > _MUCH_NODATA:
            warn(
                f"{share:.0%} of the ground between the stations is far from them all, and is left "
                "empty. To fill it, set MAX_DISTANCE to over half the width of the gaps."
            )
        return grid


def write_station_grid(
    path: str,
    stations: Stations,
    field: StationField,
    grid: OutputGrid,
    farthest: float,
    feedback: QgsProcessingFeedback,
) -> None:
    flat_map, survey, label = stations.flat_map, stations.survey, stations.label

    def strips() -> Iterator[tuple[int, int, np.ndarray]]:
        for row, column, tile in grid.tiles(lambda share: feedback.setProgress(100 * share)):
            places = smoothly(
                lambda xy: flat_map.places(on_earth(flat_map.frame, xy)), tile.centres
            )
            values, near = np.full(places.shape, np.nan), np.isfinite(places)
            if near.any():
                near[near] = survey.covers(places[near], farthest)
                values[near] = field.at(places[near])
            yield row, column, values

    level = abs(survey.values.mean()) > _SINGLE_PRECISION * np.ptp(survey.values)
    layout = replace(
        grid.layout([label.name], flat_map.frame.crs),
        data_type=gdal.GDT_Float64 if level else gdal.GDT_Float32,
        units=[label.unit.name] if label.unit else [],
        metadata={STATION_SPACING: f"{survey.spacing:.4g}"},
    )
    write_strips(path, layout, strips())
