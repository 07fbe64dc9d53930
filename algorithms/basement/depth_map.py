"""The basement on a lattice of nodes, which is coarser than the data that it came from."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import ndimage

from ..errors import PlumblineError
from ..sampling.pyramid import double, resampled
from .gravity.basin import Basin

Progress = Callable[[float], None]

HOPELESS = 0.6  # error of a logarithm: within two of them, the depth could be ten times another
MIN_CELLS = 24  # each way: fewer hold under three octaves, too few to show how the energy falls
MIN_GRAVITY_CELLS = 12  # enough for a regional and a low


@dataclass(frozen=True, eq=False)
class ErrorPart:
    """One cause of error, and how far it stays the same."""

    size: np.ndarray  # its standard deviation at each node
    reach: float  # in cells of the data; infinite if the whole map shares it


@dataclass(frozen=True, eq=False)
class DepthMap:
    """`level` is the depth below the sensor in metres, or, if `logarithmic`, the logarithm of
    that plus one cell, so that outcrop has one too. The errors are those of `level`.
    """

    level: np.ndarray
    errors: tuple[ErrorPart, ...]
    logarithmic: bool
    height: np.ndarray  # of the sensor above the ground at each node, in metres
    stride: float  # cells of the data to a node: a power of two
    cell: float  # in metres
    known: np.ndarray  # the cells of the data that hold data
    notes: tuple[str, ...] = ()
    outcrop: np.ndarray | None = None  # the cells of the data that are known to be bare
    basin: Basin | None = None  # the model behind a map from gravity

    @cached_property
    def spread(self) -> np.ndarray:
        return np.sqrt(sum(part.size**2 for part in self.errors))

    def level_of(self, below_sensor: np.ndarray) -> np.ndarray:
        return np.log(below_sensor.clip(0) + self.cell) if self.logarithmic else below_sensor

    def below_sensor(self, level: np.ndarray) -> np.ndarray:
        return np.exp(level) - self.cell if self.logarithmic else level

    @cached_property
    def below_ground(self) -> np.ndarray:
        """The depth and its standard deviation at each node, in metres; NaN where unknown."""
        depth, sd = (self.below_sensor(self.level) - self.height).clip(0), self.spread
        if self.logarithmic:  # the deep side of the error is the longer
            sd = np.where(sd < HOPELESS, np.exp(self.level) * sd * (1 + sd / 2), np.nan)
        return np.array([np.where(np.isnan(sd), np.nan, depth), sd], np.float32)

    def at(self, row: np.ndarray, column: np.ndarray) -> np.ndarray:
        """`below_ground` at fractional cells, along a new first axis; NaN off the data."""
        covered = self.covers(row, column)
        nodes = self.nodes(row, column)
        np.copyto(nodes, 0, where=~covered)
        found = np.array([between_nodes(values, nodes) for values in self.below_ground])
        if self.outcrop is not None:
            np.copyto(found, 0, where=self._holds(self.outcrop, row, column))
        np.copyto(found, np.nan, where=~covered)
        return found

    def regional_at(self, row: np.ndarray, column: np.ndarray) -> np.ndarray:
        """The gravity that was taken for the regional, in mGal; NaN off the data."""
        covered = self.covers(row, column)
        if self.basin is None:
            return np.full(covered.shape, np.nan)
        nodes = replace(self, stride=self.basin.survey.step / self.cell).nodes(row, column)
        return np.where(covered, between_nodes(self.basin.regional, np.nan_to_num(nodes)), np.nan)

    def nodes(self, row: np.ndarray, column: np.ndarray) -> np.ndarray:
        """The fractional nodes of fractional cells, along a new first axis."""
        return (np.array(np.broadcast_arrays(row, column)) + 0.5) / self.stride - 0.5

    def covers(self, row: np.ndarray, column: np.ndarray) -> np.ndarray:
        """Whether fractional cells lie on the data."""
        return self._holds(self.known, row, column)

    @staticmethod
    def _holds(mask: np.ndarray, row: np.ndarray, column: np.ndarray) -> np.ndarray:
        rows, columns = mask.shape
        inside = (np.abs(row - (rows - 1) / 2) <= rows / 2) & (
            np.abs(column - (columns - 1) / 2) <= columns / 2
        )
        down, right = (
            np.where(inside, place + 0.5, 0).astype(np.int32).clip(None, size - 1)
            for place, size in ((row, rows), (column, columns))
        )
        return inside & mask[down, right]

    def refined(self) -> DepthMap:
        """The same map on nodes half as far apart."""
        stride = self.stride / 2
        shape = [math.ceil(length / stride) if length > 1 else 1 for length in self.known.shape]
        return replace(
            self,
            level=resampled(double, self.level, shape),
            errors=tuple(replace(e, size=resampled(double, e.size, shape)) for e in self.errors),
            height=resampled(double, self.height, shape),
            stride=stride,
        )


def between_nodes(values: np.ndarray, nodes: np.ndarray) -> np.ndarray:
    return ndimage.map_coordinates(values, nodes, order=1, mode="nearest")


def require_size(shape: tuple[int, ...], least: int = MIN_CELLS) -> None:
    if min(shape) < least:
        size = " by ".join(map(str, reversed(shape))) + (" cells" if shape[1:] else " samples")
        raise PlumblineError(
            f"The data are too small: {size}, where a depth needs at least {least} each way. "
            "Use data that are over ten times as wide as the basement is deep."
        )


def require_data(known: np.ndarray, each_way: int = MIN_CELLS) -> None:
    """`known` are the cells that have data."""
    if not known.any():
        raise PlumblineError("No cell has data. Check the band, the no-data value and any area.")
    least = each_way if len(known) == 1 else each_way**2 // 2
    if (count := np.count_nonzero(known)) < least:
        raise PlumblineError(
            f"Only {count:,} cells have data, and a depth needs {least:,}. Use a larger survey."
        )
