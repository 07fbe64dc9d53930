"""Line files of each kind give the true depth through the toolbox."""

import numpy as np
import pytest
from pyproj import Geod, Transformer
from qgis.core import QgsProcessingException

from helpers import line_files
from helpers.fuzzing import capped, damaged
from helpers.line_files import COUNT, EAST, FIELD, NORTH, on_map, table
from helpers.maps import path_of
from helpers.scenes import ACROSS, assert_is_the_cylinder, only_source, survey
from helpers.support import UTM, Log, layer_of, line, rows, run, trusted, write_grid
from helpers.support import on_map as in_utm

POLE = {"FIELD_TYPE": 1, "INCLINATION": 90}
CLEARANCE = (80 + 25 * np.sin((EAST - 500_000) / 150)).round(2)


@pytest.fixture
def imported(tmp_path):
    def imported(content, log=None, **parameters):
        (tmp_path / "a.dat").write_text(content, "utf-8")
        return run("import_line_file", log, INPUT=str(tmp_path / "a.dat"), **parameters)["OUTPUT"]

    return imported


def dykes(lines, **parameters):
    found = trusted(run("locate_sources", LINES=lines, **POLE, **parameters)["OUTPUT"])
    return np.array([(row["depth"], row["dip"], row["elevation"]) for row in found])


def test_aseg_needs_no_settings(imported, tmp_path):
    (tmp_path / "a.dfn").write_text(line_files.DEFINITION)
    log = Log()
    lines = imported(line_files.aseg(), log)
    assert lines.crs().authid() == "EPSG:28354"
    assert "Rows with no position or value are left out (1)." in log.warnings
    np.testing.assert_allclose(dykes(lines, HEIGHT=80), [(20, 90, 204.8)], atol=1)
    imported(line_files.aseg(), log, CRS="EPSG:32754")
    assert "EPSG:32754 is used, but the file says EPSG:28354." in log.warnings


def test_a_flight_with_no_line_column_and_two_sensors(imported):
    x = np.concatenate([EAST[:: (-1) ** n] for n in range(3)])
    y, field = np.repeat(NORTH[0] + 100 * np.arange(3), COUNT), np.tile(FIELD, 3)
    text = "".join(f"{s},{a},{b + 9 * s},{v + s}\n" for a, b, v in zip(x, y, field) for s in (1, 2))
    lines = imported("Sensor,X,Y,TMI\n" + text, CRS=UTM)
    names = [f"{n} sensor {s}" for s in (1, 2) for n in (1, 2, 3)]
    assert [(row["line_id"], row["readings"]) for row in rows(lines)] == [(n, COUNT) for n in names]
    np.testing.assert_allclose(dykes(lines)[:, 0], [100] * 6, atol=1)


@pytest.mark.parametrize("second", [slice(None), slice(None, None, -1), slice(20, 70)], ids=str)
def test_a_line_that_was_flown_twice_is_two_lines(imported, second):
    flights = [(EAST, NORTH, FIELD), (EAST[second] + 3, NORTH[second] + 4, FIELD[second] + 25)]
    text = "".join(f"7,{x},{y},{v}\n" for flight in flights for x, y, v in zip(*flight))
    found = rows(imported("line,x,y,tmi\n" + text, CRS=UTM))
    assert [row["line_id"] for row in found] == ["7 pass 1", "7 pass 2"]
    for row, (_, _, values) in zip(found, flights):
        assert [vertex.m() for vertex in row["geometry"].vertices()] == pytest.approx(values)


def test_flights_of_one_line_stay_apart_only_if_they_overlap(imported):
    halves = table(flight=np.arange(COUNT) // 41 + 1, line=7, x=EAST, y=NORTH, tmi=FIELD)
    assert [row["line_id"] for row in rows(imported(halves, CRS=UTM))] == ["7"]
    text = "".join(f"{n},7,{x},7e6,{v + n}\n" for x, v in zip(EAST, FIELD) for n in (1, 2))
    found = rows(imported("flight,line,x,y,tmi\n" + text, CRS=UTM))
    assert [(row["line_id"], row["readings"]) for row in found] == [
        (f"7 flight {n}", COUNT) for n in (1, 2)
    ]


@pytest.mark.parametrize("clock", [None, "{}", "2020-01-31T10:{:02}:{:02}"])
def test_a_track_that_crosses_itself_gives_its_legs(imported, clock):
    corners = 1000 * np.array([0, 40 + 5j, 20 + 35j, 14 - 12j, -8 + 20j, 45 + 24j])
    track = in_utm(np.interp(np.arange(251) / 50, range(6), corners))
    times = [(clock or "").format(*divmod(n, 60) if clock != "{}" else [n]) for n in range(251)]
    order = np.random.default_rng(0).permutation(251) if clock else range(251)
    text = "".join(f"{times[n]},{track[n].real},{track[n].imag},{n % 7}\n" for n in order)
    legs = rows(imported("time,x,y,mag\n" + text, CRS=UTM, ORDER_FIELD=clock and "time"))
    assert [leg["length"] for leg in legs] == pytest.approx(np.abs(np.diff(corners)), rel=0.01)


@pytest.mark.parametrize("seed", range(8))
def test_a_few_stations_over_an_area_are_no_line(imported, seed):
    random = np.random.default_rng(seed)
    pegs = random.permutation((np.arange(9) + 1j * np.arange(7)[:, None]).ravel())[:40]
    places = in_utm(100 * pegs + random.normal(0, 6, (40, 2)) @ [1, 1j])
    with pytest.raises(QgsProcessingException, match="scattered"):
        imported("x,y,cba\n" + "".join(f"{p.real},{p.imag},1\n" for p in places), CRS=UTM)


def test_a_held_fix_over_the_flank_does_not_move_the_depth(imported):
    x, log = EAST.copy(), Log()
    x[30:35] = x[30]
    lines = imported(table(x=x, y=NORTH, tmi=FIELD), log, CRS=UTM)
    assert "Rows whose position was held are left out (4)." in log.warnings
    np.testing.assert_allclose(dykes(lines)[:, 0], [100], atol=1)


@pytest.mark.parametrize("known", ["nothing", "elevations", "DEM"])
def test_height_above_ground(imported, tmp_path, known):
    """A level flight at 500 m over hills; the dyke's top is at 400 m, under 20 m of ground."""
    content = on_map(alt=CLEARANCE, tmi=FIELD, **({"gps_z": 500} if known == "elevations" else {}))
    lines = imported(content, CRS=UTM, CLEARANCE_FIELD="alt", OUTPUT=str(tmp_path / "a.gpkg"))
    corner = (EAST[0] - 12.5, 25, 0, NORTH[0] + 250, 0, -25)
    dem = write_grid(tmp_path / "dem.tif", np.tile(500 - CLEARANCE, (20, 1)), corner)
    [(depth, dip, elevation)] = dykes(lines, DEM=dem if known == "DEM" else None)
    assert (depth, dip) == pytest.approx((20, 90), abs=1)
    assert known == "nothing" or elevation == pytest.approx(400, abs=1)


def test_heights_above_ground_do_not_outlive_an_edit(imported, tmp_path):
    content = on_map(alt=CLEARANCE, tmi=FIELD + np.arange(COUNT))
    lines = imported(content, CRS=UTM, CLEARANCE_FIELD="alt")
    [feature] = lines.getFeatures()
    geometry = feature.geometry()
    geometry.deleteVertex(3)
    lines.dataProvider().changeGeometryValues({feature.id(): geometry})
    with pytest.raises(QgsProcessingException, match="no longer matches its vertices"):
        dykes(lines)
    with pytest.raises(QgsProcessingException, match="Use a GeoPackage"):
        imported(content, CRS=UTM, CLEARANCE_FIELD="alt", OUTPUT=str(tmp_path / "a.shp"))


@pytest.mark.parametrize(
    ("start", "crs"),
    [("10,60 [EPSG:4326]", None), ("10,60", "EPSG:4326"), ("10,60 [EPSG:4326]", "EPSG:3857")],
)
def test_a_traverse_is_laid_along_its_true_azimuth(imported, start, crs):
    content = table(dist_ft=(EAST - EAST[0] + 500) / 0.3048, tmi=FIELD)
    with pytest.raises(QgsProcessingException, match=r"distances.*START.*AZIMUTH"):
        imported(content, CRS=crs)
    lines = imported(content, START=start, AZIMUTH=130, CRS=crs)
    end = path_of(rows(lines)[0])[-1]
    end = Transformer.from_crs(crs or 4326, 4326, always_xy=True).transform(end.real, end.imag)
    assert Geod(ellps="WGS84").inv(10, 60, *end)[::2] == pytest.approx((130, 2500))
    np.testing.assert_allclose(dykes(lines)[:, 0], [100], atol=1)


def test_a_start_needs_a_crs_and_places_one_line(imported):
    with pytest.raises(QgsProcessingException, match="START has no CRS"):
        imported(table(distance=EAST, tmi=FIELD), START="10,60", AZIMUTH=0)
    content = table(line=np.arange(COUNT) // 50, distance=EAST, tmi=FIELD)
    with pytest.raises(QgsProcessingException, match="2 lines"):
        imported(content, START="10,60 [EPSG:4326]", AZIMUTH=0)


@pytest.mark.parametrize(("unit", "metres"), [("km", 1000), ("ft", 0.3048)])
def test_coordinates_in_another_unit_than_the_crs(imported, unit, metres):
    content = table(**{f"east_{unit}": EAST / metres, f"north_{unit}": NORTH / metres}, tmi=FIELD)
    np.testing.assert_allclose(path_of(rows(imported(content, CRS=UTM))[0]), EAST + 1j * NORTH)


def test_units_overrule_the_file(imported):
    log = Log()
    [row] = rows(imported(on_map(bouguer_mgal=FIELD), log, CRS=UTM, UNITS="gu"))
    assert [v.m() for v in row["geometry"].vertices()] == pytest.approx(FIELD / 10)
    assert "the file says mGal" in log.warnings[0]
    with pytest.raises(QgsProcessingException, match="UNITS “stone” is unknown"):
        imported(on_map(g=FIELD), CRS=UTM, UNITS="stone")


@pytest.mark.parametrize("stored", [[(1, 2), (0, 1), (2, 3)], [(0, 1), (3, 2), (2, 1)]])
def test_parts_that_touch_are_one_line_in_any_order(tmp_path, stored):
    points = in_utm([ACROSS[0], -100, 200, ACROSS[1]])
    parts = ",".join(line(points[list(part)]).asWkt().partition(" ")[2] for part in stored)
    lines = layer_of([f"MultiLineString ({parts})"])
    source, warnings = only_source(**survey(tmp_path) | {"LINES": lines})
    assert_is_the_cylinder(source)
    assert not warnings


def test_damaged_flights_are_imported_or_refused(tmp_path):
    x = np.concatenate([EAST[:: 4 * (-1) ** n] for n in range(3)])
    y, path = np.repeat(NORTH[0] + 400 * np.arange(3), len(x) // 3), tmp_path / "a.csv"
    whole = "x,y,elev_ft,radar,mag\n" + "".join(f"{a},{b},900,80,{a % 71}\n" for a, b in zip(x, y))
    random, refusals = np.random.default_rng(0), []
    for _ in range(40):
        path.write_bytes(damaged(whole.encode(), random))
        try:
            with capped(20):
                run("import_line_file", INPUT=str(path), CRS=UTM, CLEARANCE_FIELD="radar")
        except QgsProcessingException as error:
            refusals.append(str(error))
    assert 0 < len(refusals) < 30
    assert not [text for text in refusals if "Traceback" in text or "There were errors" in text]
