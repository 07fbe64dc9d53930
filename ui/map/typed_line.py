"""Lines from numbers: typed ends, and steps to the side."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsGeometry, QgsProject
from qgis.PyQt.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QGridLayout,
    QInputDialog,
    QLabel,
    QWidget,
)

from ...algorithms.errors import PlumblineError
from ...algorithms.mapping.plane import round_length
from ...processing_provider.inputs.coordinates import ground_steps, line_geometry
from ...processing_provider.inputs.lines import Frame
from ..map_line import MapLine

_USUAL_STEP = 1 / 20  # of the line's length
_FARTHEST = 1e8  # beyond any coordinate


def _ends(line: MapLine) -> np.ndarray:
    points = [complex(vertex.x(), vertex.y()) for vertex in line.geometry.vertices()]
    return np.array([points[0], points[-1]])


def _chord(line: MapLine, frame: Frame) -> complex:
    """From its start to its end, as east + i north in metres."""
    degrees = frame.to_degrees(_ends(line))
    return complex(ground_steps(degrees[:1], degrees[1:])[0])


def usual_step(line: MapLine, project: QgsProject) -> float:
    return round_length(
        _USUAL_STEP * abs(_chord(line, Frame(line.crs, project.transformContext())))
    )


def beside(line: MapLine, metres: float, project: QgsProject) -> QgsGeometry:
    """The line moved so many ground metres to its right."""
    frame = Frame(line.crs, project.transformContext())
    if not abs(chord := _chord(line, frame)) > 0:
        raise PlumblineError("The line ends where it starts, so it has no sides. Draw another.")
    middle, shape = complex(_ends(line).mean()), QgsGeometry(line.geometry)
    shift = complex(frame.moved(middle, np.array([-1j * metres * chord / abs(chord)]))[0]) - middle
    shape.translate(shift.real, shift.imag)
    return shape


def ask_step(parent: QWidget, metres: float) -> float | None:
    step, given = QInputDialog.getDouble(parent, "Shift the line", "Metres:", metres, 0.1, 1e6, 1)
    return step if given else None


def ask_ends(
    parent: QWidget, crs: QgsCoordinateReferenceSystem, line: MapLine | None, project: QgsProject
) -> QgsGeometry | None:
    """A straight line in `crs`, or None if the user cancels. It starts from the ends of `line`."""
    ends: np.ndarray = np.zeros(2, complex)
    if line is not None:
        context = project.transformContext()
        ends = Frame(crs, context).from_degrees(Frame(line.crs, context).to_degrees(_ends(line)))
    dialog = QDialog(parent)
    dialog.setWindowTitle("The line's ends")
    grid, boxes = QGridLayout(dialog), []
    grid.addWidget(QLabel(f"In the map's CRS, {crs.authid()}"), 0, 0, 1, 3)
    axes = ("Longitude", "Latitude") if crs.isGeographic() else ("Easting", "Northing")
    for column, axis in enumerate(axes, 1):
        grid.addWidget(QLabel(axis), 1, column)
    for row, (title, end) in enumerate(zip(("Start", "End"), np.nan_to_num(ends)), 2):
        grid.addWidget(QLabel(title), row, 0)
        for column, value in enumerate((end.real, end.imag), 1):
            boxes.append(box := QDoubleSpinBox())
            box.setDecimals(7 if crs.isGeographic() else 2)
            box.setRange(-_FARTHEST, _FARTHEST)
            box.setValue(value)
            grid.addWidget(box, row, column)
    kinds = QDialogButtonBox.StandardButton
    grid.addWidget(buttons := QDialogButtonBox(kinds.Ok | kinds.Cancel), 4, 0, 1, 3)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    given = dialog.exec()
    ends = np.array([box.value() for box in boxes]).view(complex)
    dialog.deleteLater()
    if given and ends[0] == ends[1]:
        raise PlumblineError("The two ends are the same point. Type two different ones.")
    return line_geometry(ends) if given else None
