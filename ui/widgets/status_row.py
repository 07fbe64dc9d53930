"""The foot of the dock: the line's name, its warnings in full, and what lies at the cursor."""

from __future__ import annotations

from typing import Any

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QProgressBar,
    QSizePolicy,
    QTextBrowser,
    QWidget,
)

_MOST_ROWS = 3  # of warnings; more are scrolled to
_READOUT = 150  # pixels


class StatusRow(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.name = QLineEdit()
        self.name.setPlaceholderText("Line name")
        self.name.setToolTip("The line's name, under which it is kept.")
        self.name.setFixedWidth(110)
        self.progress = QProgressBar()
        self.progress.setRange(0, 0)
        self.progress.setFixedSize(50, 10)
        self.progress.hide()
        text: Any = QTextBrowser()
        self.text = text
        self.text.setFrameShape(QFrame.Shape.NoFrame)
        self.text.viewport().setAutoFillBackground(False)
        self.text.document().setDocumentMargin(2)
        self.text.document().documentLayout().documentSizeChanged.connect(self._fit)
        self.readout = QLabel()
        self.readout.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.readout.setTextFormat(Qt.TextFormat.PlainText)
        self.readout.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.readout.setMinimumWidth(_READOUT)
        row = QHBoxLayout(self)
        row.setContentsMargins(4, 0, 4, 1)
        row.setSpacing(6)
        for part, stretch in (
            (self.name, 0),
            (self.progress, 0),
            (self.text, 6),
            (self.readout, 1),
        ):
            row.addWidget(part, stretch)
        self._fit()

    def _fit(self, *_: object) -> None:
        row = self.text.fontMetrics().lineSpacing() + 1
        wanted = max(int(self.text.document().size().height()), row + 3)
        self.text.setFixedHeight(min(wanted + 1, _MOST_ROWS * row + 5))
