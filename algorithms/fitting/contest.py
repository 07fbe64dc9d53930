"""Fits every rival shape to each source's window, and ranks them by likelihood."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..field import Field
from .background import Basis, Weighing, make_basis, weigh, T, fading, with_lumps
from .families import (
    AMPLITUDES,
    DEPTH,
    DIP,
    FAMILIES,
    LENGTH,
    PARAMETERS,
    SIMPLE,
    Form,
    Slopes,
    X,
    bounds,
    corners,
    evaluate,
    lump_fields,
)
from .solver import Fits, solve
from .windows import Body, Problem, Windows, make_windows

_BATCH = 64  # windows at a time: enough to share the overhead, and few enough for the cache
_LIMITS = np.array([bounds(family) for family in FAMILIES])
_PENALTIES = np.array([family.penalty for family in FAMILIES])
# In real geology a body with a top is far more common than a buried cylinder or sphere.
_ROUND_PENALTIES = T('rp',3.0) * np.array([family.shape.depth_ref == "centre" for family in FAMILIES])
_PRIOR = np.array([0.5, 0.5, 1.0, 0.6])  # how far each parameter might lie from its start


@dataclass(frozen=True, eq=False)
class Contest:
    """The fits of one source, one row for each of `FAMILIES`, in the units of `problem.body`."""

    problem: Problem
    field: Field
    parameters: np.ndarray
    amplitudes: np.ndarray
    covariance: np.ndarray  # of the amplitudes and then the parameters
    score: np.ndarray  # −2 ln of each shape's odds; lower is better
    evidence: float  # the score of the background alone, less the best shape's
    white: bool  # the best shape leaves nothing but white noise
    local_misfit: float  # what it leaves close to the source, over what the background predicts
    lumpiness: float

    @property
    def best(self) -> int:
        return int(self.score.argmin())

    @cached_property
    def body(self) -> Body:
        """The winning shape, in units of its own depth."""
        before, family = self.problem.body, FAMILIES[self.best]
        parameters = self.parameters[self.best].copy()
        upper, step = corners(parameters)
        middle = upper.real + (step.real / 2 if family.form is Form.FLAT else 0)
        origin = self.problem.samples.sensor_at(before.origin.real + middle * before.depth)
        elevation = before.origin.imag + upper.imag * before.depth
        ratio = max((origin.imag - elevation) / before.depth, 0.1)
        parameters[X], parameters[DEPTH] = (upper.real - middle) / ratio, 0.0
        amplitudes = self.amplitudes[self.best] / ratio ** family.corner.index(self.field)
        if family.form is not Form.BALL:
            amplitudes[2] = 0  # it belongs to the regional
        return Body(origin, ratio * before.depth, self.best, parameters, amplitudes)


def run_contests(problems: Sequence[Problem], field: Field, *, simple: bool = False) -> list[Contest]:
    """With `simple`, only the shapes of one corner take part."""
    contests = []
    for first in range(0, len(problems), _BATCH):
        contests += _Batch(problems[first : first + _BATCH], field).contests(simple)
    return contests


class _Batch:
    """Fits are laid out family by family, each with one row for every window."""

    def __init__(self, problems: Sequence[Problem], field: Field) -> None:
        self.problems, self.field, self.count = problems, field, len(problems)
        self.windows: Windows = make_windows(problems, field)
        self.basis: Basis = make_basis(self.windows)
        self.held = np.array([problem.body.family for problem in problems])
        self.held_parameters = np.array([problem.body.parameters for problem in problems])
        self.lumps = lump_fields(field, self.windows.at, self.windows.spread) @ self.basis.matrix

    def contests(self, simple: bool) -> list[Contest]:
        basis, everyone = self.basis, np.arange(self.count)
        alone = weigh(basis.parts, basis.data, np.zeros((self.count, 1, basis.data.shape[1])))

        # The present shape shows the level of the background.
        order = np.argsort(self.held, kind="stable")
        matrix = basis.matrix * (alone.weights ** 0.25)[:, None]
        present = self._fit(self.held[order], order, self.held_parameters[order], matrix, 0).rows(np.argsort(order))
        size = _sizes(self.held, present)
        level = self._weigh(self.held, everyone, self._unweighted(self.held, everyone, present), None, size, not simple)[0]
        matrix = basis.matrix @ fading(level.weights, self.lumps * (size * level.lumps)[:, None, None])

        families, windows = np.divmod(np.arange(SIMPLE * self.count), self.count)
        fits = self._fit(families, windows, self._simple_starts(), matrix, int(T('it1',5)))
        if not simple:
            others, starts = self._other_starts(fits.parameters.reshape(SIMPLE, self.count, -1))
            more = self._fit(np.repeat(others, self.count), np.tile(everyone, len(others)), starts, matrix, int(T('it2',8)))
            misfit = more.misfit.reshape(len(others), -1)
            best = [np.where((others == f)[:, None], misfit, np.inf).argmin(0) for f in np.unique(others)]
            more = more.rows((np.array(best) * self.count + everyone).ravel())
            fits = fits.joined(more)
            families, windows = np.divmod(np.arange(len(fits.misfit)), self.count)
        fits = self._unweighted(families, windows, fits)
        weighing, prior = self._weigh(families, windows, fits, level.strengths[windows], size[windows], not simple)
        return self._ranked(families, fits, weighing, prior, alone.score)

    def _fit(
        self, families: np.ndarray, windows: np.ndarray, starts: np.ndarray, matrices: np.ndarray, steps: int
    ) -> Fits:
        def model(rows: np.ndarray, parameters: np.ndarray) -> tuple[np.ndarray, Slopes]:
            own = windows[rows]
            at, spread, matrix = self.windows.at[own], self.windows.spread[own], matrices[own]
            basis, slopes = evaluate(families[rows], self.field, parameters, at, spread)
            return basis @ matrix, lambda amplitudes: slopes(amplitudes) @ matrix

        limits = _LIMITS[families].transpose(1, 0, 2)
        data = (self.windows.values[:, None] @ matrices)[windows, 0]
        return solve(model, data, starts, limits, windows, steps)

    def _unweighted(self, families: np.ndarray, windows: np.ndarray, fits: Fits) -> Fits:
        """`fits` in the plain basis, where each can choose weights of its own."""
        order = np.argsort(families, kind="stable")
        own = windows[order]
        basis, slopes = evaluate(families[order], self.field, fits.parameters[order], self.windows.at[own], self.windows.spread[own])
        fields = np.concatenate([basis, slopes(fits.amplitudes[order])], axis=1)
        jacobian = (fields @ self.basis.matrix[own])[np.argsort(order)]
        residual = self.basis.data[windows] - (fits.amplitudes[:, None] @ jacobian[:, :AMPLITUDES])[:, 0]
        return replace(fits, residual=residual, jacobian=jacobian)

    def _weigh(
        self, families: np.ndarray, windows: np.ndarray, fits: Fits, strengths: np.ndarray | None, size: np.ndarray, lumpy: bool
    ) -> tuple[Weighing, np.ndarray]:
        strength = np.hypot(fits.amplitudes[:, :1], fits.amplitudes[:, 1:2])
        prior = np.hstack([strength, strength, strength, np.tile(_PRIOR, (len(size), 1))])
        prior[families == 0, 2] *= 0.02  # the bend that a contact's deep bottom gives its field
        parts, scaled = self.basis.parts[windows], fits.jacobian * prior[..., None]
        weighing = weigh(parts, fits.residual, scaled, strengths, int(T('r0',8) if strengths is None else T('r1',4)))
        if lumpy:
            # Lumps cost most of the time, and cannot help white noise or save a hopeless shape.
            score = (weighing.score + _PENALTIES[families]).reshape(-1, self.count)
            best = score.argmin(0) * self.count + np.arange(self.count)
            rough = weighing.strengths[best].any(1)[windows]
            rows = np.flatnonzero(rough & ((score < score.min(0) + T('hope',12)).ravel() | (families < SIMPLE)))
            lumps = self.lumps[windows[rows]] * size[rows, None, None]
            weighing.update(rows, with_lumps(weighing.rows(rows), parts[rows], fits.residual[rows], scaled[rows], lumps))
        return weighing, prior

    def _simple_starts(self) -> np.ndarray:
        """Each step up in structural index needs a deeper source to give the same width."""
        ranks = np.array([family.rank for family in FAMILIES])[self.held]
        starts = np.zeros((SIMPLE, self.count, PARAMETERS))
        starts[..., DEPTH] = 0.4 * (np.arange(SIMPLE)[:, None] - ranks)
        return starts.reshape(-1, PARAMETERS)

    def _other_starts(self, simple: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The families of the starts, and the starts, given the fits of the simple shapes."""
        families, starts = [], []
        for number, family in enumerate(FAMILIES[SIMPLE:], SIMPLE):
            # From afar, two corners look like one of the next index, midway between them.
            close = simple[min(family.rank + 1, SIMPLE - 1)].copy()
            if family.form is Form.BALL:
                close[:, DEPTH] += 0.25
            elif family.form is Form.FLAT:
                close[:, DEPTH] -= 0.1
                close[:, X] -= np.exp(close[:, DEPTH]) / 2
            else:
                close[:, DEPTH] -= 0.35
                close[:, LENGTH], close[:, DIP] = 0.2, np.pi / 2
                far = simple[family.rank].copy()
                far[:, LENGTH], far[:, DIP] = 2.3, np.pi / 2
                families.append(number)
                starts.append(far)
            close[self.held == number] = self.held_parameters[self.held == number]
            families.append(number)
            starts.append(close)
        return np.array(families), np.concatenate(starts)

    def _ranked(
        self, families: np.ndarray, fits: Fits, weighing: Weighing, prior: np.ndarray, alone: np.ndarray
    ) -> list[Contest]:
        change = weighing.change * prior
        # The last step is linear, so it is trusted only while it is short.
        change /= np.maximum(np.abs(change[:, AMPLITUDES:]).max(1, keepdims=True) / 0.2, 1)
        parameters = np.clip(fits.parameters + change[:, AMPLITUDES:], *_LIMITS[families].transpose(1, 0, 2))
        columns = (
            parameters,
            fits.amplitudes + change[:, :AMPLITUDES],
            weighing.covariance * prior[:, :, None] * prior[:, None, :],
            weighing.score + _PENALTIES[families] + _ROUND_PENALTIES[families] * weighing.strengths.any(1),
        )
        tables = [c.reshape(-1, self.count, *c.shape[1:]).swapaxes(0, 1) for c in columns]
        winner = tables[3].argmin(1) * self.count + np.arange(self.count)
        evidence = alone - tables[3].min(1)
        white = ~weighing.strengths[winner].any(1)

        root = np.sqrt(weighing.weights[winner])
        axes = self.basis.axes
        left = np.einsum("wbc,wc->wb", axes, weighing.residual[winner] * root)
        near = (self.windows.weight > 0) / (1 + (self.windows.at.real / 2) ** 4)
        local = (near * left**2).sum(1) / ((near * (axes**2).sum(2)).sum(1) + 1e-9)
        return [
            Contest(problem, self.field, *fields, float(evidence[i]), bool(white[i]), float(local[i]), float(weighing.lumps[winner[i]]))
            for i, (problem, *fields) in enumerate(zip(self.problems, *tables))
        ]


def _sizes(families: np.ndarray, fits: Fits) -> np.ndarray:
    """The size of each anomaly, roughly. Two close corners nearly cancel."""
    paired = np.array([family.paired for family in FAMILIES])[families]
    left = np.where(paired, 1 / (1 + np.exp(-fits.parameters[:, LENGTH])), 1.0)
    return np.hypot(fits.amplitudes[:, 0], fits.amplitudes[:, 1]) * left
