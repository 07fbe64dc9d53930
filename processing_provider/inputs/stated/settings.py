"""The user's word on what was measured: completed from IGRF, and checked against the data."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ....algorithms.conventions.contradictions import (
    Doubt,
    doubts_of_label,
    doubts_of_values,
    most_severe,
)
from ....algorithms.field import Direction, Field
from ....algorithms.models.igrf import main_field
from ....algorithms.readers.labels import Label
from ..coordinates import ground_steps
from ..flat_map import on_earth
from ..lines import Frame
from ..raster import Raster

EQUATORIAL = 15.0  # degrees of inclination: a north–south body keeps under 7% of its anomaly
AT_EQUATOR = (
    "Near the magnetic equator, a body that strikes along magnetic north makes almost no "
    "anomaly unless it is remanent. Finding no source does not mean that none is there."
)
ON_GROUND = Doubt(
    "The magnetic sensor's height above ground is 0. That is right only for a ground survey: for "
    "an airborne one set HEIGHT, or every depth is too great by the flying height."
)
_UNSTABLE = "Reduction to the pole is unstable near the magnetic equator: prefer the total field."
_WINDOW, _WINDOWS = 256, 3  # cells along a side, and windows each way, that judge a raster


@dataclass(frozen=True)
class Dated:
    """A survey's date, with the angles that overrule IGRF's."""

    year: float
    inclination: float | None = None
    declination: float | None = None
    at_pole: bool = False

    def field_at(self, field: Field, degrees: complex, height: float) -> tuple[Field, list[Doubt]]:
        """`field` with its main field at a longitude + i latitude."""
        model = main_field(degrees.real, degrees.imag, self.year, height)
        true = model.main or Direction(90, 0)
        main = Direction(
            true.inclination if self.inclination is None else self.inclination,
            true.declination if self.declination is None else self.declination,
        )
        doubts = [Doubt(_UNSTABLE if self.at_pole else AT_EQUATOR)]
        field = replace(field, main=field.main if self.at_pole else main, strength=model.strength)
        return field, doubts * (abs(main.inclination) < EQUATORIAL)


def label_of(raster: Raster) -> Label:
    """The band's, or with the layer's name if the band's says nothing."""
    label = raster.label
    telling = label.named_kind or label.derivative or label.free_air or label.reduced_to_pole
    return label if telling else Label(raster.name, label.unit)


def raster_doubts(raster: Raster, frame: Frame, field: Field | None) -> list[Doubt]:
    """Of the whole raster, so that a quiet line is judged like one over a peak.

    `frame` is the raster's. `field` is None for a run that is not told the kind of data.
    """
    doubts = doubts_of_label(label_of(raster), field)
    if raster.picture_warning:
        doubts.append(Doubt(raster.picture_warning))
    if raster.unknown_unit:
        unknown = f"The unit “{raster.unknown_unit}” of “{raster.name}” is unknown"
        doubts.append(
            Doubt(f"{unknown}, and is taken as mGal or nT. “Import grid” can convert it.")
        )
    row, column = raster.rows / 2 + np.array([0, 0, 1]), raster.columns / 2 + np.array([0, 1, 0])
    cell = on_earth(frame, raster.place(row, column))
    if field is None or not np.isfinite(cell).all():
        return doubts
    (right, down), met = np.abs(ground_steps(cell[[0, 0]], cell[1:])), set(raster.undeclared_nodata)
    sizes = np.array([raster.rows, raster.columns])
    side = np.where(sizes > _WINDOWS * _WINDOW, _WINDOW, sizes)
    starts = [np.unique(np.linspace(0, spare, _WINDOWS).astype(int)) for spare in sizes - side]
    windows = [raster.read(int(r), int(c), *side.tolist()) for r in starts[0] for c in starts[1]]
    raster.undeclared_nodata = met  # those that no line meets are not worth a warning
    cells = np.array(windows)
    across = doubts_of_values(cells, right, field)
    return most_severe(doubts + (across or doubts_of_values(cells.swapaxes(1, 2), down, field)))
