"""Fits every rival shape to each source's window, and ranks them by likelihood."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..field import Field
from .background import Background, fit_background
from .families import (
    AMPLITUDES,
    DEPTH,
    DIP,
    FAMILIES,
    LENGTH,
    PARAMETERS,
    Family,
    Form,
    Slopes,
    X,
    bounds,
    evaluate,
)
from .solver import covariance, solve
from .windows import Problem, Windows, make_windows

_BATCH = 48  # windows at a time: enough to share the overhead, and few enough for the cache


@dataclass(frozen=True, eq=False)
class Contest:
    """The fits of one source, one row for each of `FAMILIES`, in the units of `problem.body`."""

    problem: Problem
    parameters: np.ndarray
    amplitudes: np.ndarray
    normal: np.ndarray  # JᵀJ
    score: np.ndarray  # deviance plus the shape's penalty; lower is better
    evidence: float  # deviance that the best shape gains over background alone
    white: bool  # nothing but white noise is left
    freedom: float  # independent measures of the background behind the errors

    @property
    def best(self) -> int:
        return int(self.score.argmin())

    @property
    def covariance(self) -> np.ndarray:
        """Of the amplitudes and then the parameters, for each family."""
        return covariance(self.normal)


def run_contests(problems: Sequence[Problem], field: Field, families: int = len(FAMILIES)) -> list[Contest]:
    contests = []
    for first in range(0, len(problems), _BATCH):
        batch = problems[first : first + _BATCH]
        windows, own = make_windows(batch, field)
        contests += _run_batch(batch, field, windows, fit_background(windows, own), families)
    return contests


def _run_batch(
    problems: Sequence[Problem], field: Field, windows: Windows, background: Background, families: int
) -> list[Contest]:
    count, rows = len(problems), AMPLITUDES + PARAMETERS
    parameters = np.zeros((count, len(FAMILIES), PARAMETERS))
    amplitudes = np.zeros((count, len(FAMILIES), AMPLITUDES))
    normal = np.zeros((count, len(FAMILIES), rows, rows))
    score, level = np.full((count, len(FAMILIES)), np.inf), np.ones((count, len(FAMILIES)))
    held = np.array([problem.body.family for problem in problems])
    held_parameters = np.array([problem.body.parameters for problem in problems])

    for number, family in enumerate(FAMILIES[:families]):

        def model(
            own: np.ndarray, trial: np.ndarray, family: Family = family
        ) -> tuple[np.ndarray, Slopes]:
            return evaluate(family, field, trial, windows.at[own], windows.spread[own])

        starts = _starts(number, parameters, held, held_parameters)
        starts[0, held == number] = held_parameters[held == number]
        own = np.tile(np.arange(count), len(starts))
        to_beat = score.min(1)[own] - family.penalty
        fits = solve(
            model, background.whitening, own, starts.reshape(-1, PARAMETERS), bounds(family), to_beat
        )
        best = fits.deviance.reshape(-1, count).argmin(0) * count + np.arange(count)
        parameters[:, number], amplitudes[:, number] = fits.parameters[best], fits.amplitudes[best]
        normal[:, number], level[:, number] = fits.normal[best], fits.level[best]
        score[:, number] = fits.deviance[best] + family.penalty

    winner = score.argmin(1)
    share = level[np.arange(count), winner, None] * background.whitening.power
    freedom = np.where(background.white, np.inf, ((share / (1 + share)) ** 2).sum(1))
    evidence = background.alone - score.min(1)
    return [
        Contest(problem, *fields, float(evidence[i]), bool(background.white[i]), float(freedom[i]))
        for i, (problem, *fields) in enumerate(zip(problems, parameters, amplitudes, normal, score))
    ]


def _starts(number: int, fitted: np.ndarray, held: np.ndarray, present: np.ndarray) -> np.ndarray:
    """Starts for a family, as (starts, windows, parameters), from the fits made before it."""
    family = FAMILIES[number]
    rank = [other.corner for other in FAMILIES].index(family.corner)
    if family.form in (Form.POINT, Form.BALL):
        # Each step up in structural index needs a deeper source to give the same width.
        start = fitted[:, number - 1].copy() if number else np.zeros_like(present)
        start[:, DEPTH] += 0.4 if number else -0.4 * np.where(held < 4, held, 0)
        return start[None]

    # From afar, two corners look like one of the next index, midway between them.
    close = fitted[:, rank + 1].copy()
    if family.form is Form.FLAT:
        close[:, DEPTH] -= 0.1
        close[:, X] -= np.exp(close[:, DEPTH]) / 2
        return close[None]
    close[:, DEPTH] -= 0.35
    close[:, LENGTH], close[:, DIP] = 0.2, np.pi / 2
    far = fitted[:, rank].copy()
    far[:, LENGTH], far[:, DIP] = 2.3, np.pi / 2
    return np.stack([close, far])
