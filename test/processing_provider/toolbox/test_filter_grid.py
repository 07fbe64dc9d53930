"""`filter_grid` in any CRS, and what its results tell the estimators."""

from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, osr
from pyproj import Geod
from qgis.core import QgsProcessingException, QgsRasterLayer

from helpers.point_sources import dipole, misfit, point_mass, point_mass_gradient
from helpers.support import UTM, Log, grid_of, layer_of, line, on_map, run, trusted, write_grid
from plumbline.algorithms import GRAVITY, Cylinder, main_field
from plumbline.algorithms.filtering import fourier
from plumbline.processing_provider.inputs.raster import Raster

SHAPE = (120, 140)
POLE, DERIVATIVE, TILT, GRADIENT, UPWARD = range(5)
MAGNETIC = {"FIELD_TYPE": 1, "INCLINATION": -40, "DECLINATION": 15}


def filtered(raster, kind, log=None, **parameters):
    output = Path(raster).with_name(f"{Path(raster).stem}_{kind}.tif")
    run("filter_grid", log, RASTER=raster, FILTER=kind, OUTPUT=str(output), **parameters)
    return str(output)


def opened(path):
    return Raster(QgsRasterLayer(path, Path(path).stem))


def cells_of(path):
    raster = opened(path)
    return raster.read(0, 0, raster.rows, raster.columns)


def ground_places(crs, geotransform, source):
    """Each cell as true east + i north of the cell `source`, whose degrees come second."""
    row, column = np.indices(SHAPE).reshape(2, -1) + 0.5
    xy = np.reshape(geotransform, (2, 3)) @ [np.ones(row.size), column, row]
    references = [osr.SpatialReference(), osr.SpatialReference()]
    for reference, name in zip(references, (crs, "EPSG:4326")):
        reference.SetFromUserInput(name)
        reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    degrees = np.array(osr.CoordinateTransformation(*references).TransformPoints(xy.T.tolist()))
    origin = degrees[np.ravel_multi_index(source, SHAPE), :2]
    azimuth, _, metres = Geod(ellps="WGS84").inv(*np.tile(origin, (row.size, 1)).T, *degrees.T[:2])
    return (metres * 1j * np.exp(-1j * np.radians(azimuth))).reshape(SHAPE), origin


@pytest.fixture
def anomaly(tmp_path):
    return grid_of(tmp_path / "a.tif", lambda place: point_mass(place, 300), 1500, 1500, 50)


@pytest.mark.parametrize(
    ("crs", "geotransform"),
    [
        ("EPSG:4326", (179.95, 0.0007, 0, 60, 0, -0.0007)),  # oblong, and across the antimeridian
        ("EPSG:3857", (0, 100, 0, 8_400_000, 0, -100)),  # twice the ground's size
        ("EPSG:3031", (1_000_000, 50, 0, 800_000, 0, -50)),  # grid north is 51° off
        ("EPSG:2227", (6_000_000, 160, 0, 2_000_000, 0, 200)),  # in feet, and south up
        (UTM, (500_000, 40, 45, 5_000_000, 30, -50)),  # turned and skewed
    ],
)
def test_metres_and_north_are_true_in_any_crs(tmp_path, crs, geotransform):
    places, _ = ground_places(crs, geotransform, (50, 80))
    values = dipole(places, 300, -40, 15)
    values[:20, :30] = -9999
    raster = write_grid(tmp_path / "a.tif", values, geotransform, crs, nodata=-9999)
    before = Path(raster).read_bytes()
    reduced = filtered(raster, POLE, **MAGNETIC)
    assert misfit(cells_of(reduced), dipole(places, 300)) < 0.005
    assert (np.isnan(cells_of(reduced)) == (values == -9999)).all()
    assert opened(reduced).geotransform == pytest.approx(geotransform)
    assert opened(reduced).crs.authid() == crs
    assert Path(raster).read_bytes() == before

    raster = write_grid(tmp_path / "b.tif", point_mass(places, 300), geotransform, crs)
    down, along = point_mass_gradient(places, 300)
    assert misfit(cells_of(filtered(raster, GRADIENT)), np.hypot(down, np.abs(along))) < 0.005


@pytest.mark.parametrize(("row", "tiled"), [(20, False), (100, False), (20, True)])
def test_cells_and_the_main_field_change_across_a_wide_raster(tmp_path, monkeypatch, row, tiled):
    if tiled:
        monkeypatch.setattr(fourier, "_WHOLE", 5000)
    geotransform = (20, 0.1, 0, 46, 0, -0.1)
    places, origin = ground_places("EPSG:4326", geotransform, (row, 40))
    main, depth = main_field(*origin, "1990").main, 30_000
    values = 1e6 * dipole(places, depth, main.inclination, main.declination)
    raster = write_grid(tmp_path / "a.tif", values, geotransform, "EPSG:4326")
    reduced = filtered(raster, POLE, FIELD_TYPE=1, SURVEY_DATE="1990")
    assert misfit(cells_of(reduced), 1e6 * dipole(places, depth)) < 0.01


@pytest.mark.parametrize(
    ("kind", "unit"), [(DERIVATIVE, "nT/m"), (TILT, "degrees"), (GRADIENT, "nT/m")]
)
def test_a_derivative_says_what_it_is(anomaly, kind, unit):
    result = filtered(filtered(anomaly, POLE, **MAGNETIC), kind, FIELD_TYPE=1)
    label = opened(result).label
    assert label.unit.name == unit
    assert label.derivative
    assert label.reduced_to_pole
    assert QgsRasterLayer(result).renderer().type() == "singlebandpseudocolor"


def test_a_continued_derivative_is_still_one(anomaly):
    result = filtered(filtered(anomaly, DERIVATIVE), UPWARD, DISTANCE=100)
    name = "Gravity, vertical derivative, continued upward by 100 m (mGal/m)"
    assert opened(result).label.name == name
    assert opened(filtered(result, DERIVATIVE)).label.unit.name == "mGal/m²"


def test_depths_below_ground_outlast_continuations_and_an_import(tmp_path):
    def cylinder(place):
        return Cylinder(0, 200 + 80, 100, 800).anomaly(place.real, GRAVITY)

    raster = grid_of(tmp_path / "a.tif", cylinder, 4000, 6000, 50)
    raised = filtered(filtered(raster, UPWARD, DISTANCE=100), UPWARD, DISTANCE=50)
    raised = run("import_grid", INPUT=raised, OUTPUT=str(tmp_path / "b.tif"))["OUTPUT"]
    assert opened(raised).label.name == "Gravity, continued upward by 150 m (mGal)"
    lines = layer_of([line(on_map([-3500, 3500]))])
    sources = trusted(run("locate_sources", RASTER=raised, LINES=lines, HEIGHT=80)["OUTPUT"])
    assert [source["depth"] for source in sources] == pytest.approx([200], rel=0.05)


def test_units_are_converted_and_what_the_raster_says_is_kept(anomaly):
    plain = cells_of(filtered(anomaly, UPWARD, DISTANCE=50))
    file = gdal.Open(anomaly, gdal.GA_Update)
    file.SetMetadataItem("STATION_SPACING", "400")
    file.GetRasterBand(1).SetDescription("free air")
    file.GetRasterBand(1).SetUnitType("um/s2")
    del file
    result = filtered(anomaly, UPWARD, DISTANCE=50)
    assert cells_of(result) == pytest.approx(plain / 10, abs=1e-6)
    assert opened(result).label.free_air
    assert opened(result).station_spacing == 400
    with pytest.raises(QgsProcessingException, match="only magnetic data"):
        filtered(anomaly, POLE, **MAGNETIC)


@pytest.mark.parametrize(("suffix", "warnings"), [("tif", 0), ("nc", 1)])
def test_a_format_that_loses_the_added_height_is_warned_of(anomaly, tmp_path, suffix, warnings):
    log, output = Log(), str(tmp_path / f"up.{suffix}")
    run("filter_grid", log, RASTER=anomaly, FILTER=UPWARD, DISTANCE=50, OUTPUT=output)
    assert ["Choose a .tif" in text for text in log.warnings] == [True] * warnings


def test_a_forgotten_kind_does_not_relabel_the_data(anomaly):
    log = Log()
    result = filtered(filtered(anomaly, POLE, **MAGNETIC), DERIVATIVE, log)
    assert "Set FIELD_TYPE to 2" in " ".join(log.warnings)
    assert opened(result).label.unit.name == "nT/m"


def test_the_equator_and_an_unused_distance_are_warned_of(anomaly):
    log = Log()
    filtered(anomaly, POLE, log, **MAGNETIC | {"INCLINATION": 3, "DISTANCE": 10})
    assert "damped" in " ".join(log.warnings)
    assert "DISTANCE is ignored" in " ".join(log.warnings)


@pytest.mark.parametrize(
    ("kind", "parameters", "message"),
    [
        (POLE, {}, "Gravity cannot.*FIELD_TYPE to 1"),
        (POLE, {"FIELD_TYPE": 1, "INCLINATION": 60}, "needs the main field.*SURVEY_DATE"),
        (POLE, {"FIELD_TYPE": 2}, "already reduced"),
        (UPWARD, {}, "needs DISTANCE"),
        (UPWARD, {"DISTANCE": 0}, "above 0"),
        (UPWARD, {"DISTANCE": -10}, "downward"),
    ],
)
def test_bad_settings_are_explained(anomaly, kind, parameters, message):
    with pytest.raises(QgsProcessingException, match=message):
        filtered(anomaly, kind, **parameters)


def test_a_result_is_not_filtered_in_a_way_that_means_nothing(anomaly):
    with pytest.raises(QgsProcessingException, match="no potential field"):
        filtered(filtered(anomaly, GRADIENT), DERIVATIVE)
    with pytest.raises(QgsProcessingException, match="already reduced"):
        filtered(filtered(anomaly, POLE, **MAGNETIC), POLE, **MAGNETIC)


def test_a_cancelled_run_leaves_no_file(anomaly, tmp_path):
    log = Log()
    log.progressChanged.connect(log.cancel)
    with pytest.raises(QgsProcessingException):
        filtered(anomaly, TILT, log)
    assert [file.name for file in tmp_path.iterdir()] == ["a.tif"]
