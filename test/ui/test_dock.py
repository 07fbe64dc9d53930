"""The dock under a user's mouse, on a real canvas."""

import re
import shutil
import threading
from pathlib import Path

import numpy as np
import pytest
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsFeatureRenderer,
    QgsRasterLayer,
    QgsVectorFileWriter,
)
from qgis.PyQt.QtCore import QPoint, QPointF, Qt
from qgis.PyQt.QtGui import QColor, QPalette, QWheelEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QTextBrowser

from helpers.gestures import (
    LEFT,
    PLAIN,
    at_work,
    click_map,
    click_source,
    click_tab,
    drag,
    drag_on_map,
    draw,
    map_pixel,
    move,
    plot_pixel,
    press,
    settle,
    wait_until,
)
from helpers.support import grid_of, layer_of, line, on_map, rows, run
from plumbline.algorithms.field import GRAVITY
from plumbline.algorithms.models.forward import Cylinder
from plumbline.algorithms.runtime.cancelling import checkpoint
from plumbline.processing_provider.framework.methods import method_titles
from plumbline.ui.keeping.layers import collecting_layer
from plumbline.ui.worker import Worker

WEST, EAST = complex(on_map(-4500)), complex(on_map(4500))


def drawn(bench, *points):
    draw(bench.canvas, *(points or (WEST, EAST)))
    settle(bench.controller)


def assert_cylinders(view, at=(3000, 6000), depths=(200, 300)):
    found = [mark.attributes for mark in view.accepted_marks]
    assert [row["distance"] for row in found] == pytest.approx(at, abs=40)
    assert [row["depth"] for row in found] == pytest.approx(depths, rel=0.05)


def add_lines(bench, names=("first", "second", "third")):
    shapes = [line(on_map(np.array([-4500 + 500 * n, 4500]) + 800j * (n - 1))) for n in range(3)]
    layer = bench.project.addMapLayer(layer_of(shapes, names=names))
    bench.canvas.setLayers([layer, bench.raster])
    return layer


def collected(bench, role="sources"):
    return rows(collecting_layer(bench.project, role))


def test_backspace_takes_back_a_vertex_and_escape_the_whole_line(bench):
    click_map(bench.canvas, WEST + 900j)
    click_map(bench.canvas, EAST + 900j)
    QTest.keyClick(bench.canvas, Qt.Key.Key_Escape)
    click_map(bench.canvas, WEST)
    click_map(bench.canvas, WEST - 900j)
    QTest.keyClick(bench.canvas, Qt.Key.Key_Backspace)
    assert bench.controller.line is None
    drawn(bench, EAST)
    assert bench.controller.line.geometry.constGet().numPoints() == 2
    assert_cylinders(bench.view)


def test_the_section_follows_a_dragged_vertex_and_a_dragged_line(bench):
    drawn(bench)
    drag_on_map(bench.canvas, WEST, WEST + 1000)
    settle(bench.controller)
    assert_cylinders(bench.view, at=(2000, 5000))
    middle = complex(on_map(0))
    drag_on_map(bench.canvas, middle, middle - 500 + 700j)
    settle(bench.controller)
    assert_cylinders(bench.view, at=(2500, 5500))

    drag_on_map(bench.canvas, middle + 700j, middle - 800, release=False)
    QTest.keyClick(bench.canvas, Qt.Key.Key_Escape)
    QTest.mouseRelease(bench.canvas.viewport(), LEFT, PLAIN, map_pixel(bench.canvas, middle))
    settle(bench.controller)
    assert_cylinders(bench.view, at=(2500, 5500))


def test_picking_and_stepping_never_change_the_line_layer(bench):
    layer = add_lines(bench)
    before = [row["geometry"].asWkt() for row in rows(layer)]
    press(bench.dock.toolbar, bench.dock.pick)
    click_map(bench.canvas, complex(on_map(0)))
    assert bench.controller.line.name == "2"
    bench.form.id_field.setField("name")
    names = []
    for action in (bench.dock.next, bench.dock.next, bench.dock.previous):
        press(bench.dock.toolbar, action)
        names.append(bench.controller.line.name)
    assert names == ["third", "first", "third"]
    settle(bench.controller)
    assert_cylinders(bench.view, at=(2000, 5000))

    press(bench.dock.toolbar, bench.dock.draw)
    drag_on_map(bench.canvas, complex(on_map(800j)), complex(on_map(400j)))
    assert bench.controller.line.name == "Profile 1"
    assert [row["geometry"].asWkt() for row in rows(layer)] == before


def test_a_line_that_carries_its_data_needs_no_raster(bench):
    x = np.arange(-3000, 3001, 20.0)
    gravity = Cylinder(0, 250, 80, 500).anomaly(x, GRAVITY)
    layer = bench.project.addMapLayer(layer_of([line(on_map(x), m=gravity)]))
    bench.form.layers["RASTER"].setLayer(None)
    bench.form.layers["LINES"].setLayer(layer)
    press(bench.dock.toolbar, bench.dock.next)
    settle(bench.controller)
    assert_cylinders(bench.view, at=[3000], depths=[250])


@pytest.mark.parametrize("method", list(method_titles()))
def test_the_dock_and_the_toolbox_give_identical_sources(bench, tmp_path, method):
    path = grid_of(tmp_path / "dem.tif", lambda place: 300 + place.real / 200, cell=200.0)
    ground = bench.project.addMapLayer(QgsRasterLayer(path, "DEM"))
    bench.form.layers["DEM"].setLayer(ground)
    bench.form.method.setCurrentIndex(bench.form.method.findData(method))
    bench.form.widget_for("HEIGHT").setValue(25)
    drawn(bench, WEST, complex(on_map(100j)), EAST)
    for number in range(len(bench.view.marks)):
        bench.dock.sources.list.topLevelItem(number).setCheckState(0, Qt.CheckState.Checked)
    bench.keep()

    lines = collecting_layer(bench.project, "lines")
    given = {"RASTER": bench.raster, "DEM": ground, "HEIGHT": 25, "ID_FIELD": "line_id"}
    toolbox, dock = rows(run(method, LINES=lines, **given)["OUTPUT"]), collected(bench)
    for row in (*toolbox, *dock):
        row.pop("fid", None)
        row.pop("line_fid", None)
        row["geometry"] = row["geometry"].asWkt()
    assert dock == toolbox
    assert dock or method == "euler_contact"  # cylinders are no contacts


def test_clicking_a_source_shows_its_attributes_and_evidence(bench):
    drawn(bench)
    mark = bench.view.accepted_marks[1]
    click_source(bench.dock.plot, mark)
    click_tab(bench.dock, bench.dock.evidence)
    settle(bench.controller)
    assert "cylinder" in bench.dock.sources.details.toPlainText()
    assert bench.dock.evidence.mark is mark
    names = [axes.get_ylabel().split()[0] for axes in bench.dock.evidence.figure.axes]
    assert names == ["|W|/a²", "Phase", "H(a)"]
    QTest.mouseClick(bench.dock.plot, LEFT, PLAIN, plot_pixel(bench.dock.plot, 4500, -100))
    assert bench.dock.evidence.mark is None


def test_another_method_is_overlaid_and_the_ticks_are_kept(bench):
    drawn(bench)
    first = min(bench.view.accepted)
    bench.dock.sources.list.topLevelItem(first).setCheckState(0, Qt.CheckState.Unchecked)
    bench.dock.compare["scaling_law"].trigger()
    settle(bench.controller)
    assert_cylinders(bench.view, at=[6000], depths=[300])
    others = [m for m in bench.view.others[method_titles()["scaling_law"]] if m.source.trusted]
    assert [mark.source.depth for mark in others] == pytest.approx([200, 300], rel=0.15)
    for method in ("locate_sources", "scaling_law", "locate_sources"):  # on one spot
        click_source(bench.dock.plot, others[0])
        assert method in bench.dock.sources.details.toPlainText()


def test_a_method_that_refuses_the_data_is_left_out_of_the_comparison(bench):
    bench.form.widget_for("FIELD_TYPE").setCurrentIndex(1)
    bench.dock.compare["euler_contact"].trigger()
    drawn(bench)
    assert bench.view.marks
    assert f"{method_titles()['euler_contact']} is left out" in bench.dock.status_text


def test_the_cursor_and_the_marker_follow_each_other(bench):
    drawn(bench)
    plot, marker = bench.dock.plot, bench.controller.overlay.marker
    move(plot, plot_pixel(plot, 2000, -100))
    assert marker.isVisible()
    assert marker.center().x() == pytest.approx(on_map(-2500).real, abs=40)
    move(bench.canvas.viewport(), map_pixel(bench.canvas, complex(on_map(2500 + 50j))))
    assert plot.cursor_line.isVisible()
    assert plot.cursor_line.x() == pytest.approx(plot_pixel(plot, 7000, 0).x(), abs=4)
    move(bench.canvas.viewport(), map_pixel(bench.canvas, complex(on_map(1500j))))
    assert not plot.cursor_line.isVisible()
    assert not marker.isVisible()


def test_the_wheel_zooms_a_drag_pans_and_a_double_click_shows_all(bench):
    drawn(bench)
    plot = bench.dock.plot
    pixel, notch = QPointF(plot_pixel(plot, 3000, -100)), QPoint(0, 240)
    phase, free = Qt.ScrollPhase.NoScrollPhase, Qt.MouseButton.NoButton
    QApplication.sendEvent(
        plot, QWheelEvent(pixel, pixel, QPoint(), notch, free, PLAIN, phase, False)
    )
    settle(bench.controller)
    start, end = plot.panels.anomaly.get_xlim()
    assert 0 < start < 3000 < end < 8000
    drag(plot, plot_pixel(plot, 4000, -100), plot_pixel(plot, 3000, -100))
    settle(bench.controller)
    assert plot.panels.anomaly.get_xlim() == pytest.approx((start + 1000, end + 1000), abs=20)
    QTest.mouseDClick(plot, LEFT, PLAIN, plot_pixel(plot, 4500, -100))
    settle(bench.controller)
    assert plot.panels.anomaly.get_xlim() == bench.view.extent


def test_a_rejected_source_shows_in_the_residual_and_is_not_added(bench):
    def residual():
        return np.abs(bench.view.pieces[0].profile.values - bench.view.modelled[0]).max()

    drawn(bench)
    assert residual() < 0.02
    first = min(bench.view.accepted)
    bench.dock.sources.list.topLevelItem(first).setCheckState(0, Qt.CheckState.Unchecked)
    settle(bench.controller)
    assert residual() > 1  # its anomaly is 1.7 mGal
    observed = bench.view.pieces[0].profile.values
    assert bench.view.modelled_by_all[0] == pytest.approx(observed, abs=0.02)
    bench.keep()
    assert [row["depth"] for row in collected(bench)] == pytest.approx([300], rel=0.05)


def test_the_legend_grows_with_the_layer(bench):
    def first_limit():
        renderer = collecting_layer(bench.project, "sources").renderer()
        labels = " ".join(item.label() for item in renderer.legendSymbolItems())
        return float(re.search(r"Under (\d+) m", labels)[1])

    drawn(bench)
    shallow = bench.dock.sources.list.topLevelItem(min(bench.view.accepted))
    for state, expected in ((Qt.CheckState.Unchecked, 300), (Qt.CheckState.Checked, 200)):
        shallow.setCheckState(0, state)
        bench.keep()
        assert first_limit() == pytest.approx(expected, rel=0.11)


def test_the_report_draws_the_docks_layers(bench, tmp_path):
    drawn(bench)
    bench.keep()
    layers = {role.upper(): collecting_layer(bench.project, role) for role in ("lines", "sources")}
    path = tmp_path / "a.svg"
    run("section_report", RASTER=bench.raster, ID_FIELD="line_id", OUTPUT=str(path), **layers)
    depths = re.findall(r">(?:\w+, )?centre (\d+) ± ", path.read_text(encoding="utf-8"))
    assert sorted(map(int, depths)) == pytest.approx([200, 300], rel=0.05)


def test_further_lines_append_in_the_layers_crs_and_none_is_added_twice(bench):
    drawn(bench)
    bench.keep()
    bench.keep()
    collecting_layer(bench.project, "sources").setName("Renamed")
    degrees = QgsCoordinateReferenceSystem("EPSG:4326")
    to_degrees = QgsCoordinateTransform(bench.raster.crs(), degrees, bench.project)
    bench.canvas.setDestinationCrs(degrees)
    ends = (to_degrees.transform(end.real, end.imag + 1000) for end in (WEST, EAST))
    drawn(bench, *(complex(end.x(), end.y()) for end in ends))
    bench.keep()

    assert len(bench.project.mapLayers()) == 4
    assert [row["line_id"] for row in collected(bench, "lines")] == ["Profile 1", "Profile 2"]
    expected = on_map([-1500, 1500, -1500 + 1000j, 1500 + 1000j])
    places = [complex(row["x"], row["y"]) for row in collected(bench)]
    assert places == pytest.approx(list(expected), abs=40)
    assert [row["geometry"].constGet().x() for row in collected(bench)] == np.real(places).tolist()


def test_a_different_line_of_the_same_name_replaces_nothing(bench):
    bench.form.layers["LINES"].setLayer(add_lines(bench, names=["twin"] * 3))
    bench.form.id_field.setField("name")
    for _ in range(2):
        press(bench.dock.toolbar, bench.dock.next)
        settle(bench.controller)
        bench.keep()
    assert [row["line_id"] for row in collected(bench)] == ["twin"] * 2 + ["twin (2)"] * 2


def test_adding_keeps_the_users_file_style_and_edits(bench, tmp_path):
    drawn(bench)
    bench.keep()
    layer = collecting_layer(bench.project, "sources")
    path = str(tmp_path / "kept.gpkg")
    QgsVectorFileWriter.writeAsVectorFormatV3(
        layer, path, bench.project.transformContext(), QgsVectorFileWriter.SaveVectorOptions()
    )
    layer.setDataSource(path, "Kept", "ogr")  # as “Make Permanent” does
    layer.setRenderer(QgsFeatureRenderer.defaultRenderer(layer.geometryType()))
    for north, editing in ((800j, False), (-800j, True)):
        assert not editing or layer.startEditing()
        drawn(bench, WEST + north, EAST + north)
        bench.keep()
        assert layer.isEditable() == editing
    assert [row["depth"] for row in rows(layer)] == pytest.approx([200, 300] * 3, rel=0.05)
    assert len(rows(path)) == 2  # the layer has moved back to the file of its lines
    assert layer.renderer().type() == "singleSymbol"
    layer.rollBack()


def test_a_bad_line_is_explained_as_text_and_leaves_no_stale_section(bench):
    drawn(bench)
    bench.dock.name.setText("<b>x</b> $y$")
    QTest.keyClick(bench.dock.name, Qt.Key.Key_Return)
    drag_on_map(bench.canvas, complex(on_map(0)), complex(on_map(2400j)))
    settle(bench.controller)
    shown = bench.bar.currentItem().findChild(QTextBrowser).toPlainText()
    assert "Line “<b>x</b> $y$” has no section, as it lies off the raster" in shown
    assert bench.dock.plot.view is None
    assert not bench.dock.keep.isEnabled()
    drawn(bench)
    assert not bench.messages


def test_a_newer_request_cancels_the_older_while_events_still_run(plugin):
    started, stopped, results = threading.Event(), threading.Event(), []

    def endless():
        started.set()
        try:
            while not stopped.wait(0.005):
                checkpoint()
        finally:
            stopped.set()

    worker = Worker("Test", results.append, lambda: None)
    worker.start(endless, results.append)
    wait_until(started.is_set)
    worker.start(threading.current_thread, results.append)
    wait_until(lambda: stopped.is_set() and not worker.busy)
    assert len(results) == 1
    assert results[0] is not threading.main_thread()

    worker.start(lambda: 1 / 0, results.append)
    wait_until(lambda: not worker.busy)
    assert "ZeroDivisionError" in results[1]


def test_only_the_newest_line_is_shown(bench):
    draw(bench.canvas, WEST + 900j, EAST + 900j)
    wait_until(lambda: at_work() or bench.controller.result)
    drawn(bench, WEST + 1000, EAST)
    wait_until(lambda: not at_work())
    assert_cylinders(bench.view, at=(2000, 5000))


def test_removing_the_raster_at_work_chooses_no_other(bench, cylinders):
    for name in ("A", "Z"):
        bench.project.addMapLayer(QgsRasterLayer(cylinders, name))
    draw(bench.canvas, WEST, EAST)
    wait_until(lambda: at_work() or bench.controller.result)
    bench.project.removeMapLayer(bench.raster)
    wait_until(lambda: not at_work())
    settle(bench.controller)
    assert bench.form.layer("RASTER") is None
    assert bench.dock.plot.view is None
    assert not bench.controller.overlay.parts
    drawn(bench)
    assert "Choose the anomaly raster" in bench.messages


def test_a_removed_rasters_file_is_let_go(bench, cylinders, tmp_path):
    def is_open():
        return any(link.resolve() == path for link in Path("/proc/self/fd").iterdir())

    path = Path(shutil.copy(cylinders, tmp_path)).resolve()
    raster = bench.project.addMapLayer(QgsRasterLayer(str(path), "Copy"))
    bench.form.layers["RASTER"].setLayer(raster)
    drawn(bench)
    click_source(bench.dock.plot, bench.view.marks[0])
    assert is_open()
    bench.project.removeMapLayer(raster)
    assert not is_open()


def test_removing_other_layers_in_use(bench, tmp_path):
    path = grid_of(tmp_path / "dem.tif", lambda place: 300 + 0 * place.real, cell=200.0)
    ground, lines = bench.project.addMapLayer(QgsRasterLayer(path, "DEM")), add_lines(bench)
    bench.form.layers["DEM"].setLayer(ground)
    bench.form.layers["LINES"].setLayer(lines)
    press(bench.dock.toolbar, bench.dock.next)
    settle(bench.controller)
    assert bench.view.accepted_marks[0].elevation == pytest.approx(100, abs=10)
    bench.project.removeMapLayer(ground)
    settle(bench.controller)
    assert bench.view.accepted_marks[0].elevation == pytest.approx(-200, abs=10)
    bench.project.removeMapLayer(lines)
    assert bench.controller.line is None


@pytest.mark.parametrize("way", ["close", "hide"])
def test_closing_the_dock_clears_the_map_until_it_is_opened_again(bench, way):
    drawn(bench)
    getattr(bench.dock, way)()
    assert bench.canvas.mapTool() is None
    assert not bench.controller.overlay.parts
    bench.dock.show()
    assert bench.controller.overlay.parts


def test_the_figure_turns_dark_with_the_theme(bench):
    drawn(bench)
    light = bench.dock.plot.figure.get_facecolor()[0]
    palette = bench.window.palette()
    palette.setColor(QPalette.ColorRole.Window, QColor("#303030"))
    bench.window.setPalette(palette)
    wait_until(lambda: bench.dock.plot.figure.get_facecolor()[0] != light)
    assert bench.dock.plot.figure.get_facecolor()[0] < 0.3 < light
