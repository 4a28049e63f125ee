"""Input whose neglect could hide a failure gives a result, and its sound counterpart still passes."""

import json

import aij_members
import pytest
from aij_members import make_long_term_loads, make_short_term_loads
from support import COLUMN, copy_with_changes, get_result, get_results, make_member, run_rccheck
from wall_and_joint_members import KNEE

BEAM = copy_with_changes(aij_members.BEAM, code="aci-318-19", main_bars__dt=70, loads=[{"V": 100, "M": 100}])


def list_unchecked(base=BEAM, **changes):
    return sorted(
        {result.check for result in get_results(make_member(base, **changes)) if result.status == "unchecked"}
    )


def run_with_table(tmp_path, member, table, *arguments):
    (tmp_path / "member.yaml").write_text(json.dumps(member))
    (tmp_path / "loads.csv").write_text(table)
    return run_rccheck(tmp_path / "member.yaml", "-f", "json", *arguments)


@pytest.mark.parametrize(("dt", "expected"), [(60, []), (30, ["coverage.input"]), (20, ["coverage.input"])])
def test_implausible_cover_is_unchecked(dt, expected):
    # The clear cover to D13 hoops around D25 bars is dt − 25.5 mm.
    assert list_unchecked(main_bars__dt=dt) == expected


@pytest.mark.parametrize(("shape", "is_unchecked"), [("H-400x200x8x13", False), ("H-588x300x12x20", True)])
def test_steel_shape_across_the_hoops_is_unchecked(shape, is_unchecked):
    assert ("coverage.input" in list_unchecked(COLUMN, steel_shape={"shape": shape, "fy": 235})) is is_unchecked


@pytest.mark.parametrize(
    ("load", "expected"),
    [({"V": 50}, ["section.flexure"]), ({"V_cross": 50}, ["section.flexure.cross"]), ({"V": 50, "M": 0}, [])],
)
def test_column_shear_without_moment_or_length_leaves_flexure_unchecked(load, expected):
    changes = {"code": "aci-318-19", "clear_length": None, "checks__section__second_order": False}
    assert list_unchecked(COLUMN, loads=[{"N": 500, **load}], **changes) == expected


@pytest.mark.parametrize("arguments", [(), ("-f", "markdown"), ("-f", "html")])
def test_beam_without_length_is_headed_as_a_section_check(arguments):
    beam = copy_with_changes(BEAM, clear_length=None, loads=[{"V": 100, "N": 50}])
    result = run_rccheck("-", *arguments, stdin=json.dumps(beam).encode())
    assert result.exit_code == 0
    assert "beam, section check" in result.stdout.lower()


def test_bounded_moment_has_no_notice_that_flexure_is_not_checked():
    beam = copy_with_changes(BEAM, loads=[{"V": 20}])
    report = run_rccheck("-", "-f", "json", stdin=json.dumps(beam).encode()).json
    assert report["notices"] == []
    assert ("section.flexure", "pass") in [(result["check"], result["status"]) for result in report["results"]]


def test_crack_width_of_bars_given_as_an_area_is_a_result():
    changes = {"main_bars__top": "1000 mm2", "main_bars__bottom": "2000 mm2", "loads": [{"kind": "dead", "M": 60}]}
    assert (
        get_result(make_member(BEAM, code="ec2-2004", main_bars__steel=500, **changes), "crack_width").status == "pass"
    )


def test_service_load_without_a_check_is_unchecked():
    loads = [*COLUMN["loads"], {"name": "SLS", "service": True, "N": 900, "M": 300}]
    assert "coverage.force" in list_unchecked(COLUMN, loads=loads)
    assert "coverage.force" not in list_unchecked(COLUMN, loads=loads, code="ec2-2004")


def test_action_that_may_lack_its_station_is_unchecked():
    actions = [{"kind": "dead", "V": 20, "M": 40}, {"kind": "live", "V": 10, "M": 20}]
    midspan_actions = [action | {"at": "mid"} for action in actions]
    assert list_unchecked(loads=[*midspan_actions, actions[0]]) == ["coverage.input"]
    assert list_unchecked(loads=[*midspan_actions, *actions]) == []


@pytest.mark.parametrize(("M", "expected"), [(160, "pass"), (172, "unchecked"), (185, "fail")])
def test_aij_bar_stress_is_bounded_for_bars_given_as_an_area(M, expected):
    # at ft j = 1500 × ft × 560 is 163.8 kN·m at 195 MPa, and 180.6 kN·m at 215 MPa.
    member = make_member(aij_members.BEAM, main_bars__bottom="1500 mm2", loads=make_long_term_loads(M=M, V=10))
    assert get_result(member, "section.flexure").status == expected


@pytest.mark.parametrize(("N", "V", "expected"), [(-500, 235, "pass"), (-700, 235, "unchecked"), (-700, 200, "pass")])
def test_aij_shear_in_a_section_cracked_by_tension_needs_the_hoops(N, V, expected):
    # 0.33 √24 × 600² = 582 kN cracks the section. The hoops carry 2 × 126.7 / 150 × 295 × 464 = 231 kN.
    member = make_member(aij_members.COLUMN, hoops__bars="2-D13@150", loads=make_short_term_loads(N=N, V=V, M=10))
    assert get_result(member, "shear").status == expected


@pytest.mark.parametrize(("N", "expected"), [(-2000, "pass"), (-3500, "unchecked")])
def test_aij_shear_in_a_wall_cracked_by_tension_needs_the_panel_bars(N, expected):
    # 0.33 √24 × 1.8 m² = 2,910 kN cracks the section. The bars carry 2 × 126.7 / 250 × 295 × 5400 = 1,615 kN < 2 V.
    member = make_member(aij_members.WALL, loads=make_short_term_loads(N=N, V=900, M=0))
    assert get_result(member, "wall.shear").status == expected


def test_aij_bond_of_round_bars_is_unchecked():
    assert "bond" in list_unchecked(aij_members.BEAM, main_bars__steel="SR235")
    assert list_unchecked(aij_members.BEAM) == []


def test_compression_that_weakens_the_legs_of_a_knee_joint_is_unchecked():
    # With heavy inner bars the leg is near its balanced point at N = 0, so compression reduces its strength.
    bars = {"steel": 379, "dt": 60, "inner": "4000 mm2", "outer": "400 mm2"}
    changes = {"code": None, "section": {"b": 400, "D": 400}, "concrete": {"fc": 30}, "main_bars": bars}
    beam = make_member(
        BEAM,
        **changes | {"main_bars": {"steel": 379, "dt": 60, "bottom": "4000 mm2", "top": "400 mm2"}},
        loads=[{"N": 1600, "M": 230, "V": 10}],
    )
    assert get_result(beam, "section.flexure").status == "fail"
    joint = make_member(KNEE, **changes, loads=[{"N": 1600, "M": 230}])
    assert get_result(joint, "knee_joint.yield").warnings[-1].startswith("N is too large to neglect")


def test_moment_out_of_the_plane_of_symmetry_is_checked_on_the_surface():
    lines = [
        {"bars": "3-D25", "from": [65, 65], "to": [300, 65]},
        {"bars": "4-D25", "from": [65, 535], "to": [535, 535]},
    ]
    member = make_member(COLUMN, main_bars={"steel": "SD390", "lines": lines}, loads=[{"M": 100, "V": 10}])
    assert get_result(member, "section.flexure.biaxial").status == "pass"


@pytest.mark.parametrize(
    ("end_shear", "loads", "expected"), [(70, None, 2), (-70, None, 0), (70, [{"M": 120, "V": 0}], 0)]
)
def test_peak_moment_between_end_forces_is_unchecked(tmp_path, end_shear, loads, expected):
    table = (
        f"Beam,L/C,Node,Fx kN,Fy kN,Fz kN,Mx kNm,My kNm,Mz kNm\n41,5,11,0,90,0,0,0,50\n,,12,0,{end_shear},0,0,0,20\n"
    )
    member = copy_with_changes(BEAM, name="41", loads=loads)
    result = run_with_table(tmp_path, member, table, "--loads", tmp_path / "loads.csv")
    assert result.exit_code == expected
    assert ("coverage.force" in [row["check"] for row in result.json["results"]]) is bool(expected)


def test_rows_for_a_member_outside_the_run_are_listed_as_an_exclusion(tmp_path):
    member = BEAM | {"loads": "loads.csv"}
    (tmp_path / "other.yaml").write_text(json.dumps(member | {"name": "G2"}))
    result = run_with_table(tmp_path, member, "member,name,V,M\nG1,U,100,100\nG2,U,100,9000\n")
    assert result.exit_code == 0
    assert [(waiver["kind"], waiver["members"]) for waiver in result.json["waivers"]] == [("exclusion", ["G2"])]


def test_blank_force_is_not_a_failure_in_a_strict_run(tmp_path):
    table = "member,name,V,M\nG1,U1,100,100\nG1,U2,50,\n"
    results = run_with_table(tmp_path, BEAM | {"loads": "loads.csv"}, table, "--strict").json["results"]
    statuses = {(row["check"], row["status"]) for row in results if row["status"] in ("fail", "unchecked")}
    assert ("coverage.input", "unchecked") in statuses
    assert all(status == "unchecked" for _, status in statuses)
