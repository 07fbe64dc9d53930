"""Pipes and pods, at the peaks of the wavelet modulus."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from .coefficients.crests import SEARCHED, Candidates
from .coefficients.features import PEAK, coverage_at
from .coefficients.levels import USUAL_DEPTH, Tile
from .networks import PEAK_MIRRORS, PEAK_OUTPUTS, Weights, answer, encode, mirrored
from .posterior import Estimates, mixed, of_peaks
from .table import Frames, neighbouring_pairs, neighbours, unsuppressed
from .tracing import OFF_THE_DATA

# Under a half, as many blobs that the simulations count as background are compact bodies too.
_LEAST_PROBABILITY = 0.35
_MOST_READINGS = 4  # of one body
_HOPELESS = -3.0  # log odds below which the mirror images are not asked


def compact_bodies(tile: Tile, peaks: Candidates, weights: Weights) -> Estimates:
    depth = np.full(len(peaks.place), USUAL_DEPTH)
    features, size = PEAK.describe(tile, peaks.place, peaks.across, depth)
    hopeful = PEAK_OUTPUTS.named(answer(encode(features, weights), weights))["present"] > _HOPELESS
    place, across, depth = peaks.place[hopeful], peaks.across[hopeful], depth[hopeful]

    frames = Frames(tile.to_grid(place), across, depth * tile.cell)
    coverage = coverage_at(tile, place, across, depth)
    found = of_peaks(
        frames, peak_answers(features[hopeful], weights), size[hopeful], coverage, weights
    )
    low = (
        tile.coefficients.planes[SEARCHED].at(tile.from_grid(found.place).astype(np.complex64))[0]
        < 0
    )
    found = replace(found, negative=low.astype(float))
    return found.take((found.probability > _LEAST_PROBABILITY) & (found.coverage > OFF_THE_DATA))


def peak_answers(features: np.ndarray, weights: Weights, axes: int = 2) -> np.ndarray:
    """The mean of the answers for the mirror images in so many axes."""
    if not axes:
        return answer(encode(features, weights), weights)
    image = peak_answers(features, mirrored(weights, PEAK.mirrors[axes - 1]), axes - 1)
    return (peak_answers(features, weights, axes - 1) + PEAK_MIRRORS[axes - 1].of(image)) / 2


def distinct(bodies: Estimates) -> Estimates:
    """One for each body, with a depth and an index that span its readings on several levels.

    The most precise is not to be trusted: a level makes any body fit its own range of depths.
    """
    kept = bodies.take(unsuppressed(bodies.probability, *neighbouring_pairs(bodies, 8, 1.0)))
    return mixed(bodies, neighbours(kept, bodies, _MOST_READINGS, 0.5), angles=False)
