"""Closed forms of a dipole's and a point mass's fields. Places are east + i north, in metres."""

import numpy as np


def dipole(place, depth, inclination=90.0, declination=0.0):
    """The total-field anomaly of an induced dipole; at the pole its peak is 200 (300 / depth)³."""
    dip, turn = np.radians(inclination), np.radians(declination)
    level = place.real * np.sin(turn) + place.imag * np.cos(turn)
    along = level * np.cos(dip) - depth * np.sin(dip)
    squared = np.abs(place) ** 2 + depth**2
    return 100 * 300.0**3 * (3 * along**2 / squared - 1) / squared**1.5


def point_mass(place, depth):
    """Gravity, with a peak of (300 / depth)²."""
    return 300.0**2 * depth / (np.abs(place) ** 2 + depth**2) ** 1.5


def point_mass_gradient(place, depth):
    """The derivative of `point_mass` downward, and that along the ground as east + i north."""
    squared = np.abs(place) ** 2 + depth**2
    scale = 300.0**2 / squared**2.5
    return scale * (3 * depth**2 - squared), -3 * scale * depth * place


def misfit(found, expected):
    """The worst error outside blanks, as a share of the largest expected value."""
    return np.nanmax(np.abs(found - expected)) / np.abs(expected).max()
