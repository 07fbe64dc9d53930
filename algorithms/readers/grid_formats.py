"""Tells a grid's format from its first bytes."""

from __future__ import annotations

import re
import struct
from pathlib import Path

from .text import marked_encoding, opened

GEOSOFT, ICGEM = "Geosoft", "ICGEM"
_STARTS = {
    **dict.fromkeys((b"DSAA", b"DSBB", b"DSRB"), "Surfer"),
    **dict.fromkeys((b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF"), "netCDF"),
    **dict.fromkeys((b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"), "TIFF"),
}
_TEXTS = {
    ICGEM: r"(?m)^[ \t\"]{0,40}end_of_head",
    "Esri ASCII": r"(?i)\A\s{0,9}ncols\s",
    "GXF": r"(?m)^#(?:POINTS|PTSEPARATION)\s{0,80}$",
    "ER Mapper": r"DatasetHeader\s{1,9}Begin",
    "ZMap": r"(?im)^@[^,\n]{0,80},\s{0,9}GRID\s{0,9},",
}
_HEAD = 16_384  # bytes


def grid_format(path: Path) -> str | None:
    """None for a table, and for formats that are not listed here."""
    with opened(path) as file:
        head = file.read(_HEAD)
    if head[:4] in _STARTS:
        return _STARTS[head[:4]]
    size, kind = struct.unpack("<2i", head[:8].ljust(8, b"\xff"))
    if size in (1, 2, 4, 8, 1025, 1026, 1028, 1032) and kind in range(4):
        return GEOSOFT
    text = head.decode(marked_encoding(head) or "latin-1", "replace").replace("\r", "\n")
    return next((name for name, pattern in _TEXTS.items() if re.search(pattern, text)), None)
