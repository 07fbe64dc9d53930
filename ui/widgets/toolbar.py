"""A toolbar whose buttons have names and help, and lose their icons where room is short."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QSize, Qt
from qgis.PyQt.QtWidgets import QMenu, QToolBar, QToolButton

_BUTTON_GAP = 4  # pixels


class Toolbar(QToolBar):
    def __init__(self) -> None:
        super().__init__()
        self.setIconSize(QSize(18, 18))

    def button(self, text: str, icon: str, help: str) -> Any:
        action: Any = self.addAction(QgsApplication.getThemeIcon(f"/{icon}.svg"), text)
        action.setToolTip(f"<b>{text}</b><p>{help}</p>")
        return action

    def menu(self, text: str, icon: str, help: str) -> Any:
        menu: Any = QMenu(text, self)
        menu.setIcon(QgsApplication.getThemeIcon(f"/{icon}.svg"))
        menu.menuAction().setToolTip(f"<b>{text}</b><p>{help}</p>")
        self.addAction(menu.menuAction())
        button: Any = self.widgetForAction(menu.menuAction())
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        return menu

    def fit_into(self, width: int, spare: Sequence[Any] = ()) -> None:
        """The icons go first, and then the `spare` actions."""
        styles = Qt.ToolButtonStyle
        self.setToolButtonStyle(styles.ToolButtonTextBesideIcon)
        if self._needed() > width:
            self.setToolButtonStyle(styles.ToolButtonTextOnly)
        for action in spare if self._needed() > width else ():
            action.setVisible(False)

    def _needed(self) -> int:
        buttons: list[Any] = [self.widgetForAction(a) for a in self.actions() if a.isVisible()]
        return int(sum(button.sizeHint().width() + _BUTTON_GAP for button in buttons))


def tick(menu: Any, text: str) -> Any:
    action = menu.addAction(text)
    action.setCheckable(True)
    return action
