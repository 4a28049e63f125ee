"""Joints under a code, typed, linked by name and built from an export. Expected values are closed forms."""

import json
from math import pi, sqrt

import pytest
from exports import build_assignment_table, build_force_table, build_pattern_table, build_table, run_with_loads
from seismic_members import BEAM, COLUMN, DCM, INTERMEDIATE, JOINT, KNEE, ORDINARY, SPECIAL
from support import copy_with_changes, get_result, get_results, make_member, run_rccheck

BEAM_BARS = 4 * pi * 100
NAMED_JOINT = copy_with_changes(JOINT, column="C1", beams=["G1", "G1"])


def index_results(output):
    return {(result["member"], result["check"]): result for result in output.json["results"]}


def check_members(write_file, *members, flags=()):
    return run_rccheck(write_file("m.json", json.dumps({"members": members})), "-f", "json", *flags)


@pytest.mark.parametrize(
    ("code", "phi", "k", "overstrength"),
    [(SPECIAL, 0.85, 0.7, 1.25), (INTERMEDIATE, 0.75, 0.7, 1), (ORDINARY, 0.75, 1, 1)],
)
def test_roof_corner_shear(code, phi, k, overstrength):
    beams = [JOINT["beams"][0] | {"offset": 100}]
    result = get_result(make_member(JOINT, code=code, beams=beams, column_above=False), "joint.shear")
    expected = overstrength * BEAM_BARS * 0.42, phi * k * sqrt(30) * 600 * 400 / 1000
    assert (result.demand, result.capacity) == pytest.approx(expected, rel=1e-3)


def test_column_shear_reduces_the_joint_shear():
    moment = get_result(make_member(BEAM), "seismic.shear").values["M_sagging"]
    result = get_result(make_member(JOINT), "joint.shear")
    expected = 2 * 0.525 * BEAM_BARS - 2 * moment / 3.6, 0.85 * 1.2 * sqrt(30) * 360
    assert (result.demand, result.capacity) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(("code", "factor"), [(SPECIAL, 1.2), (DCM, 1.3)])
def test_strong_column_takes_the_weaker_end_of_the_axial_range(code, factor):
    def get_strong_column(N):
        return get_result(make_member(JOINT, code=code, column__N=N), "joint.strong_column")

    result = get_strong_column([0, 2000])
    assert result.demand == pytest.approx(factor * (result.values["Mb1"] + result.values["Mb2"]))
    assert result.capacity == get_strong_column(0).capacity < get_strong_column(2000).capacity
    assert get_strong_column([2000, 20_000]).status == "fail"


@pytest.mark.parametrize("changes", [{"column__N": None}, {"column__main_bars": None}])
def test_strong_column_needs_bars_and_axial_force(changes):
    assert get_result(make_member(JOINT, **changes), "joint.strong_column").status == "unchecked"


@pytest.mark.parametrize(("depth", "status"), [(600, "pass"), (360, "unchecked"), (310, "fail")])
def test_missing_hook_length_is_bounded(depth, status):
    result = get_result(
        make_member(JOINT, beams=JOINT["beams"][:1], column__section={"b": 600, "D": depth}), "joint.anchorage"
    )
    assert (result.status, result.demand) == (status, pytest.approx(420 * 20 / (5.4 * sqrt(30))))


def test_four_wide_beams_halve_the_hoops():
    beams = [JOINT["beams"][0] | {"section": {"b": 450, "D": 600}}] * 2
    results = [
        get_result(
            make_member(
                JOINT,
                beams=beams,
                transverse_beams=is_confined,
                column__hoops=JOINT["column"]["hoops"] | {"bars": "4-T12@150"},
            ),
            "joint.hoops",
        )
        for is_confined in (False, True)
    ]
    assert [result.status for result in results] == ["fail", "pass"]


def test_named_members_give_the_results_of_typed_ones(write_file):
    column = copy_with_changes(COLUMN, loads=[{"N": 500, "V": 9, "M": 9}, {"N": 1500, "V": 9, "M": 9}])
    results = index_results(check_members(write_file, BEAM, column, NAMED_JOINT, flags=("--member", "J1")))
    for typed in get_results(make_member(JOINT)):
        assert results["J1", typed.check]["ratio"] == pytest.approx(typed.ratio)


def test_joint_limits_the_moment_at_the_end_that_it_names(write_file):
    beam_moment = get_result(make_member(BEAM), "seismic.shear").values["M_sagging"]
    own_shear = get_result(make_member(COLUMN), "seismic.shear").demand
    results = index_results(check_members(write_file, BEAM, COLUMN, NAMED_JOINT))
    assert results["C1", "seismic.shear"]["demand"] == pytest.approx(own_shear / 2 + beam_moment / 3)
    assert results["C1", "seismic.shear.cross"]["demand"] == pytest.approx(own_shear)


@pytest.mark.parametrize(("column", "message"), [("C2", "there is no member 'C2'"), ("G1", "is not a column")])
def test_invalid_name(write_file, column, message):
    output = check_members(write_file, BEAM, COLUMN, NAMED_JOINT | {"column": column})
    (error,) = output.json["errors"]
    assert (output.exit_code, error["field"]) == (2, "column")
    assert message in error["message"]


def test_parts_of_a_beam_share_their_hinge_moments(write_file):
    heavy = copy_with_changes(BEAM, name="G1/end", main_bars__top="4-T25")
    centre = copy_with_changes(BEAM, name="G1/centre", hoops__bars="2-T10@250")
    results = index_results(check_members(write_file, BEAM | {"name": "G1/start"}, centre, heavy))
    assert results["G1/start", "seismic.shear"]["demand"] > 1.1 * get_result(make_member(BEAM), "seismic.shear").demand
    assert ("G1/centre", "seismic.shear") not in results
    assert results["G1/centre", "seismic.hoop_spacing"]["ratio"] == pytest.approx(250 / 270)


def test_knee_joint():
    member = make_member(KNEE)
    result = get_result(member, "joint.shear")
    assert (result.demand, result.capacity) == pytest.approx((6 * pi * 100 * 0.42, 0.75 * sqrt(30) * 500), rel=1e-3)
    beam = copy_with_changes(
        KNEE, type="beam", joint_stirrups=None, main_bars={"steel": 420, "dt": 70, "bottom": "5-T20", "top": "6-T20"}
    )
    for check in ("section.flexure", "shear"):
        assert get_result(member, check).capacity == get_result(make_member(beam), check).capacity
    assert get_result(make_member(KNEE, joint_stirrups=None), "joint.hoops").status == "fail"
    assert get_result(make_member(KNEE, code=SPECIAL), "seismic.shear").status == "unchecked"


FORCES = (
    build_force_table(
        "Column", *(f"L{level},C1,c{level},U,Combination,,{x},-900,9,0,0,0,9" for level in (1, 2) for x in (0, 3))
    )
    + build_force_table(
        "Beam",
        *(f"L1,B{n},b{n},U,Combination,,{x},0,{V},0,0,0,9" for n in (1, 2) for x, V in ((0, -100), (3, -30), (6, 40))),
    )
    + build_assignment_table("L1,C1,c1,,Column", "L2,C1,c2,,Column", "L1,B1,b1,,Beam", "L1,B2,b2,,Beam")
)
POINTS = build_table(
    "Point Object Connectivity",
    "UniqueName,X,Y,Z",
    ",m,m,m",
    "1,0,0,0",
    "2,0,0,3.6",
    "3,0,0,7.2",
    "4,6,0,3.6",
    "5,-6,0,3.6",
)
FRAMES = build_table("Column Object Connectivity", "Unique Name,UniquePtI,UniquePtJ", "c1,1,2", "c2,2,3") + build_table(
    "Beam Object Connectivity", "Unique Name,UniquePtI,UniquePtJ", "b1,2,4", "b2,5,2"
)
EXPORT_BEAM = copy_with_changes(BEAM, name="Beam", loads=None, gravity_shear=None, clear_length=None)
EXPORT_COLUMN = copy_with_changes(COLUMN, name="Column", loads=None, clear_length=None)


def test_export_gives_joints_and_gravity_shear(write_file):
    results = index_results(run_with_loads(write_file, FORCES + POINTS + FRAMES, EXPORT_BEAM, EXPORT_COLUMN))
    assert {member for member, check in results if "joint" in check} == {"L1/C1/joint-D"}
    for typed in get_results(make_member(JOINT, column__N=900)):
        assert results["L1/C1/joint-D", typed.check]["ratio"] == pytest.approx(typed.ratio)
    assert results["L1/B1", "seismic.shear"]["values"]["V_gravity"] == pytest.approx(70)


def test_local_axes_orient_the_column(write_file):
    column = copy_with_changes(EXPORT_COLUMN, section={"b": 500, "D": 700})
    results = index_results(run_with_loads(write_file, FORCES + POINTS + FRAMES, EXPORT_BEAM, column))
    assert {check for _, check in results if "joint" in check} == {"coverage.joints"}
    axes = build_table(
        "Frame Assignments - Local Axes", "Story,Label,UniqueName,Angle", ",,,deg", "L1,C1,c1,90", "L2,C1,c2,90"
    )
    results = index_results(run_with_loads(write_file, FORCES + POINTS + FRAMES + axes, EXPORT_BEAM, column))
    assert results["L1/C1/joint-b", "joint.anchorage"]["capacity"] == 500


@pytest.mark.parametrize(
    ("code", "expected"), [(SPECIAL, {"coverage.joints"}), (ORDINARY, set()), ("aci-318-19", {"seismic.system"})]
)
def test_export_without_connectivity(write_file, code, expected):
    export = FORCES + build_pattern_table("EX,Seismic")
    results = index_results(
        run_with_loads(write_file, export, EXPORT_BEAM | {"code": code}, EXPORT_COLUMN | {"code": code})
    )
    assert {check for _, check in results} & {"coverage.joints", "seismic.system"} == expected


def test_accuracy_compares_the_measured_shear(write_file):
    path = write_file("j.json", json.dumps(JOINT | {"measured": {"V": 2000}}))
    assert f"{2000 / (1.2 * sqrt(30) * 360):.2f}" in run_rccheck("accuracy", path).stdout
