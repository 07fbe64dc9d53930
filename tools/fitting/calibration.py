"""Sets the error bars on surveys that the network was not fitted to."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np
from scipy import optimize

from plumbline.algorithms.basement.network import predict
from plumbline.algorithms.basement.statistics import NODE

from .examples import Example

WITHIN_TWO = 0.94  # share of the true depths that are to lie within two deviations
_REACHES = np.array([np.inf, 12.0, 3.0])  # of the parts of the error, in depths
_PAIRS = 400  # of nodes in each survey
_WILD = 3.0  # deviations; a few such misses would otherwise decide the correlation


def calibrate(
    weights: Mapping[str, np.ndarray], examples: Sequence[Example], seed: int
) -> dict[str, np.ndarray]:
    """The factor from the network's scale to a deviation, and how the errors are correlated."""
    rng, scores, apart, products, misses = np.random.default_rng(seed), [], [], [], []
    for example in (example for example in examples if example.known.sum() > 1):
        depth, scale = predict([level.astype(np.float32) for level in example.levels], weights)
        misses.append((depth - example.truth)[example.known])
        scores.append(misses[-1] / np.exp(scale[example.known]))
        one, other = rng.integers(len(scores[-1]), size=(2, min(_PAIRS, len(scores[-1]))))
        rows, columns = np.nonzero(example.known)
        nodes = np.hypot(rows[one] - rows[other], columns[one] - columns[other])
        apart.append(nodes * NODE / max(np.exp(np.median(depth)), 1))
        products.append(scores[-1][one].clip(-_WILD, _WILD) * scores[-1][other].clip(-_WILD, _WILD))
    deviation = np.quantile(np.abs(np.concatenate(scores)), WITHIN_TWO) / 2
    correlations = np.exp(-np.concatenate(apart)[:, None] / _REACHES)
    shares = optimize.nnls(correlations, np.concatenate(products))[0]
    shares = np.maximum(shares / shares.sum(), 0.02)  # wells can only correct a part that is there
    print(f"median error {np.median(np.abs(np.concatenate(misses))):.1%} on surveys held back")
    return {
        "deviation": np.array([deviation]),
        "error.shares": shares / shares.sum(),
        "error.reaches": _REACHES,
    }
