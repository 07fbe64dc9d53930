"""The main job on a synthetic magnetic survey, with what it finds beside the truth."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import processing
from qgis.core import NULL, QgsFeature, QgsVectorLayer

FIELD = {"FIELD_TYPE": 1, "INCLINATION": 60, "DECLINATION": 0}
FILES = ("survey.tif", "lines.gpkg", "truth.gpkg", "sources.gpkg", "section.png")
MAP_FILES = ("structures.gpkg", "structure_points.gpkg")


def main(folder_name: str) -> None:
    folder = Path(folder_name).resolve()
    folder.mkdir(parents=True, exist_ok=True)
    raster, lines, truth, sources, figure = (str(folder / name) for name in FILES)
    run("synthetic_survey", OUTPUT=raster, LINES=lines, TRUTH=truth)
    survey = {"RASTER": raster, "LINES": lines, "ID_FIELD": "name"}
    run("locate_sources", OUTPUT=sources, **survey)
    run("section_report", OUTPUT=figure, **survey)

    found = [source for source in features(sources) if source["quality"] != "poor"]
    print(f"{'':7}{'TRUE':31}FOUND")
    print(f"{'line':7}{'shape':10}{'depth':>7}{'dip':>8}      {'shape':10}{'depth':>14}{'dip':>8}")
    for true in features(truth):
        source = min(found, key=lambda source: source.geometry().distance(true.geometry()))
        print(
            f"{true['line_id']:7}{true['shape']:10}{true['depth']:5.0f} m{dip(true):>8}      "
            f"{source['shape']:10}{source['depth']:6.1f} ± {source['depth_sd']:3.1f} m"
            f"{dip(source):>8}   {source['quality']}"
        )
    print(f"\n{len(found)} trusted sources. With no lines, the map of the whole survey has:")

    traces, points = (str(folder / name) for name in MAP_FILES)
    run("map_structures", RASTER=raster, OUTPUT=traces, OUTPUT_POINTS=points)
    mapped = features(traces) + [point for point in features(points) if point["trace_id"] == NULL]
    for each in sorted(mapped, key=lambda each: each.geometry().boundingBox().center().x()):
        if each["quality"] != "poor":
            print(
                f"  {each['shape']:10}{each['depth']:4.0f} ± {each['depth_sd']:2.0f} m"
                f"{dip(each):>8}   index {each['si']:.1f}   {each['quality']}"
            )
    print("\nOpen these in QGIS, or look at the figure:")
    files = (raster, traces, points, lines, sources, truth, figure)
    print(*(f"  {path}" for path in files), sep="\n")


def run(algorithm: str, **parameters: Any) -> None:
    processing.run(f"plumbline:{algorithm}", FIELD | parameters)


def features(path: str) -> list[QgsFeature]:
    return list(QgsVectorLayer(path).getFeatures())


def dip(source: QgsFeature) -> str:
    if source["dip"] == NULL:
        return "-"
    return f"{source['dip']:.0f}° {'NESW'[round(source['dip_dir'] / 90) % 4]}"
