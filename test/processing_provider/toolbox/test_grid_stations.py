"""Scattered stations become a raster that gives true depths and no false sources."""

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import QgsCoordinateTransformContext, QgsProcessingException, QgsRasterLayer

from helpers.maps import cell_centres, cells, points
from helpers.scenes import Site, cylinder
from helpers.support import ORIGIN, SCALE, UTM, Log, layer_of, line, on_map, rows, run, trusted
from plumbline.algorithms import GRAVITY
from plumbline.processing_provider.inputs.lines import Frame, Line
from plumbline.processing_provider.inputs.raster import Raster
from plumbline.processing_provider.inputs.sampling import Sampler

_RANDOM = np.random.default_rng(0)
_LATTICE = (np.arange(-5000, 5001, 400) + 1j * np.arange(-2000, 2001, 400)[:, None]).ravel()
GROUND = _LATTICE + _RANDOM.uniform(-150, 150, (len(_LATTICE), 2)) @ [1, 1j]


def body(ground):
    return cylinder(ground, 900) + 1e-4 * ground.imag


@pytest.fixture
def grid(tmp_path):
    def grid(layer, log=None, **parameters):
        parameters = {"VALUE_FIELD": layer.fields().names()[0], **parameters}
        return run("grid_stations", log, POINTS=layer, OUTPUT=str(tmp_path / "a.tif"), **parameters)

    return grid


def test_the_depth_is_true_and_the_estimators_learn_the_spacing(grid):
    made = grid(points(on_map(GROUND), g=body(GROUND)))
    across = line(on_map([-4800, 4800]))
    [found] = trusted(
        run("ridge_intersection", RASTER=made["OUTPUT"], LINES=layer_of([across]))["OUTPUT"]
    )
    assert (found["shape"], found["depth_sd"] < 120) == ("cylinder", True)
    assert found["depth"] == pytest.approx(900, abs=found["depth_sd"])
    assert made["SPACING"] == pytest.approx(400, rel=0.05)
    raster = Raster(QgsRasterLayer(made["OUTPUT"]))
    sampler = Sampler(Frame(raster.crs, QgsCoordinateTransformContext()), GRAVITY, raster)
    [section] = sampler.sample(Line("a", across)).sections
    assert section.profile.station_spacing == pytest.approx(400, rel=0.05)
    assert section.profile.resolution == pytest.approx(100, rel=0.05)


@pytest.mark.parametrize(("where", "crs"), [((179.99, -60), "EPSG:4326"), ((10, 65), "EPSG:3857")])
def test_cells_are_ground_metres_in_any_crs(grid, where, crs):
    site = Site(*where)
    path = grid(points(site.to(crs, GROUND), crs, g_ugal=1000 * body(GROUND)), CELL_SIZE=200)[
        "OUTPUT"
    ]
    ground = site.ground(crs, cell_centres(path))
    assert np.abs([ground[0, 1] - ground[0, 0], ground[1, 0] - ground[0, 0]]) == pytest.approx(
        200, rel=0.01
    )
    inner = np.abs(ground.imag) < 1700
    np.testing.assert_allclose(cells(path)[inner], body(ground)[inner], atol=0.01)
    file = gdal.Open(path)
    assert file.GetRasterBand(1).GetUnitType() == "mGal"


def test_cells_far_from_any_station_are_blank(grid):
    ground = GROUND[np.abs(GROUND - 2500) > 1700]
    for farthest, (filled, blank) in [(0, (500, 1200)), (300, (295, 305))]:
        path = grid(points(on_map(ground), g=body(ground)), MAX_DISTANCE=farthest)["OUTPUT"]
        away = np.abs((cell_centres(path)[..., None] - ORIGIN) / SCALE - ground).min(axis=2)
        assert np.isfinite(cells(path)[away < filled]).all()
        assert np.isnan(cells(path)[away > blank]).all()
        assert (away > blank).any()


def test_every_doubtful_station_is_named(grid):
    xy, g, log = on_map(np.append(GROUND, GROUND[7])), body(np.append(GROUND, GROUND[7])), Log()
    g[[3, 4, 140]] = np.nan, -99999, g[140] + 3
    xy[5] += 900_000j
    names = [f"S{number}" for number in range(len(xy))]
    made = grid(points(xy, g=g, name=names), log, ID_FIELD="name", OUTPUT_POINTS="memory:")
    said = "\n".join(log.warnings)
    for words in ("or value are left out (2): “S3”, “S4”", "others are left out (1): “S5”"):
        assert words in said
    assert "averaged (1)" in said
    assert "neighbours (1): “S140”" in said
    misfits = {row["station"]: row["misfit"] for row in rows(made["OUTPUT_POINTS"])}
    assert (len(misfits), misfits["S140"]) == (len(xy) - 3, pytest.approx(3, abs=0.1))
    assert np.nanmax(np.abs(cell_centres(made["OUTPUT"]) - ORIGIN)) < 6500


@pytest.mark.parametrize(
    ("ground", "crs", "parameters", "message"),
    [
        (GROUND[:5], UTM, {}, "Only 5 places"),
        (np.zeros(30), UTM, {}, "Only 1 places"),
        (np.arange(50) * (100 + 40j), UTM, {}, "along one line.*Profiles from points"),
        (GROUND, "EPSG:4326", {}, "not on the Earth"),
        (GROUND, UTM, {"CELL_SIZE": 0.01}, "Raise CELL_SIZE"),
        (GROUND, UTM, {"CELL_SIZE": 9000}, "too large"),
        (GROUND, UTM, {"VALUE_FIELD": "x"}, "no field “x”"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(grid, tmp_path, ground, crs, parameters, message):
    with pytest.raises(QgsProcessingException, match=message):
        grid(points(on_map(ground), crs, g=1.0), **parameters)
    assert not (tmp_path / "a.tif").exists()


def flown(norths):
    """Readings 0.4 m apart, on lines that waver by centimetres."""
    places = (np.arange(0, 40, 0.4) + 1j * np.array(norths)[:, None]).ravel()
    places += 0.05j * np.random.default_rng(0).normal(size=len(places))
    return {"POINTS": points(on_map(places), tmi=np.sin(places.real / 9)), "VALUE_FIELD": "tmi"}


def test_the_ground_between_dense_lines_is_filled(tmp_path):
    path = run("grid_stations", **flown(range(0, 50, 10)), OUTPUT=str(tmp_path / "a.tif"))["OUTPUT"]
    assert np.isfinite(cells(path)).all()


def test_wide_gaps_that_stay_blank_get_a_warning(tmp_path):
    log = Log()
    run("grid_stations", log, **flown([0, 2, 4, 6, 60, 62, 64, 66]), OUTPUT=str(tmp_path / "a.tif"))
    assert any("MAX_DISTANCE" in warning for warning in log.warnings)
