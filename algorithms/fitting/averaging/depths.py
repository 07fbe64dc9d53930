"""The depths of a body's top, centre and bottom, averaged over its rivals."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..setting import Setting
from ..shapes.families import BASIN, LENS, PLUTON
from .draws import EVEN, NORMAL, averaged, draws, quantile
from .rivals import IRREGULAR, Rivals

_UNRESOLVED = 1.3  # spacings: the depth that a source at the sensor seems to have
_SHARPNESS = 6  # of the change from that to a resolved one
_BETWEEN_STATIONS = 0.15  # error of a top, in their spacing, as a corner can lie anywhere between
_BETWEEN_CELLS = 0.2  # the same for an unresolved top, as a share of the depth that is resolved
# The share of its height by which a real body may reach past the flat side of its stand-in: below
# any that is closed, and above a pluton.
_RELIEF = 0.15


class Depth(NamedTuple):
    value: float  # below the sensor
    sd: float

    def widened(self, share: float) -> Depth:
        return Depth(self.value, math.hypot(self.sd, share * self.value))


def top_of(rivals: Rivals, setting: Setting, ground: float) -> tuple[Depth, bool]:
    """The top, and whether it is too shallow to resolve. `ground` is below the sensor too.

    The data soon rule out a deep top but not a shallow one, so a fitted top's error is a factor
    only on its shallow side.
    """
    fitted, offsets = (rivals.family != IRREGULAR)[:, None], rivals.top_sd[:, None] * NORMAL
    factors = np.where(fitted & (offsets > 0), 1 + offsets, np.exp(offsets))
    tops, least = np.exp(rivals.top)[:, None] * factors, _UNRESOLVED * setting.profile.resolution
    unresolved = quantile(rivals.odds, tops) < max(least, setting.spacing / 3)

    cover = (tops - ground).clip(0)
    rise = 1.5 * EVEN * fitted * cover / (1 + (tops / least) ** _SHARPNESS)
    roofed = rivals.family == PLUTON
    heights = np.where(roofed, rivals.height, 0)
    rise += _RELIEF * heights[:, None] * EVEN[::-1]
    top, sd = averaged(rivals.odds, tops - np.minimum(rise, 0.9 * cover))
    blur = _BETWEEN_CELLS * least / (1 + (top / least) ** _SHARPNESS)
    return Depth(top, math.hypot(sd, blur, _BETWEEN_STATIONS * setting.spacing)), unresolved


def centre_of(rivals: Rivals) -> Depth | None:
    return _depth(rivals, np.exp(draws(rivals.centre, rivals.centre_sd)))


def bottom_of(rivals: Rivals, ideal: bool) -> Depth | None:
    """The lowest point. Unless the body is `ideal`, its floor may be flatter or more pointed."""
    keeled = np.isin(rivals.family, (BASIN, PLUTON, LENS)) & (not ideal)
    heights = np.where(keeled, rivals.height, 0)
    bottoms = np.exp(draws(rivals.bottom, rivals.bottom_sd))
    bottom = _depth(rivals, bottoms + _RELIEF * heights[:, None] * EVEN)
    return bottom and bottom.widened(_RELIEF * rivals.share(keeled))


def _depth(rivals: Rivals, depths: np.ndarray) -> Depth | None:
    """None if most of the rivals have no such point."""
    known = rivals.share(np.isfinite(depths[:, 0])) > 0.5
    return Depth(*averaged(rivals.odds, depths)) if known else None
