"""The grid filters against closed forms and Harmonica."""

import numpy as np
import pytest

from helpers.point_sources import dipole, misfit, point_mass, point_mass_gradient
from plumbline.algorithms import GRAVITY, Filter, PlumblineError, filter_grid, total_field
from plumbline.algorithms.errors import Cancelled
from plumbline.algorithms.filtering import fourier
from plumbline.algorithms.runtime.cancelling import cancellable

CELL, DEPTH = 50.0, 300.0
PLACES = CELL * (np.arange(-80, 81) - 1j * np.arange(-70, 71)[:, None])
SLOPE = 2e-4 - 1e-4j
REGIONAL = 58_000 + (SLOPE.conjugate() * PLACES).real
LINEAR = (Filter.REDUCTION_TO_POLE, Filter.VERTICAL_DERIVATIVE, Filter.UPWARD_CONTINUATION)


def filtered_and_exact(kind, source=0j, blank=False):
    """Of a source at that place, on a regional plane."""
    place, regional = PLACES - source, np.where(blank, np.nan, REGIONAL)
    if kind is Filter.REDUCTION_TO_POLE:
        values = dipole(place, DEPTH, -35, 20) + regional
        return filter_grid(values, CELL, total_field(-35, 20), kind) - REGIONAL, dipole(
            place, DEPTH
        )
    found = filter_grid(point_mass(place, DEPTH) + regional, CELL, GRAVITY, kind, distance=200)
    if kind is Filter.UPWARD_CONTINUATION:
        return found - REGIONAL, point_mass(place, DEPTH + 200)
    down, along = point_mass_gradient(place, DEPTH)
    return found, {
        Filter.VERTICAL_DERIVATIVE: down,
        Filter.TILT: np.degrees(np.arctan2(down, np.abs(along + SLOPE))),
        Filter.TOTAL_GRADIENT: np.hypot(down, np.abs(along + SLOPE)),
    }[kind]


@pytest.mark.parametrize("kind", Filter)
def test_each_filter_gives_its_closed_form(kind):
    assert misfit(*filtered_and_exact(kind)) < 0.005


@pytest.mark.parametrize("kind", LINEAR)
def test_a_source_two_depths_from_a_corner_keeps_its_shape(kind):
    assert misfit(*filtered_and_exact(kind, 3400 + 2900j)) < 0.04


@pytest.mark.parametrize("kind", LINEAR)
def test_blanks_are_kept_and_do_not_ring(kind):
    blank = (np.abs(PLACES - 500) < 200) | (PLACES.real + PLACES.imag < -1200)
    blank |= np.random.default_rng(0).random(PLACES.shape) < 0.02
    found, exact = filtered_and_exact(kind, blank=blank)
    assert (np.isnan(found) == blank).all()
    assert misfit(found, exact) < 0.01


def test_oblong_cells_on_a_turned_grid():
    places = (PLACES.real + 1.4j * PLACES.imag) * np.exp(-1j * np.radians(30))
    values, field = dipole(places, DEPTH, 40, -10), total_field(40, -10)
    found = filter_grid(values, (70, 50), field, Filter.REDUCTION_TO_POLE, azimuth=30)
    assert misfit(found, dipole(places, DEPTH)) < 0.005


@pytest.mark.parametrize("inclination", [0, 5, -10])
def test_reduction_is_stable_at_the_equator(inclination):
    noise = np.random.default_rng(0).normal(0, 0.5, PLACES.shape)
    values = dipole(PLACES, DEPTH, inclination, 0) + noise
    found = filter_grid(values, CELL, total_field(inclination, 0), Filter.REDUCTION_TO_POLE)
    assert abs(PLACES.flat[found.argmax()]) <= CELL
    assert misfit(found, dipole(PLACES, DEPTH)) < 0.2


@pytest.fixture
def small_tiles(monkeypatch):
    monkeypatch.setattr(fourier, "_WHOLE", 3000)
    monkeypatch.setattr(fourier, "_TILE", 80)  # they meet over the source


@pytest.mark.usefixtures("small_tiles")
@pytest.mark.parametrize("kind", [*LINEAR, Filter.TOTAL_GRADIENT])
def test_tiles_have_no_seams(kind):
    blank = (np.abs(PLACES - 600j) < 200) | (PLACES.real > 3000)
    found, exact = filtered_and_exact(kind, blank=blank)
    assert (np.isnan(found) == blank).all()
    assert misfit(found, exact) < 0.01
    across_seam = np.diff(found - exact)[:, 79]
    assert np.nanmax(np.abs(across_seam)) < 0.002 * exact.max()


@pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::FutureWarning")
@pytest.mark.parametrize("kind", Filter)
def test_harmonica_agrees(kind):
    harmonica = pytest.importorskip("harmonica", reason="Harmonica is installed on Debian 12 only")
    xarray = pytest.importorskip("xarray")
    values = dipole(PLACES - 400, 500, -53, 7) - 0.7 * dipole(PLACES + 500 + 600j, 450, -53, 7)
    axes = {"northing": PLACES[::-1, 0].imag, "easting": PLACES[0].real}
    grid = xarray.DataArray(values[::-1], axes, list(axes))
    theirs = {  # its vertical axis points up, and its tilt is in radians
        Filter.REDUCTION_TO_POLE: lambda: harmonica.reduction_to_pole(grid, -53, 7),
        Filter.VERTICAL_DERIVATIVE: lambda: -harmonica.derivative_upward(grid),
        Filter.TILT: lambda: -np.degrees(harmonica.tilt_angle(grid)),
        Filter.TOTAL_GRADIENT: lambda: harmonica.total_gradient_amplitude(grid),
        Filter.UPWARD_CONTINUATION: lambda: harmonica.upward_continuation(grid, 200),
    }[kind]().values[::-1]
    ours = filter_grid(values, CELL, total_field(-53, 7), kind, distance=200)
    near = np.abs(PLACES) < 1200  # it does not pad, and its differences are of second order
    assert misfit(ours[near], theirs[near]) < (0.01 if kind in LINEAR else 0.03)


def test_the_input_is_not_changed_and_a_level_grid_has_no_tilt():
    values = np.full((8, 9), 12.3)
    values[2, 3] = np.inf
    before = values.copy()
    assert np.nanmax(np.abs(filter_grid(values, CELL, GRAVITY, Filter.TILT))) == 0
    assert (values == before).all()


def test_it_can_be_cancelled():
    with cancellable(lambda: True), pytest.raises(Cancelled):
        filter_grid(REGIONAL, CELL, GRAVITY, Filter.TILT)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"values": np.ones(50)}, "1 axes"),
        ({"values": np.ones((3, 50))}, "too few"),
        ({"values": np.full((9, 9), np.nan)}, "No cell of the grid has data"),
        ({"cell": 0}, "positive cell"),
        ({"cell": (1, 2, 3)}, "positive cell"),
        ({"kind": 7}, "no filter"),
        ({"kind": Filter.REDUCTION_TO_POLE}, "Gravity cannot"),
        ({"kind": Filter.UPWARD_CONTINUATION, "distance": -5}, "above 0"),
    ],
)
def test_bad_input_is_explained(changes, message):
    given = {"values": REGIONAL, "cell": CELL, "field": GRAVITY, "kind": Filter.TILT}
    with pytest.raises(PlumblineError, match=message):
        filter_grid(**given | changes)
