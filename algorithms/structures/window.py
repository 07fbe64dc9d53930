"""A part of a raster whose structures are mapped once, for all the lines that cross it."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..errors import PlumblineError
from ..sampling.grid import array_reader
from .coefficients.levels import SMALLEST, Pyramid
from .search import Found, search
from .site import Site

_KEPT = 4  # windows, for a dock that reads its raster again whenever the line moves


class MappedWindow(NamedTuple):
    found: Found
    site: Site


class Passage(NamedTuple):
    """A stretch of a line within one window."""

    window: MappedWindow
    distance: np.ndarray  # along the line, evenly spaced
    cells: np.ndarray  # the same places in the window, as column + i row


@dataclass(frozen=True)
class _Request:
    key: tuple  # all that the search depends on
    values: np.ndarray = field(compare=False)
    site: Site = field(compare=False)


def mapped_window(values: np.ndarray, site: Site) -> MappedWindow | None:
    """None if it is too small, or holds no anomaly."""
    if min(values.shape) < SMALLEST:
        return None
    settings = tuple(site.setting(corner) for corner in (0j, complex(*values.shape[::-1])))
    digest = hashlib.blake2b(values.tobytes()).digest()
    found = _searched(_Request((digest, values.shape, settings), values, site))
    return found and MappedWindow(found, site)


@lru_cache(_KEPT)
def _searched(request: _Request) -> Found | None:
    values = request.values
    pyramid = Pyramid(array_reader(values), (len(values), values.shape[1]), request.site.setting)
    try:
        return search(pyramid, lambda _: None, with_short=True)
    except PlumblineError:
        return None
