"""A user's first visit. `test_desktop` runs it inside the desktop QGIS."""

import gc
import sys
from contextlib import contextmanager
from pathlib import Path

from qgis import utils
from qgis.core import QgsApplication, QgsProject
from qgis.gui import QgsMapTool
from qgis.PyQt.QtCore import QEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAction, QApplication, QDockWidget, QToolButton

from helpers.gestures import LEFT, at_work, click_source, click_tab, draw, keep, settle, wait_until
from helpers.support import on_map, rows


def session(iface, raster):
    window, canvas, seen = iface.mainWindow(), iface.mapCanvas(), {}
    with without("matplotlib"):
        click_plugin_button(window)
    seen["without matplotlib"] = messages(iface)

    layer = iface.addRasterLayer(raster, "Bouguer")
    wait_until(lambda: canvas.layers() and canvas.mapSettings().destinationCrs().isValid())
    seen["before"] = traces(iface)
    click_plugin_button(window)
    controller = utils.plugins["plumbline"].controller
    dock = controller.dock
    QTest.qWait(100)
    canvas.setExtent(layer.extent())
    draw(canvas, complex(on_map(-4500)), complex(on_map(4500)))
    settle(controller)
    click_source(dock.plot, controller.result.view.accepted_marks[0])
    click_tab(dock, dock.evidence)
    settle(controller)
    seen["evidence"] = len(dock.evidence.figure.axes)
    keep(dock, Path.cwd() / "sections.gpkg")
    seen["sources"] = rows(QgsProject.instance().mapLayersByName("Plumbline sources")[0])
    seen["in use"] = traces(iface)

    draw(canvas, complex(on_map(-4500 - 900j)), complex(on_map(4500 - 900j)))
    wait_until(lambda: at_work() or controller.result)
    seen["unloaded"] = utils.unloadPlugin("plumbline")
    wait_until(lambda: not at_work())
    seen["after"] = traces(iface)
    seen["provider"] = QgsApplication.processingRegistry().providerById("plumbline") is not None
    QgsProject.instance().clear()  # the dock must no longer be listening

    with without("scipy"):
        seen["loads without scipy"] = utils.loadPlugin("plumbline") and utils.startPlugin(
            "plumbline"
        )
        click_plugin_button(window)
    seen["without scipy"] = messages(iface)
    return seen


@contextmanager
def without(package):
    """As if `package` were not installed."""
    hidden = {name: module for name, module in sys.modules.items() if name.split(".")[0] == package}
    sys.modules.update(dict.fromkeys([package, *hidden]))
    try:
        yield
    finally:
        del sys.modules[package]
        sys.modules.update(hidden)


def click_plugin_button(window):
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)  # an unloaded plugin's button
    action = window.findChild(QAction, "PlumblineProfileAction")
    buttons = window.findChildren(QToolButton)
    QTest.mouseClick(next(b for b in buttons if b.defaultAction() is action), LEFT)


def messages(iface):
    texts = " ".join(item.text() for item in iface.messageBar().items())
    iface.messageBar().clearWidgets()
    return texts


def traces(iface):
    """What a plugin might leave behind."""
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()
    window, canvas = iface.mainWindow(), iface.mapCanvas()
    return {
        "docks": sum("Plumbline" in d.windowTitle() for d in window.findChildren(QDockWidget)),
        "map items": len(canvas.scene().items()),
        "map tools": sum(
            "plumbline" in type(t).__module__ for t in canvas.findChildren(QgsMapTool)
        ),
        "buttons": len(window.findChildren(QAction, "PlumblineProfileAction")),
        "menus": sum("Plumbline" in action.text() for action in iface.rasterMenu().actions()),
    }
