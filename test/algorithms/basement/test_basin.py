"""`depth_to_basement` on gravity, against the closed form of a polygon."""

import numpy as np
import pytest
from scipy import ndimage
from scipy.interpolate import griddata

from helpers.cover import graben
from plumbline.algorithms import GRAVITY, PlumblineError, Polygon, Well, depth_to_basement
from plumbline.algorithms.basement.gravity.fill import Fill, basin_gravity
from simulation.basins import make_basin, make_blanket

CELL = 250.0
EAST = CELL * np.arange(-100, 101)
FLOOR, ANOMALY = graben(EAST)
DEEP = FLOOR > 500


def miss(depth, floor=FLOOR):
    deep = floor > floor.max() / 3
    return np.median(np.abs(depth[..., deep] / floor[deep] - 1))


@pytest.mark.parametrize("height", [0, 400])
def test_the_forward_model_matches_a_polygon(height):
    exact = Polygon([(-6000, 1e-3), (-4500, 1500), (1000, 1500), (8000, 1e-3)], -350)
    modelled = basin_gravity(FLOOR[None], CELL, height, Fill(350))[0]
    error = modelled - exact.anomaly(EAST, GRAVITY, height=height)
    assert np.abs(error).max() < 0.01 * np.abs(modelled).max()


@pytest.mark.parametrize("values", [ANOMALY, np.tile(ANOMALY, (60, 1))], ids=["traverse", "grid"])
def test_the_floor_of_a_graben_is_found(values):
    result = depth_to_basement(values, CELL, GRAVITY, density=350)
    assert miss(result.depth) < 0.04
    assert np.mean(np.abs(result.depth - FLOOR) <= 2 * result.depth_sd) > 0.97
    assert result.depth[..., np.abs(EAST) > 11_000].max() < 30
    assert not result.notes


def test_a_basin_at_one_side_of_the_map_does_not_tilt_the_regional():
    cut = EAST < 0
    assert miss(depth_to_basement(ANOMALY[cut], CELL, GRAVITY, density=350).depth, FLOOR[cut]) < 0.1


def test_reversing_and_shifting_the_data_moves_the_floor_with_them():
    ahead = depth_to_basement(ANOMALY, CELL, GRAVITY, density=350)
    back = depth_to_basement(ANOMALY[::-1] + 1e-3 * EAST + 99, CELL, GRAVITY, density=-350)
    np.testing.assert_allclose(back.depth[::-1], ahead.depth, atol=15)


def test_a_contrast_that_falls_with_depth_needs_a_deeper_floor():
    depths, gravity = np.linspace(1e-3, 1500, 61), 0
    for top, bottom in zip(depths, depths[1:]):
        corners = [(-6000 + top, top), (-6000 + bottom, bottom)]
        corners += [(8000 - bottom * 14 / 3, bottom), (8000 - top * 14 / 3, top)]
        gravity += Polygon(corners, -500 * 0.5 ** ((top + bottom) / 2400)).anomaly(EAST, GRAVITY)
    falling = depth_to_basement(gravity, CELL, GRAVITY, density=500, halving_depth=1200)
    assert miss(falling.depth) < 0.05
    assert depth_to_basement(gravity, CELL, GRAVITY, density=500).depth.max() < 1150


def test_simulated_basins_lie_within_their_errors():
    misses, covered = [], []
    for seed in range(4):
        basin = make_basin(np.random.default_rng([5, seed]))
        result = depth_to_basement(
            basin.gravity, basin.cell, GRAVITY, density=basin.contrast, halving_depth=basin.halving
        )
        misses.append(miss(result.depth, basin.floor))
        covered.append(np.mean(np.abs(result.depth - basin.floor) < 2 * result.depth_sd))
    assert np.median(misses) < 0.08
    assert np.mean(covered) > 0.88


def wells_at(floor, *samples):
    return [Well(0, sample, floor[sample]) for sample in samples]


def test_wells_correct_a_wrong_contrast():
    wells = wells_at(FLOOR, 86, 100, 118)
    alone, tied = (
        depth_to_basement(ANOMALY, CELL, GRAVITY, density=500, wells=w) for w in ((), wells)
    )
    assert miss(alone.depth) > 0.25
    assert alone.density is None  # it would only repeat what was given
    assert miss(tied.depth) < 0.06
    assert tied.density == pytest.approx(350, rel=0.07)
    assert abs(tied.density - 350) < 2 * tied.density_sd


def test_wells_give_the_regional_where_no_basement_is_bare():
    floor = FLOOR + 600  # under a blanket, whose own field is the same everywhere
    wells = wells_at(floor, 15, 60, 95, 150, 190)
    result = depth_to_basement(ANOMALY, CELL, GRAVITY, density=350, wells=wells)
    assert np.median(np.abs(result.depth / floor - 1)) < 0.06
    assert not any(check.disagrees for check in result.wells)


def test_the_regional_is_the_one_that_was_added():
    result = depth_to_basement(ANOMALY, CELL, GRAVITY, density=350)
    np.testing.assert_allclose(result.regional, 2e-4 * EAST - 40, atol=0.4)  # of a low of 20 mGal


def test_a_regional_that_is_given_is_kept():
    regional = 2e-4 * EAST - 40 + 12 * np.sin(EAST / 4000)
    values = ANOMALY + 12 * np.sin(EAST / 4000)
    result = depth_to_basement(values, CELL, GRAVITY, density=350, regional=regional)
    assert miss(result.depth) < 0.04
    np.testing.assert_allclose(result.regional, regional)
    assert not result.notes


def test_a_residual_gives_cover_of_even_thickness_by_the_slab_formula():
    result = depth_to_basement(np.full(40, -4.1936), CELL, GRAVITY, density=400, regional=0)
    np.testing.assert_allclose(result.depth, 250, rtol=0.01)


def test_a_residual_that_is_positive_is_pointed_out():
    result = depth_to_basement(ANOMALY + 50, CELL, GRAVITY, density=350, regional=0)
    assert any("residual is positive" in note for note in result.notes)


def valley():
    """A V whose line ends 200 m above its floor's edges. Returns the floor and the gravity."""
    corners, east = [(-5000, 1e-3), (500, 1000), (5000, 1e-3)], CELL * np.arange(-16, 17)
    return np.interp(east, *zip(*corners)), Polygon(corners, -350).anomaly(
        east, GRAVITY
    ) + 3e-4 * east


def test_a_low_that_fills_the_line_gives_a_least_thickness_with_that_doubt_in_its_error():
    floor, values = valley()
    result = depth_to_basement(values, CELL, GRAVITY, density=350)
    assert any("minimum thickness" in note for note in result.notes)
    assert (result.depth < floor).all()
    assert result.depth.max() > 0.6 * floor.max()
    assert (floor - result.depth < 2 * result.depth_sd).all()


def test_three_wells_give_that_valley_and_are_honoured():
    floor, values = valley()
    result = depth_to_basement(values, CELL, GRAVITY, density=320, wells=wells_at(floor, 1, 15, 31))
    assert miss(result.depth, floor) < 0.04
    np.testing.assert_allclose(result.depth[[1, 15, 31]], floor[[1, 15, 31]], rtol=0.02)
    assert not result.notes


def test_with_wells_the_floor_follows_a_change_of_scale_and_of_direction():
    floor, values = valley()
    ahead = depth_to_basement(values, CELL, GRAVITY, density=320, wells=wells_at(floor, 3, 15, 28))
    wells = wells_at(3 * floor[::-1], 4, 17, 29)
    back = depth_to_basement(3 * values[::-1] + 7, 3 * CELL, GRAVITY, density=320, wells=wells)
    np.testing.assert_allclose(back.depth[::-1] / 3, ahead.depth, atol=5)


def test_outcrop_is_bare_and_holds_the_regional_against_a_granite():
    granite = -8 * np.exp(-(((EAST + 15_000) / 3000) ** 2))
    bare = (EAST < -6500) | (EAST > 8500)
    assert depth_to_basement(ANOMALY + granite, CELL, GRAVITY, density=350).depth[40] > 300
    result = depth_to_basement(ANOMALY + granite, CELL, GRAVITY, density=350, outcrop=bare)
    assert not result.depth[bare].any()
    assert miss(result.depth) < 0.08
    assert result.regional[40] == pytest.approx(-43 - 8, abs=1)


def test_an_outcrop_or_a_regional_of_another_shape_is_refused():
    with pytest.raises(PlumblineError, match=r"outcrop has the shape \(3,\)"):
        depth_to_basement(ANOMALY, CELL, GRAVITY, density=350, outcrop=[True] * 3)


def test_gravity_that_says_nothing_of_the_floor_leaves_the_wells_their_plane():
    rng, (down, right) = np.random.default_rng(3), np.indices((40, 40))
    floor = 1200 + 8.0 * right - 5 * down
    basement = 60 * ndimage.gaussian_filter(rng.normal(size=floor.shape), 3)
    places = tuple(rng.integers(0, 40, (2, 25)))
    depths = floor[places] + rng.normal(0, 20, 25)
    wells = [Well(*well) for well in zip(*places, depths)]
    result = depth_to_basement(basement, CELL, GRAVITY, density=350, wells=wells)
    assert np.abs(result.depth - floor).mean() < 20
    assert np.std([check.predicted for check in result.wells] - depths) < 1.5 * 20


def test_where_cover_lies_everywhere_gravity_improves_on_the_wells():
    ratios, covered = [], []
    for seed in range(4):
        rng = np.random.default_rng([5, seed])
        basin = make_blanket(rng)
        floor, places = basin.floor[::3, ::3], tuple(rng.integers(0, 43, (2, 12)))
        wells = [Well(*well) for well in zip(*places, floor[places])]
        result = depth_to_basement(
            basin.gravity[::3, ::3], 3 * basin.cell, GRAVITY, density=basin.contrast, wells=wells
        )
        plain = griddata(np.transpose(places), floor[places], tuple(np.indices(floor.shape)))
        between = np.isfinite(plain)
        ratios.append(
            np.divide(*(np.abs(z - floor)[between].mean() for z in (result.depth, plain)))
        )
        covered.append(np.mean(np.abs(result.depth - floor) < 2 * result.depth_sd))
    assert np.mean(ratios) < 1
    assert np.mean(covered) > 0.88


def test_a_wrong_well_is_named_and_does_not_bend_the_regional():
    wells = [*wells_at(FLOOR, 80, 86, 92, 104, 112, 120, 126), Well(0, 98, 300, "wrong")]
    result = depth_to_basement(ANOMALY, CELL, GRAVITY, density=350, wells=wells)
    assert [check.well.name for check in result.wells if check.disagrees] == ["wrong"]
    assert result.wells[-1].predicted == pytest.approx(1500, rel=0.06)
    np.testing.assert_allclose(result.regional, 2e-4 * EAST - 40, atol=0.6)


def test_more_wells_than_are_fitted_are_all_honoured():
    samples = np.arange(20, 181)
    floor = FLOOR + 400 + 30 * np.sin(EAST / 600)
    result = depth_to_basement(ANOMALY, CELL, GRAVITY, density=350, wells=wells_at(floor, *samples))
    np.testing.assert_allclose(result.depth[samples], floor[samples], rtol=0.02)


def test_ground_with_no_low_has_no_cover():
    values = np.random.default_rng(1).normal(0, 0.1, (60, 60))
    result = depth_to_basement(values, CELL, GRAVITY, density=350)
    assert np.mean(result.depth < 2 * result.depth_sd) > 0.97


def test_a_low_too_large_for_the_cover_is_pointed_out():
    result = depth_to_basement(ANOMALY, CELL, GRAVITY, density=200, halving_depth=500)
    assert any("minimum depth" in note for note in result.notes)


@pytest.mark.parametrize(
    ("density", "message"), [(None, "300 to 500"), (0.35, "0.3 g/cm³"), (2350, "difference")]
)
def test_the_contrast_is_asked_for(density, message):
    with pytest.raises(PlumblineError, match=message):
        depth_to_basement(ANOMALY, CELL, GRAVITY, density=density)
