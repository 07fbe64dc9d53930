"""The floor of a basin, its regional and its contrast, fitted together to gravity and wells.

Bott's iteration (1960, Geophysical Journal) turns the gravity into an apparent mass deficit, and
at each step `separation` says how much of that is cover.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy import ndimage

from ...runtime.cancelling import checkpoint
from ..depth_map import Progress, between_nodes
from .bands import Bands
from .basin import Basin, Survey
from .fill import SLAB, basin_gravity
from .lattice import denoised
from .margins import (
    MOST_BARE_SITES,
    envelope_of,
    evenly_spread,
    fitted_plane,
    plateau_of,
    spanning_probability,
)
from .separation import Margins, Separation, Sites

_ROUNDS, _STEPS = 3, 5  # of choosing margins and covariances, and of Bott's iteration after each
_SMOOTHING = 0.5  # of each correction, in depths: finer detail never reaches the sensor
_ERROR_NODES = 3000  # on which the error is worked out
_BARE, _THIN, _THICK = 0.01, 0.05, 0.4  # cover at the margins: its deviation, as shares of the low
_THIN_PRIOR = 0.6  # that a survey across a basin ends on thin cover, and not on thick
_SPANNING = (0.02, 0.9)  # bounds on what the map's shape can say, so that wells can overrule it
_WELL_ERROR = 0.01  # of a well's depth, and of the low
_LEAST_DEPTH = 1e-3  # metres; keeps every scale positive under a flat field
_SHALLOW = 0.1  # share of the greatest depth: the margins, which set no scale
_WIDEST_BLUR = 1 / 16  # of the data's length
_MOST_GAIN = 2.0  # of an error in the gravity, on its way down to the floor


def fit_basin(
    survey: Survey, nodes: np.ndarray, depths: np.ndarray, progress: Progress = lambda _: None
) -> Basin:
    """Wells have their fractional rows and columns in `nodes`, and `depths` below the ground."""
    order = np.argsort(depths > 0, kind="stable")
    fit = _Inversion(survey, nodes[:, order], survey.fill.deficit(depths[order]))
    for step in range(_ROUNDS * _STEPS):
        checkpoint()
        if not step % _STEPS:
            fit.renew(first=not step)
        fit.step()
        progress((step + 1) / (_ROUNDS * _STEPS))
    basin = fit.result()
    return replace(basin, left_out=basin.left_out[:, np.argsort(order)])


class _Inversion:
    """Deficits are in kg/m². The cover's is at the stated contrast, not the fitted one."""

    def __init__(self, survey: Survey, nodes: np.ndarray, drilled: np.ndarray) -> None:
        self._survey, self._nodes, self._drilled = survey, nodes, drilled
        self._known = known = np.isfinite(survey.gravity)
        self._distance, nearest = ndimage.distance_transform_edt(~known, return_indices=True)
        self._nearest, self._bands = tuple(nearest), Bands(known, survey.has_regional)
        self._plane = fitted_plane(survey.gravity, known) * survey.has_regional
        self._gravity, self._noise = (survey.gravity - self._plane)[self._nearest], 0.0
        if len(known) == 1:
            self._gravity[0], self._noise = denoised(self._gravity[0], known[0])
        self._apparent, tiny = -self._gravity / SLAB, survey.fill.contrast * _LEAST_DEPTH
        self._low = max(np.ptp(self._apparent[known]), tiny)

        envelope = envelope_of(-self._apparent, known)[0] * survey.has_regional
        least = (self._apparent + envelope).clip(0)
        deeper = np.median(drilled - between_nodes(least, nodes)) if len(drilled) else 0.0
        self._deficit = (least + max(deeper, 0)).clip(tiny)

    def renew(self, first: bool) -> None:
        """The resolution, the margins and the covariances, from the present floor."""
        survey, depth = self._survey, self._survey.fill.depth_of(self._deficit)
        deep = np.quantile(depth[depth > _SHALLOW * depth.max()], 0.7) if depth.any() else 0.0
        blur = _SMOOTHING * (deep + survey.height) / survey.step
        self._blur = blur = min(blur, _WIDEST_BLUR * max(depth.shape))
        if first:  # or the finest noise would stay in it
            self._apparent = self._blurred(self._apparent)
        unresolved = self._unresolved()
        # The apparent deficit spreads beyond a basin's edge, onto ground that is truly bare.
        edges = ndimage.maximum_filter(unresolved, 2 * round(2 * blur) + 1)
        at_wells = (between_nodes(each, self._nodes) for each in (unresolved, edges))
        errors = np.where(self._drilled > 0, *at_wells)
        errors = np.hypot(errors, _WELL_ERROR * (self._drilled + self._low))
        wells = Sites(self._nodes, self._drilled, errors)
        self._plateau = plateau_of(-self._apparent, self._known)
        size = self._deficit + _SHALLOW * max(self._deficit.max(), self._low)
        margins = self._margins(edges)
        self._split = Separation(self._bands, self._apparent, wells, margins, size, 2 * blur)

    def step(self) -> None:
        survey, split, plateau = self._survey, self._split, self._plateau
        split.condition(self._apparent)
        self._shown, self._hidden = split.deficits()
        self._bare = split.probabilities[0] * survey.has_regional * (plateau.probability > 0)
        self._covered = (1 - self._bare * plateau.mask) * ~survey.outcrop
        # Hidden relief stays out of the iteration, or the wells would predict themselves.
        depth, factor = survey.fill.depth_of(self._shown * self._covered), split.contrast[0]
        self._deficit = survey.fill.deficit(depth)
        self._modelled = basin_gravity(
            depth, survey.step, survey.height, survey.fill.scaled(factor)
        )
        misfit = factor * self._deficit + (self._modelled - self._gravity) / SLAB - self._apparent
        self._misfit = self._blurred(misfit[self._nearest])
        self._apparent = self._apparent + self._misfit

    def result(self) -> Basin:
        survey, fill, whole = self._survey, self._survey.fill, self._shown + self._hidden
        (factor, factor_sd), depth = self._split.contrast, fill.depth_of(whole * self._covered)
        rest = self._blurred(factor * self._deficit - self._apparent)
        # The deeper a narrow basin is, the less gravity each further metre adds.
        gain = factor * SLAB * np.ptp(self._deficit) / (np.ptp(self._modelled) + 1e-30)
        variance = np.clip(gain, 1, _MOST_GAIN) ** 2 * _on_all_nodes(self._split, whole)
        in_gaps = 2 * self._low * self._distance / max(depth.shape)  # at the low's mean slope
        variance += self._misfit**2 + in_gaps**2 + self._unresolved() ** 2
        left_out = np.empty((2, 0))
        if len(self._drilled):
            mean, sd = self._split.left_out()
            left_out = np.array([fill.depth_of(mean), (self._drilled - mean) / sd])
        return Basin(
            survey=survey,
            depth=depth,
            depth_sd=np.sqrt(variance) / fill.at(depth),
            regional=self._plane + SLAB * rest * survey.has_regional,
            contrast=factor * fill.contrast,
            contrast_sd=factor * fill.contrast * factor_sd,
            bare=self._bare,
            resolution=2 * self._blur,
            left_out=left_out,
        )

    def _margins(self, edges: np.ndarray) -> list[Margins]:
        """Bare basement comes first. Cover everywhere has no level but that of wells or outcrop."""

        def thinning(nodes: np.ndarray, share: float) -> Sites:
            return Sites(
                nodes, np.zeros(nodes.shape[1]), np.full(nodes.shape[1], share * self._low)
            )

        def bare(nodes: np.ndarray) -> Sites:
            sites = thinning(nodes, _BARE)
            return replace(sites, sd=np.hypot(sites.sd, between_nodes(edges, nodes)))

        if not self._survey.has_regional:
            return [Margins(1.0, bare(np.empty((2, 0))))]
        plateau, wells = self._plateau, bool(self._drilled.any())
        nodes = np.array(np.nonzero(self._survey.outcrop))
        outcrop = bare(nodes[:, evenly_spread(nodes, MOST_BARE_SITES)])
        envelope, highs = envelope_of(-self._apparent, self._known)
        spanning = np.clip(spanning_probability(envelope + self._apparent, self._known), *_SPANNING)
        rest, thin = max(1 - plateau.probability, _SPANNING[0] * wells), _THIN_PRIOR * spanning
        options = [
            Margins(plateau.probability, outcrop + bare(plateau.sites)),
            Margins(rest * thin, outcrop + thinning(highs, _THIN)),
            Margins(rest * ((spanning if wells else 1) - thin), outcrop + thinning(highs, _THICK)),
            Margins(rest * (1 - spanning) * (wells or nodes.size > 0), outcrop, spanning=not wells),
        ]
        return [margins for margins in options if margins.probability > 0]

    def _blurred(self, values: np.ndarray) -> np.ndarray:
        return ndimage.gaussian_filter(values, self._blur, mode="nearest")

    def _unresolved(self) -> np.ndarray:
        """The error where a slope may really be a step, with that of the noise."""
        slope = ndimage.morphological_gradient(self._deficit, 3) / 2
        return np.hypot(slope * (self._blur + 0.5) / 2, self._noise / SLAB)


def _on_all_nodes(split: Separation, estimate: np.ndarray) -> np.ndarray:
    """The mean square error, worked out on fewer nodes."""
    sizes = np.array(estimate.shape)
    share = (_ERROR_NODES / estimate.size) ** (1 / np.count_nonzero(sizes > 1))
    counts = np.minimum(sizes, np.maximum(np.ceil(sizes * share), 2)).astype(int)
    axes = [np.linspace(0, size - 1, count) for size, count in zip(sizes, counts)]
    nodes = np.reshape(np.meshgrid(*axes, indexing="ij"), (2, -1))
    coarse = split.mean_square_error(nodes, between_nodes(estimate, nodes)).reshape(counts)
    scale = (counts - 1) / np.maximum(sizes - 1, 1)
    return between_nodes(coarse, np.indices(estimate.shape) * scale[:, None, None])
