"""The dock's figure for every line of a layer, as files."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputNumber,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterVectorLayer,
)

from ...algorithms.errors import PlumblineError
from ..figures.section_view import SCALOGRAMS, SectionView
from ..figures.structure_view import structure_maps
from ..figures.view_builder import section_view
from ..framework.analysis import analyse_lines
from ..framework.base import Algorithm, Parameters
from ..framework.dependencies import missing_message
from ..framework.estimator import density_parameter
from ..framework.methods import method_estimator, method_titles
from ..framework.parameters import POINTS, POLYGONS, Parameter, Values, choice, explained
from ..framework.survey_parameters import (
    common_parameters,
    field_warnings,
    read_field,
    read_line_sampler,
)
from ..inputs.geology import Geology
from ..inputs.lines import read_lines
from ..inputs.raster import Raster
from ..inputs.sources_for_sections import SourcesForSections, kept_bodies
from ..inputs.wells import read_wells

_FORMATS = "PDF files (*.pdf);;HTML files (*.html);;PNG files (*.png);;SVG files (*.svg)"


class SectionReport(Algorithm):
    title = "Section report"
    group_id = "depth"
    help = (
        "Draws the anomaly, the scalogram and the depth section of each line. "
        "<p>The output's extension sets the format: a PDF with a page for each line, one HTML "
        "page that also lists the sources and the parameters, or a PNG or SVG file for each line."
        "</p><p>It finds the sources itself, unless you give it a layer of them. Give one to draw "
        "the sources that you have checked, to use a method's own options, or to compare several "
        "methods merged into one layer.</p>"
    )

    def define(self) -> list[Parameter]:
        return [
            *common_parameters(),
            explained(
                QgsProcessingParameterFeatureSource("SOURCES", "Sources", [POINTS], optional=True),
                "Sources already found on these lines. They are matched by line_id, so choose the "
                "same field to name the lines as you did then.",
            ),
            choice(
                "METHOD",
                "Method",
                "Finds the sources, with its default options, if no layer of them is given. If the "
                "layer holds several methods, this one is drawn in full.",
                list(method_titles().values()),
            ),
            explained(
                QgsProcessingParameterVectorLayer("GEOLOGY", "Geology", [POLYGONS], optional=True),
                "Polygons to show as a strip along each section, in the layer's own colours.",
            ),
            choice(
                "SCALOGRAM",
                "Scalogram shows",
                "The part of the complex wavelet coefficients to draw.",
                [kind.capitalize() for kind in SCALOGRAMS],
                advanced=True,
            ),
            explained(
                QgsProcessingParameterBoolean("SHOW_POOR", "Draw poor sources", True),
                "They are small and grey, have no label, and take no part in the modelled curve.",
                advanced=True,
            ),
            density_parameter(),
            explained(
                QgsProcessingParameterFeatureSource(
                    "BODIES", "Their bodies", [POLYGONS], optional=True
                ),
                "The outlines of the sources that you give. The dock's own are found without it.",
            ),
            explained(
                QgsProcessingParameterFeatureSource("WELLS", "Wells", [POINTS], optional=True),
                "Those near a line are drawn on its section, down to the basement.",
            ),
            explained(
                QgsProcessingParameterField(
                    "WELL_FIELD", "Field with their depth to basement", None, "WELLS", optional=True
                ),
                "Below the ground, and 0 for outcrop.",
            ),
            explained(
                QgsProcessingParameterRasterLayer("BASEMENT", "Map of the basement", optional=True),
                "As “Depth to basement” writes it. It is drawn on each section, with its error.",
            ),
            explained(
                QgsProcessingParameterFileDestination("OUTPUT", "Section report", _FORMATS),
                "A .pdf, .html, .png or .svg file. With the last two, the first line goes to this "
                "file and the others beside it, with their number and name added.",
            ),
        ]

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        super().initAlgorithm(configuration)
        self.addOutput(QgsProcessingOutputNumber("SECTIONS", "Number of sections"))

    def load(self, parameters: Parameters, context: QgsProcessingContext) -> None:
        values = Values(self, parameters, context)
        self._sampler = read_line_sampler(values, context, read_field(values))
        self._method = list(method_titles())[values.choice("METHOD")]
        self._estimator = (
            (lambda _: [])
            if values.given("SOURCES")
            else method_estimator(self._method, parameters, context)
        )
        geology = self.parameterAsVectorLayer(parameters, "GEOLOGY", context)
        if geology is None and values.given("GEOLOGY"):
            raise PlumblineError(
                f"GEOLOGY: QGIS cannot open “{parameters['GEOLOGY']}”. Check the path."
            )
        self._geology = None if geology is None else Geology(geology)
        basement = values.raster("BASEMENT")
        self._basement = [Raster(basement, band, ground=True) for band in (1, 2) if basement]
        self._structures = structure_maps(context.project()) if context.project() else []
        self._kept_bodies = kept_bodies(self._inputs.get("SOURCES"), context)

    def compute(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        try:
            from ..figures.export.figure_files import write_sections
            from ..figures.section_figure import Look
        except ImportError as error:
            raise PlumblineError(missing_message(error)) from None
        values = Values(self, parameters, context)
        for warning in field_warnings(values):
            feedback.pushWarning(warning)
        look = Look(
            scalogram=SCALOGRAMS[values.choice("SCALOGRAM")], show_rejected=values.flag("SHOW_POOR")
        )
        path = Path(self.parameterAsFileOutput(parameters, "OUTPUT", context))
        self._count = 0
        for file in write_sections(self._views(values, feedback), look, path, self._record):
            feedback.pushInfo(f"Wrote {file}")
        return {"OUTPUT": str(path), "SECTIONS": self._count}

    def _views(self, values: Values, feedback: QgsProcessingFeedback) -> Iterator[SectionView]:
        layer, id_field, sampler = values.source("LINES"), values.text("ID_FIELD"), self._sampler
        stored = None
        if values.given("SOURCES"):
            stored = SourcesForSections(
                values.source("SOURCES"),
                sampler,
                values.source("BODIES") if values.given("BODIES") else self._kept_bodies,
            )
            stored.require_some_of({line.id for line in read_lines(layer, id_field)})
        lines, depths = read_lines(layer, id_field), values.text("WELL_FIELD")
        wells = read_wells(values.source("WELLS"), depths, "", sampler.frame.context, self.warn)
        for found in analyse_lines(lines, layer.featureCount(), sampler, self._estimator, feedback):
            analyses, strays = (
                stored.under(found.sampled, self._method) if stored else ({self._method: found}, 0)
            )
            view = section_view(
                analyses, sampler, self._geology, wells, self._basement, self._structures
            )
            view.warnings.extend(doubt.note for doubt in found.sampled.doubts if doubt.note)
            if strays:
                note = f"{strays} of the sources with its name do not lie under it and are left out"
                feedback.pushWarning(f"Line “{view.name}”: {note}. Has the line been moved?")
                view.warnings.append(note)
            self._count += 1
            yield view
