"""Fits all the sources of a line together.

Each source is fitted in its own window with its neighbours free to change, to first order. The
rounds repeat until no source moves, which makes it a joint fit at a cost that grows only with
the number of sources. Between rounds, sources that the data do not need are dropped.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
import os
def T(n,d): return float(os.environ.get(n,d))

import numpy as np

from ..field import Field
from ..wavelet_estimates import Estimate
from .contest import Contest, run_contests
from .families import DEPTH, FAMILIES, LENGTH, PARAMETERS, Form, X, corners
from .windows import NEIGHBOURS, Body, Problem, Samples

_MOST_ROUNDS = int(T('R',5))
_WORTH_KEEPING = 8.0  # evidence
_LOOK_AROUND = 20  # sources on each side that may be neighbours
_WIDEST, _NARROWEST = T('wide',70.0), T('narrow',6.0)  # half a window, in depths


@dataclass(eq=False)
class _Candidate:
    body: Body
    merit: float  # the ridge's signal, then the fit's evidence
    contest: Contest | None = None
    settled: bool = False
    company: tuple[_Candidate, ...] = ()


def fit_jointly(samples: Samples, estimates: Sequence[Estimate], field: Field) -> list[Contest]:
    """The final fit of each source that the data support, in order along the line."""
    candidates = [_Candidate(_first_body(samples, e, field), e.signal) for e in estimates]
    for count in range(_MOST_ROUNDS):
        candidates = _distinct(candidates)
        due, problems = [], []
        for candidate, (company, reach) in zip(candidates, _company(candidates, samples, field)):
            same = set(company) == set(candidate.company)
            if not (same and candidate.settled and all(other.settled for other in company)):
                candidate.company = company
                due.append(candidate)
                problems.append(Problem(samples, candidate.body, [c.body for c in company], reach))
        if not due:
            break
        for candidate, contest in zip(due, run_contests(problems, field, simple=count < T('pts',1))):
            body = fitted_body(contest)
            candidate.settled = candidate.contest is not None and _alike(body, candidate.body)
            candidate.body, candidate.merit, candidate.contest = body, contest.evidence, contest
        candidates = [c for c in candidates if _is_needed(c, samples, [T('k0',-3),T('k1',0),T('k2',2)][min(count,2)])]
    return [c.contest for c in _distinct(candidates) if c.contest]


def fitted_body(contest: Contest) -> Body:
    """The winning shape, in units of its own depth."""
    before, samples, best = contest.problem.body, contest.problem.samples, contest.best
    family, parameters = FAMILIES[best], contest.parameters[best].copy()
    middle = parameters[X] + (corners(parameters)[1].real / 2 if family.form is Form.FLAT else 0)
    origin = _sensor_at(samples, before.origin.real + middle * before.depth)
    elevation = before.origin.imag - math.exp(parameters[DEPTH]) * before.depth
    depth = max(origin.imag - elevation, 0.1 * before.depth)
    parameters[X], parameters[DEPTH] = (parameters[X] - middle) * before.depth / depth, 0.0
    amplitudes = contest.amplitudes[best]
    size = math.hypot(*amplitudes[:2]) * (depth / before.depth) ** (1 - family.rank)
    if family.form in (Form.FINITE, Form.FLAT):
        size *= min(1.0, math.exp(parameters[LENGTH]))
    return Body(origin, depth, best, parameters, amplitudes, size + 1e-30)


def _first_body(samples: Samples, estimate: Estimate, field: Field) -> Body:
    phase = math.radians(estimate.phase)
    return Body(
        _sensor_at(samples, estimate.distance),
        estimate.depth,
        estimate.index - field.contact_index,
        np.zeros(PARAMETERS),
        np.array([math.cos(phase), math.sin(phase), 0.0]),
        estimate.size,
    )


def _sensor_at(samples: Samples, x: float) -> complex:
    after = max(int(np.searchsorted(samples.at, complex(x))), 1)
    pair = samples.at[after - 1 : after + 1]
    return complex(x, np.interp(x, pair.real, pair.imag))


def _alike(new: Body, old: Body) -> bool:
    moved = abs(complex(new.origin.real - old.origin.real, new.depth - old.depth))
    return new.family == old.family and moved < 0.04 * new.depth


def _is_needed(candidate: _Candidate, samples: Samples, least: float) -> bool:
    first, second, last = samples.at[[0, 1, -1]].real
    body = candidate.body
    if not (first < body.origin.real < last and 0.3 * (second - first) < body.depth < last - first):
        return False
    if candidate.merit >= least:
        return True
    # Two that explain the same anomaly both look needless, so only the weaker goes at once.
    return any(
        other.merit < candidate.merit
        and abs(other.body.origin - body.origin) < 2 * max(body.depth, other.body.depth)
        for other in candidate.company
    )


def _distinct(candidates: list[_Candidate]) -> list[_Candidate]:
    """In order along the line, and only the strongest of those at one place."""
    candidates = sorted(candidates, key=lambda candidate: candidate.body.origin.real)
    kept = dict.fromkeys(range(len(candidates)), True)
    for i in sorted(kept, key=lambda i: -candidates[i].merit):
        if not kept[i]:
            continue
        body = candidates[i].body
        for j in range(max(i - 4, 0), min(i + 5, len(candidates))):
            other = candidates[j].body
            apart = abs(other.origin.real - body.origin.real) / min(body.depth, other.depth)
            if j != i and math.hypot(apart, math.log(other.depth / body.depth)) < 0.9:
                kept[j] = False
    return [candidate for i, candidate in enumerate(candidates) if kept[i]]


def _company(
    candidates: list[_Candidate], samples: Samples, field: Field
) -> list[tuple[tuple[_Candidate, ...], tuple[float, float]]]:
    """For each source: the neighbours that matter most, and a window clear of the rest."""
    if not candidates:
        return []
    bodies = [candidate.body for candidate in candidates]
    x, depth, size, power = np.array(
        [(b.origin.real, b.depth, b.size, FAMILIES[b.family].shape.index(field) + 2) for b in bodies]
    ).T
    near = np.arange(len(x))[:, None] + np.r_[-_LOOK_AROUND:0, 1 : _LOOK_AROUND + 1]
    exists = (near >= 0) & (near < len(x))
    near = near.clip(0, len(x) - 1)
    offset, own = x[near] - x[:, None], depth[:, None]

    def curvature(which: np.ndarray, aside: np.ndarray | float) -> np.ndarray:
        """Of the fields of `which`, seen at the scale of each source."""
        distance = np.hypot(aside, depth[which] + own) / depth[which]
        return size[which] / depth[which] ** 2 / distance ** power[which]

    itself = curvature(np.arange(len(x))[:, None], 0.0)
    # What lies well below a source may be its own bottom, which only its own fit can show.
    below = (depth[near] > 1.7 * own) & (np.abs(offset) < 1.5 * depth[near])
    beside = exists & ~below & (np.abs(offset) < _WIDEST * own)
    influence = beside * curvature(near, offset / 2)
    chosen = np.argsort(-influence, axis=1, kind="stable")[:, :NEIGHBOURS]
    modelled = np.zeros(near.shape, bool)
    np.put_along_axis(modelled, chosen, True, axis=1)
    modelled &= beside

    loud = beside & ~modelled & (curvature(near, 0.0) > 0.1 * itself)
    clear = np.where(loud, np.maximum(np.abs(offset) - 2 * depth[near], _NARROWEST * own), np.inf)
    behind, ahead = (np.minimum(side.min(1), _WIDEST * depth) for side in np.hsplit(clear, 2))
    first, last = samples.at[[0, -1]].real
    reaches = zip(np.maximum(x - behind, first).tolist(), np.minimum(x + ahead, last).tolist())
    return [
        (tuple(candidates[j] for j in row[keep]), reach)
        for row, keep, reach in zip(near, modelled, reaches)
    ]
