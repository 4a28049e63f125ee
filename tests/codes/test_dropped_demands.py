"""Tests that the design codes check or report every demand when several features are used together.

Expected values are calculated in the tests.
"""

import json
import math

import pytest
from support import COLUMN, SAMPLES, copy_with_changes, get_result, get_results, make_member, run_rccheck

from rccheck.checks.settings import Settings
from rccheck.pipeline.checking import check_member
from rccheck.pipeline.design_codes import build_design_basis, get_member_code
from rccheck.pipeline.evaluation import create_context

ACI, EN = CODES = ("aci-318-19", "ec2-2004")
BEAM = {
    "name": "G",
    "type": "beam",
    "concrete": {"fc": 30},
    "section": {"b": 300, "D": 600},
    "main_bars": {"steel": 500, "cover": 30, "top": "3-T20", "bottom": "3-T20"},
    "hoops": {"bars": "2-T10@150", "steel": 500},
    "clear_length": 8000,
}
TIED_COLUMN = copy_with_changes(COLUMN, bracing="braced", main_bars__steel=500, hoops__steel=500, hoops__cross_legs=4)


def get_notices(member):
    return [str(notice.message) for notice in check_member(member, Settings()).notices]


def test_live_actions_of_equal_sign_combine_without_relieving_actions():
    spans = [{"name": name, "kind": "live", "M": M} for name, M in (("a", 70), ("b", -80), ("c", 70))]
    beam = make_member(BEAM, code=ACI, loads=[{"kind": "dead", "M": 20}, *spans])
    (failed,) = [result for result in get_results(beam) if result.status == "fail" and result.load_case]
    assert (failed.load_case, failed.demand) == ("1.2D + 1.6L(a, c)", 1.2 * 20 + 1.6 * 140)


@pytest.mark.parametrize("code", CODES)
def test_zero_cross_moment_on_asymmetric_column_is_not_treated_as_missing(code):
    actions = [{"kind": "dead", "M_cross": 50, "M_cross_far": 0}, {"kind": "live", "M_cross": -40, "M_cross_far": -80}]
    column = make_member(TIED_COLUMN, code=code, main_bars__top="4-D19", loads=actions)
    assert min(load.M_cross_far for load in column.loads) == pytest.approx(-80e6 * (1.6 if code == ACI else 1.5))


def test_lateral_action_accepts_explicit_zero_cross_shear():
    actions = [{"kind": "dead", "V_cross": 20, "M_cross": 10}, {"kind": "wind", "V_cross": 0, "M_cross": 9}]
    assert max(load.V_cross for load in make_member(BEAM, code=ACI, loads=actions).loads) == pytest.approx(28e3)


@pytest.mark.parametrize("code", CODES)
def test_torsion_includes_shear_implied_by_far_end_cross_moment(code):
    def get_leg_utilization(near_moment, far_moment):
        load = {"T": 90, "M_cross": near_moment, "M_cross_far": far_moment}
        column = make_member(TIED_COLUMN, code=code, clear_length=1500, loads=[load])
        return get_result(column, "torsion").values["ratio_leg"]

    assert get_leg_utilization(0, 450) == pytest.approx(get_leg_utilization(450, 0), rel=1e-3)
    assert get_leg_utilization(0, 450) > 1.05 * get_leg_utilization(0, 0)


def test_ec2_ignores_end_moment_ratio_when_imperfection_dominates():
    def get_flexure_result(M):
        load = {"N": 6000, "M": M, "M_far": -M}
        return get_result(make_member(TIED_COLUMN, code=EN, clear_length=5600, loads=[load]), "section.flexure")

    # N ei = 6000 × 5.6 / 400 = 84. 5.8.3.1(1) takes rm = 1 where imperfections predominate.
    assert get_flexure_result(80).values["C"] == 0.7
    assert get_flexure_result(80).values["M2"] > 0
    assert get_flexure_result(100).values["C"] == pytest.approx(1.7 + 16 / 184)


def test_ec2_checks_highly_compressed_beam_as_column():
    def get_flexure_results(member_type):
        lengths = dict.fromkeys(("clear_length", "effective_length", "effective_length_cross"), 6000)
        results = get_results(make_member(BEAM, type=member_type, code=EN, loads=[{"N": 3000}], **lengths))
        return {result.check: (result.demand, result.status) for result in results if "flexure" in result.check}

    assert get_flexure_results("beam") == get_flexure_results("column")
    assert get_flexure_results("beam")["section.flexure.biaxial"][1] == "fail"


def test_aci_detects_lateral_buckling_of_lightly_compressed_beam():
    reduced_critical_load = 0.75 * math.pi**2 * 0.4 * 4700 * 30**0.5 * 600 * 300**3 / 12 / 1.6 / 12_000**2 / 1e3
    assert reduced_critical_load < 0.1 * 30 * 300 * 600 / 1e3
    for load_ratio, fails in ((0.99, False), (1.01, True)):
        beam = make_member(
            BEAM,
            code=ACI,
            clear_length=12_000,
            effective_length_cross=12_000,
            loads=[{"N": load_ratio * reduced_critical_load}],
        )
        failures = [result.check for result in get_results(beam) if result.status == "fail"]
        assert ("section.flexure.cross" in failures) == fails


def test_wide_flange_is_limited_in_biaxial_flexure_and_torsion():
    flange = {"width": 4000, "thickness": 100}
    beam = make_member(BEAM, code=ACI, section__flange=flange, loads=[{"M": 100, "M_cross": 20, "T": 15}])
    limited = make_member(
        BEAM,
        code=ACI,
        section__flange=flange | {"width": beam.layout.b + beam.clear_length / 4},
        loads=[{"M": 100, "M_cross": 20, "T": 15}],
    )
    for check in ("section.flexure.biaxial", "torsion"):
        result = get_result(beam, check, strict=True)
        assert (result.status, result.ratio) == ("pass", pytest.approx(get_result(limited, check).ratio))


def test_excessive_moment_magnifier_fails_stability_under_biaxial_flexure():
    # 0.75 Pc = 0.75 π² × 0.4 × 25,743 × 600⁴ / 12 / 1.6 / 9000² = 6,352 kN, so δ = 1.46.
    column = make_member(TIED_COLUMN, code=ACI, clear_length=9000, loads=[{"N": 2000, "M": 80, "M_cross": 80}])
    assert get_result(column, "section.flexure.biaxial").status == "pass"
    result = get_result(column, "section.stability")
    assert (result.status, result.demand) == ("fail", pytest.approx(1.46, abs=0.005))


def test_unchecked_service_load_demands_are_reported():
    beam = make_member(BEAM, code=EN, loads=[{"name": "S", "service": True, "M": 60, "T": 30, "drift": "1/20"}])
    assert get_notices(beam)[-2:] == [
        "no strength is checked, since every load is a service load",
        "the service load 'S' is for crack width only: its drift is not checked",
    ]
    assert "torsional cracking in service" in map(str, build_design_basis(beam).not_checked)


def test_member_type_without_crack_width_check_has_no_service_combinations():
    knee = copy_with_changes(BEAM, type="knee_joint", hoops=None, clear_length=None, shear_span=2000)
    knee_joint = make_member(knee, code=EN, loads=[{"kind": "dead", "M": 30}])
    assert [load.name for load in knee_joint.loads] == ["1.35G", "G"]


@pytest.mark.parametrize("code", CODES)
def test_disabled_detailing_is_listed(code):
    beam = copy_with_changes(BEAM, code=code, checks__detailing=False, loads=[{"M": 9, "duration": "long"}])
    assert "checks.detailing" in run_rccheck("-", stdin=json.dumps(beam).encode()).stdout


STEEL_AREA = 12 * 506.7


@pytest.mark.parametrize(
    ("code", "max_axial_force", "min_axial_force"),
    [
        (ACI, 0.8 * 0.65 * (0.85 * 30 * (360_000 - STEEL_AREA) + 500 * STEEL_AREA), -0.9 * 500 * STEEL_AREA),
        (EN, 20 * 360_000 + 400 * STEEL_AREA, -500 / 1.15 * STEEL_AREA),
    ],
)
def test_interaction_diagram_uses_code_design_strength(code, max_axial_force, min_axial_force):
    column = make_member(TIED_COLUMN, code=code)
    (curve,) = (
        get_member_code(column).build_interaction_diagram(create_context(column, Settings()), column.loads).curves
    )
    forces = [N for _, N in curve]
    assert (max(forces), min(forces)) == pytest.approx((max_axial_force, min_axial_force), rel=2e-3)
    M, N = curve[25]
    result = get_result(make_member(TIED_COLUMN, code=code, loads=[{"N": N / 1e3, "M": 200}]), "section.flexure")
    assert result.capacity == pytest.approx(M / 1e6)


def test_html_report_plots_loads_at_design_moments():
    html = run_rccheck(SAMPLES / "eurocode-frame.yaml", "-f", "html").stdout
    assert "each load is at its design moment" in html
    assert "without the slenderness factor" not in html


@pytest.mark.parametrize(
    ("code", "changes", "expected_text"),
    [
        (ACI, {"hoops__cross_legs": None}, "1. hoops.cross_legs: 3. Then section.flexure"),
        (EN, {"hoops__bars": "2-D13@100"}, "1. hoops.bars: 4-D13@100 (now 2-D13@100). Then section.flexure"),
        (ACI, {"hoops": None}, "hoops.cross_legs: 3. Then section.flexure"),
        (EN, {"hoops": None}, "hoops.steel: 500 MPa"),
    ],
)
def test_suggestions_restrain_bars_and_specify_hoop_strength(tmp_path, code, changes, expected_text):
    path, code = tmp_path / "column.json", {"name": code, "min_cover": 30}
    path.write_text(
        json.dumps(copy_with_changes(TIED_COLUMN, code=code, loads=[{"N": 1800, "V": 200, "M": 300}], **changes))
    )
    assert expected_text in " ".join(run_rccheck(path, "--suggest").stdout.split())
