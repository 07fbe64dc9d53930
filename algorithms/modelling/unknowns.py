"""What a fit may change, and the Gaussian prior that holds it near the starting model.

The unknowns are the free coordinates of the nodes (a corner that bodies share is one node), then
the free properties. They are the starting values plus `factor @ state`, so that the state's prior
is the standard normal distribution.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag, solve_triangular

from .body import CONTRASTS, PROPERTIES, Body
from .observations import Observations
from .polygons import TOUCHING, following, lean, signed_area
from .prisms import anomaly_of, edge_anomalies

# How far off a starting model may be, as standard deviations.
_SHIFT = 0.6  # sideways, in depths of its top
_SHEAR = 0.7  # of its lean: about 35° of dip
_WIDTH = 0.5  # of its width
_DEPTH = 0.5  # of each depth; like depths change together
_LOCAL = 0.25  # of a corner's depth; near corners move together
_ALONE = 0.03  # of a corner's shorter edge
_DEPTH_RATIO = 1.5  # the logarithm of the ratio over which depths are alike
_SPREADS = {  # of a logarithm, or in degrees
    "density": 0.5,
    "suscept": 1.0,
    "remanence": 1.0,
    "strike_len": 0.5,
    "rem_incl": 30.0,
    "rem_decl": 30.0,
    "strike": 10.0,
}
_TYPICAL = {"density": 300.0, "suscept": 0.01, "remanence": 0.5}  # for one that starts at 0
_LINEAR_BELOW = 0.2  # of a starting contrast: its scale is linear there, so its sign can change
_NUDGE = 1e-5  # of a deviation or a depth, for derivatives


class Property(NamedTuple):
    body: int
    name: str
    start: float

    @property
    def _unit(self) -> float:
        return _LINEAR_BELOW * abs(self.start) or _TYPICAL[self.name]

    def change(self, value: float) -> float:
        if self.name in CONTRASTS:
            return float(np.arcsinh(value / self._unit) - np.arcsinh(self.start / self._unit))
        if self.name == "strike_len":
            return float(np.log(value / self.start))
        return value - self.start

    def value(self, change: np.ndarray | float) -> np.ndarray:
        if self.name in CONTRASTS:
            level = np.arcsinh(self.start / self._unit) + np.clip(change, -30, 30)
            return self._unit * np.sinh(level)
        if self.name == "strike_len":
            return self.start * np.exp(np.clip(change, -10, 10))
        if self.name == "rem_incl":
            return np.asarray(np.clip(self.start + change, -90, 90))
        return np.asarray(self.start + change)


class Unknowns:
    """A node on the ground stays on it, and may slide along it.

    `roughness` lets each corner stray by itself, by that share of its body's thickness.
    """

    def __init__(
        self, initial: Sequence[Body], observations: Observations, roughness: float = 0.0
    ) -> None:
        self.initial, self.observations, self._roughness = initial, observations, roughness
        corners = np.concatenate([body.points for body in initial])
        first = (abs(corners[:, None] - corners) <= TOUCHING).argmax(axis=1)
        kept, node_of = np.unique(first, return_inverse=True)
        self.nodes = corners[kept]
        self.rings = np.split(node_of, np.cumsum([len(body.corners) for body in initial])[:-1])
        self.locked = np.zeros(len(kept), bool)
        self.locked[node_of[np.concatenate([body.locked for body in initial])]] = True
        self.outcrops = (abs(observations.depths(self.nodes)) <= TOUCHING) & ~self.locked
        self._free_x = np.flatnonzero(~self.locked)
        self._free_z = np.flatnonzero(~self.locked & ~self.outcrops)
        self.properties = [
            Property(number, name, getattr(body, name))
            for number, body in enumerate(initial)
            for name in PROPERTIES
            if self._is_free(body, name)
        ]
        self._split = [len(self._free_x), len(self._free_x) + len(self._free_z)]
        self.factor = self._prior_factor()
        self.count = len(self.factor)

    def _is_free(self, body: Body, name: str) -> bool:
        kinds = {readings.field.magnetic for readings in self.observations.readings}
        felt = name.startswith("strike") or (name != "density") in kinds
        idle = name.startswith("rem") and None in (body.remanence, body.rem_incl, body.rem_decl)
        return felt and not idle and getattr(body, name) is not None and name not in body.fixed

    def _prior_factor(self) -> np.ndarray:
        precisions = np.zeros((2, len(self.nodes), len(self.nodes)))
        for body, ring in zip(self.initial, self.rings):
            for precision, covariance in zip(
                precisions, _covariances(body, self.observations, self._roughness)
            ):
                np.add.at(precision, (ring[:, None], ring), np.linalg.inv(covariance))
        blocks = [
            solve_triangular(np.linalg.cholesky(precision[np.ix_(free, free)]).T, np.eye(len(free)))
            for precision, free in zip(precisions, (self._free_x, self._free_z))
            if len(free)
        ]
        spreads = np.diag([_SPREADS[own.name] for own in self.properties])
        return np.asarray(block_diag(*blocks, spreads))

    def state_of(self, bodies: Sequence[Body]) -> np.ndarray:
        """Of the starting bodies in other places."""
        moves = np.zeros_like(self.nodes)
        for body, start, ring in zip(bodies, self.initial, self.rings):
            moves[ring] = body.points - start.points
        changes = [own.change(getattr(bodies[own.body], own.name)) for own in self.properties]
        every = np.concatenate([moves.real[self._free_x], moves.imag[self._free_z], changes])
        return solve_triangular(self.factor, every) if self.count else every

    def places(self, states: np.ndarray) -> np.ndarray:
        """The nodes, for one state or for each row of them."""
        ahead, up, _ = np.split(states @ self.factor.T, self._split, axis=-1)
        nodes = np.tile(self.nodes, (*states.shape[:-1], 1))
        nodes[..., self._free_x] += ahead
        nodes[..., self._free_z] += 1j * up
        x = nodes[..., self.outcrops].real
        nodes[..., self.outcrops] = x + 1j * self.observations.ground_at(x)
        return nodes

    def changes(self, states: np.ndarray) -> np.ndarray:
        """Of the properties, each on its own scale. They are on the first axis."""
        return self.factor[self._split[1] :] @ states.T

    def bodies(self, state: np.ndarray) -> list[Body]:
        nodes = self.places(state)
        changed: list[dict] = [{} for _ in self.initial]
        for own, change in zip(self.properties, self.changes(state)):
            changed[own.body][own.name] = float(own.value(change))
        return [
            replace(body, corners=tuple(nodes[ring].tolist()), **values)
            for body, ring, values in zip(self.initial, self.rings, changed)
        ]

    def by_state(
        self, gradients: np.ndarray, nodes: np.ndarray, others: np.ndarray | None = None
    ) -> np.ndarray:
        """(rows, state), from derivatives by each node's x + i z and by the properties."""
        step, ground = self.observations.readings[0].step, self.observations.ground_at
        slopes = (ground(nodes.real + step / 2) - ground(nodes.real - step / 2)) / step
        ahead = gradients.real + gradients.imag * slopes * self.outcrops
        others = np.zeros((len(gradients), len(self.properties))) if others is None else others
        parts = [ahead[:, self._free_x], gradients.imag[:, self._free_z], others]
        return np.hstack(parts) @ self.factor

    def jacobians(self, state: np.ndarray) -> list[np.ndarray]:
        """(stations, state) for each set of readings, with the regional projected out.

        A corner moves only its two edges, so a body's derivatives cost five of its anomalies.
        """
        bodies, nodes, observations = self.bodies(state), self.places(state), self.observations
        found = []
        for readings in observations.readings:
            gradients = np.zeros((len(nodes), len(readings.x)), complex)
            curves = {}
            for number, (body, ring) in enumerate(zip(bodies, self.rings)):
                if not body.shows_in(readings.field.magnetic):
                    continue
                a, b = body.points, following(body.points)
                nudge = _NUDGE * (observations.ranges(a).min() + readings.step)
                starts = np.concatenate([a, a + nudge, a + 1j * nudge, a, a])
                ends = np.concatenate([b, b, b, b + nudge, b + 1j * nudge])
                edges = edge_anomalies(body, starts, ends, readings, observations)
                edges = edges.reshape(5, len(a), -1)
                curves[number], moved = edges[0].sum(axis=0), (edges[1:] - edges[0]) / nudge
                ahead, up = moved[:2] + np.roll(moved[2:], 1, axis=1)
                np.add.at(gradients, ring, ahead + 1j * up)
            others = np.zeros((len(self.properties), len(readings.x)))
            for row, own, change in zip(others, self.properties, self.changes(state)):
                if own.body in curves:
                    nudge = _NUDGE * _SPREADS[own.name]
                    changed: dict = {own.name: float(own.value(change + nudge))}
                    curve = anomaly_of(replace(bodies[own.body], **changed), readings, observations)
                    row[:] = (curve - curves[own.body]) / nudge
            found.append(readings.detrended(self.by_state(gradients.T, nodes, others.T).T).T)
        return found


def _matern(distances: np.ndarray) -> np.ndarray:
    return (1 + np.sqrt(3) * distances) * np.exp(-np.sqrt(3) * distances)


def _covariances(
    body: Body, observations: Observations, roughness: float
) -> tuple[np.ndarray, np.ndarray]:
    """Of its corners' moves ahead, and of those upward."""
    points = body.points
    below = points.imag.max() - points.imag
    width = abs(float(signed_area(points))) / below.max()
    thickness = min(width, below.max())
    depths = observations.ranges(points) + thickness / 4
    across = points.real - lean(points) * below
    # The far ends of a layer are drawn at any great distance, which says nothing of its width.
    across = np.clip(across - (across.min() + across.max()) / 2, -depths.max(), depths.max())
    edges = abs(following(points) - points)
    shortest = np.clip(np.minimum(edges, np.roll(edges, 1)), depths / 100, depths)

    def outer(deviations: np.ndarray) -> np.ndarray:
        return np.outer(deviations, deviations)

    local = outer(_LOCAL * depths) * _matern(abs(points[:, None] - points) / depths.mean())
    local += np.diag(
        (_ALONE * shortest) ** 2 + (roughness * np.minimum(thickness, 2 * depths)) ** 2
    )
    ahead = (_SHIFT * depths.min()) ** 2 + outer(_SHEAR * below) + outer(_WIDTH * across)
    levels = np.log(depths) / _DEPTH_RATIO
    up = outer(_DEPTH * depths) * _matern(abs(levels[:, None] - levels))
    return ahead + local, up + local
