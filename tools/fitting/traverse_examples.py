"""Single simulated lines as the `traverse` network sees them, with the truth."""

from __future__ import annotations

import numpy as np

from plumbline.algorithms import GRAVITY, make_profile
from plumbline.algorithms.structures.coefficients.crests import BROAD, SEARCHED
from plumbline.algorithms.structures.coefficients.levels import FINEST, USUAL_DEPTH
from plumbline.algorithms.structures.coefficients.transform import DILATIONS
from plumbline.algorithms.structures.coefficients.traverse import Traverse
from plumbline.algorithms.structures.networks import CYLINDER
from simulation.district import District, DistrictSurvey, make_district, traverse_district
from simulation.truth import pods_at, structures_at

from .structure_examples import OCTAVES, Examples, joined, packed, station_truths

_FIELDS, _LINES = 2, 6  # main fields for each district, and lines in each
_EMPTY_KEPT = 0.3  # share of the levels with no structure that are shown, at a greater weight
_OBLIQUE = np.exp(1j * np.radians([60, -60]))  # frames that see what the line's own does not


def traverse_examples(seed: int, number: int) -> Examples:
    rng = np.random.default_rng([seed, 2, number])
    district = make_district(rng)
    lines = [line for _ in range(_FIELDS) for line in traverse_district(rng, district, _LINES)]
    return joined([_examples(rng, district, line) for line in lines])


def _examples(rng: np.random.Generator, district: District, line: DistrictSurvey) -> Examples:
    profile = make_profile(line.values[0], 1.0, GRAVITY)  # the setting says what it holds
    traverse = Traverse(profile, line.setting)
    if not (levels := list(traverse.crests())):
        return {}
    level = np.concatenate([np.full(len(crests.place), crests.level) for crests in levels])
    middle, features, size = (np.concatenate(each) for each in list(zip(*levels))[1:])
    place, ahead, usual = middle + profile.length / 2 + 0j, 1 + 0j * level, USUAL_DEPTH * 2.0**level

    def is_near(truth: np.ndarray) -> np.ndarray:
        return np.abs(truth["offset"]) < 0.7 * truth["scale"] + truth["width"] / 4

    truth = structures_at(district, line, place, ahead, level)
    seen = np.hstack([_moduli(traverse, crests.place, crests.level) for crests in levels])
    octave = np.log2(truth["scale"] / usual + 1e-6)
    present = (octave < OCTAVES[1]) & ((octave > OCTAVES[0]) | (level == FINEST)) & is_near(truth)
    present &= (truth["modulus"].T / seen * [[1], [0.6]]).max(axis=0) > 0.25

    # A line cannot tell a pipe or a pod that it crosses from a cylinder, nor see its angle.
    pods = pods_at(district, line, place, ahead, level)
    rounded = ~present & (pods["scale"] > 0)
    for name in ("depth", "width", "amplitude"):
        truth[name][rounded] = pods[name][rounded]
    truth["offset"][rounded] = pods["offset"][rounded].real
    truth["kind"][rounded], truth["remanent"][rounded] = CYLINDER, False
    present |= rounded

    # Nor can it tell an oblique structure from a deeper one, so those teach nothing.
    oblique = [structures_at(district, line, place, turn * ahead, level) for turn in _OBLIQUE]
    weight = present | ~np.any([is_near(each) for each in oblique], axis=0)
    chain = level - FINEST
    chance = np.where(np.bincount(chain, present) > 0, 1, _EMPTY_KEPT)
    examples = packed(
        features,
        first=np.diff(level, prepend=FINEST - 1) > 0,
        weight=weight / chance[chain],
        **station_truths(truth, present, usual, size, line),
    )
    kept = (rng.random(len(chance)) < chance)[chain]
    return {name: values[kept] for name, values in examples.items()}


def _moduli(traverse: Traverse, place: np.ndarray, level: int) -> np.ndarray:
    """As the truth has them: those of a grid, at the two dilations that it searches."""
    dilations = np.array([DILATIONS[SEARCHED], DILATIONS[BROAD]])
    moduli = np.array([traverse.modulus(place, 2.0**level * a) for a in dilations])
    return moduli / dilations[:, None] ** (traverse.order - 2) + 1e-30
