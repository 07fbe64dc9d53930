"""The floor of a basin, its regional and its contrast, fitted together to gravity and wells.

Bott's iteration (1960, Geophysical Journal) turns the gravity into an apparent mass deficit, and
at each step `separation` says how much of that is cover.
"""

from __future__ import annotations

from collections.abc import Sequence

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
    Plateau,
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
_LEAST_PRIOR = 0.02  # of any margins, which wells can then bear out
_WELL_ERROR = 0.01  # of a well's depth, and of the low


def fit_basin(
    survey: Survey, nodes: np.ndarray, depths: np.ndarray, progress: Progress = lambda _: None
) -> Basin:
    """Wells have their fractional rows and columns in `nodes`, and `depths` below the ground."""
    known, fill = np.isfinite(survey.gravity), survey.fill
    distance, nearest = ndimage.distance_transform_edt(~known, return_indices=True)
    plane = fitted_plane(survey.gravity, known) * survey.has_regional
    gravity, noise = (survey.gravity - plane)[tuple(nearest)], 0.0
    if len(gravity) == 1:
        gravity[0], noise = denoised(gravity[0], known[0])
    apparent, bands = -gravity / SLAB, Bands(known, survey.has_regional)
    order = np.argsort(depths > 0, kind="stable")
    drilled, low = fill.deficit(depths), max(np.ptp(apparent[known]), fill.contrast * 1e-3)

    least = (apparent + envelope_of(-apparent, known)[0] * survey.has_regional).clip(0)
    deeper = np.median(drilled - between_nodes(least, nodes)) if len(depths) else 0.0
    deficit = (least + max(deeper, 0)).clip(fill.contrast * 1e-3)
    for number in range(_ROUNDS):
        depth = fill.depth_of(deficit)
        usual = np.quantile(depth[depth > 0.1 * depth.max()], 0.7) if depth.any() else 0.0
        blur = min(_SMOOTHING * (usual + survey.height) / survey.step, max(depth.shape) / 16)
        if not number:  # or the finest noise would stay in it
            apparent = ndimage.gaussian_filter(apparent, blur, mode="nearest")
        unresolved = _unresolved(deficit, blur, noise / SLAB)
        # The apparent deficit spreads beyond a basin's edge, onto ground that is truly bare.
        edges = ndimage.maximum_filter(unresolved, 2 * round(2 * blur) + 1)
        doubt = np.where(depths > 0, *(between_nodes(each, nodes) for each in (unresolved, edges)))
        errors = np.hypot(_WELL_ERROR * (drilled + low), doubt)
        plateau = plateau_of(-apparent, known)
        margins = _margins(survey, apparent, known, plateau, low, edges, bool(depths.any()))
        size = deficit + 0.1 * max(deficit.max(), low)
        split = Separation(
            bands,
            apparent,
            Sites(nodes[:, order], drilled[order], errors[order]),
            margins,
            size,
            2 * blur,
        )
        for step in range(_STEPS):
            checkpoint()
            split.condition(apparent)
            shown, hidden = split.deficits()
            bare = split.probabilities[0] * survey.has_regional * (plateau.probability > 0)
            covered = (1 - bare * plateau.mask) * ~survey.outcrop
            factor = split.contrast[0]
            depth = fill.depth_of(shown * covered)
            deficit = fill.deficit(depth)
            modelled = basin_gravity(depth, survey.step, survey.height, fill.scaled(factor))
            misfit = factor * deficit + (modelled - gravity) / SLAB - apparent
            misfit = ndimage.gaussian_filter(misfit[tuple(nearest)], blur, mode="nearest")
            apparent = apparent + misfit
            progress((number * _STEPS + step + 1) / (_ROUNDS * _STEPS))

    rest = ndimage.gaussian_filter(factor * deficit - apparent, blur, mode="nearest")
    regional = plane + SLAB * rest * survey.has_regional
    # The deeper a narrow basin is, the less gravity each further metre adds.
    gain = np.clip(factor * SLAB * np.ptp(deficit) / (np.ptp(modelled) + 1e-30), 1, 2)
    gap = 2 * low * distance / max(known.shape)
    variance = gain**2 * _on_all_nodes(split, shown + hidden) + misfit**2 + gap**2
    variance += _unresolved(deficit, blur, noise / SLAB) ** 2
    depth = fill.depth_of((shown + hidden) * covered)
    left_out = np.empty((2, 0))
    if len(depths):
        mean, sd = np.array(split.left_out())[:, np.argsort(order)]
        left_out = np.array([fill.depth_of(mean), (drilled - mean) / sd])
    contrast = factor * fill.contrast
    return Basin(
        survey=survey,
        depth=depth,
        depth_sd=np.sqrt(variance) / fill.at(depth),
        regional=regional,
        contrast=contrast,
        contrast_sd=contrast * split.contrast[1],
        bare=bare,
        resolution=2 * blur,
        left_out=left_out,
    )


def _margins(
    survey: Survey,
    apparent: np.ndarray,
    known: np.ndarray,
    plateau: Plateau,
    low: float,
    edges: np.ndarray,
    wells: bool,
) -> Sequence[Margins]:
    """Bare basement comes first. Cover everywhere has no level but that of the `wells`."""

    def thinning(nodes: np.ndarray, share: float) -> Sites:
        return Sites(
            nodes,
            np.zeros(nodes.shape[1]),
            np.hypot(share * low, between_nodes(edges, nodes) * (share == _BARE)),
        )

    if not survey.has_regional:
        return [Margins(1.0, thinning(np.empty((2, 0)), 0))]
    bare = np.array(np.nonzero(survey.outcrop))
    outcrop = thinning(bare[:, evenly_spread(bare, MOST_BARE_SITES)], _BARE)
    envelope, highs = envelope_of(-apparent, known)
    rest = max(1 - plateau.probability, _LEAST_PRIOR * wells)
    spanning = np.clip(spanning_probability(envelope + apparent, known), _LEAST_PRIOR, 0.9)
    options = [
        Margins(plateau.probability, outcrop + thinning(plateau.sites, _BARE)),
        Margins(rest * spanning * 0.6, outcrop + thinning(highs, _THIN)),
        Margins(
            rest * (0.4 * spanning if wells else 1 - 0.6 * spanning),
            outcrop + thinning(highs, _THICK),
        ),
        Margins(rest * (1 - spanning) * (wells or bare.size > 0), outcrop, spanning=not wells),
    ]
    return [margins for margins in options if margins.probability > 0]


def _unresolved(deficit: np.ndarray, blur: float, noise: float) -> np.ndarray:
    """The error where a slope may really be a step, with that of the noise."""
    slope = ndimage.morphological_gradient(deficit, 3) / 2
    return np.hypot(0.5 * slope * (blur + 0.5), noise)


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
