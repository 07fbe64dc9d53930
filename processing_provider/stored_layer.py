"""Reads a written vector file back: GDAL does not report all that fails or is left out."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from qgis.core import QgsCoordinateReferenceSystem, QgsFeature, QgsVectorLayer, QgsWkbTypes

from ..algorithms.errors import PlumblineError


class ShortWrite(PlumblineError):
    """The file holds less than was written to it."""


def losses(
    uri: str, features: Iterable[QgsFeature], crs: QgsCoordinateReferenceSystem
) -> list[str]:
    """What the format could not keep of `features`. Raises `ShortWrite` if the file is cut off."""
    options = QgsVectorLayer.LayerOptions(False)
    options.skipCrsValidation = True
    layer, file = QgsVectorLayer(uri, "", "ogr", options), Path(uri.partition("|")[0])
    try:
        stored = _tallied(layer.getFeatures() if layer.isValid() else [])
        spatial, stored_crs = layer.isSpatial(), layer.crs()
    finally:
        del layer  # closes the file, even while a traceback holds this frame
    written = _tallied(features)
    if (stored.shapes if spatial else stored.rows) < written.shapes or _ends_in_mid_row(file):
        raise ShortWrite("the file is cut short")

    lost = []
    if not spatial:
        lost.append("the geometry")
    elif written.has_m and not stored.has_m:
        lost.append("M values, so these lines have lost their readings")
    # GeoJSON can name a CRS only by its code, and is read as degrees without one.
    misread = file.suffix.lower() in (".geojson", ".json") and not crs.authid().startswith("EPSG")
    if spatial and (not stored_crs.isValid() or (misread and not crs.isGeographic())):
        lost.append("this CRS")
    if changed := written.texts - stored.texts:
        lost.append(f"all of the text “{min(changed)[:40]}…”")
    return lost


def _ends_in_mid_row(file: Path) -> bool:
    if file.suffix.lower() != ".csv":
        return False
    with file.open("rb") as stream:
        stream.seek(max(file.stat().st_size - 1, 0))
        return stream.read() != b"\n"


@dataclass
class _Tally:
    rows: int = 0
    shapes: int = 0
    has_m: bool = False
    texts: set[str] = field(default_factory=set)


def _tallied(features: Iterable[QgsFeature]) -> _Tally:
    tally = _Tally()
    for feature in features:
        tally.rows += 1
        tally.shapes += feature.hasGeometry()
        tally.has_m = bool(QgsWkbTypes.hasM(feature.geometry().wkbType()))
        texts = (value for value in feature.attributes() if isinstance(value, str))
        tally.texts.update(" ".join(text.split()) for text in texts if text.strip())
    return tally
