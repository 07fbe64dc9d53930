"""A grid's structures as the columns of two tables: its traces, and its points."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..array_input import nodata_as_nan, require_cell_and_height
from ..conventions.contradictions import Doubt
from ..conventions.notes import Notes
from ..errors import PlumblineError
from ..field import Field
from ..sampling.grid import WindowReader, array_reader
from ..source import depth_limits
from .chains import Chains
from .coefficients.levels import SMALLEST, Pyramid
from .posterior import Estimates
from .reporting import OFF_THE_DEM, on_terrain, point_columns
from .search import search
from .site import Site
from .summaries import trace_columns
from .table import Columns
from .tracing import kept_runs, subdivided


@dataclass(frozen=True, eq=False)
class StructureMap:
    """What `map_structures` found, as arrays under the names of the layers' fields.

    A number that is not known is NaN, and such a text is None.

    Attributes
    ----------
    traces
        A row for each trace, the longest first. `trace_id` counts from 1.
    points
        The points of each trace in order, and then the compact bodies, whose `trace_id` is 0.
        `row` and `column` place them on the grid, with (0, 0) the centre of its first cell.
    """

    traces: Columns
    points: Columns


def map_structures(
    values: ArrayLike,
    cell: float,
    field: Field,
    *,
    height: float = 0.0,
    ground: ArrayLike | None = None,
    min_depth: float | None = None,
    max_depth: float | None = None,
) -> StructureMap:
    """The contacts, sheets and compact bodies under a grid, with nothing to tune.

    Across a long source of structural index `N` at the place `s = x₀ − i z`, the complex Poisson
    wavelet coefficient of order `γ` and dilation `a` is

        W(x, a) = C a^γ (x + i a − s)^−(N + γ).

    Its decay gives `N` and `z` together, and the phase of `C` then gives the dip or the
    inclination. The grid's own transform is read across each crest of its modulus, and a
    regression fitted to simulated geology turns those coefficients, pooled along the strike, into
    the three and their errors. A magnetic dip assumes induced magnetization, and the inclination
    of a long source a vertical dip.

    Parameters
    ----------
    values
        The anomaly in nT or mGal, with NaN for no-data. Rows run from north to south, and columns
        from west to east. It needs at least 16 cells each way.
    cell
        The side of the square cells, in metres.
    field
        `GRAVITY`, or a `total_field`. With no main field there are no angles.
    height
        The sensor's height above the ground, in metres.
    ground
        The ground's elevation on the same cells, in metres. None puts it at 0.
    min_depth, max_depth
        What is shallower or deeper than these, in metres below the ground, is left out.

    Returns
    -------
    StructureMap
        Traces and points, in metres and in degrees from north.

    References
    ----------
    Moreau, Gibert, Holschneider and Saracco (1999), Journal of Geophysical Research 104.
    Sailhac, Galdeano, Gibert, Moreau and Delor (2000), Journal of Geophysical Research 105.
    """
    grid = nodata_as_nan(values)
    if grid.ndim != 2:
        raise PlumblineError(f"The values have {grid.ndim} axes. Give a grid.")
    require_cell_and_height(cell, height)
    surface = None if ground is None else nodata_as_nan(ground)
    if surface is not None and surface.shape != grid.shape:
        raise PlumblineError(
            "The ground has another shape than the values. Give one for each cell."
        )
    site = Site.of_square_cells(cell, field, height, surface)
    return map_grid(array_reader(grid), grid.shape, site, depth_limits(min_depth, max_depth))


def map_grid(
    read: WindowReader,
    shape: tuple[int, ...],
    site: Site,
    limits: tuple[float, float],
    inside: Callable[[np.ndarray], np.ndarray] | None = None,
    doubts: Sequence[Doubt] = (),
    progress: Callable[[float], None] = lambda _: None,
) -> StructureMap:
    """Only what lies between the depth `limits`, and at places that are `inside`, is reported."""
    if min(shape) < SMALLEST:
        raise PlumblineError(
            f"The raster is too small: {shape[1]} by {shape[0]} cells, where a structure needs "
            f"{SMALLEST} each way. Use a larger one."
        )
    field = site.field(complex(shape[1], shape[0]) / 2)
    pyramid = Pyramid(read, (shape[0], shape[1]), site.setting)
    stations, chains, bodies, _ = search(pyramid, progress)

    def wanted(found: Estimates) -> np.ndarray:
        depth = found.depth * np.abs(site.on_ground(found)) - site.height
        kept = (depth >= limits[0]) & (depth <= limits[1])
        return kept & inside(found.place) if inside else kept

    stations, chains = subdivided(on_terrain(stations, site, field, compact=False), chains)
    stations, chains = _in_order(*kept_runs(stations, chains, wanted(stations)), site)
    bodies = on_terrain(bodies, site, field, compact=True)
    bodies = bodies.take(wanted(bodies))
    ground, borrowed = site.elevations(np.append(stations.place, bodies.place))

    def described(found: Estimates, rows: slice, compact: bool) -> tuple[Columns, Notes]:
        columns, notes = point_columns(found, site, field, compact)
        notes.add(borrowed[rows], OFF_THE_DEM)
        for doubt in doubts:
            notes.add(np.full(len(found), bool(doubt.note)), doubt.note, doubt.at_best)
        return columns | notes.columns() | {"elevation": ground[rows] - columns["depth"]}, notes

    right, down = site.steps(stations.place)
    steps = chains.steps(stations.place)
    steps = steps.real * right + steps.imag * down
    points, notes = described(stations, slice(len(stations)), compact=False)
    points |= {"trace_id": chains.number + 1, "distance": chains.distances(np.abs(steps))}
    compact, _ = described(bodies, slice(len(stations), None), compact=True)
    compact |= {"trace_id": np.zeros(len(bodies), int), "distance": np.full(len(bodies), np.nan)}
    return StructureMap(
        trace_columns(points, notes, chains, steps),
        {name: np.append(points[name], compact[name]) for name in points},
    )


def _in_order(stations: Estimates, chains: Chains, site: Site) -> tuple[Estimates, Chains]:
    """The longest trace first, and each running with its dip on the right, as geologists draw."""
    right, down = site.steps(stations.place)
    ahead = np.sign((stations.across * chains.tangents(stations.place).conjugate()).imag)
    ahead *= -np.sign((down * right.conjugate()).imag)  # 1 where `across` points to the right
    backward = chains.medians(ahead * (90 - stations.angle)) < 0
    order = np.argsort(-chains.sums(np.abs(chains.steps(stations.place))), kind="stable")
    rows = np.arange(len(stations)) * np.where(backward, -1, 1)[chains.number]
    rows = np.lexsort((rows, np.argsort(order)[chains.number]))
    return stations.take(rows), Chains(chains.sizes[order])
