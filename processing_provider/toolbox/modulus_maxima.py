"""The modulus maxima of the Farshad–Sailhac wavelet in the toolbox."""

from __future__ import annotations

from functools import partial

from ...algorithms.published.modulus_maxima import (
    HIGHEST_NORMALIZATION,
    check_settings,
    modulus_maxima,
)
from ...algorithms.source import Estimator, Shape
from ..framework.estimator import EstimatorAlgorithm
from ..framework.parameters import Parameter, Values, choice, number

_SHAPES = (None, Shape.SPHERE, Shape.CYLINDER, Shape.SHEET)


class ModulusMaxima(EstimatorAlgorithm):
    title = "Modulus maxima (Tin)"
    help = (
        "Finds sources at the maxima of the Farshad–Sailhac scalogram of the horizontal gradient. "
        "The scale of each maximum, times a factor for the body's shape, is its depth."
        "<p>It suits a small anomaly beside a large one. The line must pass over the centre of a "
        "compact body, or the depth is the slant distance to it.</p>"
        "<p>Tin et al. 2017, Vietnam Journal of Marine Science and Technology 17.</p>"
    )

    def own_parameters(self) -> list[Parameter]:
        return [
            number(
                "NORMALIZATION",
                "Scale normalization",
                "A higher value separates close sources better, and a lower one tolerates more "
                "noise. Where noise or coarse sampling hides a maximum it is lowered, with a note.",
                HIGHEST_NORMALIZATION,
                least=0,
                most=HIGHEST_NORMALIZATION,
            ),
            choice(
                "SHAPE",
                "Shape of the sources",
                "Automatic takes the shape whose anomaly is most alike, and also knows pipes and "
                "thick contacts. Choose one if you know the geology.",
                ["Automatic", "Sphere", "Cylinder", "Sheet or thin step"],
            ),
        ]

    def estimator(self, values: Values) -> Estimator:
        normalization, shape = values.number("NORMALIZATION"), _SHAPES[values.choice("SHAPE")]
        check_settings(normalization, shape)
        return partial(modulus_maxima, normalization=normalization, shape=shape)
