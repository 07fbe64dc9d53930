"""Follows docs/tutorial.md by mouse and keyboard in the desktop QGIS, and takes its pictures.

Controls are found by the words that the tutorial uses, and what it promises is checked.
"""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis import utils
from qgis.core import QgsProject
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import (
    QAbstractButton,
    QAbstractSpinBox,
    QComboBox,
    QDockWidget,
    QLineEdit,
    QTreeView,
)
from screenshots import shoot

from helpers import controls, gestures
from helpers.controls import after_label, buttons, choose, click, press, type_into
from helpers.desktop_session import click_plugin_button
from helpers.gestures import settle, wait_until
from helpers.support import rows

_WEST, _EAST = 490_500 + 5_002_000j, 509_500 + 5_002_000j  # level with the round anomaly
_CONTACT = 3500 - 300j  # its upper corner, in the section
_DEPTHS = (300, 150, 400, 350)  # the tutorial's table, from west to east


def session(iface: Any, folder: str) -> None:
    make_survey(iface.mainWindow(), Path(folder))
    controller = describe_survey(iface.mainWindow())
    for step in (map_structures, draw_section, model, keep):
        step(iface, controller, Path(folder))


def make_survey(window: Any, folder: Path) -> None:
    def fill_in(dialog: Any) -> None:
        QTest.keyClicks(after_label(dialog, "Kind of data", QComboBox), "Total m")
        type_into(after_label(dialog, "Date of the survey", QLineEdit), "2020")
        type_into(after_label(dialog, "Synthetic anomaly", QLineEdit), str(folder / "practice.tif"))
        for box in buttons(dialog, "Open output file after running algorithm")[1:]:
            click(box)
        press(dialog, "Run")
        wait_until(QgsProject.instance().mapLayers)
        press(dialog, "Close")

    QTest.qWait(500)
    choose(window, "Processing", "Toolbox")
    toolbox = window.findChild(QDockWidget, "ProcessingToolbox")
    type_into(toolbox.findChild(QLineEdit), "synthetic")
    tree = toolbox.findChild(QTreeView)
    controls.answer_dialog(lambda: controls.double_click(tree, "Synthetic survey"), fill_in)
    for panel in (toolbox, window.findChild(QDockWidget, "Browser")):
        click(panel.findChild(QAbstractButton, "qt_dockwidget_closebutton"))
    controls.name_file(lambda: choose(window, "Project", "Save"), folder / "practice.qgz")


def describe_survey(window: Any) -> Any:
    click_plugin_button(window)
    controller = utils.plugins["plumbline"].controller
    QTest.qWait(300)
    choose(window, "View", "Zoom Full")
    form = controller.dock.form
    assert after_label(form, "Anomaly raster", QComboBox).currentText() == "practice"
    assert after_label(form, "Kind of data", QComboBox).currentText().startswith("Total magnetic")
    type_into(after_label(form, "Year of the survey", QAbstractSpinBox), "2020")
    return controller


def map_structures(iface: Any, controller: Any, folder: Path) -> None:
    choose(controller.dock, "Map", "Map the structures")
    settle(controller)
    traces, points = (rows(_layer(name)) for name in ("Structures", "Structure points"))
    assert len(traces) == 3
    assert sum(bool(trace["dip"]) for trace in traces) >= 2
    assert [point["body"] for point in points if not point["trace_id"]] == ["pod"]
    shoot(iface, controller, iface.mainWindow(), folder / "tutorial-map.png")


def draw_section(iface: Any, controller: Any, folder: Path) -> None:
    dock = controller.dock
    gestures.draw(iface.mapCanvas(), _WEST, _EAST)
    settle(controller)
    marks = controller.result.view.accepted_marks
    depths = [mark.attributes["depth"] for mark in marks]
    assert len(depths) == len(_DEPTHS), depths
    assert all(abs(found / true - 1) < 0.1 for found, true in zip(depths, _DEPTHS)), depths
    gestures.click_source(dock.plot, marks[1])
    assert dock.tabs.currentWidget() is dock.sources
    gestures.click_tab(dock, dock.evidence)
    shoot(iface, controller, dock, folder / "tutorial-section.png")


def model(iface: Any, controller: Any, folder: Path) -> None:
    def state() -> tuple[float, complex]:
        """The misfit, and the corner at the contact."""
        model = controller.modelling.view.model
        corners = [corner for body in model.bodies for corner in body.corners]
        return model.curves[0].misfit, min(corners, key=lambda corner: abs(corner - _CONTACT))

    dock = controller.dock
    press(dock, "Model")
    settle(controller)
    first, corner = state()
    gestures.drag_model(controller, corner, corner.real - 1000j)
    assert state()[0] > 3 * first, state()
    press(dock, "Fit")
    settle(controller)
    misfit, corner = state()
    assert misfit < 1.5 * first, misfit
    assert abs(corner - _CONTACT) < 100, corner
    dock.model_plot.hovered.emit(None)
    shoot(iface, controller, dock, folder / "tutorial-model.png")


def keep(iface: Any, controller: Any, folder: Path) -> None:
    dock, page = controller.dock, folder / "section.pdf"
    controls.name_file(lambda: press(dock, "Keep"), folder / "sections.gpkg")
    settle(controller)
    assert len(rows(_layer("Plumbline model"))) == len(_DEPTHS)
    controls.name_file(lambda: choose(dock, "Export", "Figure (PNG, PDF, SVG or HTML)…"), page)
    wait_until(page.exists)
    choose(iface.mainWindow(), "Project", "Save")
    assert not QgsProject.instance().isDirty()


def _layer(name: str) -> Any:
    [layer] = QgsProject.instance().mapLayersByName(name)
    return layer
