"""Thresholds, caps and minimums of the codes. Expected values are calculated in the tests from the clauses."""

import math

import pytest
from support import copy_with_changes, get_result, get_results, make_member

BEAM = {
    "name": "B",
    "type": "beam",
    "code": "aci-318-19",
    "concrete": {"fc": 30},
    "section": {"b": 300, "D": 600},
    "main_bars": {"steel": 420, "dt": 60, "top": "3-T20", "bottom": "3-T20"},
    "hoops": {"bars": "2-T10@150", "steel": 420},
    "clear_length": 6000,
    "loads": [{"V": 50, "M": 80, "duration": "short"}],
}
COLUMN = copy_with_changes(BEAM, type="column", section__b=600, clear_length=2400, effective_length=2400)
CIRCULAR = {"section": {"diameter": 600}, "main_bars": {"steel": 420, "cover": 40, "ring": "12-T25"}}
US_BEAM = BEAM | {
    "units": "US",
    "concrete": {"fc": 4000},
    "section": {"b": 14, "D": 24},
    "main_bars": {"steel": "Grade 60", "dt": 2.5, "top": "2-#6", "bottom": "3-#8"},
    "hoops": {"bars": "2-#3@10", "steel": "Grade 60"},
    "clear_length": 240,
    "loads": [{"V": 40, "M": 100, "T": 1}],
}
CODES = ("aci-318-19", "ec2-2004", "aij-2018")
KIP = 4.4482216
T20_AREA = math.pi * 100


def get_results_by_check(base=BEAM, **changes):
    return {result.check: result for result in get_results(make_member(base, **changes))}


@pytest.mark.parametrize("code", [*CODES, None])
def test_torsion_below_the_threshold_is_information(code):
    threshold = 0.75 * 0.083 * math.sqrt(30) * (300 * 600) ** 2 / 1800 / 1e6
    load = {"V": 150, "M": 80, "duration": "short"}
    results = get_results_by_check(code=code, hoops__bars="2-T10@250", loads=[load | {"T": 0.99 * threshold}])
    torsion = results.pop("torsion")
    assert (torsion.status, torsion.capacity) == ("info", pytest.approx(threshold))
    assert results == get_results_by_check(code=code, hoops__bars="2-T10@250", loads=[load])
    loads = [load | {"T": 1.01 * threshold}]
    results = get_results_by_check(code=code, loads=loads)
    if code in CODES[:2]:
        assert (results["torsion"].status, "coverage.torsion" in results) == ("pass", False)
    else:
        assert (results["coverage.torsion"].status, "torsion" in results) == ("unchecked", False)
    assert "coverage.torsion" not in get_results_by_check(code=code, loads=loads, checks__torsion=False)


def test_us_units_use_the_inch_pound_constants():
    results, root_fc = get_results_by_check(US_BEAM), math.sqrt(4000)
    shear = 0.75 * (2 * root_fc * 14 * 21.5 + 0.22 * 60_000 * 21.5 / 10) / 1000
    assert results["shear"].capacity == pytest.approx(shear * KIP, rel=1e-4)
    threshold = 0.75 * root_fc * (14 * 24) ** 2 / 76 / 1000
    assert results["torsion"].capacity == pytest.approx(threshold * KIP * 0.0254, rel=1e-6)
    assert results["detailing.min_steel"].demand == pytest.approx(200 / 60_000 * 14 * 21.5 * 25.4**2, rel=1e-4)
    assert results["detailing.min_hoops"].demand == pytest.approx(50 / 60_000, rel=1e-4)


@pytest.mark.parametrize(
    "member", [US_BEAM, COLUMN | CIRCULAR, copy_with_changes(BEAM, hoops__angle=60)], ids=["US", "circular", "inclined"]
)
def test_aci_method_and_code_give_one_shear_strength(member):
    by_method = get_result(make_member(member, code=None), "shear", methods=("aci-318-19",))
    assert get_result(make_member(member), "shear").capacity == pytest.approx(by_method.capacity)
    assert not any("square" in warning for warning in by_method.warnings)


def test_circular_section_takes_the_resultant_shear():
    results = get_results_by_check(COLUMN | CIRCULAR, loads=[{"V": 240, "V_cross": 70, "M": 90, "M_cross": 20}])
    assert results["shear.biaxial"].ratio == pytest.approx(250 / results["shear"].capacity)


@pytest.mark.parametrize(("V", "is_limited"), [(30, False), (100, True)])
def test_half_depth_spacing_applies_only_where_stirrups_are_required(V, is_limited):
    results = get_results_by_check(hoops__bars="2-T10@300", loads=[{"V": V, "M": 60}])
    assert any(result.status == "fail" for result in results.values()) == is_limited


def test_half_depth_spacing_applies_where_a_shallow_beam_relies_on_its_stirrups():
    # φVc is 39.8 kN with the minimum stirrups, and 29.6 kN without them.
    changes = {"section__D": 250, "main_bars__bottom": "2-T16", "hoops__bars": "2-T10@180"}
    assert get_results_by_check(**changes, loads=[{"V": 35, "M": 9}])["detailing.hoop_spacing"].status == "fail"


def test_ties_and_spirals_need_a_clear_gap_for_the_aggregate():
    ties = get_results_by_check(COLUMN, concrete__aggregate=40, hoops__bars="2-T10@50")["detailing.hoop_spacing"]
    assert ties.ratio == pytest.approx(4 / 3 * 40 / 40)
    spiral = {"hoops": {"bars": "T12@50", "steel": 420, "spiral": True}, "loads": [{"N": 1000}]}
    fine, coarse = (
        get_results_by_check(COLUMN | CIRCULAR | spiral, concrete__aggregate=size)["section.axial"] for size in (20, 40)
    )
    assert fine.capacity / coarse.capacity == pytest.approx(0.85 * 0.75 / (0.8 * 0.65))


@pytest.mark.parametrize(("code", "width"), [("aci-318-19", 300 + 16 * 80), ("ec2-2004", 300 + 0.4 * 6000)])
@pytest.mark.parametrize("M", [80, -80])
def test_flange_and_its_bars_are_limited_to_the_effective_width(code, width, M):
    def get_capacities(flange_width):
        results = get_results_by_check(
            code=code,
            section__flange={"width": flange_width, "thickness": 80},
            main_bars__slab={"bars": f"{flange_width / 4} mm2"},
            loads=[{"N": 100, "V": 50, "M": M}],
            checks__section__second_order=False,
        )
        assert results["section.flexure"].in_range
        return results["section.flexure"].capacity, results["section.axial"].capacity

    assert get_capacities(4000) == pytest.approx(get_capacities(width))


@pytest.mark.parametrize(("code", "cap"), [("aci-318-19", 420), ("ec2-2004", 600), ("aij-2018", 390)])
def test_hoop_strength_is_capped_and_the_cap_is_reported(code, cap):
    result, expected = (get_results_by_check(code=code, hoops__steel=fy)["shear"] for fy in (785, cap))
    assert (result.status, result.capacity) == ("pass", pytest.approx(expected.capacity))
    assert any(f"785 MPa is limited to {cap} MPa" in warning for warning in result.warnings)


@pytest.mark.parametrize(("code", "min_fc"), [("aci-318-19", 17), ("ec2-2004", 12), ("aij-2018", 12)])
def test_concrete_below_the_minimum_fails(code, min_fc):
    result = get_results_by_check(code=code, concrete__fc=10)["material.concrete"]
    assert (result.status, result.ratio) == ("fail", pytest.approx(min_fc / 10))
    assert "material.concrete" not in get_results_by_check(code=code, concrete__fc=min_fc)


@pytest.mark.parametrize("code", CODES)
def test_size_effect_applies_to_a_large_beam_without_minimum_stirrups(code):
    large = copy_with_changes(BEAM, code=code, section__D=660, hoops=None)
    expected = get_result(make_member(large, code=None), "shear").capacity
    assert get_results_by_check(large)["shear.size_effect"].capacity == pytest.approx(expected)
    assert "shear.size_effect" in get_results_by_check(large, hoops={"bars": "2-T6@300", "steel": 420})
    assert "shear.size_effect" not in get_results_by_check(large, hoops=BEAM["hoops"])
    assert "shear.size_effect" not in get_results_by_check(large, section__D=650)


@pytest.mark.parametrize(("V", "N"), [(100, 0), (300, 0), (300, -40)])
def test_bars_at_an_end_support_carry_the_tie_force(V, N):
    result = get_results_by_check(code="ec2-2004", loads=[{"N": N, "V": V, "M": 0}])["end_support"]
    hoop_strength = 2 * math.pi * 25 / 150 * 0.9 * 540 * 420 / 1.15 / 1000
    assert result.demand == pytest.approx(0.5 * V * max(V / hoop_strength, 1) - N, rel=1e-3)
    assert result.capacity == pytest.approx(3 * T20_AREA * 420 / 1.15 / 1000, rel=1e-3)
    assert "end_support" not in get_results_by_check(code="ec2-2004")


def test_crack_control_minimum_uses_the_tension_zone_before_cracking():
    bars = {"steel": 500, "dt": 40, "top": "3-T12", "bottom": "4-T8"}
    loads = [{"service": True, "N": -70, "M": 2}]
    result = get_results_by_check(code="ec2-2004", section={"b": 400, "D": 300}, main_bars=bars, loads=loads)
    fctm, tension = 0.3 * 30 ** (2 / 3), 70e3 / 120e3
    Act, kc = 120e3 * fctm / (2 * (fctm - tension)), 0.4 * (1 + tension / (2 / 3 * fctm))
    assert result["crack_width"].status == "fail"
    assert result["crack_width"].values["As_min"] == pytest.approx(kc * fctm * Act / 500)


def test_aij_minimum_steel_without_a_long_term_moment_is_information():
    light = copy_with_changes(BEAM, code="aij", main_bars__bottom="2-T16")
    assert get_results_by_check(light)["detailing.min_steel"].status == "info"
    assert get_results_by_check(light, loads=[{"kind": "dead", "M": 40}])["detailing.min_steel"].status == "fail"
