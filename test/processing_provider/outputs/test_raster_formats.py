"""A raster is written where it lies, or refused."""

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import QgsCoordinateReferenceSystem, QgsProcessingException, QgsRasterLayer

from helpers.support import UTM, Log, grid_of, layer_of, rows, run, saved
from plumbline.algorithms.errors import PlumblineError
from plumbline.processing_provider.outputs.rasters.strip_writer import RasterLayout, write_strips

UPRIGHT, ROTATED = (500_000, 50, 0, 5_000_000, 0, -50), (500_000, 40, 30, 5_000_000, 30, -40)
VALUES = np.arange(12.0).reshape(3, 4)


def write(path, place):
    layout = RasterLayout(["Anomaly"], 3, 4, place, QgsCoordinateReferenceSystem(UTM))
    return write_strips(str(path), layout, [(0, 0, VALUES)])


@pytest.mark.parametrize(
    ("suffix", "place"), [("tif", ROTATED), ("img", ROTATED), ("asc", UPRIGHT), ("ers", UPRIGHT)]
)
def test_it_lies_where_it_should(tmp_path, suffix, place):
    file = gdal.Open(write(tmp_path / f"a.{suffix}", place))
    assert file.GetGeoTransform() == pytest.approx(place)
    assert np.frombuffer(file.ReadRaster(buf_type=gdal.GDT_Float64)).tolist() == list(range(12))


@pytest.mark.parametrize(
    ("suffix", "place", "why"),
    [
        ("vrt", UPRIGHT, "no values"),
        *((s, ROTATED, "rotated") for s in ("asc", "ers", "grd", "nc")),
    ],
)
def test_a_format_that_would_lose_it_is_refused(tmp_path, suffix, place, why):
    with pytest.raises(PlumblineError, match=f"{why}.*Choose a .tif"):
        write(tmp_path / f"a.{suffix}", place)
    assert not list(tmp_path.iterdir())


@pytest.fixture(scope="module")
def basin(tmp_path_factory):
    """Some 600 m deep, which no byte holds."""
    path = tmp_path_factory.mktemp("basin") / "basin.tif"
    raster = grid_of(path, lambda p: -10 * np.exp(-((np.abs(p) / 2500) ** 4)), 5000, 5000, 250)
    return {"RASTER": raster, "DENSITY": 400}


@pytest.mark.parametrize(
    ("suffix", "bands"), [("nc", 1), ("grd", 1), ("xyz", 1), ("img", 2), ("ers", 2)]
)
def test_a_format_of_one_band_gets_the_depth_and_a_warning(tmp_path, basin, suffix, bands):
    log = Log()
    layer = QgsRasterLayer(
        run("depth_to_basement", log, **basin, OUTPUT=str(tmp_path / f"a.{suffix}"))["OUTPUT"]
    )
    assert layer.bandCount() == bands
    assert layer.dataProvider().sample(layer.extent().center(), 1)[0] == pytest.approx(
        620, rel=0.15
    )
    assert any("holds one band" in warning for warning in log.warnings) == (bands == 1)


@pytest.mark.parametrize("suffix", ["png", "jpg", "bmp"])
def test_a_picture_is_refused_and_the_earlier_file_stays(tmp_path, basin, suffix):
    (path := tmp_path / f"a.{suffix}").write_bytes(b"earlier")
    with pytest.raises(QgsProcessingException, match=r"Choose a \.tif"):
        run("depth_to_basement", **basin, OUTPUT=str(path))
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"earlier"]


def test_a_raster_replaces_no_geopackage_of_other_layers(tmp_path, basin):
    path = saved(layer_of(["Point (1 2)"]), tmp_path / "kept.gpkg")
    (renamed := tmp_path / "sections.gpkg").write_bytes((tmp_path / "kept.gpkg").read_bytes())
    for file in (path, renamed):
        with pytest.raises(QgsProcessingException, match="lose its other layers"):
            run("depth_to_basement", **basin, OUTPUT=str(file))
        assert len(rows(file)) == 1


def test_a_raster_replaces_no_shapefiles_crs(tmp_path, basin):
    saved(layer_of(["Point (1 2)"], "EPSG:4326"), tmp_path / "a.shp")
    before = (tmp_path / "a.prj").read_text()
    with pytest.raises(QgsProcessingException, match="belongs to other data"):
        run("depth_to_basement", **basin, OUTPUT=str(tmp_path / "a.asc"))
    assert (tmp_path / "a.prj").read_text() == before
