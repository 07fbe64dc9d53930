"""Layers to test with, and ways to run an algorithm as a user does. Points are `x + i y`."""

import os
import subprocess

import numpy as np
from osgeo import gdal, osr
from qgis.core import (
    NULL,
    QgsCoordinateTransformContext,
    QgsFeature,
    QgsGeometry,
    QgsLineString,
    QgsProcessingFeedback,
    QgsVectorFileWriter,
    QgsVectorLayer,
)

from helpers.folders import ROOT

# On the central meridian: grid north is true north, and a ground metre is SCALE map metres.
UTM, ORIGIN, SCALE = "EPSG:32631", complex(500_000, 5_000_000), 0.9996


class Log(QgsProcessingFeedback):
    """Keeps the warnings of a run."""

    def __init__(self):
        super().__init__()
        self.warnings = []

    def pushWarning(self, text):
        self.warnings.append(text)


def run(algorithm, feedback=None, **parameters):
    import processing

    parameters.setdefault("OUTPUT", "memory:")
    return processing.run(f"plumbline:{algorithm}", parameters, feedback=feedback)


def command(*words, folder=None, **environment):
    """The exit status of a command, and all that it printed."""
    done = subprocess.run(
        [str(word) for word in words],
        cwd=folder,
        env=os.environ | {name: str(value) for name, value in environment.items()},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
        check=False,
    )
    return done.returncode, done.stdout


def run_tool(algorithm, environment=None, **parameters):
    """As `command`, for an algorithm run by tools/plumbline."""
    settings = [f"{name}={value}" for name, value in parameters.items()]
    return command(ROOT / "tools" / "plumbline", algorithm, *settings, **environment or {})


def rows(layer):
    """Each feature as a dict, with None for NULL and its geometry under "geometry"."""
    if not isinstance(layer, QgsVectorLayer):
        layer = QgsVectorLayer(str(layer))
    names = layer.fields().names()
    return [
        {name: None if feature[name] == NULL else feature[name] for name in names}
        | {"geometry": feature.geometry()}
        for feature in layer.getFeatures()
    ]


def trusted(layer):
    return [row for row in rows(layer) if row["quality"] in ("good", "fair")]


def on_map(ground):
    """Ground metres east + i north of ORIGIN, in UTM."""
    return ORIGIN + SCALE * np.asarray(ground)


def line(xy, z=None, m=None):
    xy = np.asarray(xy, complex)
    extras = (
        [] if e is None else np.broadcast_to(e, xy.shape).astype(float).tolist() for e in (z, m)
    )
    return QgsGeometry(QgsLineString(xy.real.tolist(), xy.imag.tolist(), *extras))


def layer_of(geometries, crs=UTM, kind=None, names=None):
    """A memory layer with a text field `name`. Geometries may be WKT."""
    shapes = [QgsGeometry.fromWkt(g) if isinstance(g, str) else g for g in geometries]
    kind = kind or shapes[0].constGet().wktTypeStr().replace(" ", "")
    layer = QgsVectorLayer(f"{kind}?crs={crs}&field=name:string", "lines", "memory")
    for number, shape in enumerate(shapes):
        feature = QgsFeature(layer.fields())
        feature.setGeometry(shape)
        feature.setAttributes([names[number] if names else f"L{number}"])
        assert layer.dataProvider().addFeature(feature)
    return layer


def saved(layer, path):
    """The layer as a file, in the format of its extension."""
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = QgsVectorFileWriter.driverForExtension(path.suffix)
    context = QgsCoordinateTransformContext()
    assert not QgsVectorFileWriter.writeAsVectorFormatV3(layer, str(path), context, options)[0]
    return str(path)


def write_grid(path, values, geotransform, crs=UTM, nodata=None, kind=gdal.GDT_Float32):
    """A GeoTIFF of one band, or of several if `values` has three axes."""
    bands = np.asarray(values, float).reshape(-1, *np.shape(values)[-2:])
    height, width = bands.shape[1:]
    file = gdal.GetDriverByName("GTiff").Create(str(path), width, height, len(bands), kind)
    if geotransform:
        file.SetGeoTransform(geotransform)
    if crs:
        reference = osr.SpatialReference()
        reference.SetFromUserInput(crs)
        file.SetProjection(reference.ExportToWkt())
    for number, cells in enumerate(bands, 1):
        band = file.GetRasterBand(number)
        if nodata is not None:
            band.SetNoDataValue(nodata)
        band.WriteRaster(0, 0, width, height, cells.tobytes(), buf_type=gdal.GDT_Float64)
    file.FlushCache()
    return str(path)


def grid_of(path, function, half_width=5000.0, half_height=2000.0, cell=25.0, **options):
    """A UTM raster of `function(east + i north)`, in ground metres from ORIGIN."""
    east = np.arange(-half_width, half_width + cell / 2, cell)
    north = np.arange(half_height, -half_height - cell / 2, -cell)[:, None]
    corner = complex(on_map(complex(east[0] - cell / 2, north[0, 0] + cell / 2)))
    geotransform = (corner.real, SCALE * cell, 0, corner.imag, 0, -SCALE * cell)
    return write_grid(path, function(east + 1j * north), geotransform, **options)


def translate(source, path, driver):
    """GDAL 3.12.2 copies only a square into Surfer 7's format, so that is written row by row."""
    if driver != "GS7BG":
        gdal.Translate(str(path), str(source), format=driver)
        return
    old = gdal.Open(str(source))
    band, size = old.GetRasterBand(1), (old.RasterXSize, old.RasterYSize)
    new = gdal.GetDriverByName(driver).Create(str(path), *size, 1, gdal.GDT_Float64)
    new.SetGeoTransform(old.GetGeoTransform())
    values = np.frombuffer(band.ReadRaster(buf_type=gdal.GDT_Float64))
    stored = np.where(
        values == band.GetNoDataValue(), new.GetRasterBand(1).GetNoDataValue(), values
    )
    new.GetRasterBand(1).WriteRaster(0, 0, *size, stored.tobytes())
