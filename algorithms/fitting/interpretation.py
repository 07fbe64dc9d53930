"""From a contest of shapes to a source, with error bars that include the rivals."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from scipy.special import ndtr

from ..angles import angles_from_phase, apparent_inclination, turn
from ..field import GRAVITY_CONSTANT, Assume, Field
from ..profile import azimuth_of, heading
from ..source import Angles, Quality, Shape, Source, Term
from .background import T
from .contest import Contest
from .families import AMPLITUDES, DEPTH, DIP, FAMILIES, LENGTH, Form, corners

GOOD_EVIDENCE, FAIR_EVIDENCE = T('ge',16.0), T('fe',8.0)
_TWO_DEVIATIONS = 0.9545
_RESOLVED_BOTTOM = 0.25  # relative error of the distance between the corners
_MEASURED_DIP = 8.0  # degrees of error up to which the corners, not an assumption, give the dip


def interpret(contest: Contest, field: Field, azimuth: float, azimuth_sd: float = 0.0) -> Source:
    """The source that won `contest`, whose samples ran across its strike toward `azimuth`."""
    body, best = contest.body, contest.best
    family = FAMILIES[best]
    odds = np.exp((contest.score[best] - contest.score) / (2 * T('temp',2.0) if contest.lumpiness else 2))
    odds /= odds.sum()
    covariance = contest.covariance * _inflation(contest) ** 2
    errors = np.sqrt(np.einsum("fii->fi", covariance).clip(1e-30))[:, AMPLITUDES:]

    depths = np.exp(contest.parameters[:, DEPTH]) * contest.problem.body.depth
    depth_sd = _covering(odds, depths - depths[best], depths * errors[:, DEPTH].clip(max=2))
    indices = np.array([rival.shape.index(field) for rival in FAMILIES], float)
    source = Source(
        distance=body.origin.real,
        depth=body.depth,
        depth_ref=family.shape.depth_ref,
        depth_sd=math.hypot(depth_sd, (1e-4 + T('fl',0.7) * contest.lumpiness) * body.depth),
        si=indices[best],
        si_sd=_covering(odds, indices - indices[best], np.full(len(odds), 0.03)),
        shape=family.shape,
        thickness=_thickness(contest, odds, errors),
        angles=_angles(contest, odds, covariance, field, azimuth, azimuth_sd),
        terms=_terms(contest, field),
    )
    if family.form is Form.FLAT:
        source = source.doubted(f"about {body.depth * math.exp(body.parameters[LENGTH]):,.0f} m wide")
    if family.form is Form.BALL:
        source = source.doubted("compact: shallower if it lies beside the line", Quality.FAIR)
    if family.shape is Shape.CONTACT and not field.magnetic:
        source = _with_density(source, azimuth)
    return with_evidence(source, contest)


def with_evidence(source: Source, contest: Contest) -> Source:
    """`source`, doubted if geology alone might have made its anomaly."""
    if contest.evidence < GOOD_EVIDENCE:
        weak = contest.evidence < FAIR_EVIDENCE
        source = source.doubted("weak against the background", Quality.POOR if weak else Quality.FAIR)
    return source


def _inflation(contest: Contest) -> float:
    """The background is known only from a few of its own wiggles, some of them fitted away."""
    return 1.0 if contest.white else math.sqrt(max(contest.local_misfit, 1.0))


def _covering(odds: np.ndarray, offsets: np.ndarray, deviations: np.ndarray) -> float:
    """Half the distance from the winner within which the truth lies, at two deviations' odds.

    An RMS over the rivals would be swollen by a remote one with odds of one in a thousand, so it
    serves only where it is the smaller.
    """
    rms = math.sqrt(odds @ (offsets**2 + deviations**2))
    likely = odds > 1e-4
    odds, offsets, deviations = (a[likely, None] for a in (odds, offsets, deviations))
    reach = np.geomspace(deviations.min(), (np.abs(offsets) + 3 * deviations).max(), 64)
    inside = ndtr((reach - offsets) / deviations) - ndtr((-reach - offsets) / deviations)
    return min(float(np.interp(_TWO_DEVIATIONS, (odds * inside).sum(0), reach)) / 2, rms)


def _thickness(contest: Contest, odds: np.ndarray, errors: np.ndarray) -> float | None:
    best = contest.best
    finite = sum(p for p, rival in zip(odds, FAMILIES) if rival.form is Form.FINITE)
    if FAMILIES[best].form is not Form.FINITE or finite < 0.8:
        return None
    step = corners(contest.parameters[best])[1] * contest.problem.body.depth
    slant = errors[best, DIP] * step.real / step.imag
    return float(-step.imag) if math.hypot(errors[best, LENGTH], slant) < _RESOLVED_BOTTOM else None


def _angles(
    contest: Contest, odds: np.ndarray, covariance: np.ndarray, field: Field, azimuth: float, azimuth_sd: float
) -> Angles:
    best, family = contest.best, FAMILIES[contest.best]
    real, imaginary = contest.amplitudes[:, 0], contest.amplitudes[:, 1]
    across = np.stack([-imaginary, real], axis=1) / (real**2 + imaginary**2 + 1e-300)[:, None]
    variances = np.einsum("fa,fab,fb->f", across, covariance[:, :2, :2], across)
    phases = np.degrees(np.arctan2(imaginary, real))
    # A phase means the same for contacts and sheets, and something else for the other shapes.
    kin = np.array([rival.shape.depth_ref == family.shape.depth_ref for rival in FAMILIES])
    offsets = np.where(kin, turn(phases - phases[best], 180), 0.0)
    deviations = np.where(kin, np.degrees(np.sqrt(variances.clip(0))).clip(0.01, 45), 45.0)
    phase_sd = _covering(odds, offsets, deviations)
    if field.magnetic and field.main:  # the main field looks different along another azimuth
        left, right = (apparent_inclination(field.main, azimuth + s * azimuth_sd) for s in (-1, 1))
        solves_dip = field.assume == Assume.INDUCED and family.shape.depth_ref == "top"
        phase_sd = math.hypot(phase_sd, turn(right - left) / (1 if solves_dip else 2))

    dip = dip_sd = None
    if family.form is Form.FINITE and field.magnetic and odds[best] > 0.9:
        error = math.degrees(math.sqrt(abs(covariance[best, AMPLITUDES + DIP, AMPLITUDES + DIP])))
        if error < _MEASURED_DIP:
            dip, dip_sd = math.degrees(contest.parameters[best, DIP]), error
    return angles_from_phase(
        float(phases[best]), family.shape, field, azimuth, phase_sd=phase_sd, dip=dip, dip_sd=dip_sd
    )


def _terms(contest: Contest, field: Field) -> tuple[Term, ...]:
    family, body = FAMILIES[contest.best], contest.problem.body
    if family.form is Form.BALL:
        return ()
    index = family.corner.index(field)
    upper, step = (complex(part) * body.depth for part in corners(contest.parameters[contest.best]))
    amplitude = complex(*contest.amplitudes[contest.best, :2]) * body.depth**index
    top = Term(index, body.origin + upper, amplitude)
    return (top,) if family.form is Form.POINT else (top, Term(index, top.corner + step, -amplitude))


def _with_density(source: Source, azimuth: float) -> Source:
    """A contact's amplitude is `2 G ρ i sin δ e^(iδ)`, with ρ the contrast of the side ahead."""
    weight = source.terms[0].amplitude / (2j * GRAVITY_CONSTANT)
    sine = weight.imag / abs(weight)
    if abs(sine) < 0.25:  # a flat contact: any density would do
        return source
    toward = azimuth_of(heading(azimuth) * sine)
    side = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")[round(toward / 45) % 8]
    return replace(source, density=abs(weight / sine)).doubted(f"denser to the {side}")
