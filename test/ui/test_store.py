"""The GeoPackage of kept lines loses nothing, whatever is done to its layers or to the process."""

import random
import shutil
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest
from qgis.core import QgsField, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QVariant

from helpers.folders import ROOT
from helpers.keeping import BOTH, keep_line
from helpers.support import ORIGIN, SCALE, command, rows, saved
from plumbline.algorithms.errors import PlumblineError
from plumbline.ui.keeping.layers import collecting_layer
from plumbline.ui.keeping.stored_line import load_line
from plumbline.ui.map_line import Kept
from plumbline.ui.project_link import ProjectLink

ROLES = ("lines", "sources", "bodies")
HOLD_LOCK = """import sqlite3, sys
file = sqlite3.connect(sys.argv[1])
file.execute("BEGIN IMMEDIATE")
print(flush=True)
input()"""


class Work:
    def __init__(self, raster, folder):
        self.raster, self.folder, self.path = raster, folder, folder / "sections.gpkg"
        self.project = QgsProject.instance()
        self.project.clear()
        self.link = ProjectLink(self.project, lambda: False, lambda: None)

    def layer(self, role):
        return collecting_layer(self.project, role)

    def keep(self, north, name, fid=None, ticked=BOTH):
        own = {}
        if fid is not None:
            own = {
                "kept": Kept(self.layer("lines").id(), fid, name),
                "layer": self.layer("lines").id(),
            }
        return keep_line(self.project, self.path, self.raster, north, name, ticked, **own)

    def editable(self, role):
        layer = self.layer(role)
        layer.rollBack()
        layer.setSubsetString("")
        layer.setReadOnly(False)
        assert layer.startEditing()
        return layer

    def edit(self, role, field, values):
        """`values` by fid, in one edit."""
        layer = self.editable(role)
        if layer.fields().lookupField(field) < 0:
            assert layer.addAttribute(QgsField(field, QVariant.String))
        for fid, value in values.items():
            assert layer.changeAttributeValue(fid, layer.fields().lookupField(field), value)
        assert layer.commitChanges()

    def reopen(self):
        for layer in map(self.layer, ROLES):
            layer.rollBack()
        assert self.project.write(str(self.folder / "a.qgs"))
        assert self.project.read(str(self.folder / "a.qgs"))


@pytest.fixture
def work(cylinders, tmp_path):
    made = Work(cylinders, tmp_path)
    yield made
    made.link.close()
    made.project.clear()


def contents(path):
    """By fid: each line's name, how far north it lies, and its sources' depths."""
    tables = {role: rows(f"{path}|layername=plumbline_{role}") for role in ROLES}
    found = {}
    for line in tables["lines"]:
        north = round((line["geometry"].vertexAt(0).y() - ORIGIN.imag) / SCALE)
        own = [[r for r in tables[role] if r["line_fid"] == line["fid"]] for role in ROLES[1:]]
        for row in (*own[0], *own[1]):
            assert row["line_id"] == line["line_id"]
            assert (row["y"] - ORIGIN.imag) / SCALE == pytest.approx(north, abs=60)
        depths = [sorted(round(row["depth"], -2) for row in table) for table in own]
        assert depths[0] == depths[1]
        found[line["fid"]] = (line["line_id"], north, depths[0])
    assert len(tables["sources"]) == len(tables["bodies"]) == sum(len(v[2]) for v in found.values())
    return found


@pytest.mark.parametrize("seed", range(3))
def test_any_sequence_of_actions_leaves_what_a_plain_model_says(work, seed):
    rng, model, names = random.Random(seed), {}, (f"N{n}'s" for n in range(999))
    ticks = [(slice(None), [200, 300]), (slice(1), [200]), (slice(1, 2), [300])]

    def keep(fid=None):
        north, (ticked, depths) = rng.choice([-900, 0, 900]), rng.choice(ticks)
        name = next(names) if fid is None or rng.random() < 0.3 else model[fid][0]
        kept = work.keep(north, name, fid, ticked).line.kept
        assert kept.feature == fid if fid else kept.feature not in model
        model[kept.feature] = (name, north, depths)

    def shuffle_names():
        shuffled = rng.sample([name for name, *_ in model.values()], len(model))
        work.edit("lines", "line_id", dict(zip(model, shuffled)))
        model.update({fid: (name, *model[fid][1:]) for fid, name in zip(model, shuffled)})

    def delete():
        layer, fid = work.editable("lines"), rng.choice(list(model))
        assert layer.deleteFeature(fid)
        assert layer.commitChanges()
        del model[fid]

    def save():
        assert work.project.write(str(work.folder / "a.qgs"))
        assert contents(shutil.copy(work.path, work.folder / f"{next(names)}.gpkg")) == model

    def some_layer():
        return work.layer(rng.choice(ROLES))

    actions = [
        *[keep, lambda: keep(rng.choice(list(model)))] * 2,
        *(shuffle_names, delete, save, work.reopen),
        lambda: some_layer().setSubsetString(rng.choice(["fid % 2 = 0", "fid < 0", ""])),
        lambda: some_layer().startEditing(),
        lambda: some_layer().setReadOnly(True),
    ]
    for _ in range(30):
        (rng.choice(actions) if model else keep)()
        assert contents(work.path) == model


@pytest.mark.parametrize("writes", [1, 4])
def test_a_keep_that_is_killed_changes_nothing(cylinders, tmp_path, writes):
    path, script = tmp_path / "sections.gpkg", ROOT / "test" / "helpers" / "keeping.py"
    status, printed = command(
        sys.executable, ROOT / "tools" / "headless.py", script, cylinders, path, writes
    )
    assert status == -signal.SIGKILL, printed
    assert contents(path) == {1: ("A", 0, [200, 300])}
    with closing(sqlite3.connect(path)) as file:
        assert file.execute("PRAGMA integrity_check").fetchall() == [("ok",)]


def test_a_copy_of_the_file_alone_holds_a_keep_at_once(work):
    work.keep(0, "A")
    work.keep(900, "B")
    assert len(contents(shutil.copy(work.path, work.folder / "copy.gpkg"))) == 2


def test_a_hidden_lines_name_is_not_given_again(work):
    work.keep(0, "A")
    for role in ROLES:
        assert work.layer(role).setSubsetString("line_id <> 'A'")
    work.keep(900, "A")
    assert contents(work.path) == {1: ("A", 0, [200, 300]), 2: ("A (2)", 900, [200, 300])}


def test_the_users_fields_on_sources_outlast_every_keep(work):
    work.keep(0, "A")
    work.edit("sources", "remark", {1: "drill here", 2: "drilled"})
    work.keep(0, "A", 1)
    assert [(r["remark"], r["quality"]) for r in rows(work.layer("sources"))] == [
        ("drill here", "good"),
        ("drilled", "good"),
    ]
    assert work.keep(0, "A", 1, slice(1)).spared == 1
    assert [(r["remark"], r["quality"]) for r in rows(work.layer("sources"))] == [
        ("drill here", "good"),
        ("drilled", "poor"),
    ]


def test_a_locked_file_is_refused_at_once(work):
    work.keep(0, "A")
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", HOLD_LOCK, work.path], **pipes) as other:
        other.stdout.readline()
        with pytest.raises(PlumblineError, match="is locked, and nothing was changed"):
            work.keep(900, "B")
        other.communicate(b"\n")
    assert len(contents(work.path)) == 1
    work.keep(900, "B")
    assert len(contents(work.path)) == 2


@pytest.mark.parametrize("first", ["swap", "keep"])
def test_format_2_is_upgraded_before_it_can_be_spoiled(work, first):
    """Its release kept the lines "1" and "2", and saved the project with the second one open."""
    shutil.copytree(ROOT / "test/releases/1.0.0-c1b0db7/kept", work.folder, dirs_exist_ok=True)
    before = rows(f"{work.path}|layername=plumbline_sources")
    assert work.project.read(str(work.folder / "sections.qgs"))
    assert load_line(work.project).kept == Kept(work.layer("lines").id(), 2, "2")
    if first == "keep":
        work.keep(900, "2", 2)
    work.edit("lines", "line_id", {1: "2", 2: "1"})
    assert contents(work.path) == {1: ("2", 0, [200, 300]), 2: ("1", 900, [200, 300])}
    for old, new in zip(before[:2], rows(work.layer("sources"))):
        assert old.pop("geometry").asWkb() == new["geometry"].asWkb()
        assert (old | {"line_id": "2"}).items() <= new.items()


def test_a_layer_from_outside_keeps_its_filter_and_its_virtual_fields(work):
    work.keep(0, "A")
    old = {role: saved(work.layer(role), work.folder / f"{role}.gpkg") for role in ROLES[:2]}
    work.project.clear()
    for role, path in old.items():
        layer = work.project.addMapLayer(QgsVectorLayer(path, role))
        layer.setCustomProperty("plumbline/collects", role)
    sources, work.path = work.layer("sources"), work.folder / "new.gpkg"
    sources.addExpressionField('"depth" / 0.3048', QgsField("feet", QVariant.Double))
    assert sources.setSubsetString("depth > 250")
    work.keep(900, "B")
    stored = rows(f"{work.path}|layername=plumbline_sources")
    assert [(row["line_id"], row["line_fid"]) for row in stored] == [("A", 1)] * 2 + [("B", 2)] * 2
    assert "feet" not in stored[0]
    assert [row["feet"] for row in rows(sources)] == pytest.approx([984, 984], rel=0.05)
