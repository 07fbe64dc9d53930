"""The cover's density, and the gravity of a layer of it."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import fft

from ...field import GRAVITY_CONSTANT

SLAB = 2 * math.pi * GRAVITY_CONSTANT  # mGal for each kg/m³ and metre of a flat layer
_LAYERS = 8  # of the forward model
_DEEPEST = 4.0  # halving depths; below that the fill is as dense as the basement
_MOST_DEPTH = 20_000.0  # metres; few basins on Earth are deeper


@dataclass(frozen=True)
class Fill:
    """The cover is `contrast` kg/m³ lighter than the basement at the ground, and half as much
    lighter with each `halving` metres of depth."""

    contrast: float
    halving: float = math.inf

    def at(self, depth: np.ndarray) -> np.ndarray:
        return self.contrast * 0.5 ** (depth / self.halving)

    def deficit(self, depth: np.ndarray) -> np.ndarray:
        """The mass missing above `depth`, in kg/m²."""
        if math.isinf(self.halving):
            return self.contrast * depth
        return (self.contrast - self.at(depth)) * (self.halving / math.log(2))

    def depth_of(self, deficit: np.ndarray) -> np.ndarray:
        """The inverse of `deficit`, from 0 to `deepest`."""
        deficit = deficit.clip(0, self.deficit(np.array(self.deepest)))
        if math.isinf(self.halving):
            return deficit / self.contrast
        return -self.halving * np.log2(1 - deficit * math.log(2) / (self.contrast * self.halving))

    @property
    def deepest(self) -> float:
        return min(_DEEPEST * self.halving, _MOST_DEPTH)

    def scaled(self, factor: float) -> Fill:
        return replace(self, contrast=factor * self.contrast)


def basin_gravity(depth: np.ndarray, cell: float, height: float, fill: Fill) -> np.ndarray:
    """The anomaly in mGal of cover `depth` metres thick, which runs on beyond the grid's edges."""
    if not depth.any():
        return np.zeros(depth.shape)
    times = 8 if len(depth) == 1 else 2  # a valley's field reaches farther than a round basin's
    extra = [fft.next_fast_len(times * n, True) - n if n > 1 else 0 for n in depth.shape]
    wide = np.pad(depth, [(n // 2, n - n // 2) for n in extra], "edge").astype(np.float32)
    k = (
        2
        * np.pi
        * np.hypot(fft.fftfreq(len(wide), cell)[:, None], fft.rfftfreq(wide.shape[1], cell))
    )
    k = np.maximum(k, 1e-12).astype(np.float32)
    levels = (np.linspace(0, 1, _LAYERS + 1) ** 1.5 * depth.max()).astype(np.float32)
    spectrum = np.zeros(k.shape, np.complex64)
    for top, bottom in zip(levels, levels[1:]):
        mass = fill.deficit(wide.clip(top, bottom)) - fill.deficit(top)
        mean_fading = (
            np.exp(-k * (top + height)) * -np.expm1(-k * (bottom - top)) / (k * (bottom - top))
        )
        spectrum += fft.rfft2(mass) * mean_fading
    inside = tuple(slice(n // 2, n // 2 + length) for n, length in zip(extra, depth.shape))
    return -SLAB * fft.irfft2(spectrum, wide.shape)[inside].astype(float)
