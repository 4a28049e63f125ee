"""Tests of load table linking. Expected values come directly from each input table."""

import pickle
from pathlib import Path

import pytest

from rccheck.readers import ReadOptions, read_input_files

TABLE = "member,name,N,Q [tf]\nC1,a,10,1\nC2,a,20,2\nC1,b,30,\n"
C1_LOADS = [{"name": "a", "N": "10", "Q": "1 tf"}, {"name": "b", "N": "30"}]
GLOBAL_TABLE_OPTIONS = ReadOptions(loads=Path("loads.csv"))


@pytest.fixture
def building_files(write_file):
    write_file("1F/C1.yaml", "section: {}\nloads: ..\\loads.csv")
    write_file("2F/x.yaml", "name: C2\nsection: {}\nloads: ../loads.csv")
    write_file("loads.csv", TABLE)


def get_loads(result):
    return [member.data.get("loads") for member in result.members]


def test_one_table_supplies_all_members_in_directory(building_files):
    result = read_input_files(["."])
    assert get_loads(result) == [C1_LOADS, [{"name": "a", "N": "20", "Q": "2 tf"}]]
    assert (result.errors, result.notices, result.skipped) == ([], [], [])
    assert [file.name for file in result.files] == ["1F/C1.yaml", "2F/x.yaml", "loads.csv"]
    locate = pickle.loads(pickle.dumps(result.members[0])).locate
    assert str(locate(("loads", 1, "N"))) == "loads.csv:4:3"
    assert str(locate(("loads", 0, "V"), key=True)) == "loads.csv:1:4"
    assert str(locate(("section",))) == "1F/C1.yaml:1:10"


@pytest.mark.parametrize("paths", [["1F/C1.yaml"], ["1F"], ["1F", "loads.csv"]])
def test_one_file_of_a_building_can_be_checked_alone(building_files, paths):
    result = read_input_files(paths)
    assert (get_loads(result), result.errors) == ([C1_LOADS], [])


@pytest.mark.parametrize(
    ("paths", "options"), [(["."], ReadOptions()), (["1F"], ReadOptions()), (["."], GLOBAL_TABLE_OPTIONS)]
)
def test_load_for_unknown_member_is_error(building_files, write_file, paths, options):
    write_file("loads.csv", TABLE + "CC1,c,1,1")
    result = read_input_files(paths, options)
    (error,) = result.errors
    assert (str(error.location), get_loads(result)[0]) == ("loads.csv:5:1", C1_LOADS)
    assert "no member 'CC1'" in error.message
    assert "did you mean 'C1'" in error.message


def test_global_table_appends_to_inline_loads(write_file):
    write_file("loads.csv", TABLE)
    text = "defaults: {loads: [{V: 9}]}\n"
    text += "members: [{name: Ｃ１}, {name: C2}, {name: C3}, {name: C4, loads: null}]"
    result = read_input_files([write_file("m.yaml", text)], GLOBAL_TABLE_OPTIONS)
    assert get_loads(result)[::2] == [[{"V": "9"}, *C1_LOADS], [{"V": "9"}]]
    assert [member.global_load_count for member in result.members] == [2, 1, 0, 0]
    assert [result.members[0].locate(("loads", n)).file for n in (0, 1)] == ["m.yaml", "loads.csv"]
    assert [
        member.data["name"] for member in result.members for gap in member.coverage_gaps if gap.cause == "loads"
    ] == ["C4"]
    result = read_input_files([write_file("C1.yaml", "section: {}")], GLOBAL_TABLE_OPTIONS)
    assert "no member 'C2'" in result.errors[0].message


@pytest.mark.parametrize(
    ("file", "content", "expected_text", "expected_files"),
    [
        ("2F/y.yaml", "name: C2\nsection: {}\nloads: ../loads.csv", "cannot distinguish them", ["1F/C1.yaml"]),
        ("2F/x.yaml", "name: C2\nsection: {}", "does not name this table", ["1F/C1.yaml", "2F/x.yaml"]),
        ("2F/x.yaml", "name: C2\nunits: US\nsection: {}\nloads: ../loads.csv", "different units", []),
        ("2F/x.yaml", "name: C2\nsection: {}\nloads: lods.csv", "no file '2F/lods.csv'", ["1F/C1.yaml"]),
        ("2F/x.yaml", "name: C2\nsection: {a: 1, a: 2}\nloads: ../loads.csv", "duplicate", ["1F/C1.yaml"]),
        ("loads.csv", "member,N\nC1,1", "no row for the member 'C2'", ["1F/C1.yaml"]),
        ("loads.csv", "member,N\nC1,1\nC2,#N/A", "Excel error", ["1F/C1.yaml"]),
        ("loads.csv", "member,N\nC1,1\nC2,1\n,2", "no member", ["1F/C1.yaml"]),
        ("loads.csv", "member,V,Q\nC1,1,1\nC2,1,1", "duplicate header", []),
        ("loads.csv", "a,b\n1,2", "not a load table", []),
        ("loads.csv", "name,V\n", "no loads", []),
    ],
)
def test_error_excludes_only_affected_members(building_files, write_file, file, content, expected_text, expected_files):
    write_file(file, content)
    result = read_input_files(["."])
    assert expected_text in result.errors[0].message
    assert [member.file for member in result.members] == expected_files


def test_header_units_apply_to_any_member_and_unknown_columns_are_kept(write_file):
    write_file("loads.csv", "name,load.V [kN],drift,Vx\na,1,0.01,2")
    result = read_input_files([write_file("m.yaml", "members: [{units: US}, {units: kgf}]")], GLOBAL_TABLE_OPTIONS)
    assert get_loads(result) == [[{"name": "a", "V": "1 kN", "drift": "0.01", "Vx": "2"}]] * 2


def test_loads_are_read_from_other_sheets_of_schedule(write_workbook):
    sheets = {"X": [["member", "V"], ["A", 1]], "Y": [["V", "member"], [2, "A"]]}
    result = read_input_files(
        [write_workbook("s.xlsx", S=[["name", "section.b", "loads"], ["A", 3, "s.xlsx"]], **sheets)]
    )
    assert (get_loads(result), result.notices, len(result.files)) == ([[{"V": "1"}, {"V": "2"}]], [], 1)
    assert result.members[0].locate(("loads", 1, "V")).cell == "sheet 'Y', row 2, column A"
    unused = read_input_files([write_workbook("s.xlsx", S=[["name", "section.b"], ["A", 3]], **sheets)])
    assert [item.cause for item in unused.unchecked_inputs] == ["table"]
