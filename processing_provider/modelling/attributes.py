"""What a layer, a table or a page says of one body. It needs no QGIS."""

from __future__ import annotations

from typing import Any

from ...algorithms.modelling.body import PROPERTIES
from ...algorithms.modelling.measures import dip_on_map, is_tabular, measures_of
from ...algorithms.modelling.model import SectionModel

ERROR_FIELDS = {
    **{name: f"{name}_sd" for name in ("top", "bottom", "dip", "width", "density", "suscept")},
    "remanence": "reman_sd",
    "rem_incl": "rem_i_sd",
    "rem_decl": "rem_d_sd",
    "strike": "strike_sd",
    "strike_len": "length_sd",
}
UNFIXED = "the data do not fix its "  # starts a note


def body_attributes(model: SectionModel, number: int, line_id: str) -> dict[str, Any]:
    """A body that is left out has only what it was given, and the reason."""
    body, errors, fault = model.bodies[number], model.errors_of(number), model.faults[number]
    row = {name: getattr(body, name) for name in ("name", *PROPERTIES)}
    row |= {"line_id": line_id, "fixed": body.fixed_text or None}
    row = {**dict.fromkeys([*ERROR_FIELDS, *ERROR_FIELDS.values(), "dip_dir", "edge_sd"]), **row}
    if fault:
        return {**row, "notes": f"left out, as {fault}"}
    row |= {name: float(value) for name, value in measures_of(body, model.observations).items()}
    row["dip"], row["dip_dir"] = dip_on_map(body, model.observations)
    row |= {ERROR_FIELDS[name]: error for name, error in errors.of.items()}
    edges = (
        "/".join(f"{float(f'{end:.2g}'):g}" for end in own) if own else "?" for own in errors.edges
    )
    notes = [body.origin, *model.cautions_of(number)]
    if not is_tabular(body):
        row |= dict.fromkeys(("dip", "dip_dir", "dip_sd"))
        notes.append("it is no sheet or slab, and has no one dip")
    if errors.unconstrained:
        notes.insert(0, UNFIXED + ", ".join(errors.unconstrained))
    return {
        **row,
        "edge_sd": ",".join(edges) or None,
        "notes": "; ".join(filter(None, notes)) or None,
    }
