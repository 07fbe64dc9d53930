"""A district of known structures among rocks that have none, and surveys over it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy import fft, ndimage, special

from plumbline.algorithms.structures.coefficients.transform import Setting

from . import rocks
from .fields import KX, KY, SIZE, K, random_map, spread
from .layers import KINDS, Layers, Plan
from .survey import Flown, drawn, red_noise
from .terrane import Terrane, layered_spectrum, local_size, unconformity

_MAGNETIC_SHARES = {
    "dykes": 0.25,
    "beds": 0.17,
    "lenses": 0.16,
    "strata": 0.08,
    "units": 0.24,
    "plutons": 0.1,
}
_GRAVITY_SHARES = {
    "dykes": 0.05,
    "beds": 0.1,
    "lenses": 0.05,
    "strata": 0.05,
    "units": 0.5,
    "plutons": 0.25,
}
_THICKNESSES = {(0.15, 0.8): 0.07, (1.3, 5): 0.18, (5, 30): 0.75}  # in depths
_IDEAL_THICKNESSES = {(0.15, 0.8): 0.22, (1.3, 5): 0.13, (5, 80): 0.65}
_DEPTHS = {(0.9, 2.5): 0.3, (2.5, 7): 0.55, (7, 20): 0.15}  # in the survey's cells
_TRAVERSE_DEPTHS = {(1, 2.5): 0.15, (2.5, 7): 0.45, (7, 25): 0.4}
_COARSE_DEPTHS = ({(0.4, 1): 0.15, (1, 3): 0.85}, {(0.25, 1): 0.8, (1, 2): 0.2})  # then gravity
_SURVEYED = 330  # cells of the simulator across a survey that misses its seam, whatever the heading
_WAVES = (KX + 1j * KY) / K


class Direction(NamedTuple):
    level: complex
    down: float

    def factor(self, waves: np.ndarray) -> np.ndarray:
        return Setting(level=self.level, down=self.down).factor(waves)


@dataclass(frozen=True, eq=False)
class Family:
    layers: Layers
    strength: float  # multiplies the layers', with its sign
    remanence: Direction | None


class Pod(NamedTuple):
    """An elliptical pipe, which may plunge, or one so short that it is a pod."""

    place: complex  # of its top, or of its centre if it is not a pipe
    depth: float  # of the same
    pipe: bool
    radius: float
    elongation: complex  # the ratio of its axes, along the longer one
    height: float
    run: complex  # of its axis for each unit of depth
    peak: float  # about its anomaly at the pole
    remanence: Direction | None

    def spectrum(self, waves: np.ndarray) -> np.ndarray:
        """At the pole, about its own place and to an arbitrary scale."""
        k, long = np.abs(waves), abs(self.elongation)
        turned = waves * (self.elongation / long).conjugate()
        q = self.radius * np.hypot(turned.real * long**0.5, turned.imag / long**0.5)
        fall = k + 1j * (waves * self.run.conjugate()).real
        column = (1 - np.exp(-fall * self.height)) / fall
        return (
            special.j1(q)
            / q
            * k
            * column
            * np.exp((not self.pipe) * fall * self.height / 2 - k * self.depth)
        )


@dataclass(frozen=True, eq=False)
class District:
    gravity: bool
    coarse: bool  # its structures are far larger than they are deep, and so are its surveys' cells
    depth: float
    strike: float
    top: np.ndarray
    families: list[Family]
    pods: list[Pod]
    induced: np.ndarray  # spectra at the pole; the second has its magnetization's factor
    remanent: np.ndarray


def any_direction(rng: Generator) -> Direction:
    down = rng.uniform(-1, 1)
    return Direction(complex(np.sqrt(1 - down**2) * np.exp(2j * np.pi * rng.random())), down)


def make_district(rng: Generator, gravity: bool | None = None, kind: str | None = None) -> District:
    """Of one `kind` of layers if that is given, and otherwise often of several."""
    gravity = rng.random() < 0.28 if gravity is None else gravity
    coarse, ideal = rng.random() < (0.5 if gravity else 0.22), rng.random() < 0.13
    rough = not ideal and rng.random() < (0.8 if coarse else 0.25)
    depth = unit = spread(rng, 5, 8.5)
    coarse = coarse and not ideal
    if coarse:
        depth = spread(rng, 1.4 if gravity else 2.8, 4.5)
        unit = spread(rng, max(1.5 * depth, 5), 15)
    strike = rng.uniform(0, np.pi)
    top = unconformity(rng, unit, strike, []) / np.float32(unit)
    top = (depth * top ** np.float32(0 if ideal else rng.uniform(0.3, 0.85))).clip(
        1.2 if gravity else 2.4, None
    )
    induced, remanent = np.zeros((2, *K.shape), np.complex64)

    def add(spectrum: np.ndarray, remanence: Direction | None) -> None:
        if remanence:
            remanent[:] += spectrum * remanence.factor(_WAVES)
        else:
            induced[:] += spectrum

    def size(spectrum: np.ndarray) -> float:
        return local_size(spectrum * (1 - np.exp(-np.minimum(K * np.float32(unit), 40))), unit)

    shares, families = _GRAVITY_SHARES if gravity else _MAGNETIC_SHARES, []
    name = kind or drawn(rng, shares)
    for number in range(drawn(rng, {1: 0.8, 2: 0.2} if ideal else {1: 0.42, 2: 0.45, 3: 0.13})):
        name = kind or (name if rng.random() < 0.5 else drawn(rng, shares))
        deeper = spread(rng, 1.3, 3.5) if number and rng.random() < 0.25 else 1
        plan = Plan(
            rng,
            unit * deeper,
            rng.uniform(0, np.pi) if number else strike,
            top * np.float32(deeper),
            unit * deeper * spread(rng, *drawn(rng, _IDEAL_THICKNESSES if ideal else _THICKNESSES)),
            ideal,
            rough,
        )
        layers = KINDS[name](plan)
        spectrum = layered_spectrum(layers.rock(), layers.top, layers.thickness)
        sign = -1 if rng.random() < (0.4 if gravity else 0.12) else 1
        strength = sign * (spread(rng, 0.3, 1.5) if number else 1) / size(spectrum)
        remanence = any_direction(rng) if not gravity and rng.random() < 0.08 else None
        families.append(Family(layers, float(strength), remanence))
        add(spectrum * np.float32(strength), remanence)

    pods = []
    if rng.random() < 0.5:
        if rng.random() < (0.4 if ideal else 0.12):  # they are nearly all that there is
            faded = spread(rng, 1e-4 if ideal else 1e-2, 0.2)
            families = [replace(f, strength=f.strength * faded) for f in families]
            induced *= faded
            remanent *= faded
        usual = spread(rng, 1.5, 20)
        for _ in range(rng.integers(4, 12) if ideal or coarse else rng.integers(10, 60)):
            pod, spectrum = _pod(rng, top, unit, usual * rng.lognormal(0, 0.6), gravity)
            pods.append(pod)
            add(spectrum, pod.remanence)
    if not ideal:
        setting = rocks.Setting(rng, spread(rng, depth, unit), top, strike, 0 * top)
        spectrum = layered_spectrum(
            _background(setting), top, unit * spread(rng, 0.5, 8), (1.3, 1.8)
        )
        share = spread(rng, *drawn(rng, {(0.01, 0.08): 0.2, (0.08, 0.4): 0.55, (0.4, 1.5): 0.25}))
        remanence = any_direction(rng) if not gravity and rng.random() < 0.15 else None
        add(spectrum * np.float32(share / size(spectrum)), remanence)
    return District(gravity, coarse, depth, strike, top, families, pods, induced, remanent)


def _background(setting: rocks.Setting) -> rocks.Rock:
    """Rock that varies, but holds no structure that a geologist would draw."""
    rng = setting.rng
    if rng.random() < 0.35:
        return rocks.gneiss(setting)
    plan = random_map(rng, setting.size(0.3, 6), rng.uniform(0.8, 2.5))
    plan = np.exp(np.float32(rng.uniform(0.1, 1.0)) * plan)
    plan *= np.exp(np.float32(rng.uniform(0, 0.9)) * random_map(rng, setting.size(8, 40)))
    return lambda _: plan


def _pod(
    rng: Generator, top: np.ndarray, unit: float, peak: float, gravity: bool
) -> tuple[Pod, np.ndarray]:
    x, y = rng.uniform(60, SIZE - 60, 2)
    depth = float(top[int(y), int(x)]) * (spread(rng, 1, 3) if rng.random() < 0.25 else 1)
    scale, pipe = max(depth, 0.6 * unit), bool(rng.random() < 0.7)
    height = scale * (spread(rng, 2, 20) if pipe else spread(rng, 0.15, 1.1))
    pod = Pod(
        place=complex(x, y),
        depth=depth + (0 if pipe else height / 2),
        pipe=pipe,
        radius=scale * spread(rng, 0.1, 1.1),
        elongation=complex((1 + rng.exponential(0.2)) * np.exp(1j * rng.uniform(0, np.pi))),
        height=height,
        run=complex(*rng.normal(0, rng.choice([0.03, 0.25]), 2)),
        peak=peak * (-1 if rng.random() < (0.35 if gravity else 0.04) else 1),
        remanence=any_direction(rng) if not gravity and rng.random() < 0.6 else None,
    )
    held = (K * depth < 10) & (K > 1e-5)
    waves, spectrum = (KX + 1j * KY)[held], np.zeros(K.shape, np.complex64)
    values = pod.spectrum(waves)
    values *= pod.peak * SIZE**2 / (2 * np.abs(values).sum())
    spectrum[held] = values * np.exp(-1j * (waves * pod.place.conjugate()).real.astype(np.float32))
    return pod, spectrum


@dataclass(frozen=True, eq=False)
class DistrictSurvey:
    values: np.ndarray  # NaN where blank
    setting: Setting  # as the user gives it
    origin: complex  # of its first cell, on the district
    step: complex  # from one column to the next
    resolution: float  # in the district's cells: what is shallower looks about this deep
    gain: float  # from the district's strengths to the survey's values
    main: Direction  # on the district
    magnetization: Direction  # of the rocks that have no remanence of their own


class _Field(NamedTuple):
    """A district's anomaly in one main field, ready to be read."""

    flown: Flown
    gain: float
    main: Direction
    magnetization: Direction
    given: str  # what the user says of the last two

    def delivered(
        self, values: np.ndarray, places: np.ndarray, blur: float, barren: bool, gravity: bool
    ) -> DistrictSurvey:
        """`blur` is in the survey's cells."""
        origin, step = places[0, 0], places[0, 1] - places[0, 0]
        setting = Setting(gravity, induced=self.given == "induced")
        if self.given != "unknown" and not gravity:
            level = complex(self.main.level * abs(step) / step)
            setting = setting._replace(level=level, down=self.main.down)
        resolution, gain = abs(step) * np.hypot(blur, 0.6), self.gain * (not barren)
        return DistrictSurvey(
            values, setting, origin, step, resolution, gain, self.main, self.magnetization
        )


def _field(rng: Generator, district: District) -> _Field:
    main, given = _main_field(rng, district.gravity)
    magnetization = main if given == "induced" else any_direction(rng)
    if given == "unknown" and rng.random() < 0.7:
        magnetization = main
    spectrum = district.induced * magnetization.factor(_WAVES) + district.remanent
    spectrum = spectrum / K if district.gravity else spectrum * main.factor(_WAVES)
    spectrum[0, 0] = 0
    gain = 1 / local_size(spectrum, district.depth * (0.5 if district.gravity else 1))
    field = fft.irfft2(spectrum.astype(np.complex64) * np.float32(gain))
    if rng.random() < 0.25:  # the sensor follows the ground
        rise = random_map(rng, district.depth * spread(rng, 2, 15), rng.uniform(2, 4))
        rise *= np.float32(district.depth * gain * spread(rng, 0.01, 0.1))
        field -= rise * fft.irfft2(spectrum * K)
    flown = _Uneven(rng, Terrane("", district.strike, district.top, field))
    return _Field(flown, gain, main, magnetization, given)


def traverse_district(rng: Generator, district: District, count: int) -> Iterator[DistrictSurvey]:
    """Single lines in one main field, most of them across the grain. Each is a grid of one row."""
    field = _field(rng, district)
    for _ in range(count):
        depths = _COARSE_DEPTHS[district.gravity] if district.coarse else _TRAVERSE_DEPTHS
        cell = min(district.depth / spread(rng, *drawn(rng, depths)), _SURVEYED / 24)
        length = _SURVEYED * (spread(rng, 0.15, 1) if rng.random() < 0.3 else 1)
        samples, step = max(int(length / cell), 20), cell * np.exp(1j * field.flown.heading(0.85))
        middle = SIZE / 2 * (1 + 1j) + complex(*rng.uniform(-85, 85, 2))
        line = field.flown.line(middle - step * (samples + 32) / 2, step, samples)
        yield field.delivered(line.values, line.places, 0, line.barren, district.gravity)


def survey_district(rng: Generator, district: District) -> DistrictSurvey:
    field = _field(rng, district)
    flown = field.flown
    cell = district.depth / spread(
        rng, *drawn(rng, _COARSE_DEPTHS[district.gravity] if district.coarse else _DEPTHS)
    )
    cell = min(cell, _SURVEYED / 48)
    side = int(min(_SURVEYED / cell, 256) * (rng.uniform(0.5, 1) if rng.random() < 0.2 else 1))
    side, centre = max(side, 24), SIZE / 2 * (1 + 1j) + complex(*rng.uniform(-15, 15, 2))
    step = cell * np.exp(1j * flown.heading(0.3))
    if district.gravity and rng.random() < 0.55:
        spacing = spread(rng, 1.2, 4.5)
        survey, blur = flown.station_grid(centre, step, side, spacing), 0.55 * spacing
    else:
        spacing = int(rng.choice([1, 1, 2, 3, 4, 4, 4, 4, 4, 4, 5, 5, 6, 8, 10]))
        spacing = min(spacing, side // 8)
        skew = rng.uniform(0, np.pi / 2) if rng.random() < 0.25 else 0.0
        survey = flown.flown_grid(centre, step, side, spacing, skew, centred=True)
        blur = 0.25 * spacing
    values = _finished(rng, survey.values, spacing)
    return field.delivered(values, survey.places, blur, survey.barren, district.gravity)


class _Uneven(Flown):
    """Surveys whose lines were not levelled, or not flown at one height."""

    def read(self, start: complex, step: complex, places: np.ndarray) -> np.ndarray:
        rng, values, deep = self.rng, super().read(start, step, places), self.depth / abs(step)
        if rng.random() < 0.18:
            drift = red_noise(rng, places.shape, rng.uniform(1.3, 2.5), deep * spread(rng, 10, 100))
            values = values + spread(rng, 0.02, 0.5) * drift
        if rng.random() < 0.2:
            local = values - ndimage.gaussian_filter1d(values, 2 * deep, mode="nearest")
            values = values + spread(rng, 0.02, 0.15) * local * red_noise(
                rng, places.shape, 2, 30 * deep
            )
        return values


def _finished(rng: Generator, values: np.ndarray, spacing: float) -> np.ndarray:
    """As published grids often are: smoothed, or carried on beyond the last reading."""
    known = np.isfinite(values)
    margin = int(spacing * rng.uniform(0.5, 1.5)) + 1 if rng.random() < 0.3 else 0
    smoothing = spacing * rng.uniform(0.1, 0.35) if rng.random() < 0.1 else 0
    read = ndimage.binary_erosion(known, iterations=margin) if margin else known
    if not (margin or smoothing) or read.sum() < known.sum() / 2:
        return values
    nearest = values[tuple(ndimage.distance_transform_edt(~read, None, False, True))]
    carried = np.where(read, nearest, ndimage.gaussian_filter(nearest, 1.0, mode="nearest"))
    return np.where(known, ndimage.gaussian_filter(carried, smoothing, mode="nearest"), np.nan)


def _main_field(rng: Generator, gravity: bool) -> tuple[Direction, str]:
    """With what the user says of the magnetization: "induced", "any", or an "unknown" field."""
    pole = Direction(0j, 1.0)
    if gravity:
        return pole, "induced"
    inclination = np.arctan(2 * np.tan(np.arcsin(rng.uniform(-0.98, 0.98))))
    level = np.cos(inclination) * np.exp(2j * np.pi * rng.random())
    main = pole if rng.random() < 0.08 else Direction(complex(level), float(np.sin(inclination)))
    return main, drawn(rng, {"induced": 0.72, "any": 0.18, "unknown": 0.1})
