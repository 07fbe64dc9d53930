"""Points at which the depth to basement is known."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from qgis.core import QgsCoordinateTransformContext, QgsProcessingFeatureSource

from ...algorithms.errors import PlumblineError
from ...algorithms.readers.well_depths import read_depths
from ...algorithms.runtime.cancelling import checkpoint
from .attributes import as_text, column_of, point_of
from .flat_map import on_earth
from .lines import Frame, features_of

MAX_WELLS = 100_000
_NAME_FIELDS = ("name", "well", "well_name", "well_id", "hole", "hole_id", "holeid", "id")
_MOST_NAMED = 10  # in one warning


@dataclass(frozen=True, eq=False)
class WellPoints:
    degrees: np.ndarray  # longitude + i latitude
    depth: np.ndarray  # below ground
    names: list[str]


def read_wells(
    layer: QgsProcessingFeatureSource | None,
    depth_field: str,
    name_field: str,
    context: QgsCoordinateTransformContext,
    warn: Callable[[str], None],
    tell: Callable[[str], None] = lambda _: None,
) -> WellPoints:
    """Those with a place and a depth; the others are named in a warning."""
    if layer is None:
        return WellPoints(np.empty(0, complex), np.empty(0), [])
    fields = layer.fields()
    if not depth_field:
        raise PlumblineError(
            "WELL_FIELD is empty. Choose the field of WELLS that holds the depth to basement."
        )
    if layer.featureCount() > MAX_WELLS:
        raise PlumblineError(f"WELLS has over {MAX_WELLS:,} points, the limit. Select fewer.")
    frame = Frame(layer.sourceCrs(), context, "WELLS")
    depth_column = column_of(fields, depth_field, "WELL_FIELD")
    usual = (name for name in _NAME_FIELDS if fields.lookupField(name) not in (-1, depth_column))
    name_column = column_of(fields, name_field or next(usual, ""), "WELL_NAME_FIELD")
    places, cells, names = [], [], []
    for feature in features_of(layer):
        checkpoint()
        places.append(complex(*point_of(feature.geometry())[:2]))
        value = feature[depth_column]
        cells.append(value if isinstance(value, float) else as_text(value))
        names.append(
            (as_text(feature[name_column]) if name_column >= 0 else "") or str(feature.id())
        )
    if not names:
        warn("WELLS has no points, or none is selected.")

    degrees = on_earth(frame, np.array(places, complex))
    depths = read_depths(cells, depth_field, fields.at(depth_column).alias())
    for note in depths.notes:
        tell(note)
    for warning in depths.warnings:
        warn(warning)
    depth, usable = depths.metres, np.ones(len(names), bool)
    for why, flawed in {"no place on the Earth": ~np.isfinite(degrees), **depths.flaws}.items():
        if (flawed := flawed & usable).any():
            warn(f"Wells with {why} are left out: {listed(names, flawed)}.")
        usable &= ~flawed
    return WellPoints(degrees[usable], depth[usable], [names[i] for i in np.flatnonzero(usable)])


def listed(names: Sequence[str], chosen: np.ndarray) -> str:
    shown = [f"“{names[index]}”" for index in np.flatnonzero(chosen)[:_MOST_NAMED]]
    more = int(chosen.sum()) - len(shown)
    return ", ".join(shown) + (f" and {more:,} more" if more else "")
