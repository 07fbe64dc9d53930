"""A structure map as a geologist would draw it: lines by kind, with dip ticks and numbers."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np
from qgis.core import (
    QgsLineSymbol,
    QgsMarkerLineSymbolLayer,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsProperty,
    QgsRuleBasedRenderer,
    QgsSymbolLayer,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
    QgsWkbTypes,
)
from qgis.PyQt.QtGui import QColor

from ..trace_schema import STRUCTURE_COLUMNS, STRUCTURE_POINT_COLUMNS
from .styles import (
    DEPTH_TITLE,
    DISPLAYED,
    TRUSTED,
    Rule,
    depth_classes,
    marker,
    numbers_of,
    rule,
    set_aliases,
    with_merged_classes,
)
from .survey_styles import UNKNOWN, Classes, add_styles, inclination_classes, index_classes

_INK = "#181818"
_WIDTHS = (0.25, 0.95)  # mm, from weak anomalies to strong
_CASING = 0.22  # mm that the outline adds
_KINDS = {  # with the pattern of each: mm of line and of gap
    "Dyke or bed": ("\"shape\" = 'sheet' AND \"body\" <> 'step'", "100;0"),
    "Contact or fault": ("\"shape\" = 'contact'", "2.6;0.9"),
    "Thin step or sill": ("\"body\" = 'step'", "2.6;0.7;0.6;0.7"),
    "Rounded body": ("\"shape\" = 'cylinder'", "0.8;0.7"),
}
_DIP_COLOURS = ("#fff3b0", "#fdb863", "#e6550d", "#b0185e", "#5e1a8a", "#10104a")
_TICK, _NUMBER = 1.7, 3.9  # mm from the line
_TICKED, _NUMBERED = 9, 16  # mm on the map that a trace needs for each
_LOOSEST_DRAWN = 25  # degrees of error in a dip
_DETAIL = 3  # mm between the points of a trace, from which they are drawn

_DIPPING = f'{TRUSTED} AND "dip_sd" <= {_LOOSEST_DRAWN}'
_STEEP = '"dip" + "dip_sd" > 90'  # it may as well lean the other way
_LENGTH, _MIDDLE = '"length"', "length($geometry) / 2"


def _on_map(metres: str | float) -> str:
    """An expression for so many metres as millimetres on the map."""
    return f"{metres} * 1000 / max(coalesce(@map_scale, 1), 1)"


def _dip_classes(_: QgsVectorLayer) -> Classes:
    classes: Classes = [
        (
            f"{low}° to {low + 15}°",
            f'"dip" >= {low} AND "dip" < {low + 15 + (low == 75)}',
            QColor(colour),
        )
        for low, colour in zip(range(0, 90, 15), _DIP_COLOURS)
    ]
    return [*classes, ("Not known", '"dip" IS NULL', UNKNOWN)]


_COLOURINGS: dict[str, tuple[str, Callable[[QgsVectorLayer], Classes]]] = {
    "Depth": (DEPTH_TITLE, partial(depth_classes, only=TRUSTED, with_errors=True)),
    "Dip": ("Dip", _dip_classes),
    "Structural index": ("Structural index", lambda _: index_classes()),
    "Inclination": ("Inclination", lambda _: inclination_classes()),
}


def colour_traces(layer: QgsVectorLayer, by: str = "Depth") -> None:
    """The outline tells the kind, the colour within it a number, and the width the anomaly."""
    (title, classes), width = _COLOURINGS[by], _width_by_amplitude(layer)
    kinds, colours = rule("Line width: amplitude", TRUSTED), rule(title, TRUSTED)
    for label, (expression, dashes) in _KINDS.items():
        kinds.appendChild(rule(label, expression, _stroke(_INK, f"{width} + {_CASING}", dashes)))
    own_dashes = " ".join(f"WHEN {kind} THEN '{dashes}'" for kind, dashes in _KINDS.values())
    for label, expression, colour in classes(layer):
        symbol = _stroke(colour.name(), width, "100;0", legend_width=1.2)
        _define(symbol.symbolLayer(0), "PropertyCustomDash", f"CASE {own_dashes} END")
        colours.appendChild(rule(label, expression, symbol))
    poor = rule("Poor quality", "\"quality\" = 'poor'", _stroke("#909090", "0.3", "100;0"))
    poor.setActive(False)

    long = f"{_DIPPING} AND {_on_map(_LENGTH)} > "
    root = Rule(None)
    for child in (
        rule("Dip (°) ± 1 SD", f"{long}{_TICKED} AND NOT {_STEEP}", _ticked(_TICK / 2)),
        rule("Dip near vertical", f"{long}{_TICKED} AND {_STEEP}", _ticked(0)),
        kinds,
        colours,
        poor,
    ):
        root.appendChild(child)
    layer.setRenderer(QgsRuleBasedRenderer(root))
    _number_dips(layer, f"{long}{_NUMBERED}")
    set_aliases(layer, {column.name: column.alias for column in STRUCTURE_COLUMNS})
    layer.setDisplayExpression(DISPLAYED)


def _width_by_amplitude(layer: QgsVectorLayer) -> str:
    amplitudes = numbers_of(layer, "amplitude", '"amplitude" > 0') or [1.0]
    low, high = np.log(np.quantile(amplitudes, (0.15, 0.97))) + np.array([-0.5, 0.5])
    return f'scale_linear(ln("amplitude"), {low:.3f}, {high:.3f}, {_WIDTHS[0]}, {_WIDTHS[1]})'


def _define(part: QgsSymbolLayer, name: str, expression: str) -> None:
    part.setDataDefinedProperty(
        getattr(QgsSymbolLayer.Property, name), QgsProperty.fromExpression(expression)
    )


def _stroke(colour: str, width: str, dashes: str, legend_width: float = 0.5) -> QgsLineSymbol:
    look = {"line_color": colour, "line_width": str(legend_width), "capstyle": "flat"}
    look |= {"joinstyle": "round", "use_custom_dash": "1", "customdash": dashes}
    symbol = QgsLineSymbol.createSimple(look)
    symbol.setClipFeaturesToExtent(False)  # or the dashes would move as the map is panned
    _define(symbol.symbolLayer(0), "PropertyStrokeWidth", f"coalesce({width}, {legend_width})")
    return symbol


def _ticked(offset: float) -> QgsLineSymbol:
    """A tick at the middle. Every trace runs with its dip on the right."""
    look = {"name": "line", "outline_color": _INK, "outline_width": "0.35"}
    size = _TICK if offset else 1.4 * _TICK
    tick = QgsMarkerLineSymbolLayer.create({"placement": "centralpoint", "rotate": "1"})
    tick.setSubSymbol(
        QgsMarkerSymbol.createSimple({**look, "size": str(size), "offset": f"0,{offset}"})
    )
    symbol = QgsLineSymbol.createSimple({"line_color": _INK, "line_width": "0.1"})
    _define(symbol.symbolLayer(0), "PropertyLayerEnabled", '"trace_id" IS NULL')  # for the legend
    symbol.appendSymbolLayer(tick)
    symbol.setClipFeaturesToExtent(False)
    return symbol


def _number_dips(layer: QgsVectorLayer, shown: str) -> None:
    """As labels, so that none is printed over another. The strongest anomalies come first."""
    labels = _labels(f'if({shown}, concat(round("dip"), \'±\', round("dip_sd")), NULL)')
    labels.geometryGeneratorEnabled = True
    labels.geometryGenerator = f"line_interpolate_point($geometry, {_MIDDLE})"
    labels.geometryGeneratorType = QgsWkbTypes.GeometryType.PointGeometry
    labels.placement = QgsPalLayerSettings.Placement.OverPoint
    turn = f"radians(line_interpolate_angle($geometry, {_MIDDLE}) + coalesce(@map_rotation, 0))"
    offset = f"with_variable('a', {turn}, array({_NUMBER + 1.6} * cos(@a), {_NUMBER} * sin(@a)))"
    defined, names = labels.dataDefinedProperties(), QgsPalLayerSettings.Property
    defined.setProperty(names.OffsetXY, QgsProperty.fromExpression(offset))
    rank = f"scale_linear({_width_by_amplitude(layer)}, {_WIDTHS[0]}, {_WIDTHS[1]}, 0, 10)"
    defined.setProperty(names.Priority, QgsProperty.fromExpression(rank))
    labels.obstacleSettings().setIsObstacle(False)
    layer.setLabeling(QgsVectorLayerSimpleLabeling(labels))
    layer.setLabelsEnabled(True)


def _labels(expression: str) -> QgsPalLayerSettings:
    letters, labels = QgsTextFormat(), QgsPalLayerSettings()
    letters.setSize(6.5)
    letters.setColor(QColor(_INK))
    letters.buffer().setEnabled(True)
    letters.buffer().setSize(0.5)
    labels.setFormat(letters)
    labels.fieldName, labels.isExpression = expression, True
    return labels


def colour_points(layer: QgsVectorLayer, by: str = "Depth") -> None:
    """Pipes and pods. The points along the traces appear once the map has room for them."""
    title, classes = _COLOURINGS[by]
    compact = f'{TRUSTED} AND "trace_id" IS NULL'
    steps = np.diff(numbers_of(layer, "distance", most=500))
    spacing = float(np.median(steps[steps > 0])) if (steps > 0).any() else 1.0
    shown = f'{TRUSTED} AND ("trace_id" IS NULL OR {_on_map(round(spacing, 3))} > {_DETAIL})'
    colours, root = rule(title, shown), Rule(None)
    for label, expression, colour in classes(layer):
        symbol = marker("circle", colour.name())
        outline = (
            "if(\"trace_id\" IS NULL, if(\"shape\" = 'pipe', 'triangle', 'hexagon'), 'circle')"
        )
        _define(symbol.symbolLayer(0), "PropertyName", outline)
        _define(symbol.symbolLayer(0), "PropertySize", 'if("trace_id" IS NULL, 2.6, 1.5)')
        colours.appendChild(rule(label, expression, symbol))
    root.appendChild(colours)
    for label, shape, name in (("Pipe", "pipe", "triangle"), ("Pod", "sphere", "hexagon")):
        symbol = marker(name, "0,0,0,0")
        _define(symbol.symbolLayer(0), "PropertySize", "2.6")
        root.appendChild(rule(label, f"{compact} AND \"shape\" = '{shape}'", symbol))
    poor = rule("Poor quality", "\"quality\" = 'poor'", marker("circle", "#c8c8c8"))
    poor.setActive(False)
    root.appendChild(poor)
    # The traces list the classes of depth.
    layer.setRenderer(QgsRuleBasedRenderer(with_merged_classes(root) if by == "Depth" else root))
    set_aliases(layer, {column.name: column.alias for column in STRUCTURE_POINT_COLUMNS})
    layer.setDisplayExpression(DISPLAYED)


def structure_colouring(layer: QgsVectorLayer) -> Callable[..., None]:
    lines = layer.geometryType() == QgsWkbTypes.GeometryType.LineGeometry
    return colour_traces if lines else colour_points


def style_structures(layer: QgsVectorLayer) -> None:
    """By depth, with the other colourings in the layer's Styles menu."""
    colour, manager = structure_colouring(layer), layer.styleManager()
    manager.renameStyle(manager.currentStyle(), "Depth")
    add_styles(layer, {name: partial(colour, by=name) for name in _COLOURINGS}, "Depth")
