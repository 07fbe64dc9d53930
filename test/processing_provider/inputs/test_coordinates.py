import math

import numpy as np
import pytest
from pyproj import Geod
from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransformContext

from plumbline.processing_provider.inputs.coordinates import nearest_on_line
from plumbline.processing_provider.inputs.lines import Frame

CORNER, DISTANCES = np.array([0, 4, 4, 4 + 3j]), np.array([0.0, 400, 400, 700])


@pytest.mark.parametrize("unit", [1000, 1e-5], ids=["metres", "degrees"])
@pytest.mark.parametrize(
    ("point", "distance", "miss"),
    [(1 + 0.5j, 100, 0.5), (6 + 2j, 600, 2), (4 + 1j, 500, 0), (-3 - 4j, 0, 5), (4 + 5j, 700, 2)],
)
def test_the_nearest_point_of_a_line(unit, point, distance, miss):
    found = nearest_on_line(unit * point, unit * CORNER, DISTANCES)
    assert (found[0], found[1] / unit) == pytest.approx((distance, miss), abs=1e-9)


def test_vertices_that_a_crs_cannot_hold_are_passed_over():
    lost = complex(np.nan, np.nan)
    xy = np.array([lost, 0, 4, lost])
    assert nearest_on_line(1 + 1j, xy, np.arange(4.0)) == pytest.approx((1.25, 1))
    assert nearest_on_line(9 + 0j, xy, np.arange(4.0)) == pytest.approx((2, 5))
    assert nearest_on_line(0j, np.full(4, lost), np.arange(4.0))[1] == math.inf


@pytest.mark.parametrize("origin", [20 - 25j, 179.999 + 60j, 40 + 89.99j])
@pytest.mark.parametrize("reach", [500, 5000, 500_000])
def test_many_offsets_land_where_their_geodesics_end(origin, reach):
    east, north = np.random.default_rng(1).uniform(-reach, reach, (2, 20, 20))
    frame = Frame(QgsCoordinateReferenceSystem("EPSG:4326"), QgsCoordinateTransformContext())
    found, starts = frame.moved(origin, east + 1j * north), np.full(east.shape, origin)
    geod, azimuths = Geod(ellps="WGS84"), np.degrees(np.arctan2(east, north))
    ends = geod.fwd(starts.real, starts.imag, azimuths, np.hypot(east, north))[:2]
    assert geod.inv(*ends, found.real, found.imag)[2].max() < 1e-6 * reach
