"""What a project brings along even while the dock is closed. It needs no matplotlib."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from qgis.core import QgsProject
from qgis.PyQt import sip

_OPEN = "plumbline-dock-open"  # an element, as a property would make the project look changed


class ProjectLink:
    """Opens the dock with a project that was saved with it, primes the toolbox's dialogs, and
    looks after the kept lines' file and the legend's depth classes."""

    def __init__(
        self, project: QgsProject, is_open: Callable[[], bool], reopen: Callable[[], None]
    ) -> None:
        self._project, self._is_open, self._reopen = project, is_open, reopen
        self._connections = [
            (project.readProject, self._read),
            (project.writeProject, self._write),
            (project.cleared, self._offer),
            (project.layersRemoved, self._removed),
        ]
        for signal, slot in self._connections:
            signal.connect(slot)
        self._guarded: Any = None
        if project.readEntry("plumbline", "dock")[1]:
            self._offer()
            self._guard_names()

    def close(self) -> None:
        for signal, slot in self._connections:
            signal.disconnect(slot)
        self._release()

    def _guard_names(self) -> None:
        self._release()
        with suppress(ImportError):
            from .keeping.layers import collecting_layer

            self._guarded = collecting_layer(self._project, "lines")
        if self._guarded is not None:
            self._guarded.beforeEditingStarted.connect(self._upgrade)

    def _release(self) -> None:
        if self._guarded is not None and not sip.isdeleted(self._guarded):
            self._guarded.beforeEditingStarted.disconnect(self._upgrade)
        self._guarded = None

    def _upgrade(self) -> None:
        from .keeping.layers import upgrade_before_editing

        upgrade_before_editing(self._project)

    def _write(self, document: Any) -> None:
        with suppress(ImportError):
            from .keeping.layers import complete_file

            complete_file(self._project)
        if self._is_open():
            document.documentElement().appendChild(document.createElement(_OPEN))

    def _read(self, document: Any) -> None:
        self._offer()
        self._guard_names()
        if not document.documentElement().firstChildElement(_OPEN).isNull():
            self._reopen()

    def _removed(self) -> None:
        with suppress(ImportError):
            from ..processing_provider.outputs.styling.shared_scale import list_classes_again

            list_classes_again(self._project)

    def _offer(self) -> None:
        try:
            from .settings import offer_stored_settings
        except ImportError:  # the dock and the toolbox say what is missing
            return
        offer_stored_settings(self._project)
