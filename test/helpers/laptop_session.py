"""A second hour on a small screen. `test_desktop` runs it inside the desktop QGIS."""

from pathlib import Path

import processing
from qgis import utils
from qgis.core import QgsProject
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QDockWidget

from helpers.desktop_session import click_plugin_button
from helpers.gestures import click_source, draw, keep, settle, wait_until
from helpers.support import Log, on_map, rows


def layer_name(value):
    layers = QgsProject.instance().mapLayers().values()
    return next(layer.name() for layer in layers if value in (layer.id(), layer.source()))


def session(iface, raster):
    window, canvas, seen = iface.mainWindow(), iface.mapCanvas(), {}
    project, folder = QgsProject.instance(), Path.cwd()
    window.findChild(QDockWidget, "ProcessingToolbox").show()
    layer = iface.addRasterLayer(raster, "Bouguer")
    wait_until(lambda: canvas.layers() and canvas.mapSettings().destinationCrs().isValid())
    click_plugin_button(window)
    controller = utils.plugins["plumbline"].controller
    dock = controller.dock
    QTest.qWait(200)
    canvas.setExtent(layer.extent())
    dock.form.widget_for("HEIGHT").setValue(30)
    draw(canvas, complex(on_map(-4500)), complex(on_map(4500)))
    settle(controller)
    click_source(dock.plot, controller.result.view.accepted_marks[0])
    keep(dock, folder / "sections.gpkg")
    settle(controller)
    window.grab().save(str(folder / "laptop.png"))
    buttons = [dock.toolbar.widgetForAction(a) for a in dock.toolbar.actions() if a.text()]
    seen["section width"] = dock.plot.panels.depths.bbox.width / dock.plot.ratio
    seen["keys"] = [text.get_text() for text in dock.plot.figure.legends[0].get_texts()]
    seen["tabs fit"] = dock.tabs.tabBar().sizeHint().width() <= dock.tabs.width()
    seen["buttons"] = [button.text() for button in buttons if button.isVisible()]

    dialog = processing.createAlgorithmDialog("plumbline:locate_sources")
    given = dialog.createProcessingParameters()
    seen["dialog"] = [given["HEIGHT"], *(layer_name(given[key]) for key in ("RASTER", "LINES"))]
    seen["dialog"].append(given["ID_FIELD"])
    dialog.close()
    log, given = Log(), {"RASTER": layer, "LINES": project.mapLayersByName("Plumbline lines")[0]}
    given |= {"INCLINATION": 60, "OUTPUT": "memory:"}
    processing.run("plumbline:locate_sources", given, feedback=log)
    seen["warnings"] = log.warnings

    given = {"RASTER": layer, "FIELD_TYPE": 1, "OUTPUT": str(folder / "cover.tif")}
    processing.runAndLoadResults("plumbline:depth_to_basement", given)
    QTest.qWait(200)
    layers = [node.layer() for node in project.layerTreeRoot().findLayers()]
    seen["order"] = [Path(layer.source()).name.split("=")[-1] for layer in layers]
    colours = layers[0].renderer().rootRule().children()[2].children()
    seen["source classes"] = [(rule.label(), rule.symbol().color().name()) for rule in colours]
    classes = layers[3].renderer().legendSymbologyItems()
    seen["raster classes"] = [(label, colour.name()) for label, colour in classes]

    project.write(str(folder / "day.qgz"))
    iface.newProject(False)
    utils.unloadPlugin("plumbline")
    utils.loadPlugin("plumbline")
    utils.startPlugin("plumbline")
    iface.addProject(str(folder / "day.qgz"))
    controller = utils.plugins["plumbline"].controller
    settle(controller)
    seen["reopened"] = controller.dock.isVisible() and controller.line.name
    seen["depths"] = [mark.attributes["depth"] for mark in controller.result.view.accepted_marks]
    seen["kept"] = [row["depth"] for row in rows(project.mapLayersByName("Plumbline sources")[0])]
    return seen
