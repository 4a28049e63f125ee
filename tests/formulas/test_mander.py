"""Mander's confinement model. Expected values are closed-form calculations unless a test states otherwise."""

import numpy as np
import pytest

from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError
from rccheck.formulas import mander
from rccheck.section import Mander, SolverError

HOOPS = {"fc": 30, "leg_area": 100, "dh": 12, "s": 100, "fwy": 300, "strain_at_fu": 0.1, "steel_area": 6000}
SQUARE = HOOPS | {"bc": 500, "dc": 500, "legs": 4, "cross_legs": 4, "bars": 4, "cross_bars": 4, "db": 25}


def calculate_square_confinement(**changes):
    log = CalculationLog()
    return mander.calculate_rectangular_confinement(log, **SQUARE | changes), log


def test_square_core_matches_closed_form():
    """The expected ke is 216,546 mm² × 0.912² / 244,000 mm².

    The terms are the core area confined in plan with twelve bar gaps of 129.33 mm, the reduction for the hoop spacing,
    and the net concrete area of the core.
    """
    confined, log = calculate_square_confinement()
    assert (log.values["ke"], log.values["fl"]) == pytest.approx((0.73816, 1.7716), rel=1e-4)
    assert confined == pytest.approx((40.79, 0.004 + 1.4 * 0.016 * 300 * 0.1 / 40.79), rel=2e-4)


@pytest.mark.parametrize(("spiral", "ke", "fcc"), [(True, 0.95198, 35.31), (False, 0.89214, 35.00)])
def test_circular_core_matches_closed_form(spiral, ke, fcc):
    log = CalculationLog()
    confined = mander.calculate_circular_confinement(log, ds=700, spiral=spiral, **HOOPS)
    assert (log.values["ke"], confined.fcc) == pytest.approx((ke, fcc), rel=1e-3)


def test_unequal_pressures_match_mander_chart():
    """The expected fcc / fc = 1.65 is from the paper's example: pressures of 2.7 and 5.1 MPa on 30 MPa concrete.

    The example was recalled, and has not been compared with the paper's text.
    """
    ke = calculate_square_confinement(legs=17, cross_legs=9)[1].values["ke"]
    confined, _ = calculate_square_confinement(legs=17, cross_legs=9, fwy=150 / ke)
    assert confined.fcc / 30 == pytest.approx(1.65, abs=0.01)


def test_nearly_equal_pressures_match_equal_pressure_formula():
    for s in 40, 100, 300:
        assert calculate_square_confinement(dc=500.01, s=s)[0] == pytest.approx(
            calculate_square_confinement(s=s)[0], rel=3e-3
        )


def test_core_strength_is_monotonic_in_hoop_spacing():
    for dc in 500, 900:
        strengths = [calculate_square_confinement(dc=dc, s=s)[0].fcc for s in np.geomspace(1500, 12, 200)]
        assert strengths[0] == 30
        assert (np.diff(strengths) >= 0).all()


def test_leg_without_bar_increases_pressure_but_not_effectiveness():
    assert calculate_square_confinement(bars=2)[1].values["ke"] == calculate_square_confinement(legs=2)[1].values["ke"]
    assert (
        calculate_square_confinement(legs=2)[0].fcc
        < calculate_square_confinement(bars=2)[0].fcc
        < calculate_square_confinement()[0].fcc
    )


def test_explained_confinement_records_formulas_and_limit_warnings():
    log = CalculationLog(explain=True)
    inputs = {
        name: log.record_input(name, value) for name, value in (SQUARE | {"fwy": 1275, "s": 20, "dc": 700}).items()
    }
    assert mander.calculate_rectangular_confinement(log, **inputs) == pytest.approx(
        calculate_square_confinement(fwy=685, s=20, dc=700)[0]
    )
    assert all(step.formula for step in log.steps[len(inputs) :])
    assert [warning.split()[1] for warning in log.warnings] == ["fwy", "fl", "epsilon_cu"]


def test_unsupported_strengths_and_open_hoops_are_rejected():
    mander.validate_concrete_strength(log := CalculationLog(), 60)
    assert not log.in_range
    with pytest.raises(MethodNotApplicableError, match="above 90"):
        mander.validate_concrete_strength(log, 95)
    with pytest.raises(SolverError, match="at most 90"):
        Mander(100).calculate_stress(0.001)
    with pytest.raises(MethodNotApplicableError, match="closed hoop"):
        calculate_square_confinement(legs=1)


@pytest.mark.parametrize(("fc", "fcc"), [(18, None), (50, None), (90, None), (18, 41), (30, 39), (90, 95)])
def test_spline_law_matches_published_curve(fc, fcc):
    peak, x = 0.002 * (1 + 5 * ((fcc or fc) / fc - 1)), np.linspace(0, 12 if fcc else 2, 3000)
    r = 1 / (1 - (fcc or fc) / peak / (5000 * fc**0.5))
    assert Mander(fc, fcc).calculate_stress(x * peak) / (fcc or fc) == pytest.approx(x * r / (r - 1 + x**r), abs=1e-4)
