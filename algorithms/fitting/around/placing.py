"""From what a line sees to what is there: an elongated body with a strike, or a compact one."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from ...conventions.quality import GOOD_DEPTH_SD
from ...locating.estimates import Proposal
from ...profile import Profile, heading
from ...runtime.cancelling import checkpoint
from ...source import Quality, Shape, Source
from ..averaging.interpretation import interpret
from ..averaging.models import View
from ..hypotheses import is_exact, score_of
from ..likelihood.comparison import Comparison
from ..likelihood.marginal import compare_models
from ..likelihood.windows import Body
from ..setting import Setting
from ..shapes.families import BASIN, Choice
from .compact import CompactBody, fit_compact
from .crossing import Crossing, elongated_sources
from .patch import Strike, measure_strike

_ELONGATED = 0.07  # roundness below which no compact body is tried
_IDEAL = 0.04  # share of the curvature, beyond the noise, that a true sphere or pipe may leave
_UNSEEN_SKEW = 15.0  # degrees by which a real body strikes off the square to a line drawn over it
_IN_SIGHT = (2.5, 4.0)  # depths from the line within which a compact body is good, and fair


def fitted_proposals(
    setting: Setting, anomalies: Sequence[Comparison], strike: float | None
) -> list[Proposal]:
    """One for each of the line's `anomalies`. `strike` serves where there is no raster."""
    placed = [_placed(setting, anomaly, strike) for anomaly in anomalies]
    crossed = iter(elongated_sources(setting, [p for p in placed if isinstance(p, Crossing)]))
    return [next(crossed) if isinstance(each, Crossing) else each for each in placed]


def _placed(setting: Setting, anomaly: Comparison, strike: float | None) -> Proposal | Crossing:
    """A `Crossing` is still to be fitted."""
    checkpoint()
    profile, body = setting.profile, anomaly.body
    azimuth = profile.azimuth(body.origin.real, body.scale)
    if profile.surroundings is None and strike is not None:
        return Crossing(anomaly, azimuth, Strike((strike + 90) % 180, 0.0, 0.0, 1.0))
    seen = _look_around(setting, body)
    if seen is None:
        final = [anomaly]
        if not (profile.field.magnetic or anomaly.problem.peak or is_exact(setting, anomaly)):
            problem = replace(anomaly.problem, body=body)  # it must now be made of likely rock
            final = compare_models([problem], setting.rocks, Choice.GEOLOGY)
        return interpret(
            setting, anomaly, final, View(azimuth, 0.0 if anomaly.white else _UNSEEN_SKEW)
        )
    if isinstance(seen, Strike):
        return Crossing(anomaly, azimuth, seen)
    if _passes_for_ideal(setting, seen, anomaly):
        source = _compact_source(profile, body, azimuth, seen)
        return Proposal(source, score_of(setting, anomaly), ideal=True)
    # Only a section shows the top of a real body, and that must run through its middle.
    aside = 1j * heading(azimuth) * (seen.place / heading(azimuth)).imag
    return Crossing(anomaly, azimuth, Strike(azimuth % 180, 0.0, 1.0, 1.0), aside)


def _passes_for_ideal(setting: Setting, body: CompactBody, comparison: Comparison) -> bool:
    """A gridder can round any body, and a round basin's anomaly is much like a sphere's."""
    fixed = body.depth_sd < GOOD_DEPTH_SD * body.depth
    return body.unexplained < _IDEAL and fixed and not (setting.spacing or comparison.best == BASIN)


def _look_around(setting: Setting, body: Body) -> Strike | CompactBody | None:
    """A body counts as compact if that explains far more of the raster than any strike can."""
    distance, field = body.origin.real, setting.profile.field
    patch = setting.patch(distance, 0j, body.scale)
    if patch is None:
        return None
    strike = measure_strike(patch)
    if strike.signal < 0.5:  # a wider patch smooths more of the noise away
        patch = setting.patch(distance, 0j, 2 * body.scale) or patch
        strike = measure_strike(patch)
    if strike.roundness < _ELONGATED:
        return strike
    compact = fit_compact(patch, field)
    if compact.unexplained - (1 - strike.signal) > 0.8 * strike.roundness:
        return strike
    centred = setting.patch(distance, compact.place, compact.depth)
    if centred is None:
        return strike
    compact, centred_strike = fit_compact(centred, field), measure_strike(centred)
    compact = replace(compact, unexplained=compact.unexplained - (1 - centred_strike.signal))
    better = compact.unexplained < 0.25 * centred_strike.roundness
    return compact if better and centred_strike.roundness > 2 * _ELONGATED else strike


def _compact_source(profile: Profile, seen: Body, azimuth: float, body: CompactBody) -> Source:
    start = seen.origin.real
    distance = min(max(start + (body.place / heading(azimuth)).real, profile.start), profile.end)
    offset = body.place + profile.place(start) - profile.place(distance)
    depth, is_pipe = profile.at(profile.sensor, distance) - body.elevation, body.shape is Shape.PIPE
    sd = math.hypot(body.depth_sd, depth * math.sqrt(max(body.unexplained, 0)))
    source = Source(
        distance=distance,
        depth=depth,
        depth_ref=body.shape.depth_ref,
        depth_sd=sd,
        si=body.shape.index(profile.field),
        si_sd=body.index_sd,
        shape=body.shape,
        angles=body.angles,
        offset=offset,
        top=depth if is_pipe else None,
        top_sd=sd if is_pipe else None,
        width=body.width,
        body="pipe" if is_pipe else "pod",
        amplitude=body.amplitude,
    )
    if abs(offset) > 0.2 * body.depth:
        at_best = Quality(sum(abs(offset) < reach * body.depth for reach in _IN_SIGHT))
        source = source.doubted(f"centre {abs(offset):,.0f} m from the line", at_best)
    return source
