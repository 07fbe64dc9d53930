"""How a structure map is drawn, and its legend on a page."""

import pytest
from qgis.core import (
    QgsLegendRenderer,
    QgsMapSettings,
    QgsProject,
    QgsRasterLayer,
    QgsRectangle,
)
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtGui import QColor

from helpers.layouts import a4_page
from helpers.rendering import rendered
from helpers.structures import anomaly_of, noisy
from helpers.support import grid_of, on_map, run
from plumbline.algorithms import Contact, Sheet, Sphere, total_field
from plumbline.processing_provider.outputs.styling.shared_scale import (
    list_classes_again,
    share_scale,
)

FIELD, GIVEN = total_field(70, 0), {"FIELD_TYPE": 1, "INCLINATION": 70, "DECLINATION": 0}
SIDE = 600  # pixels


@pytest.fixture(scope="module")
def raster(tmp_path_factory):
    """A strong dyke that dips east, a weak one that dips west, a contact and a pod."""
    bodies = [
        Sheet(-2000, 150, 4000, 20, 9, 50),
        Sheet(0, 180, 4000, 20, 3, 130),
        Contact(2000, 200, 3000, 0.2),
    ]

    def anomaly(place):
        pod = Sphere(-1000, 200, 80, 4, aside=1500).anomaly(place, FIELD)
        return noisy(anomaly_of(bodies, place, FIELD, 90) + pod, 0.0005)

    return grid_of(tmp_path_factory.mktemp("map") / "a.tif", anomaly, 3500, 2500, 50)


@pytest.fixture
def layers(raster):
    made = run("map_structures", RASTER=raster, OUTPUT_POINTS="memory:", **GIVEN)
    project = QgsProject.instance()
    yield project.addMapLayers([made["OUTPUT"], made["OUTPUT_POINTS"]])
    project.clear()


def drawn(layer, half=3000.0):
    """Which pixels are inked, their colours, and the labels."""
    settings, (low, high) = QgsMapSettings(), on_map([-half * (1 + 1j), half * (1 + 1j)])
    settings.setLayers([layer])
    settings.setDestinationCrs(layer.crs())
    settings.setExtent(QgsRectangle(low.real, low.imag, high.real, high.imag))
    settings.setOutputSize(QSize(SIDE, SIDE))
    settings.setOutputDpi(120)
    settings.setBackgroundColor(QColor("white"))
    pixels, labels = rendered(settings)
    return pixels.min(axis=2) < 200, pixels, labels.labelsWithinRect(settings.extent())


def labels_of(layer):
    if isinstance(layer, QgsRasterLayer):
        return [label for label, _ in layer.renderer().legendSymbologyItems()]
    return [item.label() for item in layer.renderer().legendSymbolItems()]


def test_lines_show_their_kind_and_strength_and_leave_the_map_visible(layers):
    inked = drawn(layers[0])[0][150:250]
    strong, weak, contact = (inked[:, middle - 12 : middle + 12] for middle in (100, 300, 500))
    assert strong.any(axis=1).all()
    assert 0.55 < contact.any(axis=1).mean() < 0.9
    assert strong.sum() > 1.3 * weak.sum()
    assert inked.mean() < 0.04


def test_ticks_and_numbers_stand_down_the_dip(layers):
    inked, _, labels = drawn(layers[0])
    middle = inked[270:330]
    assert (middle[:, 105:108].any(), middle[:, 92:96].any()) == (True, False)
    assert (middle[:, 293:296].any(), middle[:, 305:309].any()) == (True, False)
    places = {
        round((own.labelRect.center().x() - on_map(0).real) / 250): own.labelText for own in labels
    }
    dips = {place: float(text.partition("±")[0]) for place, text in places.items() if place < 4}
    assert dips == {-7: pytest.approx(50, abs=8), -1: pytest.approx(50, abs=8)}


def test_dips_are_thinned_out_on_a_small_map(layers):
    assert not drawn(layers[0], half=60_000)[2]


def test_points_along_traces_appear_only_on_a_large_map(layers):
    assert not drawn(layers[1], half=6000)[0][:, 290:310].any()
    assert drawn(layers[1], half=6000)[0][215:235, 240:260].any()  # the pod
    assert drawn(layers[1], half=1000)[0][:, 280:320].any()


@pytest.mark.parametrize("style", ["Dip", "Structural index", "Inclination"])
def test_the_other_styles_draw_the_same_things_in_other_colours(layers, style):
    for layer in layers:
        before = drawn(layer)[1]
        assert layer.styleManager().setCurrentStyle(style)
        inked, after, _ = drawn(layer)
        assert inked.any()
        assert (after != before).any()
        assert style in labels_of(layer)


def legend_size(project, layer):
    _layout, _, legend = a4_page(project, layer.extent())
    return QgsLegendRenderer(legend.model(), legend.legendSettings()).minimumSize()


def test_the_legend_fits_a_page_and_lists_the_depth_classes_once(layers, raster, tmp_path):
    project, cover = QgsProject.instance(), str(tmp_path / "cover.tif")
    project.setCrs(layers[0].crs())
    run("depth_to_basement", RASTER=raster, FIELD_TYPE=1, OUTPUT=cover)
    cover = project.addMapLayer(QgsRasterLayer(cover, "Cover"))
    share_scale(cover, project)

    def listing():
        return [
            own
            for own in project.mapLayers().values()
            if any("and deeper" in x for x in labels_of(own))
        ]

    assert listing() == [cover]
    merged = drawn(layers[0])[1]
    assert legend_size(project, layers[0]).height() < 280

    classes = labels_of(cover)
    share_scale(layers[0], project)
    project.removeMapLayer(cover)
    list_classes_again(project)
    assert listing() == [layers[0]]
    assert classes
    assert legend_size(project, layers[0]).width() < 75
    assert (merged.max(axis=2).astype(int) - merged.min(axis=2)).max() > 60  # still in colour
