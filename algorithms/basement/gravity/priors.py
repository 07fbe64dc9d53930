"""The priors of `separation`, as a table of hyperparameters. They hold no length and no depth."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import product

import numpy as np

from .bands import Bands

FREE_LEVEL = 30.0  # deviation of the level, in greatest depths: in effect a flat prior

# The factor on the stated contrast, whose logarithm is Student's t with three degrees of freedom.
_CONTRAST_SCALE = 0.1
LOG_CONTRASTS = 0.06 * np.sinh(np.linspace(-4, 4, 61))  # finest around the stated one
CONTRAST_PRIOR = np.log(
    np.gradient(LOG_CONTRASTS) / (3 + (LOG_CONTRASTS / _CONTRAST_SCALE) ** 2) ** 2
)

_DEVIATIONS = np.linspace(-2.4, 2.4, 7)  # at which a normal prior is sampled
_FALLS = {
    0.0: 0.35,
    1.2: 0.35,
    2.4: 0.3,
}  # of the log ratio for each octave shorter, and their priors
_HIDDEN = (0.02, 0.06, 0.18, 0.5)  # relief that the gravity misses, as a share of the depth
_SMOOTHNESS = (0, 1, 3)  # its variance goes as this power of the length; 0 is fine detail alone
_TILT = 4.0  # of the floor across the data, in deviations of its relief
# Under cover, relief over this share of the depth grows unlikely, with this deviation of its log.
_RELIEF, _RELIEF_SD = 0.15, 0.6


@dataclass(frozen=True)
class _Setting:
    log_ratio: float  # of the regional's variance to the rest's, in the longest band
    log_ratio_sd: float
    hidden: tuple[float, ...]  # the prior of each of `_HIDDEN`


# A survey that spans a basin was laid out around its low. Within cover, the basement may dominate.
_SPANNING = _Setting(log_ratio=-3.5, log_ratio_sd=2.0, hidden=(0.5, 0.4, 0.09, 0.01))
_WITHIN = _Setting(log_ratio=1.0, log_ratio_sd=2.5, hidden=(0.3, 0.35, 0.3, 0.05))


@dataclass(frozen=True, eq=False)
class Table:
    """A row for each set of hyperparameters."""

    log_prior: np.ndarray
    gains: np.ndarray  # of each band
    variances: np.ndarray  # of the regional's bands, the hidden relief's, the tilt and the level


def table_of(
    bands: Bands, variances: np.ndarray, spanning: bool, resolution: float, size: np.ndarray
) -> Table:
    """For a map whose bands have these `variances`, over cover whose deficit is about `size`."""
    free, setting = bands.has_regional, _SPANNING if spanning else _WITHIN
    deviations, falls = (_DEVIATIONS, _FALLS) if free else ([0.0], {0.0: 1.0})
    hiddens = dict(zip(_HIDDEN, setting.hidden))
    rows = list(product(deviations, falls, hiddens, _SMOOTHNESS))
    deviation, fall, hidden, smoothness = np.array(rows).T[..., None]
    log_ratio = setting.log_ratio + setting.log_ratio_sd * deviation
    ratio = free * np.exp(log_ratio - fall * np.arange(len(variances)))
    gains = 1 / (1 + ratio * (not spanning))
    fine = bands.lengths <= max(resolution, bands.lengths[-1])
    spectrum = bands.lengths ** np.maximum(smoothness, 1) * (fine | (smoothness > 0))
    relief, hidden_tilt = gains @ variances, (hidden * size.mean() * (smoothness > 1))[:, 0] ** 2
    terms = [
        ratio * gains**2 * variances,
        hidden**2 * spectrum / spectrum.sum(axis=1, keepdims=True),
        _TILT**2 * (free * relief + hidden_tilt),
        np.full(len(rows), free * (FREE_LEVEL * size.max()) ** 2),
    ]
    excess = np.log(np.maximum(np.sqrt(relief) / (_RELIEF * size.mean()), 1)) * (not spanning)
    prior = np.log([falls[row[1]] * hiddens[row[2]] for row in rows])
    prior -= (deviation[:, 0] ** 2 + (excess / _RELIEF_SD) ** 2) / 2
    return Table(prior, gains, np.column_stack(terms))
