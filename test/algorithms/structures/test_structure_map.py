"""`map_structures` on bodies whose anomalies have closed forms."""

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from helpers.structures import (
    across,
    anomaly_of,
    compact,
    dip_along,
    noisy,
    places,
    records,
    trusted_traces,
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
    Prism,
    Sheet,
    Sphere,
    map_structures,
    total_field,
)
from plumbline.algorithms.conventions.angles import apparent_inclination, turn
from plumbline.algorithms.structures.coefficients import levels

NORTHERN, SOUTHERN, POLE = total_field(60, 10), total_field(-35, -15), total_field(90, 0)
PLACES = places(120)
DYKE = Sheet(0, 200, 5000, 20, 2, dip=60)


def mapped(bodies, field=NORTHERN, azimuth=70.0, place=PLACES, **options):
    return map_structures(noisy(anomaly_of(bodies, place, field, azimuth)), 50, field, **options)


def assert_within_errors(trace, depth, dip, azimuth):
    assert abs(trace["depth"] - depth) < 2 * trace["depth_sd"] < 0.4 * depth
    assert abs(dip_along(trace, azimuth) - dip) < 2 * trace["dip_sd"] < 40


@pytest.mark.parametrize("field", [NORTHERN, SOUTHERN, POLE, total_field(5, 0), GRAVITY], ids=str)
@pytest.mark.parametrize(("azimuth", "dip"), [(20, 55), (200, 115), (135, 90)])
@pytest.mark.parametrize("shape", ["sheet", "contact"])
def test_one_body_is_one_trace_with_its_depth_index_and_dip(field, azimuth, dip, shape):
    contrast = 1 if field.magnetic else 300
    body = {
        "sheet": Sheet(0, 200, 4000, 20, contrast, dip),
        "contact": Contact(0, 200, 4000, contrast, dip),
    }[shape]
    [trace] = trusted_traces(mapped([body], field, azimuth))
    assert trace["shape"] == shape
    assert trace["si"] == pytest.approx(field.contact_index + (shape == "sheet"), abs=0.3)
    assert abs(turn(trace["strike"] - azimuth - 90, 180)) < 2
    assert trace["length"] > 5500
    assert_within_errors(trace, 200, dip, azimuth)


@pytest.mark.parametrize("cells_deep", [1.5, 3, 9, 25])
def test_any_depth_in_cells(cells_deep):
    depth = 50 * cells_deep
    body, place = Sheet(0, depth, 20 * depth, depth / 10, 1, 120), places(int(18 * cells_deep + 40))
    [trace] = trusted_traces(mapped([body], place=place))
    assert_within_errors(trace, depth, 120, 70)


def test_the_amplitude_is_that_of_the_anomaly():
    values = anomaly_of([DYKE], PLACES, NORTHERN, 70)
    [trace] = trusted_traces(map_structures(noisy(values), 50, NORTHERN))
    assert trace["amplitude"] == pytest.approx(np.ptp(values), rel=0.15)


def test_a_thick_unit_has_two_contacts():
    found = trusted_traces(mapped([Prism(0, 150, 3000, 1600, 1)]))
    assert [trace["shape"] for trace in found] == ["contact"] * 2


@pytest.mark.parametrize("azimuths", [(20, 60), (20, 80), (20, 110), (130, 170)], ids=str)
def test_crossing_dykes_are_two_whole_lines(azimuths):
    values = sum(anomaly_of([DYKE], PLACES, NORTHERN, azimuth) for azimuth in azimuths)
    found = trusted_traces(map_structures(noisy(values), 50, NORTHERN))
    strikes = sorted((azimuth + 90) % 180 for azimuth in azimuths)
    assert sorted(trace["strike"] for trace in found) == pytest.approx(strikes, abs=2)
    assert min(trace["length"] for trace in found) > 5000


def test_a_trace_runs_through_a_weak_stretch_and_a_hole():
    along = across(PLACES, 160)
    values = anomaly_of([DYKE], PLACES, NORTHERN, 70) * (
        1 - 0.8 * np.exp(-(((along - 1200) / 400) ** 2))
    )
    values = np.where(np.abs(PLACES - 1300j * np.exp(0.35j)) < 160, np.nan, noisy(values))
    assert trusted_traces(map_structures(values, 50, NORTHERN))[0]["length"] > 5500


def test_points_are_at_most_a_depth_apart_and_run_with_the_dip_on_their_right():
    points = mapped([DYKE], height=60).points
    own = points["trace_id"] == 1
    steps = 50 * np.diff(points["column"][own] - 1j * points["row"][own])
    assert (np.abs(steps) <= points["depth"][own][1:] + 60).all()
    assert points["distance"][own][1:] == pytest.approx(np.cumsum(np.abs(steps)))
    assert across(steps, 70 - 90).min() > 0


@pytest.mark.parametrize("magnetization", [Direction(20, 60), Direction(-50, 200)])
def test_an_upright_dyke_gives_its_inclination(magnetization):
    field = total_field(60, 10, Assume.VERTICAL)
    [trace] = trusted_traces(mapped([Sheet(0, 200, 5000, 20, 2, 90, magnetization)], field))
    true = apparent_inclination(magnetization, trace["incl_dir"])
    assert abs(turn(trace["incl"] - true, 180)) < 2 * trace["incl_sd"] < 30
    assert abs(turn(trace["incl_dir"] - 10)) <= 90
    assert trace["assumed"] == "dip"
    assert np.isnan(trace["dip"])


def test_an_assumed_inclination_is_not_written():
    [trace] = trusted_traces(mapped([DYKE]))
    assert trace["assumed"] == "incl"
    assert np.isnan([trace["incl"], trace["incl_sd"]]).all()


@pytest.mark.parametrize("field", [NORTHERN, SOUTHERN])
@pytest.mark.parametrize("own", [None, Direction(-45, 120), Direction(15, 270)], ids=str)
def test_a_pod_is_a_point_with_its_true_inclination(field, own):
    values = Sphere(300, 250, 80, 3, aside=-200, magnetization=own).anomaly(PLACES, field)
    found, true = map_structures(noisy(values), 50, field), own or field.main
    [pod] = compact(found)
    assert not trusted_traces(found)
    assert abs(50 * complex(pod["column"] - 59.5, 59.5 - pod["row"]) - (300 - 200j)) < 75
    assert pod["si"] > 2.3
    assert abs(pod["depth"] - 250) < 2 * pod["depth_sd"]
    assert abs(pod["incl"] - true.inclination) < 2 * pod["incl_sd"] < 40
    assert abs(turn(pod["incl_dir"] - true.declination)) < 40
    assert pod["assumed"] is None


@pytest.mark.parametrize(("edge", "trusted"), [(150, False), (900, True)])
def test_a_pod_that_the_edge_of_the_data_cuts_is_not_trusted(edge, trusted):
    values = noisy(Sphere(0, 250, 80, 3).anomaly(PLACES, POLE))
    found = map_structures(np.where(PLACES.real > edge, np.nan, values), 50, POLE)
    [pod] = [point for point in records(found.points) if not point["trace_id"]]
    assert (pod["quality"] != "poor") == trusted
    assert ("near the edge" in (pod["notes"] or "")) != trusted


def test_a_cylinder_has_a_centre_and_no_dip():
    [trace] = trusted_traces(mapped([Cylinder(0, 250, 80, 500)], GRAVITY))
    assert (trace["shape"], trace["depth_ref"]) == ("cylinder", "centre")
    assert abs(trace["depth"] - 250) < 2 * trace["depth_sd"]
    assert np.isnan(trace["dip"])


def test_without_the_main_field_there_are_a_depth_and_an_index():
    values = noisy(anomaly_of([DYKE], PLACES, SOUTHERN, 70))
    [trace] = trusted_traces(map_structures(values, 50, Field(FieldType.MAGNETIC)))
    assert abs(trace["depth"] - 200) < 2 * trace["depth_sd"]
    assert trace["si"] == pytest.approx(1, abs=0.3)
    assert np.isnan([trace["dip"], trace["incl"]]).all()
    assert "main field" in trace["notes"]


@pytest.mark.parametrize(
    ("contrast", "note", "noted"),
    [(-2, "reversed", True), (2, "reversed", False), (16, "0.1 SI", True), (1, "0.1 SI", False)],
)
def test_notes_say_what_speaks_against_induction(contrast, note, noted):
    [trace] = trusted_traces(mapped([Sheet(0, 200, 5000, 150, contrast, 80)]))  # 40 A/m is 1 SI
    assert (note in (trace["notes"] or "")) == noted
    assert trace["quality"] == "fair" or not noted


@pytest.mark.parametrize("field", [NORTHERN, GRAVITY], ids=["magnetic", "gravity"])
@pytest.mark.parametrize("body", [Sheet, Contact])
def test_a_sloping_ground_changes_neither_dip_nor_place(field, body):
    ground = 0.3 * across(PLACES, 70)
    source = Sheet(0, 150, 9000, 20, 100, 70) if body is Sheet else Contact(0, 150, 9000, 100, 70)
    place = places(120)[:, 20:-20]
    ground = ground[:, 20:-20]
    values = noisy(anomaly_of([source], place, field, 70, height=ground + 60))
    found = map_structures(values, 50, field, height=60, ground=ground + 500)
    trace, points = trusted_traces(found)[0], found.points
    own = points["trace_id"] == 1
    offsets = across(50 * (points["column"][own] - 39.5 + 1j * (59.5 - points["row"][own])), 70)
    assert abs(np.median(offsets)) < 30
    assert trace["elevation"] == pytest.approx(350, abs=2 * trace["depth_sd"])
    assert dip_along(trace, 70) == pytest.approx(70, abs=9)


def test_noise_stripes_and_the_edges_of_blanks_are_no_structures():
    rng, place = np.random.default_rng(3), places(161)
    lines = rng.normal(0, 0.3, (41, 161)) + rng.normal(0, 1.5, (41, 1))
    values = CubicSpline(np.arange(0, 161, 4), lines)(np.arange(161)) + 0.01 * place.real
    values[(across(place, 30) > 2500) | (np.abs(place + 1500) < 700)] = np.nan
    found = map_structures(values, 50, NORTHERN)
    assert not trusted_traces(found)
    assert not compact(found)


def test_limits_of_depth_choose_among_the_structures():
    bodies = [Sheet(-1500, 150, 5000, 20, 2), Sheet(1200, 400, 5000, 50, 4)]
    depths = [
        [trace["depth"] for trace in trusted_traces(mapped(bodies, **limit))]
        for limit in ({"max_depth": 250}, {"min_depth": 250})
    ]
    assert depths == [[pytest.approx(150, rel=0.12)], [pytest.approx(400, rel=0.12)]]


@pytest.fixture(scope="module")
def swarm():
    bodies = [Sheet(-1700, 180, 5000, 20, 2, 60), Contact(100, 220, 3000, 0.4, 110)]
    values = anomaly_of([*bodies, Sheet(1900, 260, 5000, 40, 2, 130)], PLACES, NORTHERN, 70)
    return noisy(values, 0.01)


def summary(found):
    traces = sorted(trusted_traces(found), key=lambda trace: trace["si"] + trace["depth"])
    assert len(traces) == 3
    return {
        name: np.array([t[name] for t in traces])
        for name in ("depth", "dip", "dip_dir", "amplitude")
    }


def test_scaling_the_survey_scales_the_answer(swarm):
    one = summary(map_structures(swarm, 50, NORTHERN))
    other = summary(map_structures(1e-3 * swarm + 1e-5 * PLACES.real, 5000, NORTHERN))
    assert other["depth"] == pytest.approx(100 * one["depth"], rel=1e-3)
    assert other["amplitude"] == pytest.approx(1e-3 * one["amplitude"], rel=1e-3)
    assert other["dip"] == pytest.approx(one["dip"], abs=0.1)


def test_the_main_field_may_be_left_in(swarm):
    one, other = (summary(map_structures(swarm + base, 50, NORTHERN)) for base in (0, 50_000))
    assert other["depth"] == pytest.approx(one["depth"], rel=0.01)
    assert other["dip"] == pytest.approx(one["dip"], abs=0.5)


@pytest.mark.parametrize(
    ("moved", "azimuth_of"),
    [(np.fliplr, lambda a: -a), (np.rot90, lambda a: a - 90), (lambda v: v[3:, 5:], lambda a: a)],
    ids=["mirrored", "turned", "shifted"],
)
def test_moving_the_survey_moves_the_answer(swarm, moved, azimuth_of):
    one = summary(map_structures(swarm, 50, NORTHERN))
    other = summary(map_structures(moved(swarm), 50, total_field(60, azimuth_of(10))))
    assert other["depth"] == pytest.approx(one["depth"], rel=0.03)
    assert other["dip"] == pytest.approx(one["dip"], abs=2.5)
    assert np.abs(turn(other["dip_dir"] - azimuth_of(one["dip_dir"]))).max() < 2


def test_small_tiles_break_no_trace_and_keep_it_within_its_errors(swarm, monkeypatch):
    whole = map_structures(swarm, 50, NORTHERN)
    monkeypatch.setattr(levels, "_TILE", 40)
    monkeypatch.setattr(levels, "_HELD_CELLS", 1000)
    tiled = map_structures(swarm, 50, NORTHERN)
    found = sorted(trusted_traces(tiled), key=lambda trace: trace["depth_sd"])
    assert len(found) == len(trusted_traces(whole))
    assert min(trace["length"] for trace in found) > 0.95 * whole.traces["length"][2]
    for trace, depth, dip in zip(found, (180, 220, 260), (60, 110, 130)):
        assert abs(trace["depth"] - depth) < 2 * trace["depth_sd"]
        assert abs(dip_along(trace, 70) - dip) < 2 * trace["dip_sd"]


def test_the_input_is_not_changed(swarm):
    values = np.where(np.abs(PLACES) < 300, np.nan, swarm)
    before = values.copy()
    assert records(map_structures(values, 50, NORTHERN).traces)
    np.testing.assert_array_equal(values, before)


@pytest.mark.parametrize(
    ("values", "options", "message"),
    [
        (np.arange(50.0), {}, "Give a grid"),
        (np.eye(12), {}, "too small"),
        (np.ones((40, 40)), {}, "one value throughout"),
        (np.full((40, 40), np.nan), {}, "cells that have data"),
        (np.eye(40), {"height": -1}, "height of 0 or more"),
        (np.eye(40), {"ground": np.eye(30)}, "another shape"),
        (np.eye(40), {"min_depth": 9, "max_depth": 5}, "Swap them"),
    ],
)
def test_refusals(values, options, message):
    with pytest.raises(PlumblineError, match=message):
        map_structures(values, 50, GRAVITY, **options)
