"""The toolbar's buttons and menus in Model mode."""

from __future__ import annotations

from typing import Any

from ...processing_provider.figures.model.view import ModelView
from ..widgets.toolbar import Toolbar, tick


class ModelActions:
    def __init__(self, toolbar: Toolbar) -> None:
        before = len(toolbar.actions())
        self.draw = toolbar.button(
            "New body",
            "mActionCapturePolygon",
            "Click its corners on the section, and right-click.",
        )
        self.split = toolbar.button(
            "Split", "mActionSplitFeatures", "Drag across a body to make two."
        )
        for action in (self.draw, self.split):
            action.setCheckable(True)
        bodies = toolbar.menu("Bodies", "mActionAllEdits", "Copy, delete, read or start again.")
        self.copy = bodies.addAction("Copy the body")
        self.trim = bodies.addAction("Trim the body to the ground")
        self.delete = bodies.addAction("Delete the body")
        bodies.addSeparator()
        self.start = bodies.addAction("Start again from the accepted sources")
        self.basement = bodies.addAction("Add the basement as a body")
        self.read = bodies.addAction("Read a talwani2d file…")
        self.clear = bodies.addAction("Delete all")
        self.fit = toolbar.button(
            "Fit", "mActionStart", "Fit all that is not locked, and estimate the errors."
        )
        self.data = toolbar.button(
            "Data",
            "mActionOptions",
            "The regional, gravity for a joint fit, drill holes and other lines.",
        )
        show = toolbar.menu("Show", "mActionShowAllLayers", "What the model's section shows.")
        self.each_curve = tick(show, "Anomaly of each body")
        self.sources = tick(show, "The accepted sources and the basement")
        self.sources.setChecked(True)
        show.addSeparator()
        self.image = show.addAction("Background image…")
        self.place_image = show.addAction("Place the image…")
        self.no_image = show.addAction("Remove the image")
        show.addSeparator()
        self.whole = show.addAction("Whole model (or double-click beside the bodies)")
        self.on_toolbar: list[Any] = toolbar.actions()[before:]

    def enable(
        self, view: ModelView | None, selected: int | None, busy: bool, section: bool
    ) -> None:
        for action in self.on_toolbar:
            action.setEnabled(view is not None)
        self.data.setEnabled(section)
        for action in (self.copy, self.trim, self.delete):
            action.setEnabled(selected is not None)
        self.place_image.setEnabled(view is not None and view.picture is not None)
        self.fit.setText("Stop" if busy else "Fit")
