"""The main job on published surveys, from the command line."""

import pytest

from helpers.scenes import place_of
from helpers.support import layer_of, line, run, run_tool, saved, trusted

IRONSTONE = [454_400 + 7_555_200j, 457_800 + 7_558_600j]
LIMBS = {
    "west": [460_000 + 7_215_000j, 610_000 + 7_215_000j],
    "east": [700_000 + 7_220_000j, 860_000 + 7_220_000j],
}


def both_ways(tmp_path, ends, crs, **parameters):
    """The trusted sources under a line, and under the same line reversed, in the same order."""
    lines = layer_of([line(ends), line(ends[::-1])], crs, names=["ahead", "back"])
    lines, output = saved(lines, tmp_path / "lines.gpkg"), tmp_path / "sources.gpkg"
    status, printed = run_tool(
        "locate_sources", LINES=lines, ID_FIELD="name", OUTPUT=output, **parameters
    )
    assert status == 0, printed
    ahead, back = (
        [row for row in trusted(output) if row["line_id"] == way] for way in ("ahead", "back")
    )
    return ahead, back[::-1]


def assert_alike(ahead, back):
    assert [row["shape"] for row in ahead] == [row["shape"] for row in back]
    for one, other in zip(ahead, back):
        assert abs(place_of(one) - place_of(other)) < 0.02 * one["depth"]
        assert other["depth"] == pytest.approx(one["depth"], rel=0.02)
        for angle in ("dip", "dip_dir", "incl", "incl_dir"):
            assert other[angle] == pytest.approx(one[angle], abs=1)


def test_osborne_has_a_trusted_source_at_the_ironstone(tmp_path, real_data):
    raster = real_data / "osborne" / "osborne_tfa_50m.tif"
    flown = {"FIELD_TYPE": 1, "HEIGHT": 80, "INCLINATION": -53.4, "DECLINATION": 6.7}
    ahead, back = both_ways(tmp_path, IRONSTONE, "EPSG:32754", RASTER=raster, **flown)
    ore = [row for row in ahead if abs(row["distance"] - 2100) < 250]
    assert len(ore) == 1
    assert abs(ore[0]["depth"] - 30) < 10 + 2 * ore[0]["depth_sd"]  # drilling found 25 to 40 m
    assert ore[0]["depth_sd"] < 60
    assert_alike(ahead, back)


@pytest.mark.parametrize("limb", LIMBS)
def test_bushveld_has_trusted_sources_at_each_limb(tmp_path, real_data, limb):
    raster = real_data / "bushveld" / "bushveld_bouguer_2km.tif"
    ahead, back = both_ways(tmp_path, LIMBS[limb], "EPSG:32735", RASTER=raster)
    assert ahead
    assert all(0 < row["depth"] < 40_000 for row in ahead)  # within the crust
    assert_alike(ahead, back)


def test_a_round_anomaly_at_mt_milligan_has_no_dip_on_either_of_two_lines(real_data):
    ends = [[395_450 + 1j * north, 401_450 + 1j * north] for north in (6_104_515, 6_104_315)]
    flown = {"FIELD_TYPE": 1, "HEIGHT": 120, "INCLINATION": 74.9, "DECLINATION": 24.5}
    raster = str(real_data / "mt_milligan" / "mt_milligan_tf_100m.tif")
    lines = layer_of(list(map(line, ends)), "EPSG:26710")
    sources = trusted(run("locate_sources", RASTER=raster, LINES=lines, **flown)["OUTPUT"])
    one, other = [row for row in sources if abs(row["distance"] - 3000) < 500]
    assert (one["dip"], other["dip"]) == (None, None)
    assert "round on the map" in one["notes"]
    assert abs(one["depth"] - other["depth"]) < 2 * min(one["depth_sd"], other["depth_sd"])
