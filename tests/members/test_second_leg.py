"""Tests of knee joints with unequal legs, against the results of the two joints with equal legs."""

import pytest
from support import copy_with_changes, get_result, get_results, make_member, run_rccheck
from wall_and_joint_members import KNEE, has_warning

from rccheck import load
from rccheck.core.diagnostics import InputError

JOINT = copy_with_changes(
    KNEE,
    hoops={"bars": "2-D10@100", "steel": 295},
    haunch={"size": 300, "bars": "3-D19"},
    loads=[{"M": 60, "V": 30}, {"M": -60, "V": 30}],
    checks={"knee_joint": {"ductile": True}},
)


def test_leg_with_higher_utilization_governs_and_is_named():
    second_leg = {"section": {"D": 450}, "main_bars": {"top": "3-D25"}, "stirrups": {"bars": "2-D13@100"}}
    first_results = get_results(make_member(JOINT))
    second_results = get_results(make_member(JOINT, section__D=450, main_bars__outer="3-D25", hoops__bars="2-D13@100"))
    combined_results = get_results(make_member(JOINT, second_leg=second_leg))
    assert [(result.ratio, result.values["leg"]) for result in combined_results] == [
        max((first_result.ratio, "first"), (second_result.ratio, "second"))
        for first_result, second_result in zip(first_results, second_results, strict=True)
    ]
    assert {result.values["leg"] for result in combined_results} == {"first", "second"}


def test_key_supersedes_inherited_alternative_and_dash_means_none():
    leg = make_member(JOINT, second_leg={"main_bars": {"cover": 40}, "hoops": "-"}).second_leg
    assert (leg.main_bars.dt, leg.main_bars.cover, leg.hoops) == (None, 40, None)


@pytest.mark.parametrize("name", ["hoops", "stirrups"])
def test_null_removes_inherited_hoops(name):
    result = get_result(make_member(JOINT, second_leg={name: None}), "shear")
    assert result.capacity == get_result(make_member(JOINT, hoops=None), "shear").capacity
    assert result.values["leg"] == "second"


def test_null_removes_inherited_nested_key():
    second_leg = {"main_bars": {"top": None, "side": None}, "hoops": {"angle": None}}
    leg = make_member(JOINT, main_bars__side="2-D13", hoops__angle=60, second_leg=second_leg).second_leg
    assert (leg.main_bars.top, leg.main_bars.side, leg.hoops.angle) == ((), None, 90)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ("450,,", (True, True)),
        ("450,-,", (False, True)),
        (",-,", (False, True)),
        ("450,,-", (True, False)),
        ("-,-,-", None),
    ],
)
def test_blank_cell_inherits_from_first_leg_and_dash_means_none(tmp_path, cells, expected):
    path = tmp_path / "corners.csv"
    path.write_text(
        "name,type,concrete.fc,section,main_bars.steel,main_bars.dt,main_bars.bottom,main_bars.top,"
        "hoops.bars,hoops.steel,second_leg.section.D,second_leg.hoops.bars,second_leg.main_bars.outer\n"
        f"K,knee_joint,30,1000x500,SD345,70,D22@125,D22@125,4-D13@200,SD345,{cells}\n"
        "B,beam,30,1000x500,SD345,70,D22@125,D22@125,4-D13@200,SD345,,-,\n"
    )
    leg = load(path)[0].second_leg
    assert (leg and (bool(leg.hoops), bool(leg.main_bars.top))) == expected


@pytest.mark.parametrize(("depth", "in_range"), [(650, True), (660, False)])
def test_depth_ratio_above_1_3_is_out_of_range(depth, in_range):
    joint = make_member(JOINT, second_leg={"section": {"D": depth}})
    assert get_result(joint, "knee_joint.closing").in_range is in_range


def test_out_of_range_stronger_leg_flags_result():
    result = get_result(make_member(KNEE, second_leg={"main_bars": {"inner": "3-D25"}}), "knee_joint.yield")
    assert (result.values["leg"], result.in_range) == ("first", False)
    assert has_warning(result, "in the second leg, pt")


@pytest.mark.parametrize(
    ("leg", "key"),
    [
        ({"section": {"b": 300}}, "second_leg.section.b"),
        ({"section": {"D": 100}}, "second_leg.main_bars"),
        ({"main_bars": {"inner": "3-D20"}}, "second_leg.main_bars.inner"),
        ({"main_bars": {"inner": "-"}}, "second_leg.main_bars"),
        ({"concrete": {"fc": 24}}, "second_leg.concrete"),
        ("thin", "second_leg"),
    ],
)
def test_second_leg_errors_name_their_key(leg, key):
    with pytest.raises(InputError, match=f": {key}"):
        make_member(JOINT, second_leg=leg)


def test_first_leg_error_is_reported_once():
    with pytest.raises(InputError) as exc_info:
        make_member(JOINT, main_bars__inner="3-D20", second_leg={"section": {"D": 450}})
    assert "second_leg" not in str(exc_info.value)


def test_closing_and_hinge_results_warn_of_their_limitations():
    joint = make_member(JOINT)
    assert has_warning(get_result(joint, "knee_joint.closing"), "any haunch is neglected")
    assert has_warning(get_result(joint, "knee_joint.hinge"), "not that the joint remains intact")


def test_methods_command_prints_equations_and_detailing_rules():
    text = " ".join(run_rccheck("methods", "watanabe-kawano").stdout.split())
    assert all(
        expected_text in text for expected_text in ("(1)", "(2)", "(3)", "(4)", "(5)", "10 bar diameters", "320 mm")
    )
