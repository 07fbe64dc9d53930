"""The Osborne survey's anomaly, its depth to basement and that depth's error, side by side."""

from __future__ import annotations

import shutil
from pathlib import Path

import numpy as np
from map_picture import REAL
from matplotlib.colors import BoundaryNorm, Normalize
from matplotlib.figure import Figure
from osgeo import gdal

from helpers.folders import SURVEYS
from helpers.support import run

_MINE = (455.9, 7556.7)  # km
_DEPTHS = (0, 20, 40, 60, 80, 100, 150, 200, 300)


def draw(file: Path) -> None:
    name, settings, credit = REAL["osborne"]
    raster, cover = shutil.copy(SURVEYS / name, file.parent), str(file.with_name("cover.tif"))
    run("depth_to_basement", RASTER=str(raster), OUTPUT=cover, **settings)
    depths = {"cmap": "YlGnBu", "norm": BoundaryNorm(_DEPTHS, 256, extend="max")}
    anomaly = {"cmap": "RdBu_r", "norm": Normalize(-550, 550)}
    panels = (
        (raster, 1, "Total-field anomaly (nT)", anomaly),
        (cover, 1, "Depth to basement (m)", depths),
        (cover, 2, "Standard deviation of the depth (m)", depths),
    )
    figure = Figure(figsize=(10, 5.2), constrained_layout=True)
    for axes, (path, band, title, colours) in zip(figure.subplots(1, 3, sharey=True), panels):
        values, extent = _read(path, band)
        image = axes.imshow(values, extent=extent, **colours)
        figure.colorbar(image, ax=axes, orientation="horizontal", label=title, pad=0.02)
        axes.plot(*_MINE, "*", ms=11, mfc="white", mec="black")
        axes.set_xlabel("Easting (km)")
    figure.axes[0].set_ylabel("Northing (km)")
    figure.supxlabel(f"The star is the mine. {credit}", size=8)
    figure.savefig(file, dpi=100)


def _read(path: Path | str, number: int) -> tuple[np.ndarray, np.ndarray]:
    """A band's values, and its extent in kilometres."""
    file = gdal.Open(str(path))
    band, (west, width, _, north, _, height) = file.GetRasterBand(number), file.GetGeoTransform()
    edges = (west, west + width * file.RasterXSize, north + height * file.RasterYSize, north)
    return np.ma.masked_equal(band.ReadAsArray(), band.GetNoDataValue()), np.array(edges) / 1000
