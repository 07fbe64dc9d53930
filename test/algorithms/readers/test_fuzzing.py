"""A damaged or hostile file is read or refused, within caps on time and memory."""

from contextlib import suppress

import numpy as np
import pytest

from helpers import grid_files, line_files
from helpers.fuzzing import capped, damaged
from helpers.line_files import COUNT, EAST, FIELD, LATITUDE, LONGITUDE, NORTH, on_map, table
from plumbline.algorithms.errors import PlumblineError
from plumbline.algorithms.readers.er_mapper import read_ers_header
from plumbline.algorithms.readers.line_file import read_line_file
from plumbline.algorithms.readers.tables.columns import Wanted
from plumbline.algorithms.readers.tables.table import Options
from plumbline.algorithms.readers.text_grid import as_grid, read_nodes

SEED, TRIES = 0, 25  # for each kind of file
_BODY = on_map(" ", mag=FIELD).partition("\n")[2]
_ANGLES = [f"141°30'{0.7 * n:.1f}\"E" for n in range(COUNT)]
LINE_FILES = {
    "aseg": line_files.aseg(),
    "ubc": line_files.ubc(),
    "mgd77": line_files.mgd77(),
    "widths": "".join(f"{x:11.2f}{y:11.2f}{-v:8.2f}\n" for x, y, v in zip(EAST, NORTH, FIELD)),
    "markers": f"/ dummy = -77\n/ X Y MAG\n/ m m nT\nL10\n{_BODY}> -L20\n{_BODY}\n{_BODY}",
    "angles": table(lon=_ANGLES, lat=-LATITUDE, NS="S", alt_ft=900, fix=1, mag=FIELD),
    "packed": table(lon=100 * LONGITUDE - 20, lat=2707.35, track=90, X=1, Y=2, Z=3, tmi=FIELD),
    "ragged": "SURVEY_ID\t"
    + table("\t", LAT=LATITUDE, LON=LONGITUDE, MAG_RES=FIELD).replace("\n", "\nA\t")[:-2],
    "distances": table(dist_km=EAST / 1000, sensor=np.arange(COUNT) % 2, bouguer=FIELD, elev=FIELD),
}
GRIDS = {"icgem": grid_files.icgem()[0], "nodes": "x;y;z\n" + grid_files.node_table("{x};{y};{v}")}


def read_lines(path):
    readings = read_line_file(path).readings
    readings.clear_nodata()
    assert len(readings.x) == len(readings.y) == len(readings.values) == len(readings.line)
    assert not np.isinf([readings.x, readings.y, readings.values]).any()
    return len(readings.x)


def read_grid(path):
    values, geotransform = as_grid(read_nodes(path, Wanted(), Options()))
    assert np.isfinite(geotransform).all()
    assert not np.isinf(values).any()
    return values.size


def fuzz(reader, path, victim, seed, tries=TRIES):
    """How many were refused. `victim` is the file to damage, which may lie beside `path`."""
    random, whole, refused = np.random.default_rng(seed), victim.read_bytes(), 0
    size = reader(path)
    for number in range(tries):
        victim.write_bytes(damaged(whole, random))
        with capped(20, 50 * (number % 8 == 0)):
            try:
                assert reader(path) <= 20 * size
            except PlumblineError:
                refused += 1
    return refused


@pytest.mark.parametrize("kind", [*LINE_FILES, "definition", *GRIDS])
def test_damaged_files(tmp_path, kind):
    path = tmp_path / "a.dat"
    path.write_text({**LINE_FILES, **GRIDS, "definition": LINE_FILES["aseg"]}[kind], "utf-8")
    if kind in ("aseg", "definition"):
        (tmp_path / "a.dfn").write_text(line_files.DEFINITION)
    victim = tmp_path / "a.dfn" if kind == "definition" else path
    assert 0 < fuzz(read_grid if kind in GRIDS else read_lines, path, victim, SEED) < TRIES


def test_damaged_er_mapper_headers(tmp_path):
    def read(path):
        geotransform = read_ers_header(path).geotransform
        assert geotransform is None or np.isfinite(geotransform).all()
        return 1

    header = grid_files.er_mapper(tmp_path, "GDA94", "MGA55", ("MetersX", "MetersY"))
    assert fuzz(read, header, header, 0, 200) < 200


HOSTILE = {
    "long names": ",".join(
        ["lat" + "d" * 75 + "!x", "utm" + "1" * 75 + "q", "mag" + "cor" * 25 + "q"]
    )
    + "\n1,2,3\n",
    "many columns": ",".join(["x", "y", *(f"grav_{n}q" for n in range(1000))])
    + ("\n" + "1," * 1001 + "1") * 20,
    "too many columns": "1 " * 49_000 + "\n",
    "long cells": "x y mag\n" + ("1" * 10_000 + "x ") * 3 + "\n" + "1 2 3\n" * 20,
    "spaces": (" " * 99_000 + "1\n") * 9 + "1 2 3\n",
    "brackets": "(" * 30_000 + "\n" + "a (" * 10_000 + "\n1 2 3\n",
    "markers": "x y mag\n" + "".join(f"L{n}\n{n} 0 1\n" for n in range(4000)),
    "pauses": "x y mag\n"
    + "".join(f"{n % 7} {n} 1\n" + "\n" * (n % 5 == 0) for n in range(10_000)),
    "vast lattice": "x y z\n0 0 1\n1e-3 1e-3 1\n" + "".join(f"{n}e7 {n}e7 1\n" for n in range(50)),
    "diagonal": "x y z\n" + "".join(f"{n} {n} 1\n" for n in range(10_000)),
    "definitions": "DEFN 1 ST=RECD,RT=;" + "A:9999F9.1;" * 5000 + "\n1 2 3\n",
}


@pytest.mark.parametrize("kind", HOSTILE)
def test_hostile_files(tmp_path, kind):
    (path := tmp_path / "a.txt").write_text(HOSTILE[kind])
    for reader in (read_lines, read_grid):
        with capped(60, 200), suppress(PlumblineError):
            assert reader(path) <= 20 * HOSTILE[kind].count("\n")
