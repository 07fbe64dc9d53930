"""A model's numbers as text."""

from __future__ import annotations

from ...algorithms.modelling.body import PROPERTIES, SHAPE, Body
from ...algorithms.modelling.model import Curves, Errors, SectionModel


def rounded(value: float, digits: int = 2) -> str:
    return f"{float(f'{value:.{digits}g}') + 0:,.10g}".replace("-", "−")


def misfit_text(curves: Curves) -> str:
    return f"RMS {rounded(curves.rms)} {curves.readings.field.unit} ({curves.misfit:.1%})"


def summary_of(model: SectionModel) -> str:
    count = len(model.sound)
    misfits = " and ".join(map(misfit_text, model.curves))
    return f"{count} {'body' if count == 1 else 'bodies'}, misfit {misfits}."


def rock_text(body: Body) -> str:
    """Its contrasts, to two digits."""
    units = ((body.density, "kg/m³"), (body.suscept, "SI"), (body.remanence, "A/m"))
    return ", ".join(f"{rounded(value)} {unit}" for value, unit in units if value)


def error_text(name: str, body: Body, errors: Errors) -> str:
    """How well a fit has fixed one of a body's numbers. Nothing before a fit."""
    if name in errors.of:
        return f"± {rounded(errors.of[name])}"
    if name in errors.unconstrained:
        return "unresolved"
    return "locked" if (name if name in PROPERTIES else SHAPE) in body.fixed else ""
