"""Filters that show a grid's structures: reduction to the pole, derivatives and continuation."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from .array_input import nodata_as_nan
from .errors import PlumblineError
from .field import Field
from .filtering.fourier import FourierFilter, require_size
from .filtering.geometry import Geometry, GeometryLattice
from .filtering.operators import Filter, Operator


def filter_grid(
    values: ArrayLike,
    cell: float | tuple[float, float],
    field: Field,
    kind: Filter,
    *,
    distance: float = 0.0,
    azimuth: float = 0.0,
) -> np.ndarray:
    """A gravity or magnetic grid, filtered in the wavenumber domain.

    With `f` the anomaly, `z` positive down and `k` the wavenumber:

        reduction to the pole   multiplies by 1 / θ², θ = sin I + i cos I cos(D − azimuth of k)
        vertical derivative     ∂f/∂z, which multiplies by |k|
        tilt                    arctan(∂f/∂z / √((∂f/∂x)² + (∂f/∂y)²))
        total gradient          √((∂f/∂x)² + (∂f/∂y)² + (∂f/∂z)²)
        upward continuation     multiplies by e^(−|k| distance)

    The data are taken as measured on a level surface. Reduction to the pole assumes induced
    magnetization, and is exact where the main field is inclined by 15° or more. Nearer the equator
    it multiplies by θ*² / max(|θ|, sin 15°)⁴, so that no wave gains more than 15 times, and bodies
    that strike along magnetic north stay too weak.

    The plane through the grid's border is set aside, and is not reduced to the pole. No-data and a
    margin are filled by a spline in tension. Sources near either are less sure.

    Parameters
    ----------
    values
        The anomaly in nT or mGal, with NaN for no-data. Rows run from north to south and columns
        from west to east, at least 8 of each.
    cell
        The distance between values in metres, or a pair: between rows, and between columns.
    field
        `GRAVITY`, or a `total_field`. Only reduction to the pole uses the main field.
    kind
        Which `Filter` to apply.
    distance
        Upward continuation only: how far to raise the sensor, in metres.
    azimuth
        Of the grid's north, in degrees clockwise from true north.

    Returns
    -------
    numpy.ndarray
        On the same cells, with the same no-data. Derivatives are in nT/m or mGal/m, and the tilt is
        in degrees. Both the vertical derivative and the tilt are positive over a dense body.

    References
    ----------
    Blakely (1995), Potential Theory in Gravity and Magnetic Applications, chapter 12.
    Miller and Singh (1994), Journal of Applied Geophysics 32.
    """
    data = nodata_as_nan(values)
    if data.ndim != 2:
        raise PlumblineError(f"The values have {data.ndim} axes. Give a grid of rows and columns.")
    require_size(data.shape)
    sides = np.asarray(cell, float)
    if sides.shape not in ((), (2,)) or not (np.isfinite(sides + azimuth) & (sides > 0)).all():
        raise PlumblineError("Give a positive cell size in metres, or two, and a finite azimuth.")
    if kind not in list(Filter):
        raise PlumblineError(f"There is no filter {kind!r}. Give a `Filter`, such as Filter.TILT.")
    operator = Operator(Filter(kind), distance)
    if operator.kind is Filter.REDUCTION_TO_POLE:
        require_reducible(field, known=field.main is not None)
    down, right = sides * np.array([-1j, 1]) * np.exp(-1j * np.radians(azimuth))
    shape = data.shape[0], data.shape[1]
    lattice = GeometryLattice([[Geometry.of(right, down, field.main)]], shape)

    def read(row: int, column: int, rows: int, columns: int) -> np.ndarray:
        window = data[row : row + rows, column : column + columns]
        return np.where(np.isfinite(window), window, np.nan)

    filtered = np.empty(shape)
    for row, column, tile in FourierFilter(read, shape, lattice, operator).tiles():
        filtered[row : row + tile.shape[0], column : column + tile.shape[1]] = tile
    return filtered


def require_reducible(field: Field, *, known: bool) -> None:
    """`known` says whether the main field's direction is."""
    if not field.magnetic:
        raise PlumblineError(
            "Gravity cannot be reduced to the pole: its anomalies already lie over their sources. "
            "Choose another FILTER, or if the data are magnetic set FIELD_TYPE to 1."
        )
    if not known:
        raise PlumblineError(
            "Reduction to the pole needs the main field. Give SURVEY_DATE, or else both "
            "INCLINATION and DECLINATION."
        )
