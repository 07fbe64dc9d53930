"""A body's anomaly, against closed forms, Harmonica and GMT."""

import shutil
from dataclasses import replace

import numpy as np
import pytest

from helpers.sections import FIELD, INTENSITY, X, curve_of, slab, star, talwani2d
from plumbline.algorithms import GRAVITY, Body, Direction, Polygon
from plumbline.algorithms.readers.formats.talwani import talwani_text

TERRAIN = 300 + 120 * np.sin(X / 700)
ROCK = {"density": 320, "suscept": 0.04, "remanence": 1.5, "rem_incl": -35, "rem_decl": 140}
SLAB_RATE = 2 * np.pi * 6.6743e-6  # mGal for each metre and kg/m³


@pytest.mark.parametrize("strike", [None, 125, 20])
@pytest.mark.parametrize("length", [300, 2500, None])
def test_harmonica_agrees_under_terrain_with_remanence_strike_and_length(strike, length):
    harmonica = pytest.importorskip("harmonica", reason="Harmonica is installed on Debian 12 only")
    body = Body("a", slab(3000, -100, 700, 900), strike=strike, strike_len=length, **ROCK)
    # Harmonica's prisms lie along its axes, so its north is turned to the strike.
    turned = 160 if strike is None else strike
    line, sensor = np.radians(70 - turned), TERRAIN + 60
    stations = ((X - 3000) * np.sin(line), (X - 3000) * np.cos(line), sensor)
    half, far = 350 * abs(np.sin(line)), (length or 2e7) / 2
    prism = [-half, half, -far, far, -800, 100]
    main = np.array(Direction(62, 12 - turned).vector)
    moment = 0.04 * INTENSITY / (400 * np.pi) * main + 1.5 * np.array(
        Direction(-35, 140 - turned).vector
    )
    gravity = harmonica.prism_gravity(stations, prism, 320, "g_z", parallel=False)
    magnetic = harmonica.prism_magnetic(
        stations, prism, tuple(moment[:, None]), "b", parallel=False
    )
    for field, theirs in ((GRAVITY, gravity), (FIELD, main @ np.array(magnetic))):
        ours = curve_of([body], field, sensor=sensor, ground=TERRAIN)
        assert ours == pytest.approx(theirs, abs=1e-4 * np.ptp(theirs))


@pytest.mark.skipif(not shutil.which("gmt"), reason="GMT is not installed")
@pytest.mark.parametrize("seed", range(3))
def test_talwani2d_reads_our_file_and_agrees(seed, tmp_path):
    rng = np.random.default_rng(seed)
    rocks = zip((1200, 3000, 4800), (-250.0, 400.0, 7.0))  # GMT takes a bare 7 for g/cm³
    bodies = [Body(f'> "{x}"', star(rng, x - 800j, 700, 9), rho, 0.01) for x, rho in rocks]
    (tmp_path / "model.txt").write_text(talwani_text(bodies))
    np.savetxt(tmp_path / "track.txt", np.column_stack([X, -TERRAIN]))
    theirs = talwani2d(tmp_path / "model.txt", tmp_path / "track.txt")
    ours = curve_of(bodies, GRAVITY, sensor=TERRAIN, ground=TERRAIN)
    assert ours == pytest.approx(theirs, abs=2e-4 * np.ptp(theirs))


@pytest.mark.parametrize("field", [GRAVITY, FIELD], ids=["gravity", "magnetic"])
@pytest.mark.parametrize("seed", range(5))
def test_any_polygon_has_the_field_of_its_corners_whichever_way_round(field, seed):
    corners = star(np.random.default_rng(seed), 3000 - 900j, 800, 11)
    contrast = 0.04 * INTENSITY / (400 * np.pi) if field.magnetic else 320
    wanted = Polygon([(c.real, -c.imag) for c in corners], contrast).anomaly(X, field, 70)
    for ring, length in ((corners, None), (corners[::-1], None), (corners[::-1], 1e8)):
        ours = curve_of([Body("a", ring, 320, 0.04, strike_len=length)], field)
        assert ours == pytest.approx(wanted, abs=1e-4 * np.ptp(wanted))


@pytest.mark.parametrize("length", [None, 1e8])
def test_a_station_on_an_edge_has_a_slabs_gravity_and_one_on_its_corner_half(length):
    body = Body("a", (2000, 2e6, 2e6 - 1j, 2000 - 1j), 1000, 0.01, strike_len=length)
    gravity = dict(zip(X, curve_of([body], GRAVITY)))
    assert gravity[2000] == pytest.approx(500 * SLAB_RATE, rel=0.01)
    assert gravity[5000] == pytest.approx(1000 * SLAB_RATE, rel=0.001)
    magnetic = curve_of([body], FIELD)
    assert np.isfinite(magnetic).all()
    assert magnetic[X > 2100] == pytest.approx(
        curve_of([body], FIELD, sensor=0.05)[X > 2100], abs=0.01
    )


@pytest.mark.parametrize("field", [GRAVITY, FIELD], ids=["gravity", "magnetic"])
def test_the_halves_of_a_short_body_add_up_to_it(field):
    a, b, c, d = slab(3000, 100, 900, 700, 55)
    whole = Body("a", (a, b, c, d), strike_len=800, **ROCK)
    halves = [replace(whole, corners=corners) for corners in ((a, b, c), (a, d, c))]
    assert curve_of(halves, field) == pytest.approx(curve_of([whole], field), abs=1e-8)
