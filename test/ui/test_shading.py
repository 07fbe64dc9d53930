"""The dock's action that colours and shades a raster."""

from pathlib import Path

import numpy as np
import pytest
from qgis.core import QgsMapRendererSequentialJob, QgsMapSettings, QgsRasterLayer
from qgis.PyQt.QtCore import QSize

from helpers.support import UTM, run, write_grid
from plumbline.ui.map.rasters import first_anomaly


def layers_of(bench):
    return [node.layer() for node in bench.project.layerTreeRoot().findLayers()]


def lightness(layers):
    """Along the middle row of the map, from west to east."""
    settings = QgsMapSettings()
    settings.setLayers(layers)
    settings.setDestinationCrs(layers[0].crs())
    settings.setExtent(layers[0].extent())
    settings.setOutputSize(QSize(100, 100))
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    return np.array([job.renderedImage().pixelColor(x, 50).lightness() for x in range(100)])


def test_each_colour_covers_the_same_area_and_the_file_stays(bench, cylinders):
    before = Path(cylinders).read_bytes()
    for _ in range(2):
        bench.dock.shade.trigger()
    assert [layer.name() for layer in layers_of(bench)] == ["Bouguer, shading", "Bouguer"]
    assert bench.form.layer("RASTER") is bench.raster
    assert Path(cylinders).read_bytes() == before
    stops = bench.raster.renderer().shader().rasterShaderFunction().colorRampItemList()
    size = bench.raster.width(), bench.raster.height()
    block = bench.raster.dataProvider().block(1, bench.raster.extent(), *size)
    counts, _ = np.histogram(np.frombuffer(bytes(block.data()), "f4"), [s.value for s in stops])
    assert counts == pytest.approx(counts.mean(), rel=0.02)


@pytest.mark.parametrize(("crs", "cell", "size"), [(UTM, 50, 1e-3), ("EPSG:4326", 1e-3, 1e3)])
def test_the_sun_lights_the_east_flank_whatever_the_units(bench, tmp_path, crs, cell, size):
    ridge = np.tile(size * np.sin(np.linspace(0, np.pi, 100)), (100, 1))
    path = write_grid(tmp_path / "ridge.tif", ridge, (10, cell, 0, 10, 0, -cell), crs)
    layer = bench.project.addMapLayer(QgsRasterLayer(path, "ridge"))
    bench.canvas.setCurrentLayer(layer)
    bench.dock.shade.trigger()
    change = lightness(layers_of(bench)[:2]) - lightness([layer])
    assert -60 < change[20] < -10
    assert 10 < change[80] < 60
    assert bench.raster.renderer().type() == "singlebandgray"


def test_lines_are_drawn_over_a_derivative_but_read_the_anomaly(bench, tmp_path):
    tilt = run("filter_grid", RASTER=bench.raster, FILTER=2, OUTPUT=str(tmp_path / "t.tif"))
    bench.dock.shade.trigger()
    bench.project.addMapLayer(QgsRasterLayer(tilt["OUTPUT"], "t"))
    assert first_anomaly(layers_of(bench)) is bench.raster


def test_with_no_raster_it_says_so(bench):
    bench.project.clear()
    bench.dock.shade.trigger()
    assert "no grid to colour" in bench.messages
