"""The parameters that the importers share: a file, its CRS, its columns and its unit."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingParameterCrs,
    QgsProcessingParameterFile,
    QgsProcessingParameterRasterDestination,
    QgsProcessingParameterString,
)

from ...algorithms.errors import PlumblineError
from ...algorithms.readers.tables.table import Table
from ...algorithms.readers.units import FIELD_UNITS
from .parameters import Parameter, Values, choice, explained


def file_parameter(label: str, help: str, usual_files: str) -> Parameter:
    chooser = QgsProcessingParameterFile("INPUT", label, fileFilter=f"All files (*);;{usual_files}")
    return explained(chooser, help)


def crs_parameter(help: str) -> Parameter:
    return explained(QgsProcessingParameterCrs("CRS", "Coordinate system", optional=True), help)


def column_parameter(name: str, label: str, help: str, *, advanced: bool = False) -> Parameter:
    chooser = QgsProcessingParameterString(name, label, optional=True)
    return explained(chooser, f"{help} A name, or a number counted from 1.", advanced=advanced)


def units_parameter(*, advanced: bool = False) -> Parameter:
    chooser = QgsProcessingParameterString("UNITS", "Unit of the values", optional=True)
    chooser.setMetadata({"widget_wrapper": {"value_hints": list(FIELD_UNITS)}})
    return explained(
        chooser,
        f"If the data do not state it, or state it wrongly: {', '.join(FIELD_UNITS)}, in any usual "
        "spelling. The values are converted to mGal or nT.",
        advanced=advanced,
    )


def decimal_parameter() -> Parameter:
    return choice(
        "DECIMAL",
        "Decimal mark",
        "Needed only if every number is like 1,234, which can be read in two ways.",
        ["From the file", "Point", "Comma"],
        advanced=True,
    )


def grid_output() -> Parameter:
    return explained(
        QgsProcessingParameterRasterDestination("OUTPUT", "Imported grid"),
        "The grid's values, with its dummies as no-data.",
    )


def name_layer(output: str, name: str, context: QgsProcessingContext) -> None:
    """Or every import would load under the same name."""
    if context.willLoadLayerOnCompletion(output):
        details = context.layerToLoadOnCompletionDetails(output)
        details.name, details.forceName = name, True


def read_decimal(values: Values) -> str | None:
    return (None, ".", ",")[values.choice("DECIMAL")]


def log_table(table: Table, feedback: QgsProcessingFeedback) -> None:
    used = ", ".join(f"{role} = “{name}”" for role, name in table.used.items())
    for note in (f"Columns: {used}.", *table.notes):
        feedback.pushInfo(note)


def read_input(
    algorithm: QgsProcessingAlgorithm, parameters: dict[str, Any], context: QgsProcessingContext
) -> Path:
    return Path(algorithm.parameterAsFile(parameters, "INPUT", context))


def read_crs(
    algorithm: QgsProcessingAlgorithm, parameters: dict[str, Any], context: QgsProcessingContext
) -> QgsCoordinateReferenceSystem | None:
    """None if the user left it out."""
    crs, given = algorithm.parameterAsCrs(parameters, "CRS", context), parameters.get("CRS")
    if isinstance(given, QgsCoordinateReferenceSystem) and not given.isValid():
        return None  # what the dialog passes for an empty choice
    if not Values(algorithm, parameters, context).given("CRS"):
        return None
    if not crs.isValid():
        raise PlumblineError(f"The CRS “{given}” is unknown. Give a code such as EPSG:32754.")
    return crs
