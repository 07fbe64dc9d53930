"""`map_structures` as a user runs it: CRSs, heights, areas, fields, files and bad input."""

import numpy as np
import pytest
from pyproj import Geod
from qgis.core import QgsProcessingException, QgsVectorLayer, QgsWkbTypes

from helpers.folders import SURVEYS
from helpers.structures import anomaly_of, dip_along, noisy, places
from helpers.support import (
    ORIGIN,
    SCALE,
    Log,
    grid_of,
    layer_of,
    on_map,
    rows,
    run,
    trusted,
    write_grid,
)
from plumbline.algorithms import Sheet, Sphere, main_field, total_field
from plumbline.algorithms.conventions.angles import turn
from plumbline.processing_provider.outputs.schema import SOURCE_COLUMNS
from plumbline.processing_provider.outputs.trace_schema import TRACE_COLUMNS

FIELD, GIVEN = total_field(55, -12), {"FIELD_TYPE": 1, "INCLINATION": 55, "DECLINATION": -12}
DYKE, GEOD = Sheet(0, 200, 5000, 20, 2, dip=55), Geod(ellps="WGS84")


def dyke_and_pod(place, field=FIELD):
    pod = Sphere(1800, 220, 80, 4, aside=1200).anomaly(place, field)
    return noisy(anomaly_of([DYKE], place, field, 70) + pod)


@pytest.fixture(scope="module")
def raster(tmp_path_factory):
    return grid_of(tmp_path_factory.mktemp("map") / "a.tif", dyke_and_pod, 3000, 2500, 50)


def both(raster, log=None, **parameters):
    made = run("map_structures", log, RASTER=raster, OUTPUT_POINTS="memory:", **GIVEN | parameters)
    return made["OUTPUT"], made["OUTPUT_POINTS"]


def assert_is_the_dyke(trace, depth=200):
    assert trace["depth"] == pytest.approx(depth, abs=15)
    assert dip_along(trace, 70) == pytest.approx(55, abs=7)
    assert abs(turn(trace["strike"] - 160, 180)) < 2


def box(west, south, east, north):
    ring = on_map([west + 1j * south, east + 1j * south, east + 1j * north, west + 1j * north])
    corners = ", ".join(f"{p.real} {p.imag}" for p in [*ring, ring[0]])
    return layer_of([f"Polygon(({corners}))"], kind="Polygon")


def test_traces_and_points_have_their_fields(raster):
    traces, points = both(raster, HEIGHT=80)
    assert traces.wkbType() == QgsWkbTypes.Type.LineStringZ
    added = {"quality", "amplitude", "si_sd", "dip_sd", "incl_sd"}
    assert set(traces.fields().names()) >= {column.name for column in TRACE_COLUMNS} | added
    assert points.fields().names() == [c.name for c in SOURCE_COLUMNS] + ["trace_id"]
    assert all(
        len(f.name()) <= 10 and f.alias() for layer in (traces, points) for f in layer.fields()
    )
    [trace] = trusted(traces)
    assert_is_the_dyke(trace, 120)
    own = [row for row in rows(points) if row["trace_id"] == trace["trace_id"]]
    assert [v.z() for v in trace["geometry"].vertices()] == [-row["depth"] for row in own]
    assert trace["length"] == pytest.approx(trace["geometry"].length() / SCALE, rel=1e-3)
    [pod] = [row for row in trusted(points) if row["trace_id"] is None]
    assert abs(complex(pod["x"], pod["y"]) - on_map(1800 + 1200j)) < 60
    assert (pod["method"], pod["dip"], pod["strike"]) == ("map_structures", None, None)


@pytest.mark.parametrize("west", [19.95, 179.95, 300.0], ids=["plain", "antimeridian", "0 to 360"])
def test_a_raster_in_degrees_with_the_main_field_of_its_date(tmp_path, west):
    longitude, latitude = np.meshgrid(west + np.arange(121) / 1200, 60.025 - np.arange(81) / 1600)
    ones = np.ones(longitude.shape)
    azimuth, _, distance = GEOD.inv((west + 0.05) * ones, 60 * ones, longitude, latitude)
    place = distance * 1j * np.exp(-1j * np.radians(azimuth))
    values = dyke_and_pod(place, main_field(west + 0.05, 60, 1990))
    geotransform = (west - 1 / 2400, 1 / 1200, 0, 60.025 + 1 / 3200, 0, -1 / 1600)
    path = write_grid(tmp_path / "a.tif", values, geotransform, "EPSG:4326")
    [trace] = trusted(
        run("map_structures", RASTER=path, FIELD_TYPE=1, SURVEY_DATE="1990")["OUTPUT"]
    )
    assert_is_the_dyke(trace)
    assert all(west - 0.002 < vertex.x() < west + 0.102 for vertex in trace["geometry"].vertices())


@pytest.mark.parametrize(
    ("right", "down"),
    [(50 * np.exp(0.6j), -50j * np.exp(0.6j)), (50, 50j), (40, -65j)],
    ids=["rotated", "south up", "oblong cells"],
)
def test_the_raster_may_lie_any_way(tmp_path, right, down):
    cells = places(110, cell=1.0).conjugate()
    place = cells.real * right + cells.imag * down
    corner, right, down = on_map(place[0, 0] - (right + down) / 2), SCALE * right, SCALE * down
    geotransform = (corner.real, right.real, down.real, corner.imag, right.imag, down.imag)
    [trace] = trusted(both(write_grid(tmp_path / "a.tif", dyke_and_pod(place), geotransform))[0])
    assert_is_the_dyke(trace)


def test_azimuths_are_from_true_north(tmp_path):
    # At 90° east of the Antarctic stereographic map's meridian, true north is the map's east.
    values, x = dyke_and_pod(places(110) * 1j), 2_082_760.0
    path = write_grid(tmp_path / "a.tif", values, (x - 2750, 50, 0, 2750, 0, -50), "EPSG:3031")
    [trace] = trusted(both(path)[0])
    assert_is_the_dyke(trace)


def test_a_dem_gives_elevations_and_may_be_partial(raster, tmp_path):
    log = Log()
    dem = grid_of(tmp_path / "dem.tif", lambda place: 0 * place.real + 640, 4000, 1000, 100)
    [trace] = trusted(both(raster, log, DEM=dem, HEIGHT=80)[0])
    assert trace["elevation"] == pytest.approx(640 - trace["depth"])
    assert any("DEM does not cover" in warning for warning in log.warnings)
    far = write_grid(
        tmp_path / "far.tif", np.eye(9), (ORIGIN.real + 9e4, 50, 0, ORIGIN.imag, 0, -50)
    )
    with pytest.raises(QgsProcessingException, match="DEM does not cover"):
        both(raster, DEM=far)


def test_an_area_cuts_the_traces(raster):
    traces, points = both(raster, AREA=box(-2000, -1500, 2500, 300))
    [trace] = trusted(traces)
    assert_is_the_dyke(trace)
    north = [(row["y"] - ORIGIN.imag) / SCALE for row in rows(points)]
    assert (min(north), max(north)) == pytest.approx((-1410, 210), abs=91)


def test_pods_are_not_lost_in_silence(raster):
    log = Log()
    assert run("map_structures", log, RASTER=raster, **GIVEN)["OUTPUT_POINTS"] is None
    assert "Set OUTPUT_POINTS" in log.warnings[-1]


def test_a_wrong_kind_of_data_marks_every_structure(tmp_path):
    log = Log()
    path = grid_of(tmp_path / "a.tif", lambda place: 50_000 + dyke_and_pod(place), 3000, 2500, 50)
    found = rows(run("map_structures", log, RASTER=path)["OUTPUT"])
    assert {(row["quality"], "contradict" in row["notes"]) for row in found} == {("poor", True)}
    assert "Set FIELD_TYPE to 1" in log.warnings[0]


def test_noise_alone_gives_empty_layers_and_says_so(tmp_path):
    noise, log = np.random.default_rng(0).normal, Log()
    path = grid_of(tmp_path / "a.tif", lambda place: noise(size=place.shape), 2000, 2000, 50)
    assert not any(map(trusted, both(path, log)))
    assert "No structure can be trusted" in log.warnings[-1]


@pytest.mark.parametrize("suffix", [".gpkg", ".shp"])
def test_files_open_styled(raster, tmp_path, suffix):
    files = {name: str(tmp_path / f"{name} é{suffix}") for name in ("OUTPUT", "OUTPUT_POINTS")}
    run("map_structures", RASTER=raster, **GIVEN, **files)
    assert_is_the_dyke(trusted(files["OUTPUT"])[0])
    assert QgsVectorLayer(files["OUTPUT"]).labelsEnabled()
    assert QgsVectorLayer(files["OUTPUT_POINTS"]).renderer().type() == "RuleRenderer"


def test_cancelling_stops_at_the_next_tile(raster):
    log, steps = Log(), []
    log.progressChanged.connect(lambda done: (steps.append(done), log.cancel()))
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        both(raster, log)
    assert len(steps) == 1


def test_refusals(raster, tmp_path):
    globe = write_grid(tmp_path / "g.tif", np.eye(90, 180), (-180, 2, 0, 90, 0, -2), "EPSG:4326")
    for parameters, message in [
        ({"AREA": box(9000, 0, 9500, 500)}, "does not overlap"),
        ({"AREA": layer_of([], kind="Polygon")}, "no polygons"),
        ({"MIN_DEPTH": 500, "MAX_DEPTH": 100}, "Swap them"),
        ({"SURVEY_DATE": "soon"}, "SURVEY_DATE"),
        ({"RASTER": globe}, "AREA"),
        ({"RASTER": grid_of(tmp_path / "s.tif", np.abs, 200, 200, 50)}, "too small"),
        (
            {"RASTER": grid_of(tmp_path / "n.tif", np.abs, 900, 900, 50, crs="")},
            "no coordinate reference system",
        ),
    ]:
        with pytest.raises(QgsProcessingException, match=message):
            run("map_structures", **GIVEN | {"RASTER": raster} | parameters)


@pytest.mark.skipif(not SURVEYS.is_dir(), reason=f"the real surveys are not in {SURVEYS}")
def test_the_osborne_ironstone_is_traced_under_its_drilled_cover():
    path, mine = str(SURVEYS / "osborne/osborne_tfa_50m.tif"), 455_900 + 7_556_700j
    area = layer_of(
        ["Polygon((454e3 7553e3, 459e3 7553e3, 459e3 7559e3, 454e3 7559e3, 454e3 7553e3))"],
        "EPSG:32754",
        "Polygon",
    )
    given = {"INCLINATION": -53.4, "DECLINATION": 6.7, "HEIGHT": 80, "AREA": area}
    near = [p for p in trusted(both(path, **given)[1]) if abs(complex(p["x"], p["y"]) - mine) < 500]
    strongest = max(near, key=lambda point: point["amplitude"])
    assert strongest["amplitude"] > 1500
    assert strongest["depth"] + 2 * strongest["depth_sd"] > 25  # no magnetic rock is in the cover
    assert any("0.1 SI" in point["notes"] for point in near)
