"""Where data show that they are not what the settings say, so that no source can be good."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..field import Field
from ..readers.labels import Label
from ..readers.tables.evidence import OBSERVED_GRAVITY, typically_within
from ..readers.units import Quantity
from ..source import Quality

_TOTAL_FIELD = (20_000.0, 70_000.0)  # nT, from the weakest main field to the strongest
# No Bouguer anomaly changes by more than the first, plus the lesser of what the other two give.
_ANY_CHANGE = 20.0  # mGal
_STEEPEST = 0.12  # mGal/m: a slab of 2,900 kg/m³ gains as much for each metre of thickness
_WIDEST = 3.0  # mGal/√m: 300 mGal in 10 km, beyond the steepest continental margin
_FEWEST = 5  # samples that must change so much; a spike or two is a blunder
_AT_POLE = 85.0  # degrees of inclination
_WRONG_KIND = "the data contradict FIELD_TYPE"


@dataclass(frozen=True)
class Doubt:
    warning: str
    note: str = ""  # for each source; none if the doubt is only worth a warning
    at_best: Quality = Quality.GOOD


def doubts_of_label(label: Label, field: Field | None) -> list[Doubt]:
    """`field` is None for a run that is not told the kind of data."""
    what = f"“{label.name}”" if label.name else "The input"
    stated = label.unit is not None  # a name is weaker evidence than a unit
    if label.derivative:
        by_unit = label.kind in (Quantity.DERIVATIVE, Quantity.ANGLE)
        why = f"its unit is {label.unit.name}" if label.unit and by_unit else "its name says"
        warning = (
            f"{what} is a derivative, as {why}, so shapes and depths will be wrong and no source "
            "is rated good. Use the anomaly that it was made from."
        )
        return [Doubt(warning, "the data are a derivative", _rating(by_unit))]
    if field is None:
        return []
    kind = label.kind
    if kind and kind is not (Quantity.MAGNETIC if field.magnetic else Quantity.GRAVITY):
        why = f"is in {label.unit.name}" if label.unit else f"is named as {kind.value}"
        if kind is Quantity.LENGTH:
            warning = f"{what} {why}, so no source is rated good. Is it the DEM?"
            return [Doubt(warning, _WRONG_KIND, Quality.POOR)]
        return [_wrong_kind(f"{what} {why}", field, stated)]
    if label.reduced_to_pole and field.main and abs(field.main.inclination) < _AT_POLE:
        warning = (
            f"{what} is named as reduced to the pole, but the main field is inclined, so dips will "
            "be wrong and no source is rated good. Set FIELD_TYPE to 2."
        )
        return [Doubt(warning, _WRONG_KIND, Quality.FAIR)]
    if label.free_air:
        warning = (
            f"{what} is a free-air anomaly, in which hills and the sea floor are sources too, so "
            "no source is rated good. Use the Bouguer anomaly."
        )
        return [Doubt(warning, "the data are a free-air anomaly", Quality.FAIR)]
    return []


def doubts_of_values(rows: np.ndarray, step: float, field: Field) -> list[Doubt]:
    """`rows` hold samples `step` metres apart along their last axis, with NaN for no-data."""
    known = rows[np.isfinite(rows)]
    if typically_within(known, OBSERVED_GRAVITY):
        cause = "The values are about 980,000, as observed gravity is in mGal"
        if field.magnetic:
            return [_wrong_kind(cause, field, sure=True)]
        warning = f"{cause}, so no source is rated good. Reduce them to a Bouguer anomaly."
        return [Doubt(warning, "the data are observed gravity", Quality.FAIR)]
    if field.magnetic:
        return []
    if typically_within(known, _TOTAL_FIELD):
        cause = "The values are tens of thousands, as the total magnetic field is in nT"
        return [_wrong_kind(cause, field, sure=True)]
    lag, span = 1, np.ptp(known) if len(known) else 0.0
    while lag < rows.shape[-1]:
        most = _ANY_CHANGE + min(_STEEPEST * lag * step, _WIDEST * np.sqrt(lag * step))
        if span <= most:
            break
        changes = np.nan_to_num(rows[..., lag:] - rows[..., :-lag])
        if (np.abs(changes) > most).sum() >= _FEWEST:
            cause = "The values change faster than gravity in mGal can"
            return [_wrong_kind(cause, field, sure=False)]
        lag *= 2
    return []


def most_severe(doubts: list[Doubt]) -> list[Doubt]:
    """Of those that give the same note, only the first that rates lowest."""
    kept: dict[str, Doubt] = {}
    for doubt in sorted(doubts, key=lambda doubt: doubt.at_best):
        kept.setdefault(doubt.note or doubt.warning, doubt)
    return list(kept.values())


def _wrong_kind(cause: str, field: Field, sure: bool) -> Doubt:
    taken, cure = ("magnetic", "0") if field.magnetic else ("gravity", "1")
    return Doubt(
        f"{cause}, but FIELD_TYPE is {taken}. The wrong kind gives wrong depths, so no source is "
        f"rated good. Set FIELD_TYPE to {cure}, or import the data with their true UNITS.",
        _WRONG_KIND,
        _rating(sure),
    )


def _rating(sure: bool) -> Quality:
    return Quality.POOR if sure else Quality.FAIR
