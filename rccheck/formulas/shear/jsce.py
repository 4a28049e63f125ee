"""The design shear strength of the Japan Society of Civil Engineers."""

from rccheck.core.arithmetic import cbrt, sqrt
from rccheck.core.calculation_log import CalculationLog, is_below
from rccheck.core.units import MOMENT, STRESS
from rccheck.formulas.shear.contributions import sum_contributions
from rccheck.formulas.shear.inputs import ShearInputs, apply_stirrup_inclination, register_shear_method

MAX_SIZE_FACTOR = 1.5


def calculate_size_factor(d: float) -> float:
    """Calculate the size factor βd for the effective depth ``d`` in mm, without applying ``MAX_SIZE_FACTOR``."""
    factor: float = (1000 / d) ** 0.25
    return factor


def _calculate_axial_factor(inputs: ShearInputs, log: CalculationLog) -> float:
    decompression = log.record_step("M0", inputs.N * inputs.D / 6, MOMENT, "decompression moment")
    flexural = log.record_step("Mu", 0.9 * inputs.at * inputs.fy * inputs.d, MOMENT)
    if inputs.N < 0:
        return log.apply_bound(
            "beta_n", log.record_result("beta_n", 1 + 4 * decompression / flexural, note="in tension"), low=0
        )
    factor = log.record_result("beta_n", 1 + 2 * decompression / flexural, note="for N of 0 or more")
    return log.apply_bound("beta_n", factor, high=2)


@register_shear_method(
    "jsce",
    basis="design",
    source="JSCE, Standard Specifications for Concrete Structures (2002); Terai's formula (d)",
    evidence=2,
    size_effect=True,
    supports_tension=True,
    supports_inclined=True,
)
def calculate_jsce_strength(inputs: ShearInputs, log: CalculationLog) -> float:
    """A concrete term that decreases with the fourth root of the depth, plus a 45° truss, limited by web crushing."""
    member_factor = log.record_partial_factor("gamma_b", 1.3)
    f = log.record_step("f", inputs.fc / log.record_partial_factor("gamma_c", 1.3), STRESS)
    beta_d = log.record_result("beta_d", calculate_size_factor(inputs.d), note="size effect")
    beta_d = log.apply_optional_bound("beta_d", beta_d, high=MAX_SIZE_FACTOR)
    beta_p = log.apply_optional_bound("beta_p", log.record_result("beta_p", cbrt(100 * inputs.pt)), high=1.5)
    beta_n = _calculate_axial_factor(inputs, log)
    fvc = log.apply_optional_bound("fvc", log.record_step("fvc", 0.20 * cbrt(f), STRESS), STRESS, high=0.72)
    fwc = log.apply_optional_bound("fwc", log.record_step("fwc", 1.25 * sqrt(f), STRESS), STRESS, high=7.8)
    fwy = log.apply_optional_bound("fwy", inputs.fwy, STRESS, high=400 if is_below(inputs.fc, 60) else 800)
    return sum_contributions(
        log,
        beta_d * beta_p * beta_n * fvc * inputs.b * inputs.d / member_factor,
        apply_stirrup_inclination(
            inputs.pw * inputs.b * fwy * (inputs.d / 1.15) / log.record_partial_factor("gamma_s", 1.1), inputs, log
        ),
        fwc * inputs.b * inputs.d / member_factor,
    )
