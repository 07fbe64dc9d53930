"""Geology as correlated noise: its level around each source, and the weights that follow.

The covariance of a window is white noise plus a sum of parts: layers of random sources at several
depths, and the lumps that make each real body differ from its ideal. The parts' strengths are
found by restricted maximum likelihood. All is in units of the white noise.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable

import numpy as np

from ..cancelling import checkpoint
from .windows import Windows

_LAYERS = eval(__import__('os').environ.get('lay','(0.3, 1.0, 3.0, 10.0, 40.)'))  # depths, in units of the source's
_LUMP_DEPTH = 0.7
OWN_LUMPS = len(_LAYERS) + 2  # the number of that part
_ROUNDS = int(__import__('os').environ.get('rounds',7))
_WHITE_ENOUGH = 9.0  # deviance that the parts gain on white noise about once in a hundred


@dataclass(frozen=True, eq=False)
class Whitening:
    """A basis for each window in which the errors are independent, of variance `1 + power`."""

    matrix: np.ndarray  # (windows, bins, basis), or (bins, basis) for all alike
    data: np.ndarray
    power: np.ndarray

    def projector(self, windows: np.ndarray) -> Callable[[np.ndarray], np.ndarray]:
        """Takes fields of shape (fits, any, bins) into the bases of the fits' `windows`."""
        matrix = self.matrix if self.matrix.ndim == 2 else self.matrix[windows]
        return lambda fields: fields @ matrix


@dataclass(frozen=True, eq=False)
class Background:
    whitening: Whitening
    alone: np.ndarray  # deviance of the background with no source
    white: np.ndarray  # True where the noise alone explains what the source leaves


def fit_background(windows: Windows, own: np.ndarray) -> Background:
    """The background of each window, given fields `own` that span what its source can do."""
    others = _orthonormal(windows.nuisance * windows.weight[:, None])
    keep = np.eye(others.shape[2]) - others.transpose(0, 2, 1) @ others
    parts = _parts(windows)
    data = np.einsum("wb,wbc->wc", windows.values * windows.weight, keep)
    own = _orthonormal(own * windows.weight[:, None] @ keep)

    everything = np.ones(parts.shape[1], bool)
    strengths, gain = _strengths(parts, everything, np.concatenate([others, own], axis=1), data)
    white = gain < _WHITE_ENOUGH
    strengths[white] = 0
    everything[OWN_LUMPS] = False  # they could stand in for the source itself
    alone = (data**2).sum(1) - _strengths(parts, everything, others, data)[1]

    power, axes = np.linalg.eigh(keep @ _mixed(parts, strengths) @ keep)
    matrix = windows.weight[:, :, None] * (keep @ axes)
    whitening = Whitening(matrix, np.einsum("wb,wbc->wc", data, axes), np.maximum(power, 0))
    return Background(whitening, alone, white)


def _orthonormal(fields: np.ndarray) -> np.ndarray:
    """Rows that span `fields`, with rows of zeros for those that add nothing."""
    fields = fields[:, np.any(fields, axis=(0, 2))]
    fields = fields / (np.linalg.norm(fields, axis=2, keepdims=True) + 1e-300)
    # The identity below takes up the rows that repeat others, so that QR invents no direction.
    count = fields.shape[1]
    padded = np.concatenate([fields, np.broadcast_to(1e-9 * np.eye(count), (len(fields), count, count))], 2)
    return np.linalg.qr(padded.transpose(0, 2, 1))[0].transpose(0, 2, 1)[:, :, :-count]


def _parts(windows: Windows) -> np.ndarray:
    """The covariance of each part at unit strength: (windows, parts, bins, bins)."""
    x, count = windows.at.real, windows.at.shape[1]
    apart = (x[:, :, None] - x[:, None, :]) ** 2
    blur = 1.5 * windows.spread.real.clip(0)  # a wide bin averages like a higher sensor
    layers = [(np.full(x.shape, depth), 1.0) for depth in _LAYERS]
    layers.append((_LUMP_DEPTH * windows.neighbour_depth, windows.neighbour_size))
    layers.append((np.full(x.shape, _LUMP_DEPTH), 1 / (1 + (x / 2) ** 2)))

    parts = np.empty((len(x), len(layers) + 1, count, count))
    parts[:, 0] = np.eye(count) * (windows.weight > 0)[:, None]
    for number, (depth, size) in enumerate(layers, 1):
        height, part = np.sqrt(depth**2 + blur), parts[:, number]
        both = height[:, :, None] + height[:, None, :]
        np.multiply(both, both, out=part)
        part += apart
        np.divide(both, part, out=part)
        scale = windows.weight * size * np.sqrt(depth)
        part *= scale[:, :, None]
        part *= scale[:, None, :]
    return parts


def _mixed(parts: np.ndarray, strengths: np.ndarray) -> np.ndarray:
    flat = parts.reshape(*parts.shape[:2], -1)
    return (strengths[:, None] @ flat).reshape(parts[:, 0].shape)


def _strengths(
    parts: np.ndarray, allowed: np.ndarray, free: np.ndarray, data: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The parts' strengths once the rows `free` are fitted, and the deviance that they gain."""
    identity = np.eye(data.shape[1])
    keep = identity - free.transpose(0, 2, 1) @ free
    residual = np.einsum("wb,wbc->wc", data, keep)
    flat = parts.reshape(*parts.shape[:2], -1)
    misfit = (residual**2).sum(1)
    size = (flat @ keep.reshape(len(keep), -1, 1))[..., 0].clip(1e-30)
    # Start too high: a strength falls fast, but climbs slowly from where it has no effect.
    strengths = allowed * (misfit[:, None] + 10) / size * (size > 1e-30)
    ceiling = 1e13 / np.einsum("wpii->wp", parts).clip(1e-30)  # beyond it, rounding takes over
    for _ in range(_ROUNDS):
        checkpoint()
        strengths = np.minimum(strengths, ceiling)
        inverse = keep @ np.linalg.solve(identity + keep @ _mixed(parts, strengths) @ keep, keep)
        solved = np.einsum("wb,wbc->wc", residual, inverse)
        probes = np.stack([inverse, solved[:, :, None] * solved[:, None, :]], axis=1)
        expected, seen = (probes.reshape(len(keep), 2, -1) @ flat.transpose(0, 2, 1)).transpose(1, 0, 2)
        strengths = strengths * seen.clip(1e-300) / expected.clip(1e-300)
    strengths = np.minimum(strengths, ceiling)
    total = identity + keep @ _mixed(parts, strengths) @ keep
    solved = np.linalg.solve(total, residual[..., None])[..., 0]
    return strengths, misfit - (solved * residual).sum(1) - np.linalg.slogdet(total)[1]
