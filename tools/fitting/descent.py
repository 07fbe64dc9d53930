"""Stochastic gradient descent, as every network is fitted."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import torch

_DECAY, _MOMENTUM = 0.03, 0.95
_DEGREES_OF_FREEDOM = 5.0  # of Student's distribution of the errors: a few are far off

Weights = dict[str, torch.Tensor]


class Descent:
    """Muon for the `matrices`, and Adam for the other weights. The rates fall to 0 over `steps`."""

    def __init__(
        self,
        weights: Weights,
        matrices: Sequence[torch.Tensor],
        steps: int,
        rate: float,
        other_rate: float,
    ) -> None:
        self._weights, self._steps, self._done = list(weights.values()), steps, 0
        self._rate, self._other_rate = rate, other_rate
        by_shape = defaultdict(list)
        for matrix in matrices:
            by_shape[matrix.shape].append(matrix)
        self._groups = [(own, torch.zeros(len(own), *shape)) for shape, own in by_shape.items()]
        others = [values for values in self._weights if not any(values is m for m in matrices)]
        self._adam = torch.optim.Adam(others, other_rate, (0.9, 0.98), fused=True)

    def step(self, loss: torch.Tensor) -> float:
        self._done += 1
        pace = min(self._done / 100, 1, 1.05 * (1 - self._done / self._steps))
        for values in self._weights:
            values.grad = torch.zeros_like(values)
        loss.backward()
        torch.nn.utils.clip_grad_norm_(self._weights, 1.0, foreach=True)
        self._adam.param_groups[0]["lr"] = pace * self._other_rate
        self._adam.step()
        for matrices, velocity in self._groups:
            _orthogonal_step(matrices, velocity, pace * self._rate)
        return loss.item()


@torch.no_grad()
def _orthogonal_step(matrices: list[torch.Tensor], velocity: torch.Tensor, rate: float) -> None:
    """Muon: a step as long in every direction. It needs far fewer passes than Adam."""
    gradient = torch.stack([matrix.grad for matrix in matrices])
    change = gradient.lerp(velocity.lerp_(gradient, 1 - _MOMENTUM), _MOMENTUM)
    change /= change.norm(dim=(1, 2), keepdim=True) + 1e-12
    tall = change.shape[1] > change.shape[2]
    change = change.mT if tall else change
    for _ in range(5):  # a polynomial that takes every singular value near to 1
        gram = change @ change.mT
        change = 3.4445 * change + (2.0315 * gram @ gram - 4.775 * gram) @ change
    for matrix, own in zip(matrices, change.mT if tall else change):
        matrix.mul_(1 - rate * _DECAY).sub_(own, alpha=rate)


def student_surprise(miss: torch.Tensor, log_scale: torch.Tensor) -> torch.Tensor:
    """The negative logarithm of Student's density, less a constant."""
    score = miss * torch.exp(-log_scale)
    return log_scale + (_DEGREES_OF_FREEDOM + 1) / 2 * torch.log1p(score**2 / _DEGREES_OF_FREEDOM)
