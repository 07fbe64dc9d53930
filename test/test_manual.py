"""The manual's example, links and first command work as written."""

import re
import subprocess

import pytest

from helpers.folders import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_the_python_example_prints_what_it_says(capsys):
    page = ROOT / "docs" / "guides" / "scripting.md"
    exec("\n".join(blocks(page, "python")), {})
    assert capsys.readouterr().out == blocks(page, "text")[0]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#:]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        assert not anchor or anchor in anchors(path), f"{target}#{anchor}"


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
