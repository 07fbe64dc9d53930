"""A model's state on the dock's present section: its data, its place, and what lies beside it."""

from __future__ import annotations

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
from qgis.core import QgsProject

from ...algorithms.conventions.angles import turn
from ...algorithms.errors import PlumblineError
from ...algorithms.modelling.model import SectionModel, computed
from ...algorithms.modelling.observations import Regional
from ...processing_provider.figures.model.view import Hole, ModelView, Picture
from ...processing_provider.figures.section_view import SectionView
from ...processing_provider.inputs.raster import Raster
from ...processing_provider.modelling.beside import (
    DrillHoles,
    notes_of_holes,
    projected,
    read_picture,
)
from ...processing_provider.modelling.data import ModelData
from ...processing_provider.modelling.plane import SectionPlane
from ..keeping.layers import collecting_layer
from ..section_job import Result
from .state import Anchor, ModelState, Options

_STILL = 0.1  # metres, and degrees; a change of CRS moves a line less
_SAME_MISFIT = 0.01
MOVED = "the line has moved, and the model came along: fit it again"


class Site:
    """Make it on the main thread. Raises `PlumblineError` if the data allow no model."""

    def __init__(self, result: Result, options: Options, project: QgsProject) -> None:
        self.sampled, self.options, self._project = result.sampled, options, project
        self.plane, self._notes = SectionPlane(result.sampled), list[str]()
        gravity = self._layer(options.gravity, "gravity raster")
        gravity = Raster(gravity) if gravity and result.view.measured.magnetic else None
        data = ModelData(
            Regional(options.regional), options.intensity or None, gravity, options.gravity_height
        )
        self.observations, notes = data.observed(result.sampled, result.sampler)
        self._notes += notes
        self._gravity_name = data.gravity_name
        self._holes = self._read_holes()
        self._projected = []
        if options.others_reach:
            kept = [collecting_layer(project, role) for role in ("sources", "bodies", "model")]
            layers = [layer for layer in kept if layer is not None and layer.isValid()]
            own = result.line.kept.name if result.line.kept else result.view.name
            self._projected = projected(
                layers, own, self.plane, self.observations, options.others_reach
            )
            self._notes += ["no other kept line lies near enough"] * (not self._projected)
        self._pixels: dict[str, np.ndarray] = {}

    def _layer(self, layer_id: str, what: str) -> object:
        layer = self._project.mapLayer(layer_id)
        if layer_id and (layer is None or not layer.isValid()):
            self._notes.append(f"the model's {what} is no longer in the project")
            return None
        return layer

    def _read_holes(self) -> list[Hole]:
        if (layer := self._layer(self.options.holes, "layer of drill holes")) is None:
            return []
        try:
            holes = DrillHoles(layer).beside(self.plane, self.options.hole_reach)
        except PlumblineError as error:  # the model does not need them
            self._notes.append(str(error))
            return []
        self._notes += notes_of_holes(holes, self.observations)
        return holes

    def anchored(self, state: ModelState) -> ModelState:
        """Of a state that is in this line's distances."""
        x = self.observations.x[[0, -1]]
        middles = [body.points.real.clip(*x).mean() for body in state.bodies]
        return replace(state, anchor=self._anchor_at(float(np.mean(middles or x))))

    def _anchor_at(self, distance: float) -> Anchor:
        observations = self.observations
        (place,) = self.plane.frame.to_degrees(self.plane.on_map(np.array([distance]))).tolist()
        azimuth = observations.azimuth_over(observations.x[[0, -1]] + 0j)
        ground = float(observations.ground_at(distance))
        return Anchor(
            place.real, place.imag, distance, azimuth, ground, not observations.ground.any()
        )

    def placed(self, state: ModelState) -> tuple[ModelState, bool]:
        """In this line's distances, and whether that lies elsewhere than the model's own.

        The bodies keep their shapes, and stay abreast of where they were on the map.
        """
        if (old := state.anchor) is None:
            return state, False
        along, left = self.plane.project(np.array([complex(old.longitude, old.latitude)]))
        new = self._anchor_at(float(along[0]))
        turned = abs(turn(new.azimuth - old.azimuth))
        way = -1 if turned > 90 else 1
        shift = complex(
            new.distance - way * old.distance, (new.ground - old.ground) * (new.level != old.level)
        )
        moved = bool(abs(left[0]) > _STILL or min(turned, 180 - turned) > _STILL)
        if way > 0 and abs(shift) < _STILL:
            return state, moved
        bodies = tuple(
            replace(
                body, corners=tuple(complex(way * c.real, c.imag) + shift for c in body.corners)
            )
            for body in state.bodies
        )
        if image := state.image:
            image = image._replace(left=way * image.left + shift.real, top=image.top + shift.imag)
            image = image._replace(
                right=way * image.right + shift.real, bottom=image.bottom + shift.imag
            )
        return replace(state, bodies=bodies, image=image), moved

    def _found(self, path: Path) -> Path:
        """A project may have been moved together with its image."""
        beside = Path(self._project.homePath()) / path.name
        return beside if not path.exists() and beside.exists() else path

    def view(
        self, state: ModelState, section: SectionView, moved: bool, earlier: SectionModel | None
    ) -> ModelView:
        """Of a `placed` state."""
        model = computed(state.bodies, self.observations, earlier)
        notes = [MOVED] * (moved and bool(state.bodies)) + self._notes
        misfits = [curves.rms for curves in model.curves]
        alike = (math.isclose(*pair, rel_tol=_SAME_MISFIT) for pair in zip(misfits, state.misfits))
        if len(misfits) == len(state.misfits) and all(alike) and not moved:
            model = replace(model, errors=state.errors)
        elif state.errors and not moved:
            notes.insert(0, "the data have changed since the fit: fit it again for its errors")
        picture = None
        if image := state.image:
            try:
                if image.path not in self._pixels:
                    self._pixels = {image.path: read_picture(self._found(Path(image.path)))}
                corners = complex(image.left, image.top), complex(image.right, image.bottom)
                picture = Picture(self._pixels[image.path], *corners)
            except PlumblineError as error:
                notes.append(str(error))
        return ModelView(
            section, model, self._holes, picture, self._projected, notes, self._gravity_name
        )
