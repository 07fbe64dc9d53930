"""Section models: speed beside GMT's talwani2d and beside a redraw, and the errors' coverage."""

from __future__ import annotations

import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from qgis.PyQt.QtTest import QTest

from helpers.gestures import LEFT, PLAIN, move, plot_pixel
from helpers.sections import FIELD, INTENSITY, KINDS, coverage, profile_of, star, talwani2d
from plumbline.algorithms import GRAVITY, Body, model_section
from plumbline.algorithms.readers.formats.talwani import talwani_text
from plumbline.algorithms.wavelets.evidence import scalogram_of
from plumbline.processing_provider.figures.model.view import ModelView
from plumbline.processing_provider.figures.section_view import Piece, SectionView
from plumbline.ui.model.plot import ModelPlot

X = np.arange(500) * 40.0
RANDOM = np.random.default_rng(0)
BODIES = [Body(f"{n}", star(RANDOM, 500 + 1000 * n - 700j, 450, 8), 200, 0.02) for n in range(20)]
SEEDS = range(1000, 1025)


def seconds(work: Callable[[], object], repeats: int = 15) -> float:
    """The least of several, which other work on the machine disturbs least."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def beside_talwani2d(folder: Path) -> None:
    profile, model = profile_of(0 * X, GRAVITY, X), folder / "model.txt"
    model.write_text(talwani_text(BODIES))
    np.savetxt(folder / "line.txt", X)
    np.savetxt(folder / "long.txt", np.linspace(X[0], X[-1], 101 * len(X)))
    ours = seconds(lambda: model_section(profile, BODIES, fit=False))
    theirs = seconds(lambda: talwani2d(model, folder / "line.txt"))
    running = (seconds(lambda: talwani2d(model, folder / "long.txt"), 3) - theirs) / 100
    print(f"20 bodies of 8 corners at 500 stations, with their checks: {1000 * ours:.0f} ms")
    print(f"  over a run of talwani2d: {ours / theirs:.2f} (target: under 1)")
    print(f"  over its time for 500 more stations, once it runs: {ours / running:.1f}")


def beside_a_redraw() -> None:
    magnetic, gravity = (profile_of(np.sin(X / 900), field, X) for field in (FIELD, GRAVITY))
    model = model_section(magnetic, BODIES, gravity=gravity, fit=False, intensity=INTENSITY)
    section = SectionView("1", "", "", 70, [Piece(magnetic, scalogram_of(magnetic), X + 0j)], [])
    plot = ModelPlot()
    plot.resize(900, 400)
    plot.show()
    plot.show_model(ModelView(section, model))
    plot.redraw()
    redraw = seconds(lambda: (plot.draw(), plot.repaint()))
    QTest.mousePress(plot, LEFT, PLAIN, plot_pixel(plot, 9500, -700))
    places = iter(range(9700, 20_000, 40))

    def frame() -> None:
        move(plot, plot_pixel(plot, next(places), -700), LEFT)
        plot.show_frame()

    frame()
    dragged = seconds(frame)
    print(
        f"A frame of a drag, with gravity and magnetics: {1000 * dragged:.0f} ms, which is "
        f"{dragged / redraw:.2f} of a redraw of the panels (target: 2 or less)"
    )


def errors() -> None:
    print("\nShare of fits that state an error / share of those within two errors of the truth")
    for automatic in (False, True):
        for geology in (0, 0.02):
            found = coverage(KINDS, SEEDS, geology, automatic)
            cells = ", ".join(f"{name} {a:.0%} / {b:.0%}" for name, (a, b) in found.items())
            print(f"{'Drafted' if automatic else 'Sketched'}, {geology:.0%} correlated: {cells}")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        beside_talwani2d(Path(folder))
    beside_a_redraw()
    errors()
