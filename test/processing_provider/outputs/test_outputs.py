"""Output files hold all that was found, or the run says what they lack. No input is lost."""

import csv
import resource
from contextlib import contextmanager
from pathlib import Path

import pytest
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingException,
    QgsProcessingOutputLayerDefinition,
    QgsVectorLayer,
)

from helpers.scenes import ACROSS, Site, assert_is_the_cylinder, only_source, place_of, survey
from helpers.support import ORIGIN, UTM, Log, layer_of, line, on_map, rows, run, saved

FORMATS = ["gpkg", "shp", "geojson", "csv"]


@pytest.fixture
def good(tmp_path):
    return survey(tmp_path, half_height=500)


def named(names):
    return {"LINES": layer_of([line(on_map(ACROSS))] * len(names), names=names), "ID_FIELD": "name"}


def table(file, name):
    return f"ogr:dbname='{file}' table=\"{name}\" (geom)"


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir() if file.is_file()}


@pytest.mark.parametrize("suffix", FORMATS)
def test_every_format_keeps_points_numbers_and_text(tmp_path, good, suffix):
    path = tmp_path / "relevé d'été" / f"mes sources à 漢.{suffix}"
    path.parent.mkdir()
    names, log = ["007", "1e3", "-12", "Ñandú 漢", 'a,"b"', "2021-03-04"], Log()
    run("locate_sources", log, **good | named(names), OUTPUT=str(path))
    assert QgsVectorLayer(str(path)).crs().authid() == UTM
    found = rows(path)
    assert [row["line_id"] for row in found] == names
    for row in found:
        assert_is_the_cylinder(row)
        assert abs(place_of(row) - ORIGIN) < 5
        assert row["geometry"].constGet().z() == pytest.approx(-300, abs=3)
        assert row["dip"] is None
    assert not log.warnings


def test_a_shapefile_keeps_the_largest_coordinates(tmp_path):
    site, crs = Site(-170, -70), "EPSG:3857"
    parameters = {
        "RASTER": site.grid(tmp_path / "g.tif", crs),
        "LINES": layer_of([line(site.to(crs, ACROSS))], crs),
    }
    source, _ = only_source(OUTPUT=str(tmp_path / "sources.shp"), **parameters)
    assert abs(site.ground(crs, place_of(source))) < 5
    assert abs(complex(source["x"], source["y"]) - place_of(source)) < 1e-6


def test_a_spreadsheet_will_not_run_a_lines_name(tmp_path, good):
    path, log = tmp_path / "sources.csv", Log()
    run("locate_sources", log, **good | named(["=1+1", "@A1", "a;-B2", "A-1"]), OUTPUT=str(path))
    with path.open(encoding="utf-8") as file:
        assert [row["line_id"] for row in csv.DictReader(file)] == [
            "'=1+1",
            "'@A1",
            "a;'-B2",
            "A-1",
        ]
    assert "apostrophe" in log.warnings[0]


def test_text_too_long_for_a_shapefile_is_reported(tmp_path, good):
    log = Log()
    run("locate_sources", log, **good | named(["é" * 200]), OUTPUT=str(tmp_path / "s.shp"))
    assert "cannot hold all of the text “éé" in log.warnings[0]


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "csv"])
def test_saved_profiles_keep_their_readings(tmp_path, good, suffix):
    path = run("sample_profiles", **good, OUTPUT=str(tmp_path / f"profiles.{suffix}"))["OUTPUT"]
    assert_is_the_cylinder(only_source(LINES=path)[0])


@pytest.mark.parametrize(("suffix", "lost"), [("geojson", "M values"), ("xlsx", "the geometry")])
def test_what_a_format_cannot_hold_is_reported(tmp_path, good, suffix, lost):
    log = Log()
    run("sample_profiles", log, **good, OUTPUT=str(tmp_path / f"profiles.{suffix}"))
    assert f"cannot hold {lost}" in log.warnings[0]


def test_a_crs_that_geojson_cannot_name_is_reported(tmp_path, good):
    custom = "PROJ:+proj=tmerc +lon_0=3 +k=0.9996 +x_0=500001 +datum=WGS84"
    good["LINES"].setCrs(QgsCoordinateReferenceSystem(custom))
    log = Log()
    run("locate_sources", log, **good, OUTPUT=str(tmp_path / "sources.geojson"))
    assert "cannot hold this CRS" in log.warnings[0]


@contextmanager
def room_for(size):
    """No file can grow past `size` bytes, as on a disk that fills."""
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


@pytest.mark.parametrize("suffix", FORMATS)
@pytest.mark.parametrize("lacking", [100_000, 40], ids=["midway", "at close"])
def test_a_full_disk_is_an_error_and_leaves_no_short_layer(tmp_path, good, suffix, lacking):
    parameters = good | named([f"line {number}" for number in range(30)])
    whole, short = (tmp_path / f"{name}.{suffix}" for name in ("whole", "short"))
    run("sample_profiles", **parameters, OUTPUT=str(whole))
    with (
        pytest.raises(QgsProcessingException, match=r"Writing .* failed"),
        room_for(whole.stat().st_size - lacking),
    ):
        run("sample_profiles", **parameters, OUTPUT=str(short))
    assert not short.exists()


def test_a_full_disk_spoils_no_earlier_raster(tmp_path):
    path = str(tmp_path / "survey.tif")
    run("synthetic_survey", OUTPUT=path)
    before = contents(tmp_path)
    with pytest.raises(QgsProcessingException, match=r"Writing .* failed"), room_for(100_000):
        run("synthetic_survey", OUTPUT=path, SEED=2)
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    "folder", ["missing", "anomaly.tif", "/proc"]
)  # even root cannot write there
def test_a_folder_that_cannot_be_written_is_refused_before_the_work(tmp_path, good, folder):
    log = Log()
    with pytest.raises(QgsProcessingException, match=r"Writing .* failed.*Choose a folder"):
        run("locate_sources", log, **good, OUTPUT=str(tmp_path / folder / "sources.gpkg"))
    assert log.progress() == 0


@pytest.mark.parametrize("slip", [{"ID_FIELD": "nmae"}, {"STEP": 5000}])
def test_a_refused_run_leaves_the_earlier_output(tmp_path, good, slip):
    path = str(tmp_path / "sources.gpkg")
    run("locate_sources", **good, OUTPUT=path)
    with pytest.raises(QgsProcessingException):
        run("locate_sources", **good, **slip, OUTPUT=path)
    assert_is_the_cylinder(*rows(path))


@pytest.mark.parametrize(
    ("stored", "output"),
    [
        ("lines.gpkg", "{}/lines.gpkg"),
        ("lines.gpkg", "{}/lines"),
        ("lines.gpkg", "{}/link/lines.gpkg"),
        ("lines.gpkg", table("{}/lines.gpkg", "Lines")),
        ("lines.shp", "{}/lines.shp"),
        ("lines.shp", "{}/lines.dbf"),
        ("lines.shp", "{}/lines.csv"),  # it would replace lines.prj
        ("lines.geojson", "{}/lines.geojson"),
    ],
)
@pytest.mark.parametrize("wrap", [str, QgsProcessingOutputLayerDefinition])
def test_no_output_replaces_an_input(tmp_path, good, stored, output, wrap):
    lines = saved(good["LINES"], tmp_path / stored)
    (tmp_path / "link").symlink_to(tmp_path)
    with pytest.raises(QgsProcessingException, match="the input file of LINES"):
        run("locate_sources", **good | {"LINES": lines}, OUTPUT=wrap(output.format(tmp_path)))
    assert [row["name"] for row in rows(lines)] == ["L0"]


def test_no_report_replaces_a_raster(tmp_path, good):
    raster = Path(good["RASTER"]).rename(tmp_path / "anomaly.png")
    with pytest.raises(QgsProcessingException, match="is the input file of RASTER"):
        run("section_report", **good | {"RASTER": str(raster)}, OUTPUT=str(raster))


def test_an_output_may_be_a_new_layer_in_the_inputs_geopackage(tmp_path, good):
    file = saved(good["LINES"], tmp_path / "lines.gpkg")
    parameters = good | {"LINES": f"{file}|layername=lines"}
    with pytest.raises(QgsProcessingException, match="would be lost"):
        run("locate_sources", **parameters, OUTPUT=table(file, "Lines"))
    source, _ = only_source(**parameters, OUTPUT=table(file, "sources"))
    assert_is_the_cylinder(source)
    assert len(rows(f"{file}|layername=lines")) == 1


def test_two_outputs_cannot_share_a_file(tmp_path):
    both = str(tmp_path / "both.gpkg")
    with pytest.raises(QgsProcessingException, match="TRUTH is also the file of LINES"):
        run("synthetic_survey", OUTPUT=str(tmp_path / "g.tif"), LINES=both, TRUTH=both)


def test_an_outputs_style_replaces_no_other_style(tmp_path, good):
    run("locate_sources", **good, OUTPUT=str(tmp_path / "anomaly.gpkg"))
    assert not (tmp_path / "anomaly.qml").exists()  # QGIS would load it on anomaly.tif too

    own = {tmp_path / f"sources.{suffix}": "<qgis/>" for suffix in ("qml", "qmd")}
    for file, text in own.items():
        file.write_text(text)
    run("locate_sources", **good, OUTPUT=str(tmp_path / "sources.gpkg"))
    assert {file: file.read_text() for file in own} == own


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_full_disk_spoils_no_earlier_layer(tmp_path, good, suffix):
    path = tmp_path / f"profiles.{suffix}"
    run("sample_profiles", **good, OUTPUT=str(path))
    before, many = contents(tmp_path), good | named([f"line {number}" for number in range(40)])
    with pytest.raises(QgsProcessingException, match=r"Writing .* failed"), room_for(150_000):
        run("sample_profiles", **many, OUTPUT=str(path))
    assert contents(tmp_path) == before


@pytest.mark.parametrize("suffix", ["gpkg", "sqlite"])
@pytest.mark.parametrize("wrap", [str, QgsProcessingOutputLayerDefinition])
def test_a_layer_joins_the_other_tables_of_its_file(tmp_path, good, suffix, wrap):
    path, log = Path(saved(good["LINES"], tmp_path / f"mine.{suffix}")), Log()
    path = path.rename(tmp_path / f"all.{suffix}")
    for _ in range(2):
        made = run("locate_sources", log, **good, OUTPUT=wrap(str(path)))["OUTPUT"]
    assert_is_the_cylinder(*rows(made))
    assert [row["name"] for row in rows(f"{path}|layername=mine")] == ["L0"]
    assert "is added as “all”" in log.warnings[0]
