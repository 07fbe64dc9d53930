"""Which raster a line is about, and what kind of data it holds."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from qgis.core import (
    QgsCoordinateTransform,
    QgsCsException,
    QgsGeometry,
    QgsMapLayer,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)

from ...algorithms.errors import PlumblineError
from ...algorithms.readers.labels import Label
from ...algorithms.readers.units import Quantity
from ...processing_provider.inputs.raster import Raster
from ...processing_provider.inputs.stated.carried import Carried
from ...processing_provider.inputs.stated.proposal import kind_of_label, kind_of_raster
from ...processing_provider.inputs.stated.settings import label_of
from ..map_line import MapLine

SHADING_OF = "plumbline/shading_of"  # a layer's property: the id of the raster that it shades
_ELEVATIONS = r"dem|dtm|dsm|srtm|elevations?|topo\w*|hillshade|bathymetry"


def first_anomaly(layers: Iterable[QgsMapLayer | None]) -> QgsRasterLayer | None:
    """The first that could hold an anomaly: a web map, a picture or a DEM cannot.

    A derivative or a grid of bytes comes last, as it is laid over the anomaly only to be seen.
    """
    derivative = None
    for layer in layers:
        if isinstance(layer, QgsRasterLayer) and layer.providerType() == "gdal":
            if layer.customProperty(SHADING_OF):
                continue
            try:
                label = label_of(raster := Raster(layer))
            except PlumblineError:
                continue
            named_so = label.kind is None and label.says(_ELEVATIONS)
            if label.derivative or raster.picture_warning:
                derivative = derivative or layer
            elif label.kind is not Quantity.LENGTH and not named_so:
                return layer
    return derivative


def add_above(layer: QgsMapLayer, raster_id: str, project: QgsProject) -> Any:
    """Just over that raster, so that lines and sources stay in view. Returns its legend's node."""
    project.addMapLayer(layer, False)
    root = project.layerTreeRoot()
    above = root.findLayer(raster_id)
    group = root if above is None else above.parent()
    return group.insertLayer(0 if above is None else group.children().index(above), layer)


def lies_under(layer: QgsMapLayer | None, line: MapLine, project: QgsProject) -> bool:
    if not isinstance(layer, QgsRasterLayer):
        return False
    shape = QgsGeometry(line.geometry)
    try:
        shape.transform(QgsCoordinateTransform(line.crs, layer.crs(), project))
    except QgsCsException:
        return False
    return bool(shape.intersects(layer.extent()))


def proposed_kind(layer: Any, project: QgsProject) -> int | None:
    """An option of FIELD_TYPE, for a raster or for lines that carry data; None if nothing tells."""
    if isinstance(layer, QgsVectorLayer):
        first = next(layer.getFeatures(), None)
        return None if first is None else kind_of_label(Label.parse(Carried.of(first).measured))
    try:
        return (
            kind_of_raster(Raster(layer), project.transformContext()) if layer.isValid() else None
        )
    except PlumblineError:  # the section says what is wrong with it
        return None
