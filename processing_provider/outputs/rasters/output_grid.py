"""The cells of a raster that is to be written: north up, in the data's CRS."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem

from ....algorithms.errors import PlumblineError
from ....algorithms.runtime.cancelling import checkpoint
from ...inputs.coordinates import ground_steps
from ...inputs.flat_map import FlatMap
from .strip_writer import TILE, RasterLayout

DEPTH_BANDS = ("Depth below ground (m)", "Depth error, 1 SD (m)")
MAX_CELLS = 100_000_000  # bounds a run's time and the file's size
_NEARLY_SQUARE = 0.01  # difference of the sides, as from a projection's scale


@dataclass(frozen=True)
class OutputGrid:
    cell: float  # in ground metres; the rest is in the CRS
    corner: complex
    width: float
    height: float
    rows: int
    columns: int

    @property
    def geotransform(self) -> tuple[float, ...]:
        return self.corner.real, self.width, 0, self.corner.imag, 0, -self.height

    @property
    def centres(self) -> np.ndarray:
        return self.place(np.arange(self.rows)[:, None], np.arange(self.columns))

    def place(self, row: np.ndarray | float, column: np.ndarray | float) -> np.ndarray:
        """The points `x + i y` of fractional cells; (0, 0) is the centre of the first."""
        return self.corner + np.add(column, 0.5) * self.width - 1j * np.add(row, 0.5) * self.height

    def layout(self, bands: Sequence[str], crs: QgsCoordinateReferenceSystem) -> RasterLayout:
        return RasterLayout(bands, self.rows, self.columns, self.geotransform, crs)

    def tiles(self, progress: Callable[[float], None]) -> Iterator[tuple[int, int, OutputGrid]]:
        """Each with its first row and column."""
        done, side = 0, 2 * TILE
        for row in range(0, self.rows, side):
            for column in range(0, self.columns, side):
                checkpoint()
                rows, columns = min(side, self.rows - row), min(side, self.columns - column)
                corner = complex(self.place(row - 0.5, column - 0.5))
                yield row, column, replace(self, corner=corner, rows=rows, columns=columns)
                done += rows * columns
                progress(done / (self.rows * self.columns))


@dataclass(frozen=True)
class Extent:
    """A rectangle in a CRS, to be cut into cells that are square on the ground."""

    middle: complex
    span: complex  # in ground metres
    across: float  # ground metres to a unit of x
    up: float
    geographic: bool

    @classmethod
    def around(cls, flat_map: FlatMap, xy: np.ndarray, margin: float = 0.0) -> Extent:
        """Over the points `xy`, and `margin` metres beyond."""
        xy = flat_map.unwrapped(xy, complex(flat_map.unwrapped(xy[:1], flat_map.centre)[0]))
        low, high = complex(xy.real.min(), xy.imag.min()), complex(xy.real.max(), xy.imag.max())
        central = xy[np.abs(xy - (low + high) / 2).argmin()]
        geographic = flat_map.frame.crs.isGeographic()
        nudge = -math.copysign(1e-4, central.imag) if geographic else 1.0
        degrees = flat_map.frame.to_degrees(central + nudge * np.array([0, 1, 1j]))
        across, up = (np.abs(ground_steps(degrees[[0, 0]], degrees[1:]) / nudge)).tolist()
        span = complex((high - low).real * across, (high - low).imag * up) + 2 * margin * (1 + 1j)
        return cls((low + high) / 2, span, across, up, geographic)

    def grid(self, cell: float) -> OutputGrid:
        span = self.span
        if (span.real / cell + 1) * (span.imag / cell + 1) > MAX_CELLS:
            raise PlumblineError(
                f"Cells of {cell:g} m over {span.real:,.0f} by {span.imag:,.0f} m pass the limit "
                f"of {MAX_CELLS:,} cells. Raise CELL_SIZE."
            )
        rows, columns = math.ceil(span.imag / cell), math.ceil(span.real / cell)
        width, height = cell / self.across, cell / self.up
        if not self.geographic and abs(width / height - 1) < _NEARLY_SQUARE:
            height = width  # many programs take only square cells
        corner = self.middle + complex(-columns * width, rows * height) / 2
        return OutputGrid(cell, corner, width, height, rows, columns)
