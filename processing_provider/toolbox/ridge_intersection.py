"""The intersection of maxima lines in the toolbox."""

from __future__ import annotations

from functools import partial

from ...algorithms.published.ridge_intersection import (
    HIGHEST_ORDER,
    check_wavelet,
    ridge_intersection,
)
from ...algorithms.source import Estimator
from ...algorithms.wavelets.transform import Wavelet
from ..framework.estimator import EstimatorAlgorithm
from ..framework.parameters import Parameter, Values, choice, number

_WAVELETS = (Wavelet.HORIZONTAL, Wavelet.VERTICAL)


class RidgeIntersection(EstimatorAlgorithm):
    title = "Ridge intersection (Sailhac, Martelet)"
    help = (
        "Finds sources where the maxima lines of a real wavelet meet below the line. "
        "It needs no structural index, and measures one from the fall-off along those lines."
        "<p>It suits long bodies that cross the line: contacts, dykes and cylinders. It gives no "
        "dip or thickness. A body with a shallow bottom is placed between its top and centre.</p>"
        "<p>Sailhac et al. 2000, JGR 105; Martelet et al. 2001, Geophysics 66.</p>"
    )

    def own_parameters(self) -> list[Parameter]:
        return [
            choice(
                "WAVELET",
                "Wavelet",
                "The direction of the first derivative. Both should give the same depth, so the "
                "other one makes a check.",
                ["Horizontal", "Vertical"],
            ),
            number(
                "ORDER",
                "Order of the wavelet",
                "The number of derivatives. A higher order separates neighbours better, and moves "
                "the depth toward the top of a body. A gravity contact needs 2 or more.",
                3,
                least=1,
                most=HIGHEST_ORDER,
                whole=True,
            ),
        ]

    def estimator(self, values: Values) -> Estimator:
        wavelet, order = _WAVELETS[values.choice("WAVELET")], values.number("ORDER")
        check_wavelet(wavelet, order)
        return partial(ridge_intersection, wavelet=wavelet, order=int(order))
