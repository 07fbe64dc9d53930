"""From the readings of one flight line or traverse to a path that carries them.

No value is interpolated here: each vertex is a reading, or the mean of those at one position.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from ..errors import LineError
from .ordering import path_order, split_at_gaps
from .plane import group_means

REORDERED, SPLIT = "put in order by position", "split at long gaps"
_HARMFUL_ZIGZAG = 0.01  # extra length, which the estimators would turn into extra depth
_HARMLESS_ZIGZAG = 0.002  # the same; once below it, a wider window gains nothing
_MOST_TIES = 50  # readings to one value of the order field; more is a date, not a clock
_LEAST_TO_SMOOTH = 9  # readings: three of the narrowest window
_WINDOW_POWERS = range(1, 10)  # of two; wider windows would cut real bends


@dataclass(frozen=True, eq=False)
class Part:
    """Readings in order, with no long gap."""

    rows: np.ndarray  # of the input; the first one where readings were averaged
    places: np.ndarray
    values: np.ndarray
    elevations: np.ndarray  # all NaN if the line has none
    moved: bool  # `places` are no longer those of `rows`

    @property
    def length(self) -> float:
        return float(np.abs(np.diff(self.places)).sum())


@dataclass(frozen=True, eq=False)
class Traverse:
    parts: list[Part]
    notes: list[str]
    lone: int  # readings that are on no part


def make_traverse(
    places: np.ndarray,
    values: np.ndarray,
    elevations: np.ndarray,
    order: np.ndarray | None = None,
) -> Traverse:
    """The readings in the rising order of `order`, or else in their order on the ground."""
    notes = []
    rows = np.arange(len(places))
    if order is not None and not np.isfinite(order).all():
        notes.append("ordered by position, as the order field has empty values")
    elif order is not None and len(np.unique(order)) < len(np.unique(places)) / _MOST_TIES:
        notes.append("ordered by position, as the order field hardly changes")
    elif order is not None:
        rows = _by_order(places, order)
    by_position = order is None or bool(notes)
    rows, values, elevations = _without_repeats(rows, places, values, elevations, by_position)
    if len(rows) < len(places):
        notes.append("repeated positions averaged")
    if len(rows) < 2:
        raise LineError("its readings are all at one place, and a line needs two or more")
    if by_position:
        path = path_order(places[rows])
        if (np.diff(path) < 0).any():
            notes.append(REORDERED)
        rows, values, elevations = rows[path], values[path], elevations[path]

    if 0 < (known := np.isfinite(elevations)).sum() < len(rows):
        notes.append("missing elevations interpolated")
        distance = np.append(0, np.cumsum(np.abs(np.diff(places[rows]))))
        elevations = np.interp(distance, distance[known], elevations[known])
    pieces = split_at_gaps(places[rows])
    parts = [
        _part(rows[piece], places[rows[piece]], values[piece], elevations[piece])
        for piece in pieces
        if len(piece) > 1
    ]
    if len(parts) > 1:
        notes.append(SPLIT)
    if len(parts) < len(pieces):
        notes.append("lone readings far from the rest left out")
    if any(part.moved for part in parts):
        notes.append("zigzag in the positions smoothed")
    return Traverse(parts, notes, len(pieces) - len(parts))


def _by_order(places: np.ndarray, order: np.ndarray) -> np.ndarray:
    """Ties, as from a clock slower than the instrument, go in the direction of travel."""
    ticks, tick = np.unique(order, return_inverse=True)
    if len(ticks) in (1, len(order)):
        return np.argsort(order, kind="stable")
    centres = group_means(tick, places)
    return np.lexsort(((places * np.gradient(centres)[tick].conjugate()).real, tick))


def _without_repeats(
    rows: np.ndarray, places: np.ndarray, values: np.ndarray, elevations: np.ndarray, anywhere: bool
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """One row and mean for each position: over the whole line if `anywhere`, else in each stop."""
    stops = places[rows] if anywhere else np.cumsum(np.append(0, np.diff(places[rows]) != 0))
    _, first, group = np.unique(stops, return_index=True, return_inverse=True)
    as_given = np.argsort(first)

    def means(numbers: np.ndarray) -> np.ndarray:
        known = np.isfinite(numbers)
        counts = np.bincount(group, known)
        total = np.bincount(group, np.where(known, numbers, 0))
        return np.where(counts > 0, total / counts.clip(1), np.nan)[as_given]

    return rows[first[as_given]], means(values[rows]), means(elevations[rows])


def _part(rows: np.ndarray, places: np.ndarray, values: np.ndarray, elevations: np.ndarray) -> Part:
    """Readings that zigzag are moved sideways onto their mean course."""
    window = _zigzag_window(places)
    if window == 1:
        return Part(rows, places, values, elevations, moved=False)
    half = window // 2
    course = sum(
        unit * ndimage.uniform_filter1d(axis, window)[half:-half]
        for unit, axis in ((1, places.real), (1j, places.imag))
    )
    course = np.asarray(course)
    along = np.append(0, np.cumsum(np.abs(np.diff(course))))
    own = np.clip(np.arange(len(places)) - half, 0, len(course) - 1)
    chords = course[np.minimum(own + half, len(course) - 1)] - course[np.maximum(own - half, 0)]
    ahead = np.exp(1j * np.angle(chords))
    distance = along[own] + ((places - course[own]) / ahead).real
    beyond = distance - distance.clip(0, along[-1])
    moved = np.interp(distance, along, course) + beyond * np.where(beyond < 0, ahead[0], ahead[-1])
    path = np.argsort(distance, kind="stable")
    return Part(rows[path], moved[path], values[path], elevations[path], moved=True)


def _zigzag_window(places: np.ndarray) -> int:
    """How many positions to average. Over longer chords a zigzag fades, and a true bend grows."""

    def detour(lag: int) -> float:
        legs = np.abs(places[lag:] - places[:-lag])
        chords = np.abs(places[2 * lag :] - places[: -2 * lag]).sum()
        return float((legs[lag:] + legs[:-lag]).sum() / max(chords, 1e-9) - 1)

    if len(places) < _LEAST_TO_SMOOTH or (raw := detour(1)) < _HARMFUL_ZIGZAG:
        return 1
    windows = [2**power + 1 for power in _WINDOW_POWERS if 3 * (2**power + 1) <= len(places)]
    detours = np.maximum([detour(window) for window in windows], _HARMLESS_ZIGZAG)
    return int(windows[detours.argmin()]) if detours.min() < raw / 2 else 1
