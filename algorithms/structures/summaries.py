"""What the points of each trace say as a whole."""

from __future__ import annotations

import numpy as np

from ..conventions.angles import dips_on_map, turn
from ..conventions.notes import Notes
from ..mapping.plane import headings
from .chains import Chains
from .table import Columns

_MEDIANS = ("depth", "depth_sd", "elevation", "si", "si_sd", "dip_sd", "incl_sd", "amplitude")
_DEVIATIONS_PER_MAD = 1.48


@np.errstate(invalid="ignore")  # numpy 1.20 warns of the NaN of unknown angles
def trace_columns(points: Columns, notes: Notes, chains: Chains, steps: np.ndarray) -> Columns:
    """`steps` lead to each point from the one before, as east + i north in metres.

    Poor points count only in a trace that has no others.
    """
    trusted = notes.quality > 0
    used = trusted | (chains.sums(trusted) == 0)[chains.number]

    def median(values: np.ndarray) -> np.ndarray:
        return chains.medians(np.where(used, values, np.nan))

    def axial_median(angles: np.ndarray) -> np.ndarray:
        """NaN unless most of the points have an angle."""
        doubled = np.nan_to_num(np.exp(2j * np.radians(angles))) * used
        centre = np.degrees(np.arctan2(chains.sums(doubled.imag), chains.sums(doubled.real))) / 2
        enough = chains.sums(np.abs(doubled)) > chains.sums(used) / 2 - 0.01
        return np.where(enough, centre + median(turn(angles - centre[chains.number], 180)), np.nan)

    def commonest(name: str) -> np.ndarray:
        texts = sorted(set(points[name].tolist()), key=str)
        counts = [chains.sums(used & (points[name] == text)) for text in texts]
        return np.array(texts, object)[np.argmax(counts, axis=0)] if texts else points[name]

    def from_right(name: str) -> tuple[np.ndarray, np.ndarray]:
        """So that 85° east and 85° west make 90°; and whether it points to the right."""
        toward = (headings(points[f"{name}_dir"]) * right.conjugate()).real
        return np.where(toward >= 0, points[name], 180 - points[name]), toward

    right = -1j * (steps + steps[chains.shifted(1)])
    chord = chains.sums(steps.real) + 1j * chains.sums(steps.imag)
    strike = np.degrees(np.arctan2(chord.real, chord.imag))
    dips = from_right("dip")[0]
    usual_dip = axial_median(dips)
    dip, dip_dir = dips_on_map(usual_dip, strike + 90)
    inclinations, toward = from_right("incl")
    leftward, incl = median(toward) < 0, axial_median(inclinations)
    columns = {name: median(points[name]) for name in _MEDIANS}
    # One angle stands for the whole trace, so its error holds the change along it.
    for name, angles, usual in (("dip_sd", dips, usual_dip), ("incl_sd", inclinations, incl)):
        change = _DEVIATIONS_PER_MAD * median(np.abs(turn(angles - usual[chains.number], 180)))
        columns[name] = np.hypot(columns[name], change)
    depths = np.where(used, points["depth"], np.nan)
    assumed = commonest("assumed")
    assumed[np.isnan(dip) & np.isnan(incl)] = None
    whole = notes.of_groups(chains.number, used)
    return columns | {
        "trace_id": np.arange(1, len(chains) + 1),
        "sources": chains.sizes,
        "length": chains.sums(np.abs(steps)),
        "depth_min": np.fmin.reduceat(depths, chains.first) if len(chains) else depths,
        "depth_max": np.fmax.reduceat(depths, chains.first) if len(chains) else depths,
        "strike": strike % 180,
        "dip": dip,
        "dip_dir": dip_dir,
        "incl": turn(np.where(leftward, 180 - incl, incl), 180),
        "incl_dir": np.where(np.isnan(incl), np.nan, (strike + 90 + 180 * leftward) % 360),
        "assumed": assumed,
        **{name: commonest(name) for name in ("shape", "body", "depth_ref")},
        **whole.columns(),
    }
