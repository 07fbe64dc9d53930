"""A line averaged with the raster on both sides, which changes less as the line moves."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...profile import Profile

_ASIDE = np.array([[-2], [-1], [1], [2]]) / 2  # in half widths
_STRETCH = 128  # samples, over which the map is taken as flat


def swath(profile: Profile, half_width: float) -> Profile:
    """Where the raster ends or is blank on one side, the other side is left out too."""
    if profile.surroundings is None:
        return profile
    half_width = max(half_width, 2 * profile.resolution)  # so that each row has noise of its own
    ahead = np.gradient(profile.path)
    places = profile.path + half_width * _ASIDE * 1j * ahead / (np.abs(ahead) + 1e-300)
    sides = []
    for own in np.array_split(np.arange(len(ahead)), 1 + len(ahead) // _STRETCH):
        middle = own[len(own) // 2]
        offsets = places[:, own] - profile.path[middle]
        sides.append(profile.surroundings(float(profile.x[middle]), offsets)[0])
    rows = np.hstack(sides)
    pairs = rows[:2] + rows[:1:-1] - 2 * profile.values
    return replace(profile, values=profile.values + np.nan_to_num(pairs).sum(0) / (len(rows) + 1))
