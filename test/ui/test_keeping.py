"""Kept lines, the line in the project, and undo."""

import numpy as np
import pytest
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsGeometry,
    QgsRasterLayer,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QPoint, Qt, QTimer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QDialog, QDoubleSpinBox

from helpers.gestures import click_map, drag, drag_on_map, draw, keep, map_pixel, press, settle
from helpers.support import UTM, layer_of, line, on_map, rows, run
from plumbline.algorithms.field import GRAVITY
from plumbline.algorithms.models.forward import Cylinder
from plumbline.ui.keeping.layers import collecting_layer

WEST, EAST = complex(on_map(-4500)), complex(on_map(4500))


def do(bench, action):
    press(bench.dock.toolbar, action)
    settle(bench.controller)


def rename(bench, name):
    bench.dock.name.setText(name)
    QTest.keyClick(bench.dock.name, Qt.Key.Key_Return)
    settle(bench.controller)


def judged(bench, name="Ridge's end", north=0j):
    """A named line with its shallower source unticked."""
    do(bench, bench.dock.draw)
    draw(bench.canvas, WEST + north, EAST + north)
    rename(bench, name)
    untick_first(bench)


def untick_first(bench):
    item = bench.dock.sources.list.topLevelItem(min(bench.view.accepted))
    item.setCheckState(0, Qt.CheckState.Unchecked)
    settle(bench.controller)


def pick(bench, north=0j):
    bench.canvas.setLayers([collecting_layer(bench.project, "lines"), bench.raster])
    do(bench, bench.dock.pick)
    click_map(bench.canvas, complex(on_map(0)) + north)
    settle(bench.controller)


def depths(bench):
    return [round(mark.attributes["depth"], -1) for mark in bench.view.accepted_marks]


def filed(bench, role):
    return rows(f"{bench.file}|layername=plumbline_{role}")


def names(bench):
    return [[row["line_id"] for row in filed(bench, r)] for r in ("lines", "sources", "bodies")]


def test_all_comes_back_with_the_project(bench, tmp_path):
    judged(bench)
    assert bench.keep()
    assert not bench.keep()
    judged(bench, "Not kept", 900j)
    assert bench.project.write(str(tmp_path / "day.qgz"))
    bench.project.clear()
    assert bench.controller.line is None
    assert bench.project.read(str(tmp_path / "day.qgz"))
    settle(bench.controller)
    assert not bench.project.isDirty()
    assert (bench.controller.line.name, depths(bench)) == ("Not kept", [300])
    (source,) = rows(collecting_layer(bench.project, "sources"))
    (body,) = rows(collecting_layer(bench.project, "bodies"))
    assert source["depth"] == pytest.approx(300, rel=0.03)
    heights = [corner.z() for corner in body["geometry"].vertices()]
    assert (min(heights) + max(heights)) / 2 == pytest.approx(-300, rel=0.05)


def test_a_picked_line_is_restored_and_keeping_it_again_replaces_it(bench):
    bench.form.widget_for("MAX_DEPTH").setValue(900)
    judged(bench)
    bench.keep()
    do(bench, bench.dock.clear)
    bench.form.widget_for("MAX_DEPTH").setValue(250)
    pick(bench)
    assert (bench.dock.name.text(), depths(bench)) == ("Ridge's end", [300])
    assert "keep it again" not in bench.dock.status_text
    bench.form.widget_for("HEIGHT").setValue(50)
    rename(bench, "Renamed")
    assert "keep it again" in bench.dock.status_text
    bench.keep()
    assert names(bench) == [["Renamed"]] * 3
    assert filed(bench, "sources")[0]["depth"] == pytest.approx(250, abs=10)
    assert "keep it again" not in bench.dock.status_text


@pytest.mark.parametrize("carries_data", [False, True])
def test_stepping_back_to_a_line_of_a_layer_finds_it_as_it_was_kept(bench, carries_data):
    x = np.arange(-4500, 4501, 25.0)
    bodies = (Cylinder(-1500, 200, 100, 800), Cylinder(1500, 300, 130, 800))
    gravity = sum(body.anomaly(x, GRAVITY) for body in bodies) if carries_data else None
    layer = bench.project.addMapLayer(layer_of([line(on_map(x), m=gravity)]))
    bench.form.layers["RASTER"].setLayer(None if carries_data else bench.raster)
    bench.form.layers["LINES"].setLayer(layer)
    do(bench, bench.dock.next)
    rename(bench, "Mine")
    untick_first(bench)
    bench.keep()
    do(bench, bench.dock.next)
    assert (bench.controller.line.name, depths(bench)) == ("Mine", [300])
    bench.keep()
    assert names(bench) == [["Mine"]] * 3


def test_deleting_or_renaming_a_line_in_its_layer_takes_its_sources_along(bench):
    for name, north in (("A", 0j), ("B", 900j)):
        judged(bench, name, north)
        bench.keep()
    lines = collecting_layer(bench.project, "lines")
    first, second = sorted(lines.allFeatureIds())
    assert lines.startEditing()
    assert lines.changeAttributeValue(first, lines.fields().lookupField("line_id"), "C")
    assert lines.deleteFeature(second)
    assert lines.commitChanges()
    settle(bench.controller)
    assert names(bench) == [["C"]] * 3
    assert len(rows(collecting_layer(bench.project, "sources"))) == 1
    assert bench.controller.line is None


def test_the_section_follows_an_edit_in_the_layer_and_its_undoing(bench):
    def distance():
        settle(bench.controller)
        return bench.view.accepted_marks[0].source.distance

    judged(bench)
    bench.keep()
    lines = collecting_layer(bench.project, "lines")
    assert lines.startEditing()
    assert lines.moveVertex(WEST.real + 1000, WEST.imag, 1, 0)
    assert distance() == pytest.approx(5000, abs=40)
    assert "keep it again" in bench.dock.status_text
    lines.rollBack()
    assert distance() == pytest.approx(6000, abs=40)


def test_undo_and_redo_go_through_drags_ticks_and_clearing(bench):
    def state():
        marks = bench.view.accepted_marks if bench.controller.line else []
        return [round(mark.source.distance, -2) for mark in marks]

    draw(bench.canvas, WEST, EAST)
    settle(bench.controller)
    drag_on_map(bench.canvas, WEST, WEST + 1000)
    settle(bench.controller)
    untick_first(bench)
    do(bench, bench.dock.clear)
    for expected in ([5000], [2000, 5000], [3000, 6000], []):
        do(bench, bench.dock.undo)
        assert state() == expected
    assert not bench.dock.undo.isEnabled()
    for expected in ([3000, 6000], [2000, 5000], [5000]):
        do(bench, bench.dock.redo)
        assert state() == expected


def test_no_file_or_a_wrong_one_changes_nothing(bench):
    judged(bench)
    assert keep(bench.dock, "")
    bench.file.write_text("notes")
    bench.keep()
    assert "is not a GeoPackage" in bench.messages
    assert bench.file.read_text() == "notes"
    assert len(bench.project.mapLayers()) == 1


def test_another_project_takes_up_the_lines_of_a_file(bench):
    judged(bench, "A")
    bench.keep()
    roles = ("lines", "sources", "bodies")
    bench.project.removeMapLayers([collecting_layer(bench.project, role).id() for role in roles])
    judged(bench, "A", 900j)
    assert bench.keep()
    assert names(bench) == [["A", "A (2)"]] * 3


def test_the_layers_of_format_1_move_into_the_file_whole(bench, release):
    """The release's own sources, and a temporary layer of lines with a field of the user's."""
    sources = bench.project.addMapLayer(QgsVectorLayer(str(release / "sources.gpkg"), "Mine"))
    fields = "".join(f"&field={name}:string" for name in ("line_id", "data", "settings", "remark"))
    lines = QgsVectorLayer(f"MultiLineString?crs={UTM}{fields}", "Plumbline lines", "memory")
    feature, before = QgsFeature(lines.fields()), rows(sources)
    feature.setGeometry(QgsGeometry.collectGeometry([line([WEST - 900j, EAST - 900j])]))
    feature.setAttributes(["Old", "Bouguer", "plumbline:locate_sources", "drill here"])
    assert lines.dataProvider().addFeature(feature)
    for role, layer in (("sources", sources), ("lines", bench.project.addMapLayer(lines))):
        layer.setCustomProperty("plumbline/collects", role)

    pick(bench, -900j)
    assert (bench.controller.line.name, depths(bench)) == ("Old", [200, 300])
    assert bench.keep()
    assert [(row["line_id"], row["remark"]) for row in filed(bench, "lines")] == [
        ("Old", "drill here")
    ]
    moved = filed(bench, "sources")
    for old, new in zip(before, moved):
        assert old.pop("geometry").asWkt(3) == new["geometry"].asWkt(3)
        assert old.items() <= new.items()
    assert [row["line_id"] for row in moved[len(before) :]] == ["Old", "Old"]
    assert moved[-1]["body"]
    assert (sources.name(), sources.crs()) == ("Mine", QgsCoordinateReferenceSystem(UTM))
    assert len(rows(release / "sources.gpkg")) == len(before)


@pytest.mark.parametrize("stored", ["{", "[]", '{"format": 3}', '{"format": 2, "name": "A"}'])
def test_a_damaged_line_is_reported(bench, tmp_path, stored):
    bench.project.writeEntry("plumbline", "line", stored)
    assert bench.project.write(str(tmp_path / "a.qgs"))
    assert bench.project.read(str(tmp_path / "a.qgs"))
    assert "cannot be read" in bench.messages
    assert bench.project.readEntry("plumbline", "line")[0] == stored


def test_a_name_needs_no_enter(bench):
    judged(bench)
    QTest.keyClicks(bench.dock.name, " 2")
    bench.keep()
    assert names(bench) == [["Ridge's end 2"]] * 3
    assert bench.view.name == "Ridge's end 2"


def test_a_dragged_kept_line_is_moved_under_its_name_and_copied_under_another(bench):
    judged(bench, "A")
    bench.keep()
    for north, name, expected in ((0j, "A", ["A"]), (600j, "B", ["A", "B"])):
        drag_on_map(bench.canvas, complex(on_map(north)), complex(on_map(north + 600j)))
        settle(bench.controller)
        assert bench.dock.name.text() == "A"
        assert "keep it again" in bench.dock.status_text
        rename(bench, name)
        bench.keep()
        assert names(bench)[0] == expected
    norths = [row["geometry"].vertexAt(0).y() - WEST.imag for row in filed(bench, "lines")]
    assert norths == pytest.approx([600, 1200], abs=60)


def test_a_short_drag_moves_the_line_and_starts_none(bench):
    judged(bench)
    before, end = bench.controller.line.geometry.vertexAt(0).x(), map_pixel(bench.canvas, WEST)
    drag(bench.canvas.viewport(), end, end + QPoint(3, 0))
    moved = bench.controller.line.geometry.vertexAt(0).x() - before
    assert moved == pytest.approx(3 * bench.canvas.mapUnitsPerPixel())


def test_a_line_is_typed_and_stepped_to_its_side(bench):
    def answer(*numbers):
        [dialog] = [own for own in bench.dock.findChildren(QDialog) if own.isVisible()]
        for box, number in zip(dialog.findChildren(QDoubleSpinBox), numbers):
            box.setValue(number)
        dialog.accept()

    QTimer.singleShot(0, lambda: answer(WEST.real, WEST.imag, EAST.real, EAST.imag))
    bench.dock.type_ends.trigger()
    QTimer.singleShot(0, lambda: answer(250))
    bench.dock.set_step.trigger()
    for action in (bench.dock.step_left, bench.dock.step_left, bench.dock.step_right):
        action.trigger()
    settle(bench.controller)
    ends = [complex(v.x(), v.y()) for v in bench.controller.line.geometry.vertices()]
    assert ends == pytest.approx(list(on_map([-4500 + 250j, 4500 + 250j])), abs=0.1)
    assert depths(bench) == [200, 300]


def test_keeping_warns_of_a_temporary_raster(bench):
    path = run("synthetic_survey", OUTPUT="TEMPORARY_OUTPUT")["OUTPUT"]
    bench.form.layers["RASTER"].setLayer(
        bench.project.addMapLayer(QgsRasterLayer(path, "Practice"))
    )
    draw(bench.canvas, WEST, EAST)
    settle(bench.controller)
    bench.keep()
    assert "“Practice” is a temporary file" in bench.messages


def test_the_report_has_the_docks_outlines_and_wells(bench, tmp_path):
    judged(bench)
    bench.keep()
    given = {role.upper(): collecting_layer(bench.project, role) for role in ("lines", "sources")}
    given |= {"WELLS": layer_of([f"Point ({WEST.real + 900} {WEST.imag})"], names=["150"])}
    path = tmp_path / "a.svg"
    run(
        "section_report",
        RASTER=bench.raster,
        ID_FIELD="line_id",
        WELL_FIELD="name",
        OUTPUT=str(path),
        **given,
    )
    page = path.read_text("utf-8")
    assert (page.count('id="body"'), page.count('id="well"')) == (1, 1)
