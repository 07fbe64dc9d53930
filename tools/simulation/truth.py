"""The structure of a simulated district that a place on a survey lies over, if any.

Places and lengths are in the survey's cells. A structure's `scale` is its depth, or the survey's
resolution or its own roughness where those are coarser. What it counts as depends on that scale: a
layer that is narrow against it is one sheet, and a wide one has two contacts. Between the two,
either reading is right.
"""

from __future__ import annotations

import numpy as np
from scipy import fft, ndimage

from plumbline.algorithms.structures.coefficients.crests import BROAD, SEARCHED
from plumbline.algorithms.structures.coefficients.levels import USUAL_DEPTH
from plumbline.algorithms.structures.coefficients.transform import DILATIONS
from plumbline.algorithms.structures.networks import CONTACT, CYLINDER, SHEET

from .district import Direction, District, DistrictSurvey, Family, Pod

_WIDEST_SHEET, _NARROWEST_UNIT = 2.3, 1.5  # scales
_BLURRED = 1.8  # the resolution is so much coarser in its worst direction, or between far stations
_SEEN_AT = 0.75  # of a level's usual depth, where a structure has a range of scales
_MOST_TURN = np.radians(35)  # between a structure and the frame that looks for it
_NEIGHBOURS = np.arange(-3, 4)  # layers around a place that are tried
_SEEN = np.linspace(-1, 1, 25) * np.abs(np.linspace(-1, 1, 25)) * 6  # scales: an anomaly's extent

TRUTH = np.dtype(
    [(name, np.float32) for name in ("offset", "depth", "scale", "width", "angle", "polarity")]
    + [("amplitude", np.float32), ("modulus", np.float32, 2), ("score", np.float32)]
    + [("kind", np.int8), ("step", bool), ("remanent", bool)]
)
"""`angle` is the dip in radians from the frame's direction, as it seems if all is induced.
`modulus` is that of the structure's own coefficient, at the two dilations that are searched.
`score` is 0 where there is no structure."""


def structures_at(
    district: District,
    survey: DistrictSurvey,
    place: np.ndarray,
    across: np.ndarray,
    level: np.ndarray,
) -> np.ndarray:
    """For each frame, the structure that shows most at that place and level of the pyramid."""
    found = [_candidates(f, district, survey, place, across, level) for f in district.families]
    frames, truths = map(np.concatenate, zip(*found))
    best, order = np.zeros(len(place), TRUTH), np.argsort(truths["score"])
    best[frames[order]] = truths[order]
    return best


def _read(values: np.ndarray, places: np.ndarray) -> np.ndarray:
    return ndimage.map_coordinates(values, [places.imag, places.real], order=1, mode="nearest")


def _roles(widths: np.ndarray, strengths: np.ndarray) -> tuple[np.ndarray, ...]:
    """For each layer's middle and then for each one's first edge: its contrast, and the widths
    that must be narrow and wide against the scale for it to count."""
    before, after = np.roll(strengths, 1), np.roll(strengths, -1)
    flanks = np.minimum(np.roll(widths, 1), np.roll(widths, -1))
    high = np.maximum(strengths - np.maximum(before, after), 0)
    low = np.minimum(strengths - np.minimum(before, after), 0) * (flanks > 1.5 * widths)
    # A narrow gap between two wide units is a sheet of negative contrast, and has no contacts.
    gap = np.where(low < 0, widths, np.inf)
    rising = strengths > before
    stronger = np.where(rising, widths, np.roll(widths, 1))
    return (
        np.append(high + low, strengths - before),
        np.append(widths, 0 * widths),
        np.append(
            np.where(low < 0, flanks, np.inf),
            np.minimum(stronger, np.where(rising, np.roll(gap, 1), gap)),
        ),
    )


def _candidates(
    family: Family,
    district: District,
    survey: DistrictSurvey,
    place: np.ndarray,
    across: np.ndarray,
    level: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    layers, cell = family.layers, abs(survey.step)
    at, facing = survey.origin + survey.step * place, across * survey.step / cell
    count, widths = len(layers.strengths), np.diff(layers.edges)
    contrast, narrow, wide = _roles(widths, layers.strengths)
    targets = np.append(layers.edges[:-1] + widths / 2, layers.edges[:-1])

    contour, gradient = _read(layers.contours, at), _read(layers.gradient, at) + 1e-9
    near = (np.searchsorted(layers.edges, contour)[:, None] - 1 + _NEIGHBOURS).clip(1, count - 2)
    near = np.hstack([near, near + count])
    distance = (targets[near] - contour[:, None]) / np.abs(gradient)[:, None]
    reach = 2 * USUAL_DEPTH * cell * 2.0**level
    frame, column = np.nonzero((np.abs(distance) < reach[:, None]) & (contrast[near] != 0))
    which = near[frame, column]
    foot = at[frame] + (targets[which] - contour[frame]) / gradient[frame].conjugate()
    gradient = _read(layers.gradient, foot) + 1e-9
    miss = (targets[which] - _read(layers.contours, foot)) / gradient.conjugate()
    foot += miss
    slope, depth = np.abs(gradient), _read(layers.top, foot)
    finest = np.maximum(np.hypot(depth, survey.resolution), layers.roughness.finest)
    coarsest = np.maximum(np.hypot(depth, _BLURRED * survey.resolution), layers.roughness.coarsest)
    scale = np.maximum(np.minimum(_SEEN_AT * reach[frame] / 2, coarsest), finest)
    turn = gradient / slope / facing[frame]
    kept = (np.abs(miss) < 0.3 * scale) & (np.abs(turn.real) > np.cos(_MOST_TURN))
    kept &= narrow[which] < _WIDEST_SHEET * scale * slope
    kept &= wide[which] > _NARROWEST_UNIT * scale * slope
    frame, which, foot, gradient, slope, depth, scale, turn = (
        each[kept] for each in (frame, which, foot, gradient, slope, depth, scale, turn)
    )

    side, lean = np.sign(turn.real), _read(layers.lean, foot)
    normal, sheet = side * gradient / slope, which < count
    rise = (_read(layers.top, foot + normal) - _read(layers.top, foot - normal)) / 2
    dip = np.arctan2(side * slope + lean * rise, lean) % np.pi
    width = narrow[which] / slope
    strength = (
        family.strength * contrast[which] * _read(layers.swell, foot) * np.where(sheet, 1, side)
    )
    main = survey.main.factor(normal)
    own = (family.remanence or survey.magnetization).factor(normal)
    size = survey.gain * strength * np.sin(dip) / np.pi

    run = layers.thickness / np.tan(dip)
    top, bottom = -1j * depth, run - 1j * (depth + layers.thickness)
    corners = np.column_stack(
        [top - width / 2, bottom - width / 2, top + width / 2, bottom + width / 2]
    )
    signs = np.column_stack([np.ones(len(dip)), -np.ones(len(dip)), -1.0 * sheet, 1.0 * sheet])
    dilation = np.outer([DILATIONS[SEARCHED], DILATIONS[BROAD]], cell * 2.0 ** level[frame])
    seen = 1j * (dilation + np.hypot(depth, survey.resolution) - depth)[..., None] - corners
    modulus = np.abs(size * (signs / seen**2).sum(axis=-1)) * dilation**2
    if district.gravity:
        modulus *= cell * 2.0 ** level[frame]
    elif survey.setting.has_main_field:
        gain = survey.setting.gain(normal * cell / survey.step)
        modulus *= gain * np.abs(own) / np.maximum(np.abs(main), 1e-6)
    else:
        modulus *= np.abs(own * main)
    w = ((scale[:, None] * _SEEN)[..., None] - corners[:, None]).astype(np.complex64)
    kernel = np.log(np.abs(w)) + 1j * np.angle(w)
    kernel = ((1j * w * kernel if district.gravity else kernel) * signs[:, None]).sum(axis=-1)
    anomaly = (kernel * (size * np.exp(1j * dip) * main * own)[:, None]).real

    # Rock that is thin against its depth looks like one point, with the next index.
    thin = layers.thickness < scale
    step, truth = thin & ~sheet, np.zeros(len(frame), TRUTH)
    offset = ((foot - at[frame]) / facing[frame]).real + thin * run / 2
    angle = np.where(thin, np.where(sheet, np.pi / 2, 0), dip) + np.angle(own * main.conjugate())
    truth["offset"], truth["depth"] = offset / cell, (depth + thin * layers.thickness / 2) / cell
    truth["scale"] = np.maximum(truth["depth"], scale / cell)
    truth["width"], truth["angle"] = width / cell, angle % np.pi
    truth["polarity"] = np.sign(strength) * np.where(angle % (2 * np.pi) < np.pi, 1, -1)
    truth["kind"] = np.where(sheet, np.where(thin, CYLINDER, SHEET), np.where(thin, SHEET, CONTACT))
    truth["step"] = step
    truth["remanent"] = bool(family.remanence) or survey.magnetization != survey.main
    truth["amplitude"], truth["modulus"] = np.ptp(anomaly, axis=1), modulus.T
    truth["score"] = np.sqrt(modulus.prod(axis=0)) * np.exp(
        -((offset / (0.5 * scale + width / 4)) ** 2)
    )
    return frame, truth


POD_TRUTH = np.dtype(
    [("offset", np.complex64), ("level_moment", np.complex64), ("pipe", bool), ("remanent", bool)]
    + [(name, np.float32) for name in ("down_moment", "depth", "scale", "width", "amplitude")]
)
"""Offsets and moments are in the frame. `scale` is 0 where there is no pod."""


def pods_at(
    district: District,
    survey: DistrictSurvey,
    place: np.ndarray,
    across: np.ndarray,
    level: np.ndarray,
) -> np.ndarray:
    """For each frame, the nearest pod whose size suits that level of the pyramid."""
    truth, cell = np.zeros(len(place), POD_TRUTH), abs(survey.step)
    nearest = np.full(len(place), np.inf)
    for pod in district.pods if survey.gain else ():
        scale = np.hypot(np.hypot(pod.depth, survey.resolution), pod.radius / 2) / cell
        offset = ((pod.place - survey.origin) / survey.step - place) / across
        suits = np.abs(np.log2(scale / USUAL_DEPTH) - level) < 1.2
        own = (suits | ((level < 0) & (scale < 1))) & (
            np.abs(offset) < np.minimum(nearest, 0.7 * scale + pod.radius / cell / 2)
        )
        nearest[own] = np.abs(offset[own])
        moment = pod.remanence or survey.magnetization
        # The data are the same if the main field and the moment are both reversed.
        sign = np.sign(pod.peak) * np.copysign(1, survey.main.down)
        truth["offset"][own], truth["pipe"][own] = offset[own], pod.pipe
        truth["level_moment"][own] = sign * moment.level * cell / survey.step / across[own]
        truth["down_moment"][own] = sign * moment.down
        truth["remanent"][own] = moment != survey.main
        truth["depth"][own], truth["scale"][own] = pod.depth / cell, scale
        truth["width"][own] = 2 * pod.radius / cell
        if own.any():
            truth["amplitude"][own] = survey.gain * _peak_to_peak(
                pod, moment, survey, district.gravity
            )
    return truth


def _peak_to_peak(pod: Pod, moment: Direction, survey: DistrictSurvey, gravity: bool) -> float:
    side = 48
    wavenumbers = 2 * np.pi * fft.fftfreq(side, np.hypot(pod.depth, pod.radius) / 3)
    waves = np.abs(wavenumbers[: side // 2 + 1]) + 1j * wavenumbers[:, None] + 1e-6
    k = np.abs(waves)
    values = pod.spectrum(waves)
    size = abs(pod.peak) * side**2 / (2 * np.abs(values).sum())
    values = (
        values / k if gravity else values * moment.factor(waves / k) * survey.main.factor(waves / k)
    )
    values[0, 0] = 0
    return size * float(np.ptp(fft.irfft2(values)))
