"""The polygons of an AREA parameter."""

from __future__ import annotations

import numpy as np
from osgeo import gdal, ogr
from qgis.core import QgsGeometry, QgsPointXY, QgsProcessingFeatureSource, QgsWkbTypes

from ...algorithms.errors import PlumblineError
from ...algorithms.runtime.cancelling import checkpoint
from .coordinates import vertices
from .flat_map import FlatMap, middle_of, on_earth, require_regional
from .lines import Frame, features_of

_OUTLINE_PIECES = 200  # enough to follow a polygon's sides as they bend


class Area:
    """For outputs that are cut to the polygons."""

    def __init__(self, polygons: QgsProcessingFeatureSource, frame: Frame) -> None:
        self._outlines = area_outlines(polygons, frame)
        self._corners = np.concatenate([rings[0] for rings in self._outlines])
        self._flat_map = FlatMap(frame, middle_of(self._corners))
        self._shape = on_flat_map(self._outlines, self._flat_map)

    def holds(self, degrees: np.ndarray) -> np.ndarray:
        return within(self._shape, self._flat_map.places(degrees))

    def corners(self, frame: Frame) -> np.ndarray:
        if not np.isfinite(xy := frame.from_degrees(self._corners)).all():
            raise PlumblineError("AREA does not overlap the data. Check both layers' CRS.")
        return xy

    def in_frame(self, flat_map: FlatMap, near: complex) -> QgsGeometry:
        """In the CRS of the map's frame, with longitudes close to the point `near`."""

        def moved(ring: np.ndarray) -> np.ndarray:
            return flat_map.unwrapped(flat_map.frame.from_degrees(ring), near)

        return union([polygon(list(map(moved, rings))) for rings in self._outlines])


def area_outlines(
    polygons: QgsProcessingFeatureSource, frame: Frame, name: str = "AREA"
) -> list[list[np.ndarray]]:
    """The rings of each polygon, as longitude + i latitude."""
    own = Frame(polygons.sourceCrs(), frame.context, name)
    outlines = []
    for feature in features_of(polygons):
        checkpoint()
        geometry = feature.geometry()
        if geometry.type() != QgsWkbTypes.GeometryType.PolygonGeometry or geometry.isEmpty():
            continue
        geometry.convertToStraightSegment()
        if not (length := geometry.length()) > 0:
            continue
        # Its sides are straight in its own CRS, and bend on the flat map.
        geometry = geometry.densifyByDistance(length / _OUTLINE_PIECES)
        for part in geometry.constParts():
            rings = [part.exteriorRing(), *map(part.interiorRing, range(part.numInteriorRings()))]
            outlines.append([on_earth(own, vertices(ring)[0]) for ring in rings])
    if not outlines:
        raise PlumblineError(
            f"{name} has no polygons, or none is selected. Draw one, or leave it out."
        )
    if not all(np.isfinite(ring).all() for rings in outlines for ring in rings):
        raise PlumblineError(f"{name} is not on the Earth in its CRS. Check the layer's CRS.")
    return outlines


def on_flat_map(outlines: list[list[np.ndarray]], flat_map: FlatMap) -> QgsGeometry:
    shapes = []
    for rings in outlines:
        places = [flat_map.places(ring) for ring in rings]
        require_regional(places[0], "AREA and the raster", "draw a smaller AREA")
        shapes.append(polygon(places))
    return union(shapes)


def union(shapes: list[QgsGeometry]) -> QgsGeometry:
    parts = [part for shape in shapes for part in shape.makeValid().asGeometryCollection()]
    return QgsGeometry.unaryUnion([part for part in parts if part.area() > 0])


def polygon(rings: list[np.ndarray]) -> QgsGeometry:
    return QgsGeometry.fromPolygonXY([[_point(place) for place in ring] for ring in rings])


def _point(place: complex) -> QgsPointXY:
    return QgsPointXY(float(place.real), float(place.imag))


def within(area: QgsGeometry, places: np.ndarray) -> np.ndarray:
    engine = QgsGeometry.createGeometryEngine(area.constGet())
    engine.prepareGeometry()
    points = (QgsGeometry.fromPointXY(_point(place)) for place in places)
    return np.array([engine.intersects(point.constGet()) for point in points], bool)


def cells_within(
    area: QgsGeometry, geotransform: tuple[float, ...], shape: tuple[int, ...]
) -> np.ndarray:
    """Which cells of a raster have their centres in `area`."""
    raster = gdal.GetDriverByName("MEM").Create("", shape[1], shape[0])
    raster.SetGeoTransform(geotransform)
    vectors = ogr.GetDriverByName("Memory").CreateDataSource("")
    layer = vectors.CreateLayer("area")
    feature = ogr.Feature(layer.GetLayerDefn())
    feature.SetGeometry(ogr.CreateGeometryFromWkb(bytes(area.asWkb())))
    layer.CreateFeature(feature)
    gdal.PushErrorHandler("CPLQuietErrorHandler")  # it warns that neither has a CRS
    try:
        gdal.RasterizeLayer(raster, [1], layer, burn_values=[1])
    finally:
        gdal.PopErrorHandler()
    return np.frombuffer(raster.ReadRaster(), bool).reshape(shape)
