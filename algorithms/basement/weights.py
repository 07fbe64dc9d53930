"""The weights that `tools/fit-basement` makes."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from ..regression.weights import read_weights


def path_of(form: str) -> Path:
    """`form` is "grid" or "traverse"."""
    return Path(__file__).with_name(f"weights_{form}.txt")


def load_weights(form: str) -> dict[str, np.ndarray]:
    return read_weights(path_of(form))
