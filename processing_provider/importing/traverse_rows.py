"""From the readings that share a name to the features of their lines."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np
from qgis.core import QgsGeometry

from ...algorithms.errors import LineError
from ...algorithms.mapping.passes import (
    held_fixes,
    interleaved,
    split_at_turns,
    split_into_legs,
    split_repeats,
)
from ...algorithms.mapping.traverse import REORDERED, SPLIT, Part, make_traverse
from ...algorithms.profile import MIN_SAMPLES, azimuth_of
from ...algorithms.readers.readings import LineName, Readings
from ...algorithms.runtime.cancelling import checkpoint
from ...algorithms.sampling.resampling import MAX_SAMPLES
from ..inputs.coordinates import line_geometry
from ..inputs.flat_map import FlatMap, middle_of, on_earth
from ..inputs.lines import Frame
from ..inputs.stated.carried import CLEARANCE, MEASURED, clearance_text

Row = tuple[QgsGeometry, dict[str, Any]]

_NODATA, _HELD, _TURNING = "with no position or value", "whose position was held", "on turns"
_SHORT = "alone, far from the rest"


class Joiner:
    """`left_out` counts, by their cause, the rows that are on no line."""

    def __init__(self, readings: Readings, frame: Frame, shapefile: bool) -> None:
        self._readings, self._frame, self._shapefile = readings, frame, shapefile
        self.left_out: Counter[str] = Counter()
        self._among_named = any(name.id for name in readings.names)
        self._sensors = len({name.sensor for name in readings.names}) > 1

    def rows(self, name: LineName, rows: np.ndarray) -> list[Row]:
        """Raises `LineError` if none can be made."""
        readings = self._readings
        xy = np.column_stack([readings.x[rows], readings.y[rows]]).view(complex)[:, 0]
        degrees = on_earth(self._frame, xy)
        if np.isfinite(xy).any() and not np.isfinite(degrees).any():
            raise LineError(
                "its coordinates are not on the Earth in this CRS. Check the CRS, X and Y"
            )
        usable = np.flatnonzero(np.isfinite(degrees) & np.isfinite(readings.values[rows]))
        if not len(usable):
            raise LineError("none of its rows has both a position and a value")
        left_out = Counter({_NODATA: len(rows) - len(usable)})
        notes = ["rows with no position or value left out"] * bool(left_out[_NODATA])
        if readings.order is not None and np.isfinite(readings.order[rows[usable]]).all():
            usable = usable[np.argsort(readings.order[rows[usable]], kind="stable")]
        rows, xy, degrees = rows[usable], xy[usable], degrees[usable]
        flat_map = FlatMap(self._frame, middle_of(degrees))
        places, north = flat_map.places_and_north(degrees)

        made = []
        sensors = 1 if name.sensor else interleaved(places, readings.values[rows])
        for sensor in range(sensors):
            own = np.arange(sensor, len(rows), sensors)
            held = held_fixes(places[own])
            left_out[_HELD] += int(held.sum())
            own = own[~held]
            passes, how = _passes(places[own], bool(name.id))
            left_out[_TURNING] += max(len(own) - sum(map(len, passes)), 0)
            said = notes + ["lost fixes left out"] * bool(held.any())
            said += [how] * (len(passes) > 1)
            said += ["sensors told apart by their alternating rows"] * (sensors > 1)
            lines = [
                line
                for each in (own[piece] for piece in passes)
                for line in self._lines(name, rows[each], places[each], each, said, left_out)
            ]
            which = str(sensor + 1) if sensors > 1 else name.sensor * self._sensors
            for number, (parts, vertices, remarks) in enumerate(lines, 1):
                pieces = [
                    line_geometry(
                        flat_map.on_map(part.places, xy[0]) if part.moved else xy[at],
                        None if readings.elevations is None else part.elevations,
                        part.values,
                    )
                    for part, at in zip(parts, vertices)
                ]
                geometry = QgsGeometry.collectGeometry(pieces)
                geometry.convertToMultiType()
                middle = vertices[len(parts) // 2]
                attributes = _attributes(parts, north[middle[len(middle) // 2]], remarks) | {
                    "line_id": self._id(name, number, len(lines), which),
                    "kind": name.kind,
                    MEASURED: readings.label.text or None,
                    CLEARANCE: self._clearances(parts, rows[np.concatenate(vertices)]),
                }
                made.append((geometry, attributes))
        if not made:
            raise LineError("its readings lie too far apart to be joined")
        self.left_out += left_out
        return made

    def _lines(
        self,
        name: LineName,
        rows: np.ndarray,
        places: np.ndarray,
        indices: np.ndarray,
        notes: list[str],
        left_out: Counter[str],
    ) -> Iterator[tuple[list[Part], list[np.ndarray], list[str]]]:
        """Each line of one pass: its parts, the `indices` of their vertices, and its notes."""
        checkpoint()
        readings = self._readings
        if len(rows) > MAX_SAMPLES:
            raise LineError(f"it has over {MAX_SAMPLES:,} readings, the limit. Check LINE_FIELD")
        z = np.full(len(rows), np.nan) if readings.elevations is None else readings.elevations[rows]
        if readings.elevations is not None and not np.isfinite(z).any():
            if self._shapefile:
                raise LineError(
                    "it has no elevations, and a shapefile cannot say so. Use a GeoPackage"
                )
            notes = [*notes, "no elevations"]
        order = None if readings.order is None else readings.order[rows]
        traverse = make_traverse(places, readings.values[rows], z, order)
        left_out[_SHORT] += traverse.lone
        notes, lines = notes + traverse.notes, [traverse.parts]
        if not name.id and len(traverse.parts) > 1:  # nothing says that they belong together
            notes = [note for note in notes if note not in (REORDERED, SPLIT)]
            lines = [[part] for part in traverse.parts]
        for parts in filter(None, lines):
            yield parts, [indices[part.rows] for part in parts], notes

    def _id(self, name: LineName, number: int, count: int, sensor: str) -> str:
        if name.id:
            line = name.id + f" flight {name.flight}" * bool(name.flight)
            line += f" pass {number}" * (count > 1)
        elif name.flight:
            line = f"{name.flight}-{number}"
        else:
            line = "unnamed " * self._among_named + str(number)
        return line + f" sensor {sensor}" * bool(sensor)

    def _clearances(self, parts: list[Part], rows: np.ndarray) -> str | None:
        if self._readings.clearances is None:
            return None
        heights = self._readings.clearances[rows]
        if not len(known := np.flatnonzero(np.isfinite(heights))):
            return None
        heights = np.interp(np.arange(len(rows)), known, heights[known])
        return clearance_text(np.concatenate([part.values for part in parts]), heights)


def _passes(places: np.ndarray, named: bool) -> tuple[list[np.ndarray], str]:
    """The rows of each line that they make, and a note on how they were split."""
    # One turn in a named line may be only a bend; more are a whole survey's.
    if passes := split_at_turns(places, 3 if named else 2) or split_into_legs(places, named):
        return passes, "split at turns"
    return split_repeats(places) or [np.arange(len(places))], "split where it was flown again"


def _attributes(parts: list[Part], north: float, notes: list[str]) -> dict[str, Any]:
    counts, length = [len(part.rows) for part in parts], sum(part.length for part in parts)
    chord = parts[-1].places[-1] - parts[0].places[0]
    if max(counts) < MIN_SAMPLES:
        notes = [*notes, f"too short to analyse, which takes {MIN_SAMPLES} readings"]
    return {
        "readings": sum(counts),
        "parts": len(parts),
        "length": length,
        "spacing": length / (sum(counts) - len(parts)),
        "azimuth": (azimuth_of(chord) - north) % 360 if chord else None,
        "notes": "; ".join(notes) or None,
    }
