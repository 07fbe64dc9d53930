"""Writes readings as lines that carry their data. Point layers and line files both end here."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ...algorithms.errors import LineError, PlumblineError
from ...algorithms.readers.readings import Readings
from ...algorithms.runtime.cancelling import checkpoint
from ..framework.parameters import LINES, Parameter, sink
from ..inputs.lines import Frame
from ..inputs.stated.carried import CLEARANCE, MEASURED
from ..outputs.output import Column, Output
from ..outputs.styling.styles import set_aliases, style_lines
from .traverse_rows import Joiner, Row

COLUMNS = (
    Column("line_id", "Line", str),
    Column(
        "kind",
        "Kind of line",
        str,
        meaning="`line`, `tie` and so on, from the file's line markers.",
    ),
    Column("readings", "Readings", int),
    Column("parts", "Unbroken stretches", int),
    Column("length", "Length without gaps (m)"),
    Column("spacing", "Mean spacing of readings (m)"),
    Column("azimuth", "Direction (° from true north)", meaning="Filter on it to drop tie lines."),
    Column("notes", "Notes", str, meaning="What was sorted, averaged, split or left out."),
    Column(
        MEASURED,
        "What the readings are",
        str,
        meaning="Their name and unit, against which `FIELD_TYPE` is checked. Empty it if it "
        "misleads.",
    ),
    Column(CLEARANCE, "Heights above ground (m)", str),
)
_MOST_WARNINGS = 20  # more would bury the log


def profiles_output() -> Parameter:
    return sink(
        "OUTPUT",
        "Profiles",
        "A feature for each line, with the readings as M and any elevations as Z. Save it as a "
        "GeoPackage or a shapefile: GeoJSON and KML cannot hold M.",
        LINES,
    )


def style_profiles(layer: QgsVectorLayer) -> None:
    style_lines(layer)
    set_aliases(layer, {column.name: column.alias for column in COLUMNS})
    layer.setDisplayExpression('"line_id"')


def write_traverses(
    readings: Readings,
    frame: Frame,
    algorithm: QgsProcessingAlgorithm,
    parameters: dict[str, Any],
    context: QgsProcessingContext,
    feedback: QgsProcessingFeedback,
) -> dict[str, Any]:
    """Write OUTPUT, as the second half of the progress bar. It is an error if no line is usable."""
    readings.clear_nodata()
    if readings.elevations is not None and not np.isfinite(readings.elevations).any():
        readings.warnings.append("Every elevation is missing, so the lines have no Z.")
        readings.elevations = None
    for warning in readings.warnings:
        feedback.pushWarning(warning)

    # With no Z at all, the estimators put the sensor at their DEM + HEIGHT.
    kinds = QgsWkbTypes.Type
    kind = kinds.MultiLineStringM if readings.elevations is None else kinds.MultiLineStringZM
    suffix = Path(algorithm.parameterAsOutputLayer(parameters, "OUTPUT", context)).suffix.lower()
    if suffix == ".shp" and readings.clearances is not None:
        raise PlumblineError("A shapefile cannot hold the heights above ground. Use a GeoPackage.")
    output = Output(algorithm, parameters, context, COLUMNS, kind, frame.crs)
    for geometry, attributes in _usable_rows(readings, frame, suffix == ".shp", feedback):
        output.add(geometry, attributes)
    return {"OUTPUT": output.finish()}


def _usable_rows(
    readings: Readings, frame: Frame, shapefile: bool, feedback: QgsProcessingFeedback
) -> Iterator[Row]:
    refusals: list[str] = []
    notes: Counter[str] = Counter()
    lines = done = skipped = 0
    joiner = Joiner(readings, frame, shapefile)
    for name, rows in readings.by_line():
        checkpoint()
        done += len(rows)
        feedback.setProgress(50 + 50 * done / max(len(readings.line), 1))
        try:
            for row in joiner.rows(name, rows):
                lines += 1
                notes.update(filter(None, (row[1]["notes"] or "").split("; ")))
                yield row
        except LineError as error:
            line = f"Line “{name.id}”" if name.id else "The unnamed line"
            refusals.append(f"{line} is skipped, as {error}.")
            skipped += len(rows)
            if len(refusals) <= _MOST_WARNINGS:
                feedback.pushWarning(refusals[-1])
    if len(refusals) > _MOST_WARNINGS:
        feedback.pushWarning(f"{len(refusals):,} lines are skipped in all, with {skipped:,} rows.")
    if not lines:
        reason = refusals[0] if refusals else "There are no readings, or none is selected."
        raise PlumblineError(f"No line is usable. {reason}")
    feedback.pushInfo(f"Lines: {lines:,}, from {done:,} rows.")
    for cause, count in joiner.left_out.items():
        feedback.pushWarning(f"Rows {cause} are left out ({count:,}).")
    for note, count in notes.items():
        feedback.pushWarning(f"On {count:,} of {lines:,} lines: {note}.")
