"""The two-dimensional Poisson wavelet transform of one window of a grid.

The wavelet is `(ka)² e^(−ka)`, with its two horizontal companions (its Riesz transforms). Across a
long structure they are the parts of the profile's complex coefficient. Magnetic data are reduced
to the pole, and gravity takes one more derivative, so the same body looks the same in both.

Places and directions are complex numbers, column + i row.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import fft, ndimage

from ...sampling.grid import filled

DILATIONS = (0.5, 1.4, 4.0, 11.0)  # in the cells of a level
_STEPS = (1, 1, 2, 4)  # cells of the level between the coefficients that are kept at each dilation
_CUT_OFF = 2.8  # radians a cell: a filter that reached Nyquist's limit would ring
_TAPER = 10  # cells beyond the data over which their continuation fades
_DAMPING = 0.15  # of the reduction to the pole, which then amplifies no wave more than 3.4 times
_REGION_STEP, _REGION = 8, 2.0  # cells between the nodes of regional means; nodes that each spans
_ROUNDING = 1e-7  # of single precision, as a share of the data's size


class Setting(NamedTuple):
    """What is known of the data. The main field is a unit vector, in the grid's own axes."""

    gravity: bool = False
    level: complex = 0j  # its horizontal part
    down: float = 0.0  # both are 0 where it is unknown
    induced: bool = False  # whether the phase is likely to be that of a steep body

    @property
    def has_main_field(self) -> bool:
        return bool(self.level or self.down)

    def factor(self, direction: np.ndarray) -> np.ndarray:
        """What the main field multiplies a wave by that runs along the unit `direction`."""
        if not self.has_main_field:
            return np.ones_like(direction)
        return self.down + 1j * (
            direction.real * self.level.real + direction.imag * self.level.imag
        )

    def gain(self, direction: np.ndarray) -> np.ndarray:
        """The share of its amplitude at the pole that the reduction leaves such a wave."""
        power = np.abs(self.factor(direction)) ** 2
        return (1 + _DAMPING**2) * power**2 / (power**2 + _DAMPING**2)


@dataclass(frozen=True, eq=False)
class Plane:
    """The coefficients at one dilation."""

    up: np.ndarray
    horizontal: np.ndarray  # complex
    step: int

    def at(self, places: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Both parts at places on the level, by bilinear interpolation."""
        rows, columns = self.up.shape
        x = np.minimum(np.maximum(places.real * np.float32(1 / self.step), 0), columns - 1.01)
        y = np.minimum(np.maximum(places.imag * np.float32(1 / self.step), 0), rows - 1.01)
        left, top = np.floor(x), np.floor(y)
        x -= left
        y -= top
        first = top.astype(np.intp) * columns + left.astype(np.intp)

        def blended(values: np.ndarray) -> np.ndarray:
            flat = values.reshape(-1)
            upper, lower = flat.take(first), flat[columns:].take(first)
            upper += x * (flat[1:].take(first) - upper)
            lower += x * (flat[columns + 1 :].take(first) - lower)
            return upper + y * (lower - upper)

        return blended(self.up), blended(self.horizontal)


@dataclass(frozen=True, eq=False)
class Coefficients:
    """A window of one level of the pyramid. Places on it count from its first cell."""

    planes: list[Plane]
    known: np.ndarray  # 1 over data and 0 over no-data, for each cell of the window's grid
    zoom: int  # cells of the level in each of those
    regional_energy: np.ndarray  # mean logarithm, by row, column and dilation
    regional_grain: np.ndarray  # the prevailing direction, doubled, by row, column and dilation
    floor: float  # a smaller coefficient is rounding error
    setting: Setting

    def known_at(self, places: np.ndarray) -> np.ndarray:
        return _nearest(self.known, places / self.zoom)

    def regional_at(self, places: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        nodes = (places - _STEPS[-1] * (0.5 + 0.5j)) / _REGION_STEP
        return _nearest(self.regional_energy, nodes), _nearest(self.regional_grain, nodes)


def low_pass(k: np.ndarray) -> np.ndarray:
    """For wavenumbers in radians a cell."""
    return np.exp(-np.minimum((k / np.float32(_CUT_OFF)) ** 8, 30))


def _nearest(values: np.ndarray, places: np.ndarray) -> np.ndarray:
    row = (places.imag + 0.5).astype(np.intp).clip(0, values.shape[0] - 1)
    return values[row, (places.real + 0.5).astype(np.intp).clip(0, values.shape[1] - 1)]


class Spectrum:
    """Of a window of a grid, with NaN for no-data. It gains `BORDER` cells on every side."""

    BORDER = _TAPER + 2

    def __init__(self, values: np.ndarray, setting: Setting) -> None:
        curvature, known = _continued_laplacian(values)
        self._shape = [8 * fft.next_fast_len(-(-length // 8), True) for length in curvature.shape]
        self._known = np.pad(known, [(0, a - b) for a, b in zip(self._shape, known.shape)])
        self._setting, self._floor = setting, _ROUNDING * float(np.nanmax(np.abs(values)))

        ky = (2 * np.pi * fft.fftfreq(self._shape[0])).astype(np.float32)[:, None]
        kx = (2 * np.pi * fft.rfftfreq(self._shape[1])).astype(np.float32)
        self._k = k = np.maximum(np.hypot(kx, ky), np.float32(1e-6))
        self._direction = (kx + 1j * ky) / k
        laplacian = np.maximum(4 * np.sin(kx / 2) ** 2 + 4 * np.sin(ky / 2) ** 2, np.float32(1e-12))
        response = -(k**2) / laplacian * low_pass(k)
        if setting.gravity:
            response *= k
        elif setting.has_main_field:
            factor = setting.factor(self._direction).astype(np.complex64)
            power = np.maximum(np.abs(factor) ** 2, np.float32(1e-12))
            response = response * (factor.conjugate() / power) ** 2 * setting.gain(self._direction)
        response[0, 0] = 0
        self._values = (fft.rfft2(curvature, self._shape) * response).astype(np.complex64)

    def coefficients(self, zoom: int = 1) -> Coefficients:
        """On a level whose cells are `zoom` times as fine as the grid's."""
        planes = [self._plane(a, step, zoom) for a, step in zip(DILATIONS, _STEPS)]
        weight = self._known[:: _STEPS[-1] // zoom, :: _STEPS[-1] // zoom] + np.float32(1e-4)
        energies, grains = [], []
        for plane in planes:
            every = (slice(None, None, _STEPS[-1] // plane.step),) * 2
            doubled = plane.horizontal[every] ** 2
            energy = plane.up[every] ** 2 + np.abs(doubled) + np.float32(self._floor**2 + 1e-36)
            energies.append(np.log(energy) / 2)
            grains.append(doubled / energy)
        grain = np.stack(grains)
        sums = np.concatenate([energies, grain.real, grain.imag, np.ones_like(energies[:1])])
        sums *= weight
        sums = sums[:, ::2] + sums[:, 1::2]
        sums = sums[..., ::2] + sums[..., 1::2]
        sums = ndimage.gaussian_filter(sums, (0, _REGION, _REGION), truncate=2.5)
        energy, cosine, sine = np.split(np.moveaxis(sums[:-1] / sums[-1], 0, -1), 3, axis=-1)
        return Coefficients(
            planes, self._known, zoom, energy, cosine + 1j * sine, self._floor, self._setting
        )

    def _plane(self, dilation: float, step: int, zoom: int) -> Plane:
        """The spectrum is cut or padded, so that each plane is only as fine as it needs to be."""
        rows, columns = (length * zoom // step for length in self._shape)
        half, width = min(rows, self._shape[0]) // 2, min(columns, self._shape[1]) // 2
        kept = (np.r_[:half, -half:0] if rows != self._shape[0] else slice(None), slice(width))
        a = dilation / zoom
        size = a**2 * (zoom / step) ** 2 / (zoom if self._setting.gravity else 1)
        values = self._values[kept] * np.exp(-np.minimum(self._k[kept] * np.float32(a), 40))
        values *= np.float32(size)

        def on_map(spectrum: np.ndarray) -> np.ndarray:
            whole = np.zeros((rows, width), np.complex64)
            whole[kept[0]] = spectrum
            return fft.irfft(fft.ifft(whole, axis=0, overwrite_x=True), columns)

        direction, horizontal = self._direction[kept], np.empty((rows, columns), np.complex64)
        turned = values * np.complex64(1j)
        horizontal.real = on_map(turned * direction.real)
        horizontal.imag = on_map(turned * direction.imag)
        return Plane(on_map(values), horizontal, step)


def _continued_laplacian(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The Laplacian has no regional, so it can fade out beyond the data and leave no edge."""
    nodata = ~np.isfinite(values)
    cells = np.asarray(values, float)
    weight = np.ones(values.shape, np.float32)
    if nodata.any():
        cells = filled(cells, nodata)
        # The fill is torn where two edges meet.
        cells = np.where(nodata, ndimage.gaussian_filter(cells, 1.0, mode="nearest"), cells)
        weight = _faded(ndimage.distance_transform_edt(nodata))
    border = Spectrum.BORDER
    cells = np.pad(cells, border + 1, "reflect", reflect_type="odd")
    laplacian = cells[2:, 1:-1] + cells[:-2, 1:-1] + cells[1:-1, 2:] + cells[1:-1, :-2]
    laplacian -= 4 * cells[1:-1, 1:-1]
    down, right = (
        _faded(np.pad(np.zeros(length), border, "linear_ramp", end_values=border))
        for length in values.shape
    )
    weight = np.pad(weight, border, "edge") * down[:, None] * right
    return laplacian.astype(np.float32) * weight, np.pad(~nodata, border).astype(np.float32)


def _faded(distance: np.ndarray) -> np.ndarray:
    return np.cos(np.pi / 2 * np.minimum(distance / _TAPER, 1), dtype=np.float32) ** 2
