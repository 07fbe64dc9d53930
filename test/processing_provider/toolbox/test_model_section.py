"""`model_section` in the toolbox, and its models in a report."""

import re

import numpy as np
import pytest
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsFeature,
    QgsGeometry,
    QgsLineString,
    QgsPolygon,
    QgsProcessingException,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt import sip

from helpers.sections import slab
from helpers.support import UTM, Log, grid_of, layer_of, line, on_map, rows, run, saved, write_grid
from plumbline.algorithms import GRAVITY, Prism, total_field

# Distances run from 4,000 m west of the origin, where the body's top is.
TRUE = {"x": 0, "top": 200, "bottom": 1000, "width": 600, "dip": 65}
CORNERS = np.array(slab(4000, 200, 600, 800, 65))
MAGNETIC = {
    "FIELD_TYPE": 1,
    "HEIGHT": 50,
    "INCLINATION": 60,
    "DECLINATION": 20,
    "INTENSITY": 50_000,
}
FIELDS = ("line_id", "name", "fixed", "density", "suscept")


@pytest.fixture(scope="module")
def rasters(tmp_path_factory):
    folder, moment = tmp_path_factory.mktemp("model"), 0.03 * 50_000 / (400 * np.pi)
    curves = {
        "gravity": lambda x: Prism(contrast=300, **TRUE).anomaly(x, GRAVITY) + 5 + x / 4000,
        "magnetic": lambda x: Prism(contrast=moment, **TRUE).anomaly(
            x, total_field(60, 20), 90, 50
        ),
    }
    return {
        name: grid_of(folder / f"{name}.tif", lambda p, own=own: own(p.real), cell=50.0)
        for name, own in curves.items()
    }


def lines(count=1):
    return {"LINES": layer_of([line(on_map([-4000, 4000]))] * count), "ID_FIELD": "name"}


def upright(corners, north=0.0):
    ring, polygon = np.append(corners, corners[0]), QgsPolygon()
    xy = on_map(ring.real - 4000 + 1j * north)
    polygon.setExteriorRing(QgsLineString(xy.real.tolist(), xy.imag.tolist(), ring.imag.tolist()))
    return QgsGeometry(polygon)


def bodies(*each):
    """Of (geometry, fields). Its numbers are text, as in a CSV file."""
    fields = "".join(f"&field={name}:string" for name in FIELDS)
    layer = QgsVectorLayer(f"PolygonZ?crs={UTM}{fields}", "bodies", "memory")
    for shape, given in each:
        feature = QgsFeature(layer.fields())
        feature.setGeometry(shape)
        feature.setAttributes([{"line_id": "L0", **given}.get(name) for name in FIELDS])
        assert layer.dataProvider().addFeature(feature)
    return layer


def column(layer, name):
    return np.array([row[name] for row in rows(layer)])


def test_the_true_body_leaves_only_the_regional_and_gets_no_errors_without_a_fit(rasters):
    given = bodies((upright(CORNERS), {"name": "ore", "density": "300"}))
    made = run(
        "model_section",
        RASTER=rasters["gravity"],
        BODIES=given,
        FIT=False,
        OUTPUT_PROFILE="memory:",
        **lines(),
    )
    profile, (body,) = made["OUTPUT_PROFILE"], rows(made["OUTPUT"])
    assert column(profile, "regional") == pytest.approx(
        4 + column(profile, "distance") / 4000, abs=1e-3
    )
    assert column(profile, "residual") == pytest.approx(0, abs=1e-3)
    names = ("top", "bottom", "width", "dip")
    assert [body[name] for name in names] == pytest.approx([TRUE[name] for name in names], abs=0.01)
    assert body["dip_dir"] == pytest.approx(90, abs=0.1)
    assert not any(value for name, value in body.items() if name.endswith("_sd"))
    assert all(len(field.name()) <= 10 and field.alias() for field in made["OUTPUT"].fields())


def test_a_sketch_is_fitted_to_both_kinds_of_data_around_its_locked_corner(rasters):
    sketch = np.array([CORNERS[0], *slab(4000, 260, 400, 500)[1:]])
    given = bodies((upright(sketch), {"density": "200", "suscept": "0,02", "fixed": "1"}))
    data = {"RASTER": rasters["magnetic"], "GRAVITY_RASTER": rasters["gravity"], **MAGNETIC}
    made = run("model_section", BODIES=given, OUTPUT_PROFILE="memory:", **data, **lines())
    (body,) = rows(made["OUTPUT"])
    for name, true in (("density", 300), ("suscept", 0.03), ("bottom", 1000), ("dip", 65)):
        assert body[name] == pytest.approx(true, rel=0.05), name
        assert body[name] == pytest.approx(true, abs=2 * body[f"{name}_sd"]), name
    assert body["fixed"] == "1"
    assert next(made["OUTPUT"].getFeatures()).geometry().vertexAt(0).z() == -200
    assert column(made["OUTPUT_PROFILE"], "grav_residual") == pytest.approx(0, abs=0.02)
    assert next(given.getFeatures())["density"] == "200"


@pytest.mark.parametrize("crs", [UTM, "EPSG:4326", "EPSG:3857"])
def test_it_starts_by_itself_and_its_output_comes_back_on_a_bent_line(rasters, crs, tmp_path):
    bent = line(on_map([-4000 - 300j, 100, 4000 - 500j]))
    systems = map(QgsCoordinateReferenceSystem, (UTM, crs))
    bent.transform(QgsCoordinateTransform(*systems, QgsProject.instance()))
    given = {"RASTER": rasters["magnetic"], "LINES": layer_of([bent], crs), **MAGNETIC}
    first = run("model_section", OUTPUT_PROFILE="memory:", **given)
    (body,) = rows(first["OUTPUT"])
    for name in ("top", "dip"):
        assert abs(body[name] - TRUE[name]) < 2 * body[f"{name}_sd"] < 0.3 * TRUE[name]
    file = saved(first["OUTPUT"], tmp_path / "model.shp")
    again = run("model_section", BODIES=file, FIT=False, OUTPUT_PROFILE="memory:", **given)
    curves = [column(made["OUTPUT_PROFILE"], "calculated") for made in (first, again)]
    assert curves[1] == pytest.approx(curves[0], abs=1e-3)


def test_bad_bodies_and_lines_are_warnings_and_the_rest_runs(rasters):
    rock = {"density": "300"}
    given = bodies(
        (upright(CORNERS), {"name": "good", **rock}),
        (upright(CORNERS[[0, 2, 1, 3]]), {"name": "bow", **rock}),
        (upright(CORNERS, 3000), {"name": "aside", **rock}),
        (upright(CORNERS), {"name": "bare"}),
        (upright(CORNERS), {"name": "worded", "density": "heavy"}),
        (QgsGeometry(), {"name": "empty", **rock}),
        (upright(CORNERS), {"line_id": "elsewhere", **rock}),
    )
    log = Log()
    made = run("model_section", log, RASTER=rasters["gravity"], BODIES=given, **lines(2))
    assert column(made["OUTPUT"], "name").tolist() == ["good"]
    for pattern in (
        "“bow” .* crosses itself",
        "“aside” .* 3,000 m off its line",
        "“bare” .* no property",
        "“worded” .* not a number",
        "“empty” .* no polygon",
        "“elsewhere” are on none",
        "“L1” is skipped, as it has no body",
    ):
        assert any(re.search(pattern, warning) for warning in log.warnings), pattern


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda r: {**MAGNETIC, "INTENSITY": None}, "SURVEY_DATE or INTENSITY"),
        (lambda r: {**MAGNETIC, "INTENSITY": 50}, "50 µT is 50,000"),
        (lambda r: {"FIELD_TYPE": 1}, "needs the main field"),
        (lambda r: {"GRAVITY_RASTER": r["gravity"]}, "beside magnetic data"),
        (lambda r: {"BODIES": bodies(*[(upright(CORNERS), {})] * 101)}, "limit is 100"),
        (lambda r: {"BODIES": bodies((upright(CORNERS), {"line_id": "9"}))}, "Check ID_FIELD"),
        (lambda r: {"BODIES": layer_of([upright(CORNERS)])}, "no field “line_id”"),
        (lambda r: {"MODEL_FILE": __file__, **lines(2)}, "Select one"),
    ],
)
def test_bad_settings_are_refused_with_their_cure(rasters, change, words):
    with pytest.raises(QgsProcessingException, match=words):
        run("model_section", **{"RASTER": rasters["gravity"], **lines(), **change(rasters)})


def test_a_talwani_file_in_kilometres_is_read_and_written_in_metres(rasters, tmp_path):
    corners = "".join(f"{c.real / 1000} {-c.imag / 1000}\n" for c in CORNERS)
    (tmp_path / "in.txt").write_text(f"> 0.3\n{corners}")
    files = {"MODEL_FILE": str(tmp_path / "in.txt"), "OUTPUT_FILE": str(tmp_path / "out.txt")}
    made = run(
        "model_section", RASTER=rasters["gravity"], MODEL_UNIT=1, FIT=False, **files, **lines()
    )
    assert rows(made["OUTPUT"])[0]["density"] == 300
    x, z = np.loadtxt(tmp_path / "out.txt", comments=("#", ">")).T
    assert x - 1j * z == pytest.approx(CORNERS, abs=1e-3)


def test_a_map_of_the_basement_becomes_the_cover_with_the_other_bodies_below_it(rasters, tmp_path):
    corner = complex(on_map(-5000 + 2000j))
    bands = np.multiply.outer([120, 20], np.ones((40, 100)))
    basement = write_grid(tmp_path / "b.tif", bands, (corner.real, 100, 0, corner.imag, 0, -100))
    made = run("model_section", RASTER=rasters["gravity"], BASEMENT=basement, **lines())
    cover, *others = rows(made["OUTPUT"])
    assert (cover["name"], cover["fixed"]) == ("Cover", "shape")
    assert (cover["top"], cover["bottom"]) == pytest.approx((0, 120), abs=0.01)
    assert min(body["top"] for body in others) > 120


def test_the_layer_stands_at_its_own_elevations_in_the_3d_view(rasters):
    view = pytest.importorskip("qgis._3d", reason="This QGIS has no 3D view")
    given = bodies((upright(CORNERS), {"density": "300"}))
    layer = run("model_section", RASTER=rasters["gravity"], BODIES=given, **lines())["OUTPUT"]
    for rule in sip.cast(layer.renderer3D(), view.QgsRuleBased3DRenderer).rootRule().children():
        symbol = sip.cast(rule.symbol(), view.QgsPolygon3DSymbol)
        assert int(symbol.altitudeClamping()) == 0  # absolute
        assert symbol.addBackFaces()


def test_a_report_has_a_page_for_the_model_with_its_errors_and_safe_names(rasters, tmp_path):
    given = {"RASTER": rasters["gravity"], **lines()}
    sketch = bodies((upright(CORNERS), {"name": "<b>$x$</b>", "density": "300"}))
    model = run("model_section", BODIES=sketch, **given)["OUTPUT"]
    hole = layer_of([line(on_map([-300 + 50j, 200 + 50j]), z=[0, -700])], names=["DD-7"])
    for kind in ("html", "svg"):
        run("section_report", MODEL=model, HOLES=hole, OUTPUT=str(tmp_path / f"r.{kind}"), **given)
    page, figure = ((tmp_path / name).read_text("utf-8") for name in ("r.html", "r_2_L0.svg"))
    assert re.search(
        r"Line L0: model.*<td>&lt;b&gt;\$x\$&lt;/b&gt;</td><td>[\d.]+ ± ", page, re.DOTALL
    )
    assert "DD-7 (50 m off)" in figure
    assert "Edge ±2 SD" in figure
