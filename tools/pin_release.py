#!/usr/bin/python3
"""Records a release in test/releases/VERSION, for later versions to be tested against.

Usage: tools/pin_release.py [CHECKOUT OF THE RELEASE [NAME]], by default this one and its version.
Run tools/test first. The release's own code, in the desktop QGIS, saves a project, a kept line,
a layer of sources and a model, and tries the calls of test/helpers/released_calls.py.
"""

from __future__ import annotations

import configparser
import json
import os
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
HEIGHT = 50.0


def session(iface: Any, folder: str, scratch: str) -> None:
    from helpers.python_interface import describe_python
    from helpers.toolbox_interface import describe_toolbox

    os.chdir(folder)  # so that the files name each other by relative paths
    for name, described in (("python", describe_python()), ("toolbox", describe_toolbox(scratch))):
        entries = (f"{json.dumps(key)}: {_rows(value)}" for key, value in described.items())
        Path(f"{name}.json").write_text("{\n" + ",\n".join(entries) + "\n}\n")
    save_layers()
    save_project(iface)
    save_model()
    save_calls(scratch)


def save_calls(scratch: str) -> None:
    """The names of the calls that the release gets right."""
    from qgis.core import QgsProcessingException

    from helpers.released_calls import CALLS

    right = []
    for name, call in CALLS.items():
        with suppress(AssertionError, QgsProcessingException):
            call(Path(tempfile.mkdtemp(dir=scratch)))
            right.append(name)
    Path("calls.json").write_text(json.dumps(right, indent=0) + "\n")


def _rows(value: dict[str, Any]) -> str:
    """JSON with a row for each parameter or layer."""
    if "parameters" not in value:
        return json.dumps(value)
    parts = {
        part: ",".join(f"\n    {json.dumps(k)}: {json.dumps(v)}" for k, v in items.items())
        for part, items in value.items()
    }
    return "{" + ",".join(f'\n  "{part}": {{{rows}}}' for part, rows in parts.items()) + "}"


def save_layers() -> None:
    """Three lines over the cylinder of `scenes`, and the sources under them."""
    from helpers.scenes import ACROSS, cylinder
    from helpers.support import grid_of, layer_of, line, on_map, run, saved

    grid_of("anomaly.tif", cylinder, half_height=500, cell=50.0)
    lines = layer_of([line(on_map(ACROSS + north)) for north in (-200j, 0j, 200j)])
    saved(lines, Path("lines.geojson"))
    survey = {"RASTER": "anomaly.tif", "LINES": "lines.geojson", "ID_FIELD": "name"}
    run("locate_sources", HEIGHT=HEIGHT, OUTPUT="sources.gpkg", **survey)


def save_project(iface: Any) -> None:
    from qgis import utils
    from qgis.core import QgsProject, QgsSettings

    QgsSettings().setValue("projects/anonymize_new_projects", True, QgsSettings.Section.Core)
    QgsSettings().setValue("projects/anonymize_saved_projects", True, QgsSettings.Section.Core)
    QgsProject.instance().clear()
    raster = iface.addRasterLayer(str(Path("anomaly.tif").resolve()), "anomaly")
    lines = iface.addVectorLayer(str(Path("lines.geojson").resolve()), "lines", "ogr")
    plugin = utils.plugins["plumbline"]
    plugin.action.trigger()
    dock = plugin.controller.dock
    dock.form.layers["RASTER"].setLayer(raster)
    dock.form.layers["LINES"].setLayer(lines)
    dock.form.id_field.setField("name")
    dock.form.widget_for("HEIGHT").setValue(HEIGHT)
    dock.form.widget_for("MAX_DEPTH").setValue(900)
    dock.compare["scaling_law"].trigger()
    dock.scalograms["phase"].trigger()
    QgsProject.instance().write(str(Path("project.qgs").resolve()))
    save_kept_line(plugin.controller)
    for pattern in ("*_attachments.zip", "*.aux.xml"):
        for by_product in Path().glob(pattern):
            by_product.unlink()


def save_kept_line(controller: Any) -> None:
    """The first line, kept with its sources and its fitted model, in a project of its own."""
    from osgeo import ogr
    from qgis.core import QgsProject

    from helpers.controls import name_file, press
    from helpers.gestures import settle

    for button in ("Next", "Model"):
        press(controller.dock, button)
        settle(controller)
    name_file(lambda: press(controller.dock, "Keep"), Path("modelled.gpkg").resolve())
    settle(controller)
    QgsProject.instance().write(str(Path("modelled.qgs").resolve()))
    QgsProject.instance().clear()
    # The line's record of its run names the raster by its whole path.
    file, folder = ogr.Open("modelled.gpkg", 1), f"{Path.cwd()}/".replace("'", "''")
    file.ExecuteSQL(f"UPDATE plumbline_lines SET settings = replace(settings, '{folder}', '')")
    file.ExecuteSQL("VACUUM")


def save_model() -> None:
    """From a raster and lines to sources and their traces."""
    from qgis import core

    source = core.QgsProcessingModelChildParameterSource
    model = core.QgsProcessingModelAlgorithm("Sources and traces")
    for parameter in (
        core.QgsProcessingParameterRasterLayer("RASTER", "Anomaly"),
        core.QgsProcessingParameterFeatureSource("LINES", "Lines"),
    ):
        model.addModelParameter(parameter, core.QgsProcessingModelParameter(parameter.name()))
    fixed = {"ID_FIELD": "name", "HEIGHT": HEIGHT, "FIELD_TYPE": 0, "REFINE": True, "STRIKE": 0.0}
    steps = {
        "locate_sources": {name: source.fromModelParameter(name) for name in ("RASTER", "LINES")}
        | {name: source.fromStaticValue(value) for name, value in fixed.items()},
        "link_sources": {
            "INPUT": source.fromChildOutput("locate_sources", "OUTPUT"),
            "QUALITY": source.fromStaticValue(0),
        },
    }
    for (name, inputs), result in zip(steps.items(), ("sources", "traces")):
        child = core.QgsProcessingModelChildAlgorithm(f"plumbline:{name}")
        child.setChildId(name)
        for parameter, value in inputs.items():
            child.addParameterSources(parameter, [value])
        output = core.QgsProcessingModelOutput(result)
        output.setChildId(name)
        output.setChildOutputName("OUTPUT")
        child.setModelOutputs({result: output})
        model.addChildAlgorithm(child)
    model.updateDestinationParameters()
    model.toFile("model.model3")


def main() -> None:
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(ROOT / "test"))
    from helpers.desktop import run_in_desktop

    checkout = Path(sys.argv[1]).resolve() if sys.argv[1:] else ROOT
    metadata = configparser.ConfigParser()
    if not metadata.read(checkout / "metadata.txt", "utf-8"):
        sys.exit(f"{checkout} has no metadata.txt. Name a checkout of Plumbline.")
    name = sys.argv[2] if sys.argv[2:] else metadata["general"]["version"]
    folder = ROOT / "test" / "releases" / name
    if folder.exists():
        sys.exit(
            f"{folder} exists, and a release never changes. Raise the version, or give a name."
        )
    folder.mkdir(parents=True)
    with tempfile.TemporaryDirectory() as scratch:
        run_in_desktop(Path(__file__).resolve(), scratch, str(folder), scratch, plugin=checkout)
    print(folder)


if __name__ == "__main__":
    main()
