"""Plumbline: buried sources from gravity and magnetic profiles."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .plugin import Plumbline


def classFactory(iface: Any) -> Plumbline:
    """The entry point for QGIS. The import is late, so `plumbline.algorithms` needs no QGIS."""
    from .plugin import Plumbline

    return Plumbline(iface)
