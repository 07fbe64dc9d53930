"""What a release offered, and the files that it saved, work in this version.

The files show the cylinder of `scenes`, under three lines and a sensor 50 m above the ground.
"""

import copy
import json

import pytest
from qgis.core import QgsProcessingModelAlgorithm, QgsRuleBasedRenderer, QgsVectorLayer

from helpers.folders import RELEASES
from helpers.released_calls import CALLS
from helpers.scenes import DEPTH, assert_is_the_cylinder
from helpers.support import Log, rows, run
from helpers.toolbox_interface import describe_toolbox, toolbox_breaks

BELOW_GROUND = DEPTH - 50
RIGHT_CALLS = {name for each in RELEASES for name in json.loads((each / "calls.json").read_text())}


@pytest.mark.parametrize("name", sorted(RIGHT_CALLS))
def test_a_call_that_a_release_got_right_is_still_right(name, tmp_path):
    CALLS[name](tmp_path)


def test_every_released_algorithm_parameter_option_output_and_field_holds(release, tmp_path):
    released = json.loads((release / "toolbox.json").read_text())
    assert not list(toolbox_breaks(released, describe_toolbox(tmp_path, released)))


def _field_type(tool):
    return tool["parameters"]["FIELD_TYPE"]


def _fields(tool):
    return tool["layers"]["OUTPUT"]["fields"]


ADDITIONS = {
    "parameter": lambda t: t["parameters"].update(NEW=_field_type(t)),
    "last option": lambda t: _field_type(t)["options"].append("New"),
    "output": lambda t: t["outputs"].update(NEW="outputNumber"),
    "last field": lambda t: _fields(t).append("new: double"),
}
BREAKS = {
    "lost parameter": lambda t: t["parameters"].pop("STRIKE"),
    "moved parameter": lambda t: t["parameters"].update(STEP=t["parameters"].pop("STEP")),
    "needed parameter": lambda t: t["parameters"].update(NEW=t["parameters"]["LINES"]),
    "default": lambda t: _field_type(t).update(default=1),
    "range": lambda t: t["parameters"]["HEIGHT"].update(range=[0, 1]),
    "first option": lambda t: _field_type(t)["options"].insert(0, "New"),
    "lost output": lambda t: t["outputs"].clear(),
    "lost field": lambda t: _fields(t).pop(),
    "moved field": lambda t: _fields(t).reverse(),
}


@pytest.mark.parametrize("change", [*ADDITIONS, *BREAKS])
def test_only_additions_pass(change):
    released = json.loads((RELEASES[0] / "toolbox.json").read_text())
    later = copy.deepcopy(released) | {"new": {}}
    (ADDITIONS | BREAKS)[change](later["locate_sources"])
    assert any(toolbox_breaks(released, later)) == (change in BREAKS)


def test_a_released_model_runs(release):
    import processing

    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(release / "model.model3"))
    outputs = {p.name(): "memory:" for p in model.destinationParameterDefinitions()}
    inputs = {"RASTER": str(release / "anomaly.tif"), "LINES": str(release / "lines.geojson")}
    results = processing.run(model, inputs | outputs)
    made = {name.rpartition(":")[2]: rows(results[name]) for name in outputs}
    assert [source["line_id"] for source in made["sources"]] == ["L0", "L1", "L2"]
    for source in made["sources"]:
        assert_is_the_cylinder(source, depth=BELOW_GROUND)
    assert [trace["depth"] for trace in made["traces"]] == pytest.approx([BELOW_GROUND], rel=0.01)


def test_a_released_source_layer_opens_styled_and_feeds_the_toolbox(release, tmp_path):
    layer = QgsVectorLayer(str(release / "sources.gpkg"))
    assert isinstance(layer.renderer(), QgsRuleBasedRenderer)
    (trace,) = rows(run("link_sources", INPUT=layer)["OUTPUT"])
    assert trace["depth"] == pytest.approx(BELOW_GROUND, rel=0.01)

    log, page = Log(), tmp_path / "sections.html"
    survey = {"RASTER": str(release / "anomaly.tif"), "LINES": str(release / "lines.geojson")}
    run(
        "section_report", log, SOURCES=layer, ID_FIELD="name", HEIGHT=50, OUTPUT=str(page), **survey
    )
    assert page.read_text("utf-8").count(">cylinder<") == 3
    assert not log.warnings
