"""The outcome of fitting every candidate shape to one anomaly."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..shapes.families import CONTACT, FAULT, PENALTIES, RIBBON, SHEET, SOLID, STEP, STRIP
from ..shapes.outlines import DEPTH, X
from ..shapes.priors import RANKS, Rocks
from .windows import Body, Problem

_SOLID_RISE = 0.7  # the least share of its scale that a solid keeps, as its top can be at no depth
_LEAST_SCALE = 0.5  # samples, or a window would hold too few


@dataclass(frozen=True, eq=False)
class Comparison:
    """The fits of one source, one row for each of `FAMILIES`, in the units of `problem.body`."""

    problem: Problem
    rocks: Rocks
    parameters: np.ndarray
    amplitudes: np.ndarray
    covariance: np.ndarray  # of the amplitudes and then the parameters
    sizes: np.ndarray  # of the anomalies
    score: np.ndarray  # −2 ln of each shape's odds; infinite if it was not worth a fit
    log_bayes_factor: float  # of the best shape against the noise alone
    white: bool  # the best shape leaves nothing but white noise
    unexplained: float  # the RMS of what it leaves nearby, as a share of its anomaly
    model_error: float  # how far the body is from ideal, as a share of its anomaly

    @cached_property
    def best(self) -> int:
        return int(self.score.argmin())

    @cached_property
    def body(self) -> Body:
        return self.body_of(self.best)

    @cached_property
    def as_neighbour(self) -> Body:
        """With a bottom if the data so much as hint at one: it bends the field far and wide."""
        floored = (STEP, STRIP) if self.rocks.field.magnetic else (FAULT, RIBBON)
        finite = dict(zip((CONTACT, SHEET), floored)).get(self.best, self.best)
        hinted = self.score[finite] < self.score[self.best] + PENALTIES[finite, 0]
        return self.body_of(finite) if hinted and finite != self.best else self.body

    def body_of(self, family: int) -> Body:
        """One family's fit, in units of its own depth.

        Under a peak it keeps the peak's units, so that no later fit depends on which shape won.
        """
        before, size = self.problem.body, float(self.sizes[family])
        parameters, amplitudes = self.parameters[family].copy(), self.amplitudes[family].copy()
        if family == CONTACT:
            amplitudes[2] = 0  # it belongs to the regional
        if self.problem.peak:
            models = np.where(np.isfinite(self.score)[:, None], self.parameters, np.nan)
            return Body(before.origin, before.scale, family, parameters, amplitudes, size, models)
        origin = self.problem.samples.sensor_at(before.origin.real + before.scale * parameters[X])
        top = math.exp(parameters[DEPTH])
        top = max(top + (origin - before.origin).imag / before.scale, 0.1 * top)
        least = _LEAST_SCALE * self.problem.samples.step / before.scale
        scale = max(top, least, _SOLID_RISE * SOLID[family])
        parameters[X], parameters[DEPTH] = 0.0, math.log(top / scale)
        amplitudes /= scale ** float(self.rocks.field.contact_index + RANKS[family])
        return Body(origin, float(scale * before.scale), family, parameters, amplitudes, size)
