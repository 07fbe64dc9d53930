"""The fields of a trace layer. Those that sources also have keep their names."""

from __future__ import annotations

from .output import Column
from .schema import SOURCE_COLUMNS

TRACE_COLUMNS = (
    Column("trace_id", "Trace", int, meaning="From 1, longest first."),
    Column("method", "Method", str),
    Column("sources", "Sources joined", int),
    Column("length", "Length (m)"),
    Column("depth", "Median depth below ground (m)"),
    Column("depth_sd", "Median depth error, 1 SD (m)"),
    Column("depth_min", "Minimum depth (m)"),
    Column("depth_max", "Maximum depth (m)"),
    Column("depth_ref", "Depth refers to", str),
    Column("elevation", "Median elevation (m)"),
    Column("si", "Median structural index"),
    Column("shape", "Shape", str),
    Column(
        "dip",
        "Median dip (°)",
        meaning="Taken through the vertical: 85° east and 85° west give 90°.",
    ),
    Column("dip_dir", "Dip direction (° from true north)"),
    Column("incl", "Median apparent inclination (°)"),
    Column("incl_dir", "Inclination direction (° from true north)"),
    Column("assumed", "Assumed angle", str),
    Column("strike", "Strike, end to end (° from true north)"),
    Column("notes", "Notes", str),
)

# Of `map_structures`, whose points have the fields of any source, and name their trace.
STRUCTURE_COLUMNS = (
    *TRACE_COLUMNS,
    Column("quality", "Quality", str, meaning="The grade that half of its points reach."),
    Column("amplitude", "Median peak-to-peak anomaly (nT or mGal)"),
    Column("si_sd", "Median structural index error, 1 SD"),
    Column(
        "dip_sd", "Median dip error, 1 SD (°)", meaning="It includes the change along the trace."
    ),
    Column("incl_sd", "Median inclination error, 1 SD (°)"),
    Column("body", "Body", str),
)
STRUCTURE_POINT_COLUMNS = (*SOURCE_COLUMNS, TRACE_COLUMNS[0])
