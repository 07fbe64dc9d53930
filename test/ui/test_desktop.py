"""The real desktop QGIS on a virtual screen, driven by mouse clicks."""

import pytest

from helpers.desktop import run_in_desktop
from helpers.folders import ROOT
from helpers.support import command, on_map


@pytest.fixture(scope="module")
def seen(cylinders, tmp_path_factory):
    script = ROOT / "test" / "helpers" / "desktop_session.py"
    return run_in_desktop(script, tmp_path_factory.mktemp("desktop"), cylinders)


def test_a_drawn_line_gives_the_true_depths(seen):
    sources = seen["sources"]
    assert [row["shape"] for row in sources] == ["cylinder", "cylinder"]
    assert [row["depth"] for row in sources] == pytest.approx([200, 300], rel=0.02)
    assert [row["x"] for row in sources] == pytest.approx(on_map([-1500, 1500]).real, abs=10)
    assert seen["evidence"] == 3


def test_unloading_at_work_leaves_nothing_behind(seen):
    assert all(seen["in use"].values())
    assert seen["in use"]["map items"] > seen["before"]["map items"]
    assert seen["unloaded"]
    assert seen["after"] == {**seen["before"], "buttons": 0, "menus": 0}
    assert not seen["provider"]


def test_a_missing_package_is_named(seen):
    assert "needs the Python package matplotlib" in seen["without matplotlib"]
    assert seen["loads without scipy"]
    assert "needs the Python package scipy" in seen["without scipy"]


def test_the_plugin_works_after_a_reload_and_after_installing_over_itself(cylinders, tmp_path):
    package, script = tmp_path / "plumbline.zip", ROOT / "test" / "helpers" / "reloading_session.py"
    assert command(ROOT / "tools" / "package", package)[0] == 0
    seen = run_in_desktop(script, tmp_path, cylinders, str(package), plugin=package)
    for step in ("ticked again", "installed again"):
        assert seen[step]["dock"] == pytest.approx([200, 300], rel=0.02)
        assert seen[step]["toolbox"] == pytest.approx([200, 300], rel=0.02)
        assert not seen[step]["old modules"]


@pytest.fixture(scope="module")
def on_laptop(cylinders, tmp_path_factory):
    script = ROOT / "test" / "helpers" / "laptop_session.py"
    return run_in_desktop(script, tmp_path_factory.mktemp("laptop"), cylinders, screen="1366x768")


def test_the_section_fits_a_laptop_with_the_toolbox_open(on_laptop):
    assert on_laptop["section width"] > 320
    assert {"Lens", "Good"} <= set(on_laptop["keys"])
    assert {"Draw", "Undo", "Keep", "Map", "Export"} <= set(on_laptop["buttons"])
    assert on_laptop["tabs fit"]


def test_the_toolbox_opens_with_the_docks_values_and_warns_in_its_labels(on_laptop):
    assert on_laptop["dialog"] == [30, "Bouguer", "Plumbline lines", "line_id"]
    assert "as “Kind of data” is gravity" in " ".join(on_laptop["warnings"])


def test_a_depth_raster_loads_under_the_sources_and_shares_their_colours(on_laptop):
    kept = [f"plumbline_{role}" for role in ("sources", "bodies", "lines")]
    assert on_laptop["order"] == [*kept, "cover.tif", "cylinders.tif"]
    assert on_laptop["source classes"] == on_laptop["raster classes"]


def test_the_dock_its_line_and_the_kept_sources_come_back_with_the_project(on_laptop):
    assert on_laptop["reopened"] == "Profile 1"
    for depths in (on_laptop["depths"], on_laptop["kept"]):
        assert depths == pytest.approx([170, 270], rel=0.03)
