"""From a sampled line and its sources to the section that the dock or a report draws."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from ...algorithms.profile import azimuth_of
from ...algorithms.wavelets.evidence import scalogram_of
from ..framework.analysis import Analysis
from ..framework.methods import method_titles
from ..inputs.coordinates import ground_steps
from ..inputs.geology import Geology
from ..inputs.raster import Raster
from ..inputs.sampling import Sampler
from ..inputs.wells import WellPoints
from ..outputs.schema import source_row
from .basement_view import magnetic_basement, mapped_basement, wells_beside
from .location import location_of
from .section_view import Mark, Piece, SectionView
from .structure_view import MappedStructures


def section_view(
    analyses: Mapping[str, Analysis],
    sampler: Sampler,
    geology: Geology | None,
    wells: WellPoints | None = None,
    mapped: Sequence[Raster] = (),
    structures: Sequence[MappedStructures] = (),
) -> SectionView:
    """`analyses` are of one line, by method. The first is shown in full, the rest beside it.

    `mapped` are the depth and the deviation of a map of the basement, if there is one.
    """
    method = next(iter(analyses))
    sampled = analyses[method].sampled
    sections = sampled.sections
    pieces = [
        Piece(s.profile, scalogram_of(s.profile), s.track.on_map(s.profile.x)) for s in sections
    ]

    def marks(name: str) -> list[Mark]:
        return [
            Mark(source, piece, source_row(source, section, sampled.line.id, name, sampler)[1])
            for section, piece, sources in zip(sections, pieces, analyses[name].sources)
            for source in sources
        ]

    def title(name: str) -> str:
        return method_titles().get(name, name)

    first, last = (sampler.frame.to_degrees(xy) for xy in (pieces[0].xy[:1], pieces[-1].xy[-1:]))
    tracks = dict.fromkeys(section.track for section in sections)
    basements = [mapped_basement(s, mapped) if mapped else magnetic_basement(s) for s in sections]
    return SectionView(
        name=sampled.line.id,
        data_name=sampler.raster.name if sampler.raster else "",
        method_title=title(method),
        azimuth=azimuth_of(complex(ground_steps(first, last)[0])),
        pieces=pieces,
        marks=marks(method),
        others={title(name): marks(name) for name in analyses if name != method},
        geology=[part for track in tracks for part in geology.along(track)] if geology else [],
        warnings=list(sampled.warnings),
        basements=[basement for basement in basements if basement],
        wells=[well for s in sections for well in wells_beside(s, wells)] if wells else [],
        crossings=[met for s in sections for own in structures for met in own.crossed_by(s)],
        location=location_of(np.concatenate([piece.xy for piece in pieces]), sampler),
    ).accepting()
