"""`depth_to_basement` on gravity, against the closed form of a polygon."""

import numpy as np
import pytest

from helpers.cover import graben
from plumbline.algorithms import GRAVITY, PlumblineError, Polygon, Well, depth_to_basement
from plumbline.algorithms.basement.gravity.fill import Fill, basin_gravity
from simulation.basins import make_basin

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
    assert miss(depth_to_basement(ANOMALY, CELL, GRAVITY, density=500).depth) > 0.25
    assert miss(depth_to_basement(ANOMALY, CELL, GRAVITY, density=500, wells=wells).depth) < 0.06


def test_wells_give_the_regional_where_no_basement_is_bare():
    floor = FLOOR + 600  # under a blanket, whose own field is the same everywhere
    wells = wells_at(floor, 15, 60, 95, 150, 190)
    result = depth_to_basement(ANOMALY, CELL, GRAVITY, density=350, wells=wells)
    assert np.median(np.abs(result.depth / floor - 1)) < 0.06
    assert not any(check.disagrees for check in result.wells)


def test_ground_with_no_low_has_no_cover():
    values = np.random.default_rng(1).normal(0, 0.1, (60, 60))
    result = depth_to_basement(values, CELL, GRAVITY, density=350)
    assert np.mean(result.depth < 2 * result.depth_sd) > 0.97


def test_a_low_too_large_for_the_cover_is_pointed_out():
    result = depth_to_basement(ANOMALY, CELL, GRAVITY, density=200, halving_depth=500)
    assert any("least depth" in note for note in result.notes)


@pytest.mark.parametrize(
    ("density", "message"), [(None, "300 to 500"), (0.35, "0.3 g/cm³"), (2350, "difference")]
)
def test_the_contrast_is_asked_for(density, message):
    with pytest.raises(PlumblineError, match=message):
        depth_to_basement(ANOMALY, CELL, GRAVITY, density=density)
