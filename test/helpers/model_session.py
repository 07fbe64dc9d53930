"""Modelling by mouse on a laptop's screen. `test_model_mode` runs it inside the desktop QGIS."""

from pathlib import Path

from qgis import utils
from qgis.core import QgsProject
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QDockWidget

from helpers import gestures
from helpers.desktop_session import click_plugin_button
from helpers.gestures import LEFT, PLAIN, click_model, drag_model, model_pixel, press, settle
from helpers.support import on_map, rows


def session(iface, raster):
    canvas, seen = iface.mapCanvas(), {}
    iface.mainWindow().findChild(QDockWidget, "ProcessingToolbox").show()
    layer = iface.addRasterLayer(raster, "Bouguer")
    gestures.wait_until(lambda: canvas.layers() and canvas.mapSettings().destinationCrs().isValid())
    click_plugin_button(iface.mainWindow())
    controller = utils.plugins["plumbline"].controller
    dock, plot = controller.dock, controller.dock.model_plot
    QTest.qWait(200)
    canvas.setExtent(layer.extent())
    gestures.draw(canvas, complex(on_map(-4500)), complex(on_map(4500)))
    settle(controller)

    def do(action):
        press(dock.toolbar, action)
        settle(controller)

    def bodies():
        return controller.modelling.view.model.bodies

    def misfit():
        return next(text.get_text() for text in plot.panels.anomaly.texts if text.get_gid())

    do(dock.model)
    buttons = [dock.toolbar.widgetForAction(a) for a in dock.toolbar.actions() if a.isVisible()]
    seen["hidden buttons"] = [b.text() for b in buttons if not b.isVisible()]
    seen["started"] = [body.points.real.mean() for body in bodies()]
    dock.model_actions.clear.trigger()
    settle(controller)
    plot.restyle(levels=(-700, 50))
    gestures.draw_body(controller, 2700 - 100j, 3300 - 100j, 3300 - 300j, 2700 - 300j)
    before = misfit()
    drag_model(controller, 3000 - 200j, 4500 - 300j, release=False)
    seen["follows"] = [misfit() != before, bodies()[0].points.real.mean()]
    QTest.mouseRelease(plot, LEFT, PLAIN, model_pixel(dock, 4500 - 300j))
    settle(controller)
    seen["dragged"] = bodies()[0].points.real.mean()
    do(dock.undo)
    seen["undone"] = bodies()[0].points.real.mean()
    QTest.mouseDClick(plot, LEFT, PLAIN, model_pixel(dock, 3000 - 300j))
    settle(controller)
    seen["corners"] = [len(bodies()[0].corners)]
    gestures.choose_in_menu(controller, bodies()[0].corners[3], "Remove this corner")
    seen["corners"].append(len(bodies()[0].corners))
    gestures.draw_body(controller, 5700 - 200j, 6300 - 200j, 6000 - 500j)
    gestures.draw_body(controller, 7500 - 200j, 8300 - 200j, 8000 - 500j)
    click_model(controller, 7950 - 300j)
    QTest.keyClick(plot, Qt.Key.Key_Delete)
    settle(controller)
    do(dock.model_actions.fit)
    model = controller.modelling.view.model
    seen["fitted"] = [len(model.bodies), model.curves[0].misfit]
    gestures.keep(dock, Path.cwd() / "sections.gpkg")
    settle(controller)
    project = QgsProject.instance()
    project.write(str(Path.cwd() / "day.qgz"))
    iface.newProject(False)
    iface.addProject(str(Path.cwd() / "day.qgz"))
    settle(controller)
    again = controller.modelling.view.model
    seen["reopened"] = dock.model.isChecked() and (again.bodies, again.errors) == (
        model.bodies,
        model.errors,
    )
    seen["kept"] = [row["name"] for row in rows(project.mapLayersByName("Plumbline model")[0])]
    return seen
