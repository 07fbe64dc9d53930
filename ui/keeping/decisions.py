"""Carries the user's ticks from one fit of a line to the next."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...processing_provider.figures.section_view import SectionView
from ...processing_provider.inputs.coordinates import geodesics
from ...processing_provider.inputs.lines import Frame
from ..map_line import Decision, MapLine

_SAME_PLACE = 0.5  # of its size, by which a source may move and still be the one that was judged
_SAME_DEPTH = 1.0  # the same downward, where a new height or density moves it more


def accepted_on(line: MapLine, view: SectionView, method: str, frame: Frame) -> frozenset[int]:
    """The trusted sources, but for the decisions."""
    decisions = [decision for decision in line.decisions if decision.method == method]
    accepted = {n for n, mark in enumerate(view.marks) if mark.source.trusted}
    if line.only_decided and decisions:
        accepted.clear()
    for decision in decisions:
        if (number := _matching_source(decision, view, _degrees(view, frame))) is not None:
            (accepted.add if decision.accepted else accepted.discard)(number)
    return frozenset(accepted)


def decided(line: MapLine, view: SectionView, method: str, frame: Frame) -> MapLine:
    """`line` with the ticks of `view`. Decisions on sources that it does not show are left."""
    degrees = _degrees(view, frame)
    others = [
        d
        for d in line.decisions
        if d.method != method or _matching_source(d, view, degrees) is None
    ]
    own = [
        Decision(method, place.real, place.imag, mark.attributes["depth"], number in view.accepted)
        for number, (mark, place) in enumerate(zip(view.marks, degrees.tolist()))
        if (number in view.accepted) != mark.source.trusted
    ]
    return replace(line, decisions=(*others, *own), only_decided=False)


def _degrees(view: SectionView, frame: Frame) -> np.ndarray:
    places = [complex(mark.attributes["x"], mark.attributes["y"]) for mark in view.marks]
    return frame.to_degrees(np.array(places, complex))


def _matching_source(decision: Decision, view: SectionView, degrees: np.ndarray) -> int | None:
    """The source that `decision` was about, if this fit has it."""
    if not view.marks:
        return None
    sizes = np.array([max(mark.source.size, mark.piece.profile.step) for mark in view.marks])
    aside = geodesics(complex(decision.longitude, decision.latitude), degrees)[2] / _SAME_PLACE
    down = np.array([mark.attributes["depth"] - decision.depth for mark in view.marks])
    misses = np.nan_to_num(np.hypot(aside, down / _SAME_DEPTH) / sizes, nan=np.inf)
    return int(misses.argmin()) if misses.min() <= 1 else None
