"""The bodies' cross-sections, as upright polygons with the fields of their sources."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from qgis.core import QgsGeometry, QgsLineString, QgsPolygon

from ...algorithms.models.outline import known_outline, only_top_known
from ...algorithms.profile import heading
from ...algorithms.source import Source
from ..framework.analysis import Analysis
from ..inputs.sampling import Sampler, Section
from .schema import Row, source_row

_TOP_ONLY = "the outline is only the body's top, as its dip is unknown"


def body_rows(analysis: Analysis, method: str, sampler: Sampler) -> Iterator[Row]:
    """For the sources under one line that have an outline."""
    for section, sources in zip(analysis.sampled.sections, analysis.sources):
        for source in sources:
            if source.outline:
                noted = source.doubted(_TOP_ONLY) if only_top_known(source) else source
                _, attributes = source_row(
                    noted, section, analysis.sampled.line.id, method, sampler
                )
                yield body_polygon(source, section), attributes


def body_polygon(source: Source, section: Section) -> QgsGeometry:
    """In the vertical plane of the line's direction at the source, so that it is flat."""
    profile, track = section.profile, section.track
    outline = known_outline(source)
    ring = np.append(outline, outline[0])
    ahead = heading(profile.azimuth(source.distance, source.size))
    xy = track.frame.moved(
        complex(track.on_map(source.distance)), source.offset + ahead * ring.real
    )
    z = source.elevation(profile) + ring.imag
    polygon = QgsPolygon()
    polygon.setExteriorRing(QgsLineString(xy.real.tolist(), xy.imag.tolist(), z.tolist()))
    return QgsGeometry(polygon)
