"""The corners of a section's bodies as a table, for a modelling program."""

from __future__ import annotations

import csv
import io
from pathlib import Path

import numpy as np

from ....algorithms.errors import PlumblineError
from ....algorithms.models.outline import has_dip, only_top_known
from ....algorithms.source import Angles
from ...outputs.files import replacing
from ..section_view import SectionView

_PLACES = ("distance_m", "elevation_m", "depth_m")
_UNCERTAINTIES = ("sketched", "top_only", "dip_deg", "dip_dir_deg", "dip_sd_deg", "bottom_sd_m")


def write_bodies_csv(view: SectionView, path: Path) -> None:
    """One row for each corner of each accepted body, clockwise as the section shows it."""
    marks = [mark for mark in view.accepted_marks if len(mark.corners)]
    if not marks:
        raise PlumblineError(
            "No accepted source has an outline. Only “Locate sources” fits bodies."
        )
    text = io.StringIO()
    table = csv.writer(text)
    table.writerow(["body_id", "body", *_PLACES, "density_kg_m3", "suscept_si", *_UNCERTAINTIES])
    for number, mark in enumerate(marks, 1):
        corners, source, profile = mark.corners, mark.source, mark.piece.profile
        if (corners.conj() * np.roll(corners, -1)).imag.sum() > 0:
            corners = corners[::-1]
        depths = np.interp(corners.real, profile.x, profile.ground) - corners.imag
        rock = _texts(source.density, source.suscept)
        angles = source.angles if has_dip(source) else Angles()
        uncertainties = [int(mark.unconstrained), int(only_top_known(source))]
        errors = _texts(angles.dip, angles.dip_dir, angles.dip_sd, source.bottom_sd)
        for row in zip(corners.real, corners.imag, depths):
            place = [f"{value:.2f}" for value in row]
            table.writerow([number, mark.name, *place, *rock, *uncertainties, *errors])
    with replacing(path) as stream:
        stream.write(text.getvalue().encode())


def _texts(*values: float | None) -> list[str]:
    return ["" if value is None else f"{value:.4g}" for value in values]
