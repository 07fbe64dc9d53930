"""Sources that lie along one body become one trace, and no others do."""

import numpy as np
import pytest

from plumbline.algorithms.mapping.linking import link_sources
from plumbline.algorithms.mapping.source_table import make_table
from plumbline.algorithms.mapping.traces import summarise
from plumbline.algorithms.profile import heading

NORTH = np.arange(20) * 200j
LINES = np.arange(20).astype(str)


def chains(table, max_gap=None):
    return sorted(sorted(chain.tolist()) for chain in link_sources(table, max_gap)[0])


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("strike_known", [True, False])
def test_a_noisy_swarm_with_missing_sources(seed, strike_known):
    random = np.random.default_rng(seed)
    strike = random.uniform(-50, 50)
    dyke, line = np.divmod(random.permutation(240), 30)
    seen = ~np.isin(line, [3 + seed, 20, 21]) | (dyke % 2 == 0)
    dyke, line = dyke[seen], line[seen]
    east = 900 * dyke + 200 * line * np.tan(np.radians(strike)) + random.normal(0, 8, len(dyke))
    table = make_table(
        east + 200j * line,
        depth=(150 + 3 * line) * random.normal(1, 0.04, len(dyke)),
        strike=strike + random.normal(0, 3, len(dyke)) if strike_known else np.nan,
        line_id=line.astype(str),
    )
    assert chains(table) == sorted(np.flatnonzero(dyke == n).tolist() for n in range(8))


def test_close_dykes_are_followed_along_their_strike_and_not_to_the_nearest_source():
    dyke, line = np.divmod(np.arange(60), 20)
    table = make_table(300 * dyke + (400 + 400j) * line, depth=60, strike=45, line_id=LINES[line])
    assert chains(table) == [list(range(first, first + 20)) for first in (0, 20, 40)]


def test_crossing_dykes_stay_apart():
    along = np.arange(-10, 10) * 200.0 + 70
    place = np.append(along * heading(10), along * heading(70))
    table = make_table(place, depth=150, strike=np.repeat([10, 70], 20))
    assert chains(table) == [list(range(20)), list(range(20, 40))]


def test_a_ring_dyke_is_one_trace():
    angles = np.arange(0, 360, 9)
    table = make_table(2000 * np.exp(1j * np.radians(angles)), depth=100, strike=-angles % 180)
    [chain] = link_sources(table)[0]
    assert np.abs(np.diff(table.place[chain])) == pytest.approx([313.84] * 39, abs=0.01)


@pytest.mark.parametrize(
    "change",
    [
        {"depth": [100, 220]},
        {"shape": ["sheet", "contact"]},
        {"si": [1, 2]},
        {"depth_ref": ["top", "centre"]},
        {"method": ["one", "other"]},
    ],
    ids=lambda change: next(iter(change)),
)
def test_a_trace_ends_where_its_sources_stop_agreeing(change):
    columns = {"depth": 100, "strike": 0, **{k: np.repeat(v, 10) for k, v in change.items()}}
    assert chains(make_table(NORTH, **columns)) == [list(range(10)), list(range(10, 20))]


@pytest.mark.parametrize(
    "columns",
    [{"strike": 60}, {"shape": "sphere"}, {"shape": "pipe"}, {"line_id": "the same"}],
    ids=str,
)
def test_what_is_never_joined(columns):
    assert chains(make_table(NORTH, depth=100, **columns)) == []


@pytest.mark.parametrize("seed", range(5))
def test_sparse_unrelated_sources_are_not_strung_together(seed):
    random = np.random.default_rng(seed)
    line = random.integers(50, size=150)
    place = random.uniform(0, 10_000, 150) + 200j * line
    table = make_table(
        place, depth=100, strike=random.uniform(0, 180, 150), line_id=line.astype(str)
    )
    found, gap = link_sources(table)
    assert gap < 3.5 * 200
    assert max(map(len, found), default=0) < 3


@pytest.mark.parametrize("seed", range(5))
def test_among_dense_sources_with_a_common_grain_only_the_true_body_is_traced(seed):
    random = np.random.default_rng(seed)
    line = np.append(np.arange(40), random.integers(40, size=600))
    east = np.append(random.normal(15_000, 15, 40), random.uniform(0, 30_000, 600))
    strike = np.append(random.normal(0, 2, 40), random.normal(0, 15, 600))
    table = make_table(
        east + 600j * line, depth=60, depth_sd=35, strike=strike, line_id=line.astype(str)
    )
    found = [chain for chain in link_sources(table)[0] if len(chain) > 2]
    assert sum((chain < 40).sum() for chain in found) >= 32
    assert sum((chain >= 40).all() for chain in found) <= 3


def test_basement_with_no_strike_is_joined_only_if_no_raster_showed_any():
    place, strike = np.append(NORTH, NORTH + 900), np.repeat([0, np.nan], 20)
    columns = {"depth": 100, "body": "basement", "line_id": np.tile(LINES, 2)}
    assert chains(make_table(place, strike=strike, **columns)) == [list(range(20))]
    assert len(chains(make_table(place, **columns))) == 2


def test_shapes_that_agree_within_their_errors_are_joined_and_noted():
    shapes = {"shape": ["sheet", "sheet", "contact"] * 4, "si": [1, 1, 0] * 4, "si_sd": 0.4}
    table = make_table(NORTH[:12], depth=100, strike=0, **shapes)
    assert chains(table) == [list(range(12))]
    assert (summarise(table).shape, summarise(table).notes) == (
        "sheet",
        "its sources differ in shape",
    )


def test_the_longest_gap():
    table = make_table(np.delete(NORTH, range(8, 13)), depth=100, strike=0)
    assert [len(chains(table, gap)) for gap in (None, 199, 1199, 1201)] == [2, 0, 2, 1]


def test_sources_at_or_above_the_ground_and_twice_over():
    table = make_table(np.repeat(NORTH, 2), depth=np.tile([0, -2], 20), strike=0)
    assert [len(chain) for chain in chains(table)] == [20, 20]


def test_angles_are_averaged_through_the_vertical():
    trace = summarise(
        make_table(
            NORTH[:5],
            depth=[100, 104, 98, 130, 101],
            dip=[80, 86, 88, 85, 70],
            dip_dir=[90, 90, 270, 270, 270],
            incl=[-88, -86, 89, 87, 80],
            incl_dir=90,
        )
    )
    assert (trace.depth, trace.depth_min, trace.depth_max) == (101, 98, 130)
    assert (trace.dip, trace.dip_dir % 360) == pytest.approx((88, 270))
    assert (trace.incl, trace.incl_dir % 360) == pytest.approx((89, 90))
    assert np.isnan([trace.si, trace.depth_sd]).all()


@pytest.mark.parametrize("way", [1, -1])
def test_a_trace_says_the_same_from_either_end(way):
    table = make_table(NORTH[::way], depth=100, dip=60, dip_dir=90, incl=-40, incl_dir=270)
    trace = summarise(table)
    found = trace.strike % 180, trace.dip, trace.dip_dir % 360, trace.incl, trace.incl_dir % 360
    assert found == pytest.approx((0, 60, 90, -40, 270))
