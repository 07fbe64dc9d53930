"""A section as a DXF drawing (release 12): x is the distance and y the elevation, in metres."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ....algorithms.modelling.polygons import following, outward_normals
from ....algorithms.models.outline import has_dip, is_closed, only_top_known
from ...modelling.wording import rock_text
from ...outputs.files import replacing
from ..model.view import ModelView, section_of
from ..section_view import Mark, SectionView
from ..wording import contrast_text, depth_text, dip_text

_LETTERS = 150  # heights of a letter in the section's length
_RAY = 2.0  # the length of a dip's bounds, in the source's sizes
_LAYERS = {  # with their numbers in AutoCAD's colour index
    "GROUND": 32,
    "BASEMENT": 3,
    "BASEMENT_1SD": 73,
    "BODIES": 5,
    "BODIES_SKETCHED": 151,
    "BODIES_TOP_ONLY": 30,
    "DIPS_1SD": 8,
    "FLOORS_1SD": 8,
    "SOURCES": 1,
    "SOURCES_1SD": 8,
    "WELLS": 6,
    "LABELS": 7,
}
_MODEL_LAYERS = {"MODEL": 5, "MODEL_1SD": 8, "MODEL_NOT_FIXED": 151, "HOLES": 6, "OTHER_LINES": 4}
Pairs = Iterator[tuple[int, object]]


def write_dxf(view: SectionView | ModelView, path: Path) -> None:
    """The accepted sources only. A model's bodies take the place of theirs."""
    with replacing(path) as stream:
        stream.write("".join(f"{code}\r\n{value}\r\n" for code, value in _file(view)).encode())


def _file(view: SectionView | ModelView) -> Pairs:
    layers = _LAYERS | _MODEL_LAYERS if isinstance(view, ModelView) else _LAYERS
    yield from ((0, "SECTION"), (2, "HEADER"), (9, "$ACADVER"), (1, "AC1009"), (0, "ENDSEC"))
    yield from ((0, "SECTION"), (2, "TABLES"), (0, "TABLE"), (2, "LAYER"), (70, len(layers)))
    for name, colour in layers.items():
        yield from ((0, "LAYER"), (2, name), (70, 0), (62, colour), (6, "CONTINUOUS"))
    yield from ((0, "ENDTAB"), (0, "ENDSEC"), (0, "SECTION"), (2, "ENTITIES"))
    yield from _entities(view)
    yield from ((0, "ENDSEC"), (0, "EOF"))


def _entities(shown: SectionView | ModelView) -> Pairs:
    view = section_of(shown)
    size = (view.extent[1] - view.extent[0]) / _LETTERS
    highest = max(piece.profile.ground.max() for piece in view.pieces)
    yield from _text(view.name, complex(view.extent[0], highest + 3 * size), 1.5 * size)
    for piece in view.pieces:
        yield from _line("GROUND", piece.profile.x + 1j * piece.profile.ground)
    for _, x, *levels in view.basements:
        for layer, level in zip(("BASEMENT", "BASEMENT_1SD", "BASEMENT_1SD"), levels):
            known = np.flatnonzero(np.isfinite(level))
            for run in np.split(known, np.flatnonzero(np.diff(known) > 1) + 1):
                yield from _line(layer, x[run] + 1j * level[run])
    if isinstance(shown, ModelView):
        yield from _model(shown, size)
    else:
        for mark in view.accepted_marks:
            yield from _source(mark, size)
    for well in view.wells:
        collar = complex(well.distance, well.collar)
        yield from _line("WELLS", np.array([collar, collar - 1j * well.depth]))
        yield from _text(f"{well.name} ({well.off:.0f} m off)", collar + 0.5j * size, size)


def _model(view: ModelView, letter: float) -> Pairs:
    for number in view.model.sound:
        body, errors = view.model.bodies[number], view.model.errors_of(number)
        points = body.points
        yield from _line("MODEL", points, True)
        for *ends, normal, error in zip(
            points, following(points), outward_normals(points), errors.edges
        ):
            if error is None:
                yield from _line("MODEL_NOT_FIXED", np.array(ends))
            for side in (-1, 1) if error and any(error) else ():
                yield from _line("MODEL_1SD", np.array(ends) + side * normal * np.array(error))
        middle = complex(points.real.clip(*view.section.extent).mean(), points.imag.mean())
        yield from _text(f"{body.name}: {rock_text(body)}", middle, letter)
    for hole in view.holes:
        yield from _line("HOLES", hole.points)
    for other in view.projected:
        yield from _line("OTHER_LINES", other.points, True)
        if len(other.points) == 1:
            yield from ((0, "POINT"), (8, "OTHER_LINES"), *_point(other.points[0]))


def _source(mark: Mark, letter: float) -> Pairs:
    source, place, corners = mark.source, mark.place, mark.corners
    top_only = only_top_known(source)
    layer = "BODIES_TOP_ONLY" if top_only else "BODIES_SKETCHED" if mark.unconstrained else "BODIES"
    yield from _line(layer, corners, True)
    yield from ((0, "POINT"), (8, "SOURCES"), *_point(place))
    if source.depth_sd:
        yield from _line("SOURCES_1SD", place + np.array([-1j, 1j]) * source.depth_sd)
    if has_dip(source) and source.angles.dip_sd and not is_closed(source):
        rays = mark.down_dip(np.array([-1, 1]))
        ends = _RAY * source.size * rays / np.abs(rays)
        yield from _line("DIPS_1SD", place + np.insert(ends, 1, 0))
    if source.bottom and source.bottom_sd and len(corners):
        floor = corners.real.mean() + 1j * (mark.elevation + source.depth - source.bottom)
        yield from _line("FLOORS_1SD", floor + np.array([-1j, 1j]) * source.bottom_sd)
    row = mark.attributes
    dip = "no dip" if top_only else dip_text(row) and f"dip {dip_text(row)}"
    depth = f"{source.depth_ref} {depth_text(row, ('m', 1.0))}"
    words = depth, dip, contrast_text(mark), row["quality"]
    yield from _text(", ".join(filter(None, words)), place + letter / 2, letter)


def _point(place: complex) -> Pairs:
    yield from ((10, f"{place.real:.3f}"), (20, f"{place.imag:.3f}"), (30, "0.0"))


def _line(layer: str, points: np.ndarray, closed: bool = False) -> Pairs:
    if len(points) > 1:
        yield from ((0, "POLYLINE"), (8, layer), (66, 1), *_point(0j), (70, int(closed)))
        for point in points:
            yield from ((0, "VERTEX"), (8, layer), *_point(point))
        yield from ((0, "SEQEND"), (8, layer))


def _text(text: str, place: complex, size: float) -> Pairs:
    """All but plain letters go by their numbers, so that no name can act as a code."""
    letters = (c if c.isprintable() and ord(c) <= 0xFFFF else "?" for c in text[:80])
    safe = "".join(c if c.isascii() and c not in "\\%^" else f"\\U+{ord(c):04X}" for c in letters)
    yield from ((0, "TEXT"), (8, "LABELS"), *_point(place), (40, f"{size:.3f}"), (1, safe))
