"""Bodies in the depth section: outlines, dips and floors, each as firm as it is known."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Polygon

from ...algorithms.models.modelled import corner_drops
from ...algorithms.models.outline import has_dip, is_closed, is_edge, only_top_known, top_part
from .drawing import Theme
from .section_view import Mark, SectionView

BAND = 0.22  # the opacity of a range of error
_BODY, _UNCONSTRAINED = 0.35, 0.14  # opacities
_LOOSE_DIP = 5.0  # degrees of error; up to it, two deviations hardly leave a drawn body
_LOOSE_FLOOR = 0.1  # the same for the floor, as a share of the body's height
_FAN, _TICK = 32.0, 20.0  # points
_DASHES = (0, (3, 2))


def colour_of(mark: Mark, theme: Theme) -> str:
    return (theme.ink, theme.stronger, theme.weaker)[mark.polarity]


def body_keys(view: SectionView, theme: Theme) -> list[Artist]:
    marks, keys = view.accepted_marks, list[Artist]()
    words = ("More magnetic", "Less magnetic, or reversed")
    names = ("Sign unknown", *(words if view.measured.magnetic else ("Denser", "Lighter")))
    for polarity in (1, -1, 0):
        if mark := next((mark for mark in marks if mark.polarity == polarity), None):
            keys.append(Patch(fc=colour_of(mark, theme), lw=0, label=names[polarity]))
    if any(_has_fan(mark) for mark in marks):
        look: dict[str, Any] = {"marker": "^", "ms": 7, "mew": 0, "ls": "", "alpha": 2 * BAND}
        keys.append(Line2D([], [], color=theme.faint, label="Dip ±2 SD", **look))
    if any(_has_loose_floor(mark) for mark in marks):
        keys.append(Patch(fc=theme.faint, alpha=BAND, lw=0, label="Floor ±1 SD"))
    if any(len(mark.corners) and mark.unconstrained for mark in marks):
        keys.append(
            Patch(fill=False, ec=theme.faint, ls=_DASHES, lw=0.7, label="Size unconstrained")
        )
    return keys


def draw_body(axes: Axes, mark: Mark, colour: str, scale: complex) -> None:
    """`scale` is in points per metre: along + i up."""
    source, corners = mark.source, mark.corners
    if len(corners):
        if _has_fan(mark) and source.bottom is None:  # the fan stands for the rest
            corners = mark.place + top_part(source)
        _draw_outline(axes, mark, corners, colour)
    top, bottom = corner_drops(source)
    if source.bottom is not None:
        bottom = source.bottom - source.depth
    if _has_fan(mark):
        draw_fan(axes, mark.place, mark.down_dip(np.linspace(-2, 2, 13)), colour, scale, _FAN)
    elif has_dip(source) and not len(corners):
        (down,) = mark.down_dip(np.zeros(1))
        tick = np.array([0, _TICK / _points(down, scale)])
        ends = mark.place + down * (np.array([top, bottom]) / -down.imag if bottom else tick)
        look: dict[str, Any] = {"lw": 2.6 if bottom else 1.1, "solid_capstyle": "butt"}
        axes.plot(ends.real, ends.imag, color=colour, gid="dip", **look)
    if bottom and (only_top_known(source) or (_has_fan(mark) and not len(corners))):
        # Its level is known, but not where along the line the body reaches it.
        reach, level = max(bottom, (source.width or 0) / 2), mark.elevation - bottom
        span = source.distance + np.array([-reach, reach])
        axes.plot(span, [level] * 2, color=colour, lw=0.7, ls=_DASHES, gid="floor")
        if error := source.bottom_sd:
            highest = min(level + error, mark.elevation)
            axes.fill_between(span, level - error, highest, color=colour, alpha=BAND / 2, lw=0)


def draw_fan(
    axes: Axes, apex: complex, rays: np.ndarray, colour: str, scale: complex, length: float
) -> Line2D:
    """Over the directions `rays`, `length` points long. Returns the line along the middle one."""
    fan = apex + np.append(0, rays * length / _points(rays, scale))
    axes.add_artist(Polygon(_xy(fan), color=colour, alpha=BAND, lw=0, zorder=2.5, gid="fan"))
    middle = fan[[0, 1 + len(rays) // 2]]
    line = Line2D(middle.real, middle.imag, color=colour, lw=0.9, zorder=2.5, gid="dip")
    axes.add_artist(line)
    return line


def _draw_outline(axes: Axes, mark: Mark, corners: np.ndarray, colour: str) -> None:
    """Pale and dashed where the data do not fix the body's base or width."""
    source, opacity = mark.source, _UNCONSTRAINED if mark.unconstrained else _BODY
    if loose := _has_loose_floor(mark):
        top, height = corners.imag.max(), np.ptp(corners.imag)
        opacity, error = 0.0, source.bottom_sd or 0.0
        for change, shade in ((error, BAND), (-min(error, height), BAND)):
            moved = corners + 1j * (corners.imag - top) * change / height
            band = Polygon(_xy(moved), fc=colour, alpha=shade, lw=0, zorder=1.7, gid="floor")
            axes.add_artist(band)
    look: dict[str, Any] = (
        {"ls": _DASHES, "lw": 0.6} if mark.unconstrained or loose else {"lw": 0.9}
    )
    endless = is_edge(source) and len(corners) == 4
    if endless:  # its far side, which comes last, is no edge of the rock
        corners = np.roll(corners, 1)
    look |= {"fc": to_rgba(colour, opacity), "ec": colour, "closed": not endless}
    axes.add_artist(Polygon(_xy(corners), zorder=1.8, gid="body", **look))


def _has_fan(mark: Mark) -> bool:
    source = mark.source
    return has_dip(source) and not is_closed(source) and (source.angles.dip_sd or 0) > _LOOSE_DIP


def _has_loose_floor(mark: Mark) -> bool:
    source, corners = mark.source, mark.corners
    if not (source.bottom_sd and len(corners)) or only_top_known(source):
        return False
    return bool(0 < _LOOSE_FLOOR * np.ptp(corners.imag) < source.bottom_sd < math.inf)


def _points(steps: Any, scale: complex) -> Any:
    return np.hypot(steps.real * scale.real, steps.imag * scale.imag)


def _xy(points: Sequence[complex] | np.ndarray) -> np.ndarray:
    return np.column_stack([np.real(points), np.imag(points)])
