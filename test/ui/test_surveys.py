"""What belongs to a raster, and the geology that the dock shows of it."""

import numpy as np
import pytest
from qgis.core import QgsApplication, QgsRasterLayer

from helpers.gestures import draw, settle
from helpers.structures import noisy
from helpers.support import Log, grid_of, layer_of, line, on_map, run, write_grid
from plumbline.algorithms.field import GRAVITY
from plumbline.algorithms.models.forward import Contact, Cylinder

WEST, EAST = complex(on_map(-4500)), complex(on_map(4500))
FACTS = ("FIELD_TYPE", "HEIGHT", "SURVEY_DATE", "DENSITY")


def facts(bench):
    return [bench.controller.settings.parameters[name] for name in FACTS]


def drawn(bench, north=0j):
    draw(bench.canvas, WEST + north, EAST + north)
    settle(bench.controller)


def test_each_raster_has_its_own_facts_also_after_reopening(bench, cylinders, tmp_path):
    bench.form.widget_for("HEIGHT").setValue(80)
    bench.form.widget_for("DENSITY").setValue(300)
    other = bench.project.addMapLayer(QgsRasterLayer(cylinders, "TMI"))
    bench.form.layers["RASTER"].setLayer(other)
    assert facts(bench) == [1, 0, None, None]
    bench.form.widget_for("SURVEY_DATE").setValue(1990)
    assert bench.project.write(str(tmp_path / "a.qgs"))
    assert bench.project.read(str(tmp_path / "a.qgs"))
    assert facts(bench) == [1, 0, 1990, None]
    bench.form.layers["RASTER"].setLayer(bench.project.mapLayersByName("Bouguer")[0])
    assert facts(bench) == [0, 80, None, 300]


def test_the_facts_of_format_1_stay_with_its_raster(bench, release, cylinders):
    assert bench.project.read(str(release / "project.qgs"))
    own = bench.form.layer("RASTER")
    for raster, height in (
        (bench.project.addMapLayer(QgsRasterLayer(cylinders, "B")), 0),
        (own, 50),
    ):
        bench.form.layers["RASTER"].setLayer(raster)
        assert bench.controller.settings.parameters["HEIGHT"] == height


@pytest.mark.parametrize(
    ("name", "level", "kind", "hint"),
    [("grid", 50_000, 1, "Proposed"), ("rtp", 0, 2, "Proposed"), ("grid", 0, 0, "check it")],
)
def test_the_kind_is_proposed_from_the_data(bench, tmp_path, name, level, kind, hint):
    path = grid_of(tmp_path / "a.tif", lambda place: level + place.real / 5000, cell=200.0)
    bench.form.layers["RASTER"].setLayer(bench.project.addMapLayer(QgsRasterLayer(path, name)))
    assert facts(bench)[0] == kind
    assert hint in bench.form.hint.text()


def test_the_dock_follows_the_raster_under_the_line_or_names_its_own(bench, tmp_path):
    values = np.tile(
        Cylinder(0, 250, 100, 800).anomaly(np.arange(-5000, 5001, 40.0), GRAVITY), (40, 1)
    )
    place = (on_map(-5020).real, 0.9996 * 40, 0, on_map(4000j).imag, 0, -40)
    path = write_grid(tmp_path / "north.tif", values, place)
    added = [bench.project.addMapLayer(QgsRasterLayer(path, name)) for name in ("SRTM", "North")]
    bench.form.widget_for("HEIGHT").setValue(80)
    drawn(bench, 3200j)
    assert "The raster in use is “Bouguer”" in bench.messages
    bench.canvas.setLayers([*added, bench.raster])
    drawn(bench, 3000j)
    assert "lies on “North”" in bench.messages
    assert bench.view.accepted_marks[0].attributes["depth"] == pytest.approx(250, rel=0.03)


def test_dialogs_are_offered_the_docks_values_and_scripts_are_not(bench, cylinders):
    bench.form.widget_for("HEIGHT").setValue(80)
    algorithm = QgsApplication.processingRegistry().createAlgorithmById("plumbline:map_sources")
    height = algorithm.parameterDefinition("HEIGHT")
    assert (height.defaultValueForGui(), height.defaultValue()) == (80, 0)
    assert algorithm.parameterDefinition("RASTER").defaultValueForGui() == bench.raster.id()
    lines, log = layer_of([line([WEST, EAST])]), Log()
    found = run("locate_sources", RASTER=bench.raster, LINES=lines, REFINE=False)["OUTPUT"]
    assert min(f["depth"] for f in found.getFeatures() if f["quality"] != "poor") > 170
    run(
        "locate_sources",
        log,
        RASTER=QgsRasterLayer(cylinders),
        LINES=lines,
        HEIGHT=80,
        REFINE=False,
    )
    assert "same HEIGHT for another raster" in " ".join(log.warnings)


def test_warnings_use_the_docks_labels(bench):
    bench.form.widget_for("FIELD_TYPE").setCurrentIndex(1)
    drawn(bench)
    assert "Set “Kind of data” to “Gravity”" in bench.dock.status_text
    assert "need “Year of the survey”, or else “Inclination”" in bench.dock.status_text
    assert "_" not in bench.dock.status_text


def test_the_density_refits_the_outlines(bench):
    drawn(bench)
    for density, radius in ((800, 100), (400, 100 * 2**0.5)):  # the same mass
        bench.form.widget_for("DENSITY").setValue(density)
        settle(bench.controller)
        body = bench.dock.plot.panels.depths.findobj(lambda drawn: drawn.get_gid() == "body")[0]
        assert np.ptp(body.get_xy(), axis=0) == pytest.approx([2 * radius] * 2, rel=0.15)


def test_the_basement_is_mapped_in_one_click_and_drawn_through_its_wells(bench, tmp_path):
    def basin(place):  # so wide that it is nearly a slab: 400 m of 400 kg/m³
        return -0.04193 * 0.4 * 400 * np.exp(-((np.abs(place) / 2500) ** 4))

    path = grid_of(tmp_path / "basin.tif", basin, half_height=5000.0, cell=125.0)
    raster = bench.project.addMapLayer(QgsRasterLayer(path, "Bouguer basin"))
    points = [f"Point ({p.real} {p.imag})" for p in on_map([200j, 4500j])]
    wells = bench.project.addMapLayer(layer_of(points, names=["450", "0"]))
    bench.project.setPresetHomePath(str(tmp_path))
    bench.form.layers["RASTER"].setLayer(raster)
    bench.form.layers["WELLS"].setLayer(wells)
    bench.form.well_field.setField("name")
    bench.form.widget_for("DENSITY").setValue(1500)  # of a dense body, and not of the cover
    bench.dock.basement.trigger()
    settle(bench.controller)
    assert "only with “Cover lighter by”" in bench.messages

    bench.form.widget_for("COVER_DENSITY").setValue(400)
    drawn(bench)
    bench.dock.basement.trigger()
    settle(bench.controller)
    assert (tmp_path / "Bouguer_basin_basement.tif").exists()
    (well,), (basement,) = bench.view.wells, bench.view.basements
    assert (well.distance, well.off, well.depth) == pytest.approx((4500, 200, 450), abs=30)
    assert np.interp(4500, basement.distance, basement.elevation) == pytest.approx(-450, rel=0.1)
    gids = [drawn.get_gid() for drawn in bench.dock.plot.panels.depths.lines]
    assert {"basement", "well"} <= set(gids)
    assert "no parameter" not in bench.messages
    bench.form.widget_for("COVER_DENSITY").setValue(200)
    settle(bench.controller)
    assert not bench.view.basements

    bench.dock.basement.trigger()
    settle(bench.controller)
    maps = [n for n in bench.project.layerTreeRoot().findLayers() if "basement" in n.name()]
    assert [(node.name()[-3:], node.isVisible()) for node in maps] == [
        ("(2)", True),
        ("sin", False),
    ]


def test_the_structures_are_mapped_and_drawn_on_the_section(bench, tmp_path):
    fault = Contact(-1000, 200, 3000, 300, dip=55)
    path = grid_of(
        tmp_path / "fault.tif", lambda place: noisy(fault.anomaly(place.real, GRAVITY)), cell=50.0
    )
    bench.form.layers["RASTER"].setLayer(bench.project.addMapLayer(QgsRasterLayer(path, "Fault")))
    bench.project.setPresetHomePath(str(tmp_path))
    drawn(bench)
    assert not bench.view.crossings
    for _ in range(2):  # the second map switches the first off
        bench.dock.structures.trigger()
        settle(bench.controller)
    assert (tmp_path / "Fault_structures_2.gpkg").exists()
    top = bench.project.layerTreeRoot().findLayers()[1].layer()
    assert "Dip" in top.styleManager().styles()
    [met] = bench.view.crossings
    assert (met.distance, met.depth) == pytest.approx((3500, 200), abs=45)
    assert (met.shape, met.dip, met.dip_dir) == (
        "contact",
        pytest.approx(55, abs=10),
        pytest.approx(90, abs=3),
    )
    [tick] = [line for line in bench.dock.plot.panels.depths.lines if line.get_gid() == "trace dip"]
    run, drop = np.diff(tick.get_xydata(), axis=0)[0]
    assert np.degrees(np.arctan2(-drop, run)) == pytest.approx(met.dip, abs=0.5)
