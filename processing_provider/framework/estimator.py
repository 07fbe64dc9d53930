"""The wrapper that turns an estimator into a Processing algorithm."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any, ClassVar

from qgis.core import QgsProcessingContext, QgsProcessingFeedback, QgsWkbTypes

from ...algorithms.field import checked_contrast
from ...algorithms.runtime.cancelling import checkpoint
from ...algorithms.source import Estimator
from ..inputs.lines import read_lines
from ..inputs.sampling import Sampler
from ..outputs.output import Output
from ..outputs.schema import SOURCE_COLUMNS, Row, source_rows
from ..outputs.styling.survey_styles import style_mapped_sources
from .analysis import Analysis, analyse_lines
from .base import Algorithm, Parameters, Style
from .parameters import POINTS, Parameter, Values, number, sink
from .survey_parameters import common_parameters, field_warnings, read_field, read_line_sampler


def sources_output() -> Parameter:
    return sink(
        "OUTPUT",
        "Sources",
        "A point with Z for each source. Trust those of good or fair quality, and read their "
        "notes.",
        POINTS,
    )


def depth_limit_parameters() -> list[Parameter]:
    limit = "Sources {} than this, below ground, are left out. Empty or 0 sets no limit."
    return [
        number(
            "MIN_DEPTH", "Minimum depth to report (m)", limit.format("shallower"), advanced=True
        ),
        number(
            "MAX_DEPTH",
            "Maximum depth to report (m)",
            limit.format("deeper"),
            least=0,
            advanced=True,
        ),
    ]


def density_parameter() -> Parameter:
    return number(
        "DENSITY",
        "Density contrast, for gravity (kg/m³)",
        "How much the bodies differ from the rock around them, lighter or heavier. It is taken as "
        "right to about 10%, and constrains their thickness far better. Granite differs by about "
        "100 to 150, young sediments by 300 to 500, and massive sulphides by 1,000 or more. Empty "
        "or 0 allows any likely contrast.",
    )


def read_density(values: Values) -> float | None:
    """Refused at once if it is no contrast, and not for each line."""
    return checked_contrast(values.optional_number("DENSITY"), read_field(values))


def read_depth_limits(values: Values) -> dict[str, Any]:
    """As keywords of `locate_sources`."""
    return {
        name: values.optional_number(name.upper()) or None for name in ("min_depth", "max_depth")
    }


class SourcesAlgorithm(Algorithm):
    """Writes sources to OUTPUT, and tells how many can be trusted."""

    styles: ClassVar[dict[str, Style]] = {"OUTPUT": style_mapped_sources}
    _sampler: Sampler  # made by `load`

    def open_sources(self, parameters: Parameters, context: QgsProcessingContext) -> Output:
        """Call it before the long part, which a path that cannot be written would waste."""
        crs = self._sampler.frame.crs
        return Output(self, parameters, context, SOURCE_COLUMNS, QgsWkbTypes.Type.PointZ, crs)

    def write_sources(self, output: Output, rows: Iterable[Row], remark: str = "") -> str | None:
        tally: Counter[str] = Counter()
        for point, attributes in rows:
            checkpoint()
            output.add(point, attributes)
            tally[attributes["quality"]] += 1
        counts = ", ".join(f"{tally[quality]:,} {quality}" for quality in ("good", "fair", "poor"))
        self._feedback.pushInfo(f"Sources: {counts}{remark}.")
        if not tally["good"] + tally["fair"]:
            why = "see the notes of the poor ones" if tally else "nothing stands above the noise"
            self.warn(f"No source can be trusted: {why}.")
        return output.finish()


class EstimatorAlgorithm(SourcesAlgorithm):
    """Subclasses add their own parameters, and build the estimator from their values."""

    group_id = "published"

    def own_parameters(self) -> list[Parameter]:
        raise NotImplementedError

    def estimator(self, values: Values) -> Estimator:
        raise NotImplementedError

    def define(self) -> list[Parameter]:
        return [*common_parameters(), *self.own_parameters(), sources_output()]

    def load(self, parameters: Parameters, context: QgsProcessingContext) -> None:
        values = Values(self, parameters, context)
        self._sampler = read_line_sampler(values, context, read_field(values))
        self._estimator = self.estimator(values)
        self._warnings += field_warnings(values)

    def compute(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        values, sampler = Values(self, parameters, context), self._sampler
        layer = values.source("LINES")
        lines = read_lines(layer, values.text("ID_FIELD"))
        output = self.open_sources(parameters, context)
        analyses = analyse_lines(lines, layer.featureCount(), sampler, self._estimator, feedback)
        return self.write(output, analyses, parameters, context)

    def write(
        self,
        output: Output,
        analyses: Iterator[Analysis],
        parameters: Parameters,
        context: QgsProcessingContext,
    ) -> dict[str, Any]:
        """The results. Each line is analysed only as `analyses` is read."""
        rows = (row for found in analyses for row in source_rows(found, self.name(), self._sampler))
        return {"OUTPUT": self.write_sources(output, rows)}
