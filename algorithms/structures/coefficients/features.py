"""The wavelet coefficients around a place, in the structure's own frame and at its own scale.

They are divided by their own size, so they have no unit, length or azimuth. Each set of features
comes with the permutation and the signs that give those of its mirror image.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .crests import SEARCHED
from .levels import FINEST, SMALLEST, USUAL_DEPTH, Pyramid, Tile
from .transform import DILATIONS, Setting

_CHUNK = 1500  # places at once, so that their samples stay in the processor's cache
_AROUND = (np.arange(-2, 3)[:, None] + 1.5j * np.arange(-1, 2)).astype(np.complex64)  # in depths


class Mirror(NamedTuple):
    order: np.ndarray
    signs: np.ndarray

    def of(self, values: np.ndarray) -> np.ndarray:
        return values[..., self.order] * self.signs


class _Block(NamedTuple):
    """Features by place, offset across and offset along, and whether a mirror turns their sign."""

    values: np.ndarray
    odd_across: bool = False
    odd_along: bool = False


@dataclass(frozen=True)
class Pattern:
    """Where the coefficients are read, in units of the depth plus the dilation."""

    counts: tuple[int, ...]  # of samples across the strike, at each dilation
    spacings: tuple[float, ...]  # between them
    along: tuple[float, ...]  # offsets along the strike, symmetric about 0
    folded: bool = True  # the two ways along the strike are averaged

    @cached_property
    def offsets(self) -> list[np.ndarray]:
        return [
            (
                spacing * (np.arange(count)[:, None] - (count - 1) / 2) + 1j * np.array(self.along)
            ).astype(np.complex64)
            for count, spacing in zip(self.counts, self.spacings)
        ]

    def describe(
        self, tile: Tile, place: np.ndarray, across: np.ndarray, depth: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """The features at each place on the tile's level, and the modulus there."""
        frames = place.astype(np.complex64), across.astype(np.complex64), depth.astype(np.float32)
        features, sizes = [], []
        for first in range(0, max(len(place), 1), _CHUNK):
            blocks, size = self._blocks(tile, *(part[first : first + _CHUNK] for part in frames))
            flat = [b.values.reshape(len(size), np.prod(b.values.shape[1:])) for b in blocks]
            features.append(np.concatenate(flat, axis=1, dtype=np.float32))
            sizes.append(size)
        return np.concatenate(features), np.concatenate(sizes)

    @cached_property
    def mirrors(self) -> tuple[Mirror, Mirror]:
        """Across the strike, and along it."""
        one = np.ones(1, np.complex64)
        tile = next(Pyramid.of_array(np.eye(SMALLEST), Setting()).tiles())  # any will do
        blocks, _ = self._blocks(tile, one, one, one.real)
        sizes = [block.values.size for block in blocks]
        indices = [
            np.arange(first, first + block.values.size).reshape(block.values.shape[1:])
            for first, block in zip(np.cumsum([0, *sizes]), blocks)
        ]

        def mirror(axis: int, odd: list[bool]) -> Mirror:
            order = [np.flip(own, axis) if own.ndim == 2 else own for own in indices]
            signs = np.repeat(np.where(odd, -1, 1), sizes).astype(np.float32)
            return Mirror(np.concatenate([own.ravel() for own in order]), signs)

        return mirror(0, [b.odd_across for b in blocks]), mirror(1, [b.odd_along for b in blocks])

    def _blocks(
        self, tile: Tile, place: np.ndarray, across: np.ndarray, depth: np.ndarray
    ) -> tuple[list[_Block], np.ndarray]:
        coefficients, blocks, sizes = tile.coefficients, [], []
        centre, turn, setting = place[:, None, None], across[:, None, None], coefficients.setting
        # The data are the same if the main field and the magnetization are both reversed.
        main = np.complex64(np.copysign(1, setting.down) * setting.level) * turn.conjugate()
        for plane, dilation, offsets in zip(coefficients.planes, DILATIONS, self.offsets):
            reach = depth[:, None, None] + np.float32(dilation)
            up, horizontal = plane.at(centre + turn * reach * offsets)
            horizontal *= turn.conjugate()
            parts = np.stack([up, horizontal.real, horizontal.imag])
            weight = np.exp(-(np.abs(offsets) ** 2))
            size = np.sqrt(np.einsum("cpij,cpij,ij->p", parts, parts, weight / weight.sum()))
            size += np.float32(coefficients.floor + 1e-18)
            parts /= size[:, None, None]
            blocks += self._samples(parts)
            if not self.folded:  # half of the reduction undone: it shows the magnetization alone
                down = abs(setting.down) if setting.has_main_field else 1
                blocks.append(_Block(down * parts[0] + main.real * parts[1] + main.imag * parts[2]))
            sizes.append(size)

        known = coefficients.known_at(centre + turn * depth[:, None, None] * _AROUND) - 1
        blocks.append(_Block((known + known[..., ::-1])[..., :2] / 2 if self.folded else known))
        logs = np.log(np.column_stack(sizes))
        energy, grain = coefficients.regional_at(place)
        grain = grain * across[:, None].conjugate() ** 2
        flags = [
            setting.gravity,
            setting.induced,
            setting.has_main_field,
            tile.level == FINEST,
            tile.level <= 0,
        ]
        scalars = [
            np.diff(logs),
            (logs - energy).clip(-5, 5),
            np.diff(energy),
            grain.real,
            np.abs(grain.imag),
            np.log(depth / USUAL_DEPTH),
            setting.gain(across),
            np.tile(flags, (len(place), 1)),
        ]
        blocks.append(_Block(np.column_stack(scalars)))
        if not self.folded:
            blocks.append(_Block(np.full((len(place), 1), abs(setting.down))))
            blocks.append(_Block(main.real[:, 0], odd_across=True))
            blocks.append(_Block(main.imag[:, 0], odd_along=True))
        return blocks, sizes[SEARCHED]

    def _samples(self, parts: np.ndarray) -> list[_Block]:
        up, across, along = parts
        if not self.folded:
            return [_Block(up), _Block(across, odd_across=True), _Block(along, odd_along=True)]
        # The outer pair of rows, and the mean of those between them.
        inner = np.einsum("cpij->cpi", parts[:2, ..., 1:-1]) / (len(self.along) - 2)
        even, odd = parts[..., 0] + parts[..., -1], parts[..., 0] - parts[..., -1]
        lopsided = np.einsum("cpi,cpi->p", odd[:2], odd[:2])
        oblique = np.einsum("pij,pij->p", along, along)
        return [
            _Block(np.stack([inner[0], even[0] / 2, odd[2] / 2], axis=-1)),
            _Block(np.stack([inner[1], even[1] / 2], axis=-1), odd_across=True),
            _Block(np.log(np.column_stack([lopsided, oblique]) / up.shape[1] + 1e-3)),
        ]


def coverage_at(tile: Tile, place: np.ndarray, across: np.ndarray, depth: np.ndarray) -> np.ndarray:
    """The share of the cells within a depth of each place that hold data."""
    around = place[:, None] + (across * depth)[:, None] * _AROUND.ravel() / 2
    return tile.coefficients.known_at(around).mean(axis=1)


CREST = Pattern((9, 9, 7, 5), (0.38, 0.5, 0.6, 0.6), (-0.9, 0, 0.9))
STATION = Pattern((11, 11, 9, 7), (0.28, 0.45, 0.55, 0.55), (-1.1, -0.4, 0, 0.4, 1.1))
PEAK = Pattern((5, 5, 3, 1), (0.4, 0.5, 0.6, 0.6), (-1.0, -0.45, 0, 0.45, 1.0), folded=False)
