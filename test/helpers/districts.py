"""Sources and mapped points over simulated districts, beside the structures that are there."""

import numpy as np
from scipy import ndimage

from plumbline.algorithms import GRAVITY, locate_sources, make_profile, total_field
from plumbline.algorithms.conventions.angles import turn
from plumbline.algorithms.sampling.grid import Grid, array_reader
from plumbline.algorithms.structures.coefficients.levels import FINEST, USUAL_DEPTH
from plumbline.algorithms.structures.networks import CYLINDER
from simulation.truth import pods_at, structures_at

DEPTH, MILLIGALS = 300.0, 0.6  # of a district, and its local anomalies: rock of about 200 kg/m³
GROUPS = {
    "Dykes": (False, "dykes"),
    "Beds": (False, "beds"),
    "Beds that pinch out": (False, "lenses"),
    "Magnetic units": (False, "units"),
    "Gravity units": (True, "units"),
}


def field_of(flown):
    setting = flown.setting
    if setting.gravity:
        return GRAVITY
    angles = np.arcsin(setting.down), np.arctan2(setting.level.real, -setting.level.imag)
    return total_field(*np.degrees(angles))


def along_row(district, flown, row, on_raster):
    """The sources of `locate_sources` under one row of a survey, as the points of a map."""
    cell, field = DEPTH * abs(flown.step) / district.depth, field_of(flown)
    values = flown.values * (MILLIGALS if district.gravity else 1)
    known = ndimage.find_objects(ndimage.label(np.isfinite(values[row]))[0])
    (span,) = max(known, key=lambda spans: spans[0].stop - spans[0].start, default=[slice(0, 0)])
    sources = []
    if span.stop - span.start >= 24:
        grid = Grid(array_reader(values), *values.shape)

        def surroundings(distance, offsets):
            place = (distance + offsets) / cell
            return grid.sample(row - place.imag, place.real), np.zeros(place.shape)

        options = {"start": span.start * cell, "surroundings": surroundings if on_raster else None}
        sources = locate_sources(make_profile(values[row, span], cell, field, **options))
    place = np.array([(source.distance + source.offset) / cell for source in sources], complex)
    points = {"row": row - place.imag, "column": place.real}
    for name in ("depth", "depth_sd", "si", "strike"):
        unit = cell if "depth" in name else 1
        points[name] = np.array([getattr(source, name) for source in sources], float) / unit
    for name in ("dip", "dip_dir", "dip_sd", "incl", "incl_sd"):
        points[name] = np.array([getattr(source.angles, name) for source in sources], float)
    return points | {
        "quality": np.array([source.quality.name.lower() for source in sources]),
        "trace_id": np.array([not (on_raster and source.shape.compact) for source in sources]),
        "fitted": np.array([bool(source.terms) for source in sources]),
    }


def compared(district, flown, points):
    """Each point with its errors against the truth at its own place: the long, and the compact.

    Lengths are in cells.
    """
    setting, field = flown.setting, field_of(flown)
    place, compact = points["column"] + 1j * points["row"], points["trace_id"] == 0
    azimuth = np.where(
        np.isfinite(points["dip_dir"]), points["dip_dir"], np.nan_to_num(points["strike"]) + 90
    )
    across = -1j * np.exp(1j * np.radians(azimuth))
    scale = np.hypot(points["depth"], flown.resolution / abs(flown.step))
    level = np.log2(scale / USUAL_DEPTH).round().clip(FINEST).astype(int)
    long, pod = (find(district, flown, place, across, level) for find in (structures_at, pods_at))
    for coarser in (1, 2):  # a rough structure may count only at a coarser scale
        other = structures_at(district, flown, place, across, level + coarser)
        long = np.where(
            np.abs(long["offset"]) < 0.6 * long["scale"] + long["width"] / 4, long, other
        )
    dipping = (long["kind"] != CYLINDER) & ~long["remanent"]
    inclination = np.degrees(np.arcsin(pod["down_moment"].clip(-1, 1))) * np.copysign(
        1, setting.down
    )
    columns = {
        "quality": points["quality"],
        "fitted": points.get("fitted", 0 * compact),
        "real": np.where(
            compact,
            pod["scale"] > 0,
            np.abs(long["offset"]) < 0.6 * long["scale"] + long["width"] / 4,
        ),
        "true": np.where(compact, pod["depth"], long["depth"]),
        "depth": points["depth"],
        "depth_sd": points["depth_sd"],
        "index": points["si"]
        - field.contact_index
        - np.where(compact, 3 - pod["pipe"], long["kind"]),
        "asked": np.where(compact, not district.gravity, dipping),
        "angle": np.where(
            compact,
            points["incl"] - inclination,
            turn(points["dip"] - np.degrees(long["angle"]), 180),
        ),
        "angle_sd": np.where(compact, points["incl_sd"], points["dip_sd"]),
    }
    found = [dict(zip(columns, values)) for values in zip(*columns.values())]
    return [p for p, c in zip(found, compact) if not c], [p for p, c in zip(found, compact) if c]


def report(title, points):
    def column(name):
        return np.array([point[name] for point in points if point["real"]])

    miss, angle = np.abs(column("depth") - column("true")), np.abs(column("angle"))
    stated = np.isfinite(angle) & column("asked")
    print(
        f"{title} ({len(points):,}): {len(miss) / len(points):.0%}; "
        f"{np.median(miss / column('true')):.0%}, {np.mean(miss < 2 * column('depth_sd')):.0%}; "
        f"{np.mean(np.abs(column('index')) < 0.5):.0%}; "
        f"{stated.sum() / column('asked').sum():.0%}, {np.median(angle[stated]):.0f}°, "
        f"{np.mean(angle[stated] < 2 * column('angle_sd')[stated]):.0%}"
    )
