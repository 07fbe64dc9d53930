"""The depths of a body's top, centre and bottom, averaged over its models."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..setting import Setting
from ..shapes.families import BASIN, LENS, PLUTON
from .draws import EVEN, NORMAL, averaged, draws, quantile
from .models import Models

_UNRESOLVED = 1.3  # spacings: the depth that a source at the sensor seems to have
_SHARPNESS = 6  # of the change from that to a resolved one
_BETWEEN_STATIONS = 0.15  # error of a top, in their spacing, as a corner can lie anywhere between
_BETWEEN_CELLS = 0.2  # the same for an unresolved top, as a share of the depth that is resolved
# The share of its height by which a real body may reach past the flat side of its stand-in: below
# any that is closed, and above a pluton.
_UNEVENNESS = 0.15


class Depth(NamedTuple):
    value: float  # below the sensor
    sd: float

    def widened(self, share: float) -> Depth:
        return Depth(self.value, math.hypot(self.sd, share * self.value))


def top_of(models: Models, setting: Setting, ground: float) -> tuple[Depth, bool]:
    """The top, and whether it is too shallow to resolve. `ground` is below the sensor too.

    The data soon rule out a deep top but not a shallow one, so a fitted top's error is a factor
    only on its shallow side.
    """
    offsets = models.top_sd[:, None] * NORMAL
    factors = np.where(offsets > 0, 1 + offsets, np.exp(offsets))
    tops, least = np.exp(models.top)[:, None] * factors, _UNRESOLVED * setting.profile.resolution
    unresolved = quantile(models.weights, tops) < max(least, setting.spacing / 3)

    cover = (tops - ground).clip(0)
    rise = 1.5 * EVEN * cover / (1 + (tops / least) ** _SHARPNESS)
    roofed = models.family == PLUTON
    heights = np.where(roofed, models.height, 0)
    rise += _UNEVENNESS * heights[:, None] * EVEN[::-1]
    top, sd = averaged(models.weights, tops - np.minimum(rise, 0.9 * cover))
    blur = _BETWEEN_CELLS * least / (1 + (top / least) ** _SHARPNESS)
    return Depth(top, math.hypot(sd, blur, _BETWEEN_STATIONS * setting.spacing)), unresolved


def centre_of(models: Models) -> Depth | None:
    return _depth(models, np.exp(draws(models.centre, models.centre_sd)))


def bottom_of(models: Models, ideal: bool) -> Depth | None:
    """The lowest point. Unless the body is `ideal`, its floor may be flatter or more pointed."""
    keeled = np.isin(models.family, (BASIN, PLUTON, LENS)) & (not ideal)
    heights = np.where(keeled, models.height, 0)
    bottoms = np.exp(draws(models.bottom, models.bottom_sd))
    bottom = _depth(models, bottoms + _UNEVENNESS * heights[:, None] * EVEN)
    return bottom and bottom.widened(_UNEVENNESS * models.share(keeled))


def _depth(models: Models, depths: np.ndarray) -> Depth | None:
    """None if most of the models have no such point."""
    known = models.share(np.isfinite(depths[:, 0])) > 0.5
    return Depth(*averaged(models.weights, depths)) if known else None
