"""Traces from lines, and the speed of whole surveys. Times are processor seconds."""

from __future__ import annotations

import lzma
import shutil
import tempfile
import zlib
from pathlib import Path

import numpy as np
from qgis.core import QgsFeatureRequest, QgsVectorLayer

from helpers.dyke_swarm import Swarm, basement, on_ground
from helpers.folders import SURVEYS
from helpers.geosoft_files import block_table, header
from helpers.maps import cell_centres, cells, path_of, points
from helpers.measuring import measured
from helpers.support import UTM, on_map, rows, run, trusted
from plumbline.algorithms.profile import heading

SHAKES = 10  # the count of chance traces varies widely from one to the next
REAL_GRIDS = {
    "osborne/osborne_tfa_50m.tif": {
        "FIELD_TYPE": 1,
        "HEIGHT": 80,
        "INCLINATION": -53.4,
        "DECLINATION": 6.7,
    },
    "bushveld/bushveld_bouguer_2km.tif": {"FIELD_TYPE": 0},
}


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        for part in (line_file, large_grid, many_sources, swarms, real_grids):
            part(Path(name))


def line_file(folder: Path) -> None:
    path, real = folder / "lines.csv", SURVEYS / "osborne" / "osborne-magnetic.csv.xz"
    if real.exists():
        with lzma.open(real) as packed, path.open("wb") as plain:
            shutil.copyfileobj(packed, plain)
    else:
        line, step = np.divmod(np.arange(990_987), 3228)
        table = np.column_stack([line, 140 + 9e-5 * step, -22 + 2e-3 * line, 0 * step, step % 99])
        np.savetxt(path, table, "%d,%.5f,%.5f,%d,%d", header="line,lon,lat,alt,mag")
    with measured(f"import_line_file, 990,987 {'Osborne' if real.exists() else 'synthetic'} rows"):
        run("import_line_file", INPUT=str(path), CRS="EPSG:4326", OUTPUT=str(folder / "lines.gpkg"))


def large_grid(folder: Path, side: int = 20_000) -> None:
    block = zlib.compress(np.tile(np.arange(100, dtype="<f4"), side).tobytes())
    path = folder / "large.grd"
    path.write_bytes(
        header(side, side, compressed=True) + block_table([block] * (side // 100), 100)
    )
    with measured(f"import_geosoft_grid, {side:,} by {side:,} cells"):
        run("import_geosoft_grid", INPUT=str(path), CRS=UTM, OUTPUT=str(folder / "large.tif"))


def many_sources(folder: Path) -> None:
    random = np.random.default_rng(0)
    dyke, line = np.divmod(np.arange(100_000), 500)
    place = 500.0 * dyke + (60 + 200j) * line + random.normal(0, 8, len(line))
    depth = (150 + 0.002 * place.imag) * random.normal(1, 0.04, len(line))
    layer = points(on_map(place), depth=depth, depth_sd=0.04 * depth, strike=16.7, line_id=line)
    with measured("link_sources, 100,000 sources on 200 dykes"):
        print(f"  {len(rows(run('link_sources', INPUT=layer)['OUTPUT']))} traces")
    with measured("depth_surface, 100,000 sources"):
        run("depth_surface", INPUT=layer, OUTPUT=str(folder / "many.tif"))


def swarms(folder: Path) -> None:
    for seed, strike in enumerate((30.0, -45.0, 15.0), 1):
        swarm = Swarm(seed, strike)
        with measured(f"Swarm of 12 dykes that strike about {strike % 180:.0f}°"):
            sources, traces, surface = swarm.run_chain(folder)
        found = trusted(sources)
        true = basement(on_ground([complex(row["x"], row["y"]) for row in found]))
        misses = np.abs([row["depth"] for row in found] / true - 1)
        dykes = {int(swarm.nearest_dyke(on_ground(path_of(row)))[0][0]) for row in rows(traces)}
        true = basement(on_ground(cell_centres(surface)))
        error = np.abs(cells(surface) - true)
        print(
            f"  {len(found)} trusted sources, median error {np.median(misses):.1%}; "
            f"{len(rows(traces))} traces on {len(dykes)} dykes; surface's median error "
            f"{np.nanmedian(error / true):.1%}, "
            f"{(error < 2 * cells(surface, 2))[np.isfinite(error)].mean():.0%} within 2 SD"
        )


def real_grids(folder: Path) -> None:
    for name, settings in REAL_GRIDS.items():
        if not (SURVEYS / name).exists():
            print(f"{name}: skipped, as the real surveys are not in {SURVEYS}")
            continue
        with measured(f"The chain on {name}"):
            sources = run("map_sources", RASTER=str(SURVEYS / name), **settings)["OUTPUT"]
            traces = rows(run("link_sources", INPUT=sources)["OUTPUT"])
            run("depth_surface", INPUT=sources, OUTPUT=str(folder / "real.tif"))
        uncertainty = np.nanmedian(cells(folder / "real.tif", 2) / cells(folder / "real.tif"))
        print(f"  surface's median uncertainty {uncertainty:.0%}")
        shakes = [run("link_sources", INPUT=shaken(sources, seed)) for seed in range(SHAKES)]
        chance = np.array([counts(rows(each["OUTPUT"])) for each in shakes])
        print(
            f"  {len(trusted(sources)):,} trusted sources of {sources.featureCount():,}; "
            f"traces of 3 or more and 5 or more sources: {counts(traces)}, "
            f"and by chance: {chance.mean(0).round(1)}, from {chance.min(0)} to {chance.max(0)}"
        )


def counts(traces: list[dict]) -> tuple[int, int]:
    return len(traces), sum(row["sources"] >= 5 for row in traces)


def shaken(sources: QgsVectorLayer, seed: int) -> QgsVectorLayer:
    """Moves each source along its line by up to three line spacings, which breaks true traces."""
    sources = sources.materialize(QgsFeatureRequest())
    random, extent = np.random.default_rng(seed), sources.extent()
    reach = 3 * np.sqrt(extent.area()) / 62
    moved = {}
    for feature in sources.getFeatures():
        step = heading(float(feature["line_id"][:3])) * random.uniform(-reach, reach)
        moved[feature.id()] = geometry = feature.geometry()
        geometry.translate(step.real, step.imag)
    sources.dataProvider().changeGeometryValues(moved)
    return sources
