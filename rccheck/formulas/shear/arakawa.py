"""Arakawa's empirical formulas, the basis of Japanese building practice."""

from rccheck.core.arithmetic import clamp, sqrt
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.units import LENGTH, RATIO, STRESS
from rccheck.formulas.method import ValidityRange
from rccheck.formulas.shear.contributions import sum_contributions
from rccheck.formulas.shear.inputs import ShearInputs, register_shear_method

RANGES = (ValidityRange("fc", 18, 60, STRESS), ValidityRange("sigma_0", low=0, quantity_type=STRESS))


def calculate_size_factor(d: float) -> float:
    """Calculate the size factor ku for the effective depth ``d`` in mm.

    The factor follows a power law from 1 at 160 mm to 0.72 at 400 mm, and is constant outside that range.
    """
    return clamp((160 / d) ** 0.3585, 0.72, 1)


def _calculate_strength(inputs: ShearInputs, log: CalculationLog, c: float, *, include_axial: bool = True) -> float:
    span_ratio = log.apply_optional_bound("a/d", inputs.a_over_d, low=1, high=3)
    pw = log.apply_optional_bound("pw", inputs.pw, RATIO, high=0.012)
    fwy = log.apply_optional_bound("fwy", inputs.fwy, STRESS, high=25 * inputs.fc)
    j = log.record_result("j", 7 * inputs.d / 8, LENGTH, "lever arm")
    tau = log.record_step("tau_c", c * (100 * inputs.pt) ** 0.23 * (inputs.fc + 18) / (span_ratio + 0.12), STRESS)
    if include_axial:
        tau += 0.1 * log.apply_optional_bound("sigma_0", inputs.sigma_0, STRESS, high=0.4 * inputs.fc)
    return sum_contributions(log, tau * inputs.b * j, 0.85 * sqrt(pw * fwy) * inputs.b * j)


@register_shear_method(
    "arakawa-min",
    basis="lower-bound",
    source="Arakawa's lower-bound formula, with Hirosawa's axial term",
    evidence=2,
    ranges=RANGES,
    supports_tension=True,
)
def calculate_arakawa_min_strength(inputs: ShearInputs, log: CalculationLog) -> float:
    """The lower bound of tests on building-sized beams and columns."""
    return _calculate_strength(inputs, log, 0.053)


@register_shear_method(
    "arakawa-mean",
    basis="mean",
    source="Building Center of Japan, guideline for structural calculation (1991); Terai's formula (b)",
    evidence=2,
    ranges=RANGES,
    supports_tension=True,
)
def calculate_arakawa_mean_strength(inputs: ShearInputs, log: CalculationLog) -> float:
    """The mean of tests on building-sized beams and columns."""
    return _calculate_strength(inputs, log, 0.068)


@register_shear_method(
    "ohno-arakawa",
    basis="lower-bound",
    source="AIJ, standard for structural calculation of reinforced concrete (1991); Terai's formula (a)",
    evidence=1,
    ranges=RANGES,
)
def calculate_ohno_arakawa_strength(inputs: ShearInputs, log: CalculationLog) -> float:
    """The original lower bound, without axial force. Its size factor is constant beyond d = 400 mm."""
    ku = log.record_result("ku", calculate_size_factor(inputs.d), note="size effect")
    return _calculate_strength(inputs, log, 0.092 * 0.82 * ku, include_axial=False)
