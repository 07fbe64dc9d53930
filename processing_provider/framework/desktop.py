"""What changes when a person, and not a script, runs an algorithm: first values and wording."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingFeedback,
    QgsProcessingMultiStepFeedback,
    QgsProcessingParameterEnum,
)

if TYPE_CHECKING:  # the plugin loads this module even where numpy is missing
    from .parameters import Parameter, Values

# They describe one survey, and are wrong for any other.
SURVEY_FACTS = (
    "FIELD_TYPE",
    "HEIGHT",
    "SURVEY_DATE",
    "INCLINATION",
    "DECLINATION",
    "DENSITY",
    "COVER_DENSITY",
    "BAND",
)
# What is in quotation marks is the user's own text.
_NAMES = re.compile(r"“[^”]*”|\b([A-Z][A-Z_]{2,})\b(?: to (\d)\b|(=))?")


@dataclass
class Desktop:
    """The user interface fills this in. It stays empty under qgis_process."""

    running: bool = False
    offered: Mapping[str, Any] = field(default_factory=dict)  # the dock's values, by parameter


DESKTOP = Desktop()


def offer_values(definitions: Mapping[str, Parameter], dock_names: Mapping[str, str]) -> None:
    """Dialogs open with the dock's values. The defaults that scripts get stay as they are."""
    if "RASTER" not in definitions and not {"HEIGHT", "LINES"} <= set(definitions):
        return
    offered = DESKTOP.offered
    if "RASTER" in offered and "RASTER" not in definitions:
        return
    for name, definition in definitions.items():
        if (own := dock_names.get(name, name)) in offered and not definition.isDestination():
            definition.setGuiDefaultValueOverride(offered[own])


def inherited_warnings(values: Values) -> list[str]:
    """A dialog keeps the offered numbers when its raster is changed."""
    offered = DESKTOP.offered
    if "RASTER" not in offered or not (values.takes("RASTER") and values.given("RASTER")):
        return []
    if values.raster("RASTER").id() == offered["RASTER"]:
        return []
    same = [
        name
        for name in ("HEIGHT", "SURVEY_DATE", "INCLINATION", "DENSITY")
        if offered.get(name)
        and values.takes(name)
        and values.given(name)
        and values.text(name) in (str(offered[name]), str(offered[name]).removesuffix(".0"))
    ]
    warning = "The dock has the same {} for another raster. Check that this survey shares them."
    return [warning.format(" and ".join(same))] if same else []


def with_labels(text: str, definitions: Iterable[Parameter]) -> str:
    """`text` with the labels that users see in place of the parameters' names."""
    by_name = {definition.name(): definition for definition in definitions}

    def labelled(match: re.Match[str]) -> str:
        definition = by_name.get(match[1])
        if definition is None or match[1] in ("CRS", "DEM"):  # plain words too
            return match[0]
        label = f"“{_bare(definition.description())}”"
        if match[2] and isinstance(definition, QgsProcessingParameterEnum):
            return f"{label} to “{_bare(definition.options()[int(match[2])])}”"
        return label + (" = " if match[3] else match[0][len(match[1]) :])

    return _NAMES.sub(labelled, text)


def _bare(label: str) -> str:
    return re.sub(r" \([^()]*\)$", "", label)


class LabelledFeedback(QgsProcessingMultiStepFeedback):
    """Passes everything on, with labels in its warnings."""

    def __init__(self, feedback: QgsProcessingFeedback, definitions: list[Parameter]) -> None:
        super().__init__(1, feedback)
        self._feedback, self._definitions = feedback, definitions
        if feedback.isCanceled():
            self.cancel()

    def pushWarning(self, warning: str) -> None:
        self._feedback.pushWarning(with_labels(warning, self._definitions))
