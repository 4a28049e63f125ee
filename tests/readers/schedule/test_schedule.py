"""Tests of schedule parsing. Expected values come directly from each input table."""

import pytest

import rccheck
from rccheck.readers import read_input_files

CANONICAL_CSV = "name,concrete.fc,load.name,load.V\nC1,30.5,a,1200\nC1,,b,-0.5\n007,24,,\n"
MEMBERS = [
    {"name": "C1", "concrete": {"fc": "30.5"}, "loads": [{"name": "a", "V": "1200"}, {"name": "b", "V": "-0.5"}]},
    {"name": "007", "concrete": {"fc": "24"}},
]


@pytest.mark.parametrize(
    "text",
    [
        CANONICAL_CSV,
        CANONICAL_CSV.replace(",", "\t"),
        CANONICAL_CSV.replace("\n", ",,\r\n"),
        CANONICAL_CSV.replace(",", " , "),
        CANONICAL_CSV.replace("007", '="007"').replace("1200", '"1,200"').replace("-0.5", "▲0.5"),
        "Columns, 2nd floor; rev. B\n,,,\n" + CANONICAL_CSV + "\n# checked\n",
        CANONICAL_CSV.replace("007", "name,concrete.fc,load.name,load.V\n007"),
        CANONICAL_CSV.replace("007,24,,", "concrete.fc,name\n24,007"),
        "sep=;\nname;concrete.fc;load.name;load.V\nC1;30,5;a;1.200\n007;24\nC1;30,50;b;-0,5\n",
        "#,name,concrete.fc,load.name,load.V\n1,C1,30.5,a,1 200\n2,C1,,b,0.5-\n3,007,24\n#N/A\n",
    ],
)
def test_csv_dialects_yield_same_members(write_file, text):
    result = read_input_files([write_file("s.csv", text)])
    assert ([member.data for member in result.members], result.errors) == (MEMBERS, [])


@pytest.mark.parametrize(
    ("header", "cell", "expected"),
    [
        ("x [kN]", "520", "520 kN"),
        ("x（tf）", "５２", "５２ tf"),
        ("x [kN]", "52 tf", "52 tf"),
        ("x [kN]", "1,5E3", "1.5E3 kN"),
        ("x [%]", "0,35", "0.35%"),
        ("x [%]", "1/200", "1/200"),
        ("x [-]", "4", "4"),
        ("x [cm]", "2-D10@10", "2-D10@10 cm"),
        ("x [mm2]", "4-D25", "4-D25"),
        ("x", "2,5 cm2", "2.5 cm2"),
        ("x", "2-U11,8@100", "2-U11.8@100"),
        ("x", "1.234,5", "1234.5"),
        ("notes", "1,5", "1,5"),
    ],
)
def test_cell_values_are_normalized(write_file, header, cell, expected):
    (member,) = read_input_files([write_file("s.csv", f"name;section.b;{header}\n1,5;3;{cell}")]).members
    assert list(member.data.values()) == ["1,5", {"b": "3"}, expected]


def test_unquoted_thousands_comma_is_error(write_file):
    result = read_input_files([write_file("s.csv", "name,section.b,load.N,load.V,load.M\nA,3,1,200,5,\nB,3,900,5,\n")])
    assert [member.data["name"] for member in result.members] == ["B"]
    assert [error.location.cell for error in result.errors] == ["row 2, column C"]


def test_point_in_tsv_may_be_ambiguous(write_file):
    text = "name\tsection.b\tload.N\nA\t{}\t1.800"
    assert "ambiguous" in read_input_files([write_file("s.tsv", text.format("600"))]).errors[0].message
    for width in ("600.000", "1200", "600.5"):
        assert read_input_files([write_file("s.tsv", text.format(width))]).members[0].data["loads"] == [{"N": "1.800"}]


def test_unit_row_below_header_applies(write_file):
    (member,) = read_input_files([write_file("s.csv", "name,section.b,load.M\n-,(cm),tf·m\nC1,60,5")]).members
    assert member.data == {"name": "C1", "section": {"b": "60 cm"}, "loads": [{"M": "5 tf·m"}]}


def test_units_in_title_emit_notice(write_file):
    assert "Units: kN" in read_input_files([write_file("s.csv", "Units: kN\n" + CANONICAL_CSV)]).notices[0].message


def test_indexed_keys_build_lists_and_locate_cells(write_file):
    header = "name,panel.openings.0.width,panel.openings[1].width [m],section.b,section.D,load.V"
    (member,) = read_input_files([write_file("s.csv", f"Title\n{header}\nW,,2,,,1\n\nW,,,5,,2")]).members
    assert member.data["panel"] == {"openings": [{"width": "2 m"}]}
    assert member.locate(("panel", "openings", 0, "width")).cell == "row 3, column C"
    assert member.locate(("section", "b")).cell == "row 5, column D"
    assert member.locate(("section", "D")).cell == "row 3, column E"
    assert member.locate(("section", "b"), key=True).cell == "row 2, column D"
    location = member.locate(("loads", 1, "V"))
    assert (location.line, location.column, location.excerpt) == (5, 6, "W,,,5,,2")


@pytest.mark.parametrize(
    ("rows", "expected_position", "expected_text", "expected_names"),
    [
        ("A;30;1\nA;24;2", (3, 2), "differs from '30' in row 2", "B"),
        ("A;30;1\n;;2", (3, 1), "no name", "B"),
        ("A;30;1\n;24;2", (3, 1), "no name", "AB"),
        ("A;30;1;9", (2, 4), "'9' has no header", "B"),
        ("A;30;1,200", (2, 3), "ambiguous", "B"),
        ("A;30;1.200", (2, 3), "ambiguous", "B"),
        ("A;30,5;1.200 kN", (2, 3), "ambiguous", "B"),
        ("A;30;(5)", (2, 3), "negative", "B"),
        ("A;#REF!;1", (2, 2), "Excel error #REF!", "B"),
        ("A;=B1*2;1", (2, 2), "formula", "B"),
        ("A;13-Apr;1", (2, 2), "date", "B"),
        ("A;4月13日;1", (2, 2), "date", "B"),
        ('"A;30;1', (2, None), "not closed", ""),
    ],
)
def test_invalid_row_is_reported_with_location(write_file, rows, expected_position, expected_text, expected_names):
    result = read_input_files([write_file("s.csv", f"name;concrete.fc;load.V\n{rows}\nB;30;1\n")])
    (error,) = result.errors
    assert (error.location.line, error.location.column) == expected_position
    assert expected_text in error.message
    assert "".join(member.data["name"] for member in result.members) == expected_names


@pytest.mark.parametrize(
    ("headers", "expected_text"),
    [
        ("load.V,load.Q [tf]", "duplicate header"),
        ("panel.a.0,panel.a.b", "conflicts with 'panel.a[0]'"),
        ("hoops,hoops.bars", "one or the other"),
        ("loads,load.V", "one or the other"),
        ("type,section..b", "not a key"),
    ],
)
def test_conflicting_columns_are_rejected(write_file, headers, expected_text):
    result = read_input_files([write_file("s.csv", f"name,concrete.fc,{headers}\nA,30,1,2")])
    assert expected_text in result.errors[0].message
    assert not result.members


def test_every_laboratory_row_loads_as_member(shared_directory):
    files = sorted((shared_directory / "labdata").glob("*.csv"))
    assert (len(files), sum(len(rccheck.load(file)) for file in files)) == (8, 1842)
