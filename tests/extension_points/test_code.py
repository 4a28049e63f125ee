"""Extension test: a new design code gets load combinations, options and notices from the shared code.

The expected combinations are calculated from the toy code's load factors.
"""

import json

import pytest
from step_verification import WALL
from support import copy_with_changes, get_result, get_results, make_member, run_rccheck

from rccheck.checks.settings import Settings
from rccheck.core.diagnostics import InputError
from rccheck.pipeline.checking import check_member

pytestmark = pytest.mark.usefixtures("toy_code")
DEAD, LIVE = {"kind": "dead", "V": 100, "M": 50}, {"kind": "live", "V": 10, "M": 20}


def run_json_check(data, *flags):
    return run_rccheck("-", "-f", "json", *flags, stdin=json.dumps(data).encode())


def get_combinations(*loads):
    return {load.name: load for load in make_member(code="toy", loads=list(loads)).loads}


def get_notices(member, **settings):
    return [notice.message for notice in check_member(member, Settings(**settings)).notices]


def test_required_checks_that_a_code_lacks_are_unchecked():
    results = run_json_check(copy_with_changes(code={"name": "Toy", "tau": 2})).json["results"]
    assert [(result["check"], result["method"], result["clause"]) for result in results] == [
        ("shear", "toy-2000", "1.1"),
        ("section.axial", "none", None),
        ("section.axial", "moment-curvature", None),
        ("section.flexure", "none", None),
        ("section.flexure", "moment-curvature", None),
        ("detailing.min_size", "toy-2000", "2.1"),
    ]
    assert [result["status"] for result in results[1:5]] == ["unchecked", "pass"] * 2
    assert (results[0]["capacity"], list(results[0])[-1]) == (720, "clause")
    assert check_member(make_member(code="toy"), Settings()).design_basis.not_checked == ("anchorage",)


def test_code_flag_applies_to_members_without_code():
    document = {"members": [copy_with_changes(), copy_with_changes(name="C2", code={"name": "toy", "tau": 2})]}
    results = run_json_check(document, "--code", "toy", "--check", "shear").json["results"]
    assert [result["capacity"] for result in results] == [360, 720]
    assert "--code takes" in run_json_check(document, "--code", "nothing").stderr


def test_code_appears_in_schema_and_method_list():
    assert "tau" in run_rccheck("schema").json["$defs"]["ToyOptions"]["properties"]
    assert "A toy" in run_rccheck("methods", "toy-2000").stdout


@pytest.mark.parametrize(
    ("changes", "field", "expected_text"),
    [
        ({"code": "toy-200"}, "code", "toy-2000"),
        ({"code": {"name": "toy", "taw": 1}}, "code.taw", "unknown key"),
        ({"code": {"tau": 1}}, "code", "needs a name"),
        ({"loads": [DEAD, LIVE]}, "loads[0].kind", "needs a code"),
        ({"code": "toy", "loads": [DEAD, {"kind": "live", "V": 9}]}, "loads[1].V", "must give it too"),
        ({"code": "toy", "loads": [DEAD | {"service": True}]}, "loads[0].service", "combination"),
    ],
)
def test_invalid_code_input_gives_one_error_with_field(changes, field, expected_text):
    with pytest.raises(InputError) as exc_info:
        make_member(**changes)
    (diagnostic,) = exc_info.value.problems
    assert (diagnostic.field, expected_text in diagnostic.message) == (field, True)


def test_actions_combine_per_station_and_explicit_combination_is_retained():
    loads_by_name = get_combinations(DEAD, DEAD, LIVE, DEAD | {"at": "end", "V": -7}, {"name": "given", "V": 1})
    assert {name: load.V / 1e3 for name, load in loads_by_name.items()} == pytest.approx(
        {"given": 1, "1.2D + 1.6L": 256, "1.2D": 240, "1.2D @ end": -8.4}
    )


def test_opposing_live_actions_are_also_applied_separately():
    loads_by_name = get_combinations(LIVE | {"name": "left"}, LIVE | {"name": "right", "M": -30})
    assert {name: load.M / 1e6 for name, load in loads_by_name.items()} == pytest.approx(
        {"1.6L": -16, "1.6L(left)": 32, "1.6L(right)": -48}
    )


def test_seismic_actions_apply_separately_with_both_signs_and_unfactored_drift():
    seismic_actions = [
        {"kind": "seismic", "name": "X", "V": 0, "M": 100, "drift": -0.01},
        {"kind": "seismic", "name": "Y", "V": 0, "M": 7},
    ]
    loads_by_name = get_combinations(DEAD, *seismic_actions)
    assert {name: (round(load.M / 1e6), load.drift) for name, load in loads_by_name.items()} == {
        "1.2D": (60, None),
        "0.9D + E(X)": (145, 0.01),
        "0.9D - E(X)": (-55, 0.01),
        "0.9D + E(Y)": (52, None),
        "0.9D - E(Y)": (38, None),
    }


def test_omitted_far_end_moment_defaults_to_near_end_moment():
    assert get_combinations(DEAD | {"M_far": -10}, LIVE)["1.2D + 1.6L"].M_far == pytest.approx(20e6)


def test_shear_margin_adds_gravity_shear_of_actions():
    seismic = {"kind": "seismic", "V": 50, "M": 100, "ductility": 2}
    sway_shear = get_result(make_member(loads=[{"ductility": 2}]), "shear.margin").demand
    result = get_result(make_member(code="toy", loads=[DEAD, seismic]), "shear.margin")
    assert result.demand == pytest.approx(sway_shear + 90)


@pytest.mark.parametrize(
    ("changes", "settings"), [({"checks__shear__method": "jsce"}, {}), ({}, {"methods": ("jsce",)})]
)
def test_named_method_runs_beside_the_codes_check(changes, settings):
    column = make_member(code="toy", **changes)
    results = get_results(column, only=("shear",), **settings)
    assert [(result.method, result.clause) for result in results] == [("toy-2000", "1.1"), ("jsce", None)]


def test_compared_research_methods_follow_code_result():
    results = get_results(make_member(code="toy"), only=("shear",), compare=("arakawa-min", "jsce"))
    assert [(result.method, result.status) for result in results] == [
        ("toy-2000", "fail"),
        ("arakawa-min", "info"),
        ("jsce", "info"),
    ]


def test_member_type_without_rules_and_station_without_dead_action_are_unchecked():
    for member, text in (
        (make_member(WALL, code="toy"), "no rule here"),
        (make_member(code="toy", loads=[DEAD, LIVE | {"at": "end"}]), "'end'"),
    ):
        assert any(text in result.warnings[0] for result in get_results(member) if result.status == "unchecked")


def test_detailing_alone_can_fail_but_not_pass_member():
    assert check_member(make_member(code="toy", loads=None), Settings()).status == "info"
    narrow = make_member(code="toy", loads=None, section__b=199, main_bars__top="2-D13", main_bars__bottom="2-D13")
    assert check_member(narrow, Settings()).status == "fail"
