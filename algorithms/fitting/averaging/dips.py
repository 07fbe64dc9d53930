"""A body's dip and magnetization, averaged over its models. What they do not fix is left out."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ...conventions.angles import (
    ANY_ANGLE_SD,
    LOOSE_DIP_NOTE,
    MOST_ANGLE_SD,
    ROUND_NOTE,
    angles_from_phase,
    apparent_inclination,
    turn,
)
from ...field import Assume
from ...source import Angles
from ..likelihood.comparison import Comparison
from ..shapes.families import FAMILIES, HAS_TOP, SOLID
from .draws import deviation, draws, quantile
from .models import Models, View, model_error

_MEASURED = 8.0  # degrees of error up to which the corners, not an assumption, give the dip
_UNEVEN_FACE = 3.0  # degrees by which a real face departs from a plane


def angles_of(models: Models, best: int, comparison: Comparison, view: View) -> Angles:
    field = comparison.rocks.field
    # A phase means the same for all shapes with a top, and something else for the others.
    phases = np.where(HAS_TOP[models.family] == HAS_TOP[best], models.phase, np.nan)
    phase, phase_sd = _averaged(models.weights, phases, models.phase_sd)
    uneven = _UNEVEN_FACE if SOLID[best] and not comparison.white else 0.0
    unseen = math.degrees(model_error(comparison))
    phase_sd = math.hypot(phase_sd, unseen, uneven)
    dip, dip_sd = _averaged(models.weights, models.dip, models.dip_sd)
    dip_sd = math.hypot(dip_sd, unseen)
    # A bottom is so faint that other rock can stand in for it, and then gives any dip.
    measured = field.magnetic and comparison.white and dip_sd < _MEASURED
    if field.magnetic and field.main:  # the main field looks different along another azimuth
        sides = (view.azimuth + side * view.azimuth_sd for side in (-1, 1))
        left, right = (apparent_inclination(field.main, azimuth) for azimuth in sides)
        solves_dip = field.assume == Assume.INDUCED and HAS_TOP[best] and not measured
        phase_sd = math.hypot(phase_sd, turn(right - left) / (1 if solves_dip else 2))
    shape, corners = FAMILIES[best].shape, {"dip": dip, "dip_sd": dip_sd} if measured else {}
    angles = angles_from_phase(phase, shape, field, view.azimuth, phase_sd=phase_sd, **corners)
    if not (measured or phase_sd <= MOST_ANGLE_SD):
        angles = Angles(note=angles.note)
    if angles.dip is None and angles.note is None:
        return replace(angles, note=LOOSE_DIP_NOTE if HAS_TOP[best] else ROUND_NOTE)
    return angles


def _averaged(weights: np.ndarray, angles: np.ndarray, errors: np.ndarray) -> tuple[float, float]:
    """Of angles that repeat every 180°. A model with none allows any."""
    known = np.isfinite(angles)
    if weights @ known < weights.sum() / 2:
        return 0.0, ANY_ANGLE_SD
    near = angles[(weights * known).argmax()]
    rows = draws(np.where(known, angles - near, 0), np.where(known, errors.clip(0.05), 90))
    middle = quantile(weights, turn(rows, 180))
    offsets = turn(rows - middle, 180)
    rms = math.sqrt(weights @ (offsets**2).mean(1) / weights.sum())
    return near + middle, min(rms, deviation(weights, offsets))
