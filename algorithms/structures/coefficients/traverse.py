"""The counterpart of a grid's coefficients for one profile: its crests, and their features.

The wavelet and the levels are the grid's. Every lattice is centred on the profile's middle, so a
mirrored profile has mirrored features. Places count from there, and lengths are in spacings.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import fft, ndimage

from ...profile import Profile
from ...runtime.cancelling import checkpoint
from ...wavelets.noise import coefficient_noise, white_noise
from ...wavelets.transform import Spectrum
from .features import Mirror
from .levels import FINEST, USUAL_DEPTH
from .transform import Setting, low_pass

# In the cells of a level. They are an octave apart, so that the levels share them.
_DILATIONS = 0.35 * 2.0 ** np.arange(6)
SEARCHED = _DILATIONS[2:4]
# Where each is read, in units of the depth plus the dilation.
_OFFSETS = [
    spacing * np.arange(-half, half + 1)
    for half, spacing in zip((6, 6, 6, 5, 4, 3), (0.22, 0.3, 0.42, 0.5, 0.55, 0.55))
]
_ROOM = np.array([-6, -3, -1.5, -0.5, 0.5, 1.5, 3, 6])  # depths at which the data may have ended
_REGIONS = (8, 40)  # dilations on each side, over which the usual modulus is taken
_NODES_PER_DILATION = 3
_ABOVE_NOISE = 1.8  # a lower crest is not worth asking about
_SHORTEST = 3.0  # depths in a line that can hold a structure


class Crests(NamedTuple):
    """Those of one level, in order along the line."""

    level: int
    place: np.ndarray
    features: np.ndarray
    size: np.ndarray  # of the coefficients there


class _Row(NamedTuple):
    """The coefficients at one dilation, on a lattice whose middle node is the profile's middle."""

    spacing: float
    values: np.ndarray
    regional: np.ndarray  # the mean logarithm of the modulus, for each of `_REGIONS`
    noise: float

    def at(self, place: np.ndarray, values: np.ndarray | None = None) -> np.ndarray:
        values = self.values if values is None else values
        return np.interp(place / self.spacing + len(values) // 2, np.arange(len(values)), values)


class Traverse:
    def __init__(self, profile: Profile, setting: Setting) -> None:
        """The axes of `setting` are those of the profile's path."""
        spectrum, unit = Spectrum(profile), profile.resolution
        self._setting, self._half = setting, profile.length / unit / 2
        self._period, self._k = spectrum.size * profile.step / unit, spectrum.wavenumbers * unit
        self.order, self._noise = 2 + setting.gravity, white_noise(profile)
        self._step, self._bridged = profile.step / unit, profile.bridged
        self._path = profile.path
        centred = np.exp(1j * self._k * self._half) / spectrum.size
        self._amplitudes = spectrum.amplitudes * centred * low_pass(self._k)
        self._rows: dict[float, _Row] = {}

    def crests(self, shallowest: float = 0.0) -> Iterator[Crests]:
        """The levels that answer only for depths less than `shallowest` are skipped."""
        finest = math.ceil(math.log2(max(shallowest / 2 / USUAL_DEPTH, 2.0**FINEST)))
        coarsest = math.floor(math.log2(2 * self._half / _SHORTEST / USUAL_DEPTH))
        for level in range(finest, coarsest + 1):
            checkpoint()
            cell = 2.0**level
            self._rows = {a: row for a, row in self._rows.items() if a >= cell * _DILATIONS[0]}
            sharp, broad = (self._maxima(cell * dilation) for dilation in SEARCHED)
            near = np.searchsorted(sharp, broad + cell) > np.searchsorted(sharp, broad - cell)
            if len(place := np.sort(np.append(sharp, broad[~near]))):
                yield Crests(level, place, *self._features(level, place))

    def modulus(self, place: np.ndarray, dilation: float) -> np.ndarray:
        return np.abs(self._row(dilation).at(place))

    def step(self, place: np.ndarray, depth: np.ndarray | float) -> np.ndarray:
        """One spacing along the line, on the map: the mean over two depths on each side."""
        ends = [np.clip(place + side * depth, -self._half, self._half) for side in (-2, 2)]
        ends = [np.minimum(ends[0], self._half - 1), np.maximum(ends[1], 1 - self._half)]
        behind, ahead = (self._read(self._path, end) for end in ends)
        return (ahead - behind) / (ends[1] - ends[0]) + 1e-30

    def _read(self, samples: np.ndarray, place: np.ndarray, **outside: float) -> np.ndarray:
        nodes = np.arange(len(samples))
        return np.interp((place + self._half) / self._step, nodes, samples, **outside)

    def _row(self, dilation: float) -> _Row:
        if dilation not in self._rows:
            finest = max(dilation, 1.0) / _NODES_PER_DILATION
            count = fft.next_fast_len(math.ceil(self._period / finest))
            ak, spacing = dilation * self._k[:count], self._period / count
            wavelet = ak**self.order * np.exp(-np.minimum(ak, 40))
            whole = count * fft.ifft(self._amplitudes[:count] * wavelet, count)
            inside = int(self._half / spacing)
            values = whole.take(np.arange(-inside - 2, inside + 3), mode="wrap")
            noise = float(coefficient_noise(self._noise, self._step, self.order, dilation))
            logs = np.log(np.abs(values) + noise)
            widths = (2 * _NODES_PER_DILATION * reach + 1 for reach in _REGIONS)
            regional = np.array([ndimage.uniform_filter1d(logs, width) for width in widths])
            self._rows[dilation] = _Row(spacing, values, regional, noise)
        return self._rows[dilation]

    def _maxima(self, dilation: float) -> np.ndarray:
        row = self._row(dilation)
        height = np.log(np.abs(row.values) / row.noise + 1e-30)
        before, own, after = height[:-2], height[1:-1], height[2:]
        peak = np.flatnonzero((own > np.maximum(before, after)) & (own > math.log(_ABOVE_NOISE)))
        shift = (after - before)[peak] / (2 * (2 * own - before - after)[peak])
        place = row.spacing * (peak + 1 + shift - len(height) // 2)
        return place[np.abs(place) < self._half]

    def _features(self, level: int, place: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        cell, setting = 2.0**level, self._setting
        samples, sizes, scalars = [], [], []
        for dilation, offsets in zip(_DILATIONS, _OFFSETS):
            row = self._row(cell * dilation)
            at = place[:, None] + cell * (USUAL_DEPTH + dilation) * offsets
            values, weight = row.at(at) * (np.abs(at) < self._half), np.exp(-(offsets**2))
            size = np.sqrt(np.abs(values) ** 2 @ weight / weight.sum()) + row.noise / 10
            samples.append(values / size[:, None])
            sizes.append(size)
            scalars += [np.log(size) - row.at(place, usual) for usual in row.regional]
            scalars.append(np.log(size / row.noise).clip(None, 6))
        flags = [
            setting.gravity,
            setting.induced,
            setting.has_main_field,
            level == FINEST,
            level <= 0,
        ]
        ahead = np.exp(1j * np.angle(self.step(place, cell * USUAL_DEPTH)))
        main = setting.factor(ahead) if setting.has_main_field else np.ones(len(place))
        coefficients = np.hstack(samples) * np.exp(-2j * np.angle(main))[:, None]  # to the pole
        around = place[:, None] + cell * USUAL_DEPTH * _ROOM
        columns = [
            coefficients.real,
            coefficients.imag,
            self._read(~self._bridged, around, left=0, right=0) - 1,
            np.diff(np.log(sizes), axis=0).T,
            np.clip(scalars, -6, 6).T,
            np.tile(flags, (len(place), 1)),
            np.abs(main),
            np.abs(main.imag),
            # An oblique strike turns the phase by as much as the main field crosses the line.
            np.minimum(np.abs((setting.level / ahead).imag) / (np.abs(main) + 1e-9), 3),
        ]
        return np.column_stack(columns).astype(np.float32), sizes[2]


def _mirror() -> Mirror:
    """The features after these are the same in a mirror."""
    sizes = [len(offsets) for offsets in _OFFSETS]
    blocks = [*sizes, *sizes, len(_ROOM)]
    order = np.split(np.arange(sum(blocks)), np.cumsum(blocks)[:-1])
    signs = np.repeat([1, -1, 1], [sum(sizes), sum(sizes), len(_ROOM)])
    return Mirror(np.concatenate([block[::-1] for block in order]), signs.astype(np.float32))


TRAVERSE_MIRROR = _mirror()
