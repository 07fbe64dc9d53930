"""The exact anomaly of a prism, as a sum over the edges of its polygon.

Each edge is a rectangular face. With `s` along the edge, `y` along the strike and `h` along the
outward normal `n`, all from the station, and brackets for the sum over the face's four corners:

    φ = ∫∫ ds dy / r = [s asinh(y / ρ) + y asinh(s / q) − h atan(s y / (h r))]
    gravity = G ρ Σ n_z φ                total field = −(μ₀/4π) Σ (n · f) (∇φ · M)

where `ρ² = s² + h²`, `q² = y² + h²`, `f` is the main field's direction and `M` the magnetization.
The two end faces follow from the symmetry of the gradient tensor and from Laplace's equation.
"""

from __future__ import annotations

import math

import numpy as np

from ..conventions.angles import turn
from ..field import GRAVITY_CONSTANT, MAGNETIC_CONSTANT, Direction, Field
from .body import Body
from .observations import Observations, Readings
from .polygons import following, signed_area

# Metres. A station on an edge is then outside the body, and the magnetic field at a corner, which
# is infinite in theory, is finite.
_LIFT = 1e-3
_TINY = 1e-18
_CHUNK = 16_000  # edges times stations at a time, which stay in the processor's cache
_LEAST_SHRINK = 0.05  # keeps a body that strikes along the line from having no width


def skew_of(body: Body, azimuth: float) -> float:
    """Degrees from the line's direction to the normal of the strike, within ±90."""
    return 0.0 if body.strike is None else turn(body.strike + 90 - azimuth, 180)


def shrink_of(body: Body, azimuth: float) -> float:
    """Lengths across the strike, over those along the line."""
    return max(math.cos(math.radians(skew_of(body, azimuth))), _LEAST_SHRINK)


def anomaly_of(body: Body, readings: Readings, observations: Observations) -> np.ndarray:
    """At each station, in mGal or nT."""
    points = body.points
    if not body.shows_in(readings.field.magnetic):
        return np.zeros(len(readings.x))
    edges = edge_anomalies(body, points, following(points), readings, observations)
    return edges.sum(axis=0)


def edge_anomalies(
    body: Body, starts: np.ndarray, ends: np.ndarray, readings: Readings, observations: Observations
) -> np.ndarray:
    """(edges, stations), for edges of the rock of `body` that run the same way round as its own."""
    points, field = body.points, readings.field
    azimuth, middle = observations.azimuth_over(points), np.ptp(points.real) / 2 + points.real.min()
    skew, shrink = skew_of(body, azimuth), shrink_of(body, azimuth)
    first, second = ((p.real - middle) * shrink + 1j * p.imag for p in (starts, ends))
    stations = (readings.x - middle) * shrink + 1j * (readings.sensor + _LIFT)
    aside = (middle - readings.x) * math.sin(math.radians(skew))
    vectors = _vectors(body, field, azimuth + skew) if field.magnetic else None
    result = np.empty((len(starts), len(stations)))
    rows = max(_CHUNK // len(stations), 1)
    for row in range(0, len(starts), rows):
        part = slice(row, row + rows)
        faces = _Faces(first[part], second[part], stations)
        if body.strike_len is None:
            result[part] = faces.endless(vectors)
        else:
            half = body.strike_len / 2
            result[part] = faces.finite(-half - aside, half - aside, vectors)
    factor = MAGNETIC_CONSTANT if field.magnetic else GRAVITY_CONSTANT * (body.density or 0.0)
    return result * (factor * np.sign(signed_area(points)))


_Vector = tuple[complex, float]  # across the strike + i up, and along the strike


def _vectors(body: Body, field: Field, normal: float) -> tuple[_Vector, _Vector]:
    """The main field's direction, and the magnetization in A/m."""

    def resolved(direction: Direction | None) -> np.ndarray:
        if direction is None:
            return np.zeros(2, complex)
        return np.array([direction.seen_along(normal), direction.seen_along(normal + 90).real])

    main = resolved(field.main)
    induced = (body.suscept or 0.0) * (field.strength or 0.0) / (4 * math.pi * MAGNETIC_CONSTANT)
    remanent = resolved(Direction(body.rem_incl or 0.0, body.rem_decl or 0.0))
    moment = induced * main + (body.remanence or 0.0) * remanent
    return (main[0], main[1].real), (moment[0], moment[1].real)


def _dot(first: np.ndarray, second: complex) -> np.ndarray:
    return (first * np.conj(second)).real


class _Faces:
    """Anticlockwise edges as seen from the stations. With no vectors, fields are of gravity."""

    def __init__(self, starts: np.ndarray, ends: np.ndarray, stations: np.ndarray) -> None:
        self.length = abs(ends - starts)[:, None]
        self.tangent = tangent = np.exp(1j * np.angle(ends - starts))[:, None]
        self.normal = -1j * tangent
        x, z = starts.real[:, None] - stations.real, starts.imag[:, None] - stations.imag
        self.h = x * tangent.imag - z * tangent.real
        self.s1 = x * tangent.real + z * tangent.imag
        self.s2 = self.s1 + self.length

    def _angle(self) -> np.ndarray:
        """That the edge subtends."""
        return np.arctan2(self.h * self.length, self.h**2 + self.s1 * self.s2)

    def endless(self, vectors: tuple[_Vector, _Vector] | None) -> np.ndarray:
        hh, angle = self.h**2 + _TINY, self._angle()
        log1, log2 = np.log(self.s1**2 + hh), np.log(self.s2**2 + hh)
        if vectors is None:
            return self.normal.imag * (self.s1 * log1 - self.s2 * log2 - 2 * self.h * angle)
        (main, _), (moment, _) = vectors
        along, outward = _dot(self.tangent, moment), _dot(self.normal, moment)
        return -_dot(self.normal, main) * (along * (log2 - log1) + 2 * outward * angle)

    def finite(
        self, y1: np.ndarray, y2: np.ndarray, vectors: tuple[_Vector, _Vector] | None
    ) -> np.ndarray:
        h, hh = self.h, self.h**2 + _TINY
        potential, along, sideways, outward = np.zeros((4, *h.shape))
        for s, end in ((self.s1, -1), (self.s2, 1)):
            for y, side in ((y1, -1), (y2, 1)):
                in_y, in_s = np.arcsinh(y / np.sqrt(s**2 + hh)), np.arcsinh(s / np.sqrt(y**2 + hh))
                solid = np.arctan2(s * y * np.sign(h), abs(h) * np.sqrt(s**2 + y**2 + hh))
                potential += end * side * (s * in_y + y * in_s - h * solid)
                along -= end * side * in_y
                sideways -= end * side * in_s
                outward += end * side * solid
        if vectors is None:
            return self.normal.imag * potential
        (main, main_y), (moment, moment_y) = vectors
        n_main, n_moment = _dot(self.normal, main), _dot(self.normal, moment)
        inside = self._angle() * (np.sign(y2) - np.sign(y1))  # sums to 4π within the body
        return (
            -n_main * (along * _dot(self.tangent, moment) + outward * n_moment)
            - sideways * (n_moment * main_y + n_main * moment_y)
            + main_y * moment_y * (outward - inside)
        )
