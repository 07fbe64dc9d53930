"""The ZIP, a git clone and a pip install each work away from the checkout."""

import configparser
import os
import re
import shutil
import sys
import zipfile
from pathlib import Path

import pytest

from helpers.folders import ROOT
from helpers.scenes import assert_is_the_cylinder, survey
from helpers.support import command, rows, saved

NOTEBOOK = """
import sys
sys.modules.update(qgis=None, osgeo=None, matplotlib=None, pyproj=None)
import importlib, pkgutil
import numpy as np
from plumbline import algorithms

for module in pkgutil.walk_packages(algorithms.__path__, "plumbline.algorithms."):
    importlib.import_module(module.name)
x = np.arange(-4000, 4001, 25.0)
profile = algorithms.make_profile(1e5 / (x**2 + 300**2), 25, algorithms.GRAVITY)
print(*(round(source.depth) for source in algorithms.locate_sources(profile)))
"""


def succeed(*words, **options):
    status, printed = command(*words, **options)
    assert status == 0, printed
    return printed


def copy_of_tree(folder):
    """With no .git, as a downloaded archive has none."""
    made = shutil.ignore_patterns(".git", "dist", "build", "*.egg-info", ".*_cache", "*venv")
    return shutil.copytree(ROOT, folder, ignore=made)


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The tree as it stands, committed or not, as a repository of its own."""
    folder = copy_of_tree(tmp_path_factory.mktemp("origin") / "project")
    git = ["git", "-C", folder, "-c", "user.name=Test", "-c", "user.email=test@example.org"]
    for words in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Everything"]):
        succeed(*git, *words)
    return folder


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    tree = copy_of_tree(tmp_path_factory.mktemp("release") / "source tree")
    for stray in ("ui/.hidden.py", "ui/__pycache__/dock.pyc", "survey.tif", "notes.py"):
        (tree / stray).parent.mkdir(exist_ok=True)
        (tree / stray).touch()
    succeed(tree / "tools" / "package", folder=tree.parent)
    with zipfile.ZipFile(tree / "dist" / "plumbline.zip") as archive:
        yield archive


def test_the_zip_holds_the_plugin_and_nothing_else(package):
    names = [Path(name) for name in package.namelist()]
    assert Path(package.filename).stat().st_size < 25e6
    assert {name.parts[0] for name in names} == {"plumbline"}
    assert {name.parts[1] for name in names} == {
        *("__init__.py", "plugin.py", "metadata.txt", "LICENSE"),
        *("README.md", "CONTRIBUTING.md", "CITATION.cff"),
        *("algorithms", "processing_provider", "ui", "docs"),
    }
    assert {name.suffix for name in names} <= {".py", ".txt", ".md", ".cff", ".svg", ".png", ""}
    assert not [name for name in names for part in name.parts if part.startswith((".", "__py"))]
    assert b"IGRF-14" in package.read("plumbline/algorithms/models/igrf14.txt")
    assert b"GNU GENERAL PUBLIC LICENSE" in package.read("plumbline/LICENSE")


def test_the_zip_can_be_named_and_is_the_same_each_time(tmp_path, repository):
    for name in ("first.zip", "new folder/second.zip"):
        succeed(repository / "tools" / "package", name, folder=tmp_path)
    assert (tmp_path / "first.zip").read_bytes() == (tmp_path / name).read_bytes()


def test_the_metadata_are_complete(package):
    parser = configparser.ConfigParser()
    parser.read_string(package.read("plumbline/metadata.txt").decode())
    general = parser["general"]
    needed = "name description about version qgisMinimumVersion author email tracker repository"
    assert all(general[key] for key in needed.split())
    assert general.getboolean("hasProcessingProvider")
    assert f"plumbline/{general['icon']}" in package.namelist()
    project = (ROOT / "pyproject.toml").read_text()
    assert re.search(r'^version = "(.*)"', project, re.MULTILINE)[1] == general["version"]
    assert f"\nversion: {general['version']}\n" in (ROOT / "CITATION.cff").read_text()


def test_the_zip_passes_bandit(tmp_path, package):
    if "PLUMBLINE_LINT" not in os.environ:
        pytest.skip("Bandit is installed by tools/test")
    package.extractall(tmp_path)
    bandit = Path(os.environ["PLUMBLINE_LINT"]) / "bandit"
    assert "No issues identified" in succeed(bandit, "--recursive", "--ignore-nosec", tmp_path)


@pytest.mark.parametrize("folder", [None, "plumbline", "my-clone"], ids=["zip", "clone", "renamed"])
def test_an_installed_plugin_runs_the_main_job(tmp_path, qgis_app, package, repository, folder):
    profile = tmp_path / "profiles" / "default"
    plugins = profile / "python" / "plugins"
    if folder:
        succeed("git", "clone", repository, plugins / folder)
    else:
        package.extractall(plugins)
    own = {"folder": tmp_path, "QGIS_CUSTOM_CONFIG_PATH": tmp_path, "QGIS_PLUGINPATH": plugins}
    wrapper = shutil.which("qgis_process")  # Debian 12's is broken
    process = shutil.which(f"{wrapper}.bin") or wrapper
    succeed(process, "plugins", "enable", folder or "plumbline", **own)

    parameters = survey(tmp_path, half_height=500)
    saved(parameters["LINES"], tmp_path / "lines.gpkg")
    settings = "RASTER=anomaly.tif", "LINES=lines.gpkg", "OUTPUT=sources.gpkg"
    succeed(process, "run", "plumbline:locate_sources", "--", *settings, **own)
    assert_is_the_cylinder(*rows(tmp_path / "sources.gpkg"))
    if not folder:  # the manual leaves a parameter's full help to this command
        printed = succeed(process, "help", "plumbline:locate_sources", **own)
        assert "The trend of the bodies" in printed


@pytest.mark.parametrize("origin", ["folder", "git"])
def test_pip_installs_the_science_without_qgis(tmp_path, repository, origin):
    # pip builds inside a folder that it is given, so it gets a copy.
    wanted = f"git+{repository.as_uri()}" if origin == "git" else copy_of_tree(tmp_path / "tree")
    site, offline = tmp_path / "site", ["--no-deps", "--no-index", "--no-build-isolation"]
    succeed(sys.executable, "-m", "pip", "install", *offline, "--no-compile", "-t", site, wanted)

    def modules(root):
        files = (root / "algorithms").rglob("*")
        return {file.relative_to(root) for file in files if file.suffix in (".py", ".txt")}

    assert modules(site / "plumbline") == modules(repository)
    assert succeed(sys.executable, "-c", NOTEBOOK, folder=site).split() == ["300"]
