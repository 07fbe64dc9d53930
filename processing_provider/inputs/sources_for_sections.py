"""A layer of sources by line, to draw them under the lines that they were found on."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import fields, replace
from typing import Any

import numpy as np
from qgis.core import QgsProcessingContext, QgsProcessingFeatureSource, QgsProcessingUtils

from ...algorithms.errors import PlumblineError
from ...algorithms.profile import heading
from ...algorithms.source import Angles, Quality, Shape, Source
from ..framework.analysis import Analysis
from ..framework.locations import Location
from ..outputs.schema import SOURCE_COLUMNS
from .attributes import as_number, as_text
from .coordinates import Reprojection, ground_steps, require_crs
from .lines import Frame, features_of
from .sampling import SampledLine, Sampler, Section
from .source_reader import read_source_columns

_NEEDED = ("line_id", "distance", "depth")
_FARTHEST = 4.0  # depths from the line, at which a compact body can still be seen
_ON_THE_LINE = 0.1  # steps; a smaller offset is the rounding of coordinates
_POLARITIES = {  # a layer holds the sign of a contrast in its notes
    -1: ("lighter than its host", "less magnetic than its host", "reversed anomaly"),
    1: ("denser than its host", "more magnetic than its host", "denser to the", "magnetic to the"),
}


class SourcesForSections:
    """Sources by `line_id`. They hang at their `depth` below the ground of the new section."""

    def __init__(
        self,
        layer: QgsProcessingFeatureSource,
        sampler: Sampler,
        bodies: QgsProcessingFeatureSource | None = None,
    ) -> None:
        if missing := [name for name in _NEEDED if layer.fields().lookupField(name) < 0]:
            raise PlumblineError(
                f"SOURCES has no field “{missing[0]}”. Use a layer that Plumbline made, or none."
            )
        frame, crs = sampler.frame, require_crs(layer.sourceCrs(), "The layer of sources")
        self._sampler, self._to_frame = sampler, Reprojection(crs, frame.crs, frame.context)
        self._rows: dict[str, list[dict[str, Any]]] = defaultdict(list)
        for row in _rows(layer):
            self._rows[row["line_id"]].append(row)
        self._rings = {} if bodies is None else _rings(bodies, sampler)
        self._methods = Counter(row["method"] for rows in self._rows.values() for row in rows)

    def require_some_of(self, line_ids: set[str]) -> None:
        """Empty sections would pass for barren ground, when only the names differ."""
        if self._rows and line_ids and line_ids.isdisjoint(self._rows):
            raise PlumblineError(
                "No source belongs to these lines: one has the line_id "
                f"“{next(iter(self._rows))}”, and a line is named “{min(line_ids)}”. "
                "Set ID_FIELD as it was when the sources were found."
            )

    def under(self, sampled: SampledLine, preferred: str) -> tuple[dict[str, Analysis], int]:
        """The line's sources by method, with the main one first, and how many are not under it."""
        rows = self._rows.get(sampled.line.id, [])
        present = {row["method"] for row in rows}
        ranked = sorted(self._methods, key=lambda name: (name != preferred, -self._methods[name]))
        methods = [name for name in ranked if name in present] or ranked[:1] or [preferred]
        found = {name: Analysis(sampled, [[] for _ in sampled.sections]) for name in methods}
        strays = len(rows)
        for row in sorted(rows, key=lambda row: row["distance"] or 0):
            for section, sources in zip(sampled.sections, found[row["method"]].sources):
                if (source := self._source(row, section)) is not None:
                    sources.append(source)
                    strays -= 1
                    break
        return found, strays

    def _source(self, row: dict[str, Any], section: Section) -> Source | None:
        profile, distance = section.profile, row["distance"]
        if distance is None or row["depth"] is None or not profile.start <= distance <= profile.end:
            return None
        place = self._to_frame(np.array([row["place"]]))
        degrees = self._sampler.frame.to_degrees(np.append(section.track.at(distance), place))
        located = np.isfinite(row["place"])
        offset = complex(ground_steps(degrees[:1], degrees[1:])[0]) if located else 0j
        offset = offset if not abs(offset) < _ON_THE_LINE * profile.step else 0j
        ground = profile.at(profile.ground, distance)
        if offset and math.isfinite(beside := self._sampler.ground_at(complex(place[0]))):
            ground = beside
        depth = profile.at(profile.sensor, distance) - ground + row["depth"]
        shape = next((shape for shape in Shape if shape.value == row["shape"]), None)
        size = max(depth, (row["width"] or 0) / 2)
        beside_line = (shape and shape.compact) or row["body"]
        reach = _FARTHEST * size if beside_line else max(depth / 2, profile.step)
        if not (depth > 0 and abs(offset) <= reach):
            return None
        plain: tuple[str, ...] = ("depth_sd", "si", "si_sd", "thickness", "strike", "density")
        plain += ("top_sd", "bottom_sd", "width", "body", "suscept", "amplitude")
        levels = {
            name: row[name] + depth - row["depth"]
            for name in ("top", "bottom")
            if row[name] is not None
        }
        outline: tuple[complex, ...] = ()
        if (ring := self._rings.get(_key(row))) is not None and located:
            steps = ground_steps(np.full(len(ring[0]), degrees[1]), ring[0])
            ahead = (steps / heading(profile.azimuth(distance, size))).real
            outline = tuple((ahead + 1j * ring[1]).tolist())
        return replace(
            Source(distance, depth, row["depth_ref"] or "top", shape=shape, offset=offset),
            angles=Angles(**{field.name: row.get(field.name) for field in fields(Angles)}),
            quality=Quality.__members__.get(str(row["quality"]).strip().upper(), Quality.POOR),
            notes=tuple(filter(None, (row["notes"] or "").split("; "))),
            scale=size,
            polarity=_polarity(row["notes"] or ""),
            outline=outline,
            **{name: row[name] for name in plain},
            **levels,
        )


def kept_bodies(
    sources: Location | None, context: QgsProcessingContext
) -> QgsProcessingFeatureSource | None:
    """The dock's bodies, if `sources` are the table of those that it keeps."""
    if sources is None or sources.table != "plumbline_sources":
        return None
    layer = QgsProcessingUtils.mapLayerFromString(
        f"{sources.file}|layername=plumbline_bodies", context
    )
    return None if layer is None else QgsProcessingFeatureSource(layer, context)


def _polarity(notes: str) -> int:
    return next((sign for sign, words in _POLARITIES.items() if any(w in notes for w in words)), 0)


def _key(row: Mapping[str, Any]) -> tuple[str, str, float]:
    """What a source and its body share."""
    distance = round(as_number(row["distance"]), 2)
    return as_text(row["line_id"]), as_text(row["method"]) or "Sources", distance


def _rings(
    bodies: QgsProcessingFeatureSource, sampler: Sampler
) -> dict[tuple[str, str, float], tuple[np.ndarray, np.ndarray]]:
    """Each body's corners: longitude + i latitude, and heights above its source."""
    names = ("line_id", "method", "distance", "elevation")
    if missing := [name for name in names if bodies.fields().lookupField(name) < 0]:
        raise PlumblineError(
            f"BODIES has no field “{missing[0]}”. Use a layer that Plumbline made."
        )
    frame, rings = Frame(bodies.sourceCrs(), sampler.frame.context, "BODIES"), {}
    for feature in features_of(bodies):
        corners = np.array([(v.x(), v.y(), v.z()) for v in feature.geometry().vertices()])[:-1]
        if (
            len(corners)
            and np.isfinite(heights := corners[:, 2] - as_number(feature["elevation"])).all()
        ):
            key = _key({name: feature[name] for name in names})
            rings[key] = frame.to_degrees(corners[:, 0] + 1j * corners[:, 1]), heights
    return rings


def _rows(layer: QgsProcessingFeatureSource) -> Iterator[dict[str, Any]]:
    """Each source's fields, with None for what it lacks, and its `place`."""
    texts = [column.name for column in SOURCE_COLUMNS if column.kind is str]
    numbers = [column.name for column in SOURCE_COLUMNS if column.kind is not str]
    xy, _, columns = read_source_columns(layer, numbers, texts, exact=True)
    for index, place in enumerate(xy.tolist()):
        row = {name: columns[name][index] or None for name in texts}
        for name in numbers:
            row[name] = None if math.isnan(value := float(columns[name][index])) else value
        yield {**row, "place": place, "method": row["method"] or "Sources"}
