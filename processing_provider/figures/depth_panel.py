"""The depth section: the ground, and each source with its error, dip and vertical extent."""

from __future__ import annotations

from itertools import product
from textwrap import wrap
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.markers import CARETDOWN
from matplotlib.transforms import Bbox

from ...algorithms.models.modelled import corner_drops
from ...algorithms.models.outline import has_dip, is_closed, only_top_known
from ...algorithms.source import Quality, Shape
from . import drawing
from .body_shapes import body_keys, colour_of, draw_body
from .drawing import FONT, LETTER, Theme, literal
from .geology_panel import draw_basement, draw_crossings, draw_wells, geology_keys
from .section_view import Mark, SectionView, Unit
from .wording import contrast_text, depth_text, dip_text, length_text, why_no_dip

ERROR_BAR = 2  # standard deviations each way

# The same symbols as on the map.
_MARKERS = {
    Shape.CONTACT: "s",
    Shape.SHEET: "D",
    Shape.CYLINDER: "o",
    Shape.PIPE: "^",
    Shape.SPHERE: "h",
    None: "p",
}
_OTHER_MARKERS = "x+1234"
OTHER_COLOURS = ("#009e73", "#cc79a7", "#8c6be0", "#d55e00", "#3aa6c9", "#9a9a00")
_FILLS = {Quality.GOOD: "full", Quality.FAIR: "left", Quality.POOR: "none"}
_REASON = 26  # letters in a row of why a dip is missing
_LABELLED = 0.2  # of the panel, at most; the list and the table hold every depth


def visible_marks(view: SectionView, show_rejected: bool) -> list[Mark]:
    """The sources that the panel draws, those of other methods included."""
    own = view.marks if show_rejected else view.accepted_marks
    return own + [mark for marks in view.others.values() for mark in marks if mark.source.trusted]


def depth_keys(view: SectionView, theme: Theme, show_rejected: bool) -> list[Artist]:
    """What the legend must explain."""
    accepted = view.accepted_marks
    shown = view.marks if show_rejected else accepted

    def key(label: str, **style: Any) -> Artist:
        return Line2D([], [], label=label, **{"ls": "", "color": theme.ink, "ms": 5, **style})

    keys = geology_keys(view, theme) + body_keys(view, theme)
    for shape, marker in _MARKERS.items():
        if names := sorted({mark.name for mark in shown if mark.source.shape is shape}):
            label = literal(", ".join(filter(None, names)), 40).capitalize() or "Shape unknown"
            keys.append(key(label, marker=marker, mfc="none", mew=0.7))
    keys += [
        key(quality.name.title(), marker="o", fillstyle=fill, mew=0.7)
        for quality, fill in _FILLS.items()
        if any(mark.source.quality == quality for mark in accepted)
    ]
    if len(shown) > len(accepted):
        keys.append(key("Not accepted", marker="o", mfc="none", color=theme.faint, ms=3.5, mew=0.7))
    if any(mark.source.depth_sd for mark in accepted):
        keys.append(key(f"Bar ±{ERROR_BAR} SD, label ±1", marker="|", ms=8))
    if any((piece.profile.sensor != piece.profile.ground).any() for piece in view.pieces):
        keys.append(key("Sensor", ls=":", lw=0.8))
    if any(len(piece.bends) for piece in view.pieces):
        keys.append(key("Bend", marker="v", color=theme.ground))
    for number, (title, marks) in enumerate(view.others.items()):
        none = "" if any(mark.source.trusted for mark in marks) else ": none"
        keys.append(key(literal(title.partition(" (")[0], 30) + none, **_other_style(number)))
    return keys


def draw_depths(
    axes: Axes, view: SectionView, show_rejected: bool, selected: Mark | None, theme: Theme
) -> None:
    """The vertical axis holds elevation; it reads as depth where the ground is not known."""
    start, end = axes.get_xlim()
    accepted = [mark for mark in view.accepted_marks if start <= mark.source.distance <= end]
    framed = [*accepted, *filter(None, [selected])] or visible_marks(view, show_rejected)
    low, high = _limits(view, framed, end - start)
    axes.set_ylim(low, high)
    width, height = drawing.panel_size(axes)
    scale = drawing.scale_of(axes)

    draw_ground(axes, view, low, theme)
    draw_basement(axes, view, theme)
    draw_crossings(axes, view, theme, scale)
    rejected = [mark for number, mark in enumerate(view.marks) if number not in view.accepted]
    if show_rejected:
        _draw_symbols(axes, rejected, ms=3.5, mfc="none", mec=theme.faint, mew=0.7)
        _draw_errors(axes, [] if view.accepted else rejected, theme.faint)
    for mark in view.accepted_marks:
        draw_body(axes, mark, colour_of(mark, theme), scale)
    _draw_errors(axes, view.accepted_marks, theme.ink)
    for quality, polarity in product(Quality, (1, -1, 0)):
        if marks := [m for m in accepted if (m.source.quality, m.polarity) == (quality, polarity)]:
            look = {"color": colour_of(marks[0], theme), "markerfacecoloralt": theme.paper}
            _draw_symbols(axes, marks, ms=6, mew=0.8, fillstyle=_FILLS[quality], **look)
    for number, marks in enumerate(view.others.values()):
        trusted = [mark for mark in marks if mark.source.trusted]
        _draw_errors(axes, trusted, _other_style(number)["color"])
        axes.plot(*_places(trusted), ls="", zorder=5, **_other_style(number))
    if selected is not None:
        _draw_errors(axes, [selected], theme.chosen)
        axes.plot(*_places([selected]), "o", ms=12, mfc="none", mec=theme.chosen, mew=1.4, zorder=6)
    first = [selected] if selected else []
    ranked = sorted(accepted, key=lambda m: (-m.source.quality, -(m.source.amplitude or 0)))
    names = [Bbox.from_bounds(*box) for box in draw_wells(axes, view, theme)]
    _label(axes, first + ranked, names, scale, view.unit, theme)

    label_depths(axes, view, theme)
    if not view.accepted:
        reason = literal(_why_none(view), int(width / (0.55 * FONT)))
        note = {"color": theme.ink, "size": FONT - 1, "transform": axes.transAxes}
        axes.text(0.5, 3 / height, reason, ha="center", va="bottom", **note)


def draw_ground(axes: Axes, view: SectionView, low: float, theme: Theme) -> None:
    """With the rock down to `low`, the sensor, and the bends of the line."""
    for piece in view.pieces:
        x, ground, sensor = piece.profile.x, piece.profile.ground, piece.profile.sensor
        axes.fill_between(x, ground, low, color=theme.rock, lw=0)
        axes.plot(x, ground, color=theme.ground, lw=1.1)
        bends = x[piece.bends], ground[piece.bends]
        axes.plot(*bends, ls="", marker=CARETDOWN, ms=6, color=theme.ground)
        if (sensor != ground).any():
            axes.plot(x, sensor, color=theme.ink, lw=0.8, ls=":")


def label_depths(axes: Axes, view: SectionView, theme: Theme) -> None:
    (width, height), scale = drawing.panel_size(axes), drawing.scale_of(axes)
    level = not any(piece.profile.ground.any() for piece in view.pieces)
    unit, metres = view.unit
    drawing.set_ticks(axes.yaxis, height, -metres if level else metres)
    drawing.name_side(axes, "Depth" if level else "Elevation", unit)
    stretch = drawing.number_text(float(f"{scale.imag / scale.real:.2g}"))
    note = {"color": theme.ink, "size": FONT - 1, "transform": axes.transAxes}
    axes.text(1 + 4 / width, 0, f"Vertical\nexagg.\n×{stretch}", va="bottom", **note)


def _why_none(view: SectionView) -> str:
    if not view.marks:
        return "No source was found"
    if any(mark.source.trusted for mark in view.marks):
        return "No source is accepted"
    return "No source can be trusted; their notes say why"


def _other_style(number: int) -> dict[str, Any]:
    number %= len(_OTHER_MARKERS)
    return {"marker": _OTHER_MARKERS[number], "color": OTHER_COLOURS[number], "ms": 7, "mew": 1.3}


def _places(marks: list[Mark]) -> tuple[list[float], list[float]]:
    return [mark.source.distance for mark in marks], [mark.elevation for mark in marks]


def _limits(view: SectionView, marks: list[Mark], length: float) -> tuple[float, float]:
    """Room for the sources and their errors. A deep root may run off the foot of the panel."""
    top = max(max(p.profile.sensor.max(), p.profile.ground.max()) for p in view.pieces)
    ground = min(piece.profile.ground.min() for piece in view.pieces)
    tops = [m.elevation - min(ERROR_BAR * (m.source.depth_sd or 0), m.source.size) for m in marks]
    tops += [float(np.nanquantile(basement.elevation, 0.05)) for basement in view.basements]
    tops += [met.ground - met.depth - np.nan_to_num(met.depth_sd) for met in view.crossings]
    tops += [well.collar - well.depth for well in view.wells]
    tops += [
        m.elevation + m.source.depth - m.source.bottom
        for m in marks
        if is_closed(m.source) and m.source.bottom
    ]
    reach = top - min([*tops, ground]) if marks else top - min([*tops, ground - length / 20])
    roots = [top - mark.elevation + corner_drops(mark.source)[1] for mark in marks]
    floors = [(m, m.source.bottom + (m.source.bottom_sd or 0)) for m in marks if m.source.bottom]
    roots += [top - mark.elevation + floor - mark.source.depth for mark, floor in floors]
    reach = max([1.35 * reach, *(1.08 * root for root in roots if root < 3 * reach)])
    others = [top - m.elevation for ms in view.others.values() for m in ms if m.source.trusted]
    reach = max([reach, *(1.1 * depth for depth in others)])
    return top - reach, top + 0.07 * reach


def _draw_symbols(axes: Axes, marks: list[Mark], **style: Any) -> None:
    for shape in {mark.source.shape for mark in marks}:
        alike = [mark for mark in marks if mark.source.shape is shape]
        axes.plot(*_places(alike), ls="", marker=_MARKERS[shape], zorder=4, **style)


def _draw_errors(axes: Axes, marks: list[Mark], colour: str) -> None:
    if known := [mark for mark in marks if mark.source.depth_sd]:
        bars = [ERROR_BAR * (mark.source.depth_sd or 0) for mark in known]
        # No rock lies in the air, so the upper arm ends at the ground.
        room = [mark.attributes["depth"] for mark in known]
        arms = [bars, [min(bar, up) if up >= 0 else bar for bar, up in zip(bars, room)]]
        axes.errorbar(*_places(known), arms, fmt="none", color=colour, lw=0.7, capsize=2, zorder=3)


def _label_rows(mark: Mark, unit: Unit) -> list[list[str]]:
    """Ways to label a source, from the fullest to the shortest."""
    source, row, depth = mark.source, mark.attributes, depth_text(mark.attributes, unit)
    beside = abs(source.offset) > 0.2 * source.size
    off = [f"{length_text(abs(source.offset), unit)} off line"] if beside else []
    dip = reason = [f"dip {text}" for text in [dip_text(row)] if text]
    if only_top_known(source):
        reason = wrap(f"no dip: {why_no_dip(source)}", _REASON, max_lines=3, placeholder="…")
        dip = ["no dip"]
    first = f"{source.depth_ref} {depth}"
    extent = [f"extent {length_text(source.thickness, unit)}"] if source.thickness else []
    if row["bottom"]:
        floor = {"depth": row["bottom"], "depth_sd": row["bottom_sd"]}
        extent = [f"bottom {depth_text(floor, unit)}"]
        if source.body == "basin":
            first = depth = f"floor {depth_text(floor, unit)}"
            extent = []
    named, contrast = ", ".join(filter(None, (source.body, first))), [contrast_text(mark)]
    ways = [
        [named, *off, *reason, *extent, *contrast],
        [first, *off, *dip, *contrast],
        [first, *off, *dip],
        [depth, *off],
    ]
    return [list(filter(None, rows)) for rows in ways]


def _label(
    axes: Axes, marks: list[Mark], taken: list[Bbox], scale: complex, unit: Unit, theme: Theme
) -> None:
    """Write each depth beside its source, wherever that hides no other source or label."""
    (start, _), (low, _), (width, height) = (
        axes.get_xlim(),
        axes.get_ylim(),
        drawing.panel_size(axes),
    )
    points = [
        ((m.source.distance - start) * scale.real, (m.elevation - low) * scale.imag) for m in marks
    ]
    taken = taken + [Bbox.from_bounds(x - 4, y - 4, 8, 8) for x, y in points]
    room = _LABELLED * width * height
    for mark, (x, y) in dict(zip(marks, points)).items():
        ahead = has_dip(mark.source) and mark.down_dip(np.zeros(1)).real[0] > 0
        sides = (-1, 1) if ahead else (1, -1)  # clear of the dip, if there is room
        for rows, down, side in product(_label_rows(mark, unit), (0, -1, 1, -2), sides):
            wide, high = 0.82 * LETTER * max(map(len, rows)), 9.0 * len(rows)
            dx, dy = 7 * side, down * high / 2
            box = Bbox.from_bounds(x + dx - wide * (side < 0), y + dy - high / 2, wide, high)
            inside = box.x0 > 0 and box.x1 < width and box.y0 > 0 and box.y1 < height
            if room > 0 and inside and not box.count_overlaps(taken):
                taken.append(box.padded(1))
                room -= wide * high
                axes.annotate(
                    "\n".join(map(literal, rows)),
                    (mark.source.distance, mark.elevation),
                    (dx, dy),
                    textcoords="offset points",
                    ha="left" if side > 0 else "right",
                    va="center",
                    size=FONT - 1,
                    color=theme.ink,
                    bbox={"facecolor": theme.rock, "alpha": 0.7, "lw": 0, "pad": 0.5},
                    zorder=3.5,
                )
                break
