"""Tests of the bounds on forces that the input omits, and of joint and coupling beam rules. Values are by hand."""

from math import cos, radians, sqrt

import pytest
from support import get_result, get_results, make_member

SPECIAL = {"name": "aci-318-19", "system": "special"}
BEAM = {
    "type": "beam",
    "code": SPECIAL,
    "concrete": {"fc": 35},
    "section": "450x650",
    "main_bars": {"steel": "Grade 420", "cover": 40, "top": "4-D25", "bottom": "4-D25"},
    "hoops": {"bars": "3-D10@140", "steel": "Grade 420"},
    "clear_length": 6500,
}
MIDSPAN_ACTIONS = [{"kind": "dead", "at": "mid", "V": 0, "M": 50}, {"kind": "live", "at": "mid", "V": 0, "M": 20}]
MIDSPAN_SEISMIC_ACTION = {"kind": "seismic", "at": "mid", "V": 60, "M": 0}
END_ACTIONS_WITHOUT_SHEAR = [
    {"kind": kind, "at": "end", "M": M} for kind, M in (("dead", -100), ("live", -40), ("seismic", 195))
]


@pytest.mark.parametrize(
    ("end_loads", "expected_shear"),
    [
        (END_ACTIONS_WITHOUT_SHEAR, 6 * (1.2 * 100 + 1.6 * 40) / 6.5),
        ([{"kind": "factored", "V": 150, "M": -380}], 150),
        ([{"kind": "factored", "M": -130}], 6 * 130 / 6.5),
        ([MIDSPAN_SEISMIC_ACTION, {"kind": "dead", "at": "end", "V": 100, "M": -100}], 1.4 * 100),
    ],
)
def test_zero_midspan_shear_does_not_determine_gravity_shear(end_loads, expected_shear):
    result = get_result(make_member(BEAM, loads=[*MIDSPAN_ACTIONS, *end_loads]), "seismic.shear")
    assert result.status == "unchecked"
    assert result.values["V_gravity"] == pytest.approx(expected_shear)


def test_midspan_without_shear_keeps_gravity_shear_of_end_actions():
    end_actions = [{"kind": "dead", "at": "end", "V": 75, "M": -80}, {"kind": "seismic", "at": "end", "V": 9, "M": 30}]
    result = get_result(
        make_member(BEAM, loads=[*end_actions, {"kind": "dead", "at": "mid", "M": 50}]), "seismic.shear"
    )
    assert (result.status, result.values["V_gravity"]) == ("pass", pytest.approx(1.2 * 75))


def test_amplified_shear_limit_includes_station_without_shear():
    loads = [*MIDSPAN_ACTIONS, MIDSPAN_SEISMIC_ACTION, *END_ACTIONS_WITHOUT_SHEAR]
    result = get_result(make_member(BEAM, code__system="intermediate", loads=loads), "seismic.shear")
    assert result.values["V_limit"] == pytest.approx(6 * (1.2 * 100 + 40 + 2 * 195) / 6.5)


def test_gravity_shear_bound_includes_value_at_which_vc_is_zero():
    result = get_result(make_member(BEAM, loads=[{"V": 220, "M": -380}]), "seismic.shear")
    assert result.status == "unchecked"
    assert result.demand == pytest.approx(2 * result.values["V_sway"])
    # φ Av fy d / s, with Vc = 0.
    assert result.capacity == pytest.approx(0.75 * 3 * 71.33 * 420 * 588 / 140 / 1000, rel=0.002)


def test_failure_at_zero_gravity_shear_is_unchecked_if_larger_value_passes():
    # At 240 mm, φVs = 165 kN is below V_sway = 180 kN, but φ (Vc + Vs) = 365 kN exceeds 2 V_sway.
    beam = make_member(BEAM, hoops__bars="3-D10@240", loads=[{"V": 220, "M": -380}])
    assert get_result(beam, "seismic.shear").status == "unchecked"


@pytest.mark.parametrize(("live_shear", "expected_statuses"), [({}, ["unchecked"]), ({"V": 0}, [])])
def test_action_with_moment_and_no_shear_is_coverage_gap(live_shear, expected_statuses):
    loads = [{"kind": "dead", "V": 60, "M": -40}, {"name": "P", "kind": "live", "M": -100, **live_shear}]
    results = get_results(make_member(BEAM, code="aci-318-19", loads=[*loads, {"kind": "snow", "N": 5}]))
    gaps = [result for result in results if result.check == "coverage.input"]
    assert [gap.status for gap in gaps] == expected_statuses
    assert all("'P' gives M and no V" in gap.warnings[0] for gap in gaps)


WALL = {
    "type": "wall",
    "code": "aci-318-19",
    "concrete": {"fc": 30},
    "panel": {
        "thickness": 200,
        "length": 2000,
        "clear_height": 4000,
        "cover": 25,
        "vertical": {"bars": "2-T10@300", "steel": "Grade 420"},
        "horizontal": {"bars": "2-T10@200", "steel": "Grade 420"},
    },
}


@pytest.mark.parametrize("code", ["aci-318-19", None])
@pytest.mark.parametrize(("M", "expected_demand"), [(100, 450 * 4 - 100), (-100, 450 * 4 - 100), (1000, 1000)])
def test_wall_flexure_takes_moment_at_other_end(code, M, expected_demand):
    result = get_result(make_member(WALL, code=code, loads=[{"N": 100, "V": 450, "M": M}]), "wall.flexure")
    assert (result.status, result.demand) == ("fail", pytest.approx(expected_demand))


def test_boundary_element_is_required_by_stress_at_other_end():
    # N/A + M/Z is 1 MPa at this end and 13 MPa at the other, against 0.2 fc = 6 MPa.
    wall = make_member(WALL, code=SPECIAL, wall_height=4000, loads=[{"N": 100, "V": 450, "M": 100}])
    result = get_result(wall, "seismic.boundary")
    assert (result.status, result.values["sigma"]) == ("fail", pytest.approx(13))


JOINT = {
    "type": "joint",
    "code": SPECIAL,
    "concrete": {"fc": 35},
    "column": {"section": "600x650", "hoops": {"bars": "2-D10@150", "steel": "Grade 420"}},
    "anchorage": 500,
}


def make_joint_beam(width, bars, offset=0):
    main_bars = {"steel": "Grade 420", "dt": 65, "top": bars, "bottom": bars}
    return {"section": f"{width}x600", "main_bars": main_bars, "offset": offset}


@pytest.mark.parametrize("system", [None, "ordinary", "intermediate"])
@pytest.mark.parametrize(
    ("bars", "offset", "hoops", "psi_r_psi_o"),
    [
        ("2-T25", 0, "2-D10@150", 1.0),
        ("4-T25", 0, "2-D10@150", 1.6),  # The spacing is 90 mm, and Ath = 285 mm² is below 0.4 Ahs = 785 mm².
        ("4-T25", 0, "4-D13@100", 1.0),  # Ath = 1520 mm².
        ("2-T25", 100, "2-D10@150", 1.25),  # The side cover is 52.5 mm.
    ],
)
def test_typed_anchorage_is_checked_as_standard_hook(system, bars, offset, hoops, psi_r_psi_o):
    joint = make_member(
        JOINT, code__system=system, column__hoops__bars=hoops, beams=[make_joint_beam(400, bars, offset)]
    )
    result = get_result(joint, "joint.anchorage")
    expected_length = 420 * psi_r_psi_o * (35 / 105 + 0.6) * 25**1.5 / (23 * sqrt(35))
    assert (result.demand, result.capacity) == pytest.approx((expected_length, 500))


@pytest.mark.parametrize(("width", "offset", "expected_projection"), [(2200, 0, 800), (1400, 100, 500)])
def test_special_beam_projection_beyond_column_is_limited(width, offset, expected_projection):
    result = get_result(make_member(JOINT, beams=[make_joint_beam(width, "8-D19", offset)]), "joint.anchorage")
    assert result.status == "fail"
    assert (result.demand, result.capacity) == pytest.approx((expected_projection, 0.75 * 650))


def test_diagonal_bars_count_towards_minimum_reinforcement():
    beam = make_member(
        BEAM,
        coupling=True,
        section="400x900",
        main_bars={"steel": "Grade 420", "cover": 40, "top": "3-D16", "bottom": "3-D16", "side": "8-D13"},
        diagonal_bars={"bars": "4-D32", "angle": 18, "steel": "Grade 420"},
        clear_length=1600,
        loads=[{"V": 650, "M": 520}],
    )
    result = get_result(beam, "detailing.min_steel")
    assert (result.status, result.capacity) == ("pass", pytest.approx(3 * 198.6 + 4 * 794.2 * cos(radians(18))))
