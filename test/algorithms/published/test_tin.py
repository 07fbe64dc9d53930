"""Tin et al. (2017): the Farshad–Sailhac scalogram and its depth factors."""

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

from plumbline.algorithms import GRAVITY, Cylinder, Quality, Shape, Sheet, make_profile
from plumbline.algorithms.published import modulus_maxima
from plumbline.algorithms.published.modulus_maxima import depth_factor


def factor_by_convolution(curvature, normalization):
    """The paper's equations 3 and 11 in space, over the source, where only one part is not nil.

    The wavelet is even, so the part that counts is its Hilbert transform on the odd gradient,
    or itself on the gradient's Hilbert transform, which is `curvature`.
    """
    x = np.sinh(np.linspace(0, 9, 4000)) / 20
    wavelet = (4 - 2 * x**2) / (x**2 + 4) ** 2.5 - (1 - 2 * x**2) / (x**2 + 1) ** 2.5
    weights = wavelet * np.gradient(x) * np.where(x == 0, 0.5, 1)

    def lowness(scale):
        return -(scale ** (0.5 - normalization)) * abs(weights @ curvature(scale * x))

    return 1 / minimize_scalar(lowness, bounds=(0.1, 10), method="bounded").x


@pytest.mark.parametrize("normalization", [0, 0.7, 1.5])
@pytest.mark.parametrize(
    ("shape", "vertical_gradient"),
    [
        (Shape.CYLINDER, lambda x: (1 - x**2) / (1 + x**2) ** 2),
        (Shape.SHEET, lambda x: 1 / (1 + x**2)),
    ],
    ids=["cylinder", "sheet"],
)
def test_depth_factors_follow_from_the_wavelet(shape, vertical_gradient, normalization):
    expected = factor_by_convolution(vertical_gradient, normalization)
    assert depth_factor(shape, GRAVITY, normalization) == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize(("normalization", "papers_factor"), [(0, 0.7794), (1.5, 3.9298)])
def test_table_1_depth_is_proportional_to_the_peak_scale(papers, normalization, papers_factor):
    slope, worst = papers.tin_slope(normalization)
    assert worst < 0.002
    assert slope == pytest.approx(depth_factor(Shape.SPHERE, GRAVITY, normalization), rel=0.002)
    assert slope == pytest.approx(papers_factor, rel=0.1)  # docs/theory/ explains the gap


@pytest.mark.parametrize("normalization", [0, 0.8, 1.5])
def test_model_1_is_a_sphere_at_3_km(papers, normalization):
    (source,) = papers.tin_model(1, normalization=normalization)
    assert (source.shape, source.trusted) == (Shape.SPHERE, True)
    assert (source.distance, source.depth) == pytest.approx((15_000, 3000), rel=0.01)


def test_model_2_shows_its_small_cylinder_only_with_normalization(papers):
    (large,) = papers.tin_model(2, normalization=0)
    assert large.distance == pytest.approx(22_000, abs=300)
    assert "the line is too short for this scale" in large.notes

    both = papers.tin_model(2, normalization=1.5)
    assert [s.distance for s in both] == pytest.approx([7000, 22_000], abs=100)
    assert [s.depth for s in both] == pytest.approx([1800, 3200], rel=0.02)
    assert all(s.trusted and s.shape is Shape.CYLINDER for s in both)


def test_a_shape_that_the_anomaly_denies_is_doubted(papers):
    profile = papers.line_over([Sheet(0, 1000, 1e7, 10, 300)], half=50_000)
    (right,), (wrong,) = (modulus_maxima(profile, shape=s) for s in (Shape.SHEET, Shape.SPHERE))
    assert (right.quality, right.depth) == (Quality.GOOD, pytest.approx(1000, rel=0.01))
    assert (wrong.shape, wrong.trusted) == (Shape.SPHERE, False)
    assert "the anomaly is more like a sheet's" in wrong.notes


def test_noise_lowers_the_normalization_and_the_notes_say_so():
    values = Cylinder(10_000, 400, 100, 300).anomaly(25.0 * np.arange(801), GRAVITY)
    values += np.random.default_rng(1).normal(0, 0.02 * values.max(), len(values))
    (source,) = modulus_maxima(make_profile(values, 25, GRAVITY))
    assert source.depth == pytest.approx(400, rel=0.1)
    assert any(note.startswith("normalization lowered") for note in source.notes)
