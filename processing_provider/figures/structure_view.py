"""Where a line crosses the traces of the project's structure maps."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsGeometry,
    QgsProject,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
    QgsWkbTypes,
)

from ...algorithms.runtime.cancelling import checkpoint
from ..inputs.attributes import as_number, as_text
from ..inputs.coordinates import Reprojection, line_geometry, maps_the_earth, nearest_on_line
from ..inputs.sampling import Section
from ..outputs.presentation import made_by
from .section_view import Crossing

_NUMBERS = ("depth", "depth_sd", "dip", "dip_dir", "dip_sd")
_NEEDED = (*_NUMBERS, "trace_id", "quality", "shape")


class MappedStructures:
    """Make it on the main thread; after that it never touches the layers."""

    def __init__(self, traces: QgsVectorLayer, points: QgsVectorLayer | None) -> None:
        self._crs, self._traces = traces.crs(), QgsVectorLayerFeatureSource(traces)
        self._points = None if points is None else QgsVectorLayerFeatureSource(points)

    def crossed_by(self, section: Section) -> Iterator[Crossing]:
        """With the estimates of the trace's nearest point, or else its medians. None is poor."""
        profile, frame = section.profile, section.track.frame
        xy = Reprojection(frame.crs, self._crs, frame.context)(section.track.at(profile.x))
        if (known := np.isfinite(xy)).sum() < 2:
            return
        line = line_geometry(xy[known])
        for trace in self._traces.getFeatures(QgsFeatureRequest(line.boundingBox())):
            checkpoint()
            met = line.intersection(trace.geometry())
            for vertex in met.vertices() if trace["quality"] != "poor" else ():
                place = complex(vertex.x(), vertex.y())
                distance = nearest_on_line(place, xy[known], profile.x[known])[0]
                own = self._nearest(trace, QgsGeometry(vertex.clone()))
                numbers = {name: as_number(own[name]) for name in _NUMBERS}
                if own["quality"] != "poor" and np.isfinite(depth := numbers["depth"]):
                    yield Crossing(
                        distance=distance,
                        ground=profile.at(profile.ground, distance),
                        azimuth=profile.azimuth(distance, max(depth, profile.step)),
                        shape=as_text(own["shape"]),
                        **numbers,
                    )

    def _nearest(self, trace: QgsFeature, place: QgsGeometry) -> QgsFeature:
        if self._points is None or not np.isfinite(number := as_number(trace["trace_id"])):
            return trace
        request = QgsFeatureRequest(trace.geometry().boundingBox())
        request.setFilterExpression(f'"trace_id" = {number:.0f}')
        own = self._points.getFeatures(request)
        return min(own, key=lambda point: point.geometry().distance(place), default=trace)


def structure_maps(project: QgsProject) -> list[MappedStructures]:
    """Those whose traces are switched on, each with the points of the same run."""
    kinds = QgsWkbTypes.GeometryType
    nodes = [
        (node.isVisible(), layer)
        for node in project.layerTreeRoot().findLayers()
        if isinstance(layer := node.layer(), QgsVectorLayer)
        and made_by(layer) == "plumbline:map_structures"
        and layer.isValid()
        and maps_the_earth(layer.crs())
        and set(_NEEDED) <= set(layer.fields().names())
    ]
    points = {
        layer.metadata().abstract(): layer
        for _, layer in nodes
        if layer.geometryType() == kinds.PointGeometry
    }
    return [
        MappedStructures(layer, points.get(layer.metadata().abstract()))
        for visible, layer in nodes
        if visible and layer.geometryType() == kinds.LineGeometry
    ]
