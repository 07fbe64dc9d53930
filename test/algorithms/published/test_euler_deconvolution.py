"""Conventional Euler deconvolution: right with the right index, and doubted with a wrong one."""

import pytest

from plumbline.algorithms import GRAVITY, Contact, Cylinder, LineError, Sheet, Sphere, total_field
from plumbline.algorithms.published import euler_deconvolution

BODIES = [
    Contact(0, 1000, 1e7, 1, 70),
    Sheet(0, 1000, 1e7, 10, 1, 120),
    Cylinder(0, 1000, 100, 1),
    Sphere(0, 1000, 100, 1),
]


@pytest.mark.parametrize("window", [0, 3000])
@pytest.mark.parametrize("above_contact", range(4))
@pytest.mark.parametrize("field", [GRAVITY, total_field(55, 10)], ids=["gravity", "magnetic"])
def test_each_shape_is_one_cluster_at_its_depth(papers, field, above_contact, window):
    profile = papers.line_over([BODIES[above_contact]], field, step=100.0)
    index = field.contact_index + above_contact
    (source,) = euler_deconvolution(profile, structural_index=index, window=window)
    assert source.trusted
    assert (source.distance, source.depth) == pytest.approx((0, 1000), abs=30)


@pytest.mark.parametrize(("index", "too_deep"), [(-1, False), (1, True)])
def test_a_wrong_index_is_named(papers, index, too_deep):
    profile = papers.line_over([BODIES[1]], step=100.0)
    source = papers.nearest(euler_deconvolution(profile, structural_index=index))
    assert (source.depth > 1000, source.trusted) == (too_deep, False)
    assert "the anomaly suggests index 0.0" in source.notes


@pytest.mark.parametrize("window", [200, 150_000])
def test_a_window_that_does_not_fit_the_line_is_refused(papers, window):
    with pytest.raises(LineError, match=r"from 600 m .* to 100,000 m"):
        euler_deconvolution(papers.line_over([BODIES[2]], step=100.0), window=window)
