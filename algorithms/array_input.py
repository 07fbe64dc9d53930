"""What the functions that take a grid as an array do with it first."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from .errors import PlumblineError


def nodata_as_nan(values: ArrayLike) -> np.ndarray:
    """A copy in floats, with NaN for whatever is masked or infinite."""
    data = np.asarray(np.ma.filled(np.ma.asarray(values, float), np.nan))
    return np.where(np.isfinite(data), data, np.nan)


def require_cell_and_height(cell: float, height: float) -> None:
    if not (0 < cell < np.inf and 0 <= height < np.inf):
        raise PlumblineError("Give a positive cell size, and a height of 0 or more, in metres.")
