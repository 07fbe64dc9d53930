"""What lies under the mouse in a model, and where a dragged corner snaps to."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...algorithms.modelling.editing import Bodies, held, moved
from ...algorithms.modelling.polygons import (
    TOUCHING,
    following,
    nearest_on_edges,
    signed_area,
    winding,
)
from ...processing_provider.figures.model.view import ModelView

CORNER, EDGE, BODY = "corner", "edge", "body"
_REACH, _NEAR = 5.0, 2.5  # points: of a corner or from outside; and of the ground or from inside


class Grip(NamedTuple):
    kind: str
    body: int
    corner: int = 0  # at which an edge starts
    place: complex = 0j  # on an edge


class Pointer:
    """`scale` is in points per metre, along + i up: reaches are those on the screen."""

    def __init__(self, view: ModelView, scale: complex) -> None:
        self._view, self._scale = view, scale
        self._bodies, self._observations = view.model.bodies, view.model.observations

    def _shown(self, points: np.ndarray | complex) -> np.ndarray:
        return np.atleast_1d(
            np.real(points) * self._scale.real + 1j * np.imag(points) * self._scale.imag
        )

    def near(self, first: complex, second: complex) -> bool:
        return bool(abs(self._shown(first - second))[0] <= _REACH)

    def _on_edge(
        self, point: complex, starts: np.ndarray, ends: np.ndarray
    ) -> tuple[int, complex, float]:
        """The nearest edge, the place on it, and how far away that is."""
        (shares,), (steps,) = nearest_on_edges(
            self._shown(point), self._shown(starts), self._shown(ends)
        )
        edge = int(abs(steps).argmin())
        return edge, starts[edge] + shares[edge] * (ends - starts)[edge], abs(steps[edge])

    def grip_at(self, point: complex, selected: int | None) -> Grip | None:
        """The selected body comes first, and then the small ones. Only its edges can be gripped."""
        bodies = self._bodies
        order = sorted(
            range(len(bodies)), key=lambda n: (n != selected, abs(signed_area(bodies[n].points)))
        )
        for number in order:
            misses = abs(self._shown(bodies[number].points - point))
            if misses.min() <= _REACH:
                return Grip(CORNER, number, int(misses.argmin()))
        inside = [n for n in order if winding(bodies[n].points, np.array([point]))[0]]
        beside = []
        for number in order:
            points = bodies[number].points
            edge, place, miss = self._on_edge(point, points, following(points))
            if miss <= (_NEAR if inside else _REACH):
                beside.append(Grip(EDGE if number == selected else BODY, number, edge, place))
        if beside and (beside[0].kind == EDGE or not inside):
            return beside[0]
        smallest = min(inside, key=lambda n: abs(signed_area(bodies[n].points)), default=None)
        return None if smallest is None else Grip(BODY, smallest)

    def snapped(self, point: complex, others: list[int]) -> complex:
        """To a corner of the `others` or a drilled point, else to the ground, else to an edge."""
        outlines = [self._bodies[number].points for number in others]
        targets = np.concatenate([self._view.known_points, *outlines])
        if len(targets) and (misses := abs(self._shown(targets - point))).min() <= _REACH:
            return complex(targets[misses.argmin()])
        depth = float(self._observations.depths(np.array(point)))
        if depth * self._scale.imag <= _NEAR:  # from any height too
            return point + 1j * depth
        if outlines:
            ends = np.concatenate(list(map(following, outlines)))
            _, place, miss = self._on_edge(point, np.concatenate(outlines), ends)
            return complex(place) if miss <= _NEAR else point
        return point

    def corners_of(self, grip: Grip) -> list[int]:
        count = len(self._bodies[grip.body].corners)
        every = {CORNER: [grip.corner], EDGE: [grip.corner, (grip.corner + 1) % count]}
        return every.get(grip.kind, list(range(count)))

    def is_locked(self, grip: Grip) -> bool:
        points = self._bodies[grip.body].points[self.corners_of(grip)]
        return bool(held(self._bodies, points).all())

    def dragged(self, grip: Grip, step: complex, alone: bool) -> Bodies:
        """`alone` parts the corners from their neighbours, and snaps to nothing."""
        corners = self.corners_of(grip)
        points = self._bodies[grip.body].points[corners]
        to = points + step
        others = [
            number
            for number, body in enumerate(self._bodies)
            if abs(body.points[:, None] - points).min() > TOUCHING
        ]
        if not alone and grip.kind == CORNER:
            to[0] = self.snapped(to[0], others)
        elif not alone:
            targets = np.concatenate(
                [self._view.known_points, *(self._bodies[n].points for n in others)]
            )
            gaps = (targets[:, None] - to).ravel()
            if len(gaps) and (misses := abs(self._shown(gaps))).min() <= _REACH:
                to += gaps[misses.argmin()]
            # A shallow top must not jump to the ground whenever its body is moved.
            was, depths = self._observations.depths(points), self._observations.depths(to)
            stays = (abs(was) <= TOUCHING) & (depths * self._scale.imag <= _REACH)
            if grip.kind == BODY and not stays.any():
                to += 1j * min(depths.min(), 0)
            else:
                to += 1j * depths * (stays | (depths < 0))
        return moved(self._bodies, grip.body, corners, to, alone=alone)
