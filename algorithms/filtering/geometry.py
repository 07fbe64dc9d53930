"""The size and shape of a grid's cells on the ground, and the main field as the grid sees it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from ..field import Direction

LATTICE = 9  # nodes each way at which a varying geometry is given
_UNIFORM = 0.005  # relative change across the grid that is not worth a second node
_MOST_CHANGE = 0.06  # between nodes; the error of blending goes as its square


@dataclass(frozen=True)
class Geometry:
    """At one place. Vectors are `x + i y`, where x runs along a row and y is 90° anticlockwise."""

    right: float  # metres to the next column
    down: complex  # metres to the next row
    horizontal: complex  # part of the main field's unit vector
    vertical: float  # positive down

    @classmethod
    def of(cls, right: complex, down: complex, main: Direction | None) -> Geometry:
        """From the steps to the next column and the next row, as true east + i north."""
        east, north, up = (main or Direction(90, 0)).vector
        turn = abs(right) / right
        return cls(abs(right), down * turn, complex(east, north) * turn, -up)

    def on_ground(
        self, per_column: np.ndarray, per_row: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """A gradient or a wavenumber, from per cell to per metre along x and y."""
        x = per_column / self.right
        return x, (per_row - self.down.real * x) / self.down.imag

    def coarser(self, factor: int) -> Geometry:
        return Geometry(self.right * factor, self.down * factor, self.horizontal, self.vertical)

    def change_to(self, other: Geometry) -> float:
        """The largest relative change in anything that a filter depends on."""
        return max(
            abs(other.right / self.right - 1),
            abs(other.down / self.down - 1),
            2 * abs(other.horizontal - self.horizontal),  # reduction to the pole squares the field
            2 * abs(other.vertical - self.vertical),
        )


class GeometryLattice:
    """Over a grid in degrees, or a wide one, cells and the main field change from place to place.

    The grid is then filtered for each node, and the results are blended. No value is resampled.
    """

    def __init__(self, nodes: Sequence[Sequence[Geometry]], shape: tuple[int, int]) -> None:
        """`nodes` are evenly spaced from corner to corner: one each way, or `LATTICE`."""
        self._nodes, self._shape = nodes, shape
        self._used = _needed(list(zip(*nodes))), _needed(nodes)

    def weighted(
        self, rows: np.ndarray, columns: np.ndarray
    ) -> Iterator[tuple[Geometry, np.ndarray]]:
        """The nodes that bear on these rows and columns, with bilinear weights that add to one."""
        down, across = (
            _weights(used, cells / max(length - 1, 1) * (LATTICE - 1))
            for used, cells, length in zip(self._used, (rows, columns), self._shape)
        )
        for (row, by_row), (column, by_column) in product(down, across):
            yield self._nodes[row][column], np.outer(by_row, by_column)


def _needed(lines: Sequence[Sequence[Geometry]]) -> range:
    """The fewest nodes along each of `lines` that follow the change."""
    count = len(lines[0])
    change = max(sum(a.change_to(b) for a, b in zip(line, line[1:])) for line in lines)
    if change < _UNIFORM:
        return range(count // 2, count // 2 + 1)
    stride = count - 1
    while stride > 1 and change * stride / (count - 1) > _MOST_CHANGE:
        stride //= 2
    return range(0, count, stride)


def _weights(used: range, places: np.ndarray) -> list[tuple[int, np.ndarray]]:
    hats = (np.interp(places, used, row) for row in np.eye(len(used)))
    return [(node, hat) for node, hat in zip(used, hats) if hat.any()]
