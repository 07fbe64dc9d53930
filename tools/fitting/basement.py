"""Fits the numbers of `depth_to_basement`. Run it through tools/fit-basement."""

from __future__ import annotations

import argparse
from functools import partial
from pathlib import Path

import torch

from plumbline.algorithms.basement.weights import path_of
from plumbline.algorithms.regression.weights import as_text

from .calibration import calibrate
from .examples import Example, examples_of
from .processes import at_once, numbered
from .training import train

SEED, TERRANES = 2026, 2200
_PASSES = {"grid": 18, "traverse": 12}
_HELD_BACK = 0.06  # share of the terranes that set the error bars


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=SEED)
    parser.add_argument("--terranes", type=int, default=TERRANES)
    parser.add_argument("--folder", type=Path, help="for the files; by default the plugin's own")
    options = parser.parse_args()

    terranes = numbered(partial(examples_of, options.seed), options.terranes)
    print(f"{len(terranes)} terranes are surveyed", flush=True)
    at_once(*(partial(_fit, [t[form] for t in terranes], form, options) for form in _PASSES))


def _fit(terranes: list[list[Example]], form: str, options: argparse.Namespace) -> None:
    torch.set_num_threads(1)
    held = max(round(_HELD_BACK * len(terranes)), 1)
    kept, checks = ([e for own in part for e in own] for part in (terranes[held:], terranes[:held]))
    weights = train(kept, _PASSES[form], options.seed, form)
    path = options.folder / path_of(form).name if options.folder else path_of(form)
    weights |= calibrate(weights, checks, options.seed)
    path.write_text(as_text(weights, "tools/fit-basement"), "ascii")
    print(f"wrote {path}")


if __name__ == "__main__":
    main()
