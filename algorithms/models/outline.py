"""A source's outline in its line's section, drawn to the numbers that it reports."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy.spatial import ConvexHull

from ..source import Shape, Source

_OPEN = 4.0  # how far a body is drawn where it has no known end, in its own sizes
_THIN, _ROUND = 0.1, 0.5  # the same for the unknown width of a sheet, and of a round body
_TOP_PART = 0.25  # the same for the height of a body's top, where that alone is known
_TOUCHING = 0.01  # sizes; a point nearer than this to an outline is on it
_CIRCLE = np.exp(2j * np.pi * np.arange(24) / 24)
_CLOSED = ("basin", "trough", "pluton", "lens", "sill", "pod")  # their form is not that of one dip


def has_dip(source: Source) -> bool:
    """Whether its dip was measured, and not assumed."""
    angles = source.angles
    return angles.dip is not None and angles.dip_dir is not None and angles.assumed != "dip"


def is_closed(source: Source) -> bool:
    """Whether it has a form with no dip: it is round, or has a floor and is wider than tall."""
    if source.depth_ref == "centre":
        return True
    if not (source.width and source.bottom):
        return False
    return source.body in _CLOSED or (
        not has_dip(source) and source.width >= source.bottom - source.depth
    )


def is_edge(source: Source) -> bool:
    """Whether it is one side of a unit whose other side is not known."""
    return source.shape is Shape.CONTACT and source.width is None


def only_top_known(source: Source) -> bool:
    """Whether nothing says where the body goes from its top."""
    return not (has_dip(source) or is_closed(source))


def outline_of(
    source: Source,
    lean: float = 0.0,
    side: float = 1.0,
    shrink: float = 1.0,
    corners: np.ndarray | None = None,
) -> tuple[complex, ...]:
    """`lean` is how far its face runs ahead for each metre down, and `side` that of a contact's
    body, or 0 if that is unknown. `corners` give a closed body its form, about its anchor. All are
    across the strike, which is `shrink` times the line's lengths.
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
    elif is_closed(source):
        form = _half_disc() if source.body in ("basin", "trough") else _CIRCLE
        across, down = width / 2 * form.real, (form.imag.max() - form.imag) / np.ptp(form.imag)
    else:
        down, run = np.array([0, 1, 1, 0]), lean * height
        if is_edge(source) and side:
            far = side * (_OPEN * size + max(side * run, 0))
            across = np.array([0, run, far, far])
        else:
            across = width * np.array([-0.5, -0.5, 0.5, 0.5]) + run * down
    outline = across / shrink + 1j * (source.depth - top - height * down)
    return tuple(known_outline(replace(source, outline=tuple(outline))).tolist())


def known_outline(source: Source) -> np.ndarray:
    """As much of its `outline` as its numbers bear out, with the source's own point on it.

    Layers from earlier releases hold upright outlines for bodies with no dip; this cuts them too.
    """
    outline = np.array(source.outline, complex)
    if len(outline) < 3:
        return outline[:0]
    outline = top_part(source) if only_top_known(source) else outline
    return _reaching_origin(outline, source.size) if source.bottom else outline


def top_part(source: Source) -> np.ndarray:
    """The top of its `outline` over a shallow half ellipse, which leans neither way."""
    outline = np.array(source.outline, complex)
    level = outline.imag.max()
    top = outline.real[outline.imag >= level - _TOUCHING * source.size]
    if np.ptp(top) < _TOUCHING * source.size:  # a rounded top
        top = outline.real
    if source.width is None:
        top = top.clip(-source.size, source.size)
    half, disc = np.ptp(top) / 2, _half_disc()
    height = min(half, _TOP_PART * source.size)
    return top.min() + half * (1 + disc.real) + 1j * (level + height * disc.imag)


def _half_disc() -> np.ndarray:
    return _CIRCLE[: len(_CIRCLE) // 2 + 1 : 2].conj()


def _reaching_origin(outline: np.ndarray, size: float) -> np.ndarray:
    """A wide body's point is put under its anomaly's crest, which the fitted form may miss."""
    points = np.column_stack([outline.real, outline.imag])
    if np.linalg.matrix_rank(points - points[0]) < 2:
        return outline
    if ConvexHull(points).equations[:, 2].max() <= _TOUCHING * size:
        return outline
    return np.append(outline, 0)[ConvexHull(np.vstack([points, [0, 0]])).vertices]
