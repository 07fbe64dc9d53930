"""Each kind of table gives the numbers that were written, or asks and names the choices."""

import numpy as np
import pytest

from helpers import line_files
from helpers.line_files import COUNT, EAST, FIELD, LATITUDE, LONGITUDE, NORTH, on_map, table
from plumbline.algorithms.errors import PlumblineError
from plumbline.algorithms.readers.crs_names import named_crs
from plumbline.algorithms.readers.line_file import read_line_file
from plumbline.algorithms.readers.tables.columns import Wanted
from plumbline.algorithms.readers.tables.fixed_widths import parse_widths
from plumbline.algorithms.readers.units import parse_unit, split_unit

NOISE = np.random.default_rng(0).normal(size=(3, COUNT)).round(2)
HILL = (400 + 50 * np.sin(np.arange(COUNT) / 9)).round(1)
ELEVENTH_BLANK = np.where(np.arange(COUNT) == 10, np.nan, 1)


@pytest.fixture
def read(tmp_path):
    def read(content, name="a.txt", definition=None, options=None, **wanted):
        (tmp_path / name).write_text(content, "utf-8")
        if definition:
            (tmp_path / "A.DFN").write_text(definition)
        found = read_line_file(tmp_path / name, Wanted(**wanted), **options or {})
        found.readings.clear_nodata()
        return found

    return read


def assert_is_the_line(found, x=EAST, y=NORTH, values=FIELD, within=1e-6):
    readings = found.readings
    np.testing.assert_allclose([readings.x, readings.y], [x, y], rtol=0, atol=within)
    np.testing.assert_allclose(readings.values, values, atol=1e-6)


def sizes(found):
    return {name.id: len(rows) for name, rows in found.readings.by_line()}


@pytest.mark.parametrize("gap", ["", " ", "\t", ","])
def test_aseg_gdf2_is_read_as_its_definition_says(read, gap):
    found = read(line_files.aseg(gap), "a.dat", line_files.DEFINITION)
    assert_is_the_line(found, values=FIELD * ELEVENTH_BLANK)
    np.testing.assert_allclose(found.readings.elevations, 304.8 * ELEVENTH_BLANK)
    assert (sizes(found), found.crs) == ({"100010": COUNT}, "EPSG:28354")


@pytest.mark.parametrize("start", ["DATA", ""])
def test_aseg_records_may_name_their_type(read, tmp_path, start):
    definition = (
        "DEFN 1 ST=RECD,RT=DATA;RT:A4;X:F10.1;Y:F10.1;MAG:F8.2\nDEFN 2 ST=RECD,RT=DATA;END DEFN\n"
        "DEFN 1 ST=RECD,RT=PROJ;RT:A4;NAME:A30\nPROJAGD66 / AMG zone 53\n"
    )
    rows = "".join(f"{start}{x:10.1f}{y:10.1f}{v:8.2f}\n" for x, y, v in zip(EAST, NORTH, FIELD))
    assert read(rows, "a.dat", definition).crs == "EPSG:20253"
    assert_is_the_line(read_line_file(tmp_path / "A.DFN"))


@pytest.mark.parametrize(
    ("content", "definition", "message"),
    [
        (line_files.aseg(), line_files.DEFINITION.replace("F9.2", "F12.2"), "Use the .dfn that"),
        (line_files.aseg(), line_files.DEFINITION.replace("F9.2", "Q9.2"), "format “Q9.2”"),
        (line_files.aseg(), line_files.DEFINITION.replace("3f5", "99999f5"), "10,000 columns"),
        (line_files.aseg()[:-4], line_files.DEFINITION, "Row 82.*cut off"),
        (line_files.aseg(), None, "dfn.*WIDTHS|WIDTHS.*dfn"),
    ],
    ids=["widths", "format", "array", "cut off", "no definition"],
)
def test_aseg_refusals(read, content, definition, message):
    with pytest.raises(PlumblineError, match=message):
        read(content, "a.dat", definition)


@pytest.mark.parametrize("blank", ["-99999.99", "*********", "         "])
def test_fixed_widths_with_a_blank_that_fills_its_cell(read, blank):
    cells = [blank if n == 10 else f"{value:9.2f}" for n, value in enumerate(FIELD)]
    rows = [f"{x:11.2f}{y:11.2f}{cell}  380.0\n" for x, y, cell in zip(EAST, NORTH, cells)]
    found = read("   X   Y   MAG   ELEV\n" + "".join(rows))
    assert_is_the_line(found, values=FIELD * ELEVENTH_BLANK)
    assert (found.readings.elevations == 380).all()


def test_numbers_that_always_touch(read):
    signed = "".join(
        f"{x:10.6f}{y:8.4f}{-v - 100:7.2f}\n" for x, y, v in zip(LONGITUDE, LATITUDE, FIELD)
    )
    assert_is_the_line(read("lon lat mag\n" + signed), LONGITUDE, LATITUDE, -FIELD - 100)
    plain = "".join(f"{x:9.2f}{y:10.2f}{v:7.2f}\n" for x, y, v in zip(EAST, NORTH, FIELD))
    with pytest.raises(PlumblineError, match="WIDTHS"):
        read(plain)
    for widths in ("9,10,7", "(F9.2, F10.2, F7.2)"):
        assert_is_the_line(read(plain, options={"widths": parse_widths(widths)}))


def test_ubc_observations(read):
    found = read(line_files.ubc())
    assert_is_the_line(found)
    assert (found.readings.elevations == 380).all()
    assert "INCLINATION=-53 and DECLINATION=7" in found.notes[0]
    assert read(line_files.ubc("")).readings.label.unit.name == "mGal"
    assert (
        "not the total field" in read(line_files.ubc("-53 7 51000\n90 0 1\n")).readings.warnings[0]
    )
    with pytest.raises(PlumblineError, match=r"promises 90 readings.*cut off"):
        read(line_files.ubc(count=90))


def test_mgd77(read):
    values = np.round(10 * FIELD) / 10 * ELEVENTH_BLANK
    assert_is_the_line(read(line_files.mgd77()), LONGITUDE, LATITUDE, values)


def test_empty_cells_at_the_end_of_a_row_may_be_left_off(read):
    header = "SURVEY_ID\tLAT\tLON\tMAG_TOT\tMAG_RES\tMAG_DICORR\tFREEAIR\tLINEID\n"
    ends = ["", "\t2.5", "\t\t12.1"] * COUNT
    rows = [f"C1\t{y}\t{x}\t\t{v}{end}\n" for x, y, v, end in zip(LONGITUDE, LATITUDE, FIELD, ends)]
    assert_is_the_line(read(header + "".join(rows)), LONGITUDE, LATITUDE)


BODY = on_map(" ", mag=FIELD).partition("\n")[2]
BESIDE = BODY.replace("7000000", "7000050")


@pytest.mark.parametrize(
    ("marker", "name"),
    [
        *((f"{word}{{}}", "{}") for word in ("Line ", "LINE:", "line=", "Line_", "Line", "Line #")),
        *((f"{word} {{}}", "{}") for word in ("Line No.", "Line number:", "Tie line", "Profile")),
        *((f"{word} {{}}", "{}") for word in ("/ Line", "//Line:", "# line", "> Line", ">")),
        *((f"{word}{{}}", "{}") for word in ("LN ", "LI ", "li", "LN:", "TI ", "Linje ")),
        ("> -L{} -Z5", "{}"),
        ("Line {} 1990/03/04", "{}"),
        *((f"{letter}{{}}", f"{letter}{{}}") for letter in "LT"),
        ("L{}.1", "L{}.1"),
    ],
)
@pytest.mark.parametrize("headed", ["once", "each line", "never"])
def test_line_markers(read, marker, name, headed):
    once, each = "X Y MAG\n" * (headed == "once"), "X Y MAG\n" * (headed == "each line")
    found = read(f"{once}{marker.format(10)}\n{each}{BODY}{marker.format(20)}\n{each}{BESIDE}")
    assert sizes(found) == {name.format(10): COUNT, name.format(20): COUNT}


@pytest.mark.parametrize("pause", ["", ">", "NaN NaN NaN", "* * *", "END", "X Y MAG"])
def test_segment_breaks(read, pause):
    assert list(sizes(read(f"X Y MAG\n{BODY}{pause}\n{BESIDE}")).values()) == [COUNT, COUNT]


def test_empty_rows_and_remarks_within_a_line_do_not_break_it(read):
    remarks = BODY.replace("\n499500", "\n\n/ Line spacing 200\n499500")
    for content in (remarks, BODY.replace("\n", "\n\n")):
        assert sizes(read(f"X Y MAG\n{content}")) == {"": COUNT}


@pytest.mark.parametrize(
    ("spellings", "factor"),
    [
        (["mGal", "MGALS", "milligal", "1e-5 m/s2"], 1),
        (
            [
                "µm/s²",
                "um/s^2",
                "um s-2",
                "μm.s**-2",
                "g.u.",
                "0.1 mGal",
                "micrometres per second squared",
            ],
            0.1,
        ),
        (["uGal", "microGals"], 1e-3),
        (["m/s2", "m s-2"], 1e5),
        (["nT", "gammas", "nanoTesla"], 1),
        (["pT", "0.001 nT"], 1e-3),
        (["µT"], 1e3),
        (["ft", "Feet"], 0.3048),
    ],
)
def test_units_in_their_usual_spellings(spellings, factor):
    for spelling in spellings:
        assert parse_unit(spelling).factor == split_unit(f"a [{spelling}]")[1].factor == factor


@pytest.mark.parametrize(
    "name",
    [
        "Elev (ft)",
        "elev_ft",
        "ElevFt",
        "ALTITUDE [feet]",
        "GPSALTFT",
        "Elev_ft_NAVD88",
        "ElevFtNGVD29",
        "ORTHOHTFT",
    ],
)
def test_an_elevation_in_feet(read, name):
    found = read(on_map(**{name: HILL, "Bouguer_um_s2": FIELD}))
    assert_is_the_line(found, values=FIELD / 10)
    np.testing.assert_allclose(found.readings.elevations, 0.3048 * HILL)


@pytest.mark.parametrize(
    "header",
    [
        "x y elev grav\nm m ft uGal\n",
        "/ x y elev grav\n/ (m) (m) (ft) (uGal)\n",
        "x   y   elev   grav\n        ft     uGal\n",
        "/ ELEV: station height in feet\n/ GRAV = anomaly (uGal)\n/ x y elev grav\n",
    ],
)
def test_units_stated_around_the_header(read, header):
    found = read(header + on_map(" ", a=HILL, b=FIELD).partition("\n")[2])
    assert_is_the_line(found, values=FIELD / 1000)
    np.testing.assert_allclose(found.readings.elevations, 0.3048 * HILL)


def parts_of(angle):
    seconds = round(abs(angle) * 3600, 3)
    return int(seconds // 3600), int(seconds // 60 % 60), seconds % 60, seconds / 60 % 60


@pytest.mark.parametrize(
    ("form", "delimiter"),
    [
        ("{0}°{1:02}'{2:06.3f}\"{side}", ","),
        ("{0}° {1:02}' {2:06.3f}\" {side}", " "),
        ("{0} {1:02} {2:06.3f} {side}", " "),
        ("{sign}{0} {1:02} {2:06.3f}", ";"),
        ("{sign}{0}:{1:02}:{2:06.3f}", " "),
        ("{0}d{1:02}m{2:06.3f}s{side}", "\t"),
        ("{side}{0}°{3:.5f}'", ","),
        ("{size}{side}", ","),
        ("{0}{3:08.5f}{side}", ","),
        ("{sign}{0}{3:08.5f}", ","),
        ("{sign}{0}{1:02}{2:06.3f}", ","),
    ],
)
def test_degrees_minutes_and_seconds(read, form, delimiter):
    def written(angles, side, sign):
        return [form.format(*parts_of(a), side=side, sign=sign, size=abs(a)) for a in angles]

    lon, lat = written(LONGITUDE, "E", ""), written(LATITUDE, "S", "-")
    assert_is_the_line(read(table(delimiter, lat=lat, lon=lon, mag=FIELD)), LONGITUDE, LATITUDE)


def test_angles_over_several_columns(read):
    lon, lat = (np.transpose([parts_of(a) for a in angles]) for angles in (LONGITUDE, LATITUDE))
    names = ("lat_deg", "lat_min", "lat_sec", "NS", "lon_deg", "lon_min", "lon_sec", "EW", "mag")
    columns = dict(zip(names, (*lat[:3], "S", *lon[:3], "W", FIELD)))
    assert_is_the_line(read(table(**columns)), -LONGITUDE, LATITUDE)
    named = {"Lat (S)": -LATITUDE, "Long_W": LONGITUDE, "mag": FIELD}
    assert_is_the_line(read(table(**named)), -LONGITUDE, LATITUDE)


def test_minutes_and_seconds_written_as_decimals(read):
    true = 141.5 + 7e-4 * np.arange(COUNT)
    lon = [f"{d}.{m:02}{round(1000 * s):05}" for d, m, s, _ in map(parts_of, true)]
    assert_is_the_line(read(table(lon=lon, lat=-27.0721, mag=FIELD)), true, LATITUDE)


@pytest.mark.parametrize("blank", [-99.9, -99, 0, -1, 999.9, -9999])
def test_any_usual_blank_among_elevations(read, blank):
    elevations = np.where(np.isin(np.arange(COUNT), [0, 30, 31, 32]), blank, HILL)
    found = read(on_map(gps_alt=elevations, mag=FIELD)).readings.elevations
    np.testing.assert_array_equal(found, np.where(elevations == blank, np.nan, HILL))


def test_readings_that_pass_through_a_usual_blank_are_kept(read):
    values = np.round(40 * NOISE[0].cumsum()) // 33 * 33
    assert {0, -99} & set(values)
    assert_is_the_line(read(on_map(mag=values)), values=values)


@pytest.mark.parametrize("gap", ["", " ", "\t", ","])
@pytest.mark.parametrize("rows", [-1, 30], ids=["all", "some"])
def test_aseg_rows_may_end_in_a_star(read, gap, rows):
    found = read(line_files.aseg(gap).replace("\n", " *\n", rows), "a.dat", line_files.DEFINITION)
    assert_is_the_line(found, values=FIELD * ELEVENTH_BLANK)


def test_mgd77_sensor_depth_and_suspect_navigation(read):
    rows = line_files.mgd77().replace("+9999+99999", "+9999+00012").splitlines()
    rows[24 + 20] = rows[24 + 20][:-1] + "5"
    found = read("\n".join(rows) + "\n")
    assert np.flatnonzero(np.isnan(found.readings.values)).tolist() == [10, 20]
    assert (found.readings.elevations == -12).all()


@pytest.mark.parametrize("headed", [True, False])
@pytest.mark.parametrize("last", ["", "TOTAL", "C1"], ids=["no totals", "labelled", "unlabelled"])
def test_mgd77t_depth_quality_codes_and_totals(read, headed, last):
    names = {0: "SURVEY_ID", 2: "DATE", 4: "LAT", 5: "LON", 15: "MAG_RES", 18: "MAG_SDEPTH"}
    names |= {19: "MAG_QUALCO", 23: "GRA_QUALCO", 24: "LINEID"}
    codes = np.where(np.isnan(ELEVENTH_BLANK), 4, 2)
    rows = [
        ("C1", 20200101, *each, 300, code, 6 * (code == 2))
        for *each, code in zip(LATITUDE, LONGITUDE, FIELD, codes)
    ]
    rows += [(last, *[COUNT] * 8)] * bool(last)
    table = [[names.get(n, f"OTHER{n}") for n in range(25)]] * headed
    table += [[str(dict(zip(names, row)).get(n, "")) for n in range(25)] for row in rows]
    found = read("".join("\t".join(row).rstrip() + "\n" for row in table), "a.m77t")
    assert_is_the_line(found, LONGITUDE, LATITUDE, FIELD * ELEVENTH_BLANK)
    assert (found.readings.elevations == -300).all()
    assert sizes(found) == {"": COUNT}


def test_a_last_row_of_sums_is_no_reading(read):
    assert_is_the_line(read(on_map(mag=FIELD) + f"{EAST.sum()},{NORTH.sum()},{FIELD.sum()}\n"))


@pytest.mark.parametrize(
    ("name", "good", "bad"),
    [("MagValid", 1, 0), ("valid", "TRUE", "false"), ("Reject", "", "Y"), ("QC", "ok", "bad")],
)
def test_readings_that_are_flagged_as_bad_are_left_out(read, name, good, bad):
    found = read(on_map(mag=FIELD, **{name: np.where(np.isnan(ELEVENTH_BLANK), bad, good)}))
    assert_is_the_line(found, values=FIELD * ELEVENTH_BLANK)
    assert found.readings.warnings == [f"Readings that “{name}” marks as bad are left out (1)."]


@pytest.mark.parametrize("name", ["Mag2Valid", "GravValid", "flag"])
def test_a_flag_of_another_channel_or_of_unknown_meaning_drops_nothing(read, name):
    found = read(on_map(mag1=FIELD, **{name: np.nan_to_num(ELEVENTH_BLANK)}))
    assert_is_the_line(found)
    assert ("sets 1 readings apart" in "".join(found.readings.warnings)) == (name == "flag")


@pytest.mark.parametrize("name", ["MSL-Z", "ORTHOHTM", "AHD", "mAHD", "RL", "Elev_m_NAVD88"])
def test_an_elevation_named_by_its_datum(read, name):
    found = read(on_map(**{"ELLIPSOIDHGT": HILL + 30, name: HILL}, mag=FIELD))
    np.testing.assert_allclose(found.readings.elevations, HILL)


@pytest.mark.parametrize(
    ("name", "factor"),
    [("SCBA267GU", 0.1), ("BouguerGU", 0.1), ("cba_uGal_267", 1e-3), ("mag_ft_2", 1), ("GUAM", 1)],
)
def test_a_unit_within_a_name(read, name, factor):
    assert_is_the_line(read(on_map(**{name: FIELD})), values=factor * FIELD)


def test_readings_that_start_like_comments_are_counted(read):
    names = np.where(np.arange(COUNT) < 30, "#7", "8")
    found = read(table(line=names, x=EAST, y=NORTH, mag=FIELD))
    assert "start like comments are skipped (30)" in found.readings.warnings[0]


def test_a_spreadsheets_error_is_no_comment(read):
    with pytest.raises(PlumblineError, match="Row 3: “#DIV/0!”"):
        read(on_map(mag=FIELD).replace("499025.0", "#DIV/0!"))


def test_a_stated_blank(read):
    content = "/ Dummy value: -77.7\n" + on_map(
        mag=np.nan_to_num(FIELD * ELEVENTH_BLANK, nan=-77.7)
    )
    assert_is_the_line(read(content), values=FIELD * ELEVENTH_BLANK)


def test_lost_fixes_are_blanks_and_a_local_origin_is_not(read):
    lost = np.isnan(ELEVENTH_BLANK)
    for content in (
        table(lon=LONGITUDE * ~lost, lat=LATITUDE * ~lost, mag=FIELD),
        table(lon=LONGITUDE + lost, lat=LATITUDE, fix=1 - lost, mag=FIELD),
    ):
        found = read(content)
        assert_is_the_line(found, LONGITUDE * ELEVENTH_BLANK, LATITUDE * ELEVENTH_BLANK)
        assert "lost" in found.readings.warnings[0]
    x, y = EAST - EAST[0], 500.0 * (np.arange(COUNT) > 40)
    assert_is_the_line(read(table(x=x, y=y, mag=FIELD)), x, y)


@pytest.mark.parametrize(
    ("columns", "value"),
    [
        ({"ObsGrav": 979e3 + FIELD, "FAA": HILL, "Boug_Corr": HILL / 9, "BougAn": FIELD}, "BougAn"),
        ({"elev": HILL, "Bouguer": 0.1119 * HILL, "CBA": FIELD}, "CBA"),
        ({"free_air_anomaly": HILL, "terrain_corr": HILL / 99, "grav": FIELD}, "grav"),
        ({"nT": FIELD + NOISE[0].cumsum(), "cor-nT": FIELD}, "cor-nT"),
        ({"nT": FIELD, "cor-nT": 0}, "nT"),
        ({"mag_raw": FIELD + 9, "diurnal": HILL, "igrf": 5e4, "mag_lev": FIELD}, "mag_lev"),
        ({"tmi_1vd": HILL, "anomaly (nT/m)": HILL, "tmi": FIELD}, "tmi"),
        ({"MAG_TOT": FIELD, "MAG_RES": ""}, "MAG_TOT"),
        ({"temp": HILL, "time": HILL, "B (nT)": FIELD}, "B (nT)"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_anomaly_is_told_from_its_neighbours(read, columns, value):
    found = read(on_map(**columns))
    assert found.used["value"] == value
    assert_is_the_line(found)


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"FreeAirAnomaly": FIELD, "ObsGrav": HILL}, "is a free-air anomaly"),
        ({"elev": HILL, "BouguerCorr": HILL / 9}, "is a correction"),
        ({"MGL": HILL, "MGR": FIELD}, "usual name for the anomaly"),
        ({"gravity": HILL, "tmi": FIELD}, "“gravity” and “tmi” could each"),
        ({"mag": FIELD, "mag_corr": NOISE[0]}, "“mag” and “mag_corr” could each"),
        ({"mag1": FIELD, "mag2": FIELD + NOISE[0]}, "“mag1” and “mag2” could each"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_doubtful_anomaly_is_asked_for(read, columns, message):
    with pytest.raises(PlumblineError, match=f"{message}.*VALUE_FIELD"):
        read(on_map(**columns))
    chosen = list(columns)[-1]
    assert_is_the_line(read(on_map(**columns), value=chosen), values=columns[chosen])


@pytest.mark.parametrize(
    ("columns", "warning"),
    [
        ({"FreeAirAnomaly": FIELD}, "is a free-air anomaly"),
        ({"gravity": 979e3 + FIELD}, "is observed gravity"),
        ({"mag_1VD": FIELD}, "is a derivative"),
        ({"tmi": HILL, "bouguer": FIELD}, "not “tmi”. If that is wrong, set VALUE_FIELD"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_only_or_plainest_anomaly_is_taken_with_a_warning(read, columns, warning):
    found = read(on_map(**columns))
    assert_is_the_line(found, values=list(columns.values())[-1])
    assert warning in found.readings.warnings[0]


@pytest.mark.parametrize("geographic", [True, False, None])
@pytest.mark.parametrize("z", [47_000, 900], ids=["polar", "equatorial"])
def test_components_are_not_coordinates(read, geographic, z):
    parts = {"X": 3e4 + NOISE[0], "Y": 1200 + NOISE[1], "Z": z + FIELD}
    total = np.sqrt(sum(part**2 for part in parts.values()))
    found = read(
        table(**parts, lat=LATITUDE, lon=LONGITUDE, tmi=total), options={"geographic": geographic}
    )
    assert_is_the_line(found, LONGITUDE, LATITUDE, total)
    assert found.readings.elevations is None
    with pytest.raises(PlumblineError, match="components of the field"):
        read(table(**parts, tmi=total))


def test_two_pairs_of_positions_are_a_choice_only_if_they_differ(read):
    def both(user_latitude):
        user = {"LatUser": user_latitude, "LonUser": LONGITUDE * bool(np.any(user_latitude))}
        return table(X=NOISE[0], Y=NOISE[1], **user, LatGPS=LATITUDE, LonGPS=LONGITUDE, grav=FIELD)

    for user_latitude in (LATITUDE, 0):
        assert_is_the_line(read(both(user_latitude)), LONGITUDE, LATITUDE)
    assert "not “LatUser”" in read(both(LATITUDE + 0.002)).readings.warnings[0]
    with pytest.raises(PlumblineError, match="“Lat2” and “LatGPS” could each"):
        read(both(LATITUDE + 0.002).replace("LatUser", "Lat2"))


def test_unnamed_columns_are_not_guessed_against_their_values(read):
    content = table(" ", a=1010, b=3600.0 + np.arange(COUNT), c=EAST, d=NORTH, e=FIELD)
    with pytest.raises(PlumblineError, match=r"could be.*3 and 4.*X_FIELD and Y_FIELD"):
        read(content.partition("\n")[2], value="5")
    assert_is_the_line(read(on_map(" ", z=HILL, v=FIELD).partition("\n")[2], value="4"))


@pytest.mark.parametrize(
    ("columns", "lines"),
    [
        ({"track": 90 + NOISE[0] / 5}, 1),
        ({"track": np.round(88 + NOISE[0])}, 1),
        ({"line": np.round(90 + NOISE[0] / 5, 1)}, 1),
        ({"line": np.arange(COUNT)}, 1),
        ({"track": np.arange(COUNT) // 30}, 3),
    ],
    ids=["heading", "whole heading", "heading as line", "row number", "name"],
)
def test_a_line_name_is_not_a_heading_or_a_count(read, columns, lines):
    assert len(read(on_map(mag=FIELD, **columns)).readings.names) == lines


def test_a_height_below_the_ground_is_no_elevation(read):
    found = read(on_map(alt=80 + NOISE[0], dem=HILL, mag=FIELD))
    assert found.readings.elevations is None
    assert "CLEARANCE_FIELD" in found.readings.warnings[0]
    assert "CLEARANCE_FIELD=alt" in read(on_map(alt=80 + NOISE[0], mag=FIELD)).readings.warnings[0]
    with pytest.raises(PlumblineError, match="47,000, which cannot be the elevation"):
        read(on_map(b=47_000, mag=FIELD), elevation="b")


def test_columns_are_judged_on_the_whole_file(read):
    rows = [f"{n},0,{'' if n < 6000 else n % 7 + 1},50000\n" for n in range(9000)]
    assert read("x,y,mag_res,mag\n" + "".join(rows)).used["value"] == "mag_res"


@pytest.mark.parametrize(
    "content",
    [
        table(distance=EAST - EAST[0], tmi=FIELD),
        table(
            ";", **{"Station": np.arange(COUNT), "Dist (km)": (EAST - EAST[0]) / 1000, "g": FIELD}
        ),
        table(" ", x=EAST - EAST[0], tmi=FIELD).partition("\n")[2],
        "/--STATION---GRAV.--SD.\n"
        + table(" ", a=EAST - EAST[0], b=FIELD, c=0.1).partition("\n")[2],
        table(" ", station=[f"{x:07.1f}N" for x in EAST - EAST[0]], nT=FIELD),
    ],
    ids=["named", "kilometres", "unnamed", "gravimeter", "pegs"],
)
def test_a_traverse_with_distances_only(read, content):
    assert_is_the_line(read(content), EAST - EAST[0], 0 * NORTH)


@pytest.mark.parametrize("by_columns", [False, True])
def test_a_grid_is_sent_to_the_other_importer(read, by_columns):
    nodes = [(14 + i / 6, 55 - j / 6) for j in range(9) for i in range(12) if i + j > 2]
    rows = [f"{x:.4f} {y:.4f} {x * y:.2f}\n" for x, y in (sorted(nodes) if by_columns else nodes)]
    with pytest.raises(PlumblineError, match=r"grid of 12 by 9 nodes.*import_grid"):
        read("".join(rows))
    assert len(read("".join(rows), line="2", value="3").readings.names) == 9


@pytest.mark.parametrize(
    ("text", "projected", "degrees"),
    [
        ("Projection: GDA2020 / MGA zone 50", 7850, 7844),
        ("WGS 84 / UTM zone 33N", 32633, 4326),
        ("datum WGS84, UTM Zone 54 South", 32754, 4326),
        ("WGS84 UTM zone 33", None, 4326),
        ("NAD27 NUTM10", 26710, 4267),
        ("AGD84 TMAMG51", 20351, 4203),
        ("EPSG:3031, from EPSG:4326", 3031, 4326),
        ("AGD66 and GDA94, zone 54", None, None),
        ("NAD83 / MTM zone 10", None, 4269),
        ("Projection: MTM. Datum: NAD83, zone 10", None, 4269),
        ("NAD83 / California zone 5", None, 4269),
        ("California, NAD27 zone 5", None, 4267),
        ("NAD83 / Nebraska zone 2", None, 4269),
        ("ETRS89 Gauss-Krüger zone 32", None, 4258),
        ("NAD83 UTM zone 11, time zone 8, California", 26911, 4269),
        ("NAD83 zone 12", 26912, 4269),
        ("Datum: GDA94. Units: metres. Zone: 54", 28354, 4283),
    ],
)
def test_a_crs_named_in_words(text, projected, degrees):
    found = [named_crs(text, geographic=geographic) for geographic in (False, True)]
    assert found == [code and f"EPSG:{code}" for code in (projected, degrees)]
