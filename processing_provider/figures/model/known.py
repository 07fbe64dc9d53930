"""What a model is drawn beside: holes, wells, a picture, the basement, sources and other lines."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from ..depth_panel import ERROR_BAR, OTHER_COLOURS
from ..drawing import FONT, Theme, literal
from ..geology_panel import draw_basement, draw_wells
from ..wording import length_text
from .view import Hole, ModelView

_MOST_NAMES = 12  # of holes; more would hide the section
_SOURCE: dict[str, Any] = {"marker": "+", "ms": 6, "mew": 0.9, "ls": ""}


def as_xy(points: np.ndarray) -> np.ndarray:
    return np.stack([points.real, points.imag], axis=-1)


def _line_colours(view: ModelView) -> dict[str, str]:
    lines = dict.fromkeys(each.line for each in view.projected)
    return {line: OTHER_COLOURS[n % len(OTHER_COLOURS)] for n, line in enumerate(lines)}


def known_keys(view: ModelView, theme: Theme, sources: bool) -> list[Artist]:
    keys: list[Artist] = [
        Line2D([], [], color=colour, lw=0.9, marker="o", ms=3, label=literal(line, 20))
        for line, colour in _line_colours(view).items()
    ]
    if view.holes:
        keys.append(Line2D([], [], color=view.holes[0].colour, lw=2, label="Drill hole"))
    if view.section.wells:
        keys.append(Line2D([], [], color=theme.well, lw=1.4, marker="_", label="Well"))
    if sources:
        titles = dict.fromkeys(basement.title for basement in view.section.basements)
        keys += [Line2D([], [], color=theme.basement, lw=1.3, label=title) for title in titles]
    if sources and view.section.accepted:
        keys.append(Line2D([], [], color=theme.ink, label="Source", **_SOURCE))
    return keys


def draw_known(axes: Axes, view: ModelView, theme: Theme, sources: bool) -> None:
    """`sources` are the estimator's answers: its accepted sources and the basement."""
    if picture := view.picture:
        first, last = picture.top_left, picture.bottom_right
        extent = (first.real, last.real, last.imag, first.imag)
        axes.imshow(picture.pixels, extent=extent, aspect="auto", zorder=1.2, gid="picture")
    if sources:
        draw_basement(axes, view.section, theme)
        places = np.array([mark.place for mark in view.section.accepted_marks], complex)
        axes.plot(places.real, places.imag, color=theme.ink, zorder=2.5, **_SOURCE)
    for line, colour in _line_colours(view).items():
        own = [each for each in view.projected if each.line == line]
        rings = [np.append(e.points, e.points[0]) for e in own if len(e.points) > 1]
        bars = [
            e.points + np.array([-1j, 1j]) * ERROR_BAR * e.error for e in own if len(e.points) == 1
        ]
        lines = LineCollection(list(map(as_xy, rings + bars)), colors=colour, linewidths=0.8)
        axes.add_collection(lines, autolim=False).set_gid("projected")
        places = np.array([bar.mean() for bar in bars], complex)
        axes.plot(places.real, places.imag, "o", ms=3, color=colour)
    draw_wells(axes, view.section, theme)
    _draw_holes(axes, view, theme)


def _draw_holes(axes: Axes, view: ModelView, theme: Theme) -> None:
    """On a casing, so that a pale colour shows too."""
    paths = [as_xy(hole.points) for hole in view.holes]
    for colours, width in ((theme.ink, 2.8), ([hole.colour for hole in view.holes], 2.0)):
        if paths:
            lines = LineCollection(paths, colors=colours, linewidths=width, zorder=4.5, gid="holes")
            axes.add_collection(lines, autolim=False)
    deepest: dict[str, Hole] = {}
    for hole in sorted(view.holes, key=lambda hole: -hole.points.imag.min()):
        deepest[hole.name] = hole
    for hole in sorted(deepest.values(), key=lambda hole: hole.off)[:_MOST_NAMES]:
        text, end = literal(hole.name, 16), hole.points[hole.points.imag.argmin()]
        if hole.off > view.model.observations.readings[0].step:
            text += f" ({length_text(hole.off, view.section.unit)} off)"
        look: dict[str, Any] = {"color": theme.ink, "size": FONT - 1, "va": "top", "zorder": 4.5}
        axes.annotate(text, (end.real, end.imag), (3, -1), textcoords="offset points", **look)
