"""A user's mouse and keys, on the map and on the dock. Map points are `x + i y`."""

import threading
import time

from qgis.core import QgsPointXY
from qgis.PyQt.QtCore import QEvent, QPoint, QPointF, Qt, QTimer
from qgis.PyQt.QtGui import QMouseEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QDialog, QFileDialog, QLineEdit, QMenu, QWidget

LEFT, RIGHT, NO_BUTTON = (
    Qt.MouseButton.LeftButton,
    Qt.MouseButton.RightButton,
    Qt.MouseButton.NoButton,
)
PLAIN = Qt.KeyboardModifier.NoModifier
PATIENCE = 90  # seconds; only so that a fault cannot hang the run


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        QApplication.processEvents()
        time.sleep(0.005)  # lets the background task have the interpreter


def at_work():
    """Whether a thread of the dock's is running."""
    return any(thread.name.startswith("Plumbline") for thread in threading.enumerate())


def settle(controller):
    """Wait until the section is made and drawn."""
    wait_until(lambda: not controller.busy)
    QApplication.processEvents()
    for plot in (controller.dock.plot, controller.dock.evidence, controller.dock.model_plot):
        wait_until(lambda plot=plot: not plot.outdated)


def move(widget, pixel, held=NO_BUTTON):
    # QTest's own mouseMove only moves the system's pointer, and loses the buttons that are held.
    place, on_screen = QPointF(pixel), QPointF(widget.mapToGlobal(pixel))
    event = QMouseEvent(QEvent.Type.MouseMove, place, on_screen, NO_BUTTON, held, PLAIN)
    QApplication.sendEvent(widget, event)


def map_pixel(canvas, point):
    pixel = canvas.getCoordinateTransform().transform(QgsPointXY(point.real, point.imag))
    return QPoint(round(pixel.x()), round(pixel.y()))


def click_map(canvas, point, button=LEFT):
    move(canvas.viewport(), map_pixel(canvas, point))
    QTest.mouseClick(canvas.viewport(), button, PLAIN, map_pixel(canvas, point))


def draw(canvas, *points):
    for point in points:
        click_map(canvas, point)
    click_map(canvas, points[-1], RIGHT)


def drag(widget, start, end, *, release=True):
    """From pixel to pixel."""
    QTest.mousePress(widget, LEFT, PLAIN, start)
    for pixel in ((start + end) / 2, end):
        move(widget, pixel, LEFT)
    if release:
        QTest.mouseRelease(widget, LEFT, PLAIN, end)


def drag_on_map(canvas, start, end, **options):
    drag(canvas.viewport(), map_pixel(canvas, start), map_pixel(canvas, end), **options)


def plot_pixel(plot, distance, elevation):
    x, y = plot.panels.depths.transData.transform((distance, elevation))
    ratio = plot.ratio
    return QPoint(round(x / ratio), round((plot.figure.bbox.height - y) / ratio))


def click_source(plot, mark):
    QTest.mouseClick(plot, LEFT, PLAIN, plot_pixel(plot, mark.source.distance, mark.elevation))


def click_tab(dock, page):
    bar = dock.tabs.tabBar()
    QTest.mouseClick(bar, LEFT, PLAIN, bar.tabRect(dock.tabs.indexOf(page)).center())


def with_file(dock, path, gesture):
    """Make a gesture, and answer any file dialog that it opens. Returns whether one did."""
    asked = []

    def answer():
        for dialog in [d for d in dock.findChildren(QFileDialog) if d.isVisible()]:
            asked.append(dialog)
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
            dialog.accept() if path else dialog.reject()

    timer = QTimer()
    timer.timeout.connect(answer)
    timer.start(0)
    gesture()
    timer.stop()
    return bool(asked)


def keep(dock, path):
    return with_file(dock, path, lambda: press(dock.toolbar, dock.keep))


def press(toolbar, action):
    QTest.mouseClick(toolbar.widgetForAction(action), LEFT)


def model_pixel(dock, point):
    """Of distance + i elevation, in Model mode."""
    return plot_pixel(dock.model_plot, point.real, point.imag)


def click_model(controller, point, button=LEFT):
    plot, pixel = controller.dock.model_plot, model_pixel(controller.dock, point)
    move(plot, pixel)
    QTest.mouseClick(plot, button, PLAIN, pixel)
    settle(controller)


def drag_model(controller, start, end, **options):
    dock = controller.dock
    drag(dock.model_plot, model_pixel(dock, start), model_pixel(dock, end), **options)
    settle(controller)


def draw_body(controller, *points):
    press(controller.dock.toolbar, controller.dock.model_actions.draw)
    for point in points:
        click_model(controller, point)
    click_model(controller, points[-1], RIGHT)


def choose_in_menu(controller, point, text):
    """Right-click the model there, and click the entry that starts with `text`."""

    def choose():
        menu = controller.dock.model_plot.findChildren(QMenu)[-1]
        entry = next((own for own in menu.actions() if own.text().startswith(text)), None)
        if entry is None:
            menu.close()
        move(menu, menu.actionGeometry(entry).center())
        QTest.mouseClick(menu, LEFT, PLAIN, menu.actionGeometry(entry).center())

    QTimer.singleShot(0, choose)
    click_model(controller, point, RIGHT)


def type_in_table(controller, key, text, column=1):
    panel = controller.dock.body_panel
    panel.table.editItem(panel.table.item(panel.keys.index(key), column))
    editor = panel.table.findChildren(QLineEdit)[-1]
    editor.setText(text)
    QTest.keyClick(editor, Qt.Key.Key_Return)
    QApplication.processEvents()
    settle(controller)


def with_dialog(dock, gesture, answers):
    """Make a gesture, and fill in the form that it opens. `answers` go by the widgets' labels."""

    def answer():
        for dialog in dock.findChildren(QDialog):
            if dialog.isVisible() and not isinstance(dialog, QFileDialog):
                widgets = {own.accessibleName(): own for own in dialog.findChildren(QWidget)}
                for label, value in answers.items():
                    setters = ("setLayer", "setValue", "setCurrentIndex")
                    getattr(widgets[label], next(s for s in setters if hasattr(widgets[label], s)))(
                        value
                    )
                dialog.accept()

    timer = QTimer()
    timer.timeout.connect(answer)
    timer.start(0)
    gesture()
    timer.stop()
