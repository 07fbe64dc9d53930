"""What a reader of a depth map should be told about it as a whole."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .depth_map import DepthMap

_WORTH_SAYING = 0.1  # share of the map
_LOOSE = 0.35  # error, as a share of the depth below the sensor
_FEWEST_TO_CORRELATE = 4  # wells
_OPPOSITE = -0.7  # their correlation with the map
_LIKE_FEET = 2.5  # their depths over the map's; a metre has 3.28 feet


def warnings_about(maps: Sequence[DepthMap]) -> list[str]:
    """Of one map, or of several traverses together."""
    notes = list(dict.fromkeys(note for found in maps for note in found.notes))
    if not maps[0].logarithmic:
        return notes
    nodata, shallow, airborne, loose = np.hstack([_symptoms(found) for found in maps]).mean(axis=1)
    said = {
        f"{nodata:.0%} of the result is no-data, as the data there hold no signal of a basement "
        "above their noise.": nodata,
        f"On {shallow:.0%} of the result the basement is shallower than the data resolve. Read "
        "the depth there as “at most”, or use data that are more closely spaced.": shallow,
        f"On {airborne:.0%} of the result the sources seem to lie above the ground, and the depth "
        "is set to 0. Check the sensor's height, and that the data are no derivative.": airborne,
        f"On {loose:.0%} of the result the error is over {_LOOSE:.0%} of the depth below the "
        "sensor, as anomalies are few, noisy or coarsely sampled there.": loose,
    }
    return notes + [note for note, share in said.items() if share > _WORTH_SAYING]


def _symptoms(found: DepthMap) -> np.ndarray:
    """A row for each, and a column for each node that has data."""
    centres = ((np.indices(found.level.shape) + 0.5) * found.stride).astype(int)
    rows, columns = (np.minimum(at, size - 1) for at, size in zip(centres, found.known.shape))
    depth, sd = found.below_sensor(found.level), found.below_ground[1]
    nodata, shallow = np.isnan(sd), depth < found.cell
    loose = (sd > _LOOSE * depth) & ~shallow
    symptoms = np.array([nodata, shallow & ~nodata, depth + 2 * sd < found.height, loose])
    used = found.known[rows, columns]
    return symptoms[:, used | ~used.any()]


def warnings_about_wells(drilled: np.ndarray, mapped: np.ndarray, least: bool) -> list[str]:
    """Signs that the wells hold something else than metres of depth. `mapped` is without them.

    If that is only a `least` thickness, deeper wells are no surprise.
    """
    drilled, mapped = drilled[np.isfinite(mapped)], mapped[np.isfinite(mapped)]
    varied = len(drilled) >= _FEWEST_TO_CORRELATE and np.ptp(drilled) and np.ptp(mapped)
    if varied and np.corrcoef(drilled, mapped)[0, 1] < _OPPOSITE:
        return [
            "The wells are deepest where the data put the basement shallowest. Check that "
            "WELL_FIELD holds depths below the ground, and not elevations."
        ]
    covered = (drilled > 0) & (mapped > 0) & (not least)
    if covered.any() and (ratio := np.median(drilled[covered] / mapped[covered])) > _LIKE_FEET:
        return [
            f"The wells are {ratio:.1f} times as deep as the data alone suggest. If they are in "
            "feet, end the name of their field in “_ft”."
        ]
    return []
