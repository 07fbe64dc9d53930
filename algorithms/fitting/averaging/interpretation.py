"""From the candidate models of one anomaly to its source."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...field import Field
from ...locating.estimates import Proposal
from ...source import Quality, Shape, Source, Term
from ..hypotheses import score_of
from ..likelihood.comparison import Comparison
from ..peaks import Peak
from ..setting import Setting
from ..shapes.families import CLOSED, FAMILIES, HAS_TOP, SPHERE, WIDE
from ..shapes.outlines import X
from .depths import Depth, bottom_of, centre_of, top_of
from .dips import angles_of
from .draws import deviation, draws, quantile
from .models import Models, View, models_of
from .rock import sign_of, with_contrast

_RESOLVED_BOTTOM = 0.25  # relative error of the thickness
_FIXED_CENTRE = 0.2  # relative error of a round body's centre, beyond which its top says as much
_FLAT_TOP = (0.4, 0.2)  # half of it, in widths: of a body with corners, and of a round one
_TALL = 2.0  # height over width, from which a body is a sheet and not a round one
_UNSEEN_ENDS = 0.1  # relative error of a line alone, which cannot see how a real body ends
_ANOMALY = np.linspace(-6, 6, 61)  # depths from a body, over which its amplitude is taken
_STRONG = 12.0  # the log Bayes factor of a shape that stands out
_INDEX_SD, _CLOSED_INDEX_SD = 0.03, 0.4  # of an ideal shape, and of one that lies between them


def interpret(
    setting: Setting, seen: Comparison, comparisons: Sequence[Comparison], view: View
) -> Proposal:
    """`seen` is the anomaly along the line. The first of `comparisons` is that, or a later one
    across its strike. Any others are of sections beside it."""
    profile, own, peak = setting.profile, comparisons[0], seen.problem.peak
    models = models_of(comparisons, view, profile)
    middle = quantile(models.weights, models.distance)
    distance, offset = _place(models, middle, peak, view)
    ground = profile.at(profile.sensor - profile.ground, distance)
    top, unresolved = top_of(models, setting, ground)

    centre, rounded = centre_of(models), ~HAS_TOP[models.family]
    if centre and centre.sd < top.sd and not unresolved:
        rounded |= CLOSED[models.family] & (models.height < _TALL * np.exp(models.width))
    if not (centre and models.share(rounded) > 0.5 and centre.sd < _FIXED_CENTRE * centre.value):
        centre, rounded = None, ~(HAS_TOP | CLOSED)[models.family]
    if peak and not view.doubt:
        top, centre = top.widened(_UNSEEN_ENDS), centre and centre.widened(_UNSEEN_ENDS)
    shares = models.weights * ((rounded == bool(centre)) + 1e-9)
    best = int(np.bincount(models.family, shares).argmax())
    source = _source(profile.field, own, models, best, distance, top, centre)
    index, index_sd = _index(models, setting, peak is not None)
    size = seen.body.scale * (not own.white) if peak is None else peak.footprint.size
    side = sign_of(models, best, profile.field, view.azimuth)
    source = replace(
        source,
        si=index,
        si_sd=index_sd,
        scale=max(source.depth, size * view.shrink, profile.resolution, setting.spacing),
        terms=_terms(own, view.shrink),
        angles=angles_of(models, best, own, view),
        offset=offset,
        amplitude=abs(peak.height) if peak else _amplitude(own),
        polarity=_polarity(own, best, side),
    )
    source = with_contrast(source, models, best, profile.field, view.azimuth)
    for applies, note in (
        (
            peak and peak.is_truncated(profile),
            "the anomaly is truncated, so its regional is a guess",
        ),
        (best == SPHERE, "compact: shallower if it lies beside the line"),
        (seen.log_bayes_factor < _STRONG, "no one shape stands out from the background"),
    ):
        source = source.doubted(note, Quality.FAIR) if applies else source
    return Proposal(
        source,
        score_of(setting, seen),
        side=side,
        stretch=1 / view.shrink,
        corners=_corners(source, models, best, own),
        middle=middle - distance,
        ideal=peak is None and (own.white or seen.white),
        extended=peak is not None,
        unresolved=unresolved and not centre,
    )


def _amplitude(comparison: Comparison) -> float:
    body = comparison.body
    at = body.origin + _ANOMALY * body.scale + np.sign(_ANOMALY) * body.half_width
    return float(np.ptp(body.field(comparison.rocks.field, at)))


def _index(models: Models, setting: Setting, extended: bool) -> tuple[float, float]:
    """The structural index and its error.

    An `extended` closed body has a contact's, and up to one more for each of its width and its
    height as that is small against its depth.
    """
    field, closed = setting.profile.field, CLOSED[models.family] & extended
    ideal = np.array([FAMILIES[number].shape.index(field) for number in models.family])
    depth = np.maximum(np.exp(models.top), setting.profile.resolution)
    smallness = depth / (depth + models.height) + depth / (depth + np.exp(models.width))
    indices = np.where(closed, field.contact_index + smallness, ideal)
    mean = models.share(indices)
    errors = np.where(closed, _CLOSED_INDEX_SD, _INDEX_SD)
    return mean, deviation(models.weights, draws(indices - mean, errors))


def _polarity(comparison: Comparison, best: int, side: float) -> int:
    """A contact's body is its stronger side. The sign of a thin one depends on its dip."""
    if (peak := comparison.problem.peak) and not peak.step:
        return int(np.sign(peak.height))
    if WIDE[best]:
        return int(side)
    if FAMILIES[best].shape is Shape.CONTACT:
        return 1
    return 0 if FAMILIES[best].phased else int(np.sign(comparison.amplitudes[best, 0]))


def _place(models: Models, middle: float, peak: Peak | None, view: View) -> tuple[float, complex]:
    """A wide body's source lies on its top, as near as that comes to the crest on the line."""
    if peak is None or peak.step:
        return middle, view.aside
    flat = np.where(HAS_TOP[models.family], *_FLAT_TOP)
    reach = models.share(flat * np.nan_to_num(np.exp(models.width))) / view.shrink
    offset = view.aside * max(1 - reach / abs(view.aside), 0) if view.aside else 0j
    return min(max(peak.crest, middle - reach), middle + reach), offset


def _source(
    field: Field,
    comparison: Comparison,
    models: Models,
    best: int,
    distance: float,
    top: Depth,
    centre: Depth | None,
) -> Source:
    """Its depth is that of the `centre` if one is given."""
    shape, depth = FAMILIES[best].shape, centre or top
    if HAS_TOP[best] == bool(centre):
        shape = Shape.CYLINDER if centre else Shape.SHEET
    bottom = bottom_of(models, comparison.white)
    source = Source(
        distance=distance,
        depth=depth.value,
        depth_ref=shape.depth_ref,
        depth_sd=depth.sd,
        shape=shape,
        body=FAMILIES[best].name,
    )
    if models.share(np.isfinite(models.width)) > 0.5:
        source = replace(source, width=math.exp(quantile(models.weights, models.width)))
    if centre and field.magnetic:  # nothing says how large it is
        return source
    source = replace(source, top=top.value, top_sd=top.sd)
    if bottom is None or bottom.value <= top.value:
        return source
    resolved = (
        models.share(np.isfinite(models.bottom) & (models.height_sd < _RESOLVED_BOTTOM)) > 0.8
    )
    thickness = bottom.value - top.value if resolved else None
    return replace(source, bottom=bottom.value, bottom_sd=bottom.sd, thickness=thickness)


def _corners(source: Source, models: Models, best: int, own: Comparison) -> np.ndarray | None:
    """The form of a closed body, at the width that is reported."""
    if not (CLOSED[best] and np.isfinite(own.score[best])):
        return None
    parameters, width = own.parameters[best], math.exp(models.width[models.family == best][0])
    corners = own.problem.body.scale * (FAMILIES[best].corners(parameters) - parameters[X])
    return corners * ((source.width or width) / width)


def _terms(comparison: Comparison, shrink: float) -> tuple[Term, ...]:
    """The best fit as the line sees it: stretched, if the line crosses it obliquely."""
    body, family = comparison.body, FAMILIES[comparison.best]
    if comparison.best == SPHERE:
        return ()
    index = comparison.rocks.field.contact_index + family.rank
    amplitude = complex(*body.amplitudes[:2]) * (body.scale / shrink) ** index
    sensor = 1j * body.origin.imag
    return tuple(
        Term(index, complex(sensor + (corner - sensor) / shrink), complex(weight * amplitude))
        for corner, weight in zip(body.corners, family.weights(body.corners))
    )
