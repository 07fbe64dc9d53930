"""The angle that was estimated as a dip or an inclination on the map, and what speaks against it.

`main` holds the main field's inclination, declination and strength at each place.
"""

from __future__ import annotations

import numpy as np

from ..conventions.angles import (
    LEAST_FIELD_IN_PLANE,
    LOOSE_DIP_NOTE,
    MOST_ANGLE_SD,
    ROUND_NOTE,
    dips_on_map,
    inclinations_on_map,
)
from ..conventions.notes import Notes
from ..field import Assume, Field
from ..source import Quality
from .networks import CONTACT, CYLINDER, SHEET
from .posterior import Estimates
from .table import Columns

SURE = 0.85  # probability of a structure, or of its sign
FLAT = 15.0  # degrees: a sheet that dips less looks the same as a thin step
_DEMAGNETIZING = 0.1  # SI
_USUAL_FIELD = 50_000.0  # nT, where no date gives the main field's strength
_WIDTH_SLACK = 0.3  # scales that a body may be wider than it seems
_NO_MAIN_FIELD = "angles need the main field's direction"
_NO_INCLINATION = "no inclination: the data hardly constrain it"
_REVERSED, _LIGHT = "reversed anomaly", "lighter than its host"


def of_traces(
    found: Estimates, azimuth: np.ndarray, main: np.ndarray, field: Field, notes: Notes
) -> Columns:
    """`azimuth` is that of `across`. Of a magnetic source's two angles, one has to be assumed."""
    rounded, seen = found.kind == CYLINDER, _seen_across(azimuth, main)
    solves_dip = ~rounded & (not field.magnetic or field.assume == Assume.INDUCED)
    wanted = solves_dip | field.magnetic
    if field.magnetic:
        along = np.abs(seen) < LEAST_FIELD_IN_PLANE
        notes.add(np.isnan(seen), _NO_MAIN_FIELD)
        notes.add(along, "no angles: the main field runs along the strike")
        wanted &= np.isfinite(seen) & ~along
    dips = wanted & solves_dip & (found.angle_sd <= MOST_ANGLE_SD)
    inclinations = wanted & ~solves_dip & (found.angle_sd <= MOST_ANGLE_SD)
    notes.add(wanted & solves_dip & ~dips, LOOSE_DIP_NOTE, Quality.FAIR)
    notes.add(wanted & ~solves_dip & ~inclinations, _NO_INCLINATION, Quality.FAIR)
    notes.add(rounded, ROUND_NOTE)

    # A magnetization that is a degree steeper than the main field looks like one less of dip.
    inclination = np.angle(seen, deg=True) + 90 - found.angle
    with np.errstate(invalid="ignore"):  # numpy 1.20 warns of NaN
        on_map = inclinations_on_map(inclination, azimuth, main[1])
    columns = _columns("dip", dips, *dips_on_map(found.angle, azimuth), found.angle_sd)
    columns |= _columns("incl", inclinations, *on_map, found.angle_sd)
    columns["assumed"] = np.full(len(found), None)

    steep = np.abs(found.angle - 90) < 90 - FLAT  # a flat sheet's sign says only which side it is
    negative = (found.kind == SHEET) & (found.negative > SURE) & steep
    if not field.magnetic:
        notes.add(negative, _LIGHT)
        return columns
    columns["assumed"][dips], columns["assumed"][inclinations & ~rounded] = "incl", "dip"
    notes.add(negative & dips, f"{_REVERSED}: if it is remanent, the dip is wrong", Quality.FAIR)
    notes.add(negative & inclinations, _REVERSED)
    half_angle = np.arctan(_half_width(found))
    share = np.where(found.kind == CONTACT, 1, half_angle * 2 / np.pi) * np.abs(seen) ** 2
    _note_susceptibility(notes, dips | inclinations, found.amplitude, share, main)
    return columns


def of_compact_bodies(
    found: Estimates, azimuth: np.ndarray, main: np.ndarray, field: Field, notes: Notes
) -> Columns:
    """They show the whole direction of their magnetization, with nothing assumed."""
    known = np.isfinite(main[0]) & field.magnetic
    stated = known & (found.angle_sd <= MOST_ANGLE_SD)
    upward = main[0] < 0  # the network was given the main field that points down
    inclination = np.where(upward, -found.angle, found.angle)
    declination = (azimuth + 180 * upward) % 360
    if field.magnetic:
        notes.add(~known, _NO_MAIN_FIELD)
        notes.add(known & ~stated, _NO_INCLINATION, Quality.FAIR)
        along_main = (_seen_across(declination, main) * np.exp(-1j * np.radians(inclination))).real
        notes.add(stated & (along_main < 0), _REVERSED)
        share = 1 - 1 / np.hypot(1, _half_width(found))
        _note_susceptibility(notes, stated, found.amplitude, share, main)
    else:
        notes.add(found.negative > SURE, _LIGHT)
    columns = _columns("dip", np.zeros(len(found), bool), azimuth, azimuth, azimuth)
    columns |= _columns("incl", stated, inclination, declination, found.angle_sd)
    return columns | {"assumed": np.full(len(found), None)}


def _columns(name: str, stated: np.ndarray, *values: np.ndarray) -> Columns:
    """An angle, its azimuth and its error."""
    names = (name, f"{name}_dir", f"{name}_sd")
    return {key: np.where(stated, own, np.nan) for key, own in zip(names, values)}


def _seen_across(azimuth: np.ndarray, main: np.ndarray) -> np.ndarray:
    """The main field's unit vector in the section, as ahead + i down."""
    inclination, turn = np.radians(main[0]), np.radians(main[1] - azimuth)
    return np.cos(inclination) * np.cos(turn) + 1j * np.sin(inclination)


def _half_width(found: Estimates) -> np.ndarray:
    """The most that it is likely to be, in depths."""
    return (found.width + _WIDTH_SLACK * found.scale) / 2 / found.depth


def _note_susceptibility(
    notes: Notes, angled: np.ndarray, amplitude: np.ndarray, share: np.ndarray, main: np.ndarray
) -> None:
    """A half-space of susceptibility κ gives κF/2 at the pole, and a body its `share` of that."""
    most = _DEMAGNETIZING * np.nan_to_num(main[2], nan=_USUAL_FIELD) / 2 * share
    note = "over 0.1 SI: self-demagnetization may turn its magnetization"
    notes.add(angled & (amplitude > most), note, Quality.FAIR)
