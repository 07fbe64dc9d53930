"""The maximum wavelet coefficient scale in the toolbox."""

from __future__ import annotations

from functools import partial

from ...algorithms.published.maximum_scale import (
    HIGHEST_ORDER,
    Law,
    WaveletFamily,
    check_order,
    maximum_scale,
)
from ...algorithms.source import Estimator
from ..framework.estimator import EstimatorAlgorithm
from ..framework.parameters import Parameter, Values, choice, number


class MaximumScale(EstimatorAlgorithm):
    title = "Maximum scale (Cavalier)"
    help = (
        "Finds the type and depth of a source from the wavelet scales at which it peaks. "
        "It tells a sphere or a pipe from a cylinder, sheet or contact on a single line."
        "<p>It suits isolated anomalies in clean data. The line must pass over the centre of a "
        "compact body, or the depth is the slant distance to it.</p>"
        "<p>Cavalier et al. 2016, Journal of Applied Geophysics.</p>"
    )

    def own_parameters(self) -> list[Parameter]:
        return [
            choice(
                "WAVELET",
                "Wavelet family",
                "The body whose anomaly the wavelet is made from. Each family finds every type of "
                "source, so it need not match the geology.",
                ["Vertical cylinder", "Horizontal cylinder", "Sphere"],
                WaveletFamily.HORIZONTAL_CYLINDER.value,
            ),
            number(
                "ORDER",
                "Order of the wavelet",
                "The data's derivatives of this order, and of two more, are analysed. Order 1 "
                "tolerates the most noise; a gravity contact needs 2 or more.",
                2,
                least=1,
                most=HIGHEST_ORDER,
                whole=True,
            ),
            choice(
                "LAW",
                "Law from scale to depth",
                "The empirical law is the paper's approximation. Choose it only to compare with "
                "published results.",
                ["Exact", "Empirical"],
            ),
        ]

    def estimator(self, values: Values) -> Estimator:
        order = values.number("ORDER")
        check_order(order)
        family, law = WaveletFamily(values.choice("WAVELET")), Law(values.choice("LAW"))
        return partial(maximum_scale, family=family, order=int(order), law=law)
