"""The model's figure: a panel for each kind of data, over the bodies."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ....algorithms.modelling.model import Curves, SectionModel
from ...modelling.wording import rounded
from .. import drawing
from ..depth_panel import draw_ground, label_depths
from ..drawing import FONT, LIGHT, Theme
from ..section_figure import FOOTER, GAP, HEADER, LEFT, RIGHT, STRIP, draw_legend, draw_surround
from .bodies import BodyArtists, body_colour, body_keys
from .known import as_xy, draw_known, known_keys
from .view import ModelView

Span = tuple[float, float]
_DEPTH_SHARES = (0.6, 0.48)  # of the height, under one kind of data and under two
_GAP_STEPS = 2.5  # samples; the curves break at a longer step
_DEEPEST = 0.5  # of the line's length; a deeper root runs off the panel
_OVERSHOOT = 0.5  # of the data's range, by which a panel grows to show a poor model


@dataclass(frozen=True)
class ModelLook:
    theme: Theme = LIGHT
    window: Span | None = None  # the distances in view
    levels: Span | None = None  # and the elevations
    selected: int | None = None  # a body
    each_curve: bool = False
    sources: bool = True


class CurvePanel:
    """The calculated curve stands on the regional, and the residual hangs under the data."""

    def __init__(self, axes: Axes, curves: Curves, window: Span, theme: Theme) -> None:
        self.axes, self._theme, readings = axes, theme, curves.readings
        self._breaks = np.flatnonzero(np.diff(readings.x) > _GAP_STEPS * readings.step) + 1
        self._x = self._broken(readings.x)
        observed = np.where(readings.measured, readings.values, np.nan)
        axes.plot(self._x, self._broken(observed), color=theme.ink, lw=1.1, gid="observed")
        self._each = LineCollection([], linewidths=0.7, gid="each")
        axes.add_collection(self._each, autolim=False)
        (self._regional,) = axes.plot([], [], color=theme.basement, lw=0.8, ls="-.", gid="regional")
        (self._total,) = axes.plot([], [], color=theme.model, lw=1.1, ls="--", gid="calculated")
        (self._residual,) = axes.plot([], [], color=theme.faint, lw=0.8, gid="residual")
        place = 1 + 4 / drawing.panel_size(axes)[0], 0.5
        self._misfit = axes.text(*place, "", transform=axes.transAxes, va="center", gid="misfit")
        self._misfit.set(color=theme.ink, size=FONT - 0.5)
        self.artists = [self._each, self._regional, self._total, self._residual, self._misfit]
        self._frame(curves, window)

    def _broken(self, values: np.ndarray) -> np.ndarray:
        return np.insert(values, self._breaks, np.nan)

    def _frame(self, curves: Curves, window: Span) -> None:
        readings, axes = curves.readings, self.axes
        seen = (readings.x >= window[0]) & (readings.x <= window[1])
        seen = seen if seen.any() else ~seen
        data = readings.values[seen]
        span = max(np.ptp(data), 1e-5 * abs(data).max(), 1e-6)
        levels = np.concatenate(
            [curves.regional[seen], (curves.calculated + curves.regional)[seen]]
        )
        levels = np.append(
            data, levels.clip(*(data.min(), data.max()) + _OVERSHOOT * span * np.array([-1, 1]))
        )
        low, span = levels.min(), max(np.ptp(levels), span)
        self._zero = low - 0.12 * span
        axes.set_ylim(low - 0.24 * span, low + 1.05 * span)
        axes.axhline(self._zero, color=self._theme.faint, lw=0.4)
        drawing.set_ticks(axes.yaxis, drawing.panel_size(axes)[1] * 1.2)
        axes.set_yticks(
            [tick for tick in axes.get_yticks() if -0.05 <= (tick - low) / span <= 1.05]
        )
        field = readings.field
        drawing.name_side(axes, "Magnetic" if field.magnetic else "Gravity", field.unit)

    def show(self, model: SectionModel, curves: Curves, look: ModelLook) -> None:
        readings, regional = curves.readings, curves.regional
        residual = np.where(readings.measured, curves.residual, np.nan)
        self._regional.set_data(self._x, self._broken(regional))
        self._total.set_data(self._x, self._broken(regional + curves.calculated))
        self._residual.set_data(self._x, self._broken(self._zero + residual))
        shown = [n for n in model.sound if look.each_curve or n == look.selected]
        shown = shown if len(model.sound) > 1 else []  # a lone body's curve is the model's
        own = [as_xy(self._x + 1j * self._broken(regional + curves.bodies[n])) for n in shown]
        self._each.set_segments(own)
        theme, magnetic = self._theme, model.curves[0].readings.field.magnetic
        colours = {n: body_colour(model.bodies[n], magnetic, theme) for n in shown}
        self._each.set_color([theme.chosen if n == look.selected else colours[n] for n in shown])
        misfit = f"{rounded(curves.rms)} {readings.field.unit}\n{curves.misfit:.1%}"
        self._misfit.set_text(f"RMS\n{misfit}")


@dataclass(frozen=True)
class ModelPanels:
    curves: list[CurvePanel]
    depths: Axes
    bodies: BodyArtists

    @property
    def anomaly(self) -> Axes:
        return self.curves[0].axes

    @property
    def moving(self) -> list[Artist]:
        """All that `show` changes."""
        return [artist for panel in self.curves for artist in panel.artists] + self.bodies.artists

    def show(self, model: SectionModel, look: ModelLook) -> None:
        for panel, curves in zip(self.curves, model.curves):
            panel.show(model, curves, look)
        self.bodies.show(model, look.selected)


def draw_model(figure: Figure, view: ModelView, look: ModelLook, foot: float = 0.0) -> ModelPanels:
    """Fill `figure` above `foot` points."""
    theme, (width, height), section, model = (
        look.theme,
        drawing.size_of(figure),
        view.section,
        view.model,
    )
    drawing.wipe(figure, theme)
    window, wide = look.window or section.extent, width - LEFT - RIGHT
    keys = _curve_keys(look) + known_keys(view, theme, look.sources) + body_keys(model, theme)
    bottom = FOOTER + foot + draw_legend(figure, keys, foot, theme)
    count, strip = len(model.curves), (STRIP + 1) * bool(section.geology)
    room = max(height - bottom - HEADER - count * GAP - strip, 30)
    deep = _DEPTH_SHARES[count - 1] * room
    depths = drawing.add_panel(figure, (LEFT, bottom, wide, deep), theme)
    levels = look.levels or levels_of(view)
    depths.set(xlim=window, ylim=levels, autoscale_on=False)
    panels, high = [], (room - deep) / count
    for number, curves in enumerate(model.curves):
        level = height - HEADER - high - number * (high + GAP)
        axes = drawing.add_panel(figure, (LEFT, level, wide, high), theme)
        axes.sharex(depths)
        axes.tick_params(labelbottom=False)
        panels.append(CurvePanel(axes, curves, window, theme))
    draw_ground(depths, section, min(levels[0], -model.observations.length), theme)
    draw_known(depths, view, theme, look.sources)
    depths.set(xlim=window, ylim=levels)
    label_depths(depths, section, theme)
    draw_surround(depths, bottom + deep, section, "Model", theme)
    made = ModelPanels(panels, depths, BodyArtists(depths, theme))
    made.show(model, look)
    made.bodies.label(model)
    return made


def levels_of(view: ModelView) -> Span:
    """Elevations that hold the bodies, and leave room to draw below them."""
    model, observations = view.model, view.model.observations
    top = max(observations.ground.max(), observations.readings[0].sensor.max())
    lows = [body.points.imag.min() for body in model.bodies]
    lows += [*view.known_points.imag, *(each.points.imag.min() for each in view.projected)]
    lows += [view.picture.bottom_right.imag] if view.picture else []
    if not model.bodies:
        lows += [mark.elevation - 2 * mark.source.size for mark in view.section.accepted_marks]
        lows.append(observations.ground.min() - observations.length / 8)
    reach = 1.2 * (top - min([*lows, observations.ground.min() - observations.readings[0].step]))
    reach = min(reach, _DEEPEST * observations.length + top - observations.ground.min())
    return top - reach, top + 0.07 * reach


def _curve_keys(look: ModelLook) -> list[Artist]:
    theme = look.theme
    return [
        Line2D([], [], color=theme.ink, lw=1.1, label="Observed"),
        Line2D([], [], color=theme.model, lw=1.1, ls="--", label="Bodies + regional"),
        Line2D([], [], color=theme.basement, lw=0.8, ls="-.", label="Regional"),
        Line2D([], [], color=theme.faint, lw=0.8, label="Residual"),
    ]
