"""How the maps of a whole survey look, and the other ways to colour sources."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from qgis.core import (
    QgsFillSymbol,
    QgsLineSymbol,
    QgsMarkerSymbol,
    QgsProperty,
    QgsRuleBasedRenderer,
    QgsSingleSymbolRenderer,
    QgsSymbolLayer,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QColor

from ....algorithms.mapping.traces import SURE_SOURCES
from ..schema import BASEMENT_COLUMNS, SOURCE_COLUMNS
from ..trace_schema import TRACE_COLUMNS
from .styles import (
    DISPLAYED,
    Rule,
    colour_sources,
    depth_classes,
    rule,
    set_aliases,
    style_sources,
)

Classes = list[tuple[str, str, QColor]]  # label, filter and colour

UNKNOWN = QColor("#ffffff")
# The same index is another shape in gravity than in magnetics, so the legend gives both.
_INDICES = {
    -1: ("gravity contact", "#56b4e9"),
    0: ("magnetic contact, gravity sheet", "#0072b2"),
    1: ("magnetic sheet, gravity cylinder or pipe", "#009e73"),
    2: ("magnetic cylinder or pipe, gravity sphere", "#e69f00"),
    3: ("magnetic sphere", "#cc3311"),
}
# The ends look alike, as −90° and 90° are one direction for a body whose sign is unknown.
_INCLINATIONS = ("#3d2a6b", "#3f76b8", "#a9cfe0", "#f0c9a0", "#c9613f", "#6b1f3f")


def index_classes() -> Classes:
    classes: Classes = []
    for index, (shapes, colour) in _INDICES.items():
        limits = [f'"si" >= {index - 0.5}'] * (index > -1) + [f'"si" < {index + 0.5}'] * (index < 3)
        classes.append((f"{index}: {shapes}", " AND ".join(limits), QColor(colour)))
    return [*classes, ("Not known", '"si" IS NULL', UNKNOWN)]


def inclination_classes() -> Classes:
    """An assumed inclination is only the main field's, so it gets no colour."""
    measured = "\"incl\" IS NOT NULL AND coalesce(\"assumed\", '') <> 'incl'"
    classes: Classes = [
        (
            f"{low}° to {low + 30}°",
            f'{measured} AND "incl" >= {low} AND "incl" {"<=" if low == 60 else "<"} {low + 30}',
            QColor(colour),
        )
        for low, colour in zip(range(-90, 90, 30), _INCLINATIONS)
    ]
    return [*classes, ("Assumed or not known", f"NOT ({measured})", UNKNOWN)]


SOURCE_STYLES: dict[str, Callable[[QgsVectorLayer], None]] = {
    "Depth": style_sources,
    "Structural index": lambda layer: colour_sources(layer, "Structural index", index_classes()),
    "Inclination": lambda layer: colour_sources(
        layer, "Apparent inclination", inclination_classes()
    ),
}


def add_styles(
    layer: QgsVectorLayer, styles: Mapping[str, Callable[[QgsVectorLayer], None]], shown: str
) -> None:
    """Put each of the `styles` in the layer's Styles menu, beside its own, and show one."""
    manager = layer.styleManager()
    for name, style in styles.items():
        if name not in manager.styles():
            manager.addStyleFromLayer(name)
        manager.setCurrentStyle(name)
        style(layer)
    manager.setCurrentStyle(shown)


def style_mapped_sources(layer: QgsVectorLayer) -> None:
    manager = layer.styleManager()
    manager.renameStyle(manager.currentStyle(), "Depth")
    add_styles(layer, SOURCE_STYLES, "Depth")


def style_traces(layer: QgsVectorLayer) -> None:
    """Colour by depth, on a dark casing that shows over any raster. Doubtful traces are thin."""
    root = Rule(None)
    for label, expression, colour in depth_classes(layer):
        symbol = _line("#202020", 1.1)
        symbol.appendSymbolLayer(_line(colour.name(), 0.75).takeSymbolLayer(0))
        for stroke in symbol.symbolLayers():
            width = f'{stroke.width()} - if("sources" < {SURE_SOURCES}, 0.4, 0)'
            stroke.setDataDefinedProperty(
                QgsSymbolLayer.Property.PropertyStrokeWidth, QgsProperty.fromExpression(width)
            )
        root.appendChild(rule(label, expression, symbol))
    layer.setRenderer(QgsRuleBasedRenderer(root))
    set_aliases(layer, {column.name: column.alias for column in TRACE_COLUMNS})
    layer.setDisplayExpression(DISPLAYED)


def style_used_lines(layer: QgsVectorLayer) -> None:
    layer.setRenderer(QgsSingleSymbolRenderer(_line("90,90,90,140", 0.15)))
    set_aliases(layer, {"line_id": "Line"})


def style_bodies(layer: QgsVectorLayer) -> None:
    """From above, an upright polygon is a bar as long as the body is wide."""
    root = Rule(None)
    for label, expression, colour in depth_classes(layer, "\"quality\" <> 'poor'"):
        look = {"color": colour.name(), "outline_color": colour.name(), "outline_width": "1.2"}
        trusted = f"({expression}) AND \"quality\" <> 'poor'"
        root.appendChild(rule(label, trusted, QgsFillSymbol.createSimple(look)))
    layer.setRenderer(QgsRuleBasedRenderer(root))
    set_aliases(layer, {column.name: column.alias for column in SOURCE_COLUMNS})


def style_basement_points(layer: QgsVectorLayer) -> None:
    root = Rule(None)
    for label, expression, colour in depth_classes(layer):
        look = {"color": colour.name(), "outline_style": "no", "size": "2"}
        root.appendChild(rule(label, expression, QgsMarkerSymbol.createSimple(look)))
    layer.setRenderer(QgsRuleBasedRenderer(root))
    set_aliases(layer, {column.name: column.alias for column in BASEMENT_COLUMNS})
    layer.setDisplayExpression("concat(round(\"depth\"), ' ± ', round(\"depth_sd\"), ' m')")


def _line(colour: str, width: float) -> QgsLineSymbol:
    look = {"line_color": colour, "line_width": str(width), "capstyle": "round"}
    return QgsLineSymbol.createSimple({**look, "joinstyle": "round"})
