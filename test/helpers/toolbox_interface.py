"""The toolbox as plain data, and how a later version may differ."""

from pathlib import Path

import numpy as np
from osgeo import gdal
from qgis.core import QgsApplication, QgsVectorLayer, QgsWkbTypes

from helpers.maps import points
from helpers.scenes import cylinder, survey
from helpers.support import UTM, grid_of, layer_of, line, on_map, run


def describe_toolbox(folder, released=None):
    """Every algorithm, or those that were `released`. Each that writes layers is run, in `folder`,
    with any released defaults spelled out as in a call copied from QGIS's history."""
    provider = QgsApplication.processingRegistry().providerById("plumbline")
    tools = {tool.name(): tool for tool in provider.algorithms()}
    inputs = _small_inputs(Path(folder))
    return {
        name: {
            "parameters": {p.name(): _parameter(p) for p in tool.parameterDefinitions()},
            "outputs": {output.name(): output.type() for output in tool.outputDefinitions()},
            "layers": _layers(tool, inputs, released[name]["parameters"] if released else {}),
        }
        for name, tool in sorted(tools.items())
        if released is None or name in released
    }


def _parameter(parameter):
    described = {
        "type": parameter.type(),
        "default": parameter.defaultValue(),
        "optional": bool(parameter.flags() & parameter.Flag.FlagOptional),
    }
    if parameter.type() == "enum":
        described["options"] = parameter.options()
    elif parameter.type() == "number":
        described["whole"] = parameter.dataType() == parameter.Type.Integer
        described["range"] = [parameter.minimum(), parameter.maximum()]
    elif parameter.isDestination():
        described["made by default"] = parameter.createByDefault()
    return described


def _small_inputs(folder):
    """By the name of an algorithm; under None, for the rest."""
    over_lines = survey(folder, half_height=500, cell=50.0)
    x = np.arange(-4000.0, 4001, 50)
    readings, table = on_map(x), folder / "readings.csv"
    table.write_text(
        "x,y,value\n" + "".join(f"{p.real},{p.imag},{v}\n" for p, v in zip(readings, cylinder(x)))
    )
    lines = layer_of([line(on_map([-4000 + north, 4000 + north])) for north in (-200j, 0j, 200j)])
    sources = run("locate_sources", **over_lines | {"LINES": lines})["OUTPUT"]
    return {
        None: over_lines,
        "synthetic_survey": {"OUTPUT": str(folder / "synthetic.tif")},
        "map_sources": {"RASTER": over_lines["RASTER"], "SPACING": 1000},
        "depth_to_basement": {
            "RASTER": grid_of(folder / "basin.tif", lambda p: -cylinder(p), 4000, 4000, 200),
            "LINES": over_lines["LINES"],
            "DENSITY": 400,
            "OUTPUT": str(folder / "cover.tif"),
        },
        "link_sources": {"INPUT": sources},
        "depth_surface": {"INPUT": sources, "OUTPUT": str(folder / "depth.tif")},
        "import_line_file": {"INPUT": str(table), "CRS": UTM},
        "grid_stations": {
            "POINTS": points(on_map(x + 900j * np.sin(x)), value=cylinder(x)),
            "VALUE_FIELD": "value",
            "OUTPUT": str(folder / "stations.tif"),
        },
        "profiles_from_points": {
            "POINTS": points(readings, value=cylinder(x)),
            "VALUE_FIELD": "value",
        },
    }


def _layers(tool, inputs, released):
    """The geometry and the fields of each vector output, and the bands of each raster."""
    sinks = {p.name(): "memory:" for p in tool.parameterDefinitions() if p.type() == "sink"}
    if not sinks and tool.name() not in inputs:
        return {}
    defaults = {name: p["default"] for name, p in released.items() if "made by default" not in p}
    layers, parameters = {}, defaults | sinks | inputs.get(tool.name(), inputs[None])
    for name, layer in run(tool.name(), **parameters).items():
        if isinstance(layer, QgsVectorLayer):
            fields = [f"{field.name()}: {field.typeName()}" for field in layer.fields()]
            layers[name] = {"kind": QgsWkbTypes.displayString(layer.wkbType()), "fields": fields}
        elif str(layer).endswith(".tif"):
            file = gdal.Open(layer)
            bands = [file.GetRasterBand(n + 1).GetDescription() for n in range(file.RasterCount)]
            layers[name] = {"kind": "raster", "fields": bands}
    return layers


def toolbox_breaks(released, current):
    """Each difference that could break a model or a script written for `released`."""
    for name, old in released.items():
        if name not in current:
            yield f"{name} is gone"
        else:
            yield from (f"{name}: {fault}" for fault in _algorithm_breaks(old, current[name]))


def _algorithm_breaks(old, new):
    before, now = old["parameters"], new["parameters"]
    if (kept := [name for name in now if name in before]) != list(before):
        yield f"the parameters were {list(before)}, and of those there are now {kept}"
    for name, parameter in now.items():
        if name in before and not _accepts_as_before(before[name], parameter):
            yield f"{name} was {before[name]}, and is {parameter}"
        elif name not in before and not parameter["optional"] and parameter["default"] is None:
            yield f"the new parameter {name} must be optional, or have a default"
    if not old["outputs"].items() <= new["outputs"].items():
        yield f"the outputs were {old['outputs']}, and are {new['outputs']}"
    for name, layer in old["layers"].items():
        made = new["layers"].get(name, {})
        if layer["kind"] != made.get("kind") or not _starts(made["fields"], layer["fields"]):
            yield f"{name} was {layer}, and is {made or 'gone'}"


def _accepts_as_before(old, new):
    fixed = ("type", "default", "whole", "made by default")
    (least, most), (lowest, highest) = (each.get("range", (0, 0)) for each in (old, new))
    return (
        all(old.get(key) == new.get(key) for key in fixed)
        and new["optional"] >= old["optional"]
        and _starts(new.get("options", []), old.get("options", []))
        and lowest <= least <= most <= highest
    )


def _starts(items, first):
    return items[: len(first)] == first
