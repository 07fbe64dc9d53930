"""Makes every picture of docs/images/."""

from __future__ import annotations

import tempfile
from pathlib import Path

import cover_picture
import map_picture

from helpers.desktop import run_in_desktop
from helpers.folders import ROOT, SURVEYS

_LAPTOP = "1366x768"
_FOLD_BELT = (449_200, 7_574_500, 465_200, 7_586_000)  # Osborne's north-west, for the README


def _in_desktop(script: str, folder: Path, *arguments: str) -> None:
    run_in_desktop(ROOT / "tools" / script, folder, str(folder), *arguments, screen=_LAPTOP)


_PARTS = {
    "tutorial": lambda folder: _in_desktop("tutorial_session.py", folder),
    "surveys": lambda folder: _in_desktop("screenshots.py", folder, str(SURVEYS)),
    "structures": lambda folder: map_picture.main(
        "osborne", str(folder / "osborne-structures.png"), *_FOLD_BELT
    ),
    "cover": lambda folder: cover_picture.draw(folder / "osborne-cover.png"),
}


def main(*parts: str) -> None:
    if unknown := set(parts) - set(_PARTS):
        raise ValueError(f"There is no part {unknown.pop()}. Choose from {', '.join(_PARTS)}.")
    for part in parts or _PARTS:
        if part != "tutorial" and not SURVEYS.is_dir():
            print(f"{part}: skipped, as the real surveys are not in {SURVEYS}")
            continue
        # Not in the system's temporary folder, whose layers QGIS marks with a warning.
        with tempfile.TemporaryDirectory(dir=Path.home()) as folder:
            _PARTS[part](Path(folder))
            for picture in Path(folder).glob("*.png"):
                map_picture.shrink(picture, target := ROOT / "docs" / "images" / picture.name)
                print(target)
