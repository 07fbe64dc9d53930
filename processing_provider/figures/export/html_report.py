"""One self-contained page of sections, each with a table of its sources."""

from __future__ import annotations

import base64
from collections.abc import Iterable, Iterator, Sequence
from html import escape

from ...modelling.wording import summary_of
from ...outputs.schema import SOURCE_COLUMNS
from ..model.view import ModelView, section_of
from ..section_view import Mark, SectionView
from ..wording import value_text, why_no_dip
from .model_tables import body_cells

_HEAD = """<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Plumbline sections</title>
<style>
body { font: 15px/1.4 sans-serif; color: #202020; background: #fff; max-width: 75em;
  margin: 1.5em auto; padding: 0 1em; }
img { width: 100%; }
section { break-inside: avoid; overflow-x: auto; }
table { border-collapse: collapse; font-size: 12px; }
th, td { border-top: 1px solid #ccc; padding: .25em .5em; text-align: right; }
th { vertical-align: bottom; }
.text { text-align: left; }
.notes { text-align: left; font-style: italic; border-top: none; padding: 0 0 .25em 2em; }
.poor { color: #767676; }
</style></head><body>
<h1>Plumbline sections</h1>
<p>Trust the sources of good or fair quality. Depths are below the ground; a dash is unknown.</p>
"""
_NOT_TABULATED = ("line_id", "x", "y", "notes")  # notes get a row of their own
_ALWAYS = ("si", "dip", "incl")  # a dash here is news


def html_page(
    sections: Iterable[tuple[SectionView | ModelView, bytes]], settings: Sequence[str]
) -> Iterator[str]:
    """The page in parts, from each section with its figure as PNG, and the run's NAME=value."""
    yield _HEAD
    for view, png in sections:
        name, is_model = escape(section_of(view).name), isinstance(view, ModelView)
        yield f"<section><h2>Line {name}{': model' * is_model}</h2>\n"
        yield f'<img alt="Section along line {name}" src="data:image/png;base64,'
        yield f'{base64.b64encode(png).decode()}">\n'
        yield from (f"<p>Note: {escape(warning)}.</p>\n" for warning in view.warnings)
        if isinstance(view, ModelView):
            yield from _body_table(view)
        else:
            marks = [*view.marks, *(mark for marks in view.others.values() for mark in marks)]
            yield from _table(marks, bool(view.others)) if marks else ["<p>No source.</p>"]
        yield "</section>\n"
    yield "<h2>Parameters</h2>\n<table>"
    for setting in settings:
        name, _, value = map(escape, setting.partition("="))
        yield f'<tr><th class="text">{name}</th><td class="text">{value}</td></tr>\n'
    yield "</table></body></html>\n"


def _body_table(view: ModelView) -> Iterator[str]:
    heads, *rows = body_cells(view)
    yield f"<p>{escape(summary_of(view.model))} Errors are one standard deviation, and hold if "
    yield "these are the right bodies.</p>\n<table><tr>"
    yield from (f"<th>{escape(head)}</th>" for head in heads)
    for cells, attributes in zip(rows, view.rows):
        yield "</tr>\n<tr>" + "".join(f"<td>{escape(cell)}</td>" for cell in cells)
        if notes := attributes["notes"]:
            yield f'</tr>\n<tr><td class="notes" colspan="{len(heads)}">{escape(notes)}</td>'
    yield "</tr></table>\n"


def _table(marks: list[Mark], several_methods: bool) -> Iterator[str]:
    columns = [
        (column, ' class="text"' * (column.kind is str))
        for column in SOURCE_COLUMNS
        if column.name not in _NOT_TABULATED
        and (several_methods or column.name != "method")
        and (column.name in _ALWAYS or any(m.attributes[column.name] is not None for m in marks))
    ]
    heads = "".join(f"<th{kind}>{escape(column.alias)}</th>" for column, kind in columns)
    yield f"<table><tr>{heads}</tr>\n"
    for mark in marks:
        start = "<tr>" if mark.source.trusted else '<tr class="poor">'
        yield start
        for column, kind in columns:
            assumed = mark.attributes["assumed"] == column.name
            text = value_text(mark.attributes[column.name]) + " (assumed)" * assumed
            yield f"<td{kind}>{escape(text)}</td>"
        yield "</tr>\n"
        notes, why = mark.attributes["notes"] or "", why_no_dip(mark.source)
        if notes := "; ".join(filter(None, (notes, f"no dip: {why}" * (why not in notes)))):
            yield f'{start}<td class="notes" colspan="{len(columns)}">{escape(notes)}</td></tr>\n'
    yield "</table>\n"
