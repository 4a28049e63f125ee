"""Forces that are read are checked as what they are, or reported. The outcomes are those of docs/exports.md."""

from pathlib import Path

import openpyxl
import pytest
from exports import (
    FORCE_HEADERS,
    FORCE_UNITS,
    build_assignment_table,
    build_force_table,
    build_pattern_table,
    build_table,
    join_gaps,
    run_with_loads,
    write_members,
)
from support import run_rccheck

SAMPLES = Path(__file__).parents[2] / "samples"
BEAM = {
    "name": "1",
    "type": "beam",
    "code": "ec2-2004",
    "concrete": {"fc": 30},
    "section": "300x600",
    "main_bars": {"steel": "B500B", "cover": 35, "top": "3-T16", "bottom": "3-T16"},
    "hoops": {"bars": "2-T10@150", "steel": "B500B"},
    "clear_length": "8 m",
}
"""MRd is about 603 mm² × 435 MPa × 0.52 m = 137 kN·m."""
STAAD_HEADER = "Beam,L/C,Node,Fx kN,Fy kN,Fz kN,Mx kNm,My kNm,Mz kNm\n"


def build_beam_rows(case="U", case_type="Combination", label="1", stations=(0, 4, 8)):
    """Return the rows of a fixed beam of 8 m under 5 kN/m."""
    return [
        f"L1,{label},u{label},{case},{case_type},,{x},0,{5 * x - 20},0,0,0,{13.3 - 2.5 * (x - 4) ** 2:.1f}"
        for x in stations
    ]


FORCES = build_force_table("Beam", *build_beam_rows())


def get_outcome(result):
    """Return the exit code and the IDs of the unchecked results."""
    assert not result.json["errors"]
    return result.exit_code, sorted({row["check"] for row in result.json["results"] if row["status"] == "unchecked"})


def build_design_table(title):
    header = f"Story,Beam,Combo,Station,{FORCE_HEADERS}"
    return build_table(title, header, f",,,m,{FORCE_UNITS}", "L2,1,U,0,0,50,0,0,0,-500")


def test_older_design_forces_are_checked(write_file):
    result = run_with_loads(write_file, FORCES + build_design_table("Beam Design Forces"), BEAM)
    assert {row["member"] for row in result.json["results"] if row["status"] == "fail"} == {"L2/1"}


def test_unread_force_table_is_unchecked_unless_excluded(write_file):
    export = FORCES + build_design_table("Hinge Results")
    assert get_outcome(run_with_loads(write_file, export, BEAM)) == (2, ["coverage.table"])
    assert get_outcome(run_with_loads(write_file, export, BEAM, flags=("--exclude", "Hinge*=pushover"))) == (0, [])


def test_unread_force_sheet_is_unchecked(write_file):
    workbook = openpyxl.Workbook()
    for table in (FORCES, build_table("Hinge States", "Frame,Rel Dist,V2,M3", "1,0.1,50,500")):
        sheet = workbook.create_sheet()
        for line in table.splitlines():
            sheet.append(line.split(","))
    members = write_members(write_file, BEAM)
    workbook.save("e.xlsx")
    assert "Hinge States" in join_gaps(run_rccheck(members, "--loads", "e.xlsx", "-f", "json"), "table")


def test_staad_section_forces_are_unchecked(write_file):
    output = """ALL UNITS ARE -- KN METE
MEMBER LOAD JT AXIAL SHEAR-Y SHEAR-Z TORSION MOM-Y MOM-Z
1 101 1 0.0 10.0 0.0 0.0 0.0 40.0
2 0.0 -10.0 0.0 0.0 0.0 40.0
MEMBER FORCES AT INTERMEDIATE SECTIONS
MEMB LOAD SEC SHEAR-Y SHEAR-Z MOM-Y MOM-Z
1 101 0.50 0.0 0.0 0.0 -260.0
"""
    assert get_outcome(run_with_loads(write_file, output, BEAM)) == (2, ["coverage.table"])


AIJ_BEAM = BEAM | {
    "code": "aij-2018",
    "concrete": {"fc": 24},
    "section": "400x700",
    "main_bars": {"steel": "SD345", "cover": 40, "top": "4-D25", "bottom": "4-D25"},
    "hoops": {"bars": "2-D13@100", "steel": "SD295"},
}


@pytest.mark.parametrize(("gravity", "lateral"), [("G+P", "KX"), ("G", "KX"), ("長期", "地震X"), ("L", "W")])
def test_short_term_action_is_added_to_long_term_load(write_file, gravity, lateral):
    table = f"name,duration,V,M\n{gravity},長期,80,-180\n{lateral},短期,100,-300\n"
    result = run_with_loads(write_file, table, AIJ_BEAM)
    failures = [row for row in result.json["results"] if row["status"] == "fail" and "flexure" in row["check"]]
    assert max(abs(row["demand"]) for row in failures) == pytest.approx(180 + 300)


@pytest.mark.parametrize(("kind", "outcome"), [("", (2, ["coverage.input"])), ("factored", (0, []))])
def test_short_term_action_beside_unknown_name_is_unchecked(write_file, kind, outcome):
    table = f"name,kind,duration,V,M\nLC1,,long,80,-180\nKX,{kind},short,100,-300\n"
    assert get_outcome(run_with_loads(write_file, table, AIJ_BEAM)) == outcome


@pytest.mark.parametrize(
    ("dead", "variable", "is_rejected"),
    [
        ("1 DEAD", "2 LIVE", True),
        ("LC1 Dead", "LC2 Live", True),
        ("D.L.", "L.L.", True),
        ("Dead left", "Live left", True),
        ("Dead (end)", "EQ+X", True),
        ("DEAD", "LIVE_ROOF", True),
        ("DL", "SPECX", True),
        ("DL(ST)", "LL(ST)", True),
        ("1.4D", "1.2D+1.6L", False),
        ("1.4 Dead", "Live", False),
        ("Dead", "Dead+Live", False),
        ("Dead", "Wind ULS", False),
        ("DL-EQX", "Live", False),
    ],
)
def test_typed_loads_named_as_actions_are_unchecked(write_file, dead, variable, is_rejected):
    result = run_with_loads(write_file, f"name,V,M\n{dead},80,-110\n{variable},70,-100\n", BEAM)
    assert get_outcome(result) == ((2, ["coverage.input"]) if is_rejected else (0, []))


@pytest.mark.parametrize(("last_case", "outcome"), [("3 CRANE", (2, ["coverage.input"])), ("101 ULS", (0, []))])
def test_exported_cases_named_as_actions_are_unchecked(write_file, last_case, outcome):
    rows = (f"1,{case},1,0,10,0,0,0,40\n,,2,0,-10,0,0,0,40\n" for case in ("1 DEAD", "2 LIVE", last_case))
    assert get_outcome(run_with_loads(write_file, STAAD_HEADER + "".join(rows), BEAM)) == outcome


def build_end_forces(shear, stations):
    """Return the forces of a beam of 8 m under a uniform load, with end moments of -60 kN·m."""
    rows = (
        f"L1,1,u1,U,Combination,,{x},0,{shear * (x - 4) / 4},0,0,0,{shear * x * (8 - x) / 8 - 60}" for x in stations
    )
    return build_force_table("Beam", *rows)


def test_unbalanced_end_forces_imply_point_load(write_file):
    # A point load at 2 m gives 2 × 120 - 60 = 180 kN·m.
    rows = "L1,1,u1,U,Combination,,0,0,-120,0,0,0,-60", "L1,1,u1,U,Combination,,8,0,40,0,0,0,-60"
    assert "U @ 2 m" in join_gaps(run_with_loads(write_file, build_force_table("Beam", *rows), BEAM), "force")


@pytest.mark.parametrize(
    ("shear", "stations", "loads", "is_unchecked"),
    [
        (80, (0, 8), [], False),  # The peak is V L / 4 - 60 = 100 kN·m.
        (110, (0, 8), [], True),  # 160 kN·m
        (110, (0, 0.5, 7.5, 8), [], True),
        (110, (0, 8), [{"name": "QP", "service": True, "M": 10}], True),
        (110, (0, 8), [{"name": "span", "V": 0, "M": 14}], False),
        (110, (0, 1), [], False),
    ],
)
def test_peak_moment_between_stations_is_estimated(write_file, shear, stations, loads, is_unchecked):
    result = run_with_loads(write_file, build_end_forces(shear, stations), BEAM | {"loads": loads})
    assert get_outcome(result) == ((2, ["coverage.force"]) if is_unchecked else (0, []))


def test_peak_moment_of_saf_table_is_unchecked(write_file):
    header = "Member,Load combination,Section at [m],N [kN],Vy [kN],Vz [kN],Mx [kNm],My [kNm],Mz [kNm]"
    result = run_with_loads(write_file, f"{header}\n1,U,0,0,0,160,0,-9,0\n1,U,8,0,0,-160,0,-9,0\n", BEAM)
    assert "end forces only" in join_gaps(result, "force")


@pytest.mark.parametrize(
    ("loads", "outcome"),
    [([], (2, ["coverage.loads"])), ([{"V": 0, "M": 14}], (0, [])), ([{"V": 0, "M": -150}], (1, []))],
)
def test_part_without_station_keeps_its_own_loads(write_file, loads, outcome):
    parts = (
        BEAM | {"name": "1/start"},
        BEAM | {"name": "1/centre", "loads": loads, "checks": {"deflection": False}},
        BEAM | {"name": "1/end"},
    )
    export = build_force_table("Beam", *build_beam_rows(stations=(0, 8)))
    assert get_outcome(run_with_loads(write_file, export, *parts)) == outcome


@pytest.mark.parametrize(
    ("names", "outcome"),
    [(("B1", "B2"), (2, ["coverage.input"])), (("B1", "Section/B2"), (0, [])), (("B2", "Section/B2"), (0, []))],
)
def test_name_of_both_frame_and_section_is_unchecked(write_file, names, outcome):
    export = build_force_table("Beam", *(row for label in ("B2", "B8", "B9") for row in build_beam_rows(label=label)))
    export += build_assignment_table("L1,B2,uB2,,B1", "L1,B8,uB8,,B2", "L1,B9,uB9,,B1")
    members = (BEAM | {"name": name} for name in {"B1", *names})
    assert get_outcome(run_with_loads(write_file, export, *members)) == outcome


@pytest.mark.parametrize(
    ("section", "material", "shape", "is_steel"),
    [
        ("PIER", "C30/37", "Box/Tube", False),
        ("PIER", "C30/37", "Angle", False),
        ("GIRDER", "4000Psi", "I/Wide Flange", False),
        ("PILE", "", "Pipe", False),
        ("BRACE", "S355", "Pipe", True),
        ("HSS6X6X.25", "", "Box/Tube", True),
        ("BRACE", "", "Steel Tube", True),
    ],
)
def test_shape_alone_does_not_exempt_frame(write_file, section, material, shape, is_steel):
    export = build_force_table("Beam", *build_beam_rows(), *build_beam_rows(label="2"))
    export += build_assignment_table(f"L1,2,u2,{shape},{section}")
    export += build_table("Frame Sections", "Name,Material,Shape", f"{section},{material},{shape}")
    assert get_outcome(run_with_loads(write_file, export, BEAM)) == ((0, []) if is_steel else (2, ["coverage.member"]))


@pytest.mark.parametrize(
    ("definition", "flags", "is_unchecked"),
    [
        ("U2,Linear Add,Dead,1", (), True),
        ("U2,Linear Add,Dead,1", ("--case", "U*"), True),
        ("U2,Linear Add,U,1.2", (), True),
        ("U2,Linear Add,Dead,1", ("--case", "U"), False),
        ("U2,Envelope,U,1", (), False),
        ("U2,Linear Add,Wind,1", (), False),
    ],
)
def test_defined_combination_without_forces_is_unchecked(write_file, definition, flags, is_unchecked):
    export = build_force_table("Beam", *build_beam_rows(), *build_beam_rows("Dead", "LinStatic"))
    export += build_table("Load Combination Definitions", "Name,Type,Load Name,SF", "U,Linear Add,Dead,1", definition)
    result = run_with_loads(write_file, export, BEAM, flags=flags)
    assert get_outcome(result) == ((2, ["coverage.combination"]) if is_unchecked else (0, []))


@pytest.mark.parametrize(("flags", "outcome"), [((), (2, ["coverage.combination"])), (("--case", "Dead"), (0, []))])
def test_defined_pattern_without_forces_is_unchecked(write_file, flags, outcome):
    export = build_force_table("Beam", *build_beam_rows("Dead", "LinStatic"))
    export += build_pattern_table("Dead,Dead", "SDL,Super Dead", "Mass,Other")
    assert get_outcome(run_with_loads(write_file, export, BEAM, flags=flags)) == outcome


@pytest.mark.parametrize(
    ("other_row", "flags", "outcome"),
    [
        ("", (), (2, ["coverage.loads"])),
        ("", ("--check", "crack"), (0, [])),
        ("U,false,50,-60\n", (), (0, [])),
        ("U,false,50,-60\n", ("--case", "QP"), (0, [])),
    ],
)
def test_table_with_only_service_loads_is_unchecked(write_file, other_row, flags, outcome):
    result = run_with_loads(write_file, f"name,service,V,M\nQP,true,0,30\n{other_row}", BEAM, flags=flags)
    assert get_outcome(result) == outcome


def test_typed_service_shear_alone_is_unchecked(write_file):
    member = BEAM | {"loads": [{"name": "QP", "service": True, "V": 900, "M": 30}]}
    assert get_outcome(run_rccheck(write_members(write_file, member), "-f", "json")) == (2, ["coverage.loads"])


def run_sample_model(*flags):
    model, loads = SAMPLES / "building.stb", SAMPLES / "stbridge" / "loads.csv"
    return run_rccheck(str(model), "--loads", str(loads), "--exclude", "Section/S1=slab", "-f", "json", *flags)


def test_part_is_excluded_with_the_unselected_rows_of_its_parent():
    result = run_sample_model("--case", "seismic*")
    assert not join_gaps(result, "loads")
    assert any("RF/G1/6/start" in waiver["members"] for waiver in result.json["waivers"])


def test_model_member_name_selects_and_excludes_its_parts():
    result = run_sample_model("--member", "RF/G1/5", "--exclude", "1F/C1/1=existing")
    assert {row["member"] for row in result.json["results"]} == {"RF/G1/5/start", "RF/G1/5/centre", "RF/G1/5/end"}
    (waiver,) = (waiver for waiver in result.json["waivers"] if waiver["subject"] == "1F/C1/1")
    assert {name[:9] for name in waiver["members"]} == {"1F/C1/1/X", "1F/C1/1/Y"}


def test_frame_name_selects_its_parts(write_file):
    parts = (BEAM | {"name": f"1/{part}"} for part in ("start", "centre", "end"))
    result = run_with_loads(write_file, FORCES, *parts, flags=("--member", "L1/1"))
    assert {row["member"] for row in result.json["results"]} == {"L1/1/start", "L1/1/centre", "L1/1/end"}
