"""Euler deconvolution of thick gravity contacts in the toolbox."""

from __future__ import annotations

from functools import partial

from ...algorithms.published.euler_contact import check_settings, euler_contact
from ...algorithms.source import Estimator
from ..framework.estimator import EstimatorAlgorithm
from ..framework.parameters import Parameter, Values, number
from ..framework.survey_parameters import read_field


class EulerContact(EstimatorAlgorithm):
    title = "Euler for gravity contacts (Stavrev and Reid)"
    help = (
        "Finds the top, bottom and density contrast of steep faults and contacts in gravity data. "
        "It is Euler deconvolution with structural index −1."
        "<p>A contact whose bottom is less than four times as deep as its top is solved as a thin "
        "step, for its centre. Other anomalies are marked poor. Magnetic data are refused.</p>"
        "<p>Stavrev and Reid 2010, Geophysics 75.</p>"
    )

    def own_parameters(self) -> list[Parameter]:
        return [
            number(
                "DENSITY",
                "Density contrast, if known (kg/m³)",
                "The difference across the contact; 0.2 g/cm³ is 200. Only the windows that agree "
                "with it are used, and a thin step gets a thickness. Empty or 0 means unknown.",
            ),
            number(
                "WINDOW",
                "Window width (m)",
                "The stretch of line used around each contact. It should be under half the depth "
                "of the bottom. 0 tries a series of widths and weighs them by their errors.",
                0,
                least=0,
            ),
        ]

    def estimator(self, values: Values) -> Estimator:
        density, window = values.optional_number("DENSITY") or None, values.number("WINDOW")
        check_settings(read_field(values), density, window)
        return partial(euler_contact, density=density, window=window)
