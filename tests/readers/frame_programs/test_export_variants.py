"""Tests of the number, header and case formats of each program version and locale.

The expected forces are the input values of each test, with N = -P.
"""

import pytest
from exports import (
    COLUMN_ASSIGNMENT,
    COLUMN_FORCES,
    COLUMN_MEMBER,
    FORCE_HEADERS,
    FORCE_UNITS,
    build_force_table,
    build_pier_table,
    build_section_table,
    build_table,
    get_forces,
    join_gaps,
    join_messages,
    run_with_loads,
    write_members,
)
from support import copy_with_changes

import rccheck as api

C1 = copy_with_changes(COLUMN_MEMBER, name="C1")
P1 = copy_with_changes(COLUMN_MEMBER, name="P1", clear_length=2800)
LEGACY_HEADER = (f"Story,Column,Load Case/Combo,Station,{FORCE_HEADERS}", f",,,m,{FORCE_UNITS}")
DECIMAL_FORCES = build_force_table(
    "Column",
    "L1,C1,7,U,Combination,,0.275,-0.125,0.056,0,0,0,12.25",
    "L1,C1,7,U,Combination,,2.875,-1234.567,1.234,0,0,0,-0.999",
)
DECIMAL_LOADS = [(0.125, 0.056, 12.25), (1234.567, 1.234, -0.999)]


def load_member(write_file, export, member_data=C1, **options):
    return api.load(write_members(write_file, member_data), loads=export, **options)[0]


def read_forces(write_file, text, **options):
    return get_forces(load_member(write_file, write_file("e.csv", text), **options), "N", "V", "M")


@pytest.mark.parametrize("decimal_mark", ",.")
@pytest.mark.parametrize("delimiter", [";", "\t", None])
def test_three_decimals_are_not_parsed_as_thousands(write_file, write_workbook, delimiter, decimal_mark):
    rows = [[cell.replace(".", decimal_mark) for cell in line.split(",")] for line in DECIMAL_FORCES.splitlines()]
    export = (
        write_file("e.csv", "\n".join(map(delimiter.join, rows))) if delimiter else write_workbook("e.xlsx", S=rows)
    )
    frame_member = load_member(write_file, export)
    assert (get_forces(frame_member, "N", "V", "M"), frame_member.clear_length) == (DECIMAL_LOADS, 2600)


def test_dimension_in_metres_with_three_decimals_is_parsed(write_file):
    sizes = build_section_table(
        f"C60,C30,{COLUMN_MEMBER['section']['D'] / 1e3:.3f},{COLUMN_MEMBER['section']['b'] / 1e3:.3f}"
    )
    assert (
        run_with_loads(write_file, COLUMN_FORCES + COLUMN_ASSIGNMENT + sizes.replace("mm,mm", "m,m")).json["errors"]
        == []
    )


def test_space_is_parsed_as_thousands_separator(write_file):
    text = build_force_table("Column", "L1,C1,7,U,Combination,,0,P,1,0,0,0,2").replace(",", ";")
    assert read_forces(write_file, text.replace(";0;P", ";0;-1 234,567")) == [(1234.567, 1, 2)]


def test_round_off_is_zero_and_adds_no_envelope_corners(write_file):
    text = build_force_table(
        "Column",
        "L1,C1,7,U,Combination,Max,0,1.2E-13,5,2E-14,0,3.1E-14,8",
        "L1,C1,7,U,Combination,Min,0,-4.4E-13,-6,-1E-14,0,-2E-15,-9",
    )
    frame_member = load_member(write_file, write_file("e.csv", text))
    assert [(load.N, load.M, load.M_cross) for load in frame_member.loads] == [(0, 8e6, 0), (0, -9e6, 0)]


@pytest.mark.parametrize("separator", [" ", "\n"])
def test_unit_suffix_in_header_applies(write_file, separator):
    units = zip(
        ["Station", *FORCE_HEADERS.split(",")], ["m", *FORCE_UNITS.replace("kN", "tonf").split(",")], strict=True
    )
    header = ",".join(f'"{name}{separator}{unit}"' for name, unit in units)
    text = build_table("Column Forces", f"Story,Column,Load Case/Combo,{header}", "L1,C1,U,0,-1,2,0,0,0,3")
    assert read_forces(write_file, text, cases="U") == [(9.807, 19.613, 29.42)]


def test_remarks_between_title_and_header_are_skipped(write_file):
    text = COLUMN_FORCES.replace("\n", "\nTower A\nExported on Monday,,,\n", 1)
    assert read_forces(write_file, text) == [(900, 50, 70), (880, 50, -70)]


def test_untitled_force_table_below_another_table_is_read(write_file):
    concrete = build_table("Material Properties - Concrete Data", "Material,Fc", ",MPa", "C30,30")
    other = build_force_table("Column", "L2,C1,8,U,Combination,,0,-5,1,0,0,0,2").partition("\n")[2]
    result = run_with_loads(write_file, COLUMN_FORCES + concrete + other, C1)
    assert {row["member"] for row in result.json["results"]} == {"L1/C1", "L2/C1"}


def test_non_columnar_forces_are_rejected(write_file):
    text = build_table('"ELEMENT FORCES - FRAMES"', "Frame=C1   Station=0   OutputCase=U   P=-1   V2=1   M3=1")
    assert "not in columns" in join_messages(run_with_loads(write_file, COLUMN_FORCES + text, C1), "errors")


def test_absolute_maximum_applies_with_both_signs(write_file):
    text = build_force_table("Column", "L1,C1,7,U,Combination,Absolute Max,0,100,5,0,0,0,8")
    assert set(read_forces(write_file, text)) == {(N, 5, M) for N in (100, -100) for M in (8, -8)}


def test_legacy_unfactored_cases_use_pattern_types(write_file):
    cases = ("Dead", "SDL", "EX 1", "EX 2")
    text = build_table("Column Forces", *LEGACY_HEADER, *(f"L1,C1,{case},0,-1,1,0,0,0,2" for case in cases))
    text += build_table("Load Patterns", "Name,Type", ",", "Dead,Dead", "SDL,Superimposed Dead", "EX,Seismic")
    frame_member = load_member(write_file, write_file("e.csv", text), code="aci-318-19", cases="*")
    assert [action.kind for action in frame_member._provenance.actions] == ["dead", "dead", "seismic", "seismic"]


def test_legacy_spectrum_case_is_unfactored(write_file):
    text = build_table("Column Forces", *LEGACY_HEADER, "L1,C1,Dead,0,-900,1,0,0,0,2", "L1,C1,SPECX Max,0,9,1,0,0,0,2")
    text += build_table("Load Cases - Summary", "Name,Type", ",", "Dead,Linear Static", "SPECX,Response Spectrum")
    result = run_with_loads(write_file, text, C1, flags=["--case", "*"])
    assert ("unfactored" in join_messages(result, "errors"), result.json["results"]) == (True, [])


@pytest.mark.parametrize(("lightweight_flag", "is_unchecked"), [("No", False), ("Yes", True)])
def test_lightweight_concrete_is_unchecked(write_file, lightweight_flag, is_unchecked):
    text = (
        COLUMN_FORCES
        + COLUMN_ASSIGNMENT
        + build_section_table(f"C60,LC,{COLUMN_MEMBER['section']['D']},{COLUMN_MEMBER['section']['b']}")
    )
    text += build_table(
        "Material Properties - Concrete Data", "Material,Fc,LtWtConc", ",MPa,", f"LC,40,{lightweight_flag}"
    )
    assert ("lightweight" in join_gaps(run_with_loads(write_file, text), "input")) == is_unchecked


def test_pier_material_and_missing_forces_are_unchecked(write_file):
    text = build_pier_table("L1,P1,U,Combination,Top,-900,50,0,0,0,70")
    text += build_table("Pier Section Properties", "Story,Pier,Material", ",,", "L1,P1,C16", "L1,P2,C16")
    text += build_table("Material Properties - Concrete Data", "Material,Fc", ",MPa", "C16,16")
    result = run_with_loads(write_file, text, P1)
    assert "exceeds the 16 MPa" in join_gaps(result, "input")
    assert "Not checked: L1/P2" in join_gaps(result, "loads")


def test_column_tension_notice_uses_export_sign_convention(write_file):
    notices = join_messages(run_with_loads(write_file, COLUMN_FORCES.replace(",-9", ",9").replace(",-8", ",8"), C1))
    assert ("a positive P is tension" in notices, "--compression" in notices) == (True, False)
