"""Makes the Model mode work: gestures and commands become new states of the line's model."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from qgis.core import QgsProject
from qgis.PyQt.QtWidgets import QMenu

from ...algorithms.errors import LineError, PlumblineError
from ...algorithms.modelling import editing
from ...algorithms.modelling.basement_body import BASEMENT, basement_body
from ...algorithms.modelling.body import SHAPE, require_within_limits
from ...algorithms.modelling.draft import drafted
from ...algorithms.modelling.inversion import fitted
from ...algorithms.modelling.model import SectionModel
from ...algorithms.readers.formats.talwani import read_talwani
from ...processing_provider.figures.model.view import ModelView
from ...processing_provider.figures.wording import sentences
from ...processing_provider.modelling.beside import read_picture
from ...processing_provider.modelling.wording import summary_of
from ..dock import ProfileDock
from ..messages import Messages
from ..section_job import Result
from ..worker import Worker
from . import dialogs
from .entries import typed, with_body, with_drawn
from .grips import BODY, CORNER, Grip
from .panel import NAME
from .plot import DRAW, SPLIT
from .site import Site
from .state import Image, ModelState, Options

_PROMPTS = {
    DRAW: "Click the new body's corners, and right-click to finish. Esc cancels.",
    SPLIT: "Drag across the body to split. Esc cancels.",
}


class ModelMode:
    """`commit` makes a state the line's, as a step that can be undone; `show` then gets it back."""

    def __init__(
        self,
        dock: ProfileDock,
        project: QgsProject,
        messages: Messages,
        commit: Callable[[ModelState], None],
        changed: Callable[[], None],
    ) -> None:
        self._dock, self._project, self._messages = dock, project, messages
        self._commit, self._changed = commit, changed
        self._plot, self._actions = dock.model_plot, dock.model_actions
        self.worker = Worker("Plumbline model", messages.warn, changed)
        self.view: ModelView | None = None
        self.site: Site | None = None
        self._result: Result | None = None
        self._given: ModelState | None = None  # as the line has it
        self._state = ModelState()  # in the distances of the present section
        self._options: dict[str, Options] = {}  # the last on each layer of data
        self._shown: tuple[object, ...] = ()

    @property
    def on(self) -> bool:
        return bool(self._dock.model.isChecked())

    @property
    def status(self) -> str:
        if self.view is None:
            return ""
        if self._plot.tool or self.worker.busy:
            return _PROMPTS.get(self._plot.tool, "Fitting…")
        view, number = self.view, self._plot.look.selected
        notes = [summary_of(view.model), *view.warnings]
        if number is not None and (origin := view.model.bodies[number].origin):
            notes.insert(1, f"“{view.model.bodies[number].name}”: {origin}")
        return sentences(notes)

    def connect(self, on: Callable[..., None]) -> None:
        """`on` takes a signal, a slot, and how many of its arguments to pass."""
        plot, panel, actions = self._plot, self._dock.body_panel, self._actions
        for signal, slot, arguments in (
            (plot.chosen, self._choose, 1),
            (plot.dragged, lambda bodies, n: self._edit(editing.welded(bodies, n)), 2),
            (plot.refused, self._refuse, 0),
            (plot.corner_wanted, self._add_corner, 1),
            (plot.removal_wanted, self._remove, 1),
            (plot.menu_wanted, self._show_menu, 2),
            (plot.drawn, lambda points: self._add(with_drawn(self._model, points)), 1),
            (plot.cut, self._split, 2),
            (plot.tool_left, partial(self._use, ""), 0),
            (panel.chosen, self._choose, 1),
            (panel.typed, self._type, 3),
            (panel.locked, self._lock, 2),
            (actions.draw.triggered, lambda on: self._use(DRAW * on), 1),
            (actions.split.triggered, lambda on: self._use(SPLIT * on), 1),
            (actions.fit.triggered, self._fit_or_stop, 0),
            (actions.copy.triggered, self._copy, 0),
            (actions.delete.triggered, lambda: self._remove(Grip(BODY, self._number)), 0),
            (actions.trim.triggered, self._trim, 0),
            (actions.start.triggered, self._start_again, 0),
            (actions.clear.triggered, lambda: self._edit(()), 0),
            (actions.basement.triggered, self._add_basement, 0),
            (actions.read.triggered, self._read_file, 0),
            (actions.data.triggered, self._ask_options, 0),
            (actions.image.triggered, self._ask_image, 0),
            (actions.place_image.triggered, lambda: self._place_image(self._state.image), 0),
            (actions.no_image.triggered, lambda: self._change(image=None), 0),
            (actions.each_curve.triggered, lambda on: plot.restyle(each_curve=on), 1),
            (actions.sources.triggered, lambda on: plot.restyle(sources=on), 1),
            (actions.whole.triggered, plot.show_all, 0),
        ):
            on(signal, slot, arguments)

    def show(self, state: ModelState | None, result: Result | None) -> None:
        """Call it after any change. It does nothing anew if nothing of the model's has changed."""
        shown = (self.on, state, result and result.view)
        if len(shown) != len(self._shown) or any(a is not b for a, b in zip(shown, self._shown)):
            fresh = self._shown[:1] != (True,) or self._result is None
            self._shown, self._given, self._result = shown, state, result
            self.worker.cancel()
            self._make_view()
            if (
                fresh
                and self.on
                and self.view is not None
                and (state is None or state.anchor is None)
            ):
                self._start()
        self._actions.enable(
            self.view, self._plot.look.selected, self.worker.busy, result is not None
        )

    def lacks_layers(self) -> bool:
        """Whether a layer that the model uses has left the project. If so, `show` starts anew."""
        used = filter(None, (self._state.options.gravity, self._state.options.holes))
        if lacks := self.site is not None and any(self._project.mapLayer(n) is None for n in used):
            self.site, self._shown = None, self._shown[:1]
        return lacks

    def _make_view(self) -> None:
        result, earlier = self._result, self.view.model if self.view else None
        survey = result.settings.layers.get("RASTER") or result.line.layer if result else ""
        state = self._given or ModelState(options=self._options_for(survey))
        self._options[survey] = state.options
        self.view, problem, self._state = None, "", state
        if result is None or not (self.on or self._given):
            self.site = None
        else:
            try:
                site = self.site
                if (
                    site is None
                    or site.sampled is not result.sampled
                    or site.options != state.options
                ):
                    site = self.site = Site(result, state.options, self._project)
                self._state, moved = site.placed(state)
                self.view = site.view(self._state, result.view, moved, earlier)
            except PlumblineError as error:
                self.site, problem = (
                    None,
                    f"{error}\nSee the tab Settings, and the button Data.",
                )
        self._plot.hint = self._dock.form.in_labels(problem) or self._dock.plot.hint
        self._plot.show_model(self.view)
        self._dock.body_panel.show_body(self.view, self._plot.look.selected)

    def _options_for(self, survey: str) -> Options:
        """A new model takes those of the last one on the same data, less any layer that is gone."""
        options, layer = self._options.get(survey, Options()), self._project.mapLayer
        gravity, holes = (name if layer(name) else "" for name in (options.gravity, options.holes))
        return replace(options, gravity=gravity, holes=holes)

    @property
    def _model(self) -> SectionModel:
        if self.view is None:
            raise PlumblineError("There is no section to model yet. Draw or pick a line.")
        return self.view.model

    @property
    def _number(self) -> int:
        if self._plot.look.selected is None:
            raise PlumblineError("Click a body first.")
        return int(self._plot.look.selected)

    def _change(self, **changes: Any) -> None:
        state = replace(self._state, **{"by_hand": True, **changes})
        require_within_limits(state.bodies)
        placed = state.anchor or state.bodies or state.image
        self._commit(self.site.anchored(state) if self.site and placed else state)

    def _edit(self, bodies: editing.Bodies) -> None:
        if bodies != self._state.bodies:
            self._messages.clear(lasting=False)
            self._change(bodies=bodies, errors=(), misfits=())

    def _add(self, bodies: editing.Bodies) -> None:
        self._edit(bodies)
        self._choose(len(bodies) - 1)

    def _choose(self, number: int | None) -> None:
        if number != self._plot.look.selected:
            self._plot.restyle(selected=number)
            self._dock.body_panel.show_body(self.view, number)
            self._changed()
        if number is not None:
            self._dock.tabs.setCurrentWidget(self._dock.body_panel)

    def _use(self, tool: str) -> None:
        self._plot.use(tool)
        self._actions.draw.setChecked(tool == DRAW)
        self._actions.split.setChecked(tool == SPLIT)
        self._changed()

    def _refuse(self) -> None:
        self._messages.warn("That is locked. Right-click it to unlock it, or type its new place.")

    def _add_corner(self, grip: Grip) -> None:
        self._edit(editing.with_corners(self._model.bodies, np.array([grip.place])))

    def _remove(self, grip: Grip) -> None:
        bodies = self._model.bodies
        if grip.kind == CORNER:
            self._edit(editing.without_corner(bodies, grip.body, grip.corner))
        else:
            self._choose(None)
            self._edit((*bodies[: grip.body], *bodies[grip.body + 1 :]))

    def _split(self, start: complex, end: complex) -> None:
        self._edit(editing.split(self._model.bodies, start, end, self._plot.look.selected))

    def _copy(self) -> None:
        model = self._model
        self._add(editing.copied(model.bodies, self._number, model.observations.length / 50))

    def _trim(self) -> None:
        model, number = self._model, self._number
        body = editing.trimmed(model.bodies[number], model.observations)
        self._edit(with_body(model.bodies, number, corners=body.corners, fixed=body.fixed))

    def _type(self, key: Any, column: int, text: str) -> None:
        try:
            bodies = typed(self._model, self._number, key, column, text)
            if key == NAME:  # the errors still hold
                self._change(bodies=bodies, errors=self._model.errors)
            else:
                self._edit(bodies)
        finally:  # a refused entry gives way to the old one
            self._dock.body_panel.show_body(self.view, self._plot.look.selected)

    def _lock(self, key: Any, locked: bool) -> None:
        bodies, number = self._model.bodies, self._number
        fixed = bodies[number].fixed
        self._edit(with_body(bodies, number, fixed=fixed | {key} if locked else fixed - {key}))

    def _show_menu(self, grip: Grip | None, place: Any) -> None:
        menu: Any = QMenu(self._plot)
        actions, commands = self._actions, {}
        if grip is not None:
            fixed = self._model.bodies[grip.body].fixed
            locks: dict[str | int, str] = {SHAPE: "Lock the whole shape"}
            if grip.kind == CORNER:
                locks = {grip.corner + 1: f"Lock corner {grip.corner + 1}", **locks}
                commands[menu.addAction("Remove this corner")] = partial(self._remove, grip)
            if grip.place:
                commands[menu.addAction("Add a corner here")] = partial(self._add_corner, grip)
            for key, text in locks.items():
                (action := menu.addAction(text)).setCheckable(True)
                action.setChecked(key in fixed)
                commands[action] = partial(self._lock, key, key not in fixed)
            menu.addSeparator()
        menu.addActions(
            [actions.copy, actions.trim, actions.delete] if grip else [actions.draw, actions.whole]
        )
        command = commands.get(menu.exec(place))
        menu.deleteLater()
        if command:
            command()

    def _fit_or_stop(self) -> None:
        if self.worker.busy:
            self.worker.cancel()
            self._changed()
            return
        if not self._model.sound:
            raise PlumblineError("There is no body to fit. Draw one, or start from the sources.")
        self._messages.clear(lasting=False)
        self.worker.start(partial(fitted, self._model), partial(self._take, True))

    def _take(self, by_hand: bool, model: SectionModel) -> None:
        misfits = tuple(curves.rms for curves in model.curves)
        self._change(bodies=model.bodies, errors=model.errors, misfits=misfits, by_hand=by_hand)
        low, lowest = (
            (self._plot.look.levels or (0,))[0],
            min(b.points.imag.min() for b in model.bodies),
        )
        if not by_hand or (lowest < low and self._plot.look.window is None):
            self._plot.restyle(levels=None)

    def _density(self, name: str) -> float | None:
        return self._result.settings.applicable.get(name) or None if self._result else None

    def _start(self) -> None:
        model, section = self._model, self._result.view if self._result else None
        sources = [mark.source for mark in section.accepted_marks] if section else []
        basement = [body for body in model.bodies if body.origin == BASEMENT]
        work = partial(drafted, model.observations, sources, basement, self._density("DENSITY"))

        def start() -> SectionModel:
            try:
                return work()
            except LineError as error:
                raise PlumblineError(f"The line gets no model by itself, as {error}.") from None

        self.worker.start(start, partial(self._take, False))

    def _start_again(self) -> None:
        if self._state.by_hand and self._state.bodies:
            self._messages.confirm("The new bodies replace yours. Undo brings yours back.")
        self._choose(None)
        self._start()

    def _add_basement(self) -> None:
        model, parts = self._model, self._result.view.basements if self._result else []
        if not parts:
            raise PlumblineError("This section shows no basement. Choose Map → Map the basement.")
        points = np.concatenate([part.distance + 1j * part.elevation for part in parts])
        body = basement_body(points, model.observations, self._density("COVER_DENSITY"))
        self._add((*(other for other in model.bodies if other.origin != BASEMENT), body))

    def _read_file(self) -> None:
        if chosen := dialogs.ask_model_file(self._dock, self._project):
            replaces = bool(self._state.bodies)
            self._choose(None)
            self._edit(tuple(read_talwani(*chosen)))
            self._plot.show_all()
            if replaces:
                self._messages.confirm(
                    "The file's bodies replace the others. Undo brings those back."
                )

    def _ask_options(self) -> None:
        magnetic = self._result is not None and self._result.view.measured.magnetic
        options = dialogs.ask_options(self._dock, self._state.options, magnetic, self._project)
        if options is not None:
            if self._state.anchor is None:  # there is no model yet, so it may start now
                self._shown = ()
            self.site = None  # the layers may have been restyled
            state = self._given or self._state
            if options.gravity and not state.options.gravity:  # for a fit to find their densities
                bodies = tuple(replace(body, density=body.density or 0.0) for body in state.bodies)
                state = replace(state, bodies=bodies)
            self._commit(replace(state, options=options))
            self._plot.restyle(levels=None)

    def _ask_image(self) -> None:
        observations = self._model.observations
        if (path := dialogs.ask_image_file(self._dock, self._project)) is not None:
            height, width = read_picture(path).shape[:2]
            top, (left, right) = float(observations.ground.max()), observations.x[[0, -1]].round()
            bottom = top - round(observations.length * height / width)
            self._place_image(Image(str(path), left, right, top, bottom))

    def _place_image(self, image: Image | None) -> None:
        level = not self._model.observations.ground.any()
        if image and (image := dialogs.ask_corners(self._dock, image, level)):
            self._change(image=image)
            self._plot.restyle(levels=None)
