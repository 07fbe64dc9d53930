"""How a model's layers look, on the map and in QGIS's 3D view."""

from __future__ import annotations

from qgis.core import Qgis, QgsFillSymbol, QgsRuleBasedRenderer, QgsVectorLayer
from qgis.PyQt.QtGui import QColor

from ..outputs.styling.styles import Rule, rule, set_aliases
from .schema import MODEL_COLUMNS, profile_columns

_CONTRAST = 'coalesce(nullif("suscept", 0), nullif("density", 0), "remanence", 0)'
_CLASSES = (
    ("Denser or more magnetic", f"{_CONTRAST} >= 0", "#c8452c"),
    ("Lighter or less magnetic", f"{_CONTRAST} < 0", "#2f7fbf"),
)


def style_model(layer: QgsVectorLayer) -> None:
    """From above, each body is a bar along its line."""
    root = Rule(None)
    for label, expression, colour in _CLASSES:
        look = {"color": colour, "outline_color": colour, "outline_width": "1.8"}
        root.appendChild(rule(label, expression, QgsFillSymbol.createSimple(look)))
    layer.setRenderer(QgsRuleBasedRenderer(root))
    set_aliases(layer, {column.name: column.alias for column in MODEL_COLUMNS})
    layer.setDisplayExpression('"name"')
    if layer.renderer3D() is None:
        _stand_upright(layer)


def style_model_profile(layer: QgsVectorLayer) -> None:
    set_aliases(layer, {column.name: column.alias for column in profile_columns(True)})


def _stand_upright(layer: QgsVectorLayer) -> None:
    """By itself the 3D view would hang the polygons from the terrain, and show one side only."""
    try:
        import qgis._3d as view
    except ImportError:  # some builds of QGIS have no 3D view
        return
    clamping = getattr(Qgis, "AltitudeClamping", None)  # from 3.26
    absolute = clamping.Absolute if clamping else view.Qgs3DTypes.AltitudeClamping.AltClampAbsolute
    root = view.QgsRuleBased3DRenderer.Rule(None)
    for label, expression, colour in _CLASSES:
        symbol, material = view.QgsPolygon3DSymbol(), view.QgsPhongMaterialSettings()
        material.setDiffuse(QColor(colour))
        material.setAmbient(QColor(colour).darker(150))
        (getattr(symbol, "setMaterialSettings", None) or symbol.setMaterial)(material)
        symbol.setAltitudeClamping(absolute)
        symbol.setAddBackFaces(True)
        root.appendChild(view.QgsRuleBased3DRenderer.Rule(symbol, expression, label))
    renderer = view.QgsRuleBased3DRenderer(root)
    renderer.setLayer(layer)
    layer.setRenderer3D(renderer)
