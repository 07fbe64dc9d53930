"""The corners of each kind of body, and the weight of each corner in its field.

Lengths are in units of the body's scale, from the sensor above it. A body has up to six
parameters, on the last axis:

    X       of the middle of its top, or of its wider side
    DEPTH   ln(depth of the top)
    LENGTH  ln(height / depth of the top)
    DIP     in radians. For a trapezium it is TAPER: the logit of its faces' share of its width
    WIDTH   ln(width / depth of the top), or for a solid ln(width / height)
    SKEW    the logit of the first face's share of a trapezium's taper

Corners run anticlockwise from the top left, on a new last axis.
"""

from __future__ import annotations

import numpy as np
from scipy.special import expit

PARAMETERS = 6
X, DEPTH, LENGTH, DIP, WIDTH, SKEW = range(PARAMETERS)
TAPER = DIP
# Of unit width and height, from the middle of the top.
_BOX = np.array([-0.5, -0.5 - 1j, 0.5 - 1j, 0.5])
_KEELED = np.array([-0.5, -0.5 - 0.6j, -0.15 - 1j, 0.15 - 1j, 0.5 - 0.6j, 0.5])
_OCTAGON = (np.exp(1j * np.pi * (np.arange(8) / 4 + 5 / 8)) / np.cos(np.pi / 8) - 1j) / 2


def top_of(p: np.ndarray) -> np.ndarray:
    return p[..., X, None] - 1j * np.exp(_own(p, DEPTH))


def height_of(p: np.ndarray) -> np.ndarray:
    return np.exp(p[..., DEPTH, None] + p[..., LENGTH, None])


def width_of(p: np.ndarray, solid: bool) -> np.ndarray:
    return np.exp(p[..., DEPTH, None] + p[..., WIDTH, None] + solid * p[..., LENGTH, None])


def face(p: np.ndarray) -> np.ndarray:
    return top_of(p) + _down(p) * (0, 1)


def lid(p: np.ndarray) -> np.ndarray:
    return top_of(p) + width_of(p, False) * (-0.5, 0.5)


def prism(p: np.ndarray, solid: bool = False) -> np.ndarray:
    return top_of(p) + _down(p) * (0, 1, 1, 0) + width_of(p, solid) * (-0.5, -0.5, 0.5, 0.5)


def slab(p: np.ndarray) -> np.ndarray:
    return prism(p, solid=True)


def bowl(p: np.ndarray) -> np.ndarray:
    left, right = _faces(p)
    return _stretched(p, left * (0, 1, 0, 0) - right * (0, 0, 1, 0) + _BOX)


def dome(p: np.ndarray) -> np.ndarray:
    left, right = _faces(p)
    return _stretched(p, left * (1, 0, 0, 0, 0, 0) - right * (0, 0, 0, 0, 0, 1) + _KEELED)


def oval(p: np.ndarray) -> np.ndarray:
    return _stretched(p, _OCTAGON)


def alternating(corners: np.ndarray) -> np.ndarray:
    """For corners that share one angle, which is then part of the amplitude's phase."""
    return np.broadcast_to((-1.0) ** np.arange(corners.shape[-1]), corners.shape)


def line_mass(corners: np.ndarray) -> np.ndarray:
    return np.full(corners.shape, 1j)


def thin_mass(corners: np.ndarray) -> np.ndarray:
    down = corners[..., 1:] - corners[..., :1]
    return 1j * np.abs(down) / down * (1, -1)


def open_mass(corners: np.ndarray) -> np.ndarray:
    """For a level layer that runs ahead from one face, without end."""
    down = corners[..., 1:] - corners[..., :1]
    return (down.conjugate() / down - 1) * (0.5, -0.5)


def closed_mass(corners: np.ndarray) -> np.ndarray:
    """Each corner counts by how far the outline turns there."""
    edges = np.roll(corners, -1, axis=-1) - corners
    turns = edges.conjugate() / edges
    return (turns - np.roll(turns, 1, axis=-1)) / 2


def _own(p: np.ndarray, parameter: int) -> np.ndarray:
    """A copy. On a strided view, numpy's rounding can depend on where the result is allocated."""
    return p[..., parameter, None].copy()


def _down(p: np.ndarray) -> np.ndarray:
    return height_of(p) * (1 / np.tan(_own(p, DIP)) - 1j)


def _faces(p: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The shares of a body's width that its two faces take."""
    taper, share = expit(p[..., TAPER, None]), expit(p[..., SKEW, None])
    return taper * share, taper * (1 - share)


def _stretched(p: np.ndarray, unit: np.ndarray) -> np.ndarray:
    return top_of(p) + width_of(p, True) * unit.real + 1j * height_of(p) * unit.imag
