"""`locate_sources` on bodies that are wide, irregular or gridded, and on a magnetic basement."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

from helpers.cases import DEEP, section_dip
from helpers.cover import MAGNETIC, basement_field, graben, lattice
from helpers.geology import (
    across,
    compared,
    line_over,
    over_intrusion,
    over_terrane,
    terrane_surveys,
)
from plumbline.algorithms import (
    GRAVITY,
    Contact,
    Cylinder,
    PlumblineError,
    Polygon,
    Prism,
    Sheet,
    Sphere,
    locate_sources,
    make_profile,
    total_field,
)
from plumbline.algorithms.fitting.around.gridding import gridding_of
from plumbline.algorithms.fitting.shapes.families import BASIN, FAULT, LENS, MEANS, PLUTON, SLAB
from plumbline.algorithms.fitting.shapes.families import FAMILIES as SHAPES
from plumbline.algorithms.fitting.shapes.fields import evaluate, points
from plumbline.algorithms.models.modelled import modelled_curve
from plumbline.algorithms.sampling.gridding import minimum_curvature
from simulation.intrusions import intruded
from simulation.structures import KINDS, make_structure

G = 6.6743e-6  # mGal for each kg/m³ and metre
X = np.arange(-25_000, 25_001, 200.0)


def trusted(profile, **options):
    return [source for source in locate_sources(profile, **options) if source.trusted]


def uneven(values, seed=1, share=0.02):
    """With country rock, a regional slope and noise."""
    rng = np.random.default_rng(seed)
    lumps = sum(
        rng.normal() * z**2 / (z**2 + (X - x) ** 2)
        for x, z in zip(rng.uniform(X[0], X[-1], 60), rng.uniform(400, 3000, 60))
    )
    extras = share * lumps / lumps.std() + 2e-6 * X + rng.normal(0, 0.002, len(X))
    return make_profile(values + np.ptp(values) * extras, 200, GRAVITY, start=X[0])


def gridded(anomaly, spacing, cell=100.0, side=121):
    """From stations at random places. `anomaly` takes the distance east of the middle."""
    rng = np.random.default_rng(1)
    row, column = rng.uniform(0, side - 1, (2, round((side * cell / spacing) ** 2)))
    readings = anomaly(cell * (column - side // 2))
    readings += rng.normal(0, 0.003 * np.ptp(readings), len(row))
    return minimum_curvature(row, column, readings, (side, side))


@pytest.mark.parametrize("family", [FAULT, SLAB, BASIN, PLUTON, LENS])
def test_a_solid_has_the_field_of_its_polygon_and_the_slopes_of_that_field(family):
    parameters = np.nan_to_num(MEANS[family]) + np.random.default_rng(family).normal(0, 0.2, 6)
    corners = SHAPES[family].corners(parameters)
    if family == FAULT:
        corners = np.append(corners, 1e7 + 1j * corners.imag[::-1])
    x, one = np.linspace(-30, 30, 41), np.array([[1.0, 0, 0]])

    def field(changed):
        return evaluate(np.array([family]), GRAVITY, changed[None], points(x[None] + 0j))

    basis, slopes = field(parameters)
    expected = Polygon(list(zip(corners.real, -corners.imag)), 1 / (2 * G)).anomaly(x, GRAVITY)
    assert np.ptp(basis[0, 0] - expected) < 1e-4 * np.ptp(expected)
    step = 1e-5 * np.array([1, 1, 1, 1, 0, 0])
    change = (field(parameters + step)[0] - field(parameters - step)[0])[0, 0] / 2
    assert step @ slopes(one)[0] == pytest.approx(change, abs=1e-4 * np.ptp(change))


def test_a_short_prism_has_the_gravity_of_its_point_masses():
    parameters = np.array([0, 0, np.log(2), np.pi / 2, 0, 0])  # 2 wide, from 1 to 3 deep
    x, half = np.linspace(-6, 6, 13), 2.0
    bins = points(x[None] + 0j)
    bins.elongation[:] = np.sqrt(half**2 - 0.8**2)  # beyond that of a round body of its width
    found = evaluate(np.array([SLAB]), GRAVITY, parameters[None], bins)[0][0, 0]
    cells = (np.arange(30) + 0.5) / 30
    east, north, down = np.meshgrid(2 * cells - 1, half * (2 * cells - 1), 1 + 2 * cells)
    pulls = [np.mean(down / ((east - at) ** 2 + north**2 + down**2) ** 1.5) for at in x]
    assert found == pytest.approx(np.array(pulls) * 8 * half / 2, rel=0.01)


@pytest.mark.parametrize("dip", [40, 75, 130])
def test_a_fault_is_a_thick_body_and_no_impossible_sheet(dip):
    line = uneven(Contact(0, 500, 3500, 200, dip).anomaly(X, GRAVITY), seed=dip)
    (source,) = [s for s in trusted(line) if abs(s.distance) < 3000]
    assert (source.body, source.depth_ref) == ("fault", "top")
    assert abs(source.top - 500) < 2 * source.top_sd < 900
    assert abs(source.bottom - 3500) < 2 * source.bottom_sd

    (known,) = [s for s in trusted(line, density=200) if abs(s.distance) < 3000]
    assert known.bottom == pytest.approx(3500, rel=0.15)
    assert known.bottom_sd < source.bottom_sd
    assert section_dip(known, 90) == pytest.approx(dip, abs=15)


def test_a_basin_that_crops_out_is_one_body_with_its_floor_and_outline():
    line = uneven(graben(X)[1])
    (source,) = [s for s in trusted(line, density=350) if (s.width or 0) > 2000]
    assert (source.body, source.density < 0) == ("basin", True)
    assert source.top < 150
    assert (source.bottom, source.width) == pytest.approx((1500, 14_000), rel=0.12)
    outline = source.distance - 1j * source.depth + np.array(source.outline)
    assert (outline.real.min(), outline.real.max()) == pytest.approx((-6000, 8000), abs=900)
    assert (-outline.imag.max(), -outline.imag.min()) == pytest.approx((source.top, source.bottom))
    assert np.std(line.values - modelled_curve(line, [source])) < 0.04 * np.ptp(line.values)


@pytest.mark.parametrize("seed", range(8))
def test_the_shoulder_of_a_low_on_a_regional_slope_is_no_dense_body(seed):
    line = uneven(graben(X)[1], seed)
    wide = [s for s in trusted(line, density=seed % 2 * 350 or None) if (s.width or 0) > 5000]
    assert [(s.polarity, s.density < 0) for s in wide] == [(-1, True)]


@pytest.mark.parametrize("sign", [-1, 1])
@pytest.mark.parametrize("gap", [4000, 6000])
def test_the_saddle_between_two_like_bodies_is_no_third_one(gap, sign):
    blocks = [(-gap / 2 - 10_000, -gap / 2, 600, 3000), (gap / 2, gap / 2 + 8000, 300, 2500)]
    values = sum(
        Polygon([(a, top), (b, top), (b, base), (a, base)], 300 * sign).anomaly(X, GRAVITY)
        for a, b, top, base in blocks
    )
    wide = [s for s in trusted(uneven(values), density=300) if (s.width or 0) > 3000]
    assert [(s.distance > 0, s.polarity) for s in wide] == [(False, sign), (True, sign)]


def test_a_buried_layer_that_passes_for_a_basin_has_its_top_within_its_error():
    held = []
    for seed in range(10):
        top = np.random.default_rng(seed).uniform(400, 1200)
        corners = [(-8000, top), (10_000, top), (6000, top + 1500), (-8000, top + 1500)]
        line = uneven(Polygon(corners, -300).anomaly(X, GRAVITY), seed)
        wide = [s for s in trusted(line, density=300) if (s.width or 0) > 8000]
        held += [abs(s.top - top) < 2 * s.top_sd for s in wide]
    assert len(held) >= 8
    assert sum(held) >= len(held) - 1


def test_ore_within_a_basin_is_found_beside_it():
    line = uneven(graben(X)[1] + Cylinder(-1000, 700, 250, 1500).anomaly(X, GRAVITY), share=0.005)
    sources = trusted(line)
    assert any(s.width and s.width > 10_000 and s.density < 0 for s in sources)
    assert any(abs(s.distance + 1000) < 400 and s.size < 1500 for s in sources)


def test_an_anomaly_that_fills_the_line_is_answered_and_says_so():
    line = uneven(graben(X)[1]).part(slice(85, 175))
    source = max(trusted(line), key=lambda source: source.size)
    assert any("truncated" in note for note in source.notes)


def test_a_line_inside_a_basin_sees_it_whole_on_the_raster():
    values = graben(lattice(61, 221, 200).real - 22_000)[1]
    values += np.random.default_rng(1).normal(0, 0.05, values.shape)
    (source,) = trusted(line_over(values, 200, GRAVITY, 90, 18), density=350)
    assert (source.body, source.bottom) == ("basin", pytest.approx(1500, rel=0.1))


def test_a_round_basin_is_no_deep_sphere():
    place = lattice(121, 121, 200) - 12_000 + 12_000j
    k = 2 * np.pi * np.hypot(*np.meshgrid(*[np.fft.fftfreq(512, 200)] * 2))
    floor = np.pad(400 * np.exp(-((np.abs(place) / 2500) ** 4)), (0, 391))
    layers = [
        np.fft.fft2((floor - z).clip(0, 40)) * np.exp(-k * (z + 20)) for z in range(0, 400, 40)
    ]
    values = -2 * np.pi * G * 400 * np.fft.ifft2(sum(layers)).real[:121, :121]
    values += np.random.default_rng(1).normal(0, 0.01, values.shape)
    source = max(
        trusted(line_over(values, 200, GRAVITY, 90, 40), density=400), key=lambda s: s.size
    )
    assert source.depth < 400
    assert abs(source.bottom - 400) < 2 * source.bottom_sd


@pytest.mark.parametrize("kind", KINDS)
def test_simulated_bodies_are_found_with_honest_errors(kind):
    structures = [make_structure(np.random.default_rng([77, n]), kind) for n in range(3)]
    results = [compared(each, locate_sources(across(each))) for each in structures]
    assert all(result["found"] for result in results)
    assert sum(result["held"] for result in results) >= 2
    assert np.median([result["top"] for result in results]) < 0.2


@pytest.mark.parametrize("kind", ["basin", "pluton", "orebody"])
def test_a_body_among_others_is_answered_alike_as_the_line_moves(kind):
    structure = make_structure(np.random.default_rng(78), kind, crowded=True)
    lines = [across(structure, aside=cells * structure.cell) for cells in (-1, 0, 1)]
    answers = [trusted(line) for line in lines]
    results = [compared(structure, sources) for sources in answers]
    assert all(result["found"] and result["held"] for result in results)
    # A wide body has a source at its crest and at each edge, and those differ in depth.
    place = results[1]["source"].distance
    same = [min(sources, key=lambda s: abs(s.distance - place)) for sources in answers]
    assert np.ptp([source.distance for source in same]) < min(source.size for source in same)
    assert np.ptp([source.depth for source in same]) < min(source.depth_sd for source in same) / 2


@pytest.mark.parametrize("seed", range(4))
def test_each_of_a_row_of_highs_gets_a_dense_body_under_its_crest(seed):
    rng = np.random.default_rng(seed)
    crests = np.array([-14_000, 0, 14_000]) + rng.uniform(-1500, 1500, 3)
    wedges = (
        Polygon([(x - 1500, 200), (x, rng.uniform(1200, 3000)), (x + 6000, 200)], 300)
        for x in crests
    )
    sources = trusted(uneven(sum(wedge.anomaly(X, GRAVITY) for wedge in wedges), seed))
    for crest in crests:
        assert any(abs(s.distance - crest) < 2000 and (s.density or 0) > 0 for s in sources)


@pytest.mark.parametrize("contrast", [-400, 400])
def test_a_thin_body_under_a_high_is_dense_and_under_a_low_is_light(contrast):
    values = Sheet(0, 1500, 40_000, 300, contrast).anomaly(X, GRAVITY)
    for seed in range(3):
        source = min(trusted(uneven(values, seed, 0.05)), key=lambda s: abs(s.distance))
        assert source.polarity == np.sign(contrast)


def test_a_broad_smooth_high_is_put_in_the_upper_crust():
    x, edge = np.arange(-200_000, 200_001, 2000.0), np.linspace(-80_000, 80_000, 31)
    floor = 200 + 7000 * np.cos(np.pi * edge / 160_000) ** 2
    lopolith = Polygon([(edge[0], 100), *zip(edge, floor), (edge[-1], 100)], 280)
    values = lopolith.anomaly(x, GRAVITY) + np.random.default_rng(1).normal(0, 1.5, len(x))
    source = max(trusted(make_profile(values, 2000, GRAVITY)), key=lambda source: source.size)
    assert source.top < 2 * source.top_sd + 100
    assert source.bottom < 25_000


def test_a_few_stations_across_a_basin_give_one_body_that_crops_out():
    edge, misses, held = np.linspace(-10_000, 10_000, 41), [], []
    for power, half_length in itertools.product((1, 2, 4), (10_000, 12_000, 16_000)):
        x = np.linspace(-half_length, half_length, 31)
        floor = 2 + 2500 * (1 - np.abs(edge / 10_000) ** power)
        values = Polygon([(edge[0], 1), *zip(edge, floor), (edge[-1], 1)], -350).anomaly(x, GRAVITY)
        values += np.random.default_rng(power).normal(0, 0.2, len(x))
        sources = trusted(make_profile(values, x[1] - x[0], GRAVITY, start=x[0]), density=350)
        (source,) = [source for source in sources if source.width]
        assert all(abs(other.distance) > 5000 for other in sources if other is not source)
        assert source.top < 2 * source.top_sd
        misses.append(abs(source.bottom - 2500))
        held.append(misses[-1] < 2 * source.bottom_sd)
    assert np.median(misses) < 0.25 * 2500
    assert sum(held) >= 8


def test_the_low_between_two_dense_bodies_is_no_trusted_light_one():
    highs = sum(Cylinder(x, 1800, 1200, 300).anomaly(X, GRAVITY) for x in (-4500, 4500))
    near = [source.distance for source in trusted(uneven(highs)) if abs(source.distance) < 9000]
    assert near == pytest.approx([-4500, 4500], abs=300)


@pytest.mark.parametrize("seed", range(4))
def test_a_light_and_a_dense_body_that_share_a_steep_face_both_get_a_source(seed):
    light = Polygon([(-14_000, 100), (0, 2500), (0, 100)], -200)
    dense = Polygon([(0, 100), (500, 2000), (5000, 2000), (11_000, 100)], 250)
    sources = trusted(uneven(light.anomaly(X, GRAVITY) + dense.anomaly(X, GRAVITY), seed, 0.03))
    assert any(-9000 < source.distance < 500 for source in sources)
    assert any(-500 < source.distance < 9000 for source in sources)


def test_a_fault_among_other_bodies_is_seldom_lost():
    rngs = (np.random.default_rng([79, seed]) for seed in range(6))
    faults = [make_structure(rng, "fault", crowded=True) for rng in rngs]
    assert sum(compared(each, locate_sources(across(each))).get("held", 0) for each in faults) >= 5


@pytest.mark.parametrize("azimuth", [10, 55, 100])
def test_the_flank_of_a_sphere_is_no_trusted_body_under_the_line(azimuth):
    north, east = 50.0 * np.mgrid[-70:71, -70:71]
    values = Sphere(0, 250, 150, 900).anomaly(east + 1j * north, GRAVITY)
    values += np.random.default_rng(0).normal(0, 0.002, values.shape)
    for aside in range(800, 1500, 100):
        for source in trusted(line_over(values, 50.0, GRAVITY, azimuth, 50, aside)):
            assert abs(source.offset) == pytest.approx(aside, rel=0.1)


@pytest.mark.parametrize("seed", range(4))
def test_a_step_of_the_moho_is_answered_below_the_upper_crust(seed):
    root = Contact(0, 35_000, 65_000, -400, 15).anomaly(40 * X, GRAVITY)
    line = make_profile(uneven(root, seed).values, 8000, GRAVITY, start=40 * X[0])
    (source,) = [s for s in trusted(line) if abs(s.distance) < 200_000]
    assert abs(source.top - 35_000) < 2 * source.top_sd
    assert abs(source.bottom - 65_000) < 2 * source.bottom_sd


def test_a_tall_thick_dyke_is_given_by_its_top():
    x = np.arange(0, 25_000, 25.0)
    values = Prism(12_000, 400, 1800, 480, 300).anomaly(x, GRAVITY)
    values += np.random.default_rng(1).normal(0, 0.002 * np.ptp(values), len(x))
    (source,) = trusted(make_profile(values, 25, GRAVITY))
    assert (source.depth_ref, source.depth) == ("top", pytest.approx(400, rel=0.03))


def test_scaling_and_reversing_a_gravity_map_move_its_body_accordingly():
    """Both sizes are within the upper crust, as a body is unlikely to reach below it."""
    made = make_structure(np.random.default_rng(3), "slab")
    structure, larger = (
        replace(made, cell=size * made.cell, gravity=size * made.gravity + 50 * size)
        for size in (0.1, 0.3)
    )
    lines = across(structure), across(larger), across(structure).reversed()
    own, scaled, back = (max(trusted(line, density=250), key=lambda s: s.size) for line in lines)
    assert (scaled.top, scaled.bottom) == pytest.approx((3 * own.top, 3 * own.bottom), rel=0.02)
    assert (back.distance, back.top) == pytest.approx((-own.distance, own.top), rel=1e-6)
    mirrored = [-corner.conjugate() for corner in own.outline]
    assert np.sort(back.outline) == pytest.approx(np.sort(mirrored), rel=1e-5)


@pytest.mark.parametrize("spacing", [250, 400])
def test_the_stations_behind_a_grid_are_measured_and_allowed_for(spacing):
    values = gridded(lambda x: Cylinder(0, 900, 300, 400).anomaly(x, GRAVITY), spacing)
    line = line_over(values, 100, GRAVITY, 90, 50)
    assert gridding_of(line).spacing == pytest.approx(spacing, rel=0.35)
    for profile in (line, replace(line, station_spacing=spacing)):
        (source,) = trusted(profile)
        assert (source.depth_ref, source.depth) == ("centre", pytest.approx(900, rel=0.1))


def test_noise_and_exact_models_are_not_taken_for_gridding():
    east = lattice(81, 121, 100).real
    exact = Cylinder(6000, 900, 300, 400).anomaly(east, GRAVITY)
    for values in (exact, exact + np.random.default_rng(1).normal(0, 0.01, east.shape)):
        assert gridding_of(line_over(values, 100, GRAVITY, 90, 50)).spacing == 0


@pytest.mark.parametrize("aside", [0, 17, 35])
def test_a_dyke_too_shallow_for_the_cells_is_at_most_so_deep(aside):
    fine = np.arange(-5025, 5025, 2.5) + 1.25
    cells = Sheet(aside, 10, 1e4, 5, 3).anomaly(fine, MAGNETIC).reshape(-1, 20).mean(1)
    cells += np.random.default_rng(1).normal(0, 0.3, len(cells))
    sources = locate_sources(make_profile(cells, 50, MAGNETIC, start=-5000))
    source = min(sources, key=lambda source: abs(source.distance - aside))
    assert abs(source.depth - 10) < 2 * source.depth_sd
    assert any(note.startswith("at most") for note in source.notes)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_thick_body_gives_its_susceptibility(sign):
    field = replace(MAGNETIC, strength=50_000)
    magnetization = sign * 0.02 * 50_000e-9 / (4e-7 * np.pi)
    x = np.arange(0, 20_000, 25.0)

    def found(body):
        values = body.anomaly(x, field, 40) + np.random.default_rng(1).normal(0, 0.05, len(x))
        (source,) = trusted(make_profile(values, 25, field, azimuth=40))
        return source

    contact = found(Contact(9000, 300, 300 * DEEP, magnetization, 60))
    assert contact.suscept == pytest.approx(0.02, rel=0.03)
    assert f"more magnetic to the {'NE' if sign > 0 else 'SW'}" in contact.notes
    assert np.sign(np.real(contact.outline).sum()) == sign
    dyke = found(Prism(9000, 300, 2000, 500, magnetization, 110))
    assert (dyke.suscept, dyke.width) == pytest.approx((sign * 0.02, 500), rel=0.05)
    assert found(Sheet(9000, 300, 300 * DEEP, 10, 30 * magnetization)).suscept is None


def test_tops_in_a_magnetic_terrane_lie_at_the_basement_and_stay_as_the_line_moves():
    """Those that the cells resolve. An anomaly with no estimate of its own is no source."""
    errors, held, again = [], [], []
    surveys = [each for each in terrane_surveys(12, 10) if np.median(each.basement) > 3]
    for survey, azimuth in itertools.product(surveys, (0, 60, 120)):
        line, truth = over_terrane(survey, azimuth)
        sources = [source for source in trusted(line) if source.depth_ref == "top"]
        moved = trusted(over_terrane(survey, azimuth, aside=1)[0])
        errors += [abs(s.depth / truth(s.distance) - 1) for s in sources]
        held += [abs(s.depth - truth(s.distance)) < 2 * s.depth_sd for s in sources]
        again += [any(abs(s.distance - o.distance) < s.depth for o in moved) for s in sources]
    assert len(errors) >= 3 * len(surveys)
    assert np.median(errors) < 0.2
    assert np.mean(held) > 0.8
    assert np.mean(again) > 0.7


def test_a_strong_dyke_far_below_the_basement_is_put_there():
    place = lattice(141, 201, 50) - 5000
    fabric = basement_field(place, 200)
    deep = Sheet(0, 600, 1e5, 1, 1).anomaly(place.real, MAGNETIC)
    line = line_over(fabric + 25 * fabric.std() * deep / np.ptp(deep), 50, MAGNETIC, 90, 90)
    near = [source for source in trusted(line) if abs(source.distance) < 300]
    assert [source.depth for source in near] == [pytest.approx(600, rel=0.2)]


@pytest.mark.parametrize("blind", [False, True])
def test_an_intrusion_is_found_honestly_and_stays_as_the_line_moves(blind):
    rng, errors, held, moves = np.random.default_rng(3), [], [], []
    for survey in terrane_surveys(12, 10):
        body = intruded(rng, survey.values, survey.basement, blind)
        own, moved = over_intrusion(body), over_intrusion(body, aside=1)
        if own and moved:
            miss = body.miss(own.depth, own.depth_ref)
            errors.append(miss / body.top)
            held.append(miss < 2 * own.depth_sd)
            moves.append(abs(moved.depth / own.depth - 1))
    assert len(errors) >= 8
    assert np.median(errors) < (0.3 if blind else 0.15)
    assert np.mean(held) >= 0.75
    assert np.median(moves) < 0.05


@pytest.mark.parametrize("radius", [200, 300])
def test_a_wide_pipe_is_not_taken_for_a_deeper_thin_one(radius):
    place, disc = lattice(121, 121, 50) - 3000 + 3000j, lattice(41, 41, radius / 20).ravel()
    poles = disc - disc.mean()
    poles = poles[np.abs(poles) <= radius]
    values = sum(300 / (np.abs(place - pole) ** 2 + 300**2) ** 1.5 for pole in poles)
    line = line_over(500 * values / values.max(), 50, total_field(90, 0), 90, 55)
    (pipe,) = trusted(line)
    assert pipe.depth == pytest.approx(300, rel=0.1)
    assert pipe.width == pytest.approx(2 * radius, rel=0.25)


def test_a_density_in_the_wrong_unit_is_refused():
    with pytest.raises(PlumblineError, match=r"0\.3 g/cm³ is 300"):
        locate_sources(uneven(graben(X)[1]), density=0.35)
