"""Wells and outcrop."""

import numpy as np
import pytest

from helpers.cover import MAGNETIC, basement_field, lattice
from plumbline.algorithms import Well, depth_to_basement

CELL, TOP, HEIGHT = 50.0, 300.0, 80.0
COVER = TOP - HEIGHT
CELLS = np.random.default_rng(2).integers(5, 155, (12, 2))


@pytest.fixture(scope="module")
def tied():
    grid = basement_field(lattice(160, 160, CELL), TOP)

    def tied(depths, cells=CELLS):
        depths = np.broadcast_to(depths, len(cells))
        wells = [Well(*cell, depth, f"W{i}") for i, (cell, depth) in enumerate(zip(cells, depths))]
        return depth_to_basement(grid, CELL, MAGNETIC, height=HEIGHT, wells=wells)

    return tied


def test_the_map_honours_wells_and_its_error_shrinks_near_them(tied):
    depths = COVER + np.random.default_rng(1).normal(0, 10, len(CELLS))
    free, result = tied([], CELLS[:0]), tied(depths)
    np.testing.assert_allclose(result.depth[tuple(CELLS.T)], depths, atol=1)
    assert (result.depth_sd[tuple(CELLS.T)] < 0.1 * free.depth_sd[tuple(CELLS.T)]).all()
    assert np.median(result.depth_sd) < 0.8 * np.median(free.depth_sd)
    assert np.median(np.abs(result.depth - COVER)) < np.median(np.abs(free.depth - COVER))


def test_a_left_out_well_is_predicted_by_a_map_made_without_it(tied):
    without = tied(COVER, CELLS[1:]).depth[tuple(CELLS[0])]
    assert tied(COVER).wells[0].predicted == pytest.approx(without, abs=1)


def test_a_well_that_disagrees_is_named_and_honoured_only_nearby(tied):
    depths = np.where(np.arange(len(CELLS)) == 4, 1200, COVER)
    result, clean = tied(depths), tied(COVER)
    assert [check.well.name for check in result.wells if check.disagrees] == ["W4"]
    assert result.depth[tuple(CELLS[4])] == pytest.approx(1200, rel=0.01)
    assert np.median(np.abs(result.depth - clean.depth)) < 5


def test_wells_that_agree_with_each_other_move_the_whole_map(tied):
    result = tied(3 * COVER)  # as where lavas lie in the cover
    assert not any(check.disagrees for check in result.wells)
    assert np.median(result.depth) == pytest.approx(3 * COVER, rel=0.1)


def test_outcrop_brings_the_basement_to_the_ground(tied):
    result = tied([0, 0, 0], np.array([[80, 80], [80, 82], [82, 80]]))
    assert result.depth[80:83, 80:83].max() < 25
    assert result.depth.min() >= 0


def test_a_well_that_found_cover_overrules_mapped_outcrop_in_its_own_cell():
    grid, bare = basement_field(lattice(64, 64, CELL), TOP), np.zeros((64, 64), bool)
    bare[10:20, 10:20] = True
    wells = [Well(10, 10, 150)]
    result = depth_to_basement(grid, CELL, MAGNETIC, height=HEIGHT, wells=wells, outcrop=bare)
    assert result.depth[10, 10] == pytest.approx(150, abs=3)
    assert not result.depth[11:20, 10:20].any()


def test_two_wells_at_one_spot_are_averaged(tied):
    assert 200 < tied([200, 240], np.array([[50, 50], [50, 50]])).depth[50, 50] < 240


def test_a_thousand_wells_leave_no_seams(tied):
    cells = np.unique(np.random.default_rng(3).integers(0, 160, (1000, 2)), axis=0)
    floor = COVER + 60 * np.sin(np.indices((160, 160)).sum(axis=0) / 25)
    result = tied(floor[tuple(cells.T)], cells)
    assert np.quantile(np.abs(result.depth - floor), 0.99) < 12


def test_wells_off_the_data_or_with_no_depth_are_left_out(tied):
    result = tied([COVER, COVER, -5, np.nan], np.array([[9, 9], [500, 9], [20, 20], [30, 30]]))
    assert [check.well.name for check in result.wells] == ["W0"]
    assert sum("left out" in note for note in result.notes) == 3
