"""Gives the depth layers of one area the same classes and colours, and stacks them."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

from qgis.core import (
    QgsCoordinateTransform,
    QgsCsException,
    QgsMapLayer,
    QgsProject,
    QgsRasterLayer,
    QgsRuleBasedRenderer,
    QgsVectorLayer,
)

from .structure_styles import colour_points, colour_traces, structure_colouring, style_structures
from .styles import (
    DEPTH_RANGE,
    LIMITS,
    fingerprint,
    limits_over,
    style_cover,
    style_sources,
    with_merged_classes,
)
from .survey_styles import style_basement_points, style_bodies, style_mapped_sources, style_traces

Style = Callable[[QgsMapLayer], None]

_BY_DEPTH: dict[str, Style] = {
    "sources": style_sources,
    "bodies": style_bodies,
    "traces": style_traces,
    "basement": style_basement_points,
    "raster": style_cover,
    "structures": colour_traces,
    "structure points": colour_points,
}
_LISTERS = ("raster", "structures")  # beside a structure map, the first of these lists the classes
_KIND, _AS_STYLED = "plumbline/depths", "plumbline/style"
_LISTED_BY = "plumbline/classes_in"  # the id of the layer whose legend lists this one's classes


def note_style(layer: QgsMapLayer, style: Style) -> None:
    """Record that `layer` has just been given `style`, to know later if the user changed it."""
    style = style_sources if style is style_mapped_sources else style
    if style is style_structures:
        style = structure_colouring(layer)
    if kind := next((kind for kind, known in _BY_DEPTH.items() if known is style), None):
        layer.setCustomProperty(_KIND, kind)
    layer.setCustomProperty(_AS_STYLED, fingerprint(layer))


def restyle(layer: QgsMapLayer, style: Style) -> None:
    """Fit the style to what the layer now holds, unless the user has changed it."""
    if layer.renderer() and layer.customProperty(_AS_STYLED) in (None, fingerprint(layer)):
        style(layer)
        if layer.customProperty(_LISTED_BY):
            merged = with_merged_classes(layer.renderer().rootRule())
            layer.setRenderer(QgsRuleBasedRenderer(merged))
        note_style(layer, style)
        layer.triggerRepaint()


def share_scale(layer: QgsMapLayer, project: QgsProject) -> None:
    """With the depth layers that it overlaps. Those that the user has restyled are left alone."""
    peers = [
        peer
        for peer in project.mapLayers().values()
        if peer.customProperty(_KIND) in _BY_DEPTH
        and peer.isValid()
        and peer.customProperty(_AS_STYLED) == fingerprint(peer)
        and (peer is layer or _overlap(peer, layer, project))
    ]
    depths = [float(d) for peer in peers for d in peer.customProperty(DEPTH_RANGE, "").split()]
    if layer not in peers or not depths:
        return
    limits = " ".join(map(str, limits_over(depths)))
    kinds = [peer.customProperty(_KIND) for peer in peers]
    lister = None
    if "structures" in kinds:
        lister = peers[next(kinds.index(kind) for kind in _LISTERS if kind in kinds)]
    for peer in peers:
        peer.setCustomProperty(LIMITS, limits)
        merged = lister not in (None, peer) and isinstance(peer, QgsVectorLayer)
        peer.setCustomProperty(_LISTED_BY, lister.id() if lister and merged else "")
        restyle(peer, _BY_DEPTH[peer.customProperty(_KIND)])


def list_classes_again(project: QgsProject) -> None:
    """For layers that left their legend's classes to one that has been removed."""
    for layer in project.mapLayers().values():
        if (lister := layer.customProperty(_LISTED_BY)) and project.mapLayer(lister) is None:
            share_scale(layer, project)


def sink_below_sources(raster: QgsRasterLayer, project: QgsProject) -> None:
    """QGIS loads a result on top, where a raster hides the sources that it was made from."""
    root = project.layerTreeRoot()
    nodes, own = root.findLayers(), root.findLayer(raster.id())
    hidden = [
        node
        for node in (nodes[nodes.index(own) :] if own else [])
        if isinstance(layer := node.layer(), QgsVectorLayer)
        and any(key.startswith("plumbline/") for key in layer.customPropertyKeys())
    ]
    if hidden:
        group = hidden[-1].parent()
        group.insertChildNode(group.children().index(hidden[-1]) + 1, own.clone())
        own.parent().removeChildNode(own)


def _overlap(one: QgsMapLayer, other: QgsMapLayer, project: QgsProject) -> bool:
    with suppress(QgsCsException):
        transform = QgsCoordinateTransform(one.crs(), other.crs(), project)
        return bool(transform.transformBoundingBox(one.extent()).intersects(other.extent()))
    return False
