"""Fits the networks of `map_structures` by maximum likelihood, with PyTorch."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import torch

from plumbline.algorithms.regression.arrays import Arrays
from plumbline.algorithms.structures import networks
from plumbline.algorithms.structures.coefficients.features import (
    CREST,
    PEAK,
    STATION,
    Mirror,
)
from plumbline.algorithms.structures.coefficients.traverse import TRAVERSE_MIRROR

from .descent import Descent, Weights
from .structure_examples import Examples
from .structure_losses import Truth, crest_losses, peak_losses, station_losses

_ARRAYS = Arrays(torch.asarray, torch.relu_)
_RATE, _BIAS_RATE = 0.006, 0.003
_ROW = 96  # stations of whole or cut traces that are pooled in one matrix product
_REPORTS = 8


@dataclass(frozen=True)
class Design:
    feature_mirrors: Sequence[Mirror]
    outputs: networks.Outputs
    mirrors: Sequence[Mirror]  # of the outputs
    losses: Callable[[torch.Tensor, Truth], dict[str, torch.Tensor]]
    width: int
    blocks: int
    batch: int
    pooled_width: int = 0
    pooled_blocks: int = 0


DESIGNS = {
    "crest": Design(
        CREST.mirrors,
        networks.CREST_OUTPUTS,
        [networks.CREST_MIRROR],
        crest_losses,
        width=112,
        blocks=2,
        batch=2048,
    ),
    "station": Design(
        STATION.mirrors,
        networks.STATION_OUTPUTS,
        [networks.STATION_MIRROR],
        station_losses,
        width=176,
        blocks=2,
        batch=32 * _ROW,
        pooled_width=96,
        pooled_blocks=3,
    ),
    "traverse": Design(
        [TRAVERSE_MIRROR],
        networks.STATION_OUTPUTS,
        [networks.STATION_MIRROR],
        station_losses,
        width=160,
        blocks=3,
        batch=32 * _ROW,
        pooled_width=80,
        pooled_blocks=2,
    ),
    "peak": Design(
        PEAK.mirrors,
        networks.PEAK_OUTPUTS,
        networks.PEAK_MIRRORS,
        peak_losses,
        width=96,
        blocks=3,
        batch=2048,
    ),
}


def train(name: str, examples: Examples, passes: float, seed: int) -> dict[str, np.ndarray]:
    torch.manual_seed(seed)
    rng, design = np.random.default_rng(seed), DESIGNS[name]
    features = examples["features"]
    mirrors = _feature_mirrors(design, features.shape[1])
    mean, whitening = _whitening(features[rng.integers(len(features), size=50_000)], mirrors)
    weights = _initial(design, features.shape[1])
    matrices = [values for key, values in weights.items() if values.ndim == 2 and key != "answer"]
    steps = math.ceil(passes * len(features) / design.batch)
    descent, totals = Descent(weights, matrices, steps, _RATE, _BIAS_RATE), defaultdict(list)

    def plain() -> Weights:
        first = whitening @ weights["input"]
        return weights | {"input": first, "input.bias": weights["input.bias"] - mean @ first}

    for step, rows in zip(range(1, steps + 1), _batches(examples, design, rng)):
        truth = {key: torch.from_numpy(values[rows]).float() for key, values in examples.items()}
        own, flips = plain(), [n for n in range(len(mirrors)) if rng.random() < 0.5]
        for n in flips:
            own["input"] = _mirrored(own["input"].T, mirrors[n]).T
        state = networks.encode(truth["features"], own, _ARRAYS)
        if design.pooled_blocks:
            state = networks.pooled(state, _means(truth["first"]), own, _ARRAYS)
        answer = networks.answer(state, own)
        for n in flips:
            answer = _mirrored(answer, design.mirrors[n])
        losses = {key: loss.mean() for key, loss in design.losses(answer, truth).items()}
        descent.step(sum(losses.values()))
        for key, loss in losses.items():
            totals[key].append(loss.item())
        if step * _REPORTS % steps < _REPORTS:
            shown = ", ".join(f"{key} {np.mean(values):.3f}" for key, values in totals.items())
            print(f"{name}, step {step} of {steps}: {shown}", flush=True)
            totals.clear()
    return {key: values.detach().numpy() for key, values in plain().items()}


def _mirrored(values: torch.Tensor, mirror: Mirror) -> torch.Tensor:
    return values[..., torch.from_numpy(mirror.order)] * torch.from_numpy(mirror.signs)


def _feature_mirrors(design: Design, count: int) -> list[Mirror]:
    """Features after those of the pattern are the same in a mirror."""
    return [
        Mirror(
            np.append(order, np.arange(len(order), count)),
            np.pad(signs, (0, count - len(signs)), constant_values=1),
        )
        for order, signs in design.feature_mirrors[: len(design.mirrors)]
    ]


def _whitening(sample: np.ndarray, mirrors: Sequence[Mirror]) -> tuple[torch.Tensor, torch.Tensor]:
    """Halfway to uncorrelated features. The depth lies in small differences between like ones."""
    sample = sample.astype(float)
    for mirror in mirrors:
        sample = np.vstack([sample, mirror.of(sample)])
    deviation = sample.std(axis=0) + 0.05
    variances, axes = np.linalg.eigh(np.cov((sample / deviation).T))
    factors = (variances.clip(0) + 0.01) ** -0.35
    whitening = (
        (axes * factors) @ axes.T / deviation[:, None] / np.mean(variances * factors**2) ** 0.5
    )
    return torch.from_numpy(sample.mean(axis=0)).float(), torch.from_numpy(whitening).float()


def _initial(design: Design, features: int) -> Weights:
    width, narrow = design.width, design.pooled_width or design.width
    shapes = {"input": (features, width), "input.bias": (width,)}
    for n in range(design.blocks):
        shapes |= {
            f"own{n}.in": (width, width),
            f"own{n}.bias": (width,),
            f"own{n}.out": (width, width),
        }
    if design.pooled_blocks:
        shapes["narrow"] = (width, narrow)
    for n in range(design.pooled_blocks):
        shapes |= {
            f"trace{n}.{part}": (narrow, narrow) for part in ("in", *networks.POOLED_REACHES, "out")
        }
        shapes[f"trace{n}.bias"] = (narrow,)
    shapes |= {"answer": (narrow, design.outputs.width), "answer.bias": (design.outputs.width,)}
    weights = {
        name: 0.6 * torch.randn(shape) / math.sqrt(shape[0]) * (len(shape) == 2)
        for name, shape in shapes.items()
    }
    weights["answer"] *= 0.2
    return {name: values.requires_grad_() for name, values in weights.items()}


def _batches(examples: Examples, design: Design, rng: np.random.Generator) -> Iterator[np.ndarray]:
    """Rows in a random order, without end. A trace's stations stay together."""
    count = len(examples["features"])
    first = np.flatnonzero(examples["first"]) if design.pooled_blocks else np.arange(count)
    sizes = np.diff(first, append=count)
    while True:
        order = rng.permutation(len(first))
        starts = np.cumsum(sizes[order]) - sizes[order]
        rows = np.arange(count) + np.repeat(first[order] - starts, sizes[order])
        yield from np.resize(rows, (max(count // design.batch, 1), design.batch))


def _means(first: torch.Tensor) -> Callable[[torch.Tensor, int], torch.Tensor]:
    """`Chains.means` as dense matrices, which PyTorch can differentiate quickly."""
    number, lag = first.cumsum(0).reshape(-1, _ROW), torch.arange(_ROW)
    same, apart = number[:, :, None] == number[:, None], (lag - lag[:, None]).abs()
    matrices = {
        reach: same * ((reach - apart).clamp(min=0) / reach**2) for reach in networks.POOLED_REACHES
    }
    return lambda state, reach: (matrices[reach] @ state.reshape(len(number), _ROW, -1)).flatten(
        0, 1
    )
