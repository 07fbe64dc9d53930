"""Three small regressions from the features of `features.py`, and what their outputs mean.

`crest` says whether a crest lies over a structure. `station` describes a structure from its
stations, pooled along the strike. `peak` describes a compact body. Each answer is the mean of
those for a place and for its mirror image, so a mirrored map gives mirrored structures.

`tools/fit-structures` fits the weights by running these functions on PyTorch's arrays.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ..regression.arrays import Arrays
from ..regression.weights import read_weights
from .coefficients.features import Mirror

Weights = Mapping[str, Any]

CONTACT, SHEET, CYLINDER = range(3)  # kinds of long structure, by their index above a contact's
POOLED_REACHES = (4, 20)  # stations on each side, with weights that fall evenly to 0


class Outputs:
    """Names for the columns of a network's answer, and what a mirror does to each."""

    def __init__(self, **widths: int) -> None:
        ends = np.cumsum(list(widths.values())).tolist()
        self.width = ends[-1]
        self._columns = {
            name: end - 1 if width == 1 else slice(end - width, end)
            for (name, width), end in zip(widths.items(), ends)
        }

    def named(self, answer: Any) -> dict[str, Any]:
        return {name: answer[..., columns] for name, columns in self._columns.items()}

    def mirror(self, *odd: str, swapped: str = "") -> Mirror:
        order, signs = np.arange(self.width), np.ones(self.width, np.float32)
        for name in odd:
            signs[self._columns[name]] = -1
        if swapped:
            order[self._columns[swapped]] = order[self._columns[swapped]][::-1].copy()
        return Mirror(order, signs)


# Lengths are in units of the frame's depth, and are logarithms unless they have a sign.
CREST_OUTPUTS = Outputs(
    nothing=1,  # this and the next two are log odds of five alternatives
    contact=2,  # with the stronger rock ahead, or behind
    sheet=2,  # stronger than the rock around it, or weaker
    offset=1,
    scale=1,
)
STATION_OUTPUTS = Outputs(
    present=1,  # log odds
    kind=3,  # log odds. The next four are for each kind.
    depth=3,
    depth_error=3,  # logarithm of the scale of Student's distribution
    angle_cos=3,  # twice the angle from the vertical, as a vector whose length is its sharpness
    angle_sin=3,
    offset=1,
    width=1,
    amplitude=1,  # as a share of the modulus
    weak_sheet=1,  # log odds that a sheet's contrast is negative
    strong_ahead=1,  # log odds that the stronger rock of a contact is ahead
)
PEAK_OUTPUTS = Outputs(
    present=1,
    pod=1,  # log odds against a pipe. The next two are for a pipe and for a pod.
    depth=2,
    depth_error=2,
    offset_across=1,
    offset_along=1,
    moment_across=1,  # the magnetization, as a vector whose length is its sharpness
    moment_along=1,
    moment_down=1,
    amplitude=1,
    width=1,
)
CREST_MIRROR = CREST_OUTPUTS.mirror("offset", swapped="contact")
STATION_MIRROR = STATION_OUTPUTS.mirror("angle_sin", "offset", "strong_ahead")
PEAK_MIRRORS = (
    PEAK_OUTPUTS.mirror("offset_across", "moment_across"),
    PEAK_OUTPUTS.mirror("offset_along", "moment_along"),
)
SHARPNESS = 3.0  # multiplies those vectors, so that the outputs stay near 1


def path_of(network: str) -> Path:
    return Path(__file__).with_name(f"weights_{network}.txt")


def fitted(network: str) -> Weights:
    return read_weights(path_of(network))


def encode(features: Any, weights: Weights, arrays: Arrays = Arrays()) -> Any:  # noqa: B008
    """A residual perceptron, for each place by itself."""
    state = features @ weights["input"] + weights["input.bias"]
    for block in _blocks(weights, "own"):
        inner = arrays.rectify(state @ weights[f"{block}.in"] + weights[f"{block}.bias"])
        state = state + inner @ weights[f"{block}.out"]
    return state @ weights["narrow"] if "narrow" in weights else state


def pooled(
    state: Any,
    means: Callable[[Any, int], Any],
    weights: Weights,
    arrays: Arrays = Arrays(),  # noqa: B008
) -> Any:
    """Each station's state in the light of its trace. `means` averages over a reach along it."""
    for block in _blocks(weights, "trace"):
        inner = state @ weights[f"{block}.in"] + weights[f"{block}.bias"]
        for reach in POOLED_REACHES:
            inner = inner + means(state, reach) @ weights[f"{block}.{reach}"]
        state = state + arrays.rectify(inner) @ weights[f"{block}.out"]
    return state


def answer(state: Any, weights: Weights) -> Any:
    return state @ weights["answer"] + weights["answer.bias"]


def _blocks(weights: Weights, kind: str) -> list[str]:
    return [name[:-3] for name in weights if name.startswith(kind) and name.endswith(".in")]


def mirrored(weights: Weights, mirror: Mirror) -> Weights:
    """Weights that answer for the mirror image. That is cheaper than mirroring the features."""
    first = weights["input"].copy()
    first[: len(mirror.order)] = mirror.of(first[: len(mirror.order)].T).T
    return {**weights, "input": first}


def probabilities(log_odds: np.ndarray) -> np.ndarray:
    """Of the alternatives along the last axis."""
    odds = np.exp(log_odds - log_odds.max(axis=-1, keepdims=True))
    return odds / odds.sum(axis=-1, keepdims=True)
