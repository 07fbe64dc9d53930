"""Anomalies that are fitted in one set of array calls, and what is known of each beforehand."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..fit_rows import FitRows
from ..shapes.families import FAMILIES, SIGNED, SPHERE, Choice, makes, stages
from ..shapes.priors import Rocks, contrasts, crust_under
from .basis import make_basis, with_peaks
from .noise import estimate_noise
from .windows import Problem, make_windows

_QUICK_BINS, _BINS = 44, 64  # for the simple shapes alone, and for all
_WRONG_SIGN = 1e6  # rules out a light body under a high, which explains some other anomaly


@dataclass(eq=False)
class Entries(FitRows):
    """One row for each shape fitted to each window."""

    family: np.ndarray
    window: np.ndarray
    parameters: np.ndarray
    amplitudes: np.ndarray
    misfit: np.ndarray


class Batch:
    """Its arrays have one row for each window."""

    def __init__(self, problems: Sequence[Problem], rocks: Rocks, choice: Choice) -> None:
        self.problems, self.rocks, self.field = problems, rocks, rocks.field
        self.stages = stages(rocks.field, choice)
        self.of_rock = choice is Choice.GEOLOGY and not rocks.field.magnetic
        self.everyone = np.arange(len(problems))
        self.current = np.array([problem.body.family for problem in problems])
        self.current_parameters = np.array([problem.body.parameters for problem in problems])
        scales = np.array([problem.body.scale for problem in problems])
        self.contrasts = contrasts(scales, rocks.density)

        peaks = [problem.peak for problem in problems]
        heights = np.array([peak.height if peak else 0.0 for peak in peaks])
        self.crust = np.where(heights, crust_under(scales, heights, self.contrasts), np.inf)
        self._signs = np.array([np.sign(p.height) if p and not p.step else 0 for p in peaks])
        self.possible = np.array(
            [[not p or makes(family, p.step) for p in peaks] for family in range(len(FAMILIES))]
        )
        self.possible[SPHERE] &= [problem.may_be_sphere for problem in problems]

        bins = _QUICK_BINS if choice is Choice.SIMPLE else _BINS
        self.windows = make_windows(problems, self.field, bins)
        plain = make_basis(self.windows)
        self.alone = estimate_noise(
            plain.spectra, plain.data, plain.data[:, None][:, :0]
        )  # with no body
        self.basis = with_peaks(plain, self.windows, problems)

    def table(self, entries: Entries, values: np.ndarray, fill: float = 0.0) -> np.ndarray:
        """`values` by family and then by window."""
        table = np.full((len(FAMILIES), len(self.everyone), *values.shape[1:]), fill)
        table[entries.family, entries.window] = values
        return table

    def wrong_sign(
        self, family: np.ndarray, window: np.ndarray, amplitudes: np.ndarray
    ) -> np.ndarray:
        return _WRONG_SIGN * SIGNED[family] * (amplitudes[:, 0] * self._signs[window] < 0)


def least_of_each(groups: np.ndarray, values: np.ndarray) -> np.ndarray:
    """The row with the least of `values` in each group, in the groups' order."""
    order = np.lexsort((values, groups))
    return order[np.diff(groups[order], prepend=-1) != 0]
