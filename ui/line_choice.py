"""Which line the dock shows, and on which raster: drawn, picked, dragged, edited or undone."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from qgis.core import QgsGeometry, QgsMapLayer, QgsPointXY, QgsProject, QgsVectorLayer
from qgis.gui import QgsMapCanvas

from ..algorithms.errors import PlumblineError
from .keeping.kept_lines import as_map_line, kept_as, kept_line, unused_name
from .keeping.layers import collecting_layer
from .keeping.restoring import restored
from .map.line_features import feature_at, line_of, neighbour
from .map.line_watch import LineWatch
from .map.rasters import first_anomaly, lies_under
from .map.typed_line import beside
from .map_line import History, MapLine
from .messages import Messages
from .settings_panel import SettingsPanel


class LineChoice:
    """`show` is given each new line, and how many milliseconds its section may wait."""

    def __init__(
        self,
        form: SettingsPanel,
        canvas: QgsMapCanvas,
        project: QgsProject,
        messages: Messages,
        show: Callable[[MapLine | None, int], None],
    ) -> None:
        self._form, self._canvas, self._project = form, canvas, project
        self._messages, self._show = messages, show
        self.watch = LineWatch(form)
        self.start_with(None)

    def start_with(self, line: MapLine | None) -> None:
        self.line, self.history = line, History()
        # Where stepping goes on from, by layer id.
        self._feature = {line.layer: line.feature} if line else {}

    def hold(self, line: MapLine | None) -> None:
        self.line = line
        self.watch.watch(self._project.mapLayer(line.layer) if line else None)

    def remember(self) -> None:
        """The present line is what Undo will bring back."""
        self.history.leave(self.line)

    def change(self, line: MapLine | None) -> None:
        self.remember()
        self._go_to(line)

    def undo(self) -> None:
        self._go_to(self.history.undo(self.line))

    def redo(self) -> None:
        self._go_to(self.history.redo(self.line))

    def draw(self, geometry: QgsGeometry) -> None:
        crs = self._canvas.mapSettings().destinationCrs()
        self.change(MapLine(unused_name(self._project), geometry, crs))

    def drag(self, line: MapLine, pause: int) -> None:
        """A kept line stays itself. One of another layer keeps its name there, so its copy needs
        another."""
        if (now := self.line) is not None:
            name = unused_name(self._project) if now.layer and not now.kept else now.name
            self._show(replace(line, name=name, layer="", feature=None, kept=now.kept), pause)

    def step_aside(self, metres: float) -> None:
        """A parallel line so far to the right. That of a line in a layer gets a name of its own."""
        if (line := self.line) is None or line.has_data:
            raise PlumblineError("Draw or pick a line on a raster first.")
        name = unused_name(self._project) if line.layer or line.kept else line.name
        self.change(MapLine(name, beside(line, metres, self._project), line.crs, model=line.model))

    def cancel_drag(self, line: MapLine) -> None:
        del self.history.past[-1:]
        self._show(line, 0)

    def rename(self, name: str) -> None:
        if self.line is not None and name != self.line.name:
            self.change(replace(self.line, name=name or self.line.name))

    def pick(self, point: QgsPointXY) -> None:
        """A kept line comes before the one that it was copied from."""
        kept, visible = collecting_layer(self._project, "lines"), self._canvas.layers()
        layers = [kept if kept in visible else None, self._form.layer("LINES"), *visible]
        if (found := feature_at(self._canvas, point, layers)) is None:
            raise PlumblineError("There is no line there. Click on a line of a visible layer.")
        if found[0] is not kept or self._form.layer("LINES") is None:
            self._form.layers["LINES"].setLayer(found[0])
        self._take(*found)

    def step(self, step: int) -> None:
        layer = self._form.layer("LINES")
        if layer is None and (layer := collecting_layer(self._project, "lines")) is None:
            raise PlumblineError("Choose a line layer in the dock's settings, or pick a line.")
        self._take(layer, neighbour(layer, self._feature.get(layer.id()), step))

    def name_again(self) -> None:
        layer, line = self._form.layer("LINES"), self.line
        if layer is not None and line and line.layer == layer.id() and line.feature is not None:
            self._take(layer, line.feature)

    def follow_edit(self) -> None:
        """Take up what has happened to the line's feature in its layer."""
        line = self.line
        if line is None or (layer := self._project.mapLayer(line.layer)) is None:
            return
        if (now := self._as_it_is(line, layer)) is None:
            self.line = replace(line, layer="", feature=None, kept=None)
            was_saved_anew = (line.feature or 0) < 0 and not layer.isModified()
            if was_saved_anew:
                self._show(replace(self.line), 0)
            else:
                self.change(None)
            return
        renamed = bool(now.kept and line.kept and now.kept.name != line.kept.name)
        if renamed or now.geometry.asWkb() != line.geometry.asWkb():
            name, kept = now.name if renamed else line.name, now.kept or line.kept
            self._show(
                replace(now, name=name, kept=kept, decisions=line.decisions, model=line.model), 0
            )

    def _as_it_is(self, line: MapLine, layer: QgsVectorLayer) -> MapLine | None:
        """None if its feature is gone."""
        feature = line.feature or 0
        if not self._is_kept(layer):
            return line_of(layer, feature, "") if layer.getFeature(feature).hasGeometry() else None
        kept = kept_line(self._project, layer, feature)
        return None if kept is None or kept.geometry.isEmpty() else as_map_line(kept, layer)

    def suggest_raster(self) -> None:
        if self._form.layer("RASTER") is None:
            self._choose(first_anomaly(self._candidates()))

    def _take(self, layer: QgsVectorLayer, feature: int) -> None:
        self._feature = {layer.id(): feature}
        kept = collecting_layer(self._project, "lines")
        if not self._is_kept(layer):
            line = line_of(layer, feature, self._form.id_field.currentField())
            if (copy := self._kept_copy(line)) is None:
                now = self.line
                same = now is not None and (now.layer, now.feature) == (line.layer, line.feature)
                self.change(replace(line, model=now.model) if now and same else line)
                return
            feature = copy
        line, settings = restored(self._project, kept, feature, self._form.settings())
        self._form.show_settings(settings)
        self._form.changed.emit()
        self.change(line)

    def _is_kept(self, layer: QgsVectorLayer) -> bool:
        return layer is collecting_layer(self._project, "lines")

    def _kept_copy(self, line: MapLine) -> int | None:
        """The feature that `line` was kept as, with the present data."""
        kept, raster = collecting_layer(self._project, "lines"), self._form.layer("RASTER")
        if kept is None or not kept.isValid():
            return None
        try:
            return kept_as(self._project, kept, line, "" if raster is None else raster.name())
        except PlumblineError:  # it lies outside their CRS, so it is none of them
            return None

    def _go_to(self, line: MapLine | None) -> None:
        if line is not None and not line.has_data:
            self._follow_raster(line)
        self._show(line, 0)

    def _follow_raster(self, line: MapLine) -> None:
        """Turn to the raster under the line, if the one in use is not."""
        in_use = self._form.layer("RASTER")
        if not lies_under(in_use, line, self._project):
            under = (r for r in self._candidates() if lies_under(r, line, self._project))
            self._choose(found := first_anomaly(under))
            if found is not None and in_use is not None:
                told = (
                    f"The line lies on “{found.name()}”, which is now in use with its own settings."
                )
                self._messages.confirm(told, lasting=True)
        self.suggest_raster()

    def _candidates(self) -> list[QgsMapLayer]:
        layers = (self._canvas.currentLayer(), *self._canvas.layers())
        return [layer for layer in layers if layer is not self._form.layer("DEM")]

    def _choose(self, raster: QgsMapLayer | None) -> None:
        if raster is not None:
            self._form.layers["RASTER"].setLayer(raster)
