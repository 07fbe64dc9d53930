"""The manual is current, and its example, links and first command work as written."""

import re
import subprocess

import pytest
import reference_pages

from helpers.folders import ROOT

PAGES = sorted([*ROOT.glob("*.md"), *(ROOT / "docs").rglob("*.md")])


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_the_python_example_prints_what_it_says(capsys):
    page = ROOT / "docs" / "guides" / "scripting.md"
    exec("\n".join(blocks(page, "python")), {})
    assert capsys.readouterr().out == blocks(page, "text")[0]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#:]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        assert not anchor or anchor in anchors(path), f"{target}#{anchor}"


def test_every_page_and_picture_is_linked():
    linked = {
        (page.parent / target).resolve()
        for page in PAGES
        for target in re.findall(r"\]\(([^)#:]+)", page.read_text("utf-8"))
    }
    assert {path for path in (ROOT / "docs").rglob("*") if path.is_file()} - linked == set()


def test_the_pages_that_the_plugin_names_exist():
    files = [
        f for top in ("algorithms", "processing_provider", "ui") for f in (ROOT / top).rglob("*.py")
    ]
    named = {
        name for file in files for name in re.findall(r"docs/[\w/-]+\.md", file.read_text("utf-8"))
    }
    assert named
    assert {name for name in named if not (ROOT / name).exists()} == set()


def test_the_generated_reference_is_current(plugin):
    for path, text in reference_pages.pages().items():
        assert path.read_text("utf-8") == text, f"{path.name} is out of date: run tools/reference"


def test_pip_asks_for_the_oldest_libraries_that_are_tested():
    asked = re.findall(r"(numpy|scipy)>=([\d.]+)", (ROOT / "pyproject.toml").read_text())
    tested = re.findall(
        r"(numpy|scipy)==(\d+\.\d+)", (ROOT / "tools" / "test-libraries").read_text()
    )
    assert len(asked) == 2
    assert asked == tested


def test_the_demo_finds_every_body_and_draws_a_section(tmp_path):
    done = subprocess.run([ROOT / "tools" / "demo", tmp_path], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    pairs = re.findall(r"^\w+ +(\w+) +(\d+) m.*? ([a-z]+) +([\d.]+) ±", done.stdout, re.MULTILINE)
    assert len(pairs) == 7
    for shape, depth, found_shape, found_depth in pairs:
        assert found_shape == shape
        assert float(found_depth) == pytest.approx(float(depth), rel=0.03)
    mapped = re.findall(r"^  (\w+) +(\d+) ± +(\d+) m", done.stdout, re.MULTILINE)
    truth = {shape: float(depth) for shape, depth, *_ in pairs}
    assert sorted(shape for shape, *_ in mapped) == sorted(truth)
    assert all(abs(float(depth) - truth[shape]) < 2 * float(sd) for shape, depth, sd in mapped)
    assert (tmp_path / "section.png").read_bytes().startswith(b"\x89PNG")
