"""`depth_to_basement` through Processing."""

import numpy as np
import pytest
from osgeo import gdal
from pyproj import Transformer
from qgis.core import QgsProcessingException, QgsProcessingFeedback, QgsRasterLayer

from helpers.cover import basement_field, graben, lattice
from helpers.maps import cell_centres, cells, points
from helpers.support import (
    ORIGIN,
    SCALE,
    UTM,
    Log,
    grid_of,
    layer_of,
    line,
    on_map,
    rows,
    run,
    run_tool,
    write_grid,
)
from plumbline.algorithms import depth_to_basement, total_field
from plumbline.processing_provider.outputs.styling.styles import round_limits

TOP, HEIGHT = 300.0, 80.0
COVER, MAGNETIC = TOP - HEIGHT, {"FIELD_TYPE": 1, "HEIGHT": HEIGHT}
SQUARE = {"half_width": 4000.0, "half_height": 4000.0, "cell": 50.0}


class FullLog(Log):
    def __init__(self):
        super().__init__()
        self.infos = []

    def pushInfo(self, text):
        self.infos.append(text)


def field(place):
    """The same geology, whichever places within 6 km of the origin are asked for."""
    frame = 6000 * np.exp(2j * np.pi * np.arange(360) / 360)
    return basement_field(np.append(place, frame), TOP)[: place.size].reshape(place.shape)


@pytest.fixture(scope="module")
def raster(tmp_path_factory):
    return grid_of(tmp_path_factory.mktemp("cover") / "tmi.tif", field, **SQUARE)


@pytest.fixture
def mapped(tmp_path):
    def mapped(feedback=None, **parameters):
        parameters = {**MAGNETIC, "OUTPUT": str(tmp_path / "cover.tif"), **parameters}
        return run("depth_to_basement", feedback, **parameters)["OUTPUT"]

    return mapped


def sampled(feedback=None, **parameters):
    parameters = {**MAGNETIC, "OUTPUT": None, "OUTPUT_POINTS": "memory:", **parameters}
    return rows(run("depth_to_basement", feedback, **parameters)["OUTPUT_POINTS"])


def miss(depth):
    return np.nanmedian(np.abs(np.asarray(depth) - COVER)) / TOP


def flown(azimuth=90, spacing=200, count=36, elevation=500.0):
    along = np.arange(-3600, 3600, 20.0)
    places = (
        along + 1j * spacing * (np.arange(count)[:, None] - count // 2) + 15j * np.sin(along / 400)
    )
    places = places * np.exp(1j * np.radians(90 - azimuth))
    return layer_of([line(on_map(p), elevation, v) for p, v in zip(places, field(places))])


def square(half, middle=0j):
    ring = on_map(middle + half * np.array([1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j, 1 + 1j]))
    return layer_of([f"Polygon(({', '.join(f'{p.real} {p.imag}' for p in ring)}))"])


def test_a_raster_gives_a_styled_map_on_its_own_cells(raster, mapped):
    path = mapped(RASTER=raster)
    np.testing.assert_allclose(cell_centres(path), cell_centres(raster), atol=1e-6)
    assert miss(cells(path)) < 0.15
    assert np.mean(np.abs(cells(path) - COVER) < 2 * cells(path, 2)) > 0.9
    layer = QgsRasterLayer(path)
    assert layer.bandCount() == 2
    items = layer.renderer().shader().rasterShaderFunction().colorRampItemList()
    assert len(items) > 3
    assert all(item.label.count(" m") == 1 for item in items)
    assert all(item.value % 5 == 0 for item in items[:-1])


@pytest.mark.parametrize(
    ("low", "high", "limits"),
    [
        (212, 388, list(range(220, 381, 20))),
        (0, 4100, [150, 200, 300, 500, 700, 1000, 1500, 2000, 3000]),
        (0, 0, [0.1, 0.15, 0.2, 0.3, 0.5, 0.7]),
    ],
)
def test_the_legend_has_round_limits(low, high, limits):
    assert round_limits(low, high) == limits


@pytest.mark.parametrize(
    ("crs", "longitude", "latitude", "steps"),
    [
        ("EPSG:4326", 25, 64, (6e-4, 6e-4j)),
        ("EPSG:4326", 180, -45, (6e-4, 6e-4j)),
        ("EPSG:3857", -105, 56, (90, 90j)),
        ("EPSG:2232", -105.5, 39, (160, 160j)),
        ("EPSG:3031", 70, -78, (50, 50j)),
        (UTM, 3, 45, (40 + 30j, -30 + 40j)),
        (UTM, 3, 45, (35, -70j)),
    ],
    ids=["degrees", "antimeridian", "mercator", "feet", "polar", "rotated", "oblong, south up"],
)
def test_the_crs_and_the_cells_do_not_change_the_depth(
    tmp_path, mapped, crs, longitude, latitude, steps
):
    ground = f"+proj=aeqd +lon_0={longitude} +lat_0={latitude} +datum=WGS84"
    middle = complex(
        *Transformer.from_crs(4326, crs, always_xy=True).transform(longitude, latitude)
    )
    right, up = steps
    xy = middle + right * np.arange(-64, 64) - up * np.arange(-64, 64)[:, None]
    east, north = Transformer.from_crs(crs, ground, always_xy=True).transform(xy.real, xy.imag)
    corner, right, down = xy[0, 0] - (right - up) / 2, complex(right), -complex(up)
    geotransform = (corner.real, right.real, down.real, corner.imag, right.imag, down.imag)
    # The same rocks under the same ground, on square cells that are read without any CRS.
    place = east + 1j * north
    across, along = place[64, -1] - place[64, 0], place[-1, 64] - place[0, 64]
    cell = np.sqrt(abs(across * along)) / 127
    x, y = (np.arange(0, abs(side), cell) - abs(side) / 2 for side in (across, along))
    square = x * across / abs(across) + y[:, None] * along / abs(along)
    usual = np.median(depth_to_basement(field(square), cell, total_field(65, 10)).depth) - HEIGHT
    source = write_grid(tmp_path / "other.tif", field(place), geotransform, crs)
    path = mapped(RASTER=source)
    assert QgsRasterLayer(path).crs().authid() == crs
    assert abs(np.nanmedian(cells(path)) - usual) < 0.07 * TOP
    assert np.isfinite(cells(path)).sum() > 0.9 * xy.size


def test_a_dem_adds_the_elevation(tmp_path, raster, mapped):
    dem = grid_of(tmp_path / "dem.tif", lambda p: 400 + 0.01 * p.real, 2000, 5000, 100)
    log = Log()
    path = mapped(log, RASTER=raster, DEM=dem)
    ground, known = 400 + 0.01 * (cell_centres(path) - ORIGIN).real / SCALE, np.s_[:, 45:115]
    np.testing.assert_allclose(cells(path, 3)[known], (ground - cells(path))[known], atol=0.01)
    assert np.isnan(cells(path, 3)[:, 0]).all()
    assert np.isfinite(cells(path)).all()
    assert any("DEM does not cover" in warning for warning in log.warnings)


def test_an_area_and_a_cell_size_cut_and_resample_the_map(raster, mapped):
    triangle = on_map(np.array([-1500, 1500, 2000j, -1500]))
    area = layer_of([f"Polygon(({', '.join(f'{p.real} {p.imag}' for p in triangle)}))"])
    path = mapped(RASTER=raster, AREA=area, CELL_SIZE=20)
    assert gdal.Open(path).GetGeoTransform()[1] == pytest.approx(20 * SCALE)
    assert np.isfinite(cells(path)).sum() * 20**2 == pytest.approx(3e6, rel=0.02)
    assert miss(cells(path)) < 0.15


def test_lines_sample_the_map(raster, mapped):
    path, ends = mapped(RASTER=raster), on_map(np.array([-3000, 3000]))
    lines = layer_of([line(ends), line(ends + 50_000j)])
    log = Log()
    found = sampled(log, RASTER=raster, LINES=lines, ID_FIELD="name", CELL_SIZE=500)
    assert [row["distance"] for row in found] == pytest.approx(np.arange(0, 6001, 500), abs=0.1)
    assert [row["depth"] for row in found] == pytest.approx(cells(path)[80, 20:141:10], abs=0.1)
    assert all(row["elevation"] == -row["depth"] and row["line_id"] == "L0" for row in found)
    assert any("L1" in warning for warning in log.warnings)


def test_lines_that_miss_the_raster_do_not_cost_the_map(raster, mapped):
    lines = layer_of([line(on_map(np.array([0, 3000]) + 50_000j))])
    assert miss(cells(mapped(RASTER=raster, LINES=lines, OUTPUT_POINTS="memory:"))) < 0.15


@pytest.mark.parametrize(
    ("azimuth", "spacing", "count"), [(90, 200, 36), (25, 200, 36), (0, 900, 8)]
)
def test_flight_lines_give_a_map(mapped, azimuth, spacing, count):
    path = mapped(LINES=flown(azimuth, spacing, count))
    assert miss(cells(path)) < 0.2
    assert np.nanmean(~(np.abs(cells(path) - COVER) > 2 * cells(path, 2))) > 0.9
    covered = np.isfinite(cells(path)).sum() * gdal.Open(path).GetGeoTransform()[1] ** 2
    assert covered == pytest.approx(7200 * spacing * (count - 1), rel=0.15)


def test_the_sensor_of_flight_lines_is_at_their_z(tmp_path, mapped):
    dem = grid_of(tmp_path / "dem.tif", lambda p: 0 * p.real + 500 - HEIGHT, 6000, 6000, 500)
    by_height = cells(mapped(LINES=flown()))
    np.testing.assert_allclose(cells(mapped(LINES=flown(), HEIGHT=0, DEM=dem)), by_height, atol=0.1)


def test_one_traverse_gives_points_and_no_raster(tmp_path):
    east = np.arange(0, 30_000, 25.0)
    values = basement_field(east + 0j, lambda east: TOP + 0 * east)
    lines = layer_of(
        [line(on_map(east), 500, values), line(on_map(east[:18] + 900j), 500, values[:18])]
    )
    wells = points(on_map([9000 + 100j, 9000 + 5000j]), depth=[250.0, 250.0], name=["near", "far"])
    log = Log()
    found = sampled(
        log, LINES=lines, WELLS=wells, WELL_FIELD="depth", OUTPUT=str(tmp_path / "no.tif")
    )
    assert miss([row["depth"] for row in found]) < 0.2
    assert all(row["elevation"] + row["depth"] == pytest.approx(500 - HEIGHT) for row in found)
    assert min(found, key=lambda row: abs(row["distance"] - 9000))["depth"] == pytest.approx(
        250, abs=5
    )
    for phrase in ("no raster is written", "too small", "“far”"):
        assert any(phrase in warning for warning in log.warnings), phrase
    assert not (tmp_path / "no.tif").exists()
    with pytest.raises(QgsProcessingException, match="Set OUTPUT_POINTS"):
        run("depth_to_basement", LINES=lines, OUTPUT=str(tmp_path / "no.tif"), **MAGNETIC)


def test_wells_are_honoured_checked_and_named(raster, mapped):
    places = 50 * (lattice(3, 3, 50).ravel() - 50 + 50j)
    depths = np.append(np.where(np.arange(9) == 4, 1500, COVER), [np.nan, -20, COVER])
    names = [*"ABCD", "<b>odd</b>", *"FGHI", "null", "negative", "away"]
    wells = points(on_map([*places, 300, 600, 90_000]), base=depths, hole_id=names)
    log = FullLog()
    path = mapped(log, RASTER=raster, WELLS=wells, WELL_FIELD="base")
    np.testing.assert_allclose(cells(path)[30:131:50, 30:131:50].ravel(), depths[:9], rtol=0.01)
    for name, why in (
        ("null", "NULL"),
        ("negative", "negative"),
        ("away", "off"),
        ("odd", "disagrees"),
    ):
        assert sum(name in text and why in text for text in log.warnings) == 1, name
    assert any("Wells: 9. With each left out" in text for text in log.infos)
    assert sum(text.startswith("Well “") for text in log.infos) == 9


@pytest.fixture
def basin(tmp_path, mapped):
    """Gives the mean error of a basin's floor, and the warnings, with wells that log `written`."""
    source = grid_of(tmp_path / "g.tif", lambda p: graben(p.real)[1], 25_000, 8000, 500)
    places = np.linspace(-5000, 7000, 8) + 3000j * (-1) ** np.arange(8)

    def basin(name, written):
        wells, log = points(on_map(places), **{name: written(graben(places.real)[0])}), Log()
        gravity = {"FIELD_TYPE": 0, "HEIGHT": 0, "DENSITY": 350}
        path = mapped(log, RASTER=source, WELLS=wells, WELL_FIELD=name, **gravity)
        floor = graben((cell_centres(path) - ORIGIN).real / SCALE)[0]
        return np.abs(cells(path) - floor).mean(), " ".join(log.warnings)

    return basin


@pytest.mark.parametrize(
    ("name", "written", "warning"),
    [
        ("depth_ft", lambda depths: depths / 0.3048, ""),
        ("depth", lambda depths: [f"{depth:.1f}".replace(".", ",") for depth in depths], ""),
        ("depth", lambda depths: np.where(np.arange(8) == 3, 9999, depths), "stands for no data"),
        ("depth", lambda depths: np.where(np.arange(8) == 3, 8888, depths), "only close by"),
    ],
    ids=["feet", "decimal commas", "blank", "slip"],
)
def test_wells_as_people_log_them_give_the_true_basin(basin, name, written, warning):
    error, warnings = basin(name, written)
    assert error < (100 if warning == "only close by" else 30)
    assert warning in warnings if warning else not warnings


def test_wells_that_hold_elevations_or_unstated_feet_get_a_warning(basin):
    assert "not elevations" in basin("top", lambda depths: 3000 - depths)[1]
    assert "If they are in feet" in basin("depth", lambda depths: depths / 0.3048)[1]


def test_gravity_gives_the_floor_of_a_basin(tmp_path, mapped):
    source = grid_of(tmp_path / "g.tif", lambda p: graben(p.real)[1], 25_000, 8000, 250)
    path = mapped(RASTER=source, FIELD_TYPE=0, HEIGHT=0, DENSITY=350)
    floor = graben((cell_centres(path) - ORIGIN).real / SCALE)[0]
    assert np.abs(cells(path) - floor).mean() < 25

    east = np.arange(-25_000, 25_001, 250.0)
    lines = layer_of([line(on_map(east), None, graben(east)[1])])
    found = sampled(LINES=lines, FIELD_TYPE=0, HEIGHT=0, DENSITY=350)
    assert max(row["depth"] for row in found) == pytest.approx(1500, rel=0.08)


GRAVITY = {"FIELD_TYPE": 0, "HEIGHT": 0, "DENSITY": 350}


@pytest.fixture
def bouguer(tmp_path):
    return grid_of(tmp_path / "g.tif", lambda p: graben(p.real)[1], 25_000, 4000, 500)


def east_of(path):
    return (cell_centres(path) - ORIGIN).real / SCALE


def test_the_regional_the_residual_and_the_contrast_are_written(tmp_path, bouguer):
    east, log = np.linspace(-4000, 5000, 6), FullLog()
    wells = {"WELLS": points(on_map(east), depth=graben(east)[0]), "WELL_FIELD": "depth"}
    paths = {f"OUTPUT_{name}": str(tmp_path / f"{name}.tif") for name in ("REGIONAL", "RESIDUAL")}
    result = run(
        "depth_to_basement", log, RASTER=bouguer, DENSITY=450, OUTPUT=None, **wells, **paths
    )
    regional, residual = (cells(result[name]) for name in paths)
    np.testing.assert_allclose(regional, 2e-4 * east_of(bouguer) - 40, atol=0.5)
    np.testing.assert_allclose(regional + residual, cells(bouguer), atol=1e-3)
    assert result["FITTED_DENSITY"] == pytest.approx(350, rel=0.06)
    assert any(text.startswith("The wells give a contrast of 3") for text in log.infos)


def test_a_regional_in_another_crs_is_taken_from_a_raster_and_from_a_line(tmp_path, mapped):
    def wave(place):
        return 12 * np.sin(place.real / 4000)

    longitude, latitude = np.meshgrid(2.6 + 0.005 * np.arange(160), 45.3 - 0.005 * np.arange(60))
    x, _ = Transformer.from_crs(4326, UTM, always_xy=True).transform(longitude, latitude)
    east = (x - ORIGIN.real) / SCALE
    corner = (2.5975, 0.005, 0, 45.3025, 0, -0.005)
    regional = write_grid(tmp_path / "r.tif", wave(east) + 2e-4 * east - 40, corner, "EPSG:4326")
    source = grid_of(tmp_path / "g.tif", lambda p: graben(p.real)[1] + wave(p), 25_000, 4000, 500)
    path = mapped(RASTER=source, REGIONAL_RASTER=regional, **GRAVITY)
    assert np.abs(cells(path) - graben(east_of(path))[0]).mean() < 25

    east = np.arange(-20_000, 20_001, 500.0)
    lines = layer_of([line(on_map(east), None, graben(east)[1] + wave(east))])
    found = sampled(LINES=lines, REGIONAL_RASTER=regional, **GRAVITY)
    assert np.abs([row["depth"] for row in found] - graben(east)[0]).mean() < 25
    assert [row["regional"] for row in found] == pytest.approx(
        wave(east) + 2e-4 * east - 40, abs=0.05
    )


def test_a_regional_that_is_already_removed_is_not_fitted_again(tmp_path, mapped):
    slab = grid_of(tmp_path / "g.tif", lambda p: -4.1936 + 0 * p.real, 4000, 4000, 500)
    path = mapped(RASTER=slab, REGIONAL_REMOVED=True, **GRAVITY | {"DENSITY": 400})
    np.testing.assert_allclose(cells(path), 250, rtol=0.01)


def test_a_regional_that_cannot_be_used_is_refused(tmp_path, bouguer, mapped):
    away = write_grid(tmp_path / "r.tif", np.ones((20, 20)), (3e5, 50, 0, 4e6, 0, -50))
    with pytest.raises(QgsProcessingException, match="REGIONAL_RASTER does not overlap"):
        mapped(RASTER=bouguer, REGIONAL_RASTER=away, **GRAVITY)
    with pytest.raises(QgsProcessingException, match="Leave out one of the two"):
        mapped(RASTER=bouguer, REGIONAL_RASTER=bouguer, REGIONAL_REMOVED=True, **GRAVITY)


def test_a_gravity_traverse_has_a_point_at_each_station():
    east = np.cumsum(np.random.default_rng(1).uniform(300, 900, 20)) - 5500
    log, lines = Log(), layer_of([line(on_map(east), None, graben(east)[1])])
    found = sampled(log, LINES=lines, **GRAVITY)
    assert [row["distance"] for row in found] == pytest.approx(east - east[0], abs=1)
    sums = [row["regional"] + row["residual"] for row in found]
    assert sums == pytest.approx(graben(east)[1], abs=0.1)
    assert any("minimum thickness" in warning for warning in log.warnings)


def test_outcrop_polygons_are_bare_on_a_map_and_on_a_traverse(raster, bouguer, mapped):
    path = mapped(RASTER=raster, OUTCROP=square(500, 1000 + 2000j))
    assert not cells(path)[32:49, 92:109].any()
    assert miss(cells(path)[100:]) < 0.3

    log = Log()
    path = mapped(log, RASTER=bouguer, OUTCROP=square(1200, 5000), **GRAVITY)
    assert not cells(path)[6:11, 58:63].any()
    assert cells(path)[8, 46] > 1000

    east = np.arange(-20_000, 20_001, 500.0)
    lines = layer_of([line(on_map(east), None, graben(east)[1])])
    found = sampled(log, LINES=lines, OUTCROP=square(1200, 5000), **GRAVITY)
    assert [row["depth"] for row in found[48:53]] == [0] * 5
    assert not log.warnings


def test_outcrop_off_the_data_is_a_warning(bouguer, mapped):
    log = Log()
    mapped(log, RASTER=bouguer, OUTCROP=square(500, 90_000j), **GRAVITY)
    assert any("No polygon of OUTCROP" in warning for warning in log.warnings)


def test_the_stations_of_a_survey_keep_their_level_in_the_regional(tmp_path):
    east = np.arange(-20_000, 20_001, 500.0)
    lines = layer_of([line(on_map(east + 2000j * n), None, graben(east)[1]) for n in range(8)])
    path = str(tmp_path / "regional.tif")
    run("depth_to_basement", LINES=lines, OUTPUT=None, OUTPUT_REGIONAL=path, **GRAVITY)
    assert np.nanmax(np.abs(cells(path) - (2e-4 * east_of(path) - 40))) < 1


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"RASTER": None}, "no data"),
        ({"FIELD_TYPE": 0}, "DENSITY.*300 to 500"),
        ({"OUTPUT": None}, "nothing to write"),
        ({"OUTPUT": "/no/such/folder/cover.tif"}, "folder"),
        ({"CELL_SIZE": 0.01}, "Raise CELL_SIZE"),
        ({"WELLS": lambda: points([ORIGIN], depth=[5.0])}, "WELL_FIELD"),
        ({"WELLS": lambda: points([ORIGIN], depth=[5.0]), "WELL_FIELD": "base"}, "no field “base”"),
        ({"AREA": lambda: square(500, 90_000)}, "does not overlap"),
    ],
)
def test_bad_parameters_are_refused_and_spoil_nothing(tmp_path, raster, mapped, changes, message):
    (tmp_path / "cover.tif").write_text("earlier")
    changes = {name: value() if callable(value) else value for name, value in changes.items()}
    with pytest.raises(QgsProcessingException, match=message):
        mapped(**{"RASTER": raster, **changes})
    assert (tmp_path / "cover.tif").read_text() == "earlier"


@pytest.mark.parametrize(
    ("values", "message"),
    [
        (np.eye(12), "too small"),
        (np.full((40, 40), -9999), "No cell has data"),
        (np.ones((1, 900)), "too small"),
    ],
)
def test_bad_rasters_are_refused(tmp_path, mapped, values, message):
    source = write_grid(tmp_path / "bad.tif", values, (5e5, 50, 0, 5e6, 0, -50), nodata=-9999)
    with pytest.raises(QgsProcessingException, match=message):
        mapped(RASTER=source)


def test_progress_rises_and_cancelling_leaves_no_file(tmp_path, raster, mapped):
    feedback, seen = QgsProcessingFeedback(), []
    feedback.progressChanged.connect(seen.append)
    mapped(feedback, RASTER=raster, OUTPUT=str(tmp_path / "whole.tif"))
    assert seen == sorted(seen)
    assert seen[-1] == pytest.approx(100)
    feedback.setProgress(0)
    feedback.progressChanged.connect(lambda share: share > 40 and feedback.cancel())
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        mapped(feedback, RASTER=raster)
    assert not (tmp_path / "cover.tif").exists()


def test_it_runs_from_the_command_line(tmp_path, raster):
    output = tmp_path / "cover.tif"
    status, printed = run_tool("depth_to_basement", RASTER=raster, OUTPUT=output, **MAGNETIC)
    assert status == 0, printed
    assert miss(cells(output)) < 0.15


def test_the_cover_at_osborne_is_near_the_drilled_depth(real_data, mapped):
    path = mapped(RASTER=str(real_data / "osborne" / "osborne_tfa_50m.tif"))
    mine = np.abs(cell_centres(path) - complex(456_620, 7_556_570)) < 500
    depth, sd = (np.median(cells(path, band)[mine]) for band in (1, 2))
    assert depth - 2 * sd < 25 < 40 < depth + 2 * sd < 140
