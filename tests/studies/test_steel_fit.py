"""Tests of steel fitting. Expected values are the parameters used to generate each synthetic record."""

from itertools import pairwise

import numpy as np
import pytest
from coupons import D13, calculate_menegotto_pinto_stress, generate_coupon

from rccheck.section import MenegottoPinto
from rccheck.studies.steel_fit.fit import estimate_exponent, fit_loading_branch
from rccheck.studies.steel_fit.loading import SteelFitError, extract_first_loading

D10 = {"Es": 177_000, "fu": 1169, "esu": 0.0279, "n": 2.8}
LOWER_STRENGTH_BAR = {"Es": 200_000, "fu": 900, "esu": 0.07, "n": 3.3}


def fit_steel(strain, stress):
    return fit_loading_branch(extract_first_loading(strain, stress))


def assert_parameters_match(steel, bar):
    assert steel.model == "menegotto-pinto"
    assert steel.Es == pytest.approx(bar["Es"], rel=0.02)
    assert steel.fu == pytest.approx(bar["fu"], rel=0.003)
    assert steel.strain_at_fu == pytest.approx(bar["esu"], rel=0.05)
    assert steel.exponent == pytest.approx(bar["n"], abs=0.1)


def append_necking(strain, stress):
    tail = np.linspace(0, 1, 60)[1:]
    return np.append(strain, strain[-1] * (1 + 0.3 * tail)), np.append(stress, stress[-1] * (1 - 0.2 * tail**2))


def generate_ramberg_osgood_record(fy, fu, esu, Es=200_000):
    exponent = np.log((esu - fu / Es) / 0.002) / np.log(fu / fy)
    stress, strain = np.linspace(0, fu, 5000), np.linspace(0, esu, 800)
    return append_necking(strain, np.interp(strain, stress / Es + 0.002 * (stress / fy) ** exponent, stress))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("post_peak", ["necking", "unloading"])
@pytest.mark.parametrize("bar", [D13, D10, LOWER_STRENGTH_BAR])
def test_fit_recovers_parameters_despite_noise_and_toe(bar, post_peak, seed):
    fit = fit_steel(*generate_coupon(bar, noise=3, strain_offset=0.002, post_peak=post_peak, seed=seed))
    assert_parameters_match(fit.steel, bar)
    assert fit.strain_offset == pytest.approx(0.002, abs=5e-5)
    assert fit.rms_error == pytest.approx(3, rel=0.15)
    assert fit.warnings == ()


def test_fy_equals_offset_proof_stress():
    assert fit_steel(*generate_coupon()).steel.fy == pytest.approx(931.2, rel=0.005)


@pytest.mark.parametrize("point_count", [60, 40_000])
def test_fit_recovers_parameters_from_short_and_long_records(point_count):
    assert_parameters_match(fit_steel(*generate_coupon(point_count=point_count, noise=1)).steel, D13)


@pytest.mark.parametrize("n", [2.0, 3.0, 4.0])
def test_initial_estimate_is_close_to_exponent(n):
    strain = np.linspace(0.001, D13["esu"], 2000)
    initial_curve = MenegottoPinto(915, D13["Es"], D13["fu"], D13["esu"], exponent=10)
    stress = calculate_menegotto_pinto_stress(strain, **D13 | {"n": n})
    assert estimate_exponent(initial_curve, strain, stress) == pytest.approx(n, rel=0.02)


def test_unloading_loop_and_outliers_are_excluded():
    strain, stress = generate_coupon()
    drop = np.concatenate([np.linspace(0, 800, 30), np.linspace(800, 0, 30)])
    strain = np.insert(strain, 200, strain[200] - drop / D13["Es"])
    stress = np.insert(stress, 200, stress[200] - drop)
    stress[400], stress[120], strain[300] = 5000, 0, 0.9
    assert_parameters_match(fit_steel(strain, stress).steel, D13)


def test_sudden_fracture_ends_curve_at_last_valid_point():
    strain, stress = generate_coupon(post_peak=None)
    fit = fit_steel(np.append(strain, np.linspace(0.06, 0.2, 80)), np.append(stress, np.zeros(80)))
    assert_parameters_match(fit.steel, D13)
    assert fit.max_error < 15


def test_record_ending_at_peak_stress_warns():
    assert "ends at its maximum stress" in fit_steel(*generate_coupon(post_peak=None)).warnings[0]


def test_yield_plateau_gives_elastic_plastic_law():
    strain = np.linspace(0, 0.15, 1500)
    hardening = 560 - 180 * ((0.15 - strain) / 0.13) ** 3
    fit = fit_steel(*append_necking(strain, np.where(strain < 0.02, np.minimum(205_000 * strain, 380), hardening)))
    assert (fit.steel.model, fit.steel.fy, fit.steel.Es) == ("elastic-plastic", 380, 205_000)
    assert "yield plateau" in fit.warnings[0]


@pytest.mark.parametrize(
    "bar", [(915, 1106, 0.053), (550, 850, 0.09), (1300, 1420, 0.03), (700, 1000, 0.06), (500, 560, 0.05)]
)
def test_fitted_law_does_not_exceed_record_after_yield(bar):
    strain, stress = generate_ramberg_osgood_record(*bar)
    steel = fit_steel(strain, stress).steel
    is_yielded = (strain >= min(0.005, bar[0] / 200_000 + 0.002)) & (strain <= bar[2])
    assert max(steel.build_law().calculate_stress(strain[is_yielded]) - stress[is_yielded]) <= 0.03 * bar[1]
    assert steel.fy > 0.95 * bar[0]


def test_slow_hardening_gives_elastic_plastic_law_with_warning():
    fit = fit_steel(*generate_ramberg_osgood_record(915, 1106, 0.053))
    assert fit.steel.model == "elastic-plastic"
    assert "above the record" in fit.warnings[0]
    assert "lowered from the 0.2% proof stress, 915 MPa" in fit.warnings[1]


def test_ramberg_osgood_record_warns_of_poor_fit():
    fit = fit_steel(*generate_ramberg_osgood_record(900, 1035, 0.03))
    assert fit.steel.fy == pytest.approx(900, abs=2)
    assert "the fit is poor" in fit.warnings[0]


def test_fy_ignores_upper_yield_point():
    strain = np.linspace(0, 0.15, 3000)
    plastic = np.interp(strain, [0.005, 0.007, 0.02, 0.08, 0.15], [410, 380, 380, 540, 560])
    fit = fit_steel(*append_necking(strain, np.minimum(205_000 * strain, plastic)))
    assert fit.steel.fy == pytest.approx(380, abs=1)


def test_relaxation_during_machine_pause_is_ignored():
    strain, stress = generate_coupon()
    relaxed = stress[200] - np.linspace(0, 60, 40)
    fit = fit_steel(np.insert(strain, 200, np.full(40, strain[200])), np.insert(stress, 200, relaxed))
    assert fit.steel.model == "menegotto-pinto"
    assert not any("extensometer" in warning for warning in fit.warnings)


EXTENSOMETER_FAILURES = {
    "constant": lambda strain: np.full_like(strain, strain[0]),
    "constant with noise": lambda strain: strain[0] + np.random.default_rng(0).normal(0, 6e-6, len(strain)),
    "reset to zero": np.zeros_like,
    "saturated": lambda strain: np.full_like(strain, 0.5),
    "slipped": lambda strain: strain - 0.008,
}


@pytest.mark.parametrize("stop_strain", [0.012, 0.02])
@pytest.mark.parametrize("name", EXTENSOMETER_FAILURES)
def test_law_ends_at_extensometer_stop(name, stop_strain):
    strain, stress = generate_coupon(noise=1, strain_offset=0)
    stop = np.argmax(strain > stop_strain)
    strain[stop:] = EXTENSOMETER_FAILURES[name](strain[stop:])
    fit = fit_steel(strain, stress)
    assert any("extensometer" in warning for warning in fit.warnings)
    assert fit.steel.strain_at_fu == pytest.approx(stop_strain, abs=0.001)
    assert fit.steel.fu == pytest.approx(calculate_menegotto_pinto_stress(stop_strain, **D13), rel=0.015)


def test_temporary_strain_stall_is_detected_as_stop():
    strain, stress = generate_coupon(strain_offset=0)
    strain[110:250] = strain[110]
    assert any("extensometer" in warning for warning in fit_steel(strain, stress).warnings)


@pytest.mark.parametrize("stop_strain", [0.002, 0.004, 0.006])
def test_extensometer_stop_before_proof_stress_raises(stop_strain):
    strain, stress = generate_coupon(strain_offset=0)
    with pytest.raises(SteelFitError, match="extensometer"):
        fit_steel(np.minimum(strain, stop_strain), stress)


@pytest.mark.parametrize("post_peak", ["necking", "unloading", None])
@pytest.mark.parametrize(("point_count", "step"), [(100, 1e-6), (3000, 1e-4), (20_000, 1e-5)])
def test_quantized_strain_is_not_detected_as_stop(point_count, step, post_peak):
    strain, stress = generate_coupon(point_count=point_count, post_peak=post_peak)
    assert extract_first_loading(np.round(strain / step) * step, stress).later_peak is None


def generate_cyclic_record(targets):
    """Return the record of an elastic-plastic bar with slight hardening, strained through ``targets``."""
    strain = np.interp(np.linspace(0, len(targets), 200 * len(targets)), range(len(targets) + 1), [0, *targets])
    stress = [0.0]
    for previous, current in pairwise(strain):
        stress.append(np.clip(stress[-1] + 2e5 * (current - previous), 2e3 * current - 400, 2e3 * current + 400))
    return strain, np.array(stress)


@pytest.mark.parametrize(
    "targets",
    [
        [0.01, -0.01, 0.02, -0.02, 0.03],
        [-0.01, 0.01, -0.03],
        [0.02, -0.02],
        [0.01, 0.008, 0.02, 0.018, 0.03, 0.028, 0.04],
    ],
)
def test_cyclic_record_is_rejected(targets):
    with pytest.raises(SteelFitError, match="cyclic record"):
        fit_steel(*generate_cyclic_record(targets))


def test_small_seating_loads_are_not_detected_as_cycles():
    fit = fit_steel(*generate_cyclic_record([0.001, 0, 0.001, 0, 0.001, 0, 0.05]))
    assert fit.steel.fy == pytest.approx(408, abs=2)


def test_sharp_yield_transition_does_not_distort_modulus():
    assert fit_steel(*generate_ramberg_osgood_record(1300, 1420, 0.03)).steel.Es == pytest.approx(200_000, rel=0.005)


def test_out_of_range_strain_at_fu_warns():
    assert "out of range: strain_at_fu" in fit_steel(*generate_coupon(D13 | {"esu": 0.12}, noise=1)).warnings[0]


def test_record_ending_before_yield_raises():
    strain = np.linspace(0, 0.004, 100)
    with pytest.raises(SteelFitError, match="proof stress"):
        fit_steel(strain, calculate_menegotto_pinto_stress(strain, **D13))
