"""`locate_sources` on simulated districts, with a raster and without: each source at its place."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from helpers.districts import GROUPS, along_row, compared, report
from simulation.district import make_district, survey_district, traverse_district

SEED, DISTRICTS, LINES = 98, 30, 3  # no network was fitted to this seed
MOVED = 2


def main() -> None:
    print(
        "Sources: real; depth error, within 2 SD; index right; with a dip, its error, within 2 SD"
    )
    by_grade = defaultdict(list)
    for number, (title, (gravity, kind)) in enumerate(GROUPS.items()):
        trusted = defaultdict(list)
        for draw in range(DISTRICTS):
            for data, source in sources(np.random.default_rng([SEED, number, draw]), gravity, kind):
                by_grade[data, source["quality"]].append(source)
                trusted[data] += [source] * (source["quality"] != "poor")
        for data, own in sorted(trusted.items()):
            report(f"{title}, {data}", own)
    for (data, grade), own in sorted(by_grade.items()):
        report(f"All that are {grade}, {data}", own)
        if data == "on a raster":
            again = np.mean([source["again"] for source in own])
            print(f"  {again:.0%} are trusted within 2 SD on a line {MOVED} cells to the side")


def sources(rng: np.random.Generator, gravity: bool, kind: str) -> Iterator[tuple[str, dict]]:
    district = make_district(rng, gravity, kind)
    grid = survey_district(rng, district)
    lines = [("on a raster", grid, len(grid.values) // 2)]
    lines += [("alone", line, 0) for line in traverse_district(rng, district, LINES)]
    for data, flown, row in lines:
        if flown.setting.induced and flown.gain:
            points = along_row(district, flown, row, data == "on a raster")
            if not len(points["row"]):
                continue
            moved = along_row(district, flown, row + MOVED, True) if flown is grid else points
            long = compared(district, flown, points)[0]
            for source, column in zip(long, points["column"][points["trace_id"]]):
                yield data, source | {"again": recurs(source, column, moved)}


def recurs(source: dict, column: float, moved: dict) -> bool:
    near = np.abs(moved["column"] - column) < source["depth"] + MOVED
    alike = np.abs(moved["depth"] - source["depth"]) < 2 * source["depth_sd"]
    return bool((near & alike & (moved["quality"] != "poor")).any())
