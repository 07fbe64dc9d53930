"""`locate_sources` on profiles over known bodies."""

from dataclasses import replace

import numpy as np
import pytest

from helpers.cases import (
    DEEP,
    FIELDS,
    MAGNETIC,
    STEP,
    X,
    layer_of_geology,
    random_cases,
    reversed_profile,
    score,
    section_dip,
)
from plumbline.algorithms import (
    GRAVITY,
    Assume,
    Contact,
    Cylinder,
    Direction,
    Field,
    FieldType,
    PlumblineError,
    Polygon,
    Prism,
    Quality,
    Shape,
    Sheet,
    Sphere,
    locate_sources,
    make_profile,
    total_field,
)
from plumbline.algorithms.errors import Cancelled
from plumbline.algorithms.models.kernels import field_of
from plumbline.algorithms.runtime.cancelling import cancellable

both_modes = pytest.mark.parametrize("refine", [True, False])


def refined(profile, _):
    return locate_sources(profile)


def trusted(profile, **options):
    return [source for source in locate_sources(profile, **options) if source.trusted]


def over(body, field, azimuth=0.0, noise=1e-4, **options):
    values = body.anomaly(X, field, azimuth)
    scatter = noise * np.ptp(np.diff(values)) * np.random.default_rng(1).normal(size=len(X))
    return make_profile(values + scatter, STEP, field, azimuth=azimuth, **options)


@pytest.mark.parametrize(
    ("options", "found", "depth", "extra"),
    [
        ({"noise": 0.0}, 1.0, 0.001, 0),
        ({"noise": 0.01}, 0.95, 0.01, 0.1),
        ({"noise": 0.05}, 0.9, 0.045, 0.1),
        ({"noise": 0.002, "kind": "finite"}, 0.95, 0.01, 0.2),
        ({"noise": 0.002, "kind": "wide"}, 0.95, 0.02, 0.1),
        ({"noise": 0.01, "bodies": 4}, 0.85, 0.02, 0.5),
        ({"noise": 0.005, "drape": 0.3}, 0.95, 0.01, 0.2),
    ],
    ids=str,
)
def test_random_bodies_come_back(options, found, depth, extra):
    result = score(random_cases(1, 24, **options), refined)
    assert result.found >= found
    assert result.depth < depth
    assert result.extra <= extra
    assert result.cover >= 0.75


def test_a_body_with_lumps_around_it_keeps_its_depth_and_an_honest_error():
    rng, cases = np.random.default_rng(8), []
    for case in random_cases(8, 16, 0.001):
        profile, (truth,) = case.profile, case.truths
        centres = truth.x + truth.depth * (rng.normal(0, 1, 4) - 1j * rng.uniform(1, 2.5, 4))
        lumps = sum(rng.normal(0, 0.04) * c.imag**2 / np.abs(X - c) ** 2 for c in centres)
        cases.append(replace(case, profile=replace(profile, values=profile.values + lumps)))
    result = score(cases, refined)
    assert result.depth < 0.05
    assert result.cover >= 0.85


def test_error_bars_hold_and_are_not_merely_wide():
    result = score(random_cases(2, 120, 0.02), refined)
    assert result.cover > 0.89
    assert result.dip_cover > 0.89
    assert 0.45 < result.deviates < 0.85


def test_the_wavelets_alone_are_good_on_one_body():
    result = score(random_cases(3, 60, 0.01), lambda p, _: locate_sources(p, refine=False))
    assert result.found >= 0.9
    assert result.depth < 0.03
    assert result.dip < 5


@both_modes
def test_flat_data_and_noise_give_no_trusted_source(refine):
    rng = np.random.default_rng(4)
    lines = [0 * X, 7 + 0 * X, 3 - X, np.round(X / 900), *rng.normal(0, 1, (30, len(X)))]
    assert not any(trusted(make_profile(v, STEP, MAGNETIC), refine=refine) for v in lines)


def test_a_body_in_geology_comes_back_and_the_other_sources_are_that_geology():
    cases = random_cases(1, 24, 0.005, geology=0.04)
    found = {case.profile: trusted(case.profile) for case in cases}
    result = score(cases, lambda profile, _: found[profile])
    assert (result.found >= 0.8, result.depth < 0.05, result.cover >= 0.75) == (True,) * 3
    others = [
        (source, case.truths[0].depth)  # the layer of geology lies at the body's depth
        for case in cases
        for source in found[case.profile]
        if abs(source.distance - case.truths[0].x) > case.truths[0].depth
    ]
    assert np.mean([abs(s.depth - depth) < 2 * s.depth_sd for s, depth in others]) > 0.85


def test_geology_alone_gives_sources_at_its_own_depth():
    rng = np.random.default_rng(5)
    lines = [layer_of_geology(rng, len(X), 300) + rng.normal(0, 0.05, len(X)) for _ in range(12)]
    sources = [source for v in lines for source in trusted(make_profile(v, STEP, MAGNETIC))]
    assert len(sources) > 2 * len(lines)
    assert np.median([source.depth for source in sources]) == pytest.approx(300, rel=0.2)
    assert np.mean([abs(source.depth - 300) < 2 * source.depth_sd for source in sources]) > 0.9


@both_modes
@pytest.mark.parametrize("case", random_cases(6, 4, 0.005, bodies=2), ids=lambda _: "")
class TestSymmetries:
    def test_shifting_and_scaling(self, case, refine):
        profile = case.profile
        moved = replace(
            profile,
            values=1e4 - 37 * profile.values + 0.01 * profile.x,
            start=-5e3,
            step=50 * profile.step,
            resolution=50 * profile.resolution,
            path=50 * profile.path,
        )
        before, after = (locate_sources(p, refine=refine) for p in (profile, moved))
        assert len(before) == len(after) > 0
        for old, new in zip(before, after):
            assert new.distance == pytest.approx(50 * old.distance - 5e3, abs=0.05 * old.depth)
            assert new.depth == pytest.approx(50 * old.depth, rel=1e-3)
            assert new.angles.dip == pytest.approx(old.angles.dip, abs=0.1)

    def test_reversing(self, case, refine):
        forth = locate_sources(case.profile, refine=refine)
        back = locate_sources(reversed_profile(case.profile), refine=refine)[::-1]
        assert len(forth) == len(back) > 0
        for one, other in zip(forth, back):
            assert X[-1] - other.distance == pytest.approx(one.distance, abs=0.03 * one.depth)
            assert other.depth == pytest.approx(one.depth, abs=0.5 * one.depth_sd)
            for name in ("dip", "dip_dir", "incl", "incl_dir"):
                assert getattr(other.angles, name) == pytest.approx(
                    getattr(one.angles, name), abs=1
                )


def test_a_gravity_step_gives_its_thickness_dip_and_density():
    (source,) = trusted(over(Contact(9000, 250, 1250, -180, 55), GRAVITY, azimuth=90))
    assert (source.shape, source.si, source.depth_ref) == (Shape.CONTACT, -1, "top")
    assert (source.depth, source.thickness, source.density) == pytest.approx((250, 1000, 180), 0.01)
    assert (source.angles.dip, source.angles.dip_dir) == pytest.approx((55, 90), abs=0.2)
    assert "denser to the W" in source.notes


@pytest.mark.parametrize("azimuth", [60, 240])
@pytest.mark.parametrize("field", FIELDS)
def test_the_terms_of_a_source_give_back_its_anomaly(field, azimuth):
    profile = over(Contact(9000, 250, 1250, 1, 55), field, azimuth, noise=0)
    (source,) = trusted(profile)
    left = profile.values - field_of(source.terms, X + 0j).real
    assert np.ptp(np.diff(left, 2)) < 0.02 * np.ptp(np.diff(profile.values, 2))


def test_both_corners_give_the_dip_and_the_remanence():
    body = Sheet(9000, 250, 1000, 10, 1, 120, Direction(25, 0))
    (source,) = trusted(over(body, total_field(65, 0)))
    angles = source.angles
    assert angles.assumed is None
    assert (angles.dip, angles.dip_dir, angles.incl, angles.incl_dir) == pytest.approx(
        (60, 180, 25, 0), abs=0.3
    )


@both_modes
def test_one_corner_needs_an_assumption_and_says_which(refine):
    dipping = Sheet(9000, 250, 250 * DEEP, 10, 1, 70)
    (source,) = trusted(over(dipping, total_field(-60, 0)), refine=refine)
    assert (source.angles.assumed, source.thickness) == ("incl", None)
    assert (source.angles.dip, source.angles.incl) == pytest.approx((70, -60), abs=1)

    remanent = Sheet(9000, 250, 250 * DEEP, 10, 1, 90, Direction(-20, 0))
    (source,) = trusted(over(remanent, total_field(-60, 0, Assume.VERTICAL)), refine=refine)
    assert (source.angles.assumed, source.angles.dip_sd) == ("dip", None)
    assert (source.angles.dip, source.angles.incl) == pytest.approx((90, -20), abs=1)


@both_modes
def test_without_the_main_field_the_depth_stands_and_the_angles_are_blank(refine):
    profile = over(Cylinder(9000, 300, 50, 1), MAGNETIC)
    (source,) = trusted(replace(profile, field=Field(FieldType.MAGNETIC)), refine=refine)
    assert source.depth == pytest.approx(300, rel=0.01)
    assert (source.angles.dip, source.angles.incl) == (None, None)
    assert any("main field" in note for note in source.notes)


@both_modes
def test_a_given_strike_corrects_an_oblique_line(refine):
    values = Sheet(6000, 250, 250 * DEEP, 10, 1, 65).anomaly(
        X * np.cos(np.radians(45)), MAGNETIC, 30
    )
    profile = make_profile(values, STEP, MAGNETIC, azimuth=75)
    (source,) = trusted(profile, strike=120, refine=refine)
    assert (source.depth, source.strike) == pytest.approx((250, 120), rel=0.01)
    assert (source.angles.dip, source.angles.dip_dir) == pytest.approx((65, 30), abs=1)
    assert not any("right angle" in note for note in source.notes)

    (assumed,) = trusted(profile, refine=refine)
    assert any("right angle" in note for note in assumed.notes)
    assert not trusted(profile, strike=85, refine=refine)


@pytest.mark.parametrize("field", FIELDS)
@pytest.mark.parametrize("noise", [0, 0.003])
class TestBodiesOutsideTheCatalogue:
    def test_a_dyke_of_finite_width_and_length_is_one_source(self, field, noise):
        (source,) = trusted(over(Prism(9000, 300, 2000, 400, 1, 70), field, noise=noise))
        assert (source.distance, source.depth) == pytest.approx((9000, 300), abs=9)
        assert section_dip(source, 0) == pytest.approx(70, abs=2)

    def test_a_rounded_corner_is_one_source(self, field, noise):
        angles = np.linspace(0, np.pi / 2, 10)
        arc = list(zip(9200 - 200 * np.sin(angles), 500 - 200 * np.cos(angles)))
        body = Polygon([*arc, (9000, 4e4), (1e7, 4e4), (1e7, 300)], 1)
        (source,) = trusted(over(body, field, noise=noise))
        assert source.depth == pytest.approx(300, rel=0.15)

    def test_a_sphere_under_a_bare_line_is_at_best_fair(self, field, noise):
        (source,) = trusted(over(Sphere(9000, 300, 100, 1), field, noise=noise))
        assert (source.shape, source.quality) == (Shape.SPHERE, Quality.FAIR)
        assert source.depth == pytest.approx(300, rel=0.01)


def test_every_dyke_of_a_swarm_is_found():
    rng = np.random.default_rng(7)
    places, depths = (
        np.linspace(3000, 17000, 14) + rng.uniform(-100, 100, 14),
        rng.uniform(180, 260, 14),
    )
    dykes = [
        Sheet(x, z, 2e4, 20, rng.uniform(2, 5), rng.uniform(70, 110))
        for x, z in zip(places, depths)
    ]
    values = sum(dyke.anomaly(X, MAGNETIC) for dyke in dykes) + rng.normal(0, 0.3, len(X))
    sources = trusted(make_profile(values, STEP, MAGNETIC))
    assert [source.depth for source in sources] == pytest.approx(depths, rel=0.05)


def test_bridged_samples_do_not_enter_the_fit():
    profile = over(Cylinder(9000, 300, 50, 1), MAGNETIC)
    gap = (X > 9400) & (X < 9560)
    values = np.where(gap, np.interp(X, X[~gap], profile.values[~gap]), profile.values)
    (source,) = trusted(replace(profile, values=values, bridged=gap))
    assert source.depth == pytest.approx(300, rel=1e-3)


@both_modes
def test_the_setting_lowers_the_quality(refine):
    def notes(body, **options):
        sources = locate_sources(over(body, MAGNETIC, **options), refine=refine)
        nearest = min(sources, key=lambda source: abs(source.distance - body.x))
        return nearest.quality, nearest.notes

    assert notes(Cylinder(9000, 300, 50, 1))[0] == Quality.GOOD
    quality, reasons = notes(Cylinder(600, 300, 50, 1))
    assert quality <= Quality.FAIR
    assert "near an end" in reasons
    quality, reasons = notes(Cylinder(9000, 300, 50, 1), sensor=500, ground=0)
    assert quality == Quality.POOR
    assert "above ground" in reasons
    quality, reasons = notes(
        Cylinder(9000, 300, 50, 1), path=np.minimum(X, 9000) + 1j * (X - 9000).clip(0)
    )
    assert quality == Quality.POOR
    assert "near a bend" in reasons


def test_depth_limits_count_from_the_ground():
    values = Cylinder(6000, 300, 50, 1).anomaly(X, GRAVITY) + Cylinder(14000, 600, 90, 1).anomaly(
        X, GRAVITY
    )
    profile = make_profile(values, STEP, GRAVITY, sensor=100, ground=0)
    assert [round(s.depth) for s in trusted(profile, min_depth=250)] == [600]
    assert [round(s.depth) for s in trusted(profile, max_depth=250)] == [300]
    with pytest.raises(PlumblineError, match="least depth"):
        locate_sources(profile, min_depth=500, max_depth=100)


@both_modes
def test_no_odd_profile_raises(refine):
    rng = np.random.default_rng(8)
    for count in (16, 17, 23, 40, 64, 150):
        spike, cliff = np.arange(count) == count // 2, np.arange(count) > count // 3
        walk = np.cumsum(rng.normal(size=count))
        for values in (spike, 1e12 * cliff, 1e-20 * walk, walk**3, np.sin(np.arange(count))):
            field, sensor = FIELDS[rng.integers(2)], rng.uniform(0, 30, count) * rng.integers(2)
            for source in locate_sources(
                make_profile(values, 10, field, sensor=sensor), refine=refine
            ):
                assert np.isfinite([source.depth, source.depth_sd, source.si, source.si_sd]).all()


def test_cancelling_stops_the_work():
    with cancellable(lambda: True), pytest.raises(Cancelled):
        locate_sources(over(Cylinder(9000, 300, 50, 1), GRAVITY))
