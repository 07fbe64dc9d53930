"""A structure map as features. `xy` are the places of its points, in the layer's CRS."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from qgis.core import QgsGeometry, QgsPoint

from ...algorithms.runtime.cancelling import checkpoint
from ...algorithms.structures.structure_map import StructureMap
from ...algorithms.structures.table import Columns
from ..inputs.coordinates import line_geometry
from .schema import Row

_CHUNK = 5000  # rows turned into Python's own numbers at once


def trace_rows(found: StructureMap, xy: np.ndarray, method: str) -> Iterator[Row]:
    ends = np.cumsum(found.traces["sources"])
    for end, attributes in zip(ends, _records(found.traces, method)):
        own = slice(end - attributes["sources"], end)
        yield line_geometry(xy[own], found.points["elevation"][own]), attributes


def point_rows(found: StructureMap, xy: np.ndarray, method: str) -> Iterator[Row]:
    points = found.points
    of_top = np.where(points["depth_ref"] == "top", 1, np.nan)
    columns = points | {
        "x": xy.real,
        "y": xy.imag,
        "top": points["depth"] * of_top,
        "top_sd": points["depth_sd"] * of_top,
        "trace_id": np.where(points["trace_id"] > 0, points["trace_id"], np.nan),
    }
    for row in _records(columns, method):
        yield QgsGeometry(QgsPoint(row["x"], row["y"], row["elevation"])), row


def _records(columns: Columns, method: str) -> Iterator[dict[str, Any]]:
    for first in range(0, len(columns["trace_id"]), _CHUNK):
        checkpoint()
        for values in zip(*(own[first : first + _CHUNK].tolist() for own in columns.values())):
            yield dict(zip(columns, values), method=method)
