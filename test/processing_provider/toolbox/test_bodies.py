"""Whole bodies through the toolbox: their fields, their outlines, and DENSITY."""

import numpy as np
import pytest
from qgis.core import QgsFeature, QgsProcessingException, QgsVectorLayer, QgsWkbTypes

from helpers.cover import basement_field, graben
from helpers.dyke_swarm import on_ground
from helpers.support import UTM, grid_of, layer_of, line, on_map, run, trusted

LIGHTER = "lighter than its host"


@pytest.fixture(scope="module")
def basin(tmp_path_factory):
    def anomaly(place):
        return graben(place.real)[1] + np.random.default_rng(1).normal(0, 0.05, place.shape)

    folder = tmp_path_factory.mktemp("basin")
    return {
        "RASTER": grid_of(folder / "a.tif", anomaly, 30_000, 12_000, 250),
        "DEM": grid_of(folder / "dem.tif", lambda place: 400 + 0 * place.real, 30_000, 12_000, 250),
        "LINES": layer_of([line(on_map([-15_000, 17_000]))]),
    }


@pytest.mark.parametrize("output", ["memory:", "bodies.gpkg"])
def test_a_basin_has_its_fields_and_an_upright_outline(basin, tmp_path, output):
    output = output if ":" in output else str(tmp_path / output)
    result = run("locate_sources", DENSITY=350, OUTPUT_BODIES=output, **basin)
    (source,), (body,) = trusted(result["OUTPUT"]), trusted(result["OUTPUT_BODIES"])
    assert (source["body"], source["depth_ref"], source["suscept"]) == ("basin", "top", None)
    assert source["top"] == pytest.approx(source["depth"]) == pytest.approx(0, abs=100)
    found = source["bottom"], source["width"], source["density"]
    assert found == pytest.approx((1500, 14_000, -350), rel=0.08)

    assert body["bottom"] == source["bottom"]
    assert QgsWkbTypes.hasZ(body["geometry"].wkbType())
    corners = list(body["geometry"].vertices())
    places = on_ground([complex(corner.x(), corner.y()) for corner in corners])
    assert (places.real.min(), places.real.max()) == pytest.approx((-6000, 8000), abs=600)
    assert np.abs(places.imag).max() < 5
    elevations = [corner.z() for corner in corners]
    assert min(elevations) == pytest.approx(400 - source["bottom"])
    assert max(elevations) == pytest.approx(400 - source["top"])


def test_outlines_are_written_only_when_asked_for(basin):
    assert run("locate_sources", **basin)["OUTPUT_BODIES"] is None


@pytest.mark.parametrize("algorithm", ["locate_sources", "map_sources", "section_report"])
def test_a_density_in_the_wrong_unit_is_refused(basin, tmp_path, algorithm):
    given = basin | {"OUTPUT": str(tmp_path / "a.png")} if algorithm == "section_report" else basin
    with pytest.raises(QgsProcessingException, match=r"0\.3 g/cm³ is 300"):
        run(algorithm, DENSITY=0.35, **given)


def test_magnetic_tops_lie_at_the_basement_below_the_ground(tmp_path):
    raster = grid_of(tmp_path / "a.tif", lambda place: basement_field(place, 260), 6000, 4000, 50)
    lines = layer_of([line(on_map([-4500 + 300j, 4500 - 900j]))])
    found = trusted(
        run("locate_sources", RASTER=raster, LINES=lines, FIELD_TYPE=1, HEIGHT=60)["OUTPUT"]
    )
    tops = [row for row in found if row["depth_ref"] == "top"]
    assert len(tops) >= 4
    assert np.median([row["top"] for row in tops]) == pytest.approx(200, abs=50)
    assert np.mean([abs(row["top"] - 200) < 2 * row["top_sd"] for row in tops]) > 0.7
    assert all(row["top"] == pytest.approx(row["depth"]) for row in tops)


def test_a_stored_pick_of_the_basement_still_draws(basin, tmp_path):
    fields = "line_id:string distance:double depth:double body:string quality:string notes:string"
    sources = QgsVectorLayer(
        f"Point?crs={UTM}&field=" + "&field=".join(fields.split()), "", "memory"
    )
    for row in ([5000, 300, "basement", "fair", None], [9000, 400, "dyke", "good", LIGHTER]):
        feature = QgsFeature(sources.fields())
        feature.setAttributes(["1", *row])
        sources.dataProvider().addFeature(feature)
    run("section_report", SOURCES=sources, OUTPUT=str(tmp_path / "a.svg"), **basin)
    page = (tmp_path / "a.svg").read_text("utf-8")
    assert "basement, top 300 m" in page
    assert ">Lighter<" in page
