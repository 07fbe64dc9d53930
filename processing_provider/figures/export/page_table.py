"""The table of accepted sources, or of a model's bodies, under a page's section."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence

from matplotlib.figure import Figure

from .. import drawing
from ..drawing import FONT, Theme, literal
from ..model.view import ModelView
from ..section_view import Mark, SectionView
from ..wording import SOURCE_HEADS, contrast_text, sentences, source_cells, why_no_dip
from .model_tables import body_cells

_ROW = 8.6  # points
_MOST_ROWS = 12  # more would squeeze the section
_COLUMNS = (56, 96, 166, 212, 248, 298, 398, 484, 544)  # points from the page's left
_NOTE_LETTERS = 175  # in a row of its own
_PITCH = 86.0  # points between the columns of a model's bodies, if there is room
_LETTERS = 52  # in the last column


def height_of(view: SectionView | ModelView) -> float:
    rows = min(
        len(view.model.bodies if isinstance(view, ModelView) else view.accepted), _MOST_ROWS + 1
    )
    rows += len(_note_rows(view)) if isinstance(view, ModelView) else 0
    return _ROW * (rows + 1) + 6 if rows else 0.0


def draw_table(figure: Figure, view: SectionView, foot: float, theme: Theme) -> None:
    """Above `foot` points. Of many sources it lists the best, and among those the strongest."""
    marks = view.accepted_marks
    if not marks:
        return
    listed = sorted(marks, key=_rank)[:_MOST_ROWS] if len(marks) > _MOST_ROWS + 1 else marks
    rows = [[f"At ({view.unit[0]})", *SOURCE_HEADS, "Contrast", "Why no dip"]]
    rows += [
        [*source_cells(mark, view.unit), contrast_text(mark) or "–", why_no_dip(mark.source)]
        for mark in marks
        if mark in listed
    ]
    if more := len(marks) - len(listed):
        rows.append([f"and {more} more, which the HTML report lists"])
    _draw_rows(figure, rows, _COLUMNS, foot, theme)


def draw_body_table(figure: Figure, view: ModelView, foot: float, theme: Theme) -> None:
    if not height_of(view):
        return
    rows = body_cells(view)
    if (more := len(rows) - 1 - _MOST_ROWS) > 1:
        rows[_MOST_ROWS + 1 :] = [[f"and {more} more, which the HTML report lists"]]
    pitch = min((drawing.size_of(figure)[0] - _COLUMNS[0] - 8) / len(rows[0]), _PITCH)
    for row in rows[1 : _MOST_ROWS + 1]:
        row[0] = row[0] if len(row[0]) < pitch / 4.2 else row[0][: int(pitch / 4.2) - 1] + "…"
    columns = [_COLUMNS[0] + pitch * number for number in range(len(rows[0]))]
    _draw_rows(figure, rows + _note_rows(view), columns, foot, theme, pitch / _PITCH)


def _note_rows(view: ModelView) -> list[list[str]]:
    return [[row] for row in textwrap.wrap(sentences(view.warnings), _NOTE_LETTERS, max_lines=3)]


def _draw_rows(
    figure: Figure,
    rows: list[list[str]],
    columns: Sequence[float],
    foot: float,
    theme: Theme,
    size: float = 1.0,
) -> None:
    width, height = drawing.size_of(figure)
    for number, row in enumerate(rows):
        y = (foot + 2 + _ROW * (len(rows) - number - 1)) / height
        look = {
            "color": theme.ink,
            "size": size * (FONT - 1),
            "weight": "normal" if number else "bold",
        }
        for x, cell in zip(columns, row):
            figure.text(
                x / width, y, literal(cell, _LETTERS if len(row) > 1 else _NOTE_LETTERS), **look
            )


def _rank(mark: Mark) -> tuple[int, float]:
    return -mark.source.quality, -(mark.source.amplitude or 0.0)
