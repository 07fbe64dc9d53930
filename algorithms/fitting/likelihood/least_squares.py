"""Fits each candidate shape to each window, the complex ones starting from the simple."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...field import GRAVITY
from ..shapes.families import FAMILIES, HIGHEST, LOWEST, MEANS, PENALTIES
from ..shapes.fields import Slopes, evaluate
from ..shapes.outlines import DEPTH, PARAMETERS
from ..shapes.priors import RANKS, deviations, too_deep
from .batch import Batch, Entries, least_of_each
from .solver import solve

_STEPS, _SOLID_STEPS = (4, 6, 8), 16  # of the solver at each stage; solids start far off
_STARTING_ERROR = 0.015  # error of a first fit, as a share of the anomaly
_HINT = 4.0  # misfit that a further corner must gain before more are tried
_INDICES = np.array([family.shape.index(GRAVITY) + 1 for family in FAMILIES])


def at_current(batch: Batch, matrices: np.ndarray) -> Entries:
    """Each window's present shape, where it is. `matrices` turn the data into unit errors."""
    entries = _fit(batch, batch.current, batch.everyone, batch.current_parameters, matrices, 0)
    return entries.rows(np.argsort(entries.window))


def fit_simple(batch: Batch, matrices: np.ndarray) -> Entries:
    """Each step up in structural index needs a deeper source to give the same width."""
    families = np.array(batch.stages[0])
    starts = np.zeros((len(families), len(batch.everyone), PARAMETERS))
    starts[..., DEPTH] = np.maximum(batch.current_parameters[:, DEPTH], 0)
    starts[..., DEPTH] += 0.4 * (RANKS[families, None] - _INDICES[batch.current])
    return _fit_from(batch, families, starts, batch.everyone, matrices, _STEPS[0])


def fit_all_shapes(batch: Batch, matrices: np.ndarray) -> Entries:
    entries = fit_simple(batch, matrices)
    simplest = batch.table(entries, entries.misfit, np.inf).min(0)
    windows = batch.everyone
    for stage, steps in zip(batch.stages[1:], _STEPS[1:]):
        if len(windows):
            begun = _starts(batch, stage, entries)
            if batch.of_rock:
                begun, steps = _near(batch, *begun), _SOLID_STEPS
            entries = entries.joined(_fit_from(batch, *begun, windows, matrices, steps))
            best = batch.table(entries, entries.misfit, np.inf).min(0)
            windows = batch.everyone[best < simplest - _HINT]
    # A complex shape that fits worse cannot make up for its penalty, unless it is a solid.
    useful = entries.misfit < simplest[entries.window] + 3 * _HINT
    return entries.rows(useful | batch.of_rock | ~PENALTIES[entries.family, 0].astype(bool))


def _starts(batch: Batch, stage: Sequence[int], entries: Entries) -> tuple[np.ndarray, np.ndarray]:
    """Families, and their parameters as (starts, windows, parameters)."""
    fitted, families, starts = batch.table(entries, entries.parameters), [], []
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


def _near(batch: Batch, families: np.ndarray, starts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Better starts for whole bodies: their last fits, or else fits to the plain data.

    Weights that allow for geology favour fine detail, and give no lead to a distant start.
    """
    last = [problem.body.last_fits for problem in batch.problems]
    if all(models is not None for models in last):
        families, first = np.unique(families, return_index=True)
        earlier = np.array(last).swapaxes(0, 1)[families]
        return families, np.where(np.isnan(earlier), starts[first], earlier)
    errors = _STARTING_ERROR * np.array([problem.body.size for problem in batch.problems])
    loosened = np.maximum(errors * batch.windows.weight.max(1), 1)
    which, window = np.nonzero(batch.possible[families])
    matrices = batch.basis.matrix / loosened[:, None, None]
    fits = _fit(batch, families[which], window, starts[which, window], matrices, _SOLID_STEPS)
    starts[which, window] = fits.parameters
    return families, starts


def _fit_from(
    batch: Batch,
    families: np.ndarray,
    starts: np.ndarray,
    windows: np.ndarray,
    matrices: np.ndarray,
    steps: int,
) -> Entries:
    """The best fit of each family to each of `windows`. A present shape starts where it is."""
    first = np.diff(families, prepend=-1) != 0
    resumed = first[:, None] & (families[:, None] == batch.current[windows])
    parameters = np.where(resumed[..., None], batch.current_parameters[windows], starts[:, windows])
    wanted = batch.possible[families][:, windows] | np.isin(families, batch.stages[0])[:, None]
    which, place = np.nonzero(wanted)  # the simple shapes give the others their starts
    entries = _fit(
        batch, families[which], windows[place], parameters[which, place], matrices, steps
    )
    shapes = entries.family * len(batch.everyone) + entries.window
    return entries.rows(least_of_each(shapes, entries.misfit))


def _fit(
    batch: Batch,
    families: np.ndarray,
    windows: np.ndarray,
    parameters: np.ndarray,
    matrices: np.ndarray,
    steps: int,
) -> Entries:
    order = np.argsort(families, kind="stable")
    families, windows = families[order], windows[order]

    def model(rows: np.ndarray, trial: np.ndarray) -> tuple[np.ndarray, Slopes]:
        matrix, bins = matrices[windows[rows]], batch.windows.bins.rows(windows[rows])
        basis, slopes = evaluate(families[rows], batch.field, trial, bins)
        return basis @ matrix, lambda amplitudes: slopes(amplitudes) @ matrix

    def prior(rows: np.ndarray, *unknowns: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return deviations(families[rows], batch.contrasts.rows(windows[rows]), *unknowns)

    def bound(rows: np.ndarray, trial: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return too_deep(families[rows], batch.crust[families[rows], windows[rows]], trial)

    data = (batch.windows.values[:, None] @ matrices)[windows, 0]
    limits = np.array([LOWEST[families], HIGHEST[families]])
    usual = None if np.isnan(MEANS[families]).all() else prior
    # A solid can be far behind and still win, so it runs only against its own other starts.
    races = windows * len(FAMILIES) + families * batch.of_rock
    fits = solve(
        model,
        data,
        parameters[order],
        limits,
        races,
        steps,
        usual,
        bound if batch.of_rock else None,
    )
    misfit = fits.misfit + batch.wrong_sign(families, windows, fits.amplitudes)
    return Entries(families, windows, fits.parameters, fits.amplitudes, misfit)
