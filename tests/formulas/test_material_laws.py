"""Tests of the traceable material laws against the solver's laws, and of the steel presets against Sun's Table 1."""

import pytest
from support import get_nominal_result, get_nominal_results, make_member, run_rccheck

from rccheck import section as solver
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.diagnostics import InputError
from rccheck.formulas.material_laws import calculate_concrete_stress, calculate_steel_stress

STRAINS = (0.0004, 0.0019, 0.0033, 0.008, 0.04)


@pytest.mark.parametrize("factor", [1, 0.8])
def test_printed_laws_match_solver_laws(factor):
    steels = [solver.ElasticPlastic(345, factor=factor), solver.MenegottoPinto(997, 177e3, 1169, 0.03, 2, factor)]
    concretes = [solver.Parabola(fc, factor) for fc in (24, 50, 63, 120)]
    concretes += [solver.NewRC(fc, confinement, factor) for fc in (24, 80, 120) for confinement in (0, 0.3, 2.5)]
    for calculate_stress, laws in ((calculate_steel_stress, steels), (calculate_concrete_stress, concretes)):
        for law in laws:
            stresses = [calculate_stress(CalculationLog(explain=True), law, strain, "") for strain in STRAINS]
            assert stresses == pytest.approx([law.calculate_stress(strain) for strain in STRAINS], abs=1e-9), law


def test_calculation_steps_include_strain_hardening():
    result = get_nominal_result(
        make_member(main_bars__steel="sun-d13", concrete__model="newrc"), "section.flexure", explain=True
    )
    steps = {step.name: step.value for step in result._steps}
    Q = 0.1 * 5.29**-2.5
    assert (steps["Q"], steps["fu"]) == pytest.approx((Q, 1106))
    assert steps["epsilon_ch"] == pytest.approx((1106 - Q * 175000 * 0.0529) / (175000 * (1 - Q)))
    assert {"K", "A_core", "W_core"} <= steps.keys()


@pytest.mark.parametrize(
    ("name", "formula"),
    [("menegotto-pinto", "Q = 0.1·(100·εsu)^(-2.5)"), ("newrc", "K = 1 + 23·σre / fc"), ("parabola", "23.4")],
)
def test_methods_command_prints_each_law(name, formula):
    assert formula in run_rccheck("methods", name).stdout
    assert name in run_rccheck("methods", "steel").stdout + run_rccheck("methods", "--check", "concrete").stdout


@pytest.mark.parametrize(
    ("name", "measured"),
    [
        ("sun-d6", (187e3, 1042, 1209, 0.0518)),
        ("sun-d10", (177e3, 997, 1169, 0.0279)),
        ("Sun-D13", (175e3, 915, 1106, 0.0529)),
    ],
)
def test_preset_matches_paper_coupon_in_any_units_and_warns(name, measured):
    in_kgf = {"units": "kgf", "concrete__fc": 300, "section": {"b": 60, "D": 60}, "main_bars__dt": 6}
    column = make_member(main_bars__steel={"preset": name}, loads=None, **in_kgf)
    steel = column.main_bars.steel
    assert (steel.Es, steel.fy, steel.fu, steel.strain_at_fu) == pytest.approx(measured)
    assert steel.model == "menegotto-pinto"
    assert all(
        "not design values" in result.warnings[-1] for result in get_nominal_results(make_member(hoops__steel=name))
    )


@pytest.mark.parametrize(
    ("steel", "expected_message"),
    [
        ({"grade": "KSS785", "model": "menegotto-pinto"}, "sun-d6, sun-d10, sun-d13"),
        ({"preset": "sun-d13", "fy": 785}, "steel.fy: cannot be given with a preset"),
        ({"preset": "sun-d16"}, "steel.preset: unknown steel preset"),
    ],
)
def test_steel_errors_mention_presets(steel, expected_message):
    with pytest.raises(InputError, match=expected_message):
        make_member(main_bars__steel=steel)
