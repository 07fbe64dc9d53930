"""A layer of sources as a table on a flat map, for the algorithms that link and grid them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeatureSource,
    QgsProcessingFeedback,
    QgsProcessingParameterFeatureSource,
)

from ...algorithms.errors import PlumblineError
from ...algorithms.mapping.source_table import NUMBERS, TEXTS, SourceTable, make_table
from ..framework.parameters import POINTS, Parameter, Values, choice, explained
from .flat_map import FlatMap, middle_of, on_earth, require_regional
from .lines import Frame
from .source_reader import read_source_columns

MAX_SOURCES = 300_000  # bounds the time and memory of linking and gridding
_QUALITIES = {
    "Good and fair": ("good", "fair", ""),
    "Good only": ("good", ""),
    "All, even poor": ("good", "fair", "poor", ""),
}
_DEEPEST = 1e7  # metres; more than the Earth's radius is a dummy


@dataclass(frozen=True, eq=False)
class SourcesForMaps:
    table: SourceTable  # on the flat map
    flat_map: FlatMap
    xy: np.ndarray  # in the layer's CRS
    degrees: np.ndarray
    chosen: np.ndarray  # the rows that meet QUALITY; the others still show where the lines ran
    north: np.ndarray  # the angle that was added to each true azimuth


def sources_input() -> Parameter:
    return explained(
        QgsProcessingParameterFeatureSource("INPUT", "Sources", [POINTS]),
        "The output of any estimator, or other points with a field “depth” in metres.",
    )


def quality_parameter() -> Parameter:
    return choice(
        "QUALITY",
        "Sources to use",
        "Poor sources have depths that cannot be trusted. Points with no quality are always used.",
        list(_QUALITIES),
        advanced=True,
    )


def read_sources(
    values: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback
) -> SourcesForMaps | None:
    """The sources of INPUT, as the first 30% of the progress; None if none meets QUALITY."""
    layer = values.source("INPUT")
    frame = Frame(layer.sourceCrs(), context.transformContext(), "The source layer")
    if layer.fields().lookupField("depth") < 0 and layer.featureCount():
        raise PlumblineError(
            "The source layer has no field “depth”. Choose the output of an estimator."
        )
    wanted = list(_QUALITIES.values())[values.choice("QUALITY")]
    xy, columns = _read_columns(layer, feedback)
    chosen = np.array([text.lower() in wanted for text in columns.pop("quality")], bool)
    feedback.pushInfo(f"Sources of the chosen quality: {chosen.sum():,} of {len(chosen):,}.")
    degrees = on_earth(frame, xy)
    usable = np.isfinite(degrees) & (np.abs(columns["depth"]) < _DEEPEST)
    if unusable := (chosen & ~usable).sum():
        feedback.pushWarning(
            f"Sources with no depth or no place on the Earth are left out: {unusable:,}."
        )
    if not (chosen & usable).any():
        return None

    flat_map = FlatMap(frame, middle_of(degrees[usable]))
    places, north = flat_map.places_and_north(degrees[usable])
    require_regional(places, "The sources", "select those of one region")
    columns = {name: column[usable] for name, column in columns.items()}
    for azimuth in ("strike", "dip_dir", "incl_dir"):
        columns[azimuth] += north
    table, rows = make_table(places, **columns), np.flatnonzero(chosen[usable])
    return SourcesForMaps(table, flat_map, xy[usable], degrees[usable], rows, north)


def _read_columns(
    layer: QgsProcessingFeatureSource, feedback: QgsProcessingFeedback
) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    stated = layer.featureCount()

    def progress(count: int) -> None:
        total = max(stated, count)
        feedback.setProgress(30 * count / total)
        if total > MAX_SOURCES:
            raise PlumblineError(
                f"There are over {MAX_SOURCES:,} sources, which is the limit. Select fewer."
            )

    xy, z, columns = read_source_columns(layer, NUMBERS, (*TEXTS, "quality"), progress=progress)
    heights = z if np.nan_to_num(z).any() else np.nan  # 0 throughout means none
    columns["elevation"] = np.where(np.isnan(columns["elevation"]), heights, columns["elevation"])
    return xy, columns
