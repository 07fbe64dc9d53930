"""The geology that the magnetic method is fitted to has the right field."""

import numpy as np
import pytest
from scipy import fft

from plumbline.algorithms import Prism, total_field
from plumbline.algorithms.basement.weights import load_weights, path_of
from plumbline.algorithms.regression.weights import as_text
from simulation import terrane
from simulation.fields import SIZE, X
from simulation.rocks import Setting
from simulation.survey import Flown


def test_a_dipping_dyke_matches_its_closed_form():
    top, width, bottom = 9.0, 12, 69.0
    setting = Setting(np.random.default_rng(1), top, np.full(X.shape, top, "f4"), 0.0, 0 * X)

    def dyke(depth):
        return (width / 2 + 0.5 - np.abs(X - 250 - 0.2 * (depth - top))).clip(0, 1)

    field = 200 * np.pi * fft.irfft2(terrane._spectrum(setting, dyke, bottom - top, 1))[0]
    body = Prism(250, top, bottom, width, 1, np.degrees(np.arctan(5)))
    x = np.arange(SIZE)
    exact = sum(body.anomaly(x + SIZE * repeat, total_field(90, 0)) for repeat in range(-20, 21))
    assert np.abs(field - exact).max() < 0.03 * exact.max()  # its deep sheets are 30% apart


def test_a_seed_gives_the_same_survey():
    def surveyed():
        rng = np.random.default_rng(4)
        flown = Flown(rng, terrane.make_terrane(rng, "mosaic"))
        return flown.grid(), flown.traverse()

    for one, other in zip(surveyed(), surveyed()):
        np.testing.assert_array_equal(one.values, other.values)
        assert one.values.shape == one.basement.shape


@pytest.mark.parametrize("form", ["grid", "traverse"])
def test_the_fitted_numbers_are_as_the_tool_writes_them(form):
    assert as_text(load_weights(form), "tools/fit-basement") == path_of(form).read_text("ascii")
