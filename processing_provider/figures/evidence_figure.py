"""The evidence for one source: the log–log plot, the phase and H(a) along its maxima line."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator, FuncFormatter, NullLocator

from ...algorithms.wavelets.evidence import ORDER, Evidence
from . import drawing
from .drawing import FONT, Theme
from .section_view import Mark

_LEFT, _RIGHT, _TOP, _BOTTOM = 46, 8, 13, 24  # points around each plot
_LOW = 45  # points; on a lower plot, more than two labels of the phase would touch


def draw_evidence(figure: Figure, mark: Mark, theme: Theme) -> list[Axes]:
    """Three plots, in a row or in a column as the figure's shape allows."""
    evidence = mark.evidence
    if evidence is None:
        drawing.say(figure, "No maxima line of the scalogram stands over this source.", theme)
        return []
    drawing.wipe(figure, theme)
    width, height = drawing.size_of(figure)
    in_row = width > 1.3 * height
    wide, high = (width / 3, height) if in_row else (width, height / 3)
    panels = []
    for number in range(3):
        left, bottom = (number * wide, 0.0) if in_row else (0.0, (2 - number) * high)
        box = (left + _LEFT, bottom + _BOTTOM, wide - _LEFT - _RIGHT, high - _TOP - _BOTTOM)
        panels.append(drawing.add_panel(figure, box, theme))
    _draw_law(panels[0], evidence, mark.piece.profile.field.unit, theme)
    _draw_phase(panels[1], evidence, theme)
    _draw_thickness(panels[2], evidence, theme)
    return panels


def _draw_law(axes: Axes, evidence: Evidence, unit: str, theme: Theme) -> None:
    per_km = 1000.0**ORDER
    seen = per_km * evidence.derivative
    _draw_points(axes, evidence.range, seen, "Dilation + depth", evidence.depth, theme)
    for change in (-1, 1):
        law = per_km * evidence.law(evidence.index + change)
        axes.plot(evidence.range, law, color=theme.faint, lw=0.6, ls=":")
    axes.plot(evidence.range, per_km * evidence.law(evidence.index), color=theme.model, lw=1)
    axes.set_yscale("log")
    axes.set_ylim(seen.min() / 1.5, seen.max() * 1.5)
    _set_log_ticks(axes.yaxis, drawing.panel_size(axes)[1] / 14, _short)
    index = drawing.number_text(round(evidence.index, 1))
    _name(axes, f"Decay for index {index} (dotted: ±1)", "|W|/a²", f"{unit}/km²", theme)


def _draw_phase(axes: Axes, evidence: Evidence, theme: Theme) -> None:
    phase = evidence.phase
    _draw_points(axes, evidence.ridge.dilations, phase, "Dilation", evidence.depth, theme)
    middle, half = (phase.max() + phase.min()) / 2, max(0.55 * np.ptp(phase), 45)
    axes.set_ylim(middle - half, middle + half)
    drawing.set_ticks(axes.yaxis, drawing.panel_size(axes)[1])
    if drawing.panel_size(axes)[1] < _LOW:
        axes.set_yticks([round(middle + side * 0.7 * half, -1) for side in (-1, 1)])
    _name(axes, "Constant for one source", "Phase", "°", theme)


def _draw_thickness(axes: Axes, evidence: Evidence, theme: Theme) -> None:
    curve, reported = evidence.thickness, evidence.source.thickness
    _draw_points(axes, evidence.ridge.dilations, curve, "Dilation", evidence.depth, theme)
    known = curve[np.isfinite(curve)]
    top = 1.15 * max(np.quantile(known, 0.9) if len(known) else evidence.depth, reported or 0)
    unit, metres = drawing.length_unit(evidence.depth)
    axes.set_ylim(0, top)
    drawing.set_ticks(axes.yaxis, drawing.panel_size(axes)[1], metres)
    title = "Thickness (line: reported)" if reported else "Thickness is not resolved"
    if reported:
        axes.axhline(reported, color=theme.model, lw=1)
    if not len(known):
        title = title if reported else "No thickness for this shape"
        axes.set_yticks([reported] if reported else [])
    _name(axes, title, "H(a)", unit, theme)


def _draw_points(
    axes: Axes, lengths: np.ndarray, values: np.ndarray, name: str, depth: float, theme: Theme
) -> None:
    axes.plot(lengths, values, ".", color=theme.ink, ms=2.5, zorder=3)
    axes.set_xscale("log")
    axes.set_xlim(lengths[0] / 1.05, lengths[-1] * 1.05)
    unit, metres = drawing.length_unit(depth)
    _set_log_ticks(
        axes.xaxis, drawing.panel_size(axes)[0] / 45, lambda x: drawing.number_text(x / metres)
    )
    axes.set_xlabel(f"{name} ({unit})", labelpad=1, size=FONT - 1)


def _set_log_ticks(axis: Axis, most: float, text: Callable[[float], str]) -> None:
    low, high = axis.get_view_interval()
    axis.set_major_locator(FixedLocator(drawing.log_ticks(low, high, most)))
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(FuncFormatter(lambda value, _: text(value)))


def _short(value: float) -> str:
    """At most five letters, for a round number of any size."""
    if 0.01 <= value < 10_000:
        return f"{value:.3g}" if value < 1000 else f"{value:.0f}"
    digits, _, power = f"{value:.1e}".partition("e")
    return f"{float(digits):g}e{int(power)}".replace("-", "−")


def _name(axes: Axes, title: str, name: str, unit: str, theme: Theme) -> None:
    drawing.name_side(axes, name, unit, away=_LEFT - 10)
    axes.set_title(title, color=theme.ink, size=FONT - 1, pad=3, loc="right", y=1)
