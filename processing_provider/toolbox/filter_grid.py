"""Reduction to the pole, derivatives and upward continuation of a raster."""

from __future__ import annotations

from pathlib import Path
from typing import Any, ClassVar

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingParameterRasterDestination,
)

from ...algorithms.errors import PlumblineError
from ...algorithms.field import Direction
from ...algorithms.filtering.fourier import FourierFilter, require_size
from ...algorithms.filtering.operators import STABLE_INCLINATION, Filter, Operator
from ...algorithms.filters import require_reducible
from ...algorithms.readers.units import Quantity
from ..enhancement.colour_shading import style_filtered
from ..enhancement.filtered_band import BandContent
from ..enhancement.raster_geometry import raster_lattice
from ..framework.analysis import warn_of_raster_nodata
from ..framework.base import Algorithm, Parameters, Style
from ..framework.import_parameters import name_layer
from ..framework.parameters import Parameter, Values, choice, explained, number
from ..framework.survey_parameters import (
    REDUCED_TO_POLE,
    field_parameters,
    raster_parameters,
    read_date,
    read_field,
    read_raster,
)
from ..inputs.lines import Frame
from ..inputs.raster import Raster
from ..inputs.stated.band import Band, open_file, survey_metadata
from ..inputs.stated.proposal import kind_of_raster
from ..inputs.stated.settings import label_of
from ..outputs.output import require_writable
from ..outputs.rasters.strip_writer import RasterLayout, write_strips

_TITLES = {
    Filter.REDUCTION_TO_POLE: "Reduction to the pole",
    Filter.VERTICAL_DERIVATIVE: "Vertical derivative",
    Filter.TILT: "Tilt",
    Filter.TOTAL_GRADIENT: "Total gradient (analytic signal)",
    Filter.UPWARD_CONTINUATION: "Upward continuation",
}
_NOT_HARMONIC = r"tilt|tdr|total gradient|analytic(?:al)? signal|thdr?|thg|hgm"


class FilterGrid(Algorithm):
    title = "Filter grid"
    group_id = "data"
    help = (
        "Reduces a raster to the pole, takes its derivatives or continues it upward, to show "
        "where its structures lie. "
        "<p><b>Reduction to the pole</b> moves magnetic anomalies over their sources, if their "
        "magnetization is induced. The <b>vertical derivative</b> sharpens shallow sources. The "
        "<b>tilt</b> shows weak and strong ones alike, and is near zero over their edges. The "
        "<b>total gradient</b> peaks over edges, almost whatever their magnetization. <b>Upward "
        "continuation</b> leaves the deep sources.</p>"
        "<p>The result has the raster's own cells and no-data areas. Draw lines over a "
        "derivative, but give the estimators the anomaly itself.</p>"
    )
    styles: ClassVar[dict[str, Style]] = {"OUTPUT": style_filtered}

    def define(self) -> list[Parameter]:
        raster, band = raster_parameters(optional=False)
        kind, date, inclination, declination, _ = field_parameters()
        only = "Reduction to the pole only:"
        return [
            raster,
            explained(kind, "It names the result and gives its unit."),
            choice(
                "FILTER",
                "Filter",
                "For the derivatives of magnetic data, reduce them to the pole first.",
                list(_TITLES.values()),
            ),
            number(
                "DISTANCE",
                "Distance to continue upward (m)",
                "Upward continuation only. The result records it, and the estimators add it to "
                "the sensor's height by themselves.",
            ),
            explained(
                date,
                f"{only} a year or a date such as 1990-07-02. The main field then follows IGRF-14 "
                "across the raster. An inclination or declination that you give overrules it.",
            ),
            explained(inclination, f"{only} negative south of the magnetic equator."),
            explained(declination, f"{only} east of true north."),
            band,
            explained(
                QgsProcessingParameterRasterDestination("OUTPUT", "Filtered grid"),
                "In nT or mGal; per metre for a derivative, and in degrees for the tilt.",
            ),
        ]

    def load(self, parameters: Parameters, context: QgsProcessingContext) -> None:
        values = Values(self, parameters, context)
        if (raster := read_raster(values)) is None:
            raise PlumblineError("There are no data. Choose a RASTER.")
        require_size((raster.rows, raster.columns))
        self._raster, self._frame = raster, Frame(raster.crs, context.transformContext())
        self._field, kind = read_field(values), Filter(values.choice("FILTER"))
        distance = values.optional_number("DISTANCE") or 0.0
        if distance and kind is not Filter.UPWARD_CONTINUATION:
            self._warnings.append("DISTANCE is ignored, as FILTER is not upward continuation.")
            distance = 0.0
        self._operator = Operator(kind, distance)
        label = label_of(raster)
        if label.kind is Quantity.ANGLE or label.says(_NOT_HARMONIC):
            raise PlumblineError(
                f"“{label.name}” is a tilt or the size of a gradient, which is no potential field "
                "and cannot be filtered as one. Filter the anomaly first, and take that last."
            )
        self._at_pole = values.choice("FIELD_TYPE") == REDUCED_TO_POLE or label.reduced_to_pole
        self._dated = read_date(values) if kind is Filter.REDUCTION_TO_POLE else None
        if kind is Filter.REDUCTION_TO_POLE:
            self._require_reducible(raster)

    def compute(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        raster, operator = self._raster, self._operator
        path = self.parameterAsOutputLayer(parameters, "OUTPUT", context)
        require_writable(Path(path))
        self._main_fields: list[Direction] = []
        lattice = raster_lattice(raster, self._frame, self._main_field_at)
        self._report_main_field()
        added_height = raster.added_height + operator.distance
        content = self._content().filtered(operator, added_height)
        shape = raster.rows, raster.columns
        layout = RasterLayout(
            [content.text],
            *shape,
            raster.geotransform,
            raster.crs,
            units=[content.unit],
            metadata=survey_metadata(raster.station_spacing, added_height),
        )
        tiles = FourierFilter(raster.read, shape, lattice, operator).tiles(
            lambda share: feedback.setProgress(100 * share)
        )
        write_strips(path, layout, tiles)
        warn_of_raster_nodata(raster, feedback)
        feedback.pushInfo(f"The result holds: {content.text}.")
        if not _says(path, content, added_height):
            self.warn(
                f"A {Path(path).suffix} file does not keep what its band holds, so the estimators "
                "cannot tell a derivative, or add a continuation to the height. Choose a .tif."
            )
        elif operator.distance:
            feedback.pushInfo(
                f"The estimators add its {added_height:g} m to the sensor's height by themselves: "
                "give them the height that the survey was measured at."
            )
        name_layer(path, f"{raster.name}, {_TITLES[operator.kind].lower()}", context)
        return {"OUTPUT": path}

    def _require_reducible(self, raster: Raster) -> None:
        if self._field.magnetic and self._at_pole:
            raise PlumblineError(
                f"“{raster.name}” is already reduced to the pole, as its name or FIELD_TYPE says. "
                "Choose another FILTER, or the total field that it was made from."
            )
        require_reducible(self._field, known=bool(self._field.main or self._dated))
        if (unit := raster.label.unit) and unit.quantity in (Quantity.GRAVITY, Quantity.LENGTH):
            raise PlumblineError(
                f"“{raster.name}” is in {unit.name}, and only magnetic data can be reduced to the "
                "pole. Choose another FILTER, or import the data with their true UNITS."
            )

    def _main_field_at(self, degrees: complex) -> Direction | None:
        if self._operator.kind is not Filter.REDUCTION_TO_POLE:
            return None
        field = self._dated.field_at(self._field, degrees, 0.0)[0] if self._dated else self._field
        self._main_fields += filter(None, [field.main])
        return field.main

    def _report_main_field(self) -> None:
        if not (fields := self._main_fields):
            return
        middle = fields[len(fields) // 2]
        self._feedback.pushInfo(
            f"Main field at the middle: inclination {middle.inclination:.1f}°, "
            f"declination {middle.declination:.1f}°."
        )
        if min(abs(main.inclination) for main in fields) < STABLE_INCLINATION:
            self.warn(
                f"The main field is within {STABLE_INCLINATION:g}° of level, so the reduction is "
                "damped: bodies that strike along magnetic north stay too weak, and others may "
                "be drawn out that way. Compare the total gradient, and take depths from the "
                "total field."
            )

    def _content(self) -> BandContent:
        """What the input holds. The filter must not hide that the data contradict the settings."""
        raster, label = self._raster, label_of(self._raster)
        if raster.picture_warning:
            self.warn(raster.picture_warning)
        if raster.unknown_unit:
            self.warn(
                f"The unit “{raster.unknown_unit}” of “{raster.name}” is unknown, and is taken as "
                "mGal or nT. “Import grid” can convert it."
            )
        if label.derivative or label.kind is Quantity.LENGTH:
            return BandContent.as_stated(label)
        kind = kind_of_raster(raster, self._frame.context)
        if kind is None or bool(kind) == self._field.magnetic:
            return BandContent.of_anomaly(label, self._field, self._at_pole)
        self.warn(
            f"“{raster.name}” seems to be {'magnetic' if kind else 'gravity'}, against FIELD_TYPE, "
            f"so the result keeps its name and any unit that it states. Set FIELD_TYPE to {kind}."
        )
        return BandContent.as_stated(label)


def _says(path: str, content: BandContent, added_height: float) -> bool:
    if (file := open_file(path)) is None:
        return False
    band = Band(file, 1, path)
    return band.label.name == content.text and bool(band.added_height) == bool(added_height)
