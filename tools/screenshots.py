"""The manual's pictures of real surveys in the desktop QGIS. `tools/pictures` runs it."""

from __future__ import annotations

import shutil
from pathlib import Path
from typing import Any

import processing
from qgis import utils
from qgis.core import QgsProject, QgsRectangle
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QDockWidget

from helpers import gestures
from helpers.support import layer_of

OSBORNE = "Osborne (Geoscience Australia, CC BY)"


def session(iface: Any, folder: str, surveys: str) -> None:
    window = iface.mainWindow()
    window.findChild(QDockWidget, "Browser").hide()
    window.resizeDocks([window.findChild(QDockWidget, "Layers")], [220], Qt.Orientation.Horizontal)
    utils.plugins["plumbline"].action.trigger()
    controller = utils.plugins["plumbline"].controller
    raster = str(Path(surveys) / "osborne" / "osborne_tfa_50m.tif")
    osborne(iface, controller, raster, Path(folder))
    survey_maps(iface, controller, Path(folder))
    weardale(iface, controller, Path(surveys) / "traverses" / "weardale.csv", Path(folder))


def shoot(iface: Any, controller: Any, widget: Any, path: Path) -> None:
    gestures.settle(controller)
    iface.messageBar().clearWidgets()
    QTest.qWait(700)
    gestures.wait_until(lambda: not iface.mapCanvas().isDrawing())
    gestures.settle(controller)
    widget.grab().save(str(path))


def load(iface: Any, path: str, name: str) -> Any:
    layer = iface.addRasterLayer(path, name)
    QgsProject.instance().setCrs(layer.crs())
    QgsProject.instance().layerTreeRoot().findLayer(layer).setExpanded(False)
    QTest.qWait(500)
    iface.mapCanvas().zoomToFullExtent()
    return layer


def osborne(iface: Any, controller: Any, raster: str, folder: Path) -> None:
    dock, canvas = controller.dock, iface.mapCanvas()
    # A copy, as QGIS writes statistics beside a raster.
    dock.form.layers["RASTER"].setLayer(load(iface, shutil.copy(raster, folder), OSBORNE))
    dock.form.widget_for("FIELD_TYPE").setCurrentIndex(1)
    dock.form.widget_for("HEIGHT").setValue(80)
    dock.form.widget_for("SURVEY_DATE").setValue(1990)
    canvas.setExtent(QgsRectangle(450_000, 7_554_000, 476_000, 7_559_800))
    gestures.press(dock.toolbar, dock.draw)
    gestures.draw(canvas, 454_400 + 7_555_200j, 457_800 + 7_558_600j)
    gestures.settle(controller)
    gestures.keep(dock, folder / "Osborne.gpkg")
    gestures.with_file(dock, folder / "osborne-section.png", dock.export_figure.trigger)
    gestures.wait_until(lambda: not controller.exports.worker.busy)


def survey_maps(iface: Any, controller: Any, folder: Path) -> None:
    """The traces and the depth surface of the ground around the mine, as the toolbox loads them."""
    project, raster = QgsProject.instance(), controller.dock.form.layer("RASTER")
    controller.dock.hide()
    project.removeMapLayers([name for name in project.mapLayers() if name != raster.id()])
    area = QgsRectangle(451_000, 7_553_500, 461_000, 7_560_000)
    given = {"RASTER": raster, "FIELD_TYPE": 1, "HEIGHT": 80, "SURVEY_DATE": "1990"}
    given["AREA"] = layer_of([area.asWktPolygon()], "EPSG:32754")
    made = processing.runAndLoadResults("plumbline:map_sources", {**given, "OUTPUT": "memory:"})
    sources = project.mapLayer(made["OUTPUT"])
    for algorithm, output in (("link_sources", "memory:"), ("depth_surface", "TEMPORARY_OUTPUT")):
        processing.runAndLoadResults(f"plumbline:{algorithm}", {"INPUT": sources, "OUTPUT": output})
    for node in project.layerTreeRoot().findLayers():
        node.setExpanded(node.layer().providerType() == "gdal" and node.layer() is not raster)
        node.setItemVisibilityChecked(node.layer() is not raster)
    iface.mapCanvas().setExtent(area.buffered(500))
    iface.mapCanvas().refresh()
    shoot(iface, controller, iface.mainWindow(), folder / "survey-maps.png")


def weardale(iface: Any, controller: Any, table: Path, folder: Path) -> None:
    """The modelling guide's example. The table has distances only, so its place is arbitrary."""
    dock = controller.dock
    iface.newProject(False)
    dock.show()
    given = {"INPUT": str(table), "VALUE_FIELD": "bouguer", "CRS": "EPSG:27700", "AZIMUTH": 180}
    given |= {"START": "393700,564600", "OUTPUT": "memory:"}
    made = processing.runAndLoadResults("plumbline:import_line_file", given)
    dock.form.layers["LINES"].setLayer(QgsProject.instance().mapLayer(made["OUTPUT"]))
    for action in (dock.next, dock.model, dock.model_actions.clear):
        action.trigger()
        gestures.settle(controller)
    dock.model_plot.restyle(levels=(-12_000, 1500))
    gestures.settle(controller)
    roof = (14_000 - 2000j, 21_789 - 800j, 30_000 - 2000j)
    gestures.draw_body(controller, *roof, 36_000 - 8000j, 8000 - 8000j)
    for key, text, column in ((2, "21789", 1), (2, "390", 2), ("density", "-130", 1)):
        gestures.type_in_table(controller, key, text, column)
    for key in (2, "density"):
        dock.body_panel.locked.emit(key, True)
    dock.model_actions.fit.trigger()
    dock.model_plot.hovered.emit(None)
    shoot(iface, controller, dock, folder / "weardale-model.png")
