"""The main job on a synthetic magnetic survey, with what it finds beside the truth."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import processing
from qgis.core import NULL, QgsFeature, QgsVectorLayer

FIELD = {"FIELD_TYPE": 1, "INCLINATION": 60, "DECLINATION": 0}
FILES = ("survey.tif", "lines.gpkg", "truth.gpkg", "sources.gpkg", "section.png")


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
    print(f"\n{len(found)} trusted sources. Open these in QGIS, or look at the figure:")
    print(*(f"  {path}" for path in (raster, lines, sources, truth, figure)), sep="\n")


def run(algorithm: str, **parameters: Any) -> None:
    processing.run(f"plumbline:{algorithm}", FIELD | parameters)


def features(path: str) -> list[QgsFeature]:
    return list(QgsVectorLayer(path).getFeatures())


def dip(source: QgsFeature) -> str:
    if source["dip"] == NULL:
        return "-"
    return f"{source['dip']:.0f}° {'NESW'[round(source['dip_dir'] / 90) % 4]}"
