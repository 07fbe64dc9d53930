"""What a user sees when a layer of sources loads."""

import numpy as np
import pytest
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsGeometry,
    QgsMapSettings,
    QgsMemoryProviderUtils,
    QgsPoint,
    QgsProcessingContext,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
    QgsProject,
    QgsRectangle,
    QgsRuleBasedRenderer,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QSize

from helpers.rendering import rendered
from helpers.scenes import Site, survey
from helpers.support import UTM, run
from plumbline.processing_provider.outputs.output import fields_of, plain
from plumbline.processing_provider.outputs.presentation import describe_run
from plumbline.processing_provider.outputs.schema import SOURCE_COLUMNS
from plumbline.processing_provider.outputs.styling.survey_styles import style_mapped_sources

SIZE = 121  # pixels, at 10 to the millimetre
PLAIN = {"depth": 300, "quality": "good", "shape": "cylinder"}


def styled(sources, crs=UTM):
    """A layer of `sources`, each a point and its attributes."""
    layer = QgsMemoryProviderUtils.createMemoryLayer(
        "sources",
        fields_of(SOURCE_COLUMNS),
        QgsWkbTypes.Type.PointZ,
        QgsCoordinateReferenceSystem(crs),
    )
    for xy, values in sources:
        point = QgsGeometry(QgsPoint(float(xy.real), float(xy.imag), 0))
        feature = QgsFeature(layer.fields())
        feature.setGeometry(point)
        feature.setAttributes([plain((PLAIN | values).get(c.name), c.kind) for c in SOURCE_COLUMNS])
        assert layer.dataProvider().addFeature(feature)
    style_mapped_sources(layer)
    return layer


def picture(layer, centre, crs=UTM):
    """Rows of blue, green and red pixels, for 100 m around `centre`."""
    settings = QgsMapSettings()
    settings.setLayers([layer])
    settings.setDestinationCrs(QgsCoordinateReferenceSystem(crs))
    settings.setOutputSize(QSize(SIZE, SIZE))
    settings.setOutputDpi(254)
    x, y = float(centre.real), float(centre.imag)
    settings.setExtent(QgsRectangle(x - 100, y - 100, x + 100, y + 100))
    return rendered(settings)[0].astype(int)


def ink(image):
    """East + i north of each pixel that is not white, in millimetres from the middle."""
    row, column = np.nonzero(image.min(axis=2) < 200)
    return (column - SIZE // 2 + 1j * (SIZE // 2 - row)) / 10


@pytest.mark.parametrize("dip_dir", [0, 70, 225])
@pytest.mark.parametrize(
    ("longitude", "latitude", "layer_crs", "map_crs"),
    [(3, 45, UTM, UTM), (120, -80, "EPSG:3031", "EPSG:3031"), (60, 80, "EPSG:4326", "EPSG:3413")],
)
def test_the_tick_points_down_the_dip_on_any_map(dip_dir, longitude, latitude, layer_crs, map_crs):
    site, down_dip = Site(longitude, latitude), 1j * np.exp(-1j * np.radians(dip_dir))
    layer = styled([(site.to(layer_crs, 0), {"dip": 50, "dip_dir": dip_dir})], layer_crs)
    centre, ahead = site.to(map_crs, [0, 50 * down_dip])
    marks = ink(picture(layer, centre, map_crs))
    tick = marks[np.abs(marks) > 2.6].mean()
    assert np.angle(tick / (ahead - centre), deg=True) == pytest.approx(0, abs=4)


@pytest.mark.parametrize(
    "values",
    [
        {},
        {"dip": 90, "dip_dir": 90},
        {"shape": None},
        {"dip": 40, "dip_dir": 90, "dip_sd": 20},
        {"dip": 80, "dip_dir": 90, "dip_sd": 8},  # it may as well dip the other way
    ],
)
def test_no_tick_without_a_dip(values):
    centre = Site(3, 45).to(UTM, 0)
    assert 1.5 < np.abs(ink(picture(styled([(centre, values)]), centre))).max() < 2.4


def test_poor_sources_are_hidden_until_switched_on():
    centre = Site(3, 45).to(UTM, 0)
    layer = styled([(centre, {"quality": "poor", "dip": 40, "dip_dir": 90})])
    assert not ink(picture(layer, centre)).size
    (poor,) = (r for r in layer.renderer().rootRule().children() if "Poor" in r.label())
    poor.setActive(True)
    assert ink(picture(layer, centre)).size


def test_deeper_is_darker_and_each_shape_has_its_symbol():
    shapes = ["contact", "sheet", "cylinder", "pipe", "sphere"]
    places = Site(3, 45).to(UTM, 1000 * np.arange(5))
    layer = styled(
        (xy, {"shape": shape, "depth": depth})
        for xy, shape, depth in zip(places, shapes, [-5, 120, 450, 1300, 25_000])
    )
    images = [picture(layer, xy) for xy in places]
    brightness = [image[SIZE // 2, SIZE // 2] @ (0.1, 0.6, 0.3) for image in images]
    assert (np.diff(brightness) < 0).all()
    outlines = [image.min(axis=2) < 200 for image in images]
    assert all((a ^ b).sum() > 100 for i, a in enumerate(outlines) for b in outlines[:i])


def assert_presented(layer):
    assert isinstance(layer.renderer(), QgsRuleBasedRenderer)
    assert layer.fields().field("depth").alias() == "Depth below ground (m)"
    record = layer.metadata().abstract().splitlines()
    assert record[0] == "Made by plumbline:locate_sources with:"
    assert {"HEIGHT=80", "FIELD_TYPE=0 (Gravity (mGal))", "REFINE=True"} <= {*record}
    assert any(line.startswith("RASTER=") and line.endswith("anomaly.tif") for line in record)


def test_a_temporary_layer_is_styled_and_records_its_run(tmp_path):
    layer = run("locate_sources", HEIGHT=80, **survey(tmp_path, half_height=500))["OUTPUT"]
    assert_presented(layer)
    assert {*layer.styleManager().styles()} == {"Depth", "Structural index", "Inclination"}
    layer.styleManager().setCurrentStyle("Structural index")
    assert_presented(layer)


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "geojson", "csv"])
def test_a_file_opens_styled_later_and_records_its_latest_run(tmp_path, suffix):
    path, parameters = str(tmp_path / f"sources.{suffix}"), survey(tmp_path, half_height=500)
    for height in (10, 80):
        run("locate_sources", HEIGHT=height, OUTPUT=path, **parameters)
    layer = QgsVectorLayer(path)
    layer.loadDefaultMetadata()  # as the desktop does
    assert_presented(layer)


def test_a_layer_that_loads_on_completion_is_styled(tmp_path):
    import processing

    parameters = survey(tmp_path, half_height=500) | {"HEIGHT": 80}
    output = f"ogr:dbname='{tmp_path}/all.gpkg' table=\"sources\" (geom)"
    project, context = QgsProject(), QgsProcessingContext()
    context.setProject(project)
    parameters["OUTPUT"] = QgsProcessingOutputLayerDefinition(output, project)
    processing.run("plumbline:locate_sources", parameters, context=context, is_child_algorithm=True)
    (loading,) = context.layersToLoadOnCompletion()
    assert_presented(QgsProcessingUtils.mapLayerFromString(loading, context))


def test_the_record_of_a_run_keeps_no_password():
    algorithm = QgsApplication.processingRegistry().algorithmById("plumbline:locate_sources")
    lines = "dbname='survey' user='geo' password='open sesame' table=lines"
    record = describe_run(algorithm, {"LINES": lines}, QgsProcessingContext())
    assert "LINES=dbname='survey' user='geo' password=… table=lines" in record.settings


@pytest.mark.parametrize("depths", [[0.0], [-0.9, 0.02], [-3.0, -2.0], [0.001, 0.002, 0.003]])
def test_sources_at_the_very_ground_get_classes(depths):
    layer = styled([(complex(n), {"depth": depth}) for n, depth in enumerate(depths)])
    assert any("and deeper" in item.label() for item in layer.renderer().legendSymbolItems())
