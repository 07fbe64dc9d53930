"""The geology of the depth section: the bodies' outlines, the basement, wells and traces."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Polygon

from ...algorithms.source import Shape
from . import drawing
from .drawing import FONT, LETTER, Theme, literal
from .section_view import Mark, SectionView
from .wording import length_text

_BAND, _BODY, _SKETCH = 0.22, 0.3, 0.12  # opacities
_FAN = 22.0  # points
_DASHES = (0, (3, 2))


def geology_keys(view: SectionView, theme: Theme) -> list[Artist]:
    keys: list[Artist] = [
        Line2D([], [], color=theme.basement, lw=1.3, label=f"{title} ±1 SD")
        for title in dict.fromkeys(basement.title for basement in view.basements)
    ]
    if view.wells:
        keys.append(Line2D([], [], color=theme.well, lw=1.4, marker="_", label="Well"))
    if view.crossings:
        look: dict[str, Any] = {"color": theme.mapped, "marker": "v", "ms": 4, "ls": ""}
        keys.append(Line2D([], [], label="Mapped trace ±2 SD", **look))
    if any(mark.source.outline and mark.sketched for mark in view.accepted_marks):
        keys.append(Patch(fill=False, ec=theme.faint, ls=_DASHES, lw=0.7, label="Size unknown"))
    return keys


def draw_basement(axes: Axes, view: SectionView, theme: Theme) -> None:
    for _, x, elevation, upper, lower in view.basements:
        axes.fill_between(x, upper, lower, color=theme.basement, alpha=_BAND, lw=0, zorder=1.5)
        axes.plot(x, elevation, color=theme.basement, lw=1.3, gid="basement")


def draw_outlines(axes: Axes, marks: list[Mark], colour: str) -> None:
    """Pale and dashed where the data do not fix the body's base or width."""
    for mark in marks:
        if len(corners := mark.corners):
            look: dict[str, Any] = {"ls": _DASHES, "lw": 0.6} if mark.sketched else {"lw": 0.9}
            fill = to_rgba(colour, _SKETCH if mark.sketched else _BODY)
            xy = np.column_stack([corners.real, corners.imag])
            endless = mark.source.shape is Shape.CONTACT and mark.source.width is None
            if endless:  # its far side, which comes last, is no edge of the rock
                xy = np.roll(xy, 1, axis=0)
            look |= {"fc": fill, "ec": colour, "closed": not endless}
            axes.add_artist(Polygon(xy, zorder=1.8, gid="body", **look))


def draw_crossings(axes: Axes, view: SectionView, theme: Theme, scale: complex) -> None:
    """Each trace's top with two deviations of its depth, and a fan over two of its dip.

    The fan is the apparent dip in the section. `scale` is in points per metre: along + i up.
    """
    for met in view.crossings:
        top, bar = met.ground - met.depth, 2 * np.nan_to_num(met.depth_sd)
        look: dict[str, Any] = {"color": theme.mapped, "zorder": 2.5}
        ends = [min(top + bar, max(met.ground, top)), top - bar]
        axes.plot([met.distance] * 2, ends, lw=0.6, marker="_", ms=3, mew=0.6, **look)
        axes.plot([met.distance], [top], marker="v", ms=4, ls="", gid="trace", **look)
        if not np.isfinite([met.dip, met.dip_dir, met.dip_sd]).all():
            continue
        dips = np.radians(np.clip(met.dip + met.dip_sd * np.linspace(-2, 2, 13), 0, 180))
        facing = np.cos(np.radians(met.dip_dir - met.azimuth))
        down = np.copysign(1, facing) * np.cos(dips) - 1j * np.sin(dips) * max(abs(facing), 1e-3)
        down *= _FAN / np.hypot(down.real * scale.real, down.imag * scale.imag)
        fan, middle = met.distance + 1j * top + np.append(0, down), 1 + len(dips) // 2
        axes.add_artist(Polygon(np.column_stack([fan.real, fan.imag]), alpha=_BAND, lw=0, **look))
        axes.add_artist(
            Line2D(fan.real[[0, middle]], fan.imag[[0, middle]], lw=0.9, gid="trace dip", **look)
        )


def draw_wells(axes: Axes, view: SectionView, theme: Theme) -> list[tuple[float, ...]]:
    """Each ends at its basement. Returns the boxes of their names, in points from the corner."""
    (start, end), (low, high) = axes.get_xlim(), axes.get_ylim()
    width, height = drawing.panel_size(axes)
    boxes: list[tuple[float, ...]] = []
    for well in view.wells:
        ends = [well.collar, well.collar - well.depth]
        look = {"lw": 1.4, "marker": "_", "markevery": [1], "ms": 7, "mew": 1.6, "zorder": 4.5}
        axes.plot([well.distance] * 2, ends, color=theme.well, gid="well", **look)
        text = literal(well.name, 16)
        if well.off > view.pieces[0].profile.step:
            text += f" ({length_text(well.off, view.unit)} off)"
        x, wide = width * (well.distance - start) / (end - start) + 3, 0.85 * LETTER * len(text)
        y = height * (well.collar - low) / (high - low) - 9
        if 0 < x < width - wide and not any(b[0] - wide < x < b[0] + b[2] for b in boxes):
            boxes.append((x, y, wide, 9))
            place = {"xy": (x, y + 1), "xycoords": "axes points", "va": "bottom"}
            axes.annotate(text, color=theme.well, size=FONT - 1, zorder=4.5, **place)
    return boxes
