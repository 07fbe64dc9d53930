"""A map in octave bands, and the covariance of a random field in each."""

from __future__ import annotations

import numpy as np
from scipy import fft

from .margins import fitted_plane

_FINEST = 0.7  # nodes: the least width of a filter


class Bands:
    """Differences of Gaussian filters, from the longest to about one node.

    They add up to the map, less its plane if it `has_regional`.
    """

    def __init__(self, known: np.ndarray, has_regional: bool) -> None:
        self.known, self.has_regional, longest = known, has_regional, max(known.shape) / 4
        widths = longest / 2.0 ** np.arange(int(np.log2(longest / _FINEST)) + 1)
        self.lengths = np.append(2 * longest, widths)  # of each band's covariance
        down, right = (np.pi * np.arange(n) / n for n in known.shape)
        smooth = np.exp(-0.5 * widths[:, None, None] ** 2 * (down[:, None] ** 2 + right**2))
        self._filters = np.diff(smooth, axis=0, prepend=0, append=1).astype(np.float32)

    def of(self, values: np.ndarray) -> np.ndarray:
        if self.has_regional:
            values = values - fitted_plane(values, self.known)
        return fft.idctn(fft.dctn(values.astype(np.float32)) * self._filters, axes=(1, 2))

    def variances(self, bands: np.ndarray) -> np.ndarray:
        """Each one's part of the map's. A band as long as the map shows only some of its own."""
        inside = bands[:, self.known].astype(float)
        variances = np.maximum(inside @ inside.sum(axis=0), (inside**2).sum(1)) / inside.shape[1]
        variances[:3] = np.maximum.accumulate(variances[2::-1])[::-1]
        return variances

    def kernels(self, one: np.ndarray, other: np.ndarray) -> np.ndarray:
        """Each band's correlation between two sets of places, which have a row for each axis."""
        squared = ((one[:, :, None] - other[:, None]) ** 2).sum(axis=0)
        return np.exp(np.maximum(-0.5 * squared / self.lengths[:, None, None] ** 2, -60))

    def spread(self, loads: np.ndarray, nodes: np.ndarray) -> np.ndarray:
        """The map of the kernels around `nodes`, with `loads` by band and node."""
        down, right = (
            self.kernels(np.arange(size)[None], at[None])
            for size, at in zip(self.known.shape, nodes)
        )
        return np.asarray(((down * loads[:, None]) @ right.swapaxes(1, 2)).sum(axis=0))
