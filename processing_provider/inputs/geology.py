"""Where a line crosses the polygons of a geological map, in the map's own colours."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from qgis.core import (
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsFeature,
    QgsFeatureRequest,
    QgsGeometry,
    QgsPointXY,
    QgsRectangle,
    QgsRenderContext,
    QgsSymbol,
    QgsSymbolLayer,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
    QgsWkbTypes,
)

from ...algorithms.errors import PlumblineError
from ...algorithms.runtime.cancelling import checkpoint
from ..figures.section_view import Outcrop
from .coordinates import Reprojection, line_geometry, nearest_on_line, require_crs
from .lines import Track


class ColouredLayer:
    """Make it on the main thread; after that it never touches the layer."""

    colour_property = QgsSymbolLayer.Property.PropertyFillColor

    def __init__(self, layer: QgsVectorLayer, what: str) -> None:
        self._crs, self._fields = require_crs(layer.crs(), what), layer.fields()
        self._features = QgsVectorLayerFeatureSource(layer)
        self._renderer = layer.renderer().clone()
        # A copy of a renderer may have new keys for its legend.
        self._labels = {item.ruleKey(): item.label() for item in self._renderer.legendSymbolItems()}
        self._context = QgsRenderContext()
        self._context.setExpressionContext(
            QgsExpressionContext(QgsExpressionContextUtils.globalProjectLayerScopes(layer))
        )

    def _within(self, box: QgsRectangle) -> Iterator[QgsFeature]:
        """`_look` works while this is being read."""
        self._renderer.startRender(self._context, self._fields)
        try:
            for feature in self._features.getFeatures(QgsFeatureRequest(box)):
                checkpoint()
                yield feature
        finally:
            self._renderer.stopRender(self._context)

    def _look(self, feature: QgsFeature) -> tuple[str, str] | None:
        """The feature's colour and its label in the legend."""
        self._context.expressionContext().setFeature(feature)
        symbols = self._renderer.symbolsForFeature(feature, self._context)
        if not symbols:
            return None
        keys = sorted(self._renderer.legendKeysForFeature(feature, self._context))
        return self._fill(symbols[0]), ", ".join(filter(None, map(self._labels.get, keys)))

    def _fill(self, symbol: QgsSymbol) -> str:
        colour = symbol.color()
        for layer in symbol.symbolLayers()[:1]:  # geological maps often hold colours in a field
            colour, _ = layer.dataDefinedProperties().valueAsColor(
                self.colour_property, self._context.expressionContext(), colour
            )
        return str(colour.name())


class Geology(ColouredLayer):
    def __init__(self, layer: QgsVectorLayer) -> None:
        what = f"The geology “{layer.name()}”"
        if layer.geometryType() != QgsWkbTypes.GeometryType.PolygonGeometry or not layer.renderer():
            raise PlumblineError(f"{what} has no polygons to draw. Choose a polygon layer.")
        super().__init__(layer, what)

    def along(self, track: Track) -> list[Outcrop]:
        """In drawing order. Polygons that the map's legend hides are left out."""
        xy = Reprojection(track.frame.crs, self._crs, track.frame.context)(track.xy)
        known = np.isfinite(xy)
        if known.sum() < 2:
            return []
        xy, distance = xy[known], track.distance[known]
        line = line_geometry(xy)
        outcrops = []
        for feature in self._within(line.boundingBox()):
            spans = list(_spans(feature.geometry(), line, xy, distance))
            if spans and (look := self._look(feature)):
                outcrops += [Outcrop(*span, *look) for span in spans]
        return outcrops


def _spans(
    polygon: QgsGeometry, line: QgsGeometry, xy: np.ndarray, distance: np.ndarray
) -> Iterator[tuple[float, float]]:
    """The distances between which the line through `xy` lies in `polygon`."""
    inside = line.intersection(polygon)
    if inside.isNull():  # mapped polygons are often a little invalid
        polygon = polygon.makeValid()
        inside = line.intersection(polygon)
    if inside.isEmpty():
        return
    ends = [point for part in inside.constParts() for point in _ends(list(part.vertices()))]
    cuts = np.unique(
        [distance[0], *(nearest_on_line(end, xy, distance)[0] for end in ends), distance[-1]]
    )
    for start, end in zip(cuts, cuts[1:]):
        middle = np.interp((start + end) / 2, distance, xy)
        if polygon.intersects(QgsGeometry.fromPointXY(QgsPointXY(middle.real, middle.imag))):
            yield float(start), float(end)


def _ends(points: list[QgsPointXY]) -> list[complex]:
    return [complex(point.x(), point.y()) for point in points[:1] + points[-1:]]
