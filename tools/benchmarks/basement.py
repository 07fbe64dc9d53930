"""`depth_to_basement` beside the classical methods and real truths; its speed and memory."""

from __future__ import annotations

import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from osgeo import gdal, osr
from scipy import fft, ndimage
from scipy.interpolate import CubicSpline, RBFInterpolator

from helpers.cover import MAGNETIC
from helpers.folders import SURVEYS
from helpers.maps import cell_centres, cells, points
from helpers.measuring import measured
from helpers.support import ORIGIN, UTM, layer_of, line, rows, run, write_grid
from plumbline.algorithms import GRAVITY, Well, depth_to_basement
from simulation import classical
from simulation.basins import Basin, make_basin, make_blanket, make_valley
from simulation.fields import K, random_map, standardised
from simulation.rocks import KINDS
from simulation.survey import Flown
from simulation.terrane import make_terrane

SEED, TERRANES = 11, 6  # of each kind; the fit used another seed
INNER = np.s_[16:-16, 16:-16]
CLASSICAL = {
    "Tilt-depth": classical.tilt_depth,
    "Local wavenumber": classical.local_wavenumber,
    **{f"Euler, index {index}": partial(classical.euler, index=index) for index in (0, 0.5, 1)},
}


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        simulated()
        magnetic_limits()
        basins()
        blankets()
        if SURVEYS.is_dir():
            real(Path(name))
            bern()
        speed(Path(name))
        memory(Path(name))


def report(title: str, samples: list[np.ndarray]) -> None:
    """From rows of the depth, its deviation and the truth. Blanks are counted apart."""
    depth, sd, truth = np.hstack([np.reshape(sample, (3, -1)) for sample in samples])
    known = np.isfinite(depth)
    median, ninth = np.quantile(np.abs(depth / truth - 1)[known], [0.5, 0.9])
    within = np.mean((np.abs(depth - truth) < 2 * sd)[known])
    bars = f", {within:.0%} within 2 SD, {1 - known.mean():.0%} blank" if sd.any() else ""
    print(f"{title}: median {median:.1%}, nine in ten {ninth:.0%}{bars}")


def ours(values: np.ndarray, truth: np.ndarray, **options: object) -> np.ndarray:
    found = depth_to_basement(values, 1, MAGNETIC, **options)
    return np.array([found.depth, found.depth_sd, truth])


def simulated() -> None:
    """Lines four cells apart with a little noise; and surveys with every flaw of the simulator."""
    results: dict[str, list[np.ndarray]] = {}
    for number, kind in enumerate(list(KINDS) * TERRANES):
        rng = np.random.default_rng([SEED, number])
        terrane = make_terrane(rng, kind, at_pole=True)  # tilt-depth needs that; ours does not
        truth = terrane.basement[:505:2, ::2] / 2
        lines = terrane.field[::8] + rng.normal(0, 0.003, (64, 512))
        grid = CubicSpline(4 * np.arange(64), lines[:, ::2])(np.arange(len(truth)))
        wells = [Well(*cell, truth[tuple(cell)]) for cell in rng.integers(16, 236, (12, 2))]
        flawed = Flown(rng, make_terrane(rng)).grid()
        found = {
            "Grid": ours(grid, truth)[(..., *INNER)],
            "Grid and twelve wells": ours(grid, truth, wells=wells)[(..., *INNER)],
            "One line": np.hstack([ours(lines[n], terrane.basement[8 * n]) for n in (8, 32, 56)]),
            "Grid of any quality, size and latitude": ours(flawed.values, flawed.basement)[
                :, np.isfinite(flawed.values)
            ],
        }
        found[f"Grid, {kind}"] = found["Grid"]
        for name, method in CLASSICAL.items():
            found[name] = np.array([method(grid), 0 * truth, truth])[(..., *INNER)]
        for name, sample in found.items():
            results.setdefault(name, []).append(sample)
    for name, samples in results.items():
        report(name, samples)


def magnetic_limits() -> None:
    """Two kinds of ground that the fit never saw, at the pole and in cells."""
    rng, inner = np.random.default_rng(SEED), np.s_[32:-32, 32:-32]
    for name, length, fall, uneven in (("Smooth, uniform", 120, 4, 0), ("Rugged lava", 20, 1.7, 1)):
        samples = []
        for _ in range(6):
            top = 8 * np.exp(0.3 * random_map(rng, length, fall))
            field = relief_field(top, 1 + uneven * random_map(rng, 30, 1.5))
            samples.append(ours(field + rng.normal(0, 0.003, top.shape), top)[(..., *inner)])
        report(name, samples)
        for found in samples:
            depth, _, truth = found[:, np.isfinite(found[0])]
            if len(depth):
                ratio, correlation = np.median(depth / truth), np.corrcoef(depth, truth)[0, 1]
                print(f"  {ratio:.2f} times the truth, and correlated with it by {correlation:.2f}")


def relief_field(top: np.ndarray, magnetization: np.ndarray) -> np.ndarray:
    """Of the rock between its `top` and the deepest point of that, from thin layers."""
    levels, step = np.linspace(top.min(), top.max(), 30, retstep=True)
    layers = (magnetization * (z + step / 2 - top).clip(0, step) for z in levels)
    spectrum = sum(fft.rfft2(layer) * K * np.exp(-K * z) for layer, z in zip(layers, levels))
    return standardised(fft.irfft2(spectrum))


def drilled(rng: np.random.Generator, basin: Basin, count: int, error: float = 0.1) -> tuple:
    """The result with `count` wells at random places and a wrong contrast, and those places."""
    floor = np.atleast_2d(basin.floor)
    places = np.unravel_index(rng.choice(floor.size, count, replace=False), floor.shape)
    found = depth_to_basement(
        basin.gravity,
        basin.cell,
        GRAVITY,
        density=basin.contrast * rng.lognormal(0, error),
        halving_depth=basin.halving,
        wells=[Well(*well) for well in zip(*places, floor[places])],
    )
    return found, places


def basins() -> None:
    """Errors are at the places that are over a third, or on a line an eighth, of the deepest."""
    cases = {
        "Basin": (make_basin, 30, 3, [(0, 0.0), (0, 0.1), (12, 0.1)]),
        "Valley": (make_valley, 60, 8, [(0, 0.1), (3, 0.1), (8, 0.1)]),
    }
    for kind, (make, count, share, settings) in cases.items():
        made = [make(np.random.default_rng([SEED, number])) for number in range(count)]
        for wells, error in settings:
            rng, samples, contrasts = np.random.default_rng(SEED), [], []
            for basin in made:
                found, places = drilled(rng, basin, wells, error)
                asked = basin.floor > basin.floor.max() / share
                np.atleast_2d(asked)[places] = False
                samples.append(np.array([found.depth, found.depth_sd, basin.floor])[:, asked])
                if found.density:
                    contrasts.append([found.density, found.density_sd, basin.contrast])
            report(f"{kind} by gravity, {wells} wells, contrast {error:.0%} off", samples)
            if contrasts:
                report(f"  its contrast, in {len(contrasts)} of {count}", [np.transpose(contrasts)])


def blankets() -> None:
    """Cover everywhere, against a spline through the same twelve wells."""
    samples, splines, ratios = [], [], []
    for number in range(30):
        rng = np.random.default_rng([SEED, number])
        basin = make_blanket(rng)
        found, places = drilled(rng, basin, 12)
        spline = RBFInterpolator(np.transpose(places), basin.floor[places], kernel="linear")
        plain = spline(np.argwhere(basin.floor > 0)).reshape(basin.floor.shape)
        samples.append(np.array([found.depth, found.depth_sd, basin.floor]))
        splines.append(np.array([plain, 0 * plain, basin.floor]))
        ratios.append(np.divide(*(np.median(abs(z - basin.floor)) for z in (found.depth, plain))))
    report("Cover everywhere, 12 wells", samples)
    report("  a spline through the wells alone", splines)
    worse = np.count_nonzero(np.array(ratios) > 1.1)
    print(f"  over a tenth worse than that in {worse} of 30, and at most {max(ratios):.2f} times")


def bern() -> None:
    """A buried valley, with no wells, and with the deepest and the two outermost of its holes."""
    stations, holes = (
        np.genfromtxt(SURVEYS / "traverses" / f"{name}.csv", delimiter=",", names=True)
        for name in ("bern", "bern_holes")
    )
    lines = layer_of([line(ORIGIN + stations["distance"], None, stations["bouguer"])])
    places, depths = ORIGIN + holes["distance"], holes["depth"]
    for given in ([], [0, int(depths.argmax()), len(depths) - 1]):
        wells = points(places[given], depth=depths[given]) if given else None
        asked = (depths > depths.max() / 8) & ~np.isin(np.arange(len(depths)), given)
        settings = {"DENSITY": 300, "OUTPUT": None, "OUTPUT_POINTS": "memory:"}
        settings |= {"WELLS": wells, "WELL_FIELD": "depth"} if given else {}
        found = rows(run("depth_to_basement", LINES=lines, **settings)["OUTPUT_POINTS"])
        east = [row["geometry"].asPoint().x() for row in found]
        at_holes = [
            np.interp(places.real, east, [row[n] for row in found]) for n in ("depth", "depth_sd")
        ]
        report(f"Bern, {len(given)} wells", [np.array([*at_holes, depths])[:, asked]])


def real(folder: Path) -> None:
    raster, output = str(SURVEYS / "osborne" / "osborne_tfa_50m.tif"), str(folder / "osborne.tif")
    run("depth_to_basement", RASTER=raster, FIELD_TYPE=1, HEIGHT=80, OUTPUT=output)
    mine = np.abs(cell_centres(output) - complex(456_620, 7_556_570)) < 500
    depth, sd = (np.median(cells(output, band)[mine]) for band in (1, 2))
    print(f"Osborne mine: {depth:.0f} ± {sd:.0f} m")
    for name, crs, axes, height, truth in (
        ("pacific_ridge", "EPSG:4326", ("longitude", "latitude"), 0, "water_depth"),
        ("ross_sea", "EPSG:3031", ("x", "y"), 1000, "seismic_basement"),
    ):
        table = np.genfromtxt(SURVEYS / "traverses" / f"{name}.csv", delimiter=",", names=True)
        table = table[np.isfinite(table["tfa"])]
        xy = table[axes[0]] + 1j * table[axes[1]]
        lines = layer_of([line(xy, height, table["tfa"])], crs)
        given = {"FIELD_TYPE": 1, "HEIGHT": height, "OUTPUT": None, "OUTPUT_POINTS": "memory:"}
        samples = []
        for row in rows(run("depth_to_basement", LINES=lines, **given)["OUTPUT_POINTS"]):
            point = row["geometry"].asPoint()
            true = table[truth][np.abs(xy - complex(point.x(), point.y())).argmin()]
            samples.append([row["depth"] + height, row["depth_sd"], height + abs(true)])
        samples = np.transpose(samples)
        report(name, [samples[:, np.isfinite(samples[2])]])


def random_field(side: int) -> np.ndarray:
    """Over rocks six cells deep. It repeats at its edges."""
    k = 2 * np.pi * np.hypot(fft.fftfreq(side)[:, None], fft.rfftfreq(side))
    rng = np.random.default_rng(SEED)
    field = fft.irfft2(
        fft.rfft2(rng.normal(size=(side, side))) * np.exp(-6 * k) / (k + 0.02) ** 0.6
    )
    return 100 * field / field.std() + rng.normal(0, 0.2, field.shape)


def speed(folder: Path) -> None:
    values = random_field(1000)
    raster = write_grid(folder / "million.tif", values, (ORIGIN.real, 50, 0, ORIGIN.imag, 0, -50))

    def seconds(work: Callable[[], object]) -> float:
        times = []
        for _ in range(3):
            start = time.process_time()
            work()
            times.append(time.process_time() - start)
        return min(times)

    output = str(folder / "million_cover.tif")
    plain = seconds(lambda: classical.tilt_depth(values))
    whole = seconds(lambda: run("depth_to_basement", RASTER=raster, FIELD_TYPE=1, OUTPUT=output))
    print(
        f"A million cells, file to file: {whole:.2f} s, {whole / plain:.1f} times a tilt-depth map"
    )

    gravity = ndimage.gaussian_filter(values, 20, mode="wrap") / 10
    raster = write_grid(folder / "gravity.tif", gravity, (ORIGIN.real, 50, 0, ORIGIN.imag, 0, -50))
    down, right = np.random.default_rng(SEED).integers(0, 1000, (2, 100))
    depths = 1000 - 60 * gravity[down, right] + 0.2 * right
    wells = points(ORIGIN + 50 * (right + 0.5 - 1j * (down + 0.5)), depth=depths)
    given = {"RASTER": raster, "DENSITY": 400, "WELLS": wells, "WELL_FIELD": "depth"}
    whole = seconds(lambda: run("depth_to_basement", OUTPUT=output, **given))
    print(
        f"A million cells of gravity and 100 wells: {whole:.2f} s, {whole / plain:.1f} times a "
        "tilt-depth map (target: at most 16)"
    )


def memory(folder: Path) -> None:
    side, path, output = 10_000, str(folder / "large.tif"), str(folder / "large_cover.tif")
    file = gdal.GetDriverByName("GTiff").Create(
        path, side, side, 1, gdal.GDT_Float32, ["TILED=YES"]
    )
    file.SetGeoTransform((ORIGIN.real - 1e5, 20, 0, ORIGIN.imag, 0, -20))
    reference = osr.SpatialReference()
    reference.SetFromUserInput(UTM)
    file.SetProjection(reference.ExportToWkt())
    strip = np.tile(random_field(1000).astype("f4"), 10).tobytes()
    for top in range(0, side, 1000):
        file.GetRasterBand(1).WriteRaster(0, top, side, 1000, strip)
        file.FlushCache()
    del file, strip
    with measured(f"{side:,} × {side:,} cells"):
        run("depth_to_basement", RASTER=path, FIELD_TYPE=1, OUTPUT=output)
    # The field repeats every 1,000 cells and the tiles do not, so a seam would show as a change.
    file = gdal.Open(output)
    row = np.frombuffer(file.GetRasterBand(1).ReadRaster(1000, 5000, 8000, 1), "f4").reshape(8, -1)
    seam = np.ptp(row, 0).max() / row.mean()
    print(f"The same ground in different tiles differs by at most {seam:.1%}")
