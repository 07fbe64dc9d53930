"""Writing a file for the user: whole or not at all, and with an error that says what to do."""

from __future__ import annotations

import re
import shutil
import uuid
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import BinaryIO

from ...algorithms.errors import PlumblineError

_listener: ContextVar[Callable[[str], None]] = ContextVar("listener", default=lambda _: None)


@contextmanager
def warnings_to(listener: Callable[[str], None]) -> Iterator[None]:
    """Within the block, `listener` hears what the formats that are written cannot hold."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def warn(text: str) -> None:
    _listener.get()(text)


def file_stem(name: str) -> str:
    """A line's name as a part of a file's name on any system."""
    return re.sub(r"\W+", "_", name)[:40].strip("_")


@contextmanager
def scratch_beside(path: Path) -> Iterator[Path]:
    """An empty file in the folder of `path`, gone after the block. Raises `OSError`."""
    # Not tempfile's: on Windows it can retry without end, and its files stay private to one user.
    scratch = path.parent / f".plumbline-{uuid.uuid4().hex[:8]}.part"
    scratch.touch(exist_ok=False)
    try:
        yield scratch
    finally:
        for file in (scratch, Path(f"{scratch}.aux.xml")):  # GDAL may add the second
            with suppress(OSError):
                file.unlink()


@contextmanager
def scratch_folder_beside(path: Path) -> Iterator[Path]:
    """The same for a folder, in which files can have their final names."""
    with scratch_beside(path) as scratch:
        scratch.unlink()
        scratch.mkdir()
        try:
            yield scratch
        finally:
            shutil.rmtree(scratch, ignore_errors=True)


@contextmanager
def restored_on_failure(files: Sequence[Path]) -> Iterator[None]:
    """For files that QGIS writes in place: after an error, each is as it was, or is not there."""
    with scratch_folder_beside(files[0]) as folder:
        for file in filter(Path.is_file, files):
            shutil.copy2(file, folder)
        try:
            yield
        except BaseException:
            for file in files:
                with suppress(OSError):
                    file.unlink(missing_ok=True)
                    (folder / file.name).replace(file)
            raise


@contextmanager
def draft_of(path: Path) -> Iterator[Path]:
    """A file that becomes `path` only if the block ends well. Raises `OSError`."""
    with scratch_beside(path) as draft:
        yield draft
        draft.replace(path)


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A stream into the draft of `path`."""
    try:
        with draft_of(path) as draft, draft.open("wb") as stream:
            yield stream
    except OSError as error:
        raise PlumblineError(
            f"“{path}” cannot be written: {error.strerror or error}. Check that its folder exists "
            "and has room, and that no other program has the file open."
        ) from None
