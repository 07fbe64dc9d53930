"""The layout that docs/architecture.md describes."""

import ast
import graphlib
import importlib.util
import sys

import pytest

from helpers.folders import ROOT
from helpers.support import command

LAYERS = ("algorithms", "processing_provider", "ui")  # each may import only those before it
MOST_FILES = 16


def imports_of(file):
    """The full name of all that a module imports, inside functions too."""
    package = ".".join(["plumbline", *file.relative_to(ROOT).parts[:-1]])
    for node in ast.walk(ast.parse(file.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def importers(folder, *prefixes):
    return [
        f"{file.relative_to(ROOT)} imports {name}"
        for file in (ROOT / folder).rglob("*.py")
        for name in imports_of(file)
        if f"{name}.".startswith(tuple(f"{prefix}." for prefix in prefixes))
    ]


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_run_one_way(layer):
    above = [*LAYERS[LAYERS.index(layer) + 1 :], "plugin"]
    assert not importers(layer, *(f"plumbline.{name}" for name in above))
    assert importers(layer, "plumbline.algorithms")


def test_the_science_needs_only_numpy_and_scipy():
    files = (ROOT / "algorithms").rglob("*.py")
    packages = {name.partition(".")[0] for file in files for name in imports_of(file)}
    assert packages - sys.stdlib_module_names == {"plumbline", "numpy", "scipy"}


def test_no_files_import_each_other_in_a_circle():
    files = [file for layer in LAYERS for file in (ROOT / layer).rglob("*.py")]
    names = {
        file: ".".join(["plumbline", *file.relative_to(ROOT).with_suffix("").parts])
        for file in files
    }
    needs = {
        names[file]: {own for name in imports_of(file) for own in (name, name.rpartition(".")[0])}
        for file in files
    }
    assert len(list(graphlib.TopologicalSorter(needs).static_order())) >= len(files)


def test_widgets_stay_in_the_ui():
    assert not importers("processing_provider", "qgis.gui", "qgis.PyQt.QtWidgets")


@pytest.mark.parametrize("layer", LAYERS)
def test_no_folder_is_a_heap(layer):
    """One that outgrows the limit gets a sub-folder. The toolbox is a plain list."""
    folders = {file.parent for file in (ROOT / layer).rglob("*.py")}
    sizes = {folder.name: len(list(folder.glob("[!_]*.py"))) for folder in folders}
    assert {name for name, size in sizes.items() if size > MOST_FILES} <= {"toolbox"}


def test_the_tests_of_the_science_need_no_qgis(tmp_path):
    hidden = "import sys\nsys.modules.update(qgis=None, osgeo=None, PyQt5=None, matplotlib=None)\n"
    (tmp_path / "sitecustomize.py").write_text(hidden)
    run = [sys.executable, "-m", "pytest", "-p", "no:cacheprovider", "-p", "no:pytest_qgis"]
    # The plan imports every test and resolves its fixtures, without running the tests twice.
    for arguments in (["--setup-plan", "test/algorithms"], ["test/algorithms/models"]):
        status, printed = command(*run, *arguments, folder=ROOT, PYTHONPATH=tmp_path)
        assert status == 0, printed
