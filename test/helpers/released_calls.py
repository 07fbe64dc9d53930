"""Calls as users' scripts make them, each with its right result. Every one takes an empty folder.

tools/pin_release.py records which of them a release got right, and those must stay right. So they
use only the public interface, and are added to but never changed.
"""

from functools import partial

import numpy as np
import pytest
from osgeo import gdal

from helpers.geosoft_files import grid_bytes
from helpers.line_files import EAST, FIELD, NORTH, on_map
from helpers.maps import cells, points
from helpers.scenes import DEPTH, cylinder, survey
from helpers.support import UTM, rows, run, trusted

HILL = (400 + 50 * np.sin(np.arange(len(EAST)) / 9)).round(1)


def _assert_carries(lines, values, elevations=None):
    [row] = rows(lines)
    vertices = list(row["geometry"].vertices())
    np.testing.assert_allclose([v.x() for v in vertices], EAST)
    np.testing.assert_allclose([v.m() for v in vertices], values)
    if elevations is not None:
        np.testing.assert_allclose([v.z() for v in vertices], elevations)


def _table(columns, value, elevation, folder, above="", **parameters):
    (folder / "a.csv").write_text(above + on_map(**columns))
    parameters = {"INPUT": str(folder / "a.csv"), "CRS": UTM, **parameters}
    lines = run("import_line_file", **parameters)["OUTPUT"]
    _assert_carries(lines, columns[value], columns.get(elevation))


def _unnamed_degrees(folder):
    table = np.column_stack([15.5 + 0 * EAST, EAST / 1e5, 0 * EAST + 80, FIELD])
    np.savetxt(folder / "a.xyz", table, "%.5f")
    parameters = {"INPUT": str(folder / "a.xyz"), "CRS": "EPSG:4326", "VALUE_FIELD": "4"}
    [row] = rows(run("import_line_file", **parameters)["OUTPUT"])
    np.testing.assert_allclose([vertex.m() for vertex in row["geometry"].vertices()], FIELD)


def _whole_numbers(kind, ending, folder):
    """The cylinder with a peak of 200, and no scale or unit."""
    inputs = survey(folder, lambda ground: np.round(100 * cylinder(ground)), kind=kind)
    gdal.Translate(raster := str(folder / f"whole.{ending}"), inputs["RASTER"])
    found = trusted(run("locate_sources", **inputs | {"RASTER": raster})["OUTPUT"])
    middle = min(found, key=lambda source: abs(source["distance"] - 4000))
    assert middle["depth"] == pytest.approx(DEPTH, rel=0.1)


def _estimator(name, folder, **parameters):
    found = rows(run(name, **survey(folder), **parameters)["OUTPUT"])
    middle = min(found, key=lambda source: abs(source["distance"] - 4000))
    assert middle["depth"] == pytest.approx(DEPTH - parameters.get("HEIGHT", 0), rel=0.05)


def _points_to_profiles(folder):
    layer = points(EAST[::-1] + 1j * NORTH, tmi=FIELD[::-1], z_m=HILL[::-1], fid_no=EAST[::-1])
    fields = {"VALUE_FIELD": "tmi", "ORDER_FIELD": "fid_no", "ELEVATION_FIELD": "z_m"}
    _assert_carries(run("profiles_from_points", POINTS=layer, **fields)["OUTPUT"], FIELD, HILL)


def _grid(name, folder):
    values = np.arange(20.0).reshape(4, 5) / 4
    (folder / "a.grd").write_bytes(grid_bytes(values, cell=(50, 50), origin=(5e5, 7e6)))
    made = run(name, INPUT=str(folder / "a.grd"), CRS=UTM, OUTPUT=str(folder / "a.tif"))
    np.testing.assert_allclose(cells(made["OUTPUT"]), values)


def _python(folder):
    from plumbline.algorithms import GRAVITY, locate_sources, make_profile

    profile = make_profile(cylinder(np.arange(-4000.0, 4001, 25)), 25.0, GRAVITY)
    [source] = [source for source in locate_sources(profile, max_depth=2000) if source.trusted]
    assert (source.distance, source.depth) == pytest.approx((4000, DEPTH), rel=0.01)


_TABLES = [  # the columns after x and y, and those that are the value and the elevation
    ({"tmi": FIELD}, "tmi", None),
    ({"z": FIELD}, "z", None),
    ({"faa": FIELD}, "faa", None),
    ({"elev": HILL, "free_air": FIELD}, "free_air", "elev"),
    ({"gobs": 979e3 + FIELD}, "gobs", None),
    ({"gravity": 979e3 + FIELD, "temp": HILL}, "gravity", None),
    ({"bouguer_corr": FIELD}, "bouguer_corr", None),
    ({"magnetometer": FIELD}, "magnetometer", None),
    ({"elev_ft": HILL, "ht": HILL + 9, "mag": FIELD}, "mag", None),
    ({"vd1": FIELD}, "vd1", None),
    ({"mag": HILL, "bouguer": FIELD}, "bouguer", None),
    ({"grav": HILL, "tfa": FIELD}, "tfa", None),
    ({"field": HILL, "mag": FIELD}, "mag", None),
    ({"barom": HILL + 9, "gps_alt": HILL, "mag": FIELD}, "mag", "gps_alt"),
    ({"elev": HILL, "ahd": HILL + 9, "mag": FIELD}, "mag", "elev"),
    ({"ortho_ht": HILL, "msl_z": HILL + 9, "mag": FIELD}, "mag", None),
    ({"mag": FIELD, "valid": 0}, "mag", None),
]
CALLS = {
    **{f"table of x,y,{','.join(each[0])}": partial(_table, *each) for each in _TABLES},
    "table with columns by number": partial(
        _table, {"a": HILL, "b": FIELD}, "b", "a", VALUE_FIELD="4", ELEVATION_FIELD="3"
    ),
    "table that names a zone and no UTM": partial(
        _table, {"mag": FIELD}, "mag", None, above="# WGS84 zone 31N\n", CRS=None
    ),
    "table of degrees with no names": _unnamed_degrees,
    "8-bit GeoTIFF": partial(_whole_numbers, gdal.GDT_Byte, "tif"),
    "16-bit PNG": partial(_whole_numbers, gdal.GDT_UInt16, "png"),
    "sources below a sensor": partial(_estimator, "locate_sources", HEIGHT=50, FIELD_TYPE=0),
    "numbers as text": partial(_estimator, "locate_sources", MAX_DEPTH="900", REFINE="true"),
    "scaling law": partial(_estimator, "scaling_law"),
    "points in the order of a field": _points_to_profiles,
    "Geosoft grid": partial(_grid, "import_geosoft_grid"),
    "any grid": partial(_grid, "import_grid"),
    "sources from Python": _python,
}
