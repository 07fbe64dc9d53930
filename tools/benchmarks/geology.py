"""`locate_sources` on simulated gravity maps and magnetic terranes, and beside real truths."""

from __future__ import annotations

import numpy as np

from helpers.folders import SURVEYS
from helpers.geology import across, compared, over_intrusion, over_terrane, terrane_surveys
from plumbline.algorithms import GRAVITY, Field, FieldType, Quality, locate_sources, make_profile
from simulation.intrusions import intruded
from simulation.structures import KINDS, make_structure

SEED, MAPS, TERRANES = 21, 12, 30  # maps of each kind


def main() -> None:
    magnetic()
    intrusions()
    if SURVEYS.is_dir():
        real()
    gravity()
    crowded()


def gravity() -> None:
    print("Errors of the top and the bottom are shares of the true bottom; dips are degrees.")
    graded = []
    for number, kind in enumerate(KINDS):
        maps = [make_structure(np.random.default_rng([SEED, number, n]), kind) for n in range(MAPS)]
        for given in (False, True):
            rows = [
                compared(each, locate_sources(across(each), density=given * each.contrast or None))
                for each in maps
            ]
            found = [row for row in rows if row["found"]]
            graded += [(row["source"].quality, row["depth"]) for row in found]
            top, of_top, bottom, dip = (
                np.median([row.get(name, np.inf) for row in found])
                for name in ("top", "of_top", "bottom", "dip")
            )
            print(
                f"{kind}{', with DENSITY' * given}: {len(found)} of {MAPS} found, top {top:.0%} "
                f"({of_top:.0%} of the top), bottom {bottom:.0%}, dip {dip:.0f}, "
                f"{np.mean([row['held'] for row in found]):.0%} within 2 SD, "
                f"{np.mean([row['extra'] for row in rows]):.1f} others a line"
            )
    for grade in (Quality.GOOD, Quality.FAIR):
        errors = [error for quality, error in graded if quality == grade]
        print(f"{len(errors)} {grade.name.lower()}: mean error of the depth {np.mean(errors):.1%}")


def crowded() -> None:
    rows, moves = [], []
    for number, kind in enumerate(KINDS):
        for n in range(MAPS):
            each = make_structure(np.random.default_rng([SEED, number, n]), kind, crowded=True)
            own, moved = (locate_sources(across(each, aside=side)) for side in (0, each.cell))
            rows.append(row := compared(each, own))
            moves += (
                [abs(row["top"] - compared(each, moved).get("top", np.inf))] if "top" in row else []
            )
    found = [row for row in rows if row["found"]]
    top, bottom = (np.median([r.get(name, np.inf) for r in found]) for name in ("top", "bottom"))
    print(
        f"Among twenty other bodies: {len(found)} of {len(rows)} found, top {top:.0%}, "
        f"bottom {bottom:.0%}, {np.mean([row['held'] for row in found]):.0%} within 2 SD; "
        f"a cell to the side, the top's error changes by {np.median(moves):.1%}"
    )


def magnetic() -> None:
    rows, again, lines = [], [], 0
    for survey in terrane_surveys(SEED, TERRANES):
        for azimuth in (20, 80, 140):
            line, truth = over_terrane(survey, azimuth)
            tops = [source for source in locate_sources(line) if source.depth_ref == "top"]
            rows += [(s.quality, s.depth, s.depth_sd, truth(s.distance)) for s in tops]
            moved = [s for s in locate_sources(over_terrane(survey, azimuth, 1)[0]) if s.trusted]
            again += [
                any(
                    max(abs(o.distance - s.distance), 5 * abs(o.depth - s.depth)) < s.depth
                    for o in moved
                )
                for s in tops
                if s.trusted
            ]
            lines += 1
    print(f"Magnetic terranes: {np.mean(again):.0%} of trusted tops come again a cell to the side")
    by_quality(rows, lines)


def intrusions() -> None:
    rng, surveys = np.random.default_rng(SEED), terrane_surveys(SEED, TERRANES)
    for blind in (False, True):
        bodies = [intruded(rng, s.values, s.basement, blind) for s in surveys for _ in range(2)]
        seen = [(body, over_intrusion(body), over_intrusion(body, 1)) for body in bodies]
        moves = [abs(moved.depth / own.depth - 1) for _, own, moved in seen if own and moved]
        print(f"Intrusions {'below' if blind else 'at'} the basement, {len(seen)}:")
        for ref in ("top", "centre"):
            miss, top, sd = np.transpose(
                [
                    (body.miss(own.depth, ref), body.top, own.depth_sd)
                    for body, own, _ in seen
                    if own and own.depth_ref == ref
                ]
            )
            print(
                f"  {len(miss)} by the {ref}, median error {np.median(miss / top):.0%}, "
                f"{np.mean(miss < 2 * sd):.0%} within 2 SD"
            )
        print(f"  a cell to the side, the depth changes by {np.median(moves):.1%}")


def by_quality(rows: list[tuple], lines: int = 1) -> None:
    quality, depth, sd, truth = np.array(rows, float).T
    for grade in reversed(Quality):
        if (own := quality == grade).any():
            print(
                f"  {grade.name.lower()}: {own.sum() / lines:.1f} a line, median error "
                f"{np.median(np.abs(depth / truth - 1)[own]):.0%}, "
                f"{np.mean((np.abs(depth - truth) < 2 * sd)[own]):.0%} within 2 SD"
            )


def real() -> None:
    def table(name: str) -> np.ndarray:
        return np.genfromtxt(SURVEYS / "traverses" / name, delimiter=",", names=True)

    ridge, ross, weardale = map(table, ("pacific_ridge.csv", "ross_sea.csv", "weardale.csv"))
    east = np.unwrap(np.radians(ridge["longitude"]))
    north = np.radians(ridge["latitude"])
    steps = 6.371e6 * np.hypot(np.diff(north), np.diff(east) * np.cos(north[1:]))
    traverse("Pacific sea floor", steps, ridge["tfa"], ridge["water_depth"])
    steps = np.hypot(np.diff(ross["x"]), np.diff(ross["y"]))
    traverse("Ross Sea basement", steps, ross["tfa"], 1000 - ross["seismic_basement"])

    sources = locate_sources(make_profile(weardale["bouguer"], 100, GRAVITY))
    granite = max(sources, key=lambda source: source.size * source.trusted)
    print(
        f"Weardale: {granite.quality.name.lower()} {granite.body} at {granite.distance:,.0f} m, "
        f"top {granite.top:.0f} ± {granite.top_sd:.0f} m; drilled at 21,789 m, 390 m"
    )


def traverse(title: str, steps: np.ndarray, values: np.ndarray, truth: np.ndarray) -> None:
    x, read, step = np.r_[0, np.cumsum(steps)], np.isfinite(values), float(np.median(steps))
    even = np.interp(np.arange(0, x[-1], step), x[read], values[read])
    sources = locate_sources(make_profile(even, step, Field(FieldType.MAGNETIC)))
    rows = [(s.quality, s.depth, s.depth_sd, np.interp(s.distance, x, truth)) for s in sources]
    print(title)
    by_quality([row for row in rows if np.isfinite(row[-1])])
