"""What a basin is fitted to, and what comes of it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .fill import Fill

_MEASURED = 0.1  # error of the contrast, as a share, below which it is more than its prior


@dataclass(frozen=True, eq=False)
class Survey:
    """Gravity in mGal on square nodes, with NaN for no-data. One row is a traverse."""

    gravity: np.ndarray
    step: float  # metres between nodes
    height: float  # of the sensor above the ground
    fill: Fill  # as the user states it
    outcrop: np.ndarray  # the nodes that are known to be bare
    has_regional: bool = True  # False if it has been removed


@dataclass(frozen=True, eq=False)
class Basin:
    survey: Survey
    depth: np.ndarray  # below the ground, at each node
    depth_sd: np.ndarray
    regional: np.ndarray  # mGal
    contrast: float  # kg/m³ at the ground
    contrast_sd: float
    bare: float  # the probability that the gravity shows bare basement
    resolution: float  # nodes across the floor's finest detail
    left_out: np.ndarray  # the depth at each well without it, and its miss in deviations

    @property
    def is_least_thickness(self) -> bool:
        """Whether nothing says how much cover lies everywhere."""
        known = self.left_out.size or self.survey.outcrop.any() or self.bare > 0.5
        return self.survey.has_regional and not known

    @property
    def measured_contrast(self) -> tuple[float, float] | None:
        """With its deviation; None unless the wells fix it."""
        measured = self.contrast_sd < _MEASURED * self.contrast
        return (self.contrast, self.contrast_sd) if measured else None
