"""The thickness of the cover, from a grid or a traverse."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .array_input import nodata_as_nan, require_cell_and_height
from .basement.estimate import Method, constrained, fill_of
from .basement.remarks import warnings_about
from .basement.wells import Well, WellCheck
from .errors import PlumblineError
from .field import Field


@dataclass(frozen=True, eq=False)
class Basement:
    """What `depth_to_basement` found.

    Attributes
    ----------
    depth, depth_sd
        The depth below ground and its standard deviation, in metres and in the shape of the data.
        They are NaN on no-data, and where the data hold no signal.
    wells
        For each well that was used, the depth that the map gives there without it.
    notes
        Warnings, as sentences.
    regional
        Gravity only: the regional that was fitted, in mGal and in the shape of the data. The
        residual is the data less this.
    density, density_sd
        Gravity only: the contrast and its standard deviation, in kg/m³, if the wells fix it.
    """

    depth: np.ndarray
    depth_sd: np.ndarray
    wells: tuple[WellCheck, ...]
    notes: tuple[str, ...]
    regional: np.ndarray | None = None
    density: float | None = None
    density_sd: float | None = None


def depth_to_basement(
    values: ArrayLike,
    cell: float,
    field: Field,
    *,
    height: float = 0.0,
    density: float | None = None,
    halving_depth: float | None = None,
    wells: Sequence[Well] = (),
    outcrop: ArrayLike | None = None,
    regional: ArrayLike | None = None,
) -> Basement:
    """The depth to basement under a grid or a traverse, with no index or window to choose.

    Magnetic rocks whose tops lie `z` below the sensor give waves of wavenumber `k` the energy

        E(k) ∝ k^−β e^(−2kz),

    where `β` depends on the kind of rock. Poisson wavelets measure `E` around each place, and how
    sparse and directional it is, which tells `β`. A regression fitted to simulated geology turns
    those into `z` and its error. Magnetic rock within the cover is taken for basement, and
    basement with no magnetic rock for cover.

    For gravity, the floor is corrected by `Δz = −Δg / (2πG Δρ(z))` until its anomaly fits. At each
    step the regional and the contrast are fitted with it, to the wells and to any sign of bare
    basement. With neither, the depths are a minimum thickness, and a note says so.

    Parameters
    ----------
    values
        The anomaly in nT or mGal, with NaN for no-data: a grid of square cells, or one row of
        evenly spaced samples. It needs at least 24 each way, or 12 for gravity.
    cell
        The distance between values, in metres.
    field
        `GRAVITY`, or a `total_field`. The main field's direction does not change the depths.
    height
        The sensor's height above the ground, in metres.
    density
        Gravity only: how much lighter the cover is than the basement, at the ground, in kg/m³.
    halving_depth
        Gravity only: the depth in metres over which that contrast halves. None keeps it constant.
    wells
        Known depths, which the result honours. Those off the data are left out, with a note.
    outcrop
        True where the basement is bare, in the shape of `values`.
    regional
        Gravity only: a regional to use as it is, in mGal: one number, or an array in the shape of
        `values`. Give 0 if it has been removed. None fits one.

    Returns
    -------
    Basement
        Depths and their standard deviations, in metres below the ground.

    References
    ----------
    Spector and Grant (1970), Geophysics 35.
    Bott (1960), Geophysical Journal of the Royal Astronomical Society 3.
    """
    data = nodata_as_nan(values)
    if data.ndim not in (1, 2):
        raise PlumblineError(f"The values have {data.ndim} axes. Give a grid, or one row.")
    require_cell_and_height(cell, height)
    fill = fill_of(field, density, halving_depth)
    given = _like(data, "regional", nodata_as_nan(0 if regional is None or not fill else regional))
    grid = np.atleast_2d(data) - given
    found = Method(fill, regional is None).on_array(grid, cell, height)
    usable, notes = [], warnings_about([found]) * field.magnetic
    for number, well in enumerate(wells, 1):
        if 0 <= well.depth < np.inf and found.covers(np.array(well.row), np.array(well.column)):
            usable.append(well)
        else:
            name = well.name or number
            notes.append(
                f"Well {name} is left out: it is off the data, or has no depth of 0 or more."
            )
    bare = None if outcrop is None else _like(data, "outcrop", np.asarray(outcrop, bool))
    found, checks = constrained(found, usable, bare)
    cells = np.indices(grid.shape)
    depth, depth_sd = found.at(*cells).reshape(2, *data.shape).astype(float)
    if found.basin is None:
        return Basement(depth, depth_sd, tuple(checks), tuple(notes))
    whole = (given + found.regional_at(*cells)).reshape(data.shape)
    contrast = found.basin.measured_contrast or (None, None)
    return Basement(depth, depth_sd, tuple(checks), (*found.notes, *notes), whole, *contrast)


def _like(data: np.ndarray, name: str, values: np.ndarray) -> np.ndarray:
    if values.shape not in ((), data.shape):
        raise PlumblineError(
            f"The {name} has the shape {values.shape}. Give it that of the values, {data.shape}."
        )
    return np.atleast_2d(np.broadcast_to(values, data.shape))
