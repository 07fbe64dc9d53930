"""Asks for a model's other data, and for the image behind it."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsMapLayerProxyModel, QgsProject
from qgis.gui import QgsMapLayerComboBox
from qgis.PyQt.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QVBoxLayout, QWidget

from ...algorithms.errors import PlumblineError
from ...processing_provider.framework.parameters import number
from ...processing_provider.modelling.beside import HOLE_REACH
from ...processing_provider.modelling.data import model_parameters
from ..widgets.parameter_form import ParameterForm
from .state import Image, Options

_Filter = QgsMapLayerProxyModel.Filter
_IMAGES = "Images (*.png *.jpg *.jpeg *.tif *.tiff *.bmp)"
_MODELS = {"talwani2d model, in metres (*)": 1.0, "talwani2d model, in kilometres (*)": 1000.0}


def _confirmed(parent: QWidget, title: str, *forms: QWidget) -> bool:
    dialog = QDialog(parent)
    dialog.setWindowTitle(title)
    dialog.setMinimumWidth(430)
    layout, kinds = QVBoxLayout(dialog), QDialogButtonBox.StandardButton
    for part in (*forms, buttons := QDialogButtonBox(kinds.Ok | kinds.Cancel)):
        layout.addWidget(part)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    given = dialog.exec()
    dialog.deleteLater()
    return bool(given)


def ask_options(
    parent: QWidget, now: Options, magnetic: bool, project: QgsProject
) -> Options | None:
    shared = {definition.name(): definition for definition in model_parameters()}
    within = f"From the line. 0 is {HOLE_REACH:.0%} of its length."
    others = "Their sources and bodies are projected on this section. 0 shows none."
    data = ParameterForm(shared[name] for name in ("REGIONAL", *["INTENSITY"] * magnetic))
    gravity = ParameterForm([shared["GRAVITY_HEIGHT"]] * magnetic)
    reaches = ParameterForm(
        [
            number("HOLE_REACH", "Those within (m)", within, 0.0, least=0),
            number("OTHERS_REACH", "Other kept lines within (m)", others, 0.0, least=0),
        ]
    )
    boxes = {}
    rows = [
        (gravity, "holes", "Drill holes", "Lines with Z, in their own colours.", _Filter.LineLayer)
    ]
    if magnetic:
        own = shared["GRAVITY_RASTER"]
        rows.append((data, "gravity", own.description(), own.help(), _Filter.RasterLayer))
    for form, name, label, help, kind in rows:
        boxes[name] = box = QgsMapLayerComboBox()
        box.setFilters(kind)
        box.setAllowEmptyLayer(True, "None")
        box.setCurrentIndex(0)
        if (layer := project.mapLayer(getattr(now, name))) is not None:
            box.setLayer(layer)
        form.add_row(label, box, help)
    forms = (data, gravity, reaches)
    values = {name.upper(): value for name, value in vars(now).items()}
    for form in forms:
        form.set_values({**values, "INTENSITY": now.intensity or None})
    if not _confirmed(parent, "The model's data", *forms):
        return None
    given: dict[str, Any] = {n.lower(): v or 0 for form in forms for n, v in form.values().items()}
    given |= {n: box.currentLayer().id() if box.currentLayer() else "" for n, box in boxes.items()}
    return Options(**{**vars(now), **given})


def ask_file(
    parent: QWidget, title: str, kinds: list[str], project: QgsProject
) -> tuple[Path, str] | None:
    """An existing file, and which of the `kinds` it was chosen as."""
    dialog = QFileDialog(parent, title, project.homePath() or str(Path.home()), ";;".join(kinds))
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    chosen = (
        (Path(dialog.selectedFiles()[0]), dialog.selectedNameFilter()) if dialog.exec() else None
    )
    dialog.deleteLater()
    return chosen


def ask_model_file(parent: QWidget, project: QgsProject) -> tuple[Path, float] | None:
    """With the metres in its unit."""
    chosen = ask_file(parent, "Read a model", list(_MODELS), project)
    return chosen and (chosen[0], _MODELS.get(chosen[1], 1.0))


def ask_image_file(parent: QWidget, project: QgsProject) -> Path | None:
    chosen = ask_file(parent, "Show an image behind the model", [_IMAGES], project)
    return chosen and chosen[0]


def ask_corners(parent: QWidget, image: Image, level: bool) -> Image | None:
    """On `level` ground, the section is read in depths."""
    upright, sign = ("depth", -1) if level else ("elevation", 1)
    help = "A left that is greater than the right mirrors the image."
    form = ParameterForm(
        [
            number("left", "Top left corner: distance (m)", help, image.left),
            number(
                "top",
                f"Top left corner: {upright} (m)",
                "The level of the image's top edge.",
                sign * image.top,
            ),
            number("right", "Bottom right corner: distance (m)", help, image.right),
            number(
                "bottom",
                f"Bottom right corner: {upright} (m)",
                "The level of the image's bottom edge.",
                sign * image.bottom,
            ),
        ]
    )
    if not _confirmed(parent, "The image's corners", form):
        return None
    given = form.values()
    if given["left"] == given["right"] or sign * given["top"] <= sign * given["bottom"]:
        raise PlumblineError("The image needs a width, and a top above its foot. Place it again.")
    return Image(
        image.path, given["left"], given["right"], sign * given["top"], sign * given["bottom"]
    )
