"""A body's density or susceptibility contrast. Only a thick body shows one."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ...conventions.angles import apparent_inclination
from ...field import Field
from ...source import Source
from ..shapes.families import BASIN, WIDE
from .draws import quantile
from .models import Models

_COMPASS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")
_LEAST_IN_VIEW = 0.02  # of a magnetization, below which any susceptibility would do


def sign_of(models: Models, best: int, field: Field, azimuth: float) -> float:
    """Of the contrast of a wide body, or of the rock ahead of a contact."""
    row = int((models.family == best).argmax())
    if not field.magnetic:
        return -1.0 if models.strength[row] < 0 else 1.0
    inclination = apparent_inclination(field.main, azimuth) if field.main else 90.0
    return 1.0 if (models.phase[row] + 2 * inclination) % 360 > 180 else -1.0


def with_contrast(
    source: Source, models: Models, best: int, field: Field, azimuth: float
) -> Source:
    if models.share(np.isfinite(models.strength)) <= models.weights.sum() / 2:
        return source
    size, sign = (
        quantile(models.weights, np.abs(models.strength)),
        sign_of(models, best, field, azimuth),
    )
    contrast = size * (sign if WIDE[best] else 1)
    if not field.magnetic:
        name = "trough" if best == BASIN and sign > 0 else source.body
        source, more = replace(source, density=contrast, body=name), "denser"
    elif field.strength and field.main:
        # A corner's amplitude is χ F sin(dip) / 2π, times the square of the field's share in view.
        seen = abs(field.main.seen_along(azimuth)) ** 2
        seen *= math.sin(math.radians(source.angles.dip or 90))
        if seen < _LEAST_IN_VIEW:
            return source
        source = replace(source, suscept=2 * math.pi * contrast / (field.strength * seen))
        more = "more magnetic"
    else:
        return source
    side = _COMPASS[round((azimuth + 180 * (sign < 0)) / 45) % 8]
    return source if WIDE[best] else source.doubted(f"{more} to the {side}")
