"""The dock's line as text, in the project or a kept line (docs/reference/saved-files.md)."""

from __future__ import annotations

import hashlib
import json
from dataclasses import dataclass, replace
from typing import Any

from qgis.core import QgsCoordinateReferenceSystem, QgsGeometry, QgsProject, QgsVectorLayer

from ...algorithms.errors import PlumblineError
from ...processing_provider.inputs.stated.carried import Carried
from ..map_line import Decision, Kept, MapLine
from ..model.state import ModelState
from ..settings import FORMAT, Settings, checked_settings
from .layers import collecting_layer

_ENTRY = ("plumbline", "line")
_DAMAGE = (
    ValueError,
    TypeError,
    KeyError,
    AttributeError,
    RecursionError,
    OverflowError,
    IndexError,
)


@dataclass(frozen=True)
class KeptState:
    settings: Settings  # only the method, its options, the parameters and the layers
    decisions: tuple[Decision, ...]
    shape: str  # the `shape_mark` of the line that the kept sources belong to
    origin: tuple[str, int] | None  # the layer and feature of a line that carries its data
    model: ModelState | None = None

    def text(self) -> str:
        used = {name: getattr(self.settings, name) for name in ("method", "layers", "parameters")}
        used["options"] = {
            self.settings.method: self.settings.options.get(self.settings.method, {})
        }
        own = {"decisions": self.decisions, "shape": self.shape, "origin": self.origin}
        return json.dumps(
            {"format": FORMAT, **used, **own, **_model_entry(self.model)}, sort_keys=True
        )

    @classmethod
    def parse(cls, text: object) -> KeptState | None:
        """None for a line of format 1, and for what cannot be read."""
        try:
            stored = json.loads(str(text))
            origin = stored["origin"] and (str(stored["origin"][0]), int(stored["origin"][1]))
            model = ModelState.parse(stored.get("model"))
            state = cls(
                checked_settings(stored), _decisions(stored), stored["shape"], origin, model
            )
            return state if stored["format"] <= FORMAT else None
        except _DAMAGE:
            return None


def _model_entry(model: ModelState | None) -> dict[str, Any]:
    return {} if model is None else {"model": model.stored()}


def shape_mark(geometry: QgsGeometry) -> str:
    return hashlib.sha256(bytes(geometry.asWkb())).hexdigest()[:16]


def save_line(project: QgsProject, line: MapLine | None) -> None:
    """A line that carries data stays in its layer, and is only pointed at."""
    text = ""
    if line is not None:
        stored = {name: getattr(line, name) for name in ("name", "layer", "feature")}
        stored |= {
            "kept": line.kept.name if line.kept else "",
            "kept_row": line.kept and line.kept[:2],
        }
        stored |= {"decisions": line.decisions, "only_decided": line.only_decided}
        stored |= _model_entry(line.model)
        if not (line.has_data and line.layer):
            crs = line.crs.authid() if line.crs.authid().startswith("EPSG") else line.crs.toWkt()
            stored |= {"geometry": line.geometry.asWkt(), "crs": crs}
        text = json.dumps({"format": FORMAT, **stored}, sort_keys=True)
    if text != project.readEntry(*_ENTRY)[0]:
        project.writeEntry(*_ENTRY, text)


def load_line(project: QgsProject) -> MapLine | None:
    if not (text := project.readEntry(*_ENTRY)[0]):
        return None
    try:
        stored = json.loads(text)
        if stored["format"] <= FORMAT and (line := _line(stored, project)).geometry.length() > 0:
            return line
    except _DAMAGE:
        pass  # told below
    raise PlumblineError(
        "The line that this project had open cannot be read. Draw or pick another."
    )


def _line(stored: dict[str, Any], project: QgsProject) -> MapLine:
    feature = None if stored["feature"] is None else int(stored["feature"])
    line = MapLine(
        str(stored["name"]),
        QgsGeometry.fromWkt(stored.get("geometry", "")),
        QgsCoordinateReferenceSystem(stored.get("crs", "")),
        str(stored["layer"]),
        feature,
        kept=_kept(stored, project),
        decisions=_decisions(stored),
        only_decided=bool(stored["only_decided"]),
        model=ModelState.parse(stored.get("model")),
    )
    layer = project.mapLayer(line.layer)
    if "geometry" in stored or not isinstance(layer, QgsVectorLayer):
        return line
    own = layer.getFeature(feature)
    return replace(line, geometry=own.geometry(), crs=layer.crs(), carried=Carried.of(own))


def _kept(stored: dict[str, Any], project: QgsProject) -> Kept | None:
    name, layer = str(stored["kept"]), collecting_layer(project, "lines")
    if row := stored.get("kept_row"):
        return Kept(str(row[0]), int(row[1]), name)
    if not name or layer is None or layer.fields().lookupField("line_id") < 0:
        return None
    if stored["layer"] == layer.id():  # format 2 stored only the name
        return Kept(layer.id(), int(stored["feature"]), name)
    named = (feature.id() for feature in layer.getFeatures() if feature["line_id"] == name)
    return next((Kept(layer.id(), fid, name) for fid in named), None)


def _decisions(stored: dict[str, Any]) -> tuple[Decision, ...]:
    return tuple(
        Decision(str(method), float(east), float(north), float(depth), bool(accepted))
        for method, east, north, depth, accepted in stored["decisions"]
    )
