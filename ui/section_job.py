"""From the dock's settings and a line to a section, by the toolbox's own code."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsGeometry,
    QgsProcessingContext,
    QgsProcessingFeatureSource,
    QgsProject,
)

from ..algorithms.errors import LineError, PlumblineError
from ..algorithms.source import Estimator
from ..processing_provider.figures.section_view import SectionView
from ..processing_provider.figures.structure_view import structure_maps
from ..processing_provider.figures.view_builder import section_view
from ..processing_provider.framework.analysis import analyse
from ..processing_provider.framework.methods import (
    method_algorithm,
    method_estimator,
    method_titles,
)
from ..processing_provider.framework.parameters import Values
from ..processing_provider.framework.survey_parameters import (
    field_warnings,
    read_field,
    read_raster,
    read_sampler,
)
from ..processing_provider.inputs.geology import Geology
from ..processing_provider.inputs.lines import Frame, Line
from ..processing_provider.inputs.raster import Raster
from ..processing_provider.inputs.sampling import SampledLine, Sampler
from ..processing_provider.inputs.wells import WellPoints, read_wells
from ..processing_provider.outputs.bodies import body_polygon
from ..processing_provider.outputs.presentation import RunRecord, describe_run
from .keeping.decisions import accepted_on
from .map_line import MapLine
from .settings import BASEMENT_OF, Settings


@dataclass(frozen=True, eq=False)
class Result:
    line: MapLine
    settings: Settings
    view: SectionView
    record: RunRecord
    frame: Frame  # the line's
    survey_crs: QgsCoordinateReferenceSystem
    bodies: list[QgsGeometry | None]  # for each of the view's marks
    sampled: SampledLine
    sampler: Sampler

    @property
    def method(self) -> str:
        return self.settings.method


def common_values(settings: Settings, project: QgsProject) -> dict[str, Any]:
    """The parameters that every algorithm shares, as the toolbox takes them."""
    layers = {role: project.mapLayer(layer) for role, layer in settings.layers.items()}
    for layer in map(layers.get, ("RASTER", "DEM", "GEOLOGY", "WELLS")):
        if layer is not None and not layer.isValid():
            raise PlumblineError(
                f"The layer “{layer.name()}” is unavailable. Repair its data source."
            )
    return {**settings.applicable, "RASTER": layers.get("RASTER"), "DEM": layers.get("DEM")}


def basement_mark(settings: Settings) -> str:
    """All that a map of the basement depends on. A section shows no map made otherwise."""
    used = {name: settings.applicable.get(name) for name in ("FIELD_TYPE", "HEIGHT", "BAND")}
    used["DENSITY"] = settings.applicable.get("COVER_DENSITY")
    used |= {role: settings.layers.get(role) for role in ("RASTER", "WELLS")}
    return json.dumps([used, settings.well_field], sort_keys=True)


def section_job(line: MapLine, settings: Settings, project: QgsProject) -> Callable[[], Result]:
    """Call this on the main thread. The job that it returns touches no layer."""
    context = QgsProcessingContext()
    context.setProject(project)
    common = common_values(settings, project)
    if common["RASTER"] is None and not line.has_data:
        raise PlumblineError("Choose the anomaly raster in the dock's settings.")

    def parameters(method: str) -> dict[str, Any]:
        return {**settings.options.get(method, {}), **common}

    algorithm = method_algorithm(settings.method)
    values = Values(algorithm, parameters(settings.method), context)
    frame = Frame(
        line.crs,
        context.transformContext(),
        "The map" if line.feature is None else "The line layer",
    )
    sampler = read_sampler(values, frame, read_field(values), read_raster(values))
    estimator = algorithm.estimator(values)
    record = describe_run(algorithm, parameters(settings.method), context)
    rocks = project.mapLayer(settings.layers.get("GEOLOGY", ""))
    geology = None if rocks is None else Geology(rocks)
    notes = field_warnings(values)
    wells, mapped = _wells(settings, context, notes), _mapped_basement(settings, project)
    structures = structure_maps(project)
    others: dict[str, Estimator] = {}
    for name in settings.compare:
        try:
            others[name] = method_estimator(name, parameters(name), context)
        except PlumblineError as error:
            notes.append(_left_out(name, error))
    others.pop(settings.method, None)
    copy = Line(line.name, QgsGeometry(line.geometry), line.carried)

    def job() -> Result:
        try:
            sampled = sampler.sample(copy)
            analyses = {settings.method: analyse(sampled, estimator)}
        except LineError as error:
            in_use = f" The raster in use is “{sampler.raster.name}”." if sampler.raster else ""
            raise PlumblineError(
                f"Line “{line.name}” has no section, as {error}.{in_use}"
            ) from None
        for name, other in others.items():
            try:
                analyses[name] = analyse(sampled, other)
            except PlumblineError as error:
                notes.append(_left_out(name, error))
        for raster in filter(None, (sampler.raster, sampler.dem)):
            notes.extend(
                f"cells of {value:g} count as no-data" for value in raster.undeclared_nodata
            )
        notes[:0] = [doubt.warning for doubt in sampled.doubts]
        view = section_view(analyses, sampler, geology, wells, mapped, structures)
        if (accepted := accepted_on(line, view, settings.method, frame)) != view.accepted:
            view = view.accepting(accepted)
        bodies = [
            body_polygon(source, section) if source.outline else None
            for section, sources in zip(sampled.sections, analyses[settings.method].sources)
            for source in sources
        ]
        view, crs = replace(view, warnings=view.warnings + notes), (sampler.raster or frame).crs
        return Result(line, settings, view, record, frame, crs, bodies, sampled, sampler)

    return job


def _wells(
    settings: Settings, context: QgsProcessingContext, notes: list[str]
) -> WellPoints | None:
    if (layer := context.project().mapLayer(settings.layers.get("WELLS", ""))) is None:
        return None
    source, field = QgsProcessingFeatureSource(layer, context), settings.well_field
    try:
        return read_wells(source, field, "", context.transformContext(), notes.append)
    except PlumblineError as error:  # the section does not need them
        notes.append(str(error))
        return None


def _mapped_basement(settings: Settings, project: QgsProject) -> list[Raster]:
    """The depth and the deviation of the topmost map that was made with these settings."""
    mark = basement_mark(settings)
    for node in project.layerTreeRoot().findLayers():
        layer = node.layer()
        if layer is not None and layer.isValid() and layer.customProperty(BASEMENT_OF) == mark:
            return [Raster(layer, band, ground=True) for band in (1, 2)]
    return []


def _left_out(method: str, error: PlumblineError) -> str:
    return f"{method_titles().get(method, method)} is left out: {error}"
