"""The rule that grades a source, the same for every estimator (see docs/reference/results.md)."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ..profile import Profile
from ..source import Quality, Source
from .angles import LOOSE_DIP_NOTE
from .notes import Notes

GOOD_DEPTH_SD = 0.2  # as a share of the depth below the sensor
FAIR_DEPTH_SD = 0.5  # beyond it, two deviations reach the sensor
GOOD_INDEX_SD = 0.55  # just over half the step from one shape to the next
GOOD_ANGLE_SD = 20.0  # degrees
LOOSE_ANGLE_NOTE = "angle loosely constrained"
MOST_SKEW = 65.0  # degrees between the line and the normal to the strike
LEAST_FACING = 0.2  # its least cosine, or a line along the strike would put a source at the sensor
RIGHT_ANGLE_NOTE = "strike assumed at a right angle to the line"
_REACH = 2.5  # depths on each side that hold most of an anomaly
_SHALLOW = 1.5  # spacings; the anomaly of a shallower source spans only a few readings
_UNRESOLVED = 0.75  # spacings; here it may fall between two
_MOST_INVENTED = 0.4  # share of the samples over a source; beyond it, the bridge shapes the peak
_GROUND_SLACK = 0.1  # as a share of the depth, for errors in the heights
_SHORTEST_CHORD = 5  # spacings; over fewer, jitter in the positions passes for a bend
_STRAIGHT = 0.99  # chord over path, for a turn of 16° at the source
_BENT = 0.97  # the same for 28°
_LEVEL = 0.15  # range of the sensor's height, in depths, that the error bars can absorb
_RUGGED = 0.6  # the same, from which the heights shape the anomaly


def review(
    profile: Profile, sources: Iterable[Source], *, level_assumed: bool = True
) -> list[Source]:
    """Grade `sources` by their errors and their setting, and order them along the line.

    Every estimator ends with this. `level_assumed` says that it ignored the sensor's height
    changes. Sources with no finite place below the sensor are dropped.
    """
    reviewed = []
    for source in sources:
        if not (0 < source.depth < np.inf and profile.start <= source.distance <= profile.end):
            continue
        source = _by_setting(profile, _by_errors(source, profile.resolution))
        if source.strike is None and not (source.shape and source.shape.compact):
            source = source.doubted(RIGHT_ANGLE_NOTE)
        if not source.offset:  # one with an offset was fitted to the raster, whatever the line did
            source = _by_bend(profile, source)
        if level_assumed:
            source = _by_sensor_height(profile, source)
        if source.angles.note:
            loose = source.angles.note == LOOSE_DIP_NOTE and not source.bottom
            source = source.doubted(source.angles.note, Quality.FAIR if loose else Quality.GOOD)
        reviewed.append(source)
    return sorted(reviewed, key=lambda source: (source.distance, source.depth))


def by_errors_and_setting(
    notes: Notes,
    *,
    depth: np.ndarray,
    size: np.ndarray,
    depth_sd: np.ndarray,
    si_sd: np.ndarray,
    above: np.ndarray,
    height_range: np.ndarray,
) -> None:
    """The rules of `review` that hold on a map, for many sources whose errors span every shape.

    `depth` is below the sensor, `above` is above the ground, and `height_range` in depths.
    """
    poor = ~(depth_sd <= FAIR_DEPTH_SD * size)
    loose = depth_sd > GOOD_DEPTH_SD * np.maximum(depth, size / 4)
    notes.add(poor, "depth poorly constrained", Quality.POOR)
    notes.add(loose & ~poor, "depth loosely constrained", Quality.FAIR)
    notes.add(si_sd > GOOD_INDEX_SD, "shape uncertain")
    notes.add(above > 0, "above ground", Quality.FAIR, above > 2 * depth_sd + _GROUND_SLACK * depth)
    notes.add(
        height_range > _LEVEL, "uneven sensor height ignored", Quality.FAIR, height_range > _RUGGED
    )


def by_skew(source: Source, skew: float) -> Source:
    """`source`, distrusted if its line is too many degrees of `skew` from crossing it squarely."""
    if abs(skew) > MOST_SKEW:
        return source.doubted("the line runs along the strike", Quality.POOR)
    return source


def _by_errors(source: Source, resolution: float) -> Source:
    if source.depth_sd is None:
        return source.doubted("no error estimate", Quality.FAIR)
    size = source.size
    if source.bottom and (source.bottom_sd or 0.0) > FAIR_DEPTH_SD * source.bottom:
        # With no floor to speak of either, a wide body's top is all that it tells. No data fix
        # that more closely than the least depth that they resolve.
        resolved = _SHALLOW * resolution / FAIR_DEPTH_SD
        size = min(size, max(source.depth, source.bottom / 1.5, resolved))
    if not source.depth_sd <= FAIR_DEPTH_SD * size:
        return source.doubted("depth poorly constrained", Quality.POOR)
    if source.depth_sd > GOOD_DEPTH_SD * max(source.depth, min(size, source.bottom or size) / 4):
        source = source.doubted("depth loosely constrained", Quality.FAIR)
    if (
        source.body
        and max(source.angles.dip_sd or 0.0, source.angles.incl_sd or 0.0) > GOOD_ANGLE_SD
    ):
        source = source.doubted(LOOSE_ANGLE_NOTE, Quality.FAIR)
    if source.si_sd is not None and source.si_sd > GOOD_INDEX_SD:
        averaged = source.body is not None  # then the depth's error holds every shape
        source = source.doubted("shape uncertain", Quality.GOOD if averaged else Quality.FAIR)
    return source


def _by_setting(profile: Profile, source: Source) -> Source:
    room = min(source.distance - profile.start, profile.end - source.distance)
    if room < _REACH * source.size:
        # A wide body is fitted to both its flanks, so most of it is in view.
        cut_off = room < (max(source.depth, source.size / 3) if source.width else source.size)
        source = source.doubted("near an end", Quality.POOR if cut_off else Quality.FAIR)
    if source.size < _SHALLOW * profile.resolution:
        unresolved = source.size < _UNRESOLVED * profile.resolution
        source = source.doubted(
            "shallow for the data's spacing", Quality.POOR if unresolved else Quality.FAIR
        )
    invented = profile.bridged[profile.span(source.distance, source.size)].mean()
    if invented > 0:
        source = source.doubted(
            "under a gap", Quality.POOR if invented > _MOST_INVENTED else Quality.FAIR
        )
    above = source.elevation(profile) - profile.at(profile.ground, source.distance)
    if above > 0:
        allowed = 2 * (source.depth_sd or 0.0) * (source.body is None)  # else that is spent
        impossible = above > allowed + _GROUND_SLACK * source.depth
        source = source.doubted("above ground", Quality.POOR if impossible else Quality.FAIR)
    return source


def _by_bend(profile: Profile, source: Source) -> Source:
    reach = max(_REACH * source.size, _SHORTEST_CHORD * profile.resolution, (source.width or 0) / 2)
    along = min(source.distance + reach, profile.end) - max(source.distance - reach, profile.start)
    straightness = abs(profile.chord(source.distance, reach)) / along
    if straightness < _STRAIGHT:
        return source.doubted("near a bend", Quality.POOR if straightness < _BENT else Quality.FAIR)
    return source


def _by_sensor_height(profile: Profile, source: Source) -> Source:
    height_range = (
        np.ptp(profile.sensor[profile.span(source.distance, 2 * source.size)]) / source.size
    )
    if height_range > _LEVEL:
        return source.doubted(
            "uneven sensor height ignored", Quality.POOR if height_range > _RUGGED else Quality.FAIR
        )
    return source
