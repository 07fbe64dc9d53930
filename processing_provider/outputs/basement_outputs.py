"""The basement as a raster, and as points along lines."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
from qgis.core import QgsGeometry, QgsPoint

from ...algorithms.basement.depth_map import Progress
from ...algorithms.runtime.cancelling import checkpoint
from ..inputs.area import cells_within
from ..inputs.coordinates import Reprojection
from ..inputs.ground_grid import GroundGrid, raster_window, smoothly
from ..inputs.lines import Frame
from ..inputs.raster import Raster
from ..inputs.sampling import Section
from .rasters.output_grid import DEPTH_BANDS, Extent, OutputGrid
from .rasters.strip_writer import write_strips
from .schema import Row

_ELEVATION_BAND = "Elevation of the basement (m)"
_SAMPLES_PER_POINT = 4  # by default; the depths change more slowly than magnetic data
_POINT_FIELDS = ("distance", "depth", "depth_sd", "regional", "residual", "elevation")


def output_grid(
    data: GroundGrid, raster: Raster | None, area: np.ndarray | None, cell: float
) -> OutputGrid:
    """Over the data, or the points `area`. With no `cell`, a north-up raster lends its own."""
    if raster is None:
        return Extent.around(data.flat_map, data.border, data.cell / 2).grid(cell or data.cell)
    top, left, rows, columns = window = raster_window(raster, area)
    corner = complex(raster.place(top - 0.5, left - 0.5))
    right, down = (raster.place(*step) - raster.place(0, 0) for step in ((0, 1), (1, 0)))
    if not cell and right.real > 0 > down.imag and not right.imag and not down.real:
        width = (raster.place(0, raster.columns) - raster.place(0, 0)).real / raster.columns
        height = (raster.place(0, 0) - raster.place(raster.rows, 0)).imag / raster.rows
        return OutputGrid(data.cell, corner, float(width), float(height), rows, columns)
    extent = Extent.around(data.flat_map, raster.border(*window), data.cell / 2)
    return extent.grid(cell or data.cell)


def write_basement(
    path: str,
    grid: OutputGrid,
    data: GroundGrid,
    depths_at: Callable[[np.ndarray], np.ndarray],
    area: QgsGeometry | None,
    dem: Raster | None,
    progress: Progress,
) -> tuple[int, int]:
    """Returns the cells that have a depth, and those of them that have no elevation."""
    frame, counts = data.flat_map.frame, [0, 0]
    to_dem = Reprojection(frame.crs, dem.crs if dem else frame.crs, frame.context)

    def strips() -> Iterator[tuple[int, int, np.ndarray]]:
        for row, column, tile in grid.tiles(progress):
            xy = tile.centres
            bands = depths_at(smoothly(data.cells, xy))
            if area is not None:
                bands[:, ~cells_within(area, tile.geotransform, xy.shape)] = np.nan
            counts[0] += np.count_nonzero(mapped := np.isfinite(bands[0]))
            if dem:
                bands = np.array([*bands, dem.sample(smoothly(to_dem, xy)) - bands[0]])
                counts[1] += np.count_nonzero(mapped & np.isnan(bands[2]))
            yield row, column, bands

    names = [*DEPTH_BANDS, *[_ELEVATION_BAND] * bool(dem)]
    write_strips(path, grid.layout(names, frame.crs), strips())
    return counts[0], counts[1]


def write_gravity(
    path: str,
    name: str,
    grid: OutputGrid,
    frame: Frame,
    values_at: Callable[[np.ndarray], np.ndarray],
    area: QgsGeometry | None,
) -> str:
    """One band of mGal, from its values at a grid of points in the frame's CRS."""

    def strips() -> Iterator[tuple[int, int, np.ndarray]]:
        for row, column, tile in grid.tiles(lambda _: None):
            values = values_at(tile.centres)
            if area is not None:
                values[~cells_within(area, tile.geotransform, values.shape)] = np.nan
            yield row, column, values[None]

    return write_strips(path, replace(grid.layout([name], frame.crs), units=["mGal"]), strips())


def point_distances(section: Section, spacing: float) -> np.ndarray:
    """Even steps along a stretch of line, from end to end."""
    profile = section.profile
    usual = profile.step * (_SAMPLES_PER_POINT if profile.field.magnetic else 1)
    steps = profile.length / max(spacing or usual, profile.step)
    return np.linspace(profile.start, profile.end, max(round(steps), 1) + 1)


def station_distances(section: Section) -> np.ndarray:
    """Every station of a stretch of line, and the samples that lie in gaps between them."""
    profile, stations = section.profile, section.track.vertex_distance
    inside = (
        np.abs(stations - (profile.start + profile.end) / 2) < (profile.length + profile.step) / 2
    )
    return np.unique(np.append(stations[inside], profile.x[profile.bridged]))


def point_rows(
    name: str, section: Section, distance: np.ndarray, values: np.ndarray
) -> Iterator[Row]:
    """`values` are rows of depth, deviation, regional and residual. No-data gets no point."""
    checkpoint()
    elevation = np.interp(distance, section.profile.x, section.profile.ground) - values[0]
    table, places = np.vstack([distance, values, elevation]).T, section.track.on_map(distance)
    for index in np.flatnonzero(np.isfinite(values[0])):
        xy, attributes = places[index], dict(zip(_POINT_FIELDS, table[index]), line_id=name)
        yield QgsGeometry(QgsPoint(xy.real, xy.imag, elevation[index])), attributes
