"""A model as a file for GMT's talwani2d."""

from __future__ import annotations

from pathlib import Path

from ...algorithms.errors import PlumblineError
from ...algorithms.modelling.model import SectionModel
from ...algorithms.readers.formats.talwani import talwani_text
from ..outputs.files import replacing


def write_talwani(model: SectionModel, path: Path) -> None:
    """Its sound bodies."""
    if not model.sound:
        raise PlumblineError("The model has no body to write. Draw one, or start from the sources.")
    with replacing(path) as stream:
        stream.write(talwani_text([model.bodies[number] for number in model.sound]).encode())
