"""Rows that are no readings: comments, and the marks between lines."""

from __future__ import annotations

import re

COMMENT_MARKS = "/#!%"
SUMMARY_STARTS = tuple(
    spelling
    for word in ("total", "grand", "subtotal", "sum", "mean", "average", "count")
    for spelling in (word, word.title(), word.upper())
)
Marker = tuple["str | None", str]  # the kind of line, and its name

# A spreadsheet's errors start like a comment.
_COMMENT = re.compile(r'[\s"]*(?:[/!%]|#(?!N/A|[A-Z/0]{3,6}[!?]))')
_KINDS = {"tieline": "tie", "control": "tie", "baseline": "base"}
_OF_SURVEYS = (
    "tie[ _-]?line|l[ií]n[ei]a|linha|linj[ae]|lijn|(?:flight[ _]?)?line|ligne|linie|tie|profile?|"
    "traverse|transect|segment"
)
_OF_GEOSOFT = "trend|baseline|base|test|random|special|control"
_BETWEEN = r"(?:[ _]?(?:number|name|no|nr|id)\b\.?)?(?:[\s:=#,;_\"]+|-(?=\d)|(?=\d))"
_NAME = r"([^\s,;\"]+(?:,\d+)?)"
_WORDED = re.compile(rf"[\s\"]*({_OF_SURVEYS}|{_OF_GEOSOFT}){_BETWEEN}{_NAME}", re.IGNORECASE)
_ALONE = re.compile(
    rf"({_OF_SURVEYS}){_BETWEEN}((?=[^\s,;]*\d)[^\s,;\"]+)[\s\d/:.-]*", re.IGNORECASE
)
# Stations have such names too, so these count only in a row of their own.
_SHORT_WORDS = {
    **dict.fromkeys(("li", "ln", "lin", "lne", "prof"), "line"),
    **{word[:2]: word for word in ("tie", "base", "test", "trend", "special", "random")},
}
_ABBREVIATED = re.compile(rf"({'|'.join(_SHORT_WORDS)})\.?{_BETWEEN}([A-Z]?\d[\w.:-]*)", re.I)
_SUMMARY = re.compile(r"[\s,;|\"]*(?:(?:grand |sub)?totals?|sum|mean|average|count)(?![\w-])", re.I)
_LETTERS = {"L": "line", "T": "tie", "TL": "tie", "B": "base", "P": "line", "D": None, "S": None}
_LETTERED = re.compile(r"(TL|[LTBPDS])[ _-]?\d+(?:[.:_-]\d+){0,2}[A-Z]?", re.IGNORECASE)
_TRIMMED = ' \t,;|"'
_LONGEST = 200  # characters of a row that are looked at


def is_comment(row: str) -> bool:
    return bool(_COMMENT.match(row))


def is_summary(row: str) -> bool:
    """Whether it starts like the totals under a table."""
    return bool(_SUMMARY.match(row[:_LONGEST]))


def line_marker(row: str) -> Marker | None:
    """From a row that starts like "Line 10" or "Tie 900", is like "L1010", or starts with ">"."""
    row = row[:_LONGEST]
    if (text := row.strip(_TRIMMED)).startswith(">"):  # GMT's segments
        text = text.lstrip("> \t")
        label = re.search(r'(?:^|\s)-L(?:"([^"]*)|(\S+))', text)
        name = (label[1] or label[2] or "") if label else "" if text[:1] == "-" else text
        return line_marker(name) or (None, name)
    if found := _WORDED.match(row):
        return _kind(found[1]), found[2]
    return sure_marker(row) or _lettered(row.strip(_TRIMMED))


def sure_marker(row: str) -> Marker | None:
    """From a row that can be nothing else, though it is a comment or stands among the titles."""
    text = row[:_LONGEST].strip(_TRIMMED + COMMENT_MARKS + "-=*[]")
    if text.startswith(">"):
        return line_marker(text) if row.strip(_TRIMMED).startswith(">") else None
    if found := _ALONE.fullmatch(text):
        return _kind(found[1]), found[2]
    sure = text.startswith(("L", "T", "li", "ln"))  # P1029 may be a project
    return _lettered(text) if sure else None


def _lettered(text: str) -> Marker | None:
    if found := _ABBREVIATED.fullmatch(text):
        return _SHORT_WORDS[found[1].lower()], found[2]
    found = _LETTERED.fullmatch(text)
    return (_LETTERS[found[1].upper()], text.replace(" ", "")) if found else None


def _kind(word: str) -> str:
    word = re.sub(r"[ _-]", "", word.lower())
    return _KINDS.get(word, word if re.fullmatch(f"tie|{_OF_GEOSOFT}", word) else "line")
