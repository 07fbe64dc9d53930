"""The released names. Users' models and scripts depend on them: add to them, never change them."""

import re

import pytest
from qgis.core import QgsApplication, QgsWkbTypes

from helpers.folders import ROOT
from helpers.scenes import survey
from helpers.support import run
from plumbline.processing_provider.provider import ALGORITHMS

SURVEY = "RASTER BAND FIELD_TYPE STEP HEIGHT DEM INCLINATION DECLINATION ASSUME"
COMMON = f"LINES ID_FIELD {SURVEY}"
ESTIMATORS = {
    "locate_sources": "REFINE MIN_DEPTH MAX_DEPTH",
    "ridge_intersection": "WAVELET ORDER",
    "scaling_law": "ORDER FIT",
    "maximum_scale": "WAVELET ORDER LAW",
    "modulus_maxima": "NORMALIZATION SHAPE",
    "euler_contact": "DENSITY WINDOW",
    "euler_deconvolution": "STRUCTURAL_INDEX WINDOW",
}
PARAMETERS = {name: f"{COMMON} {own}" for name, own in ESTIMATORS.items()} | {
    "sample_profiles": "LINES RASTER STEP",
    "profiles_from_points": "POINTS VALUE_FIELD LINE_FIELD ORDER_FIELD ELEVATION_FIELD",
    "import_line_file": "INPUT CRS X_FIELD Y_FIELD VALUE_FIELD LINE_FIELD ELEVATION_FIELD",
    "import_geosoft_grid": "INPUT CRS",
    "map_sources": f"AREA SPACING {SURVEY}",
    "filter_grid": "RASTER BAND FIELD_TYPE FILTER DISTANCE SURVEY_DATE INCLINATION DECLINATION",
    "map_structures": "RASTER BAND FIELD_TYPE HEIGHT DEM SURVEY_DATE INCLINATION DECLINATION "
    "ASSUME MIN_DEPTH MAX_DEPTH AREA OUTPUT_POINTS",
    "model_section": "LINES RASTER BAND ID_FIELD FIELD_TYPE HEIGHT DEM STEP SURVEY_DATE DENSITY "
    "INCLINATION DECLINATION INTENSITY GRAVITY_RASTER GRAVITY_HEIGHT BODIES FIT REGIONAL "
    "OUTPUT_PROFILE",
    "link_sources": "INPUT MAX_GAP",
    "depth_surface": "INPUT CELL_SIZE MAX_DISTANCE",
    "style_sources": "INPUT COLOUR_BY",
    "section_report": f"{COMMON} SOURCES",
    "synthetic_survey": "FIELD_TYPE NOISE SEED LINES TRUTH",
}
# A pattern for each option, in order: the wording may change, but not what a number means.
OPTIONS = {
    ("locate_sources", "FIELD_TYPE"): ["gravity", "total"],
    ("locate_sources", "ASSUME"): ["induced", "vertical"],
    ("filter_grid", "FILTER"): ["pole", "vertical", "tilt", "total gradient", "upward"],
    ("model_section", "REGIONAL"): ["none", "constant", "straight", "quadratic"],
    ("ridge_intersection", "WAVELET"): ["horizontal", "vertical"],
    ("scaling_law", "FIT"): ["all", "range", "thickness"],
    ("maximum_scale", "WAVELET"): ["vertical cylinder", "horizontal cylinder", "sphere"],
    ("maximum_scale", "LAW"): ["exact", "empirical"],
    ("modulus_maxima", "SHAPE"): ["automatic", "sphere", "cylinder", "sheet"],
}
TEXT_FIELDS = "line_id method depth_ref shape assumed quality notes"
NUMBER_FIELDS = (
    "distance depth depth_sd elevation si si_sd thickness dip dip_dir dip_sd "
    "incl incl_dir incl_sd strike density"
)


def algorithm(name):
    return QgsApplication.processingRegistry().algorithmById(f"plumbline:{name}")


def test_the_provider_lists_the_whole_toolbox(plugin):
    modules = {file.stem for file in (ROOT / "processing_provider" / "toolbox").glob("[a-z]*.py")}
    assert {loaded.name() for loaded in plugin.provider.algorithms()} == modules >= {*PARAMETERS}


@pytest.mark.parametrize("name", PARAMETERS)
def test_parameters_keep_their_names(name):
    names = {parameter.name() for parameter in algorithm(name).parameterDefinitions()}
    assert names >= {"OUTPUT", *PARAMETERS[name].split()}


@pytest.mark.parametrize(("name", "parameter"), OPTIONS)
def test_options_keep_their_order(name, parameter):
    options = algorithm(name).parameterDefinition(parameter).options()
    for number, pattern in enumerate(OPTIONS[name, parameter]):
        assert re.search(pattern, options[number], re.IGNORECASE)


def test_defaults_keep_their_values():
    defaults = {"REFINE": True, "STEP": 0, "HEIGHT": 0, "ASSUME": 0, "BAND": 1, "INCLINATION": None}
    definition = algorithm("locate_sources").parameterDefinition
    assert {name: definition(name).defaultValue() for name in defaults} == defaults


@pytest.mark.parametrize("name", ESTIMATORS)
def test_every_estimator_writes_the_same_fields(tmp_path, name):
    layer = run(name, **survey(tmp_path, half_height=500))["OUTPUT"]
    assert layer.wkbType() == QgsWkbTypes.Type.PointZ
    fields = layer.fields()
    assert all(fields.field(number).isNumeric() for number in NUMBER_FIELDS.split())
    assert not any(fields.field(text).isNumeric() for text in TEXT_FIELDS.split())
    assert all(len(field.name()) <= 10 and field.alias() for field in fields)


@pytest.mark.parametrize("name", ALGORITHMS)
def test_every_algorithm_and_parameter_has_help(name):
    tool = algorithm(name)
    assert tool.group()
    assert len(tool.shortHelpString()) > 100
    assert re.fullmatch(r"[^<>]{15,160}\.", tool.shortDescription())
    for parameter in tool.parameterDefinitions():
        assert len(parameter.help()) > 10, parameter.name()
        assert parameter.description() not in ("", parameter.name())
