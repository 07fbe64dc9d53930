"""The colour-shaded image of geophysics: a histogram-equalised rainbow, with sun shading."""

from __future__ import annotations

import numpy as np
from qgis.core import (
    QgsBilinearRasterResampler,
    QgsColorRampLegendNodeSettings,
    QgsHillshadeRenderer,
    QgsRasterLayer,
)
from qgis.PyQt.QtGui import QPainter

from ...algorithms.errors import PlumblineError
from ..inputs.raster import Raster
from ..outputs.styling.styles import colour_values, style_anomaly

# Low to high. Each colour covers about the same area of the map.
_RAINBOW = (
    *("#2233c4", "#1f6fe8", "#22aef0", "#2fd6d0", "#35cf74", "#7ddb3c", "#cdea36"),
    *("#fbe131", "#fcae26", "#f8732a", "#ee3439", "#ee3fa0", "#f9a3ec"),
)
_TAIL = 0.005  # of the cells at each end; a spike would otherwise take the last colour for itself
_WINDOWS, _WINDOW = 12, 64  # that sample a large raster: how many each way, and their side in cells
_SUN_AZIMUTH = 45.0
_SUN_ALTITUDE = 45.0  # QGIS 3.22 measures it from the zenith, and this is the same both ways
_GAMMA = 0.5  # makes level ground mid-grey, which hard light leaves as it is
_TYPICAL_SLOPE = 0.3  # that the median gradient is exaggerated to
_OPACITY = 0.6


def style_filtered(layer: QgsRasterLayer) -> None:
    try:
        equalise_colours(layer)
    except PlumblineError:  # its format kept no CRS, or holds only bytes
        style_anomaly(layer)


def equalise_colours(layer: QgsRasterLayer, band: int = 1) -> None:
    cells = _sample(Raster(layer, band))
    values = np.quantile(cells[np.isfinite(cells)], np.linspace(_TAIL, 1 - _TAIL, len(_RAINBOW)))
    values, first = np.unique(values, return_index=True)  # a flat part may span several colours
    legend = QgsColorRampLegendNodeSettings()
    legend.setUseContinuousLegend(False)  # an even bar would be nearly all the two end colours
    colour_values(layer, values.tolist(), [_RAINBOW[n] for n in first], band)
    layer.renderer().shader().rasterShaderFunction().setLegendSettings(legend)
    layer.resampleFilter().setZoomedInResampler(QgsBilinearRasterResampler())


def shade_from_sun(layer: QgsRasterLayer, band: int = 1) -> None:
    """Make `layer` light and darken what lies under it."""
    raster = Raster(layer, band)
    cells, origin = _sample(raster), raster.place(0, 0)
    slopes = np.hypot(  # per unit of the CRS, as QGIS takes them
        np.diff(cells, axis=1)[:, :, 1:] / abs(raster.place(1, 0) - origin),
        np.diff(cells, axis=2)[:, 1:] / abs(raster.place(0, 1) - origin),
    )
    slopes = slopes[slopes > 0]
    renderer = QgsHillshadeRenderer(layer.dataProvider(), band, _SUN_AZIMUTH, _SUN_ALTITUDE)
    renderer.setZFactor(_TYPICAL_SLOPE / float(np.median(slopes)) if slopes.size else 1.0)
    renderer.setOpacity(_OPACITY)
    layer.setRenderer(renderer)
    layer.brightnessFilter().setGamma(_GAMMA)
    layer.setBlendMode(QPainter.CompositionMode.CompositionMode_HardLight)
    layer.resampleFilter().setZoomedInResampler(QgsBilinearRasterResampler())


def _sample(raster: Raster) -> np.ndarray:
    """Evenly spread windows, in the file's own unit, in which QGIS draws it."""
    sizes = raster.rows, raster.columns
    counts = [_WINDOWS if size > _WINDOWS * _WINDOW else 1 for size in sizes]
    sides = [_WINDOW if count > 1 else size for size, count in zip(sizes, counts)]
    rows, columns = (
        np.linspace(0, size - side, count).astype(int).tolist()
        for size, side, count in zip(sizes, sides, counts)
    )
    cells = np.array([raster.read(row, column, *sides) for row in rows for column in columns])
    if not np.isfinite(cells).any():
        raise PlumblineError(
            f"“{raster.name}” has almost no data. Check its band and no-data value, or clip it "
            "to its data."
        )
    return cells / (raster.label.unit.factor if raster.label.unit else 1.0)
