"""A network's weights, kept as text: a heading, and then a name, a shape and values a line."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from pathlib import Path

import numpy as np


@cache
def read_weights(path: Path) -> dict[str, np.ndarray]:
    rows = (line.split() for line in path.read_text("ascii").splitlines()[1:])
    return {
        name: np.array(values, np.float32).reshape([int(size) for size in shape.split("x")])
        for name, shape, *values in rows
    }


def as_text(weights: Mapping[str, np.ndarray], command: str) -> str:
    lines = [
        " ".join([name, "x".join(map(str, values.shape)), *(f"{v:.4g}" for v in values.flat)])
        for name, values in weights.items()
    ]
    return "\n".join([f"# Made by {command} from simulated geology. Do not edit.", *lines, ""])
