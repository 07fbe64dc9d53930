"""Where a run's inputs and outputs are stored, so that no output destroys another layer."""

from __future__ import annotations

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from osgeo import gdal
from qgis.core import (
    QgsDataSourceUri,
    QgsMapLayer,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
    QgsProperty,
    QgsProviderRegistry,
    QgsVectorFileWriter,
)

from ...algorithms.errors import PlumblineError

_LAYERS = ("source", "vector", "raster")  # parameter types
DATABASES = (".gpkg", ".sqlite")  # files that take another table
_SHAPEFILE = (".shp", ".shx", ".dbf")
_WRITE_A_PRJ = (".shp", ".csv")


@dataclass(frozen=True)
class Location:
    file: Path
    table: str = ""  # one layer of a GeoPackage; empty for the whole file

    def overlaps(self, other: Location) -> bool:
        mine, theirs = (
            file.with_suffix(".shp") if file.suffix.lower() in _SHAPEFILE else file
            for file in (self.file, other.file)
        )
        both_exist = os.path.exists(mine) and os.path.exists(theirs)
        same = mine.samefile(theirs) if both_exist else _real(mine) == _real(theirs)
        apart = self.table and other.table and self.table.lower() != other.table.lower()
        return same and not apart


def _real(file: Path) -> str:
    return os.path.normcase(os.path.realpath(file))


def plain_value(value: Any, context: QgsProcessingContext) -> Any:
    """A parameter's value without the wrappers that dialogs and models put around it."""
    if isinstance(value, QgsProcessingFeatureSourceDefinition):
        value = value.source
    elif isinstance(value, QgsProcessingOutputLayerDefinition):
        value = value.sink
    if isinstance(value, QgsProperty):
        value = value.value(context.expressionContext())[0]
    return value


def input_layers(
    algorithm: QgsProcessingAlgorithm, parameters: dict[str, Any], context: QgsProcessingContext
) -> dict[str, QgsMapLayer]:
    """The layers that the run reads, by parameter. Call it on the main thread."""
    layers = {}
    for definition in algorithm.parameterDefinitions():
        if definition.type() not in _LAYERS:
            continue
        value = plain_value(parameters.get(definition.name()), context)
        if isinstance(value, str) and value:
            hints = QgsProcessingUtils.LayerHint
            hint = hints.Raster if definition.type() == "raster" else hints.Vector
            value = QgsProcessingUtils.mapLayerFromString(value, context, True, hint)
        if isinstance(value, QgsMapLayer) and value.isValid():
            layers[definition.name()] = value
    return layers


def input_locations(
    algorithm: QgsProcessingAlgorithm, parameters: dict[str, Any], context: QgsProcessingContext
) -> dict[str, Location]:
    locations = {}
    for name, layer in input_layers(algorithm, parameters, context).items():
        parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
        if parts.get("path"):
            locations[name] = Location(Path(parts["path"]), parts.get("layerName") or "")
    for definition in algorithm.parameterDefinitions():
        if definition.type() == "file":
            path = algorithm.parameterAsFile(parameters, definition.name(), context)
            locations[definition.name()] = Location(Path(path))
    return locations


def output_location(
    definition: Any, parameters: dict[str, Any], context: QgsProcessingContext
) -> Location | None:
    """None for an output that is skipped, temporary or on a database server."""
    value = plain_value(parameters.get(definition.name()), context)
    if not isinstance(value, str) or value in ("", "TEMPORARY_OUTPUT"):
        return None
    provider, _, rest = value.partition(":")
    if provider == "ogr":
        address = QgsDataSourceUri(rest)
        if address.database():
            return Location(Path(address.database()), address.table())
        value = rest
    elif provider in ("memory", *QgsProviderRegistry.instance().providerList(), "postgis"):
        return None
    path, _, table = value.partition("|layername=")
    suffix = Path(path).suffix
    unknown = definition.type() == "sink" and not QgsVectorFileWriter.driverForExtension(suffix)
    if not table and (unknown or not suffix):  # QGIS adds an extension
        path += f".{definition.defaultFileExtension()}"
    return Location(Path(path), table)


def output_locations(
    algorithm: QgsProcessingAlgorithm, parameters: dict[str, Any], context: QgsProcessingContext
) -> dict[str, Location]:
    return {
        definition.name(): location
        for definition in algorithm.destinationParameterDefinitions()
        if (location := output_location(definition, parameters, context))
    }


def refuse_overwriting(inputs: dict[str, Location], outputs: dict[str, Location]) -> None:
    taken = {f"the input file of {name}": location for name, location in inputs.items()}
    for name, location in outputs.items():
        for what, other in taken.items():
            if clash := _clash(location, other, what):
                raise PlumblineError(f"{name} {clash}. Choose another name.")
        taken[f"also the file of {name}"] = location


def other_tables(location: Location, *, is_vector: bool = True) -> list[str]:
    """Those that would be lost if the whole file were replaced by one layer of its own name."""
    if location.table or not location.file.is_file():
        return []
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    try:
        file = gdal.OpenEx(str(location.file), gdal.OF_VECTOR | gdal.OF_RASTER)
    except RuntimeError:
        return []
    finally:
        gdal.PopErrorHandler()
    if file is None:
        return []
    names = [file.GetLayer(number).GetName() for number in range(file.GetLayerCount())]
    if names and not is_vector and location.file.suffix.lower() in DATABASES:
        return names
    if file.GetDriver().ShortName == "GPKG":
        listed = file.ExecuteSQL("SELECT table_name FROM gpkg_contents")
        names = [row.GetField(0) for row in listed]
        file.ReleaseResultSet(listed)
    elif location.file.suffix.lower() not in DATABASES:
        names += [name.rpartition(":")[2] for name, _ in file.GetSubDatasets()]
        return names if len(names) > 1 else []
    return [name for name in names if name.lower() != location.file.stem.lower()]


def refuse_losing_tables(
    algorithm: QgsProcessingAlgorithm, parameters: dict[str, Any], context: QgsProcessingContext
) -> None:
    """A vector layer is not refused where it can be added to the file's tables."""
    for name, location in output_locations(algorithm, parameters, context).items():
        kind = algorithm.parameterDefinition(name).type()
        if kind == "fileDestination":  # a report or a style, which is one whole
            continue
        is_sink = kind == "sink"
        added = is_sink and location.file.suffix.lower() in DATABASES
        if not added and (tables := other_tables(location, is_vector=is_sink)):
            raise PlumblineError(
                f"{name} would replace “{location.file.name}”, and so lose its other layers, such "
                f"as “{tables[0]}”. Choose another name."
            )


def _clash(output: Location, other: Location, what: str) -> str | None:
    what = f"{what}, “{other.file.name}”"
    if output.overlaps(other):
        if output.table and not other.table:  # QGIS fails to add a layer to a file opened so
            return f"is in {what}, which is given without its layer's name (|layername=…)"
        return f"is {what}, which would be lost"
    if output.file.suffix.lower() in _WRITE_A_PRJ:
        prj = other.file.parent / f"{other.file.stem}.prj"
        if os.path.exists(prj) and _real(prj) == _real(output.file.with_suffix(".prj")):
            return f"would replace the CRS (.prj) of {what}"
    return None
