"""Spreads the simulations and the fits over the cores."""

from __future__ import annotations

import multiprocessing
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from typing import TypeVar

_PROCESSES = 2
_FORKING = multiprocessing.get_context("fork")  # shares the examples without copying them

Made = TypeVar("Made")


def numbered(make: Callable[[int], Made], count: int) -> list[Made]:
    """What `make` gives for each number below `count`, in order."""
    with ProcessPoolExecutor(_PROCESSES, _FORKING) as pool:
        return list(pool.map(make, range(count), chunksize=10))


def at_once(*fits: Callable[[], None]) -> None:
    """Each in a process of its own, as one that has used PyTorch cannot safely fork."""
    processes = [_FORKING.Process(target=fit) for fit in fits]
    for process in processes:
        process.start()
    for process in processes:
        process.join()
    if any(process.exitcode for process in processes):
        raise SystemExit("The fit failed.")
