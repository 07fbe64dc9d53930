"""Fits the network's weights by maximum likelihood, with PyTorch."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np
import torch

from plumbline.algorithms.basement.network import predict
from plumbline.algorithms.regression.arrays import Arrays
from plumbline.algorithms.sampling.pyramid import Step

from .descent import Descent, Weights, student_surprise
from .examples import Example

_WIDTH = 48  # numbers that describe a node
_BATCH_NODES, _MOST_IN_BATCH = 4500, 48
_RATE, _BIAS_RATE = 0.007, 0.003


def train(examples: Sequence[Example], passes: int, seed: int, title: str) -> dict[str, np.ndarray]:
    torch.manual_seed(seed)
    rng = np.random.default_rng(seed)
    weights = _initial(examples[0].levels[0].shape[-1])
    square = [values for values in weights.values() if values.shape == (_WIDTH, _WIDTH)]
    descent = Descent(weights, square, passes * len(_batches(examples, rng)), _RATE, _BIAS_RATE)
    for number in range(1, passes + 1):
        losses = []
        for batch in _batches(examples, rng):
            loss = _loss(weights, batch, rng.choice([0, 0, 0, 1, 1, 2]))
            losses.append(descent.step(loss))
        print(f"{title}, pass {number} of {passes}: loss {np.mean(losses):.3f}", flush=True)
    return {name: values.detach().numpy() for name, values in weights.items()}


def _initial(statistics: int) -> Weights:
    shapes = {"statistics": (statistics, _WIDTH), "estimate": (2, _WIDTH), "answer": (_WIDTH, 3)}
    mixers = ["rising1", "falling1", "falling2"]
    squares = ["finer", "own", "region", "coarser"]
    squares += [f"{mixer}.{part}" for mixer in mixers for part in ("own", "around", "out")]
    shapes |= dict.fromkeys(squares, (_WIDTH, _WIDTH))
    weights = {
        name: 0.7 * torch.randn(shape) / math.sqrt(shape[0]) for name, shape in shapes.items()
    }
    weights["answer"] *= 0.2
    weights |= {f"{name}.bias": torch.zeros(_WIDTH) for name in ("rising", "falling", *mixers)}
    weights["answer.bias"] = torch.zeros(3)
    return {name: values.requires_grad_() for name, values in weights.items()}


def _batches(examples: Sequence[Example], rng: np.random.Generator) -> list[list[Example]]:
    by_shape = defaultdict(list)
    for index in rng.permutation(len(examples)):
        by_shape[examples[index].truth.shape].append(examples[index])
    batches = [batch for alike in by_shape.values() for batch in _split(alike)]
    return [batches[index] for index in rng.permutation(len(batches))]


def _split(alike: list[Example]) -> Iterator[list[Example]]:
    count = min(max(_BATCH_NODES // alike[0].truth.size, 3), _MOST_IN_BATCH)
    return (alike[first : first + count] for first in range(0, len(alike), count))


def _loss(weights: Weights, batch: list[Example], dropped: int) -> torch.Tensor:
    def stacked(arrays: Sequence[np.ndarray]) -> torch.Tensor:
        return torch.from_numpy(np.stack(arrays, axis=2)).float()

    levels = [stacked(level) for level in zip(*(example.levels for example in batch))]
    # Where the pyramid ends must not matter, as real surveys are larger than any of these.
    levels = levels[: max(len(levels) - dropped, min(len(levels), 3))]
    depth, scale = predict(
        levels, weights, Arrays(torch.asarray, torch.relu_, torch.tanh, _resampled)
    )
    surprise = student_surprise(depth - stacked([example.truth for example in batch]), scale)
    known = stacked([example.known for example in batch])
    return (surprise * known).sum() / known.sum().clamp(min=1)


def _resampled(step: Step, values: torch.Tensor, shape: Sequence[int]) -> torch.Tensor:
    """The plugin's own resampling as matrices, which PyTorch can differentiate quickly."""
    rows, columns, *rest = values.shape
    if rows > 1 or shape[0] > 1:
        values = _matrix(step, rows, shape[0]) @ values.reshape(rows, -1)
    values = _matrix(step, columns, shape[1]) @ values.reshape(shape[0], columns, -1)
    return values.reshape(shape[0], shape[1], *rest)


@cache
def _matrix(step: Step, before: int, after: int) -> torch.Tensor:
    return torch.from_numpy(step(np.eye(before, dtype=np.float32), after))
