"""Tests of each frame program's layout.

The member is a propped cantilever, 4 m long and fixed at its start, under 10 kN/m and a compression of 100 kN. By
statics, M is -wL²/8 = -20 kN·m at the start and 0 at the end, and |V| is 25 and 15 kN. Its other forces are arbitrary.
"""

from contextlib import suppress

import pytest
from exports import BEAM_MEMBER, get_forces, join_messages, run_with_loads, write_members
from hypothesis import given
from hypothesis import strategies as st
from support import copy_with_changes

import rccheck as api

MEMBER = copy_with_changes(BEAM_MEMBER, name="7", clear_length=4000, code="aci-318-19")
EXPECTED = [(100, -20, 25, 2, 3, 4), (100, 0, 15, 2, 5, 4)]
MIDAS = """Elem,Load,Part,Axial (kN),Shear-y (kN),Shear-z (kN),Torsion (kN*m),Moment-y (kN*m),Moment-z (kN*m)
7,U,I[1],-100,2,-25,4,-20,3
7.0,U,J[2],-100,2,15,4,0,-5
"""
STAAD = """Beam,L/C,Node,Fx kN,Fy kN,Fz kN,Mx kNm,My kNm,Mz kNm
7,5 U,1,100,25,2,4,3,20
,,2,-100,15,-2,-4,5,0
"""
STAAD_HEADER = """
   MEMBER END FORCES    STRUCTURE TYPE = SPACE
   -----------------
   ALL UNITS ARE -- KNS  METE     (LOCAL )

  MEMBER  LOAD  JT     AXIAL   SHEAR-Y  SHEAR-Z   TORSION     MOM-Y      MOM-Z
"""
STAAD_OUTPUT = f"""    12. PRINT MEMBER FORCES{STAAD_HEADER}
      7    5     1    100.00     25.00     2.00      4.00      3.00      20.00
\f   2 STOREY FRAME                     -- PAGE NO.    4{STAAD_HEADER}
                 2   -100.00     15.00-2.00     -4.00      5.00       0.00
    13. PRINT SUPPORT REACTION
 JOINT  LOAD   FORCE-X   FORCE-Y   FORCE-Z     MOM-X     MOM-Y     MOM Z
      1    5    100.00     25.00      2.00      4.00      3.00     20.00
"""
ROBOT = """Barra/Nó/Caso;FX (kN);FY (kN);FZ (kN);MX (kNm);MY (kNm);MZ (kNm);Name;VY (cm)
 7/ 9/ 1;9999,00;0,0;0,0;0,0;0,0;0,0;V1;20,0
 7/ 9/ 101 (C) (CQC);100,00;2,00;25,00;4,00;-20,00;3,00;V1;20,0
 7/ 2/ 101 (C) (CQC);100,00;2,00;-15,00;4,00;-0,00;-5,00;;20,0
"""
SAF = """Member,Member Rib,Load case,Load combination,Section at [m],N [kN],Vy [kN],Vz [kN],Mx [kNm],My [kNm],Mz [kNm]
7,,LC1,,0,-9999,0,0,0,0,0
7,,,U,0,-100,2,25,4,-20,3
,7,,V,4,-100,2,-15,4,0,-5
"""
DESIGN_FORCES = """TABLE:  Design Forces - Beams
Beam,UniqueName,Combo,Station（m）,P（kN）,V2［kN］,V3【kN】,T kN-m,M2 kN-m,M3 kN-m
7,31,U-1,0,-100,-25,2,4,3,-20
7,31,U-2,4,-100,15,2,4,-5,0
"""
GRID = (
    "Beam\n\tOutput Case\n\tCase Type\n\tStation\nm\tP\nkN\tV2\nkN\tV3\nkN\tT\nkN-m\tM2\nkN-m\tM3\nkN-m\n"
    "7\tU\tCombination\t0\t-100\t-25\t2\t4\t3\t-20\n7\tU\tCombination\t4\t-100\t15\t2\t4\t-5\t0\n"
)
LAYOUTS = {
    "midas": MIDAS,
    "STAAD": STAAD,
    "STAAD output": STAAD_OUTPUT,
    "Robot": ROBOT,
    "SAF": SAF.replace(",7,,V", "7,,,U"),
    "Design Forces": DESIGN_FORCES,
    "grid": GRID,
    "padded grid": GRID.replace("\n", " \n"),
}


def load_members(write_file, text, *members, encoding="utf-8", **options):
    return api.load(
        write_members(write_file, *members or [MEMBER]), loads=write_file("e.txt", text, encoding), **options
    )


def read_forces(write_file, text, **options):
    """Return N and M of each load, then the magnitudes of V, V_cross, M_cross and T."""
    (member,) = load_members(write_file, text, **options)
    forces = get_forces(member, "N", "M", "V", "V_cross", "M_cross", "T")
    return [(N, M, *map(abs, others)) for N, M, *others in forces]


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_layout_gives_forces_of_statics(write_file, layout, encoding):
    assert read_forces(write_file, LAYOUTS[layout].replace("\n", "\r\n"), encoding=encoding) == EXPECTED


@pytest.mark.parametrize("layout", LAYOUTS)
def test_report_states_signs(write_file, layout):
    assert "sagging" in join_messages(run_with_loads(write_file, LAYOUTS[layout], MEMBER))


def test_saf_workbook_is_read_from_its_result_sheet_only(write_file, write_workbook):
    rows = [line.split(",") for line in LAYOUTS["SAF"].splitlines()]
    path = write_workbook("e.xlsx", StructuralPointAction=[["Name", "N", "V"], ["7", 1, 2]], ResultInternalForce1D=rows)
    report = api.check(write_members(write_file, MEMBER), loads=path, checks="shear")
    assert {result.demand for result in report.results if result.check == "shear"} == {25, 15}
    assert "not read" not in str(report.notices)


def test_saf_rib_is_a_member(write_file):
    assert len(load_members(write_file, SAF)) == 2


def test_staad_imperial_units_are_converted(write_file):
    # 1 kip = 4.448222 kN, and 1 kip·ft = 1.355818 kN·m.
    assert read_forces(write_file, STAAD_OUTPUT.replace("KNS  METE", "KIP  FEET"))[0][:2] == (444.822, -27.116)


def test_staad_rows_may_be_grouped_by_node(write_file):
    header = "Beam,Node,L/C,Fx kN,Fy kN,Fz kN,Mx kNm,My kNm,Mz kNm\n"
    rows = "7,1,5,100,25,2,4,3,20\n,,6,1,0,0,0,0,1\n,2,5,-100,15,-2,-4,5,0\n,,6,-1,0,0,0,0,1\n"
    assert read_forces(write_file, header + rows, cases="5") == EXPECTED


@pytest.mark.parametrize(
    ("text", "expected_text"),
    [
        (STAAD_OUTPUT.replace("(LOCAL )", "(GLOBAL)"), "global axes"),
        (STAAD_OUTPUT.replace("ALL UNITS ARE", ""), "no unit"),
        (STAAD_OUTPUT.replace("    25.00", "*********", 1), "not a number"),
        (STAAD.rpartition(",,2")[0], "not pairs"),
        (STAAD + ",6,2,-1,0,0,0,0,0\n,,1,1,0,0,0,0,0\n", "not pairs"),
        (STAAD + ",6,1,1,0,0,0,0,0\n,,3,-1,0,0,0,0,0\n", "more than two nodes"),
        (ROBOT.replace(" (C) (CQC)", ""), "unfactored"),
        (ROBOT.replace("101 (C) (CQC)", "ULS/3"), "--case"),
        (ROBOT.replace(" 7/ 9/ 1;", "37623;"), "separated by slashes"),
        (MIDAS.replace(",U,", ",DL(ST),"), "unfactored"),
        ("\n".join(f"{line},,{line}" for line in MIDAS.splitlines()), "beside another"),
        (MIDAS.splitlines()[1] + "\n" + MIDAS, "above this header"),
        (DESIGN_FORCES.replace("7,31,U-2", "TABLE:  Design Forces - Beams\n7,31,U-2"), "no column"),
        (GRID.replace("-25", "x"), "row 12"),
    ],
)
def test_uncertain_table_is_located_error(write_file, text, expected_text):
    report = run_with_loads(write_file, text, MEMBER).json
    assert [(expected_text in error["message"], bool(error["line"])) for error in report["errors"]] == [(True, True)]
    assert not report["results"]


def test_midas_envelope_is_checked_at_its_corners(write_file):
    rows = "7,E(max),I[1],-1,0,0,0,5,0\n7,E(min),I[1],-9,0,0,0,-6,0\n7,E(all),I[1],-9,0,0,0,-6,0\n"
    (member,) = load_members(write_file, MIDAS.partition("7,")[0] + rows)
    assert sorted(get_forces(member, "N", "M")) == [(1, -6), (1, 5), (9, -6), (9, 5)]


@pytest.mark.parametrize(
    ("parts", "expected"),
    [
        (["I[1]", "4-Feb", "J[2]"], {"7/start": [0], "7/centre": [1], "7/end": [2]}),
        (["2/4", "I[1]"], {"7/start": [1], "7/centre": [0], "7/end": []}),
    ],
)
def test_midas_part_selects_the_bars_at_its_station(write_file, parts, expected):
    text = MIDAS.partition("7,")[0] + "".join(f"7,U,{part},0,0,0,0,{index},0\n" for index, part in enumerate(parts))
    members = load_members(write_file, text, *(MEMBER | {"name": f"7/{part}"} for part in ("start", "centre", "end")))
    assert {member.name: [M for (M,) in get_forces(member, "M")] for member in members} == expected


def test_asymmetric_section_takes_both_signs_of_cross_moment(write_file):
    outline = [[0, 0], [400, 0], [400, 500], [700, 500], [700, 700], [0, 700]]
    bars = {"steel": "SD345", "lines": [{"bars": "3-D22", "from": [60, y], "to": [340, y]} for y in (60, 640)]}
    member = MEMBER | {"section": {"outline": outline}, "main_bars": bars}
    for text, expected in ((MIDAS, [3, -5, -3, 5]), (DESIGN_FORCES, [3, -5])):
        assert [M for (M,) in get_forces(load_members(write_file, text, member)[0], "M_cross")] == expected


def test_design_combination_is_selected_with_or_without_suffix(write_file):
    assert read_forces(write_file, DESIGN_FORCES, cases="U") == EXPECTED
    assert read_forces(write_file, DESIGN_FORCES, cases="U-2") == EXPECTED[1:]


FRAGMENTS = [*',;\t\n"/ -.#(', "", "TABLE:", "ALL UNITS ARE -- A B", "#REF!", "1e999", "(max)", "Combo", "\n7,"]


@pytest.mark.parametrize("layout", LAYOUTS)
@given(edits=st.lists(st.tuples(st.floats(0, 1), st.integers(0, 9), st.sampled_from(FRAGMENTS)), max_size=4))
def test_corrupted_table_yields_members_or_input_error(write_file, layout, edits):
    text = LAYOUTS[layout]
    for fraction, length, fragment in edits:
        text = text[: (start := int(fraction * len(text)))] + fragment + text[start + length :]
    with suppress(api.InputError):
        assert load_members(write_file, text)
