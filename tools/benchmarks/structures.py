"""`map_structures`: simulated districts, the real surveys, time and memory."""

from __future__ import annotations

import tempfile
import time
from collections import defaultdict
from pathlib import Path

import numpy as np
from benchmarks.speed import bare_transform, seconds
from map_picture import REAL
from osgeo import gdal

from helpers.districts import GROUPS, compared, field_of, report
from helpers.folders import SURVEYS
from helpers.measuring import measured
from helpers.support import rows, run, write_grid
from helpers.whole_survey import survey
from plumbline.algorithms import map_structures
from simulation.district import make_district, survey_district

SEED, DISTRICTS, SURVEYS_OF_EACH = 99, 40, 2  # no network was fitted to this seed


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
                    found = map_structures(flown.values, 1.0, field_of(flown))
                    along, compact = compared(district, flown, found.points)
                    own += [point for point in along if point["quality"] != "poor"]
                    pods += compact
                    for point in along:
                        by_grade[point["quality"]].append(point)
        report(title, own)
    for grade in ("good", "fair", "poor"):
        report(f"All that are {grade}", by_grade[grade])
    report("Pipes and pods, with their inclinations", [p for p in pods if p["quality"] != "poor"])
