"""The wavelet transform and its maxima lines against closed forms."""

import math

import numpy as np
import pytest

from plumbline.algorithms import (
    GRAVITY,
    LineError,
    PlumblineError,
    Wavelet,
    find_ridges,
    make_profile,
    wavelet_transform,
)
from plumbline.algorithms.wavelets.noise import white_noise

X = np.arange(-40_000, 40_001) * 0.1
SOURCE, AMPLITUDE = 0.33 - 1j, 2 * np.exp(0.7j)
DILATIONS = np.array([0.3, 1.0, 3.0])
MIDDLE = np.abs(X) < 15


def field(index, x=X):
    w = x - SOURCE
    return (AMPLITUDE * {-1: w * np.log(w), 0: np.log(w)}.get(index, w**-index)).real


def closed_form(index, order):
    """`a^γ F^(γ)`, with the derivative of a power carried on to any real order."""
    w = X[MIDDLE] + 1j * DILATIONS[:, None] - SOURCE
    first = {-1: 1, 0: -1}.get(index) or 1 / math.gamma(index)
    factor = first * math.gamma(index + order) * np.exp(1j * np.pi * order)
    return AMPLITUDE * factor * DILATIONS[:, None] ** order * w ** -(index + order)


def profile_of(values, start=X[0]):
    return make_profile(values, 0.1, GRAVITY, start=start)


@pytest.mark.parametrize(
    ("index", "order"),
    [(-1, 2), (-1, 3), (0, 1), (0, 1.5), (0, 2), (1, 0.5), (1, 1), (1, 2.7), (2, 1), (2, 4)],
)
def test_coefficients_match_the_closed_form(index, order):
    found = wavelet_transform(profile_of(field(index)), order, dilations=DILATIONS).coefficients
    expected = closed_form(index, order)
    errors = np.abs(found[:, MIDDLE] - expected).max(1) / np.abs(expected).max(1)
    assert errors.max() < 1e-3


def test_the_real_wavelets_are_the_horizontal_and_upward_derivatives():
    expected, profile = closed_form(2, 1), profile_of(field(2))
    horizontal = wavelet_transform(profile, 1, Wavelet.HORIZONTAL, DILATIONS).coefficients
    vertical = wavelet_transform(profile, 1, Wavelet.VERTICAL, DILATIONS).coefficients
    assert horizontal[:, MIDDLE] == pytest.approx(expected.real, abs=1e-5)
    assert vertical[:, MIDDLE] == pytest.approx((1j * expected).real, abs=1e-5)


@pytest.mark.parametrize("order", [1, 2, 3.5])
def test_white_noise_gives_the_predicted_coefficients(order):
    profile = profile_of(np.random.default_rng(1).normal(0, 3, len(X)))
    transform = wavelet_transform(profile, order, dilations=np.array([0.5, 1.0]))
    measured = np.sqrt(np.mean(np.abs(transform.coefficients) ** 2, axis=1))
    assert white_noise(profile) == pytest.approx(3, rel=0.02)
    assert transform.noise == pytest.approx(measured, rel=0.04)


def test_rounding_counts_as_noise():
    staircase = np.round(20 * np.sin(X[:3000] / 200))
    assert white_noise(profile_of(staircase)) == pytest.approx(12**-0.5)


@pytest.mark.parametrize("index", [-1, 0, 1, 2])
def test_a_source_under_a_regional_makes_one_ridge_straight_above_it(index):
    x = X[np.abs(X) < 40]
    noise = np.random.default_rng(2).normal(0, 1e-4, len(x))
    ridges = find_ridges(
        wavelet_transform(profile_of(field(index, x) + 50 + 3 * x + noise, x[0]), 3)
    )
    long = [ridge for ridge in ridges if ridge.contrast > 5]
    assert len(long) == 1
    near = (long[0].dilations > 0.4) & (long[0].dilations < 1.5)
    assert long[0].x[near] == pytest.approx(SOURCE.real, abs=0.01)  # a tenth of a sample


def test_a_plane_and_pure_noise_make_no_ridge():
    noise = np.random.default_rng(3).normal(0, 1, 2000)
    for values in (np.zeros(2000), 5 + np.arange(2000.0), noise):
        assert find_ridges(wavelet_transform(profile_of(values))) == []


def test_bad_input_is_named():
    with pytest.raises(PlumblineError, match="order is 0"):
        wavelet_transform(profile_of(X[:100]), 0)
    with pytest.raises(LineError, match="missing values"):
        profile_of(np.r_[X[:100], np.nan])
    with pytest.raises(LineError, match="at least 16"):
        profile_of(X[:10])
