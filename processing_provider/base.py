"""What every Plumbline algorithm shares: naming, help, errors, cancelling and styled outputs."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, ClassVar

from qgis.core import (
    QgsMapLayer,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingParameterDefinition,
)
from qgis.PyQt.QtGui import QIcon

from ..algorithms.cancelling import cancellable
from ..algorithms.errors import Cancelled, PlumblineError
from .presentation import describe_run, present
from .provider import ICON

Parameters = dict[str, Any]
Style = Callable[[QgsMapLayer], None]

GROUPS = {
    "depth": "Depth to sources",
    "published": "Published methods",
    "survey": "Whole surveys",
    "data": "Data",
}


class Algorithm(QgsProcessingAlgorithm):
    """Subclasses set the class attributes, and implement `define`, `load` and `compute`.

    They report bad input by raising `PlumblineError`.
    """

    title: ClassVar[str]
    group_id: ClassVar[str]
    help: ClassVar[str]  # HTML; the first sentence is the tooltip
    styles: ClassVar[dict[str, Style]] = {}  # by output name

    def define(self) -> list[QgsProcessingParameterDefinition]:
        """The parameters, made with the helpers of `parameters`."""
        raise NotImplementedError

    def load(self, parameters: Parameters, context: QgsProcessingContext) -> None:
        """Take what is needed from layers. This runs on the main thread."""

    def compute(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        """Do the work and return the outputs. This may run in the background."""
        raise NotImplementedError

    def name(self) -> str:
        return type(self).__module__.rpartition(".")[2]

    def displayName(self) -> str:
        return self.title

    def group(self) -> str:
        return GROUPS[self.group_id]

    def groupId(self) -> str:
        return self.group_id

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def tags(self) -> list[str]:
        return ["gravity", "magnetic", "geophysics", *self.name().split("_")]

    def shortDescription(self) -> str:
        return self.help.partition(". ")[0] + "."

    def shortHelpString(self) -> str:
        return self.help

    def createInstance(self) -> Algorithm:
        return type(self)()

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        for parameter in self.define():
            self.addParameter(parameter)

    def prepareAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> bool:
        # Raised later: QGIS would bury the message of an exception raised here.
        self._refusal: PlumblineError | None = None
        self._results: dict[str, Any] = {}
        self._record = describe_run(self, parameters, context)
        try:
            self.load(parameters, context)
        except PlumblineError as error:
            self._refusal = error
        return True

    def processAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        feedback = feedback or QgsProcessingFeedback()
        with _user_errors(), cancellable(feedback.isCanceled):
            if self._refusal:
                raise self._refusal
            self._results = self.compute(parameters, context, feedback)
        return self._results

    def postProcessAlgorithm(
        self, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        for output, style in self.styles.items():
            if self._results.get(output):
                present(self._results[output], style, self._record, context)
        return self._results


@contextmanager
def _user_errors() -> Iterator[None]:
    try:
        yield
    except PlumblineError as error:
        raise QgsProcessingException(str(error)) from None
    except Cancelled:
        # An error, so that a model does not carry on with half a layer.
        raise QgsProcessingException("Cancelled: the output is incomplete.") from None
