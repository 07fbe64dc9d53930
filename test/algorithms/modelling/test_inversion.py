"""The fit, its errors and the first draft, on simulated sections."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from helpers.sections import FIELD, INTENSITY, KINDS, X, coverage, profile_of, slab, star, surveyed
from plumbline.algorithms import (
    GRAVITY,
    Body,
    LineError,
    PlumblineError,
    Regional,
    Shape,
    Source,
    model_section,
)
from plumbline.algorithms.errors import Cancelled
from plumbline.algorithms.modelling.basement_body import basement_body
from plumbline.algorithms.modelling.measures import dip_on_map, measures_of
from plumbline.algorithms.modelling.observations import observations_of
from plumbline.algorithms.modelling.polygons import following, overlap, winding
from plumbline.algorithms.modelling.strike_length import strike_length
from plumbline.algorithms.profile import heading
from plumbline.algorithms.runtime.cancelling import cancellable

DYKE = Body("dyke", slab(3000, 150, 300, 900, 60), 300, 0.05)
SKETCH = Body("dyke", slab(2850, 220, 200, 700), 200, 0.03)


def rng(seed=0):
    return np.random.default_rng(seed)


def fit(true, sketch, field=FIELD, **options):
    ground = options.pop("ground", 0.0)
    data = surveyed(true, field, rng(), ground=ground)
    return model_section(data, sketch, intensity=INTENSITY, **options)


def test_a_rough_sketch_finds_the_dyke():
    model = fit([DYKE], [SKETCH])
    assert measures_of(model.bodies[0], model.observations)["top"] == pytest.approx(150, rel=0.1)
    assert dip_on_map(model.bodies[0], model.observations) == pytest.approx((60, 70), abs=5)
    assert model.curves[0].misfit < 0.006
    assert model.bodies[0].density == 200  # magnetic data say nothing of it
    assert "density" not in model.errors[0].of


def test_gravity_beside_magnetics_fits_both_and_finds_the_density():
    model = fit([DYKE], [SKETCH], gravity=surveyed([DYKE], GRAVITY, rng(1)))
    assert [curves.misfit < 0.007 for curves in model.curves] == [True, True]
    assert model.bodies[0].density == pytest.approx(300, abs=2 * model.errors[0].of["density"])


def test_gravity_that_no_body_can_explain_is_pointed_out_and_a_density_of_0_is_fitted():
    gravity = surveyed([DYKE], GRAVITY, rng(1))
    bare, zero = (fit([DYKE], [replace(SKETCH, density=d)], gravity=gravity) for d in (None, 0))
    assert "no body has a density" in bare.warnings[0]
    assert zero.bodies[0].density == pytest.approx(300, rel=0.2)


def test_remanence_is_found_under_a_locked_shape():
    true = Body(
        "a",
        DYKE.corners,
        remanence=2,
        rem_incl=-40,
        rem_decl=70,
        fixed=frozenset({"shape", "rem_decl"}),
    )
    (found,) = fit([true], [replace(true, remanence=1, rem_incl=0)]).bodies
    assert (found.remanence, found.rem_incl) == pytest.approx((2, -40), rel=0.02)
    assert (found.corners, found.rem_decl) == (true.corners, 70)


def test_a_contrast_of_the_wrong_sign_is_turned():
    wrong = replace(DYKE, density=-100, fixed=frozenset({"shape"}))
    assert fit([DYKE], [wrong], GRAVITY).bodies[0].density == pytest.approx(300, rel=0.02)


def test_what_is_locked_stays_and_gets_no_error():
    sketch = replace(SKETCH, fixed=frozenset({"suscept", 3}))
    model = fit([DYKE], [sketch])
    assert (model.bodies[0].suscept, model.bodies[0].corners[2]) == (0.03, sketch.corners[2])
    assert model.bodies[0].corners[0] != sketch.corners[0]
    assert "suscept" not in (*model.errors[0].of, *model.errors[0].unconstrained)
    frozen = replace(SKETCH, fixed=frozenset({"suscept", "shape"}))
    assert fit([DYKE], [frozen]).bodies == (frozen,)


def test_a_body_that_the_data_cannot_see_stays_as_drawn_and_says_so():
    unseen = Body("deep", slab(5000, 2500, 60, 100), suscept=1e-4)
    model = fit([DYKE], [SKETCH, unseen])
    assert model.bodies[1].points == pytest.approx(unseen.points, abs=30)
    assert not model.errors[1].of
    assert set(model.errors[1].edges) == {None}
    assert {"top", "suscept"} <= set(model.errors[1].unconstrained)


def test_shared_corners_move_together_and_outcrops_stay_on_the_ground():
    ground = 200 + X / 30

    def pair(middle, depth):
        a, b, c = (x + 1j * np.interp(x, X, ground) for x in (1500, middle, 4500))
        low = middle - 1j * depth
        return [Body("w", (a, b, low), -300), Body("e", (b, c, low), -150)]

    west, east = fit(pair(3000, 500), pair(2700, 300), GRAVITY, ground=ground).bodies
    assert (west.corners[1], west.corners[2]) == (east.corners[0], east.corners[2])
    assert west.corners[1].real == pytest.approx(3000, abs=100)
    tops = np.array([*west.corners[:2], east.corners[1]])
    assert tops.imag == pytest.approx(np.interp(tops.real, X, ground))


@pytest.mark.parametrize("seed", range(6))
def test_no_fit_crosses_an_outline_joins_two_bodies_or_leaves_the_ground(seed):
    random, ground = rng(seed), 60 * np.sin(X / 250)
    true = [Body("t", slab(3000, 70, 1500, 300, random.uniform(30, 150)), 600, 0.08)]
    sketch = [Body(str(x), star(random, x - 400j, 280, 7), 100, 0.01) for x in (2400, 3000, 3600)]
    model = fit(true, sketch, (GRAVITY, FIELD)[seed % 2], ground=ground)
    assert not any(model.faults)
    assert not any(overlap(a.points, b.points) for a, b in combinations(model.bodies, 2))
    for body in model.bodies:
        along = body.points + np.linspace(0, 1, 50)[:, None] * (
            following(body.points) - body.points
        )
        assert model.observations.depths(along).min() >= 0
    assert model.curves[0].misfit < 0.03


@pytest.mark.parametrize("geology", [0, 0.02])
def test_the_truth_lies_within_two_errors_nine_times_in_ten(geology):
    found = coverage(KINDS, range(6), geology)
    for name in ("all", "edges", "top"):  # the others have too few cases here to judge alone
        stated, within = found[name]
        assert within >= 0.9, name
        assert stated > 0.6, name


def test_errors_follow_the_noise():
    def over_regression(white):
        data = surveyed([DYKE], FIELD, rng(), white)
        locked = replace(DYKE, fixed=frozenset({"shape"}))
        model = model_section(data, [locked], intensity=INTENSITY, regional=Regional.STRAIGHT)
        curve = model.curves[0].readings.detrended(model.curves[0].calculated)
        by_regression = white * np.ptp(model.curves[0].calculated) / np.linalg.norm(curve) * 0.05
        return model.errors[0].of["suscept"] / by_regression

    assert [0.8 < over_regression(white) < 2 for white in (0.005, 0.05)] == [True, True]


def test_a_fit_can_be_cancelled():
    asked = iter(range(99))
    with cancellable(lambda: next(asked) > 4), pytest.raises(Cancelled):
        fit([DYKE], [SKETCH])


@pytest.mark.parametrize("regional", Regional)
def test_the_regional_is_a_polynomial_and_the_curves_add_up(regional):
    (curves,) = fit([DYKE], [SKETCH], regional=regional, fit=False).curves
    assert curves.calculated + curves.regional + curves.residual == pytest.approx(
        curves.readings.values
    )
    left = curves.readings.values - curves.calculated
    wanted = np.polyval(np.polyfit(X, left, regional - 1), X) if regional else 0 * X
    assert curves.regional == pytest.approx(wanted, abs=1e-6)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"corners": tuple(np.array(DYKE.corners)[[0, 1, 3, 2]])}, "crosses itself"),
        (
            {"corners": (-100j, 50 - 150j, 100 - 200j, 100 - 100j, 50 - 150j, -200j)},
            "crosses itself",
        ),
        ({"corners": (-100j, 100 - 100j, 200 - 100j)}, "no area"),
        ({"corners": slab(20_000, 100, 100, 100)}, "off its line"),
        ({"corners": slab(3000, -500, 100, 100)}, "above the ground"),
        ({"corners": (np.nan, 1, 1j)}, "not places"),
        ({"suscept": None}, "no property"),
        ({"suscept": 5000}, "no rock"),
        ({"remanence": 1}, "no direction"),
        ({"strike": 72}, "along the line"),
        ({"strike_len": 0}, "strike_len"),
        ({"fixed": frozenset({9})}, "from 1 to 4"),
    ],
)
def test_a_bad_body_is_named_and_the_others_still_count(changes, words):
    bad = replace(DYKE, name="bad", **changes)
    model = fit([DYKE], [bad, SKETCH])
    assert words in model.warnings[0]
    assert "“bad”" in model.warnings[0]
    assert model.curves[0].misfit < 0.006
    with pytest.raises(LineError, match=words):
        fit([DYKE], [bad])


@pytest.mark.parametrize(
    ("bodies", "corners", "words"), [(101, 3, "100"), (1, 201, "200"), (6, 200, "1,000")]
)
def test_too_large_a_model_is_refused(bodies, corners, words):
    with pytest.raises(PlumblineError, match=f"the limit is {words}"):
        fit([DYKE], [Body("a", star(rng(), 3000 - 900j, 500, corners), suscept=0.01)] * bodies)


def test_a_magnetic_model_needs_the_strength_of_the_field():
    with pytest.raises(PlumblineError, match="SURVEY_DATE or INTENSITY"):
        model_section(surveyed([DYKE], FIELD, rng()), [DYKE])


@pytest.mark.parametrize("field", [GRAVITY, FIELD], ids=["gravity", "magnetic"])
@pytest.mark.parametrize("fitting", [True, False])
def test_the_draft_needs_only_the_places_and_depths_of_sources(field, fitting):
    true = [
        replace(DYKE, corners=slab(x, 150, 250, 900, dip)) for x, dip in ((1800, 60), (4200, 110))
    ]
    depth, ground = 150 + 50 * field.magnetic, 20 * np.sin(X / 900)
    sources = [Source(x, depth, shape=Shape.SHEET) for x in (1800, 4200)]
    model = fit(true, None, field, sources=sources, fit=fitting, ground=ground)
    assert len(model.bodies) <= (2 if fitting else 5)
    assert model.curves[0].misfit < (0.01 if fitting else 0.05)
    assert not model.warnings
    for body in true if fitting else ():
        near_top = np.array([body.points[:2].mean() - 100j])
        assert any(winding(found.points, near_top) for found in model.bodies)


def test_an_anomaly_with_no_source_gets_a_body_that_says_so_and_noise_gets_none():
    assert "no accepted source" in fit([DYKE], None, sources=[]).bodies[0].origin
    with pytest.raises(LineError, match="above the noise"):
        model_section(profile_of(rng().normal(size=len(X)), GRAVITY), sources=[])


def test_a_given_density_is_locked_with_the_sign_that_the_data_show():
    model = fit(
        [replace(DYKE, density=-300)], None, GRAVITY, density=300, sources=[Source(3000, 150)]
    )
    assert (model.bodies[0].density, model.bodies[0].fixed) == (-300, {"density"})


@pytest.mark.parametrize("field", [GRAVITY, FIELD], ids=["gravity", "magnetic"])
def test_a_basement_with_a_valley_has_the_anomaly_of_the_valley(field):
    valley = Body("v", (2000 - 100j, 4000 - 100j, 3000 - 500j), -400, -0.03)
    data = surveyed([valley], field, rng())
    floor = X - 1j * np.interp(X, (2000, 3000, 4000), (100, 500, 100))
    body = basement_body(floor, observations_of([data], intensity=INTENSITY))
    (found,) = model_section(data, [body], intensity=INTENSITY).bodies
    assert (found.density or found.suscept) == pytest.approx(
        0.03 if field.magnetic else -400, rel=0.02
    )
    assert found.corners == body.corners


def test_a_raster_shows_a_bodys_length():
    def around(length):
        def values(_, offsets):
            own = offsets / heading(70)
            ends = np.tanh((length / 2 - own.imag) / 100) + np.tanh((length / 2 + own.imag) / 100)
            return ends / (1 + (own.real / 150) ** 2) + own.real / 500, None

        return values

    assert strike_length(around(1800), 0, 450, 70) == pytest.approx(1800, rel=0.03)
    assert strike_length(around(1e6), 0, 450, 70) is None
