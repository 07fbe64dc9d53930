"""Colours a raster on the map, and lays its sun shading over it. The file is not changed."""

from __future__ import annotations

from qgis.core import QgsMapLayer, QgsProject, QgsRasterLayer

from ...algorithms.errors import PlumblineError
from ...processing_provider.enhancement.colour_shading import equalise_colours, shade_from_sun
from .rasters import SHADING_OF, add_above, first_anomaly


def raster_to_shade(
    selected: QgsMapLayer | None, in_use: QgsMapLayer | None, project: QgsProject
) -> QgsRasterLayer:
    """The selected layer if it is an anomaly or a derivative of one, and else the dock's raster."""
    if selected is not None:
        selected = project.mapLayer(selected.customProperty(SHADING_OF, "")) or selected
    layer = first_anomaly([selected]) or in_use
    if layer is None:
        raise PlumblineError("There is no grid to colour. Load one, and choose it as the RASTER.")
    return layer


def colour_and_shade(layer: QgsRasterLayer, band: int, project: QgsProject) -> None:
    """QGIS draws a layer in one way only, so the shading is a second layer of the same file."""
    equalise_colours(layer, band)
    layer.triggerRepaint()
    layer.emitStyleChanged()
    layers = project.mapLayers().values()
    project.removeMapLayers([s.id() for s in layers if s.customProperty(SHADING_OF) == layer.id()])
    options = QgsRasterLayer.LayerOptions(loadDefaultStyle=False)
    options.skipCrsValidation = True
    name = f"{layer.name()}, shading"
    shading = QgsRasterLayer(layer.source(), name, layer.providerType(), options)
    shading.setCrs(layer.crs())
    shading.dataProvider().setUserNoDataValue(band, layer.dataProvider().userNoDataValues(band))
    shade_from_sun(shading, band)
    shading.setCustomProperty(SHADING_OF, layer.id())
    add_above(shading, layer.id(), project).setExpanded(False)
    project.setDirty(True)
