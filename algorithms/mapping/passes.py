"""Takes apart a record that names no lines: its sensors, its passes, and its lost fixes.

Each function takes places (east + i north) in the order in which they were recorded.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import combinations

import numpy as np
from scipy import ndimage

from ..profile import MIN_SAMPLES
from ..runtime.cancelling import checkpoint
from ..sampling.resampling import LONGEST_BRIDGE
from .ordering import split_at_gaps
from .plane import long_axis, nearest, tree_of

OVERLAP = 0.2  # share of a flight that lies along another, from which they are two lines
_MOST_SENSORS = 8
_SMOOTHER = 0.25  # how much less one sensor's path must zigzag than all rows together
_LEAST_ZIGZAG = 0.3  # of a step; less comes from rounding
_HELD = 0.6  # share of the way that a held position's readings would have gone at the usual pace
_LAGS = (1, 2, 4, 8, 16, 32, 64)  # steps in a chord; longer ones see through more jitter
_STEADY = np.radians(8)  # usual turn from one chord to the next along a pass
_ALONG = np.radians(35)  # from the survey's direction, within which a step is part of a pass
_LEAST_TRIM = np.radians(10)  # from a pass's own direction, within which its ends are kept
_STRAIGHT = 0.975  # chord over path; an arc that spans twice _ALONG has 0.94
_DETOUR = 0.15  # share of a pass that may go round an obstacle
_LEAST_ON_PASSES = 0.3  # share of the readings
_SIDE_BY_SIDE = 0.8  # the passes' extent along their direction, over their whole length
_LEAST_PASS = 8  # readings
_MOSTLY = 0.6  # share of the readings
_WORTH_KEEPING = 0.4  # extent of what lies between two passes, over their usual length
_DIRECTIONS = 3  # that are sought in turn: the lines, the ties and a second block
_RETREAT = 0.05  # share of a line's length by which it must go back to start a second flight
_MOST_FLIGHTS = 20  # of one line
_LEG_WIDTH = 0.03  # how far a straight leg may stray from its chord, over its length
_MOST_LEGS = 2_000  # finding their crossings costs their square
_SHARP = np.radians(100)  # a turn that doubles back


def interleaved(places: np.ndarray, values: np.ndarray) -> int:
    """The number of sensors whose rows alternate; 1 if none do."""

    def zigzag(series: np.ndarray, lag: int) -> float:
        bends = np.abs(series[2 * lag :] + series[: -2 * lag] - 2 * series[lag:-lag])
        return float(np.quantile(bends, 1 - 1.5 / _MOST_SENSORS))  # a row of sensors bends twice

    if len(places) < 2 * MIN_SAMPLES:
        return 1
    mixed, between = zigzag(places, 1), float(np.median(np.abs(np.diff(places))))
    if mixed <= between / 2:  # from one sensor to the next and back is no straight course
        return 1
    for count in range(2, min(_MOST_SENSORS, len(places) // MIN_SAMPLES) + 1):
        step = np.median(np.abs(places[count:] - places[:-count]))
        apart = max(mixed, between - step / count)
        if zigzag(places, count) < _SMOOTHER * mixed and apart > _LEAST_ZIGZAG * step > 0:
            differ = zigzag(values, count) < zigzag(values, 1)
            # One sensor could sway, but not that far; and a slow receiver repeats its position.
            if differ or (mixed > step and np.mean(np.diff(places) == 0) < 1 / _MOST_SENSORS):
                return count
    return 1


def held_fixes(places: np.ndarray) -> np.ndarray:
    """True where a receiver repeated its last position while the sensor moved on."""
    starts = np.flatnonzero(np.diff(places, prepend=np.nan) != 0)
    held = np.zeros(len(places), bool)
    if len(starts) < MIN_SAMPLES:
        return held
    counts, jumps = np.diff(starts), np.abs(np.diff(places[starts]))
    pace, usual = np.median(jumps / counts), np.median(counts)
    lost = (counts > 2 * usual) & (jumps > _HELD * counts * pace)
    for start, count in zip(starts[:-1][lost], counts[lost]):
        held[start + 1 : start + count] = True
    return held


def split_at_turns(places: np.ndarray, least: int = 2) -> list[np.ndarray] | None:
    """The rows of each pass of a survey that goes to and fro, without its turns.

    None unless there are `least` passes, which do not all go one way.
    """
    return _rows_of(places, lambda stops: _pieces(stops, least, _DIRECTIONS))


def split_repeats(places: np.ndarray) -> list[np.ndarray] | None:
    """The rows of each flight of a line that was flown more than once; None if it was not.

    Stations that were read again at the very same places are one line, and are averaged.
    """
    return _rows_of(places, _flights)


def split_into_legs(places: np.ndarray, named: bool) -> list[np.ndarray] | None:
    """The rows of each straight leg of a track that crosses itself, as a ship's does.

    Unless it is `named` as one line, doubling back is enough. None for any other track.
    """
    return _rows_of(places, lambda stops: _legs(stops, named))


def _rows_of(
    places: np.ndarray, split: Callable[[np.ndarray], list[tuple[int, int]] | None]
) -> list[np.ndarray] | None:
    """`split` is given each position once, however many rows stay there."""
    firsts = np.append(np.flatnonzero(np.diff(places, prepend=np.nan) != 0), len(places))
    pieces = split(places[firsts[:-1]]) if len(firsts) > 2 * _LEAST_PASS else None
    return [np.arange(firsts[start], firsts[end]) for start, end in pieces] if pieces else None


def _flights(places: np.ndarray) -> list[tuple[int, int]] | None:
    along, step = (places / long_axis(places)).real, float(np.median(np.abs(np.diff(places))))
    bends, cuts, turn = np.abs(np.diff(places, 2)), [0], 0
    retreat = max(_RETREAT * np.ptp(along), _LEAST_PASS / 2 * step)
    way = np.sign(along[np.argmax(np.abs(along - along[0]) > retreat)] - along[0])
    while (back := np.maximum.accumulate(way * along[turn:]) - way * along[turn:] > retreat).any():
        if len(cuts) > 2 * _MOST_FLIGHTS:
            return None
        turn += int(np.argmax(way * along[turn : turn + back.argmax()]))
        # The farthest reading belongs to the flight whose pace and course it keeps.
        before, after = bends[np.clip([turn - 2, turn], 0, len(bends) - 1)]
        cuts.append(turn + int(after >= before))
        way = -way
    edges = [*cuts, len(places)]
    flights = [(start, end) for start, end in zip(edges, edges[1:]) if end - start >= _LEAST_PASS]
    if len(flights) < 2 or sum(end - start for start, end in flights) < 0.9 * len(places):
        return None
    rows = sorted((np.arange(*flight) for flight in flights), key=len)
    for own, other in combinations(rows, 2):
        distance = nearest(tree_of(places[other]), places[own], 1)[0][:, 0]
        beside = (along[own] > along[other].min()) & (along[own] < along[other].max())
        if np.mean(beside & (distance > 0) & (distance < LONGEST_BRIDGE * step)) > OVERLAP:
            return flights
    return None


def _legs(places: np.ndarray, named: bool) -> list[tuple[int, int]] | None:
    sparse = places[:: max(len(places) // 100, 1)]
    if _straightness(sparse) > _STRAIGHT or not any(_is_steady(places, lag) for lag in _LAGS):
        return None
    pieces: list[tuple[int, int]] = []
    for start, end in _between_corners(places):
        if pieces and _straightness(places[[pieces[-1][0], start, end]]) > np.cos(_STEADY / 2):
            start = pieces.pop()[0]
        pieces.append((start, end))
    legs = [(start, end + 1) for start, end in pieces if end - start >= _LEAST_PASS]
    on_legs = sum(end - start for start, end in legs)
    if not 3 <= len(legs) <= _MOST_LEGS or on_legs < _MOSTLY * len(places):
        return None
    first, last = places[np.subtract(legs, (0, 1))].T
    chords = last - first
    sides = [((ends - first[:, None]) * chords[:, None].conjugate()).imag for ends in (first, last)]
    straddles = sides[0] * sides[1] < 0
    crosses = np.triu(straddles & straddles.T, 2).any()
    doubles_back = (np.abs(np.angle(chords[1:] * chords[:-1].conjugate())) > _SHARP).any()
    return legs if crosses or (doubles_back and not named) else None


def _between_corners(places: np.ndarray) -> Iterator[tuple[int, int]]:
    """The first and last row of each straight piece in turn, by Douglas and Peucker's method."""
    waiting = [(0, len(places) - 1)]
    while waiting:
        checkpoint()
        start, end = waiting.pop()
        own = places[start : end + 1] - places[start]
        share = ((own * own[-1].conjugate()).real / max(abs(own[-1]) ** 2, 1e-12)).clip(0, 1)
        off = np.abs(own - share * own[-1])
        if end - start < _LEAST_PASS or off.max() <= _LEG_WIDTH * abs(own[-1]):
            yield start, end
        else:
            corner = start + int(off[1:-1].argmax()) + 1
            waiting += [(corner, end), (start, corner)]


def _pieces(places: np.ndarray, least: int, directions: int) -> list[tuple[int, int]] | None:
    passes = _passes(places) if len(places) >= 2 * _LEAST_PASS else []
    chords = np.array([places[end - 1] - places[start] for start, end in passes])
    if len(passes) < least or not ((chords / chords[0]).real < 0).any():
        return None
    ends = places[np.subtract(passes, (0, 1))] / chords[0] * abs(chords[0])
    if np.ptp(ends.real) > _SIDE_BY_SIDE * np.abs(chords).sum():  # one line, flown in pieces
        return None
    if sum(end - start for start, end in passes) < _LEAST_ON_PASSES * len(places):
        return None
    pieces, usual = list(passes), np.median(np.abs(chords))
    edges = [0, *(edge for each in passes for edge in each), len(places)]
    for start, end in zip(edges[::2], edges[1::2]):
        rest, outer = places[start:end], start == 0 or end == len(places)
        if len(rest) >= MIN_SAMPLES:
            others = _pieces(rest, 2, directions - 1) if directions > 1 else None
            others = others or _no_turns(rest, _WORTH_KEEPING * usual, outer)
            pieces += [(start + first, start + last) for first, last in others]
    return sorted(pieces)


def _no_turns(places: np.ndarray, longest_turn: float, outer: bool) -> list[tuple[int, int]]:
    """What is worth keeping of the rows between two passes, or `outer` to them all."""
    kept = []
    for rows in split_at_gaps(places):
        own, apart = places[rows], outer or len(rows) < len(places)
        long = np.hypot(np.ptp(own.real), np.ptp(own.imag)) > longest_turn
        if len(rows) < MIN_SAMPLES or not (long or apart):
            continue
        straight = _passes(own)  # as a tie line is
        if sum(end - start for start, end in straight) > _MOSTLY * len(own):
            kept += [(rows[0] + start, rows[0] + end) for start, end in straight]
        elif long:
            kept.append((rows[0], rows[-1] + 1))
    return kept


def _passes(places: np.ndarray) -> list[tuple[int, int]]:
    """The first row, and the row after the last, of each straight run in the main direction."""
    lag = next((lag for lag in _LAGS if _is_steady(places, lag)), 0)
    if not lag:
        return []
    steps = np.arange(len(places) - 1)
    ahead, behind = np.minimum(steps + (lag + 1) // 2, len(steps)), np.maximum(steps - lag // 2, 0)
    course = np.angle(places[ahead] - places[behind])
    counts = np.bincount(np.degrees(course).round().astype(int) % 180, minlength=180)
    axis = np.radians(ndimage.gaussian_filter1d(counts.astype(float), 5, mode="wrap").argmax())
    way = np.sign(np.cos(course - axis)) * (np.abs(np.sin(course - axis)) < np.sin(_ALONG))
    way[[rows[-1] for rows in split_at_gaps(places)[:-1]]] = 0
    starts = np.flatnonzero(np.diff(way, prepend=np.nan) != 0)
    runs: list[tuple[int, int]] = []
    for start, end in zip(starts.tolist(), [*starts[1:].tolist(), len(way)]):
        if not way[start] or end - start < max(lag, 2):
            continue
        if runs and way[runs[-1][0]] == way[start] and _carries_on(places, *runs[-1], start, end):
            runs[-1] = runs[-1][0], end
        else:
            runs.append((start, end))
    passes = []
    for start, end in runs:
        checkpoint()
        off = np.abs(
            np.angle(np.exp(1j * course[start:end]) / (places[end] - places[start] + 1e-9))
        )
        kept = np.flatnonzero(off <= max(_LEAST_TRIM, 3 * np.median(off)))
        start, end = start + kept[0], start + kept[-1] + 2
        sparse = places[start : end : max(lag, (end - start) // _LEAST_PASS)]
        if end - start >= _LEAST_PASS and _straightness(sparse) > _STRAIGHT:
            passes.append((start, end))
    return passes


def _is_steady(places: np.ndarray, lag: int) -> bool:
    if len(places) < _LEAST_PASS * lag:
        return False
    chords = places[lag:] - places[:-lag]
    return bool(np.median(np.abs(np.angle(chords[lag:] * chords[:-lag].conjugate()))) < _STEADY)


def _carries_on(places: np.ndarray, first: int, last: int, start: int, end: int) -> bool:
    """Whether a run resumes the one before it, after a detour, a gap or a wild fix."""
    whole = places[end] - places[first]
    between = (places[start] - places[last]) * np.exp(-1j * np.angle(whole))
    onward = (
        between.real > -_DETOUR * abs(whole) / 2 and abs(between.imag) < _DETOUR * abs(whole) / 2
    )
    return bool(onward and start - last < _DETOUR * (end - first) + _LEAST_PASS)


def _straightness(places: np.ndarray) -> float:
    return float(abs(places[-1] - places[0]) / max(np.abs(np.diff(places)).sum(), 1e-9))
