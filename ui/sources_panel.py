"""The list of a line's sources, to accept or reject, and the attributes of the chosen one."""

from __future__ import annotations

from collections.abc import Callable
from html import escape
from typing import Any

from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QHeaderView, QSplitter, QTextBrowser, QTreeWidget, QTreeWidgetItem

from ..processing_provider.figures.section_view import Mark, SectionView
from ..processing_provider.figures.wording import SOURCE_HEADS, source_cells, value_text, why_no_dip
from ..processing_provider.outputs.schema import SOURCE_COLUMNS

_FIRST = ("quality", "notes", "depth", "depth_sd", "depth_ref", "body", "shape")
_HIDDEN = ("line_id", "x", "y")


class SourcesPanel(QSplitter):
    selected = pyqtSignal(object)  # a Mark
    accepted = pyqtSignal(object)  # a frozenset of places in the view's marks

    def __init__(self, in_labels: Callable[[str], str]) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self._in_labels = in_labels
        self._marks: list[Mark] = []
        self.list: Any = QTreeWidget()
        self.list.setRootIsDecorated(False)
        self.list.setUniformRowHeights(True)
        self.list.setToolTip("Tick the sources to accept. Good and fair ones are ticked at first.")
        header: Any = self.list.header()
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setMinimumSectionSize(30)
        self.details = QTextBrowser()
        for part in (self.list, self.details):
            part.setMinimumHeight(40)
            self.addWidget(part)
        self.setSizes([1000, 1000])
        self.list.itemChanged.connect(self._ticked)
        self.list.currentItemChanged.connect(self._moved)

    def show_view(self, view: SectionView | None) -> None:
        self.list.blockSignals(True)
        self.list.clear()
        self._marks = view.marks if view else []
        unit = view.unit if view else ("m", 1.0)
        self.list.setHeaderLabels([f"At ({unit[0]})", *SOURCE_HEADS])
        for number, mark in enumerate(self._marks):
            item = QTreeWidgetItem(self.list, source_cells(mark, unit))
            ticked = view is not None and number in view.accepted
            item.setCheckState(0, Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)
            for head, tip in (
                ("Dip", why_no_dip(mark.source)),
                ("Quality", mark.attributes["notes"]),
            ):
                item.setToolTip(1 + SOURCE_HEADS.index(head), self._in_labels(tip or ""))
        self.list.blockSignals(False)

    def show_mark(self, mark: Mark | None) -> None:
        """`mark` may be another method's, and so not in the list."""
        self.list.blockSignals(True)
        row = next((row for row, listed in enumerate(self._marks) if listed is mark), -1)
        self.list.setCurrentItem(self.list.topLevelItem(row))
        self.list.blockSignals(False)
        if mark is None:
            self.details.setPlainText("Click a source to see its attributes and its evidence.")
            return
        aliases = {column.name: column.alias for column in SOURCE_COLUMNS}
        texts = {name: self._in_labels(value_text(v)) for name, v in mark.attributes.items()}
        if assumed := texts.get(mark.attributes["assumed"]):
            texts[mark.attributes["assumed"]] = f"{assumed} (assumed)"
        if mark.attributes["dip"] is None:
            texts["dip"] = f"none: {self._in_labels(why_no_dip(mark.source))}"
        rows = [
            f"<tr><td>{escape(aliases[name])}&nbsp;</td><td><b>{escape(texts[name])}</b></td></tr>"
            for name in dict.fromkeys([*_FIRST, *aliases])
            if name not in _HIDDEN and (name == "dip" or mark.attributes[name] is not None)
        ]
        self.details.setHtml(f"<table>{''.join(rows)}</table>")

    def _ticked(self) -> None:
        states = [self.list.topLevelItem(n).checkState(0) for n in range(len(self._marks))]
        self.accepted.emit(frozenset(n for n, s in enumerate(states) if s == Qt.CheckState.Checked))

    def _moved(self, item: QTreeWidgetItem | None) -> None:
        if item is not None:
            self.selected.emit(self._marks[self.list.indexOfTopLevelItem(item)])
