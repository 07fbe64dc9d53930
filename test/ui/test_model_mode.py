"""The dock's Model mode. Its line starts 4,500 m west of the origin."""

import csv
import json

import numpy as np
import pytest
from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsLineSymbol,
    QgsRasterLayer,
    QgsRendererCategory,
)
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QColor, QImage, QKeySequence
from qgis.PyQt.QtTest import QTest

from helpers import gestures
from helpers.desktop import run_in_desktop
from helpers.folders import ROOT
from helpers.gestures import click_model, drag_model, draw, draw_body, press, settle, type_in_table
from helpers.support import grid_of, layer_of, line, on_map, rows
from plumbline.algorithms import Body
from plumbline.algorithms.readers.formats.talwani import read_talwani, talwani_text
from plumbline.ui.keeping.layers import collecting_layer

WEST, EAST = complex(on_map(-4500)), complex(on_map(4500))
BOX = (2600 - 100j, 3400 - 100j, 3400 - 400j, 2600 - 400j)
PIXEL = 15  # metres, at most


def do(bench, action):
    action.trigger()
    settle(bench.controller)


def model(bench):
    return bench.controller.modelling.view.model


@pytest.fixture
def boxed(bench, tmp_path):
    """In Model mode, with one body that was read from a file."""
    draw(bench.canvas, WEST, EAST)
    settle(bench.controller)
    bench.dock.model.trigger()
    bench.dock.model_actions.fit.trigger()  # it reads Stop, while the first draft is being made
    (tmp_path / "box.txt").write_text(talwani_text([Body("Box", BOX, 100)]))
    gestures.with_file(bench.dock, tmp_path / "box.txt", bench.dock.model_actions.read.trigger)
    bench.dock.model_plot.restyle(levels=(-700, 50))
    settle(bench.controller)
    return bench


def test_the_gestures_work_in_the_real_desktop_on_a_laptop(cylinders, tmp_path):
    script = ROOT / "test" / "helpers" / "model_session.py"
    seen = run_in_desktop(script, tmp_path, cylinders, screen="1366x768")
    assert not seen["hidden buttons"]
    assert seen["started"] == pytest.approx([3000, 6000], abs=80)
    assert seen["follows"] == [True, pytest.approx(3000, abs=40)]
    assert (seen["dragged"], seen["undone"]) == pytest.approx((4500, 3000), abs=40)
    assert seen["corners"] == [5, 4]
    assert seen["fitted"] == [2, pytest.approx(0, abs=0.01)]
    assert seen["reopened"]
    assert seen["kept"] == ["Body 1", "Body 2"]


def test_corners_and_edges_are_dragged_snap_and_stay_shared(boxed):
    controller, actions = boxed.controller, boxed.dock.model_actions
    result = controller.result
    drag_model(controller, BOX[0], 2400 - 5j)
    assert model(boxed).bodies[0].corners[0] == pytest.approx(2400, abs=PIXEL)
    assert model(boxed).bodies[0].corners[0].imag == 0
    drag_model(controller, 3000 - 400j, 3000 - 550j)
    assert model(boxed).bodies[0].points.imag == pytest.approx([0, -100, -550, -550], abs=PIXEL)
    corner = model(boxed).bodies[0].corners[2]
    draw_body(controller, BOX[1] + 20, 4200 - 100j, corner - 20)
    drag_model(controller, BOX[1], 3700 - 60j)
    box, wedge = model(boxed).bodies
    assert (wedge.corners[0], wedge.corners[2]) == box.corners[1:3]
    assert box.corners[1] == pytest.approx(3700 - 60j, abs=PIXEL)
    press(boxed.dock.toolbar, actions.split)
    drag_model(controller, 2000 - 300j, 3200 - 300j)
    do(boxed, actions.copy)
    assert [len(body.corners) for body in model(boxed).bodies] == [4, 4, 4, 4]
    QTest.keySequence(boxed.dock.model_plot, QKeySequence.StandardKey.Redo)  # of nothing
    for _ in range(6):
        QTest.keyClick(boxed.dock.model_plot, Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert model(boxed).bodies[0].corners == BOX
    assert controller.result is result  # no edit, and no undo, ran the estimator again


def test_the_table_sets_measures_and_locks_and_refuses_nonsense(boxed):
    controller = boxed.controller
    click_model(controller, 3000 - 250j)
    for key, text in (("dip", "45 W"), ("top", "150"), ("density", "250"), ("name", "=Ore")):
        type_in_table(controller, key, text)
    row = controller.modelling.view.rows[0]
    assert [row[name] for name in ("dip", "dip_dir", "top", "density")] == pytest.approx(
        [45, 270, 150, 250], abs=0.1
    )
    type_in_table(controller, "bottom", "deep")
    assert "“deep” is not a number" in boxed.messages
    type_in_table(controller, 2, "90", column=2)
    corner = model(boxed).bodies[0].corners[1]
    gestures.choose_in_menu(controller, corner, "Lock corner 2")
    drag_model(controller, corner, corner + 500)
    assert "locked" in boxed.messages
    do(boxed, boxed.dock.model_actions.fit)
    assert (model(boxed).bodies[0].name, model(boxed).bodies[0].corners[1]) == ("=Ore", corner)
    assert corner.imag == -90
    assert model(boxed).errors
    type_in_table(controller, "density", "300")
    assert not model(boxed).errors


def test_hand_edits_outlast_a_new_estimate_and_a_moved_line_and_are_never_dropped_in_silence(boxed):
    controller = boxed.controller
    draw_body(controller, 5700 - 200j, 6300 - 200j, 6000 - 500j)
    do(boxed, boxed.dock.model_actions.fit)
    bodies = model(boxed).bodies
    boxed.form.widget_for("HEIGHT").setValue(40)
    settle(controller)
    assert (model(boxed).bodies, model(boxed).errors) == (bodies, ())
    assert "changed since the fit" in boxed.dock.status_text
    gestures.drag_on_map(boxed.canvas, WEST, WEST + 1000)
    settle(controller)
    assert model(boxed).bodies[0].points == pytest.approx(bodies[0].points - 1000, abs=40)
    do(boxed, boxed.dock.step_left)
    assert "The line has moved" in boxed.dock.status_text
    do(boxed, boxed.dock.clear)
    assert "is not kept" in boxed.messages
    do(boxed, boxed.dock.undo)
    assert len(model(boxed).bodies) == 2


def test_a_kept_model_is_on_the_map_reopens_and_shows_on_other_lines(boxed):
    controller = boxed.controller
    boxed.keep()
    layer = collecting_layer(boxed.project, "model")
    (row,) = rows(layer)
    assert (row["line_id"], row["name"], row["top"]) == ("Profile 1", "Box", 100)
    assert layer.extent().xMinimum() == pytest.approx(on_map(2600 - 4500).real, abs=40)
    drag_model(controller, BOX[0], 2000 - 100j)
    assert "keep it again" in boxed.dock.status_text
    boxed.keep()
    kept = controller.line.model
    draw(boxed.canvas, EAST + 900j, WEST + 900j)
    settle(controller)
    assert "not kept" not in boxed.messages
    gestures.with_dialog(
        boxed.dock, boxed.dock.model_actions.data.trigger, {"Other kept lines within (m)": 1000}
    )
    settle(controller)
    others = controller.modelling.view.projected
    sources = sorted((own.points[0] for own in others if len(own.points) == 1), key=np.real)
    assert sources == pytest.approx([3000 - 300j, 6000 - 200j], abs=60)
    assert any(abs(own.points - (7000 - 100j)).min() < 60 for own in others)
    do(boxed, boxed.dock.next)
    assert controller.line.model == kept
    lines = collecting_layer(boxed.project, "lines")
    lines.dataProvider().deleteFeatures([controller.line.feature])
    assert not rows(f"{boxed.file}|layername=plumbline_model")


def test_holes_in_their_colours_and_an_image_lie_behind_the_model(boxed, tmp_path):
    controller, dock = boxed.controller, boxed.dock
    paths = [[-900 + 100j, -700 + 100j], [-700 + 100j, -500 + 100j], [1900j, 1901j]]
    shapes = [line(on_map(path), z) for path, z in zip(paths, ([0, -250], [-250, -500], [0, -9]))]
    holes = boxed.project.addMapLayer(layer_of(shapes, names=["cover", "ore", "ore"]))
    colours = {"cover": "#ffff00", "ore": "#ff0000"}
    classes = [
        QgsRendererCategory(n, QgsLineSymbol.createSimple({"color": c}), n)
        for n, c in colours.items()
    ]
    holes.setRenderer(QgsCategorizedSymbolRenderer("name", classes))
    gestures.with_dialog(dock, dock.model_actions.data.trigger, {"Drill holes": holes})
    shown = {hole.colour: hole.points for hole in controller.modelling.view.holes}
    assert set(shown) == set(colours.values())
    assert shown["#ff0000"] == pytest.approx([3800 - 250j, 4000 - 500j], abs=40)
    settle(controller)
    drag_model(controller, BOX[1], 3780 - 245j)
    assert model(boxed).bodies[0].corners[1] == shown["#ff0000"][0]

    image = QImage(20, 10, QImage.Format.Format_RGB32)
    image.fill(QColor("#00ff00"))
    image.save(str(tmp_path / "seismic.png"))
    corners = {"Top left corner: distance (m)": 5000, "Bottom right corner: distance (m)": 8000}
    corners |= {"Top left corner: depth (m)": 100, "Bottom right corner: depth (m)": 400}
    gestures.with_dialog(
        dock,
        lambda: gestures.with_file(
            dock, tmp_path / "seismic.png", dock.model_actions.image.trigger
        ),
        corners,
    )
    settle(controller)
    screen = dock.model_plot.grab().toImage()
    green = [
        screen.pixelColor(gestures.model_pixel(dock, p)).name() == "#00ff00"
        for p in (7500 - 350j, 7500 - 450j, 8200 - 350j)
    ]
    assert green == [True, False, False]
    boxed.project.removeMapLayer(holes)
    assert "no longer in the project" in dock.status_text


def test_magnetic_data_ask_for_the_main_field_and_take_gravity_as_well(boxed, tmp_path):
    controller, dock = boxed.controller, boxed.dock
    path = grid_of(
        tmp_path / "tmi.tif", lambda p: 90 / (1 + ((p.real + 1500) / 300) ** 2), cell=50.0
    )
    boxed.form.layers["RASTER"].setLayer(boxed.project.addMapLayer(QgsRasterLayer(path, "TMI")))
    boxed.form.widget_for("FIELD_TYPE").setCurrentIndex(1)
    settle(controller)
    assert "Year of the survey" in dock.model_plot.hint
    boxed.form.widget_for("SURVEY_DATE").setValue(2000)
    settle(controller)
    assert "no property" in dock.status_text
    gestures.with_dialog(
        dock, dock.model_actions.data.trigger, {"Gravity for a joint fit": boxed.raster}
    )
    settle(controller)
    assert [curves.readings.field.unit for curves in model(boxed).curves] == ["nT", "mGal"]
    assert len(dock.model_plot.panels.curves) == 2


def test_the_exports_show_the_model(boxed, tmp_path):
    dock = boxed.dock
    click_model(boxed.controller, 3000 - 250j)
    type_in_table(boxed.controller, "name", "=Ore")
    names = {
        "figure": "a.svg",
        "profile": "p.csv",
        "drawing": "a.dxf",
        "bodies": "b.csv",
        "model": "m.txt",
    }
    for kind, name in names.items():
        gestures.with_file(dock, tmp_path / name, getattr(dock, f"export_{kind}").trigger)
        gestures.wait_until(lambda: not boxed.controller.exports.worker.busy)
    assert "100 kg/m³" in (tmp_path / "a.svg").read_text("utf-8")
    (outline,) = [
        row
        for row in rows(f"{tmp_path / 'a.dxf'}|geometrytype=LineString")
        if row["Layer"] == "MODEL"
    ]
    assert outline["geometry"].length() == pytest.approx(2200)
    corners, curves = (
        list(csv.DictReader((tmp_path / n).read_text("utf-8-sig").splitlines()))
        for n in ("b.csv", "p.csv")
    )
    assert [complex(float(r["distance_m"]), float(r["elevation_m"])) for r in corners] == list(BOX)
    assert corners[0]["name"] == "'=Ore"
    assert [float(row["calculated_mGal"]) for row in curves] == pytest.approx(
        model(boxed).curves[0].calculated
    )
    assert read_talwani(tmp_path / "m.txt") == list(model(boxed).bodies)


@pytest.mark.parametrize(
    "damage", [{"bodies": [{}]}, {"options": {"regional": 9}}, {"anchor": [1]}, {"errors": 3}]
)
def test_a_damaged_model_in_a_project_is_reported(boxed, damage):
    stored = json.loads(boxed.project.readEntry("plumbline", "line")[0])
    stored["model"] |= damage
    boxed.project.writeEntry("plumbline", "line", json.dumps(stored))
    boxed.controller._load()
    assert "cannot be read" in boxed.messages
