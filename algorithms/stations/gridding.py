"""One smooth field through any number of stations: local splines, blended where they overlap."""

from __future__ import annotations

from collections.abc import Callable
from itertools import product

import numpy as np

from ..runtime.blas import single_threaded
from ..runtime.cancelling import checkpoint
from .patches import Patch, cover
from .spline import Kernel, Spline, left_out_misfits
from .survey import Survey

_TUNING_PATCHES = 12
# The kernels that are tried: a search would stop at the first of several optima.
_POWERS = (0.4, 0.7, 1.0, 1.4)
_DEPTHS = (0.0, 0.15, 0.4, 1.0, 2.0, 3.0)
_NOISES = 10.0 ** np.arange(-4, 3.1, 1 / 3)
_BLUNDER = 2.0  # times the misfits' ninth decile; beyond it they count by size and not by square


class StationField:
    """`misfits` holds each station's value less its prediction from the others."""

    def __init__(
        self,
        survey: Survey,
        margin: float = 0.0,
        progress: Callable[[float], None] = lambda _: None,
    ) -> None:
        """It is defined as far as the survey reaches, or `margin` metres beyond its extent."""
        patches = cover(survey.places, survey.tree, max(margin, survey.reach.max()))
        self.misfits, self._splines = np.zeros(len(survey.places)), []
        with single_threaded():
            self.kernel = _tuned(survey, patches)
            for done, patch in enumerate(patches, 1):
                checkpoint()
                self._splines.append(spline := _fitted(self.kernel, survey, patch))
                self.misfits[patch.stations[patch.own]] = spline.misfits[patch.own]
                progress(done / len(patches))
        self._patches = patches
        self._centres = np.array([patch.centre for patch in patches])
        self._reaches = np.array([patch.reach for patch in patches])

    def at(self, places: np.ndarray) -> np.ndarray:
        """NaN beyond the margin. It is quickest for places that lie together."""
        total, weights = np.zeros((2, len(places)))
        near = np.full(len(self._patches), len(places) > 0)
        for part in (np.real, np.imag) if len(places) else ():
            near &= part(self._centres) + self._reaches > part(places).min()
            near &= part(self._centres) - self._reaches < part(places).max()
        east, north = places.real.copy(), places.imag.copy()
        for number in np.flatnonzero(near):
            checkpoint()
            patch = self._patches[number]
            own = np.flatnonzero(np.abs(east - patch.centre.real) < patch.reach)
            own = own[np.abs(north[own] - patch.centre.imag) < patch.reach]
            weight = patch.weight(places[own])
            total[own] += weight * self._splines[number].at(places[own])
            weights[own] += weight
        return total / np.where(weights > 0, weights, np.nan)


def _fitted(kernel: Kernel, survey: Survey, patch: Patch) -> Spline:
    return Spline(kernel, survey.places[patch.stations], survey.values[patch.stations])


def _tuned(survey: Survey, patches: list[Patch]) -> Kernel:
    """The kernel that best predicts stations that are left out, in patches from all over."""
    counts = np.cumsum([patch.own.sum() for patch in patches])
    picks = np.searchsorted(
        counts, (np.arange(_TUNING_PATCHES) + 0.5) / _TUNING_PATCHES * counts[-1]
    )
    tried = [patches[number] for number in np.unique(picks)]
    validated = [patch.weight(survey.places[patch.stations]) > 0 for patch in tried]
    kernels, rows = [], []
    for power, depth in product(_POWERS, _DEPTHS):
        own = [Kernel(survey.spacing, power, depth, float(noise)) for noise in _NOISES]
        variances, parts = np.array([kernel.variance for kernel in own]), []
        for patch, counted in zip(tried, validated):
            checkpoint()
            places, values = survey.places[patch.stations], survey.values[patch.stations]
            parts.append(left_out_misfits(own[0], places, values, variances)[:, counted])
        kernels += own
        rows.append(np.abs(np.hstack(parts)))
    misfits = np.nan_to_num(np.vstack(rows), nan=1e100, posinf=1e100)
    scale = max(_BLUNDER * np.quantile(misfits, 0.9, axis=1).min(), 1e-12)
    return kernels[int(np.hypot(1, misfits / scale).mean(axis=1).argmin())]
