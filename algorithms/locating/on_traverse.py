"""Proposals from a profile alone, by the `traverse` network."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..conventions.angles import turn
from ..conventions.quality import LEAST_FACING, by_skew
from ..profile import Profile, heading
from ..source import Quality
from ..structures.chains import Chains
from ..structures.coefficients.levels import USUAL_DEPTH
from ..structures.coefficients.traverse import TRAVERSE_MIRROR, Traverse
from ..structures.networks import fitted
from ..structures.posterior import Estimates, mixed, of_stations
from ..structures.site import Site
from ..structures.stations import answers_along, encode_stations
from ..structures.table import Frames
from ..wavelets.noise import quantum
from .estimates import Proposal, proposals
from .scoring import Footprint, best_first

_HOPELESS = 0.12  # probability
_QUANTA = 3.0  # steps of the data's last digit: rounding alone makes smaller anomalies
_DRAPED = 0.6  # share of the field's curvature that the sensor's own explains
_LEAST_SCALE = 0.4  # of its level's usual depth: a shallower source shows on a finer level


def traverse_proposals(profile: Profile, strike: float | None = None) -> list[Proposal]:
    """With no `strike` the line crosses at a right angle. Places are spacings from its middle."""
    unit, middle, path = profile.resolution, (profile.start + profile.end) / 2, profile.path
    if strike is not None:  # the line as the structures see it
        normal, steps = heading(strike + 90), np.diff(path, prepend=path[0])
        facing = (steps / normal).real
        path = normal * np.cumsum(
            np.copysign(np.maximum(abs(facing), LEAST_FACING * abs(steps)), facing)
        )
    flat = Site.of_square_cells(unit, profile.field).setting(0j)
    traverse = Traverse(replace(profile, path=path), flat._replace(level=flat.level.conjugate()))
    found = _estimates(traverse, float(np.min(profile.sensor - profile.ground)) / unit)
    if found is None:
        return []
    real = found.amplitude > _QUANTA * quantum(profile.values)
    found = _one_per_body(found.take(real & (found.probability > _HOPELESS)))

    def axes(place: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        ahead = traverse.step(place.real, found.scale)
        return ahead, -1j * ahead

    def sensor(place: np.ndarray) -> np.ndarray:
        return np.interp(middle + unit * place.real, profile.x, profile.sensor)

    site = Site(axes, lambda _: profile.field, profile.clearance, sensor)
    made = proposals(profile, site, found, middle + unit * found.place.real)
    if np.ptp(profile.sensor):
        made = [_doubted_if_draping(profile, each) for each in made]
    if strike is None:
        return [each._replace(source=replace(each.source, strike=None)) for each in made]
    skews = (turn(strike + 90 - profile.azimuth(each.source.distance), 180) for each in made)
    return [each._replace(source=by_skew(each.source, skew)) for each, skew in zip(made, skews)]


def _doubted_if_draping(profile: Profile, estimate: Proposal) -> Proposal:
    """In a steep regional gradient, a sensor that rises and falls makes anomalies of its own."""
    source = estimate.source
    span, lag = (
        profile.span(source.distance, 6 * source.size),
        round(source.size / profile.step) + 1,
    )
    both = np.array([profile.values[span], profile.sensor[span]])
    for _ in range(2):
        both = both[:, lag:] - both[:, :-lag]
    values, sensor = both
    if (values @ sensor) ** 2 > _DRAPED * (values @ values) * (sensor @ sensor) and len(
        values
    ) > lag:
        source = source.doubted("the anomaly follows the sensor's height", Quality.POOR)
    return estimate._replace(source=source)


def _estimates(traverse: Traverse, shallowest: float) -> Estimates | None:
    weights, levels = fitted("traverse"), list(traverse.crests(shallowest))
    if not levels:
        return None
    chains = Chains(np.array([len(crests.place) for crests in levels]))
    place, features, size = map(np.concatenate, list(zip(*levels))[1:])
    usual = USUAL_DEPTH * 2.0 ** np.array([crests.level for crests in levels])[chains.number]
    answer = answers_along(encode_stations(features, weights, TRAVERSE_MIRROR), chains, weights)
    ones = np.ones(len(place))
    found = of_stations(Frames(place + 0j, ones + 0j, usual), answer, size, ones, weights)
    scale = np.maximum(found.depth, _LEAST_SCALE * usual)
    # On a line, a blurred shallow source cannot be told from a corner at the depth of its scale.
    return replace(found, scale=scale, depth_sd=np.hypot(found.depth_sd, (scale - found.depth) / 3))


def _one_per_body(found: Estimates) -> Estimates:
    """A body shows on two or three levels, and its estimate is the mixture of theirs."""
    footprints = list(map(Footprint, found.place.real, found.scale, found.width / 2))
    groups = best_first(range(len(found)), found.probability.tolist(), footprints)
    readings = np.full((len(groups), max(map(len, groups), default=1)), -1)
    for row, group in zip(readings, groups):
        row[: len(group)] = group
    return mixed(found, readings)
