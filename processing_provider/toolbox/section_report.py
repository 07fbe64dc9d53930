"""The dock's figure for every line of a layer, as files."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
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
from ...algorithms.modelling.model import computed
from ..figures.model.view import ModelView
from ..figures.section_view import SCALOGRAMS, SectionView
from ..figures.structure_view import structure_maps
from ..figures.view_builder import section_view
from ..framework.analysis import analyse_lines
from ..framework.base import Algorithm, Parameters
from ..framework.dependencies import missing_message
from ..framework.estimator import density_parameter
from ..framework.methods import method_estimator, method_titles
from ..framework.parameters import LINES, POINTS, POLYGONS, Parameter, Values, choice, explained
from ..framework.survey_parameters import (
    common_parameters,
    field_warnings,
    read_field,
    read_line_sampler,
)
from ..inputs.geology import Geology
from ..inputs.lines import read_lines
from ..inputs.raster import Raster
from ..inputs.sampling import SampledLine
from ..inputs.sources_for_sections import SourcesForSections, kept_bodies
from ..inputs.wells import read_wells
from ..modelling.beside import DrillHoles, notes_of_holes
from ..modelling.body_layer import BodyLayer
from ..modelling.data import ModelData, model_parameters
from ..modelling.plane import SectionPlane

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
                    "BODIES", "Outlines of those sources", [POLYGONS], optional=True
                ),
                "The outlines of the sources that you give. The dock's own are found without it.",
            ),
            explained(
                QgsProcessingParameterFeatureSource("WELLS", "Wells", [POINTS], optional=True),
                "Those near a line are drawn on its section, down to the basement.",
            ),
            explained(
                QgsProcessingParameterField(
                    "WELL_FIELD",
                    "Field with the wells' depth to basement",
                    None,
                    "WELLS",
                    optional=True,
                ),
                "Below the ground, and 0 for outcrop.",
            ),
            explained(
                QgsProcessingParameterRasterLayer("BASEMENT", "Map of the basement", optional=True),
                "As “Depth to basement” writes it. It is drawn on each section, with its error.",
            ),
            explained(
                QgsProcessingParameterFeatureSource("MODEL", "Models", [POLYGONS], optional=True),
                "Bodies that “Model section” wrote, or that the dock keeps. Each line that has "
                "some gets a second page, with their anomaly. They are not fitted again.",
            ),
            *model_parameters(advanced=True),
            explained(
                QgsProcessingParameterVectorLayer("HOLES", "Drill holes", [LINES], optional=True),
                "Lines with Z. Those near a line are drawn on its model, in the layer's colours.",
                advanced=True,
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
        geology, holes = values.vector("GEOLOGY"), values.vector("HOLES")
        self._holes = None if holes is None else DrillHoles(holes)
        self._model_data = ModelData.read(values)
        self._geology = None if geology is None else Geology(geology)
        basement = values.raster("BASEMENT")
        self._basement = [Raster(basement, band, ground=True) for band in (1, 2) if basement]
        self._structures = structure_maps(context.project()) if context.project() else []
        self._kept_bodies = kept_bodies(self._inputs.get("SOURCES"), context)
        self._warnings += field_warnings(values)

    def compute(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        try:
            from ..figures.export.figure_files import write_sections
            from ..figures.section_figure import Look
        except ImportError as error:
            raise PlumblineError(missing_message(error)) from None
        values = Values(self, parameters, context)
        look = Look(
            scalogram=SCALOGRAMS[values.choice("SCALOGRAM")], show_rejected=values.flag("SHOW_POOR")
        )
        path = Path(self.parameterAsFileOutput(parameters, "OUTPUT", context))
        self._count = 0
        for file in write_sections(self._views(values, feedback), look, path, self._record):
            feedback.pushInfo(f"Wrote {file}")
        return {"OUTPUT": str(path), "SECTIONS": self._count}

    def _views(
        self, values: Values, feedback: QgsProcessingFeedback
    ) -> Iterator[SectionView | ModelView]:
        layer, id_field, sampler = values.source("LINES"), values.text("ID_FIELD"), self._sampler
        stored = None
        if values.given("SOURCES"):
            stored = SourcesForSections(
                values.source("SOURCES"),
                sampler,
                values.source("BODIES") if values.given("BODIES") else self._kept_bodies,
            )
            stored.require_some_of({line.id for line in read_lines(layer, id_field)})
        models = None
        if values.given("MODEL"):
            models = BodyLayer(values.source("MODEL"), sampler.frame.context, "MODEL")
            if note := models.strays({line.id for line in read_lines(layer, id_field)}):
                self.warn(note)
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
            if models and view.name in models.by_line:
                yield self._model_view(view, found.sampled, models)

    def _model_view(self, view: SectionView, sampled: SampledLine, models: BodyLayer) -> ModelView:
        plane = SectionPlane(sampled)
        observations, notes = self._model_data.observed(sampled, self._sampler)
        bodies, errors, left_out = models.placed(view.name, plane, observations)
        holes = self._holes.beside(plane) if self._holes else []
        notes += left_out + (notes_of_holes(holes, observations) if holes else [])
        model = replace(computed(bodies, observations), errors=errors)
        for warning in (*notes, *model.warnings):
            self.warn(f"Line “{view.name}”: {warning}.")
        return ModelView(
            view, model, holes, notes=notes, gravity_name=self._model_data.gravity_name
        )
