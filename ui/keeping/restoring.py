"""From a kept line's feature back to the dock's line and settings."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from qgis.core import QgsProject, QgsRasterLayer, QgsVectorLayer

from ...algorithms.errors import PlumblineError
from ...processing_provider.framework.desktop import SURVEY_FACTS
from ...processing_provider.inputs.attributes import as_number, point_of
from ...processing_provider.inputs.lines import Frame
from ..map.line_features import line_of
from ..map_line import Decision, MapLine
from ..settings import Settings, facts_of
from .kept_lines import as_map_line, kept_line
from .layers import collecting_layer
from .stored_line import KeptState


def restored(
    project: QgsProject, lines: QgsVectorLayer, feature_id: int, settings: Settings
) -> tuple[MapLine, Settings]:
    """The line with its name and ticks, and `settings` changed to those that it was kept with.

    What has since been said of its raster stands: a corrected height is not taken back.
    """
    if (kept := kept_line(project, lines, feature_id)) is None or kept.geometry.isEmpty():
        raise PlumblineError("That kept line has no geometry. Step on to the next one.")
    line, state = as_map_line(kept, lines), kept.state
    named = [r for r in project.mapLayersByName(kept.data) if _is_raster(r)]
    known = project.mapLayer(state.settings.layers.get("RASTER", "")) if state else None
    layers = dict(settings.layers)
    if (raster := next((r for r in (known, *named) if _is_raster(r)), None)) is not None:
        layers["RASTER"] = raster.id()
    if state is None:
        line = replace(line, decisions=_kept_sources(project, line.name), only_decided=True)
        facts = settings.surveys.get(layers.get("RASTER", ""), {})
        same = layers == settings.layers
        parameters = settings.parameters if same else {**_without_facts(settings), **facts}
        return line, replace(settings, layers=layers, parameters=parameters)
    if state.origin:
        line = _with_data(project, line, state)
        layers.pop("RASTER", None)
        layers["LINES"] = line.layer
    elif raster is None:
        raise PlumblineError(
            f"Line “{line.name}” was kept from the raster “{kept.data}”, which is not in "
            "the project. Add it, under that name."
        )
    if project.mapLayer(ground := state.settings.layers.get("DEM", "")) is not None:
        layers["DEM"] = ground
    used = state.settings
    facts = settings.surveys.get(layers.get("RASTER", line.layer), facts_of(used.parameters))
    return replace(line, decisions=state.decisions, model=state.model), replace(
        settings,
        method=used.method,
        layers=layers,
        parameters={**_without_facts(used), **facts},
        options={**settings.options, **used.options},
    )


def _is_raster(layer: object) -> bool:
    return isinstance(layer, QgsRasterLayer)


def _without_facts(settings: Settings) -> dict[str, float | None]:
    return {name: value for name, value in settings.parameters.items() if name not in SURVEY_FACTS}


def _with_data(project: QgsProject, kept: MapLine, state: KeptState) -> MapLine:
    layer_id, feature_id = state.origin or ("", 0)
    layer = project.mapLayer(layer_id)
    if isinstance(layer, QgsVectorLayer) and layer.getFeature(feature_id).hasGeometry():
        return replace(line_of(layer, feature_id, ""), name=kept.name, kept=kept.kept)
    raise PlumblineError(
        f"The readings of line “{kept.name}” are no longer in the project. Add their layer, and "
        "pick the line there."
    )


def _kept_sources(project: QgsProject, name: str) -> tuple[Decision, ...]:
    """Format 1 recorded no decisions, but the sources that it kept were the accepted ones."""
    if (layer := collecting_layer(project, "sources")) is None or not layer.isValid():
        return ()
    features = [feature for feature in layer.getFeatures() if feature["line_id"] == name]
    places = np.array([complex(*point_of(f.geometry())[:2]) for f in features], complex)
    degrees = Frame(layer.crs(), project.transformContext()).to_degrees(places).tolist()
    return tuple(
        Decision(str(feature["method"]), place.real, place.imag, as_number(feature["depth"]), True)
        for feature, place in zip(features, degrees)
    )
