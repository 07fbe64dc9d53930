"""The scaling law of complex wavelets in the toolbox."""

from __future__ import annotations

from functools import partial

from ...algorithms.published.parts.dips import DipRoute
from ...algorithms.published.scaling_law import (
    HIGHEST_ORDER,
    LOWEST_ORDER,
    Fit,
    check_order,
    scaling_law,
)
from ...algorithms.source import Estimator
from ..framework.estimator import EstimatorAlgorithm
from ..framework.parameters import Parameter, Values, choice, number


class ScalingLaw(EstimatorAlgorithm):
    title = "Scaling law (Sailhac, Martelet)"
    help = (
        "Finds depth, shape, thickness and dip from how an anomaly fades with height. "
        "It follows the modulus and phase of a complex wavelet, and needs no structural index and "
        "no reduction to the pole."
        "<p>It suits long bodies that cross the line. Where the bottom of a step, dyke or prism "
        "shows, the depth is that of its centre; see <i>depth_ref</i>.</p>"
        "<p>Sailhac et al. 2000, JGR 105; Martelet et al. 2001, Geophysics 66.</p>"
    )

    def own_parameters(self) -> list[Parameter]:
        return [
            number(
                "ORDER",
                "Order of the wavelet",
                "The number of derivatives, whole or not. The papers mostly use 1, which a "
                "regional slope disturbs. A higher order separates neighbours better.",
                3,
                least=LOWEST_ORDER,
                most=HIGHEST_ORDER,
            ),
            choice(
                "FIT",
                "Fit",
                "All dilations: one straight line, right for thin or deep-rooted bodies that stand "
                "alone. Range search: the straightest stretch. Inversion: also measures the "
                "thickness where the bottom shows, and is the range search elsewhere.",
                ["All dilations", "Range search", "Inversion with thickness"],
                Fit.INVERSION.value,
            ),
            choice(
                "DIP_ROUTE",
                "Dip of a body whose bottom shows",
                "The fitted corners are the most accurate; the others are the papers' methods. "
                "The phase at the foot needs a body that nearly outcrops. The dip of a "
                "deep-rooted body always comes from its phase.",
                [
                    "From the fitted corners",
                    "Phase at the foot of the maxima line",
                    "Straight line of equal phase",
                    "Bend of the maxima line",
                ],
                advanced=True,
            ),
        ]

    def estimator(self, values: Values) -> Estimator:
        order = values.number("ORDER")
        check_order(order)
        fit, route = Fit(values.choice("FIT")), DipRoute(values.choice("DIP_ROUTE"))
        return partial(scaling_law, order=order, fit=fit, dip_route=route)
