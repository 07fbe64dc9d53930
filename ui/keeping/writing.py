"""A Keep: one transaction that writes a section's line, sources and bodies."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import chain, count, product
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import QgsGeometry, QgsPoint, QgsProject, QgsUnitTypes, QgsVectorLayer

from ...processing_provider.figures.model.view import ModelView
from ...processing_provider.inputs.attributes import as_number
from ...processing_provider.modelling.style import style_model
from ...processing_provider.outputs.styling.shared_scale import restyle, share_scale
from ...processing_provider.outputs.styling.styles import style_kept_lines, style_sources
from ...processing_provider.outputs.styling.survey_styles import style_bodies
from ..map_line import Kept, MapLine
from ..section_job import Result
from .kept_lines import KeptLine, moved, shape_in
from .kept_model import write_model
from .layers import collecting_layer, outside_layers, show_tables
from .migration import move_in, stored_values
from .store import MODEL, OWNED, OWNER, TABLES, Row, Store, transaction
from .stored_line import KeptState, shape_mark

_STYLES = {
    "lines": style_kept_lines,
    "bodies": style_bodies,
    "sources": style_sources,
    MODEL: style_model,
}
_SUPERSEDED = {"quality": "poor", "notes": "not in the last Keep: it stays for your own fields"}

_New = tuple[QgsGeometry, dict[str, Any], float]  # with how far it may have moved since last kept


class Outcome(NamedTuple):
    line: MapLine  # as it is now kept
    replaced: int  # earlier sources
    spared: int  # those that nothing replaces, but that hold values of the user's


def keep_result(
    project: QgsProject, path: Path, result: Result, line: MapLine, model: ModelView | None = None
) -> Outcome:
    """The sources of other methods stay, unless the line has been moved since they were kept."""
    layer = collecting_layer(project, "lines")
    ours = line.kept and layer is not None and line.kept.layer == layer.id()
    fid = line.kept.feature if line.kept and ours else None
    # A line that was drawn in the layer, and is not saved there yet.
    drawn = layer.getFeature(fid) if layer is not None and fid is not None and fid < 0 else None
    origin = (line.layer, line.feature or 0) if line.layer and not result.view.data_name else None
    with transaction(path) as store:
        store.upgrade(result.survey_crs)
        new_ids = move_in(store, outside_layers(project, path))
        crs = store.crs("lines")
        shape = shape_in(crs, line, project)
        name, older = _place_for(
            store,
            shape,
            line,
            None if fid is None else new_ids.get(fid, fid),
            result.view.data_name,
        )
        values = {
            **(stored_values(layer, drawn) if drawn else {}),
            "line_id": name,
            "data": result.view.data_name,
            "settings": " ".join([result.record.algorithm, *result.record.settings]),
            "state": KeptState(
                result.settings, line.decisions, shape_mark(shape), origin, line.model
            ).text(),
        }
        fid = store.write("lines", shape, values, older.fid if older else None)
        stays = older is None or older.state is None or older.state.shape == shape_mark(shape)
        for role in OWNED:
            old = store.rows(role, f"{OWNER.name} = {fid}")
            old = [row for row in old if not stays or row.values["method"] == result.method]
            new = _rows(store, role, result, {"line_id": name, OWNER.name: fid}, project)
            spared = _exchange(store, role, old, list(new))
        write_model(store, fid, name, result, model, project)
        has_model = store.has(MODEL)

    layers = show_tables(project, path, has_model)
    if drawn:
        layers["lines"].deleteFeature(drawn.id())
    _restyle(layers, project)
    line = replace(line, name=name, kept=Kept(layers["lines"].id(), fid, name))
    if origin is None:
        crs = layers["lines"].crs()
        line = replace(line, geometry=shape, crs=crs, layer=layers["lines"].id(), feature=fid)
    return Outcome(line, len(old) - spared, spared)


def _restyle(layers: Mapping[str, QgsVectorLayer], project: QgsProject) -> None:
    for role, layer in layers.items():
        restyle(layer, _STYLES[role])
    share_scale(layers["sources"], project)


def _place_for(
    store: Store, shape: QgsGeometry, line: MapLine, fid: int | None, data: str
) -> tuple[str, KeptLine | None]:
    """A name that no other line has, and this line's row if it was kept from these data."""
    lines = list(map(KeptLine.of, store.rows("lines")))
    own = next((kept for kept in lines if kept.fid == fid and kept.data == data), None)
    if own and line.kept and line.name != line.kept.name and not line.layer:
        own = None  # dragged away and given another name: a new line, and the old one stays
    strays = store.rows("sources", f"{OWNER.name} IS NULL")
    taken = {kept.name for kept in lines} | {row.values["line_id"] for row in strays}
    for name in chain([line.name], (f"{line.name} ({number})" for number in count(2))):
        same = [k for k in lines if (k.name, k.data) == (name, data) and k.runs_along(shape)]
        if own is None and same:
            return name, same[0]
        if name not in taken or (own and name == own.name):
            break
    return name, own


def _rows(
    store: Store, role: str, result: Result, owner: dict[str, Any], project: QgsProject
) -> Iterator[_New]:
    crs, target = result.line.crs, store.crs(role)
    metre = QgsUnitTypes.fromUnitToUnitFactor(
        QgsUnitTypes.DistanceUnit.DistanceMeters, target.mapUnits()
    )
    for number in sorted(result.view.accepted):
        mark = result.view.marks[number]
        row = {**mark.attributes, **owner}
        shape = moved(
            QgsGeometry(QgsPoint(row["x"], row["y"], row["elevation"])), crs, target, project
        )
        row |= {"x": shape.constGet().x(), "y": shape.constGet().y()}
        reach = metre * max(mark.source.size, mark.piece.profile.step)
        if role == "sources":
            yield shape, row, reach
        elif (body := result.bodies[number]) is not None:
            yield moved(body, crs, target, project), row, reach


def _exchange(store: Store, role: str, old: list[Row], new: list[_New]) -> int:
    """A source that is found again keeps its row, and so the user's own fields on it.

    Returns how many others stay, as they hold such fields.
    """

    def apart(row: Row, fresh: _New) -> float:
        east, north = (as_number(row.values[axis]) - fresh[1][axis] for axis in "xy")
        return abs(complex(east, north)) / fresh[2]

    rows_of: dict[int, int] = {}
    pairs = product(range(len(new)), old)
    alike = [
        (apart(row, new[n]), n, row.fid)
        for n, row in pairs
        if row.values["method"] == new[n][1]["method"]
    ]
    for _, number, fid in sorted(pair for pair in alike if pair[0] <= 1):
        if number not in rows_of and fid not in rows_of.values():
            rows_of[number] = fid
    for number, (shape, values, _) in enumerate(new):
        store.write(role, shape, values, rows_of.get(number))

    ours, spared = {column.name for column in TABLES[role].columns}, 0
    for row in (row for row in old if row.fid not in rows_of.values()):
        if any(value not in (None, "") for name, value in row.values.items() if name not in ours):
            store.write(role, None, _SUPERSEDED, row.fid)
            spared += 1
        else:
            store.delete(role, row.fid)
    return spared
