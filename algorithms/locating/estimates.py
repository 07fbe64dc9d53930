"""The networks' estimates as sources under a line, with the odds that each is a structure."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..conventions.angles import LOOSE_DIP_NOTE, ROUND_NOTE
from ..conventions.quality import LEAST_FACING
from ..mapping.plane import headings
from ..profile import Profile, heading
from ..source import Angles, Quality, Shape, Source
from ..structures.attitudes import SURE
from ..structures.networks import CONTACT
from ..structures.posterior import Estimates
from ..structures.reporting import on_terrain, point_columns
from ..structures.site import Site
from ..structures.table import Frames
from ..structures.tracing import PROBABLE
from .scoring import Footprint

_BLURRED = 2.5  # depths
_ANGLES = ("dip", "dip_dir", "dip_sd", "incl", "incl_dir", "incl_sd", "assumed")
_PLAIN = ("depth_sd", "depth_ref", "si", "si_sd", "body", "width", "strike", "amplitude")


class Proposal(NamedTuple):
    source: Source
    score: float  # the log odds that it is a body
    side: float = 0.0  # of a contact's stronger rock: 1 ahead on the line, and −1 behind
    stretch: float = 1.0  # from lengths across its strike to those along the line
    corners: np.ndarray | None = None  # the form of a closed body
    middle: float = 0.0  # of that body, along the line from the source
    ideal: bool = False  # an exact body leaves nothing but white noise
    extended: bool = False  # fitted to a whole high, low or step of gravity
    unresolved: bool = False  # its top is shallower than the data resolve

    @property
    def footprint(self) -> Footprint:
        source, sign = self.source, self.source.polarity * (self.corners is not None)
        # A top far above its anomaly's scale is a blurred view of what a finer level shows.
        size = (
            source.size if self.extended else min(source.size, _BLURRED * abs(source.depth) + 1e-9)
        )
        return Footprint(source.distance, size, (source.width or 0.0) / 2, sign)


def proposals(
    profile: Profile,
    site: Site,
    found: Estimates,
    distance: np.ndarray,
    foot: np.ndarray | None = None,
) -> list[Proposal]:
    """`found` lie at these distances along the line. Compact bodies lie beside its cells `foot`."""
    if not len(found):
        return []
    compact, before = foot is not None, found.place
    found = on_terrain(found, site, profile.field, compact)
    # The score, and not the probability alone, will say which are too weak to trust.
    shown = replace(found, probability=np.maximum(found.probability, (PROBABLE + SURE) / 2))
    columns, notes = point_columns(shown, site, profile.field, compact)
    columns |= notes.columns()
    step, made = site.on_ground(found), []
    offset, rise = np.zeros(len(found), complex), np.zeros(len(found))
    if foot is None:  # a slope has moved it across the strike
        moved = ((found.place - before) / found.across).real * step
        distance = distance + (moved / headings(np.array([*map(profile.azimuth, distance)]))).real
    else:
        offset = site.on_ground(Frames(found.place, found.place - foot, found.scale))
        if site.ground:
            rise = np.nan_to_num(site.ground(found.place) - site.ground(foot))
    for row in range(len(found)):
        own = {name: _plain(values[row]) for name, values in columns.items()}
        depth = own["depth"] + site.height - float(rise[row])
        size = float(found.scale[row] * abs(step[row]))
        facing = (step[row] / abs(step[row]) / heading(profile.azimuth(distance[row], size))).real
        sign = float(found.negative[row] < 1 - SURE) - float(found.negative[row] > SURE)
        is_contact = found.kind[row] == CONTACT and not compact
        remarks = own["notes"].split("; ") if own["notes"] else []
        no_dip = next((note for note in remarks if note in (LOOSE_DIP_NOTE, ROUND_NOTE)), None)
        source = Source(
            distance=float(distance[row]),
            depth=depth,
            shape=Shape(own["shape"]),
            angles=Angles(**{name: own[name] for name in _ANGLES}, note=no_dip),
            quality=Quality[own["quality"].upper()],
            notes=tuple(note for note in remarks if note != no_dip),
            offset=complex(offset[row]),
            scale=max(depth, size),
            polarity=int(abs(sign) if is_contact else sign),
            **{name: own[name] for name in _PLAIN},
        )
        if source.depth_ref == "top":
            source = replace(source, top=depth, top_sd=source.depth_sd)
        probability = min(max(found.probability[row], 1e-6), 1 - 1e-6)
        made.append(
            Proposal(
                source,
                math.log(probability / (1 - probability)),
                is_contact * np.sign((0.5 - found.negative[row]) * facing),
                1.0 if compact else 1 / max(abs(facing), LEAST_FACING),
            )
        )
    return made


def _plain(value: object) -> Any:
    if isinstance(value, np.floating):
        return float(value) if np.isfinite(value) else None
    return value
