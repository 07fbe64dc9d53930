"""Sources that have no ridge of their own, as stronger neighbours drown it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...profile import MIN_SAMPLES, Profile
from ...wavelets.estimates import Estimate, wavelet_estimates
from ..likelihood.windows import Body

_LEAST_CONTRAST = 3.0
_FEW = 7  # ridges within twenty depths: too few to make a background
_REACH = 40.0  # depths over which a source's field is taken out


def hidden_ridges(
    bodies: Sequence[Body], hosts: Sequence[Body], profile: Profile
) -> list[Estimate]:
    """The ridges of what `bodies` leave unexplained, beside `hosts` and clear of all bodies."""
    if not hosts:
        return []
    x, depth = np.array([(body.origin.real, body.scale) for body in bodies]).T
    host_x, host_depth = np.array([(body.origin.real, body.scale) for body in hosts]).T
    first, last = (host_x - 30 * host_depth).min(), (host_x + 30 * host_depth).max()
    span = profile.span((first + last) / 2, (last - first) / 2 + MIN_SAMPLES * profile.step)
    left = replace(profile, values=profile.values - _modelled(bodies, profile)).part(span)
    ridges = wavelet_estimates(left)
    places = np.array([ridge.distance for ridge in ridges])

    def stands_out(ridge: Estimate) -> bool:
        low, high = np.searchsorted(places, ridge.distance + ridge.depth * np.array([-20, 20]))
        return ridge.contrast > _LEAST_CONTRAST or high - low <= _FEW

    return [
        ridge
        for ridge in ridges
        if stands_out(ridge)
        and (np.abs(host_x - ridge.distance) < 8 * host_depth).any()
        and (np.abs(x - ridge.distance) > 2.5 * np.minimum(depth, ridge.depth)).all()
    ]


def _modelled(bodies: Sequence[Body], profile: Profile) -> np.ndarray:
    """The field of all the bodies, apart from a smooth regional."""
    curvature = np.zeros(len(profile.values))
    for body in bodies:
        span = profile.span(body.origin.real, _REACH * body.scale)
        at = profile.x[span] + 1j * profile.sensor[span]
        # The fields themselves reach too far to be cut off; their curvature does not.
        fade = np.cos(np.pi / 2 / _REACH * (at[1:-1] - body.origin).real / body.scale) ** 2
        curvature[span][1:-1] += fade * np.diff(body.field(profile.field, at), 2)
    return np.cumsum(np.cumsum(curvature) - curvature)
