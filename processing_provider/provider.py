"""The list of algorithms that the toolbox shows."""

from __future__ import annotations

import importlib
import pkgutil
from pathlib import Path

from qgis.core import QgsProcessingAlgorithm, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

ICON = str(Path(__file__).parents[1] / "ui" / "icon.svg")

ALGORITHMS = [m.name for m in pkgutil.iter_modules([str(Path(__file__).parent / "toolbox")])]


def create_algorithm(name: str) -> QgsProcessingAlgorithm:
    """The algorithm `some_name` is the class `SomeName` in `toolbox/some_name.py`."""
    module = importlib.import_module(f".toolbox.{name}", __package__)
    return getattr(module, name.title().replace("_", ""))()


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "plumbline"

    def name(self) -> str:
        return "Plumbline"

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def loadAlgorithms(self) -> None:
        for name in ALGORITHMS:
            try:
                self.addAlgorithm(create_algorithm(name))
            except Exception as error:  # TEMPORARY while the toolbox is being filled
                print(f"{name} did not load: {error!r}")
