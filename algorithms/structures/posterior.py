"""From a network's answer to estimates and standard deviations.

The answer is a mixture: each kind of body has its probability, its depth and its angle. An
estimate is the mixture's mean, and its error the spread of the whole mixture about it. So where
two readings remain, the error spans both.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from scipy.special import expit

from ..conventions.angles import turn
from .networks import CYLINDER, PEAK_OUTPUTS, SHARPNESS, STATION_OUTPUTS, Weights, probabilities
from .table import Frames

ERROR_OFFSET = (
    2.0  # is taken from the logarithm of a depth's error, so that the outputs stay near 0
)
_STUDENT_VARIANCE = 5 / 3  # of the distribution that the depths were fitted with, at unit scale
_INDEX_FLOOR = 0.1  # real bodies lie between the ideal ones
_PREFERENCE = 6  # each reading of one body counts by this power of its probability
_SHARPNESSES = np.geomspace(1e-2, 1e5, 120)


@dataclass(frozen=True, eq=False)
class Estimates(Frames):
    """Lengths are in the grid's cells, and angles in degrees."""

    probability: np.ndarray  # that there is a structure
    depth: np.ndarray  # below the sensor
    depth_sd: np.ndarray
    index: np.ndarray  # above that of a contact
    index_sd: np.ndarray
    kind: np.ndarray  # the likeliest whole index
    angle: np.ndarray  # the dip from `across` if all is induced, or a compact body's inclination
    angle_sd: np.ndarray
    width: np.ndarray
    amplitude: np.ndarray
    negative: np.ndarray  # probability that a sheet's contrast is, or a contact's looking `across`
    coverage: np.ndarray  # share of the cells around it that hold data


def of_stations(
    frames: Frames, answer: np.ndarray, size: np.ndarray, coverage: np.ndarray, weights: Weights
) -> Estimates:
    found = STATION_OUTPUTS.named(answer.astype(float))
    shares = probabilities(found["kind"])
    kind = shares.argmax(axis=1)

    sharpness = SHARPNESS**2 * (found["angle_cos"] ** 2 + found["angle_sin"] ** 2)
    resultant, variance = (np.interp(sharpness, _SHARPNESSES, each) for each in _axial_moments())
    doubled = np.arctan2(found["angle_sin"], found["angle_cos"])
    # A cylinder's angle is not a dip, so neither reading says anything of the other's.
    alike = (np.arange(3) == CYLINDER) == (kind == CYLINDER)[:, None]
    mean = np.angle((alike * shares * resultant * np.exp(1j * doubled)).sum(axis=1))
    variance += turn(np.degrees(doubled - mean[:, None]) / 2, 180) ** 2
    variance = (shares * np.where(alike, variance, _axial_moments()[1][0])).sum(axis=1)
    return Estimates(
        place=frames.place + frames.scale * found["offset"] * frames.across,
        across=frames.across,
        scale=frames.scale,
        probability=expit(found["present"]),
        **_depth_and_index(frames, found, shares, 0, weights),
        angle=90 + np.degrees(mean) / 2,
        angle_sd=np.sqrt(variance) * weights["angle.deviation"][0],
        width=frames.scale * found["width"].clip(0) * (kind > 0),
        amplitude=size * np.exp(found["amplitude"]),
        negative=expit(np.where(kind > 0, found["weak_sheet"], -found["strong_ahead"])),
        coverage=coverage,
    )


def of_peaks(
    frames: Frames, answer: np.ndarray, size: np.ndarray, coverage: np.ndarray, weights: Weights
) -> Estimates:
    """`across` becomes the direction of the magnetization, as if the main field pointed down."""
    found = PEAK_OUTPUTS.named(answer.astype(float))
    pod, level = expit(found["pod"]), found["moment_across"] + 1j * found["moment_along"] + 1e-9
    sharpness = SHARPNESS**2 * (np.abs(level) ** 2 + found["moment_down"] ** 2)
    offset = found["offset_across"] + 1j * found["offset_along"]
    both = _depth_and_index(frames, found, np.column_stack([1 - pod, pod]), 2, weights)
    return Estimates(
        place=frames.place + frames.scale * offset * frames.across,
        across=frames.across * level / np.abs(level),
        scale=np.maximum(both["depth"], frames.scale / 2),
        probability=expit(found["present"]),
        **both,
        angle=np.degrees(np.arctan2(found["moment_down"], np.abs(level))),
        angle_sd=np.interp(sharpness, _SHARPNESSES, _spherical_deviations())
        * weights["angle.deviation"][0],
        width=frames.scale * found["width"].clip(0),
        amplitude=size * np.exp(found["amplitude"]),
        negative=np.zeros(len(frames)),
        coverage=coverage,
    )


def mixed(found: Estimates, readings: np.ndarray, angles: bool = True) -> Estimates:
    """For each row of `readings`, its first with estimates that span them all. −1 is no reading.

    `angles` says that theirs are dips from one direction.
    """
    kept = found.take(readings[:, 0])
    weight = (readings >= 0) * found.probability[readings] ** _PREFERENCE
    weight /= weight.sum(axis=1, keepdims=True)

    def moments(means: np.ndarray, deviations: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        mean = (weight * means).sum(axis=1)
        squares = deviations[readings] ** 2 + (means - mean[:, None]) ** 2
        return mean, np.sqrt((weight * squares).sum(axis=1))

    depth, depth_sd = moments(found.depth[readings], found.depth_sd)
    index, index_sd = moments(found.index[readings], found.index_sd)
    if angles:
        turned = turn(found.angle[readings] - kept.angle[:, None], 180)
        change, angle_sd = moments(turned, found.angle_sd)
        kept = replace(kept, angle=kept.angle + change, angle_sd=angle_sd)
    else:
        kept = replace(kept, kind=index.round().astype(int))
    return replace(kept, depth=depth, depth_sd=depth_sd, index=index, index_sd=index_sd)


def _depth_and_index(
    frames: Frames, found: dict[str, np.ndarray], shares: np.ndarray, least: int, weights: Weights
) -> dict[str, np.ndarray]:
    """The columns of `shares` are of whole indices from `least`."""

    def moments(means: np.ndarray, variances: np.ndarray | float) -> tuple[np.ndarray, np.ndarray]:
        mean = (shares * means).sum(axis=1)
        return mean, np.sqrt((shares * (variances + (means - mean[:, None]) ** 2)).sum(axis=1))

    variances = _STUDENT_VARIANCE * np.exp(2 * (found["depth_error"] - ERROR_OFFSET))
    level, spread = moments(found["depth"], variances)
    index, index_sd = moments(least + np.arange(shares.shape[1]), _INDEX_FLOOR**2)
    depth = frames.scale * np.exp(level)
    return {
        "depth": depth,
        "depth_sd": depth * spread * weights["depth.deviation"][0],
        "index": index,
        "index_sd": index_sd,
        "kind": least + shares.argmax(axis=1),
    }


@cache
def _axial_moments() -> tuple[np.ndarray, np.ndarray]:
    """By sharpness `c`, for the density `1 / (1 + c sin² miss)²`: the mean cosine of twice the
    miss, and its variance in square degrees."""
    miss, step = _misses(np.pi / 2)
    density = step / (1 + _SHARPNESSES[:, None] * np.sin(miss) ** 2) ** 2
    density /= density.sum(axis=1, keepdims=True)
    return density @ np.cos(2 * miss), density @ np.degrees(miss) ** 2


@cache
def _spherical_deviations() -> np.ndarray:
    """By sharpness `c`, for the density `1 / (1 + c (1 − cos miss))³`: of one angle, in degrees."""
    miss, step = _misses(np.pi)
    density = step * np.sin(miss) / (1 + _SHARPNESSES[:, None] * (1 - np.cos(miss))) ** 3
    return np.sqrt(density @ np.degrees(miss) ** 2 / density.sum(axis=1) / 2)


def _misses(most: float) -> tuple[np.ndarray, np.ndarray]:
    """Nodes for an integral that crowd toward 0, and their weights."""
    even = (np.arange(400) + 0.5) / 400
    return most * even**3, even**2
