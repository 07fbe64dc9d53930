"""The main field comes from a date, and settings that the data contradict rate nothing good."""

import datetime

import numpy as np
import ppigrf
import pytest
from osgeo import gdal
from qgis.core import QgsProcessingException
from qgis.PyQt.QtCore import QDate

from helpers.line_files import FIELD, on_map
from helpers.scenes import Site, cylinder, dyke, only_source, survey
from helpers.support import UTM, Log, layer_of, line, rows, run, trusted
from plumbline.processing_provider.framework.methods import method_titles


def true_angles(longitude, latitude):
    east, north, up = np.ravel(ppigrf.igrf(longitude, latitude, 0, datetime.datetime(1990, 7, 2)))
    return np.degrees([np.arctan2(-up, np.hypot(east, north)), np.arctan2(east, north)])


def at_pole(ground):
    return dyke(ground, 90, 0)


@pytest.mark.parametrize("date", ["1990-07-02", 1990.5, QDate(1990, 7, 2)], ids=str)
def test_each_line_gets_the_main_field_of_its_place(date):
    x, places = np.arange(-4000.0, 4000, 25), [(140, -22), (-124, 55), (20, -30)]
    lines = [line(Site(*at).to("EPSG:4326", x), m=dyke(x, *true_angles(*at))) for at in places]
    found = run(
        "locate_sources", LINES=layer_of(lines, "EPSG:4326"), FIELD_TYPE=1, SURVEY_DATE=date
    )
    assert [row["dip"] for row in trusted(found["OUTPUT"])] == pytest.approx([90] * 3, abs=0.5)


def test_given_angles_overrule_the_date(tmp_path):
    declination = true_angles(3, 45.15)[1]
    for angles, true in [({"DECLINATION": 40}, (-30, 40)), ({}, (-30, declination))]:
        parameters = survey(tmp_path, lambda g, true=true: dyke(g, *true), half_height=1000)
        found, _ = only_source(
            FIELD_TYPE=1, SURVEY_DATE=1990, INCLINATION=-30, **angles, **parameters
        )
        assert found["dip"] == pytest.approx(90, abs=0.5)


def test_reduced_to_the_pole(tmp_path):
    parameters = survey(tmp_path, at_pole, half_height=1000) | {"FIELD_TYPE": 2, "HEIGHT": 50}
    for field in ({}, {"SURVEY_DATE": 1990}, {"INCLINATION": -53, "DECLINATION": 60}):
        found, warnings = only_source(**parameters, **field)
        assert (found["depth"], found["dip"]) == pytest.approx((250, 90), abs=1)
        assert (found["quality"], "ignored" in warnings) == ("good", "INCLINATION" in field)


@pytest.mark.parametrize("field", [{"FIELD_TYPE": 2}, {"FIELD_TYPE": 1, "SURVEY_DATE": 1950}])
def test_the_practice_survey_takes_the_same_settings(tmp_path, field):
    made = run("synthetic_survey", OUTPUT=str(tmp_path / "a.tif"), LINES="memory:", **field)
    made["LINES"].setSubsetString("$id = 1")
    found = trusted(
        run("locate_sources", RASTER=made["OUTPUT"], LINES=made["LINES"], **field)["OUTPUT"]
    )
    [sheet] = [row for row in found if row["shape"] == "sheet"]
    assert sheet["dip"] == pytest.approx(60, abs=2)


def test_slips_in_the_date(tmp_path):
    parameters = survey(tmp_path, half_height=500)
    assert "main field is ignored" in only_source(SURVEY_DATE=1990, **parameters)[1]
    with pytest.raises(QgsProcessingException, match="Write SURVEY_DATE"):
        run("locate_sources", FIELD_TYPE=1, SURVEY_DATE="7/2/90", **parameters)


def labelled(folder, function, unit="", name=""):
    parameters = survey(folder, function, half_height=1000, cell=50.0)
    file = gdal.Open(parameters["RASTER"], gdal.GA_Update)
    file.GetRasterBand(1).SetUnitType(unit)
    file.GetRasterBand(1).SetDescription(name)
    return parameters


def ratings(algorithm, **parameters):
    log = Log()
    found = rows(run(algorithm, log, **parameters)["OUTPUT"])
    return {row["quality"] for row in found}, [
        text for text in log.warnings if "rated good" in text
    ]


@pytest.mark.parametrize(
    ("function", "label", "settings", "cause"),
    [
        (cylinder, {"unit": "nT"}, {}, "is in nT"),
        (cylinder, {"name": "TMI_levelled"}, {}, "named as a magnetic field"),
        (cylinder, {"name": "Anomaly (mGal)"}, {"FIELD_TYPE": 1}, "is in mGal"),
        (cylinder, {"name": "Bouguer"}, {"FIELD_TYPE": 2}, "named as gravity"),
        (lambda g: 59_000 + cylinder(g), {}, {}, "tens of thousands"),
        (lambda g: 59_000 + cylinder(g), {"name": "tmi"}, {}, "tens of thousands"),
        (at_pole, {}, {}, "change faster than gravity"),
        (lambda g: 979_000 + 50 * cylinder(g), {}, {"FIELD_TYPE": 1}, "observed gravity"),
        (at_pole, {"unit": "nT/m"}, {"FIELD_TYPE": 2}, "derivative"),
        (cylinder, {"unit": "Eotvos"}, {}, "derivative"),
        (at_pole, {"name": "mag 1VD"}, {"FIELD_TYPE": 2}, "derivative"),
        (at_pole, {"name": "TMI RTP"}, {"FIELD_TYPE": 1, "SURVEY_DATE": 1990}, "FIELD_TYPE to 2"),
        (cylinder, {"name": "FreeAir"}, {}, "free-air"),
        (cylinder, {"unit": "m"}, {}, "Is it the DEM"),
    ],
)
def test_contradicted_settings(tmp_path, function, label, settings, cause):
    qualities, [warning] = ratings(
        "locate_sources", **labelled(tmp_path, function, **label), **settings
    )
    assert cause in warning
    assert qualities
    assert "good" not in qualities


@pytest.mark.parametrize(
    ("function", "label", "kind"),
    [
        (lambda g: 20 * cylinder(g) - 400, {"name": "Bouguer_Magallanes", "unit": "mGal"}, 0),
        (lambda g: cylinder(g) + 500 * (g == 3000 + 900j), {"name": "pseudo-gravity of TMI"}, 0),
        (lambda g: 59_000 + at_pole(g), {"name": "RTP"}, 2),
    ],
)
def test_settings_that_the_data_bear_out(tmp_path, function, label, kind):
    parameters = labelled(tmp_path, function, **label)
    assert ratings("locate_sources", FIELD_TYPE=kind, **parameters) == ({"good"}, [])


def test_every_algorithm_warns_once(tmp_path):
    parameters = labelled(tmp_path, cylinder, unit="nT")
    runs = dict.fromkeys(method_titles(), parameters)
    runs["map_sources"] = {"RASTER": parameters["RASTER"], "SPACING": 2000}
    for name, own in runs.items():
        qualities, warnings = ratings(name, **own)
        assert (qualities - {"poor"}, len(warnings)) == (set(), 1), name
    log, page = Log(), tmp_path / "a.html"
    run("section_report", log, OUTPUT=str(page), **parameters)
    assert "contradict FIELD_TYPE" in page.read_text("utf-8")
    basin = {"RASTER": parameters["RASTER"], "DENSITY": 300, "OUTPUT": str(tmp_path / "b.tif")}
    run("depth_to_basement", log, **basin)
    assert sum("is in nT" in text for text in log.warnings) == 2
    log = Log()
    samples = run("sample_profiles", log, **parameters)["OUTPUT"]  # it is not told the kind
    assert not log.warnings
    assert ratings("locate_sources", LINES=samples)[0] == {"poor"}


def test_a_quiet_line_is_judged_by_its_whole_raster(tmp_path):
    def anomaly(ground):
        return cylinder(ground) + 900 * np.exp(-((np.abs(ground - 4600 - 900j) / 150) ** 2))

    assert "good" not in ratings("locate_sources", **labelled(tmp_path, anomaly))[0]


def test_an_imported_line_remembers_its_kind(tmp_path):
    (tmp_path / "a.csv").write_text(on_map(tmi=FIELD / 100))
    lines = run("import_line_file", INPUT=str(tmp_path / "a.csv"), CRS=UTM)["OUTPUT"]
    assert "named as a magnetic field" in ratings("locate_sources", LINES=lines)[1][0]
    assert ratings("locate_sources", LINES=lines, FIELD_TYPE=2) == ({"good"}, [])


@pytest.mark.parametrize("height", [0, 80])
def test_a_magnetic_survey_on_the_ground_is_remarked_on(tmp_path, height):
    parameters = labelled(tmp_path, at_pole) | {"FIELD_TYPE": 2, "HEIGHT": height}
    found, warnings = only_source(**parameters)
    assert (found["quality"], "set HEIGHT" in warnings) == ("good", not height)
    log, basement = Log(), {"LINES": None, "SURVEY_DATE": 1990, "OUTPUT": str(tmp_path / "b.tif")}
    run("depth_to_basement", log, **parameters | basement)
    assert any("set HEIGHT" in text for text in log.warnings) == (not height)


@pytest.mark.parametrize("whole", [np.int64, np.uint8, np.float64, np.array])
@pytest.mark.parametrize("real", [np.float64, np.float32])
def test_numpy_scalars_are_read_as_the_numbers_that_they_are(tmp_path, whole, real):
    inputs = survey(tmp_path, lambda ground: dyke(ground, -53, 7), half_height=200)
    numbers = {"INCLINATION": -53, "DECLINATION": 7, "HEIGHT": 50, "MAX_DEPTH": 900}
    given = {name: real(number) for name, number in numbers.items()}
    given |= {"FIELD_TYPE": whole(1), "BAND": whole(1), "REFINE": np.True_}
    [source] = trusted(run("locate_sources", **inputs, **given)["OUTPUT"])
    assert (source["depth"], source["dip"]) == pytest.approx((250, 90), abs=1)
    with pytest.raises(QgsProcessingException, match="INCLINATION"):
        run("locate_sources", **inputs, **given | {"INCLINATION": real(120)})
