"""Where a grid lies: its axes on the ground, its main field and its terrain."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from ..errors import PlumblineError
from ..field import Assume, Field
from ..mapping.plane import nearest, tree_of
from .coefficients.transform import Setting
from .table import Frames

_SAME_FIELD = 256  # cells over which the main field is taken as constant
_RING = 1.5 * np.array([1, 1j, -1, -1j])  # scales from a place, at which its terrain is read


class Terrain(NamedTuple):
    slope: np.ndarray  # in the frame: across + i along
    roughness: np.ndarray  # what that plane leaves, in scales


@dataclass(frozen=True)
class Site:
    """Its functions take places on the grid, as column + i row."""

    steps: Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]]
    """To the next column and to the next row, as east + i north in metres."""
    field: Callable[[complex], Field]
    height: float = 0.0  # of the sensor above the ground
    ground: Callable[[np.ndarray], np.ndarray] | None = None  # its elevation; NaN where unknown

    @classmethod
    def of_square_cells(
        cls, cell: float, field: Field, height: float = 0.0, ground: np.ndarray | None = None
    ) -> Site:
        """Rows run south and columns east. `ground` has an elevation for each cell."""

        def elevations(place: np.ndarray) -> np.ndarray:
            return ndimage.map_coordinates(
                ground, [place.imag, place.real], order=1, mode="nearest"
            )

        return cls(
            steps=lambda place: (np.full(place.shape, cell + 0j), np.full(place.shape, -1j * cell)),
            field=lambda _: field,
            height=height,
            ground=None if ground is None else elevations,
        )

    def setting(self, place: complex) -> Setting:
        field = self.field(place)
        if not field.magnetic or field.main is None:
            return Setting(gravity=not field.magnetic, induced=not field.magnetic)
        east, north, up = field.main.vector
        level = [
            (complex(east, north) * step[0].conjugate()).real / abs(step[0])
            for step in self.steps(np.array([place]))
        ]
        return Setting(False, complex(*level), -up, field.assume == Assume.INDUCED)

    def on_ground(self, frames: Frames) -> np.ndarray:
        """One cell along each frame's `across`, as east + i north in metres."""
        right, down = self.steps(frames.place)
        return frames.across.real * right + frames.across.imag * down

    def main_fields(self, place: np.ndarray) -> np.ndarray:
        """Inclination, declination and strength along a new first axis; NaN where unknown."""
        blocks, which = np.unique(np.round(place / _SAME_FIELD), return_inverse=True)
        fields = [self.field(complex(block) * _SAME_FIELD) for block in blocks]
        rows = [
            (f.main and f.main.inclination, f.main and f.main.declination, f.strength)
            for f in fields
        ]
        return np.array(rows, float).reshape(-1, 3)[which].T

    def elevations(self, place: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Of the ground, and which of them are borrowed from the nearest place that has one."""
        if self.ground is None or not len(place):
            return np.zeros(len(place)), np.zeros(len(place), bool)
        found = np.array(self.ground(place), float)
        if (nodata := ~np.isfinite(found)).all():
            raise PlumblineError(
                "The DEM does not cover the structures. Use one that does, or none."
            )
        if nodata.any():
            found[nodata] = found[~nodata][
                nearest(tree_of(place[~nodata]), place[nodata], 1)[1][:, 0]
            ]
        return found, nodata

    def terrain(self, frames: Frames) -> Terrain:
        if self.ground is None or not len(frames):
            return Terrain(np.zeros(len(frames), complex), np.zeros(len(frames)))
        ring = frames.place[:, None] + (frames.scale * frames.across)[:, None] * np.append(0, _RING)
        metres = frames.scale * np.abs(self.on_ground(frames))
        heights = self.ground(ring.ravel()).reshape(ring.shape) / metres[:, None]
        rise = heights[:, 1:] - heights[:, :1]
        slope = np.nan_to_num(rise @ _RING) / (2 * abs(_RING[0]) ** 2)
        bends = np.nan_to_num(rise[:, :2] + rise[:, 2:]) / 2
        return Terrain(slope, np.abs(bends).max(axis=1))
