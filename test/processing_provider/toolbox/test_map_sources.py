"""From a raster alone to sources, traces and a depth surface."""

import numpy as np
import pytest
from pyproj import Geod
from qgis.core import QgsGeometry, QgsProcessingException, QgsRectangle, QgsVectorLayer
from scipy import ndimage

from helpers.dyke_swarm import Swarm, basement, on_ground
from helpers.maps import cell_centres, cells, path_of
from helpers.support import Log, grid_of, layer_of, on_map, rows, run, trusted, write_grid
from plumbline.algorithms import GRAVITY, Cylinder, Sphere
from plumbline.algorithms.profile import heading

GEOD = Geod(ellps="WGS84")


def ridge(place, strike=35.0):
    """A horizontal cylinder through the origin, 200 m down."""
    noise = np.random.default_rng(0).normal(0, 0.001, place.shape)
    return Cylinder(0, 200, 80, 500).anomaly((place / heading(strike)).imag, GRAVITY) + noise


def places(found):
    return on_ground([complex(row["x"], row["y"]) for row in found])


def box(low, high):
    corners = on_map([low, complex(high.real, low.imag), high, complex(low.real, high.imag), low])
    return "Polygon(({}))".format(", ".join(f"{c.real} {c.imag}" for c in corners))


@pytest.fixture
def raster(tmp_path):
    return grid_of(tmp_path / "ridge.tif", ridge, 2500, 2000, 50)


def test_a_dyke_swarm_gives_a_trace_for_each_dyke_and_the_basement(tmp_path):
    swarm = Swarm(seed=1)
    _, traces, surface = swarm.run_chain(tmp_path)

    followed = []
    for trace in rows(traces):
        path = on_ground(path_of(trace))
        dyke, away = swarm.nearest_dyke(path)
        assert len(set(dyke)) == 1
        assert away.max() < 60
        assert trace["shape"] == "sheet"
        assert trace["depth"] == pytest.approx(np.median(basement(path)), rel=0.05)
        assert trace["strike"] == pytest.approx(swarm.strikes[dyke[0]], abs=2)
        followed.append(dyke[0])
    assert set(followed) == set(range(12))
    assert len(followed) <= 14

    place = on_ground(cell_centres(surface))
    error = np.abs(cells(surface) - basement(place))
    assert np.nanmedian(error / basement(place)) < 0.05
    assert np.isfinite(error[(np.abs(place.real) < 6000) & (np.abs(place.imag) < 1200)]).all()
    assert (error < 2 * cells(surface, 2))[np.isfinite(error)].mean() > 0.9


@pytest.mark.parametrize(
    ("name", "crs", "corners", "settings"),
    [
        (
            "osborne/osborne_tfa_50m.tif",
            "EPSG:32754",
            (450_000, 7_576_000, 454_000, 7_580_000),
            {"FIELD_TYPE": 1, "HEIGHT": 80, "SPACING": 600},
        ),
        (
            "bushveld/bushveld_bouguer_2km.tif",
            "EPSG:32735",
            (770_000, 7_150_000, 800_000, 7_230_000),
            {"SPACING": 8000},
        ),
    ],
    ids=["Osborne", "Bushveld"],
)
def test_real_traces_follow_the_anomalies(real_data, tmp_path, name, crs, corners, settings):
    raster = str(real_data / name)
    area = layer_of([QgsGeometry.fromRect(QgsRectangle(*corners))], crs)
    sources = run("map_sources", RASTER=raster, AREA=area, DIRECTIONS=2, **settings)["OUTPUT"]
    path = path_of(rows(run("link_sources", INPUT=sources)["OUTPUT"])[0])

    # Once the regional is gone, the field changes across a true trace and hardly along it.
    field, centres = np.nan_to_num(cells(raster)), cell_centres(raster)
    south, east = np.gradient(field - ndimage.gaussian_filter(field, 6))
    away, along = np.abs(centres[..., None] - path), np.gradient(path)
    near = away.min(axis=-1) < 4 * abs(centres[0, 1] - centres[0, 0])
    slopes = (east - 1j * south)[near] / (along / np.abs(along))[away.argmin(axis=-1)[near]]
    assert np.sum(slopes.real**2) < 0.5 * np.sum(slopes.imag**2)
    surface = run("depth_surface", INPUT=sources, OUTPUT=str(tmp_path / "depth.tif"))["OUTPUT"]
    depths = [row["depth"] for row in trusted(sources)]
    assert min(depths) < np.nanmedian(cells(surface)) < max(depths)


def test_each_sphere_is_reported_once_over_its_centre(tmp_path):
    centres, depths = np.array([-1510 + 430j, 1390 - 520j]), [250, 350]

    def anomaly(place):
        bodies = [Sphere(c.real, d, 150, 900, aside=c.imag) for c, d in zip(centres, depths)]
        noise = np.random.default_rng(0).normal(0, 0.002, place.shape)
        return sum(body.anomaly(place, GRAVITY) for body in bodies) + noise

    result = run("map_sources", RASTER=grid_of(tmp_path / "a.tif", anomaly, 3500, 2500, 50))
    found = sorted(trusted(result["OUTPUT"]), key=lambda row: row["x"])
    assert [row["shape"] for row in found] == ["sphere"] * 2
    assert np.abs(places(found) - centres).max() < 25
    assert [row["depth"] for row in found] == pytest.approx(depths, rel=0.05)


def test_noise_alone_gives_nothing_to_trust(tmp_path):
    noise, log = np.random.default_rng(0).normal, Log()
    raster = grid_of(tmp_path / "a.tif", lambda place: noise(size=place.shape), 2000, 2000, 50)
    assert not trusted(run("map_sources", log, RASTER=raster)["OUTPUT"])
    assert "No source can be trusted" in log.warnings[-1]


@pytest.mark.parametrize("west", [19.95, 179.95, 300.0], ids=["plain", "antimeridian", "0 to 360"])
def test_a_raster_in_degrees(tmp_path, west):
    longitude, latitude = np.meshgrid(west + np.arange(101) / 1000, 60.02 - np.arange(81) / 2000)
    ones = np.ones(longitude.shape)
    azimuth, _, distance = GEOD.inv((west + 0.05) * ones, 60 * ones, longitude, latitude)
    values = ridge(distance * 1j * np.exp(-1j * np.radians(azimuth)))
    geotransform = (west - 0.0005, 0.001, 0, 60.02025, 0, -0.0005)
    raster = write_grid(tmp_path / "a.tif", values, geotransform, "EPSG:4326")
    sources = run("map_sources", RASTER=raster, SPACING=600)["OUTPUT"]
    assert all(west < row["x"] < west + 0.1 for row in rows(sources))
    [trace] = rows(run("link_sources", INPUT=sources)["OUTPUT"])
    assert (trace["depth"], trace["strike"]) == pytest.approx((200, 35), rel=0.03)
    stride = 600 / np.sin(np.radians(150 - 35))  # the lines along 150° cross it best
    assert trace["length"] / (trace["sources"] - 1) == pytest.approx(stride, rel=0.01)


def test_areas_mapped_apart_add_up_to_the_whole(raster):
    def mapped(*area):
        polygons = layer_of(area, kind="Polygon") if area else None
        found = trusted(run("map_sources", RASTER=raster, SPACING=500, AREA=polygons)["OUTPUT"])
        return places(found)

    south, north = mapped(box(-9000 - 9000j, 9000 + 100j)), mapped(box(-9000 + 100j, 9000 + 9000j))
    assert south.imag.max() < 100 < north.imag.min()
    assert np.sort(np.append(south, north)) == pytest.approx(np.sort(mapped()), abs=10)


def test_the_lines_used_give_the_same_sources_again(raster, tmp_path):
    files = {name: str(tmp_path / f"{name} é.gpkg") for name in ("OUTPUT", "OUTPUT_LINES")}
    run("map_sources", RASTER=raster, SPACING=900, HEIGHT=50, **files)
    again = run(
        "locate_sources", RASTER=raster, LINES=files["OUTPUT_LINES"], ID_FIELD="line_id", HEIGHT=50
    )
    depths = {row["line_id"]: row["depth"] for row in trusted(again["OUTPUT"])}
    found = trusted(files["OUTPUT"])
    assert 3 <= len(found) < len(depths)
    for row in found:
        assert row["depth"] == pytest.approx(depths[row["line_id"]])
        assert (row["depth"], row["method"]) == (pytest.approx(150, abs=8), "map_sources")
    assert QgsVectorLayer(files["OUTPUT"]).renderer().type() == "RuleRenderer"


def test_the_other_styles_come_with_the_layer(raster):
    layer = run("map_sources", RASTER=raster, SPACING=3000)["OUTPUT"]
    manager = layer.styleManager()
    assert sorted(manager.styles()) == ["Depth", "Inclination", "Structural index"]
    assert manager.currentStyle() == "Depth"


def test_cancelling_stops_at_the_next_line(raster):
    log, steps = Log(), []
    log.progressChanged.connect(lambda done: (steps.append(done), log.cancel()))
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        run("map_sources", log, RASTER=raster)
    assert len(steps) == 1


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"SPACING": 0.001}, "limit is one cell"),
        ({"STEP": 0.001}, "limit is 20,000,000"),
        ({"SPACING": 1e300}, "SPACING"),
        ({"AREA": [box(9000 + 0j, 9500 + 500j)]}, "does not overlap"),
        ({"AREA": []}, "no polygons"),
    ],
)
def test_refusals(raster, parameters, message):
    if "AREA" in parameters:
        parameters = {"AREA": layer_of(parameters["AREA"], kind="Polygon")}
    with pytest.raises(QgsProcessingException, match=message):
        run("map_sources", RASTER=raster, **parameters)


def test_a_raster_of_the_globe_needs_an_area(tmp_path):
    longitude = np.arange(720) / 2 - 179.75
    across = (longitude - 30) * 111_319 * np.cos(np.radians(89.75 - np.arange(360) / 2))[:, None]
    values = Cylinder(0, 250_000, 50_000, 100).anomaly(across, GRAVITY)
    raster = write_grid(tmp_path / "a.tif", values, (-180, 0.5, 0, 90, 0, -0.5), "EPSG:4326")
    with pytest.raises(QgsProcessingException, match="give an AREA"):
        run("map_sources", RASTER=raster)
    area = layer_of(["Polygon((27 -3, 33 -3, 33 3, 27 3, 27 -3))"], "EPSG:4326", "Polygon")
    found = trusted(run("map_sources", RASTER=raster, AREA=area)["OUTPUT"])
    assert np.median([row["depth"] for row in found]) == pytest.approx(250_000, rel=0.05)
    assert [row["x"] for row in found] == pytest.approx([30] * len(found), abs=0.1)
