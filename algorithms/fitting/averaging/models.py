"""Every plausible reading of one anomaly, with its weights: what a source is the average of."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np
from scipy.special import expit

from ...field import GRAVITY_CONSTANT
from ...profile import Profile
from ..fit_rows import FitRows
from ..likelihood.comparison import Comparison
from ..shapes.families import (
    AMPLITUDES,
    BASIN,
    FAMILIES,
    FINITE,
    HAS_TOP,
    LENS,
    PLUTON,
    SOLID,
    WIDE,
)
from ..shapes.outlines import DEPTH, DIP, LENGTH, SKEW, TAPER, WIDTH, X
from ..shapes.priors import BULKS, RANKS, contrasts

_TEMPER = 1.25  # geology is no Gaussian noise, so its likelihood overstates the odds
_LEAST_WEIGHT = 1e-4
_FAR_BEHIND = 20.0  # the most that one section counts against a shape, as its fit may have failed
_LOST = 50.0  # behind by that much, a fit says nothing of the shape in its own section either
_ROUNDEST = 0.85  # radius over depth; a larger mass must be denser than usual
_FLAT = 0.25  # sine of the dip of a contact for which almost any density would do
_BY_BINNING, _BY_NEIGHBOURS, _UNDER_PEAK, _BY_MISFIT = 3e-4, 5e-3, 0.03, 0.7
_BY_RESIDUAL = 3.0
_MOST_UNSEEN, _WEAK = 0.25, 13.0  # the error of a weak body, and its log Bayes factor
_ROUND_TOP = (math.log(0.6), 0.4)  # a magnetic cylinder's top over its centre, and its deviation


@dataclass(frozen=True)
class View:
    """How the samples of a comparison ran across the body."""

    azimuth: float
    azimuth_sd: float = 0.0
    shrink: float = 1.0  # from lengths along the line to those of the samples
    doubt: float = 0.0  # relative error of all lengths, as the body is not endless
    aside: complex = 0j  # on the map, from the line to the samples


@dataclass(eq=False)
class Models(FitRows):
    """Lengths are logarithms of metres, depths are below the sensor, and NaN is unknown."""

    family: np.ndarray
    weights: np.ndarray
    distance: np.ndarray  # in metres
    top: np.ndarray
    top_sd: np.ndarray
    centre: np.ndarray
    centre_sd: np.ndarray
    bottom: np.ndarray
    bottom_sd: np.ndarray
    height_sd: np.ndarray
    width: np.ndarray
    phase: np.ndarray  # of its upper corner, in degrees
    phase_sd: np.ndarray
    dip: np.ndarray  # from its corners alone, in degrees
    dip_sd: np.ndarray
    strength: np.ndarray  # kg/m³, or for magnetic data a corner's amplitude in nT

    @property
    def height(self) -> np.ndarray:
        """In metres."""
        return np.exp(self.bottom) - np.exp(self.top)

    def share(self, chosen: np.ndarray) -> float:
        return float(self.weights @ chosen)


def models_of(comparisons: Sequence[Comparison], view: View, profile: Profile) -> Models:
    """From parallel sections of one body. It has the same shape in all, but not the same size."""
    behind = np.array([comparison.score - comparison.score.min() for comparison in comparisons])
    shared = np.minimum(behind, _FAR_BEHIND + behind.min(0)).mean(0)
    weights = np.exp((shared.min() - shared) / (2 if comparisons[0].white else 2 * _TEMPER))
    each = (
        _models(comparison, np.where(own < _LOST, weights, 0), view, profile)
        for comparison, own in zip(comparisons, behind)
    )
    models = reduce(Models.joined, each)
    models.weights /= models.weights.sum()
    return models


def model_error(comparison: Comparison) -> float:
    """The share of the depth, or the radians of an angle, that no fit can show to be wrong.

    Rock that looks like a part of the body goes unseen, less so as the body stands out or leaves
    little residual. A body under a peak has that in its pseudo-observations.
    """
    unseen = _MOST_UNSEEN / max(comparison.log_bayes_factor / _WEAK, 1) ** 2
    unseen = min(unseen, _BY_RESIDUAL * comparison.unexplained)
    # A neighbour's bottom, too deep to show by itself, still bends the field.
    least = _BY_NEIGHBOURS if comparison.problem.neighbours else _BY_BINNING
    unseen = _UNDER_PEAK if comparison.problem.peak else max(unseen, least)
    return math.hypot(unseen, _BY_MISFIT * comparison.model_error)


def _models(comparison: Comparison, weights: np.ndarray, view: View, profile: Profile) -> Models:
    family = np.flatnonzero(weights > _LEAST_WEIGHT * weights.max())
    doubt = math.hypot(model_error(comparison), view.doubt)
    p, amplitudes = comparison.parameters[family], comparison.amplitudes[family]
    body = comparison.problem.body
    distance = (body.origin.real + body.scale * p[:, X]) / view.shrink
    lift = profile.at(profile.sensor, distance[weights[family].argmax()]) - body.origin.imag
    whole = comparison.covariance[family]
    covariance = whole[:, AMPLITUDES:, AMPLITUDES:]
    errors = np.sqrt(np.abs(np.einsum("fii->fi", covariance)))
    finite = np.where(FINITE[family], 1.0, np.nan)

    def below_top(share: float) -> tuple[np.ndarray, np.ndarray]:
        """The point at `share` of the height."""
        ratio = share * np.exp(p[:, LENGTH]) * FINITE[family]
        pull = ratio / (1 + ratio)
        variance = errors[:, DEPTH] ** 2 + (pull * errors[:, LENGTH]) ** 2
        variance += 2 * pull * covariance[:, DEPTH, LENGTH]
        depth = body.scale * np.exp(p[:, DEPTH]) * (1 + ratio)
        here = np.maximum(depth + lift, 0.1 * depth)  # below the line's own sensor
        return np.log(here), np.sqrt(np.abs(variance) + doubt**2) * depth / here

    (top, top_sd), (bottom, bottom_sd) = below_top(0), below_top(1)
    height_variance = (
        errors[:, DEPTH] ** 2 + errors[:, LENGTH] ** 2 + 2 * covariance[:, DEPTH, LENGTH]
    )
    width = p[:, DEPTH] + p[:, WIDTH] + SOLID[family] * p[:, LENGTH]
    real, imaginary = amplitudes[:, 0], amplitudes[:, 1]
    across = np.stack([-imaginary, real], axis=1) / (real**2 + imaginary**2 + 1e-300)[:, None]
    phase_variance = np.einsum("fa,fab,fb->f", across, whole[:, :2, :2], across)
    models = Models(
        family,
        weights[family],
        distance,
        top,
        top_sd,
        *below_top(0.5),
        bottom * finite,
        bottom_sd,
        np.sqrt(np.abs(height_variance)),
        np.where(WIDE[family], math.log(body.scale) + width, np.nan),
        np.degrees(np.arctan2(imaginary, real)),
        np.degrees(np.sqrt(np.abs(phase_variance))),
        np.degrees(p[:, DIP]) * finite,
        np.degrees(errors[:, DIP]),
        np.where(RANKS[family] == 0, np.hypot(real, imaginary), np.nan),
    )
    if comparison.rocks.field.magnetic:
        rounded = ~HAS_TOP[family]
        models.top = top + rounded * _ROUND_TOP[0]
        models.top_sd = np.hypot(top_sd, rounded * _ROUND_TOP[1])
    else:
        _as_masses(models, comparison, errors)
    return models


def _as_masses(models: Models, comparison: Comparison, errors: np.ndarray) -> None:
    """A mass has a density, a phase only by its dip, and if round a size that its density sets."""
    scale = comparison.problem.body.scale
    rocks = contrasts(np.array([scale]), comparison.rocks.density)
    for row, number in enumerate(models.family):
        family, p = FAMILIES[number], comparison.parameters[number]
        real, imaginary, _ = comparison.amplitudes[number]
        models.strength[row] *= np.sign(real) / (2 * GRAVITY_CONSTANT * scale)
        if number == BASIN:
            models.dip[row], models.dip_sd[row] = _steeper_face(p, errors[row])
        elif number in (PLUTON, LENS):
            models.dip[row] = np.nan
        if not family.phased:
            models.phase[row], models.phase_sd[row] = models.dip[row] + 90, models.dip_sd[row]
        elif family.rank == 0:  # its amplitude is 2 G ρ i sin δ e^(iδ), with ρ ahead of it
            sine = -real / math.hypot(real, imaginary + 1e-300)
            models.strength[row] = abs(models.strength[row]) / sine if abs(sine) > _FLAT else np.nan
        if family.rank >= 2:
            centre = math.exp(models.centre[row])
            bulk = abs(real) / math.exp(rocks.usual[0]) / BULKS[family.rank]
            share = min(scale * bulk ** (1 / family.rank) / centre, _ROUNDEST) + 1e-9
            spread = share * rocks.spread[0] / family.rank
            models.top[row], models.bottom[row] = np.log(centre * (1 + share * np.array([-1, 1])))
            models.top_sd[row] = math.hypot(models.centre_sd[row], min(spread / (1 - share), 1))
            models.bottom_sd[row] = math.hypot(models.centre_sd[row], spread / (1 + share))
            models.width[row], models.height_sd[row] = math.log(2 * share * centre), np.inf


def _steeper_face(p: np.ndarray, errors: np.ndarray) -> tuple[float, float]:
    """The dip of a basin's margin in the section, and its error; NaN if neither is the steeper."""
    if abs(p[SKEW]) < 2 * errors[SKEW]:
        return math.nan, math.nan
    dip = math.atan2(1, math.exp(p[WIDTH]) * expit(p[TAPER]) * expit(-abs(p[SKEW])))
    error = math.sin(2 * dip) / 2 * float(np.linalg.norm(errors[[WIDTH, TAPER, SKEW]]))
    return math.degrees(dip if p[SKEW] < 0 else math.pi - dip), math.degrees(error)
