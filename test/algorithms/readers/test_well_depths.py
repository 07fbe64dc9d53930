"""Drilled depths come out in metres, whatever their unit, decimal mark and blanks."""

import numpy as np
import pytest

from plumbline.algorithms.readers.well_depths import read_depths


def usable(cells, name="depth", alias=""):
    depths = read_depths(cells, name, alias)
    return depths.metres[~np.any(list(depths.flaws.values()), axis=0)].tolist()


@pytest.mark.parametrize(
    ("names", "factor"),
    [
        (["depth_ft", "Depth (feet)", "DEPTHFT", "DepthToBedrockFt", "top_ft_bgs", "ft"], 0.3048),
        (["depth_km", "Basement [km]"], 1000),
        (["depth", "depth_m", "DRIFT", "shaft", "basement_mbgl"], 1),
    ],
)
def test_the_unit_of_the_field(names, factor):
    for name in names:
        assert usable([2.0, "0"], name) == usable([2.0, 0.0], "d", name) == [2 * factor, 0], name


@pytest.mark.parametrize(
    ("cells", "metres"),
    [
        (["600,5", "1.200", "dry", ""], [600.5, 1200]),
        (["600.5", "1,200", "1 300"], [600.5, 1200, 1300]),
        (["600", "1,200"], [600]),
        (["100 ft", "100'", "30,5 m"], [30.48, 30.48, 30.5]),
        ([300.0, 9999.0, 0.0, -9999.0, 9999.0, 999.0, np.nan], [300, 0]),
        ([950.0, 999.0, 1400.0], [950, 999, 1400]),
        ([], []),
    ],
)
def test_numbers_and_blanks(cells, metres):
    assert usable(cells) == pytest.approx(metres)


def test_a_blank_in_feet_is_still_a_blank():
    assert usable([1000.0, 9999.0], "depth_ft") == [304.8]


def test_a_name_that_speaks_of_sea_level_gets_a_warning():
    for name in ("bedrock_elev", "BRELEV", "top_RL", "basement_mAHD", "TVDSS", "z_masl"):
        assert read_depths([1.0], name).warnings, name
    for name in ("depth", "thickness", "basement"):
        assert not read_depths([1.0], name).warnings, name
