"""Position, depth, structural index and phase of every maxima line, from the wavelets alone.

Above a source of index `N` at depth `z`, the field's derivatives of orders 3 and 4 obey

    |D₃| = C (z + a)^−p    and    |D₄| = p |D₃| / (z + a),    with p = N + 3.

Both are fitted along each ridge, for each whole index. Lower orders see more of the regional
and of the neighbours, and higher ones more of the noise.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.special import gamma

from ..conventions.angles import ANY_ANGLE_SD, source_phase
from ..profile import Profile
from ..runtime.cancelling import checkpoint
from .noise import coefficient_noise, white_noise
from .ridges import background, find_peaks, link_peaks
from .transform import END_ZONE, Spectrum, default_dilations

_ORDER = 3  # between the regional and the noise
_PER_OCTAVE = 4  # dilations; closer ones only repeat each other
_PEAK_FLOOR = 2.5  # times the RMS of white noise
_LEAST_SIGNAL = 4.0  # the same, for a ridge's prominence at its best dilation
_LEAST_POINTS = 3  # dilations; a shorter ridge cannot fix a depth
_INTERFERENCE = 0.3  # share of the background that disturbs a peak
_ROUGH_PENALTIES = np.array([[1.0], [0.0], [2.0]])  # in real geology, sheets are the commonest
_POINTS_PER_LOOK = 6.0  # neighbouring dilations and orders repeat each other's errors
_SHALLOWEST = 0.3  # spacings; a shallower source is one bad reading
_SKIPPED = 2  # the finest dilations see nothing but noise,
_DILATIONS_PER_SKIP = 8  # but a short line has none to spare
_MOST_CELLS = 2_000_000  # coefficients in memory at a time
_FOURTH_SHARPER = 1.3  # about (p + 1) / p: how much faster |D₄| falls beside a peak
_LEAST_ERROR = 0.003  # relative, as a peak is read between samples
_LIFTED = 3  # times the noise, below which a peak has next to no weight
_LEAST_CLEAR = 1e-3  # keeps a ridge of such peaks solvable
_LEAST_DEPTH = 0.1  # as a share of the clearest dilation, which cannot see less
_DEEPEST_START = 10  # in widest dilations, the same
_ROUNDS = 4  # of the fit, which starts close
_MOST_RISE = 0.7  # as a share of the depth in one round, so that it stays positive
_MISFIT_GAIN = 1.5  # the best of three laws understates the scatter
_LEAST_SCATTER = 0.05  # share of the background's variance that always counts
_WHITE_SCATTER = 0.5  # and more where it is noise, which a fit cannot disprove
_NEARLY_WHOLE = 0.25  # nearer to a whole index than to midway
_INDEX_CHANGES = (-1, 1.5)  # beyond them the linear step means nothing
_INDEX_SDS = (0.01, 1.5)  # from what sampling allows to the whole range of shapes


@dataclass(frozen=True)
class Estimate:
    """What one ridge says. `depth` and `phase` hold for the whole number `index`."""

    distance: float
    depth: float
    depth_sd: float
    index: int
    free_index: float
    index_sd: float
    phase: float
    phase_sd: float
    signal: float  # prominence over white noise
    contrast: float  # over the background at the same dilation
    size: float  # of the anomaly, roughly


@dataclass(frozen=True, eq=False)
class _Ridges:
    """Peaks of |D₃| as (ridges, dilations). Weights are zero where a ridge has no peak."""

    a: np.ndarray
    x: np.ndarray
    aside: np.ndarray  # from the peak to the sample at which `third` was read
    third: np.ndarray  # complex
    logs: np.ndarray  # ln |D₃| and ln |D₄| at the peak, on a first axis
    weights: np.ndarray  # of `logs`
    signal: np.ndarray
    contrast: np.ndarray
    whiteness: np.ndarray  # the share of the errors that is due to white noise


def wavelet_estimates(profile: Profile) -> list[Estimate]:
    """One estimate for each ridge that stands above the white noise, in order along the line."""
    ridges = _find_ridges(profile)
    estimates = _fit_ridges(ridges, profile.field.contact_index) if len(ridges.x) else []
    estimates = [
        e
        for e in estimates
        if profile.start < e.distance < profile.end and e.depth > _SHALLOWEST * profile.resolution
    ]
    return sorted(estimates, key=lambda estimate: estimate.distance)


def _find_ridges(profile: Profile) -> _Ridges:
    spectrum = Spectrum(profile)
    dilations = default_dilations(profile, _PER_OCTAVE)
    dilations = dilations[min(_SKIPPED, len(dilations) // _DILATIONS_PER_SKIP) :]
    orders, deviation = (_ORDER, _ORDER + 1), white_noise(profile)
    noise = np.array([coefficient_noise(deviation, profile.step, n, dilations) for n in orders])
    columns = []
    strides = np.array([spectrum.stride(dilation) for dilation in dilations])
    for stride in np.unique(strides).tolist():
        alike = np.flatnonzero(strides == stride)
        for rows in np.array_split(alike, 1 + len(alike) * spectrum.size // stride // _MOST_CELLS):
            if len(rows):
                columns.append(_find_peaks(spectrum, rows, dilations, noise[0], stride))
    level, x, aside, third, peak, fourth, sides, *levels = map(np.concatenate, zip(*columns))
    label = link_peaks(np.split(x, np.searchsorted(level, range(1, len(dilations)))), dilations)
    noise = noise[:, level]
    # Noise on the flank of a strong source makes high peaks, but not prominent ones.
    signal = (peak - sides) / noise[0]
    best = np.zeros(label.max(initial=-1) + 1)
    np.maximum.at(best, label, signal)
    usable = (np.bincount(label) >= _LEAST_POINTS) & (best > _LEAST_SIGNAL)
    kept, row = usable[label], (np.cumsum(usable) - 1)[label]

    def table(values: np.ndarray) -> np.ndarray:
        padded = np.zeros((*values.shape[:-1], usable.sum(), len(dilations)), values.dtype)
        padded[..., row[kept], level[kept]] = values[..., kept]
        return padded

    moduli = np.array([peak, fourth * (peak / np.abs(third)) ** _FOURTH_SHARPER + 1e-300])
    variance = (noise**2 + (_INTERFERENCE * np.array(levels)) ** 2) / 2 + (
        _LEAST_ERROR * moduli
    ) ** 2
    # A peak that barely clears the noise was lifted by it, and would bias the fit.
    clear = np.clip(1 - (_LIFTED * noise / np.maximum(moduli, noise)) ** 2, _LEAST_CLEAR, None) ** 2
    weights = clear * moduli**2 / variance / _POINTS_PER_LOOK
    return _Ridges(
        a=dilations,
        x=table(profile.start + x),
        aside=table(aside),
        third=table(third),
        logs=table(np.log(moduli) - np.multiply.outer(orders, np.log(dilations[level]))),
        weights=table(weights),
        signal=best[usable],
        contrast=table(peak / np.maximum(levels[0], noise[0])).max(1),
        whiteness=table(weights * noise**2 / variance / 2).sum((0, 2)) / table(weights).sum((0, 2)),
    )


def _find_peaks(
    spectrum: Spectrum, levels: np.ndarray, dilations: np.ndarray, noise: np.ndarray, stride: int
) -> tuple[np.ndarray, ...]:
    """The peaks of the third-order modulus at dilations that share one `stride`."""
    checkpoint()
    step, a = stride * spectrum.step, dilations[levels]
    coefficients, scale, start = spectrum.coefficient_pair(_ORDER, a, stride)
    moduli = np.abs(coefficients)
    modulus, margin = moduli[0], END_ZONE * a / step
    row, sample, shift = find_peaks(modulus, _PEAK_FLOOR * noise[levels] / scale, margin)
    reach = margin.astype(int)[row]
    values = (
        modulus[row, sample] + shift * (modulus[row, sample + 1] - modulus[row, sample - 1]) / 4,
        moduli[1, row, sample],
        (modulus[row, sample - reach] + modulus[row, sample + reach]) / 2,
        *background(moduli, row, sample, a.mean() / step, centred=True),
    )
    third = scale * coefficients[0, row, sample].astype(complex)
    places = levels[row], start + step * (sample + shift), -step * shift
    return *places, third, *(scale * value.astype(float) for value in values)


@dataclass(frozen=True, eq=False)
class _Law:
    """The scaling law of one power, fitted to every ridge."""

    depth: np.ndarray
    log_strength: np.ndarray
    misfit: np.ndarray
    depth_variance: np.ndarray
    power_change: np.ndarray  # if the power were set free
    power_variance: np.ndarray


def _fit_law(ridges: _Ridges, power: int) -> _Law:
    weights, a = ridges.weights, ridges.a
    total = weights.sum((0, 2))
    powers, offsets = (
        np.array([power, power + 1.0])[:, None, None],
        np.log([1, power])[:, None, None],
    )

    def dot(one: np.ndarray, other: np.ndarray) -> np.ndarray:
        return np.einsum("ora,ora,ora->r", weights, one, other)

    def mean(values: np.ndarray) -> np.ndarray:
        return np.einsum("ora,ora->r", weights, values) / total

    def centred(values: np.ndarray) -> np.ndarray:
        return values - mean(values)[:, None]

    clearest = weights[1].argmax(1)
    ratio = np.exp(np.subtract(*ridges.logs[:, np.arange(len(total)), clearest]).clip(-50, 50))
    least = _LEAST_DEPTH * a[clearest]
    depth = np.clip(power * ratio - a[clearest], 3 * least, _DEEPEST_START * a[-1])
    for step in range(_ROUNDS, -1, -1):
        height = depth[:, None] + a
        strength = ridges.logs + powers * np.log(height) - offsets
        residual, by_depth = centred(strength), centred(powers / height)
        depth_precision = dot(by_depth, by_depth) + 1e-300
        if step:
            change = -dot(by_depth, residual) / depth_precision
            depth = np.maximum(depth + change.clip(-_MOST_RISE * depth, 2 * depth), least)

    by_power = centred(np.log(height) - np.array([0, 1 / power])[:, None, None])
    by_power -= by_depth * (dot(by_power, by_depth) / depth_precision)[:, None]
    power_precision = dot(by_power, by_power) + 1e-12
    change = -dot(by_power, residual) / power_precision
    return _Law(
        depth,
        mean(strength),
        dot(residual, residual),
        1 / depth_precision,
        change,
        1 / power_precision,
    )


def _fit_ridges(ridges: _Ridges, lowest: int) -> list[Estimate]:
    laws = [vars(_fit_law(ridges, lowest + _ORDER + rank)) for rank in range(3)]
    candidates = _Law(**{name: np.array([law[name] for law in laws]) for name in laws[0]})
    # The background bounds the error; a ridge that keeps to its law has shown that it is less.
    scatter = np.maximum(
        _MISFIT_GAIN * candidates.misfit.min(0), _LEAST_SCATTER + _WHITE_SCATTER * ridges.whiteness
    )
    score = candidates.misfit / scatter + _ROUGH_PENALTIES * (1 - ridges.whiteness)
    rank, rows = score.argmin(0), np.arange(len(ridges.x))
    law = _Law(**{name: values[rank, rows] for name, values in vars(candidates).items()})
    index, depth = lowest + rank, law.depth

    # The background of a lone ridge is its own flank, so a whole index there can be believed.
    plain = (len(rows) <= 2) & (np.abs(law.power_change) < _NEARLY_WHOLE)
    odds = np.exp((score.min(0) - score) / np.where(plain, 1, 2))
    odds /= odds.sum(0)
    index_change = law.power_change.clip(*_INDEX_CHANGES)
    index_sd = np.sqrt(scatter * law.power_variance).clip(*_INDEX_SDS)
    # An index between two shapes belongs to a body that is neither, at a depth between theirs.
    per_index = np.ptp(candidates.depth, axis=0) / 2
    unexplained = np.clip(index_change**2 - index_sd**2, 0, None) * per_index**2
    between_shapes = (odds * (candidates.depth - depth) ** 2).sum(0)
    depth_sd = np.sqrt(scatter * law.depth_variance + between_shapes + unexplained)

    height = depth[:, None] + ridges.a
    sharp = ridges.weights[0] * (ridges.a / height**2) ** 2  # noise moves a broad peak further
    distance = (sharp * ridges.x).sum(1) / sharp.sum(1)
    w = ridges.x + ridges.aside - distance[:, None] + 1j * height
    turned = np.exp(1j * (np.angle(ridges.third) + (index[:, None] + _ORDER) * np.angle(w)))
    amplitude = (ridges.weights[0] * turned).sum(1)
    phase_sd = np.degrees((index + _ORDER) * np.sqrt(scatter * law.depth_variance) / depth).clip(
        0, ANY_ANGLE_SD
    )
    size = np.exp(law.log_strength) / depth**index / gamma(index + _ORDER) * gamma(index.clip(1))
    return [
        Estimate(
            distance=float(distance[i]),
            depth=float(depth[i]),
            depth_sd=float(depth_sd[i]),
            index=int(index[i]),
            free_index=float(index[i] + index_change[i]),
            index_sd=float(index_sd[i]),
            phase=source_phase(amplitude[i], index[i], _ORDER, 1),
            phase_sd=float(phase_sd[i]),
            signal=float(ridges.signal[i]),
            contrast=float(ridges.contrast[i]),
            size=float(size[i]),
        )
        for i in rows
    ]
