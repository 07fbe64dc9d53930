"""What the wavelet energy shows around each node, as numbers with no unit, size or direction.

How fast the energy falls toward small dilations gives the depth, but only for a known structural
index. How sparse and how directional it is tell dykes from contacts and from texture, and so stand
in for that index.
"""

from __future__ import annotations

import numpy as np

from ..sampling.pyramid import blur, double, halved, resampled, widen
from .energy import ENERGY, GRAIN_COS, GRAIN_SIN, LOG_ENERGY, SHARED, WEIGHT, octave_sums

NODE = 8  # cells of the data between the nodes of the finest level
_TINY = 1e-20


def level_statistics(values: np.ndarray) -> list[np.ndarray]:
    """For each level from the finest, an array by row, column and statistic.

    A level describes its own octave and the next two, at nodes `NODE` of its cells apart.
    """
    octaves = list(octave_sums(values))
    flight = _survey_grain(halved(octaves[0]))
    directed = len(values) > 1  # a traverse shows no direction
    levels = []
    for number, own in enumerate(map(halved, octaves[: max(len(octaves) - 1, 1)])):
        coarser = octaves[number + 1 : number + 3]
        coarser[1:] = [resampled(double, sums, own.shape) for sums in coarser[1:]]
        missing = [np.zeros_like(own)] * (2 - len(coarser))
        sums = np.stack([own, *coarser, *missing], axis=2)
        levels.append(_describe(sums, flight if directed else None))
        flight = halved(flight)
    return levels


def _survey_grain(sums: np.ndarray) -> np.ndarray:
    """The prevailing direction of the finest detail. On a grid it shows the flight lines."""
    grain = (sums[..., GRAIN_COS] + 1j * sums[..., GRAIN_SIN]) / (sums[..., ENERGY] + _TINY)
    return resampled(widen, 2 * grain[..., None], grain.shape)


def _describe(sums: np.ndarray, flight: np.ndarray | None) -> np.ndarray:
    """`sums` are by row, column, octave and plane."""
    shape = sums.shape[:2]

    def by_wavelet(plane: int) -> np.ndarray:
        return sums[..., plane : plane + 2].reshape(*shape, -1)

    weight = np.repeat(sums[..., WEIGHT], 2, axis=-1)
    total, share = by_wavelet(ENERGY) + _TINY, weight + 1e-6
    level = np.log(total / share)
    nearby = np.log(resampled(blur, total, shape) / resampled(blur, share, shape))
    usual = resampled(widen, level * weight, shape) / resampled(widen, share, shape)
    grain = 2 * (by_wavelet(GRAIN_COS) + 1j * by_wavelet(GRAIN_SIN)) / total
    correlation = sums[..., SHARED] / (np.sqrt(total[..., ::2]) * np.sqrt(total[..., 1::2]))

    known = np.minimum(5 * weight, 1)
    both = np.minimum(known[..., 1:], known[..., :-1])
    statistics = [
        weight[..., ::2],
        both * (np.diff(level) - 1),
        both * (np.diff(nearby) - 1),
        known * (level - nearby),
        known * (level - usual) / 2,
        known * np.log(np.maximum(level - by_wavelet(LOG_ENERGY) / share, 0) + 0.2),  # sparseness
        known[..., ::2] * np.log(np.maximum(1 - correlation, 0) * 10 + 0.02),
    ]
    if flight is not None:
        statistics += [
            known * 2 * np.abs(grain),
            both * 2 * (grain[..., 1:] * grain[..., :-1].conjugate()).real,
            known * 2 * (grain * flight.conjugate()).real,
            2 * np.abs(flight),
        ]
    return np.concatenate(statistics, axis=-1, dtype=np.float32).clip(-8, 8)
