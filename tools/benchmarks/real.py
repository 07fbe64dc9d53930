"""`locate_sources` in real geology: the flight lines of the Osborne survey."""

from __future__ import annotations

import numpy as np
from cases import planted, score
from flight_lines import as_profile, random_stretches, readings, repeated
from support import ROOT

from plumbline.algorithms import locate_sources

DATA = ROOT.parent / "shared" / "data"
OVER_THE_IRONSTONE = range(5674, 5681)


def main() -> None:
    if not DATA.is_dir():
        print("Skipped: the real surveys are not in ../shared/data.")
        return
    rng = np.random.default_rng(2026)
    cases = [planted(rng, profile, 5) for profile in random_stretches(DATA, rng, 200)]
    for refine in (True, False):
        result = score(
            cases, lambda profile, _, refine=refine: locate_sources(profile, refine=refine)
        )
        print(
            f"Planted bodies, REFINE={refine}: {result.found:.0%} found, median error "
            f"{result.depth:.1%}, {result.cover:.0%} within two deviations"
        )

    lines = list(readings(DATA).values())[1::3]
    repeats = [again for line in lines for again in repeated(as_profile(line))]
    print(
        f"Reversed and thinned: {sum(repeats)} of {len(repeats)} good sources on {len(lines)} lines"
    )

    print("Trusted sources within 500 m of the peak of each line over the ironstone:")
    for number in OVER_THE_IRONSTONE:
        line = readings(DATA)[number]
        profile = as_profile(line)
        peak = profile.x[profile.values.argmax()]
        near = [s for s in locate_sources(profile) if s.trusted and abs(s.distance - peak) < 500]
        found = [f"{s.shape.value} {-s.elevation(profile):.0f} ± {s.depth_sd:.0f} m" for s in near]
        print(f"  {number}, {profile.values.max():.0f} nT:", "; ".join(found))
