"""What all the figures share: colours, axes, and text that matplotlib must not interpret."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from .section_view import KILOMETRES

FONT = 8.0  # points
LETTER = 0.6 * FONT  # the width of an average one


@dataclass(frozen=True)
class Theme:
    paper: str = "#ffffff"
    ink: str = "#202020"
    faint: str = "#858585"
    rock: str = "#f3ede2"
    ground: str = "#7a5c36"
    model: str = "#d55e00"
    accent: str = "#0b5cad"
    weaker: str = "#0b5cad"  # lighter or less magnetic than the host
    stronger: str = "#c8401e"
    chosen: str = "#e0218a"
    basement: str = "#00795a"
    well: str = "#7b2fb0"
    mapped: str = "#8a6d00"


LIGHT = Theme()
DARK = Theme(
    "#2b2b2b",
    "#e8e8e8",
    "#a0a0a0",
    "#3d3830",
    "#c9a56f",
    "#ff9350",
    "#62b8ff",
    "#62b8ff",
    "#ff8a66",
    "#ff6ec0",
    "#4fd1a5",
    "#d0a2ff",
    "#f0c93c",
)


def literal(text: str, most: int = 200) -> str:
    """Users' text on one line, safe from being read as a formula, and cut to `most` letters."""
    text = re.sub(r"[\x00-\x1f\x7f]+", " ", text)
    if len(text) > most:
        text = text[: max(most - 1, 0)] + "…"
    return text.replace("$", r"\$")


def size_of(figure: Figure) -> tuple[float, float]:
    """Width and height in points."""
    width, height = figure.get_size_inches()
    return 72 * width, 72 * height


def panel_size(axes: Axes) -> tuple[float, float]:
    """Width and height in points."""
    return 72 * axes.bbox.width / axes.figure.dpi, 72 * axes.bbox.height / axes.figure.dpi


def scale_of(axes: Axes) -> complex:
    """Points per metre: along + i up."""
    (width, height), limits = panel_size(axes), axes.viewLim
    return complex(width / limits.width, height / limits.height)


def add_panel(figure: Figure, box: tuple[float, float, float, float], theme: Theme) -> Axes:
    """Axes at left, bottom, width and height in points, so that margins fit their text."""
    width, height = size_of(figure)
    left, bottom, wide, high = box
    axes = figure.add_axes(
        (left / width, bottom / height, max(wide, 1) / width, max(high, 1) / height)
    )
    dress(axes, theme)
    return axes


def dress(axes: Axes, theme: Theme) -> None:
    axes.set_facecolor(theme.paper)
    axes.tick_params(
        colors=theme.faint, labelcolor=theme.ink, labelsize=FONT - 0.5, length=2.5, pad=2
    )
    for spine in axes.spines.values():
        spine.set(color=theme.faint, linewidth=0.6)
    for label in (axes.xaxis.label, axes.yaxis.label):
        label.set(color=theme.ink, fontsize=FONT)


def number_text(value: float) -> str:
    return f"{value + 0:,.7g}".replace("-", "−")


def set_ticks(axis: Axis, room: float, scale: float = 1.0) -> None:
    """Round ticks that fit in `room` points, labelled in units of `scale`."""
    each = 60 if axis.axis_name == "x" else 15
    bins = max(2, min(int(room / each), 12))
    axis.set_major_locator(MaxNLocator(bins, steps=[1, 2, 5, 10], min_n_ticks=2))
    axis.set_major_formatter(FuncFormatter(lambda value, _: number_text(round(value / scale, 9))))


def name_side(axes: Axes, name: str, unit: str, away: float = 44.0) -> None:
    """The vertical axis's label, `away` points from it, so that those of all panels line up."""
    width, height = panel_size(axes)
    joint = " " if LETTER * (len(name) + len(unit) + 3) < height else "\n"
    size = min(FONT, max(height / (0.6 * max(len(name), len(unit) + 2)), FONT - 2))
    axes.set_ylabel(f"{name}{joint}({unit})", fontsize=size, va="center")
    axes.yaxis.set_label_coords(-away / width, 0.5)


def length_unit(depth: float) -> tuple[str, float]:
    """The name and the metres of a unit that suits sources at `depth`."""
    return ("km", 1000.0) if depth >= KILOMETRES else ("m", 1.0)


def wipe(figure: Figure, theme: Theme) -> None:
    for axes in figure.axes:  # `clear` would first set each one up afresh, which is slow
        figure.delaxes(axes)
    figure.clear()
    figure.set_facecolor(theme.paper)


def say(figure: Figure, text: str, theme: Theme) -> None:
    """Only a few words, in the middle."""
    wipe(figure, theme)
    figure.text(
        0.5, 0.5, text, color=theme.faint, size=FONT + 1, ha="center", va="center", wrap=True
    )


def log_ticks(low: float, high: float, most: float) -> list[float]:
    """Round numbers from `low` to `high` for a logarithmic axis; about `most` of them at most."""
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    ticks: list[float] = []
    for steps in ((1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1, 3), (1,)):
        fewer = [
            t for power in powers for step in steps if low <= (t := step * 10.0**power) <= high
        ]
        if ticks and len(fewer) < 2:
            break
        ticks = fewer
        if len(ticks) <= most:
            break
    if len(ticks) < 2:  # one tick gives no scale
        return [float(f"{low ** (1 - share) * high**share:.2g}") for share in (0.2, 0.8)]
    return ticks[:: max(1, math.ceil(len(ticks) / max(most, 2)))]
