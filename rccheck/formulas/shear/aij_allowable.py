"""The allowable shear forces of the Architectural Institute of Japan, for service loads."""

from rccheck.core.arithmetic import maximum, minimum
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.units import FORCE, LENGTH, RATIO, STRESS
from rccheck.formulas.shear.contributions import sum_contributions
from rccheck.formulas.shear.inputs import ShearInputs, register_shear_method

_SOURCE = "AIJ, standard for structural calculation of reinforced concrete"


def _calculate_allowable_stress(inputs: ShearInputs, log: CalculationLog) -> float:
    return log.record_result(
        "fs", minimum(inputs.fc / 30, 0.49 + inputs.fc / 100), STRESS, "long-term allowable stress"
    )


def _calculate_span_factor(inputs: ShearInputs, log: CalculationLog) -> float:
    alpha = log.record_step("alpha", 4 / (inputs.a_over_d + 1))
    high, rationale = (1.5, "in a column") if inputs.is_column else (2, "in a beam")
    return log.apply_bound("alpha", alpha, low=1, high=high, rationale=rationale)


@register_shear_method("aij-long-term", basis="allowable", source=_SOURCE, evidence=2)
def calculate_long_term_allowable_shear(inputs: ShearInputs, log: CalculationLog) -> float:
    """The allowable force under permanent load, which the concrete carries alone."""
    j = log.record_result("j", 7 * inputs.d / 8, LENGTH, "lever arm")
    log.record_result("Vs", 0.0, FORCE, "hoops are not counted")
    stress = _calculate_span_factor(inputs, log) * _calculate_allowable_stress(inputs, log)
    return log.record_result("Vc", stress * inputs.b * j, FORCE, "concrete")


@register_shear_method("aij-short-term", basis="allowable", source=_SOURCE, evidence=2)
def calculate_short_term_allowable_shear(inputs: ShearInputs, log: CalculationLog) -> float:
    """The short-term formula for safety, for the amplified design shear QD. Only pw in excess of 0.2% is counted."""
    j = log.record_result("j", 7 * inputs.d / 8, LENGTH, "lever arm")
    if inputs.is_column:
        alpha = log.record_input("alpha", 1.0, note="1 in a column")
    else:
        alpha = _calculate_span_factor(inputs, log)
    fwy, pw = log.apply_bound("fwy", inputs.fwy, STRESS, high=390), log.apply_bound("pw", inputs.pw, RATIO, high=0.012)
    hoops = log.record_step("H", 0.5 * fwy * maximum(pw - 0.002, 0), STRESS)
    return sum_contributions(
        log, 1.5 * alpha * _calculate_allowable_stress(inputs, log) * inputs.b * j, hoops * inputs.b * j
    )
