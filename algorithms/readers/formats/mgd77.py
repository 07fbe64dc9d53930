"""The marine formats: MGD77, of 120 characters a reading with no decimal points, and MGD77T."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from ..tables.fixed_widths import cutter
from ..tables.headings import Heading
from ..tables.layout import Layout, padded, split_row
from ..units import parse_unit

_RECORD = re.compile(r"[35].{8}[-+ \d]{18}[-+ \d]{8}[-+ \d]{9}[-+ \d]{64}.{12}\s*")
_HEADER_ROWS = 96  # at most, of 80 characters
# Each with its width, its unit, and what its last digit stands for.
_FIELDS = (
    ("TYPE", 1, "", 1),
    ("SURVEY_ID", 8, "", 1),
    ("TIME", 18, "", 1),
    ("LAT", 8, "", 1e-5),
    ("LON", 9, "", 1e-5),
    ("POS_TYPE", 1, "", 1),
    ("BAT_TTIME", 6, "", 1e-4),
    ("CORR_DEPTH", 6, "m", 0.1),
    ("BAT_CODES", 3, "", 1),
    ("MAG_TOT", 6, "nT", 0.1),
    ("MAG_TOT2", 6, "nT", 0.1),
    ("MAG_RES", 6, "nT", 0.1),
    ("MAG_RESSEN", 1, "", 1),
    ("MAG_DICORR", 5, "nT", 0.1),
    ("MAG_SDEPTH", 6, "m", 1),
    ("GRA_OBS", 7, "mGal", 0.1),
    ("EOTVOS", 6, "mGal", 0.1),
    ("FREEAIR", 5, "mGal", 0.1),
    ("SEISMIC", 11, "", 1),
    ("NAV_QUALCO", 1, "", 1),
)
_TABBED_FIELDS = (
    "SURVEY_ID TIMEZONE DATE TIME LAT LON POS_TYPE NAV_QUALCO BAT_TTIME CORR_DEPTH BAT_CPCO "
    "BAT_TYPCO BAT_QUALCO MAG_TOT MAG_TOT2 MAG_RES MAG_RESSEN MAG_DICORR MAG_SDEPTH MAG_QUALCO "
    "GRA_OBS EOTVOS FREEAIR GRA_QUALCO LINEID POINTID"
)
_TABBED_RECORD = re.compile(r"[^\t]*\t[-+.\d]*\t(?:\d{8})?\t[.\d]*(?:\t[-+]?[.\d]+){2}\t")


def mgd77_layout(head: Sequence[str]) -> Layout | None:
    """None for any other file."""
    header = bool(head) and head[0][:1] in ("1", "4") and head[0][9:14] == "MGD77"
    rows = enumerate(head[: _HEADER_ROWS + 1 if header else 1])
    first = next((i for i, row in rows if _RECORD.fullmatch(row[:200])), None)
    if first is None or not (header or head[first][12:27].isdecimal()):
        return None
    headings = [
        Heading(name, parse_unit(unit), _nines(width), scale=scale)
        for name, width, unit, scale in _FIELDS
    ]
    cut = cutter([width for _, width, _, _ in _FIELDS])
    return Layout(lambda row: [cell for cell in cut(row) if cell], headings, first)


def mgd77t_layout(path: Path, head: Sequence[str]) -> Layout | None:
    """For an MGD77T file that leaves out its row of names. With that row it is a plain table."""
    if path.suffix.lower() != ".m77t" or not (head and _TABBED_RECORD.match(head[0][:200])):
        return None
    headings = [Heading(name) for name in _TABBED_FIELDS.split()]
    return Layout(partial(padded, partial(split_row, delimiter="\t"), len(headings)), headings, 0)


def _nines(width: int) -> tuple[float, ...]:
    """A dummy fills its field with nines, after any sign."""
    return 10.0**width - 1, 10.0 ** (width - 1) - 1, 1 - 10.0 ** (width - 1)
