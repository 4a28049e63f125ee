"""Machida's formula and its limits. Expected values are the paper's equations, evaluated here."""

import statistics

import pytest
from support import SAMPLES

import rccheck
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError
from rccheck.formulas.ductility import METHODS, DuctilityInputs

KGF = 0.0980665
PIER = DuctilityInputs(d=500, a_over_d=4.5, pt=0.012, pw=0.0015, fc=300 * KGF, fy=345, sigma_0=10 * KGF)


def run_machida(limits=True, **changes):
    log = CalculationLog(limits=limits)
    return METHODS["machida"](PIER._replace(**changes), log), log


def calculate_ductility(limits=True, **changes):
    return run_machida(limits, **changes)[0]


def test_terms_match_paper_equations():
    terms = {
        "beta_t": 1.2 ** (-0.146 / 1.57 - 0.978) - 1,
        "beta_w": 0.135,
        "beta_c": 0,
        "beta_N": 2.15 / 20**0.26 - 1,
        "beta_a": 0.011,
        "beta_n": 1.26 / 10**0.099 - 1,
    }
    value, log = run_machida()
    assert {name: log.values[name] for name in terms} == pytest.approx(terms)
    assert value == log.values["mean"] == pytest.approx(2.598 * (1 + sum(terms.values())))
    assert (log.in_range, log.warnings) == (True, [])


def test_specimen_statistics_match_independent_implementation():
    """A separate implementation gives mean 0.975 and CoV 12.3% on these 30 specimens.

    The paper reports 1.01 and 16.5% on a larger set.
    """
    members = rccheck.load(SAMPLES / "specimens" / "machida.csv")
    results = {
        result.member: result
        for result in rccheck.check(map(_add_ductility_demand, members), checks="ductility").results
    }
    assert [name for name, result in results.items() if result.capacity is None] == ["No.29"]
    ratios = [
        member.measured.ductility / results[member.name].values["mean"] for member in members if member.name != "No.29"
    ]
    assert len(ratios) == 30
    assert statistics.mean(ratios) == pytest.approx(0.975, abs=0.0005)
    assert statistics.stdev(ratios) / statistics.mean(ratios) == pytest.approx(0.123, abs=0.0005)


def _add_ductility_demand(member):
    return member.model_copy(update={"loads": member.loads.select_rows([0]).replace_demands({"ductility": 2.0})})


@pytest.mark.parametrize(
    ("key", "beyond_limit", "limit"), [("a_over_d", 8, 6), ("pt", 0.003, 0.0059), ("pw", 0.006, 0.0024), ("d", 60, 120)]
)
def test_limit_clamps_input_unless_limits_are_disabled(key, beyond_limit, limit):
    value, log = run_machida(**{key: beyond_limit})
    assert value == pytest.approx(calculate_ductility(**{key: limit}))
    assert not log.in_range
    assert any(warning.startswith("limit:") for warning in log.warnings)
    assert calculate_ductility(limits=False, **{key: beyond_limit}) > value


def test_alpha_limits_short_span_for_low_reinforcement_ratio():
    assert run_machida(pt=0.007, a_over_d=3)[1].values["alpha"] == pytest.approx(-0.146 / 1.07 - 0.978)
    assert run_machida(False, pt=0.007, a_over_d=3)[1].values["alpha"] == pytest.approx(-0.146 / 0.07 - 0.978)
    assert run_machida(pt=0.012, a_over_d=3)[1].values["alpha"] == pytest.approx(-0.146 / 0.07 - 0.978)


@pytest.mark.parametrize(("fc", "limits", "expected"), [(200, True, -0.17), (400, True, 0), (400, False, 0.17)])
def test_concrete_term_applies_only_without_hoops_and_is_limited_to_zero(fc, limits, expected):
    assert run_machida(limits, pw=0, fc=fc * KGF)[1].values["beta_c"] == pytest.approx(expected)
    assert run_machida(limits, fc=fc * KGF)[1].values["beta_c"] == 0


def test_fine_aggregate_and_high_axial_stress_use_constant_terms():
    assert run_machida(aggregate=5)[1].values["beta_0"] == 2.33
    assert run_machida(sigma_0=12 * KGF)[1].values["beta_a"] == 0


@pytest.mark.parametrize(
    "changes", [{"pt": 0.02}, {"sigma_0": 40 * KGF}, {"fc": 10}, {"fc": 60}, {"d": 900}, {"fy": 490}, {"cycles": 50}]
)
def test_extrapolation_is_out_of_range_but_not_clamped(changes):
    value, log = run_machida(**changes)
    assert not log.in_range
    assert value == calculate_ductility(limits=False, **changes)


@pytest.mark.parametrize("changes", [{"a_over_d": 2.99}, {"sigma_0": -0.01}])
def test_short_span_or_tension_is_not_applicable(changes):
    with pytest.raises(MethodNotApplicableError):
        calculate_ductility(limits=False, **changes)


@pytest.mark.parametrize(("d", "side_bars", "warning_count"), [(400, False, 1), (399, False, 0), (400, True, 0)])
def test_large_column_without_side_bars_warns(d, side_bars, warning_count):
    assert sum("0.81" in warning for warning in run_machida(d=d, has_side_bars=side_bars)[1].warnings) == warning_count
