"""Grids of every kind come out with their values, place, CRS and unit."""

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
    QgsRasterLayer,
)
from scipy.io import netcdf_file

from helpers.fuzzing import capped, damaged
from helpers.geosoft_files import grid_bytes
from helpers.grid_files import CORNER, NODES, VALUES, er_mapper, gxf, icgem, node_table
from helpers.maps import cell_centres, cells
from helpers.support import UTM, Log, run, translate, write_grid
from plumbline.algorithms.errors import PlumblineError
from plumbline.processing_provider.inputs.raster import Raster


@pytest.fixture
def convert(tmp_path):
    def convert(source, log=None, name="survey.txt", **parameters):
        if isinstance(source, (str, bytes)):
            (tmp_path / name).write_bytes(source.encode() if isinstance(source, str) else source)
            source = tmp_path / name
        output = str(tmp_path / "out.tif")
        return run("import_grid", log, INPUT=str(source), OUTPUT=output, **parameters)["OUTPUT"]

    return convert


@pytest.fixture
def tiff(tmp_path):
    write_grid(tmp_path / "a.tif", np.nan_to_num(VALUES, nan=-9), CORNER, None, nodata=-9)
    return tmp_path / "a.tif"


def assert_is_the_grid(path, crs=UTM, factor=1, nodes=NODES, unit=""):
    np.testing.assert_allclose(cells(path), factor * VALUES, rtol=1e-6)
    np.testing.assert_allclose(cell_centres(path), nodes, rtol=0, atol=1e-3)
    assert QgsRasterLayer(path).crs().authid() == crs
    file = gdal.Open(path)
    assert file.GetRasterBand(1).GetUnitType() == unit


@pytest.mark.parametrize("driver", ["GSAG", "GSBG", "GS7BG", "netCDF", "AAIGrid", "ERS", "XYZ"])
def test_what_gdal_reads_takes_a_crs_and_a_unit(convert, tiff, driver):
    path = tiff.with_suffix({"ERS": ".ers", "netCDF": ".nc"}.get(driver, ".grd"))
    translate(tiff, path, driver)
    assert_is_the_grid(convert(path, CRS=UTM, UNITS="um/s2"), factor=0.1, unit="mGal")
    log = Log()
    assert_is_the_grid(convert(path, log), "")
    assert any("has none. Set CRS" in warning for warning in log.warnings)


@pytest.mark.parametrize("rows", [slice(None), slice(None, None, -1)], ids=["down", "up"])
def test_netcdf_whose_axes_are_only_named(convert, tmp_path, rows):
    with netcdf_file(tmp_path / "a.nc", "w") as file:
        for name, nodes in (("northing", NODES.imag[rows, 0]), ("easting", NODES.real[0])):
            file.createDimension(name, len(nodes))
            file.createVariable(name, "d", (name,))[:] = nodes
        grid = file.createVariable("bouguer", "d", ("northing", "easting"))
        grid[:], grid.units = VALUES[rows], "um s-2"
    assert_is_the_grid(convert(tmp_path / "a.nc", CRS=UTM), factor=0.1, unit="mGal")


@pytest.mark.parametrize("marked", [True, False])
@pytest.mark.parametrize("east", [1, -1])
@pytest.mark.parametrize("north", [1, -1])
def test_netcdf_with_x_first(convert, tmp_path, marked, east, north):
    names, nodes = "ij" if marked else "xy", NODES[::north, ::east]
    with netcdf_file(tmp_path / "a.nc", "w") as file:
        for name, axis, places in zip(names, "xy", (nodes.real[0], nodes.imag[:, 0])):
            file.createDimension(name, len(places))
            (variable := file.createVariable(name, "d", (name,)))[:] = places
            if marked:
                variable.standard_name = f"projection_{axis}_coordinate"
        file.createVariable("tmi", "d", tuple(names))[:] = VALUES[::north, ::east].T
    assert_is_the_grid(convert(tmp_path / "a.nc", CRS=UTM))


@pytest.mark.parametrize("by_cells", [0, 1])
def test_the_old_layout_of_gmt(convert, tmp_path, by_cells):
    margins = 25 * by_cells * np.array([-1, 1])
    with netcdf_file(tmp_path / "a.grd", "w") as file:
        file.createDimension("side", 2)
        file.createDimension("xysize", VALUES.size)
        for name, pair in (
            ("x_range", NODES.real[0, [0, -1]] + margins),
            ("y_range", NODES.imag[[-1, 0], 0] + margins),
            ("spacing", (50, 50)),
            ("dimension", VALUES.shape[::-1]),
        ):
            file.createVariable(name, "d", ("side",))[:] = pair
        z = file.createVariable("z", "f", ("xysize",))
        z[:], z.node_offset, z.scale_factor, z.add_offset = (VALUES.ravel() - 5) / 2, by_cells, 2, 5
    assert_is_the_grid(convert(tmp_path / "a.grd", CRS=UTM))


@pytest.mark.parametrize(
    "header",
    [
        *({"SENSE": sense} for sense in (1, -2, 3, -4)),
        {"TRANSFORM": "0.01 100"},
        {"UNIT_LENGTH": "km,1000"},
        {"UNIT_LENGTH": '"ft", 0.3048'},
        {"ROTATION": 30, "SENSE": -2},
    ],
    ids=str,
)
def test_gxf_is_read_as_its_header_says(convert, tmp_path, header):
    nodes = NODES[-1, 0] + (NODES - NODES[-1, 0]) * np.exp(
        1j * np.radians(header.get("ROTATION", 0))
    )
    assert_is_the_grid(convert(gxf(**header), name="a.gxf", CRS=UTM), nodes=nodes)
    layer = QgsRasterLayer(str(tmp_path / "a.gxf"))
    layer.setCrs(QgsCoordinateReferenceSystem(UTM))
    if header in ({"SENSE": 1}, {"TRANSFORM": "0.01 100"}):
        np.testing.assert_allclose(Raster(layer).read(0, 0, *VALUES.shape), VALUES, rtol=1e-6)
    else:
        with pytest.raises(PlumblineError, match=r"not where QGIS shows it.*import_grid"):
            Raster(layer)


def test_compressed_gxf_is_scaled_once(convert):
    head = "#POINTS\n5\n#ROWS\n2\n#XORIGIN\n500000\n#TRANSFORM\n0.5 10\n#GTYPE\n2\n#GRID\n"
    text = head + '""%*&%\n%&%\'%(%)%*\n'  # five times 90, and then 1 to 5
    expected = 10 + 0.5 * np.array([range(1, 6), [90] * 5])
    np.testing.assert_allclose(cells(convert(text, name="a.gxf", CRS=UTM)), expected)
    with pytest.raises(QgsProcessingException, match="cut off"):
        convert(text[:-3], name="a.gxf", CRS=UTM)


def test_gxf_that_is_cut_off_or_stored_by_columns_is_refused(convert):
    with pytest.raises(QgsProcessingException, match="cut off"):
        convert(gxf()[:-20], name="a.gxf", CRS=UTM)
    with pytest.raises(QgsProcessingException, match="#SENSE 2"):
        convert(gxf(SENSE=2), name="a.gxf", CRS=UTM)


def test_er_mapper_in_feet(convert, tmp_path):
    header = er_mapper(tmp_path, "NAD83", "NUTM11")
    metres = header.read_text()
    header.write_text(metres.replace("    Rotation", '    Units = "FEET"\n    Rotation'))
    assert_is_the_grid(convert(header, CRS=UTM), nodes=0.3048 * NODES)
    assert_is_the_grid(convert(header, CRS="EPSG:2229"), "EPSG:2229")
    band = '    BandId Begin\n      Units = "feet"\n    BandId End\n  RasterInfo End'
    header.write_text(metres.replace("  RasterInfo End", band))
    np.testing.assert_allclose(cell_centres(convert(header)), NODES)


@pytest.mark.parametrize("kept", [0.02, 0.6, 0.995])
@pytest.mark.parametrize(
    "driver", ["netCDF", "ERS", "ENVI", "EHdr", "AAIGrid", "GSAG", "GSBG", "GS7BG", "GTiff"]
)
def test_a_grid_that_is_cut_off_is_refused_at_once(convert, tmp_path, driver, kept):
    whole = write_grid(tmp_path / "whole.tif", np.tile(np.nan_to_num(VALUES), (200, 3)), CORNER)
    path = tmp_path / {"ERS": "a.ers", "netCDF": "a.nc", "EHdr": "a.bil"}.get(driver, "a.grd")
    translate(whole, path, driver)
    data = path.with_suffix("") if driver == "ERS" else path
    data.write_bytes(data.read_bytes()[: int(kept * data.stat().st_size)])
    with pytest.raises(QgsProcessingException, match="cut off"):
        convert(path, CRS=UTM)


def test_a_geosoft_grid(convert):
    data = grid_bytes(VALUES, cell=(50, 50), origin=(NODES[-1, 0].real, NODES[-1, 0].imag))
    assert_is_the_grid(convert(data, CRS=UTM, UNITS="µT"), factor=1000, unit="nT")


def test_a_stated_unit_is_converted_once_and_undeclared_blanks_stay_blank(convert, tmp_path):
    path = write_grid(tmp_path / "a.tif", np.nan_to_num(VALUES, nan=-99999), CORNER)
    file = gdal.Open(path, gdal.GA_Update)
    file.GetRasterBand(1).SetDescription("Bouguer (µGal)")
    del file
    output = convert(tmp_path / "a.tif")
    assert_is_the_grid(output, factor=1e-3, unit="mGal")
    read = Raster(QgsRasterLayer(output)).read(0, 0, *VALUES.shape)
    np.testing.assert_allclose(read, VALUES / 1000, rtol=1e-6)


@pytest.mark.parametrize(
    ("datum", "projection", "crs"),
    [("GDA94", "MGA55", 28355), ("AGD66", "TMAMG54", 20254), ("WGS84", "SUTM36", 32736)],
)
def test_er_mapper_names(convert, tmp_path, datum, projection, crs):
    header = er_mapper(tmp_path, datum, projection)
    for path in (header, header.with_suffix("")):
        assert_is_the_grid(convert(path), f"EPSG:{crs}")
    assert Raster(QgsRasterLayer(str(header))).crs.authid() == f"EPSG:{crs}"


def test_er_mapper_placed_in_raw_metres(convert, tmp_path):
    header = er_mapper(tmp_path, "RAW", "RAW", ("MetersX", "MetersY"))
    assert_is_the_grid(convert(header, CRS=UTM))
    with pytest.raises(QgsProcessingException, match="import_grid"):
        run("map_sources", RASTER=str(header))
    with pytest.raises(QgsProcessingException, match="rotated by 30"):
        convert(er_mapper(tmp_path, "GDA94", "MGA55", rotation="30:0:0"))


@pytest.mark.parametrize("order", ["rows", "columns", "shuffled"])
@pytest.mark.parametrize(
    ("header", "form"),
    [("", "{x} {y} {v}"), ("N;E;TMI\n", "{y};{x};{v}"), ("x,y,z\n", "{x},{y},{v}")],
)
def test_a_grid_saved_as_text(convert, order, header, form):
    assert_is_the_grid(convert(header + node_table(form, order), CRS=UTM))


@pytest.mark.parametrize("with_height", [False, True])
def test_icgem(convert, with_height):
    text, nodes = icgem(with_height)
    assert_is_the_grid(convert(text), "EPSG:4326", nodes=nodes, unit="mGal")
    with pytest.raises(QgsProcessingException, match="cut off"):
        convert(text[: text.rindex("\n", 0, -200) + 1])


def test_several_bands_and_variables(convert, tmp_path):
    path = write_grid(tmp_path / "a.tif", [2 * VALUES, VALUES], CORNER)
    np.testing.assert_allclose(cells(convert(tmp_path / "a.tif"), 2), VALUES, rtol=1e-6)
    assert_is_the_grid(convert(tmp_path / "a.tif", VALUE_FIELD="2"))
    gdal.Translate(str(tmp_path / "a.nc"), path, format="netCDF")
    with pytest.raises(QgsProcessingException, match=r"VALUE_FIELD.*1 Band1, 2 Band2"):
        convert(tmp_path / "a.nc")
    assert_is_the_grid(convert(tmp_path / "a.nc", VALUE_FIELD="band2"))


def test_refusals_name_their_cause(convert, tmp_path):
    scattered = np.random.default_rng(0).uniform(0, 9000, (99, 3))
    write_grid(tmp_path / "grey.tif", np.arange(256).reshape(16, 16), CORNER, kind=gdal.GDT_Byte)
    write_grid(tmp_path / "degrees.tif", VALUES, (14, 0.1, 0, 55, 0, -0.1), "EPSG:4326")
    cut = er_mapper(tmp_path, "GDA94", "MGA55")
    cut.with_suffix("").write_bytes(bytes(99))
    for source, message in [
        ("".join(f"{x} {y} {v}\n" for x, y, v in scattered), "no grid.*Grid stations"),
        (tmp_path / "grey.tif", "grey picture"),
        (tmp_path / "degrees.tif", "is in degrees"),
        (cut, "cut off"),
        ("DSAA\n9 9\n", "cut off"),
        (tmp_path / "missing.grd", "no file"),
    ]:
        with pytest.raises(QgsProcessingException, match=message):
            convert(source, CRS=UTM)
    assert not (tmp_path / "out.tif").exists()


def test_the_layer_is_named_after_the_file(tiff):
    import processing

    project, context = QgsProject(), QgsProcessingContext()
    context.setProject(project)
    parameters = {"INPUT": str(tiff.rename(tiff.with_name("Mt Isa.tif"))), "CRS": UTM}
    parameters["OUTPUT"] = QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", project)
    path = processing.run("plumbline:import_grid", parameters, context=context)["OUTPUT"]
    layer = QgsRasterLayer(path)
    context.layerToLoadOnCompletionDetails(path).setOutputLayerName(layer)
    assert layer.name() == "Mt Isa"


@pytest.mark.parametrize("driver", ["GSAG", "AAIGrid", "ERS"])
def test_damaged_grids_are_imported_or_refused(convert, tiff, driver):
    path = tiff.with_suffix(".ers" if driver == "ERS" else ".grd")
    gdal.Translate(str(path), str(tiff), format=driver)
    random, whole, refusals = np.random.default_rng(0), path.read_bytes(), []
    for _ in range(20):
        path.write_bytes(damaged(whole, random))
        try:
            with capped(20, 100):
                convert(path, CRS=UTM, UNITS="gu")
        except QgsProcessingException as error:
            refusals.append(str(error))
    assert 0 < len(refusals) < 20
    assert not [text for text in refusals if "Traceback" in text or "There were errors" in text]
