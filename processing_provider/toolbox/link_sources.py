"""Sources on neighbouring lines to traces."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, ClassVar

import numpy as np
from qgis.core import QgsGeometry, QgsProcessingContext, QgsProcessingFeedback, QgsWkbTypes

from ...algorithms.mapping.linking import line_spacing, link_sources
from ...algorithms.mapping.traces import summarise
from ...algorithms.runtime.cancelling import checkpoint
from ..framework.base import Algorithm, Parameters, Style
from ..framework.parameters import LINES, Parameter, Values, number, sink
from ..inputs.coordinates import ground_steps, line_geometry
from ..inputs.sources_for_maps import SourcesForMaps, quality_parameter, read_sources, sources_input
from ..outputs.output import Output
from ..outputs.styling.survey_styles import style_traces
from ..outputs.trace_schema import TRACE_COLUMNS


class LinkSources(Algorithm):
    title = "Link sources into traces"
    group_id = "survey"
    help = (
        "Joins sources on neighbouring lines into the traces of dykes, faults and contacts. "
        "<p>Two sources are joined if they agree in depth, shape and strike, and lie along that "
        "strike. Each trace is a line whose Z follows the sources, with their median depth, "
        "structural index, dip and inclination. Spheres and pipes are not joined.</p>"
        "<p>A long trace is good evidence for a body. Check one drawn thin against the anomaly: "
        "a few sources can line up by chance.</p>"
    )
    styles: ClassVar[dict[str, Style]] = {"OUTPUT": style_traces}

    def define(self) -> list[Parameter]:
        return [
            sources_input(),
            number(
                "MAX_GAP",
                "Longest gap in a trace (m; 0 = from the sources)",
                "Sources farther apart than this are not joined. At 0 it is about three times "
                "the usual distance between them, so a trace can pass two lines that missed it.",
                0.0,
                least=0,
            ),
            number(
                "MIN_SOURCES",
                "Fewest sources in a trace",
                "Shorter chains are left out. With sources from only two lines, two are enough.",
                3,
                least=2,
                whole=True,
                advanced=True,
            ),
            quality_parameter(),
            sink("OUTPUT", "Traces", "A line with Z for each body, longest first.", LINES),
        ]

    def compute(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        values = Values(self, parameters, context)
        layer = read_sources(values, context, feedback)
        chains = [] if layer is None else _chains(layer, values, feedback)
        crs, kind = values.source("INPUT").sourceCrs(), QgsWkbTypes.Type.LineStringZ
        output = Output(self, parameters, context, TRACE_COLUMNS, kind, crs)
        for geometry, attributes in _rows(layer, chains) if layer else ():
            output.add(geometry, attributes)
            feedback.setProgress(70 + 30 * output.count / len(chains))
        feedback.pushInfo(f"Traces: {len(chains):,}, through {sum(map(len, chains)):,} sources.")
        if not chains:
            feedback.pushWarning(
                "There are no traces: too few trusted sources on neighbouring lines agree. "
                "Use closer lines, or a greater MAX_GAP."
            )
        return {"OUTPUT": output.finish()}


def _chains(
    layer: SourcesForMaps, values: Values, feedback: QgsProcessingFeedback
) -> list[np.ndarray]:
    chains, gap = link_sources(
        layer.table.take(layer.chosen),
        values.number("MAX_GAP"),
        line_spacing(layer.table),
        lambda share: feedback.setProgress(30 + 40 * share),
    )
    if gap:
        feedback.pushInfo(f"Longest gap allowed: {gap:,.6g} m.")
    fewest = 2 if len(set(layer.table.line_id) - {""}) == 2 else values.number("MIN_SOURCES")
    chains = [layer.chosen[chain] for chain in chains if len(chain) >= fewest]
    return sorted(chains, key=lambda chain: -np.abs(np.diff(layer.table.place[chain])).sum())


def _rows(
    layer: SourcesForMaps, chains: list[np.ndarray]
) -> Iterator[tuple[QgsGeometry, dict[str, Any]]]:
    for trace_id, rows in enumerate(chains, 1):
        checkpoint()
        chain, degrees = layer.table.take(rows), layer.degrees[rows]
        trace, north = summarise(chain), layer.north[rows[len(rows) // 2]]
        attributes = {name: None if value == "" else value for name, value in vars(trace).items()}
        attributes.update(
            trace_id=trace_id,
            length=np.abs(ground_steps(degrees[:-1], degrees[1:])).sum(),
            strike=(trace.strike - north) % 180,
            dip_dir=(trace.dip_dir - north) % 360,
            incl_dir=(trace.incl_dir - north) % 360,
        )
        ground = chain.elevation + chain.depth
        level = np.median(ground[np.isfinite(ground)]) if np.isfinite(ground).any() else 0.0
        z = np.where(np.isfinite(ground), chain.elevation, level - chain.depth)
        yield (
            line_geometry(layer.flat_map.unwrapped(layer.xy[rows], layer.xy[rows[0]]), z),
            attributes,
        )
