"""Raster and lines in, sources out."""

import pytest
from support import rows, run, trusted


@pytest.mark.parametrize("field_type", [0, 1])
def test_the_synthetic_survey_gives_back_its_bodies(tmp_path, field_type):
    main = {"FIELD_TYPE": field_type, "INCLINATION": 60, "DECLINATION": 0}
    raster = str(tmp_path / "survey.tif")
    survey = run("synthetic_survey", OUTPUT=raster, LINES="memory:", TRUTH="memory:", **main)
    result = run("locate_sources", RASTER=raster, LINES=survey["LINES"], ID_FIELD="name", **main)

    found, truth = trusted(result["OUTPUT"]), rows(survey["TRUTH"])
    assert [(row["line_id"], row["shape"]) for row in found] == [
        (row["line_id"], row["shape"]) for row in truth
    ]
    for row, true in zip(found, truth):
        assert row["depth"] == pytest.approx(true["depth"], rel=0.05)
        assert row["geometry"].distance(true["geometry"]) < 0.1 * true["depth"]
