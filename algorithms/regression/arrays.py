"""A network is written once: it runs on numpy's arrays, and is fitted on PyTorch's."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..sampling.pyramid import resampled


class Arrays(NamedTuple):
    """The operations that differ between the two."""

    convert: Callable[..., Any] = np.asarray
    rectify: Callable[..., Any] = lambda values: np.maximum(values, 0, out=values)
    tanh: Callable[..., Any] = np.tanh
    resample: Callable[..., Any] = resampled
