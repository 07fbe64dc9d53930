"""Runs an estimator over lines. The toolbox, the dock and the reports all come through here."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from qgis.core import QgsProcessingFeedback

from ...algorithms.conventions.contradictions import Doubt
from ...algorithms.errors import LineError, PlumblineError
from ...algorithms.profile import Profile
from ...algorithms.runtime.cancelling import checkpoint
from ...algorithms.source import Estimator, Source
from ..inputs.lines import Line
from ..inputs.raster import Raster
from ..inputs.sampling import SampledLine, Sampler

_Made = TypeVar("_Made")


@dataclass(frozen=True, eq=False)
class Analysis:
    sampled: SampledLine
    sources: list[list[Source]]  # for each of `sampled.sections`


def analyse(sampled: SampledLine, estimator: Estimator) -> Analysis:
    """Raises `LineError` only if the estimator refuses every section."""
    sources, refusals = [], []
    for section in sampled.sections:
        try:
            sources.append([_doubted(source, sampled) for source in estimator(section.profile)])
        except LineError as error:
            sources.append([])
            refusals.append(error)
    if len(refusals) == len(sources):
        raise refusals[0]
    return Analysis(sampled, sources)


def _doubted(source: Source, sampled: SampledLine) -> Source:
    for doubt in sampled.doubts:
        if doubt.note:
            source = source.doubted(doubt.note, doubt.at_best)
    return source


def warn_of_doubts(
    doubts: Iterable[Doubt], sampler: Sampler, feedback: QgsProcessingFeedback
) -> None:
    """Of each once in a run, however many lines share it."""
    for doubt in doubts:
        if doubt not in sampler.said:
            sampler.said.add(doubt)
            feedback.pushWarning(doubt.warning)


def _main_field(profile: Profile) -> str:
    main, strength = profile.field.main, profile.field.strength
    if main is None or strength is None:
        return ""
    angles = f"inclination {main.inclination:.1f}°, declination {main.declination:.1f}°"
    return f"{angles}, {strength:,.0f} nT"


def analyse_lines(
    lines: Iterable[Line],
    count: int,
    sampler: Sampler,
    estimator: Estimator,
    feedback: QgsProcessingFeedback,
    *,
    quiet: bool = False,
) -> Iterator[Analysis]:
    work = partial(analyse, estimator=estimator)
    return over_lines(lines, count, sampler, work, feedback, quiet=quiet)


def over_lines(
    lines: Iterable[Line],
    count: int,
    sampler: Sampler,
    work: Callable[[SampledLine], _Made],
    feedback: QgsProcessingFeedback,
    *,
    quiet: bool = False,
) -> Iterator[_Made]:
    """The `work` on each usable line in order, with progress; others are skipped with a warning.

    `count` is the number of lines, for the progress bar. `quiet` is for lines that the user did
    not draw. It is an error if no line is usable.
    """
    warn = (lambda _: None) if quiet else feedback.pushWarning
    used, first_refusal = 0, ""
    # One line at a time: the fits are many small array calls, so threads only fight over
    # Python's interpreter lock, and were slower on two cores than one thread.
    for done, line in enumerate(lines, 1):
        checkpoint()
        try:
            made = work(sampled := sampler.sample(line))
        except LineError as error:
            refusal = f"Line “{line.id}” is skipped, as {error}."
            first_refusal = first_refusal or refusal
            warn(refusal)
            continue
        finally:
            feedback.setProgress(100 * done / max(count, done))
        warn_of_doubts(sampled.doubts, sampler, feedback)
        if not used and (main := _main_field(sampled.sections[0].profile)):
            feedback.pushInfo(f"Main field at the first line: {main}.")
        if sampled.warnings:
            warn(f"Line “{line.id}”: {'; '.join(sampled.warnings)}.")
        used += 1
        yield made
    warn_of_nodata(sampler, feedback)
    if not used:
        reason = first_refusal or "The layer has no lines, or none is selected."
        raise PlumblineError(f"No line is usable. {reason}")


def warn_of_nodata(sampler: Sampler, feedback: QgsProcessingFeedback) -> None:
    """Of the undeclared ones that were met since the last call."""
    for raster in filter(None, (sampler.raster, sampler.dem)):
        warn_of_raster_nodata(raster, feedback)


def warn_of_raster_nodata(raster: Raster, feedback: QgsProcessingFeedback) -> None:
    for value in sorted(raster.undeclared_nodata):
        feedback.pushWarning(f"Cells of {value:g} in “{raster.name}” were taken as no-data.")
    raster.undeclared_nodata.clear()
