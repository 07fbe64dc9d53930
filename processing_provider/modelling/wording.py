"""A model's numbers as text."""

from __future__ import annotations

from ...algorithms.modelling.model import Curves, SectionModel


def rounded(value: float, digits: int = 2) -> str:
    return f"{float(f'{value:.{digits}g}') + 0:,.10g}".replace("-", "−")


def misfit_text(curves: Curves) -> str:
    return f"RMS {rounded(curves.rms)} {curves.readings.field.unit} ({curves.misfit:.1%})"


def summary_of(model: SectionModel) -> str:
    count = len(model.sound)
    misfits = " and ".join(map(misfit_text, model.curves))
    return f"{count} {'body' if count == 1 else 'bodies'}, misfit {misfits}."
