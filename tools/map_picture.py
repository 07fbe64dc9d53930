"""A real survey's structures over its vertical derivative, in their own styles on an A4 page."""

from __future__ import annotations

import shutil
import tempfile
from pathlib import Path

from PIL import Image
from qgis.core import (
    QgsLayoutExporter,
    QgsLayoutItemLabel,
    QgsLayoutItemScaleBar,
    QgsLayoutPoint,
    QgsLayoutSize,
    QgsLegendStyle,
    QgsProject,
    QgsRasterLayer,
    QgsRectangle,
    QgsUnitTypes,
)
from qgis.PyQt.QtGui import QFont

from helpers.folders import SURVEYS
from helpers.layouts import a4_page
from helpers.support import run
from plumbline.processing_provider.outputs.styling.shared_scale import share_scale
from plumbline.processing_provider.outputs.styling.styles import colour_values

REAL = {  # with the credit that each picture carries
    "osborne": (
        "osborne/osborne_tfa_50m.tif",
        {"FIELD_TYPE": 1, "HEIGHT": 80, "INCLINATION": -53.4, "DECLINATION": 6.7},
        "Osborne, Queensland. Data: Geoscience Australia (P1029), via Fatiando a Terra; CC BY.",
    ),
    "milligan": (
        "mt_milligan/mt_milligan_tf_100m.tif",
        {"FIELD_TYPE": 1, "HEIGHT": 120, "INCLINATION": 74.9, "DECLINATION": 24.5},
        "Mt Milligan. Data: Geological Survey of Canada; Open Government Licence – Canada.",
    ),
    "bushveld": (
        "bushveld/bushveld_bouguer_2km.tif",
        {"FIELD_TYPE": 0},
        "Bushveld, South Africa. Data: NOAA NCEI, via Fatiando a Terra; CC BY.",
    ),
}
_WIDTH, _DPI = 156, 170  # mm of the map
_GREYS = ["#8c8c8c", "#b4b4b4", "#d2d2d2", "#e8e8e8", "#ffffff"]  # pale, to stay behind the lines


def main(survey: str, file: str, *window: float) -> None:
    """`window` is the west, south, east and north of a part to show."""
    if survey not in REAL or not (path := SURVEYS / REAL[survey][0]).exists():
        raise FileNotFoundError(
            f"Choose one of {', '.join(REAL)}, and put its raster in {SURVEYS}."
        )
    with tempfile.TemporaryDirectory() as folder:
        project = _project(shutil.copy(path, folder), REAL[survey][1])
        _print(project, REAL[survey][2], file, window)
        project.clear()
    print(file)


def _project(raster: str, settings: dict[str, float]) -> QgsProject:
    project, path = QgsProject.instance(), str(Path(raster).with_name("derivative.tif"))
    run("filter_grid", RASTER=raster, FIELD_TYPE=settings["FIELD_TYPE"], FILTER=1, OUTPUT=path)
    derivative = project.addMapLayer(QgsRasterLayer(path, "Vertical derivative"))
    cuts = [derivative.dataProvider().cumulativeCut(1, cut, 1 - cut) for cut in (0.03, 0.2, 0.5)]
    colour_values(derivative, [low for low, _ in cuts] + [cuts[1][1], cuts[0][1]], _GREYS)
    project.setCrs(derivative.crs())
    made = run("map_structures", RASTER=raster, OUTPUT_POINTS="memory:", **settings)
    for name, title in (("OUTPUT_POINTS", "Pipes and pods"), ("OUTPUT", "Structures")):
        made[name].setName(title)
        project.layerTreeRoot().insertLayer(0, project.addMapLayer(made[name], False))
    share_scale(made["OUTPUT"], project)
    return project


def _print(project: QgsProject, credit: str, file: str, window: tuple[float, ...]) -> None:
    [derivative] = project.mapLayersByName("Vertical derivative")
    extent = QgsRectangle(*window) if window else derivative.extent()
    height = _WIDTH * extent.height() / extent.width()
    layout, view, legend = a4_page(project, extent, (_WIDTH, height))
    view.setFrameEnabled(True)
    legend.setAutoUpdateModel(False)
    legend.model().rootGroup().removeLayer(derivative)
    legend.setLegendFilterByMapEnabled(True)
    legend.setSymbolHeight(2.6)
    for style, size in (("Subgroup", 9), ("SymbolLabel", 7)):
        legend.setStyleFont(getattr(QgsLegendStyle.Style, style), QFont("DejaVu Sans", size))

    bar, label = QgsLayoutItemScaleBar(layout), QgsLayoutItemLabel(layout)
    bar.setLinkedMap(view)
    bar.setStyle("Line Ticks Up")
    bar.applyDefaultSize(QgsUnitTypes.DistanceUnit.DistanceKilometers)
    bar.setNumberOfSegmentsLeft(0)
    bar.setNumberOfSegments(1)
    bar.setHeight(1.5)
    bar.setFont(QFont("DejaVu Sans", 7))
    label.setText(f"Over the vertical derivative. {credit}")
    label.setFont(QFont("DejaVu Sans", 6))
    label.attemptResize(QgsLayoutSize(200, 4))
    bottom = max(height, 105) + 5
    for item, place in ((bar, (_WIDTH + 7, bottom - 10)), (label, (4, bottom))):
        layout.addLayoutItem(item)
        item.attemptMove(QgsLayoutPoint(*place))

    settings = QgsLayoutExporter.ImageExportSettings()
    settings.dpi, settings.cropToContents = _DPI, True
    if (
        QgsLayoutExporter(layout).exportToImage(file, settings)
        != QgsLayoutExporter.ExportResult.Success
    ):
        raise OSError(f"{file} could not be written")
    shrink(file, file)


def shrink(picture: Path | str, target: Path | str) -> None:
    """Fewer levels make a much smaller file that looks the same."""
    coarse = Image.open(picture).convert("RGB").point(lambda level: round(level / 5) * 5)
    coarse.save(target, optimize=True)
