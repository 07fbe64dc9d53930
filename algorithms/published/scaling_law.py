"""Depth, index, thickness and angles from modulus and phase along a complex maxima line.

Sailhac et al. (2000, JGR 105) and Martelet et al. (2001, Geophysics 66).
"""

from __future__ import annotations

import math
from dataclasses import replace
from enum import IntEnum

import numpy as np

from ..conventions.angles import angles_from_phase, turn
from ..errors import PlumblineError
from ..profile import Profile
from ..source import Angles, Quality, Shape, Source, shape_of
from ..wavelets.transform import Transform
from .parts.anomalies import Anomaly, complex_transform, find_anomalies
from .parts.clutter import Clutter
from .parts.dips import DipRoute, dip_by
from .parts.extent import Extent, invert
from .parts.grading import beyond, conclude, with_contrast, with_index
from .parts.power_law import PowerLaw, ranges_of

LOWEST_ORDER, HIGHEST_ORDER = 0.1, 6.0  # below, the regional rules; above, the noise
_MOST_INDEX_SD = 0.3  # for angles: the next index would turn the phase by 90°
_LEAST_ANGLE_SD = 0.5  # degrees: no body is as ideal as the method assumes
_FLAT = 20.0  # degrees of dip
_CONTRAST_TO_INVERT = 8.0  # a fainter ridge never shows a bottom
_CLUTTER_NEAR_BODY = 0.1  # the share of it that is believed while a body is inverted
_AT_CORNER = 0.5  # depths within which a source is a body's corner again
_WITH_LAST = 1.001  # takes in the last dilation despite rounding
_FAR_ABOVE = 3  # dilation, in depths of the centre, from which a body looks like a point


class Fit(IntEnum):
    ALL_DILATIONS = 0
    RANGE_SEARCH = 1
    INVERSION = 2


def scaling_law(
    profile: Profile,
    *,
    order: float = 3.0,
    fit: Fit = Fit.INVERSION,
    dip_route: DipRoute = DipRoute.CORNERS,
) -> list[Source]:
    """Depth, index, thickness and angles from modulus and phase along complex maxima lines.

    Above a source of index `N` at depth `z`, the coefficient of order γ at dilation `a` obeys

        ln(|W| / a^γ) = K − (N + γ) ln(a + z)

    What is left of a curve gives the thickness, and the phase gives the dip or the inclination.
    It suits long bodies only. One whose bottom shows is placed at its centre.

    Parameters
    ----------
    profile
        The data, in mGal or nT. The sensor is taken as level.
    order
        γ, from 0.1 to 6, whole or not. A gravity contact needs more than 2.
    fit
        0 fits all dilations and 1 the best range of them. 2 inverts for a body with a bottom,
        and alone gives the thickness.
    dip_route
        For a body whose bottom shows: 0 takes the dip from the fitted corners, 1 from the phase
        at the ridge's foot, 2 from the line of equal phase and 3 from the ridge's bend.

    Returns
    -------
    list of Source
        One for each maxima line.
        They are graded and in order along the line, with depths in metres below the sensor.

    References
    ----------
    Sailhac, Galdeano, Gibert, Moreau and Delor (2000), Journal of Geophysical Research 105.
    Martelet, Sailhac, Moreau and Diament (2001), Geophysics 66.
    """
    check_order(order)
    transform, clutter = complex_transform(profile, order), Clutter(profile)
    found, ends = [], []
    for anomaly in find_anomalies(transform, clutter):
        # A point fits an extended body badly, so most of that body's own field counts as clutter.
        calm = np.minimum(anomaly.calm, clutter.calmed(anomaly.distance, _CLUTTER_NEAR_BODY))
        quiet = replace(anomaly, calm=calm)
        extent = invert(quiet, profile) if anomaly.contrast > _CONTRAST_TO_INVERT else None
        if extent is None:
            source = _homogeneous(profile, anomaly, fit)
        elif fit == Fit.INVERSION:
            source = _inverted(profile, extent)
        else:
            source = _straightened(profile, quiet, extent, fit)
        if source is None:
            continue
        if extent and extent.bottom_shows:
            source = replace(source, angles=_angles_of_body(transform, quiet, extent, dip_route))
            ends += [extent.upper, extent.lower]
        elif extent:
            angles = _angles_of_top(profile, source, extent.phase, extent.phase_sd)
            source = replace(source, angles=angles)
        if source := with_contrast(source, anomaly.contrast):
            found.append((source, extent and extent.bottom_shows))
    corners = np.array(ends)
    return conclude(profile, [s for s, whole in found if whole or not _lies_at(s, corners)])


def check_order(order: float) -> None:
    if not LOWEST_ORDER <= order <= HIGHEST_ORDER:
        raise PlumblineError(
            f"The wavelet's order is {order:g}. Give one from {LOWEST_ORDER} to {HIGHEST_ORDER:g}."
        )


def _lies_at(source: Source, corners: np.ndarray) -> bool:
    """Each corner of a gently dipping body has a ridge of its own."""
    apart = np.abs(corners - complex(source.distance, -source.depth))
    return bool(np.any(apart < -_AT_CORNER * corners.imag))


def _homogeneous(profile: Profile, anomaly: Anomaly, fit: Fit) -> Source | None:
    searched = anomaly.law
    law = (
        anomaly.refitted([slice(0, len(anomaly.ridge.x))]) if fit == Fit.ALL_DILATIONS else searched
    )
    if law is None:
        return None
    anomaly, field = replace(anomaly, law=law), profile.field
    depth_sd = max(law.depth_sd, beyond(law.depth - searched.depth, searched.depth_sd))
    source = Source(anomaly.distance, law.depth, depth_sd=depth_sd)
    source = with_index(source, field, anomaly.index, law.power_sd, law.depth_per_power)
    if source.shape is None:
        return source
    if (source.si_sd or 0.0) > _MOST_INDEX_SD:
        return source.doubted("no angles: they depend on the shape")
    phase, sd = anomaly.phase(source.shape.index(field))
    source = replace(source, angles=_angles_of_top(profile, source, phase, sd))
    if source.shape is Shape.SHEET and source.angles.dip is not None and source.angles.dip < _FLAT:
        return source.doubted("flat: if it is a step, this is nearer its centre", Quality.FAIR)
    return source


def _inverted(profile: Profile, extent: Extent) -> Source:
    point = extent.centre if extent.bottom_shows else extent.upper
    return Source(
        distance=point.real,
        depth=-point.imag,
        depth_ref="centre" if extent.bottom_shows else "top",
        depth_sd=extent.centre_sd if extent.bottom_shows else extent.top_sd,
        si=float(extent.index),
        shape=shape_of(extent.index, profile.field),
        thickness=extent.thickness if extent.bottom_shows else None,
    )


def _straightened(profile: Profile, anomaly: Anomaly, extent: Extent, fit: Fit) -> Source | None:
    """What a straight line makes of an extended body. The inversion tells how far off it is."""
    dilations, centre = anomaly.ridge.dilations, extent.centre
    count, first = np.searchsorted(dilations, [_WITH_LAST * extent.reach, -centre.imag])
    law: PowerLaw | None = anomaly.law
    if fit == Fit.ALL_DILATIONS:
        law = anomaly.refitted([slice(0, len(anomaly.ridge.x))])
    elif extent.bottom_shows and extent.reach > -_FAR_ABOVE * centre.imag:
        # From far above, the body is a point.
        law = anomaly.refitted(ranges_of(count, first, octaves=1), straightest=True)
    if law is None:
        return None
    index = law.power - anomaly.order
    depth = law.depth
    from_afar = extent.bottom_shows and fit == Fit.RANGE_SEARCH and index > extent.index + 0.5
    if from_afar:  # what is left of the bend moves slope and depth together, and the slope is whole
        depth += (extent.index + 1 - index) * law.depth_per_power
    whole_body = from_afar or (extent.bottom_shows and 2 * depth > -(extent.upper + centre).imag)
    point, sd = (centre, extent.centre_sd) if whole_body else (extent.upper, extent.top_sd)
    source = Source(
        distance=replace(anomaly, law=law).distance,
        depth=depth,
        depth_ref="centre" if whole_body else "top",
        depth_sd=math.hypot(depth + point.imag, sd),
        si=index,
        si_sd=math.hypot(law.power_sd, index - round(index)),
        shape=shape_of(extent.index, profile.field),
    )
    return source.doubted("an extended body: the inversion fits it better", Quality.FAIR)


def _angles_of_top(profile: Profile, source: Source, phase: float, sd: float) -> Angles:
    azimuth, sd = profile.azimuth(source.distance, source.depth), math.hypot(sd, _LEAST_ANGLE_SD)
    return angles_from_phase(phase, source.shape, profile.field, azimuth, phase_sd=sd)


def _angles_of_body(
    transform: Transform, anomaly: Anomaly, extent: Extent, route: DipRoute
) -> Angles:
    profile, dip = transform.profile, dip_by(route, transform, anomaly, extent)
    if dip is None:
        return Angles(note="no angles: the ridge is too short for this route to the dip")
    change = turn(dip - extent.dip, 180)
    return angles_from_phase(
        extent.phase + change,  # keeps the limiting phase, and so the inclination
        shape_of(extent.index, profile.field),
        profile.field,
        profile.azimuth(extent.centre.real, -extent.centre.imag),
        phase_sd=math.hypot(extent.phase_sd, _LEAST_ANGLE_SD),
        dip=dip,
        dip_sd=math.hypot(extent.dip_sd, change, _LEAST_ANGLE_SD),
    )
