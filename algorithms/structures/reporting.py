"""Estimates in a grid's cells to the fields of a map: metres, azimuths, notes and grades."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..conventions.notes import Notes
from ..conventions.quality import by_errors_and_setting
from ..field import Field
from ..source import Quality, Shape
from . import attitudes
from .networks import CONTACT, SHEET
from .posterior import Estimates
from .site import Site
from .table import Columns
from .tracing import OFF_THE_DATA, PROBABLE

OFF_THE_DEM = "off the DEM: the nearest elevation is used"
_RESOLVED_WIDTH = 0.8  # scales
_BLURRED = (0.5, 0.75)  # depth over scale: from unresolved to resolved
_FINEST = 1.5  # cells: the least scale that a grid resolves
_CLEAR_OF_EDGES = 0.95  # share of the cells around that hold data
_BODIES = {  # by whole index, and then those of compact bodies
    Shape.CONTACT: "contact",
    Shape.SHEET: "dyke",
    Shape.CYLINDER: "lens",
    Shape.PIPE: "pipe",
    Shape.SPHERE: "pod",
}


def on_terrain(found: Estimates, site: Site, field: Field, compact: bool) -> Estimates:
    """Corrected for the slope of the sensor's surface.

    On a plane that rises by α, a source of index N lies along its normal, and has lost Nα of phase.
    """
    slope = site.terrain(found).slope
    slope = slope if compact else slope.real
    stretch = 1 + np.abs(slope) ** 2
    turned = 0 if compact else (found.kind + field.contact_index) * np.degrees(np.arctan(slope))
    return replace(
        found,
        place=found.place + found.depth * slope * found.across,
        depth=found.depth * stretch,
        depth_sd=found.depth_sd * stretch,
        angle=found.angle + turned,
    )


def point_columns(
    found: Estimates, site: Site, field: Field, compact: bool
) -> tuple[Columns, Notes]:
    """All but the elevations."""
    step, notes = site.on_ground(found), Notes(len(found))
    cell, azimuth = np.abs(step), np.degrees(np.arctan2(step.real, step.imag))
    depth = found.depth * cell - site.height
    # The networks saw no top at the very ground, and one that is unresolved may well be there.
    unresolved = np.interp(found.depth / np.maximum(found.scale, _FINEST), _BLURRED, (0.5, 0))
    error = np.maximum(found.depth_sd * cell, unresolved * depth)

    carried = (found.probability <= PROBABLE) & (not compact)
    notes.add(carried, "weak here: the trace is interpolated", Quality.POOR)
    weak = ~carried & (found.probability < attitudes.SURE)
    notes.add(weak, "weak against the background", Quality.FAIR)
    near, off = found.coverage < _CLEAR_OF_EDGES, found.coverage <= OFF_THE_DATA
    # Only data on every side can tell a compact body from the end of a long one.
    notes.add(near, "near the edge of the data", Quality.FAIR, poor=near if compact else off)
    notes.add(unresolved > 0, "shallower than its anomaly resolves", Quality.FAIR)
    slope, roughness = site.terrain(found)
    by_errors_and_setting(
        notes,
        depth=found.depth * cell,
        size=np.maximum(found.depth, found.scale) * cell,
        depth_sd=error,
        si_sd=found.index_sd,
        above=-depth,
        height_range=roughness + compact * np.abs(slope),  # a compact body's angle is not corrected
    )
    angles_of = attitudes.of_compact_bodies if compact else attitudes.of_traces
    angles = angles_of(found, azimuth, site.main_fields(found.place), field, notes)

    kind, wide = found.kind + compact, found.width > _RESOLVED_WIDTH * found.scale
    names = np.array([(s.value, s.depth_ref, body) for s, body in _BODIES.items()], object)
    shape, depth_ref, body = names[kind].T
    body[(kind == SHEET) & wide] = "slab"
    body[(kind == SHEET) & (angles["dip"] < attitudes.FLAT)] = "step"
    columns = {
        "row": found.place.imag,
        "column": found.place.real,
        "depth": depth,
        "depth_sd": error,
        "depth_ref": depth_ref,
        "si": found.index + field.contact_index,
        "si_sd": found.index_sd,
        "shape": shape,
        "body": body,
        "width": np.where(wide & (kind != CONTACT), found.width * cell, np.nan),
        "strike": np.full(len(found), np.nan) if compact else (azimuth + 90) % 180,
        "amplitude": found.amplitude,
    }
    return columns | angles, notes
