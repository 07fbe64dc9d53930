"""Maxima lines: the peaks of a transform's modulus, followed from one dilation to the next."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..runtime.cancelling import checkpoint
from .transform import END_ZONE, Transform

NOISE_FACTOR = 3.5  # white noise rarely peaks this far above its RMS
_BACKGROUND_REACH = 60  # dilations over which the background is taken as uniform
_MEDIAN_MODULUS = 0.8326  # of a complex normal variable of unit RMS
_SPAN_SLACK = 0.999  # so that rounding loses no ridge of exactly the least length
_WANDER = 0.5  # dilations by which noise may move a peak
_STEEPEST_LEAN = 4  # sideways, for each metre of height


@dataclass(frozen=True, eq=False)
class Ridge:
    """One maxima line, from small dilations to large."""

    dilations: np.ndarray
    x: np.ndarray  # between samples
    coefficients: np.ndarray
    noise: np.ndarray  # RMS coefficient of white noise
    background: np.ndarray  # RMS coefficient of everything else nearby, noise included

    @property
    def contrast(self) -> float:
        """How far the ridge stands above the background, at its best dilation."""
        return float(np.max(np.abs(self.coefficients) / self.background))


def find_ridges(transform: Transform, min_octaves: float = 1.0) -> list[Ridge]:
    """The maxima lines of a transform: where `∂|W|/∂x = 0`, followed from dilation to dilation.

    They point down to the sources. Only peaks that are 3.5 times the white noise, and clear of
    the line's ends, count.

    Parameters
    ----------
    transform
        From `wavelet_transform`.
    min_octaves
        The least length of a line, in doublings of the dilation.

    Returns
    -------
    list of Ridge
        In order along the profile, each with its places `x` and `dilations` in metres.

    References
    ----------
    Sailhac, Galdeano, Gibert, Moreau and Delor (2000), Journal of Geophysical Research 105.
    """
    profile, dilations = transform.profile, transform.dilations
    places, values, backgrounds = [], [], []
    for row, dilation, noise in zip(transform.coefficients, dilations, transform.noise):
        checkpoint()
        modulus, width = np.abs(row)[None], dilation / profile.step
        rows, sample, shift = find_peaks(
            modulus, np.array([NOISE_FACTOR * noise]), np.array([END_ZONE * width])
        )
        places.append(profile.start + profile.step * (sample + shift))
        values.append(_between(row, sample, shift))
        backgrounds.append(np.maximum(background(modulus, rows, sample, width), noise))
    signs = None if np.iscomplexobj(transform.coefficients) else [np.sign(v) for v in values]
    labels = link_peaks(places, dilations, signs)
    level = np.repeat(np.arange(len(dilations)), [len(place) for place in places])
    x, coefficients, levels = (np.concatenate(part) for part in (places, values, backgrounds))

    ridges = []
    order = np.argsort(labels, kind="stable")
    for own in np.split(order, np.flatnonzero(np.diff(labels[order])) + 1):
        scales = dilations[level[own]]
        if len(own) > 2 and scales[-1] >= _SPAN_SLACK * 2**min_octaves * scales[0]:
            noise = transform.noise[level[own]]
            ridges.append(Ridge(scales, x[own], coefficients[own], noise, levels[own]))
    return sorted(ridges, key=lambda ridge: ridge.x[0])


def find_peaks(
    moduli: np.ndarray, floors: np.ndarray, margins: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Rows, samples and shifts from them of the peaks above each row's floor, and its margin of
    samples from the ends."""
    middle = moduli[:, 1:-1]
    highest = (middle > moduli[:, :-2]) & (middle >= moduli[:, 2:]) & (middle > floors[:, None])
    row, sample = np.divmod(np.flatnonzero(highest), middle.shape[1])
    clear = np.minimum(sample + 1, middle.shape[1] - sample) >= margins[row]
    row, sample = row[clear], sample[clear] + 1
    before, peak, after = (moduli[row, sample + side].astype(float) for side in (-1, 0, 1))
    return row, sample, 0.5 * (before - after) / (before - 2 * peak + after)


def background(
    moduli: np.ndarray, rows: np.ndarray, samples: np.ndarray, dilation: float
) -> np.ndarray:
    """The RMS modulus about each row and sample, by running medians; `dilation` is in samples."""
    stride = max(1, int(dilation / 2))
    spare = (moduli.shape[-1] - 1) % stride  # shared between the ends, as a mirror would share it
    thinned = (moduli[..., spare // 2 :: stride] + moduli[..., -(-spare // 2) :: stride]) / 2
    count = thinned.shape[-1]
    width = min(count, int(_BACKGROUND_REACH * dilation / stride))
    blocks = -(-2 * (count - width) // width) + 1
    starts = np.linspace(0, count - width, blocks).round().astype(int)
    windows = thinned[..., starts[:, None] + np.arange(width)]
    windows.partition(width // 2)
    medians = windows[..., width // 2] / _MEDIAN_MODULUS
    place = np.interp(samples, (starts + (width - 1) / 2) * stride + spare / 2, np.arange(blocks))
    low = place.astype(int)
    before, after = medians[..., rows, low], medians[..., rows, np.minimum(low + 1, blocks - 1)]
    return before + (place - low) * (after - before)


def link_peaks(
    places: Sequence[np.ndarray], dilations: np.ndarray, signs: Sequence[np.ndarray] | None = None
) -> np.ndarray:
    """A ridge number for every peak, given the sorted peaks of each dilation in turn.

    A peak continues the one below it if each is the other's nearest, and of the same sign.
    """
    labels: list[np.ndarray] = []
    count = 0
    for level, here in enumerate(places):
        label = np.full(len(here), -1)
        if level and len(here) and len(below := places[level - 1]):
            down = _nearest(below, here)
            joined = _nearest(here, below)[down] == np.arange(len(here))
            # The flanking ridges of real wavelets lean by up to several times the height gained.
            reach = _WANDER * dilations[level] + _STEEPEST_LEAN * (
                dilations[level] - dilations[level - 1]
            )
            joined &= np.abs(below[down] - here) < reach
            if signs is not None:
                joined &= signs[level] == signs[level - 1][down]
            label[joined] = labels[-1][down[joined]]
        fresh = np.flatnonzero(label < 0)
        label[fresh] = count + np.arange(len(fresh))
        count += len(fresh)
        labels.append(label)
    return np.concatenate(labels)


def _nearest(ordered: np.ndarray, places: np.ndarray) -> np.ndarray:
    return np.searchsorted((ordered[1:] + ordered[:-1]) / 2, places)


def _between(row: np.ndarray, sample: np.ndarray, shift: np.ndarray) -> np.ndarray:
    before, peak, after = row[sample - 1], row[sample], row[sample + 1]
    return peak + shift * (after - before) / 2 + shift**2 * (before - 2 * peak + after) / 2
