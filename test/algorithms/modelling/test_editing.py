"""Changes by hand, and talwani2d's files."""

from dataclasses import replace

import numpy as np
import pytest

from helpers.sections import FIELD, X, curve_of, profile_of, slab, star
from plumbline.algorithms import GRAVITY, Body, PlumblineError
from plumbline.algorithms.modelling import editing
from plumbline.algorithms.modelling.checks import shape_fault
from plumbline.algorithms.modelling.measures import is_tabular, measures_of
from plumbline.algorithms.modelling.observations import observations_of
from plumbline.algorithms.modelling.polygons import overlap, signed_area
from plumbline.algorithms.readers.formats.talwani import read_talwani, talwani_text

LEVEL = observations_of([profile_of(0 * X, GRAVITY)])
WEST, EAST = (Body(name, slab(x, 100, 400, 500), 200) for name, x in (("W", 1000), ("E", 1400)))


def area(body):
    return abs(signed_area(body.points))


def test_a_shared_corner_moves_in_both_unless_it_is_parted_or_locked():
    to = np.array([1250 - 50j])
    west, east = editing.moved((WEST, EAST), 0, [1], to)
    assert west.corners[1] == east.corners[0] == to[0]
    assert editing.moved((WEST, EAST), 0, [1], to, alone=True)[1] is EAST
    locked = replace(EAST, fixed=frozenset({1}))
    assert editing.moved((WEST, locked), 0, [1], to) == (WEST, locked)


def test_a_corner_comes_and_goes_on_both_sides_of_a_shared_edge_and_locks_keep_their_corners():
    before = (replace(WEST, fixed=frozenset({3, "density"})), EAST)
    west, east = after = editing.with_corners(before, np.array([1200 - 300j]))
    assert west.corners[2] == east.corners[4] == 1200 - 300j
    assert west.fixed == {4, "density"}
    assert editing.without_corner(after, 0, 2) == before
    with pytest.raises(PlumblineError, match="three corners"):
        editing.without_corner((Body("t", WEST.corners[:3]),), 0, 0)


@pytest.mark.parametrize("seed", range(20))
def test_the_parts_of_a_split_body_have_its_anomaly(seed):
    rng = np.random.default_rng(seed)
    whole = Body("Sill 1", star(rng, 3000 - 900j, 700, 9), 300, 0.02)
    along = (
        (whole.corners[0] - (3000 - 900j)) if seed % 4 == 0 else 300 * np.exp(6.3j * rng.uniform())
    )
    parts = editing.split((whole,), 3000 - 900j - along, 3000 - 900j + along)
    assert [part.name for part in parts] == ["Sill 1", "Sill 2"]
    assert sum(map(area, parts)) == pytest.approx(area(whole))
    assert not overlap(*(part.points for part in parts))
    assert curve_of(parts, FIELD) == pytest.approx(curve_of([whole], FIELD), abs=1e-6)


def test_a_cut_beside_the_bodies_is_refused():
    with pytest.raises(PlumblineError, match="crosses no body"):
        editing.split((WEST,), 2000 - 300j, 3000 - 300j)


@pytest.mark.parametrize(
    ("name", "value"), [("top", 30), ("bottom", 900), ("dip", 130), ("width", 77)]
)
@pytest.mark.parametrize("strike", [None, 120])
def test_typing_one_measure_leaves_the_others(name, value, strike):
    body = Body("a", slab(3000, 100, 400, 500, 60), 200, strike=strike)
    shrink = np.cos(np.radians(40 * bool(strike)))
    dip = np.degrees(np.arctan(np.tan(np.radians(60)) / shrink))
    wanted = {"top": 100, "bottom": 600, "dip": dip, "width": 400 * shrink, name: value}
    (changed,) = editing.with_measure((body,), 0, name, value, LEVEL)
    assert measures_of(changed, LEVEL) == pytest.approx(wanted)
    with pytest.raises(PlumblineError, match="locked"):
        editing.with_measure((replace(body, fixed=frozenset({"shape"})),), 0, name, value, LEVEL)


def test_a_flat_sill_has_a_dip_and_a_basin_has_none():
    assert is_tabular(Body("sill", slab(3000, 100, 2000, 200, 10)))
    assert not is_tabular(Body("basin", (0, 3000, 2200 - 400j, 900 - 400j)))


@pytest.mark.parametrize("dip", [90, 40, 140])
def test_trimming_leaves_what_lies_below_the_ground(dip):
    ground = np.interp(X, (2800, 3000, 3200), (0, -80, 0))
    site = observations_of([profile_of(0 * X, GRAVITY, sensor=ground, ground=ground)])
    body = editing.trimmed(Body("a", slab(3000, -200, 1200, 700, dip), 200), site)
    assert not shape_fault(body)
    assert area(body) == pytest.approx(1200 * 500 - 400 * 80 / 2, rel=1e-3)
    assert site.depths(body.points).min() > -0.01


def test_a_model_file_comes_back_whole(tmp_path):
    odd = Body('Å "b"\n> 9 suscept=1', slab(0, -20, 50, 90), None, 0.02, 1.5, -30, 200, 45, 900)
    bodies = [
        replace(WEST, density=4, fixed=frozenset({"density", 2})),
        replace(EAST, density=0),
        odd,
    ]
    (tmp_path / "model.txt").write_text(talwani_text(bodies))
    for back, body in zip(read_talwani(tmp_path / "model.txt"), bodies):
        assert back.points == pytest.approx(body.points, abs=1e-4)
        assert replace(back, corners=body.corners) == body


@pytest.mark.parametrize(
    "text",
    [
        "> 300\n0 100\n1500.5 100\n1500.5 400\n",
        "# made by hand\r\n>0.3 -Lore\r\n0\t100\r\n1500.5\t100\r\n1500.5\t400\r\n0\t100\r\n",
        "\ufeffMy model\nx,z\n> 300,\n0,100\n\n1500.5,100\n1500.5, 400 # deepest",
        "> 0,3;\n0;100\n1500,5;100\n1500,5;4e2\n>\n",
    ],
)
def test_a_model_file_is_read_as_people_save_it(text, tmp_path):
    (tmp_path / "model.txt").write_bytes(text.encode())
    (body,) = read_talwani(tmp_path / "model.txt")
    assert (body.density, body.corners) == (300, (-100j, 1500.5 - 100j, 1500.5 - 400j))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "holds no body"),
        ("0 100\n> 300\n", "Row 1 .* before any body"),
        ("> 300\n0 100\n5 abc\n", "Row 3 .*“abc” is not a number"),
        ("> 300\n0 100 7\n", "Row 2 .* two numbers"),
        ("> 300\n1,500 100\n", "decimals or thousands"),
        ("> 300\n" + "1 2\n" * 5000, "the limit is"),
    ],
)
def test_a_bad_model_file_is_refused_with_its_row(text, words, tmp_path):
    (tmp_path / "model.txt").write_text(text)
    with pytest.raises(PlumblineError, match=words):
        read_talwani(tmp_path / "model.txt")
