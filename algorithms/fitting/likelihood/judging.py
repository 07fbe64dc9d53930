"""Weighs the fitted shapes of each anomaly by their likelihood and by what rocks allow."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..shapes.families import AMPLITUDES, HIGHEST, LOWEST, PENALTIES, SOLID, WIDE, Choice
from ..shapes.fields import anomaly_sizes, evaluate, lump_fields
from ..shapes.outlines import DEPTH
from ..shapes.priors import Rocks, deviations, too_deep, too_dense
from .background import Weighing, weigh, with_lumps
from .basis import PINS, whitener
from .batch import Batch, Entries, least_of_each
from .contest import Contest
from .solver import with_bound
from .trials import as_held, fit_all_shapes, fit_simple
from .windows import Problem

_BATCH = 64  # windows at a time: enough to share the overhead, and few enough for the cache
_IN_THE_RUNNING = 10.0  # score behind the best
_SURE_STEP = 0.2  # the longest change of a parameter that a linear step is trusted with
_THICK = 5.0  # off the penalty of a wide magnetic body under a peak, which takes much rock to make
_ABOVE_GROUND = 20.0  # penalty for each factor of e by which a top is too shallow to be real


def run_contests(problems: Sequence[Problem], rocks: Rocks, choice: Choice) -> list[Contest]:
    contests = []
    for first in range(0, len(problems), _BATCH):
        contests += _contests(Batch(problems[first : first + _BATCH], rocks, choice), choice)
    return contests


def _contests(batch: Batch, choice: Choice) -> list[Contest]:
    matrix = batch.basis.matrix
    weights = np.pad(batch.alone.weights, [(0, 0), (0, PINS)], constant_values=1)
    if choice is Choice.SIMPLE:  # a weak source leaves the background much as it is without it
        entries = fit_simple(batch, matrix * np.sqrt(weights)[:, None])
        return _ranked(batch, entries, *_weigh(batch, entries, None))

    # The present shape shows the level of the background, which then weights all the fits.
    present = as_held(batch, matrix * (weights**0.25)[:, None])
    size = anomaly_sizes(batch.held, batch.field, present.parameters, present.amplitudes)
    lumps = lump_fields(batch.field, batch.windows.bins) @ matrix * size[:, None, None]
    level = _weigh(batch, present, None, lumps)[0]
    matrices = whitener(matrix, level.weights, lumps * level.lumps[:, None, None])
    entries = fit_all_shapes(batch, matrices)
    return _ranked(batch, entries, *_weigh(batch, entries, level.strengths, lumps))


def _weigh(
    batch: Batch, entries: Entries, strengths: np.ndarray | None, lumps: np.ndarray | None = None
) -> tuple[Weighing, np.ndarray]:
    """Each entry with a background of its own, and the prior deviations of its unknowns."""
    order, window = np.argsort(entries.family, kind="stable"), entries.window
    by_family = entries.rows(order)
    bins = batch.windows.bins.rows(by_family.window)
    basis, slopes = evaluate(by_family.family, batch.field, by_family.parameters, bins)
    fields = np.concatenate([basis, slopes(by_family.amplitudes)], axis=1)[np.argsort(order)]
    jacobian = fields @ batch.basis.matrix[window]
    model = (entries.amplitudes[:, None] @ jacobian[:, :AMPLITUDES])[:, 0]

    rocks = batch.contrasts.rows(window)
    deviates, sizes = deviations(entries.family, rocks, entries.amplitudes, entries.parameters)
    residual = batch.basis.data[window] - model
    if batch.of_rock:
        bound = too_deep(entries.family, batch.crust[entries.family, window], entries.parameters)
        with_bound(residual, jacobian, *bound)
    jacobian *= sizes[..., None]
    # Measured from the priors' means, the change that the weighing finds pays their penalty.
    residual += (deviates[:, None] @ jacobian)[:, 0]
    given = batch.basis.parts[window], residual, jacobian
    weighing = weigh(*given, None if strengths is None else strengths[window])
    if lumps is not None:
        # Lumps cost much, and cannot help where the noise is white or save a hopeless shape.
        score = _scores(batch, entries, weighing)
        winner = least_of_each(entries.window, score)[window]
        hopeful = (score < score[winner] + _IN_THE_RUNNING) | (PENALTIES[entries.family, 0] == 0)
        rows = np.flatnonzero(hopeful & weighing.strengths[winner].any(1))
        parts, residual, jacobian = (each[rows] for each in given)
        plain, lumps = weighing.rows(rows), lumps[window[rows]]
        weighing.update(rows, with_lumps(plain, parts, residual, jacobian, lumps))
    weighing.change -= deviates
    return weighing, sizes


def _scores(batch: Batch, entries: Entries, weighing: Weighing) -> np.ndarray:
    """Data that an ideal body explains down to the noise are a model or a made object, and the
    odds of rocks do not bind them."""
    family, window, parameters = entries.family, entries.window, entries.parameters
    least = np.array([p.samples.clearance / p.body.scale for p in batch.problems]).clip(1e-9)
    unlikely = _ABOVE_GROUND * np.maximum(np.log(least)[window] - parameters[:, DEPTH], 0)
    if batch.of_rock:
        rocks = batch.contrasts.rows(window)
        unlikely += too_dense(family, rocks, entries.amplitudes, parameters)
        unlikely += batch.wrong_sign(family, window, entries.amplitudes)
    else:
        unlikely -= _THICK * WIDE[family] * batch.under_peak[window]
    in_geology = PENALTIES[family, int(batch.of_rock or batch.field.magnetic)] + unlikely
    rough = _is_rough(batch, weighing, window)
    score = weighing.score + np.where(rough, in_geology, PENALTIES[family, 0])
    return np.where(batch.possible[family, window], score, np.inf)


def _is_rough(batch: Batch, weighing: Weighing, window: np.ndarray) -> np.ndarray:
    return weighing.strengths.any(1) | batch.windows.inexact[window]


def _ranked(batch: Batch, entries: Entries, weighing: Weighing, sizes: np.ndarray) -> list[Contest]:
    change, family = weighing.change * sizes, entries.family
    change /= np.maximum(np.abs(change[:, AMPLITUDES:]).max(1, keepdims=True) / _SURE_STEP, 1)
    # A solid's sizes are ratios to its top, so none may go on where that is stopped.
    stopped = entries.parameters[:, DEPTH] + change[:, AMPLITUDES + DEPTH] < LOWEST[family, DEPTH]
    change[SOLID[family] & stopped] = 0
    moved = np.clip(entries.parameters + change[:, AMPLITUDES:], LOWEST[family], HIGHEST[family])
    entries = replace(
        entries, parameters=moved, amplitudes=entries.amplitudes + change[:, :AMPLITUDES]
    )
    covariance = weighing.covariance * sizes[:, :, None] * sizes[:, None, :]
    anomalies = anomaly_sizes(family, batch.field, moved, entries.amplitudes)
    values = np.where(batch.windows.weight > 0, batch.windows.values, np.nan)
    anomalies = np.minimum(anomalies, (np.nanmax(values, 1) - np.nanmin(values, 1))[entries.window])
    score = _scores(batch, entries, weighing)
    fitted = {"parameters": moved, "amplitudes": entries.amplitudes}
    fitted |= {"covariance": covariance, "sizes": anomalies}
    tables = {name: batch.table(entries, values) for name, values in fitted.items()}
    tables["score"] = batch.table(entries, score, np.inf)

    winner = least_of_each(entries.window, score)
    best, axes = weighing.rows(winner), batch.basis.axes
    left = np.einsum("wbc,wc->wb", axes, best.residual * np.sqrt(best.weights))
    near = (batch.windows.weight > 0) / (1 + (batch.windows.bins.at.real / 2) ** 4)
    local = (near * left**2).sum(1) / (np.einsum("wb,wbc,wbc->w", near, axes, axes) + 1e-9)
    rough = _is_rough(batch, best, batch.everyone)
    return [
        Contest(
            problem,
            batch.rocks,
            **{name: table[:, i].copy() for name, table in tables.items()},
            evidence=float(batch.alone.score[i] - score[winner[i]]),
            white=not rough[i],
            local_misfit=float(local[i]),
            lumps=float(best.lumps[i]),
        )
        for i, problem in enumerate(batch.problems)
    ]
