"""Finds menus, buttons and boxes by the words on the screen, and works them as a user does."""

from qgis.PyQt.QtCore import QPoint, Qt, QTimer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import (
    QAbstractButton,
    QApplication,
    QDialog,
    QLabel,
    QLineEdit,
    QMainWindow,
    QScrollArea,
)

from helpers.gestures import LEFT, PLAIN, move, wait_until


def buttons(parent, text):
    """From the top down."""
    found = [each for each in _shown(parent, QAbstractButton) if _words(each) == text]
    return sorted(found, key=_top)


def press(parent, text):
    [button] = buttons(parent, text)
    click(button)


def click(button):
    # At its left end, as a tick box does not respond beyond its text.
    QTest.mouseClick(_reveal(button), LEFT, PLAIN, QPoint(6, button.height() // 2))


def after_label(parent, text, kind):
    """The first widget of a `kind` beside a label or below it."""
    label = next(each for each in _shown(parent, QLabel) if each.text().startswith(text))
    return min(
        (w for w in _shown(parent, kind) if _top(w) + w.height() / 2 > _top(label)), key=_top
    )


def type_into(widget, text):
    QApplication.setActiveWindow(widget.window())  # the virtual screen has no window manager
    _reveal(widget).setFocus()
    QTest.keyClick(widget, Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
    QTest.keyClicks(widget, text)
    QTest.qWait(200)


def double_click(tree, text):
    items, flags = tree.model(), Qt.MatchFlag.MatchRecursive
    [index] = items.match(items.index(0, 0), Qt.ItemDataRole.DisplayRole, text, 1, flags)
    for gesture in (QTest.mouseClick, QTest.mouseDClick):
        gesture(tree.viewport(), LEFT, PLAIN, tree.visualRect(index).center())


def choose(parent, menu, entry):
    """From the main window's menu bar, or from a button's menu."""

    def open_menu():
        if isinstance(parent, QMainWindow):
            _click_entry(parent.menuBar(), menu)
        else:
            press(parent, menu)

    _answer(open_menu, QApplication.activePopupWidget, lambda opened: _click_entry(opened, entry))


def answer_dialog(gesture, answer):
    def dialog():
        windows = QApplication.topLevelWidgets()
        return next((w for w in windows if isinstance(w, QDialog) and w.isVisible()), None)

    _answer(gesture, dialog, answer)


def name_file(gesture, path):
    def answer(dialog):
        name = dialog.findChild(QLineEdit, "fileNameEdit")
        name.setText(str(path))
        QTest.keyClick(name, Qt.Key.Key_Return)

    answer_dialog(gesture, answer)


def _answer(gesture, opened, answer):
    """On a timer, as the gesture may not return until the window that it opens is closed."""
    timer, done = QTimer(), []

    def look():
        if (window := opened()) is not None:
            timer.stop()
            try:
                answer(window)
            except BaseException:
                window.close()
                raise
            finally:
                done.append(True)

    timer.timeout.connect(look)
    timer.start(50)
    gesture()
    wait_until(lambda: done)


def _click_entry(menu, text):
    middle = menu.actionGeometry(next(a for a in menu.actions() if _words(a) == text)).center()
    move(menu, middle)
    QTest.mouseClick(menu, LEFT, PLAIN, middle)


def _reveal(widget):
    parent = widget
    while (parent := parent.parentWidget()) is not None:
        if isinstance(parent, QScrollArea):
            parent.ensureWidgetVisible(widget)
    assert not widget.visibleRegion().isEmpty(), f"{widget} cannot be seen"
    return widget


def _shown(parent, kind):
    return [each for each in parent.findChildren(kind) if each.isVisible()]


def _words(control):
    return control.text().replace("&", "")


def _top(widget):
    return widget.mapToGlobal(QPoint()).y()
