"""Sections as PDF, HTML, PNG or SVG files. This needs no display."""

from __future__ import annotations

import io
import threading
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from ....algorithms.errors import PlumblineError
from ...outputs.files import file_stem, replacing
from ...outputs.presentation import RunRecord
from ..model.figure import ModelLook, draw_model
from ..model.view import ModelView, section_of
from ..section_figure import Look, draw_section
from ..section_view import SectionView
from . import page_foot, page_table
from .html_report import html_page
from .model_tables import model_settings

_PAGE = (10.6, 7.5)  # inches
_DPI = 150
# Text stays text that can be searched and edited, whatever the user's own matplotlib settings.
_STYLE: Any = {
    "svg.fonttype": "none",
    "svg.image_inline": True,
    "pdf.fonttype": 3,  # matplotlib 3.6 gives type 42 letters wrong widths
    "text.usetex": False,
}
_one_at_a_time = threading.Lock()  # matplotlib's settings are shared by all threads


def write_sections(
    views: Iterable[SectionView | ModelView], look: Look | ModelLook, path: Path, record: RunRecord
) -> list[Path]:
    """Write in the format of `path`'s extension, and return the files.

    As a PNG or SVG file holds one figure, the second line goes to NAME_2_LINE.png, and so on.
    """
    settings = record.labelled
    kind = path.suffix.lower().lstrip(".")
    if kind == "pdf":
        with replacing(path) as stream, PdfPages(stream) as pages:
            for view in views:
                _save(view, look, settings, pages, kind)
        return [path]
    if kind in ("html", "htm"):
        with replacing(path) as stream:
            for part in html_page(
                ((view, _png(view, look, settings)) for view in views), record.settings
            ):
                stream.write(part.encode(errors="replace"))
        return [path]
    if kind not in ("png", "svg"):
        raise PlumblineError(
            f"“{path.name}” names no known format. End it with .pdf, .html, .png or .svg."
        )
    files: list[Path] = []
    for number, view in enumerate(views, 1):
        stem = (
            f"{path.stem}_{number}_{file_stem(section_of(view).name)}".rstrip("_")
            if files
            else path.stem
        )
        files.append(path.with_name(stem + path.suffix))
        with replacing(files[-1]) as stream:
            _save(view, look, settings, stream, kind)
    return files


def _png(view: SectionView | ModelView, look: Look | ModelLook, settings: Sequence[str]) -> bytes:
    stream = io.BytesIO()
    _save(view, look, settings, stream, "png", table=False)  # the page has a fuller one
    return stream.getvalue()


def _save(
    view: SectionView | ModelView,
    look: Look | ModelLook,
    settings: Sequence[str],
    target: Any,
    kind: str,
    table: bool = True,
) -> None:
    with _one_at_a_time, matplotlib.rc_context(_STYLE):
        figure = Figure(_PAGE, _DPI)
        section, foot = section_of(view), page_foot.HEIGHT + table * page_table.height_of(view)
        if isinstance(view, ModelView):
            section = replace(section, method_title="Model")
            settings = [*settings, *model_settings(view)]
            draw_model(figure, view, look if isinstance(look, ModelLook) else ModelLook(), foot)
            if table:
                page_table.draw_body_table(figure, view, page_foot.HEIGHT, look.theme)
        else:
            draw_section(figure, view, look if isinstance(look, Look) else Look(), foot)
            if table:
                page_table.draw_table(figure, view, page_foot.HEIGHT, look.theme)
        page_foot.draw_foot(figure, section, settings, look.theme)
        figure.savefig(target, format=kind, dpi=_DPI, facecolor=look.theme.paper)
