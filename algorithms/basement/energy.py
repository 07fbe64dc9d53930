"""The local wavelet energy of a grid, at dilations half an octave apart.

The wavelet is Poisson's of order 6, `(ka)⁶ e^(−ka)`, with its two horizontal companions. Their
summed squares do not depend on the phase of an anomaly, and so hardly on the magnetization's
direction. Each octave is worked out on a grid twice as coarse as the last, by the same filters,
so nothing here knows how large a cell is.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from scipy import fft, ndimage

from ..runtime.cancelling import checkpoint
from ..sampling.grid import filled
from ..sampling.pyramid import decimated, halved

_ORDER = 6  # high enough to follow the spectrum of a deep source down to the noise
_PEAKS = (2.0, 2**0.5)  # wavenumbers at which an octave's two wavelets peak, in radians a cell
_CUT_OFF = 2.8  # radians a cell: a filter that reached Nyquist's limit would ring
_MARGIN = 10  # cells of padding, beyond the reach of the wavelets
_SMALLEST = 5  # cells across the coarsest octave
_ROUNDING = 1e-7  # of single precision, as a share of the data's range

# The planes of an octave's sums. All but the first and the last are pairs, one for each wavelet.
WEIGHT, ENERGY, LOG_ENERGY, GRAIN_COS, GRAIN_SIN, SHARED = 0, 1, 3, 5, 7, 9


def octave_sums(values: np.ndarray) -> Iterator[np.ndarray]:
    """For each octave from the finest, weighted means over blocks of 4 × 4 of its cells.

    They are indexed by row, column and plane. No-data is NaN.
    """
    nodata = ~np.isfinite(values)
    if nodata.any():
        values = filled(values, nodata)
    cells = ((values - values.mean()) / (np.ptp(values) or 1.0)).astype(np.float32)
    known = (~nodata).astype(np.float32)
    shortest = 1 if len(values) == 1 else int(np.argmin(values.shape))
    while cells.shape[shortest] >= _SMALLEST:
        checkpoint()
        yield _sums(cells, _weights(known))
        cells, known = decimated(cells), halved(known)


def _weights(known: np.ndarray) -> np.ndarray:
    """How far each cell's fourth derivative comes from real data."""
    weight = np.ones_like(known)
    if known.min() < 1:
        weight = ndimage.minimum_filter(ndimage.uniform_filter(known, 3), 3)
        weight = (4 * weight - 3).clip(0, 1)
    for edge in (weight.T, weight)[: 1 + (len(known) > 1)]:
        edge[[0, -1]] = 0
        edge[[1, -2]] *= 0.5
    return weight


def _sums(cells: np.ndarray, weight: np.ndarray) -> np.ndarray:
    # Four of the wavelet's derivatives are taken on the grid. What is left has no regional, and
    # can be set to zero beyond the data without making an anomaly of their edge.
    rough = _laplacian(_laplacian(cells)) * weight
    rows, columns = cells.shape
    padded = tuple(fft.next_fast_len(n + _MARGIN, True) if n > 1 else 1 for n in cells.shape)
    spectrum = fft.rfft2(rough, padded)
    bands, companions = _filters(*padded)

    def on_map(filtered: np.ndarray) -> np.ndarray:
        return fft.irfft2(filtered, padded)[:rows, :columns]

    def mean(values: np.ndarray) -> np.ndarray:
        return halved(halved(values * weight))

    planes, coefficients = [], []
    for band in bands:
        filtered = spectrum * band
        up, east, north = map(on_map, [filtered, *(filtered * c for c in companions)])
        east2, north2 = east * east, north * north
        energy = up * up + east2 + north2 + _ROUNDING**2
        planes.append([mean(v) for v in (energy, np.log(energy), east2 - north2, 2 * east * north)])
        coefficients.append((up, east, north))
    shared = mean(sum(fine * coarse for fine, coarse in zip(*coefficients)))
    pairs = [plane for pair in zip(*planes) for plane in pair]
    return np.stack([halved(halved(weight)), *pairs, shared], axis=-1)


def _laplacian(cells: np.ndarray) -> np.ndarray:
    result = np.zeros_like(cells)
    result[1:-1] = cells[2:] + cells[:-2] - 2 * cells[1:-1]
    result[:, 1:-1] += cells[:, 2:] + cells[:, :-2] - 2 * cells[:, 1:-1]
    return result


@lru_cache(maxsize=12)  # the octaves of one tile
def _filters(rows: int, columns: int) -> tuple[list[np.ndarray], list[np.ndarray]]:
    """The wavelets less two Laplacians, and the factors that give their companions."""
    ky = (2 * np.pi * fft.fftfreq(rows)).astype(np.float32)[:, None]
    kx = (2 * np.pi * fft.rfftfreq(columns)).astype(np.float32)
    k = np.maximum(np.hypot(kx, ky), 1e-4)
    laplacian = np.maximum(4 * np.sin(kx / 2) ** 2 + 4 * np.sin(ky / 2) ** 2, 1e-8)
    rest = np.exp(-np.minimum((k / _CUT_OFF) ** 8, 30)) / laplacian**2
    bands = [rest * (k / peak * np.exp(1 - k / peak)) ** _ORDER for peak in _PEAKS]
    return bands, [1j * (kx / k), 1j * (ky / k)]
