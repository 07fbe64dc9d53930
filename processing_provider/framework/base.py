"""What every Plumbline algorithm shares: naming, help, errors, cancelling and styled outputs."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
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

from ...algorithms.errors import Cancelled, PlumblineError
from ...algorithms.runtime.cancelling import cancellable
from ..outputs.files import warnings_to
from ..outputs.presentation import describe_run, present
from ..provider import ICON
from .desktop import DESKTOP, LabelledFeedback, inherited_warnings, offer_values, with_labels
from .input_checks import geosoft_refusal, input_warnings
from .locations import input_locations, output_locations, refuse_losing_tables, refuse_overwriting
from .parameters import Values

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
    dock_names: ClassVar[dict[str, str]] = {}  # of parameters that the dock has under another
    depth_class_limits: Sequence[float] = ()  # set by a run whose layers are to share them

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

    def warn(self, text: str) -> None:
        """A warning in the log of the run, for code that is not given the feedback."""
        self._feedback.pushWarning(text)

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
        definitions = self.define()
        offer_values({definition.name(): definition for definition in definitions}, self.dock_names)
        for parameter in definitions:
            self.addParameter(parameter)

    def checkParameterValues(
        self, parameters: Parameters, context: QgsProcessingContext
    ) -> tuple[bool, str]:
        accepted, message = super().checkParameterValues(parameters, context)
        if not accepted:  # QGIS would say that a Geosoft grid is "not found"
            message = geosoft_refusal(self, parameters, context) or message
        return accepted, message

    def prepareAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> bool:
        # Raised later: QGIS would bury the message of an exception raised here.
        self._refusal = ""
        self._results: dict[str, Any] = {}
        self._record = describe_run(self, parameters, context)
        self._warnings = input_warnings(self, parameters, context)
        self._inputs = input_locations(self, parameters, context)
        try:
            if refusal := geosoft_refusal(self, parameters, context):
                raise PlumblineError(refusal)
            refuse_overwriting(self._inputs, output_locations(self, parameters, context))
            refuse_losing_tables(self, parameters, context)
            self.load(parameters, context)
            self._warnings += inherited_warnings(Values(self, parameters, context))
        except PlumblineError as error:
            self._refusal = str(error)
        return True

    def processAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        feedback = feedback or QgsProcessingFeedback()
        if DESKTOP.running:
            feedback = LabelledFeedback(feedback, self.parameterDefinitions())
        self._feedback = feedback
        for warning in self._warnings:
            self.warn(warning)
        if not (failure := self._refusal or self._failure_of_run(parameters, context, feedback)):
            return self._results
        if DESKTOP.running:
            failure = with_labels(failure, self.parameterDefinitions())
        # QGIS never frees an exception, so this frame must not hold layers or open files.
        self.__dict__.clear()
        del parameters, context, feedback
        raise QgsProcessingException(failure)

    def _failure_of_run(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> str:
        """Computes the results. Returns what to tell the user if that fails, or else nothing."""
        try:
            with cancellable(feedback.isCanceled), warnings_to(self.warn):
                self._results = self.compute(parameters, context, feedback)
        except PlumblineError as error:
            return str(error)
        except MemoryError:
            return (
                "The run needs more memory than is free. Use fewer lines, a smaller area or a "
                "larger step."
            )
        except Cancelled:  # a failure, so that a model does not carry on with half a layer
            return "Cancelled: the output is incomplete."
        return ""

    def postProcessAlgorithm(
        self, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        files = [location.file for location in self._inputs.values()]
        for name, style in self.styles.items():
            if output := self._results.get(name):
                present(output, style, self._record, context, files, self.depth_class_limits)
                files.append(Path(output))
        return self._results
