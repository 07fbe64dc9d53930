"""The fields of a source layer, the same for every estimator. Names fit a shapefile."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from qgis.core import QgsGeometry, QgsPoint

from ...algorithms.source import Source
from ..framework.analysis import Analysis
from ..inputs.sampling import Sampler, Section
from .output import Column

SOURCE_COLUMNS = (
    Column("line_id", "Line", str),
    Column("method", "Method", str),
    Column(
        "distance",
        "Distance along line (m)",
        meaning="Jumps between the parts of a line do not count.",
    ),
    Column("depth", "Depth below ground (m)"),
    Column("depth_sd", "Depth error, 1 SD (m)"),
    Column("depth_ref", "Depth refers to", str, meaning="`top` or `centre` of the body."),
    Column("elevation", "Elevation (m)", meaning="It is also the point's Z."),
    Column(
        "si",
        "Structural index",
        meaning="Thompson's index. An estimated one need not be a whole number.",
    ),
    Column("si_sd", "Structural index error, 1 SD"),
    Column("shape", "Shape", str, meaning="`contact`, `sheet`, `cylinder`, `pipe` or `sphere`."),
    Column("thickness", "Vertical extent (m)"),
    Column(
        "dip",
        "Dip (°)",
        meaning="0 to 90, down toward `dip_dir`. For a basin it is that of the steeper margin.",
    ),
    Column("dip_dir", "Dip direction (° from true north)"),
    Column("dip_sd", "Dip error, 1 SD (°)"),
    Column(
        "incl",
        "Apparent inclination (°)",
        meaning="Of the magnetization, seen across the strike: −90 to 90, down from `incl_dir`. "
        "For a sphere or pipe on a raster it is the true inclination. A reversed "
        "magnetization gives the same value.",
    ),
    Column(
        "incl_dir",
        "Inclination direction (° from true north)",
        meaning="The direction across the strike that is nearer to magnetic north, or the "
        "declination of a sphere or pipe.",
    ),
    Column("incl_sd", "Inclination error, 1 SD (°)"),
    Column(
        "assumed",
        "Assumed angle",
        str,
        meaning="`dip` or `incl`, whichever was assumed in order to solve the other.",
    ),
    Column("strike", "Strike (° from true north)", meaning="0 to 180."),
    Column(
        "density",
        "Density contrast (kg/m³)",
        meaning="Negative for a light body. For a fault or contact it has no sign, and `notes` "
        "names the denser side.",
    ),
    Column("quality", "Quality", str, meaning="`good`, `fair` or `poor`."),
    Column("notes", "Notes", str),
    Column("x", "X (layer units)"),
    Column("y", "Y (layer units)"),
    Column("top", "Top below ground (m)"),
    Column("top_sd", "Top error, 1 SD (m)"),
    Column("bottom", "Bottom below ground (m)"),
    Column("bottom_sd", "Bottom error, 1 SD (m)"),
    Column("width", "Width across strike (m)"),
    Column("body", "Body", str, meaning="The likeliest geological body."),
    Column(
        "suscept",
        "Apparent susceptibility contrast (SI)",
        meaning="It assumes induced magnetization, and needs `SURVEY_DATE`. Signs are as for "
        "`density`.",
    ),
    Column(
        "amplitude",
        "Peak-to-peak anomaly (nT or mGal)",
        meaning="The anomaly of this source alone.",
    ),
)

# Of the points at which `depth_to_basement` samples its result.
BASEMENT_COLUMNS = (
    *(
        c
        for c in SOURCE_COLUMNS
        if c.name in ("line_id", "distance", "depth", "depth_sd", "elevation")
    ),
    Column("regional", "Regional gravity (mGal)"),
    Column("residual", "Residual gravity (mGal)"),
)

Row = tuple[QgsGeometry, dict[str, Any]]


def source_rows(analysis: Analysis, method: str, sampler: Sampler) -> Iterator[Row]:
    """The point and the attributes of each source under one line."""
    for section, sources in zip(analysis.sampled.sections, analysis.sources):
        for source in sources:
            yield source_row(source, section, analysis.sampled.line.id, method, sampler)


def source_row(
    source: Source, section: Section, line_id: str, method: str, sampler: Sampler
) -> Row:
    profile = section.profile
    place = complex(section.track.on_map(source.distance, source.offset))
    ground = profile.at(profile.ground, source.distance)
    if source.offset and math.isfinite(beside := sampler.ground_at(place)):
        ground = beside
    elevation = source.elevation(profile)
    point = QgsGeometry(QgsPoint(place.real, place.imag, elevation))
    return point, source_attributes(source, line_id, method, place, ground, elevation)


def source_attributes(
    source: Source, line_id: str, method: str, place: complex, ground: float, elevation: float
) -> dict[str, Any]:
    angles, clearance = source.angles, source.depth + elevation - ground
    return {
        "line_id": line_id,
        "method": method,
        "distance": source.distance,
        "depth": ground - elevation,
        "depth_sd": source.depth_sd,
        "depth_ref": source.depth_ref,
        "elevation": elevation,
        "si": source.si,
        "si_sd": source.si_sd,
        "shape": source.shape and source.shape.value,
        "thickness": source.thickness,
        "dip": angles.dip,
        "dip_dir": angles.dip_dir,
        "dip_sd": angles.dip_sd,
        "incl": angles.incl,
        "incl_dir": angles.incl_dir,
        "incl_sd": angles.incl_sd,
        "assumed": angles.assumed,
        "strike": source.strike,
        "density": source.density,
        "quality": source.quality.name.lower(),
        "notes": "; ".join(source.notes) or None,
        "x": place.real,
        "y": place.imag,
        "top": None if source.top is None else source.top - clearance,
        "top_sd": source.top_sd,
        "bottom": None if source.bottom is None else source.bottom - clearance,
        "bottom_sd": source.bottom_sd,
        "width": source.width,
        "body": source.body,
        "suscept": source.suscept,
        "amplitude": source.amplitude,
    }
