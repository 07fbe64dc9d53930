"""Fits the networks that estimate structures. Run it through tools/fit-structures."""

from __future__ import annotations

import argparse
import pickle
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import torch

from plumbline.algorithms.regression.weights import as_text, read_weights
from plumbline.algorithms.structures.coefficients.features import STATION
from plumbline.algorithms.structures.coefficients.traverse import TRAVERSE_MIRROR
from plumbline.algorithms.structures.networks import path_of

from .processes import at_once, numbered
from .structure_calibration import calibrate_peaks, calibrate_stations
from .structure_examples import Examples, crest_examples, joined, trace_examples
from .structure_training import train
from .traverse_examples import traverse_examples

SEED, DISTRICTS = 1, 4200
_FOR_CRESTS = 1 / 6  # as many more districts, so that the traces are found on ones that are new
_FOR_TRAVERSES = 0.5
_PASSES = {"crest": 8, "station": 6, "peak": 20, "traverse": 8}
_HELD_BACK = 0.08  # share of the districts that set the error bars


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=SEED)
    parser.add_argument("--districts", type=int, default=DISTRICTS)
    parser.add_argument("--folder", type=Path, help="for the files; by default the plugin's own")
    parser.add_argument("--cache", type=Path, help="a folder that keeps the examples between runs")
    parser.add_argument("networks", nargs="*", default=list(_PASSES), help="by default all four")
    options = parser.parse_args()

    if "crest" in options.networks:
        count = round(_FOR_CRESTS * options.districts)
        crests = _simulated(partial(crest_examples, options.seed), count, options.cache)
        at_once(partial(_fit, "crest", joined(crests), options))
    fits = []
    if {"station", "peak"} & set(options.networks):
        examples_of = partial(trace_examples, options.seed, read_weights(_path("crest", options)))
        stations, peaks = zip(*_simulated(examples_of, options.districts, options.cache))
        calibrate = partial(calibrate_stations, mirror=STATION.mirrors[0])
        fits += [_calibrated_fit("station", stations, calibrate, options)]
        fits += [_calibrated_fit("peak", peaks, calibrate_peaks, options)]
    if "traverse" in options.networks:
        count = round(_FOR_TRAVERSES * options.districts)
        lines = _simulated(partial(traverse_examples, options.seed), count, options.cache)
        calibrate = partial(calibrate_stations, mirror=TRAVERSE_MIRROR)
        fits += [_calibrated_fit("traverse", lines, calibrate, options)]
    at_once(*(fit for fit in fits if fit.args[0] in options.networks))


def _calibrated_fit(
    name: str, districts: Sequence[Examples], calibrate: Callable, options: argparse.Namespace
) -> partial:
    held = max(round(_HELD_BACK * len(districts)), 1)
    checks = partial(calibrate, examples=joined(list(districts[:held])))
    return partial(_fit, name, joined(list(districts[held:])), options, checks)


def _simulated(examples_of: partial, count: int, cache: Path | None) -> list[Any]:
    file = cache and cache / f"{examples_of.func.__name__}_{examples_of.args[0]}_{count}.pickle"
    if file and file.exists():
        return pickle.loads(file.read_bytes())
    made = numbered(examples_of, count)
    print(f"{count} districts are surveyed", flush=True)
    if file:
        file.write_bytes(pickle.dumps(made))
    return made


def _path(name: str, options: argparse.Namespace) -> Path:
    return options.folder / path_of(name).name if options.folder else path_of(name)


def _fit(
    name: str,
    examples: Examples,
    options: argparse.Namespace,
    calibrate: Callable[..., dict] = lambda _: {},
) -> None:
    torch.set_num_threads(1)
    weights, path = train(name, examples, _PASSES[name], options.seed), _path(name, options)
    path.write_text(as_text(weights | calibrate(weights), "tools/fit-structures"), "ascii")
    print(f"wrote {path}", flush=True)


if __name__ == "__main__":
    main()
