"""The numbers by which a geologist knows a body: its top, bottom, dip and width."""

from __future__ import annotations

import numpy as np

from .body import Body
from .observations import Observations
from .polygons import lean, signed_area
from .prisms import shrink_of, skew_of

_SQUAT = 2.0  # width over height, up to which any body has a dip
_FILLED = 0.85  # of the parallelogram around it, from which a wider one has too


def measures_of(
    body: Body, observations: Observations, corners: np.ndarray | None = None
) -> dict[str, np.ndarray]:
    """Of its own corners, or of each row of other `corners`.

    Top and bottom are the least and the greatest depth of a corner below the ground. The dip is
    across the strike, from 0 (flat, down ahead) to 180, and the width is the mean level one.
    """
    corners = body.points if corners is None else corners
    depths = observations.depths(corners)
    shrink = shrink_of(body, observations.azimuth_over(body.points))
    return {
        "top": depths.min(axis=-1),
        "bottom": depths.max(axis=-1),
        "dip": np.degrees(np.arctan2(1, lean(corners) * shrink)),
        "width": shrink * abs(signed_area(corners)) / np.ptp(corners.imag, axis=-1),
    }


def is_tabular(body: Body) -> bool:
    """Whether one dip describes it. A basin or a wide pluton has sides that lean both ways."""
    points = body.points
    height, area = np.ptp(points.imag), abs(signed_area(points))
    upright = points.real + lean(points) * points.imag
    return bool(area <= _SQUAT * height**2 or area >= _FILLED * height * np.ptp(upright))


def dip_on_map(body: Body, observations: Observations) -> tuple[float, float]:
    """From 0 to 90, and the azimuth toward which it dips."""
    dip = float(measures_of(body, observations)["dip"])
    azimuth = observations.azimuth_over(body.points)
    return min(dip, 180 - dip), (azimuth + skew_of(body, azimuth) + 180 * (dip > 90)) % 360
