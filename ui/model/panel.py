"""The table of one body: its measures, its rock and its corners, each with its error and lock."""

from __future__ import annotations

from typing import Any

from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QFont
from qgis.PyQt.QtWidgets import (
    QComboBox,
    QHeaderView,
    QTableWidget,
    QTableWidgetItem,
    QTextBrowser,
    QVBoxLayout,
    QWidget,
)

from ...algorithms.modelling.body import PROPERTIES, SHAPE
from ...processing_provider.figures.export.model_tables import HEADS, value_cell
from ...processing_provider.figures.model.view import ModelView
from ...processing_provider.modelling.wording import error_text

LABEL, VALUE, ERROR, LOCK = range(4)  # a corner has its distance and its depth in the middle two
NAME, _CORNERS = "name", "corners"  # the second heads their rows
_MAGNETIC = ("suscept", "remanence", "rem_incl", "rem_decl")
_HELP = {
    "top": "The depth of its shallowest corner below the ground.",
    "bottom": "The depth of its deepest corner below the ground.",
    "dip": "Such as 60, or 60 SW. It is the mean lean of the body, across its strike.",
    "width": "Its area over its height, across its strike.",
    "density": "The contrast with the host rock: negative if the body is lighter.",
    "suscept": "The contrast with the host rock.",
    "strike": "From true north. Empty is at a right angle to the line.",
    "strike_len": "Along its strike, half on each side of the line. Empty is endless.",
    SHAPE: "Lock it to fit only the rock.",
    _CORNERS: "The distance along the line, and the depth below the ground.",
}
_GESTURES = (
    "<b>Click</b> a body to see its numbers.<br><b>Drag</b> a corner, an edge or the body. With "
    "Shift it leaves its neighbours, and does not snap.<br><b>Double-click</b> an edge to add a "
    "corner.<br><b>Right-click</b> to lock, remove or copy.<br>The <b>wheel</b> zooms along the "
    "line, and with Ctrl in depth."
)
Key = Any  # NAME, SHAPE, one of HEADS, or a corner's number from 1


class BodyPanel(QWidget):
    chosen = pyqtSignal(object)  # a body's number
    typed = pyqtSignal(object, int, str)  # a Key, the column and the text
    locked = pyqtSignal(object, bool)

    def __init__(self) -> None:
        super().__init__()
        self.bodies = QComboBox()
        self.bodies.setAccessibleName("Body")
        self.bodies.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        table: Any = QTableWidget(0, 4)
        self.table = table
        self.table.setHorizontalHeaderLabels(["", "Value", "Error", "Lock"])
        self.table.horizontalHeaderItem(ERROR).setToolTip("One standard deviation, after a fit.")
        self.table.verticalHeader().hide()
        self.table.verticalHeader().setMinimumSectionSize(10)
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 3)
        self.table.setWordWrap(False)
        header, modes = self.table.horizontalHeader(), QHeaderView.ResizeMode
        header.setMinimumSectionSize(20)
        header.setFixedHeight(self.fontMetrics().height() + 4)
        for column, widest in ((VALUE, "−0000000"), (ERROR, "unresolved "), (LOCK, "Lock")):
            header.resizeSection(column, self.fontMetrics().horizontalAdvance(widest) + 6)
        header.setSectionResizeMode(LABEL, modes.Stretch)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 1, 0, 0)
        layout.setSpacing(1)
        layout.addWidget(self.bodies)
        layout.addWidget(self.table, 1)
        self._help = QTextBrowser()
        self._help.setHtml(_GESTURES)
        layout.addWidget(self._help, 1)
        self.table.hide()
        self.keys: list[Key] = []  # of the rows
        self.bodies.activated.connect(lambda row: self.chosen.emit(row - 1 if row else None))
        self.table.itemChanged.connect(self._changed)

    def show_body(self, view: ModelView | None, number: int | None) -> None:
        bodies = view.model.bodies if view else ()
        self.bodies.clear()
        self.bodies.addItem("Click a body, or choose one" if bodies else "No bodies yet")
        self.bodies.addItems([body.name for body in bodies])
        self.bodies.setCurrentIndex(0 if number is None else number + 1)
        rows = [] if view is None or number is None else _rows(view, number)
        self.keys = [row[0] for row in rows]
        fixed = bodies[number].fixed if rows and number is not None else frozenset()
        self.table.setVisible(bool(rows))
        self._help.setVisible(not rows)
        self.table.blockSignals(True)
        self.table.setRowCount(len(rows))
        bold = QFont(self.table.font())
        bold.setBold(True)
        for row, (key, *texts) in enumerate(rows):
            corner = isinstance(key, int)
            help = _HELP.get(_CORNERS if corner else key, "")
            for column, text in enumerate([*texts, ""]):
                if (item := self.table.item(row, column)) is None:
                    self.table.setItem(row, column, item := QTableWidgetItem())
                flags = Qt.ItemFlag.ItemIsEnabled
                item.setData(Qt.ItemDataRole.CheckStateRole, None)
                if (column == VALUE and key not in (SHAPE, _CORNERS)) or (
                    column == ERROR and corner
                ):
                    flags |= Qt.ItemFlag.ItemIsEditable | Qt.ItemFlag.ItemIsSelectable
                elif column == LOCK and (corner or key in (SHAPE, *PROPERTIES)):
                    flags |= Qt.ItemFlag.ItemIsUserCheckable
                    item.setCheckState(
                        Qt.CheckState.Checked if key in fixed else Qt.CheckState.Unchecked
                    )
                item.setFlags(flags)
                item.setText(text)
                item.setFont(bold if key == _CORNERS else self.table.font())
                item.setToolTip(f"{texts[0]}. {help}")
        self.table.blockSignals(False)

    def _changed(self, item: QTableWidgetItem) -> None:
        key = self.keys[item.row()]
        if item.column() == LOCK:
            self.locked.emit(key, item.checkState() == Qt.CheckState.Checked)
        else:
            self.typed.emit(key, item.column(), item.text())


def _rows(view: ModelView, number: int) -> list[tuple[Key, str, str, str]]:
    """What the data respond to comes first."""
    model, body = view.model, view.model.bodies[number]
    kinds = {curves.readings.field.magnetic for curves in model.curves}
    first = ["suscept"] * (True in kinds) + ["density"] * (False in kinds)
    names = [n for n in dict.fromkeys([*first, *HEADS]) if True in kinds or n not in _MAGNETIC]
    rows: list[tuple[Key, str, str, str]] = [
        (
            name,
            HEADS[name],
            value_cell(view, number, name).replace(",", ""),
            error_text(name, body, model.errors_of(number)).replace("locked", "")
            * (view.rows[number][name] is not None),
        )
        for name in names
    ]
    rows.insert(len(first) + 4, (SHAPE, "Whole shape", "", ""))
    depths = model.observations.depths(body.points)
    corners: list[Any] = [
        (n, f"Corner {n}", *(f"{round(v, 1) + 0:.10g}" for v in (x, depth)))
        for n, (x, depth) in enumerate(zip(body.points.real, depths), 1)
    ]
    return [
        *rows,
        (NAME, "Name", body.name, ""),
        (_CORNERS, "Corners", "At (m)", "Depth (m)"),
        *corners,
    ]
