"""The dock's settings, and how a project stores them (docs/reference/saved-files.md)."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from qgis.core import QgsProject

from ..algorithms.errors import PlumblineError
from ..algorithms.field import FieldType
from ..processing_provider.figures.section_view import SCALOGRAMS
from ..processing_provider.framework.desktop import DESKTOP, SURVEY_FACTS
from ..processing_provider.framework.methods import DEFAULT_METHOD
from .keeping.layers import collecting_layer

FORMAT = 2
BASEMENT_OF = "plumbline/basement"  # a layer's property: the `basement_mark` that it was made with
_ENTRY = ("plumbline", "dock")


@dataclass(frozen=True)
class Settings:
    """Parameters go by their names in the toolbox, and layers by their ids."""

    method: str = DEFAULT_METHOD
    layers: dict[str, str] = field(default_factory=dict)  # RASTER, DEM, LINES, GEOLOGY, WELLS
    id_field: str = ""
    parameters: dict[str, Any] = field(default_factory=dict)  # common to all methods
    options: dict[str, dict[str, Any]] = field(default_factory=dict)  # each method's own
    compare: list[str] = field(default_factory=list)
    scalogram: str = SCALOGRAMS[0]
    show_rejected: bool = True
    well_field: str = ""
    surveys: dict[str, dict[str, Any]] = field(default_factory=dict)  # `facts_of` each data layer

    @property
    def applicable(self) -> dict[str, Any]:
        """The common parameters, with those that the form hides for this kind of data unset."""
        kind = self.parameters.get("FIELD_TYPE") or FieldType.GRAVITY
        hidden = ["SURVEY_DATE"] if kind == FieldType.GRAVITY else ["DENSITY", "COVER_DENSITY"]
        hidden += ["INCLINATION", "DECLINATION"] * (kind != FieldType.MAGNETIC)
        return {**self.parameters, **dict.fromkeys(hidden)}


def facts_of(parameters: dict[str, Any]) -> dict[str, Any]:
    """The parameters that belong to one raster, or to one layer of lines that carry data."""
    return {name: value for name, value in parameters.items() if name in SURVEY_FACTS}


def offer_settings(settings: Settings, project: QgsProject) -> None:
    """To the toolbox's dialogs, if the dock has data to go with them."""
    layers = {
        role: name for role, name in settings.layers.items() if project.mapLayer(name) is not None
    }
    offered = {**settings.applicable, **layers}
    offered |= {"ID_FIELD": settings.id_field or None, "WELL_FIELD": settings.well_field or None}
    if (kept := collecting_layer(project, "lines")) is not None and offered.get("LINES") in (
        None,
        kept.id(),
    ):
        offered |= {"LINES": kept.id(), "ID_FIELD": "line_id"}
    if year := offered.get("SURVEY_DATE"):
        offered["SURVEY_DATE"] = f"{year:.7g}"
    has_data = "RASTER" in layers or "LINES" in layers
    DESKTOP.offered = {name: v for name, v in offered.items() if v is not None and has_data}


def offer_stored_settings(project: QgsProject) -> None:
    try:
        offer_settings(load_settings(project), project)
    except PlumblineError:  # the dock reports it
        offer_settings(Settings(), project)


def save_settings(project: QgsProject, settings: Settings) -> None:
    text = json.dumps({"format": FORMAT, **asdict(settings)}, sort_keys=True)
    if text != project.readEntry(*_ENTRY)[0]:
        project.writeEntry(*_ENTRY, text)


def load_settings(project: QgsProject) -> Settings:
    """The defaults if the project has none. Raises `PlumblineError` if they cannot be read."""
    text, found = project.readEntry(*_ENTRY)
    if not found:
        return Settings()
    try:
        stored = json.loads(text)
        if stored["format"] > FORMAT:
            raise PlumblineError(
                "This project's settings come from a newer Plumbline, so the dock starts with its "
                "defaults. Upgrade the plugin to use them."
            )
        settings = checked_settings(stored)
        settings = _from_format_1(settings) if stored["format"] == 1 else settings
        return _with_cover_density(settings, project)
    except (ValueError, TypeError, KeyError):
        raise PlumblineError(
            "This project's settings are damaged, so the dock starts with its defaults. "
            "Choose them again."
        ) from None


def _from_format_1(settings: Settings) -> Settings:
    """It had one set of facts, which were those of its data, and a density for each method."""
    options = settings.options
    densities = (options.get(name, {}).get("DENSITY") for name in (settings.method, *options))
    parameters = {**settings.parameters, "DENSITY": abs(next(filter(None, densities), 0)) or None}
    data = settings.layers.get("RASTER") or settings.layers.get("LINES")
    surveys = {data: facts_of(parameters)} if data else {}
    return replace(settings, parameters=parameters, surveys=surveys)


def _with_cover_density(settings: Settings, project: QgsProject) -> Settings:
    """Projects without that setting used the bodies' contrast, where they mapped a basement."""
    marks = " ".join(
        str(layer.customProperty(BASEMENT_OF, "")) for layer in project.mapLayers().values()
    )

    def completed(facts: dict[str, Any], raster: str) -> dict[str, Any]:
        mapped = raster and json.dumps(raster) in marks
        return {"COVER_DENSITY": facts.get("DENSITY"), **facts} if mapped else facts

    return replace(
        settings,
        parameters=completed(settings.parameters, settings.layers.get("RASTER", "")),
        surveys={raster: completed(facts, raster) for raster, facts in settings.surveys.items()},
    )


def checked_settings(stored: dict[str, Any]) -> Settings:
    """Raises `TypeError` or `ValueError` if they are damaged."""
    defaults = asdict(Settings())
    settings = Settings(**{name: stored.get(name, default) for name, default in defaults.items()})
    if not all(isinstance(getattr(settings, name), type(like)) for name, like in defaults.items()):
        raise TypeError
    names = [*settings.layers.values(), *settings.compare]
    groups = (settings.parameters, *settings.options.values(), *settings.surveys.values())
    values = [value for group in groups for value in dict.values(group)]
    if not (
        all(isinstance(name, str) for name in names)
        and all(value is None or isinstance(value, (int, float)) for value in values)
        and settings.scalogram in SCALOGRAMS
    ):
        raise ValueError
    return settings
