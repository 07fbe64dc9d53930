"""From data to a clicked section with no more of QGIS than its Qt; see tools/test-libraries."""

import io
import sys
from dataclasses import asdict, replace

import numpy as np
import pytest
from matplotlib.figure import Figure
from qgis.PyQt.QtCore import QEvent, QPoint, QPointF, Qt
from qgis.PyQt.QtGui import QMouseEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication

from plumbline.algorithms import Body, model_section
from plumbline.algorithms.field import GRAVITY
from plumbline.algorithms.locate import locate_sources
from plumbline.algorithms.models.forward import Cylinder
from plumbline.algorithms.profile import make_profile
from plumbline.algorithms.wavelets.evidence import scalogram_of
from plumbline.processing_provider.figures import section_view as views
from plumbline.processing_provider.figures.export import page_foot
from plumbline.processing_provider.figures.model.view import Hole, ModelView, Picture, Projected
from plumbline.processing_provider.figures.section_figure import Look, draw_section
from plumbline.ui.model.plot import ModelPlot
from plumbline.ui.plots import EvidencePlot, SectionPlot

X = np.arange(0, 8001, 25.0)


@pytest.fixture(scope="module")
def application():
    return QApplication.instance() or QApplication([])


@pytest.fixture(scope="module")
def view():
    noise = np.random.default_rng(1).normal(0, 0.002, X.shape)
    profile = make_profile(noise + Cylinder(3000, 250, 100, 800).anomaly(X, GRAVITY), 25, GRAVITY)
    piece = views.Piece(profile, scalogram_of(profile), X + 0j)
    marks = [
        views.Mark(source, piece, {**vars(source), **asdict(source.angles)})
        for source in locate_sources(profile)
    ]
    level, corners = np.full(X.shape, -500.0), 900 * np.add.outer(1j * np.arange(-4, 6), range(10))
    return views.SectionView(
        *("A", "Bouguer", "Locate sources", 90.0, [piece], marks),
        geology=[views.Outcrop(0, 3000, "#ff0080", "Granite")],
        basements=[views.Basement("Mapped basement", X, level, level + 50, level - 50)],
        wells=[views.Borehole("W1", 6000, 100, 0, 480)],
        location=views.Location("EPSG:32631", False, np.array([3, 3.1]) + 45j, corners, np.eye(9)),
    ).accepting()


def test_a_click_on_the_plot_finds_the_source_and_its_evidence(application, view, monkeypatch):
    raised, clicked = [], []
    monkeypatch.setattr(sys, "excepthook", lambda _, error, __: raised.append(error))
    plot, evidence = SectionPlot(), EvidencePlot()
    plot.clicked.connect(clicked.append)
    plot.show_view(view)
    for widget in (plot, evidence):
        widget.resize(700, 500)
        widget.show()
    application.processEvents()
    plot.redraw()
    x, y = plot.panels.depths.transData.transform((3000, -250)) / plot.ratio
    pixel = QPoint(round(x), plot.height() - round(y))
    QTest.mouseClick(plot, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier, pixel)
    assert clicked[0].source.depth == pytest.approx(250, rel=0.02)
    plot.show_cursor(3000)
    assert plot.cursor_line.x() == pytest.approx(pixel.x(), abs=1)
    evidence.show_mark(clicked[0])
    evidence.redraw()
    assert len(evidence.figure.axes) == 3
    picture = plot.grab().toImage()
    assert picture.pixelColor(pixel + QPoint(2, 0)).lightness() < 160  # the symbol, on pale rock
    plot.close()
    evidence.close()
    assert not raised


@pytest.mark.parametrize(("kind", "scalogram"), list(zip(["png", "pdf", "svg"], views.SCALOGRAMS)))
def test_a_page_is_drawn_whole(view, kind, scalogram):
    figure, stream, look = Figure((10, 7)), io.BytesIO(), Look(scalogram=scalogram)
    depths = draw_section(figure, view, look, page_foot.HEIGHT).depths
    page_foot.draw_foot(figure, view, ["Height=80.0"], look.theme)
    figure.savefig(stream, format=kind)
    assert kind.encode() in stream.getvalue()[:300].lower()
    assert {"body", "basement", "well"} <= {drawn.get_gid() for drawn in depths.get_children()}
    assert "Height: 80" in [text.get_text() for text in figure.texts]


@pytest.mark.parametrize("size", [(5.2, 2.7), (3.2, 2.7), (8, 2.5)])
@pytest.mark.parametrize("with_scalogram", [False, True])
def test_a_low_section_has_a_key_two_ticks_on_each_axis_and_one_unit(view, size, with_scalogram):
    figure = Figure(size)
    look = Look(with_scalogram=with_scalogram)
    panels = [axes for axes in draw_section(figure, replace(view, geology=[]), look) if axes]
    figure.savefig(io.BytesIO(), format="png")
    assert figure.legends
    for axis in (panels[-1].xaxis, *(axes.yaxis for axes in panels)):
        low, high = sorted(axis.get_view_interval())
        assert sum(low <= tick <= high for tick in axis.get_majorticklocs()) >= 2
        assert "km" not in axis.label.get_text()


def test_a_corner_of_a_model_is_dragged(application, view, monkeypatch):
    raised, dragged = [], []
    monkeypatch.setattr(sys, "excepthook", lambda _, error, __: raised.append(error))
    body = Body("a", (3700 - 150j, 4300 - 150j, 4000 - 500j), 300)
    fitted = model_section(view.pieces[0].profile, [body])
    holes, other = [Hole("h", np.array([900, 1200 - 400j]), 0, "red")], Projected("b", body.points)
    picture = Picture(np.zeros((2, 2, 4), np.uint8), 0j, 800 - 300j)
    plot = ModelPlot()
    plot.dragged.connect(lambda bodies, _: dragged.append(bodies[0].corners[2]))
    plot.resize(900, 500)
    plot.show()
    plot.show_model(ModelView(view, fitted, holes, picture, [other]))
    application.processEvents()
    plot.redraw()
    corner = fitted.bodies[0].corners[2]
    pixels = plot.panels.depths.transData.transform(
        [(corner.real + on, corner.imag) for on in (0, 900)]
    )
    start, end = (QPointF(x, plot.figure.bbox.height - y) / plot.ratio for x, y in pixels)
    left, plain = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    QTest.mousePress(plot, left, plain, start.toPoint())
    moved = QMouseEvent(QEvent.Type.MouseMove, end, end, Qt.MouseButton.NoButton, left, plain)
    application.sendEvent(plot, moved)
    plot.show_frame()
    QTest.mouseRelease(plot, left, plain, end.toPoint())
    plot.close()
    assert not raised
    assert dragged == [pytest.approx(corner + 900, abs=25)]
