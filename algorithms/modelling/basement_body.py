"""A map of the basement as a body of a section."""

from __future__ import annotations

import numpy as np

from ..errors import LineError
from .body import SHAPE, Body
from .checks import FARTHEST
from .observations import Observations
from .polygons import simplified, without_repeats

BASEMENT = "its shape is that of the basement's map"
_CORNERS = 40  # along the basement, and along the ground
_BEYOND = 10  # lengths of the line by which it runs on, so that its ends make no anomaly
_COVER, _SUSCEPT = 350.0, 0.01  # first values, for a fit to change


def basement_body(
    points: np.ndarray, observations: Observations, density: float | None = None
) -> Body:
    """In gravity the light cover above it, and in magnetics the rock below. Its shape is locked.

    `points` are NaN where unknown. `density` is the size of the cover's contrast, if it is known.
    """
    known = np.isfinite(points)
    if known.sum() < 2:
        raise LineError("the basement's map does not cover it. Use one that does, or none")
    x, reach = points[known].real, min(_BEYOND * observations.length, FARTHEST / 2)
    ground = observations.ground_at(x)
    depth = np.maximum(ground - points[known].imag, 0)

    def surface(levels: np.ndarray, kept: np.ndarray) -> np.ndarray:
        own = (x + 1j * levels)[kept]
        return np.concatenate([[own[0] - reach], own, [own[-1] + reach]])

    tolerance = 0.005 * depth.max()
    kept = np.union1d(
        *(simplified(x + 1j * z, _CORNERS, tolerance) for z in (ground, ground - depth))
    )
    top, fixed = surface(ground - depth, kept), frozenset({SHAPE})
    if observations.readings[0].field.magnetic:  # a level slab below that would make no anomaly
        base = top[[-1, 0]].real + 1j * (
            top.imag.min() - max(depth.mean(), observations.length / 50)
        )
        corners = tuple(np.append(top, base).tolist())
        return Body("Basement", corners, suscept=_SUSCEPT, fixed=fixed, origin=BASEMENT)
    corners = tuple(without_repeats(np.append(top, surface(ground, kept)[::-1])).tolist())
    fixed |= {"density"} if density else set()
    return Body("Cover", corners, -(density or _COVER), fixed=fixed, origin=BASEMENT)
