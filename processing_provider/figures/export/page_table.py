"""The table of accepted sources under a page's section."""

from __future__ import annotations

from matplotlib.figure import Figure

from .. import drawing
from ..drawing import FONT, Theme, literal
from ..section_view import Mark, SectionView
from ..wording import SOURCE_HEADS, contrast_text, source_cells, why_no_dip

_ROW = 8.6  # points
_MOST_ROWS = 12  # more would squeeze the section
_COLUMNS = (56, 96, 166, 212, 248, 298, 398, 484, 544)  # points from the page's left
_LETTERS = 52  # in the last column


def height_of(view: SectionView) -> float:
    rows = min(len(view.accepted), _MOST_ROWS + 1)
    return _ROW * (rows + 1) + 6 if rows else 0.0


def draw_table(figure: Figure, view: SectionView, foot: float, theme: Theme) -> None:
    """Above `foot` points. Of many sources it lists the best, and among those the strongest."""
    marks = view.accepted_marks
    if not marks:
        return
    width, height = drawing.size_of(figure)
    listed = sorted(marks, key=_rank)[:_MOST_ROWS] if len(marks) > _MOST_ROWS + 1 else marks
    rows = [[f"At ({view.unit[0]})", *SOURCE_HEADS, "Contrast", "Why no dip"]]
    rows += [
        [*source_cells(mark, view.unit), contrast_text(mark) or "–", why_no_dip(mark.source)]
        for mark in marks
        if mark in listed
    ]
    if more := len(marks) - len(listed):
        rows.append([f"and {more} more, which the HTML report lists"])
    for number, row in enumerate(rows):
        y = (foot + height_of(view) - 4 - _ROW * (number + 1)) / height
        look = {"color": theme.ink, "size": FONT - 1, "weight": "normal" if number else "bold"}
        for x, cell in zip(_COLUMNS, row):
            figure.text(x / width, y, literal(cell, _LETTERS), **look)


def _rank(mark: Mark) -> tuple[int, float]:
    return -mark.source.quality, -(mark.source.amplitude or 0.0)
