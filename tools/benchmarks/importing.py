"""The accuracy of gridded stations, and how each reader grows with its file."""

from __future__ import annotations

import tempfile
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path

import numpy as np
from qgis.core import QgsRasterLayer
from scipy.interpolate import RBFInterpolator

from helpers import line_files
from helpers.folders import SURVEYS
from helpers.maps import points
from helpers.measuring import measured
from helpers.support import UTM, on_map, rows, run
from helpers.thin_plate import left_out_misfits
from plumbline.algorithms.mapping.plane import as_pairs
from plumbline.processing_provider.inputs.raster import Raster

FOLDS = 5


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        for part in (many_stations, bushveld, growth):
            part(Path(name))


def many_stations(folder: Path) -> None:
    ground = np.random.default_rng(0).uniform(-150_000, 150_000, (100_000, 2)) @ [1, 1j]
    layer = points(on_map(ground), g=np.sin(ground.real / 3000) * np.cos(ground.imag / 5000))
    with measured("grid_stations, 100,000 stations"):
        run("grid_stations", POINTS=layer, VALUE_FIELD="g", OUTPUT=str(folder / "many.tif"))


def bushveld(folder: Path) -> None:
    if not (path := SURVEYS / "bushveld" / "bushveld_bouguer_stations.csv").exists():
        print(f"Bushveld: skipped, as the real surveys are not in {SURVEYS}")
        return
    table = np.genfromtxt(path, delimiter=",", names=True)
    xy, values = table["easting"] + 1j * table["northing"], table["bouguer_mgal"]

    def gridded(used: np.ndarray, name: str) -> dict:
        layer, output = points(xy[used], "EPSG:32735", g=values[used]), str(folder / name)
        return run(
            "grid_stations", POINTS=layer, VALUE_FIELD="g", OUTPUT=output, OUTPUT_POINTS="memory:"
        )

    own = [row["misfit"] for row in rows(gridded(np.isfinite(values), "all.tif")["OUTPUT_POINTS"])]
    compare("each left out in turn", np.array(own), left_out_misfits(xy, values))
    fold = np.random.default_rng(0).permutation(len(xy)) % FOLDS
    own, peer = np.zeros((2, len(xy)))
    for number in range(FOLDS):
        out = fold == number
        own[out] = Raster(QgsRasterLayer(gridded(~out, f"{number}.tif")["OUTPUT"])).sample(xy[out])
        peer[out] = RBFInterpolator(as_pairs(xy[~out]), values[~out])(as_pairs(xy[out]))
    on_grid = np.isfinite(own)
    what = f"a fifth left out and read from the raster ({1 - on_grid.mean():.1%} on blanks)"
    compare(what, (values - own)[on_grid], (values - peer)[on_grid])


def compare(what: str, own: np.ndarray, peer: np.ndarray) -> None:
    print(f"Bushveld, {what}, in mGal")
    for name, misses in (("grid_stations", np.abs(own)), ("thin-plate spline", np.abs(peer))):
        rms = np.sqrt(np.mean(misses**2))
        print(f"  {name}: RMS {rms:.2f}, mean {misses.mean():.2f}, median {np.median(misses):.2f}")


def growth(folder: Path) -> None:
    def nodes(count: int) -> str:
        return "".join(f"{50 * (n % 200)} {50 * (n // 200)} {n % 97}.5\n" for n in range(count))

    def aseg(count: int) -> str:
        rest = "4 Mar 1990100.0100.0100.0{:9.2f}{:10.2f}  80.0 1000.0 57000.0{:8.2f}\n"
        each = (rest.format(5e5 + 9 * (n % 500), 7e6 + n // 500 * 99, n % 97) for n in range(count))
        return "".join(f"{n // 500:6}{row}" for n, row in enumerate(each))

    def flight(count: int) -> str:
        along = (abs((n + 500) % 1000 - 500) * 9 for n in range(count))
        return "".join(f"{x} {n // 500 * 150} {n % 97}.5\n" for n, x in enumerate(along))

    (folder / "aseg.dfn").write_text(line_files.DEFINITION)
    jobs: dict[str, tuple[Callable[[int], str], str]] = {
        "aseg.dat": (aseg, "import_line_file"),
        "flight.xyz": (flight, "import_line_file"),
        "nodes.xyz": (nodes, "import_grid"),
    }
    for name, (text, algorithm) in jobs.items():
        output, costs = str(folder / ("a.tif" if "grid" in algorithm else "a.gpkg")), []
        for count in (50_000, 200_000):
            (folder / name).write_text(text(count))
            start = time.process_time()
            run(algorithm, INPUT=str(folder / name), CRS=UTM, OUTPUT=output)
            seconds = time.process_time() - start
            tracemalloc.start()
            run(algorithm, INPUT=str(folder / name), CRS=UTM, OUTPUT=output)
            costs.append((seconds, tracemalloc.get_traced_memory()[1]))
            tracemalloc.stop()
        longer, larger = np.divide(costs[1], costs[0])
        print(f"{name}, 4 times the rows: {longer:.1f} times the time, {larger:.1f} the memory")
