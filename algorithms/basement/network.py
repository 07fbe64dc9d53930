"""The regression from wavelet statistics to the logarithm of the depth, and its error.

One small network serves every level of the pyramid, so it cannot prefer any depth: a survey twice
as deep gives the same numbers one level higher. It runs from fine to coarse, to learn which
octaves hold only noise, and then back. On the way back each level may replace the estimate
of the one above with its own.

`tools/fit-basement` fits the weights by running `predict` on PyTorch's arrays.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..regression.arrays import Arrays
from ..sampling.pyramid import blur, double, halve, widen

_LEVEL_DEPTH = math.log(4)  # cells deep that a level's wavelets see best
_LEVEL_DOWN = np.array([math.log(2), 0], np.float32)  # there, a depth is twice as many cells


def predict(
    levels: Sequence[Any], weights: Mapping[str, Any], arrays: Arrays | None = None
) -> tuple[Any, Any]:
    """At the finest nodes: ln of the depth in cells, and ln of the scale of its error."""
    convert, rectify, tanh, resample = arrays or Arrays()

    def dense(name: str, values: Any) -> Any:
        flat = values.reshape(-1, values.shape[-1]) @ weights[name]
        return flat.reshape(*values.shape[:-1], -1)

    def mixed(name: str, state: Any) -> Any:
        around = dense(f"{name}.around", resample(blur, state, state.shape))
        inner = rectify(dense(f"{name}.own", state) + around + weights[f"{name}.bias"])
        return state + dense(f"{name}.out", inner)

    states: list[Any] = []
    for statistics in levels:
        state = dense("statistics", statistics) + weights["rising.bias"]
        if states:
            state = state + dense("finer", resample(halve, states[-1], state.shape))
        states.append(_bounded(mixed("rising1", rectify(state))))

    above: Any = None
    estimate: Any = None
    for own in reversed(states):
        shape = own.shape
        state = dense("own", own) + dense("region", resample(widen, own, shape))
        if above is not None:
            estimate = resample(double, estimate + convert(_LEVEL_DOWN), shape)
            state = state + resample(double, dense("coarser", above), shape)
            state = state + dense("estimate", tanh(estimate / 2))
        state = rectify(state + weights["falling.bias"])
        above = _bounded(mixed("falling2", mixed("falling1", state)))
        answer = dense("answer", above) + weights["answer.bias"]
        if estimate is None:
            estimate = answer[..., :2]
        else:
            trust = 0.5 + 0.5 * tanh(answer[..., 2:])
            estimate = estimate + trust * (answer[..., :2] - estimate)
    return estimate[..., 0] + _LEVEL_DEPTH, estimate[..., 1]


def _bounded(state: Any) -> Any:
    """Keeps a pyramid higher than any in the fitting from running away."""
    return state * (1 + (state * state).mean(-1)[..., None]) ** -0.5
