"""Assignment of load table rows to the parts of a model member."""

import pytest
from stb_models import (
    COLUMNS,
    make_column_bars,
    make_column_section,
    make_girder,
    make_girder_bars,
    make_girder_section,
    make_model,
    make_three_position_section,
)
from support import SAMPLES, run_rccheck

from rccheck.pipeline.batch import build_members

TOP_BOTTOM_SECTION = make_column_section(
    make_column_bars("RectNotSame", pos="TOP"), make_column_bars("RectNotSame", pos="BASE", pitch_band=75)
)
START_END_SECTION = make_girder_section(
    make_girder_bars("StartEnd", pos="START"), make_girder_bars("StartEnd", pos="END", N_stirrup=3)
)


def get_loads(members):
    return {name: member.data["loads"] for name, member in members.items() if "loads" in member.data}


@pytest.mark.parametrize(
    ("section", "parent_name", "address", "expected_parts"),
    [
        (make_column_section(), "1F/C1/1", "", ["/X", "/Y"]),
        (make_column_section(), "1F/C1/1", "/Y", ["/Y"]),
        (make_column_section(), "1F/C1/1", "/X/top", ["/X"]),
        (TOP_BOTTOM_SECTION, "1F/C1/1", "", ["/X/bottom", "/X/top", "/Y/bottom", "/Y/top"]),
        (TOP_BOTTOM_SECTION, "1F/C1/1", "/X", ["/X/bottom", "/X/top"]),
        (TOP_BOTTOM_SECTION, "1F/C1/1", "/top", ["/X/top", "/Y/top"]),
        (TOP_BOTTOM_SECTION, "1F/C1/1", "/Y/bottom", ["/Y/bottom"]),
        (make_girder_section(), "2F/G1/3", "/centre", [""]),
        (make_three_position_section(), "2F/G1/3", "", ["/start", "/centre", "/end"]),
        (make_three_position_section(), "2F/G1/3", "/end", ["/end"]),
        (make_three_position_section(), "2F/G1/3", "/center", ["/centre"]),
        (make_three_position_section(isOutin="true"), "2F/G1/3", "/start", ["/outer", "/inner"]),
        (make_three_position_section(isOutin="true"), "2F/G1/3", "/outer", ["/outer"]),
        (START_END_SECTION, "2F/G1/3", "/centre", ["/start", "/end"]),
    ],
    ids=range(14),
)
def test_load_row_is_assigned_to_every_matching_part(model_directory, section, parent_name, address, expected_parts):
    members = model_directory.read_members(make_model(section), f"member,V,M\n{parent_name}{address},100,200\n")
    assert get_loads(members) == {parent_name + part: [{"V": "100", "M": "200"}] for part in expected_parts}


def test_rows_under_several_names_keep_table_order(model_directory):
    table = "member,name,V\n2F/G1/3/start,a,1\n2F/G1/3,b,2\n2F/G1/3/start,c,3\n"
    loads = get_loads(model_directory.read_members(make_model(make_three_position_section()), table))
    assert {name[8:]: "".join(load["name"] for load in part_loads) for name, part_loads in loads.items()} == {
        "start": "abc",
        "centre": "b",
        "end": "b",
    }


@pytest.mark.parametrize("table", ["member,N,Q,M,V_cross\n1F/C1/1,9,1,2,3\n", "N,Q,M,V_cross\n9,1,2,3\n"])
def test_biaxial_load_axes_are_swapped_for_y_part(model_directory, table):
    loads = get_loads(model_directory.read_members(make_model(members=COLUMNS), table))
    assert loads["1F/C1/1/X"] == [{"N": "9", "Q": "1", "M": "2", "V_cross": "3"}]
    assert loads["1F/C1/1/Y"] == [{"N": "9", "V_cross": "1", "M_cross": "2", "V": "3"}]


def test_load_with_explicit_direction_keeps_its_axes(model_directory):
    loads = get_loads(model_directory.read_members(make_model(), "member,V,V_cross\n1F/C1/1/Y,1,3\n"))
    assert loads == {"1F/C1/1/Y": [{"V": "1", "V_cross": "3"}]}


def test_invalid_cell_is_located_after_axis_swap(model_directory):
    _, errors = build_members(model_directory.read_model(make_model(), "member,V,V_cross\n1F/C1/1,1,3 mm\n"))
    assert {(error.location.line, error.location.column) for error in errors} == {(2, 3)}


def test_invalid_row_excludes_all_addressed_parts(model_directory):
    read_result = model_directory.read_model(make_model(), "member,V\n1F/C1/1,1\n1F/C1/1,2,stray\n")
    assert read_result.errors
    assert not [member for member in read_result.members if member.parent_name == "1F/C1/1"]


def test_parts_without_loads_are_unchecked(model_directory):
    members = model_directory.read_model(make_model(), "member,V\n1F/C1/1/X,1\n").members
    has_gap = {member.default_name: bool(member.coverage_gaps) for member in members}
    assert (has_gap["1F/C1/1/X"], has_gap["1F/C1/1/Y"]) == (False, True)


@pytest.mark.parametrize("address", ["2F/G1/3", "2F/G1/3/end"])
def test_load_on_skipped_member_is_an_error(model_directory, address):
    steel_model = make_model(members=(*COLUMNS, make_girder(3, 3, 4, kind_structure="S")))
    [error] = model_directory.read_errors(steel_model, f"member,V\n{address},1\n")
    assert "loads.csv:2:1: member: '2F/G1/3' in" in error
    assert "is not checked, as the section is steel" in error


@pytest.mark.parametrize("address", ["2F/G1/4", "2F/G1/3/X", "1F/C1/1/start"])
def test_load_on_unknown_member_is_an_error(model_directory, address):
    [error] = model_directory.read_errors(make_model(), f"member,V\n{address},1\n")
    assert f"there is no member '{address}'" in error


def test_models_with_duplicate_names_cannot_share_load_table(model_directory):
    paths = model_directory.write_file(make_model(), "a.stb"), model_directory.write_file(make_model(), "b.stb")
    result = run_rccheck(*paths, "--loads", model_directory.write_file("member,V\n1F/C1/1,1\n", "loads.csv"))
    assert result.exit_code == 2
    assert "cannot distinguish them" in result.stderr


def test_sample_model_passes_under_sample_loads():
    result = run_rccheck(
        SAMPLES / "building.stb", "--loads", SAMPLES / "stbridge/loads.csv", "--exclude", "*/S1/*=slab", "-f", "json"
    )
    assert result.exit_code == 0
    passed = {check["member"] for check in result.json["results"] if check["status"] == "pass"}
    assert len(passed) == 4 * 2 + 2 * 3 + 8
