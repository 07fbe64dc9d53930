"""The dock's words in QGIS's message bar."""

from __future__ import annotations

from html import escape
from typing import Any

from qgis.core import Qgis
from qgis.gui import QgsMessageBar, QgsMessageBarItem

_TITLE = "Plumbline"


class Messages:
    """Each replaces the one before, so that dragging a line off the raster leaves no heap."""

    def __init__(self, bar: QgsMessageBar) -> None:
        self._bar = bar

    def warn(self, text: str) -> None:
        self._push(text, Qgis.MessageLevel.Warning, 0)

    def confirm(self, text: str) -> None:
        self._push(text, Qgis.MessageLevel.Success, 8)

    def clear(self) -> None:
        for item in self._bar.items():
            if item.title() == _TITLE:
                self._bar.popWidget(item)

    def _push(self, text: str, level: Any, seconds: int) -> None:
        self.clear()
        self._bar.pushItem(QgsMessageBarItem(_TITLE, escape(text, quote=False), level, seconds))
