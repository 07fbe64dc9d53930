"""Runs an estimator over lines. The toolbox, the dock and the reports all come through here."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextvars import copy_context
from dataclasses import dataclass

from qgis.core import QgsProcessingFeedback

from ..algorithms.cancelling import checkpoint
from ..algorithms.errors import LineError, PlumblineError
from ..algorithms.source import Estimator, Source
from .lines import Line
from .sampling import SampledLine, Sampler

_MOST_THREADS = 4  # more only queue for Python's interpreter lock


@dataclass(frozen=True, eq=False)
class Analysis:
    sampled: SampledLine
    sources: list[list[Source]]  # for each of `sampled.sections`


def analyse(sampled: SampledLine, estimator: Estimator) -> Analysis:
    """Raises `LineError` only if the estimator refuses every section."""
    sources, refusals = [], []
    for section in sampled.sections:
        try:
            sources.append(estimator(section.profile))
        except LineError as error:
            sources.append([])
            refusals.append(error)
    if len(refusals) == len(sources):
        raise refusals[0]
    return Analysis(sampled, sources)


def analyse_lines(
    lines: Iterable[Line],
    count: int,
    sampler: Sampler,
    estimator: Estimator,
    feedback: QgsProcessingFeedback,
    *,
    quiet: bool = False,
) -> Iterator[Analysis]:
    """Each usable line in order, with progress; the others are skipped with a warning.

    `count` is the number of lines, for the progress bar. `quiet` is for lines that the user did
    not draw. It is an error if no line is usable.
    """
    warn = (lambda _: None) if quiet else feedback.pushWarning
    used, first_refusal = 0, ""
    for done, (line, outcome) in enumerate(_outcomes(lines, sampler, estimator), 1):
        feedback.setProgress(100 * done / max(count, done))
        try:
            analysis = outcome.result()
        except LineError as error:
            refusal = f"Line “{line.id}” is skipped, as {error}."
            first_refusal = first_refusal or refusal
            warn(refusal)
            continue
        if analysis.sampled.warnings:
            warn(f"Line “{line.id}”: {'; '.join(analysis.sampled.warnings)}.")
        used += 1
        yield analysis
    for raster in filter(None, (sampler.raster, sampler.dem)):
        for value in sorted(raster.undeclared_blanks):
            feedback.pushWarning(f"Cells of {value:g} in “{raster.name}” were taken as blanks.")
    if not used:
        reason = first_refusal or "The layer has no lines, or none is selected."
        raise PlumblineError(f"No line is usable. {reason}")


def _outcomes(
    lines: Iterable[Line], sampler: Sampler, estimator: Estimator
) -> Iterator[tuple[Line, Future[Analysis]]]:
    # An estimator may read the raster, and QGIS's providers and transforms belong to one thread.
    threads = 0 if sampler.raster else min(os.cpu_count() or 1, _MOST_THREADS)
    waiting: deque[tuple[Line, Future[Analysis]]] = deque()
    with ThreadPoolExecutor(max(threads, 1)) as pool:
        for line in lines:
            checkpoint()
            outcome: Future[Analysis] = Future()
            try:
                sampled = sampler.sample(line)
                if threads:
                    outcome = pool.submit(copy_context().run, analyse, sampled, estimator)
                else:
                    outcome.set_result(analyse(sampled, estimator))
            except LineError as error:
                outcome.set_exception(error)
            waiting.append((line, outcome))
            if len(waiting) > 2 * threads:
                yield waiting.popleft()
        yield from waiting
