"""`depth_to_basement` on magnetic grids and traverses."""

import numpy as np
import pytest
from scipy import ndimage

from helpers.cover import MAGNETIC, basement_field, lattice
from plumbline.algorithms import PlumblineError, depth_to_basement
from plumbline.algorithms.basement import magnetic
from plumbline.algorithms.basement.tiles import tiles
from simulation.rocks import KINDS
from simulation.terrane import make_terrane

CELL, TOP = 50.0, 300.0


@pytest.fixture(scope="module")
def grid():
    return basement_field(lattice(160, 200, CELL), TOP)


@pytest.fixture(scope="module")
def found(grid):
    return depth_to_basement(grid, CELL, MAGNETIC)


def miss(result, truth):
    return np.nanmedian(np.abs(result.depth / truth - 1))


def test_a_level_basement_is_found_within_its_error(found):
    assert miss(found, TOP) < 0.15
    assert np.mean(np.abs(found.depth - TOP) < 2 * found.depth_sd) > 0.9
    assert 0.05 * TOP < np.median(found.depth_sd) < 0.3 * TOP


def test_a_sloping_basement_is_followed():
    def top(east):
        return np.interp(east, (0, 30_000), (150, 600))

    place = lattice(64, 600, CELL)
    result = depth_to_basement(basement_field(place, top), CELL, MAGNETIC)
    assert miss(result, top(place.real)) < 0.2
    assert np.median(result.depth[:, -150:]) > 1.8 * np.median(result.depth[:, :150])


def test_every_kind_of_simulated_rock_is_within_its_error():
    misses, scores = [], []
    for number, kind in enumerate(KINDS):
        rng = np.random.default_rng([77, number])
        terrane = make_terrane(rng, kind)
        values = terrane.field[::2, ::2] + rng.normal(0, 0.002, (256, 256))
        result, truth = depth_to_basement(values, 2, MAGNETIC), terrane.basement[::2, ::2]
        misses.append(miss(result, truth))
        scores.append(np.mean(np.abs(result.depth - truth) < 2 * result.depth_sd))
    assert np.median(misses) < 0.16
    assert np.mean(scores) > 0.88


@pytest.mark.parametrize("factor", [0.04, 15])
def test_depths_scale_with_the_cells(grid, found, factor):
    scaled = depth_to_basement(grid, factor * CELL, MAGNETIC)
    np.testing.assert_allclose(scaled.depth, factor * found.depth, rtol=1e-4)
    np.testing.assert_allclose(scaled.depth_sd, factor * found.depth_sd, rtol=1e-4)


def test_the_unit_the_sign_and_a_regional_do_not_matter(grid, found):
    changed = 55_000 - 7 * grid + 0.05 * lattice(*grid.shape, CELL).real
    np.testing.assert_allclose(depth_to_basement(changed, CELL, MAGNETIC).depth, found.depth, 2e-3)


@pytest.mark.parametrize("turn", [np.rot90, np.transpose, np.fliplr])
def test_the_map_turns_with_the_survey(grid, found, turn):
    assert miss(depth_to_basement(turn(grid), CELL, MAGNETIC), turn(found.depth)) < 0.03


def test_the_height_is_taken_off(grid, found):
    np.testing.assert_allclose(
        depth_to_basement(grid, CELL, MAGNETIC, height=80).depth, found.depth - 80, atol=1e-3
    )


@pytest.mark.parametrize("cell", [150, 12, 3])
def test_the_cell_size_need_not_suit_the_depth(cell):
    side = max(128, round(12 * TOP / cell))
    values = basement_field(lattice(side, side, cell), TOP, seed=3)
    assert miss(depth_to_basement(values, cell, MAGNETIC), TOP) < 0.25


@pytest.mark.parametrize("step", [2, 0.5])
def test_readings_may_be_far_closer_than_the_basement_is_deep(step):
    values = basement_field(np.arange(0, 20_000, step) + 0j, lambda east: TOP + 0 * east, seed=3)
    assert miss(depth_to_basement(values, step, MAGNETIC), TOP) < 0.25


def test_holes_and_ragged_edges_stay_blank_and_spoil_nothing(grid, found):
    place = lattice(*grid.shape, CELL)
    blank = (np.abs(place - (4000 - 3000j)) < 900) | (place.real - place.imag > 15_000)
    blank |= np.random.default_rng(1).random(grid.shape) < 0.002
    result = depth_to_basement(np.ma.array(grid, mask=blank), CELL, MAGNETIC)
    assert (np.isnan(result.depth) == blank).all()
    assert miss(result, found.depth) < 0.08


@pytest.mark.parametrize("shape", [(128, 128), (2000,)])
def test_noise_alone_gives_no_depth(shape):
    result = depth_to_basement(np.random.default_rng(1).normal(0, 1, shape), CELL, MAGNETIC)
    assert not (result.depth > 2.2 * result.depth_sd).mean() > 0.05


def test_a_basement_too_shallow_to_resolve_could_be_at_the_ground():
    result = depth_to_basement(basement_field(lattice(48, 48, 1000), 250.0), 1000, MAGNETIC)
    assert np.mean(~(np.abs(result.depth - 250) > 2 * result.depth_sd)) > 0.9
    assert any("resolve" in note or "no-data" in note for note in result.notes)


def test_a_height_above_the_sources_is_doubted(grid):
    result = depth_to_basement(grid, CELL, MAGNETIC, height=3 * TOP)
    assert (result.depth == 0).all()
    assert any("above the ground" in note for note in result.notes)


def test_a_traverse_gives_the_same_depths_both_ways():
    values = basement_field(25.0 * np.arange(1203) + 0j, lambda east: TOP + 0 * east)
    ahead, back = (depth_to_basement(way, 25, MAGNETIC) for way in (values, values[::-1]))
    assert miss(ahead, TOP) < 0.2
    np.testing.assert_allclose(back.depth[::-1], ahead.depth, rtol=0.02)


def test_tiles_leave_no_seams(monkeypatch):
    values = basement_field(lattice(384, 384, CELL), TOP)
    whole = depth_to_basement(values, CELL, MAGNETIC)
    monkeypatch.setitem(magnetic._TILING, "grid", (32, 16))
    tiled = depth_to_basement(values, CELL, MAGNETIC)
    assert miss(tiled, whole.depth) < 0.04
    steepest = [ndimage.morphological_gradient(r.depth, 3).max() for r in (tiled, whole)]
    assert steepest[0] < 1.3 * steepest[1]


@pytest.mark.parametrize("shape", [(1, 5), (1, 9000), (224, 225), (700, 1250)])
def test_the_weights_of_tiles_add_up_to_one(shape):
    total = np.zeros(shape)
    for window, weight in tiles(shape, 224, 64):
        assert max(weight.shape) <= 224
        total[window] += weight
    np.testing.assert_allclose(total, 1, rtol=1e-5)


@pytest.mark.parametrize(
    ("values", "cell", "message"),
    [
        (np.ones((20, 300)), 50, "too small"),
        (np.arange(10.0), 50, "too small"),
        (np.full((50, 50), np.nan), 50, "No cell has data"),
        (np.where(np.eye(50), np.arange(50.0), np.nan), 50, "Only 50 cells"),
        (np.full((50, 50), 3.0), 50, "no anomaly"),
        (np.ones((50, 50, 2)), 50, "3 axes"),
        (np.eye(50), 0, "positive cell"),
    ],
)
def test_bad_data_are_refused(values, cell, message):
    with pytest.raises(PlumblineError, match=message):
        depth_to_basement(values, cell, MAGNETIC)
