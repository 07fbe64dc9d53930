"""An outline shows no more than its source's numbers."""

from dataclasses import replace

import numpy as np
import pytest

from plumbline.algorithms.models.outline import known_outline, outline_of
from plumbline.algorithms.source import Angles, Shape, Source

SHEET = Source(0, 200, shape=Shape.SHEET, body="dyke", width=60)


def test_a_measured_dip_leans_the_body():
    outline = np.array(outline_of(replace(SHEET, angles=Angles(45, 90, 3), bottom=700), 1.0))
    assert outline == pytest.approx([-30, 470 - 500j, 530 - 500j, 30])


@pytest.mark.parametrize("angles", [Angles(), Angles(90, 90, assumed="dip")])
@pytest.mark.parametrize("shape", [Shape.SHEET, Shape.PIPE])
def test_with_no_measured_dip_it_is_the_top_alone_and_leans_neither_way(angles, shape):
    outline = np.array(outline_of(replace(SHEET, angles=angles, shape=shape, bottom=700)))
    assert np.abs(outline) == pytest.approx(30)
    assert outline == pytest.approx(-outline[::-1].conj())


@pytest.mark.parametrize(("side", "ends"), [(1, (0, 200)), (-1, (-200, 0)), (0, (-10, 10))])
def test_a_contact_with_no_dip_keeps_its_side(side, ends):
    outline = np.array(outline_of(Source(0, 200, shape=Shape.CONTACT), side=side))
    assert (outline.real.min(), outline.real.max()) == pytest.approx(ends)


def test_a_stored_upright_outline_with_no_dip_is_cut_to_its_top():
    stored = replace(SHEET, outline=(-30, -30 - 800j, 30 - 800j, 30))
    assert known_outline(stored) == pytest.approx(np.array(outline_of(SHEET)))


def test_a_source_stands_on_its_own_body():
    pluton = Source(0, 200, shape=Shape.CONTACT, body="pluton", width=2000, bottom=1200)
    beside = np.array([300, -1000 - 1j, 1000 - 1j, 800])
    assert set(outline_of(pluton, corners=beside)) == {0, -1000 - 1000j, 1000 - 1000j, 800}
