"""How far a shape fitted to a magnetic terrane lies from the basement, with no help from it.

These are the bias and the scatter of algorithms/fitting/averaging/unconformity.py.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from helpers.geology import over_terrane, terrane_surveys
from plumbline.algorithms import locate_sources

SEED, TERRANES = 31, 80
QUARTILES_APART = 1.349  # deviations


def main() -> None:
    misses = []
    for survey in terrane_surveys(SEED, TERRANES):
        for azimuth in (20, 80, 140):
            line, truth = over_terrane(survey, azimuth)
            unaided = replace(line, basement=lambda x: np.full((2, len(x)), np.nan))
            tops = [source for source in locate_sources(unaided) if source.top]
            misses += [np.log(source.top / truth(source.distance)) for source in tops]
    low, middle, high = np.quantile(misses, [0.25, 0.5, 0.75])
    print(
        f"{len(misses)} fits: the logarithm of the top is {middle:.2f} too deep, "
        f"with a scatter of {(high - low) / QUARTILES_APART:.2f}"
    )
