"""A terrane as a survey delivers it: flown along lines, noisy, gridded, filtered and ragged."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy import fft, ndimage

from plumbline.algorithms.sampling.gridding import minimum_curvature

from .fields import SIZE, K, random_map, spread
from .terrane import Terrane

# By the share of surveys. They are drawn apart from the depth, or the size would give it away.
_GRID_SIDES = {32: 0.04, 64: 0.08, 96: 0.1, 128: 0.3, 192: 0.3, 256: 0.16, 384: 0.02}
_TRAVERSE_LENGTHS = {32: 0.03, 64: 0.05, 128: 0.08, 256: 0.14, 512: 0.25, 1024: 0.25, 2048: 0.2}
_GRID_DEPTHS = {(0.25, 1): 0.07, (1, 2.5): 0.21, (2.5, 10): 0.58, (10, 30): 0.14}  # in cells
_TRAVERSE_DEPTHS = {(0.25, 3): 0.15, (3, 30): 0.67, (30, 100): 0.18}
_NOISE = {(1e-6, 3e-4): 0.17, (3e-4, 0.015): 0.73, (0.015, 0.5): 0.1}  # against local anomalies
_FLAWED = 0.55  # the share of surveys with more wrong than white noise and levelling
_BARREN = 0.03  # the share of surveys that hold nothing but noise


@dataclass(frozen=True, eq=False)
class Survey:
    """A traverse is a grid of one row."""

    values: np.ndarray  # NaN where blank
    basement: np.ndarray  # below the sensor, in the survey's cells
    places: np.ndarray  # of the cells on the terrane, x + i y
    barren: bool  # it holds nothing but noise


class Flown:
    """Draws any number of different surveys over one terrane."""

    def __init__(self, rng: Generator, terrane: Terrane) -> None:
        self.rng, self.terrane = rng, terrane
        self.depth = float(np.median(terrane.basement))
        self._clean = _spline(terrane.field)
        self._cluttered = _spline(terrane.field + _clutter(rng, terrane))

    def grid(self) -> Survey:
        rng = self.rng
        cell = self.depth / spread(rng, *drawn(rng, _GRID_DEPTHS))
        side = drawn(rng, _GRID_SIDES)
        spacing = int(rng.choice([1, 1, 2, 3, 4, 4, 4, 4, 4, 5, 5, 6, 8, 10]))
        skew = rng.uniform(0, np.pi / 2) if rng.random() < 0.3 else 0.0  # of the lines on the map
        step = cell * np.exp(1j * self.heading(0.5))
        return self.flown_grid(complex(*rng.uniform(0, SIZE, 2)), step, side, spacing, skew)

    def flown_grid(
        self,
        start: complex,
        step: complex,
        side: int,
        spacing: int,
        skew: float,
        centred: bool = False,
    ) -> Survey:
        """Lines along `step`, `spacing` steps apart, from `start` or `centred` on it."""
        rng = self.rng
        span = side * (np.cos(skew) + np.sin(skew)) + 16 + 2 * spacing
        lines, readings = fft.next_fast_len(int(span / spacing) + 1), fft.next_fast_len(int(span))
        middle = complex(readings // 2, (spacing * (lines - 1) + 1) // 2)
        start -= centred * step * middle
        places = np.arange(readings) + 1j * spacing * np.arange(lines)[:, None]
        values = _gridded(rng, self.read(start, step, places), spacing)
        offsets = np.arange(side) - side // 2
        cells = (offsets + 1j * offsets[:, None]) * np.exp(1j * skew) + middle
        order = int(rng.choice([1, 3, 3])) if skew else 0
        values = ndimage.map_coordinates(values, [cells.imag, cells.real], order=order)
        if rng.random() < 0.04:  # resampled to the nearest cell
            values = values[np.ix_(*[(np.arange(side) // 1.3 * 1.3).round().astype(int)] * 2)]
        return self._delivered(values, start + step * cells, abs(step))

    def station_grid(self, centre: complex, step: complex, side: int, spacing: float) -> Survey:
        """Ground stations about `spacing` cells apart, uneven or along roads, and their grid."""
        rng, count = self.rng, max(int((side / spacing) ** 2), 60)
        if rng.random() < 0.35:  # a planned pattern
            nodes = np.arange(0, side, side / np.sqrt(count))
            places = (nodes + 1j * nodes[:, None]).ravel()
            places += (
                spread(rng, 0.02, 0.4) * spacing * (rng.standard_normal((len(places), 2)) @ [1, 1j])
            )
        else:
            places = rng.uniform(0, side, (4 * count, 2)) @ [1, 1j]
            at = centre + step * (places - side / 2 * (1 + 1j))
            field = random_map(rng, abs(step) * spacing * spread(rng, 2, 12))
            field = ndimage.map_coordinates(field, [at.imag, at.real], order=1, mode="grid-wrap")
            odds = np.exp(-((4 * field) ** 2)) + 0.08 if rng.random() < 0.4 else np.exp(0.5 * field)
            places = rng.choice(places, count, replace=False, p=odds / odds.sum())
        places = places[(np.abs(places.real - side / 2 + 0.5) < side / 2)]
        places = places[(np.abs(places.imag - side / 2 + 0.5) < side / 2)]
        start = centre - step * side / 2 * (1 + 1j)
        at, self._barren = start + step * places, rng.random() < _BARREN
        values = ndimage.map_coordinates(
            self._clean, [at.imag, at.real], float, order=3, mode="grid-wrap", prefilter=False
        )
        values *= not self._barren
        values += spread(rng, 1e-3, 0.1) * rng.standard_t(4, len(values))
        grid = minimum_curvature(places.imag, places.real, values, (side, side))
        cells = np.arange(side) + 1j * np.arange(side)[:, None]
        return self._delivered(grid, start + step * cells, abs(step))

    def traverse(self) -> Survey:
        rng = self.rng
        cell = self.depth / spread(rng, *drawn(rng, _TRAVERSE_DEPTHS))
        count = drawn(rng, _TRAVERSE_LENGTHS)
        start, step = complex(*rng.uniform(0, SIZE, 2)), cell * np.exp(1j * self.heading(0.6))
        line = self.line(start, step, count)
        return self._delivered(line.values, line.places, cell)

    def line(self, start: complex, step: complex, count: int) -> Survey:
        """With no blanks. It begins 16 steps from `start`, as filters spoil the ends."""
        places = np.arange(count + 32)[None] + 0j
        values, at = self.read(start, step, places)[:, 16:-16], start + step * places[:, 16:-16]
        return Survey(values, self._basement(at) / abs(step), at, self._barren)

    def _basement(self, at: np.ndarray) -> np.ndarray:
        cells = [at.imag, at.real]
        return ndimage.map_coordinates(self.terrane.basement, cells, order=1, mode="grid-wrap")

    def heading(self, planned: float) -> float:
        """A `planned` share of surveys are flown across the grain."""
        off = (
            self.rng.normal(0, 0.25) if self.rng.random() < planned else self.rng.uniform(0, np.pi)
        )
        return self.terrane.strike + np.pi / 2 + off

    def read(self, start: complex, step: complex, places: np.ndarray) -> np.ndarray:
        """Readings along rows of `places`, with every error of the instrument and its flight."""
        rng, deep = self.rng, self.depth / abs(step)
        flawed = rng.random() < _FLAWED
        cluttered = np.interp(deep, (3, 20), (0.25, 0.8))  # close readings pick up more of it

        def has(share: float) -> bool:
            return flawed and rng.random() < share

        if has(0.35):  # the aircraft was not quite where it was thought to be
            wander = red_noise(rng, places.shape, 2) + 1j * red_noise(rng, places.shape, 2)
            places = places + deep * spread(rng, 0.003, 0.08) * wander
        at = start + step * places
        field = self._cluttered if has(cluttered) else self._clean
        values = ndimage.map_coordinates(
            field, [at.imag, at.real], float, order=3, mode="grid-wrap", prefilter=False
        )
        self._barren = rng.random() < _BARREN
        values *= not self._barren

        level = spread(rng, *drawn(rng, _NOISE))
        values += level * rng.standard_normal(places.shape)
        if has(0.55):  # drift and the daily variation, perhaps continued upward
            lifted = deep * spread(rng, 0.02, 0.3) if rng.random() < 0.3 else 0.0
            drift = red_noise(rng, places.shape, rng.uniform(0.3, 1.3), 20 * deep, lifted)
            values += spread(rng, 1e-3, 0.15) * drift
        if has(0.15):  # the swing of a towed sensor, or an aircraft's manoeuvres
            phase = np.arange(places.shape[1]) * spread(rng, min(6 / deep, 2), 3)
            swing = np.sin(phase + 3 * red_noise(rng, places.shape, 1.5))
            values += level * spread(rng, 1, 8) * swing
        if rng.random() < 0.6:  # each line has a level of its own
            values += level * spread(rng, 0.2, 5) * rng.standard_normal((len(places), 1))
        if has(0.15):  # spikes, as from fences and sheds
            hit = rng.random(places.shape) < spread(rng, 2e-4, 5e-3)
            values += hit * spread(rng, 0.01, 1) * rng.standard_t(3, places.shape)
        if has(0.2):
            quantum = spread(rng, 0.002, 0.05)
            values = quantum * np.round(values / quantum)
        if rng.random() < 0.55:  # the instrument's filter, or the mean of the readings in a cell
            width = max(rng.uniform(0.2, 0.5), deep * spread(rng, 0.01, 0.15) * has(0.4))
            values = ndimage.gaussian_filter1d(values, width, mode="nearest")
        if deep > 4 and has(0.35):  # a sharp low-pass filter, and a file's few digits
            k = np.pi * np.arange(places.shape[1]) / places.shape[1]
            cut_off, order = min(spread(rng, 8, 80) / deep, 2.5), rng.choice([4, 8, 16])
            trend = np.linspace(values[:, 0], values[:, -1], len(k), axis=1)
            values = trend + fft.idst(fft.dst(values - trend) / (1 + (k / cut_off) ** order))
            values += level * spread(rng, 0.003, 0.3) * rng.standard_normal(places.shape)
        return values

    def _delivered(self, values: np.ndarray, at: np.ndarray, cell: float) -> Survey:
        rng, basement = self.rng, self._basement(at)
        if self._barren:  # any depth would do
            basement = basement * spread(rng, 0.15, 7)
        if rng.random() < 0.3:
            coarse = rng.standard_normal([min(n, rng.integers(3, 9)) for n in values.shape])
            ragged = ndimage.zoom(coarse, np.divide(values.shape, coarse.shape), order=2)
            blank = ragged > np.quantile(ragged, rng.uniform(0.55, 0.98))
            if rng.random() < 0.4:
                dropped = rng.random(values.shape) < spread(rng, 1e-4, 5e-3)
                blank |= ndimage.maximum_filter(dropped, rng.integers(1, 5))
            values = np.where(blank, np.nan, values)
        return Survey(values, basement / cell, at, self._barren)


def drawn(rng: Generator, shares: dict) -> Any:
    return list(shares)[rng.choice(len(shares), p=list(shares.values()))]


def _spline(field: np.ndarray) -> np.ndarray:
    return ndimage.spline_filter(field, output=np.float32, mode="grid-wrap")


def _clutter(rng: Generator, terrane: Terrane) -> np.ndarray:
    """Weak sources in the cover: one horizon, such as laterite, or beds all through it."""
    usual, spectrum = float(np.median(terrane.basement)), 0
    first, growth = rng.uniform(0.12, 0.5), rng.uniform(0, 2.5)
    for share in [first] if rng.random() < 0.35 else np.linspace(first, 0.75, 4):
        depth = np.float32(max(usual * share, 1))
        plan = random_map(rng, usual * spread(rng, 0.2, 5), rng.uniform(0.5, 1.8))
        plan = np.exp(np.float32(rng.uniform(0.1, 1.5)) * plan) * (terrane.basement > depth)
        sheet = fft.rfft2(plan) * K * np.exp(-np.minimum(K * depth, 40))
        spectrum += sheet * np.float32(share**growth / (np.linalg.norm(sheet) + 1e-9))
    field = fft.irfft2(spectrum)
    return field * np.float32(spread(rng, 0.005, 0.15) / (field.std() + 1e-20))


def red_noise(
    rng: Generator, shape: tuple[int, ...], fall: float, longest: float = 200, lifted: float = 0
) -> np.ndarray:
    """Noise of unit deviation along each row, whose amplitude falls as `k^−fall`."""
    k = 2 * np.pi * fft.rfftfreq(shape[1])
    amplitude = np.hypot(k, 2 * np.pi / longest) ** -fall * np.exp(-k * lifted)
    noise = fft.irfft(fft.rfft(rng.standard_normal(shape)) * amplitude, shape[1])
    return noise / np.sqrt(np.mean(noise**2))


def _gridded(rng: Generator, lines: np.ndarray, spacing: int) -> np.ndarray:
    """Lines `spacing` cells apart, interpolated as one of the usual programs would.

    Each such method shares a wave among its aliases in proportion to the power that it expects.
    """
    mirrored = np.vstack([lines, lines[::-1]]).astype(np.float32)
    rows, columns = spacing * len(mirrored), lines.shape[1]
    ky = (2 * np.pi * fft.fftfreq(rows)).astype(np.float32)[:, None]
    kx = (np.pi * np.arange(columns) / columns).astype(np.float32)
    k, between = np.hypot(kx, ky) + np.float32(1e-4), np.abs(ky) + np.float32(1e-4) + 0 * kx
    method = rng.choice(5, p=[0.35, 0.33, 0.1, 0.12, 0.1])
    expected = [
        lambda: k**-4,  # minimum curvature
        lambda: between**-4,  # a cubic spline across the lines
        lambda: np.sin(between / 2) ** -2,  # straight from line to line
        lambda: k**-2 / (k**2 + np.float32(spread(rng, 0.03, 2))),  # with tension, or kriged
        lambda: np.exp(-np.minimum(k * np.float32(spacing * rng.uniform(1, 3)), 60)),  # sources
    ][method]().reshape(spacing, -1, columns)
    response = (spacing * expected / expected.sum(axis=0)).reshape(rows, columns)
    if rng.random() < 0.12:  # smoothed for the map
        response *= 1 / (1 + (k / np.float32(rng.uniform(1.1, 2.8))) ** int(rng.choice([2, 4, 8])))
    spectrum = np.tile(fft.fft(fft.dct(mirrored), axis=0), (spacing, 1)) * response
    return fft.idct(fft.ifft(spectrum, axis=0).real[: spacing * (len(lines) - 1) + 1])
