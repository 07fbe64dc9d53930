"""The anomalies of a line: complex maxima lines that obey a power law. No one picks them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...conventions.angles import source_phase
from ...profile import Profile
from ...runtime.cancelling import checkpoint
from ...wavelets.ridges import Ridge, find_ridges
from ...wavelets.transform import Transform, Wavelet, default_dilations, wavelet_transform
from .clutter import Clutter, contrast_of, covariance, deviation
from .coefficients import PER_OCTAVE, sharpened
from .grading import FAINTEST, stands_out
from .power_law import ROUNDING, PowerLaw, fit_power_law, ranges_of

_PHASE_ERROR_GAIN = 3  # the phase's own error, and that through the position
_LEAST_ERROR = 1e-3  # relative, so that no one dilation takes all the weight
_OFFSHOOT = 4  # times fainter than a ridge within one depth
_MOST_NOISE = 0.3  # as a share of the modulus; beyond it the logarithm is biased
_ROUNDS = 3  # of the fit, which starts close
_MOST_MOVE = 0.25  # depths in one round, within which the fit is linear


@dataclass(frozen=True, eq=False)
class Anomaly:
    ridge: Ridge
    order: float
    clutter: np.ndarray  # its waves at the ridge's points, as a share of the coefficients
    calm: np.ndarray  # the part of each wave that is not the source itself
    law: PowerLaw  # from the search over ranges

    @cached_property
    def waves(self) -> np.ndarray:
        return self.calm * self.clutter

    @cached_property
    def contrast(self) -> float:
        """How far the ridge stands above the clutter, at its best dilation."""
        return contrast_of(self.waves)

    @property
    def derivative(self) -> np.ndarray:
        return self.ridge.coefficients / self.ridge.dilations**self.order

    @property
    def index(self) -> float:
        return self.law.power - self.order

    @cached_property
    def distance(self) -> float:
        return float(self._weights(self.ridge.dilations + self.law.depth) @ self.ridge.x)

    def refitted(self, ranges: list[slice], straightest: bool = False) -> PowerLaw | None:
        modulus, errors = np.abs(self.derivative), covariance(self.waves)
        return fit_power_law(self.ridge.dilations, modulus, errors, ranges, straightest)

    def phase(self, index: int) -> tuple[float, float]:
        """The source's phase and its error in degrees, were it homogeneous of that `index`."""
        weights = self._weights(1.0)
        w = self.ridge.x - self.distance + 1j * (self.ridge.dilations + self.law.depth)
        turns = self.derivative / np.abs(self.derivative) * (w / np.abs(w)) ** (index + self.order)
        mean = weights @ turns
        drift = np.sqrt(weights @ np.angle(turns / mean) ** 2)
        # An error in the position turns the phase as well, by about twice as much again.
        error = _PHASE_ERROR_GAIN * np.hypot(deviation(self.waves @ weights), drift)
        return source_phase(mean, index, self.order, 1), float(np.degrees(error))

    def _weights(self, scale: np.ndarray | float) -> np.ndarray:
        weights, used = np.zeros(len(self.ridge.x)), self.law.used
        weights[used] = ((deviation(self.waves) + _LEAST_ERROR) * scale)[used] ** -2.0
        return weights / weights.sum()


def complex_transform(profile: Profile, order: float) -> Transform:
    dilations = default_dilations(profile, PER_OCTAVE)
    return wavelet_transform(profile, order, Wavelet.COMPLEX, dilations)


def find_anomalies(transform: Transform, clutter: Clutter) -> list[Anomaly]:
    """The ridges of a complex `transform` that stand out and point to a depth."""
    anomalies, order = [], transform.order
    for ridge in find_ridges(transform):
        checkpoint()
        if not stands_out(ridge):
            continue
        ridge = sharpened(transform, ridge)
        derivative = ridge.coefficients / ridge.dilations**order
        waves = clutter.waves(order, ridge.x + 1j * ridge.dilations) / derivative
        if contrast_of(waves) < FAINTEST:
            continue
        modulus, ranges = np.abs(derivative), ranges_of(len(ridge.x))
        law = fit_power_law(ridge.dilations, modulus, covariance(waves), ranges)
        if law is None:
            continue
        rough = Anomaly(ridge, order, waves, np.ones((len(waves), 1)), law)
        calmed = replace(rough, calm=_calm(rough, clutter))
        if (law := calmed.refitted(ranges)) is not None:
            anomalies.append(replace(calmed, law=law))
    return _without_offshoots(anomalies)


def _without_offshoots(anomalies: list[Anomaly]) -> list[Anomaly]:
    """Noise frays the foot of a strong ridge into short ones, which are no sources."""
    places, depths, contrasts = (
        np.array([(a.distance, a.law.depth, a.contrast) for a in anomalies]).reshape(-1, 3).T
    )
    return [
        anomaly
        for anomaly in anomalies
        if not np.any(
            (np.abs(places - anomaly.distance) < depths)
            & (contrasts > _OFFSHOOT * anomaly.contrast)
        )
    ]


def _calm(anomaly: Anomaly, clutter: Clutter) -> np.ndarray:
    """How much of the clutter is real, by how closely one point explains modulus and phase."""
    ridge, law = anomaly.ridge, anomaly.law
    error = deviation(anomaly.waves)
    near = ridge.dilations <= max(law.depth, ridge.dilations[law.used][-1])
    near &= ridge.noise < _MOST_NOISE * np.abs(ridge.coefficients)
    if near.sum() < 2 * PER_OCTAVE:
        return anomaly.calm
    values, waves = anomaly.derivative[near], anomaly.waves[:, near]
    level = np.log(np.abs(values)) + 1j * np.unwrap(np.angle(values))
    w = (ridge.x - anomaly.distance + 1j * (ridge.dilations + law.depth))[near] / law.depth
    weight, power = np.tile(1 / (error[near] + ROUNDING), 2), law.power
    for _ in range(_ROUNDS):
        terms = np.column_stack([1 / w, 1j / w, -np.log(w), w**0, 1j * w**0])
        terms, residual = (
            np.concatenate([z.real, z.imag]) for z in (terms, level + power * np.log(w))
        )
        change = np.linalg.lstsq(terms * weight[:, None], residual * weight, rcond=None)[0]
        w = w - complex(*np.clip(change[:2] / law.power, -_MOST_MOVE, _MOST_MOVE))
        power += change[2]
    return clutter.calm(
        anomaly.distance, np.hstack([waves, -1j * waves]), terms, residual, ROUNDING
    )
