"""The cells of a ground grid, and their places in the data's CRS."""

import numpy as np
import pytest
from qgis.core import QgsCoordinateTransformContext, QgsRasterLayer

from helpers.support import UTM, write_grid
from plumbline.processing_provider.inputs.ground_grid import of_raster, on_flat_map
from plumbline.processing_provider.inputs.lines import Frame
from plumbline.processing_provider.inputs.raster import Raster


@pytest.mark.parametrize(
    ("crs", "geotransform"),
    [
        (UTM, (500_000, 50, 0, 5_000_000, 0, -50)),
        (UTM, (500_000, 40, 30, 5_000_000, 30, -40)),
        (UTM, (500_000, 50, 0, 5_000_000, 0, -80)),
        ("EPSG:4326", (179.8, 0.01, 0, 55, 0, -0.01)),
    ],
)
def test_places_are_the_inverse_of_cells(tmp_path, crs, geotransform):
    path = write_grid(tmp_path / "grid.tif", np.full((30, 40), 0.5), geotransform, crs)
    raster = Raster(QgsRasterLayer(path))
    grid = of_raster(raster, Frame(raster.crs, QgsCoordinateTransformContext()), None)
    cells = np.array([0, 3.5 + 20j, 30 + 7.25j])
    for each in (grid, on_flat_map(grid.flat_map, -500 + 700j, 50.0, (30, 40), grid.read)):
        assert each.cells(each.places(cells)) == pytest.approx(cells, abs=1e-5)
