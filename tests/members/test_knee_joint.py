"""Knee joint checks, on variations of Watanabe and Kawano's specimen 1."""

import json

import pytest
from support import SAMPLES, copy_with_changes, get_result, get_results, make_member, run_rccheck
from wall_and_joint_members import KNEE, has_warning

DUCTILE_HAUNCH = {"size": 300, "bars": "3-D19"}


def make_joint(load=None, options=None, **changes):
    if load:
        changes["loads"] = [load]
    return make_member(KNEE, code="nominal", checks__knee_joint=options or {}, **changes)


def make_beam(load, **changes):
    bars = {"steel": 379, "dt": 60, "top": "3-D19", "bottom": "3-D19"}
    return make_member(KNEE, code="nominal", type="beam", main_bars=bars, loads=[load], **changes)


def get_statuses(joint):
    return {
        result.check.replace("knee_joint.shear", "joint").removeprefix("knee_joint."): result.status
        for result in get_results(joint)
    }


@pytest.mark.parametrize(
    ("load", "expected"),
    [
        ({"M": 60}, {"yield": "pass", "splitting": "info"}),
        ({"M": 90}, {"yield": "fail", "splitting": "info"}),
        ({"M": -90}, {"closing": "pass", "joint": "pass"}),
        ({"M": -200, "V": 500}, {"closing": "fail", "joint": "fail", "shear": "fail"}),
        ({"M": 60, "N": 100}, {"yield": "pass", "splitting": "info"}),
        ({"M": 60, "N": -28}, {"yield": "pass", "splitting": "info"}),
        ({"M": 60, "N": -29}, {"yield": "unchecked", "splitting": "info"}),
        ({"N": 100}, {"yield": "info"}),
        ({"N": 100, "M": 0}, {"yield": "info"}),
        ({"N": -1}, {"yield": "unchecked"}),
        ({"N": 9000}, {"yield": "unchecked"}),
        ({"N": 3900, "M": 70}, {"yield": "unchecked", "splitting": "info"}),
    ],
)
def test_load_selects_applicable_checks(load, expected):
    assert get_statuses(make_joint(load)) == expected


@pytest.mark.parametrize("load", [{"N": 100}, {"N": 100, "M": 60}, {"N": 100, "M": -60}])
def test_compression_is_neglected_with_warning(load):
    result = get_results(make_joint(load))[0]
    assert has_warning(result, "N = 100 kN is neglected")
    assert result.capacity == get_results(make_joint({"M": load.get("M", 60)}))[0].capacity


def test_joint_without_haunch_has_56_percent_efficiency():
    result = get_result(make_joint(), "knee_joint.yield")
    assert result.values["efficiency"] == pytest.approx(49.5 / 88.1, abs=0.001)
    assert has_warning(result, "inferred")


def test_splitting_governs_only_if_required():
    assert has_warning(get_result(make_joint({"M": 90}), "knee_joint.splitting"), "crack")
    assert get_statuses(make_joint({"M": 90}, {"splitting": True}))["splitting"] == "fail"


def test_splitting_strength_defaults_from_fc():
    result = get_result(make_joint(concrete={"fc": 27}), "knee_joint.splitting")
    assert result.values["fsp"] == pytest.approx(0.23 * 9)


@pytest.mark.parametrize(("splitting_ratio", "state"), [(1.24, "split"), (1.26, "unsplit")])
def test_unsplit_strength_applies_only_well_below_splitting(splitting_ratio, state):
    fsp = splitting_ratio * 859.5 * 379 / (3.14159265 * 0.68 * 380 * 200 * 0.6)
    result = get_result(make_joint(concrete__splitting_strength=fsp), "knee_joint.yield")
    assert result.capacity == pytest.approx(result.values[state])
    assert result.values["split"] < result.values["unsplit"] == pytest.approx(result.values["splitting"])


def test_joint_stirrups_increase_capacity_up_to_unsplit_strength():
    results = [
        get_result(make_joint(joint_stirrups={"bars": f"{count}-D10", "steel": 345}), "knee_joint.yield")
        for count in (2, 6, 40)
    ]
    assert results[0].capacity < results[1].capacity < results[2].capacity
    assert results[2].capacity == pytest.approx(results[2].values["unsplit"])


def test_splitting_reduction_can_be_disabled():
    haunch = {"size": 150, "bars": "3-D19"}
    limited, unlimited = (
        get_result(make_joint(None, {"limits": limits}, haunch=haunch), "knee_joint.splitting")
        for limits in (True, False)
    )
    assert unlimited.capacity == pytest.approx(1.2 * limited.capacity)


@pytest.mark.parametrize(("span", "status"), [(799, "unchecked"), (800, "pass")])
def test_span_below_depth_plus_haunch_is_unchecked(span, status):
    joint = make_joint(None, {"ductile": True, "margin": 1}, haunch=DUCTILE_HAUNCH, shear_span=span)
    assert get_statuses(joint)["yield"] == status
    assert (get_statuses(joint)["hinge"] == "unchecked") == (status == "unchecked")


def test_span_is_derived_from_load():
    options = {"ductile": True}
    derived = make_joint({"M": 21.21, "V": 10}, options, haunch=DUCTILE_HAUNCH, shear_span=None)
    for check in ("knee_joint.yield", "knee_joint.hinge"):
        assert get_result(derived, check).capacity == pytest.approx(
            get_result(make_joint(None, options, haunch=DUCTILE_HAUNCH), check).capacity
        )


@pytest.mark.parametrize(
    ("haunch", "margin", "status", "expected_warning"),
    [
        (DUCTILE_HAUNCH, 1.1, "pass", None),
        (DUCTILE_HAUNCH, 1.3, "fail", None),
        (DUCTILE_HAUNCH | {"size": 290}, 1, "fail", "a haunch of at least"),
        (DUCTILE_HAUNCH | {"steel": 370}, 1, "fail", "haunch bars with"),
    ],
)
def test_hinge_requires_margin_and_tested_detailing(haunch, margin, status, expected_warning):
    result = get_result(make_joint(None, {"ductile": True, "margin": margin}, haunch=haunch), "knee_joint.hinge")
    assert (result.status, result.demand) == (status, pytest.approx(margin * result.values["hinge"]))
    if expected_warning:
        assert (result.demand < result.capacity, result.ratio) == (True, None)
        assert has_warning(result, expected_warning)


@pytest.mark.parametrize("N", [0, -200])
def test_closing_capacity_equals_leg_flexural_strength(N):
    load = {"M": -50, "N": N}
    result = get_result(make_joint(load), "knee_joint.closing")
    assert result.method == "moment-curvature"
    assert result.capacity == get_result(make_beam(load), "section.flexure").capacity


@pytest.mark.parametrize(("outer", "expects_warning"), [("2-D19", False), ("3-D19", True)])
def test_closing_warns_if_joint_shear_governs(outer, expects_warning):
    result = get_result(make_joint({"M": -50}, main_bars__outer=outer), "knee_joint.closing")
    assert result.values["Vju"] == pytest.approx(0.272 * 34.2**0.7 * 200 * 375 / 1e3)
    assert has_warning(result, "by aij-joint") == expects_warning


def test_closing_fails_without_outer_bars():
    assert get_statuses(make_joint({"M": -1}, main_bars__outer=None))["closing"] == "fail"


def test_shear_and_margin_match_equivalent_beam():
    load, hoops = {"M": 60, "V": 40}, {"bars": "2-D10@150", "steel": "SD295"}
    common = {"hoops": hoops, "checks__shear": {"margin": 1.2, "safety_factor": 1.1, "compare": "jsce"}}
    joint_results, beam_results = (
        [result for result in get_results(member) if result.check.startswith("shear")]
        for member in (make_joint(load, **common), make_beam(load, **common))
    )
    assert len(joint_results) == 3
    assert joint_results == beam_results


@pytest.mark.parametrize(
    "change",
    [
        {"main_bars__inner": "1-D19"},
        {"concrete__fc": 50},
        {"section": {"b": 150, "D": 1100}},
        {"haunch": {"size": 450}},
    ],
)
def test_joint_outside_calibration_range_is_flagged(change):
    assert not get_result(make_joint(**change), "knee_joint.yield").in_range


def test_concrete_crushing_limits_yield_capacity():
    joint = make_joint(main_bars__inner="6000 mm2", concrete__fc=18)
    result = get_result(joint, "knee_joint.yield")
    assert has_warning(result, "crushes before")
    # The strut force is bounded by the concrete over the 183 mm between the edge and the bars.
    assert result.capacity < 1.2 * 18 * 200 * 183**2 / 2 / 1e6


def test_explain_does_not_change_results():
    stirrups = {"bars": "6-D6", "steel": 345}
    loads = [{"M": 60, "V": 20}, {"M": -60}]
    joint = make_joint(None, {"ductile": True}, haunch=DUCTILE_HAUNCH, joint_stirrups=stirrups, loads=loads)
    assert get_results(joint, explain=True) == get_results(joint)


def test_calculation_steps_show_equilibrium_of_each_section():
    steps = get_result(make_joint(haunch=DUCTILE_HAUNCH), "knee_joint.yield", explain=True)._steps
    lines, sums = ([step.value for step in steps if step.name == name] for name in ("y_P", "y_sum"))
    assert len(lines) == 2
    assert sums == pytest.approx(lines)


def test_sample_fails_without_haunch_and_passes_with_haunch():
    unhaunched_result = run_rccheck(SAMPLES / "failing" / "culvert-corner-plain.yaml")
    assert unhaunched_result.exit_code == 1
    assert "efficiency 55%" in unhaunched_result.stdout
    assert run_rccheck(SAMPLES / "culvert-corner-haunched.yaml", "--strict").exit_code == 0
    assert run_rccheck("-", "--strict", stdin=run_rccheck("init", "knee_joint").stdout_bytes).exit_code == 0


@pytest.mark.parametrize(("N", "in_range"), [(100, True), (9000, False)])
def test_large_compression_is_out_of_range(N, in_range):
    assert get_result(make_member(KNEE, loads=[{"M": 50, "V": 25, "N": N}]), "knee_joint.yield").in_range == in_range


def test_missing_span_notice_names_only_shear_span():
    text = json.dumps(copy_with_changes(KNEE, shear_span=None, loads=None))
    notices = [notice["message"] for notice in run_rccheck("-", "-f", "json", stdin=text.encode()).json["notices"]]
    assert "no capacity for shear: the check needs a span: add shear_span" in notices


@pytest.mark.parametrize(("M", "status"), [(-93, "pass"), (-94, "fail")])
def test_joint_shear_compares_outer_bar_force_with_aij_strength(M, status):
    """Hand calculation: 0.4 × 0.85 × 0.8 × 34.2^0.7 × 200 × 375 = 241.8 kN; the lever arm is 385 mm."""
    joint = make_joint({"M": M})
    result = get_result(joint, "knee_joint.shear")
    assert (result.demand, result.capacity) == pytest.approx((-M / 0.385, 241.8), abs=0.05)
    assert (result.status, get_statuses(joint)["closing"]) == (status, "pass")


def test_joint_shear_is_out_of_range_in_tension():
    assert [get_result(make_joint({"M": -50, "N": N}), "knee_joint.shear").in_range for N in (50, -50)] == [True, False]


def test_leg_beyond_haunch_matches_beam_in_tension():
    """The expected demand is the moment at x = D / 2 + haunch size + d = 250 + 300 + 440 mm from the joint centre."""
    joint = make_joint({"M": 180}, haunch=DUCTILE_HAUNCH, shear_span=4000)
    result = get_result(joint, "knee_joint.leg")
    beam_result = get_result(make_beam({"M": 100, "N": -45}), "section.flexure")
    assert (result.demand, result.capacity) == pytest.approx((180 * 3010 / 4000, beam_result.capacity))
    assert (result.status, get_result(joint, "knee_joint.yield").ratio < 1) == ("fail", True)


@pytest.mark.parametrize(
    ("haunch", "span", "M", "has_result"),
    [
        (DUCTILE_HAUNCH, 1000, 60, True),
        (DUCTILE_HAUNCH, 990, 60, False),
        (DUCTILE_HAUNCH, 2000, -60, False),
        ({"size": 300}, 2000, 60, False),
        ({"size": 0, "bars": "3-D19"}, 2000, 60, True),
    ],
)
def test_leg_is_checked_if_opening_moment_extends_beyond_haunch_bars(haunch, span, M, has_result):
    assert ("leg" in get_statuses(make_joint({"M": M}, haunch=haunch, shear_span=span))) == has_result


@pytest.mark.parametrize("V", [40, -40])
def test_shear_without_moment_implies_opening_and_closing_moments(V):
    def check_joint(*loads):
        return get_results(make_joint(loads=list(loads), haunch=DUCTILE_HAUNCH), only=("knee_joint",))

    implied_results = check_joint({"V": V})
    for implied, explicit in zip(implied_results, check_joint({"M": 84.84}, {"M": -84.84}), strict=True):
        assert (implied.check, implied.status) == (explicit.check, explicit.status)
        assert (implied.demand, implied.capacity) == pytest.approx((explicit.demand, explicit.capacity))
    assert [result.values["M_from"] for result in implied_results] == ["implied: V × ah"] * 5


def test_implied_moment_with_too_short_span_is_reported_unchecked():
    assert get_statuses(make_joint({"V": 40}, shear_span=400))["yield"] == "unchecked"
    assert get_statuses(make_joint({"V": 40, "M": 0})).keys() == {"shear"}


def test_short_shear_span_does_not_mask_failure_at_load_span():
    def check_yield(M, span):
        return get_result(make_joint({"M": M, "V": M / 4}, shear_span=span), "knee_joint.yield")

    assert check_yield(80, None).capacity < 80 < check_yield(60, 900).capacity
    assert (check_yield(80, 900).status, check_yield(80, 900).capacity) == ("fail", check_yield(80, None).capacity)
    assert check_yield(60, 900).values["a"] == 900
    assert get_statuses(make_joint({"M": 180, "V": 45}, haunch=DUCTILE_HAUNCH, shear_span=900))["leg"] == "fail"


@pytest.mark.parametrize(
    "round_off_load", [{"M": -1e-6}, {"M": 1e-6}, {"N": -1e-6}, {"N": -1e-6, "M": 1e-6, "V": 1e-6}]
)
def test_round_off_causes_no_failed_or_unchecked_result(round_off_load):
    results = get_results(make_joint(loads=[{"M": 60}, round_off_load], main_bars__outer=None), only=("knee_joint",))
    assert [result.status for result in results] == ["pass", "info"]


def test_moment_without_shear_or_span_leaves_shear_unchecked():
    result = get_result(make_joint({"M": -40}, shear_span=None), "shear")
    assert (result.status, result.warnings) == (
        "unchecked",
        ("the result depends on V, which the input does not give",),
    )
    assert "shear" not in get_statuses(make_joint({"M": -40}))


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"loads": [{"M": -115}]}, "section.b"),
        ({"loads": [{"M": 180}], "haunch": DUCTILE_HAUNCH, "shear_span": 4000}, "section.D"),
    ],
)
def test_suggestions_cover_joint_shear_and_leg_failures(changes, key):
    report = run_rccheck(
        "-", "--suggest", "-f", "json", stdin=json.dumps(copy_with_changes(KNEE, **changes)).encode()
    ).json
    assert key in [change["key"] for suggestion in report["suggestions"] for change in suggestion["changes"]]
