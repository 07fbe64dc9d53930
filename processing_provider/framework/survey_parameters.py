"""The parameters that say where the data are and how they were measured."""

from __future__ import annotations

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingParameterBand,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
    QgsWkbTypes,
)

from ...algorithms.errors import PlumblineError
from ...algorithms.field import Assume, Direction, Field, FieldType
from ...algorithms.models.igrf import decimal_year
from ..inputs.lines import Frame
from ..inputs.raster import Raster
from ..inputs.sampling import Sampler
from ..inputs.stated.settings import AT_EQUATOR, EQUATORIAL, Dated
from .parameters import LINES, Parameter, Values, choice, explained, number

REDUCED_TO_POLE = 2  # an option of FIELD_TYPE, after those of `FieldType`
_LINES_HELP = (
    "The profiles, in any CRS. Draw them across the anomalies, and well past them: about five "
    "times the expected depth on each side."
)


def line_parameters(help: str = _LINES_HELP, *, optional: bool = False) -> list[Parameter]:
    return [
        explained(
            QgsProcessingParameterFeatureSource("LINES", "Lines", [LINES], optional=optional), help
        ),
        explained(
            QgsProcessingParameterField(
                "ID_FIELD", "Field that names each line", None, "LINES", optional=True
            ),
            "Copied to line_id in the output. Without it, the feature id is used.",
        ),
    ]


def raster_parameters(*, optional: bool = True) -> list[Parameter]:
    without = " Without it, the lines' M values are the data and their Z the sensor's elevation."
    return [
        explained(
            QgsProcessingParameterRasterLayer("RASTER", "Anomaly raster", optional=optional),
            "Bouguer gravity in mGal or total-field anomaly in nT: measured values, not a "
            "derivative or a colour image." + without * optional,
        ),
        explained(
            QgsProcessingParameterBand("BAND", "Band", 1, "RASTER", optional=True),
            "The band of the raster that holds the anomaly.",
            advanced=True,
        ),
    ]


def sampling_parameters() -> list[Parameter]:
    return [
        number(
            "HEIGHT",
            "Sensor height above ground (m)",
            "The flying height of an airborne survey; 0 on the ground. Depths are reported below "
            "the ground, so leaving it out makes them too deep by this much. Do not add an "
            "upward continuation by “Filter grid”: its raster brings that along.",
            0.0,
            least=0,
        ),
        explained(
            QgsProcessingParameterRasterLayer("DEM", "Ground elevation (DEM)", optional=True),
            "Ground elevations in metres, which give each source a true elevation. Without it the "
            "ground is at the lines' Z less the sensor height, or else at 0.",
        ),
        number(
            "STEP",
            "Sample spacing (m; 0 = from the data)",
            "Leave it at 0 to take one sample for each raster cell or reading.",
            0.0,
            least=0,
            advanced=True,
        ),
    ]


def field_type_parameter() -> Parameter:
    return choice(
        "FIELD_TYPE",
        "Kind of data",
        "The same curve means a different body in gravity and in magnetics, so this must be right.",
        ["Gravity (mGal)", "Total magnetic field (nT)", "Total field reduced to the pole (nT)"],
    )


def date_parameter() -> Parameter:
    return explained(
        QgsProcessingParameterString("SURVEY_DATE", "Date of the survey", optional=True),
        "Magnetic data only: a year, a decimal year or a date such as 1990-07-02, from 1900 to "
        "2030. The main field's direction and strength then come from IGRF-14 at each line. An "
        "inclination or declination that you give overrules it.",
    )


def field_parameters() -> list[Parameter]:
    return [
        field_type_parameter(),
        date_parameter(),
        number(
            "INCLINATION",
            "Main field inclination (°)",
            "Magnetic data only: the inclination at the time of the survey, negative south of the "
            "magnetic equator. Dips and inclinations need it, or the survey's date; depths do not.",
            least=-90,
            most=90,
        ),
        number(
            "DECLINATION",
            "Main field declination (°)",
            "Magnetic data only: east of true north. Give it together with the inclination.",
            least=-360,
            most=360,
        ),
        choice(
            "ASSUME",
            "Where a magnetic source shows only one angle, assume",
            "The top of a dyke or contact shows only a mix of its dip and its magnetization. One "
            "must be assumed to get the other; the field “assumed” says which.",
            ["Induced magnetization (solve the dip)", "Vertical dip (solve the inclination)"],
            advanced=True,
        ),
    ]


def common_parameters() -> list[Parameter]:
    """What every estimator takes."""
    raster, band = raster_parameters()
    return [raster, *line_parameters(), *field_parameters(), *sampling_parameters(), band]


def read_field(values: Values) -> Field:
    """Without what SURVEY_DATE adds at each line."""
    option = values.choice("FIELD_TYPE")
    if option == FieldType.GRAVITY:
        return Field(FieldType.GRAVITY)
    assume = Assume(values.choice("ASSUME") if values.takes("ASSUME") else 0)
    inclination, declination = map(values.optional_number, ("INCLINATION", "DECLINATION"))
    if option == REDUCED_TO_POLE:
        inclination, declination = 90.0, 0.0
    if inclination is not None and abs(inclination) == 90:
        declination = declination or 0.0
    known = inclination is not None and declination is not None
    main = Direction(inclination or 0.0, declination or 0.0) if known else None
    return Field(FieldType.MAGNETIC, main, assume)


def read_date(values: Values) -> Dated | None:
    option = values.choice("FIELD_TYPE")
    if option == FieldType.GRAVITY or not values.given("SURVEY_DATE"):
        return None
    inclination, declination = map(values.optional_number, ("INCLINATION", "DECLINATION"))
    year = decimal_year(values.text("SURVEY_DATE"))
    return Dated(year, inclination, declination, option == REDUCED_TO_POLE)


def field_warnings(values: Values) -> list[str]:
    """What looks like a slip in the field's parameters."""
    field, dated = read_field(values), values.given("SURVEY_DATE")
    angles = values.given("INCLINATION") or values.given("DECLINATION")
    if (angles or dated) and not field.magnetic:
        return ["The main field is ignored, as FIELD_TYPE is gravity. Are the data magnetic?"]
    if values.choice("FIELD_TYPE") == REDUCED_TO_POLE:
        inclined = angles and values.optional_number("INCLINATION") not in (90, -90)
        ignored = "INCLINATION and DECLINATION are ignored, as the data are reduced to the pole."
        return [ignored] * inclined
    if field.magnetic and field.main is None and not dated and values.takes("ASSUME"):
        return [
            "Dips and inclinations are left NULL: they need SURVEY_DATE, or else INCLINATION "
            "and DECLINATION."
        ]
    if field.main is not None and abs(field.main.inclination) < EQUATORIAL and not dated:
        return [AT_EQUATOR]
    return []


def read_raster(values: Values) -> Raster | None:
    layer = values.raster("RASTER")
    band = int(values.number("BAND")) if values.given("BAND") else 1
    return None if layer is None else Raster(layer, band)


def read_whole_raster(values: Values, context: QgsProcessingContext) -> tuple[Raster, Sampler]:
    """`RASTER`, and a sampler in its own CRS. Call it on the main thread."""
    if (raster := read_raster(values)) is None:
        raise PlumblineError("There are no data. Choose a raster.")
    frame = Frame(raster.crs, context.transformContext())
    return raster, read_sampler(values, frame, read_field(values), raster)


def read_sampler(values: Values, frame: Frame, field: Field, raster: Raster | None) -> Sampler:
    dem = values.raster("DEM")
    ground = None if dem is None else Raster(dem, ground=True)
    step = values.number("STEP") if values.takes("STEP") else 0.0
    height, known = values.number("HEIGHT"), values.takes("FIELD_TYPE")
    dated = read_date(values) if known else None
    return Sampler(frame, field, raster, ground, step, height, dated, kind_is_known=known)


def read_line_sampler(values: Values, context: QgsProcessingContext, field: Field) -> Sampler:
    """The sampler for `LINES`. Call it on the main thread."""
    lines, raster = values.source("LINES"), read_raster(values)
    frame = Frame(lines.sourceCrs(), context.transformContext())
    kind = lines.wkbType()
    if raster is None and kind != QgsWkbTypes.Type.Unknown and not QgsWkbTypes.hasM(kind):
        raise PlumblineError(
            "There are no data: no raster is chosen, and the lines have no M values. "
            "Choose a raster, or make lines that carry their data with “Profiles from points”."
        )
    return read_sampler(values, frame, field, raster)
