"""Widgets for Processing parameters, so that the dock has the toolbox's labels, limits and help."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from html import escape
from typing import Any

from qgis.core import (
    QgsProcessingParameterBand,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterEnum,
    QgsProcessingParameterNumber,
)
from qgis.gui import QgsDoubleSpinBox
from qgis.PyQt.QtCore import QEvent, QLocale, Qt, pyqtSignal
from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QComboBox,
    QGridLayout,
    QLabel,
    QSizePolicy,
    QWidget,
)

from ...processing_provider.framework.parameters import Parameter

_LARGEST = 1e9


class Form(QWidget):
    """Rows of a wrapping label and a widget, which fit a narrow panel."""

    def __init__(self) -> None:
        super().__init__()
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(3)
        self._grid.setColumnStretch(0, 4)
        self._grid.setColumnStretch(1, 5)

    def add_row(self, label: str, widget: QWidget, help: str) -> None:
        caption, row = QLabel(label), self._grid.rowCount()
        caption.setWordWrap(True)
        caption.setBuddy(widget)
        widget.setAccessibleName(label)
        widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        widget.setMinimumWidth(80)
        widget.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        widget.installEventFilter(self)
        for column, part in enumerate((caption, widget)):
            part.setToolTip(f"<p>{escape(help)}</p>")
            self._grid.addWidget(part, row, column)

    def eventFilter(self, watched: Any, event: Any) -> bool:
        """Scrolling the panel must not change the value that passes under the mouse."""
        if event.type() == QEvent.Type.Wheel and not watched.hasFocus():
            event.ignore()
            return True
        return False


class ParameterForm(Form):
    """Numbers, choices and ticks. Parameters of other kinds keep their defaults."""

    changed = pyqtSignal()

    def __init__(self, definitions: Iterable[Parameter]) -> None:
        super().__init__()
        self.widgets: dict[str, Any] = {}
        self._defaults: dict[str, Any] = {}
        for definition in definitions:
            if (widget := self._widget(definition)) is not None:
                self.widgets[definition.name()] = widget
                self._defaults[definition.name()] = definition.defaultValue()
                self.add_row(definition.description(), widget, definition.help())
        self.set_values({})

    def values(self) -> dict[str, Any]:
        return {name: _read(widget) for name, widget in self.widgets.items()}

    def set_values(self, values: Mapping[str, Any]) -> None:
        """Those left out take their defaults."""
        for name, widget in self.widgets.items():
            value, default = values.get(name), self._defaults[name]
            value = default if value is None or not math.isfinite(value) else value
            if isinstance(widget, QCheckBox):
                widget.setChecked(bool(value))
            elif isinstance(widget, QComboBox):
                widget.setCurrentIndex(int(value) if 0 <= value < widget.count() else default)
            else:
                widget.setValue(widget.minimum() if value is None else value)

    def _widget(self, definition: Parameter) -> QWidget | None:
        widget: Any = None
        if isinstance(definition, QgsProcessingParameterBoolean):
            widget = QCheckBox()
            widget.toggled.connect(self.changed)
        elif isinstance(definition, QgsProcessingParameterEnum):
            widget = QComboBox()
            widget.addItems(definition.options())
            widen_list(widget)
            widget.currentIndexChanged.connect(self.changed)
        elif isinstance(definition, (QgsProcessingParameterNumber, QgsProcessingParameterBand)):
            widget = _NumberBox(definition)
            widget.valueChanged.connect(self.changed)
        return widget


def widen_list(box: Any) -> None:
    """A narrow box still shows its choices in full when it is opened."""
    box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 24)


class _NumberBox(QgsDoubleSpinBox):
    """An optional number is empty one step below its range."""

    def __init__(self, definition: Parameter) -> None:
        super().__init__()
        band = isinstance(definition, QgsProcessingParameterBand)
        whole = band or definition.dataType() == QgsProcessingParameterNumber.Type.Integer
        least, most = (1, 9999) if band else (definition.minimum(), definition.maximum())
        self.optional = definition.defaultValue() is None
        self.setDecimals(0 if whole else 3)
        below = 10.0 ** -self.decimals() * self.optional
        self.setRange(max(least, -_LARGEST) - below, min(most, _LARGEST))
        self.setSingleStep(0.1 if most - least < 2 else 1.0)
        self.setKeyboardTracking(False)
        self.setShowClearButton(self.optional)
        if self.optional:
            self.setClearValueMode(QgsDoubleSpinBox.ClearValueMode.MinimumValue, "Not set")

    def textFromValue(self, value: float) -> str:
        locale = self.locale()
        locale.setNumberOptions(QLocale.NumberOption.OmitGroupSeparator)
        text = str(locale.toString(value, "f", self.decimals()))
        return text.rstrip("0").rstrip(locale.decimalPoint()) if self.decimals() else text

    def stepBy(self, steps: int) -> None:
        if _read(self) is None:
            first = self.singleStep() if self.singleStep() > 1 else 0.0
            self.setValue(max(first, self.minimum() + 10.0 ** -self.decimals()))
        else:
            super().stepBy(steps)


def _read(widget: Any) -> Any:
    if isinstance(widget, QCheckBox):
        return widget.isChecked()
    if isinstance(widget, QComboBox):
        return widget.currentIndex()
    if widget.optional and widget.value() == widget.minimum():
        return None
    return widget.value() if widget.decimals() else int(widget.value())
