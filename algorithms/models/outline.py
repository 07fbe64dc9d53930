"""A source's outline in its line's section, drawn to the numbers that it reports."""

from __future__ import annotations

import numpy as np

from ..source import Shape, Source

_OPEN = 4.0  # how far a body is drawn where it has no known end, in its own sizes
_THIN, _ROUND = 0.1, 0.5  # the same for the unknown width of a sheet, and of a round body
_CIRCLE = np.exp(2j * np.pi * np.arange(24) / 24)


def outline_of(
    source: Source,
    lean: float = 0.0,
    side: float = 1.0,
    shrink: float = 1.0,
    corners: np.ndarray | None = None,
) -> tuple[complex, ...]:
    """`lean` is how far its face runs ahead for each metre down, and `side` that of a contact's
    body. `corners` give a closed body its form, about its anchor. All are across the strike, which
    is `shrink` times the line's lengths.
    """
    size, rounded = source.size, source.depth_ref == "centre"
    width = source.width or size * (_ROUND if rounded or source.shape is Shape.PIPE else _THIN)
    top = (
        source.depth - (min(width, size) / 2 if rounded else 0)
        if source.top is None
        else source.top
    )
    bottom = source.bottom or (2 * source.depth - top if rounded else top + _OPEN * size)
    height = max(bottom - top, _THIN * top)
    if corners is not None:
        across = corners.real
        down = (corners.imag.max() - corners.imag) / np.ptp(corners.imag)
    elif rounded:
        across, down = width / 2 * _CIRCLE.real, (1 - _CIRCLE.imag) / 2
    else:
        down, run = np.array([0, 1, 1, 0]), lean * height
        if source.shape is Shape.CONTACT:
            far = side * (_OPEN * size + max(side * run, 0))
            across = np.array([0, run, far, far])
        else:
            across = width * np.array([-0.5, -0.5, 0.5, 0.5]) + run * down
    return tuple((across / shrink + 1j * (source.depth - top - height * down)).tolist())
