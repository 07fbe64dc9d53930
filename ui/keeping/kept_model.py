"""A kept line's model as rows of the store, for the map, the 3D view and the toolbox.

The dock itself reopens a model from its line's state, so these rows are only ever written.
"""

from __future__ import annotations

from qgis.core import QgsProject

from ...processing_provider.figures.model.view import ModelView
from ...processing_provider.modelling.plane import SectionPlane
from ...processing_provider.modelling.schema import body_rows
from ..section_job import Result
from .kept_lines import moved
from .store import MODEL, OWNER, Store


def write_model(
    store: Store, fid: int, name: str, result: Result, view: ModelView | None, project: QgsProject
) -> None:
    """A body keeps its row while it keeps its name, and so any fields that were added to it."""
    rows = list(body_rows(view.model, name, SectionPlane(result.sampled))) if view else []
    if not rows and not store.has(MODEL):
        return
    store.add_owned(MODEL)
    old = store.rows(MODEL, f"{OWNER.name} = {fid}")
    for shape, values in rows:
        same = next((row for row in old if row.values["name"] == values["name"]), None)
        old = [row for row in old if row is not same]
        shape = moved(shape, result.line.crs, store.crs(MODEL), project)
        store.write(MODEL, shape, {**values, OWNER.name: fid}, same.fid if same else None)
    for row in old:
        store.delete(MODEL, row.fid)
