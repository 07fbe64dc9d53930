"""Simulated surveys as the network sees them, each with its true depths."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from plumbline.algorithms.basement.statistics import level_statistics
from plumbline.algorithms.sampling.pyramid import halved
from simulation.survey import Flown, Survey
from simulation.terrane import make_terrane

_SURVEYS = {"grid": 6, "traverse": 12}  # over each terrane


@dataclass(frozen=True, eq=False)
class Example:
    levels: list[np.ndarray]
    truth: np.ndarray  # ln of the depth in cells, at each node
    known: np.ndarray  # whether the node has data


def examples_of(seed: int, number: int) -> dict[str, list[Example]]:
    """The grids and the traverses over one terrane."""
    terrane = make_terrane(np.random.default_rng([seed, number, 0]))
    flown = Flown(np.random.default_rng([seed, number, 1]), terrane)
    return {
        form: [_example(getattr(flown, form)()) for _ in range(count)]
        for form, count in _SURVEYS.items()
    }


def _example(survey: Survey) -> Example:
    # The truth at a node itself, and not its mean around, so that the errors include the relief.
    middle = np.log(survey.basement[min(3, len(survey.basement) - 1) :: 8, 3::8])
    known = halved(halved(halved(np.isfinite(survey.values).astype(float)))) > 0.3
    levels = [level.astype(np.float16) for level in level_statistics(survey.values)]
    return Example(levels, middle.astype(np.float32), known)
