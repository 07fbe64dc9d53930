"""The parameters that a model adds to a line's, and the observations that they make of it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from qgis.core import QgsProcessingParameterRasterLayer

from ...algorithms.errors import LineError, PlumblineError
from ...algorithms.field import GRAVITY
from ...algorithms.modelling.observations import Observations, Regional, observations_of
from ...algorithms.profile import Profile
from ..framework.parameters import Parameter, Values, choice, explained, number
from ..inputs.raster import Raster
from ..inputs.sampling import SampledLine, Sampler

REGIONALS = ("None", "Constant", "Straight", "Quadratic")


def model_parameters(*, advanced: bool = False) -> list[Parameter]:
    return [
        number(
            "INTENSITY",
            "Main field strength (nT)",
            "Magnetic data only: it turns a susceptibility into an anomaly. It overrules that of "
            "the survey's date, and is needed without one.",
            least=0,
            advanced=advanced,
        ),
        explained(
            QgsProcessingParameterRasterLayer(
                "GRAVITY_RASTER", "Gravity for a joint fit", optional=True
            ),
            "A Bouguer anomaly in mGal, which the same bodies must fit as well as the magnetic "
            "data.",
            advanced=advanced,
        ),
        number(
            "GRAVITY_HEIGHT",
            "Height of the gravity above ground (m)",
            "It is 0 for a ground survey.",
            0.0,
            least=0,
            advanced=True,
        ),
        choice(
            "REGIONAL",
            "Regional",
            "The smooth field of all that is not drawn. It is always fitted, for each kind of "
            "data. A quadratic one can take the place of a wide body.",
            REGIONALS,
            Regional.STRAIGHT.value,
            advanced=advanced,
        ),
    ]


class Observed(NamedTuple):
    observations: Observations
    warnings: list[str]


@dataclass(frozen=True)
class ModelData:
    regional: Regional = Regional.STRAIGHT
    intensity: float | None = None
    gravity: Raster | None = None
    gravity_height: float = 0.0

    @classmethod
    def read(cls, values: Values) -> ModelData:
        """Call it on the main thread."""
        layer = values.raster("GRAVITY_RASTER")
        return cls(
            Regional(values.choice("REGIONAL")),
            values.optional_number("INTENSITY"),
            None if layer is None else Raster(layer),
            values.number("GRAVITY_HEIGHT"),
        )

    @property
    def gravity_name(self) -> str:
        return self.gravity.name if self.gravity else ""

    def observed(self, sampled: SampledLine, sampler: Sampler) -> Observed:
        """Where the gravity misses a line, its magnetic data are modelled alone."""
        gravity: list[Profile] = []
        warnings = []
        if self.gravity is not None:
            if not sampler.field.magnetic:
                raise PlumblineError(
                    "GRAVITY_RASTER goes beside magnetic data. Choose those as RASTER and set "
                    "FIELD_TYPE, or leave it out."
                )
            beside = Sampler(
                sampler.frame, GRAVITY, self.gravity, sampler.dem, 0.0, self.gravity_height
            )
            try:
                found = beside.sample(sampled.line)
                gravity = [section.profile for section in found.sections]
                warnings = [f"in the gravity, {warning}" for warning in found.warnings]
                warnings += [
                    f"in the gravity: {doubt.warning.rstrip('.')}" for doubt in found.doubts
                ]
            except LineError as error:
                warnings = [f"the gravity is left out, as {error}"]
        profiles = [section.profile for section in sampled.sections]
        return Observed(observations_of(profiles, gravity, self.regional, self.intensity), warnings)
