"""Top, bottom and density of gravity contacts, by Euler deconvolution with index −1.

Stavrev and Reid (2010, Geophysics 75). A series of windows is centred on each contact. A thick
contact is solved for its upper corner, and a thin one, with index 0, for the middle of its edge.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import brentq

from ..errors import PlumblineError
from ..field import GRAVITY, Field
from ..models.forward import Contact
from ..models.kernels import field_of
from ..profile import Profile
from ..runtime.cancelling import checkpoint
from ..source import Quality, Shape, Source
from ..wavelets.transform import Spectrum
from .euler_deconvolution import check_window, check_window_fits
from .parts import contact_equations as equations
from .parts.anomalies import Anomaly, complex_transform, find_anomalies
from .parts.clutter import Clutter, deviation
from .parts.contact_equations import Solution
from .parts.gradients import Gradients, gradients
from .parts.grading import beyond, conclude, with_contrast

THICK = 4.0  # bottom over top, from which the paper finds index −1 to work
_LEAST_DENSITY = 5.0  # kg/m³; a smaller number was meant as g/cm³
_DENSITY_TOLERANCE = 0.1  # a window further from the given density is set aside
_HALF_WIDTHS = 2 ** np.arange(-0.5, 2.1, 0.5)  # in depths
_HEIGHTS = (0, 1 / 8, 1 / 4, 1 / 2)  # in half widths; any higher blurs the window
_MOST_NOISE_BIAS = 0.01  # as a share of the depth: the least error that any source is given
_MOST_LEAN = 15.0  # degrees from the vertical
_MOST_TRUSTED_LEAN = 45.0  # a flatter face looks like a sheet
_MOST_INDEX_SD = 0.5  # half the step to a sheet's index
_DEEPEST = 1e4  # bottom over top, for a bottom out of reach
_ORDER = 3  # of the wavelet; a gravity contact needs one above 2
_CLEAR_DEPTH_SD = 0.3  # as a share of the depth, for a neighbour sure enough to limit the flanks
_LEAST_ROOM = 4  # spacings to an end, to hold the narrowest window
_ROOM_SHARE = 0.6  # of the way to an end; the rest is spoiled by it
_OWN_RIDGES = 4  # depths within which another ridge is part of the same contact
_FARTHEST = 300  # depths; the flanks gain nothing beyond
_LEAST_HALF_WIDTH = 3  # spacings, which give more equations than unknowns
_FLANK_SMOOTHING = 10  # reach over the height that quiets the flanks' gradients
_WIDTH_COST = 0.01  # error for each metre of window, so that the narrower of equals wins
_THICK_INDEX = -0.5  # midway between a thick contact's and a thin one's
_MOST_INDEX = 0.4  # beyond its error; nearly midway from a thin step's to a cylinder's
_SURE_INDEX = -0.7  # clearly nearer a contact's than a sheet's
_THINNEST = 1.01  # bottom over top; at 1 the slab vanishes
_LEAST_ERROR = 1e-3  # as a share of the depth, so that no one window takes all the weight
_APART_SHARE = 0.5  # of the way to a neighbour, whose field rules beyond
_FAVOUR = -4  # steeper than inverse variance: the best window should lead


@dataclass(frozen=True, eq=False)
class _Site:
    """One contact, as first seen by the wavelets, and what its windows are cut from."""

    profile: Profile
    anomaly: Anomaly
    reach: float  # how far its field can be followed on each side
    clutter: Clutter
    spectrum: Spectrum
    levels: dict[float, Gradients]  # shared by all sites, by height

    @property
    def edge(self) -> float:
        return self.anomaly.distance

    def level(self, height: float) -> Gradients:
        """At no more than `height`, in powers of two so that sites can share them."""
        steps = height / self.profile.resolution
        height = (
            self.profile.resolution * 2 ** math.floor(math.log2(steps)) if steps >= 0.5 else 0.0
        )
        if height not in self.levels:
            self.levels[height] = gradients(self.profile, self.spectrum, height)
        return self.levels[height]

    def waves(self, order: int, window: Gradients) -> np.ndarray:
        return self.anomaly.calm * self.clutter.waves(order, window.x + 1j * window.height)


@dataclass(frozen=True)
class _Flanks:
    """The anomaly between two far points, less the regional slope that they show."""

    height: float
    regional: float
    amplitude: float


@dataclass(frozen=True, eq=False)
class _Trial:
    """The answer of one window."""

    window: Gradients
    distance: float
    depth: float
    noise: float
    bias: float  # what the equation makes of an ideal contact like this one, less the truth
    density: float


def euler_contact(
    profile: Profile, *, density: float | None = None, window: float = 0.0
) -> list[Source]:
    """The top, bottom and density contrast of steep contacts, by Euler's equation with index −1.

    With `z` downward, the gravity `g` of a thick contact with its upper corner at `(x₀, z₀)` obeys

        (x − x₀) ∂g/∂x + (z − z₀) ∂g/∂z − g = −2 G ρ (x − x₀) + constant

    A contact whose bottom is under four times as deep as its top is solved with index 0, for
    the middle of its edge.

    Parameters
    ----------
    profile
        Gravity, in mGal; magnetic data are refused. The sensor is taken as level.
    density
        The size of a known contrast ρ, in kg/m³. None solves for it.
    window
        The width of the window in metres, from six spacings to half the line. 0 tries a series.

    Returns
    -------
    list of Source
        One for each contact, with `density` in kg/m³ and `thickness` where they can be told.
        They are graded and in order along the line, with depths in metres below the sensor.

    References
    ----------
    Stavrev and Reid (2010), Geophysics 75.
    """
    check_settings(profile.field, density, window)
    if window:
        check_window_fits(profile, window)
    clutter, spectrum, levels = Clutter(profile), Spectrum(profile), dict[float, Gradients]()
    anomalies = find_anomalies(complex_transform(profile, _ORDER), clutter)
    clear = np.array(
        [a.distance for a in anomalies if a.law.depth_sd < _CLEAR_DEPTH_SD * a.law.depth]
    )
    sources = []
    for anomaly in anomalies:
        checkpoint()
        edge, depth = anomaly.distance, anomaly.law.depth
        room = min(edge - profile.start, profile.end - edge)
        if room < max(_LEAST_ROOM * profile.resolution, window / 2, depth):
            continue
        apart = np.abs(clear - edge)
        reach = min(
            _ROOM_SHARE * room,
            _APART_SHARE * apart[apart > _OWN_RIDGES * depth].min(initial=np.inf),
            _FARTHEST * depth,
        )
        site = _Site(profile, anomaly, reach, clutter, spectrum, levels)
        halves = (
            [window / 2]
            if window
            else np.maximum(depth * _HALF_WIDTHS, _LEAST_HALF_WIDTH * profile.resolution)
        )
        windows = [_quiet_window(site, half) for half in sorted(set(halves)) if half <= room]
        source = _source(site, windows, density and abs(density))
        if source is not None:
            sources.append(with_contrast(source, anomaly.contrast))
    return conclude(profile, sources)


def check_settings(field: Field, density: float | None, window: float) -> None:
    if field.magnetic:
        raise PlumblineError(
            "This method is for gravity only: a magnetic contact has index 0, not −1, and no "
            "density. Use Euler deconvolution with structural index 0 on magnetic data."
        )
    if density is not None and not _LEAST_DENSITY <= abs(density) < math.inf:
        raise PlumblineError(
            f"The density contrast is {density:g}. Give it in kg/m³ (0.2 g/cm³ is 200), or none."
        )
    check_window(window)


def _quiet_window(site: _Site, half_width: float) -> Gradients:
    """On the lowest level at which noise in the vertical gradient does not pull the depth up."""
    for height in _HEIGHTS:
        level = site.level(height * half_width)
        window = level.window(site.edge, max(half_width, _LEAST_HALF_WIDTH * level.spacing))
        if _noise_bias(site, window) < _MOST_NOISE_BIAS:
            break
    return window


def _noise_bias(site: _Site, window: Gradients, order: int = 1) -> float:
    """The share of the vertical derivative's bend that is noise. Only the bend tells the depth."""
    trends = np.linalg.qr(np.vander(window.x - site.edge, 2))[0]
    down = window.gradient.imag if order == 1 else np.gradient(window.gradient.imag, window.x)
    white = site.clutter.calmed(site.edge, 0.0)
    waves = white * site.clutter.waves(order, window.x + 1j * window.height)
    down, waves = (values - values @ trends @ trends.T for values in (down, waves))
    return float(np.sum(deviation(waves) ** 2) / (np.sum(down**2) + 1e-300))


def _flanks(site: _Site) -> _Flanks:
    level, ends = (
        site.level(site.reach / _FLANK_SMOOTHING),
        site.edge + site.reach * np.array([-1, 1]),
    )
    regional = float(np.interp(ends, level.x, level.gradient.real).mean())
    rise = float(np.diff(np.interp(ends, level.x, level.values))[0])
    return _Flanks(level.height, regional, rise - 2 * site.reach * regional)


def _source(site: _Site, windows: list[Gradients], given: float | None) -> Source | None:
    solved = [(window, equations.thick_contact(window, site.edge)) for window in windows]
    sound = [(window, found) for window, found in solved if found.depth > window.height]
    if not sound:
        return None
    flanks = _flanks(site)
    vagueness = [
        _noise(site, window, found, -1) + _WIDTH_COST * np.ptp(window.x) for window, found in sound
    ]
    window, first = sound[int(np.argmin(vagueness))]
    top = first.depth - window.height
    if given:
        steepest = np.interp(site.edge, window.x, window.gradient.real) - flanks.regional
        ratio = (equations.depth_ratio(steepest, given) * first.depth - window.height) / top
    else:
        ratio = _bottom(site, flanks, top, first.density, window.height) / top
    phase, phase_sd = site.anomaly.phase(-1)
    upright = abs(phase) < _MOST_LEAN + min(phase_sd, _MOST_LEAN / 2)
    index, index_sd = site.anomaly.index, site.anomaly.law.power_sd
    # Without a density the ratio comes out too high on a short line, and the index must agree.
    if (ratio > THICK and (given or index < index_sd - 0.5)) if upright else index < _THICK_INDEX:
        source = _thick(site, sound, flanks, ratio, given, upright)
    else:
        source = _thin(site, windows, flanks, ratio, given)
    if source is None:
        return None
    if beyond(max(index, 0), index_sd) > _MOST_INDEX or (not upright and source.si == 0):
        source = replace(source, shape=None, thickness=None, density=None, notes=())
        return source.doubted("the anomaly is not a steep contact's", Quality.POOR)
    if index_sd > _MOST_INDEX_SD:
        source = source.doubted("too faint to tell from other shapes", Quality.POOR)
    return source if upright else _leaning(source, site.anomaly, phase)


def _leaning(source: Source, anomaly: Anomaly, lean: float) -> Source:
    """Equation 10 holds for the top of a sloping contact, but its bias is then unknown."""
    sd = math.hypot(source.depth_sd or 0.0, source.depth - anomaly.law.depth)
    # A gently dipping contact is hard to tell from a sheet that has neighbours.
    sure = abs(lean) < _MOST_TRUSTED_LEAN and anomaly.index < _SURE_INDEX
    note = "not vertical: no density or bottom"
    return replace(source, depth_sd=sd).doubted(note, Quality.FAIR if sure else Quality.POOR)


def _bottom(site: _Site, flanks: _Flanks, top: float, found: float, height: float) -> float:
    """Equation 11 for a slab seen only as far as the flanks, with the density `found` by 10."""

    def seen(depth: float) -> float:
        depth += flanks.height
        return 2 / math.pi * depth * math.atan2(site.reach, depth)

    def excess(bottom: float) -> float:
        density = _true_density(found, top + height, bottom + height)
        return seen(bottom) - seen(top) - equations.slab_thickness(flanks.amplitude, density)

    least, most = _THINNEST * top, _DEEPEST * top
    if not found or excess(least) > 0:
        return least
    return most if excess(most) < 0 else float(brentq(excess, least, most))


def _true_density(found: float, top: float, bottom: float) -> float:
    """The paper drops a term in top / bottom, and so finds a density too low by that share."""
    return found / (1 - top / bottom)


def _noise(site: _Site, window: Gradients, found: Solution, index: int) -> float:
    w = window.x - found.distance + 1j * found.depth
    waves = w * site.waves(1, window) + index * site.waves(0, window)
    return math.hypot(deviation(waves @ found.gain), found.depth * _noise_bias(site, window))


def _ideal(window: Gradients, edge: float, top: float, bottom: float) -> Gradients:
    terms, points = Contact(edge, top, bottom, 1.0).terms(GRAVITY), window.x + 1j * window.height
    return replace(window, values=field_of(terms, points).real, gradient=field_of(terms, points, 1))


def _thick(
    site: _Site,
    solved: list[tuple[Gradients, Solution]],
    flanks: _Flanks,
    ratio: float,
    given: float | None,
    upright: bool,
) -> Source | None:
    trials, ratio = [], min(max(ratio, THICK), _DEEPEST)
    for window, found in solved:
        top = found.depth - window.height
        ideal = equations.thick_contact(_ideal(window, site.edge, top, ratio * top), site.edge)
        noise, bias = _noise(site, window, found, -1), ideal.depth - found.depth
        density = _true_density(found.density, found.depth, ratio * top + window.height)
        trials.append(_Trial(window, found.distance, top, noise, bias, density))
    matching = [t for t in trials if given and abs(abs(t.density) / given - 1) < _DENSITY_TOLERANCE]
    if given and matching and upright:
        trials = [_with_density(trial, given) for trial in matching]
    source, weights = _averaged(trials)
    best = trials[int(weights.argmax())]
    source = replace(source, si=-1.0)
    if _noise_bias(site, best.window, 2) < _MOST_NOISE_BIAS:  # a check less swayed by neighbours
        second = equations.from_second_derivatives(best.window, site.edge)[0] - best.window.height
        sd = max(source.depth_sd or 0.0, abs(second - source.depth))
        source = replace(source, depth_sd=sd)
    if not upright:
        return source
    density = float(weights @ [trial.density for trial in trials])
    uncorrected = equations.thick_contact(best.window, site.edge).density
    bottom = _bottom(site, flanks, source.depth, uncorrected, best.window.height)
    side = (site.profile.azimuth(site.edge, source.depth) + (0 if density > 0 else 180)) % 360
    source = replace(source, density=abs(density)).doubted(f"denser toward {side:.0f}°")
    if given and not matching:
        source = source.doubted("no window gives the stated density", Quality.FAIR)
    if bottom > site.reach:
        return source.doubted("bottom out of reach")
    return replace(source, thickness=bottom - source.depth)


def _with_density(trial: _Trial, given: float) -> _Trial:
    """The mean depth of equations 10, 13 and 14, as in the paper's field example."""
    window, edge = trial.window, trial.distance
    direct = equations.with_known_density(window, edge, math.copysign(given, trial.density))
    others = np.array([equations.with_known_edge(window, edge)[0], np.median(direct)])
    depth = float(np.mean([trial.depth, *(others - window.height)]))
    return replace(trial, depth=depth, bias=abs(trial.bias) + abs(depth - trial.depth))


def _thin(
    site: _Site, windows: list[Gradients], flanks: _Flanks, ratio: float, given: float | None
) -> Source | None:
    trials, ratio = [], min(max(ratio, _THINNEST), THICK)
    for window in windows:
        offset = flanks.regional + 1j * np.interp(site.edge, window.x, window.gradient.imag)
        found = equations.thin_step(replace(window, gradient=window.gradient - offset), site.edge)
        if (middle := found.depth - window.height) > 0:
            top = 2 * middle / (1 + ratio)
            ideal = equations.thin_step(_ideal(window, site.edge, top, ratio * top), site.edge)
            noise, bias = _noise(site, window, found, 0), ideal.depth - found.depth
            trials.append(_Trial(window, found.distance, middle, noise, bias, math.nan))
    if not trials:
        return None
    source = replace(_averaged(trials)[0], depth_ref="centre", si=0.0)
    if given:  # the flanks see this share of the whole rise
        angle = math.atan2(site.reach, source.depth + flanks.height)
        share = (2 * angle - math.sin(2 * angle)) / math.pi
        thickness = equations.slab_thickness(flanks.amplitude / share, given)
        source = replace(source, thickness=thickness if thickness < 2 * source.depth else None)
    return source.doubted("a thin step: solved with index 0")


def _averaged(trials: list[_Trial]) -> tuple[Source, np.ndarray]:
    """The windows share their data, so averaging them does not shrink the error."""
    depths = np.array([trial.depth for trial in trials])
    errors = np.array([math.hypot(t.noise, t.bias, _LEAST_ERROR * t.depth) for t in trials])
    weights = errors**_FAVOUR / np.sum(errors**_FAVOUR)
    depth = float(weights @ depths)
    sd = math.sqrt(weights @ (errors**2 + (depths - depth) ** 2))
    distance = float(weights @ [trial.distance for trial in trials])
    return Source(distance, depth, depth_sd=sd, shape=Shape.CONTACT), weights
