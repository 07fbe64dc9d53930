"""A line carried on past its ends, so that an anomaly there is seen whole."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...profile import Profile, heading

# Cells at each end. A gravity anomaly is often as wide as the line that is drawn over it.
_GRAVITY_REACH, _MAGNETIC_REACH = 64, 32


def extended(profile: Profile) -> Profile:
    """`profile` with the raster straight ahead of each end, up to the first no-data."""
    around = profile.surroundings
    if around is None:
        return profile
    cells = _MAGNETIC_REACH if profile.field.magnetic else _GRAVITY_REACH
    away = profile.step * np.arange(1, round(cells * profile.resolution / profile.step) + 1)
    ends = []
    for end, sign in ((0, -1), (-1, 1)):
        distance = float(profile.x[end])
        offsets = sign * away * heading(profile.azimuth(distance, 4 * profile.resolution))
        values, sensor = around(distance, offsets)
        known = np.logical_and.accumulate(np.isfinite(values + sensor))
        ground = sensor - profile.sensor[end] + profile.ground[end]
        arrays = values, sensor, ground, profile.path[end] + offsets, np.zeros(len(away), bool)
        ends.append([array[known][::sign] for array in arrays])
    names = ("values", "sensor", "ground", "path", "bridged")
    arrays_ = {n: np.concatenate([a, getattr(profile, n), b]) for n, a, b in zip(names, *ends)}
    whole = replace(profile, start=profile.start - profile.step * len(ends[0][0]), **arrays_)

    def surroundings(distance: float, offsets: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        inside = min(max(distance, profile.start), profile.end)
        return around(inside, offsets + whole.place(distance) - whole.place(inside))

    return replace(whole, surroundings=surroundings)
