"""`locate_sources` on real flight lines."""

import numpy as np

from helpers.cases import planted, score
from helpers.flight_lines import as_profile, random_stretches, readings, repeated
from plumbline.algorithms import locate_sources


def test_bodies_planted_in_real_geology_come_back(real_data):
    rng = np.random.default_rng(1)
    cases = [planted(rng, profile, 5) for profile in random_stretches(real_data, rng, 80)]
    result = score(cases, lambda profile, _: locate_sources(profile))
    assert result.depth < 0.04
    assert result.cover >= 0.7


def test_good_sources_repeat_on_the_line_reversed_and_thinned(real_data):
    lines = list(readings(real_data).values())[::10]
    repeats = [again for line in lines for again in repeated(as_profile(line))]
    assert len(repeats) >= 8
    assert np.mean(repeats) >= 0.75


def test_the_lines_over_the_ironstone_give_its_drilled_cover(real_data):
    """Drilling found 25 to 40 m. The outermost line, 5674, passes beside the body."""
    tops = []
    for number in range(5675, 5681):
        profile = as_profile(readings(real_data)[number])
        peak = profile.x[profile.values.argmax()]
        near = [s for s in locate_sources(profile) if s.trusted and abs(s.distance - peak) < 500]
        tops.append(min([(-s.elevation(profile), s.depth_sd) for s in near], default=(np.inf, 0)))
    top, sd = np.transpose(tops)
    assert np.sum(np.abs(top - 30) < 10 + 2 * sd) >= 5
    assert np.median(sd) < 50
