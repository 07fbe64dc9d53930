"""Gives an output layer its style, and a record of the run that made it."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar

from qgis.core import (
    QgsMapLayer,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingLayerPostProcessorInterface,
    QgsProcessingParameterEnum,
    QgsProcessingUtils,
    QgsProject,
    QgsRasterLayer,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QTimer

from ..framework.locations import plain_value
from ..framework.parameters import Values
from .styling.shared_scale import note_style, share_scale, sink_below_sources
from .styling.styles import LIMITS

_MARK = "plumbline/algorithm"
_MOST_WAITING = 100  # layers that runs have made and QGIS has yet to load
_SECRET = re.compile(r"\b(password|authcfg|token|key)=('[^']*'|[^\s&]*)", re.IGNORECASE)


@dataclass(frozen=True)
class RunRecord:
    algorithm: str
    title: str
    settings: tuple[str, ...]  # NAME=value
    labelled: tuple[str, ...] = ()  # label=value, without advanced ones left at their defaults


def describe_run(
    algorithm: QgsProcessingAlgorithm, parameters: dict[str, Any], context: QgsProcessingContext
) -> RunRecord:
    """Every input of the run, defaults included."""
    settings, labelled = [], []
    for definition in algorithm.parameterDefinitions():
        value = parameters.get(definition.name(), definition.defaultValue())
        if definition.isDestination() or value is None:
            continue
        text = _as_text(value, context)
        if isinstance(definition, QgsProcessingParameterEnum):
            chosen = Values(algorithm, parameters, context).choice(definition.name())
            text += "".join(f" ({label})" for label in definition.options()[chosen : chosen + 1])
        settings.append(f"{definition.name()}={text}")
        advanced = definition.flags() & definition.Flag.FlagAdvanced
        if not (advanced and value == definition.defaultValue()):
            labelled.append(f"{definition.description().replace('=', 'is')}={text}")
    name, title = f"plumbline:{algorithm.name()}", algorithm.displayName()
    return RunRecord(name, title, tuple(settings), tuple(labelled))


def _as_text(value: Any, context: QgsProcessingContext) -> str:
    if isinstance(value, QgsProcessingFeatureSourceDefinition) and value.selectedFeaturesOnly:
        return f"{_as_text(value.source, context)} (selected features)"
    value = plain_value(value, context)
    if isinstance(value, str) and context.project() is not None:
        value = context.project().mapLayer(value) or value
    if isinstance(value, QgsMapLayer):
        value = value.name() if value.providerType() == "memory" else value.publicSource()
    elif hasattr(value, "authid"):
        value = value.authid() or value.toProj()
    return _SECRET.sub(r"\1=…", str(value))


def record_run(layer: QgsMapLayer, record: RunRecord) -> None:
    """Write the run's parameters into the layer's metadata."""
    metadata = layer.metadata()
    metadata.setTitle(record.title)
    metadata.setAbstract("\n".join([f"Made by {record.algorithm} with:", *record.settings]))
    metadata.setHistory([" ".join([record.algorithm, *record.settings])])
    layer.setMetadata(metadata)
    layer.setCustomProperty(_MARK, record.algorithm)


def made_by(layer: QgsMapLayer) -> str:
    """The algorithm's id, if one of ours made the layer."""
    return str(layer.customProperty(_MARK, ""))


def present(
    output: str,
    style: Callable[[QgsMapLayer], None],
    record: RunRecord,
    context: QgsProcessingContext,
    others: Sequence[Path] = (),
    limits: Sequence[float] = (),
) -> None:
    """Style the layer at `output`. A file also gets a .qml, so that it opens styled later.

    It gets none if that would also be the style of one of the `others`, the run's other files.
    With `limits`, its depth classes are those.
    """
    known = QgsProcessingUtils.mapLayerFromString(output, context, False)
    loading = context.willLoadLayerOnCompletion(output)
    # A layer opened only to be styled must not stay open, or its file stays locked.
    scratch = QgsProcessingContext()
    layer = known or QgsProcessingUtils.mapLayerFromString(output, context if loading else scratch)
    if layer is None:
        return
    layer.removeCustomProperty(LIMITS)  # an earlier file's style may have brought them
    if limits:
        layer.setCustomProperty(LIMITS, " ".join(map(str, limits)))
    style(layer)
    note_style(layer, style)
    if loading:
        context.layerToLoadOnCompletionDetails(output).setPostProcessor(_Arranger.kept())
    record_run(layer, record)
    if not Path(output).is_file():
        return
    qml, qmd = (Path(output).with_suffix(suffix) for suffix in (".qml", ".qmd"))
    if any(qml.resolve() == (file.parent / f"{file.stem}.qml").resolve() for file in others):
        return
    if _is_ours(qml, _MARK):
        layer.saveNamedStyle(str(qml))
    if _is_ours(qmd, "Made by plumbline:"):
        layer.saveNamedMetadata(str(qmd))


class _Arranger(QgsProcessingLayerPostProcessorInterface):
    """Fits a layer that has just been loaded in with those that the project has."""

    _waiting: ClassVar[deque[_Arranger]] = deque(maxlen=_MOST_WAITING)

    @classmethod
    def kept(cls) -> _Arranger:
        """QGIS owns it, but would lose its Python half."""
        cls._waiting.append(cls())
        return cls._waiting[-1]

    def postProcessLayer(
        self, layer: QgsMapLayer, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> None:
        project = context.project() or QgsProject.instance()

        def arrange() -> None:
            if not sip.isdeleted(layer):
                share_scale(layer, project)
                if isinstance(layer, QgsRasterLayer):
                    sink_below_sources(layer, project)

        QTimer.singleShot(0, arrange)  # once all of the run's layers are in the legend


def _is_ours(sidecar: Path, mark: str) -> bool:
    return not sidecar.exists() or mark.encode() in sidecar.read_bytes()
