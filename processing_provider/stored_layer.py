"""Reads a written vector file back: GDAL does not report all that fails or is left out."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from qgis.core import QgsCoordinateReferenceSystem, QgsFeature, QgsVectorLayer, QgsWkbTypes

from ..algorithms.errors import PlumblineError


class ShortWrite(PlumblineError):
    """The file holds less than was written to it."""


def losses(uri: str, written: Sequence[QgsFeature], crs: QgsCoordinateReferenceSystem) -> list[str]:
    """What the format could not keep of `written`. Raises `ShortWrite` if the file is cut off."""
    options = QgsVectorLayer.LayerOptions(False)
    options.skipCrsValidation = True
    layer, file = QgsVectorLayer(uri, "", "ogr", options), Path(uri.partition("|")[0])
    try:
        stored = list(layer.getFeatures()) if layer.isValid() else []
        spatial, stored_crs = layer.isSpatial(), layer.crs()
    finally:
        del layer  # closes the file, even while a traceback holds this frame
    whole = sum(feature.hasGeometry() or not spatial for feature in stored)
    if whole < sum(feature.hasGeometry() for feature in written) or _ends_in_mid_row(file):
        raise ShortWrite("the file is cut short")

    lost = []
    if not spatial:
        lost.append("the geometry")
    elif _has_m(written[-1]) and not _has_m(stored[-1]):
        lost.append("M values, so these lines have lost their readings")
    # GeoJSON can name a CRS only by its code, and is read as degrees without one.
    misread = file.suffix.lower() in (".geojson", ".json") and not crs.authid().startswith("EPSG")
    if spatial and (not stored_crs.isValid() or (misread and not crs.isGeographic())):
        lost.append("this CRS")
    if changed := _texts(written) - _texts(stored):
        lost.append(f"all of the text “{min(changed)[:40]}…”")
    return lost


def _ends_in_mid_row(file: Path) -> bool:
    if file.suffix.lower() != ".csv":
        return False
    with file.open("rb") as stream:
        stream.seek(max(file.stat().st_size - 1, 0))
        return stream.read() != b"\n"


def _has_m(feature: QgsFeature) -> bool:
    return bool(QgsWkbTypes.hasM(feature.geometry().wkbType()))


def _texts(features: Sequence[QgsFeature]) -> set[str]:
    values = (value for feature in features for value in feature.attributes())
    return {" ".join(value.split()) for value in values if isinstance(value, str)} - {""}
