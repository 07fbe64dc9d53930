"""Numbers and attributes as the dock, the figures and the reports write them."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from ...algorithms.models.outline import has_dip, is_closed
from ...algorithms.source import Shape, Source
from .section_view import KILOMETRES, Mark, SectionView, Unit

SOURCE_HEADS = ("Depth", "Body", "Quality", "Index", "Dip", "Inclination")  # after the distance
_NO_DIP = ("no dip", "no angles", "angles need")  # how the notes that give a reason begin
_COMPASS = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW"


def compass_point(azimuth: float) -> str:
    return _COMPASS.split()[round(azimuth / 22.5) % 16]


def depth_text(attributes: Mapping[str, Any], unit: Unit | None = None) -> str:
    """A depth and its error, with no more digits than the error bears out."""
    depth, error = attributes["depth"], attributes.get("depth_sd")
    spread = error if error and math.isfinite(error) else 0.0
    digits = -math.floor(math.log10(max(spread / 3 or abs(depth) / 30, abs(depth) / 1000, 0.1)))
    digits = min(digits, 0) if abs(depth) >= 30 else digits
    shown = [depth, max(spread, 10.0**-digits)] if spread else [depth]  # an error is never 0
    name = unit[0] if unit else "km" if depth >= KILOMETRES else "m"
    power = 3 if name == "km" else 0
    return " ± ".join(_rounded(value / 10**power, digits + power) for value in shown) + f" {name}"


def length_text(length: float, unit: Unit) -> str:
    """A rough length, to two digits."""
    rough = float(f"{length:.2g}")
    return f"{rough / unit[1]:,.7g} {unit[0]}"


def distance_text(distance: float, unit: Unit) -> str:
    return f"{distance / unit[1]:,.{0 if unit[1] == 1 else 1}f}"


def dip_text(attributes: Mapping[str, Any]) -> str:
    """A dip that was measured, such as "70 ± 3° E"; else nothing."""
    dip, toward = attributes["dip"], attributes["dip_dir"]
    if dip is None or toward is None or attributes["assumed"] == "dip":
        return ""
    side = f" {compass_point(toward)}" if 0.5 < dip < 89.5 else ""
    induced = " if induced" * (attributes["assumed"] == "incl")
    return f"{_angle_text(dip, attributes['dip_sd'])}{side}{induced}"


def inclination_text(attributes: Mapping[str, Any]) -> str:
    """An inclination that was measured; else nothing."""
    if attributes["incl"] is None or attributes["assumed"] == "incl":
        return ""
    upright = " if vertical" * (attributes["assumed"] == "dip")
    return _angle_text(attributes["incl"], attributes["incl_sd"]) + upright


def index_text(attributes: Mapping[str, Any]) -> str:
    index, error = attributes["si"], attributes["si_sd"]
    if index is None:
        return ""
    spread = f" ± {max(error, 0.1):.1f}" if error and math.isfinite(error) else ""
    return _rounded(index, 1) + spread


def contrast_text(mark: Mark) -> str:
    """Of density or susceptibility, to two digits and with its sign; else nothing."""
    for value, unit in ((mark.source.density, "kg/m³"), (mark.source.suscept, "SI")):
        if value:
            return f"{float(f'{value:.2g}'):+,g} {unit}".replace("-", "−")
    return ""


def why_no_dip(source: Source) -> str:
    """Nothing if it has a measured one."""
    if has_dip(source):
        return ""
    if source.angles.assumed == "dip":
        return "assumed vertical, to find the inclination"
    stated = [source.angles.note, *(note for note in source.notes if note.startswith(_NO_DIP))]
    for note in filter(None, stated):
        if reason := (note.partition(": ")[2] if note.startswith(_NO_DIP[:2]) else note):
            return reason
    if source.shape is Shape.PIPE:
        return "a pipe's plunge is not measured"
    if source.depth_ref == "centre":
        return "a round body has none"
    return "its sides are not resolved" if is_closed(source) else "the data do not constrain it"


def source_cells(mark: Mark, unit: Unit) -> list[str]:
    """The distance and then `SOURCE_HEADS`, for the dock's list and a page's table."""
    row = mark.attributes
    dip, inclination = (
        "assumed" if row["assumed"] == name else text(row)
        for name, text in (("dip", dip_text), ("incl", inclination_text))
    )
    cells = [distance_text(row["distance"], unit), depth_text(row, unit), mark.name]
    return [cell or "–" for cell in (*cells, row["quality"], index_text(row), dip, inclination)]


def value_text(value: Any) -> str:
    """An attribute for a table; a dash for one that is unknown."""
    if value is None or (isinstance(value, float) and not math.isfinite(value)):
        return "–"
    if isinstance(value, str):
        return value
    return _rounded(value, 0 if abs(value) >= 100 else 1 if abs(value) >= 10 else 2)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def summary_text(view: SectionView) -> str:
    """How many sources there are, and what the user should know about the line."""
    count = f"{len(view.accepted)} of {counted(len(view.marks), 'source')} accepted"
    notes = [count if view.marks else "no source stands above the noise", *view.warnings]
    notes += [
        f"{title} trusts no source"
        for title, marks in view.others.items()
        if not any(mark.source.trusted for mark in marks)
    ]
    return sentences(notes)


def sentences(notes: list[str]) -> str:
    return " ".join(f"{note[:1].upper()}{note[1:].rstrip('.')}." for note in notes)


def readout_text(view: SectionView, distance: float) -> str:
    """What lies at the cursor."""
    parts = [f"{distance_text(distance, view.unit)} {view.unit[0]}"]
    if (piece := view.piece_at(distance)) is not None:
        value = piece.profile.at(piece.profile.values, distance)
        parts.append(f"{value_text(value)} {view.measured.unit}")
    parts += [rock.label for rock in view.geology if rock.start <= distance <= rock.end][-1:]
    return " · ".join(filter(None, parts))


def _angle_text(angle: float, error: float | None) -> str:
    spread = f" ± {max(error, 1):.0f}" if error and math.isfinite(error) else ""
    return f"{_rounded(angle, 0)}{spread}°"


def _rounded(value: float, digits: int) -> str:
    return f"{round(value, digits) + 0:,.{max(digits, 0)}f}".replace("-", "−")
