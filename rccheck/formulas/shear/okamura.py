"""Mean diagonal-tension strength: Okamura and Higai's formula, and Niwa's revision."""

from rccheck.core.arithmetic import cbrt, sqrt
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.units import STRESS
from rccheck.formulas.shear.contributions import sum_contributions
from rccheck.formulas.shear.inputs import SLENDER_RANGE, ShearInputs, register_shear_method
from rccheck.formulas.shear.jsce import calculate_size_factor


def _calculate_strength(inputs: ShearInputs, log: CalculationLog, k: float) -> float:
    vc = log.record_step("vc", 0.20 * cbrt(inputs.fc) * (0.75 + 1.4 * inputs.d / inputs.a) * k, STRESS)
    return sum_contributions(
        log,
        vc * inputs.b * inputs.d,
        inputs.pw * inputs.fwy * inputs.b * inputs.d / 1.15,
        0.3 * inputs.fc * inputs.b * inputs.d,
    )


@register_shear_method(
    "okamura-higai",
    basis="mean",
    source=(
        "H. Okamura and T. Higai, Proposed design equation for shear strength of reinforced concrete beams "
        "without web reinforcement (1980); Terai's formula (e)"
    ),
    evidence=1,
    ranges=(SLENDER_RANGE,),
    size_effect=True,
)
def calculate_okamura_higai_strength(inputs: ShearInputs, log: CalculationLog) -> float:
    """Diagonal tension in a slender member, with additive size and reinforcement terms, plus a 45° truss."""
    beta_p = log.apply_bound("beta_p", log.record_result("beta_p", sqrt(100 * inputs.pt)), high=1.732)
    beta_d = log.record_result("beta_d", calculate_size_factor(inputs.d), note="size effect")
    return _calculate_strength(inputs, log, log.apply_bound("k", log.record_result("k", beta_p + beta_d - 1), low=0))


@register_shear_method(
    "niwa",
    basis="mean",
    source="Niwa's revision (1986) of Okamura and Higai's formula",
    evidence=1,
    ranges=(SLENDER_RANGE,),
    size_effect=True,
)
def calculate_niwa_strength(inputs: ShearInputs, log: CalculationLog) -> float:
    """Diagonal tension in a slender member, with multiplicative size and reinforcement terms, plus a 45° truss."""
    beta_d = log.record_result("beta_d", calculate_size_factor(inputs.d), note="size effect")
    return _calculate_strength(inputs, log, log.record_result("k", cbrt(100 * inputs.pt) * beta_d))
