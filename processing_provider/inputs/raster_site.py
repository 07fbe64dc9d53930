"""Where a raster's ground grid lies: true north, the main field and the terrain at each cell."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ...algorithms.field import Field
from ...algorithms.structures.site import Site
from .coordinates import ground_steps
from .ground_grid import GroundGrid

_SAME_NORTH = 4000.0  # metres over which the axes are taken not to turn
_POLAR = 0.005  # the same as a share of the grid's distance from a pole, if that is less
_METRES_PER_DEGREE = 111_000.0


def site_of(
    grid: GroundGrid,
    field_at: Callable[[complex], Field],
    height: float,
    ground: Callable[[np.ndarray], np.ndarray] | None,
) -> Site:
    """`field_at` takes a longitude + i latitude, and `ground` points of the raster's CRS."""

    def degrees(cells: np.ndarray) -> np.ndarray:
        return grid.flat_map.frame.to_degrees(grid.places(cells))

    from_pole = (90 - abs(grid.flat_map.centre.imag)) * _METRES_PER_DEGREE
    block = max(min(_SAME_NORTH, _POLAR * from_pole) / grid.cell, 1.0)

    def steps(cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        if not len(cells):
            return cells, cells
        blocks, which = np.unique(np.round(cells / block) * block, return_inverse=True)
        start = degrees(blocks)
        right, down = (16 * ground_steps(start, degrees(blocks + step / 16)) for step in (1, 1j))
        return right[which], down[which]

    return Site(
        steps=steps,
        field=lambda cell: field_at(complex(degrees(np.array([cell]))[0])),
        height=height,
        ground=(lambda cells: ground(grid.places(cells))) if ground else None,
    )
