"""A raster's cells in ground metres and from true north, and the main field, across its extent."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ...algorithms.errors import PlumblineError
from ...algorithms.field import Direction
from ...algorithms.filtering.geometry import LATTICE, Geometry, GeometryLattice
from ..inputs.coordinates import geodesics
from ..inputs.flat_map import FlatMap, on_earth, require_regional
from ..inputs.lines import Frame
from ..inputs.raster import Raster

_NUDGE = 1 / 16  # of a cell: the step that is measured, and how far the nodes keep from a pole


def raster_lattice(
    raster: Raster, frame: Frame, main_at: Callable[[complex], Direction | None]
) -> GeometryLattice:
    """`main_at` gives the main field at a longitude + i latitude."""
    shape = raster.rows, raster.columns
    rows, columns = np.meshgrid(
        *(np.linspace(_NUDGE, length - 1 - 2 * _NUDGE, LATTICE) for length in shape), indexing="ij"
    )
    nodes, *neighbours = (
        on_earth(frame, raster.place(rows + down, columns + right).ravel())
        for down, right in ((0, 0), (0, _NUDGE), (_NUDGE, 0))
    )
    if not np.isfinite([nodes, *neighbours]).all():
        raise PlumblineError(
            f"“{raster.name}” is not all on the Earth in its CRS. Check the CRS, or clip it."
        )
    places = FlatMap(frame, complex(nodes[len(nodes) // 2])).places(nodes)
    require_regional(places, f"The raster “{raster.name}”", "clip it")
    steps = []
    for neighbour in neighbours:
        azimuth, _, length = geodesics(nodes, neighbour)
        steps.append(length / _NUDGE * 1j * np.exp(-1j * np.radians(azimuth)))
    found = [Geometry.of(right, down, main_at(at)) for right, down, at in zip(*steps, nodes)]
    return GeometryLattice([found[n : n + LATTICE] for n in range(0, len(found), LATTICE)], shape)
