"""What the figure draws, for sources that are given and not found."""

import csv
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.text import Text
from osgeo import gdal
from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransformContext,
    QgsFillSymbol,
    QgsProperty,
    QgsRendererCategory,
    QgsSymbolLayer,
)

from helpers.support import UTM, layer_of, line, on_map
from plumbline.algorithms.field import GRAVITY
from plumbline.algorithms.models.forward import Sheet
from plumbline.algorithms.models.outline import outline_of
from plumbline.algorithms.source import Angles, Quality, Shape, Source
from plumbline.processing_provider.figures.drawing import LIGHT
from plumbline.processing_provider.figures.evidence_figure import draw_evidence
from plumbline.processing_provider.figures.export.bodies_csv import write_bodies_csv
from plumbline.processing_provider.figures.export.dxf import write_dxf
from plumbline.processing_provider.figures.export.figure_files import write_sections
from plumbline.processing_provider.figures.section_figure import Look, draw_section
from plumbline.processing_provider.figures.section_view import SCALOGRAMS
from plumbline.processing_provider.figures.view_builder import section_view
from plumbline.processing_provider.figures.wording import depth_text
from plumbline.processing_provider.framework.analysis import analyse
from plumbline.processing_provider.inputs.geology import Geology
from plumbline.processing_provider.inputs.lines import Frame, Line
from plumbline.processing_provider.inputs.sampling import Sampler
from plumbline.processing_provider.outputs.bodies import body_rows

X = np.arange(0, 8001, 25.0)
ANOMALY = Sheet(4000, 200, 500, 50, 500, dip=45).anomaly(X, GRAVITY)
DYKE = Source(4000, 200, "top", 10, shape=Shape.SHEET, thickness=300, angles=Angles(45, 90))


def analysed(sources, values=ANOMALY, places=X, z=None):
    frame = Frame(QgsCoordinateReferenceSystem(UTM), QgsCoordinateTransformContext())
    sampler = Sampler(frame, GRAVITY)
    sampled = sampler.sample(Line("A", line(on_map(places), z, values)))
    return analyse(sampled, lambda p: [s for s in sources if p.start < s.distance < p.end]), sampler


def view_of(sources, values=ANOMALY, places=X, z=None, geology=None):
    found, sampler = analysed(sources, values, places, z)
    return section_view({"locate_sources": found}, sampler, geology and Geology(geology))


def canvas(size=(8, 5)):
    return FigureCanvasAgg(Figure(size)).figure


def words(figure):
    figure.canvas.draw()
    return [text for text in figure.findobj(Text) if text.get_visible() and text.get_text()]


@pytest.mark.parametrize(("places", "run", "ends"), [(X, 300, "WE"), (X[::-1], -300, "EW")])
def test_a_body_dips_toward_the_same_compass_point_from_either_end(places, run, ends):
    figure = canvas()
    depths = draw_section(figure, view_of([DYKE], places=places, z=1000), Look()).depths
    body = next(drawn for drawn in depths.lines if drawn.get_linewidth() > 2)
    assert body.get_xydata() == pytest.approx(np.array([[4000, 800], [4000 + run, 500]]))
    assert depths.containers[0][2][0].get_segments()[0][:, 1] == pytest.approx([780, 820])
    assert "".join(text.get_text() for text in figure.texts[:2]) == ends
    assert depths.get_ylabel() == "Elevation (m)"
    assert "top 200 ± 10 m\ndip 45° E\nextent 300 m" in [text.get_text() for text in depths.texts]


@pytest.mark.parametrize(
    ("size", "scalogram"), list(zip([(2.6, 1.7), (4, 6), (12, 2.5)], SCALOGRAMS))
)
def test_the_axes_names_and_units_fit_a_small_dock(size, scalogram):
    figure = canvas(size)
    panels = draw_section(
        figure, view_of([DYKE], 1000 * ANOMALY - 50_000), Look(scalogram=scalogram)
    )
    figure.canvas.draw()
    for label in (*(axes.yaxis.label for axes in panels), panels.depths.xaxis.label):
        box = label.get_window_extent()
        assert label.get_text().endswith(("(m)", "(km)", "(mGal)"))
        assert figure.bbox.padded(1).contains(*box.min)
        assert figure.bbox.padded(1).contains(*box.max)


def test_a_bend_is_marked():
    places = np.where(X < 3000, X, 3000 + (X - 3000) * np.exp(0.5j))
    piece = view_of([], places=places).pieces[0]
    assert piece.profile.x[piece.bends] == pytest.approx([3000], abs=26)


def test_a_line_with_gaps_is_drawn_in_pieces():
    gaps = (np.abs(X - 6000) < 300) | (np.abs(X - 1000) < 60)
    view, figure = view_of([DYKE], np.where(gaps, np.nan, ANOMALY)), canvas()
    panels = draw_section(figure, view, Look(window=(5800, 6200)))
    spans = [image.get_extent()[:2] for image in panels.scalogram.images]
    assert np.ravel(spans) == pytest.approx([0, 5700, 6300, 8000], abs=1)
    assert "Bridged gap" in [text.get_text() for text in words(figure)]


@pytest.mark.parametrize(
    ("sources", "reason"),
    [([], "No source was found"), ([DYKE.doubted("", Quality.POOR)], "No source can be trusted")],
)
def test_an_empty_section_says_why(sources, reason):
    figure = canvas()
    draw_section(figure, view_of(sources, 0 * X), Look())
    assert any(text.get_text().startswith(reason) for text in words(figure))


def test_the_evidence_marks_the_reported_extent_or_says_that_there_is_none():
    figure = canvas((3, 5))
    panels = draw_evidence(figure, view_of([DYKE]).marks[0], LIGHT)
    assert list(panels[2].lines[-1].get_ydata()) == [300, 300]
    assert draw_evidence(figure, view_of([DYKE], 0 * X).marks[0], LIGHT) == []
    assert "No maxima line" in words(figure)[0].get_text()


def block(west, east):
    ring = on_map([west - 900j, east - 900j, east + 900j, west + 900j, west - 900j])
    return "Polygon ((" + ", ".join(f"{p.real} {p.imag}" for p in ring) + "))"


def test_geology_keeps_its_colours_labels_and_boundaries():
    names = ["granite", "dyke", "hidden", "granite"]
    shapes = [block(-500, 3000), block(3000, 3004), block(3004, 6000), block(6000, 7000)]
    layer = layer_of(shapes, names=names)
    legend = [
        ("granite", "#ff0080", "$Granite$"),
        ("dyke", "#008000", "Dyke"),
        ("hidden", "red", ""),
    ]
    categories = [
        QgsRendererCategory(name, QgsFillSymbol.createSimple({"color": colour}), label, bool(label))
        for name, colour, label in legend
    ]
    layer.setRenderer(QgsCategorizedSymbolRenderer("name", categories))
    view, figure = view_of([], geology=layer), canvas()
    assert [rock[2:] for rock in view.geology] == [legend[n][1:] for n in (0, 1, 0)]
    spans = np.ravel([rock[:2] for rock in view.geology])
    assert spans == pytest.approx([0, 3000, 3000, 3004, 6000, 7000], abs=0.1)
    draw_section(figure, view, Look())
    assert r"\$Granite\$" in [text.get_text() for text in words(figure)]


def test_geology_coloured_by_a_field_under_a_line_that_turns_back():
    layer = layer_of([block(1000, 2000)], names=["#123456"])
    fill = layer.renderer().symbol().symbolLayer(0)
    fill.setDataDefinedProperty(
        QgsSymbolLayer.Property.PropertyFillColor, QgsProperty.fromField("name")
    )
    view = view_of([], places=4000 - np.abs(X - 4000) + 0.001j * X, geology=layer)
    assert [rock.colour for rock in view.geology] == ["#123456"] * 2
    spans = np.ravel([rock[:2] for rock in view.geology])
    assert spans == pytest.approx([1000, 2000, 6000, 7000], abs=0.1)


@pytest.mark.parametrize(
    ("depth", "error", "text"),
    [
        (299.63, 3.06, "300 ± 3 m"),
        (299.63, 0.02, "300 ± 1 m"),
        (1234.5, 123.4, "1,230 ± 120 m"),
        (15610, 5200, "16 ± 5 km"),
        (4.26, 0.31, "4.3 ± 0.3 m"),
        (-12.0, None, "−12.0 m"),
    ],
)
def test_depths_show_no_false_precision(depth, error, text):
    assert depth_text({"depth": depth, "depth_sd": error}) == text


def test_labels_do_not_crowd_and_no_error_bar_stands_in_the_air():
    picks = [Source(x, 40, "top", 50, shape=Shape.SHEET) for x in np.arange(100, 8000, 100.0)]
    figure = canvas()
    depths = draw_section(figure, view_of(picks), Look()).depths
    figure.canvas.draw()
    boxes = [text.get_window_extent() for text in depths.texts if "±" in text.get_text()]
    assert 3 < len(boxes) < len(picks) / 2
    assert not any(box.count_overlaps(boxes[:number]) for number, box in enumerate(boxes) if number)
    assert depths.containers[0][2][0].get_segments()[0][:, 1] == pytest.approx([-140, 0])


def dyke(angles, lean=0.0, **more):
    source = Source(4000, 200, "top", 10, 0.2, 0.3, Shape.SHEET, angles=angles, body="dyke", **more)
    return replace(source, outline=outline_of(source, lean))


def drawn_as(sources, gid):
    depths = draw_section(canvas(), view_of(sources), Look()).depths
    return depths.findobj(lambda artist: artist.get_gid() == gid), depths


@pytest.mark.parametrize(
    ("angles", "reason"),
    [
        (Angles(note="no dip: neighbours"), "no dip: neighbours"),
        (Angles(90, 90, None, 40, 90, 8, "dip"), "no dip: assumed vertical"),
    ],
)
def test_a_dip_that_is_not_measured_is_not_drawn_and_the_label_says_why(angles, reason):
    (body,), depths = drawn_as([dyke(angles)], "body")
    assert np.ptp(body.get_xy()[:, 1]) <= 50
    assert not depths.findobj(lambda artist: artist.get_gid() in ("dip", "fan"))
    assert any(reason in text.get_text() for text in depths.texts)


def test_a_loose_dip_is_a_fan_of_two_deviations_and_a_firm_one_a_body():
    (fan,), _ = drawn_as([dyke(Angles(50, 270, 15), -0.84)], "fan")
    rays = (fan.get_xy()[1:-1] - fan.get_xy()[0]) @ [-1, -1j]
    assert np.angle(rays[[0, -1]], deg=True) == pytest.approx([20, 80], abs=0.1)
    assert drawn_as([dyke(Angles(50, 270, 2), -0.84)], "fan")[0] == []


def test_dense_and_light_bodies_differ_in_colour_and_carry_their_contrast():
    light = replace(dyke(Angles(), density=-347), distance=2000)
    bodies, depths = drawn_as([light, dyke(Angles(), polarity=1)], "body")
    assert [to_hex(body.get_edgecolor()) for body in bodies] == [LIGHT.weaker, LIGHT.stronger]
    assert any("−350 kg/m³" in text.get_text() for text in depths.texts)
    keys = {text.get_text() for text in depths.figure.legends[0].get_texts()}
    assert {"Denser", "Lighter", "Dyke"} <= keys


@pytest.mark.parametrize(("error", "floors"), [(300, [-1300, -700]), (20, [])])
def test_a_loose_floor_has_a_band(error, floors):
    basin = Source(4000, 20, shape=Shape.CONTACT, body="basin", bottom=1000, bottom_sd=error)
    basin = replace(basin, width=3000, scale=1000)
    bands, _ = drawn_as([replace(basin, outline=outline_of(basin))], "floor")
    assert [band.get_xy()[:, 1].min() for band in bands] == pytest.approx(floors)


def test_the_exports_flag_a_body_with_no_dip_and_bound_a_loose_one(tmp_path):
    view = view_of([replace(dyke(Angles()), distance=2000), dyke(Angles(45, 90, 15), 1.0)])
    write_bodies_csv(view, tmp_path / "a.csv")
    with (tmp_path / "a.csv").open() as file:
        rows = list(csv.DictReader(file))
    flags = {(row["top_only"], row["dip_deg"], row["dip_sd_deg"]) for row in rows}
    assert flags == {("1", "", ""), ("0", "45", "15")}
    assert max(float(row["depth_m"]) for row in rows if row["top_only"] == "1") <= 250

    write_dxf(view, tmp_path / "a.dxf")
    file = gdal.OpenEx(str(tmp_path / "a.dxf"))
    layers = {f["Layer"]: f.GetGeometryRef().GetPoints() for f in file.GetLayer()}
    assert min(y for _, y, *_ in layers["BODIES_TOP_ONLY"]) >= -250
    first, apex, last = (complex(x, -y) for x, y, *_ in layers["DIPS_1SD"])
    assert np.angle([first - apex, last - apex], deg=True) == pytest.approx([30, 60], abs=0.1)


@pytest.mark.parametrize("kind", ["svg", "html"])
def test_a_page_lists_index_dip_and_inclination_and_marks_what_is_assumed(tmp_path, kind):
    view = view_of([dyke(Angles(45, 90, 15, 60, 90, None, "incl"), 1.0)])
    record = SimpleNamespace(labelled=[], settings=[])
    (file,) = write_sections([view], Look(), tmp_path / f"a.{kind}", record)
    cells = {
        "svg": [">0.2 ± 0.3<", ">45 ± 15° E if induced<", ">assumed<"],
        "html": [">0.20<", ">45.0<", ">60.0 (assumed)<"],
    }
    assert [cell for cell in cells[kind] if cell not in file.read_text("utf-8")] == []


def test_a_body_with_no_dip_is_written_as_its_top_alone():
    found, sampler = analysed([dyke(Angles())])
    ((polygon, row),) = body_rows(found, "locate_sources", sampler)
    assert "only the body's top" in row["notes"]
    assert min(corner.z() for corner in polygon.vertices()) >= -250
