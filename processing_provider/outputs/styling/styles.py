"""How Plumbline's layers look when they load."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence

import numpy as np
from qgis.core import (
    QgsColorRampShader,
    QgsExpression,
    QgsFeatureRequest,
    QgsGradientColorRamp,
    QgsGradientStop,
    QgsLineSymbol,
    QgsMapLayer,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsProperty,
    QgsRasterLayer,
    QgsRasterShader,
    QgsRuleBasedRenderer,
    QgsSingleBandPseudoColorRenderer,
    QgsSingleSymbolRenderer,
    QgsSymbol,
    QgsSymbolLayer,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtGui import QColor

from ..schema import SOURCE_COLUMNS

Rule = QgsRuleBasedRenderer.Rule

# Shallow to deep, and low to high: both keep their order in grey and for colour-blind readers.
DEPTH_COLOURS = ("#fde725", "#5ec962", "#21918c", "#3b528b", "#440154")
ANOMALY_COLOURS = ("#2b5c9e", "#93bfdc", "#f5f3ee", "#f0a582", "#a8232d")
TRUSTED = "\"quality\" IN ('good', 'fair')"
# Layer properties: the depths that it spans, and the limits that it shares with other layers.
DEPTH_RANGE, LIMITS = "plumbline/range", "plumbline/limits"
DEPTH_TITLE, _MERGED = "Depth below ground", "Coloured by depth"
DISPLAYED = 'concat(round("depth"), \' m \', "shape")'  # how QGIS names a feature
LOOSE_DIP = 15.0  # degrees of error, beyond which an arrow would claim too much
_SURE_SIDE = 2  # errors by which a dip must differ from vertical for its direction to be known

_MOST_LIMITS = 9  # a reader cannot tell more colours apart
_WIDE_RANGE = 8  # deepest over shallowest; even steps would put most of such a map in one class
_DEEPEST_RATIO = 30  # of the last limit to the first
_WIDEST_RATIO = 500  # the same for sources, or several layers: as much as the limits can span
_SHALLOWEST_RATIO = 6  # of the typical source to the first limit; a basin's top is at no depth
_NARROWEST = 1.0  # metres
_LEAST_RATIO = 1.2  # of the deepest to the shallowest; finer classes would only colour the errors

_MARKERS = {
    "contact": "square",
    "sheet": "diamond",
    "cylinder": "circle",
    "pipe": "triangle",
    "sphere": "hexagon",
}
_MARKER_BY_SHAPE = "CASE {} ELSE 'pentagon' END".format(
    " ".join(f"WHEN \"shape\" = '{shape}' THEN '{name}'" for shape, name in _MARKERS.items())
)
_SIZE_BY_QUALITY = "if(\"quality\" = 'good', 3.8, 2.9)"
# dip_dir counts from true north, which is not "up" on most maps.
_DIP_ON_MAP = """with_variable('p', transform($geometry, @layer_crs, 'EPSG:4326'),
with_variable('q', make_point(x(@p), y(@p) + if(y(@p) > 0, -0.001, 0.001)),
"dip_dir" + if(y(@p) > 0, 180, 0) + coalesce(try(degrees(azimuth(
transform(@p, 'EPSG:4326', @map_crs), transform(@q, 'EPSG:4326', @map_crs)))),
if(y(@p) > 0, 180, 0))))"""
_STRETCH = (0.02, 0.98)  # quantiles, so that a few extreme cells do not take all the colours
_STRETCH_CELLS = 250_000  # sampled for those, which keeps a large raster quick


def ramp(colours: tuple[str, ...]) -> QgsGradientColorRamp:
    inner = enumerate(colours[1:-1], 1)
    stops = [QgsGradientStop(i / (len(colours) - 1), QColor(colour)) for i, colour in inner]
    return QgsGradientColorRamp(QColor(colours[0]), QColor(colours[-1]), False, stops)


def set_aliases(layer: QgsVectorLayer, aliases: dict[str, str]) -> None:
    """Most file formats forget aliases, so they are set again on the layer."""
    for name, alias in aliases.items():
        if (column := layer.fields().lookupField(name)) >= 0:
            layer.setFieldAlias(column, alias)


def numbers_of(layer: QgsVectorLayer, name: str, only: str = "true", most: int = -1) -> list[float]:
    request = QgsFeatureRequest(QgsExpression(f'"{name}" IS NOT NULL AND {only}')).setLimit(most)
    request.setFlags(QgsFeatureRequest.Flag.NoGeometry).setSubsetOfAttributes(
        [name], layer.fields()
    )
    return [float(feature[name]) for feature in layer.getFeatures(request)]


def depth_span(depths: list[float], errors: Sequence[float] = ()) -> list[float]:
    """The least and the greatest that deserve a class; nothing if there are no depths.

    With `errors`, no class ends within a usual one of the ground.
    """
    if not depths:
        return []
    low, high = np.quantile(depths, _STRETCH).tolist()
    low = max(low, float(np.median(depths)) / _SHALLOWEST_RATIO)
    if errors:
        low = max(low, min(float(np.median(errors)), high / 2))
    return _widened([low, high])


def _widened(spanned: list[float]) -> list[float]:
    if spanned and spanned[1] < _LEAST_RATIO * spanned[0]:
        return [spanned[0] / _LEAST_RATIO**0.5, spanned[1] * _LEAST_RATIO**0.5]
    return spanned


def depth_classes(
    layer: QgsVectorLayer, only: str = "true", *, with_errors: bool = False
) -> list[tuple[str, str, QColor]]:
    """Label, filter and colour of classes with round limits."""
    errors = numbers_of(layer, "depth_sd", only) if with_errors else []
    limits = _limits_for(layer, depth_span(numbers_of(layer, "depth", only), errors))
    between = [f'"depth" >= {low} AND "depth" < {high}' for low, high in zip(limits, limits[1:])]
    filters = [f'"depth" < {limits[0]}', *between, f'"depth" >= {limits[-1]}']
    classes = zip(_depth_labels(limits), filters)
    colours = ramp(DEPTH_COLOURS)
    return [(*named, colours.color(i / len(limits))) for i, named in enumerate(classes)]


def _limits_for(layer: QgsMapLayer, spanned: list[float]) -> list[float]:
    """Those that it shares, or else its own. `spanned` is empty if it has no depths."""
    layer.setCustomProperty(DEPTH_RANGE, " ".join(map(str, spanned)))
    shared = [float(limit) for limit in layer.customProperty(LIMITS, "").split()]
    return shared or limits_over(spanned or [100.0, 1000.0])


def with_merged_classes(rules: QgsRuleBasedRenderer.Rule) -> QgsRuleBasedRenderer.Rule:
    """A copy that keeps the depths' colours, but gives them one row of the legend.

    Hold no rule of a renderer while it is replaced: Python would later write to freed memory.
    """

    def is_class(own: QgsRuleBasedRenderer.Rule) -> bool:
        return bool(own.filterExpression().lstrip("(").startswith('"depth"'))

    old, root = rules.children(), Rule(None)
    if len(old) > 1 and all(map(is_class, old)):
        root.appendChild(_merged(old, "true"))
    else:
        for own in old:
            classes = list(filter(is_class, own.children()))
            root.appendChild(_merged(classes, own.filterExpression()) if classes else own.clone())
    return root


def _merged(classes: list[QgsRuleBasedRenderer.Rule], only: str) -> QgsRuleBasedRenderer.Rule:
    symbol, names = classes[len(classes) // 2].symbol().clone(), QgsSymbolLayer.Property
    filters = [own.filterExpression() for own in classes]
    getters = {names.PropertyFillColor: "color", names.PropertyStrokeColor: "strokeColor"}
    if isinstance(symbol, QgsLineSymbol):
        getters = {names.PropertyStrokeColor: "color"}
    for number, part in enumerate(symbol.symbolLayers()):
        for name, getter in getters.items():
            colours = [getattr(own.symbol().symbolLayer(number), getter)() for own in classes]
            if colours[0] != colours[-1]:
                cases = " ".join(f"WHEN {f} THEN '{c.name()}'" for f, c in zip(filters, colours))
                part.setDataDefinedProperty(name, QgsProperty.fromExpression(f"CASE {cases} END"))
    return rule(_MERGED, f"({only}) AND ({' OR '.join(f'({f})' for f in filters)})", symbol)


def fingerprint(layer: QgsMapLayer) -> str:
    """It changes when the layer's style does."""
    if (renderer := layer.renderer()) is None:
        return ""
    if isinstance(layer, QgsRasterLayer):
        look = str([(label, colour.name()) for label, colour in renderer.legendSymbologyItems()])
    else:
        look = renderer.dump()
    return hashlib.sha256(look.encode()).hexdigest()


def rule(label: str, expression: str, symbol: QgsSymbol | None = None) -> QgsRuleBasedRenderer.Rule:
    return Rule(symbol, 0, 0, expression, label)


def style_sources(layer: QgsVectorLayer) -> None:
    """Colour by depth, symbol by shape, a tick down the dip, and poor sources switched off."""
    colour_sources(layer, DEPTH_TITLE, depth_classes(layer, TRUSTED))


def colour_sources(
    layer: QgsVectorLayer, title: str, classes: list[tuple[str, str, QColor]]
) -> None:
    """The style of a source layer, with colours from `classes` of label, filter and colour."""
    colours, shapes = rule(title, TRUSTED), rule("Shape", TRUSTED)
    for label, expression, colour in classes:
        colours.appendChild(rule(label, expression, marker("circle", colour.name(), by_shape=True)))
    for shape, name in _MARKERS.items():
        shapes.appendChild(rule(shape.title(), f"\"shape\" = '{shape}'", marker(name, "0,0,0,0")))
    poor = rule("Poor quality", "\"quality\" = 'poor'", marker("circle", "#c8c8c8", by_shape=True))
    poor.setActive(False)
    measured = f'{TRUSTED} AND "dip" < 88 AND "dip_dir" IS NOT NULL'
    if layer.fields().lookupField("dip_sd") >= 0:
        error = 'coalesce("dip_sd", 0)'
        measured += f' AND {error} <= {LOOSE_DIP} AND "dip" + {_SURE_SIDE} * {error} < 90'

    root = Rule(None)
    for child in (poor, rule("Dip direction", measured, _dip_tick()), colours, shapes):
        root.appendChild(child)
    layer.setRenderer(QgsRuleBasedRenderer(root))
    set_aliases(layer, {column.name: column.alias for column in SOURCE_COLUMNS})
    layer.setDisplayExpression(DISPLAYED)


def marker(name: str, fill: str, *, by_shape: bool = False) -> QgsMarkerSymbol:
    look = {"name": name, "color": fill, "outline_color": "#202020", "outline_width": "0.25"}
    symbol = QgsMarkerSymbol.createSimple({**look, "size": "3.4"})
    part, properties = symbol.symbolLayer(0), QgsSymbolLayer.Property
    part.setDataDefinedProperty(
        properties.PropertySize, QgsProperty.fromExpression(_SIZE_BY_QUALITY)
    )
    if by_shape:
        part.setDataDefinedProperty(
            properties.PropertyName, QgsProperty.fromExpression(_MARKER_BY_SHAPE)
        )
    return symbol


def _dip_tick() -> QgsMarkerSymbol:
    look = {"name": "line", "outline_color": "#202020", "outline_width": "0.45"}
    symbol = QgsMarkerSymbol.createSimple({**look, "size": "4", "offset": "0,-2"})
    # The tick usually lies along the profile, whose own line would hide a plain stroke.
    head = {"name": "triangle", "color": "#202020", "outline_color": "#ffffff"}
    tip = QgsMarkerSymbol.createSimple({**head, "size": "2.2", "offset": "0,-4"})
    symbol.appendSymbolLayer(tip.takeSymbolLayer(0))
    for part in symbol.symbolLayers():
        part.setDataDefinedProperty(
            QgsSymbolLayer.Property.PropertyAngle, QgsProperty.fromExpression(_DIP_ON_MAP)
        )
    return symbol


def style_lines(layer: QgsVectorLayer) -> None:
    symbol = QgsLineSymbol.createSimple({"line_color": "#303030", "line_width": "0.35"})
    layer.setRenderer(QgsSingleSymbolRenderer(symbol))


def style_kept_lines(layer: QgsVectorLayer) -> None:
    """Black on a white casing, and named, which shows on any raster."""
    symbol = QgsLineSymbol.createSimple({"line_color": "#ffffff", "line_width": "1.0"})
    core = QgsLineSymbol.createSimple({"line_color": "#101010", "line_width": "0.4"})
    symbol.appendSymbolLayer(core.takeSymbolLayer(0))
    layer.setRenderer(QgsSingleSymbolRenderer(symbol))
    if layer.labeling() is not None:
        return
    letters, labels = QgsTextFormat(), QgsPalLayerSettings()
    letters.setSize(9)
    letters.buffer().setEnabled(True)
    labels.setFormat(letters)
    labels.fieldName, labels.dist = "line_id", 2.5
    labels.placement = QgsPalLayerSettings.Placement.Line
    layer.setLabeling(QgsVectorLayerSimpleLabeling(labels))
    layer.setLabelsEnabled(True)


def style_anomaly(layer: QgsRasterLayer) -> None:
    colour_raster(layer, ANOMALY_COLOURS)


def colour_raster(layer: QgsRasterLayer, colours: tuple[str, ...]) -> None:
    """Stretch `colours` over the first band, without its extreme 2% at each end."""
    low, high = _usual_range(layer)
    if not np.isfinite([low, high]).all():
        return
    high = max(high, low + 1e-6 * (abs(low) + 1))
    colour_values(layer, np.linspace(low, high, len(colours)).tolist(), list(colours))


def colour_values(
    layer: QgsRasterLayer, values: list[float], colours: list[str], band: int = 1
) -> None:
    """Give each of the rising `values` its colour, and blend between them."""
    low, high, stops = values[0], values[-1], zip(values, colours)
    function = QgsColorRampShader(low, high, ramp(tuple(colours)))
    function.setColorRampItemList(
        [QgsColorRampShader.ColorRampItem(value, QColor(c), f"{value:.4g}") for value, c in stops]
    )
    _shade(layer, function, low, high, band)


def style_cover(layer: QgsRasterLayer) -> None:
    """Classes of depth with round limits, as on a map of isopachs."""
    low, high = _usual_range(layer)
    if not np.isfinite([low, high]).all():
        return
    limits, colours = (
        _limits_for(layer, _widened([max(low, high / _DEEPEST_RATIO), high])),
        ramp(DEPTH_COLOURS),
    )
    function = QgsColorRampShader(low, high, colours, QgsColorRampShader.Type.Discrete)
    function.setColorRampItemList(
        [
            QgsColorRampShader.ColorRampItem(limit, colours.color(i / len(limits)), label)
            for i, (limit, label) in enumerate(zip([*limits, np.inf], _depth_labels(limits)))
        ]
    )
    _shade(layer, function, low, high)


def limits_over(depths: list[float]) -> list[float]:
    """For the spans of one layer or several, whose shallowest ends have been cut off already."""
    return round_limits(min(depths), max(depths), _WIDEST_RATIO)


def round_limits(low: float, high: float, ratio: float = _DEEPEST_RATIO) -> list[float]:
    """Up to `_MOST_LIMITS` round depths between two. They grow by ratios if the range is wide."""
    high = max(high, low + _NARROWEST)
    decades = 10.0 ** np.arange(-1, 6)
    if high > _WIDE_RANGE * max(low, 0):
        ladders = [np.outer(decades, rungs).ravel() for rungs in ((1, 1.5, 2, 3, 5, 7), (1, 2, 5))]
        low = max(low, high / ratio)
    else:
        steps = np.outer(decades, (1, 2, 5)).ravel()
        ladders = [step * (np.floor(low / step) + np.arange(_MOST_LIMITS + 2)) for step in steps]
    inner = (ladder[(ladder > low) & (ladder < high)] for ladder in ladders)
    limits = next(rungs for rungs in inner if len(rungs) <= _MOST_LIMITS).round(2).tolist()
    return limits or [_NARROWEST]  # all of them are at the ground


def _depth_labels(limits: list[float]) -> list[str]:
    between = [f"{low:,g} to {high:,g} m" for low, high in zip(limits, limits[1:])]
    return [f"Under {limits[0]:,g} m", *between, f"{limits[-1]:,g} m and deeper"]


def _usual_range(layer: QgsRasterLayer) -> tuple[float, float]:
    low, high = layer.dataProvider().cumulativeCut(1, *_STRETCH, layer.extent(), _STRETCH_CELLS)
    return low, high


def _shade(
    layer: QgsRasterLayer, function: QgsColorRampShader, low: float, high: float, band: int = 1
) -> None:
    shader = QgsRasterShader(low, high)
    shader.setRasterShaderFunction(function)
    renderer = QgsSingleBandPseudoColorRenderer(layer.dataProvider(), band, shader)
    renderer.setClassificationMin(low)
    renderer.setClassificationMax(high)
    layer.setRenderer(renderer)
