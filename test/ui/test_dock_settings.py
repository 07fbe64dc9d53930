"""The dock's settings in a project file."""

import json
import zipfile

import pytest
from qgis.core import QgsRasterLayer
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest

from helpers.folders import RELEASES
from helpers.gestures import press, settle, wait_until
from helpers.scenes import DEPTH, assert_is_the_cylinder
from helpers.support import rows

# As version 1.0 wrote it. It must open in every later version.
VERSION_1 = """<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.16-Białowieża">
  <layer-tree-group><layer-tree-layer id="Field_5d1c09e2_77b0" name="Field"/></layer-tree-group>
  <projectlayers><maplayer type="raster">
    <id>Field_5d1c09e2_77b0</id><datasource>RASTER_PATH</datasource><layername>Field</layername>
    <provider>gdal</provider>
  </maplayer></projectlayers>
  <properties><plumbline><dock type="QString">{"compare": ["scaling_law"], "format": 1,
    "id_field": "", "layers": {"RASTER": "Field_5d1c09e2_77b0", "DEM": "gone"},
    "method": "locate_sources",
    "options": {"locate_sources": {"MAX_DEPTH": 900.0, "MIN_DEPTH": null, "REFINE": false}},
    "parameters": {"ASSUME": 1, "BAND": 1, "DECLINATION": 6.7, "FIELD_TYPE": 1, "HEIGHT": 80.0,
    "INCLINATION": -53.4, "STEP": 0.0}, "scalogram": "phase", "show_rejected": false}</dock>
  </plumbline></properties>
</qgis>
"""


def test_a_version_1_project_opens(bench, cylinders, tmp_path):
    path = tmp_path / "old.qgs"
    path.write_text(VERSION_1.replace("RASTER_PATH", cylinders), encoding="utf-8")
    assert bench.project.read(str(path))
    settings = bench.controller.settings
    assert settings.layers == {"RASTER": "Field_5d1c09e2_77b0"}
    expected = {
        "FIELD_TYPE": 1,
        "HEIGHT": 80,
        "INCLINATION": -53.4,
        "DECLINATION": 6.7,
        "ASSUME": 1,
    }
    assert expected.items() <= settings.parameters.items()
    expected = {"MAX_DEPTH": 900, "MIN_DEPTH": None, "REFINE": False}
    assert expected.items() <= settings.options["locate_sources"].items()
    assert (settings.compare, settings.scalogram) == (["scaling_law"], "phase")
    assert not settings.show_rejected
    assert not bench.messages


def test_a_project_that_a_release_saved_gives_its_section(bench, release):
    assert bench.project.read(str(release / "project.qgs"))
    settings = bench.controller.settings
    layers = {role: bench.project.mapLayer(layer).name() for role, layer in settings.layers.items()}
    assert layers == {"RASTER": "anomaly", "LINES": "lines"}
    assert (settings.method, settings.id_field) == ("locate_sources", "name")
    assert settings.options["locate_sources"]["MAX_DEPTH"] == 900
    assert (settings.compare, settings.scalogram) == (["scaling_law"], "phase")
    press(bench.dock.toolbar, bench.dock.next)
    settle(bench.controller)
    (mark,) = bench.view.accepted_marks
    assert_is_the_cylinder(mark.attributes, depth=DEPTH - 50)
    assert not bench.messages


@pytest.mark.parametrize(
    "release", [each for each in RELEASES if (each / "modelled.qgs").exists()], indirect=True
)
def test_a_line_that_a_release_kept_reopens_with_its_model(bench, release):
    (stored,) = rows(f"{release / 'modelled.gpkg'}|layername=plumbline_model")
    assert bench.project.read(str(release / "modelled.qgs"))
    settle(bench.controller)
    assert bench.controller.line.kept
    assert [body.density for body in bench.controller.line.model.bodies] == [
        pytest.approx(stored["density"])
    ]
    assert not bench.messages


def test_settings_come_back_with_their_project_and_leave_with_it(bench, cylinders, tmp_path):
    defaults = bench.controller.settings.parameters
    bench.project.addMapLayer(QgsRasterLayer(cylinders, "Another"))
    bench.form.widget_for("FIELD_TYPE").setCurrentIndex(1)
    bench.window.activateWindow()
    for name, typed in (("INCLINATION", "-90"), ("DECLINATION", "0")):
        box = bench.form.widget_for(name)  # it reads “Not set”
        box.setFocus(Qt.FocusReason.MouseFocusReason)
        wait_until(box.hasFocus)
        QTest.keyClicks(box, typed)
        QTest.keyClick(box, Qt.Key.Key_Return)
    bench.dock.scalograms["real part"].trigger()
    chosen, path = bench.controller.settings, tmp_path / "project.qgz"
    assert (chosen.parameters["INCLINATION"], chosen.parameters["DECLINATION"]) == (-90, 0)
    assert bench.project.write(str(path))
    assert b'"format": 2' in zipfile.ZipFile(path).read("project.qgs")

    bench.project.clear()
    assert (bench.controller.settings.parameters, bench.controller.settings.layers) == (
        defaults,
        {},
    )
    assert not bench.project.readEntry("plumbline", "dock")[1]
    assert not bench.project.isDirty()
    assert bench.project.read(str(path))
    assert bench.controller.settings == chosen


@pytest.mark.parametrize(
    ("stored", "message"),
    [
        (json.dumps({"format": 3, "parameters": {"HEIGHT": 5}}), "newer Plumbline"),
        (json.dumps({"format": 1, "parameters": {"HEIGHT": "high"}}), "damaged"),
        (json.dumps({"format": 1, "options": {"locate_sources": 3}}), "damaged"),
        ("{not json", "damaged"),
        ("[]", "damaged"),
    ],
)
def test_unreadable_settings_are_reported_and_left_as_they_are(bench, tmp_path, stored, message):
    path = str(tmp_path / "project.qgs")
    bench.project.writeEntry("plumbline", "dock", stored)
    assert bench.project.write(path)
    assert bench.project.read(path)
    assert message in bench.messages
    assert bench.controller.settings.parameters["HEIGHT"] == 0
    assert bench.project.readEntry("plumbline", "dock")[0] == stored


def test_a_date_and_reduction_to_the_pole_reach_the_section(bench, release):
    assert bench.project.read(str(release / "project.qgs"))
    bench.form.widget_for("FIELD_TYPE").setCurrentIndex(2)
    bench.form.widget_for("SURVEY_DATE").setValue(1990.5)
    press(bench.dock.toolbar, bench.dock.next)
    settle(bench.controller)
    assert bench.controller.settings.parameters["SURVEY_DATE"] == 1990.5
    field = bench.view.pieces[0].profile.field
    assert field.main.inclination == 90
    assert field.strength == pytest.approx(46_000, rel=0.02)  # in central France
