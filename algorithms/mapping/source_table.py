"""Many sources as columns, for the algorithms that turn them into maps."""

from __future__ import annotations

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import ArrayLike


@dataclass(frozen=True, eq=False)
class SourceTable:
    """Named as in a source layer, but with azimuths from the map's north. Unknown is NaN or ""."""

    place: np.ndarray  # east + i north
    depth: np.ndarray  # below ground
    depth_sd: np.ndarray
    elevation: np.ndarray
    si: np.ndarray
    si_sd: np.ndarray
    strike: np.ndarray
    dip: np.ndarray
    dip_dir: np.ndarray
    incl: np.ndarray
    incl_dir: np.ndarray
    line_id: np.ndarray
    method: np.ndarray
    shape: np.ndarray
    depth_ref: np.ndarray
    assumed: np.ndarray
    body: np.ndarray

    def __len__(self) -> int:
        return len(self.place)

    def take(self, rows: np.ndarray) -> SourceTable:
        return SourceTable(**{name: column[rows] for name, column in vars(self).items()})


TEXTS = ("line_id", "method", "shape", "depth_ref", "assumed", "body")
NUMBERS = tuple(field.name for field in fields(SourceTable)[1:] if field.name not in TEXTS)


def make_table(place: ArrayLike, **columns: ArrayLike) -> SourceTable:
    """A table from the columns that are known, each one value for all or one for each."""
    places = np.asarray(place, complex)
    filled = {**dict.fromkeys(NUMBERS, np.nan), **dict.fromkeys(TEXTS, ""), **columns}
    return SourceTable(
        places,
        **{
            name: np.broadcast_to(
                np.asarray(given, object if name in TEXTS else float), len(places)
            )
            for name, given in filled.items()
        },
    )
