"""Splits a gravity map between the cover and the regional, by Gaussian-process regression on wells.

The map is given as an apparent mass deficit `u`, in octave bands `u_b` of variance `v_b`. The
cover's own deficit is

    y = level + tilt + Σ g_b u_b / s + Σ GP(r_b v_b) + hidden relief,

where `y` is the deficit at the stated contrast, which wells observe, and `s` the factor by which
that contrast is wrong. If the data lie within the cover, and a share `β` of a band's variance is
the regional's, then `g = 1 − β` and `r = β (1 − β)`, as in Wiener's filter. If they span a basin,
its low is not a random one: `g = 1`, and `r` is free. All these are averaged over `priors`.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import linalg, special

from ...runtime.cancelling import checkpoint
from ..depth_map import between_nodes
from .bands import Bands
from .priors import CONTRAST_PRIOR, FREE_LEVEL, LOG_CONTRASTS, Table, table_of

_DRAWS = 16  # models that stand for all in the error
_FREEDOM = 4  # of Student's t for the wells' misfits, whose scale is itself uncertain


@dataclass(frozen=True, eq=False)
class Sites:
    nodes: np.ndarray  # fractional rows and columns
    deficit: np.ndarray  # kg/m² at the stated contrast
    sd: np.ndarray

    def __add__(self, other: Sites) -> Sites:
        return Sites(*(np.hstack(pair) for pair in zip(vars(self).values(), vars(other).values())))


@dataclass(frozen=True, eq=False)
class Margins:
    """One hypothesis of where the cover thins, held as pseudo-observations."""

    probability: float
    sites: Sites
    spanning: bool = True  # whether the data span a basin, or lie within the cover


class Separation:
    """The covariances are those of the first map given; `condition` takes its later versions."""

    def __init__(
        self,
        bands: Bands,
        apparent: np.ndarray,
        wells: Sites,
        margins: Sequence[Margins],
        size: np.ndarray,
        resolution: float,
    ) -> None:
        """Hidden relief is a share of the deficit `size`, and may be `resolution` nodes across.

        Any `wells` that found no cover come first.
        """
        self._bands, self._size = bands, size
        variances = bands.variances(bands.of(apparent))
        self._models = []
        for each in margins:
            checkpoint()
            table = table_of(bands, variances, each.spanning, resolution, size)
            sites = each.sites + wells
            covariances = self._covariances(sites.nodes, sites.nodes)
            self._models.append(_Model(each, sites, table, covariances))

    def condition(self, apparent: np.ndarray) -> None:
        self._parts = self._bands.of(apparent)
        for model in self._models:
            model.condition(self._parts_at(model.sites.nodes))
        total = special.logsumexp([special.logsumexp(m.log_weights) for m in self._models])
        for model in self._models:
            model.normalise(total)

    @property
    def probabilities(self) -> list[float]:
        """Of each of the margins, given the wells."""
        return [float(model.weights.sum()) for model in self._models]

    @property
    def contrast(self) -> tuple[float, float]:
        """The factor on the stated contrast, and the deviation of its logarithm."""
        weights = sum(np.exp(model.log_weights).sum(axis=0) for model in self._models)
        mean = weights @ LOG_CONTRASTS
        return float(np.exp(mean)), float(np.sqrt(weights @ (LOG_CONTRASTS - mean) ** 2))

    def deficits(self) -> tuple[np.ndarray, np.ndarray]:
        """The posterior mean at the stated contrast: what gravity shows, and the hidden relief."""
        count, models = len(self._parts), self._models
        gains = sum((model.weights / model.contrasts) @ model.table.gains for model in models)
        nodes = np.hstack([model.sites.nodes for model in models])
        loads = np.hstack([(m.table.variances.T * m.weights) @ m.coefficients for m in models])
        tilt = np.tensordot(
            self._centred(nodes) @ loads[-2], self._centred(np.indices(self._size.shape)), 1
        )
        shown = np.tensordot(gains, self._parts, 1) + self._bands.spread(loads[:count], nodes)
        hidden = self._bands.spread(loads[count:-2] * between_nodes(self._size, nodes), nodes)
        return shown + tilt + loads[-1].sum(), hidden * self._size

    def mean_square_error(self, nodes: np.ndarray, estimate: np.ndarray) -> np.ndarray:
        """Of an `estimate` of the deficit at `nodes`, from models drawn evenly by their weights."""
        parts, total = self._parts_at(nodes), np.zeros(len(estimate))
        own = np.ones((2 * len(parts) + 2, len(estimate)))
        own[len(parts) : -2] = between_nodes(self._size, nodes) ** 2
        own[-2] = (self._centred(nodes) ** 2).sum(axis=0)
        for model, probability in zip(self._models, self.probabilities):
            if not (
                draws := min(round(10 * _DRAWS * probability), max(round(_DRAWS * probability), 2))
            ):
                continue
            quantiles = probability * (np.arange(draws) + 0.5) / draws
            rows = np.searchsorted(model.weights.cumsum(), quantiles)
            covariances = self._covariances(model.sites.nodes, nodes)
            for row, times in zip(*np.unique(rows, return_counts=True)):
                checkpoint()
                variances, contrast = model.table.variances[row], model.contrasts[row]
                shared = model.whitening[row] @ np.tensordot(variances, covariances, 1)
                left = (variances @ own - (shared**2).sum(axis=0)).clip(0)
                by_gravity = (
                    model.table.gains[row] @ parts - model.expected[row] @ shared
                ) / contrast
                total += (probability * times / draws) * (
                    (by_gravity + model.observed[row] @ shared - estimate) ** 2
                    + by_gravity**2 * model.contrast_variances[row]
                    + left * model.scales[row]
                )
        return total

    def left_out(self) -> tuple[np.ndarray, np.ndarray]:
        """The deficit that each well is given by all the others, and its deviation."""
        log_weights, means, variances = (
            np.concatenate(each) for each in zip(*(model.left_out() for model in self._models))
        )
        weights = special.softmax(log_weights, axis=0)
        mean = (weights * means).sum(axis=0)
        return mean, np.sqrt((weights * (variances + (means - mean) ** 2)).sum(axis=0))

    def _parts_at(self, nodes: np.ndarray) -> np.ndarray:
        return np.array([between_nodes(part, nodes) for part in self._parts], float)

    def _centred(self, nodes: np.ndarray) -> np.ndarray:
        shape = np.array(self._size.shape)
        return ((nodes.T - (shape - 1) / 2) / shape.max()).T

    def _covariances(self, one: np.ndarray, other: np.ndarray) -> np.ndarray:
        """Of unit variance: the regional's bands, the hidden relief's, the tilt and the level."""
        kernels = self._bands.kernels(one, other)
        sizes = np.outer(*(between_nodes(self._size, nodes) for nodes in (one, other)))
        tilt = self._centred(one).T @ self._centred(other)
        return np.concatenate([kernels, kernels * sizes, [tilt, np.ones(sizes.shape)]])


class _Model:
    """One hypothesis of the margins. Arrays run over the table's rows, then contrasts or sites."""

    def __init__(
        self, margins: Margins, sites: Sites, table: Table, covariances: np.ndarray
    ) -> None:
        """The `sites` are the margins', and then the wells."""
        self.sites, self.table, self._margins = sites, table, margins
        # Outcrop counts with the margins: a floor that is flat at 0 would explain it too well.
        self._wells = np.count_nonzero(sites.deficit)
        self._first = len(sites.sd) - self._wells
        matrices = np.tensordot(table.variances, covariances, 1) + np.diag(sites.sd**2)
        self.whitening = np.linalg.cholesky(matrices)
        for factor in self.whitening if len(sites.sd) else ():
            factor[:] = linalg.lapack.dtrtri(factor, lower=1)[0]
        self.observed = self.whitening @ sites.deficit
        self._log_diagonal = np.log(self.whitening.diagonal(axis1=1, axis2=2))

    def condition(self, parts: np.ndarray) -> None:
        first, prior = self._first, self.table.log_prior
        self.expected = (self.whitening @ (self.table.gains @ parts)[..., None])[..., 0]
        # Margins tell how rough the regional is, but only wells can tell whether they are true.
        if self._margins.spanning:
            prior = prior + (self._log_diagonal - self.expected**2 / 2)[:, :first].sum(axis=1)
        # With no margins the level is free to move, yet it is likely within a depth or so.
        probability = self._margins.probability * (1 if first else FREE_LEVEL)
        prior = prior + np.log(probability) - special.logsumexp(prior)
        observed, expected = self.observed[:, first:], self.expected[:, first:]
        sums = [
            (a * b).sum(axis=1)[:, None]
            for a, b in ((observed, observed), (observed, expected), (expected, expected))
        ]
        factors = np.exp(LOG_CONTRASTS)
        self._squares = (sums[0] - 2 * sums[1] / factors + sums[2] / factors**2).clip(0)
        self.log_weights = (
            (prior + self._log_diagonal[:, first:].sum(axis=1))[:, None]
            + CONTRAST_PRIOR
            + _student(self._squares, self._wells)
        )

    def normalise(self, log_total: float) -> None:
        self.log_weights -= log_total
        self.weights = np.exp(self.log_weights).sum(axis=1)
        within = special.softmax(self.log_weights, axis=1)
        logarithm = within @ LOG_CONTRASTS
        self.contrasts = np.exp(logarithm)
        self.contrast_variances = within @ LOG_CONTRASTS**2 - logarithm**2
        self.scales = _scale((within * self._squares).sum(axis=1), self._wells)
        misfits = self.observed - self.expected / self.contrasts[:, None]
        self.coefficients = (misfits[:, None] @ self.whitening)[:, 0]

    def left_out(self) -> list[np.ndarray]:
        """Log weights, means and variances without each well, from the precision's diagonal."""
        wells = slice(len(self._margins.sites.sd), None)
        own, deficit = self.whitening[..., wells], self.sites.deficit[wells]
        precision, factors = (own**2).sum(axis=1)[:, None], np.exp(LOG_CONTRASTS)[:, None]
        misfit = (self.observed[:, None] @ own - self.expected[:, None] @ own / factors) / precision
        part, total = misfit**2 * precision, self._squares[..., None]
        squares = (total - part * (deficit > 0)).clip(0)
        surprise = _student(squares, self._wells - 1) - _student(total, self._wells)
        surprise = (surprise - np.log(precision) / 2) * (deficit > 0)
        variances = _scale(squares, self._wells - 1) / precision
        found = self.log_weights[..., None] + surprise, deficit - misfit, variances
        return [each.reshape(-1, len(deficit)) for each in found]


def _student(squares: np.ndarray, count: int) -> np.ndarray:
    return -(_FREEDOM + count) / 2 * np.log1p(squares / _FREEDOM)


def _scale(squares: np.ndarray, count: int) -> np.ndarray:
    """The factor on the variances that `count` misfits bear out."""
    return (_FREEDOM + squares) / (_FREEDOM + max(count - 2, 0))
