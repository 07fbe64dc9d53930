"""The list of algorithms that the toolbox shows."""

from __future__ import annotations

import importlib
from pathlib import Path

from qgis.core import Qgis, QgsMessageLog, QgsProcessingAlgorithm, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .framework.dependencies import Unavailable, missing_message

ICON = str(Path(__file__).with_name("icon.svg"))

# The estimators' order is public, as the numbers of section_report's METHOD: add new ones last.
ALGORITHMS = (
    "locate_sources",
    "ridge_intersection",
    "scaling_law",
    "maximum_scale",
    "modulus_maxima",
    "euler_contact",
    "euler_deconvolution",
    "section_report",
    "map_sources",
    "link_sources",
    "depth_surface",
    "style_sources",
    "sample_profiles",
    "profiles_from_points",
    "import_line_file",
    "import_geosoft_grid",
    "synthetic_survey",
    "depth_to_basement",
    "import_grid",
    "grid_stations",
    "filter_grid",
    "map_structures",
    "model_section",
)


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
        complaints = set()
        for name in ALGORITHMS:
            try:
                algorithm = create_algorithm(name)
            except ImportError as error:
                algorithm = Unavailable(name, missing_message(error))
                complaints.add(algorithm.message)
            self.addAlgorithm(algorithm)
        for complaint in sorted(complaints):
            QgsMessageLog.logMessage(complaint, "Plumbline", Qgis.MessageLevel.Critical)
