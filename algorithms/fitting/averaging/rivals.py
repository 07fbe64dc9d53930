"""Every plausible reading of one anomaly, with its odds: what a source is the average of."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np
from scipy.special import expit

from ...field import GRAVITY_CONSTANT
from ...profile import Profile
from ..evidence import CLEAR
from ..fit_rows import FitRows
from ..likelihood.contest import Contest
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

IRREGULAR = -1  # the family of a body at the basement that has no simple shape
_TEMPER = 1.25  # geology is no Gaussian noise, so its likelihood overstates the odds
_LEAST_ODDS = 1e-4
_FAR_BEHIND = 20.0  # the most that one section counts against a shape, as its fit may have failed
_LOST = 50.0  # behind by that much, a fit says nothing of the shape in its own section either
_ROUNDEST = 0.85  # radius over depth; a larger mass must be denser than usual
_FLAT = 0.25  # sine of the dip of a contact for which almost any density would do
_ROUND_TOP = (math.log(0.6), 0.4)  # a magnetic cylinder's top over its centre, and its deviation


@dataclass(frozen=True)
class View:
    """How the samples of a contest ran across the body."""

    azimuth: float
    azimuth_sd: float = 0.0
    shrink: float = 1.0  # from lengths along the line to those of the samples
    doubt: float = 0.0  # relative error of all lengths, as the body is not endless
    aside: complex = 0j  # on the map, from the line to the samples


@dataclass(eq=False)
class Rivals(FitRows):
    """Lengths are logarithms of metres, depths are below the sensor, and NaN is unknown."""

    family: np.ndarray
    odds: np.ndarray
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
        return float(self.odds @ chosen)


def rivals_of(contests: Sequence[Contest], view: View, profile: Profile) -> Rivals:
    """From parallel sections of one body. It has the same shape in all, but not the same size."""
    behind = np.array([contest.score - contest.score.min() for contest in contests])
    shared = np.minimum(behind, _FAR_BEHIND + behind.min(0)).mean(0)
    odds = np.exp((shared.min() - shared) / (2 if contests[0].white else 2 * _TEMPER))
    each = (
        _rivals(contest, np.where(own < _LOST, odds, 0), view, profile)
        for contest, own in zip(contests, behind)
    )
    rivals = reduce(Rivals.joined, each)
    rivals.odds /= rivals.odds.sum()
    return rivals


def _model_error(contest: Contest) -> float:
    """The share of the depth that no fit can show to be wrong, as the body is not ideal."""
    if contest.white or (contest.evidence > CLEAR and not contest.lumps):
        # A neighbour's bottom, too deep to show by itself, still bends the field here.
        return 3e-4 if contest.white and not contest.problem.neighbours else 5e-3
    return math.hypot(0.03, 0.7 * contest.lumps)


def _rivals(contest: Contest, odds: np.ndarray, view: View, profile: Profile) -> Rivals:
    family = np.flatnonzero(odds > _LEAST_ODDS * odds.max())
    doubt = math.hypot(_model_error(contest), view.doubt)
    p, amplitudes = contest.parameters[family], contest.amplitudes[family]
    body = contest.problem.body
    distance = (body.origin.real + body.scale * p[:, X]) / view.shrink
    lift = profile.at(profile.sensor, distance[odds[family].argmax()]) - body.origin.imag
    whole = contest.covariance[family] * (1 if contest.white else max(contest.local_misfit, 1))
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
    rivals = Rivals(
        family,
        odds[family],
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
    if contest.rocks.field.magnetic:
        rounded = ~HAS_TOP[family]
        rivals.top = top + rounded * _ROUND_TOP[0]
        rivals.top_sd = np.hypot(top_sd, rounded * _ROUND_TOP[1])
    else:
        _as_masses(rivals, contest, errors)
    return rivals


def _as_masses(rivals: Rivals, contest: Contest, errors: np.ndarray) -> None:
    """A mass has a density, a phase only by its dip, and if round a size that its density sets."""
    scale = contest.problem.body.scale
    rocks = contrasts(np.array([scale]), contest.rocks.density)
    for row, number in enumerate(rivals.family):
        family, p = FAMILIES[number], contest.parameters[number]
        real, imaginary, _ = contest.amplitudes[number]
        rivals.strength[row] *= np.sign(real) / (2 * GRAVITY_CONSTANT * scale)
        if number == BASIN:
            rivals.dip[row], rivals.dip_sd[row] = _steeper_face(p, errors[row])
        elif number in (PLUTON, LENS):
            rivals.dip[row] = np.nan
        if not family.phased:
            rivals.phase[row], rivals.phase_sd[row] = rivals.dip[row] + 90, rivals.dip_sd[row]
        elif family.rank == 0:  # its amplitude is 2 G ρ i sin δ e^(iδ), with ρ ahead of it
            sine = -real / math.hypot(real, imaginary + 1e-300)
            rivals.strength[row] = abs(rivals.strength[row]) / sine if abs(sine) > _FLAT else np.nan
        if family.rank >= 2:
            centre = math.exp(rivals.centre[row])
            bulk = abs(real) / math.exp(rocks.usual[0]) / BULKS[family.rank]
            share = min(scale * bulk ** (1 / family.rank) / centre, _ROUNDEST) + 1e-9
            spread = share * rocks.spread[0] / family.rank
            rivals.top[row], rivals.bottom[row] = np.log(centre * (1 + share * np.array([-1, 1])))
            rivals.top_sd[row] = math.hypot(rivals.centre_sd[row], min(spread / (1 - share), 1))
            rivals.bottom_sd[row] = math.hypot(rivals.centre_sd[row], spread / (1 + share))
            rivals.width[row], rivals.height_sd[row] = math.log(2 * share * centre), np.inf


def _steeper_face(p: np.ndarray, errors: np.ndarray) -> tuple[float, float]:
    """The dip of a basin's margin in the section, and its error; NaN if neither is the steeper."""
    if abs(p[SKEW]) < 2 * errors[SKEW]:
        return math.nan, math.nan
    dip = math.atan2(1, math.exp(p[WIDTH]) * expit(p[TAPER]) * expit(-abs(p[SKEW])))
    error = math.sin(2 * dip) / 2 * float(np.linalg.norm(errors[[WIDTH, TAPER, SKEW]]))
    return math.degrees(dip if p[SKEW] < 0 else math.pi - dip), math.degrees(error)
