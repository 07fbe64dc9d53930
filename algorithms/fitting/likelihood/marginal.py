"""Weighs the fitted shapes of each anomaly by their likelihood and by what rocks allow."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..shapes.families import AMPLITUDES, PENALTIES, Choice
from ..shapes.fields import anomaly_sizes, evaluate, model_error_fields
from ..shapes.priors import Rocks, deviations, too_deep, too_dense
from .basis import PSEUDO_OBSERVATIONS, whitener
from .batch import Batch, Entries, least_of_each
from .comparison import Comparison
from .least_squares import at_current, fit_all_shapes, fit_simple
from .noise import NoiseFit, estimate_noise, with_model_error
from .solver import with_bound
from .windows import Problem

_BATCH = 64  # windows at a time: enough to share the overhead, and few enough for the cache
_IN_THE_RUNNING = 10.0  # score behind the best


def compare_models(problems: Sequence[Problem], rocks: Rocks, choice: Choice) -> list[Comparison]:
    comparisons = []
    for first in range(0, len(problems), _BATCH):
        comparisons += _compared(Batch(problems[first : first + _BATCH], rocks, choice), choice)
    return comparisons


def _compared(batch: Batch, choice: Choice) -> list[Comparison]:
    matrix = batch.basis.matrix
    weights = np.pad(batch.alone.weights, [(0, 0), (0, PSEUDO_OBSERVATIONS)], constant_values=1)
    if choice is Choice.SIMPLE:  # a weak source leaves the background much as it is without it
        entries = fit_simple(batch, matrix * np.sqrt(weights)[:, None])
        return _ranked(batch, entries, *_noise_fits(batch, entries, None))

    # The present shape shows the level of the background, which then weights all the fits.
    present = at_current(batch, matrix * (weights**0.25)[:, None])
    size = anomaly_sizes(batch.current, batch.field, present.parameters, present.amplitudes)
    errors = model_error_fields(batch.field, batch.windows.bins) @ matrix * size[:, None, None]
    level = _noise_fits(batch, present, None, errors)[0]
    matrices = whitener(matrix, level.weights, errors * level.model_error[:, None, None])
    entries = fit_all_shapes(batch, matrices)
    return _ranked(batch, entries, *_noise_fits(batch, entries, level.variances, errors))


def _noise_fits(
    batch: Batch, entries: Entries, variances: np.ndarray | None, errors: np.ndarray | None = None
) -> tuple[NoiseFit, np.ndarray]:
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
    # Measured from the priors' means, the change that the noise finds pays their penalty.
    residual += (deviates[:, None] @ jacobian)[:, 0]
    given = batch.basis.spectra[window], residual, jacobian
    noise = estimate_noise(*given, None if variances is None else variances[window])
    if errors is not None:
        # Model errors cost much, and cannot help where the noise is white or save a hopeless shape.
        score = _scores(batch, entries, noise)
        winner = least_of_each(entries.window, score)[window]
        hopeful = (score < score[winner] + _IN_THE_RUNNING) | (PENALTIES[entries.family, 0] == 0)
        rows = np.flatnonzero(hopeful & noise.variances[winner].any(1))
        spectra, residual, jacobian = (each[rows] for each in given)
        plain, errors = noise.rows(rows), errors[window[rows]]
        noise.update(rows, with_model_error(plain, spectra, residual, jacobian, errors))
    return noise, sizes


def _scores(batch: Batch, entries: Entries, noise: NoiseFit) -> np.ndarray:
    """Data that an ideal body explains down to the noise are a model or a made object, and the
    odds of rocks do not bind them."""
    family, window = entries.family, entries.window
    in_geology = PENALTIES[family, int(batch.of_rock or batch.field.magnetic)].astype(float)
    if batch.of_rock:
        rocks = batch.contrasts.rows(window)
        in_geology += too_dense(family, rocks, entries.amplitudes, entries.parameters)
        in_geology += batch.wrong_sign(family, window, entries.amplitudes)
    correlated = _is_correlated(batch, noise, window)
    score = noise.score + np.where(correlated, in_geology, PENALTIES[family, 0])
    return np.where(batch.possible[family, window], score, np.inf)


def _is_correlated(batch: Batch, noise: NoiseFit, window: np.ndarray) -> np.ndarray:
    return noise.variances.any(1) | batch.windows.inexact[window]


def _ranked(batch: Batch, entries: Entries, noise: NoiseFit, sizes: np.ndarray) -> list[Comparison]:
    covariance = noise.covariance * sizes[:, :, None] * sizes[:, None, :]
    anomalies = anomaly_sizes(entries.family, batch.field, entries.parameters, entries.amplitudes)
    values = np.where(batch.windows.weight > 0, batch.windows.values, np.nan)
    anomalies = np.minimum(anomalies, (np.nanmax(values, 1) - np.nanmin(values, 1))[entries.window])
    score = _scores(batch, entries, noise)
    fitted = {"parameters": entries.parameters, "amplitudes": entries.amplitudes}
    fitted |= {"covariance": covariance, "sizes": anomalies}
    tables = {name: batch.table(entries, values) for name, values in fitted.items()}
    tables["score"] = batch.table(entries, score, np.inf)

    winner = least_of_each(entries.window, score)
    best, axes = noise.rows(winner), batch.basis.axes
    near = (batch.windows.weight > 0) / (1 + (batch.windows.bins.at.real / 2) ** 4)
    unexplained = np.einsum("wbc,wc->wb", axes, best.residual) / (batch.windows.weight + 1e-300)
    unexplained = np.sqrt((near * np.where(near > 0, unexplained, 0) ** 2).sum(1) / near.sum(1))
    correlated = _is_correlated(batch, best, batch.everyone)
    return [
        Comparison(
            problem,
            batch.rocks,
            **{name: table[:, i].copy() for name, table in tables.items()},
            log_bayes_factor=float(batch.alone.score[i] - score[winner[i]]) / 2,
            white=not correlated[i],
            unexplained=float(unexplained[i] / anomalies[winner[i]]),
            model_error=float(best.model_error[i]),
        )
        for i, problem in enumerate(batch.problems)
    ]
