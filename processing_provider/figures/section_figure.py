"""The section: anomaly, scalogram and depth section on one distance axis."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from . import drawing
from .depth_panel import depth_keys, draw_depths
from .drawing import FONT, LETTER, LIGHT, Theme, literal
from .scalogram_panel import draw_scalogram
from .section_view import Mark, SectionView
from .wording import compass_point

LEFT, RIGHT, GAP, HEADER, FOOTER, STRIP, _LEGEND_ROW = 56, 56, 6, 17, 26, 11, 10  # points
_SHARES = {True: (0.46, 0.22, 0.32), False: (0.62, 0.0, 0.38)}  # depths, scalogram and anomaly
_PLAINEST = ("Observed", "Sensor", "Bend", "Shape unknown", "Not accepted", "Modelled")
_LEAST_KEYED = 130  # points of height that the panels need before the key gets a row
_ROW_EVERY = 40  # points more for each further row


@dataclass(frozen=True)
class Look:
    """How to show a section."""

    theme: Theme = LIGHT
    scalogram: str = "modulus"
    show_rejected: bool = True
    window: tuple[float, float] | None = None  # the distances in view
    selected: Mark | None = None
    with_scalogram: bool = True  # a low dock needs its room for the depths


class Panels(NamedTuple):
    anomaly: Axes
    scalogram: Axes | None
    depths: Axes


def draw_section(figure: Figure, view: SectionView, look: Look, foot: float = 0.0) -> Panels:
    """Fill `figure` above `foot` points, with a layout and a level of detail that suit its size."""
    theme, (width, height) = look.theme, drawing.size_of(figure)
    drawing.wipe(figure, theme)
    window, wide = look.window or view.extent, width - LEFT - RIGHT

    keys = _anomaly_keys(view, look) + depth_keys(view, theme, look.show_rejected)
    bottom = FOOTER + foot + draw_legend(figure, keys, foot, theme)
    strip = (STRIP + 1) * bool(view.geology)
    room = max(height - bottom - HEADER - 2 * GAP - strip, 30)
    deep, middle, high = (share * room for share in _SHARES[look.with_scalogram])
    depths = drawing.add_panel(figure, (LEFT, bottom, wide, deep), theme)
    depths.set_xlim(window)
    above, scalogram = bottom + deep, None
    anomaly = drawing.add_panel(figure, (LEFT, height - HEADER - high, wide, high), theme)
    if look.with_scalogram:
        level = above + strip + GAP
        scalogram = drawing.add_panel(figure, (LEFT, level, wide, middle), theme)
        bar = drawing.add_panel(figure, (LEFT + wide + 3, level, 5, middle), theme)
    for axes in filter(None, (anomaly, scalogram)):
        axes.sharex(depths)
        axes.tick_params(labelbottom=False)
    if scalogram is not None:
        draw_scalogram(scalogram, bar, view, look.scalogram, look.selected, theme)

    if look.show_rejected and view.some_rejected:  # a missing source also bends its neighbours' fit
        for piece, curve in zip(view.pieces, view.modelled_by_all):
            anomaly.plot(piece.profile.x, curve, color=theme.accent, lw=0.7)
    _draw_anomaly(anomaly, view, window, theme)
    draw_depths(depths, view, look.show_rejected, look.selected, theme)
    draw_surround(depths, above, view, view.method_title, theme)
    return Panels(anomaly, scalogram, depths)


def draw_surround(depths: Axes, above: float, view: SectionView, kind: str, theme: Theme) -> None:
    """The title, the distances, and the geology over a depth panel that ends at `above` points."""
    figure, wide = depths.figure, drawing.panel_size(depths)[0]
    if view.geology:
        geology = drawing.add_panel(figure, (LEFT, above + 1, wide, STRIP), theme)
        geology.sharex(depths)
        _draw_geology(geology, view, depths.get_xlim(), theme)
    unit, metres = view.unit
    drawing.set_ticks(depths.xaxis, wide, metres)
    depths.set_xlabel(f"Distance along the line ({unit})", labelpad=2)
    _draw_header(figure, view, kind, theme)


def _draw_header(figure: Figure, view: SectionView, kind: str, theme: Theme) -> None:
    width, height = drawing.size_of(figure)
    y, style = 1 - (HEADER - 4) / height, {"color": theme.ink, "size": FONT + 1}
    ends = ((LEFT, view.azimuth + 180, "left"), (width - RIGHT, view.azimuth, "right"))
    for x, azimuth, side in ends:
        figure.text(x / width, y, compass_point(azimuth), ha=side, weight="bold", **style)
    name = f"Line {view.name}" if view.name.isdigit() else view.name
    title = " · ".join(filter(None, (name, view.data_name, kind)))
    letters = int((width - LEFT - RIGHT - 56) / (0.56 * (FONT + 1)))
    figure.text(0.5, y, literal(title, letters), ha="center", **style)


def _anomaly_keys(view: SectionView, look: Look) -> list[Artist]:
    theme = look.theme
    keys = [Line2D([], [], color=theme.ink, lw=1.1, label="Observed")]
    if view.accepted:
        keys.append(Line2D([], [], color=theme.model, lw=1.1, ls="--", label="Modelled"))
    if look.show_rejected and view.some_rejected:
        keys.append(Line2D([], [], color=theme.accent, lw=0.7, label="If all were accepted"))
    if any(piece.profile.bridged.any() for piece in view.pieces):
        keys.append(Line2D([], [], color=theme.ink, lw=1.1, ls=":", label="Bridged gap"))
    return keys


def draw_legend(figure: Figure, keys: list[Artist], foot: float, theme: Theme) -> float:
    """Returns the height that it takes. Where room is short, the plainest keys are left out."""
    width, height = drawing.size_of(figure)
    most = int((height - foot - _LEAST_KEYED) / _ROW_EVERY)
    spare = [key for name in _PLAINEST for key in keys if key.get_label() == name]
    spare += [key for key in keys[::-1] if key not in spare]
    for left_out in range(len(keys) if most > 0 else 0):
        shown = [key for key in keys if key not in spare[:left_out]]
        widths = np.array([0.54 * (FONT - 1) * len(key.get_label()) + 20 for key in shown])
        for rows in range(1, most + 1):
            columns = -(-len(shown) // rows)
            if sum(column.max() for column in np.array_split(widths, columns)) < width - 8:
                figure.legend(
                    handles=shown,
                    loc="lower center",
                    bbox_to_anchor=(0.5, foot / height),
                    ncol=columns,
                    frameon=False,
                    fontsize=FONT - 1,
                    handlelength=1.5,
                    handletextpad=0.4,
                    columnspacing=0.9,
                    labelspacing=0.3,
                    borderaxespad=0.0,
                )
                for text in figure.legends[-1].get_texts():
                    text.set_color(theme.ink)
                return rows * _LEGEND_ROW + 3
    return 0.0


def _draw_anomaly(axes: Axes, view: SectionView, window: tuple[float, float], theme: Theme) -> None:
    """The residual hangs under the data at the same scale, about a zero line of its own."""
    shown, misfits = [], []
    for piece, modelled in zip(view.pieces, view.modelled):
        x, values, bridged = piece.profile.x, piece.profile.values, piece.profile.bridged
        axes.plot(x, np.where(bridged, np.nan, values), color=theme.ink, lw=1.1)
        if bridged.any():
            gaps = np.convolve(bridged, np.ones(3), "same") > 0
            axes.plot(x, np.where(gaps, values, np.nan), color=theme.ink, lw=1.1, ls=":")
        seen = (x >= window[0]) & (x <= window[1])
        shown.append(values[seen])
        if view.accepted:
            axes.plot(x, modelled, color=theme.model, lw=1.1, ls="--")
            shown.append(modelled[seen])
            misfits.append((values - modelled)[seen])
    levels = np.concatenate(shown)
    low, high = (levels.min(), levels.max()) if len(levels) else (0.0, 1.0)
    span = max(high - low, 1e-5 * abs(high), 1e-6)
    unit, room = view.measured.unit, drawing.panel_size(axes)[1]
    drawing.name_side(axes, "Total field" if view.measured.magnetic else "Gravity", unit)
    drawing.set_ticks(axes.yaxis, room)
    top = low + 1.06 * span
    axes.set_ylim(low - 0.06 * span, top)
    if not view.accepted or not len(levels):
        return

    misfit = np.concatenate(misfits)
    zero = low - max(misfit.max(), 0.03 * span) - 0.05 * span
    floor = zero + min(misfit.min(), -0.03 * span) - 0.05 * span
    axes.set_ylim(bottom=floor)
    bins = max(2, min(int(room * span / (top - floor) / 15), 12))
    ticks = MaxNLocator(bins, steps=[1, 2, 5, 10], min_n_ticks=2).tick_values(low, low + span)
    axes.set_yticks([tick for tick in ticks if low - 0.04 * span <= tick <= top])
    axes.axhline(zero, color=theme.faint, lw=0.4)
    for piece, modelled in zip(view.pieces, view.modelled):
        residual = np.where(piece.profile.bridged, np.nan, piece.profile.values - modelled)
        axes.plot(piece.profile.x, zero + residual, color=theme.faint, lw=0.8)
    rms = float(f"{np.sqrt(np.mean(misfit**2)):.2g}")
    axes.annotate(
        f"Residual,\nRMS\n{drawing.number_text(rms)} {unit}",
        (1, zero),
        (4, -4),
        xycoords=("axes fraction", "data"),
        textcoords="offset points",
        color=theme.ink,
        size=FONT - 1,
        va="bottom",
    )


def _draw_geology(axes: Axes, view: SectionView, window: tuple[float, float], theme: Theme) -> None:
    points_per_metre = drawing.panel_size(axes)[0] / (window[1] - window[0])
    for start, end, colour, label in view.geology:
        axes.axvspan(start, end, facecolor=colour, edgecolor=theme.faint, lw=0.3)
        start, end = max(start, window[0]), min(end, window[1])
        letters = int((end - start) * points_per_metre / LETTER)
        if label and letters >= min(len(label), 5):
            bright = np.dot(to_rgb(colour), (0.3, 0.59, 0.11)) > 0.5
            style = {"size": FONT - 1, "ha": "center", "va": "center", "clip_on": True}
            ink = "black" if bright else "white"
            axes.text((start + end) / 2, 0.45, literal(label, letters), color=ink, **style)
    axes.set_yticks([])
    axes.tick_params(bottom=False, labelbottom=False)
    axes.set_ylabel("Geology", rotation=0, ha="right", va="center", size=FONT - 1)
