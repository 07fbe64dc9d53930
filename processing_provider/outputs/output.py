"""Writes features to a Processing output, and makes a failed write an error."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any, NamedTuple

from osgeo import gdal
from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsDataSourceUri,
    QgsFeatureSink,
    QgsField,
    QgsFields,
    QgsGeometry,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
)
from qgis.PyQt import QtCore

from ...algorithms.errors import PlumblineError
from ...algorithms.runtime.cancelling import checkpoint
from ..framework.locations import DATABASES, Location, other_tables, output_location
from .files import restored_on_failure, scratch_beside, warn
from .spool import Spool
from .spreadsheets import disarmed
from .write_check import ShortWrite, Tally, losses

# By itself a CSV file would lose its geometry, its CRS, and which columns are text.
_LAYER_OPTIONS = {".csv": ["GEOMETRY=AS_WKT", "CREATE_CSVT=YES"]}
_COMPANIONS = {".shp": (".shx", ".dbf", ".prj", ".cpg"), ".csv": (".csvt", ".prj")}
_SHAPEFILE_TEXT = 254  # characters: the format's limit


class Column(NamedTuple):
    name: str
    alias: str
    kind: type = float  # or int, or str
    meaning: str = ""  # what the alias leaves unsaid, for the manual's tables


def fields_of(columns: Sequence[Column], text_width: int = 0) -> QgsFields:
    types: Any = QtCore.QMetaType.Type if Qgis.QGIS_VERSION_INT >= 33800 else QtCore.QVariant
    text = types.QString if hasattr(types, "QString") else types.String
    fields = QgsFields()
    for name, _, kind, _ in columns:  # the style sets the aliases: most formats warn of them here
        field = QgsField(name, {float: types.Double, int: types.Int, str: text}[kind])
        field.setLength(text_width if kind is str else 0)
        fields.append(field)
    return fields


def _attributes(columns: Sequence[Column], values: Mapping[str, Any]) -> list[Any]:
    return [plain(values.get(column.name), column.kind) for column in columns]


def plain(value: Any, kind: type) -> Any:
    """As Python's own type: QGIS and GDAL silently refuse numpy's. NaN becomes None."""
    return None if value is None or (kind is not str and not math.isfinite(value)) else kind(value)


class Output:
    """One vector output. Call `finish` for the value to return from the algorithm.

    Nothing is written until then, so a refused or cancelled run spoils no earlier file.
    """

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        columns: Sequence[Column],
        geometry_type: Any,
        crs: QgsCoordinateReferenceSystem,
        name: str = "OUTPUT",
    ) -> None:
        self._algorithm, self._parameters, self._context = algorithm, parameters, context
        self._columns, self._geometry_type, self._crs = columns, geometry_type, crs
        self._definition, self._fields = algorithm.parameterDefinition(name), fields_of(columns)
        self._location = output_location(self._definition, parameters, context)
        self._suffix = self._location.file.suffix.lower() if self._location else ""
        given: Any = parameters.get(name)
        self._appends = (
            isinstance(given, QgsProcessingOutputLayerDefinition) and given.useRemapping()
        )
        if self._suffix == ".shp":  # GDAL complains of QGIS's own width, which is one too many
            self._fields = fields_of(columns, text_width=_SHAPEFILE_TEXT)
        self._features, self._written, self._disarmed = Spool(self._fields), Tally(), False
        if self._location:
            require_writable(self._location.file)
            if self._suffix in DATABASES and not self._appends and other_tables(self._location):
                self._add_as_table(self._location)

    @property
    def count(self) -> int:
        return len(self._features)

    def add(self, geometry: QgsGeometry, values: Mapping[str, Any]) -> None:
        if self._suffix == ".csv":
            values = {name: self._as_text(value) for name, value in values.items()}
        attributes = _attributes(self._columns, values)
        self._features.append(geometry, attributes)
        self._written.add(geometry, attributes)

    def finish(self) -> str | None:
        """Write the features; nothing happens if the user skipped this optional output."""
        checkpoint()
        try:
            with ExitStack() as guards:
                if files := self._replaced_files():
                    guards.enter_context(restored_on_failure(files))
                destination = self._write()
                checked = destination and self._location and self._features and not self._appends
                for lost in losses(str(destination), self._written, self._crs) if checked else ():
                    warn(
                        f"A {self._suffix} file cannot hold {lost}. A GeoPackage keeps everything."
                    )
        except (ShortWrite, OSError) as error:
            raise _failure(self._location.file if self._location else "the layer", error) from None
        return destination

    def _add_as_table(self, location: Location) -> None:
        """QGIS would replace the whole file."""
        address = QgsDataSourceUri()
        address.setDatabase(str(location.file))
        address.setDataSource("", location.file.stem, "geom")
        target, given = f"ogr:{address.uri()}", self._parameters[self._definition.name()]
        if isinstance(given, QgsProcessingOutputLayerDefinition):
            given = QgsProcessingOutputLayerDefinition(given)
            given.sink = QgsProperty.fromValue(target)
        else:
            given = target
        self._parameters = {**self._parameters, self._definition.name(): given}
        self._location = Location(location.file, location.file.stem)
        warn(
            f"“{location.file.name}” has other layers, so this is added as “{location.file.stem}”."
        )

    def _write(self) -> str | None:
        name, kind = self._definition.name(), self._geometry_type
        sink, destination = self._algorithm.parameterAsSink(
            self._parameters,
            name,
            self._context,
            self._fields,
            kind,
            self._crs,
            createOptions={"fileEncoding": "UTF-8"},
            layerOptions=_LAYER_OPTIONS.get(self._suffix, []),
        )
        if sink is None:
            if self._definition.flags() & self._definition.Flag.FlagOptional:
                return None
            raise PlumblineError(f"{name} cannot be created. Choose a file or a temporary layer.")
        fast = QgsFeatureSink.Flag.FastInsert
        written = all(sink.addFeature(row, fast) for row in self._features) and sink.flushBuffer()
        reason = sink.lastError()
        gdal.ErrorReset()
        del sink  # closes the file, and QGIS does not look at how that went
        if written and gdal.GetLastErrorType() >= gdal.CE_Failure:
            written, reason = False, gdal.GetLastErrorMsg()
        if not written:
            raise ShortWrite(reason or "no reason given")
        return str(destination)

    def _as_text(self, value: Any) -> Any:
        """`value` in a form that no spreadsheet runs."""
        safe = disarmed(value) if isinstance(value, str) else value
        if isinstance(value, str) and safe != value and not self._disarmed:
            self._disarmed = True
            warn(
                f"Text such as “{value[:40]}” gets an apostrophe in a CSV file, so that a "
                "spreadsheet does not run it as a formula."
            )
        return safe

    def _replaced_files(self) -> list[Path]:
        location = self._location
        if location is None or location.table or self._appends or _is_virtual(location.file):
            return []  # no file, or one that holds other data too
        return [location.file, *map(location.file.with_suffix, _COMPANIONS.get(self._suffix, ()))]


def _is_virtual(file: Path) -> bool:
    return file.as_posix().startswith("/vsi")  # one of GDAL's own file systems


def require_writable(file: Path) -> None:
    """Refuses at once, and not after the work is done."""
    if _is_virtual(file):
        return
    try:
        with scratch_beside(file):
            if file.exists():
                file.open("r+b").close()
    except OSError as error:
        raise _failure(file, error.strerror) from None


def _failure(file: object, reason: object) -> PlumblineError:
    return PlumblineError(
        f"Writing “{file}” failed: {reason}. Choose a folder that exists, that you can write to "
        "and that has room, and close any program that has the file open."
    )
