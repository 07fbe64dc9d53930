"""Fits every rival shape to each source's window, and weighs them by likelihood."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...field import GRAVITY, Field
from ..fit_rows import FitRows
from ..shapes.families import (
    AMPLITUDES,
    CONTACT,
    FAMILIES,
    FAULT,
    HIGHEST,
    LOWEST,
    MEANS,
    PENALTIES,
    RIBBON,
    SHEET,
    SIGNED,
    SOLID,
    STEP,
    STRIP,
    Choice,
    makes,
    stages,
)
from ..shapes.fields import Slopes, anomaly_sizes, evaluate, lump_fields
from ..shapes.outlines import DEPTH, PARAMETERS, X
from ..shapes.priors import RANKS, contrasts, crust_under, deviations, too_deep, too_dense
from .background import Weighing, weigh, with_lumps
from .basis import PINS, make_basis, whitener, with_peaks
from .solver import solve, with_bound
from .windows import Body, Problem, make_windows

_BATCH = 64  # windows at a time: enough to share the overhead, and few enough for the cache
_QUICK_BINS, _BINS = 44, 64  # for the simple shapes alone, and for all
_STEPS, _SOLID_STEPS = (4, 6, 8), 16  # of the solver at each stage; solids start far off
_SOLID_RISE = 0.7  # the least share of its scale that a solid keeps, as its top can be at no depth
_ROUGH_SKETCH = 0.015  # error of a first fit, as a share of the anomaly
_LEAST_SCALE = 0.5  # samples, or a window would hold too few
_HINT = 4.0  # misfit that a further corner must gain before more are tried
_IN_THE_RUNNING = 10.0  # score behind the best
_SURE_STEP = 0.2  # the longest change of a parameter that a linear step is trusted with
WRONG_SIGN = 100.0  # penalty of a light body under a high, which explains some other anomaly
_ABOVE_GROUND = 20.0  # penalty for each factor of e by which a top is too shallow to be real
_INDICES = np.array([family.shape.index(GRAVITY) + 1 for family in FAMILIES])


@dataclass(frozen=True)
class Rocks:
    """What is known of the data and the bodies."""

    field: Field
    density: float | None = None  # the size of their contrast, in kg/m³


@dataclass(frozen=True, eq=False)
class Contest:
    """The fits of one source, one row for each of `FAMILIES`, in the units of `problem.body`."""

    problem: Problem
    rocks: Rocks
    parameters: np.ndarray
    amplitudes: np.ndarray
    covariance: np.ndarray  # of the amplitudes and then the parameters
    sizes: np.ndarray  # of the anomalies
    score: np.ndarray  # −2 ln of each shape's odds; infinite if it was not worth a fit
    evidence: float  # the score of the background alone, less the best shape's
    white: bool  # the best shape leaves nothing but white noise
    local_misfit: float  # mean square of what it leaves nearby, over what the background predicts
    lumps: float  # how far the body is from ideal, as a share of its anomaly

    @cached_property
    def best(self) -> int:
        return int(self.score.argmin())

    @cached_property
    def body(self) -> Body:
        return self.body_of(self.best)

    @cached_property
    def as_neighbour(self) -> Body:
        """With a bottom if the data so much as hint at one: it bends the field far and wide."""
        floored = (STEP, STRIP) if self.rocks.field.magnetic else (FAULT, RIBBON)
        finite = dict(zip((CONTACT, SHEET), floored)).get(self.best, self.best)
        hinted = self.score[finite] < self.score[self.best] + PENALTIES[finite, 0]
        return self.body_of(finite) if hinted and finite != self.best else self.body

    def body_of(self, family: int) -> Body:
        """One family's fit, in units of its own depth.

        Under a peak it keeps the peak's units, so that no later fit depends on which shape won.
        """
        before, size = self.problem.body, float(self.sizes[family])
        parameters, amplitudes = self.parameters[family].copy(), self.amplitudes[family].copy()
        if family == CONTACT:
            amplitudes[2] = 0  # it belongs to the regional
        if self.problem.peak:
            rivals = np.where(np.isfinite(self.score)[:, None], self.parameters, np.nan)
            return Body(before.origin, before.scale, family, parameters, amplitudes, size, rivals)
        origin = self.problem.samples.sensor_at(before.origin.real + before.scale * parameters[X])
        top = math.exp(parameters[DEPTH])
        top = max(top + (origin - before.origin).imag / before.scale, 0.1 * top)
        least = _LEAST_SCALE * self.problem.samples.step / before.scale
        scale = max(top, least, _SOLID_RISE * SOLID[family])
        parameters[X], parameters[DEPTH] = 0.0, math.log(top / scale)
        amplitudes /= scale ** float(self.rocks.field.contact_index + RANKS[family])
        return Body(origin, float(scale * before.scale), family, parameters, amplitudes, size)


@dataclass(eq=False)
class _Entries(FitRows):
    """One row for each shape fitted to each window."""

    family: np.ndarray
    window: np.ndarray
    parameters: np.ndarray
    amplitudes: np.ndarray
    misfit: np.ndarray


def run_contests(problems: Sequence[Problem], rocks: Rocks, choice: Choice) -> list[Contest]:
    contests = []
    for first in range(0, len(problems), _BATCH):
        contests += _Batch(problems[first : first + _BATCH], rocks, choice).contests()
    return contests


class _Batch:
    def __init__(self, problems: Sequence[Problem], rocks: Rocks, choice: Choice) -> None:
        self.problems, self.rocks, self.field = problems, rocks, rocks.field
        self.simple, self.stages = choice is Choice.SIMPLE, stages(rocks.field, choice)
        self.of_rock = choice is Choice.GEOLOGY and not rocks.field.magnetic
        self.everyone = np.arange(len(problems))
        self.held = np.array([problem.body.family for problem in problems])
        self.held_parameters = np.array([problem.body.parameters for problem in problems])
        self.contrasts = contrasts(np.array([p.body.scale for p in problems]), rocks.density)
        self.crust = np.array([crust_under(p.body.scale) if p.peak else np.inf for p in problems])
        peaks = [problem.peak for problem in problems]
        self.signs = np.array([np.sign(p.height) if p and not p.step else 0 for p in peaks])
        self.possible = np.array(
            [[not p or makes(family, p.step) for p in peaks] for family in range(len(FAMILIES))]
        )
        self.windows = make_windows(problems, self.field, _QUICK_BINS if self.simple else _BINS)
        plain = make_basis(self.windows)
        self.alone = weigh(plain.parts, plain.data, plain.data[:, None][:, :0])
        self.basis = with_peaks(plain, self.windows, problems)

    def contests(self) -> list[Contest]:
        basis, weights = (
            self.basis,
            np.pad(self.alone.weights, [(0, 0), (0, PINS)], constant_values=1),
        )
        if self.simple:  # a weak source leaves the background much as it is without it
            entries = self._fit_simple(basis.matrix * np.sqrt(weights)[:, None])
            return self._ranked(entries, *self._weigh(entries, None))

        # The present shape shows the level of the background, which then weights all the fits.
        matrices = basis.matrix * (weights**0.25)[:, None]
        present = self._fit(self.held, self.everyone, self.held_parameters, matrices, 0)
        present = present.rows(np.argsort(present.window))
        size = anomaly_sizes(self.held, self.field, present.parameters, present.amplitudes)
        lumps = lump_fields(self.field, self.windows.bins) @ basis.matrix * size[:, None, None]
        level = self._weigh(present, None, lumps)[0]
        matrices = whitener(basis.matrix, level.weights, lumps * level.lumps[:, None, None])
        entries = self._fit_all_shapes(matrices)
        return self._ranked(entries, *self._weigh(entries, level.strengths, lumps))

    def _fit_simple(self, matrices: np.ndarray) -> _Entries:
        """Each step up in structural index needs a deeper source to give the same width."""
        families = np.array(self.stages[0])
        starts = np.zeros((len(families), len(self.everyone), PARAMETERS))
        starts[..., DEPTH] = np.maximum(self.held_parameters[:, DEPTH], 0)
        starts[..., DEPTH] += 0.4 * (RANKS[families, None] - _INDICES[self.held])
        return self._fit_from(families, starts, self.everyone, matrices, _STEPS[0])

    def _fit_all_shapes(self, matrices: np.ndarray) -> _Entries:
        entries = self._fit_simple(matrices)
        simplest = self._table(entries, entries.misfit, np.inf).min(0)
        windows = self.everyone
        for stage, steps in zip(self.stages[1:], _STEPS[1:]):
            if len(windows):
                begun = self._starts(stage, entries)
                if self.of_rock:
                    begun, steps = self._near(*begun), _SOLID_STEPS
                entries = entries.joined(self._fit_from(*begun, windows, matrices, steps))
                best = self._table(entries, entries.misfit, np.inf).min(0)
                windows = self.everyone[best < simplest - _HINT]
        # A complex shape that fits worse cannot make up for its penalty, unless it is a solid.
        useful = entries.misfit < simplest[entries.window] + 3 * _HINT
        return entries.rows(useful | self.of_rock | ~PENALTIES[entries.family, 0].astype(bool))

    def _starts(self, stage: Sequence[int], entries: _Entries) -> tuple[np.ndarray, np.ndarray]:
        """Families, and their parameters as (starts, windows, parameters)."""
        fitted, families, starts = self._table(entries, entries.parameters), [], []
        for family in stage:
            for parent, deeper, changes in FAMILIES[family].starts:
                if parent in entries.family:
                    inherited = HIGHEST[parent] > LOWEST[parent]
                    start = np.where(inherited, fitted[parent], np.nan_to_num(MEANS[family]))
                    start[:, DEPTH] += deeper
                    start[:, list(changes)] = list(changes.values())
                    families.append(family)
                    starts.append(start)
        return np.array(families), np.array(starts)

    def _near(self, families: np.ndarray, starts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Better starts for whole bodies: their last fits, or else fits to the plain data.

        Weights that allow for geology favour fine detail, and give no lead to a distant start.
        """
        last = [problem.body.rivals for problem in self.problems]
        if all(rivals is not None for rivals in last):
            families, first = np.unique(families, return_index=True)
            earlier = np.array(last).swapaxes(0, 1)[families]
            return families, np.where(np.isnan(earlier), starts[first], earlier)
        errors = _ROUGH_SKETCH * np.array([problem.body.size for problem in self.problems])
        loosened = np.maximum(errors * self.windows.weight.max(1), 1)
        which, window = np.nonzero(self.possible[families])
        matrices = self.basis.matrix / loosened[:, None, None]
        fits = self._fit(families[which], window, starts[which, window], matrices, _SOLID_STEPS)
        starts[which, window] = fits.parameters
        return families, starts

    def _table(self, entries: _Entries, values: np.ndarray, blank: float = 0.0) -> np.ndarray:
        """`values` by family and then by window."""
        table = np.full((len(FAMILIES), len(self.everyone), *values.shape[1:]), blank)
        table[entries.family, entries.window] = values
        return table

    def _fit_from(
        self,
        families: np.ndarray,
        starts: np.ndarray,
        windows: np.ndarray,
        matrices: np.ndarray,
        steps: int,
    ) -> _Entries:
        """The best fit of each family to each of `windows`. A present shape starts where it is."""
        first = np.diff(families, prepend=-1) != 0
        resumed = first[:, None] & (families[:, None] == self.held[windows])
        parameters = np.where(resumed[..., None], self.held_parameters[windows], starts[:, windows])
        wanted = self.possible[families][:, windows] | np.isin(families, self.stages[0])[:, None]
        which, place = np.nonzero(wanted)  # the simple shapes give the others their starts
        entries = self._fit(
            families[which], windows[place], parameters[which, place], matrices, steps
        )
        key = entries.family * len(self.everyone) + entries.window
        order = np.lexsort((entries.misfit, key))
        return entries.rows(order[np.diff(key[order], prepend=-1) != 0])

    def _fit(
        self,
        families: np.ndarray,
        windows: np.ndarray,
        parameters: np.ndarray,
        matrices: np.ndarray,
        steps: int,
    ) -> _Entries:
        order = np.argsort(families, kind="stable")
        families, windows = families[order], windows[order]

        def model(rows: np.ndarray, trial: np.ndarray) -> tuple[np.ndarray, Slopes]:
            matrix, bins = matrices[windows[rows]], self.windows.bins.rows(windows[rows])
            basis, slopes = evaluate(families[rows], self.field, trial, bins)
            return basis @ matrix, lambda amplitudes: slopes(amplitudes) @ matrix

        def prior(rows: np.ndarray, *unknowns: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            return deviations(families[rows], self.contrasts.rows(windows[rows]), *unknowns)

        def bound(rows: np.ndarray, trial: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            return too_deep(families[rows], self.crust[windows[rows]], trial)

        data = (self.windows.values[:, None] @ matrices)[windows, 0]
        limits = np.array([LOWEST[families], HIGHEST[families]])
        usual = None if np.isnan(MEANS[families]).all() else prior
        # A solid can be far behind and still win, so it runs only against its own other starts.
        races = windows * len(FAMILIES) + families * self.of_rock
        fits = solve(
            model,
            data,
            parameters[order],
            limits,
            races,
            steps,
            usual,
            bound if self.of_rock else None,
        )
        misfit = fits.misfit + self._wrong_sign(families, windows, fits.amplitudes)
        return _Entries(families, windows, fits.parameters, fits.amplitudes, misfit)

    def _weigh(
        self, entries: _Entries, strengths: np.ndarray | None, lumps: np.ndarray | None = None
    ) -> tuple[Weighing, np.ndarray]:
        """Each entry with a background of its own, and the prior deviations of its unknowns."""
        order, window = np.argsort(entries.family, kind="stable"), entries.window
        by_family = entries.rows(order)
        bins = self.windows.bins.rows(by_family.window)
        basis, slopes = evaluate(by_family.family, self.field, by_family.parameters, bins)
        fields = np.concatenate([basis, slopes(by_family.amplitudes)], axis=1)[np.argsort(order)]
        jacobian = fields @ self.basis.matrix[window]
        model = (entries.amplitudes[:, None] @ jacobian[:, :AMPLITUDES])[:, 0]

        rocks = self.contrasts.rows(window)
        deviates, sizes = deviations(entries.family, rocks, entries.amplitudes, entries.parameters)
        residual = self.basis.data[window] - model
        with_bound(
            residual, jacobian, *too_deep(entries.family, self.crust[window], entries.parameters)
        )
        jacobian *= sizes[..., None]
        # Measured from the priors' means, the change that the weighing finds pays their penalty.
        residual += (deviates[:, None] @ jacobian)[:, 0]
        given = self.basis.parts[window], residual, jacobian
        weighing = weigh(*given, None if strengths is None else strengths[window])
        if lumps is not None:
            # Lumps cost much, and cannot help where the noise is white or save a hopeless shape.
            score = self._scores(entries, weighing)
            winner = self._winners(entries, score)[window]
            hopeful = (score < score[winner] + _IN_THE_RUNNING) | (
                PENALTIES[entries.family, 0] == 0
            )
            rows = np.flatnonzero(hopeful & weighing.strengths[winner].any(1))
            parts, residual, jacobian = (each[rows] for each in given)
            plain, lumps = weighing.rows(rows), lumps[window[rows]]
            weighing.update(rows, with_lumps(plain, parts, residual, jacobian, lumps))
        weighing.change -= deviates
        return weighing, sizes

    def _scores(self, entries: _Entries, weighing: Weighing) -> np.ndarray:
        """Data that an ideal body explains down to the noise are a model or a made object, and the
        odds of rocks do not bind them."""
        family, window, parameters = entries.family, entries.window, entries.parameters
        least = np.array([p.samples.clearance / p.body.scale for p in self.problems]).clip(1e-9)
        unlikely = _ABOVE_GROUND * np.maximum(np.log(least)[window] - parameters[:, DEPTH], 0)
        if self.of_rock:
            rocks = self.contrasts.rows(window)
            unlikely += too_dense(family, rocks, entries.amplitudes, parameters)
            unlikely += self._wrong_sign(family, window, entries.amplitudes)
        in_geology = PENALTIES[family, int(self.of_rock or self.field.magnetic)] + unlikely
        rough = self._is_rough(weighing, window)
        score = weighing.score + np.where(rough, in_geology, PENALTIES[family, 0])
        return np.where(self.possible[family, window], score, np.inf)

    def _wrong_sign(
        self, family: np.ndarray, window: np.ndarray, amplitudes: np.ndarray
    ) -> np.ndarray:
        return WRONG_SIGN * SIGNED[family] * (amplitudes[:, 0] * self.signs[window] < 0)

    def _is_rough(self, weighing: Weighing, window: np.ndarray) -> np.ndarray:
        return weighing.strengths.any(1) | self.windows.inexact[window]

    def _winners(self, entries: _Entries, score: np.ndarray) -> np.ndarray:
        order = np.lexsort((score, entries.window))
        return order[np.diff(entries.window[order], prepend=-1) != 0]

    def _ranked(self, entries: _Entries, weighing: Weighing, sizes: np.ndarray) -> list[Contest]:
        change, family = weighing.change * sizes, entries.family
        change /= np.maximum(np.abs(change[:, AMPLITUDES:]).max(1, keepdims=True) / _SURE_STEP, 1)
        # A solid's sizes are ratios to its top, so none may go on where that is stopped.
        stopped = (
            entries.parameters[:, DEPTH] + change[:, AMPLITUDES + DEPTH] < LOWEST[family, DEPTH]
        )
        change[SOLID[family] & stopped] = 0
        moved = np.clip(
            entries.parameters + change[:, AMPLITUDES:], LOWEST[family], HIGHEST[family]
        )
        entries = replace(
            entries, parameters=moved, amplitudes=entries.amplitudes + change[:, :AMPLITUDES]
        )
        covariance = weighing.covariance * sizes[:, :, None] * sizes[:, None, :]
        anomalies = anomaly_sizes(family, self.field, moved, entries.amplitudes)
        values = np.where(self.windows.weight > 0, self.windows.values, np.nan)
        anomalies = np.minimum(
            anomalies, (np.nanmax(values, 1) - np.nanmin(values, 1))[entries.window]
        )
        score = self._scores(entries, weighing)
        fitted = {"parameters": moved, "amplitudes": entries.amplitudes}
        fitted |= {"covariance": covariance, "sizes": anomalies}
        tables = {name: self._table(entries, values) for name, values in fitted.items()}
        tables["score"] = self._table(entries, score, np.inf)

        winner = self._winners(entries, score)
        best, axes = weighing.rows(winner), self.basis.axes
        left = np.einsum("wbc,wc->wb", axes, best.residual * np.sqrt(best.weights))
        near = (self.windows.weight > 0) / (1 + (self.windows.bins.at.real / 2) ** 4)
        local = (near * left**2).sum(1) / (np.einsum("wb,wbc,wbc->w", near, axes, axes) + 1e-9)
        rough = self._is_rough(best, self.everyone)
        return [
            Contest(
                problem,
                self.rocks,
                **{name: table[:, i].copy() for name, table in tables.items()},
                evidence=float(self.alone.score[i] - score[winner[i]]),
                white=not rough[i],
                local_misfit=float(local[i]),
                lumps=float(best.lumps[i]),
            )
            for i, problem in enumerate(self.problems)
        ]
