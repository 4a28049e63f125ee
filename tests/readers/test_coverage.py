"""Every input is checked, unchecked or excluded. The expected outcomes are those of docs/coverage.md."""

import csv
import io
import json
import random

import openpyxl
import pytest
from exports import build_assignment_table, build_force_table, build_table, run_with_loads, write_members
from support import copy_with_changes, run_rccheck

import rccheck

BEAM = {
    "name": "G1",
    "type": "beam",
    "code": "aci-318-19",
    "concrete": {"fc": 30},
    "section": "300x600",
    "main_bars": {"steel": "Grade 420", "cover": 40, "top": "3-D22", "bottom": "3-D22"},
    "hoops": {"bars": "2-D10@150", "steel": "Grade 420"},
    "clear_length": 6000,
}
"""φMn is 223 kN·m, so a moment of 100 kN·m passes and one of 250 kN·m fails."""
FAILING_BEAM = copy_with_changes(BEAM, loads=[{"name": "U", "V": 100, "M": -250}])
COMBINATION_ROW = "S1,B1,1,U,Combination,,0,0,100,0,0,0,-100"
ASSIGNMENTS = build_assignment_table("S1,B1,1,Concrete Rectangular,G1", "S1,B2,2,Concrete Rectangular,G2")


def get_gaps(result):
    return {row["check"]: " ".join(row["warnings"]) for row in result.json["results"] if row["status"] == "unchecked"}


def run_with_table(write_file, table, *flags, member=BEAM):
    return run_with_loads(write_file, table, member, flags=flags)


@pytest.mark.parametrize(
    "flags", [(), ("--exclude", "Section/G2=precast"), ("--exclude", "*/B2=precast"), ("--member", "S1/B1")]
)
def test_frame_without_member_is_unchecked_unless_excluded(write_file, flags):
    export = build_force_table("Beam", COMBINATION_ROW, "S1,B2,2,U,Combination,,0,0,100,0,0,0,-900") + ASSIGNMENTS
    result = run_with_table(write_file, export, *flags)
    assert (result.exit_code, [*get_gaps(result)]) == ((0, []) if flags else (2, ["coverage.member"]))
    assert [waiver["members"] for waiver in result.json["waivers"]] == ([["S1/B2"]] if flags else [])


def test_section_cut_is_unchecked(write_file):
    cuts = build_table("Section Cut Forces - Design", "SectionCut,Output Case,P,V2,M3", ",,kN,kN,kN-m", "Core,U,1,2,3")
    result = run_with_table(write_file, build_force_table("Beam", COMBINATION_ROW) + cuts, member=BEAM | {"name": "B1"})
    assert "Core" in get_gaps(result)["coverage.member"]


@pytest.mark.parametrize(
    ("moment", "definitions", "exit_code"),
    [(100, (), 0), (250, (), 2), (250, ("U,Inner,1", "Inner,WX,0.4"), 0), (250, ("U,WX,0",), 2), (250, ("S,WX,1",), 2)],
)
def test_load_case_in_no_combination_is_unchecked_if_it_fails(write_file, moment, definitions, exit_code):
    export = build_force_table("Beam", COMBINATION_ROW, f"S1,B1,1,WX,LinStatic,,0,0,50,0,0,0,{moment}")
    export += build_table("Load Combination Definitions", "Name,Load Name,SF", ",,", *definitions)
    result = run_with_table(write_file, export, member=BEAM | {"name": "B1"})
    expected = ["coverage.case"] * bool(exit_code) + ["coverage.combination"] * ("S,WX,1" in definitions)
    assert (result.exit_code, [*get_gaps(result)]) == (exit_code, expected)
    assert rccheck.check(rccheck.load("m.json", loads="e.csv")).exit_code == exit_code


@pytest.mark.parametrize(("moment", "exit_code"), [(100, 0), (250, 2)])
def test_mapped_load_case_in_no_combination_is_unchecked_if_it_fails(write_file, moment, exit_code):
    table = f"Item,Load,Case Type,Shear,Bending\nG1,U,Combination,100,-100\nG1,WX,LinStatic,50,{moment}\n"
    flags = [f"--map={pair}" for pair in ("member=Item", "name=Load", "V=Shear", "M=Bending")]
    result = run_with_table(write_file, table, *flags)
    assert (result.exit_code, [*get_gaps(result)]) == (exit_code, ["coverage.case"] if exit_code else [])


@pytest.mark.parametrize(
    ("title", "compression", "is_contradicted"),
    [
        ("Tension positive", "positive", True),
        ("軸力は引張を正とする", "positive", True),
        ("Tension positive", "negative", False),
        ("Compression is positive", "negative", True),
        ("Tension negative; compression positive", "positive", False),
        ("M positive for tension on the bottom face", "positive", False),
    ],
)
def test_title_must_agree_with_sign_of_axial_force(write_file, title, compression, is_contradicted):
    table = f'"{title}"\nmember,name,N,V,M\nG1,U,5,100,-100\n'
    result = run_with_table(write_file, table, "--compression", compression)
    assert ("coverage.input" in get_gaps(result)) == is_contradicted


@pytest.mark.parametrize(
    ("header", "exit_code"), [("V [kN],M", 0), ("V [tf],M", 2), ("V,M [tf.m]", 2), ("V [tf],M [tf.m]", 0)]
)
def test_unit_on_one_force_must_agree_with_member_units(write_file, header, exit_code):
    assert run_with_table(write_file, f"member,name,{header}\nG1,U,10,-10\n").exit_code == exit_code


def test_member_with_no_load_in_selected_cases_is_excluded(write_file):
    table = "member,name,V,M\nG1,U1,100,-100\nG2,U2,100,-250\n"
    result = run_with_loads(write_file, table, BEAM, BEAM | {"name": "G2"}, flags=("--case", "U1"))
    assert result.exit_code == 0
    assert [waiver["members"] for waiver in result.json["waivers"]] == [[], ["G2"]]


def test_exclusion_does_not_reach_member_of_another_file(write_file):
    write_file("a.json", json.dumps({"members": [FAILING_BEAM], "exclude": {"G1": "precast"}}))
    write_file("b.json", json.dumps(FAILING_BEAM))
    assert {(row.file, row.status) for row in rccheck.check(".").results if (row.ratio or 0) > 1} == {
        ("b.json", "fail")
    }


@pytest.mark.parametrize("flags", [("--member", "G7"), ("--exclude", "G1="), ("--ignore-column", "Lateral")])
def test_unmatched_or_unexplained_selection_is_input_error(write_file, flags):
    result = run_rccheck(write_members(write_file, FAILING_BEAM), *flags)
    assert result.exit_code == 2
    assert flags[0] in result.stderr


def test_waiver_must_match_check_id(write_file):
    (error,) = rccheck.check(write_members(write_file, FAILING_BEAM | {"waive": {"detailing": "annex"}})).errors
    assert (error.field, error.message) == ("waive.detailing", "matches no check ID; did you mean 'detailing.*'?")


def test_schedule_waives_by_column(write_file):
    header = "name,type,code,concrete.fc,section,main_bars.steel,main_bars.cover,main_bars.top,main_bars.bottom,load.M"
    rows = (
        f"{name},beam,aci-318-19,30,300x600,420,40,3-D22,3-D22,250,{reason}"
        for name, reason in [("A", '"12,5"'), ("B", "")]
    )
    report = rccheck.check(
        write_file("s.csv", "\n".join([f"{header},waive.section.flex*", *rows])), checks="section.flexure"
    )
    assert [(row.member, row.status) for row in report.results] == [("A", "waived"), ("B", "fail")]
    assert report.waivers[0].reason == "12,5"


@pytest.mark.parametrize("language", ["en", "ja"])
@pytest.mark.parametrize(
    "options", ["table", "markdown", "html", "html --brief", "json", "csv", "xlsx", "junit", "github"]
)
def test_every_format_gives_reasons_and_unchecked_input(write_file, options, language):
    member = BEAM | {"waive": {"section.flexure": "load test"}}
    write_file("m.json", json.dumps({"members": [member], "exclude": {"S1/B3": "by supplier"}}))
    rows = [f"S1,B{number},{number},U,Combination,,0,0,100,0,0,0,-250" for number in (1, 2, 3)]
    write_file("e.csv", build_force_table("Beam", *rows) + ASSIGNMENTS)
    result = run_rccheck("m.json", "--loads", "e.csv", "--lang", language, "-f", *options.split())
    if options == "xlsx":
        text = str([list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(result.stdout_bytes))])
    else:
        text = " ".join(result.stdout.split())
    assert result.exit_code == 2
    assert all(expected in text for expected in ("load test", "by supplier", "coverage.member", "S1/B2"))
    assert text.count("fatigue") + text.count("疲労") == (options != "csv")
    if options == "csv":
        assert {row["status"] for row in csv.DictReader(io.StringIO(result.stdout))} >= {"waived", "unchecked"}


def test_beam_parts_share_end_bars(write_file):
    parts = [
        copy_with_changes(BEAM, name=f"G1/{part}", code="aij", main_bars__top=bars)
        for part, bars in (("start", "4-D22"), ("centre", "2-D22"), ("end", "3-D22"))
    ]
    start, centre, end = rccheck.load(write_members(write_file, *parts))
    assert (start.far_end.main_bars, end.far_end.main_bars) == (end.main_bars, start.main_bars)
    assert (centre.near_end.main_bars, centre.far_end.main_bars) == (start.main_bars, end.main_bars)


@pytest.mark.parametrize("seed", range(40))
def test_every_force_reaches_result_or_exclusion(write_file, seed):
    """One force of a sound export is made far too large. The run must not exit with 0 unless it lists that frame."""
    generator = random.Random(seed)
    code = generator.choice([None, "aci-318-19", "ec2-2004"])
    members = [copy_with_changes(BEAM, name=name, code=code) for name in ("B1", "B2")]
    case_types = {"U1": "Combination", "U2": "Combination", "WX": "LinStatic"}
    forces = {(frame, case): [0, 40, 0, 0, 0, -40] for frame in ("B1", "B2") for case in case_types}

    def run_export(flags):
        rows = (
            f"S1,{frame},{frame},{case},{case_types[case]},,0,{','.join(map(str, values))}"
            for (frame, case), values in forces.items()
        )
        return run_with_loads(write_file, build_force_table("Beam", *rows), *members, flags=flags)

    if seed < 8:
        assert run_export(()).exit_code == 0
    case, index = generator.choice(["U1", "U2", "WX"]), generator.randrange(6)
    forces["B2", case][index] = generator.choice([-20_000, 20_000])
    if generator.random() < 0.25:
        members.pop()
    flags = generator.choice([(), (), (), ("--member", "S1/B1"), ("--exclude", "S1/B2=precast"), ("--case", "U1")])
    result = run_export(flags)
    is_listed = any("S1/B2" in waiver["members"] or case in waiver["reason"] for waiver in result.json["waivers"])
    is_reported = any(
        row["member"] == "S1/B2" and row["status"] in ("fail", "unchecked") for row in result.json["results"]
    )
    assert not result.json["errors"]
    assert is_listed or (is_reported and result.exit_code)
