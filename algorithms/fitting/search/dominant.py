"""One body under each magnetic anomaly that dominates its surroundings.

Ridges follow an anomaly's finest detail. That is the basement's, however deep the body that makes
the rest of it, and it changes as the line moves. So these anomalies are found at their own scale,
and each is fitted alone, with all else as its geology.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ...profile import Profile
from ...wavelets.noise import coefficient_noise
from ...wavelets.transform import END_ZONE, Spectrum, default_dilations
from ..evidence import EXACT, FAIR, GOOD
from ..likelihood.contest import Contest
from ..likelihood.windows import Body, Problem
from ..peaks import Peak
from ..setting import Setting
from ..shapes.families import SHEET, Choice
from ..shapes.outlines import PARAMETERS
from .joint import Anomaly, fit_apart

# Over a sheet, the second derivative's modulus at the height a falls as (depth + a)^−3. Times
# a^POWER, it is greatest at one height. A higher power would see more of the neighbours.
_ORDER, _POWER, _PER_OCTAVE = 2, 1.2, 3
_DEPTH = (3 - _POWER) / _POWER  # over that height
_ABOVE_NOISE = 10.0  # times its RMS
_AROUND, _MAP = 5.0, 40  # on each side, where the relief is taken: widths, and the least spacings
_LEAST = 0.5  # share of that relief
# Geology of any strength is allowed behind a fit, which therefore cannot show how rare so large an
# anomaly is. Evidence is added for that: none at the usual share, and so much for a factor of e.
_USUAL, _RARITY, _MOST = 0.6, 40.0, 1.1
_REACH = 4.0  # widths on each side
_FOOTPRINT, _ALIKE = 1.2, 3.0  # a corner is the same body within so many depths, and this factor


def with_dominant_bodies(setting: Setting, corners: list[Anomaly]) -> list[Anomaly]:
    """They take the place of their corners, unless those are as good as ideal."""
    if all(corner.contest.white for corner in corners):
        return corners
    ideal = [a.body for a in corners if _is_ideal(a.contest)]
    shares = dominant_peaks(setting.profile, setting.noise)
    peaks = [
        peak
        for peak in shares
        if not any(_is_part(body, peak) for body in ideal)
        and not any(_lies_within(other, peak) for other in shares)
    ]
    wholes = _fitted(setting, [_problem(setting, peak) for peak in peaks], shares, Choice.SIMPLE)
    # With any less support, it would be put at the basement with the fabric.
    wholes = {peak: whole for peak, whole in wholes.items() if whole.support > FAIR / 2}
    if setting.profile.surroundings is None:  # else each is fitted again across its strike
        clear = [whole.contest.problem for whole in wholes.values() if whole.support > FAIR]
        wholes |= _fitted(setting, clear, shares, Choice.GEOLOGY)
    kept = [a for a in corners if not any(_is_part(a.body, peak) for peak in wholes)]
    return sorted([*kept, *wholes.values()], key=lambda anomaly: anomaly.body.distance)


def _fitted(
    setting: Setting, problems: list[Problem], shares: dict[Peak, float], choice: Choice
) -> dict[Peak, Anomaly]:
    wholes = {}
    for whole in fit_apart(setting, problems, choice):
        if peak := whole.peak:
            rarity = _RARITY * math.log(min(shares[peak], _MOST) / _USUAL)
            wholes[peak] = whole._replace(support=whole.support + rarity)
    return wholes


def dominant_peaks(profile: Profile, noise: float) -> dict[Peak, float]:
    """Each with its share of the relief around it. Its width and height are those that it would
    have at the pole, where a sheet's anomaly is twice as wide as its top is deep."""
    shares = {}
    for x, dilation, modulus in _maxima(profile, noise):
        height, width = modulus * (1 + _DEPTH) ** 3 / (2 * _DEPTH), 2 * _DEPTH * dilation
        around = profile.values[profile.span(x, max(_AROUND * width, _MAP * profile.resolution))]
        share = height / _relief(around)
        if share > _LEAST and min(x - profile.start, profile.end - x) > END_ZONE * dilation:
            shares[Peak(x, width, height, x, step=False)] = share
    return shares


def _maxima(profile: Profile, noise: float) -> Iterator[tuple[float, float, float]]:
    """The place, dilation and modulus of each. Three dilations are in memory at a time."""
    spectrum, dilations = Spectrum(profile), default_dilations(profile, _PER_OCTAVE)
    rows: list[np.ndarray] = []
    for dilation, below in zip(dilations, [np.nan, *dilations]):
        own, unit = spectrum.coefficient_pair(_ORDER, np.array([dilation]), 1, orders=1)
        scaled = unit * dilation ** (_POWER - _ORDER) * np.abs(own[0, 0]).astype(float)
        rows = [*rows[-2:], np.log(scaled + 1e-300)]
        if len(rows) < 3:
            continue
        logs, highest = np.array(rows), np.max(rows, axis=0)
        floor = _ABOVE_NOISE * coefficient_noise(noise, profile.step, _ORDER, below)
        rivals = np.maximum(highest[:-2], highest[2:]).clip(
            np.log(floor * below ** (_POWER - _ORDER))
        )
        for i in 1 + np.flatnonzero((logs[1] == highest)[1:-1] & (highest[1:-1] > rivals)):
            best = below * 2 ** (_vertex(logs[:, i]) / _PER_OCTAVE)
            x = profile.x[i] + profile.step * _vertex(logs[1, i - 1 : i + 2])
            yield x, best, math.exp(logs[1, i]) * best ** (_ORDER - _POWER)


def _relief(values: np.ndarray) -> float:
    """Their range, apart from a slope. scipy's `detrend` would take most of the search's time."""
    x = np.linspace(-1, 1, len(values))
    return float(np.ptp(values - x * (x @ values) / (x @ x)))


def _vertex(three: np.ndarray) -> float:
    """Of the parabola through them, in steps from the middle one, which is the highest."""
    before, middle, after = three
    return float((before - after) / (before - 2 * middle + after - 1e-12) / 2)


def _is_ideal(contest: Contest) -> bool:
    return contest.white or contest.evidence > (EXACT if contest.lumps else 2 * GOOD)


def _is_part(body: Body, peak: Peak) -> bool:
    shallow, deep = sorted((body.scale, peak.width / 2))
    return abs(body.distance - peak.distance) < _FOOTPRINT * deep and deep < _ALIKE * shallow


def _lies_within(small: Peak, large: Peak) -> bool:
    """Then the large one is most likely its skirt, or the sum of several like it."""
    return small.width < large.width and abs(small.distance - large.distance) < large.width / 2


def _problem(setting: Setting, peak: Peak) -> Problem:
    origin, amplitudes = setting.samples.sensor_at(peak.distance), np.array([peak.height, 0, 0])
    body = Body(origin, peak.width / 2, SHEET, np.zeros(PARAMETERS), amplitudes, peak.height)
    azimuth = setting.profile.azimuth(peak.distance, peak.width)
    reach = peak.reach(setting.profile, _REACH)
    return Problem(setting.samples, body, [], [], azimuth, reach, peak)
