"""A line file as people save it reads like a clean one, or is refused with its cause and row."""

import re

import numpy as np
import pytest

from plumbline.algorithms.errors import PlumblineError
from plumbline.algorithms.readers import readings, text
from plumbline.algorithms.readers.line_file import read_line_file
from plumbline.algorithms.readers.tables.columns import Wanted

CLEAN = "line,x,y,mag\n" + "".join(
    f"{10 + i // 12},{500100.5 + 10 * i:.1f},{7000200.25:.2f},{i - 3.125:.3f}\n" for i in range(24)
)


@pytest.fixture
def read(tmp_path):
    def read(content, wanted=None, **options):
        (tmp_path / "a.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        file = read_line_file(tmp_path / "a.csv", wanted, **options)
        file.readings.clear_nodata()
        return file

    return read


def line_ids(file):
    return [file.readings.names[code].id for code in file.readings.line]


def saved_somehow(random, names, table):
    """The table as some program or person might save it, and whether it is XYZ."""

    def pick(*options):
        return options[random.integers(len(options))]

    delimiter = pick(",", ", ", ";", "\t", " ", "   ", "|")
    mark, xyz = pick(".", "." if "," in delimiter else ","), random.random() < 0.3
    blank = pick(
        "*", "-99999", "NaN", "-1e32", "#N/A", "-9999.99", "" if delimiter.strip() else "*"
    )
    quote = pick("{}", "{}", '"{}"')

    def row(cells):
        return delimiter.join(quote.format(cell) for cell in cells[xyz:])

    head = pick(["Line", "X", "Y", "Mag"], ["flight_line", "Easting", "Northing", "TMI_nT"])
    header = "/ " * xyz + row([pick(str.upper, str.lower, str)(name) for name in head])
    rows = [*pick([], ["/ Relevé 2019, bloc 3"], ["Survey 12, flown 1990", ""]), header]
    for index, (name, numbers) in enumerate(zip(names, table)):
        if xyz and names[index - 1 : index] != [name]:
            rows.append(f"{pick('Line', 'LINE', 'line')}  {name}")
        cells = [blank if np.isnan(n) else f"{n:.2f}" for n in numbers]
        rows.append(row([name, *(cell.replace(".", mark) for cell in cells)]))
        if random.random() < 0.1:
            rows.append(pick("", "  ", header, "/ a comment", delimiter * 3))
    ending = pick("\n", "\r\n", "\r")
    encoding = pick("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    return (ending.join(rows) + pick(ending, "")).encode(encoding)


@pytest.mark.parametrize("seed", range(150))
def test_however_it_is_saved_it_reads_the_same(read, monkeypatch, seed):
    random = np.random.default_rng(seed)
    monkeypatch.setattr(text, "_BLOCK", int(random.choice([101, 1 << 19])))
    count = random.integers(3, 60)
    names = [["10", "L20é", "30.1"][3 * i // count] for i in range(count)]
    table = (random.normal(size=(count, 3)) * [1e3, 1e3, 80] + [5e5, 7e6, 0]).round(2)
    table[random.random(count) < 0.1, 2] = np.nan

    file = read(saved_somehow(random, names, table))
    found = file.readings
    np.testing.assert_array_equal(np.column_stack([found.x, found.y, found.values]), table)
    assert line_ids(file) == names


def test_a_geosoft_xyz_file(read):
    file = read(
        "/ XYZ EXPORT [03/04/2019]\n/\n/      X        Y   GPS_ALT  RADAR   MAG\n"
        "/======= ======== ======== ====== ======\n/\n//Flight 3\n//Date 2019/03/04\n"
        "Line  10\n 100.0 50.0 400.0 80 5.5\n 110.0 50.0 401.0 81 *\n"
        "Tie  900\n 105.0 40.0 * 80 6.5\nTie 10\n 205.0 40.0 403.0 80 7.5\n"
    )
    assert [(name.id, name.kind) for name in file.readings.names] == [
        ("10", "line"),
        ("900", "tie"),
        ("Tie 10", "tie"),
    ]
    np.testing.assert_array_equal(file.readings.values, [5.5, np.nan, 6.5, 7.5])
    np.testing.assert_array_equal(file.readings.elevations, [400, 401, np.nan, 403])


@pytest.mark.parametrize(
    ("header", "geographic", "expected"),
    [
        ("X,Y,Z", None, {"x": "X", "y": "Y", "value": "Z"}),
        ("y,x,z,mag", None, {"x": "x", "y": "y", "value": "mag", "elevation": "z"}),
        ("fid,x,y,chan7", None, {"x": "x", "y": "y", "value": "chan7"}),
        ("lon,lat,east,north,tmi", True, {"x": "lon", "y": "lat", "value": "tmi"}),
        ("lon,lat,east,north,tmi", False, {"x": "east", "y": "north", "value": "tmi"}),
        ("x,y,gravity_mgal,bouguer_mgal", None, {"x": "x", "y": "y", "value": "bouguer_mgal"}),
        ("x,y,dem,radar_alt,mag", None, {"x": "x", "y": "y", "value": "mag"}),
        ("X (m) Y (m) TMI (nT)", None, {"x": "X (m)", "y": "Y (m)", "value": "TMI (nT)"}),
    ],
)
def test_usual_names_are_found(read, header, geographic, expected):
    row = ",".join("12345"[: header.count(",") + 1]) if "," in header else "1 2 3"
    assert read(f"{header}\n{row}\n{row}\n", geographic=geographic).used == expected


def test_columns_can_be_chosen_by_name_or_number_or_left_out(read):
    content = "a;b;c;d;Höhe;alt\n1;2;3;4;5;6\n"
    found = read(content, Wanted("B", "1", "höhe", "", "none")).readings
    assert (found.x[0], found.y[0], found.values[0], found.elevations) == (2, 1, 5, None)
    assert read("1 2 3 4\n5 6 7 8\n", Wanted("2", "3", "4")).readings.values.tolist() == [4, 8]


@pytest.mark.parametrize(
    ("cells", "options", "expected"),
    [
        (["1,234", "2,5"], {}, [1.234, 2.5]),
        (["1,234", "2,345.5"], {}, [1234, 2345.5]),
        (["1.234", "2.345,5"], {}, [1234, 2345.5]),
        (["57 123,5", "−4,5"], {}, [57123.5, -4.5]),
        (["1'234.5", "1.5D2"], {}, [1234.5, 150]),
        (["1,234", "2,345"], {"decimal": ","}, [1.234, 2.345]),
        (["1,234", "2,345"], {"decimal": "."}, [1234, 2345]),
    ],
)
def test_numbers_as_people_write_them(read, cells, options, expected):
    content = "x;y;mag\n" + "".join(f"{i};0;{cell}\n" for i, cell in enumerate(cells))
    assert read(content, **options).readings.values.tolist() == expected


def test_a_value_is_a_blank_only_if_it_jumps_out(read):
    values = [-990, -999, -1010, -500, -3, -999, -999, 4]
    content = "x,y,mag\n" + "".join(f"{i},0,{value}\n" for i, value in enumerate(values))
    assert np.flatnonzero(np.isnan(read(content).readings.values)).tolist() == [5, 6]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no readings"),
        ("x,y,mag\n", "no readings"),
        ("x;y;mag\n1;2;1,234\n2;2;2,345\n", "Row 2.*1,234.*ambiguous.*DECIMAL"),
        ("x;y;mag\n1;2;1,5\n2;2;2.5\n", "Row 3.*another decimal mark"),
        ("x,y,mag\n1,5,2,5,3,5\n2,5,2,5,4,5\n", "Row 1 names 3 columns.*semicolons"),
        ("x,y,mag_raw,mag1,mag2\n1,2,3,4,5\n", "“mag1” and “mag2”.*VALUE_FIELD"),
        ("a,b,c\n1,2,3\n", "X_FIELD.*1 a, 2 b, 3 c"),
        ("1 2 3 4\n5 6 7 8\n", "VALUE_FIELD"),
        (CLEAN.replace("2.875", "2.8?5"), "Row 8.*2.8.5.*“mag”.*not a number"),
        (CLEAN.replace("2.875", "2_875"), "Row 8.*not a number"),
        (CLEAN.replace("2.875", "2,875"), "Row 8 has 5 cells"),
        (CLEAN.replace("500160.5,", ""), "Row 8 has 3 cells"),
        (CLEAN + "line,y,x,mag\n11,7000200.25,500400.5,1.000\n", "Row 26 is a header"),
        (CLEAN[:-12], "Row 25 has 3 cells.*cut off"),
        (CLEAN[:-3], "cut off in the last number of row 25"),
        (CLEAN.encode("utf-16")[:-1], "cut off"),
        (CLEAN + "\0" * 50, "Row 26.*binary"),
        (CLEAN + "9" * 200_000, "Row 26.*characters long"),
        (b"\x1f\x8b\x08" + bytes(99), "Unpack it"),
    ],
    ids=lambda value: re.sub(r"\W+", " ", str(value))[-30:],
)
def test_what_is_ambiguous_or_damaged_is_refused(read, content, message):
    with pytest.raises(PlumblineError, match=message):
        read(content)


def test_the_limit_on_readings_is_stated(read, monkeypatch):
    monkeypatch.setattr(readings, "MAX_READINGS", 20)
    with pytest.raises(PlumblineError, match="over 20 readings"):
        read(CLEAN)


def test_a_code_page_is_never_guessed_silently(read):
    content = CLEAN.replace("\n10,", "\nПрофиль,").encode("cp1251")
    assert "set ENCODING" in read(content).readings.warnings[0]
    assert line_ids(read(content, code_page="cp1251"))[0] == "Профиль"


@pytest.mark.parametrize(
    ("content", "wanted"),
    [
        ("1 2 3\n", None),
        ("/ Exported last week\nLine 1\n1 2 3\n", None),
        ("1 2 9 3\n", Wanted(value="4")),
    ],
)
def test_without_names_the_first_columns_are_x_and_y(read, content, wanted):
    found = read(content, wanted).readings
    assert (found.x[0], found.y[0], found.values[0]) == (1, 2, 3)
    assert "the first two" in found.warnings[0]


def test_stray_bytes_and_spaces_do_not_split_a_line(read):
    content = CLEAN.replace("\n10,", "\nCôte 1,").replace(" ", "\xa0", 1).encode() + b"/ \xff\n"
    assert line_ids(read(content)) == ["Côte 1"] * 12 + ["11"] * 12


def test_units_and_remarks_are_not_readings(read):
    content = CLEAN.replace("mag\n", "mag\n-,m,m,nT\n-,-,-,-\n") + "Page 1\nRows:,24,,\n"
    assert line_ids(read(content)) == ["10"] * 12 + ["11"] * 12


def test_a_file_cut_off_anywhere_never_gives_a_wrong_reading(read):
    whole = read(CLEAN).readings.values.tolist()
    for size in range(len(CLEAN) // 2, len(CLEAN)):
        try:
            values = read(CLEAN[:size]).readings.values.tolist()
        except PlumblineError:
            assert CLEAN[size - 1] != "\n"
        else:
            assert values == whole[: len(values)]


@pytest.mark.parametrize("seed", range(5))
def test_fuzzed_files_are_read_or_refused(read, seed):
    random = np.random.default_rng(seed)
    names, table = ["10"] * 6 + ["20"] * 6, random.normal(size=(12, 3)) * 1000
    junk = [b"", b'"', b",", b";", b"\n", b"\r", b"\t", b" ", b"/", b"*", b"-", b"e999", b"\xff"]
    junk += [b"\0", b"Line ", b"\xc2\xb2", b"\xd9\xa3", b"inf", b"9" * 400]
    refused = 0
    for _ in range(200):
        data = bytearray(saved_somehow(random, names, table))
        for place in random.integers(len(data), size=random.integers(1, 5)):
            data[place : place + random.integers(6)] = junk[random.integers(len(junk))]
        try:
            found = read(bytes(data)).readings
        except PlumblineError:
            refused += 1
            continue
        assert len(found.x) == len(found.y) == len(found.values) == len(found.line) <= 16
        assert not np.isinf([found.x, found.y, found.values]).any()
    assert 0 < refused < 200
