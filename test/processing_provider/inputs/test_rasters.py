"""Rasters as users have them."""

import gc
import sys

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingException,
    QgsRasterDataProvider,
    QgsRasterLayer,
    QgsRasterRange,
)

from helpers.scenes import ACROSS, assert_is_the_cylinder, cylinder, only_source, survey
from helpers.support import (
    ORIGIN,
    SCALE,
    UTM,
    Log,
    command,
    layer_of,
    line,
    on_map,
    rows,
    run,
    translate,
    write_grid,
)
from plumbline.processing_provider.inputs.raster import Raster


def laid_out(path, right, down, columns, height, function=cylinder, **options):
    """A raster about ORIGIN, whose cells step by `right` and `down` on the ground."""
    corner = -(columns * right + height * down) / 2
    ground = corner + (np.arange(columns) + 0.5) * right + (np.arange(height)[:, None] + 0.5) * down
    corner, right, down = ORIGIN + SCALE * corner, SCALE * right, SCALE * down
    geotransform = (corner.real, right.real, down.real, corner.imag, right.imag, down.imag)
    return write_grid(path, function(ground), geotransform, **options)


def scale(path, factor, offset):
    file = gdal.Open(path, gdal.GA_Update)
    file.GetRasterBand(1).SetScale(factor)
    file.GetRasterBand(1).SetOffset(offset)


def largest_error(raster):
    """Of the values along a slanting line, in mGal."""
    lines = layer_of([line(on_map([-2500 - 600j, 2500 + 600j]))])
    (row,) = rows(run("sample_profiles", RASTER=raster, LINES=lines)["OUTPUT"])
    x, m = np.transpose([(point.x(), point.m()) for point in row["geometry"].vertices()])
    return np.abs(m - cylinder((x - ORIGIN.real) / SCALE)).max()


TURN = np.exp(0.5j)
LAYOUTS = {
    "north-up": (25, -25j, 400, 200),
    "south-up": (25, 25j, 400, 200),
    "east to west": (-25, -25j, 400, 200),
    "rotated": (25 * TURN, -25j * TURN, 400, 400),
    "non-square": (20, -55j, 500, 100),
    "south-up and non-square": (20, 55j, 500, 100),
    "rotated and non-square": (20 * TURN, -35j * TURN, 500, 300),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_any_layout_of_cells(tmp_path, layout):
    raster = laid_out(tmp_path / "g.tif", *LAYOUTS[layout])
    assert largest_error(raster) < 1e-4
    assert_is_the_cylinder(only_source(RASTER=raster, LINES=layer_of([line(on_map(ACROSS))]))[0])


def test_the_empty_corner_of_a_rotated_raster_is_not_zero(tmp_path):
    raster = laid_out(tmp_path / "g.tif", *LAYOUTS["rotated"], lambda g: 50 + cylinder(g))
    lines = layer_of([line(on_map([-6500 + 3000j, 6500 + 3000j]))])
    (row,) = rows(run("sample_profiles", RASTER=raster, LINES=lines)["OUTPUT"])
    assert min(point.m() for point in row["geometry"].vertices()) > 49.99


@pytest.mark.parametrize("layout", ["north-up", "south-up", "rotated"])
@pytest.mark.parametrize("nodata", [-32768, None])
def test_scaled_integers(tmp_path, layout, nodata):
    def stored(ground):
        return np.where(
            abs(ground - 1500 - 360j) < 40, -32768, np.round((cylinder(ground) - 1) / 1e-4)
        )

    raster = laid_out(
        tmp_path / "g.tif", *LAYOUTS[layout], stored, kind=gdal.GDT_Int16, nodata=nodata
    )
    scale(raster, 1e-4, 1)
    assert largest_error(raster) < 3e-4


def test_the_chosen_band_is_read(tmp_path):
    parameters = survey(tmp_path, lambda g: [cylinder(g, depth) for depth in (150, 300, 450)])
    assert_is_the_cylinder(only_source(BAND=2, **parameters)[0])
    assert_is_the_cylinder(only_source(**parameters)[0], depth=150)
    with pytest.raises(QgsProcessingException, match=r"no band 4. Choose 1 to 3"):
        run("locate_sources", BAND=4, **parameters)


def holed(blank, middle, width):
    return lambda g: np.where(np.abs(g.real - middle) < width / 2, blank, cylinder(g))


@pytest.mark.parametrize(
    ("blank", "nodata"),
    [
        (np.nan, None),
        (np.inf, None),
        (-5, -5),
        (-99999, None),
        (-9999, -99999),
        (-1e32, None),
        (1.70141e38, None),
        (-9999.9, None),
        (-999.25, None),
        (32767, None),
    ],
)
def test_a_short_gap_is_bridged(tmp_path, blank, nodata):
    source, warnings = only_source(**survey(tmp_path, holed(blank, 2000, 100), nodata=nodata))
    assert_is_the_cylinder(source)
    assert "1 short gap is bridged" in warnings
    assert ("taken as no-data" in warnings) == (not np.isnan(blank) and blank != nodata)


def test_blanks_that_the_user_sets_on_the_layer(tmp_path):
    parameters = survey(tmp_path, holed(0, 2000, 100))
    layer = QgsRasterLayer(parameters["RASTER"])
    layer.dataProvider().setUserNoDataValue(1, [QgsRasterRange(0, 0)])
    source, warnings = only_source(**parameters | {"RASTER": layer})
    assert_is_the_cylinder(source)
    assert "bridged" in warnings


def test_an_undeclared_margin_of_zeros(tmp_path):
    parameters = survey(tmp_path, lambda g: np.where(g.real > 2500, 0, cylinder(g) - 80))
    source, warnings = only_source(**parameters)
    assert_is_the_cylinder(source)
    assert "Cells of 0 in" in warnings


@pytest.mark.parametrize("level", [0, -999, 9999])
def test_real_values_that_equal_a_usual_blank_are_kept(tmp_path, level):
    parameters = survey(tmp_path, lambda g: level + np.round(100 * cylinder(g) - 2).clip(0))
    log = Log()
    (row,) = rows(run("sample_profiles", log, **parameters)["OUTPUT"])
    assert row["length"] == pytest.approx(8000)
    assert not log.warnings


def test_a_long_gap_splits_the_line_and_distances_carry_on(tmp_path):
    source, warnings = only_source(**survey(tmp_path, holed(np.nan, -2500, 800)))
    assert_is_the_cylinder(source)
    assert "split at long gaps into 2 pieces" in warnings


def test_a_source_under_a_gap_is_not_good(tmp_path):
    found = rows(run("locate_sources", **survey(tmp_path, holed(np.nan, 0, 130)))["OUTPUT"])
    assert found
    assert all(row["quality"] != "good" and "under a gap" in row["notes"] for row in found)


def test_a_line_may_leave_the_raster(tmp_path):
    lines = layer_of([line(on_map([-9000, 7000]))])
    source, warnings = only_source(**survey(tmp_path) | {"LINES": lines})
    assert_is_the_cylinder(source, 9000)
    assert "m of it has no usable data" in warnings


def test_a_raster_far_larger_than_memory(tmp_path):
    parameters, vast = survey(tmp_path), str(tmp_path / "vast.vrt")
    margin = 500_000  # cells on every side: four terabytes in all
    window = [-margin, -margin, 2 * margin, 2 * margin]
    gdal.Translate(vast, parameters["RASTER"], srcWin=window, noData=-99999)
    assert_is_the_cylinder(only_source(**parameters | {"RASTER": vast})[0])


def as_gxf(source, path):
    file = gdal.Open(source)
    x, cell, _, y, _, _ = file.GetGeoTransform()
    values = np.frombuffer(file.ReadRaster(buf_type=gdal.GDT_Float64)).reshape(file.RasterYSize, -1)
    header = {
        "POINTS": file.RasterXSize,
        "ROWS": file.RasterYSize,
        "PTSEPARATION": cell,
        "RWSEPARATION": cell,
        "XORIGIN": x + cell / 2,
        "YORIGIN": y - cell * (file.RasterYSize - 0.5),
    }
    text = [f"#{name}\n{value}" for name, value in header.items()] + ["#GRID"]
    for row in values[::-1]:
        text += [" ".join(f"{v:.7f}" for v in row[i : i + 6]) for i in range(0, len(row), 6)]
    path.write_text("\n".join(text) + "\n")


@pytest.mark.parametrize(
    ("driver", "suffix"),
    [
        ("ERS", "ers"),
        ("GSAG", "grd"),
        ("GSBG", "grd"),
        ("GS7BG", "grd"),
        ("GXF", "gxf"),
        ("netCDF", "nc"),
        ("GPKG", "gpkg"),
    ],
)
def test_formats_with_no_crs_work_once_the_layer_has_one(tmp_path, driver, suffix):
    parameters, path = survey(tmp_path, crs=None, half_height=1000), tmp_path / f"grid.{suffix}"
    if driver == "GXF":
        as_gxf(parameters["RASTER"], path)
    else:
        translate(parameters["RASTER"], path, driver)
    with pytest.raises(QgsProcessingException, match=r"no coordinate reference system.*Set"):
        run("locate_sources", **parameters | {"RASTER": str(path)})

    layer = QgsRasterLayer(str(path), "grid")
    layer.setCrs(QgsCoordinateReferenceSystem(UTM))
    assert_is_the_cylinder(only_source(**parameters | {"RASTER": layer})[0])


def test_a_crs_that_the_file_does_not_name_is_reported(tmp_path):
    """QGIS can be set to give such a layer the project's CRS."""
    parameters, log = survey(tmp_path, crs=None), Log()
    layer = QgsRasterLayer(parameters["RASTER"], "grid")
    layer.setCrs(QgsCoordinateReferenceSystem(UTM))
    run("sample_profiles", log, **parameters | {"RASTER": layer})
    (warning,) = log.warnings
    assert "“grid” names no CRS" in warning
    assert UTM in warning


def test_a_failed_run_lets_go_of_its_raster(tmp_path):
    def open_rasters():
        gc.collect()
        return sum(type(thing) is Raster for thing in gc.get_objects())

    before = open_rasters()
    with pytest.raises(QgsProcessingException, match="no field"):
        run("locate_sources", **survey(tmp_path) | {"ID_FIELD": "missing"})
    assert open_rasters() <= before


def cut_off(ground):
    return np.where(ground.real > 2000, 0, 5 + cylinder(ground) + 1e-3 * ground.real)


@pytest.mark.parametrize("marked_by", ["alpha", "mask", "mask beside no-data"])
def test_masks_and_alpha_bands_are_blanks(tmp_path, marked_by):
    def bands(ground):
        values = np.where(abs(ground + 3000) < 30, -7, cut_off(ground))
        values = values if "no-data" in marked_by else cut_off(ground)
        return [values, 255 * (values != 0)][: 1 + (marked_by == "alpha")]

    parameters = survey(tmp_path, bands, nodata=-7 if "no-data" in marked_by else None)
    file = gdal.Open(parameters["RASTER"], gdal.GA_Update)
    if marked_by == "alpha":
        file.GetRasterBand(2).SetColorInterpretation(gdal.GCI_AlphaBand)
    else:
        valid = 255 * (np.frombuffer(file.ReadRaster(), "f4") != 0).astype("u1")
        file.CreateMaskBand(gdal.GMF_PER_DATASET)
        size = file.RasterXSize, file.RasterYSize
        file.GetRasterBand(1).GetMaskBand().WriteRaster(0, 0, *size, valid.tobytes())
    del file
    source, warnings = only_source(**parameters)
    assert_is_the_cylinder(source)
    assert "has no usable data" in warnings


def test_the_layers_display_resampling_is_ignored(tmp_path):
    layer = QgsRasterLayer(laid_out(tmp_path / "g.tif", *LAYOUTS["north-up"]))
    provider = layer.dataProvider()
    provider.enableProviderResampling(True)
    provider.setZoomedInResamplingMethod(provider.ResamplingMethod.Gauss)
    provider.setZoomedOutResamplingMethod(provider.ResamplingMethod.Gauss)
    assert largest_error(layer) < 1e-4


def described(path, unit="", name="", **items):
    file = gdal.Open(path, gdal.GA_Update)
    file.GetRasterBand(1).SetUnitType(unit)
    file.GetRasterBand(1).SetDescription(name)
    file.SetMetadata(items)
    return path


@pytest.mark.parametrize(
    ("stated", "per_mgal"),
    [
        ({"unit": "um/s^2"}, 10),
        ({"name": "Bouguer (µGal)"}, 1000),
        ({"UNITS": "m s-2"}, 1e-5),
        ({"name": "bouguer_2_km"}, 1),
    ],
)
def test_a_stated_unit_is_honoured(tmp_path, stated, per_mgal):
    raster = laid_out(tmp_path / "g.tif", *LAYOUTS["north-up"], lambda g: per_mgal * cylinder(g))
    assert largest_error(described(raster, **stated)) < 1e-4


def test_a_dem_in_feet_and_one_that_is_none(tmp_path):
    dem = laid_out(tmp_path / "dem.tif", *LAYOUTS["north-up"], lambda g: 1000 + 0 * g.real)
    source, _ = only_source(DEM=described(dem, "ft"), **survey(tmp_path))
    assert source["elevation"] == pytest.approx(304.8 - 300, abs=3)
    with pytest.raises(QgsProcessingException, match="in nT, so it is no DEM"):
        run("locate_sources", DEM=described(dem, "nT"), **survey(tmp_path))


@pytest.mark.parametrize(
    ("kind", "white"),
    [(gdal.GDT_Byte, 255), (gdal.GDT_UInt16, 65535), (gdal.GDT_Float32, 255)],
)
def test_a_grey_picture_is_refused_in_any_format(tmp_path, kind, white):
    def grey(ground):
        return np.round(white * (ground.real + 5000) / 10_000)

    with pytest.raises(QgsProcessingException, match="grey picture"):
        run("locate_sources", **survey(tmp_path, grey, kind=kind))


def test_bytes_that_may_be_measurements_are_read_with_a_warning(tmp_path):
    inputs, log = survey(tmp_path, lambda g: 100 * cylinder(g), kind=gdal.GDT_Byte), Log()
    assert rows(run("locate_sources", log, **inputs)["OUTPUT"])
    assert sum("taken as measured values" in warning for warning in log.warnings) == 1


def test_bytes_with_a_scale_and_a_low_dem_are_no_pictures(tmp_path):
    layout = LAYOUTS["north-up"]
    raster = laid_out(tmp_path / "g.tif", *layout, lambda g: 100 * cylinder(g), kind=gdal.GDT_Byte)
    scale(raster, 0.01, 0)
    assert largest_error(raster) < 0.01
    dem = laid_out(tmp_path / "dem.tif", *layout, lambda g: 40 + 0 * g.real, kind=gdal.GDT_Byte)
    assert only_source(DEM=dem, **survey(tmp_path))[0]["elevation"] == pytest.approx(-260, abs=3)


def test_a_layer_with_no_file(tmp_path):
    raster = laid_out(tmp_path / "g.tif", *LAYOUTS["north-up"])
    formula = QgsRasterDataProvider.VirtualRasterParameters()
    source, layer = QgsRasterDataProvider.VirtualRasterInputLayers(), QgsRasterLayer(raster)
    source.name, source.uri, source.provider = "g", raster, "gdal"
    formula.crs, formula.extent, formula.formula = layer.crs(), layer.extent(), '"g@1" + 0'
    formula.width, formula.height, formula.rInputLayers = layer.width(), layer.height(), [source]
    uri = QgsRasterDataProvider.encodeVirtualRasterProviderUri(formula)
    assert largest_error(QgsRasterLayer(uri, "computed", "virtualraster")) < 1e-4


def test_an_unknown_unit_is_reported(tmp_path):
    parameters = survey(tmp_path)
    described(parameters["RASTER"], "counts")
    assert "The unit “counts” of “anomaly” is unknown" in only_source(**parameters)[1]


def test_a_raster_closes_its_file_and_may_outlive_qgis(tmp_path):
    path = survey(tmp_path)["RASTER"]
    script = f"""
import os, sys
sys.path.append(os.environ["QGIS_PLUGINPATH"])
from qgis.core import QgsApplication, QgsRasterLayer
application = QgsApplication([], False)
application.initQgis()
from plumbline.processing_provider.inputs.raster import Raster
layer = QgsRasterLayer({path!r})
opened = len(os.listdir("/dev/fd"))
for _ in range(20):
    Raster(layer).read(0, 0, 9, 9)
assert len(os.listdir("/dev/fd")) < opened + 10
freed_after, never_freed = Raster(layer), Raster(layer)
del layer
application.exitQgis()
del freed_after
"""
    status, printed = command(sys.executable, "-c", script)
    assert status == 0, printed
