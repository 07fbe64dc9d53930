"""Which crests lie over a structure, where its top is, and about how deep."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .coefficients.crests import Candidates
from .coefficients.features import CREST
from .coefficients.levels import USUAL_DEPTH, Tile
from .networks import CREST_MIRROR, CREST_OUTPUTS, Weights, answer, encode, mirrored, probabilities
from .table import Frames, neighbouring_pairs, unsuppressed

_LEAST_PROBABILITY = 0.25  # low, as a crest is judged again among the others of its trace
_HOPELESS = 0.06  # the mirror image is not asked about a crest that is less probable
_SAME = 0.6 + 0.5j  # scales across + i along the strike, within which two crests are one
_SAME_STRIKE = np.cos(np.radians(40))


@dataclass(frozen=True, eq=False)
class Nodes(Frames):
    probability: np.ndarray
    kinds: np.ndarray  # shares of the contacts and the sheets of `CREST_OUTPUTS`
    score: np.ndarray  # the probability, less for a level that does not suit the depth


def detect(tile: Tile, crests: Candidates, weights: Weights) -> Nodes:
    depth = np.full(len(crests.place), USUAL_DEPTH)
    features, _ = CREST.describe(tile, crests.place, crests.across, depth)
    first = answer(encode(features, weights), weights)
    hopeful = probabilities(first[:, :5])[:, 0] < 1 - _HOPELESS
    image = answer(encode(features[hopeful], mirrored(weights, CREST.mirrors[0])), weights)
    both = (first[hopeful] + CREST_MIRROR.of(image)) / 2
    shares, found = probabilities(both[:, :5]), CREST_OUTPUTS.named(both)
    probability, across = 1 - shares[:, 0], crests.across[hopeful]
    nodes = Nodes(
        place=tile.to_grid(crests.place[hopeful] + USUAL_DEPTH * found["offset"] * across),
        across=across,
        scale=USUAL_DEPTH * tile.cell * np.exp(found["scale"]),
        probability=probability,
        kinds=probabilities(both[:, 1:5]),
        score=probability * np.exp(-(found["scale"] ** 2) / 2),
    )
    return nodes.take(probability > _LEAST_PROBABILITY)


def thinned(nodes: Nodes) -> Nodes:
    """One node for each piece of a structure, which may have shown on several levels."""
    one, other = neighbouring_pairs(nodes, 8, abs(_SAME))
    apart = (nodes.place[other] - nodes.place[one]) / nodes.across[one]
    apart /= np.sqrt(nodes.scale[one] * nodes.scale[other])
    same = np.hypot(apart.real / _SAME.real, apart.imag / _SAME.imag) < 1
    same &= np.abs((nodes.across[one] / nodes.across[other]).real) > _SAME_STRIKE
    return nodes.take(unsuppressed(nodes.score, one[same], other[same]))
