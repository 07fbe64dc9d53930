"""`locate_sources` where no exact body fits: index, dip and inclination from the wavelets."""

from dataclasses import replace

import numpy as np
import pytest

from helpers.cases import DEEP, MAGNETIC, STEP, X, layer_of_geology, section_dip
from helpers.geology import line_over
from helpers.structures import anomaly_of, places, records
from plumbline.algorithms import (
    GRAVITY,
    Assume,
    Contact,
    Cylinder,
    Direction,
    Polygon,
    Prism,
    Quality,
    Shape,
    Sheet,
    Source,
    locate_sources,
    make_profile,
    map_structures,
    total_field,
)
from plumbline.algorithms.locating.estimates import Proposal
from plumbline.algorithms.locating.mixture import mixed
from plumbline.algorithms.source import Angles

PLACES = np.linspace(2500, 17_500, 7)


def trusted(profile, **options):
    return [source for source in locate_sources(profile, **options) if source.trusted]


def nearest(sources, distance):
    return min(sources, key=lambda source: abs(source.distance - distance))


def among_rocks(bodies, field, seed, share=0.04, azimuth=0, stretch=1.0):
    """With so much random rock at their own depth that none of them is exact."""
    rng = np.random.default_rng(seed)
    values = sum(body.anomaly(X * stretch, field, azimuth) for body in bodies)
    size = np.ptp(bodies[0].anomaly(X, field, azimuth))
    return values + size * (
        share * layer_of_geology(rng, len(X), 250) + rng.normal(0, 2e-3, len(X))
    )


def dykes(dip, magnetization=None):
    return [Sheet(x, 250, 250 * DEEP, 10, 1, dip, magnetization) for x in PLACES]


@pytest.mark.parametrize("dip", [55, 125])
def test_every_dyke_among_other_rock_gets_its_index_and_leans_the_right_way(dip):
    sources = trusted(make_profile(among_rocks(dykes(dip), MAGNETIC, 1), STEP, MAGNETIC, azimuth=0))
    own = [nearest(sources, x) for x in PLACES]
    assert [source.distance for source in own] == pytest.approx(PLACES, abs=125)
    assert [source.si for source in own] == pytest.approx([1] * len(own), abs=0.5)
    assert np.median([abs(section_dip(source, 0) - dip) for source in own]) < 12
    assert all(abs(source.depth - 250) < 2.5 * source.depth_sd for source in own)


def test_with_a_vertical_dip_they_give_their_remanence():
    field = total_field(60, 0, Assume.VERTICAL)
    values = among_rocks(dykes(90, Direction(-10, 0)), field, 2)
    sources = trusted(make_profile(values, STEP, field, azimuth=0))
    angles = [nearest(sources, x).angles for x in PLACES]
    assert {each.assumed for each in angles} == {"dip"}
    assert np.median([each.incl for each in angles]) == pytest.approx(-10, abs=12)


def test_a_given_strike_corrects_the_depths_and_dips_of_an_oblique_line():
    bodies = [Sheet(x / 2, 250, 250 * DEEP, 10, 1, 60) for x in PLACES[::2]]
    values = among_rocks(bodies, MAGNETIC, 3, azimuth=30, stretch=0.5)
    sources = trusted(make_profile(values, STEP, MAGNETIC, azimuth=90), strike=120)
    own = [nearest(sources, x) for x in PLACES[::2]]
    assert np.median([source.depth for source in own]) == pytest.approx(250, rel=0.2)
    assert np.median([section_dip(source, 30) for source in own]) == pytest.approx(60, abs=12)


def test_the_amplitude_is_the_range_of_the_bodys_own_anomaly():
    bodies = dykes(90)
    sources = trusted(make_profile(among_rocks(bodies, MAGNETIC, 4), STEP, MAGNETIC, azimuth=0))
    amplitudes = [nearest(sources, x).amplitude for x in PLACES]
    assert np.median(amplitudes) == pytest.approx(
        np.ptp(bodies[3].anomaly(X, MAGNETIC, 0)), rel=0.25
    )


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("field", [GRAVITY, total_field(-55, 0)], ids=["gravity", "magnetic"])
def test_a_mirrored_profile_has_mirrored_sources(field, seed):
    values = layer_of_geology(np.random.default_rng(seed), 613, 200)
    values += np.random.default_rng(seed).normal(0, 1e-3, len(values))
    forth, back = (
        trusted(make_profile(v, STEP, field, azimuth=90)) for v in (values, values[::-1])
    )
    assert len(forth) == len(back) > 2
    for one, other in zip(forth, back[::-1]):
        # A fit stops before it has quite converged, and the place of a loose body shows that.
        slack = 0.3 if one.terms else 0.01
        assert one.distance == pytest.approx(STEP * 612 - other.distance, abs=slack * one.size)
        assert one.depth == pytest.approx(other.depth, abs=0.02 * one.size)
        assert (one.angles.dip is None) == (other.angles.dip is None)
        if one.angles.dip is not None:
            assert section_dip(one, 90) == pytest.approx(180 - section_dip(other, 90), abs=1)


def test_scaling_a_profile_scales_its_estimates():
    values = layer_of_geology(np.random.default_rng(5), 600, 200)
    small, large = (
        trusted(make_profile(gain * values + 9, step, MAGNETIC))
        for gain, step in ((1, 10), (80, 70))
    )
    assert len(small) == len(large) > 2
    assert [7 * s.depth for s in small] == pytest.approx([s.depth for s in large], rel=0.01)
    assert [80 * s.amplitude for s in small] == pytest.approx(
        [s.amplitude for s in large], rel=0.01
    )


def rough_swarm():
    """Three dykes that strike at 120°, under so much other rock that no exact body fits."""
    bodies = [Sheet(x, 220, 220 * DEEP, 10, 1, 65) for x in (-1700, 0, 1500)]
    values = anomaly_of(bodies, places(161), MAGNETIC, 30)
    k = np.hypot(*np.meshgrid(*[2 * np.pi * np.fft.fftfreq(161, 50)] * 2))
    white = np.fft.fft2(np.random.default_rng(1).normal(size=k.shape))
    rock = np.fft.ifft2(white * np.exp(-220 * k)).real
    return values + 0.07 * np.ptp(values) * rock / rock.std()


def test_a_line_gives_what_the_map_gives_where_it_crosses_a_trace():
    values = rough_swarm()
    sources = trusted(line_over(values, 50, MAGNETIC, 90, 70))
    points = [p for p in records(map_structures(values, 50, MAGNETIC).points) if p["trace_id"]]
    for x in np.array([-1700, 0, 1500]) * 2:
        source = nearest(sources, x)
        mapped = min(points, key=lambda p: np.hypot(p["column"] - 80 - x / 50, p["row"] - 80))
        assert source.depth == pytest.approx(mapped["depth"], rel=0.1)
        assert source.si == pytest.approx(mapped["si"], abs=0.15)
        assert (source.angles.dip, source.strike) == pytest.approx(
            (mapped["dip"], mapped["strike"]), abs=5
        )


def test_a_good_source_survives_a_move_of_its_line():
    values = rough_swarm()
    own, moved = (trusted(line_over(values, 50, MAGNETIC, 30, 70, aside)) for aside in (0, 100))
    good = [source for source in own if source.quality is Quality.GOOD]
    assert len(good) >= 2
    for source in good:
        assert nearest(moved, source.distance).depth == pytest.approx(source.depth, rel=0.1)


def test_the_basement_is_a_prior_that_never_outweighs_an_estimate():
    line = make_profile(layer_of_geology(np.random.default_rng(6), 800, 300), STEP, MAGNETIC)
    line, known = (
        replace(line, basement=lambda x, z=z: np.outer([z, 0.01], np.ones(len(x))))
        for z in (np.nan, 230)
    )
    tops = [
        (alone, drawn)
        for alone, drawn in zip(locate_sources(line), locate_sources(known))
        if alone.top and not alone.terms
    ]
    assert len(tops) > 3
    assert sum(drawn.depth != alone.depth for alone, drawn in tops) > 3
    for alone, drawn in tops:
        assert 0.5 - 1e-9 <= np.log(drawn.depth / 230) / np.log(alone.depth / 230) <= 1
        assert drawn.depth_sd == alone.depth_sd


@pytest.mark.parametrize("noise", [0, 0.005])
@pytest.mark.parametrize("dip", [40, 100])
@pytest.mark.parametrize("width", [250, 500, 1100])
def test_a_wide_layer_holds_no_phantom(width, dip, noise):
    x = np.arange(0, 5001, 20.0)
    values = Prism(2500, 100, 1800, width, 1, dip).anomaly(x, MAGNETIC, 0)
    values += noise * np.ptp(values) * np.random.default_rng(width).normal(size=len(x))
    sources = trusted(make_profile(values, 20, MAGNETIC, azimuth=0))
    assert sources
    for source in sources:
        assert np.abs(source.distance - 2500 - np.array([-0.5, 0, 0.5]) * width).min() < 50
        assert abs(source.top - 100) < 3 * source.top_sd + 1
        assert abs(section_dip(source, 0) - dip) < 3 * source.angles.dip_sd + 1


def test_the_edges_of_a_wide_gravity_body_are_sources_with_their_dips():
    body = Polygon([(-2500, 200), (-1200, 1500), (3250, 1500), (2500, 200)], 250)
    values = anomaly_of([body], places(101, 241), GRAVITY, 90)
    k = np.hypot(*np.meshgrid(*[2 * np.pi * np.fft.fftfreq(n, 50) for n in (241, 101)]))
    white = np.fft.fft2(np.random.default_rng(1).normal(size=k.shape))
    rock = np.fft.ifft2(white * np.exp(-200 * k)).real
    sources = trusted(line_over(values + 0.02 * rock / rock.std(), 50, GRAVITY, 90, 110))
    for x, dip in ((-2500, 45), (2500, 60)):
        edge = nearest(sources, x)
        assert (edge.shape, edge.distance) == (Shape.CONTACT, pytest.approx(x, abs=150))
        assert abs(section_dip(edge, 90) - dip) < 2 * edge.angles.dip_sd < 50


def test_a_cylinder_with_no_noise_on_coarse_cells_is_at_its_depth():
    values = anomaly_of([Cylinder(0, 400, 100, 300)], places(101, cell=80.0), GRAVITY, 90)
    (source,) = trusted(line_over(values, 80, GRAVITY, 70, 45))
    assert (source.depth_ref, source.depth) == ("centre", pytest.approx(400, rel=0.03))


def test_grades_differ_in_their_true_errors_of_depth_and_dip():
    """Dykes of any dip, in more and more other rock."""
    rng, errors = np.random.default_rng(7), {Quality.GOOD: [], Quality.FAIR: []}
    for seed, share in enumerate(np.geomspace(0.02, 0.3, 36)):
        dip = rng.uniform(45, 135)
        values = among_rocks(dykes(dip), MAGNETIC, seed, share)
        sources = trusted(make_profile(values, STEP, MAGNETIC, azimuth=0))
        for source in (nearest(sources, x) for x in PLACES):
            miss = 45 if source.angles.dip is None else abs(section_dip(source, 0) - dip)
            errors[source.quality].append((abs(source.depth - 250), miss))
    assert min(map(len, errors.values())) > 15
    good, fair = (np.mean(errors[grade], axis=0) for grade in (Quality.GOOD, Quality.FAIR))
    assert (1.5 * good < fair).all()


def test_a_sensor_that_rises_and_falls_in_a_regional_gradient_makes_no_source():
    sensor = 50 * (1 + np.sin(X / 450))
    values = 0.01 * sensor + np.random.default_rng(1).normal(0, 0.002, len(X))
    assert not trusted(make_profile(values, STEP, MAGNETIC, sensor=sensor))


def test_a_contact_is_drawn_on_its_more_magnetic_side():
    for sign in (1, -1):
        body = Contact(10_000, 250, 250 * DEEP, sign, 90)
        values = among_rocks([body], MAGNETIC, 8, share=0.01)
        source = nearest(trusted(make_profile(values, STEP, MAGNETIC, azimuth=0)), 10_000)
        assert np.sign(np.real(source.outline).sum()) == sign


class TestMixture:
    def reading(self, depth, depth_sd, dip, dip_dir, dip_sd, ideal=False):
        angles = Angles(dip, dip_dir, dip_sd)
        source = Source(0, depth, depth_sd=depth_sd, si=1, si_sd=0.1, angles=angles)
        return Proposal(source, 5.0, ideal=ideal)

    def test_an_exact_fit_keeps_its_precision(self):
        fit, other = self.reading(200, 1, 70, 90, 0.2, True), self.reading(230, 30, 50, 90, 15)
        source = mixed(fit, other).source
        assert (source.depth, source.depth_sd) == pytest.approx((200, 1), abs=0.01)
        assert (source.angles.dip, source.angles.dip_sd) == pytest.approx((70, 0.2), abs=0.01)

    def test_the_error_spans_two_readings_that_disagree(self):
        fit, other = self.reading(200, 20, 80, 90, 5, True), self.reading(300, 20, 70, 270, 5)
        source = mixed(fit, other).source
        assert (source.depth, source.depth_sd) == pytest.approx((250, np.hypot(20, 50)))
        angles = source.angles
        assert (angles.dip, angles.dip_dir) == pytest.approx((85, 270))
        assert angles.dip_sd == pytest.approx(np.hypot(5, 15))

    def test_the_dip_of_a_thin_step_is_not_that_of_a_faults_face(self):
        fault, flat = self.reading(200, 60, 43, 90, 14), self.reading(400, 50, 2, 90, 9)
        flat = flat._replace(source=replace(flat.source, body="step"))
        assert mixed(fault._replace(extended=True), flat).source == fault.source

    def test_a_sharp_dip_in_correlated_noise_is_doubted_where_the_wavelets_disagree(self):
        fit, other = self.reading(200, 5, 18, 90, 1), self.reading(210, 40, 80, 90, 20)
        assert mixed(fit, other).source.angles.dip_sd > (80 - 18) / 3
