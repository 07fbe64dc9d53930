"""Makes source layers to test with, and reads traces and rasters back."""

import numpy as np
from osgeo import gdal
from qgis.core import QgsFeature, QgsGeometry, QgsPoint, QgsVectorLayer
from qgis.PyQt.QtCore import QDateTime

from helpers.support import UTM


def points(xy, crs=UTM, z=None, **columns):
    """A layer with a field for each column. NaN becomes NULL."""
    columns = {name: np.broadcast_to(given, len(xy)).tolist() for name, given in columns.items()}
    kinds = {str: "string", float: "double", int: "integer", QDateTime: "datetime"}
    fields = "".join(f"&field={name}:{kinds[type(c[0])]}" for name, c in columns.items())
    layer = QgsVectorLayer(f"Point{'Z' * (z is not None)}?crs={crs}{fields}", "points", "memory")
    features = []
    for place, *values in zip(np.asarray(xy, complex).tolist(), *columns.values()):
        features.append(QgsFeature(layer.fields()))
        features[-1].setAttributes([value if value == value else None for value in values])
        if place == place:
            features[-1].setGeometry(QgsGeometry(QgsPoint(place.real, place.imag, *[z] * bool(z))))
    assert layer.dataProvider().addFeatures(features)[0]
    return layer


def path_of(row):
    return np.array([complex(vertex.x(), vertex.y()) for vertex in row["geometry"].vertices()])


def cells(path, band=1):
    """A band with NaN for blanks."""
    file = gdal.Open(str(path))
    data = file.GetRasterBand(band)
    values = np.frombuffer(data.ReadRaster(buf_type=gdal.GDT_Float64)).reshape(file.RasterYSize, -1)
    return np.where(values == data.GetNoDataValue(), np.nan, values)


def cell_centres(path):
    file = gdal.Open(str(path))
    x, width, east, y, north, height = file.GetGeoTransform()
    rows, columns = np.indices((file.RasterYSize, file.RasterXSize)) + 0.5
    return complex(x, y) + columns * complex(width, north) + rows * complex(east, height)
