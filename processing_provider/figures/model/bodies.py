"""A model's bodies in the depth panel, with their locks and the errors of their edges."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.text import Text

from ....algorithms.modelling.body import SHAPE, Body
from ....algorithms.modelling.model import SectionModel
from ....algorithms.modelling.polygons import following, outward_normals
from ...modelling.wording import rock_text
from .. import drawing
from ..depth_panel import ERROR_BAR
from ..drawing import FONT, LETTER, Theme, literal
from .known import as_xy

_FILL, _BAND = 0.4, 0.16  # opacities
_LABEL = 18.0  # points of height
_DASHES = (0, (3, 2))
_LOCK: dict[str, Any] = {"marker": "X", "ms": 6.5, "mew": 0.5, "ls": ""}


def body_colour(body: Body, magnetic: bool, theme: Theme) -> str:
    contrasts = (body.suscept, body.remanence, body.density)
    contrast = next(filter(None, contrasts if magnetic else contrasts[::-1]), 0)
    return theme.stronger if contrast > 0 else theme.weaker if contrast else theme.faint


def body_keys(model: SectionModel, theme: Theme) -> list[Artist]:
    magnetic, bodies = model.curves[0].readings.field.magnetic, model.bodies
    colours = {body_colour(body, magnetic, theme) for body in bodies}
    words = ("More magnetic", "Less magnetic") if magnetic else ("Denser", "Lighter")
    if len(model.curves) > 1:
        words = ("Positive contrast", "Negative contrast")
    keys: list[Artist] = [
        Patch(fc=to_rgba(colour, _FILL), ec=colour, lw=0.8, label=word)
        for colour, word in zip((theme.stronger, theme.weaker), words)
        if colour in colours
    ]
    edges = [error for errors in model.errors for error in errors.edges]
    if any(any(error) for error in edges if error):
        keys.append(Patch(fc=to_rgba(theme.ink, _BAND), lw=0, label=f"Edge ±{ERROR_BAR} SD"))
    if None in edges:
        keys.append(Line2D([], [], color=theme.ink, lw=0.9, ls=_DASHES, label="Unconstrained edge"))
    if any(body.locked.any() and SHAPE not in body.fixed for body in bodies):
        keys.append(Line2D([], [], color=theme.ink, mec=theme.paper, label="Locked", **_LOCK))
    return keys


class BodyArtists:
    """They are changed in place, so that a drag need not make the figure again."""

    def __init__(self, axes: Axes, theme: Theme) -> None:
        self._axes, self._theme = axes, theme
        self._bands = PolyCollection([], facecolors=to_rgba(theme.ink, _BAND), lw=0, gid="errors")
        self._fills = PolyCollection([], lw=0, gid="bodies")
        self._edges, self._loose = LineCollection([]), LineCollection([], linestyles=[_DASHES])
        self._loose.set_gid("unconstrained")
        self.artists: list[Artist] = [self._bands, self._fills, self._edges, self._loose]
        for collection in (self._bands, self._fills, self._edges, self._loose):
            axes.add_collection(collection, autolim=False).set_zorder(2)
        (self._handles,) = axes.plot(
            [], [], "s", ms=4.5, mfc=theme.paper, mec=theme.chosen, zorder=6
        )
        (self._locks,) = axes.plot([], [], color=theme.ink, mec=theme.paper, zorder=7, **_LOCK)
        self.artists += [self._handles, self._locks]
        self.labels: list[Text] = []

    def show(self, model: SectionModel, selected: int | None) -> None:
        theme, magnetic = self._theme, model.curves[0].readings.field.magnetic
        colours = [
            theme.faint if fault else body_colour(body, magnetic, theme)
            for body, fault in zip(model.bodies, model.faults)
        ]
        self._fills.set_verts([as_xy(body.points) for body in model.bodies])
        self._fills.set_facecolor(
            [to_rgba(c, _FILL * (not f)) for c, f in zip(colours, model.faults)]
        )
        firm: list[tuple[np.ndarray, str, float]] = []
        loose, bands = list(firm), []
        for number, body in enumerate(model.bodies):
            ends = np.stack([body.points, following(body.points)], axis=1)
            look = (theme.chosen, 1.4) if number == selected else (colours[number], 0.9)
            errors = model.errors_of(number).edges or ((0.0, 0.0),) * len(ends)
            for edge, normal, error in zip(ends, outward_normals(body.points), errors):
                (loose if error is None else firm).append((as_xy(edge), *look))
                if error and any(error):
                    across = ERROR_BAR * np.array(error) * normal
                    band = np.append(edge + across, (edge - across)[::-1])
                    band += 1j * np.minimum(model.observations.depths(band), 0)  # not in the air
                    bands.append(as_xy(band))
        for collection, edges in ((self._edges, firm), (self._loose, loose)):
            collection.set_segments([edge[0] for edge in edges])
            collection.set_color([edge[1] for edge in edges])
            collection.set_linewidth([edge[2] for edge in edges] or 1)
        self._bands.set_verts(bands)
        chosen = np.zeros(0, complex) if selected is None else model.bodies[selected].points
        self._handles.set_data(chosen.real, chosen.imag)
        shown = [b for n, b in enumerate(model.bodies) if SHAPE not in b.fixed or n == selected]
        locks = np.concatenate([np.zeros(0, complex), *(b.points[b.locked] for b in shown)])
        self._locks.set_data(locks.real, locks.imag)

    def label(self, model: SectionModel) -> None:
        """Each body's name and rock, at the middle of what is in view, where there is room."""
        axes, scale = self._axes, drawing.scale_of(self._axes)
        (left, low), (right, high) = axes.viewLim.get_points()
        taken: list[tuple[complex, complex]] = []
        for body, fault in zip(model.bodies, model.faults):
            x, z = body.points.real.clip(left, right), body.points.imag.clip(low, high)
            rows = [literal(body.name, 20), "left out" if fault else rock_text(body)]
            middle = complex(x.mean(), (z.min() + z.max()) / 2)
            if np.ptp(z) * scale.imag < _LABEL < (z.min() - low) * scale.imag:  # it would hide it
                middle = complex(middle.real, z.min() - 0.6 * _LABEL / scale.imag)
            place = complex(middle.real * scale.real, middle.imag * scale.imag)
            size = complex(0.8 * LETTER * max(map(len, rows)), _LABEL)
            clear = all(
                2 * abs((place - other).real) > (size + room).real
                or abs((place - other).imag) > _LABEL
                for other, room in taken
            )
            if clear and np.ptp(x) and np.ptp(z):
                taken.append((place, size))
                look: dict[str, Any] = {
                    "ha": "center",
                    "va": "center",
                    "clip_on": True,
                    "zorder": 3,
                }
                look |= {"size": FONT - 1, "color": self._theme.ink}
                self.labels.append(axes.text(middle.real, middle.imag, "\n".join(rows), **look))
