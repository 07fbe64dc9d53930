"""Colours a layer of sources by depth, structural index or inclination."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputVectorLayer,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterVectorLayer,
)

from ...algorithms.errors import PlumblineError
from ..framework.base import Algorithm, Parameters
from ..framework.parameters import POINTS, Parameter, Values, choice, explained
from ..outputs.styling.survey_styles import SOURCE_STYLES, add_styles

_NEEDED = {"Depth": ["depth"], "Structural index": ["si"], "Inclination": ["incl", "assumed"]}


class StyleSources(Algorithm):
    title = "Colour sources"
    group_id = "survey"
    help = (
        "Colours a layer of sources by depth, structural index or inclination. "
        "<p>All three styles are added to the layer, so you can then switch by right-clicking "
        "it and opening <i>Styles</i>. Its own style stays there too, and its data are unchanged."
        "</p><p>Only measured inclinations get a colour. To measure that of dykes and contacts, "
        "run the estimator assuming a vertical dip.</p>"
    )

    def flags(self) -> Any:
        return super().flags() | QgsProcessingAlgorithm.Flag.FlagNoThreading  # it changes a layer

    def define(self) -> list[Parameter]:
        self.addOutput(QgsProcessingOutputVectorLayer("LAYER", "Styled layer", POINTS))
        file = QgsProcessingParameterFileDestination(
            "OUTPUT", "Style file", "QGIS layer style (*.qml)", optional=True, createByDefault=False
        )
        return [
            explained(
                QgsProcessingParameterVectorLayer("INPUT", "Sources", [POINTS]),
                "The output of any estimator, or of “Map sources”.",
            ),
            choice(
                "COLOUR_BY",
                "Colour by",
                "The structural index tells contacts, dykes and compact bodies apart. An "
                "inclination far from the main field's points to remanence.",
                list(SOURCE_STYLES),
                1,
            ),
            explained(file, "Also saves the style, to load on other layers or to pass on."),
        ]

    def compute(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        layer = self.parameterAsVectorLayer(parameters, "INPUT", context)
        if layer is None:
            raise PlumblineError("INPUT cannot be opened as a vector layer. Check the path.")
        shown = list(SOURCE_STYLES)[Values(self, parameters, context).choice("COLOUR_BY")]
        for name in ("depth", "quality", "shape", "dip", "dip_dir", *_NEEDED[shown]):
            if layer.fields().lookupField(name) < 0:
                raise PlumblineError(
                    f"“{layer.name()}” has no field “{name}”. Choose the output of an estimator."
                )
        add_styles(layer, SOURCE_STYLES, shown)
        layer.triggerRepaint()
        if path := self.parameterAsFileOutput(parameters, "OUTPUT", context):
            reason, saved = layer.saveNamedStyle(path)
            if not saved:
                raise PlumblineError(f"Writing “{path}” failed: {reason} Choose another folder.")
        return {"LAYER": layer.id(), "OUTPUT": path or None}
