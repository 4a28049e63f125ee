"""EN 1992-1-1 rules that no published example covers. Expected values are calculated in the tests."""

from math import pi, sqrt

import pytest
from ec2_members import BEAM, CIRCULAR, COLUMN, TEE, get_results_by_check
from support import get_results, make_member

from rccheck.core.diagnostics import InputError

FYD = 500 / 1.15
T20, T25 = pi * 100, pi * 156.25
BOX = {
    "section": {
        "outline": [[0, 0], [800, 0], [800, 800], [0, 800]],
        "holes": [[[200, 200], [600, 200], [600, 600], [200, 600]]],
    },
    "main_bars": {"steel": 500, "lines": [{"bars": "6-T20", "from": [50, y], "to": [750, y]} for y in (50, 750)]},
}


def get_combination_names(kinds, **changes):
    loads = [{"kind": kind, "M": 10} for kind in kinds]
    return {load.name for load in make_member(BEAM, loads=loads, **changes).loads}


def test_combinations_use_each_variable_action_as_leading():
    variable_terms = ["", " + 1.5Q", " + 1.5Q + 0.75S", " + 1.5S", " + 1.5S + 1.05Q"]
    factored = {dead + suffix for dead in ("1.35G", "G") for suffix in variable_terms}
    characteristic = {f"G + {terms} (characteristic)" for terms in ("Q", "Q + 0.5S", "S", "S + 0.7Q")}
    service = {"G + 0.3Q (service)", "G (service)", *characteristic}
    assert get_combination_names(["dead", "live", "snow"]) == factored | service


def test_seismic_combination_includes_imposed_load():
    combination_names = get_combination_names(
        ["dead", "live", "snow", "seismic"], code__category="E", code__high_snow=True
    )
    assert {name for name in combination_names if "E" in name} == {
        f"G {sign} E{live}{snow}" for sign in "+-" for live in ("", " + 0.8Q") for snow in ("", " + 0.2S")
    }


@pytest.mark.parametrize(
    "option", [{"gamma_c": 0.67}, {"alpha_cc": 1.18}, {"creep": -1}, {"category": "Z"}, {"crack_limit": 30}]
)
def test_invalid_option_is_rejected(option):
    with pytest.raises(InputError, match=next(iter(option))):
        make_member(BEAM, code={"name": "en1992"} | option)


def test_bar_stress_is_400_mpa_in_pure_compression_and_fyd_in_tension():
    compression, tension = (get_results_by_check(COLUMN, {"N": N})["section.axial"] for N in (100, -100))
    assert compression.capacity == pytest.approx(3200 + 4 * T25 * 0.4, rel=1e-3)
    assert tension.capacity == pytest.approx(4 * T25 * FYD / 1e3, rel=1e-3)


def test_column_without_moment_has_minimum_eccentricity_in_both_planes():
    results = get_results_by_check(COLUMN, {"N": 1000}, section__D=900, clear_length=1500)
    assert (results["section.flexure"].demand, results["section.flexure.cross"].demand) == pytest.approx((30, 20))
    assert "section.flexure.biaxial" not in results


def test_nominal_curvature_moment_matches_closed_form():
    """The expected moments are M + N (ei + e2), with ei = 17.5 mm and e2 = 71.29 mm.

    e2 follows from n = 0.5, ω = 0.2668, λ = 60.62, Kr = 0.8846, Kφ = 1.1917 and d = 350 mm.
    """
    results = get_results_by_check(COLUMN, {"N": 1600, "M": 50}, clear_length=7000)
    assert results["section.flexure"].demand == pytest.approx(50 + 1.6 * (17.5 + 71.29), rel=1e-3)
    assert results["section.flexure.cross"].demand == pytest.approx(1.6 * (17.5 + 71.29), rel=1e-3)
    biaxial_values = results["section.flexure.biaxial"].values
    moment_sum = abs(biaxial_values["M_design"]) + abs(biaxial_values["M_cross_design"])
    assert moment_sum == pytest.approx(50 + 1.6 * (17.5 + 142.58), rel=1e-3)


def test_braced_column_in_double_curvature_is_not_slender():
    results = get_results_by_check(COLUMN, {"N": 1600, "M": 150, "M_far": -150}, clear_length=6000)
    assert results["section.flexure"].demand == pytest.approx(150 + 1.6 * 15)


@pytest.mark.parametrize("changes", [{"clear_length": None}, {"clear_length": 7000, "main_bars__top": "3-T25"}])
def test_column_with_indeterminate_second_order_moment_is_unchecked(changes):
    load = {"N": 1600, "M": 10}
    assert get_results_by_check(COLUMN, load, **changes)["section.flexure"].status == "unchecked"
    result = get_results_by_check(COLUMN, load, **changes, checks__section__second_order=False)["section.flexure"]
    assert (result.status, result.demand) == ("pass", pytest.approx(32))


def test_small_moment_is_also_applied_to_weaker_face():
    changes = {"main_bars__bottom": "5-T32", "checks__section__second_order": False}
    ratios = [get_results_by_check(COLUMN, {"N": 3000, "M": M}, **changes)["section.flexure"].ratio for M in (1, -1)]
    assert ratios[0] == pytest.approx(ratios[1])


def test_beam_has_imperfection_moment_only_under_high_compression():
    symmetric_bars = {"main_bars__top": "3-T20"}
    assert get_results_by_check(BEAM, {"N": 50, "M": 80}, **symmetric_bars)["section.flexure"].demand == 80
    assert get_results_by_check(BEAM, {"N": 1500, "M": 80}, **symmetric_bars)["section.flexure"].demand > 80 + 1.5 * 15


@pytest.mark.parametrize("changes", [{"concrete__fc": 100}, {"main_bars__steel": 345}])
def test_member_outside_code_scope_is_out_of_range(changes):
    assert get_results_by_check(BEAM, {"M": 80})["section.flexure"].in_range
    result = get_results_by_check(BEAM, {"M": 80}, **changes)["section.flexure"]
    assert (result.status, result.in_range) == ("unchecked", False)


def test_high_compression_reduces_strut_strength():
    """The axial stress σcp is 0.8 fcd, so the expected strut strength uses αcw = 0.5."""
    result = get_results_by_check(COLUMN, {"N": 2560, "V": 100, "M": 10}, hoops__bars="4-T12@75")["shear"]
    assert result.capacity == pytest.approx(0.5 * 400 * 315 * 0.528 * 20 / 2e3)


def test_torsion_below_cracking_requires_no_torsion_reinforcement():
    """The expected capacity is 2 Ak tef fctd, with Ak = 200 × 400 mm², tef = 100 mm and fctd = 1.3517 MPa."""
    results = get_results_by_check(BEAM, {"T": 5}, hoops__bars="2-T10@250")
    assert results["torsion"].capacity == pytest.approx(2 * 80_000 * 100 * 1.3517 / 1e6, rel=1e-3)
    assert results["detailing.hoop_spacing"].status == "pass"


def test_outer_leg_resists_torsion_and_its_shear_share():
    results = get_results_by_check(BEAM, {"T": 30, "V": 100, "M": 10}, main_bars__top="3-T20", hoops__bars="2-T8@250")
    leg_utilization = (30e6 / (2 * 80_000) + 100e3 / (2 * 405)) / (pi * 16 / 250 * FYD * 2.5)
    assert results["torsion"].ratio == pytest.approx(leg_utilization, rel=2e-3)
    assert results["torsion"].values["governs"] == "leg"
    assert (results["detailing.hoop_spacing"].capacity, results["detailing.hoop_spacing"].status) == (200, "fail")
    assert results["detailing.bar_spacing"].status == "fail"


def test_strut_angle_balances_main_bar_and_hoop_utilizations():
    values = get_results_by_check(BEAM, {"T": 30, "M": 60})["torsion"].values
    assert 1 < values["cot_theta"] < 2
    assert values["ratio_bars"] == pytest.approx(values["ratio_leg"], rel=1e-3)
    assert values["N_torsion"] == pytest.approx(30e3 * 1200 / 160_000 * values["cot_theta"])


@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ({"hoops": None}, "fail"),
        ({"hoops__bars": "2-T16@480"}, "fail"),
        ({"hoops": {"ratio": 0.01, "steel": 500}}, "unchecked"),
        (BOX, "unchecked"),
    ],
)
def test_torsion_without_known_closed_hoops_does_not_pass(changes, status):
    assert get_results_by_check(BEAM, {"T": 25}, **changes)["torsion"].status == status


def test_cracked_section_matches_closed_form():
    result = get_results_by_check(BEAM, {"M": 90, "service": True}, main_bars__top=None)["crack_width"]
    n = 200_000 / (22_000 * 3.8**0.3) * 3 * T20 / (300 * 450)
    x = 450 * (sqrt(n * n + 2 * n) - n)
    stress = 90e6 / (3 * T20 * (450 - x / 3))
    assert (result.values["x"], result.values["sigma_s"]) == pytest.approx((x, stress), rel=1e-3)


def test_crack_width_in_pure_tension_matches_closed_form():
    """The expected strain uses σs = 254.6 MPa and ρ = 981.7 / (400 × 125).

    The bar spacing exceeds 250 mm, so the crack spacing is 1.3 h by expression 7.14.
    """
    result = get_results_by_check(COLUMN, {"N": -500, "service": True})["crack_width"]
    strain = (254.65 - 0.4 * 2.8965 * (1 + 6.0908 * 0.019635) / 0.019635) / 200_000
    assert (result.demand, result.status) == (pytest.approx(1.3 * 400 * strain, rel=2e-3), "fail")


def test_crack_width_is_equal_in_both_planes_and_larger_in_biaxial_bending():
    def get_crack_width(**moments):
        return get_results_by_check(COLUMN, {"N": 200, "service": True} | moments)["crack_width"].demand

    assert (
        get_crack_width(M=80)
        == pytest.approx(get_crack_width(M=-80))
        == pytest.approx(get_crack_width(M_cross=80))
        == pytest.approx(get_crack_width(M=0, M_far=80))
    )
    assert get_crack_width(M=80, M_cross=40) > get_crack_width(M=80) > 0 == get_crack_width(M=5)


@pytest.mark.parametrize("shape", [{}, CIRCULAR, TEE, BOX])
def test_bar_stress_is_proportional_to_moment_without_axial_force(shape):
    stresses = [
        get_results_by_check(BEAM, {"M": M, "service": True}, **shape)["crack_width"].values["sigma_s"]
        for M in (40, 80)
    ]
    assert stresses[1] == pytest.approx(2 * stresses[0], rel=1e-4)


@pytest.mark.parametrize(
    ("load", "changes", "status"),
    [
        ({"M": 50}, {"main_bars__bottom": "900 mm2"}, "pass"),
        ({"V": 50}, {}, "unchecked"),
        ({"M": -50}, {"main_bars__top": None}, "fail"),
        ({"M": 250}, {"code__crack_limit": 1}, "fail"),
    ],
)
def test_explicit_service_load_always_has_crack_width_result(load, changes, status):
    assert get_results_by_check(BEAM, load | {"service": True}, **changes)["crack_width"].status == status


@pytest.mark.parametrize(
    ("base", "changes", "rule", "demand", "capacity"),
    [
        (BEAM, {"main_bars__bottom": "2-T10"}, "min_steel", 0.26 * 2.8965 / 500 * 300 * 450, 50 * pi),
        (BEAM, {"main_bars__bottom": "6100 mm2"}, "max_steel", 6100, 6000),
        (BEAM, {"hoops__bars": "2-T6@250"}, "min_hoops", 0.08 * sqrt(30) / 500, 18 * pi / 75_000),
        (BEAM, {"hoops__bars": "2-T10@350"}, "hoop_spacing", 350, 337.5),
        (BEAM, {"section__b": 450}, "leg_spacing", 380, 337.5),
        (BEAM, {"main_bars__bottom": "6-T20"}, "bar_spacing", 25, 20),
        (COLUMN, {"main_bars__top": "1-T25"}, "min_steel", 4, 2),
        (COLUMN, {"main_bars__top": "6-T40"}, "max_steel", 2400 * pi + 2 * T25, 6400),
        (COLUMN, {"main_bars__top": "2-T12"}, "hoop_spacing", 150, 144),
        (COLUMN, {"hoops__bars": "2-T6@150"}, "hoop_size", 6.25, 6),
        (COLUMN, {"hoops": None}, "hoop_size", 6.25, 0),
        (COLUMN, {"section__b": 500, "main_bars__top": "3-T25"}, "leg_spacing", 200, 150),
    ],
)
def test_violated_detailing_rule_reports_demand_and_capacity(base, changes, rule, demand, capacity):
    assert {baseline.status for baseline in get_results_by_check(base, {"M": 20}).values()} == {"pass", "info"}
    result = get_results_by_check(base, {"M": 20}, **changes)[f"detailing.{rule}"]
    assert result.status == "fail"
    assert (result.demand, result.capacity) == pytest.approx((demand, capacity), rel=2e-3)


def test_flange_in_tension_increases_minimum_reinforcement():
    """The minimum area is proportional to the mean width of the tension zone.

    The centroid is 167.1 mm below the top, so that width is 1,108 mm in hogging and 300 mm in sagging.
    """
    hogging, sagging = (get_results_by_check(BEAM, {"M": M}, **TEE)["detailing.min_steel"].demand for M in (-20, 20))
    assert hogging / sagging == pytest.approx(1107.9 / 300, rel=1e-3)


@pytest.mark.parametrize("shape", [{}, CIRCULAR, TEE, BOX])
@pytest.mark.parametrize("base", [BEAM, COLUMN])
def test_every_result_cites_code_clause(base, shape):
    loads = [{"kind": "dead", "N": 90, "V": 40, "M": 50, "T": 20}, {"kind": "wind", "V": 9, "M": -70}]
    results = get_results(make_member(base, loads=loads, **shape))
    assert {result.check for result in results} >= {"shear", "section.flexure", "torsion", "crack_width"}
    assert all(result.clause and result.method == "ec2-2004" for result in results)


def test_round_off_forces_do_not_crack_unreinforced_face():
    result = get_results_by_check(BEAM, {"N": -0.001, "M": -0.001, "service": True}, main_bars__top=None)["crack_width"]
    assert (result.status, result.demand) == ("pass", 0)


def test_implied_service_moment_acts_on_reinforced_face():
    changes = {"main_bars__top": None, "shear_span": 2000}
    implied, given = (
        get_results_by_check(BEAM, load | {"service": True}, **changes) for load in ({"V": 40}, {"M": 80})
    )
    assert implied["crack_width"].demand == pytest.approx(given["crack_width"].demand)
