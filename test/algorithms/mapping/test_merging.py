"""Lines in several directions cross every strike, and what they see is counted once."""

from dataclasses import replace

import numpy as np
import pytest

from plumbline.algorithms import Quality, Shape, Source
from plumbline.algorithms.mapping.layout import plan_lines
from plumbline.algorithms.mapping.merging import Detection, merge_detections
from plumbline.algorithms.profile import azimuth_of, heading

SPACING = 250.0
SQUARE = 3000 * np.array([1 + 1j, 1 - 1j, -1 - 1j, -1 + 1j])
LINES = plan_lines(SQUARE, SQUARE, SPACING, 3)


def detection(line, place, depth, shape=Shape.SHEET, **others):
    source = Source(0.0, depth, depth_sd=0.02 * depth, shape=shape, **others)
    return Detection(source, place, line.id, line.direction, azimuth_of(line.end - line.start))


def dyke(random, centre, strike, depth=150.0):
    """As every line that crosses its 4 km would see it."""
    seen = []
    for line in LINES:
        start, end = ((point - centre) / heading(strike) for point in (line.start, line.end))
        along = start.real - start.imag * (end - start).real / ((end - start).imag + 1e-9)
        if abs(along) < 2000:
            place = centre + complex(along, random.normal(0, 5)) * heading(strike)
            found = depth * random.normal(1, 0.02)
            seen.append(detection(line, place, found, strike=strike + random.normal(0, 2)))
    return seen


def merged(detections):
    return [(detections[i], source) for i, source in merge_detections(detections, SPACING).items()]


@pytest.mark.parametrize("strike", range(0, 180, 10))
def test_a_dyke_of_any_strike_is_covered_evenly_and_once(strike):
    kept = merged(dyke(np.random.default_rng(strike), 100 + 60j, strike))
    along = np.sort([(seen.place / heading(strike)).real for seen, _ in kept])
    assert np.ptp(along) > 4000 - 2.5 * SPACING
    assert 0.6 * SPACING < np.diff(along).min() <= np.diff(along).max() < 1.5 * SPACING
    assert all(source.quality == Quality.GOOD and seen.crossing > 50 for seen, source in kept)


def test_another_direction_fills_a_hole():
    seen = dyke(np.random.default_rng(0), 0j, 0)
    kept = merged([s for s in seen if s.direction or abs(s.place) > 800])
    assert np.diff(np.sort([s.place.imag for s, _ in kept])).max() < 2.1 * SPACING


@pytest.mark.parametrize(("centre", "strike", "depth"), [(200, 0, 150), (0, 60, 150), (0, 0, 900)])
def test_a_dyke_beside_across_or_below_another_is_kept(centre, strike, depth):
    random = np.random.default_rng(0)
    one, other = dyke(random, 0j, 0), dyke(random, complex(centre, 10), strike, depth)
    assert len(merged(one + other)) >= len(merged(one)) + len(merged(other)) - 1


def test_a_sphere_is_kept_once_whatever_distant_lines_make_of_it():
    seen = [detection(line, 3.0 * n, 300, Shape.SPHERE) for n, line in enumerate(LINES[::9])]
    seen.append(detection(LINES[1], 350j, 450, Shape.CYLINDER))
    [(_, source)] = merged(seen)
    assert (source.shape, source.quality) == (Shape.SPHERE, Quality.GOOD)


@pytest.mark.parametrize(
    ("others", "quality"),
    [
        ([152, 148], Quality.GOOD),
        ([152, 250], Quality.GOOD),
        ([250], Quality.FAIR),
        ([230, 100], Quality.POOR),
    ],
)
def test_a_depth_that_other_lines_contradict_is_marked_down(others, quality):
    first = [next(line for line in LINES if line.direction == n) for n in range(3)]
    seen = [detection(line, 0j, depth, strike=0.0) for line, depth in zip(first, [150, *others])]
    [(_, source)] = merged(seen)
    assert (source.depth, source.quality) == (150, quality)


def test_one_confident_slip_along_a_dyke_gives_way_to_another_line():
    seen = dyke(np.random.default_rng(0), 0j, 0)
    slip = min((s for s in seen if s.direction == 0), key=lambda s: abs(s.place))
    seen[seen.index(slip)] = replace(slip, source=replace(slip.source, depth=95.0, depth_sd=0.5))
    depths = [source.depth for _, source in merged(seen) if source.trusted]
    assert depths == pytest.approx([150] * len(depths), rel=0.1)
    assert len(depths) >= 4000 / SPACING - 2


def test_an_elongated_source_with_no_strike_is_not_trusted():
    [(_, source)] = merged([detection(LINES[0], 0j, 150)])
    assert not source.trusted


def test_neighbouring_areas_share_their_lines():
    def offsets(lines):
        return {n.id: (n.start / heading(azimuth_of(n.end - n.start))).imag for n in lines}

    here, there = offsets(LINES), offsets(plan_lines(SQUARE + 1234, SQUARE + 1234, SPACING, 3))
    shared = sorted(here.keys() & there.keys())
    assert len(here) == len(LINES)
    assert len(shared) > len(here) / 2
    assert [here[name] for name in shared] == pytest.approx([there[name] for name in shared])
