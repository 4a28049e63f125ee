"""Tests of values inherited between rows. Expected values come directly from each input table."""

import pytest

from rccheck.readers import read_input_files

HEADER = "name,type,section.b,main_bars.top.0,main_bars.top.1,hoops.bars,load.name,load.V\n"
FIRST_ROW = "G1,beam,400,4-D22,2-D22,D10@100,a,1\n"


@pytest.fixture
def read_schedule_rows(write_file):
    return lambda *rows: read_input_files([write_file("s.csv", HEADER + "".join(rows))])


@pytest.mark.parametrize("mark", ["〃", "″", '""""', "同上", "ditto"])
def test_ditto_repeats_previous_member_and_load_values(read_schedule_rows, mark):
    rows = "〃,,,,,,b,2\nG2,〃,500,〃,-,〃,〃,〃\n".replace("〃", mark)
    first, second = (member.data for member in read_schedule_rows(FIRST_ROW, rows).members)
    assert [load["V"] for load in first["loads"]] == ["1", "2"]
    assert second == {
        "name": "G2",
        "type": "beam",
        "section": {"b": "500"},
        "main_bars": {"top": ["4-D22"]},
        "hoops": {"bars": "D10@100"},
        "loads": [{"name": "b", "V": "2"}],
    }


@pytest.mark.parametrize(
    "rows", ["G2,beam,400,4-D22,,,a,1\nG3,beam,400,4-D22,〃,,a,1\n", "G3,beam,400,,,,a,\nG3,,,,,,b,〃\n"]
)
def test_ditto_below_empty_cell_is_error(read_schedule_rows, rows):
    result = read_schedule_rows(FIRST_ROW, rows)
    assert [(error.line, "ditto" in error.message) for error in result.errors] == [(4, True)]
    assert "G3" not in [member.data["name"] for member in result.members]


def test_full_width_name_matches_member_unless_values_conflict(read_schedule_rows):
    assert len(read_schedule_rows(FIRST_ROW, "Ｇ１,,,,,,b,2").members[0].data["loads"]) == 2
    assert len(read_schedule_rows(FIRST_ROW, FIRST_ROW.replace("G1", "Ｇ１")).members) == 1
    assert len(read_schedule_rows(FIRST_ROW, FIRST_ROW.replace("G1,beam,400", "Ｇ１,beam,500")).members) == 2


@pytest.mark.parametrize(
    "rows",
    [
        (FIRST_ROW, "G1,beam,400,4-D22,,D10@100,b,2"),
        (FIRST_ROW, "G1,,,4-D22,2-D22,,b,2"),
        ("G1,beam,400,4-D22,,D10@100,b,2\n", FIRST_ROW),
        (FIRST_ROW, "G1,beam,400,4-D22,-,D10@100,b,2"),
        (FIRST_ROW, "G1,beam,500,5-D22,,D10@200,b,2"),
    ],
)
def test_partially_repeated_bars_are_single_error(read_schedule_rows, rows):
    result = read_schedule_rows(*rows)
    (error,) = result.errors
    assert (error.line, "row 2" in error.message, result.members) == (3, True, [])


@pytest.mark.parametrize("row", [FIRST_ROW, "G1,beam,400,,,,b,2", "G1,,,,,,b,2"])
def test_row_may_repeat_all_bars_or_none(read_schedule_rows, row):
    assert len(read_schedule_rows(FIRST_ROW, row).members[0].data["loads"]) == 2


@pytest.mark.parametrize(
    ("header", "cell", "expected"),
    [
        ("shear_span [cm]", "600/2", "600/2 cm"),
        ("shear_span [cm]", "40x70", "40x70 cm"),
        ("drift [rad]", "1/200", "1/200"),
        ("bars [cm]", "T10-20", "T10-20 cm"),
        ("bars [cm]", "R10@20 c/c", "R10@20 cm c/c"),
        ("fc [kgf/cm2]", "Fc240", "Fc240 kgf/cm2"),
    ],
)
def test_header_unit_is_appended_to_unitless_values(write_file, header, cell, expected):
    (member,) = read_input_files([write_file("s.csv", f"name,section.b,{header}\nA,3,{cell}")]).members
    assert list(member.data.values())[2] == expected


@pytest.mark.parametrize(("ratio", "expected_hoops"), [("", None), ("0.002", {"ratio": "0.002", "steel": "SD295"})])
def test_dash_in_hoop_bars_removes_hoops(write_file, ratio, expected_hoops):
    text = f"name,section.b,hoops.bars,hoops.ratio,hoops.steel\nA,3,－,{ratio},SD295"
    assert read_input_files([write_file("s.csv", text)]).members[0].data.get("hoops") == expected_hoops
