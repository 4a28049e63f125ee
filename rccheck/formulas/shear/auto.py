"""The default shear strength: this project's blend of two published formulas."""

import math

from rccheck.core.arithmetic import clamp, maximum, to_number
from rccheck.core.calculation_log import CalculationLog, is_above, is_below
from rccheck.core.units import FORCE
from rccheck.formulas.method import AUTO, MethodMetadata
from rccheck.formulas.shear.arakawa import calculate_arakawa_min_strength
from rccheck.formulas.shear.inputs import MIN_HOOP_RATIO, ShearInputs
from rccheck.formulas.shear.jsce import calculate_jsce_strength

BLEND = MethodMetadata(
    check="shear",
    name=AUTO,
    basis="lower-bound",
    source="This project's own rule, built on arakawa-min and jsce",
    evidence=1,
    summary=(
        "The default: arakawa-min, reduced towards jsce where Arakawa's formula overestimates: with few hoops, in "
        "a large member or in tension. With w the maximum of (0.2% − pw) / 0.1%, (d − 1000) / 500 and −σ0 / 2, "
        "limited to between 0 and 1, and Vlow = jsce × max(1, 2.5 d / a)², the strength is arakawa-min − w "
        "max(arakawa-min − Vlow, 0). A result whose strength equals that of either method is named after that "
        "method."
    ),
)


def calculate_default_strength(
    inputs: ShearInputs, parent_log: CalculationLog
) -> tuple[MethodMetadata, float, CalculationLog]:
    """Calculate the shear strength by blending Arakawa's lower bound with the JSCE formula.

    Returns the governing method, the strength in N, and the branch of ``parent_log`` that contains its calculation
    steps.
    """
    arakawa_log = parent_log.create_branch()
    strength = calculate_arakawa_min_strength(inputs, arakawa_log)
    has_few_hoops = is_below(_calculate_equivalent_hoop_ratio(inputs), MIN_HOOP_RATIO)
    if not (has_few_hoops or is_above(inputs.d, 1000) or inputs.sigma_0 < 0):
        return calculate_arakawa_min_strength, strength, arakawa_log
    jsce_log = parent_log.create_branch()
    jsce_strength = calculate_jsce_strength(inputs, jsce_log)
    arch_factor = maximum(1.0, 2.5 / to_number(inputs.a_over_d)) ** 2
    if strength <= arch_factor * to_number(jsce_strength):
        arakawa_log.record_result("V_other", to_number(jsce_strength), FORCE, "by jsce, which auto also evaluated")
        return calculate_arakawa_min_strength, strength, arakawa_log
    if not is_below(_calculate_blend_weight(inputs), 1) and not is_above(arch_factor, 1):
        jsce_log.record_result("V_other", to_number(strength), FORCE, "by arakawa-min; auto takes the minimum")
        return calculate_jsce_strength, jsce_strength, jsce_log
    if not is_below(_calculate_blend_weight(inputs), 1):
        # Arakawa's formula has zero weight, so its limits and validity ranges do not apply.
        arakawa_log.warnings, arakawa_log.in_range = parent_log.warnings.copy(), parent_log.in_range
    return BLEND, _calculate_blended_strength(inputs, arakawa_log, strength), arakawa_log


def _calculate_equivalent_hoop_ratio(inputs: ShearInputs) -> float:
    """Return the equivalent ratio of perpendicular hoops used in Arakawa's formula."""
    return inputs.pw if inputs.angle is None else inputs.pw * math.sin(math.radians(inputs.angle))


def _calculate_blend_weight(inputs: ShearInputs) -> float:
    hoop_weight = (MIN_HOOP_RATIO - _calculate_equivalent_hoop_ratio(inputs)) / 0.001
    return clamp(maximum(hoop_weight, (inputs.d - 1000) / 500, -inputs.sigma_0 / 2), 0, 1)


def _calculate_blended_strength(inputs: ShearInputs, log: CalculationLog, arakawa_strength: float) -> float:
    contributions = {name: log.values[name] for name in ("Vc", "Vs")}
    arakawa_strength = log.record_result("V_other", arakawa_strength, FORCE, "by arakawa-min")
    jsce_strength = log.record_result("V_jsce", calculate_jsce_strength(inputs, log), FORCE, "by jsce")
    arch_factor = log.record_step("k_a", maximum(1, 2.5 * inputs.d / inputs.a) ** 2, note="arch action in a short span")
    V_low = log.record_result("V_low", arch_factor * jsce_strength, FORCE)
    w = log.record_result("w", _calculate_blend_weight(inputs), note="for few hoops, a large depth or tension")
    for name, contribution in contributions.items():
        if isinstance(contribution, float) and isinstance(jsce_contribution := log.values[name], float):
            log.values[name] = to_number((1 - w) * contribution + w * arch_factor * jsce_contribution)
    return log.record_result("V", arakawa_strength - w * (arakawa_strength - V_low), FORCE, "this project's own rule")
