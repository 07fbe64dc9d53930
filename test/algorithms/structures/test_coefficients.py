"""The grid's transform against closed forms, and the simulator's truth against the transform."""

import numpy as np
import pytest

from helpers.structures import across, anomaly_of, places
from plumbline.algorithms import GRAVITY, Cylinder, Sheet, total_field
from plumbline.algorithms.field import GRAVITY_CONSTANT
from plumbline.algorithms.regression.weights import as_text
from plumbline.algorithms.structures.chains import Chains
from plumbline.algorithms.structures.coefficients.crests import SEARCHED, crests_and_peaks
from plumbline.algorithms.structures.coefficients.features import CREST, PEAK, STATION
from plumbline.algorithms.structures.coefficients.levels import Pyramid
from plumbline.algorithms.structures.coefficients.transform import DILATIONS, Setting
from plumbline.algorithms.structures.networks import SHEET, fitted, path_of
from simulation.district import make_district, survey_district
from simulation.truth import structures_at

PLACES = places(200, cell=1.0)


def tile_of(values, setting, level):
    return next(Pyramid.of_array(values, setting).tiles(levels=[level]))


@pytest.mark.parametrize("level", [-1, 0, 1])
@pytest.mark.parametrize("number", range(3))
def test_the_coefficients_of_a_cylinder(level, number):
    values = anomaly_of([Cylinder(0, 12, 2, 300)], PLACES, GRAVITY, 60)
    tile = tile_of(values, Setting(gravity=True), level)
    cells = 99.5 * (1 + 1j) + np.linspace(-15, 15, 21)
    up, horizontal = tile.coefficients.planes[number].at(tile.from_grid(cells).astype(np.complex64))
    # The third derivative of 2Gρ S i / w, where each one upward is −i times one along the line.
    a = DILATIONS[number] * tile.cell
    w = across(cells.real - 99.5 + 0j, 60) + 1j * (12 + a)
    true = a**2 * tile.cell * 6 * 2 * GRAVITY_CONSTANT * 300 * 4 * np.pi / w**4
    along = (horizontal * np.exp(1j * np.radians(30))).real
    # The wider dilations are kept on every second node, and are interpolated between them.
    assert np.abs(up - 1j * along - true).max() < 0.1 * np.abs(true).max()


def test_the_reduction_makes_a_dyke_look_as_at_the_pole():
    dyke, found = Sheet(0, 5, 500, 0.5, 1, 60), []
    for field in (total_field(90, 0), total_field(-50, 25)):
        east, north, up = field.main.vector
        values = anomaly_of([dyke], PLACES, field, 40)
        tile = tile_of(values, Setting(level=complex(east, -north), down=-up), 0)
        found.append(tile.coefficients.planes[SEARCHED].up[70:150, 70:150])
    assert np.abs(found[1] - found[0]).max() < 0.03 * np.abs(found[0]).max()


@pytest.mark.parametrize("pattern", [CREST, STATION, PEAK], ids=["crest", "station", "peak"])
def test_a_half_turn_is_both_mirrors(pattern):
    rng = np.random.default_rng(0)
    values = rng.normal(size=(60, 60))
    values[20:25, 20:30] = np.nan
    tile = tile_of(values, Setting(level=0.6j, down=0.8), 0)
    place, turn = rng.uniform(20, 60, (9, 2)) @ [1, 1j], np.exp(1j * rng.uniform(0, 6, 9))
    one, other = (
        pattern.describe(tile, place, side * turn, np.full(9, 4.0))[0] for side in (1, -1)
    )
    for mirror in pattern.mirrors[: 2 - pattern.folded]:
        one = mirror.of(one)
    assert one == pytest.approx(other, abs=1e-3)


def test_the_simulated_truth_has_the_size_and_the_phase_of_the_simulated_field():
    shares, turns = [], []
    for seed in range(5):
        rng = np.random.default_rng([7, seed])
        district = make_district(rng, gravity=False, kind="dykes")
        survey = survey_district(rng, district)
        pyramid = Pyramid.of_array(survey.values, survey.setting)
        level = int(
            pyramid.level_of(np.hypot(district.depth, survey.resolution) / abs(survey.step))
        )
        tile = next(pyramid.tiles(levels=[level]))
        place, facing = crests_and_peaks(tile.coefficients)[0]
        truth = structures_at(
            district, survey, tile.to_grid(place), facing, np.full(len(place), level)
        )
        over = (place + truth["offset"] / tile.cell * facing).astype(np.complex64)
        up, horizontal = tile.coefficients.planes[SEARCHED].at(over)
        seen = up - 1j * (horizontal / facing).real
        strong = (truth["kind"] == SHEET) & (
            truth["modulus"][:, 0] >= np.quantile(truth["modulus"][:, 0], 0.9)
        )
        shares += list(truth["modulus"][:, 0][strong] / np.abs(seen[strong]))
        # Straight above a sheet that dips at δ, the coefficient's phase is δ − 90°.
        turn = 1j * seen * truth["polarity"] / np.exp(1j * truth["angle"])
        turns.append(np.median(np.abs(np.angle(turn[strong], deg=True))))
    assert np.median(shares) == pytest.approx(1, abs=0.3)
    assert np.median(turns) < 20  # of the districts: in some the background is the stronger


@pytest.mark.parametrize("network", ["crest", "station", "peak"])
def test_the_weights_are_as_the_command_writes_them(network):
    assert as_text(fitted(network), "tools/fit-structures") == path_of(network).read_text("ascii")


def test_nothing_passes_from_one_chain_to_the_next():
    chains, values = Chains([3, 1, 2]), np.array([1.0, 5.0, np.nan, 7.0, 2.0, 4.0])
    assert chains.medians(values) == pytest.approx([3, 7, 3])
    assert chains.means(np.nan_to_num(values), 2)[3] == pytest.approx(7 / 2)
    assert chains.distances(np.abs(chains.steps(np.arange(6.0)))) == pytest.approx(
        [0, 1, 2, 0, 0, 1]
    )
