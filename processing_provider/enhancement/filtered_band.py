"""What a filtered band says that it holds, in words and units that `inputs/stated/` reads back."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from ...algorithms.field import Field
from ...algorithms.filtering.operators import Filter, Operator
from ...algorithms.readers.labels import Label
from ...algorithms.readers.units import split_unit

_CONTINUED = re.compile(r", continued upward by \S+ m")


@dataclass(frozen=True)
class BandContent:
    name: str
    unit: str  # empty if unknown

    @classmethod
    def as_stated(cls, label: Label) -> BandContent:
        """The raster's own words, which must outlive the filter if they cast doubt on the data."""
        name = split_unit(_CONTINUED.sub("", label.name))[0].strip()
        return cls(name, label.unit.standard if label.unit else "")

    @classmethod
    def of_anomaly(cls, label: Label, field: Field, at_pole: bool) -> BandContent:
        if not field.magnetic:
            return cls("Free-air gravity" if label.free_air else "Gravity", field.unit)
        return cls("Total field" + " reduced to the pole" * at_pole, field.unit)

    @property
    def text(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name

    def filtered(self, operator: Operator, added_height: float) -> BandContent:
        """`added_height` is that of this and all earlier continuations."""
        per_metre = self.unit and f"{self.unit}/m".replace("/m/m", "/m²")
        content = {
            Filter.REDUCTION_TO_POLE: BandContent(f"{self.name} reduced to the pole", self.unit),
            Filter.VERTICAL_DERIVATIVE: BandContent(f"{self.name}, vertical derivative", per_metre),
            Filter.TILT: BandContent(f"{self.name}, tilt", "degrees"),
            Filter.TOTAL_GRADIENT: BandContent(f"{self.name}, total gradient", per_metre),
            Filter.UPWARD_CONTINUATION: self,
        }[operator.kind]
        if not added_height:
            return content
        return replace(content, name=f"{content.name}, continued upward by {added_height:g} m")
