"""The time that `locate_sources` takes, beside PyWavelets' bare transform in the same run."""

from __future__ import annotations

import tempfile
import threading
import time
import tracemalloc
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import numpy as np
import pywt
from qgis.core import QgsProcessingException, QgsProcessingFeedback

from helpers.cases import MAGNETIC, STEP, random_cases
from helpers.flight_lines import MAIN
from helpers.folders import SURVEYS
from helpers.support import run
from helpers.whole_survey import survey, write_lines
from plumbline.algorithms import Sheet, locate_sources, make_profile


def main() -> None:
    one_line()
    long_lines()
    with tempfile.TemporaryDirectory() as folder:
        whole_survey(Path(folder))


def seconds(work: Callable[..., object], *arguments: object, **options: object) -> float:
    start = time.perf_counter()
    work(*arguments, **options)
    return time.perf_counter() - start


def one_line() -> None:
    times = [seconds(locate_sources, case.profile) for case in random_cases(1, 20, 0.01, bodies=3)]
    print(f"1,000 samples, three sources: median {np.median(times):.2f} s")


def long_lines() -> None:
    for count in (10_000, 100_000):
        rng, x = np.random.default_rng(1), STEP * np.arange(count)
        places = x[125::250]
        dykes = (
            Sheet(place, rng.uniform(150, 400), 3e4, 20, rng.uniform(1, 4)) for place in places
        )
        values = sum(dyke.anomaly(x, MAGNETIC) for dyke in dykes) + rng.normal(0, 0.3, count)
        profile = make_profile(values, STEP, MAGNETIC)
        took = seconds(locate_sources, profile)
        tracemalloc.start()
        found = sum(source.trusted for source in locate_sources(profile))
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        print(
            f"{count:,} samples, {found} of {len(places)} dykes: {took:.2f} s, {peak / 1e6:.0f} MB"
        )


def bare_transform(lines: list[np.ndarray]) -> float:
    scales = np.geomspace(1, 256, 64)
    return sum(seconds(pywt.cwt, line[3], scales, "cmor1.5-1.0", method="fft") for line in lines)


def whole_survey(folder: Path) -> None:
    name, lines = survey()
    path, bare = write_lines(folder / "lines.gpkg", lines), bare_transform(lines)
    print(f"PyWavelets on {name}, {sum(line.shape[1] for line in lines):,} samples: {bare:.1f} s")
    for refine in (False, True):
        output = str(folder / f"sources_{refine}.gpkg")
        took = seconds(run, "locate_sources", LINES=path, REFINE=refine, OUTPUT=output, **MAIN)
        print(f"locate_sources, REFINE={refine}: {took:.1f} s, {took / bare:.1f} times as long")

    if SURVEYS.is_dir():
        raster = str(SURVEYS / "osborne/osborne_tfa_50m.tif")
        took = seconds(run, "map_sources", RASTER=raster, **MAIN)
        print(f"map_sources on its grid: {took:.1f} s, {took / bare:.1f} times as long")

    feedback, wait = QgsProcessingFeedback(), 3.0
    threading.Timer(wait, feedback.cancel).start()
    start = time.perf_counter()
    with suppress(QgsProcessingException):
        run("locate_sources", feedback, LINES=path, **MAIN)
    print(f"Cancelling takes {time.perf_counter() - start - wait:.2f} s")
