"""Background work of which only the newest request counts."""

from __future__ import annotations

import threading
import traceback
from collections.abc import Callable
from typing import Any

from qgis.core import Qgis, QgsMessageLog
from qgis.PyQt.QtCore import QObject, pyqtSignal, pyqtSlot

from ..algorithms.errors import Cancelled, PlumblineError
from ..algorithms.runtime.cancelling import cancellable

_PATIENCE = 10.0  # seconds to wait for cancelled work when the plugin unloads


class Worker(QObject):
    """Runs functions in threads. The callbacks run on the main thread.

    They are not QGIS's tasks: before 3.26, each of those puts a bar over the map when it ends.
    """

    _ended = pyqtSignal(object)

    def __init__(
        self, title: str, failed: Callable[[str], None], changed: Callable[[], None]
    ) -> None:
        super().__init__()
        self._title, self._failed, self._changed = title, failed, changed
        self._current: _Job | None = None
        self._alive: set[_Job] = set()
        self._ended.connect(self._finish)

    @property
    def busy(self) -> bool:
        return self._current is not None

    def start(self, work: Callable[[], Any], done: Callable[[Any], None]) -> None:
        """Cancel the older work, and hand the result of `work` to `done`."""
        self.cancel()
        self._current = _Job(self._title, work, done, self._ended.emit)
        self._alive.add(self._current)
        self._current.start()
        self._changed()

    def cancel(self) -> None:
        job, self._current = self._current, None
        if job is not None:
            job.cancelled.set()

    def close(self) -> None:
        """Cancel, and wait until no thread is in the plugin's code."""
        self.cancel()
        while self._alive:
            (job := self._alive.pop()).join(_PATIENCE)
            job.results.clear()

    @pyqtSlot(object)
    def _finish(self, job: _Job) -> None:
        self._alive.discard(job)
        results, job.results = job.results, []
        if job is not self._current:
            return
        self._current = None
        if job.error:
            self._failed(job.error)
        elif results:
            job.done(results.pop())
        self._changed()


class _Job(threading.Thread):
    def __init__(
        self,
        title: str,
        work: Callable[[], Any],
        done: Callable[[Any], None],
        ended: Callable[[_Job], None],
    ) -> None:
        super().__init__(name=title, daemon=True)
        self._work, self.done, self._tell = [work], done, ended
        self.results: list[Any] = []
        self.error, self.cancelled = "", threading.Event()

    def run(self) -> None:
        with cancellable(self.cancelled.is_set):
            try:
                self.results.append(self._work.pop()())  # popped, to let go of its files
            except Cancelled:
                self.results.clear()
            except PlumblineError as error:
                self.error = str(error)
            except Exception as error:  # it would end the thread in silence
                QgsMessageLog.logMessage(
                    traceback.format_exc(), "Plumbline", Qgis.MessageLevel.Critical
                )
                self.error = (
                    f"This failed unexpectedly ({error!r}). Please report it, with the log."
                )
        self._tell(self)
