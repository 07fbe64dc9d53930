"""Where the fit of each shape starts, given the fits of simpler ones.

Each function returns the families, and their parameters as (starts, windows, parameters).
"""

from __future__ import annotations

import numpy as np

from .families import (
    CONTACT,
    CYLINDER,
    DEPTH,
    DIP,
    DYKE,
    FAMILIES,
    LENGTH,
    LENS,
    PARAMETERS,
    PRISM,
    SHEET,
    SPHERE,
    STEP,
    STRIP,
    WIDTH,
)

Starts = tuple[np.ndarray, np.ndarray]
_RANKS = np.array([family.rank + (family.shape is not family.corner) for family in FAMILIES])


def one_corner(held: np.ndarray) -> Starts:
    """Each step up in structural index needs a deeper source to give the same width."""
    families = np.array([CONTACT, SHEET, CYLINDER])
    starts = np.zeros((len(families), len(held), PARAMETERS))
    starts[..., DEPTH] = 0.4 * (families[:, None] - _RANKS[held])
    return families, starts


def two_corners(fitted: np.ndarray) -> Starts:
    """From afar, two corners look like one of the next index, midway between them."""
    return _gathered(
        (SPHERE, _changed(fitted[CYLINDER], 0.25)),
        (STEP, _changed(fitted[SHEET], -0.35, length=0.2)),
        (STEP, _changed(fitted[CONTACT], 0.0, length=2.3)),
        (STRIP, _changed(fitted[CYLINDER], -0.35, length=0.2)),
        (STRIP, _changed(fitted[SHEET], 0.0, length=2.3)),
        (DYKE, _changed(fitted[SHEET], -0.1)),
        (LENS, _changed(fitted[CYLINDER], -0.1)),
    )


def four_corners(fitted: np.ndarray) -> Starts:
    widened = fitted[STRIP].copy()
    widened[:, DEPTH] -= 0.1
    widened[:, LENGTH] += 0.2
    widened[:, WIDTH] = -0.3
    floored = _changed(fitted[DYKE], 0.0, length=1.8)
    thickened = _changed(fitted[LENS], -0.25, length=-0.4)
    return _gathered((PRISM, widened), (PRISM, floored), (PRISM, thickened))


def _changed(parameters: np.ndarray, deeper: float, length: float = 0.0) -> np.ndarray:
    start = parameters.copy()
    start[:, DEPTH] += deeper
    start[:, LENGTH], start[:, DIP] = length, np.pi / 2
    return start


def _gathered(*starts: tuple[int, np.ndarray]) -> Starts:
    families, parameters = zip(*starts)
    return np.array(families), np.array(parameters)
