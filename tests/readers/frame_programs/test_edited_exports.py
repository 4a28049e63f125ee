"""Tests of manually edited exports: extra sheets, changed titles, and deleted columns or rows.

The expected forces are the input values of each test, with N = -P.
"""

import openpyxl
import pytest
from exports import (
    BEAM_MEMBER,
    COLUMN_ASSIGNMENT,
    COLUMN_FORCES,
    COLUMN_MEMBER,
    build_assignment_table,
    build_force_table,
    build_pier_table,
    build_table,
    get_forces,
    join_gaps,
    join_messages,
    run_with_loads,
    write_members,
)
from support import copy_with_changes, run_rccheck

import rccheck as api

C1, B1 = copy_with_changes(COLUMN_MEMBER, name="C1"), copy_with_changes(BEAM_MEMBER, name="B1")
P1 = copy_with_changes(COLUMN_MEMBER, name="P1", clear_length=2800)
BEAM_FORCES = build_force_table("Beam", "L1,B1,9,U,Combination,,0,0,30,0,0,0,-50")
EXPECTED_FORCES = {"L1/B1": [(0, -50)], "L1/C1": [(900, 70), (880, -70)]}
UNTITLED = COLUMN_FORCES.partition("\n")[2]


@pytest.fixture
def write_export_workbook(tmp_path):
    def save_workbook(*sheets, margin=0):
        workbook = openpyxl.Workbook()
        for index, text in enumerate(sheets):
            sheet = workbook.create_sheet(f"S{index}")
            for line in text.splitlines():
                sheet.append([None] * margin + [cell or None for cell in line.split(",")])
        workbook.save(path := tmp_path / "e.xlsx")
        return path

    return save_workbook


def read_forces(write_file, path, *members, **options):
    frame_members = api.load(write_members(write_file, *members or (B1, C1)), loads=path, **options)
    return {member.name: get_forces(member, "N", "M") for member in frame_members}


def test_csi_table_with_name_and_q_columns_is_not_load_table(write_file, write_export_workbook):
    spectrum = build_table("Functions - Response Spectrum - Eurocode 8", "Name,Period,Q", ",sec,", "RS,0,3.9")
    assert read_forces(write_file, write_export_workbook(BEAM_FORCES, spectrum, COLUMN_FORCES)) == EXPECTED_FORCES


def test_user_sheet_in_export_is_unchecked(write_file, write_export_workbook):
    path = write_export_workbook(BEAM_FORCES, COLUMN_FORCES, "Member,N,M\nC1,1,2")
    result = run_rccheck(write_members(write_file, B1, C1), "--loads", path, "-f", "json")
    assert "Not checked: S2" in join_gaps(result, "table")
    assert not result.json["errors"]


@pytest.mark.parametrize("heading", ["Columns rev B\nby KT\n", "TABLE:  Columns of block A\n", ""])
def test_forces_are_found_under_any_heading(write_file, write_export_workbook, heading):
    sheets = heading + BEAM_FORCES.partition("\n")[2], heading + UNTITLED, COLUMN_ASSIGNMENT
    assert read_forces(write_file, write_export_workbook(*sheets)) == EXPECTED_FORCES


@pytest.mark.parametrize("own_sheet", [UNTITLED.replace("-900", "-9999"), UNTITLED.partition("\n")[0]])
def test_untitled_sheet_beside_titled_forces_is_ignored(write_file, write_export_workbook, own_sheet):
    path = write_export_workbook(BEAM_FORCES, own_sheet, COLUMN_FORCES)
    assert read_forces(write_file, path) == EXPECTED_FORCES
    assert ("'S1' is taken as a copy" in run_rccheck("m.json", "--loads", path).stderr) == ("-9999" in own_sheet)


@pytest.mark.parametrize("between", ["", COLUMN_ASSIGNMENT, build_table("Joint Drifts", "Story,UX", ",mm", "L1,2")])
def test_forces_pasted_below_another_table_are_read(write_file, between):
    assert read_forces(write_file, write_file("e.csv", BEAM_FORCES + between + UNTITLED)) == EXPECTED_FORCES


def test_tables_may_start_in_any_column(write_file, write_export_workbook):
    assert read_forces(write_file, write_export_workbook(BEAM_FORCES, COLUMN_FORCES, margin=4)) == EXPECTED_FORCES


def test_side_by_side_tables_are_rejected(write_file):
    left = [line + "," * (14 - line.count(",")) for line in (BEAM_FORCES + "\n").splitlines()]
    export = "\n".join(map("".join, zip(left, COLUMN_FORCES.splitlines(), strict=True)))
    assert "is beside another" in join_messages(run_with_loads(write_file, export, B1, C1), "errors")


@pytest.mark.parametrize("order", [1, -1])
def test_envelope_is_detected_without_step_type(write_file, order):
    rows = ["L1,P1,E,Combination,Top,-100,5,0,0,0,40", "L1,P1,E,Combination,Top,-900,-5,0,0,0,-300"]
    forces_by_name = read_forces(write_file, write_file("e.csv", build_pier_table(*rows[::order])), P1)
    assert set(forces_by_name["L1/P1"]) == {(100, 40), (100, -300), (900, 40), (900, -300)}


def test_discontinuity_at_one_station_is_not_envelope(write_file):
    rows = ["0,0,9,0,0,0,1", "2,0,9,0,0,0,7", "2,0,-9,0,0,0,5", "4,0,-9,0,0,0,2"]
    export = build_force_table("Beam", *(f"L1,B1,9,U,Combination,,{row}" for row in rows)).replace("Step Type", "x")
    members = api.load(write_members(write_file, B1), loads=write_file("e.csv", export))
    assert get_forces(members[0], "V", "M") == [(9, 1), (9, 7), (-9, 5), (-9, 2)]


def test_max_and_min_in_mapped_csi_table_are_bounds(write_file):
    path = write_file("e.csv", "Column,Load,Loc,P,V2,M3\nC1,E MAX,0,-100,5,40\nC1,E MIN,0,-900,-5,-300\n")
    keys = {"member": "Column", "name": "Load", "at": "Loc", "N": "-P", "V": "V2", "M": "M3"}
    forces_by_name = read_forces(write_file, path, copy_with_changes(C1, clear_length=2800), map=keys)
    assert set(forces_by_name["C1"]) == {(100, 40), (100, -300), (900, 40), (900, -300)}


def test_frame_missing_combination_is_unchecked(write_file):
    export = BEAM_FORCES + "L1,B1,9,E,Combination,,0,0,30,0,0,0,-90\n" + COLUMN_FORCES
    assert "these cases for the frame: E." in join_gaps(run_with_loads(write_file, export, B1, C1))
    assert not join_gaps(run_with_loads(write_file, BEAM_FORCES + COLUMN_FORCES, B1, C1))


@pytest.mark.parametrize(
    ("sizes", "is_consistent"),
    [("0.6,600,0.6,600", True), ("0.6,600,0.6,400", False), ("3,600,3,600", True), ("0.6,590,0.6,590", False)],
)
def test_pier_smaller_than_member_is_unchecked(write_file, sizes, is_consistent):
    header = "Story,Pier,Width Bottom,Thickness Bottom,Width Top,Thickness Top"
    export = build_pier_table("L1,P1,U,Combination,Top,-900,50,0,0,0,70")
    export += build_table("Pier Section Properties", header, ",,m,mm,m,mm", f"L1,P1,{sizes}")
    assert ("is larger than" in join_gaps(run_with_loads(write_file, export, P1), "input")) != is_consistent


@pytest.mark.parametrize(
    "definitions",
    [
        build_table("Load Combinations", "Name,Load Case/Combo,Scale Factor", "U 1,Wind,1.6"),
        build_table("Load Patterns", "Name,Type", "Wind,Wind"),
    ],
)
def test_legacy_case_step_is_not_treated_as_factored(write_file, definitions):
    header = ("Story,Column,Load Case/Combo,Station,P,V2,V3,T,M2,M3", ",,,m,kN,kN,kN,kN-m,kN-m,kN-m")
    export = build_table("Column Forces", *header, "L1,C1,Wind 2,0,-1,1,0,0,0,1", "L1,C1,U 1,0,-9,2,0,0,0,2")
    assert read_forces(write_file, write_file("e.csv", export + definitions), C1, cases=["*"]) == {"L1/C1": [(9, 2)]}


def test_steel_frame_may_have_auto_select_list_and_section(write_file):
    export = COLUMN_FORCES + build_assignment_table("L1,B1,9,Auto Select,List", "L1,B1,9,Steel I/Wide Flange,W18")
    assert list(read_forces(write_file, write_file("e.csv", export), C1)) == ["L1/C1"]
