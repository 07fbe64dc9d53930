"""Where to look: the crests and the peaks of the wavelet modulus, each with its direction."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import ndimage

from .transform import Coefficients

SEARCHED = 1  # the dilation, about a third of the usual depth
BROAD = 2  # that of the usual depth: through noise or rough rock, a structure shows only there
_STEP = 2  # cells of the level between the places tried
_TENSOR_REACH = 1.2  # steps over which the direction is averaged
_LEAST_MODULUS = 20  # times the rounding error


class Candidates(NamedTuple):
    place: np.ndarray  # on the level
    across: np.ndarray  # a unit vector, of either sign


def crests_and_peaks(coefficients: Coefficients) -> tuple[Candidates, Candidates]:
    """Crests are about a usual depth apart along their length."""
    sharp = _Modulus(coefficients, SEARCHED)
    crests = [sharp.crests()]
    if coefficients.zoom == 1:  # the broad ones of the finest level are the sharp ones of the next
        crests.append(_Modulus(coefficients, BROAD).crests())
    return Candidates(*map(np.concatenate, zip(*crests))), sharp.peaks()


class _Modulus:
    """At one dilation. Nodes are numbered along the rows."""

    def __init__(self, coefficients: Coefficients, dilation: int) -> None:
        plane = coefficients.planes[dilation]
        kept = (slice(None, None, _STEP // plane.step),) * 2
        up, horizontal = plane.up[kept], plane.horizontal[kept]
        modulus = np.hypot(up, np.abs(horizontal)) + np.float32(1e-30)
        size, every = np.float32(1 / modulus.max()), _STEP // coefficients.zoom
        parts = [size * part for part in (up, horizontal.real, horizontal.imag)]
        self._tensor, self._trace = (each.reshape(-1) for each in _structure_tensor(parts))
        usable = coefficients.known[::every, ::every] > 0
        self._usable = np.flatnonzero(usable & (modulus > _LEAST_MODULUS * coefficients.floor))
        self._height, self._width = np.log(modulus).reshape(-1), modulus.shape[1]

    def crests(self) -> Candidates:
        nodes, height = self._usable, self._height
        sector = np.rint(np.angle(self._tensor[nodes]) * np.float32(2 / np.pi)).astype(int) + 2
        steps = np.array([-1j, 1 - 1j, 1, 1 + 1j, 1j])
        stride = (steps.real + self._width * steps.imag).astype(np.intp)[sector]
        own = height[nodes]
        crest = np.flatnonzero((own > height[nodes + stride]) & (own >= height[nodes - stride]))
        row, column = np.divmod(nodes[crest], self._width)
        block = row // 2 * self._width + column // 2
        order = np.lexsort((-own[crest], block))
        crest = crest[order[np.diff(block[order], prepend=-1) > 0]]
        shift = steps[sector[crest]] * self._summit(nodes[crest], stride[crest])
        return self._candidates(nodes[crest], shift)

    def peaks(self) -> Candidates:
        peak = self._maxima(self._height)
        # Beside a stronger dyke a pipe makes no peak, but the field still changes along the strike.
        rounded = self._maxima(self._trace - np.abs(self._tensor))
        near, steps = np.zeros(len(self._height), bool), np.arange(-1, 2)
        near[peak[:, None] + (steps + self._width * steps[:, None]).ravel()] = True
        rounded = rounded[~near[rounded]]
        shift = self._summit(peak, 1) + 1j * self._summit(peak, self._width)
        return self._candidates(np.append(peak, rounded), np.append(shift, 0 * rounded))

    def _maxima(self, values: np.ndarray) -> np.ndarray:
        """The nodes that are higher than their eight neighbours."""
        nodes = self._usable
        for stride in (1, self._width, self._width - 1, self._width + 1):
            own = values[nodes]
            nodes = nodes[(own > values[nodes + stride]) & (own >= values[nodes - stride])]
        return nodes

    def _summit(self, nodes: np.ndarray, stride: np.ndarray | int) -> np.ndarray:
        """Of the parabola through a node and its two neighbours, in strides."""
        before, own, after = (self._height[nodes + side * stride] for side in (-1, 0, 1))
        return (after - before) / (2 * np.maximum(2 * own - before - after, 1e-9))

    def _candidates(self, nodes: np.ndarray, shift: np.ndarray) -> Candidates:
        row, column = np.divmod(nodes, self._width)
        place = _STEP * (column + 1j * row + shift)
        return Candidates(place.astype(np.complex64), np.exp(0.5j * np.angle(self._tensor[nodes])))


def _structure_tensor(parts: list[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    """Its direction doubled, and its trace. Over all three parts, it has no phase."""
    xx, yy, xy = np.zeros((3, *parts[0].shape), np.float32)
    for part in parts:
        # Scharr's weights, with which a gradient's direction does not lean toward the axes.
        by_row, by_column = part[2:] - part[:-2], part[:, 2:] - part[:, :-2]
        down = by_row[:, 1:-1] + np.float32(0.3) * (by_row[:, 2:] + by_row[:, :-2])
        right = by_column[1:-1] + np.float32(0.3) * (by_column[2:] + by_column[:-2])
        xx[1:-1, 1:-1] += right * right
        yy[1:-1, 1:-1] += down * down
        xy[1:-1, 1:-1] += right * down
    xx, yy, xy = (ndimage.gaussian_filter(x, _TENSOR_REACH, truncate=2.5) for x in (xx, yy, xy))
    return xx - yy + 2j * xy, xx + yy
