"""Inclined stirrups, tube shear strength and Machida's yield load, against hand calculations."""

from math import cos, radians, sin, sqrt

import pytest
from support import copy_with_changes, get_result, get_results, make_member
from wall_and_joint_members import KNEE, WALL, has_warning

from rccheck.core.diagnostics import InputError
from rccheck.formulas.shear import METHODS

BEAM = copy_with_changes(type="beam", hoops__bars="2-D10@150", clear_length=5000, loads=[{"V": 200, "M": 300}])
METHODS_WITH_INCLINATION = ("jsce", "jra-seismic", "jra-concrete", "bazant-sun", "ec2-env", "aci-318-99", "aci-318-19")


def check_shear(method, **changes):
    return get_result(make_member(BEAM, **changes), "shear", method, compare=(method,))


@pytest.mark.parametrize("method", METHODS_WITH_INCLINATION)
def test_hoop_contribution_is_multiplied_by_sine_plus_cosine(method):
    perpendicular, inclined = check_shear(method), check_shear(method, hoops__angle=60)
    assert inclined.values["Vs"] == pytest.approx(perpendicular.values["Vs"] * (sqrt(3) + 1) / 2)
    assert (inclined.values["Vc"], inclined.in_range) == (perpendicular.values["Vc"], True)
    assert has_warning(inclined, "one direction")


def test_eurocode_2_applies_inclination_to_hoop_contribution():
    perpendicular, inclined = check_shear("ec2-2004"), check_shear("ec2-2004", hoops__angle=60)
    cot, alpha = perpendicular.values["cot_theta"], radians(60)
    factor = (cot + cos(alpha) / sin(alpha)) * sin(alpha) / cot
    assert inclined.values["Vs"] == pytest.approx(perpendicular.values["Vs"] * factor)


@pytest.mark.parametrize("method", ["jsce", "jra-seismic", "ec2-env", "aci-318-19", "ec2-2004"])
def test_inclination_does_not_increase_crushing_limit(method):
    heavy = {"hoops__bars": "6-D19@50"}
    assert check_shear(method, **heavy, hoops__angle=45).capacity == check_shear(method, **heavy).capacity


@pytest.mark.parametrize("method", sorted(METHODS.keys() - {*METHODS_WITH_INCLINATION, "ec2-2004", "aij-1999"}))
def test_other_methods_multiply_hoop_area_by_sine(method):
    ratio = {"hoops__bars": None, "hoops__ratio": 0.004}
    inclined = check_shear(method, **ratio, hoops__angle=45)
    assert inclined.capacity == pytest.approx(check_shear(method, **ratio | {"hoops__ratio": 0.004 / sqrt(2)}).capacity)
    assert not inclined.in_range


def test_inclination_reduces_cross_shear_strength():
    loaded = {"loads": [{"V_cross": 100, "M_cross": 100}]}
    perpendicular, inclined = (
        get_result(make_member(**loaded, hoops__angle=angle), "shear.cross", methods=("jsce",)) for angle in (90, 45)
    )
    assert inclined.values["Vs"] == pytest.approx(perpendicular.values["Vs"] / sqrt(2))
    assert not inclined.in_range


@pytest.mark.parametrize(
    "changes",
    [
        {"loads": [{"V": 50, "M": 50}, {"V": -50, "M": 50}]},
        {"loads": [{"M": 50}, {"M": -50}], "shear_span": 2000},
        {"loads": [{"V": 25, "M": -50}, {"M": 50}], "shear_span": 2000},
        {"checks__shear__margin": 1.1},
        {"loads": [{"V": 50, "M": 50, "ductility": 2}]},
        {"loads": [{"V": 50, "M": 50, "curvature_ductility": 2}]},
        {"loads": [{"V": 50, "M": 50, "drift": "1%"}], "checks__section__drift_method": "moment-curvature"},
    ],
)
def test_reversing_shear_with_inclined_stirrups_is_unchecked(changes):
    results = get_results(make_member(BEAM, hoops__angle=45, **changes))
    assert {result.status for result in results if result.check not in ("section.flexure", "detailing.min_steel")} == {
        "unchecked"
    }


def test_opening_and_closing_moments_reverse_knee_joint_shear():
    hoops = {"bars": "2-D10@100", "steel": 295, "angle": 45}
    joint = make_member(KNEE, hoops=hoops, loads=[{"V": 20, "M": 40}, {"V": 20, "M": -40}])
    assert get_result(joint, "shear").status == "unchecked"


def test_inclined_stirrups_provide_no_confinement():
    changes = {"concrete__model": "newrc", "hoops__angle": 45}
    assert has_warning(get_result(make_member(**changes), "section.flexure"), "no confinement")


@pytest.mark.parametrize(
    ("base", "changes"),
    [
        (BEAM, {"hoops__angle": 30}),
        (BEAM, {"hoops__angle": 135}),
        (WALL, {"columns__hoops__angle": 60}),
        (
            copy_with_changes(section={"diameter": 900}, main_bars={"steel": 345, "dt": 90, "ring": "12-D25"}),
            {"hoops__angle": 60},
        ),
    ],
)
def test_invalid_hoop_angle_is_rejected(base, changes):
    with pytest.raises(InputError, match=r"hoops\.angle"):
        make_member(base, **changes)


def test_tube_yield_force_is_added_to_hoops():
    # 2 × 1 mm × 235 MPa, and 142.66 mm² / 150 mm × 295 MPa, over d / 1.15 / 1.1
    tubed = check_shear("jsce", tube={"thickness": 1, "steel": 235})
    assert tubed.values["Vs"] == pytest.approx((470 + 142.66 / 150 * 295) * 535 / 1.15 / 1.1 / 1000)
    assert not tubed.in_range


@pytest.mark.parametrize(("moment", "check"), [("M", "shear"), ("M_cross", "shear.cross")])
def test_implied_shear_fails_with_thin_tube(moment, check):
    bars = {"steel": 345, "dt": 60, "top": "8-D32", "bottom": "8-D32"}
    changes = {"main_bars": bars, "hoops": None, "shear_span": 600, "loads": [{moment: 900}]}
    result = get_result(make_member(**changes, tube={"thickness": 1, "steel": 235}), check)
    assert (result.demand, result.status) == (pytest.approx(900 / 0.6), "fail")


def test_ductility_relying_on_tube_shear_strength_is_out_of_range():
    changes = {"hoops": None, "shear_span": 1800, "loads": [{"N": 1000, "M": 400, "ductility": 2}]}
    without_tube, with_tube = (
        get_result(make_member(**changes, tube=tube), "ductility") for tube in (None, {"thickness": 6, "steel": 235})
    )
    assert (without_tube.capacity, without_tube.status, with_tube.in_range) == (1, "fail", False)
    assert has_warning(with_tube, "the tube is treated as hoops")


def test_tubed_column_drift_warning_names_published_method():
    tubed = make_member(tube={"thickness": 6, "steel": 235}, loads=[{"N": 900, "drift": "1%"}])
    assert has_warning(get_result(tubed, "section.drift"), "drift_method: moment-curvature")


def calculate_yield_load(N, **changes):
    bars = {"steel": 345, "dt": 60, "bottom": "3000 mm2"}
    loaded = {"main_bars": bars, "shear_span": 2000, "loads": [{"N": N, "M": 1, "ductility": 1}]}
    return get_result(make_member(**loaded | changes), "ductility").values["yield_load"]


def test_yield_load_matches_cracked_section_with_modular_ratio_15():
    np = 15 * 3000 / (600 * 540)
    k = sqrt(2 * np + np**2) - np
    assert calculate_yield_load(0) == pytest.approx(3000 * 345 * (1 - k / 3) * 540 / 2000 / 1000)


def test_yield_load_includes_axial_force():
    # With the neutral axis at half of d, the concrete's stress is fy / 15.
    C, T = 345 / 15 * 600 * 270 / 2, 3000 * 345
    assert calculate_yield_load((C - T) / 1000) == pytest.approx((C * (300 - 90) + T * 240) / 2000 / 1000)
