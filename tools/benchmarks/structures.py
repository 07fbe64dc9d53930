"""The figures of docs/structures.md: simulated districts, the real surveys, time and memory."""

from __future__ import annotations

import tempfile
import time
from collections import defaultdict
from pathlib import Path

import numpy as np
from benchmarks.speed import bare_transform, seconds
from map_picture import REAL
from osgeo import gdal

from helpers.folders import SURVEYS
from helpers.measuring import measured
from helpers.support import rows, run, write_grid
from helpers.whole_survey import survey
from plumbline.algorithms import Assume, Direction, Field, FieldType, map_structures
from plumbline.algorithms.conventions.angles import turn
from plumbline.algorithms.structures.coefficients.levels import Pyramid
from plumbline.algorithms.structures.networks import CYLINDER
from simulation.district import District, DistrictSurvey, make_district, survey_district
from simulation.truth import pods_at, structures_at

SEED, DISTRICTS, SURVEYS_OF_EACH = 99, 40, 2  # no network was fitted to this seed
GROUPS = {
    "Dykes": (False, "dykes"),
    "Beds": (False, "beds"),
    "Beds that pinch out": (False, "lenses"),
    "Magnetic units": (False, "units"),
    "Gravity units": (True, "units"),
}


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        speed(Path(folder))
    real()
    simulated()


def speed(folder: Path) -> None:
    name, settings, _ = REAL["osborne"]
    if not (SURVEYS / name).exists():
        print(f"Speed and real surveys: skipped, as they are not in {SURVEYS}")
        return
    file = gdal.Open(str(SURVEYS / name))
    values, blank = file.ReadAsArray(), file.GetRasterBand(1).GetNoDataValue()
    tenfold = np.pad(values, [(0, len(values)), (0, 4 * values.shape[1])], "symmetric")
    large = write_grid(folder / "large.tif", tenfold, file.GetGeoTransform(), "EPSG:32754", blank)
    del tenfold

    def mapped(raster: str) -> float:
        files = {
            key: str(folder / f"{key}{time.time_ns()}.gpkg") for key in ("OUTPUT", "OUTPUT_POINTS")
        }
        return seconds(run, "map_structures", RASTER=raster, **settings, **files)

    with measured("Osborne"):
        first = mapped(str(SURVEYS / name))
    with measured("Ten times Osborne"):
        larger = mapped(large)
    bare = bare_transform(survey()[1])
    print(
        f"PyWavelets on its lines: {bare:.1f} s. From file to files: {first:.1f} s, "
        f"{first / bare:.2f} times as long. Ten times the raster: {larger / first:.1f} times that."
    )


def real() -> None:
    for key, (name, settings, _) in REAL.items() if SURVEYS.is_dir() else ():
        made = run(
            "map_structures", RASTER=str(SURVEYS / name), OUTPUT_POINTS="memory:", **settings
        )
        traces, points = (
            [r for r in rows(made[n]) if r["quality"] != "poor"]
            for n in ("OUTPUT", "OUTPUT_POINTS")
        )
        along = [point for point in points if point["trace_id"]]
        medians = {
            field: np.median([point[field] for point in along if point[field] is not None])
            for field in ("depth", "depth_sd", "dip_sd")
        }
        print(
            f"{key}: {len(traces)} traces, {sum(t['length'] for t in traces) / 1000:,.0f} km, "
            f"{len(points) - len(along)} pipes and pods; "
            f"{np.mean([point['dip'] is not None for point in along]):.0%} with a dip; medians "
            + ", ".join(f"{field} {value:.0f}" for field, value in medians.items())
        )


def simulated() -> None:
    by_grade, pods = defaultdict(list), []
    print("Points: real; depth error, within 2 SD; index right; with a dip, its error, within 2 SD")
    for number, (title, (gravity, kind)) in enumerate(GROUPS.items()):
        own = []
        for draw in range(DISTRICTS):
            rng = np.random.default_rng([SEED, number, draw])
            district = make_district(rng, gravity, kind)
            for flown in (survey_district(rng, district) for _ in range(SURVEYS_OF_EACH)):
                if flown.setting.induced and flown.gain:
                    along, compact = _compared(district, flown)
                    own += [point for point in along if point["quality"] != "poor"]
                    pods += compact
                    for point in along:
                        by_grade[point["quality"]].append(point)
        _report(title, own)
    for grade in ("good", "fair", "poor"):
        _report(f"All that are {grade}", by_grade[grade])
    _report("Pipes and pods, with their inclinations", [p for p in pods if p["quality"] != "poor"])


def _compared(district: District, flown: DistrictSurvey) -> tuple[list[dict], list[dict]]:
    """Each point of the map with its errors against the truth under it. Lengths are in cells."""
    setting, field = flown.setting, Field(FieldType.GRAVITY)
    if not district.gravity:
        angles = np.degrees(
            [np.arcsin(setting.down), np.arctan2(setting.level.real, -setting.level.imag)]
        )
        field = Field(FieldType.MAGNETIC, Direction(*angles), Assume.INDUCED)
    points = map_structures(flown.values, 1.0, field).points
    place, compact = points["column"] + 1j * points["row"], points["trace_id"] == 0
    azimuth = np.where(
        np.isfinite(points["dip_dir"]), points["dip_dir"], np.nan_to_num(points["strike"]) + 90
    )
    across = -1j * np.exp(1j * np.radians(azimuth))
    level = Pyramid.of_array(flown.values, setting).level_of(
        np.hypot(points["depth"], flown.resolution / abs(flown.step))
    )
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


def _report(title: str, points: list[dict]) -> None:
    def column(name: str) -> np.ndarray:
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
