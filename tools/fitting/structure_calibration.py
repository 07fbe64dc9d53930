"""Sets the error bars of `map_structures` on districts that its networks were not fitted to."""

from __future__ import annotations

import numpy as np

from plumbline.algorithms.conventions.angles import MOST_ANGLE_SD, turn
from plumbline.algorithms.structures import posterior
from plumbline.algorithms.structures.chains import Chains
from plumbline.algorithms.structures.coefficients.features import Mirror
from plumbline.algorithms.structures.compact import peak_answers
from plumbline.algorithms.structures.networks import CYLINDER, Weights
from plumbline.algorithms.structures.stations import answers_along, encode_stations
from plumbline.algorithms.structures.table import Frames
from plumbline.algorithms.structures.tracing import PROBABLE

from .calibration import WITHIN_TWO
from .structure_examples import Examples

_UNCALIBRATED = {"depth.deviation": np.ones(1), "angle.deviation": np.ones(1)}


def calibrate_stations(
    weights: Weights, examples: Examples, mirror: Mirror
) -> dict[str, np.ndarray]:
    """The factors from the mixture's spreads to standard deviations."""
    states = encode_stations(examples["features"].astype(np.float32), weights, mirror)
    answer = answers_along(states, Chains.of_runs(examples["first"].cumsum()), weights)
    ones = np.ones(len(answer))
    found = posterior.of_stations(Frames(0j * ones, ones, ones), answer, ones, ones, _UNCALIBRATED)
    true = np.degrees(examples["angle"])
    dipping = (examples["phased"] > 0) & (found.kind != CYLINDER) & (examples["kind"] != CYLINDER)
    return _factors(found, examples, turn(found.angle - true, 180), dipping)


def calibrate_peaks(weights: Weights, examples: Examples) -> dict[str, np.ndarray]:
    answer = peak_answers(examples["features"].astype(np.float32), weights)
    ones = np.ones(len(answer))
    found = posterior.of_peaks(Frames(0j * ones, ones, ones), answer, ones, ones, _UNCALIBRATED)
    true = np.degrees(np.arcsin(examples["moment_down"].clip(-1, 1)))
    return _factors(found, examples, found.angle - true, examples["directed"] > 0)


def _factors(
    found: posterior.Estimates, examples: Examples, misses: np.ndarray, angled: np.ndarray
) -> dict[str, np.ndarray]:
    reported = (examples["present"] > 0) & (found.probability > PROBABLE)
    angled = angled & reported & (found.angle_sd < MOST_ANGLE_SD)
    true = np.exp(examples["depth"])
    depth, angle = np.abs(found.depth - true)[reported], np.abs(misses[angled])
    scores = {"depth": depth / found.depth_sd[reported], "angle": angle / found.angle_sd[angled]}
    factors = {name: np.quantile(values, WITHIN_TWO) / 2 for name, values in scores.items()}
    print(
        f"held back: median errors of {np.median(depth / true[reported]):.1%} and "
        f"{np.median(angle):.1f}°; factors of {factors['depth']:.2f} and {factors['angle']:.2f}"
    )
    return {f"{name}.deviation": np.array([factor]) for name, factor in factors.items()}
