"""What GDAL may miss in the header of an ER Mapper grid (.ers): its CRS and its place."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from pathlib import Path

from ..errors import PlumblineError
from .crs_names import named_crs
from .numbers import lenient_number
from .text import short_text
from .units import Quantity, parse_unit

_ENTRY = re.compile(r"(?m)^[ \t]{0,80}(\w{1,40})[ \t]{0,80}=(.{0,200})")
_BAND = re.compile(r"(?is)BandId\s{1,9}Begin.{0,2000}?BandId\s{1,9}End")


@dataclass(frozen=True)
class ErsHeader:
    crs: str | None  # as "EPSG:…"
    geotransform: tuple[float, ...] | None  # if it is placed by MetersX and MetersY
    metres_per_unit: float  # of the coordinates; 1 if they are in degrees
    data_file: str  # if it is not the header's name without its ending
    header_bytes: int  # before the values in that file
    translated: bool  # that file is in another format, which may be compressed


def read_ers_header(path: Path) -> ErsHeader:
    text = short_text(path).replace("\r", "\n")
    found = _ENTRY.findall(_BAND.sub("", text))  # a band has Units of its own
    entries = {key.casefold(): value.strip(' \t"') for key, value in reversed(found)}
    if re.search("[1-9]", rotation := entries.get("rotation", "")):
        raise PlumblineError(
            f"“{path.name}” is rotated by {rotation[:20]}, which GDAL ignores, so every cell would "
            "be misplaced. Export it again with north up."
        )
    projection, unit = entries.get("projection", ""), parse_unit(entries.get("units", ""))
    names = f"{entries.get('datum', '')} {projection}"
    geographic = projection.upper() == "GEODETIC"
    crs = named_crs(names, geographic=geographic)

    def number(key: str, default: str = "") -> float:
        return lenient_number(entries.get(key, default))

    width, height = number("xdimension"), number("ydimension")
    west = number("metersx") - width * number("registrationcellx", "0")
    north = number("metersy") + height * number("registrationcelly", "0")
    placed = math.isfinite(west + north) and width > 0 and height > 0
    return ErsHeader(
        crs,
        (west, width, 0.0, north, 0.0, -height) if placed else None,
        unit.factor if unit and unit.quantity is Quantity.LENGTH and not geographic else 1.0,
        entries.get("datafile", ""),
        int(offset) if 0 < (offset := number("headeroffset")) < 1e15 else 0,
        entries.get("datasettype", "").casefold() == "translated",
    )
