"""The geology of the depth section: the basement, wells and traces."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from . import drawing
from .body_shapes import BAND, draw_fan
from .drawing import FONT, LETTER, Theme, literal
from .section_view import SectionView, apparent_dips
from .wording import length_text

_FAN = 22.0  # points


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
    return keys


def draw_basement(axes: Axes, view: SectionView, theme: Theme) -> None:
    for _, x, elevation, upper, lower in view.basements:
        axes.fill_between(x, upper, lower, color=theme.basement, alpha=BAND, lw=0, zorder=1.5)
        axes.plot(x, elevation, color=theme.basement, lw=1.3, gid="basement")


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
        if np.isfinite([met.dip, met.dip_dir, met.dip_sd]).all():
            dips = met.dip + met.dip_sd * np.linspace(-2, 2, 13)
            rays, apex = apparent_dips(dips, met.dip_dir, met.azimuth), complex(met.distance, top)
            draw_fan(axes, apex, rays, theme.mapped, scale, _FAN).set_gid("trace dip")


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
